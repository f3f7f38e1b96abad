"""What the user said about their files, and what we understood of them."""

import codecs
from collections.abc import Sequence
from dataclasses import dataclass, field
from datetime import tzinfo
from pathlib import PurePosixPath
from typing import Annotated, Any, Literal, NamedTuple

from pydantic import AfterValidator

from loadrules.core import times, values
from loadrules.core.errors import BadValueError, quote
from loadrules.core.execution import Execution
from loadrules.core.findings import Finding, Severity, input_finding
from loadrules.core.models import Code, Model, Text, Whole, within
from loadrules.core.text import find_encoding
from loadrules.core.values import Dialect
from loadrules.engine.rules import RuleContext
from loadrules.formats.source import Source
from loadrules.grid.clock import EASTERN, TimeZone, time_zone


def _known_encoding(name: str) -> str:
    try:
        b"a".decode(name, "ignore")
    except (LookupError, ValueError):
        raise BadValueError(f"{quote(name)} is not an encoding.", "Use a name such as cp1252.") from None
    return codecs.lookup(name).name


def _name_and_zone(text: str) -> str:
    name, _, zone = text.rpartition("=")
    if not name:
        raise BadValueError(f"{quote(text)} is not NAME=ZONE.", "Write it as chicago.csv=central.")
    time_zone(zone)
    return text


class FileOptions(Model):
    timezone: TimeZone | None = None
    """The zone of times that carry no offset, such as central or UTC. Default: Eastern Prevailing Time."""
    timezone_of: list[Annotated[Text, AfterValidator(_name_and_zone)]] = []
    """NAME=ZONE: as --timezone, for one file, location or weather station. For example, chicago.csv=central."""
    decimal: Annotated[Literal["point", "comma"], Code] | None = None
    """The decimal mark, where a file leaves it in doubt."""
    date_order: Annotated[Literal["month_first", "day_first"], Code] | None = None
    """How to read 01/02/2026. Default: month first, unless the file shows otherwise."""
    encoding: Annotated[Text, AfterValidator(_known_encoding)] | None = None
    """The code page of text that is not Unicode. Default: cp1252."""


class MeterOptions(FileOptions):
    unit: Annotated[Literal["kw", "kwh", "w", "wh", "mw", "mwh"], Code] | None = None
    """The unit of a meter file that names none."""
    stamp: Annotated[Literal["start", "end"], Code] | None = None
    """Which end of its interval a time marks, where the heading does not say."""
    interval: Annotated[Whole, within(1, 60)] | None = None
    """The interval in minutes, where the times do not show it."""
    column: list[Text] = []
    """ROLE=HEADING: what a meter file's column means. Roles: location, meter, date, time, start, end, value.
    include=HEADING reads a column as a location, and ignore=HEADING leaves it out."""
    meter_timezone: TimeZone | None = None
    """As --timezone, for meter files alone."""
    received_channel: Text | None = None
    """The numbered channel that holds energy sent to the grid."""
    extra_hour: Annotated[Literal["in_order", "last"], Code] | None = None
    """Where hours numbered to 25 put the repeated autumn hour."""
    start: Text | None = None
    """When the first interval begins, for a file that numbers its intervals in place of times."""


class Clock(NamedTuple):
    """The time zone of times that carry no offset, and the reason for thinking so."""

    zone: tzinfo
    why: Literal["as the file says", "as given", "assumed"]
    is_for_whole_run: bool = False
    """Whether it was given for every file, and not for this file or location."""

    @property
    def is_assumed(self) -> bool:
        return self.why == "assumed"

    def __str__(self) -> str:
        name = "Eastern Prevailing Time" if self.zone == EASTERN else self.zone
        return f"{name} ({self.why})"


@dataclass
class ReadContext:
    """Passed to every reading function. It keeps what must be told to the user afterwards."""

    options: FileOptions = field(default_factory=MeterOptions)
    findings: list[Finding] = field(default_factory=list)
    understood: list[tuple[str, str]] = field(default_factory=list)
    """Each file, and what its layout, unit, interval and time zone were taken to be."""

    locations: dict[str, set[str]] = field(default_factory=dict)
    """The locations in each meter file."""
    registered_locations: frozenset[str] = frozenset()
    """The ids in the registrations, by which a column of a meter file may be headed."""
    location_timezones: dict[str, str] = field(default_factory=dict)
    """The time zone of each location whose registration gives one."""
    locations_on_run_timezone: set[str] = field(default_factory=set)
    """The locations whose times took their zone from `--meter-timezone` or `--timezone`, for want of their own."""
    timezone_names_used: set[str] = field(default_factory=set)
    """The names in `--timezone-of` that have matched something, so that a misspelled one can be pointed out."""
    sheets_read: set[str] = field(default_factory=set)
    """The sheets that a table was read from, by name. One workbook may be given for several tables."""
    trees_parsed_ahead: dict[str, Any] = field(default_factory=dict)
    """YAML files that other processes have parsed and that are yet to be read, by their digests."""
    rule_context: RuleContext | None = None
    """For a job whose reading depends on the rules, such as which hours of a large meter file are needed."""
    execution: Execution = field(default_factory=Execution)
    """For reading a large set of files in parallel."""

    @property
    def meter_options(self) -> MeterOptions:
        assert isinstance(self.options, MeterOptions)
        return self.options

    @property
    def timezone(self) -> tzinfo:
        return time_zone(self.options.timezone) if self.options.timezone else EASTERN

    @property
    def has_timezones_by_name(self) -> bool:
        return bool(self.options.timezone_of or self.location_timezones)

    def timezone_named_for(self, source: Source, *subjects: str) -> tzinfo | None:
        """The zone that the user gave for one of `subjects` (locations or stations), or else for their file.

        A file goes by its label, by its name with or without its endings, and by the folder or archive that holds it.
        """
        if not self.has_timezones_by_name:
            return None
        zones = {}
        for text in self.options.timezone_of:
            name, _, zone = text.rpartition("=")
            zones[name] = zone
        path = PurePosixPath(source.name)
        for name in (*subjects, source.label, source.name, path.name, source.stem, *map(str, path.parents)):
            if name in zones:
                self.timezone_names_used.add(name)
                return time_zone(zones[name])
        for location in subjects:
            if location in self.location_timezones:
                return time_zone(self.location_timezones[location])
        return None

    def tell_unused_timezone_names(self) -> None:
        """Warn of each `--timezone-of` that has matched nothing. Call it once every file has been read."""
        for name_and_zone in self.options.timezone_of:
            name, _, _ = name_and_zone.rpartition("=")
            if name not in self.timezone_names_used:
                message = (
                    f"{name_and_zone} was not applied: no location, station, or file of load or weather by that name "
                    "has times without a zone."
                )
                cure = "Check the name. For a table such as the events, write the zone after each time, as in 14:00 CT."
                self.tell("timezone_not_applied", "--timezone-of", message, cure)

    def meter_clock(self, source: Source, location: str = "", stated: str = "") -> Clock:
        """The clock of a location's times in a meter file. `stated` is the zone that the file itself names.

        The file's own word wins. Then comes what the user said, from the most particular to the most general.
        """
        if stated:
            return Clock(time_zone(stated), "as the file says")
        named_zone = self.timezone_named_for(source, location)
        if named_zone:
            return Clock(named_zone, "as given")
        zone_of_run = self.meter_options.meter_timezone or self.options.timezone
        if zone_of_run:
            return Clock(time_zone(zone_of_run), "as given", is_for_whole_run=True)
        return Clock(EASTERN, "assumed")

    def tell(self, name: str, place: str, message: str, cure: str, severity: Severity = "warning") -> None:
        self.findings.append(input_finding(name, place, message, cure, severity))

    def text(self, source: Source) -> str:
        """The whole of a file as text."""
        return source.data.decode(self.encoding_of(source)).lstrip("\ufeff")

    def encoding_of(self, source: Source) -> str:
        """The encoding of a text file. The user is told if it had to be guessed."""
        with source.open() as file:
            encoding, is_guess = find_encoding(file, source.name, self.options.encoding)
        if is_guess:
            cure = "If accented letters look wrong, name the code page with --encoding."
            self.tell("encoding", source.name, "The file is not UTF-8, and was read as Windows-1252.", cure, "note")
        return encoding

    def dialect(
        self, place: str, numbers: Sequence[str] = (), dates: Sequence[str] = (), semicolons: bool = False
    ) -> Dialect:
        """US conventions, unless the cells show otherwise. Semicolons hint at Europe, and then nothing is assumed."""
        decimal = self.options.decimal or values.decimal_mark(numbers) or ("unknown" if semicolons else "point")
        day_first = self.options.date_order == "day_first" if self.options.date_order else times.date_order(dates)
        if day_first is None and not (semicolons and decimal != "point"):
            day_first = False
            if example := times.first_ambiguous_date(dates):
                message = f"Dates such as {example} were read with the month first; the file does not show which."
                self.tell("date_order", place, message, "If the day comes first, say --date-order day_first.", "note")
        return Dialect(decimal, day_first, self.timezone)
