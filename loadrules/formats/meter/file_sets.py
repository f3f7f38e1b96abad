"""Reads a set of meter files, on this machine or shared among the workers of a cluster, with the same result."""

from collections import Counter
from collections.abc import Callable, Iterator, Sequence
from dataclasses import dataclass, field, replace
from typing import Any, Generic, NamedTuple

from loadrules.core import limits
from loadrules.core.errors import InputError
from loadrules.core.execution import Execution
from loadrules.core.figures import listing
from loadrules.core.findings import Finding
from loadrules.formats.meter.intake import MeterIntake
from loadrules.formats.meter.location_ids import plainly_spaced, tell_of_similar_ids
from loadrules.formats.meter.pipeline import Finish, Outcome, Result, read_groups
from loadrules.formats.meter.spool import Spool
from loadrules.formats.read_context import ReadContext
from loadrules.formats.source import Source

BYTES_FOR_A_WORKER = 4 * limits.MIB
"""On a cluster, small files are sent to a worker together, until they come to this much."""


class _FileReport(NamedTuple):
    """What was learned of one file on its own."""

    findings: list[Finding]
    locations: dict[str, set[str]]
    """By the name of each of its tables."""

    def filled_by(self, reader: ReadContext) -> ReadContext:
        """A copy of `reader` that puts what it learns in this report."""
        return replace(reader, findings=self.findings, locations=self.locations)


@dataclass
class _SetOutcome(Generic[Result]):
    files: dict[int, _FileReport] = field(default_factory=dict)
    """By the file's place among all that were given."""
    outcome: Outcome[Result] = field(default_factory=Outcome)
    timezone_names_used: set[str] = field(default_factory=set)
    has_edi: bool = False

    @property
    def locations(self) -> set[str]:
        """As the spool tells them apart."""
        by_table = [names for report in self.files.values() for names in report.locations.values()]
        return {plainly_spaced(name) for names in by_table for name in names}


_Task = tuple[ReadContext, str, Callable[..., Any]]
"""The reader, what the files should hold, and the `Finish`."""


def read_files(sources: Sequence[Source], reader: ReadContext, holds: str, finish: Finish[Result]) -> list[Result]:
    """Send files down the pipeline, and tell `reader` what was found. Gives what `finish` made of each group."""
    numbered = dict(enumerate(sources))
    if reader.execution.is_on_cluster:
        sets = _read_on_cluster(numbered, reader, holds, finish)
    else:
        sets = [_read_set((reader, holds, finish), numbered)]

    outcome: Outcome[Result] = Outcome()
    reports: dict[int, _FileReport] = {}
    for file_set in sets:
        outcome.include(file_set.outcome)
        reports |= file_set.files
        reader.timezone_names_used |= file_set.timezone_names_used
    table_order: dict[str, int] = {}
    for _, report in sorted(reports.items()):
        reader.findings += report.findings
        for name, locations in report.locations.items():
            reader.locations.setdefault(name, set()).update(locations, map(plainly_spaced, locations))
            table_order.setdefault(name, len(table_order))
    outcome.faults.raise_any()
    if not outcome.results:
        names = listing(source.name for source in sources)
        raise InputError.at(names, "It has no readings.", "Check that it is the right file.")

    tell_of_similar_ids({location for file_set in sets for location in file_set.locations}, reader)
    outcome.tell(reader, table_order)
    return outcome.results


def _read_set(task: _Task, sources: dict[int, Source]) -> _SetOutcome[Any]:
    """Read some files together. They must have all the rows of every location that they have any of."""
    reader, holds, finish = task
    result: _SetOutcome[Any] = _SetOutcome(timezone_names_used=reader.timezone_names_used)
    with Spool() as spool:
        intake = MeterIntake(spool, holds)
        for number, source in sources.items():
            result.files[number] = _FileReport([], {})
            intake.take_source(source, result.files[number].filled_by(reader))
        if intake.edi_files:
            # What is learned of them is put with the last file, since they can only be read once all are known.
            intake.take_edi_files(result.files[max(sources)].filled_by(reader))
            result.has_edi = True
        result.outcome = read_groups(intake, reader, finish)
    return result


def _read_on_cluster(
    sources: dict[int, Source], reader: ReadContext, holds: str, finish: Finish[Any]
) -> list[_SetOutcome[Any]]:
    """Workers read a few files each. Any that turn out to share a location are then read again, together."""
    for_workers = ReadContext(
        reader.options, registered_locations=reader.registered_locations, location_timezones=reader.location_timezones
    )
    sets = list(reader.execution.map(_read_set, (for_workers, holds, finish), list(_shares(sources)), "Reading"))
    sets_by_location = Counter(location for file_set in sets for location in file_set.locations)

    apart = []
    together: dict[int, Source] = {}
    for file_set in sets:
        # An EDI file may cancel one that another worker has.
        if file_set.has_edi or any(sets_by_location[location] > 1 for location in file_set.locations):
            together |= {number: sources[number] for number in file_set.files}
        else:
            apart.append(file_set)
    return [*apart, _read_set((replace(reader, execution=Execution()), holds, finish), together)]


def _shares(sources: dict[int, Source]) -> Iterator[dict[int, Source]]:
    share = {}
    size = 0
    for number, source in sources.items():
        share[number] = source
        size += source.size
        if size >= BYTES_FOR_A_WORKER:
            yield share
            share = {}
            size = 0
    if share:
        yield share
