"""How much of each portion's demand the industry's ramp has built by a given month. The rules are in `ramp.yaml`."""

import math
from itertools import pairwise

import numpy as np
import pandas as pd
from numpy.typing import NDArray

from loadrules.core.exact import Exact
from loadrules.core.frames import is_true
from loadrules.engine.rules import Rules

Positions = NDArray[np.int64]
_NO_ROW = -1


class Ramps:
    """The ramps of some `rows` of `portions`, which can then be asked about any month.

    `portions` has a row for every portion in every year, in order of year, with `online_mw` and `phase_start`.
    """

    def __init__(self, rules: Rules, portions: pd.DataFrame, rows: Positions) -> None:
        self._rules = rules
        self._is_ramped = is_true(portions["is_ramped"])[rows]
        self._phases = _phases(portions, rows[self._is_ramped]) if self._is_ramped.any() else []

    def built_mw(self, month: int) -> Exact:
        """The demand that is built by `month`, for each of the rows. It is blank where no ramp applies."""
        if not self._phases:
            return Exact.full(None, len(self._is_ramped))

        built_so_far_mw = Exact.of(self._phases[0]["earlier_online_mw"])
        for phase in self._phases:
            in_month = self._rules.table("phase", phase.assign(month=month, earlier_built_mw=built_so_far_mw))
            built_so_far_mw = Exact.of(self._rules.evaluate(in_month, "built_with_phase_mw")["built_with_phase_mw"])

        position_among_ramped = np.where(self._is_ramped, np.cumsum(self._is_ramped) - 1, _NO_ROW)
        return built_so_far_mw.reduced().take(position_among_ramped, allow_fill=True)


def _phases(portions: pd.DataFrame, rows: Positions) -> list[pd.DataFrame]:
    """The phases that may still be under way in the year of each row, oldest first, with the facts of `phase`."""
    online_mw = Exact.of(portions["online_mw"])
    phase_start = Exact.of(portions["phase_start"])
    ramp_months = portions["ramp_months"].iloc[rows]
    in_year = pd.DataFrame({"year": portions["year"].to_numpy()[rows], "ramp_months": ramp_months.array})

    # A phase starts in December of its year at the latest, so any that is older than these is wholly built.
    years_under_way = math.ceil(ramp_months.max() / 12) + 1
    oldest_first = _rows_going_back(portions["row_of_year_before"].to_numpy(), rows, years_under_way)[::-1]
    return [
        in_year.assign(
            online_mw=_or_zero(online_mw, phase_rows),
            phase_start=_or_zero(phase_start, phase_rows),
            earlier_online_mw=_or_zero(online_mw, earlier_rows),
        )
        for earlier_rows, phase_rows in pairwise(oldest_first)
    ]


def rows_of_year_before(portions: pd.DataFrame, portion_columns: list[str]) -> Positions:
    """For each row, the position of the same portion's row for the year before, or -1 in the first year."""
    positions = pd.Series(np.arange(len(portions)), index=portions.index)
    by_portion = positions.groupby([portions[column] for column in portion_columns])
    return by_portion.shift(fill_value=_NO_ROW).to_numpy(dtype=np.int64)


def _rows_going_back(row_of_year_before: Positions, rows: Positions, years: int) -> list[Positions]:
    """`rows`, then their rows of the year before, and so on for `years` years."""
    going_back = [rows]
    for _ in range(years):
        latest = going_back[-1]
        going_back.append(np.where(latest == _NO_ROW, _NO_ROW, row_of_year_before[latest]))
    return going_back


def _or_zero(column: Exact, rows: Positions) -> Exact:
    return column.take(rows, allow_fill=True, fill_value=0)
