"""How much of each portion's demand the industry's ramp has built by a given month. The rules are in `ramp.yaml`."""

import math

import numpy as np
import pandas as pd
from numpy.typing import NDArray

from loadrules.core.exact import Exact
from loadrules.core.frames import is_true
from loadrules.engine.rules import Rules

Positions = NDArray[np.int64]
_NO_ROW = -1


def built_mw(rules: Rules, portions: pd.DataFrame, rows: Positions, month: int) -> Exact:
    """The demand that is built by `month`, for the `rows` of `portions`. It is blank where no ramp applies.

    `portions` has a row for every portion in every year, in order of year, with `online_mw` and `phase_start`.
    """
    is_ramped = is_true(portions["is_ramped"])[rows]
    if not is_ramped.any():
        return Exact.full(None, len(rows))

    rows = rows[is_ramped]
    online_mw = Exact.of(portions["online_mw"])
    phase_start = Exact.of(portions["phase_start"])
    ramp_months = portions["ramp_months"].iloc[rows]
    at_month = pd.DataFrame(
        {"year": portions["year"].to_numpy()[rows], "month": month, "ramp_months": ramp_months.array}
    )

    # A phase starts in December of its year at the latest, so any that is older than these is wholly built.
    years_under_way = math.ceil(ramp_months.max() / 12) + 1
    *phases, last_finished = _rows_going_back(portions["row_of_year_before"].to_numpy(), rows, years_under_way)

    earlier_online_mw = _or_zero(online_mw, last_finished)
    built_so_far_mw = earlier_online_mw
    for phase_rows in reversed(phases):
        phase_mw = _or_zero(online_mw, phase_rows)
        phase = at_month.assign(
            online_mw=phase_mw,
            phase_start=_or_zero(phase_start, phase_rows),
            earlier_online_mw=earlier_online_mw,
            earlier_built_mw=built_so_far_mw,
        )
        with_phase = rules.evaluate(rules.table("phase", phase), "built_with_phase_mw")
        built_so_far_mw = Exact.of(with_phase["built_with_phase_mw"])
        earlier_online_mw = phase_mw

    position_among_ramped = np.where(is_ramped, np.cumsum(is_ramped) - 1, _NO_ROW)
    return built_so_far_mw.reduced().take(position_among_ramped, allow_fill=True)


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
