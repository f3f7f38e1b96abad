"""A unit typed with a figure, as in 600 kW. It is converted exactly if it measures the same thing, or else refused."""

import re
from fractions import Fraction
from functools import cache, lru_cache
from typing import NamedTuple

from loadrules.core import values
from loadrules.core.errors import BadValueError, quote
from loadrules.core.values import DecimalMark


class KnownUnit(NamedTuple):
    measures: str
    """What it measures, as a message says it."""
    size: Fraction | int
    """In any one unit of the same thing."""
    spellings: str
    """The ways of typing it, in lower case, without spaces, hyphens or dots."""


UNITS = {
    "W": KnownUnit("power", 1, "w watt watts"),
    "kW": KnownUnit("power", 10**3, "kw kilowatt kilowatts"),
    "MW": KnownUnit("power", 10**6, "mw megawatt megawatts"),
    "GW": KnownUnit("power", 10**9, "gw gigawatt gigawatts"),
    "Wh": KnownUnit("energy", 1, "wh watthours"),
    "kWh": KnownUnit("energy", 10**3, "kwh kilowatthour kilowatthours"),
    "MWh": KnownUnit("energy", 10**6, "mwh megawatthour megawatthours"),
    "GWh": KnownUnit("energy", 10**9, "gwh gigawatthour gigawatthours"),
    "kVA": KnownUnit("apparent power", 10**3, "kva"),
    "MVA": KnownUnit("apparent power", 10**6, "mva"),
    "$/MWh": KnownUnit("a price of energy", 1, "$/mwh /mwh usd/mwh"),
    "$/kWh": KnownUnit("a price of energy", 1000, "$/kwh /kwh usd/kwh"),
    "$/MW-day": KnownUnit("a price of capacity", 1, "$/mwday /mwday usd/mwday $/mw/day /mw/day"),
    "$/kW-day": KnownUnit("a price of capacity", 1000, "$/kwday /kwday usd/kwday $/kw/day /kw/day"),
    "seconds": KnownUnit("time on a clock", 1, "s sec secs second seconds"),
    "minutes": KnownUnit("time on a clock", 60, "min mins minute minutes"),
    "hours": KnownUnit("time on a clock", 3600, "h hr hrs hour hours"),
    "months": KnownUnit("time on a calendar", 1, "mo mos month months"),
    "years": KnownUnit("time on a calendar", 12, "y yr yrs year years"),
    "°F": KnownUnit("degrees Fahrenheit", 1, "f °f degf"),
    "°C": KnownUnit("degrees Celsius", 1, "c °c degc"),
    "mph": KnownUnit("speed", 1, "mph"),
    "%": KnownUnit("a percentage", 1, "% pct percent"),
    "a ratio": KnownUnit("a percentage", 100, ""),
}

_UNIT_BY_SPELLING = {spelling: name for name, unit in UNITS.items() for spelling in unit.spellings.split()}
_DOLLARS = ("$", "usd", "dollars")

_UNIT_BY_LAST_WORD = {
    "kw": "kW",
    "mw": "MW",
    "kwh": "kWh",
    "mwh": "MWh",
    "minutes": "minutes",
    "months": "months",
    "years": "years",
    "f": "°F",
    "c": "°C",
    "mph": "mph",
    "pct": "%",
}
_UNIT_BY_FIELD = {
    **dict.fromkeys(["peak", "world_peak", "tie", "cetl"], "MW"),
    **dict.fromkeys(["lmp", "offer_price", "charge_rate", "bonus_rate"], "$/MWh"),
    **dict.fromkeys(["loss_factor", "line_losses", "zwwaf", "rating", "rolling_rating", "weight"], "a ratio"),
    **dict.fromkeys(["net_cone", "revenue_rate"], "$/MW-day"),
    "interval": "minutes",
    "years_of_data": "years",
}
"""The input fields whose names do not end in their unit."""


@cache
def unit_of_field(name: str) -> str:
    """The unit of an input field, such as kW for `plc_kw`. It is empty for a field that has none."""
    last_word = name.rpartition("_")[2]
    return _UNIT_BY_FIELD.get(name) or _UNIT_BY_LAST_WORD.get(last_word, "")


def power_unit_spelled(text: str) -> str:
    """The unit of power or energy that a whole text is, such as MW for `megawatts`. Empty for any other text."""
    name = _UNIT_BY_SPELLING.get(_spelling(text), "")
    return name if name and UNITS[name].measures in ("power", "energy", "apparent power") else ""


def _spelling(typed_unit: str) -> str:
    return re.sub(r"[\s.-]", "", re.sub(r"\bper ", "/", typed_unit.lower()))


@lru_cache(maxsize=2**16)
def quantity(text: str, unit: str, decimal: DecimalMark = "point") -> Fraction:
    """Read a figure as a number of `unit`, which is a key of `UNITS` or empty. `1.2 MW` is 1200 in kW."""
    figure, typed_unit = values.split_unit(text)
    if "$" in figure and unit and not unit.startswith("$"):
        cause = f"{quote(text)} is money, and {UNITS[unit].measures} is wanted."
        raise BadValueError(cause, f"Give the figure{_in_unit(unit)}.")
    if not typed_unit:
        return values.number(text, decimal)

    spelling = _spelling(typed_unit)
    if spelling in _DOLLARS and unit.startswith("$"):
        return values.number(figure, decimal)
    if spelling not in _UNIT_BY_SPELLING:
        fix = f"Write digits only, such as 1070.5{_in_unit(unit)}."
        raise BadValueError(f"{quote(text)} is not a number.", fix)

    typed = UNITS[_UNIT_BY_SPELLING[spelling]]
    if not unit:
        raise BadValueError(f"{quote(text)} has a unit, and a plain number is wanted.", "Write digits only.")
    wanted = UNITS[unit]
    if typed.measures != wanted.measures:
        cause = f"{quote(text)} is {typed.measures}, and {wanted.measures} is wanted."
        raise BadValueError(cause, f"Give the figure{_in_unit(unit)}.")
    return values.number(figure, decimal) * typed.size / wanted.size


def _in_unit(unit: str) -> str:
    if not unit:
        return ""
    return " as a ratio" if unit == "a ratio" else f" in {unit}"
