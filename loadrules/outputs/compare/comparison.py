"""`compare_results`: all that differs between two results of one job."""

from dataclasses import dataclass

import pandas as pd

from loadrules.core.errors import InputError
from loadrules.core.figures import count
from loadrules.core.findings import SEVERITIES, Finding
from loadrules.outputs.compare.fields import field_changes
from loadrules.outputs.compare.findings import finding_changes
from loadrules.outputs.compare.going_in import changed_rules, going_in, going_in_caveats
from loadrules.outputs.compare.large_load import LARGE_LOAD_JOB, LargeLoadChanges, compare_large_loads
from loadrules.outputs.compare.projects import CHANGE_WORDS
from loadrules.outputs.compare.submitters import Submitters
from loadrules.outputs.compare.tables import compare_tables
from loadrules.outputs.compare.written_result import WrittenResult
from loadrules.reports.filters import plainly

STAFF_ONLY = "For staff only. This comparison holds the confidential data of several submitters."


@dataclass(frozen=True)
class Comparison:
    a: WrittenResult
    b: WrittenResult
    tables: dict[str, pd.DataFrame]
    """By name, as docs/compare.md describes them. None is cut short."""
    caveats: list[Finding]
    """What was not compared, and what else the reader must know, the gravest first."""
    large_loads: LargeLoadChanges | None
    for_staff_only: bool

    @property
    def outcome(self) -> str:
        """`different` or `same`, by what the two results say, whatever went into them.

        It is `incomplete` if no difference was found, but something could not be read.
        """
        if self._differences():
            return "different"
        return "incomplete" if self._has_warnings() else "same"

    @property
    def headline(self) -> str:
        differences = self._differences()
        if not differences:
            text = (
                "No difference was found between the results." if self._has_warnings() else "The results are the same."
            )
        elif self.large_loads and (len(self.large_loads.projects) or self.large_loads.in_year["difference_mw"]):
            text = _large_load_headline(self.large_loads)
        else:
            text = f"The results differ in {_joined(differences)}."
        return f"{text} Not everything could be compared." if self._has_warnings() else text

    def _has_warnings(self) -> bool:
        return any(caveat.severity == "warning" for caveat in self.caveats)

    def _differences(self) -> list[str]:
        """Such as `3 tables`, for each part of the results that differs."""
        counts = {
            "table": int((self.tables["tables"]["status"] != "same").sum()),
            "field": len(self.tables["field_changes"]),
            "finding": len(self.tables["finding_changes"]),
        }
        return [count(number, noun) for noun, number in counts.items() if number]


def compare_results(a: WrittenResult, b: WrittenResult, year: int | None = None) -> Comparison:
    """Compare B with A. `year` is the year of a large-load waterfall to show, if not the one of most change."""
    if a.job != b.job:
        cause = f"They are results of different jobs: A of `{a.job}`, and B of `{b.job}`."
        raise InputError.at(f"{a.name} and {b.name}", cause, "Give two results of the same job.")
    if year is not None and a.job != LARGE_LOAD_JOB:
        cause = f"It picks the year of a large-load waterfall, and these are results of `{a.job}`."
        raise InputError.at("--year", cause, "Leave it out.")

    submitters = Submitters(a, b)
    caveats = [*a.table_caveats("A"), *b.table_caveats("B")]
    tables = {}
    large_loads = None
    if a.job == LARGE_LOAD_JOB:
        large_loads, large_load_caveats = compare_large_loads(a, b, submitters, year)
        caveats += large_load_caveats
    if large_loads:
        tables = {"waterfall": large_loads.waterfall, "project_changes": large_loads.projects}

    table_changes, table_caveats = compare_tables(a, b, submitters)
    tables |= {
        "going_in": going_in(a, b),
        "rule_changes": changed_rules(a, b),
        "field_changes": field_changes(a, b, submitters),
        "finding_changes": finding_changes(a, b, submitters),
        **table_changes,
    }
    caveats += [*table_caveats, *going_in_caveats(a, b), *submitters.notes()]
    caveats.sort(key=lambda caveat: SEVERITIES.index(caveat.severity))
    return Comparison(a, b, tables, caveats, large_loads, for_staff_only=submitters.are_several)


def _large_load_headline(changes: LargeLoadChanges) -> str:
    before = changes.in_year["a_total_mw"]
    after = changes.in_year["b_total_mw"]
    # One decimal is enough for a sentence, unless it would hide the change.
    places = 1 if plainly(before) != plainly(after) or before == after else 3
    if before == after:
        movement = f"stays at {plainly(after, places)} MW"
    else:
        verb = "rises" if after > before else "falls"
        movement = f"{verb} from {plainly(before, places)} MW to {plainly(after, places)} MW"
    text = f"The total accepted for {changes.year} {movement}."
    if len(changes.projects):
        kinds = [f"{number:,} {CHANGE_WORDS[change]}" for change, number in changes.project_counts.items() if number]
        text += f" {count(len(changes.projects), 'project differs', 'projects differ')}: {_joined(kinds)}."
    return text


def _joined(phrases: list[str]) -> str:
    """Such as `a, b and c`."""
    *others, last = phrases
    return f"{', '.join(others)} and {last}" if others else last
