"""What the words of a heading, a sheet's name or a cell say about the readings that they describe."""

import re
from collections.abc import Collection
from enum import Enum
from typing import NamedTuple

from loadrules.core.blanks import is_blank
from loadrules.core.values import normalize_word
from loadrules.formats.meter.readings import UNITS, Channel, unit_in
from loadrules.grid.series import Doubt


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
_WORDS_OF_QUANTITY = {
    Quantity.NOT_ELECTRICITY: "gas|therms?|ccf|mcf|gallons?",
    Quantity.MONEY: "costs?|credits?|prices?|rate|lmp|usd|dollars",
    Quantity.FORECAST: "forecasts?|forecasted|predicted|prediction|projected|expected|scheduled|baseline|cbl",
    Quantity.RUNNING_TOTAL: "registers?|cumulative|accumulated|running|lifetime|odometer|totali[sz]er|to_date|ytd|mtd",
    Quantity.OTHER: "[km]varh?|[km]vah?|reactive|multiplier|qty|quality|flag|type|status|factor|notes|estimated",
    Quantity.SUMMARY: "total|peak|max|maximum|minimum",
}
# These count only where no unit of load is named, since a site may be headed `Water Works (kW)`.
_WORDS_WITHOUT_UNIT = {
    Quantity.NOT_ELECTRICITY: "water|steam",
    Quantity.MONEY: "charges?",
    Quantity.OTHER: "varh?|apparent|voltage|volts?|amps?|temp|temperature|humidity|constant",
}
_GENERATION = {"generation", "generated", "generator", "gen", "solar", "pv", "production", "produced", "output"}
_DELIVERED = {"import", "imports", "imported", "delivered", "del", "fwd", "forward", "consumption", "consumed"}
_RECEIVED = {"export", "exports", "exported", "received", "rec", "rev", "reverse", "surplus", "returned"}
_LOAD = {"usage", "value", "load", "demand", "quantity", "energy", "net"}
_FILLERS = {"gross", "real", "power", "interval", "hourly", "metered", "electric", "system", "data", "site", *UNITS}
_OF_A_REGISTER = {"read", "reads", "reading", "readings", "index", "counter"}


def words_of(text: str) -> set[str]:
    return set(normalize_word(text).split("_"))


def _has_phrase(text: str, pattern: str) -> bool:
    return bool(re.search(rf"(^|_)({pattern})(_|$)", normalize_word(text)))


def quantity_of(text: str) -> Quantity:
    """What a heading, a sheet's name or a cell of a type column describes. It is load unless it says otherwise."""
    if "$" in text:
        return Quantity.MONEY
    patterns = [*_WORDS_OF_QUANTITY.items(), *([] if unit_in(text) else _WORDS_WITHOUT_UNIT.items())]
    for quantity, pattern in patterns:
        if _has_phrase(text, pattern):
            return quantity
    # A site may be called Solar Plaza, so the text must say nothing but generation.
    words = words_of(text)
    if words & _GENERATION and words <= _GENERATION | _FILLERS | {"net", "energy", "value"}:
        return Quantity.GENERATION
    return Quantity.LOAD


def series_named_by(text: str) -> Quantity:
    """As `quantity_of`, for a label such as `Peak` or `Rate 5`, most of whose words do not make a series less load."""
    quantity = quantity_of(text)
    return Quantity.LOAD if quantity in (Quantity.MONEY, Quantity.SUMMARY, Quantity.OTHER) else quantity


def wanted_among(quantities: Collection[Quantity], holds: str) -> set[Quantity]:
    """Which of a file's series to read. One that does not say what it is will do for any input."""
    return _WANTED_QUANTITIES[holds] & set(quantities) or {Quantity.LOAD}


def names_a_reading(heading: str) -> bool:
    """Whether a heading with no unit still says that its column holds readings, as `Usage` does."""
    return bool(words_of(heading) & (_LOAD | _DELIVERED | _RECEIVED | _GENERATION))


def may_be_a_register(heading: str) -> bool:
    """Whether a heading could mean a running total as well as the use in an interval, as `Meter Reading` can."""
    return bool(words_of(heading) & _OF_A_REGISTER)


def channel_in(text: str) -> Channel | None:
    """The direction that a heading or a description names, if it names one."""
    words = words_of(text)
    if "net" in words:
        return Channel.NET
    if words & _RECEIVED:
        return Channel.RECEIVED
    return Channel.DELIVERED if words & _DELIVERED else None


def channel_called(name: str, received_channel: str | None) -> Channel | None:
    """The direction of a channel from its cell in a channel column, or None if that does not tell."""
    word = normalize_word(name)
    if name == received_channel or word == "r":
        return Channel.RECEIVED
    named_channel = channel_in(name)
    if named_channel is not None:
        return named_channel
    is_first_or_only = word in ("", "usage", "load") or words_of(name) & {"d", "1", "01"}
    return Channel.DELIVERED if is_first_or_only else None


class Quality(NamedTuple):
    """What a cell of a quality column says about its reading."""

    doubt: Doubt = Doubt.NONE
    is_reading: bool = True
    """False if the value is a forecast, or a filler for a reading that was never taken."""
    is_understood: bool = True


_ESTIMATED = "estimated?|estimates|estimation|interpolated|substituted|edited|manual|manually|imputed|filled"
_QUESTIONABLE = "questionable|suspect|invalid|failed|bad|error|unverified|unvalidated|not_validated|not_verified"
_NO_READING = "forecast|forecasted|projected|unavailable|no_read|no_reading|not_read"
_SOUND = "actual|measured|metered|valid|validated|verified|good|ok|final|normal|raw|regular|billed|passed"
_QUALITY_OF_CODE = {
    # Two-character codes are the quantity qualifiers of EDI 867, which utilities' reports repeat.
    **dict.fromkeys(["a", "act", "v", "0", "qd", "87"], Quality()),
    **dict.fromkeys(["e", "est", "ka", "9h"], Quality(Doubt.ESTIMATED)),
    **dict.fromkeys(["17", "19"], Quality(Doubt.QUESTIONABLE)),
    **dict.fromkeys(["20", "missing"], Quality(is_reading=False)),
}
_YES = {"yes", "y", "true", "t", "1", "x"}
_NO = {"no", "n", "false", "f", "0"}


def quality_of(cell: str, heading: str) -> Quality:
    """Read a cell of a column of quality codes or notes. Under a heading such as `Estimated`, it may be yes or no."""
    word = normalize_word(cell)
    if word in _YES | _NO and _has_phrase(heading, "estimated?") and not _has_phrase(heading, "actual"):
        return Quality(Doubt.ESTIMATED if word in _YES else Doubt.NONE)
    if word in _QUALITY_OF_CODE and not is_free_text(heading):
        return _QUALITY_OF_CODE[word]

    doubt = Doubt.NONE
    if _has_phrase(cell, _ESTIMATED) and not _has_phrase(cell, "(not|non|no)_estimated?"):
        doubt |= Doubt.ESTIMATED
    if _has_phrase(cell, _QUESTIONABLE) and not _has_phrase(cell, "no_error"):
        doubt |= Doubt.QUESTIONABLE
    if _has_phrase(cell, _NO_READING):
        # A note may mention a forecast for any reason, so only a code takes the value away.
        return Quality(Doubt.QUESTIONABLE) if is_free_text(heading) else Quality(is_reading=False)
    is_plain = is_blank(cell) or is_free_text(heading) or _has_phrase(cell, f"{_SOUND}|(not|non)_estimated")
    return Quality(doubt, is_understood=bool(doubt) or is_plain)


def is_free_text(heading: str) -> bool:
    """Whether a column holds remarks, where most of what is said has no bearing on the reading."""
    return normalize_word(heading) in ("note", "notes", "comment", "comments", "remarks", "type")
