"""The submitters of two reviews: which names are one submitter, and whether there are several."""

from collections import Counter
from collections.abc import Mapping

import pandas as pd

from loadrules.core.findings import Finding
from loadrules.core.values import normalize_word, squeeze
from loadrules.outputs.compare import caveats
from loadrules.outputs.compare.written_result import WrittenResult

_WHERE_NAMED = {"large-load review": ("submissions", "submitter"), "peak-shaving review": ("plans", "company")}
"""For each job that reviews what several parties sent: the list in its result.json, and the field with the name."""
_NAME_COLUMNS = ("submitter", "company")


class Submitters:
    """Gives each submitter one spelling, however A and B capitalize or punctuate its name. B's is preferred."""

    def __init__(self, a: WrittenResult, b: WrittenResult) -> None:
        names_in_a = _names_in(a)
        names_in_b = _names_in(b)
        # A review keeps `A.B. Power` apart from `AB Power`. If one has both, they stay apart here too.
        kept_apart = _told_apart_by_spacing(names_in_a) | _told_apart_by_spacing(names_in_b)

        spelling_by_identity: dict[str, str] = {}
        self._respelled: dict[str, str] = {}
        for name in [*names_in_b, *names_in_a]:
            identity = normalize_word(name) if squeeze(name) in kept_apart else squeeze(name)
            spelling = spelling_by_identity.setdefault(identity, name)
            if spelling != name:
                self._respelled[name] = spelling
        self.are_several = len(spelling_by_identity) > 1

    def in_subject(self, subject: str) -> str:
        """Respell a subject that is a submitter, or that is of the form SUBMITTER/PROJECT."""
        for name, spelling in self._respelled.items():
            if subject == name or subject.startswith(f"{name}/"):
                return spelling + subject.removeprefix(name)
        return subject

    def in_row(self, row: Mapping[str, str]) -> dict[str, str]:
        """Respell an item of a list in result.json."""
        return {name: self._respelled.get(cell, cell) if name in _NAME_COLUMNS else cell for name, cell in row.items()}

    def in_table(self, cells: pd.DataFrame) -> pd.DataFrame:
        """Respell a table of text."""
        if not self._respelled:
            return cells
        columns = {name: cells[name].replace(self._respelled) for name in _NAME_COLUMNS if name in cells}
        if "subject" in cells:
            columns["subject"] = cells["subject"].map(self.in_subject).astype("str")
        return cells.assign(**columns)

    def notes(self) -> list[Finding]:
        return [
            caveats.note("same_submitter", spelling, f'"{name}" is taken to be the same submitter.')
            for name, spelling in self._respelled.items()
        ]


def _names_in(written: WrittenResult) -> list[str]:
    if written.job not in _WHERE_NAMED:
        return []
    list_name, field = _WHERE_NAMED[written.job]
    try:
        return [str(item[field]) for item in written.result[list_name]]
    except (LookupError, TypeError):
        raise written.damaged("result.json", f"It does not list its {list_name}.") from None


def _told_apart_by_spacing(names: list[str]) -> set[str]:
    uses = Counter(squeeze(plain_name) for plain_name in set(map(normalize_word, names)))
    return {letters for letters, count in uses.items() if count > 1}
