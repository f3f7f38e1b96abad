"""What the words of a heading, a sheet's name or a cell say about the readings that they describe.

A heading may also hold the name of a site, and sites are called Gas Works, Peak Plaza and Rec Center. So only a few
words mean the same anywhere. The others count only in a heading that has no such name.
"""

import re
from collections.abc import Collection, Mapping
from enum import Enum
from typing import TypeVar

from loadrules.core.values import normalize_word
from loadrules.formats.meter.readings import Channel, unit_in

Meaning = TypeVar("Meaning")


class Quantity(Enum):
    """What a series measures. The value completes the sentence "It holds ..."."""

    LOAD = "load"
    GENERATION = "generation"
    FORECAST = "a forecast or a baseline"
    RUNNING_TOTAL = "the running totals of a meter's register"
    NOT_ELECTRICITY = "something that is not electricity"
    MONEY = "prices or costs"
    SUMMARY = "totals or peaks"
    OTHER = "no real power or energy"


_WANTED_QUANTITIES = {
    "load": {Quantity.LOAD},
    "generation": {Quantity.GENERATION},
    "comparison": {Quantity.FORECAST},
    "any": {Quantity.LOAD, Quantity.GENERATION, Quantity.FORECAST},
}
"""By what an input is said to hold, the series to take if a file has them."""

# Each pattern is for a whole word or phrase of normalized text. The first that is found decides.
_ALWAYS_MEANS = {
    Quantity.NOT_ELECTRICITY: "therms?|ccf|mcf|gallons?",
    Quantity.MONEY: "lmp|dollars|cents|per_[km]wh?",
    Quantity.FORECAST: "forecasts?|forecasted|fcst|predicted|prediction|projected|cbl",
    Quantity.RUNNING_TOTAL: "cumulative|accumulated|odometer|totali[sz]er|to_date|[ym]td|running_total|register_read.*",
    Quantity.OTHER: "[km]varh?|[km]vah?|reactive",
    Quantity.GENERATION: "(?<!next_)generation|generated",
}
_MEANS_UNLESS_IN_A_NAME = {
    Quantity.NOT_ELECTRICITY: "gas|water|steam",
    Quantity.MONEY: "costs?|credits?|prices?|charges?|usd",
    Quantity.FORECAST: "expected|scheduled|baseline|budget|budgeted|planned",
    Quantity.RUNNING_TOTAL: r"registers?(?!_\d)|lifetime|today",
    Quantity.OTHER: "qty|quality|flag|type|status|factor|notes|estimated|temperature|humidity",
    Quantity.SUMMARY: "total|peak|max|maximum|minimum|daily|monthly",
    Quantity.GENERATION: "generator|gen|solar|pv|chp|cogen|inverter|turbine|production|produced|output",
}
_MEANS_WITHOUT_A_UNIT = {
    Quantity.MONEY: "rate",
    Quantity.OTHER: "multiplier|constant|temp|apparent|varh?|voltage|volts?|amps?",
}

_ALWAYS_DIRECTION = {
    Channel.RECEIVED: "received(?!_from_(the_)?grid)|exported|sold|outflow|to_(the_)?grid|fee?d_in",
    Channel.DELIVERED: "delivered|imported|fwd|purchased|inflow|from_(the_)?grid",
}
_DIRECTION_UNLESS_IN_A_NAME = {
    Channel.NET: "net",
    Channel.RECEIVED: "exports?|rec|rev|reverse|surplus|returned|out$",
    Channel.DELIVERED: "imports?|del|forward|consumption|consumed|in$",
}
_SAYS_READING = "usage|use|used|value|load|demand|quantity|energy"
_SAYS_REGISTER = "reads?|readings?|index|counter|registers?|total"
_SAYS_PLACE = (
    "buildings?|bldg|facility|store|plant|property|campus|school|branch|station|tenant|address|asset|resource"
    "|site|location|premises?|customer|account|meter|name"
)
_SAYS_CIRCUMSTANCE = (
    "tou|time|period|tariff|tier|peak|season|month|day|weekday|weekend|dow|holiday|dst|shift|event|weather|conditions?"
)
"""Words for what changes from hour to hour at one site."""
_FILLERS = (
    "actual|active|real|gross|power|interval|hourly|average|avg|mean|metered|meter|electric|electricity|natural"
    "|system|data|ch|channel|received|site|grid|exact|the|of|in|from|to|and|[km]?wh?|kilo|(kilo|mega)?watts?|hours?|hrs?|min|minutes?"
)
_KNOWN_WORDS = re.compile(
    "|".join(
        [
            *_ALWAYS_MEANS.values(),
            *_MEANS_UNLESS_IN_A_NAME.values(),
            *_ALWAYS_DIRECTION.values(),
            *_DIRECTION_UNLESS_IN_A_NAME.values(),
            _SAYS_READING,
            _SAYS_REGISTER,
            _FILLERS,
        ]
    )
)
_WHERE_PANELS_ARE = re.compile(r"(?i)roof ?top(?=[\W_]+(solar|pv|gen|production|output))")
"""`Rooftop Solar` is generation, while `Rooftop` alone is a name like any other."""
_SIGN_AFTER_UNIT = re.compile(r"(?i)\b[km]?wh? ?\(?([+-])\)?$")
"""Meters label their two directions `kWh+` and `kWh-`."""
_NUMBER_OR_LETTER = re.compile(r"[a-z]?\d{0,2}")


def words_of(text: str) -> set[str]:
    return set(normalize_word(text).split("_"))


def has_phrase(text: str, pattern: str) -> bool:
    return bool(re.search(rf"(^|_)({pattern})(_|$)", normalize_word(text)))


def name_in(text: str) -> frozenset[str]:
    """The words that say whose a series is, and not what it is: `plant` and `2` in `Plant 2 Delivered (kWh)`."""
    without_interval = re.sub(r"(?i)\d+[ _-]?min(ute)?s?\b", "", text)
    words = words_of(_WHERE_PANELS_ARE.sub("", without_interval))
    return frozenset(word for word in words if word and not _KNOWN_WORDS.fullmatch(word))


def has_proper_name(text: str) -> bool:
    """A number or a letter is not enough to change a word's meaning: `Generator 1` is still a generator."""
    return not all(map(_NUMBER_OR_LETTER.fullmatch, name_in(text)))


def _first_found(text: str, patterns: Mapping[Meaning, str]) -> Meaning | None:
    return next((meaning for meaning, pattern in patterns.items() if has_phrase(text, pattern)), None)


def quantity_of(heading: str, *, is_name_known: bool = False) -> Quantity:
    """What a column holds. It is load unless its heading says otherwise.

    With `is_name_known`, another heading shows which of the words are a name, so the rest mean what they say.
    """
    if "$" in heading or re.search(r"(?i)/ ?[km]wh?\b", heading):
        return Quantity.MONEY
    has_unit = bool(unit_in(heading))
    quantity = _first_found(heading, _ALWAYS_MEANS)
    if is_name_known or not has_unit or not has_proper_name(heading) or has_phrase(heading, "total"):
        quantity = quantity or _first_found(heading, _MEANS_UNLESS_IN_A_NAME)
        # With no unit, `Solar Plaza` may be a site as well, and leaving a site out is worse than reading a stray.
        if quantity == Quantity.GENERATION and not is_name_known and has_proper_name(heading):
            quantity = _first_found(heading, _ALWAYS_MEANS)
    if not has_unit:
        quantity = quantity or _first_found(heading, _MEANS_WITHOUT_A_UNIT)
    return quantity or Quantity.LOAD


def series_named_by(label: str) -> Quantity:
    """As `quantity_of`, for a cell or a title. Words such as `Peak`, `Production` or `Rate 5` leave a series load."""
    quantity = _first_found(label, _ALWAYS_MEANS)
    if not has_proper_name(label) and not words_of(label) <= {"production", "output"}:
        quantity = quantity or _first_found(label, _MEANS_UNLESS_IN_A_NAME)
    is_also_electric = quantity == Quantity.NOT_ELECTRICITY and has_phrase(label, "electric|electricity")
    if quantity in (None, Quantity.MONEY, Quantity.SUMMARY, Quantity.OTHER) or is_also_electric:
        return Quantity.LOAD
    return quantity or Quantity.LOAD


def wanted_among(quantities: Collection[Quantity], holds: str) -> set[Quantity]:
    """Which of a file's series to read. One that does not say what it is will do for any input."""
    return _WANTED_QUANTITIES[holds] & set(quantities) or {Quantity.LOAD}


def names_a_reading(heading: str) -> bool:
    """Whether a heading with no unit still says that its column holds readings, as `Usage` does."""
    is_generation = quantity_of(heading) == Quantity.GENERATION
    return has_phrase(heading, _SAYS_READING) or channel_in(heading) is not None or is_generation


def names_a_place(heading: str) -> bool:
    """As `Building` or `Store No.`, and unlike `Building Temp`."""
    return bool(re.fullmatch(f"({_SAYS_PLACE})(_?(name|id|no|num|nbr|number|code))?", normalize_word(heading)))


def may_name_sites(heading: str) -> bool:
    """Whether a column could say whose each row is. Any could, unless its heading says what else it holds."""
    says_what_else = unit_in(heading) or quantity_of(heading) != Quantity.LOAD or names_a_reading(heading)
    return not says_what_else and not has_phrase(heading, _SAYS_CIRCUMSTANCE)


def may_be_a_register(heading: str) -> bool:
    """Whether a heading could mean a running total as well as the use in an interval, as `Meter Reading` can."""
    return has_phrase(heading, _SAYS_REGISTER)


def channel_in(text: str, *, is_name_known: bool = False) -> Channel | None:
    """The direction that a heading or a label names, if it names one. `is_name_known` is as for `quantity_of`."""
    sign = _SIGN_AFTER_UNIT.search(text)
    if sign:
        return Channel.DELIVERED if sign[1] == "+" else Channel.RECEIVED
    if is_name_known or not has_proper_name(text):
        if has_phrase(text, _DIRECTION_UNLESS_IN_A_NAME[Channel.NET]):
            return Channel.NET
        channel = _first_found(text, _ALWAYS_DIRECTION)
        return _first_found(text, _DIRECTION_UNLESS_IN_A_NAME) if channel is None else channel
    return _first_found(text, _ALWAYS_DIRECTION)


def channel_called(name: str, received_channel: str | None) -> Channel | None:
    """The direction of a channel from its cell in a channel column, or None if that does not tell."""
    word = normalize_word(name)
    if name == received_channel or ("r" in words_of(name) and not has_proper_name(name)):
        return Channel.RECEIVED
    named_channel = channel_in(name)
    if named_channel is not None:
        return named_channel
    is_first_or_only = word in ("", "usage", "load", "kwh") or words_of(name) & {"d", "1", "01"}
    return Channel.DELIVERED if is_first_or_only else None
