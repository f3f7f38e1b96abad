"""The facts about a unit that are not on its own row: its capacity credit, its class's averages and its derates."""

from fractions import Fraction
from typing import Any

import numpy as np
import pandas as pd

from loadrules.calculators import consistency
from loadrules.core.errors import Faults
from loadrules.core.exact import Exact
from loadrules.core.values import normalize_word
from loadrules.engine.rules import Rules

_CLASS_FIGURES = ("eford", "emof", "variance", "maintenance_weeks")
_NO_CLASS = -1
# These stand in for the limits of a class that has none, and so make it wider than any class that has.
_NO_MIN_MW = -1
_NO_MAX_MW = 1e9


def capacity_credits(rules: Rules, units: pd.DataFrame) -> "pd.Series[Any]":
    """Each unit's own capacity credit, or else that of its type. It is blank for a conventional unit."""
    credits_by_word = rules.value("capacity_credits")

    def credit_of(plant_type: str) -> Fraction | None:
        for part_of_type, credit in credits_by_word.items():
            if part_of_type in plant_type:
                return Fraction(credit)
        return None

    credits_of_types = Exact.of(credit_of(str(plant_type)) for plant_type in _plant_types(units))
    return units["capacity_credit"].fillna(pd.Series(credits_of_types, units.index))


def class_averages(rules: Rules, units: pd.DataFrame, classes: pd.DataFrame) -> dict[str, Exact]:
    """The columns `class_eford`, `class_emof`, `class_variance` and `class_maintenance_weeks`, for each unit.

    A unit's class is the narrowest of its type that its size fits. They are blank for a unit that fits none.
    """
    class_types = classes["unit_type"].map(normalize_word)
    class_of_plant_type = rules.as_shape("plant_classes", dict[str, str])
    Faults(
        consistency.repeated_rows(classes.assign(unit_type=class_types), ["unit_type", "min_mw", "max_mw"])
    ).raise_any()

    plant_types = _plant_types(units)
    unit_types = plant_types.where(plant_types.isin(class_types), plant_types.map(class_of_plant_type)).to_numpy()
    # Published classes run from 1 to 99 MW, 100 to 199 MW and so on. Rounding keeps a unit from falling between two.
    sizes_mw = np.maximum(Exact.of(units["capacity_mw"]).rounded(0).floats(), 1)
    min_mw = np.nan_to_num(Exact.of(classes["min_mw"]).floats(), nan=_NO_MIN_MW)
    max_mw = np.nan_to_num(Exact.of(classes["max_mw"]).floats(), nan=_NO_MAX_MW)

    class_rows = np.full(len(units), _NO_CLASS)
    widest_first = np.argsort(min_mw - max_mw, kind="stable")  # so that a narrower class overwrites a wider one
    for row in widest_first:
        fits = (unit_types == class_types.iloc[row]) & (sizes_mw >= min_mw[row]) & (sizes_mw <= max_mw[row])
        class_rows[fits] = row
    return {f"class_{name}": Exact.of(classes[name]).take(class_rows, allow_fill=True) for name in _CLASS_FIGURES}


def derate_totals(derates: pd.DataFrame) -> pd.DataFrame:
    """`derated_probability`, `derated_mean_mw` and `deepest_derate_mw`, indexed by each unit that has derates."""
    states = derates.assign(mean_lost_mw=derates["outage_mw"] * derates["probability"])
    return states.groupby("unit").agg(
        derated_probability=("probability", "sum"),
        derated_mean_mw=("mean_lost_mw", "sum"),
        deepest_derate_mw=("outage_mw", "max"),
    )


def _plant_types(units: pd.DataFrame) -> "pd.Series[str]":
    """Each unit's type as the parameters spell it: `Coal Steam` is `coal_steam`."""
    return units["plant_type"].map(normalize_word, na_action="ignore")
