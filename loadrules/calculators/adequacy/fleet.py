"""The capacity model: which units count, their outage rates, and their ratings week by week."""

import math
from dataclasses import dataclass
from fractions import Fraction
from typing import Annotated, Any, Literal

import numpy as np
import pandas as pd
from numpy.lib.stride_tricks import sliding_window_view

from loadrules.calculators import consistency
from loadrules.calculators.adequacy.outages import OutageTable, Unit
from loadrules.core.errors import Fault, Faults, InputError
from loadrules.core.exact import Exact, Floats, Mask
from loadrules.core.frames import is_true, records
from loadrules.core.models import Amount, Code, Flag, Model, Share, Text, Whole, Year, within
from loadrules.core.values import word
from loadrules.engine.rules import Rules
from loadrules.grid.zones import Area

AREA = "adequacy"
Levelling = Annotated[Literal["reserves", "risk", "none"], Code]
Weeks = Annotated[Amount, within(0, 39)]
Rating = Annotated[Amount, within(0, 1_000_000)]
_CLASS_FACTS = ("eford", "emof", "variance", "maintenance_weeks")


class Generator(Model):
    unit: Text
    capacity_mw: Rating
    forced_outage_rate: Share | None = None
    winter_mw: Rating | None = None
    eford_without_omc: Share | None = None
    emof: Share | None = None
    variance: Amount | None = None
    years_of_data: Amount | None = None
    plant_type: Text | None = None
    capacity_credit: Share | None = None
    maintenance_weeks: Weeks | None = None
    maintenance_start_week: Annotated[Whole, within(1, 52)] | None = None
    zone: Area | None = None
    region: Text | None = None
    state: Text | None = None
    """Not used."""
    status: Annotated[
        Literal["existing", "planned", "retiring", "mothballed", "energy_only", "behind_the_meter"], Code
    ] = "existing"
    online_year: Annotated[Whole, within(1800, 2199)] | None = None
    retirement_year: Year | None = None
    has_isa: Flag = False
    has_rmr: Flag = False
    committed: Flag = False
    agreed: Flag = False
    on_500kv: Flag = False


class ClassAverage(Model):
    unit_type: Text
    min_mw: Amount | None = None
    max_mw: Amount | None = None
    eford: Share
    emof: Share | None = None
    variance: Amount | None = None
    maintenance_weeks: Weeks | None = None


class Derate(Model):
    unit: Text
    outage_mw: Amount
    probability: Share


@dataclass(frozen=True)
class Supply:
    """An area's tables as read."""

    units: pd.DataFrame
    classes: pd.DataFrame
    derates: pd.DataFrame


@dataclass(frozen=True)
class Fleet:
    rules: Rules
    listed: pd.DataFrame
    """Every unit, with its facts and whether it is modelled."""
    derates: pd.DataFrame

    @classmethod
    def of(cls, rules: Rules, supply: Supply, name: str, **facts: Any) -> "Fleet":
        """`facts` are those that hold for every unit, such as the delivery year."""
        units, derates = supply.units, supply.derates
        Faults(consistency.repeats(units, ["unit"])).raise_any()
        kinds = units["plant_type"].map(word, na_action="ignore")
        shares = rules.value("capacity_credits").items()
        credits = Exact.of(next((share for part, share in shares if part in str(kind)), None) for kind in kinds)
        states = derates.assign(lost=derates["outage_mw"] * derates["probability"]).groupby("unit")
        sums = states.agg(
            derated_probability=("probability", "sum"),
            derated_mean_mw=("lost", "sum"),
            deepest_derate_mw=("outage_mw", "max"),
        )
        alike = {"is_zonal": False, "assumes_maintenance": False, "delivery_year": None, "eford_shift": None} | facts
        rows = units.assign(
            capacity_credit=units["capacity_credit"].fillna(pd.Series(credits, units.index)),
            **_class_facts(rules, units.assign(kind=kinds), supply.classes),
            **rules.facts([alike])[list(alike)].iloc[np.zeros(len(units), dtype=int)].set_axis(units.index),
        ).join(sums, on="unit")
        fleet = cls(rules, rules.apply(rows, "modelled"), derates)
        rules.check("unit", counted := fleet.counted(), ["unit"])
        variable = counted[counted["capacity_credit"].notna()]
        steady = counted[counted["capacity_credit"].isna()]
        totals = {
            "subject": name,
            "place": name,
            "delivery_year": alike["delivery_year"],
            "has_years": bool(units[["online_year", "retirement_year"]].notna().any(axis=None)),
            "units_counted": len(counted),
            "installed_mw": fleet.installed_mw,
            "left_out_mw": rows["capacity_mw"].sum() - counted["capacity_mw"].sum(),
            "variable_mw": variable["capacity_mw"].sum(),
            "credited_mw": variable["rating_mw"].sum(),
            "class_units": int((steady["forced_outage_rate"].isna() | is_true(steady["own_weight"] < 1)).sum()),
            "assumed_units": int(steady[["maintenance_weeks", "class_maintenance_weeks"]].isna().all(axis=1).sum())
            * bool(alike["assumes_maintenance"]),
        }
        rules.check("fleet", rules.facts([totals], "place"), ["subject"])
        return fleet

    def counted(self) -> pd.DataFrame:
        names = ("own_weight", "eford", "eeford", "market_eford", "rating_mw", "model_mw", "model_rate", "winter_ratio")
        return self.rules.apply(self.listed[is_true(self.listed["modelled"])], *names, "planned_weeks")

    def shifted(self, by: Fraction) -> "Fleet":
        return Fleet(self.rules, self.listed.assign(eford_shift=Exact.full(by, len(self.listed))), self.derates)

    @property
    def installed_mw(self) -> Fraction:
        return Fraction(self.counted()["rating_mw"].sum())

    @property
    def pool_eford(self) -> Fraction:
        rows = self.counted()
        return Fraction((rows["rating_mw"] * Exact.of(rows["market_eford"]).rounded(12)).sum()) / self.installed_mw

    def units(self) -> list[Unit]:
        rows, states = self.counted(), dict[str, list[tuple[float, float]]]()
        for row in records(self.derates):
            states.setdefault(row["unit"], []).append((float(row["outage_mw"]), float(row["probability"])))
        mw, rates = (Exact.of(rows[name]).floats().tolist() for name in ("model_mw", "model_rate"))
        return [
            Unit(own, [(own, min(rate, 1)), *states.get(unit, [])])
            for unit, own, rate in zip(rows["unit"], mw, rates, strict=True)
        ]

    def exact_step(self) -> float:
        """The largest that divides every outage, if that is not too fine."""
        finest = self.rules.number("finest_step_mw", 0.001)
        steps = [lost / finest for unit in self.units() for lost, chance in unit.outages if chance]
        return finest * (math.gcd(*map(round, steps)) or 1 if np.allclose(steps, np.round(steps), 0, 1e-6) else 1)

    def table(self) -> pd.DataFrame:
        shown = ["rating_mw", "eford", "eeford", "model_mw", "model_rate", "planned_weeks"]
        reasons = self.listed["modelled_rule"].astype("str").str.partition(":")[2]
        return (
            self.listed[["unit", "plant_type", "capacity_mw", "modelled"]]
            .assign(reason=reasons)
            .join(self.counted()[shown])
        )

    def schedule(self, peaks: Floats, levelling: str, closed: Mask) -> Mask:
        """Which unit is out in which week. The largest go first, each where the lowest reserve is highest."""
        rows = self.counted()
        weeks, mw = Exact.of(rows["planned_weeks"]).floats().astype(int), Exact.of(rows["model_mw"]).floats()
        if levelling == "risk":
            mw = _effective(mw, Exact.of(rows["model_rate"]).floats(), self.units())
        starts = rows["maintenance_start_week"].to_numpy(dtype=np.int64, na_value=0) - 1
        out, burden = np.zeros((len(rows), len(peaks)), dtype=bool), np.where(closed, np.inf, peaks)
        for number in np.lexsort((-mw * weeks, starts < 0)) if levelling != "none" else ():
            if not (length := weeks[number]):
                continue
            if (start := starts[number]) < 0:
                worst = sliding_window_view(burden, min(length, len(peaks))).max(axis=1)
                if length > len(peaks) or np.isinf(worst.min()):
                    raise InputError.at(
                        rows["place"].iloc[number],
                        f"Its {length} weeks of maintenance fit nowhere.",
                        "Shorten them, or give more load.",
                    )
                start = worst.argmin()
            span = np.arange(start, start + length) % len(peaks)
            if closed[span].any():
                raise InputError.at(
                    rows["place"].iloc[number],
                    "Its maintenance falls in summer.",
                    "Move maintenance_start_week. Week 1 begins on 1 June.",
                )
            out[number, span], burden[span] = True, burden[span] + mw[number]
        return out


def _effective(mw: Floats, rates: Floats, units: list[Unit]) -> Floats:
    """Garver's load-carrying capability, from the MW over which the risk falls by a factor of e."""
    table = OutageTable.of(units, max(mw.sum() / 20_000, 0.1))
    near, far = (int(np.argmax(table.at_least < chance)) for chance in (1e-2, 1e-5))
    slope = max(far - near, 1) * table.step / math.log(1e3)
    effective: Floats = -slope * np.log(np.maximum(rates + (1 - rates) * np.exp(-mw / slope), 1e-300))
    return effective


def _class_facts(rules: Rules, units: pd.DataFrame, classes: pd.DataFrame) -> dict[str, Exact]:
    """Each unit's class is the narrowest of its type that its size fits, to the nearest MW."""
    names, aliases = classes["unit_type"].map(word), rules.typed("plant_classes", dict[str, str])
    Faults(consistency.repeats(classes.assign(unit_type=names), ["unit_type", "min_mw", "max_mw"])).raise_any()
    kinds = units["kind"].where(units["kind"].isin(names), units["kind"].map(aliases)).to_numpy()
    sizes, chosen = np.maximum(Exact.of(units["capacity_mw"]).rounded(0).floats(), 1), np.full(len(units), -1)
    low, high = (
        np.nan_to_num(Exact.of(classes[name]).floats(), nan=blank) for name, blank in (("min_mw", -1), ("max_mw", 1e9))
    )
    for number in np.argsort(low - high, kind="stable"):
        chosen[(kinds == names.iloc[number]) & (sizes >= low[number]) & (sizes <= high[number])] = number
    return {f"class_{name}": Exact.of(classes[name]).take(chosen, allow_fill=True) for name in _CLASS_FACTS}


def check_derates(supply: Supply, *others: pd.DataFrame) -> None:
    known = pd.concat([table["unit"] for table in (supply.units, *others)])
    Faults(consistency.strangers(supply.derates, "unit", known, "the units")).raise_any()


def in_area(units: pd.DataFrame, zones: list[str], regions: list[str]) -> pd.DataFrame:
    """By region if any is named, or else by zone. A file with neither is all in the area."""
    if regions:
        if unknown := set(regions) - set(units["region"]):
            raise InputError.at(
                "--region", f"No unit is in {min(unknown)}.", "Use the names in the units' region column."
            )
        return units[units["region"].isin(regions)]
    if not zones or units[["zone", "region"]].isna().all(axis=None):
        return units
    cause, fix = (
        "It has no zone, so whether it is in the area is not known.",
        "Give it one, or choose units with --region.",
    )
    Faults(Fault(place, cause, fix) for place in units["place"][units["zone"].isna()][:20]).raise_any()
    return units[units["zone"].isin(zones)]
