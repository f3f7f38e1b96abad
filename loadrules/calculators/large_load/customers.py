"""Tells customers apart by their names, in order to count those behind a figure.

Counting one customer as two could publish its MW, while counting two as one only withholds a figure. So names that
might be one customer's are taken to be.
"""

import re
import unicodedata

import pandas as pd

from loadrules.core.blanks import is_blank
from loadrules.core.values import normalize_word
from loadrules.engine.rules import Rules

UNNAMED = ""
"""The key of every project that names no owner."""
_MOST_WORDS_IN_A_NAME = 12


class CustomerNames:
    """Turns names into keys, which are the same for `Hushco`, `Hush Co.` and `HUSHCO Data Centers Ohio II, LLC`."""

    def __init__(self, rules: Rules) -> None:
        company_words = rules.value("company_words")
        self._ignored_words = {*company_words, *rules.value("trade_words")}
        self._company_ending = re.compile(f"(?<=.)(?:{'|'.join(map(re.escape, company_words))})$")

    def keys(self, names: "pd.Series[str]") -> "pd.Series[str]":
        """A key for each name. One that begins with the whole of another is taken for that one's subsidiary."""
        real_names = [name for name in names.dropna().unique() if not is_blank(name)]
        beginnings_by_name = {name: self._beginnings(self._words(name)) for name in real_names}
        whole_names = {beginnings[-1] for beginnings in beginnings_by_name.values()}

        key_by_name = {}
        for name, beginnings in beginnings_by_name.items():
            key_by_name[name] = next(beginning for beginning in beginnings if beginning in whole_names)
        return names.map(key_by_name).astype("str").fillna(UNNAMED)

    def keys_in(self, text: str) -> set[str]:
        """The key of each run of words in a text, any of which may be a name."""
        words = self._words(text)
        keys = set()
        for start in range(len(words)):
            keys.update(self._beginnings(words[start : start + _MOST_WORDS_IN_A_NAME]))
        return keys - {UNNAMED}

    def _words(self, name: str) -> list[str]:
        letters = unicodedata.normalize("NFKD", name)
        without_accents = "".join(letter for letter in letters if not unicodedata.combining(letter))
        # Full stops go first, so that "L.L.C." is the one word "llc".
        words = normalize_word(without_accents.replace(".", "")).split("_")
        return [word for word in words if word not in self._ignored_words] or words

    def _beginnings(self, words: list[str]) -> list[str]:
        """The first word, the first two run together, and so on. Each loses an ending such as the `co` of Hushco."""
        return [self._company_ending.sub("", "".join(words[:count])) for count in range(1, len(words) + 1)]
