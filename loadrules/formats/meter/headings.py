"""What the columns of a meter file mean, judged from their headings and never from their order."""

import re
from collections.abc import Mapping
from dataclasses import dataclass, field
from typing import NamedTuple

from loadrules.core import times
from loadrules.core.errors import BadValueError, InputError, quote, suggest
from loadrules.core.values import normalize_word
from loadrules.formats.meter.layouts import BY_HEADINGS, MeterLayout, find_layout
from loadrules.formats.meter.readings import Channel
from loadrules.formats.meter.slots import Slot, find_slots
from loadrules.formats.meter.value_columns import ValueColumns, choose_value_columns, registered_sites
from loadrules.formats.meter.words import channel_in
from loadrules.formats.read_context import MeterOptions

_SPAN = "(interval|period|hour|datetime|time|reading|usage)"
_WHEN = "(time|datetime|timestamp|dtm|dttm)"
ROLES = {
    "location": [
        "location(id)?",
        "site(id)?",
        "home(id)?",
        "premise(id)?",
        "customer(id)?",
        "serviceagreementchoiceid|choiceid|utilityserviceid",
        "(edc)?(account|acct)(no|nbr|number|id)?",
    ],
    "meter": ["meter(id|no|nbr|number|uid)?", "recorderid"],
    # A site may have several accounts, which are then its meters.
    "service": ["service|service(agreement|point)(id|no|number)?", "(edc)?(account|acct)(no|nbr|number|id)?"],
    "multiplier": ["(meter|billing)?(multiplier|constant)"],
    "channel": ["channel(no|nbr|number)?", "(flow)?direction|flow"],
    "unit": ["units?|uom|measurementunit|unitofmeasure"],
    "type": ["type", "commodity|servicetype", "(data|usage|value)type|series|scenario|register|metric|description"],
    "zone": ["(interval)?timezone|tz"],
    "date": ["(rdg|read|reading|usage|reportperiod|interval|operating|start)?date|recordingdt", "day"],
    "end_date": ["enddate"],
    "start": [
        f"{_SPAN}?(start|starting|begin|beginning){_WHEN}?",
        "from|hb",
        # As in `Timestamp (start of interval)` and `Date/Time (Hour Beginning)`.
        f"{_WHEN}((start|beginning)of{_SPAN}|{_SPAN}(start|starting|beginning)|hb)|hb{_WHEN}",
    ],
    "end": [
        f"{_SPAN}?(end|ending){_WHEN}?",
        "to|he|hrending",
        f"{_WHEN}(endof{_SPAN}|{_SPAN}(end|ending)|he)|he{_WHEN}",
    ],
    "time": [f"(read|reading|local|interval)?{_WHEN}|dateandtime", "hour|hr"],
    "period": ["timeperiod"],
    "duration": ["(interval)?(duration|length)(s|secs?|seconds|mins?|minutes)?|intervalminutes"],
    "index": ["(hour|interval)index"],
}
"""For each role, patterns over a heading's letters and digits in lower case. An earlier pattern wins."""
TIME_ROLES = ("date", "start", "end", "time", "period", "index")
"""The first of these that a table has is the column that tells its rows of data from its titles and totals."""

_QUALITY = (
    "(reading|read|data|usage|value)?(quality|status|flags?)(code|flag)?|(reading|read)type|notes?|comments?|remarks"
    "|(is)?estimated?(flag|indicator)?|estimated(or)?actual|actual(or)?estimated?"
    "|est|(vee|validation)(code|status|flag)?|(data)?source"
)
_ZONE_IN_BRACKETS = re.compile(r"\(((?:America|US)/\w+|UTC ?[+-] ?[\d:]+)\)$")
_ZONE_AT_END = re.compile(r"_(utc|gmt|[ecmp][sp]?t|eastern|central|mountain|pacific)$")


class ColumnChoice(NamedTuple):
    """What the user has said that bears on which columns to read."""

    named: Mapping[str, str]
    """For each role that was given with --column, its normalized heading."""
    holds: str
    """What the input should hold: load, generation or comparison."""
    included: frozenset[str] = frozenset()
    """The normalized headings of columns that are each a location, whatever their words."""
    ignored: frozenset[str] = frozenset()
    """The normalized headings of columns that are not to be read."""
    registered: frozenset[str] = frozenset()
    """The ids of the locations that the job was given, as they are written."""


@dataclass(frozen=True)
class Header:
    """A row of headings, understood. Columns are numbered from 0."""

    headings: tuple[str, ...]
    roles: Mapping[str, int]
    """The column for each key of `ROLES` that the table has."""
    values: ValueColumns = field(default_factory=ValueColumns)
    """The columns of values in a long table, which has a row for each interval."""
    slots: tuple[Slot, ...] = ()
    """The columns of values in a wide table, which has a row for each day."""
    quality_columns: tuple[int, ...] = ()
    """Columns of codes or notes that can cast doubt on a whole row."""
    layout: MeterLayout = BY_HEADINGS
    ignored: tuple[int, ...] = ()
    """Columns that the user has said are not to be read."""

    def has(self, role: str) -> bool:
        return role in self.roles

    def heading_of(self, role: str) -> str:
        return self.headings[self.roles[role]]

    @property
    def leading_time_role(self) -> str:
        return next(role for role in TIME_ROLES if self.has(role))

    @property
    def value_columns(self) -> list[int]:
        return [slot.column for slot in self.slots] + list(self.values.channels)

    @property
    def has_only_delivered_columns(self) -> bool:
        """Whether no heading names another direction, so that a title may."""
        return {*self.values.channels.values(), *(slot.channel for slot in self.slots)} == {Channel.DELIVERED}

    @property
    def coded_columns(self) -> list[int]:
        """Every column that is read, other than those of values."""
        slot_qualities = [slot.quality_column for slot in self.slots if slot.quality_column is not None]
        return sorted({*self.roles.values(), *self.quality_columns, *slot_qualities})

    @property
    def unused_columns(self) -> list[int]:
        used = {*self.value_columns, *self.coded_columns}
        return [column for column in range(len(self.headings)) if column not in used]

    @property
    def zone(self) -> str:
        """The time zone that a heading names, as in `Time (UTC)`."""
        roles = [role for role in ("start", "end", "time", "period") if self.has(role)]
        return next(filter(None, (_zone_in(self.heading_of(role)) for role in roles)), "")


NO_HEADINGS = Header(("1", "2"), {"time": 0}, ValueColumns({1: Channel.DELIVERED}))
"""Stands in for the header of a table that is just times and values."""


def column_choice(options: MeterOptions, holds: str) -> ColumnChoice:
    """What the user said with --column. `include` and `ignore` may each be given many times."""
    known_roles = [*ROLES, "value", "include", "ignore"]
    named = {}
    listed: dict[str, set[str]] = {"include": set(), "ignore": set()}
    for text in options.column:
        role, _, heading = text.partition("=")
        if role not in known_roles or not heading:
            raise InputError.at("--column", f"{quote(text)} is not ROLE=HEADING.", suggest(role, known_roles))
        if role in listed:
            listed[role].add(normalize_word(heading))
        else:
            named[role] = normalize_word(heading)
    return ColumnChoice(named, holds, frozenset(listed["include"]), frozenset(listed["ignore"]))


def read_header(cells: list[str], choice: ColumnChoice, labels_above: frozenset[str]) -> Header | None:
    """The meaning of a row of headings, or None if it is no header of meter data."""
    while cells and not cells[-1]:
        cells = cells[:-1]
    headings = tuple(cells)
    words = [normalize_word(heading) for heading in headings]
    squeezed = [_split_zone(heading)[0].replace("_", "") for heading in headings]
    layout = find_layout(squeezed, labels_above)

    # A column that the user has spoken for can have no role, even if it is headed `Home` or `Service`.
    included = [column for column, word in enumerate(words) if word in choice.included]
    ignored = [column for column, word in enumerate(words) if word in choice.ignored]
    for column in (*included, *ignored):
        words[column] = squeezed[column] = ""
    roles = {role: words.index(heading) for role, heading in choice.named.items() if heading in words}
    named_value = roles.get("value")
    _find_roles(roles, squeezed, headings, layout)
    roles.pop("value", None)
    if not roles.keys() & set(TIME_ROLES) or any(map(is_date, headings)):
        return None

    free = [column for column, word in enumerate(words) if word and column not in (*roles.values(), named_value)]
    quality_columns = tuple(column for column in free if re.fullmatch(_QUALITY, squeezed[column]))
    free = [column for column in free if column not in quality_columns]
    if "type" in roles:
        quality_columns += (roles["type"],)

    has_times_of_day = bool(roles.keys() & {"start", "end", "time", "period"})
    slots = find_slots(headings, free) if "date" in roles and not has_times_of_day else ()
    if slots:
        return Header(
            headings, roles, slots=slots, quality_columns=quality_columns, layout=layout, ignored=tuple(ignored)
        )

    if named_value is None:
        rows_name_their_site = "location" in roles or "meter" in roles
        registered = [] if rows_name_their_site else registered_sites(headings, free, choice.registered)
        free = [column for column in free if column not in registered]
        values = choose_value_columns(headings, free, choice.holds, included + registered)
    else:
        is_net = channel_in(headings[named_value]) == Channel.NET
        values = ValueColumns({named_value: Channel.NET if is_net else Channel.DELIVERED}, is_named=True)
    if not values.channels:
        return None
    return Header(headings, roles, values, quality_columns=quality_columns, layout=layout, ignored=tuple(ignored))


def _find_roles(roles: dict[str, int], squeezed: list[str], headings: tuple[str, ...], layout: MeterLayout) -> None:
    """Add to `roles`, which has those that the user named."""
    # Of two headings that fit a role equally, one in UTC is the safer. After that the alphabet decides.
    columns = sorted(range(len(headings)), key=lambda n: (_zone_in(headings[n]) not in ("utc", "gmt"), headings[n]))
    patterns = [*layout.roles.items(), *((role, pattern) for role in ROLES for pattern in ROLES[role])]
    for role, pattern in patterns:
        fits = re.compile(pattern).fullmatch
        for column in columns:
            if role not in roles and fits(squeezed[column]) and column not in roles.values():
                roles[role] = column

    # A role that another makes needless is given up, so that its column is named as unused.
    if roles.keys() & {"start", "end"}:
        roles.pop("time", None)
    if roles.keys() & {"start", "end", "time"}:
        roles.pop("period", None)
    if roles.keys() >= {"start", "end"}:
        roles.pop("duration", None)
        if _zone_in(headings[roles["start"]]) != _zone_in(headings[roles["end"]]):
            _keep_the_time_with_a_zone(roles, headings)
    if roles.keys() & {"date", "start", "end", "time", "period"}:
        roles.pop("index", None)


def _keep_the_time_with_a_zone(roles: dict[str, int], headings: tuple[str, ...]) -> None:
    """A start in UTC and an end in Eastern time cannot be subtracted, so only one of them is read."""
    zones = {role: _zone_in(headings[roles[role]]) for role in ("start", "end")}
    if all(zones.values()):
        del roles["start" if zones["end"] in ("utc", "gmt") else "end"]


def _zone_in(heading: str) -> str:
    return _split_zone(heading)[1]


def _split_zone(heading: str) -> tuple[str, str]:
    """A heading normalized and without the time zone at its end, and that zone if it has one."""
    in_brackets = _ZONE_IN_BRACKETS.search(heading)
    if in_brackets:
        return normalize_word(heading[: in_brackets.start()]), in_brackets[1].replace(" ", "")
    word = normalize_word(heading)
    at_end = _ZONE_AT_END.search(word)
    return (word[: at_end.start()], at_end[1]) if at_end else (word, "")


def is_date(text: str) -> bool:
    """Whether a cell is a date. Digits alone are not taken for one, since a column may be headed by an account."""
    if text.isdigit() or sum(map(str.isdigit, text)) < 3:
        return False
    try:
        times.stamp(text)
    except BadValueError:
        return False
    return True
