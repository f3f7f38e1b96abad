"""What the user said about their files, and what we understood of them."""

import codecs
from collections.abc import Sequence
from dataclasses import dataclass, field
from datetime import tzinfo
from typing import Annotated, Literal

from pydantic import AfterValidator

from loadrules.core import times, values
from loadrules.core.errors import BadValueError, quote
from loadrules.core.execution import Execution
from loadrules.core.findings import Finding, Severity, input_finding
from loadrules.core.models import Code, Model, Text, Whole, within
from loadrules.core.text import decode
from loadrules.core.values import Dialect
from loadrules.engine.rules import RuleContext
from loadrules.formats.source import Source
from loadrules.grid.clock import EASTERN, time_zone


def _known_zone(name: str) -> str:
    time_zone(name)
    return name


def _known_encoding(name: str) -> str:
    try:
        b"a".decode(name, "ignore")
    except (LookupError, ValueError):
        raise BadValueError(f"{quote(name)} is not an encoding.", "Use a name such as cp1252.") from None
    return codecs.lookup(name).name


TimeZone = Annotated[Text, AfterValidator(_known_zone)]


class FileOptions(Model):
    timezone: TimeZone | None = None
    """The zone of times that carry no offset, such as central or UTC. Default: Eastern Prevailing Time."""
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
    """ROLE=HEADING: what a meter file's column means. Roles: location, meter, date, time, start, end, value."""
    meter_timezone: TimeZone | None = None
    """As --timezone, for meter files alone."""
    received_channel: Text | None = None
    """The numbered channel that holds energy sent to the grid."""
    extra_hour: Annotated[Literal["in_order", "last"], Code] | None = None
    """Where hours numbered to 25 put the repeated autumn hour."""
    start: Text | None = None
    """When the first interval begins, for a file that numbers its intervals in place of times."""


@dataclass
class ReadContext:
    """Passed to every reading function. It keeps what must be told to the user afterwards."""

    options: FileOptions = field(default_factory=MeterOptions)
    findings: list[Finding] = field(default_factory=list)
    understood: list[tuple[str, str]] = field(default_factory=list)
    """Each file, and what its layout, unit, interval and time zone were taken to be."""

    locations: dict[str, set[str]] = field(default_factory=dict)
    """The locations in each meter file."""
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

    def tell(self, name: str, place: str, message: str, cure: str, severity: Severity = "warning") -> None:
        self.findings.append(input_finding(name, place, message, cure, severity))

    def text(self, source: Source) -> str:
        text, guessed = decode(source.data, source.name, self.options.encoding)
        if guessed:
            cure = "If accented letters look wrong, name the code page with --encoding."
            self.tell("encoding", source.name, "The file is not UTF-8, and was read as Windows-1252.", cure, "note")
        return text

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
