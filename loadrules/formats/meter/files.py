"""Meter files of any layout and size in, and each location's load out. `pipeline` says how."""

from collections import Counter
from collections.abc import Callable, Iterator, Sequence
from dataclasses import dataclass, field, replace
from functools import partial
from typing import Any, Generic, Literal, NamedTuple

import numpy as np
import pandas as pd

from loadrules.core import limits
from loadrules.core.errors import InputError
from loadrules.core.exact import Exact
from loadrules.core.execution import Execution
from loadrules.core.figures import listing
from loadrules.core.findings import Finding
from loadrules.formats.cells.sheet import Sheet
from loadrules.formats.meter import plausibility
from loadrules.formats.meter.intake import Intake
from loadrules.formats.meter.pipeline import Finish, Merged, Outcome, Result, merged, read_groups
from loadrules.formats.meter.readings import Channel, Readings, run_starts
from loadrules.formats.meter.remarks import Remarks
from loadrules.formats.meter.spool import Spool
from loadrules.formats.read_context import ReadContext
from loadrules.formats.source import Source
from loadrules.grid.clock import SECONDS_PER_HOUR
from loadrules.grid.series import HourlySeries, IntervalSeries, RequiredHours, split_position

BYTES_FOR_A_WORKER = 4 * limits.MIB
"""On a cluster, small files are sent to a worker together, until they come to this much."""


def read_meter(
    sources: Sequence[Source], reader: ReadContext, holds: str = "load", needed: RequiredHours | None = None
) -> HourlySeries:
    """Hourly kW by location.

    `holds` says which of a file's series to take: load, generation or comparison. Every row is checked, but if
    `needed` is given only those hours are kept, and it is for the caller to warn of doubts that bear on its result.
    """
    if not sources:
        return HourlySeries.empty()
    if needed is not None:
        needed.set_numbers_of(pd.Index([""]))  # pandas builds its look-up on first use, and threads must not race to
    return HourlySeries.joined(_read(sources, reader, holds, partial(_hours, holds=holds, needed=needed)))


def read_intervals(sources: Sequence[Source], reader: ReadContext, holds: str = "load") -> list[Merged]:
    """Every interval, in groups of locations. Unlike `read_meter`, this holds them all in memory."""
    return _read(sources, reader, holds, partial(merged, holds=holds))


def hours_of(groups: Sequence[Merged], reader: ReadContext, holds: str = "load") -> HourlySeries:
    """What `read_meter` would give, from what `read_intervals` gave."""
    remarks = Remarks()
    hours = HourlySeries.joined([_hours_of_group(group, remarks, holds, None) for group in groups])
    reader.findings += remarks.findings({})
    return hours


def read_fine(sources: Sequence[Source], reader: ReadContext, *, by_hour: bool = False) -> IntervalSeries:
    """kW at the shortest interval that all the data can give, or else `by_hour`."""
    groups = read_intervals(sources, reader)
    lengths = np.concatenate([np.unique(group.intervals.seconds) for group in groups])
    seconds = SECONDS_PER_HOUR if by_hour else int(np.lcm.reduce(lengths))

    remarks = Remarks()
    periods_by_group = []
    for group in groups:
        _hours_of_group(group, remarks, "load", None)  # for what it has to say about the readings
        periods = group.periods(seconds, Remarks())
        kw = periods.kwh * (SECONDS_PER_HOUR // seconds)
        # An `HourlySeries` can put periods of any length in order of location.
        periods_by_group.append(_with_locations_in_use(group, HourlySeries(pd.Index([]), periods.positions, kw)))
    reader.findings += remarks.findings({})

    series = HourlySeries.joined(periods_by_group)
    key_numbers, period_numbers = split_position(series.positions)
    columns = {
        "location": pd.Categorical.from_codes(key_numbers, series.keys),
        "start": period_numbers * seconds,
        "kw": series.values.reduced(),
    }
    return IntervalSeries(pd.DataFrame(columns), seconds)


def read_sheet(sheet: Sheet, reader: ReadContext) -> list[Readings]:
    """One sheet's readings as it gives them, with nothing merged. It is for the caller to say what they hold."""
    own_reader = replace(reader, locations={})
    with Spool() as spool:
        intake = Intake(spool, holds="any")
        intake.take_tables(sheet.source, [sheet.stream()], own_reader)
        outcome: Outcome[list[Readings]] = read_groups(intake, own_reader, lambda parts, *_: parts)
    outcome.faults.raise_any()
    reader.findings += outcome.remarks.findings({})
    return [_with_received_as_meter(readings) for parts in outcome.results for readings in parts]


def _with_received_as_meter(readings: Readings) -> Readings:
    """For a caller that knows no channels: received energy as a meter of its own, with negative values."""
    is_received = readings.optional_column("channel") == Channel.RECEIVED
    if not is_received.any():
        return readings
    value = Exact.of(readings.frame["value"])
    meter = readings.frame["meter"].astype("str")
    meter = meter.mask(is_received, (meter + " received").str.strip())
    return replace(
        readings, frame=readings.frame.assign(meter=pd.Categorical(meter), value=value.where(~is_received, -abs(value)))
    )


def _hours(
    parts: list[Readings], locations: pd.Index, remarks: Remarks, holds: str, needed: RequiredHours | None
) -> HourlySeries | None:
    group = merged(parts, locations, remarks, holds)
    return None if group is None else _hours_of_group(group, remarks, holds, needed)


def _hours_of_group(group: Merged, remarks: Remarks, holds: str, needed: RequiredHours | None) -> HourlySeries:
    positions, kwh, doubts = group.periods(SECONDS_PER_HOUR, remarks)
    hours = HourlySeries(pd.Index([]), positions, kwh, group.assumed_zone, doubts if doubts.any() else None)
    hours = _with_locations_in_use(group, hours)

    severity: Literal["warning", "note"] = "warning" if needed is None else "note"
    plausibility.tell_of_doubtful_hours(hours, remarks, severity)
    if holds != "generation":  # a generator is idle for days on end
        plausibility.tell_of_zero_days(hours, remarks, severity)
    if needed is not None:
        hours = needed.select_from(hours)
    return replace(hours, values=hours.values.reduced())


def _with_locations_in_use(group: Merged, series: HourlySeries) -> HourlySeries:
    """Give a series its keys: those of the group's locations that have any reading."""
    intervals = group.intervals
    series = replace(series, keys=intervals.locations)
    codes_in_use = intervals.location[run_starts(intervals.location)]
    if len(codes_in_use) == len(intervals.locations):
        return series
    return replace(series.only(intervals.locations[codes_in_use]), assumed_zone=series.assumed_zone)


# Reading a set of files, here or on a cluster.


class _FileReport(NamedTuple):
    """What was learned of one file on its own."""

    findings: list[Finding]
    locations: dict[str, set[str]]
    """By the name of each of its tables."""


@dataclass
class _SetOutcome(Generic[Result]):
    files: dict[int, _FileReport] = field(default_factory=dict)
    """By the file's place among all that were given."""
    outcome: Outcome[Result] = field(default_factory=Outcome)
    timezone_names_used: set[str] = field(default_factory=set)
    has_edi: bool = False

    @property
    def locations(self) -> set[str]:
        return {name for report in self.files.values() for names in report.locations.values() for name in names}


_Task = tuple[ReadContext, str, Callable[..., Any]]


def _read(sources: Sequence[Source], reader: ReadContext, holds: str, finish: Finish[Result]) -> list[Result]:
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
            reader.locations.setdefault(name, set()).update(locations)
            table_order.setdefault(name, len(table_order))
    outcome.faults.raise_any()
    if not outcome.results:
        names = listing(source.name for source in sources)
        raise InputError.at(names, "It has no readings.", "Check that it is the right file.")

    reader.findings += outcome.remarks.findings(table_order)
    reader.understood += outcome.remarks.understood(table_order)
    reader.locations_on_run_timezone |= outcome.on_run_timezone
    return outcome.results


def _read_set(task: _Task, sources: dict[int, Source]) -> _SetOutcome[Any]:
    """Read some files together. They must have all the rows of every location that they have any of."""
    reader, holds, finish = task
    result: _SetOutcome[Any] = _SetOutcome(timezone_names_used=reader.timezone_names_used)
    with Spool() as spool:
        intake = Intake(spool, holds)
        for number, source in sources.items():
            own_reader = replace(reader, findings=[], locations={})
            intake.take_source(source, own_reader)
            result.files[number] = _FileReport(own_reader.findings, own_reader.locations)
        if intake.edi_files:
            # What is learned of them is put with the last file, since they can only be read once all are known.
            intake.take_edi_files(own_reader)
            result.has_edi = True
        result.outcome = read_groups(intake, reader, finish)
    return result


def _read_on_cluster(
    sources: dict[int, Source], reader: ReadContext, holds: str, finish: Finish[Any]
) -> list[_SetOutcome[Any]]:
    """Workers read a few files each. Any that turn out to share a location are then read again, together."""
    for_workers = ReadContext(reader.options, location_timezones=reader.location_timezones)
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
