"""What the title of a section, or the name of a sheet, says about the readings under it.

A title is free text, and a site may be called Solar Plaza. So a title decides something only if it says nothing else.
"""

import re

from loadrules.core.values import normalize_word
from loadrules.formats.meter.readings import UNITS, Channel, unit_in
from loadrules.formats.meter.words import Quantity, channel_in, series_named_by, words_of

_MONTH = (
    "jan(uary)?|feb(ruary)?|mar(ch)?|apr(il)?|may|june?|july?|aug(ust)?"
    "|sept?(ember)?|oct(ober)?|nov(ember)?|dec(ember)?"
)
_PART = (
    "summer|winter|spring|fall|autumn|year|cy|fy|dy|quarter|q|half|month|week|wk|day|period|page|part|sheet|table"
    "|(mon|tues|wednes|thurs|fri|satur|sun)day"
)
_PERIOD = re.compile(rf"\b(\d\d? )*(({_MONTH}|{_PART})\d*|(19|20)\d\d(\d\d){{0,2}}|\d+ ?min(ute)?s?)( (of )?\d+)*\b")
"""A phrase that says when, or which piece of a long table: `15 july 2026`, `q3`, `page 2 of 9`."""
_ABOUT_THE_FILE = re.compile(
    rf"\b((generated|exported|received)( on| at| date)? (\d|({_MONTH}) \d\d? \d)|generated (by|for|from|with)"
    r"|as received|received from \w+ on \d|next generation|generation suppl"
    r"|(report|file|date) (generated|exported|received)|(data|file|report) export|rev \d|[ym]td|today|to date)\w*"
)
"""A phrase that only looks like a kind of reading: `generated 7/16/2026`, `data export`, `rev 2`, `august mtd`."""
_ONE_WORD_FOR = {
    "generation": re.compile(r"\b(solar|pv|generator|inverter|chp) (production|output)\b"),
    "baseline": re.compile(r"\bcustomer baseline\b"),
}
_DATE_OR_TIME = re.compile(r"(?i)\b(\d{1,4}[/.-]\d\d?[/.-]\d{1,4}|\d\d?/\d\d?|\d\d?:\d\d(:\d\d)?( ?[ap]m)?)\b")
_JOIN_OF_WORDS = re.compile(r"(?<=[a-z])(?=[A-Z\d])|(?<=[A-Z\d])(?=[A-Z][a-z])|(?<=\d)(?=[a-z]{4})")
_ORDINAL_ENDING = re.compile(r"(?i)(?<=\d)(st|nd|rd|th)\b")
_OF_ANY_PIECE = {
    *("old", "new", "current", "previous", "prior", "last", "this", "first", "second", "more", "rest", "and"),
    *("raw", "clean", "cleaned", "original", "copy", "final", "revised", "corrected", "billing", "bill", "cycle"),
    *("weekdays", "weekends", "event", "non", "confidential", "through", "thru", "ending", "on"),
    *("mon", "tue", "wed", "thu", "fri", "sat", "sun"),
}
"""Words that tell the pieces of one meter's data apart. With any other, as in `Old Mill`, they are part of a name."""
_MOST_WORDS_IN_A_TITLE = 5
"""A line whose subject has more is a sentence, such as a disclaimer."""
_FILLERS = {
    *("report", "data", "download", "history", "detail", "details", "interval", "intervals", "hourly", "values"),
    *("reads", "readings", "energy", "power", "electric", "electricity", "natural", "channel", "continued", "cont"),
    *("for", "of", "the", "from", "to", "by", "in"),
    *UNITS,
}
_OF_LOAD = {"actual", "actuals", "metered", "measured", "usage", "load", "demand", "consumption"}
_OF_A_MIXTURE = {"actual", "actuals", "and", "vs", "versus", "with", "without", "no", "not", "excluding", "including"}
_OF_ANY_DOWNLOAD = {"output", "scheduled", "export", "exported", "rev", "rec"}
_PHRASE_OF_DIRECTION = {
    "received": re.compile(r"\b(\w+ed |sent |exports? )?(to (the )?grid|from (the )?customer)\b"),
    "delivered": re.compile(r"\b(\w+ed |imports? )?(from (the )?grid|to (the )?customer)\b"),
}
"""Energy that is `delivered to the grid` is what a meter calls received."""


def _subject(title: str) -> list[str]:
    """The words of a title, other than those that say when and those that any title might have."""
    text = _ABOUT_THE_FILE.sub(" ", normalize_word(title).replace("_", " "))
    text = _PERIOD.sub(" ", text)
    for word, phrase in (_PHRASE_OF_DIRECTION | _ONE_WORD_FOR).items():
        text = phrase.sub(word, text)
    return [word for word in text.split() if word not in _FILLERS]


def _names_electricity(title: str) -> bool:
    return bool(words_of(title) & {"electric", "electricity"} or unit_in(title))


def quantity_in_title(title: str) -> Quantity:
    """What a title says that its readings are. They are load unless it says otherwise."""
    words = _subject(title)
    if not words or _OF_A_MIXTURE.intersection(words):
        return Quantity.LOAD
    is_all_telling = all(word in _OF_LOAD or word == "net" or series_named_by(word) != Quantity.LOAD for word in words)
    quantity = series_named_by(" ".join(words))
    if quantity == Quantity.NOT_ELECTRICITY and _names_electricity(title):  # as `Gas & Electric` does
        return Quantity.LOAD
    is_a_forecast = words[-1] == "forecast" and len(words) <= _MOST_WORDS_IN_A_TITLE and "a" not in words
    return quantity if is_all_telling or is_a_forecast else Quantity.LOAD


def quantity_in_sheet_name(name: str) -> Quantity:
    """As `quantity_in_title`. A sheet's name is never a footnote, so a forecast may be named anywhere in it."""
    is_forecast = series_named_by(" ".join(_subject(name))) == Quantity.FORECAST and not _OF_A_MIXTURE.intersection(
        _subject(name)
    )
    return Quantity.FORECAST if is_forecast else quantity_in_title(name)


def quantity_in_file_name(stem: str) -> Quantity:
    """A forecast or generation, if a file's name mentions one, as `LoadForecast2027` does. Otherwise load."""
    spaced = _JOIN_OF_WORDS.sub(" ", stem)
    words = [word for word in _subject(spaced) if word != "generated"]  # which is about the file
    quantity = series_named_by(" ".join(words))
    is_telling = quantity in (Quantity.FORECAST, Quantity.GENERATION) and not may_be_about_the_file(spaced)
    return quantity if is_telling else Quantity.LOAD


def hint_in(title: str) -> str:
    """A word that makes it doubtful whether a title is that of load, as in `Usage and Generation`. Empty if none."""
    if len(_subject(title)) > _MOST_WORDS_IN_A_TITLE:
        return ""
    hints = (
        {"forecast", "generation"} if direction_in_title(title) is not None else {"forecast", "generation", "received"}
    )
    return min(hints.intersection(_subject(title)), default="")


def direction_in_title(title: str) -> Channel | None:
    """The direction that a title such as `kWh Received` names."""
    words = [word for word in _subject(title) if not word.isdigit()]
    if "export" in words and _OF_LOAD.intersection(words):  # as in `Usage Export`, which is about the file
        return None
    if all(word in _OF_LOAD or channel_in(word) is not None for word in words):
        directions = {channel_in(word) for word in words} - {None}
        if len(directions) == 1:
            return directions.pop()
    return None


def says_load(title: str) -> bool:
    words = _subject(title)
    return _OF_LOAD.issuperset(words) and bool(words or _names_electricity(title))


def is_telling(title: str) -> bool:
    """Whether a title says, or hints at, what kind of readings follow."""
    says_other = quantity_in_title(title) != Quantity.LOAD or direction_in_title(title) is not None
    return says_other or says_load(title) or bool(hint_in(title))


def may_be_about_the_file(title: str) -> bool:
    """Whether a title such as `Output` or `Export` may only mean that a program wrote the file."""
    words = {word for word in _subject(title) if not word.isdigit()} - _OF_LOAD
    return bool(words) and words <= _OF_ANY_DOWNLOAD


def proper_name_in(title: str) -> str:
    """What is left of a title that could name a site or a meter: `plant a` in `Plant A usage, July 2026`."""
    undated = _ORDINAL_ENDING.sub("", _DATE_OR_TIME.sub(" ", title))
    words = [word for word in _subject(undated) if word not in _OF_LOAD and channel_in(word) is None]
    is_only_a_piece = all(word in _OF_ANY_PIECE or re.fullmatch(r"\d\d?", word) for word in words)
    return "" if is_only_a_piece else " ".join(words)
