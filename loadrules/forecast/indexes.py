"""The heat, cool and other indexes, from the sector models' monthly results (the supplement's equation 13)."""

import numpy as np
import pandas as pd

from loadrules.calculators import consistency
from loadrules.core.errors import Faults, InputError
from loadrules.core.exact import Exact
from loadrules.core.models import Model, Month, Number, Year
from loadrules.forecast.model import Curve
from loadrules.forecast.regression import INDEXES
from loadrules.grid.zones import Area

_MONTHS = 12


class MonthlyUse(Model):
    zone: Area
    year: Year
    month: Month
    heat_mwh: Number
    cool_mwh: Number
    other_mwh: Number


def months_of(table: pd.DataFrame) -> pd.PeriodIndex:
    return pd.DatetimeIndex(pd.to_datetime(table[["year", "month"]].assign(day=1))).to_period("M")


def curves(table: pd.DataFrame, zone: str, days: pd.DatetimeIndex) -> dict[str, Curve]:
    """Other holds for its month; heat and cool are means over the past year. Each averages 1 over `days`."""
    if table.empty:
        return {}
    own = table[table["zone"] == zone]
    Faults(consistency.repeats(own, ["zone", "year", "month"])).raise_any()
    given = months_of(own)
    months = pd.period_range(min([*given, days[0].to_period("M")]), max([*given, days[-1].to_period("M")]))
    if len(lacking := months.difference(given)) or len(months) < _MONTHS:
        cause = f"There is none for {zone} in {lacking[0] if len(lacking) else 'a whole year'}."
        raise InputError.at(
            "--indexes", cause, "Give every month of each zone's history and forecast, or use --history-from."
        )
    firsts, lasts = months.start_time.date, months.end_time.date
    found = {}
    for name in INDEXES:
        mwh = pd.Series(Exact.of(own[f"{name}_mwh"]).floats(), given).reindex(months)
        if name == "other":
            points = dict(zip([*firsts, *lasts], [*mwh, *mwh], strict=True))
        else:
            yearly = (mwh * months.days_in_month).rolling(_MONTHS).sum() / pd.Series(
                months.days_in_month, months
            ).rolling(_MONTHS).sum()
            points = dict(zip(lasts, yearly.bfill(), strict=True))
        # A sector fit that finds no heating or cooling says nothing of its trend.
        mean = Curve(points=points).on(days).mean() if min(points.values()) > 0 else np.nan
        found[name] = Curve(points={day: round(np.nan_to_num(points[day] / mean, nan=1), 9) for day in sorted(points)})
    return found
