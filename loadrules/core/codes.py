"""Reads a code, such as `gld`, from the code itself or from a name for it, such as Guaranteed Load Drop."""

import re
from collections.abc import Iterable, Mapping

from loadrules.core import spelling
from loadrules.core.errors import BadValueError, quote, suggest
from loadrules.core.values import squeeze

_AROUND_AN_ASIDE = re.compile(r"[():]|\s[-\u2013\u2014]\s")


class CodeNames:
    """A list of codes, with the other names of each."""

    def __init__(self, codes: Iterable[str], names: Mapping[str, Iterable[str]]) -> None:
        self.codes = tuple(codes)
        self.code_by_name = {name: code for code in self.codes for name in (code, *names.get(code, ()))}
        self.code_by_key = {squeeze(name): code for name, code in self.code_by_name.items()}

    def read(self, text: str) -> str:
        """The code that a text stands for. It may give two names of one code, as in Firm Service Level (FSL)."""
        code = self.code_by_key.get(squeeze(text))
        if code:
            return code
        keys = filter(None, map(squeeze, _AROUND_AN_ASIDE.split(text)))
        codes_of_parts = {self.code_by_key.get(key, "") for key in keys}
        if len(codes_of_parts) == 1 and "" not in codes_of_parts:
            return codes_of_parts.pop()

        meant = {self.code_by_name[name] for name in spelling.intended(text, self.code_by_name)}
        fix = suggest(meant.pop() if len(meant) == 1 else text, self.codes)
        raise BadValueError(f"{quote(text)} is not a known code.", fix)
