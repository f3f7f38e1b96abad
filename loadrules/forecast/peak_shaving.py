"""A peak shaving program as a layer over its zone's load (Manual 19, section 3.2, Peak Shaving Adjustments).

When it runs and what it is worth are decided by the `peak_shaving` rules, just as in its rating.
"""

from fractions import Fraction
from typing import NamedTuple

import numpy as np
import pandas as pd

from loadrules.calculators.peak_shaving import AREA as PEAK_SHAVING
from loadrules.calculators.peak_shaving.program import ShavingProgram, impact_pct
from loadrules.core.exact import Exact, Floats
from loadrules.core.frames import is_true
from loadrules.engine.rules import RuleContext
from loadrules.forecast.columns import to_floats
from loadrules.forecast.days import HOURS
from loadrules.forecast.rotation import LoadLayer
from loadrules.forecast.weather_variables import WeatherVariables


class RatedProgram(NamedTuple):
    program: ShavingProgram
    rating: Fraction | None
    """Its rolling rating, where 1 is full performance. A program that has none counts in full."""


def peak_shaving_layer(
    context: RuleContext, rated: RatedProgram, weather: WeatherVariables, days: pd.DatetimeIndex
) -> LoadLayer:
    """The calendar says when the program is available and at what size, and the weather when it is triggered."""
    program = rated.program
    is_in_its_months = days.month.isin(program.operating_months)
    has_begun = days.year >= (program.first_summer or 0)
    mw_by_year = {year: program.mw_in(year) or Fraction(0) for year in days.year.unique()}
    largest_mw = max(mw_by_year.values()) or Fraction(1)  # With no MW in any of these years, every share is 0.
    shares_of_largest = days.year.map({year: float(mw / largest_mw) for year, mw in mw_by_year.items()})
    return LoadLayer(
        "peak_shaving",
        calendar=np.where(is_in_its_months & has_begun, -shares_of_largest, 0.0),
        weather=_impact_mw(context, rated, largest_mw, weather),
    )


def _impact_mw(
    context: RuleContext, rated: RatedProgram, participating_mw: Fraction, weather: WeatherVariables
) -> Floats:
    """The MW that the program would shave at that size, whatever the month. Shape (hours, weather days)."""
    program = rated.program
    rules = context.rules(PEAK_SHAVING, max(context.book.revisions(PEAK_SHAVING)))
    thi = weather.on("thi", weather.days)

    days = pd.DataFrame({"max_thi": Exact.from_floats(thi.max(axis=0), 3)})
    days["thi_trigger"] = Exact.full(program.thi_trigger, len(days))
    is_triggered = is_true(rules.evaluate(rules.table("weather_day", days), "triggered")["triggered"])
    is_program_hour = np.isin(np.arange(HOURS) + 1, program.hours_ending)
    is_running = np.outer(is_program_hour, is_triggered)

    rated_mw = rules.evaluate_scalar(
        "rated_program",
        "adjustment_mw",
        participating_mw=participating_mw,
        rolling_rating=1 if rated.rating is None else rated.rating,
    )
    running_rows, _ = np.nonzero(is_running)
    percentages = impact_pct(program, running_rows + 1, Exact.from_floats(thi[is_running], 3))
    hours = pd.DataFrame({"impact_pct": percentages, "participating_mw": Exact.full(rated_mw, len(percentages))})
    impact_mw = np.zeros_like(thi)
    impact_mw[is_running] = to_floats(rules.evaluate(rules.table("running_hour", hours), "impact_mw")["impact_mw"])
    return impact_mw
