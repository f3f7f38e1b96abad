"""What is laid over a zone's modelled load: large loads, peak shaving, solar, batteries and electric vehicles."""

from collections.abc import Iterator, Sequence
from dataclasses import dataclass, replace
from fractions import Fraction
from typing import Annotated, Any, NamedTuple

import numpy as np
import pandas as pd
from pydantic import Field, NonNegativeFloat, create_model

from loadrules.calculators import consistency
from loadrules.calculators.load.wording import describe_hours
from loadrules.calculators.peak_shaving import AREA as PEAK_SHAVING
from loadrules.calculators.peak_shaving.program import ShavingProgram, impact_pct
from loadrules.core.errors import Fault, Faults
from loadrules.core.exact import Exact, Floats
from loadrules.core.figures import listing
from loadrules.core.frames import is_true
from loadrules.core.models import Amount, Model, Number, Year
from loadrules.engine.rules import Rules
from loadrules.forecast.days import HOURS, declination, hours_of
from loadrules.forecast.regression import History
from loadrules.forecast.rotation import Layer
from loadrules.forecast.study import on_grid
from loadrules.forecast.weather import Variables
from loadrules.grid.zones import Area

NAMES = ("large_load", "peak_shaving", "solar", "battery", "vehicles")
_MONTHLY = [f"month_{month}_mw" for month in range(1, 13)]
_HOURLY = [f"he_{hour + 1}_mw" for hour in range(HOURS)]
_Shape = Annotated[list[NonNegativeFloat], Field(min_length=HOURS, max_length=HOURS)]


class ZoneYear(Model):
    zone: Area
    year: Year


_details: dict[str, Any] = dict.fromkeys(["firm_mw", "non_firm_mw", *_MONTHLY, *_HOURLY], (Number | None, None))
Adjustment = create_model("Adjustment", __base__=ZoneYear, total_mw=(Number, ...), **_details)


class Resources(ZoneYear):
    """Totals in service. A blank holds the value before it."""

    solar_mw: Amount | None = None
    battery_mw: Amount | None = None
    light_vehicles: Amount | None = None
    heavy_vehicles: Amount | None = None


class RatedProgram(NamedTuple):
    program: ShavingProgram
    rating: Fraction | None


@dataclass(frozen=True)
class LayerInputs:
    adjustments: pd.DataFrame
    large_load_history: pd.DataFrame
    """`zone`, `area`, `hour` and `mw`."""
    programs: Sequence[RatedProgram]
    resources: pd.DataFrame
    solar_output: pd.DataFrame
    """Like the history, with MW for each MW installed."""

    def check(self, rules: Rules, zones: Sequence[str]) -> None:
        yearly = {"adjustments": self.adjustments, "resources": self.resources}
        hourly = {"large-load-history": self.large_load_history, "solar-output": self.solar_output}
        faults = Faults(fault for table in yearly.values() for fault in consistency.repeats(table, ["zone", "year"]))
        for name, table in hourly.items():
            for zone, own in table[table.duplicated(["zone", "area", "hour"])].groupby("zone"):
                cause = f"It is given twice for {describe_hours(own['hour'].drop_duplicates().sort_values())}."
                faults.append(Fault(f"--{name}, {zone}", cause, "Give one value an hour."))
        if is_true(self.solar_output["mw"] > 1).any():
            faults.append(Fault("--solar-output", "It has values above 1.", "Give MW for each MW installed."))
        faults.raise_any()
        given = {name: set(table["zone"]) for name, table in (yearly | hourly).items()}
        given["peak-shaving"] = {program.zone for program, _ in self.programs}
        facts: list[dict[str, Any]] = [
            {"subject": name, "unmatched_zones": listing(sorted(own - set(zones)), 30) or None}
            for name, own in given.items()
        ]
        facts += [
            {"subject": program.name or program.zone, "unrated": rating is None} for program, rating in self.programs
        ]
        rules.check("layer", rules.facts(facts), ["subject"])

    def embedded(self, rules: Rules, zone: str, days: pd.DatetimeIndex) -> Floats | None:
        """The large loads in a zone's history: zero before the first value, after which each holds until the next."""
        own = self.large_load_history[self.large_load_history["zone"] == zone].dropna(subset="mw")
        if own.empty:
            return None
        given, hours = _by_hour(own), hours_of(days)
        held = int(((hours > given.index[0]) & ~np.isin(hours, given.index)).sum())
        facts = {"subject": zone, "held_hours": held, "has_adjustment": zone in set(self.adjustments["zone"])}
        rules.check("embedded", rules.facts([facts]), ["subject"])
        return np.append(0.0, given).take(np.searchsorted(given.index, hours, side="right"))

    def taken_out(self, rules: Rules, history: History) -> tuple[History, list[str]]:
        """A zone's history without the resources that were in service then, and their names."""
        names, columns = list[str](), history.weather.days.get_indexer(history.days)
        for layer in self.installed(rules, history.zone, history.weather, history.days):
            past = layer.calendar * (1 if layer.weather is None else layer.weather[:, columns])
            history, names = replace(history, load=history.load - past), names + [layer.name] * bool(past.any())
        years = self.resources["year"][self.resources["zone"] == history.zone]
        facts = {
            "subject": history.zone,
            "begins_after_history": bool(len(years) and years.min() > history.days[0].year),
        }
        rules.check("layer", rules.facts([facts]), ["subject"])
        return history, names

    def planned(self, rules: Rules, zone: str, weather: Variables, days: pd.DatetimeIndex) -> Iterator[Layer]:
        """Large loads and peak shaving."""
        if len(own := self.adjustments[self.adjustments["zone"] == zone]):
            yield Layer("large_load", _large_load(own, days))
        for program, rating in self.programs:
            if program.zone == zone:
                runs = days.month.isin(program.months or range(1, 13)) & (days.year >= (program.first_summer or 0))
                yield Layer("peak_shaving", np.where(runs, -1.0, 0.0), _shaving(rules, program, rating, weather))

    def installed(self, rules: Rules, zone: str, weather: Variables, days: pd.DatetimeIndex) -> Iterator[Layer]:
        """Solar, batteries and vehicles. They are in past load too, for any past years that have them."""
        own = self.resources[self.resources["zone"] == zone]
        if own["solar_mw"].notna().any():
            given = on_grid(
                _by_hour(self.solar_output[self.solar_output["zone"] == zone].dropna(subset="mw")), weather.days
            )
            output = np.where(np.isnan(given), _sunshine(rules, zone, weather), given)
            yield Layer("solar", -held(own, "solar_mw", days.year), output)
        if own["battery_mw"].notna().any():
            shape = rules.typed("battery_shape", dict[Annotated[int, Field(ge=1, le=HOURS)], float])
            runs = days.month.isin(rules.typed("battery_months", list[int]))
            yield Layer(
                "battery",
                -np.outer([shape.get(h + 1, 0) for h in range(HOURS)], held(own, "battery_mw", days.year) * runs),
            )
        for kind in (kind for kind in ("light_vehicles", "heavy_vehicles") if own[kind].notna().any()):
            weights = np.array(rules.typed("charging_shapes", dict[str, _Shape]).get(kind, [1] * HOURS))
            mwh = held(own, kind, days.year) * rules.typed("vehicle_kwh", dict[str, float]).get(kind, 0) / 1000
            yield Layer("vehicles", np.outer(weights / weights.sum(), mwh))


def held(rows: pd.DataFrame, name: str, years: Any) -> Floats:
    """A zone's value in each year: zero before its first, after which each holds until the next."""
    rows = rows.dropna(subset=name).sort_values("year")
    latest = np.searchsorted(rows["year"].to_numpy(int), np.asarray(years), side="right")
    return np.append(0.0, Exact.of(rows[name]).floats()).take(latest)


def _by_hour(rows: pd.DataFrame) -> "pd.Series[float]":
    return pd.Series(Exact.of(rows["mw"]).floats(), rows["hour"].to_numpy(np.int64)).groupby(level=0).sum()


def _large_load(rows: pd.DataFrame, days: pd.DatetimeIndex) -> Floats:
    """The month's MW, times the hour's share of the year's. A year that has no row holds the last total."""
    whole = held(rows, "total_mw", days.year)
    rows = rows.assign(**{name: rows[name].fillna(rows["total_mw"]) for name in (*_MONTHLY, *_HOURLY)})
    monthly = np.choose(days.month - 1, [held(rows, name, days.year) for name in _MONTHLY])
    after = np.where(days.year.isin(rows["year"]), monthly, whole)
    hourly = np.stack([held(rows, name, days.year) for name in _HOURLY])
    return after * np.divide(hourly, whole, out=np.ones_like(hourly), where=whole != 0)


def _shaving(rules: Rules, program: ShavingProgram, rating: Fraction | None, weather: Variables) -> Floats:
    """The program's MW in each hour of the weather, whatever the month."""
    own, thi = (
        rules.context.rules(PEAK_SHAVING, max(rules.context.book.revisions(PEAK_SHAVING))),
        weather.on("thi", weather.days),
    )
    days = pd.DataFrame({"max_thi": Exact.from_floats(thi.max(axis=0), 3)})
    triggered = is_true(
        own.apply(days.assign(thi_trigger=Exact.full(program.thi_trigger, len(days))), "triggered")["triggered"]
    )
    runs = np.outer(np.isin(np.arange(HOURS) + 1, program.hours_ending), triggered)
    mw = own.one(
        "adjustment_mw", participating_mw=program.participating_mw, rolling_rating=1 if rating is None else rating
    )
    pct = impact_pct(program, np.nonzero(runs)[0] + 1, Exact.from_floats(thi[runs], 3))
    hours = own.apply(pd.DataFrame({"impact_pct": pct, "participating_mw": Exact.full(mw, len(pct))}), "impact_mw")
    impacts = np.zeros_like(thi)
    impacts[runs] = Exact.of(hours["impact_mw"]).floats()
    return impacts


def _sunshine(rules: Rules, zone: str, weather: Variables) -> Floats:
    """Output over nameplate, from the sun's height at the middle of each hour."""
    sites = rules.typed("sites", dict[str, tuple[float, float]])
    latitude, longitude = np.radians(sites.get(zone) or sites.get("default") or (0, 0))
    tilt = declination(weather.days)
    angle = 2 * np.pi * ((hours_of(weather.days) + 0.5) % HOURS / HOURS - 0.5) + longitude
    height = np.sin(latitude) * np.sin(tilt) + np.cos(latitude) * np.cos(tilt) * np.cos(angle)
    cloud = np.nan_to_num(weather.on("cloud_frac", weather.days), nan=rules.number("usual_cloud", 0, 1))
    clear: Floats = rules.number("solar_peak_share") * np.maximum(height, 0)
    return clear * (1 - rules.number("cloud_loss", 0, 1) * cloud)
