"""How much demand response (DR) a system can take in place of generation (Manual 20, sections 5.2 and 5.3)."""

from dataclasses import replace
from typing import NamedTuple

import numpy as np
import pandas as pd

from loadrules.calculators.adequacy.numerics import highest_where
from loadrules.calculators.adequacy.system import System
from loadrules.calculators.adequacy.weeks import WEEKS, week_numbers
from loadrules.core.exact import Floats
from loadrules.engine.rules import Rules

_SATURDAY = 5


class DrBaseCase(NamedTuple):
    """An area with no DR, under the forecast's weather scenarios."""

    system: System
    """The area's weekly capacity and imports. The weather scenarios take the place of the system's own loads."""
    peak_mw: float
    """The 50/50 peak to which the scenarios are scaled."""
    peak_week: int
    """The week of the highest expected load, from 0."""
    operating_reserve_mw: float
    """The margin below which DR is called."""
    days: pd.DatetimeIndex
    loads: Floats
    """Daily peaks per unit of the 50/50 peak, as scenarios by days."""


class InterruptionLimit:
    """How often Limited DR would be called, with some share of the peak left to it (section 5.2.1, steps 1 to 7)."""

    def __init__(self, rules: Rules, base_case: DrBaseCase) -> None:
        in_season = base_case.days.month.isin(rules.as_shape("limited_months", list[int]))
        highest_first = -np.sort(-base_case.loads[:, in_season], axis=1)
        self._peak_day_loads = highest_first[:, : rules.as_int("peak_days")]
        self._peak_mw = base_case.peak_mw
        self._most_interruptions = rules.as_float("most_interruptions")
        self._confidence = rules.as_float("interruption_confidence")

        # The peak week's capacity stands for all the peak days.
        self._outage_table = base_case.system.tables[base_case.peak_week]
        self._margin_mw = base_case.operating_reserve_mw - base_case.system.firm_mw_by_period[base_case.peak_week]

    def scenarios_within(self, dr_share: float) -> float:
        """The share of scenarios that expect no more interruptions than are allowed."""
        # DR is called when the units cannot cover the load and the operating reserve. The generation that it has
        # displaced is counted as extra load.
        needed_mw = (self._peak_day_loads + dr_share) * self._peak_mw + self._margin_mw
        expected_calls = self._outage_table.loss_probability(needed_mw).sum(axis=1)
        return float(np.mean(expected_calls <= self._most_interruptions))

    def largest_share(self) -> float:
        return highest_where(lambda dr_share: self.scenarios_within(dr_share) >= self._confidence, low=0, high=1)


class ExtendedSummerLimit:
    """The year's risk, with some share of the peak left to Extended Summer DR (section 5.3.1)."""

    def __init__(self, rules: Rules, base_case: DrBaseCase) -> None:
        self._base_case = base_case
        self._risk_increase = rules.as_float("risk_increase")
        self._is_off_season = ~base_case.days.month.isin(rules.as_shape("extended_months", list[int]))
        weeks = week_numbers(base_case.days)
        is_weekday = base_case.days.day_of_week < _SATURDAY
        self._weekdays_by_week = [is_weekday & (weeks == week) for week in range(WEEKS)]

    def lole(self, dr_share: float) -> float:
        """The LOLE in days a year, over the weekdays of equally likely scenarios."""
        # In its own months, the DR makes up for the generation that it displaced. In the others, that is extra load.
        loads = self._base_case.loads + dr_share * self._is_off_season
        scenario_probability = 1 / len(loads)
        weekly_loads = [loads[:, weekdays].ravel() for weekdays in self._weekdays_by_week]
        weights = [np.full(len(week_loads), scenario_probability) for week_loads in weekly_loads]
        return replace(self._base_case.system, loads=weekly_loads, weights=weights).lole(self._base_case.peak_mw)

    def largest_share(self) -> float:
        allowed_lole = self.lole(0) * (1 + self._risk_increase)
        return highest_where(lambda dr_share: self.lole(dr_share) <= allowed_lole, low=0, high=1)
