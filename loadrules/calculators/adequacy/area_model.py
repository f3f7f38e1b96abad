"""An area's capacity model and load model together, as the study, the CETO and the DR targets all use them."""

from dataclasses import dataclass, replace
from fractions import Fraction
from typing import NamedTuple

import numpy as np
import pandas as pd

from loadrules.calculators.adequacy.fleet import Fleet, units_in_area
from loadrules.calculators.adequacy.history import area_load
from loadrules.calculators.adequacy.inputs import FleetTables
from loadrules.calculators.adequacy.load_model import LoadModel, forecast_shape
from loadrules.calculators.adequacy.maintenance import schedule_maintenance
from loadrules.calculators.adequacy.numerics import each_to_significant, to_exact
from loadrules.calculators.adequacy.outages import weekly_tables
from loadrules.calculators.adequacy.system import System, World
from loadrules.calculators.adequacy.weeks import MONTH_OF_WEEK, WEEKS, weeks_in_months
from loadrules.calculators.calculation import Working
from loadrules.core.exact import Exact, Floats
from loadrules.core.figures import listing
from loadrules.engine.rules import Rules
from loadrules.grid.zones import RTO

_MOST_ZONES_LISTED = 22


@dataclass(frozen=True)
class AreaInputs:
    """What the user gives about one area."""

    fleet_tables: FleetTables
    """The units and their related tables, which may also list other areas' units."""
    load: pd.DataFrame
    """Hourly history, as `read_load` gives it."""
    forecast: pd.DataFrame
    """Rows of `ForecastPeak`. It may be empty."""
    area: str = RTO
    """The RTO, a Locational Deliverability Area (LDA) or a zone."""
    regions: tuple[str, ...] = ()
    """If there are any, they choose the units, in place of the area's zones."""
    delivery_year: int | None = None
    peak_mw: Fraction | None = None
    """The 50/50 summer peak, in place of the forecast's."""
    ordering: str = "plots"
    levelling: str = "reserves"

    @property
    def study_year(self) -> int | None:
        """The delivery year that was named, or else the forecast's first."""
        if self.delivery_year:
            return self.delivery_year
        return int(self.forecast["year"].min()) if len(self.forecast) else None


class SolvedSystem(NamedTuple):
    system: System
    peak_mw: float
    """The highest peak at which the system meets the LOLE standard."""


@dataclass(frozen=True)
class AreaModel:
    """An area's two models. A sensitivity is a copy with one thing changed."""

    rules: Rules
    fleet: Fleet
    hourly_mw: "pd.Series[float]"
    """The area's load history, indexed by hour."""
    load_model: LoadModel
    forecast_mw: Fraction
    """The 50/50 summer peak."""
    levelling: str
    derate_mw: float = 0
    """Capacity lost to hot weather in the summer's highest weeks."""

    @classmethod
    def of(cls, rules: Rules, inputs: AreaInputs, *, is_world: bool = False) -> "AreaModel":
        """Build and check both models. `is_world` marks the second area of a study, whose zones are none of PJM's."""
        name = "the world" if is_world else inputs.area
        year = inputs.study_year
        zones = _zones_of(rules, inputs.area)
        units = units_in_area(inputs.fleet_tables.units, zones, list(inputs.regions))
        fleet = Fleet.of(
            rules,
            replace(inputs.fleet_tables, units=units),
            name,
            delivery_year=year,
            is_zonal=len(zones) == 1,
            assumes_maintenance=inputs.levelling != "none",
        )
        hourly_mw = area_load(rules, inputs.load, inputs.area, zones)
        load_model = LoadModel.of(rules, hourly_mw, inputs.ordering, name)

        peak_mw = inputs.peak_mw
        if year and len(inputs.forecast):
            forecast = forecast_shape(inputs.forecast, inputs.area, year)
            peak_mw = peak_mw or forecast.summer_peak_mw
            load_model = load_model.with_monthly_shape(forecast.monthly_shape)

        zones_with_load = set(inputs.load["zone"].unique())
        is_sum_of_zones = inputs.area not in zones_with_load and not is_world
        unit_zones = fleet.modelled["zone"].dropna().tolist()
        history = {
            "subject": name,
            "place": "--load",
            "load_years": len(load_model.years),
            "zones_without_load": _list_lacking(zones, zones_with_load) if is_sum_of_zones else None,
            "unit_zones_without_load": _list_lacking(unit_zones, zones_with_load) if is_sum_of_zones else None,
            "peak_from_history": not peak_mw,
            "load_rows": None,
        }
        rules.run_checks(rules.table_from_rows("history", [history]))

        forecast_mw = peak_mw or to_exact(load_model.latest_peak_mw)
        return cls(rules, fleet, hourly_mw, load_model, forecast_mw, inputs.levelling)

    def with_ambient_derate(self) -> "AreaModel":
        """The model with the derate for hot weather that the rules give a fleet of its size (section 3.2.2)."""
        [derate_mw] = self.rules.evaluate(self.fleet.totals(), "derate_mw")["derate_mw"]
        return replace(self, derate_mw=float(derate_mw))

    def system(self, peak_mw: float) -> System:
        """The area alone, week by week, with its maintenance scheduled for an annual peak of `peak_mw`."""
        firm_mw = self._weekly_firm_mw()
        ratios = self._weekly_rating_ratios(peak_mw)
        tables = weekly_tables(self.fleet.generating_units(), ratios, self.rules.as_float("step_mw"))
        weekly_loads = self.load_model.weekly_loads()
        return System(
            tables=tables,
            loads=weekly_loads.loads,
            weights=weekly_loads.days,
            zero_is_loss=self.rules.value("zero_margin_is_loss"),
            firm_mw=firm_mw,
        )

    def solve(self, world: World | None = None) -> SolvedSystem:
        """Find the peak that meets the LOLE standard.

        The maintenance schedule depends on the peak, so it is made again once the peak is roughly known.
        """
        standard = self.rules.as_float("lole_standard")
        rough_peak_mw = self.system(float(self.forecast_mw)).with_world(world).peak_at(standard)
        system = self.system(rough_peak_mw).with_world(world)
        return SolvedSystem(system, system.peak_at(standard))

    def weeks_table(self, system: System, peak_mw: float) -> pd.DataFrame:
        """weeks.csv: each week's load, capacity, reserve and risk, at an annual peak of `peak_mw`."""
        maxima_mw = self.load_model.weekly_maxima() * peak_mw
        derates_mw = -np.minimum(system.firm_mw_by_period, 0)
        reserves = (system.capacity_mw - derates_mw) / maxima_mw - 1
        weekly_lole = [losses.sum() for losses in system.expected_losses(peak_mw)]
        return self.load_model.table[["week", "mean", "sigma", "total_sigma", "ewm"]].assign(
            month=MONTH_OF_WEEK,
            ewm_mw=Exact.from_floats(maxima_mw, 3),
            capacity_mw=Exact.from_floats(system.capacity_mw, 3),
            derate_mw=Exact.from_floats(derates_mw, 3),
            reserve=Exact.from_floats(reserves, 4),
            lole_days=each_to_significant(weekly_lole),
        )

    def workings(self) -> list[Working]:
        return [self.load_model.working(), self.fleet.working()]

    def _weekly_rating_ratios(self, peak_mw: float) -> Floats:
        """Units by weeks: each unit's rating over its summer rating, or 0 while it is out for maintenance."""
        has_winter_rating = weeks_in_months(self.rules, "winter_rating_months")
        ratios = np.where(has_winter_rating, self.fleet.floats("winter_ratio")[:, None], 1)
        # What the winter ratings add leaves room for maintenance, just as a lower peak does.
        gained_mw = self.fleet.floats("model_mw") @ (ratios - 1)
        net_peaks_mw = self.load_model.weekly_maxima() * peak_mw - gained_mw
        is_closed = weeks_in_months(self.rules, "closed_months")
        is_out = schedule_maintenance(self.fleet, net_peaks_mw, self.levelling, is_closed)
        return ratios * ~is_out

    def _weekly_firm_mw(self) -> Floats:
        """The ambient derate, as negative firm capacity in the summer weeks of highest load."""
        summer_weeks = np.flatnonzero(weeks_in_months(self.rules, "closed_months"))
        summer_maxima = self.load_model.weekly_maxima()[summer_weeks]
        highest_first = summer_weeks[np.argsort(-summer_maxima, kind="stable")]
        firm_mw = np.zeros(WEEKS)
        firm_mw[highest_first[: self.rules.as_int("ambient_weeks")]] = -self.derate_mw
        return firm_mw


def _zones_of(rules: Rules, area: str) -> list[str]:
    """The zones of an LDA, or a zone by itself. The RTO has none, since it takes everything."""
    context = rules.context
    forecast_rules = context.rules("forecast", max(context.book.revisions("forecast")))
    zones_by_lda = forecast_rules.value("ldas")
    if area == RTO:
        return []
    return list(zones_by_lda.get(area, [area]))


def _list_lacking(zones: list[str], zones_with_load: set[str]) -> str | None:
    """The zones that have no load, listed in words, or `None` if every zone has load."""
    return listing(sorted(set(zones) - zones_with_load), _MOST_ZONES_LISTED) or None
