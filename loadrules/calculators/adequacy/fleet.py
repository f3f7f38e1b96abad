"""The capacity model: which units count, with what ratings and outage rates (Manual 20, sections 3.2.2 and 4.3)."""

import math
from dataclasses import dataclass, replace
from fractions import Fraction
from functools import cached_property
from typing import Any

import numpy as np
import pandas as pd

from loadrules.calculators import consistency
from loadrules.calculators.adequacy.inputs import FleetTables
from loadrules.calculators.adequacy.outages import GeneratingUnit, OutageState
from loadrules.calculators.adequacy.unit_facts import capacity_credits, class_averages, derate_totals
from loadrules.calculators.calculation import Working
from loadrules.core.errors import Fault, Faults, InputError
from loadrules.core.exact import Exact, Floats
from loadrules.core.frames import is_true, records
from loadrules.engine.fact_tables import FactTable
from loadrules.engine.rules import Rules

_MOST_UNITS_REFUSED = 20
_EFORD_PLACES = 12
"""Each unit's rate is rounded to this before averaging. Thousands of unlike denominators would make the sum slow."""


@dataclass(frozen=True)
class Fleet:
    """An area's generating units. Make one with `Fleet.of`, which also checks them."""

    rules: Rules
    name: str
    """What findings call the fleet."""
    listed: pd.DataFrame
    """Every unit in the area: the columns of `Generator`, those of the subject `unit`, and whether it is `modelled`."""
    derates: pd.DataFrame
    """Rows of `Derate`."""
    delivery_year: int | None
    assumes_maintenance: bool

    @classmethod
    def of(
        cls,
        rules: Rules,
        tables: FleetTables,
        name: str,
        *,
        delivery_year: int | None = None,
        is_zonal: bool = False,
        assumes_maintenance: bool = False,
    ) -> "Fleet":
        """Decide which units are modelled, and run the checks on each of those and on the fleet.

        `is_zonal` says that the area is a single zone. With `assumes_maintenance`, a unit that gives no maintenance
        takes the usual weeks.
        """
        units = tables.units
        Faults(consistency.repeated_rows(units, ["unit"])).raise_any()
        facts = units.assign(
            capacity_credit=capacity_credits(rules, units),
            **class_averages(rules, units, tables.classes),
            is_zonal=is_zonal,
            assumes_maintenance=assumes_maintenance,
            delivery_year=Exact.full(delivery_year, len(units)),
            eford_shift=Exact.full(None, len(units)),
        ).join(derate_totals(tables.derates), on="unit")
        listed = rules.evaluate(rules.table("unit", facts), "modelled")

        fleet = cls(rules, name, listed.frame, tables.derates, delivery_year, assumes_maintenance)
        rules.run_checks(fleet.modelled)
        rules.run_checks(fleet.totals())
        return fleet

    @cached_property
    def modelled(self) -> FactTable:
        """The units that count, with their ratings, outage rates and weeks of maintenance."""
        units = self.rules.table("unit", self.listed).rows(is_true(self.listed["modelled"]))
        return self.rules.evaluate(
            units,
            "own_weight",
            "eford",
            "eeford",
            "market_eford",
            "rating_mw",
            "model_mw",
            "model_rate",
            "winter_ratio",
            "planned_weeks",
        )

    def floats(self, column: str) -> Floats:
        """A column of the modelled units, such as `model_mw`, as an array of floats with one value for each unit."""
        return Exact.of(self.modelled[column]).floats()

    @property
    def installed_mw(self) -> Fraction:
        return Fraction(self.modelled["rating_mw"].sum())

    @property
    def pool_eford(self) -> Fraction:
        """The units' mean EFORd without outages outside management control, weighted by their ratings (section 1.5)."""
        rates = Exact.of(self.modelled["market_eford"]).rounded(_EFORD_PLACES)
        mean_outage_mw = Fraction((self.modelled["rating_mw"] * rates).sum())
        return mean_outage_mw / self.installed_mw

    def totals(self, *, unscheduled: bool | None = None) -> FactTable:
        """The one row of the subject `fleet`. Only a calculation on plain loads knows the fact `unscheduled`."""
        modelled = self.modelled.frame
        has_credit = modelled["capacity_credit"].notna()
        credited = modelled[has_credit]  # wind, solar and batteries
        conventional = modelled[~has_credit]
        uses_class_rate = conventional["forced_outage_rate"].isna() | is_true(conventional["own_weight"] < 1)
        lacks_maintenance = conventional[["maintenance_weeks", "class_maintenance_weeks"]].isna().all(axis=1)
        row: dict[str, Any] = {
            "subject": self.name,
            "place": self.name,
            "delivery_year": self.delivery_year,
            "has_years": bool(self.listed[["online_year", "retirement_year"]].notna().any(axis=None)),
            "units_counted": len(modelled),
            "installed_mw": self.installed_mw,
            "left_out_mw": self.listed["capacity_mw"].sum() - modelled["capacity_mw"].sum(),
            "variable_mw": credited["capacity_mw"].sum(),
            "credited_mw": credited["rating_mw"].sum(),
            "class_units": int(uses_class_rate.sum()),
            "assumed_units": int(lacks_maintenance.sum()) if self.assumes_maintenance else 0,
            "unscheduled": unscheduled,
        }
        return self.rules.table_from_rows("fleet", [row])

    def with_eford_shift(self, shift: Fraction) -> "Fleet":
        """The fleet with `shift` added to every unit's outage rate, for a sensitivity."""
        return replace(self, listed=self.listed.assign(eford_shift=Exact.full(shift, len(self.listed))))

    def generating_units(self) -> list[GeneratingUnit]:
        """The modelled units, in order, each with its full outage first and then any derated states."""
        derated_states: dict[str, list[OutageState]] = {}
        for derate in records(self.derates):
            state = OutageState(float(derate["outage_mw"]), float(derate["probability"]))
            derated_states.setdefault(derate["unit"], []).append(state)

        ratings_mw = self.floats("model_mw").tolist()
        outage_rates = self.floats("model_rate").tolist()
        units = []
        for name, mw, outage_rate in zip(self.modelled["unit"], ratings_mw, outage_rates, strict=True):
            full_outage = OutageState(mw, min(outage_rate, 1))  # a sensitivity can push a rate past 1
            units.append(GeneratingUnit(mw, [full_outage, *derated_states.get(name, [])]))
        return units

    def exact_step_mw(self) -> float:
        """The largest step that divides every outage, or else the finest step that the rules allow."""
        finest_mw = self.rules.as_float("finest_step_mw")
        outages_in_steps: list[float] = []
        for unit in self.generating_units():
            outages_in_steps += [state.lost_mw / finest_mw for state in unit.outages if state.probability]
        if not np.allclose(outages_in_steps, np.round(outages_in_steps), rtol=0, atol=1e-6):
            return finest_mw
        common_steps = math.gcd(*map(round, outages_in_steps))
        return finest_mw * max(common_steps, 1)  # it is 0 if no unit ever fails

    def units_table(self) -> pd.DataFrame:
        """units.csv: every unit, why it is or is not modelled, and the figures of those that are."""
        deciding_rows = self.listed["modelled_rule"].astype("str")  # such as adequacy.modelled:retired
        figures = self.modelled.frame[["rating_mw", "eford", "eeford", "model_mw", "model_rate", "planned_weeks"]]
        units = self.listed[["unit", "plant_type", "capacity_mw", "modelled"]]
        return units.assign(reason=deciding_rows.str.partition(":")[2]).join(figures)

    def working(self) -> Working:
        return Working.of(self.rules, self.listed, keys=["unit"], figures=["modelled", "eeford", "model_mw"])


def refuse_unknown_derates(tables: FleetTables, world_units: pd.DataFrame | None = None) -> None:
    """Refuse derated states of a unit that is not listed. One table of derates serves both areas."""
    names = tables.units["unit"]
    if world_units is not None:
        names = pd.concat([names, world_units["unit"]])
    Faults(consistency.unknown_references(tables.derates, "unit", names, "the units")).raise_any()


def units_in_area(units: pd.DataFrame, zones: list[str], regions: list[str]) -> pd.DataFrame:
    """The units in `regions` if any is named, or else those in `zones`. No zones means the whole RTO.

    If no unit has a zone or a region, they are all taken to be in the area.
    """
    if regions:
        unknown_regions = set(regions) - set(units["region"])
        if unknown_regions:
            cause = f"No unit is in {min(unknown_regions)}."
            raise InputError.at("--region", cause, "Use the names in the units' region column.")
        return units[units["region"].isin(regions)]

    if not zones or units[["zone", "region"]].isna().all(axis=None):
        return units
    places_without_zone = units["place"][units["zone"].isna()].head(_MOST_UNITS_REFUSED)
    cause = "It has no zone, so whether it is in the area is not known."
    fix = "Give it one, or choose units with --region."
    Faults(Fault(place, cause, fix) for place in places_without_zone).raise_any()
    return units[units["zone"].isin(zones)]
