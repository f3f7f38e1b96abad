"""What the columns of a meter file mean, judged from their headings."""

import re
from dataclasses import dataclass, field

from loadrules.core import times
from loadrules.core.errors import BadValueError, InputError, quote, suggest
from loadrules.core.values import normalize_word
from loadrules.formats.meter.readings import unit_in
from loadrules.formats.read_context import MeterOptions

_ZONE = re.compile(r"_(utc|gmt|[ecmp][sp]?t|eastern|central|mountain|pacific)$")
_SPAN = "(interval|period|hour|datetime|time|reading)"
_WHEN = "(time|datetime|timestamp)"
# For each role, patterns over a heading without its spaces. An earlier pattern wins over a later one.
_ROLES = {
    "location": [
        "location(id)?",
        "(site|home|premise|customer)(id)?",
        "serviceagreementchoiceid|choiceid|utilityserviceid",
        "(edc)?(account|acct)(no|nbr|number|id)?",
    ],
    "meter": ["meter(id|no|nbr|number|uid)?", "recorderid"],
    "channel": ["channel(no|nbr|number)?|(flow)?direction|flow"],
    "unit": ["units?|uom|measurementunit|unitofmeasure"],
    "type": ["type|commodity|servicetype"],
    "zone": ["(interval)?timezone|tz"],
    "date": ["(rdg|read|reading|usage|reportperiod|interval|operating|start)?date|day|recordingdt"],
    "end_date": ["enddate"],
    "start": [f"{_SPAN}?(start|starting|begin|beginning){_WHEN}?|from|hb"],
    "end": [f"{_SPAN}?(end|ending){_WHEN}?|to|he|hrending"],
    "time": [f"(read|reading|local|interval)?{_WHEN}|dateandtime|hour|hr"],
    "index": ["(hour|interval)index"],
}
TIME_WORDS = r".*(date|time|interval|start|end|hour|day|_dt|from|begin).*|h[eb]"
_DELIVERED = {"import", "imported", "delivered", "del", "fwd", "forward"}
_RECEIVED = {"export", "exported", "received", "rec", "rev", "reverse"}
_VALUE = {"usage", "value", "load", "demand", "consumption", "quantity", "energy", "net", "output", "generation"}
_NOT_VALUE = {"cost", "credit", "price", "rate", "total", "kvar", "kvarh", "kva", "kvah", "qty", "quality", "flag"}
_NOT_VALUE |= {"type", "status", "factor", "notes", "estimated", "peak", "max"}
_SLOT = re.compile(
    r"(?:(?P<channel>[dr]) )?(?:[km]wh? )?(?P<says>he|hb|h|hr|hour|int|interval)? ?(?P<says_more>ending|beginning)? ?"
    r"(?P<repeat>dst? ?)?(?P<label>\d{1,4}|\d\d?(?::\d\d){0,2} ?[ap]m|\d\d?(?::\d\d){1,2})"
    r"(?P<repeated> ?(?:\*|x|b|dst?))?(?: [km]?wh?)?"
)
_FEWEST_SLOTS = 23


@dataclass(frozen=True)
class Slot:
    """One of a wide layout's columns."""

    column: int
    label: str
    says: str
    channel: str
    is_repeat: bool
    """Whether it is marked as the repeated autumn hour."""


@dataclass
class Header:
    row: int
    headings: list[str]
    roles: dict[str, int] = field(default_factory=dict)
    values: list[int] = field(default_factory=list)
    """One column of values, or one for each location."""
    received: int | None = None
    slots: list[Slot] = field(default_factory=list)

    @property
    def zone(self) -> str:
        """The time zone that a heading names, as in `Time (UTC)`."""
        found = (
            _ZONE.search(normalize_word(self.headings[self.roles[r]]))
            for r in ("start", "end", "time")
            if r in self.roles
        )
        return next((match[1] for match in found if match), "")


def named_columns(options: MeterOptions) -> dict[str, str]:
    """The roles that the user gave with --column."""
    named = {}
    for text in options.column:
        role, _, heading = text.partition("=")
        if role not in (*_ROLES, "value") or not heading:
            raise InputError.at("--column", f"{quote(text)} is not ROLE=HEADING.", suggest(role, [*_ROLES, "value"]))
        named[role] = normalize_word(heading)
    return named


def read_header(row: int, headings: list[str], named: dict[str, str]) -> Header | None:
    """The meaning of a row of headings, or `None` if it is no header of meter data."""
    words = [normalize_word(heading) for heading in headings]
    roles = {role: words.index(heading) for role, heading in named.items() if heading in words}
    plain = [_ZONE.sub("", text).replace("_", "") for text in words]
    for role, patterns in _ROLES.items():
        fits = (n for pattern in patterns for n, text in enumerate(plain) if re.fullmatch(pattern, text))
        if (column := next((n for n in fits if n not in roles.values()), None)) is not None:
            roles.setdefault(role, column)
    if not roles.keys() & {"date", "start", "end", "time", "index"} or any(map(is_date, headings[:4])):
        return None
    header = Header(row, headings, roles)
    free = [n for n, text in enumerate(words) if text and n not in roles.values()]
    slots = [slot for n in free if (slot := _slot(n, headings[n]))]
    if len(slots) >= _FEWEST_SLOTS and "date" in roles and not roles.keys() & {"start", "end", "time"}:
        header.slots = slots
    elif "value" in roles:
        header.values = [roles["value"]]
    else:
        _choose_values(header, [n for n in free if not _NOT_VALUE & set(words[n].split("_"))], words)
    return header if header.slots or header.values else None


def is_date(text: str) -> bool:
    try:
        return not text.isdigit() and bool(times.stamp(text))
    except BadValueError:
        return False


def _slot(column: int, heading: str) -> Slot | None:
    match = _SLOT.fullmatch(" ".join(re.sub(r"[_()]", " ", heading.lower()).split()))
    if not match:
        return None
    says = match["says_more"] or match["says"] or ""
    return Slot(column, match["label"], says, match["channel"] or "", bool(match["repeat"] or match["repeated"]))


def _choose_values(header: Header, free: list[int], words: list[str]) -> None:
    def having(vocabulary: set[str], among: list[int]) -> list[int]:
        return [n for n in among if vocabulary & set(words[n].split("_"))]

    units = {n: unit for n in free if (unit := unit_in(header.headings[n]))}
    energy = [n for n, unit in units.items() if unit.endswith("h")]
    candidates = energy or list(units) or having(_VALUE | _DELIVERED | _RECEIVED, free) or free
    net, delivered, received = (having(vocabulary, candidates) for vocabulary in ({"net"}, _DELIVERED, _RECEIVED))
    others = [n for n in candidates if n not in received]
    if len(net) == 1:
        header.values = net
    elif len(received) == 1 and len(delivered or others) == 1:
        header.values, header.received = delivered or others, received[0]
    else:
        header.values = candidates


def channel_sign(name: str, received_channel: str | None) -> int:
    """1 for energy delivered to the site, -1 for energy received from it, 0 for a channel that does not say."""
    words = set(normalize_word(name).split("_"))
    if name == received_channel or words & (_RECEIVED | {"r"}):
        return -1
    return int(bool(words & (_DELIVERED | {"", "d", "1", "01", "net"})))
