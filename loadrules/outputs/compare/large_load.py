"""What is compared only for large-load reviews: the projects that changed, and the waterfall between the totals."""

from dataclasses import dataclass
from typing import Any

import numpy as np
import pandas as pd

from loadrules.core.errors import InputError
from loadrules.core.figures import listing
from loadrules.core.findings import Finding
from loadrules.core.frames import records
from loadrules.core.integers import Ints
from loadrules.outputs.compare import caveats, projects, schedules, waterfall
from loadrules.outputs.compare.schedules import ReviewPair
from loadrules.outputs.compare.submitters import Submitters
from loadrules.outputs.compare.timing import request_changes
from loadrules.outputs.compare.written_result import WrittenResult

LARGE_LOAD_JOB = "large-load review"


@dataclass(frozen=True)
class LargeLoadChanges:
    year: int
    """The year that is shown and drawn."""
    year_was_given: bool
    project_counts: dict[str, int]
    """How many projects had each of the `CHANGE_WORDS`. A project may have had several."""
    projects: pd.DataFrame
    waterfall: pd.DataFrame

    @property
    def in_year(self) -> dict[str, Any]:
        """The waterfall's row for `year`."""
        return records(self.waterfall[self.waterfall["year"] == self.year])[0]


def compare_large_loads(
    a: WrittenResult, b: WrittenResult, submitters: Submitters, year: int | None
) -> tuple[LargeLoadChanges | None, list[Finding]]:
    """The changes, or None if they cannot be made out; and what must be said about them."""
    lacking = [f"{name} of A" for name in schedules.unreadable_files(a)]
    lacking += [f"{name} of B" for name in schedules.unreadable_files(b)]
    if lacking:
        message = f"There is no waterfall and no list of projects, because they need {listing(lacking)}."
        return None, [caveats.warning("no_waterfall", "Large loads", message)]
    pair = schedules.lay_out(a, b, submitters)
    if not pair.years:
        message = "There is no waterfall and no list of projects, because neither review has a figure for any year."
        return None, [caveats.note("no_waterfall", "Large loads", message)]
    if year is not None and year not in pair.years:
        fix = f"Give a year from {pair.years[0]} to {pair.years[-1]}."
        cause = "The later forecast does not cover" if year in pair.past_years else "Neither review covers"
        raise InputError.at("--year", f"{cause} {year}.", fix)

    requests = request_changes(pair)
    steps = waterfall.project_steps(pair, requests)
    yearly = waterfall.yearly_steps(pair, steps)
    changes = projects.changes_by_project(pair, requests)
    year_shown = year or _year_of_most_change(pair, yearly)
    result = LargeLoadChanges(
        year=year_shown,
        year_was_given=year is not None,
        project_counts={change: int(flags.sum()) for change, flags in changes.items()},
        projects=projects.project_table(pair, changes, steps, year_shown),
        waterfall=waterfall.waterfall_table(pair, yearly),
    )
    return result, [*_year_caveats(pair), *_rounding_caveats(pair, yearly["rounding_mw"])]


def _year_of_most_change(pair: ReviewPair, yearly: dict[str, Ints]) -> int:
    """The year whose steps are largest, whatever their signs; of equal years, the last.

    The last year of all would never show a delay, which has run out by then. Years that both reviews cover come first.
    """
    movement_kw = np.sum([abs(kw) for name, kw in yearly.items() if name != "rounding_mw"], axis=0)

    def rank(year: int) -> tuple[bool, int, int]:
        is_in_both = year in pair.a.own_years and year in pair.b.own_years
        return is_in_both, movement_kw[pair.years.index(year)], year

    return max(pair.years, key=rank)


def _year_caveats(pair: ReviewPair) -> list[Finding]:
    found = []
    if pair.past_years:
        message = f"They are for different forecasts, so the waterfall and the projects begin in {pair.years[0]}."
        found.append(caveats.note("past_years", "Large loads", message))
    if pair.a.own_years != pair.b.own_years:
        message = (
            f"A covers {_span(pair.a.own_years)}, and B covers {_span(pair.b.own_years)}. In the waterfall and the "
            "list of projects, a figure is zero before its review's first year, and holds after the last."
        )
        if pair.a.own_years and pair.b.own_years and pair.b.own_years[0] > pair.years[0]:
            message += f" So a project that A has before {pair.b.own_years[0]} counts as delayed."
        found.append(caveats.note("years_differ", "Large loads", message))
    return found


def _span(years: range) -> str:
    return f"{years[0]} to {years[-1]}" if years else "no years"


def _rounding_caveats(pair: ReviewPair, rounding_kw: Ints) -> list[Finding]:
    """Each written figure is within half a kW of the exact one, so any more than that is not rounding."""
    is_too_large = 2 * abs(rounding_kw) > pair.a.rounded_figures + pair.b.rounded_figures
    if not is_too_large.any():
        return []
    years = listing(np.array(pair.years)[is_too_large])
    message = (
        f"In {years}, a review's projects differ from its adjustments.csv by more than rounding can explain. "
        "The waterfall shows the gap as rounding."
    )
    return [caveats.warning("does_not_add_up", "Large loads", message, "Run `loadrules verify` on both letters.")]
