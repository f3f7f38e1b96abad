"""The inputs and options of `drop`, and how they are read into a `Portfolio`. `settle` takes them all too."""

from collections.abc import Callable, Iterator, Sequence
from dataclasses import dataclass, replace
from typing import Any

import pandas as pd

from loadrules.calculators.drop import inputs
from loadrules.calculators.drop.event_zones import with_one_zone_a_row
from loadrules.calculators.drop.inputs import Portfolio
from loadrules.calculators.drop.needed_hours import every_hour, needed_hours
from loadrules.core.errors import Fault, Faults, InputError
from loadrules.core.findings import Finding
from loadrules.core.models import Amount, Flag, Model
from loadrules.formats.layouts import MeterRow
from loadrules.formats.meter.files import read_meter
from loadrules.formats.prices.read import read_prices
from loadrules.formats.read_context import MeterOptions, ReadContext
from loadrules.formats.source import Source
from loadrules.formats.tables import PartlyReadError, empty_table
from loadrules.formats.weather import Observation, read_weather
from loadrules.grid import clock
from loadrules.grid.series import HourlySeries, RequiredHours
from loadrules.jobs.drop import faulty_meters
from loadrules.jobs.drop.headings import read_registrations
from loadrules.runner.job import Files, Input
from loadrules.runner.tables import read_input, row_model

REGISTRATIONS = Input(
    "registrations",
    "One row for each location, registration and period, with its meter_timezone if that is not Eastern.",
    many=True,
    shape=inputs.Location,
)
EVENTS = Input(
    "events", "One row for each event and zone, or event and registration.", many=True, shape=inputs.DropEvent
)
METER = Input("meter", "Interval load: a file, a folder, or ID=FILE.", many=True, shape=MeterRow)
GENERATION = Input("generation", "Interval output of generators.", many=True, shape=MeterRow)
COMPARISON = Input("comparison", "Comparison loads that the CSP supplies.", many=True, shape=MeterRow)
WEATHER = Input("weather", "Temperatures, for the regression.", many=True, shape=Observation)
COMPARABLE_DAYS = Input("comparable_days", "The Comparable Day of each event and location.", shape=inputs.ComparableDay)
WINTER_PEAKS = Input("winter_peaks", "The five winter peak days, to compute a blank WPL.", shape=inputs.WinterPeak)
REMEDIES = Input("remedies", "Remedies for missing meter data.", shape=inputs.Remedy)
LMP = Input("lmp", "Prices, from which PRD dispatch hours are derived.", shape=inputs.Price)
REDUCTIONS = Input("reductions", "Voltage reductions and losses of load.", shape=inputs.Reduction)

TABLE_INPUTS = (REGISTRATIONS, EVENTS, COMPARABLE_DAYS, WINTER_PEAKS, REMEDIES, LMP, REDUCTIONS)
"""The inputs that are plain tables. Each is read into the field of `Portfolio` with the same name."""
INTERVAL_INPUTS = {METER.name: "load", GENERATION.name: "generation", COMPARISON.name: "comparison"}
"""The inputs that are interval data, each with the type of data to take from a DR Hub file, which can hold several."""
ALL_INPUTS = (
    REGISTRATIONS,
    EVENTS,
    METER,
    GENERATION,
    COMPARISON,
    WEATHER,
    COMPARABLE_DAYS,
    WINTER_PEAKS,
    REMEDIES,
    LMP,
    REDUCTIONS,
)
_ABOUT_EVERY_HOUR = ("input.doubtful_readings", "input.zero_days")
"""Findings that sum up a location's whole file. An extract has fewer hours, so only the original's are true of it."""


class OriginalMeterFiles(Model):
    """The findings and notes from reading the CSP's meter files, to be repeated in one registration's own letter.

    That letter is worked out from a tidy hourly extract of the registration's data. Reading the extract would not
    bring up the original files' layouts, assumed time zones or warnings, so they are passed along here.
    """

    findings: list[Finding]
    read_as: list[str]
    """How each file's layout was understood."""
    assumed_zone: list[str]
    """The locations whose times were assumed to be Eastern."""
    central_by_run_option: list[str] = []
    """As in `Portfolio`."""
    background_registrations: list[str] = []
    """As in `Portfolio`."""
    prices_by_interval: bool = False
    """As in `Portfolio`."""


class PortfolioOptions(MeterOptions):
    """The options that `drop` and `settle` share."""

    # With no description, this is not offered to users. Only a registration's own letter sets it.
    original: OriginalMeterFiles | None = None
    charge_rate: Amount | None = None
    """The charge in a Performance Assessment Interval, in $/MWh. It gives the charge exposure."""
    net_cone: Amount | None = None
    """Net CONE in $/MW-day of installed capacity, from which the charge rate is derived."""
    skip_faulty: Flag = False
    """Set aside and name each registration that has bad input, and decide the rest."""


class DropOptions(PortfolioOptions):
    score_methods: Flag = False
    """Score every comparison method on each site's days without an event."""
    letter_per_registration: Flag = False
    """Also write letters/ID.pdf for each registration, holding its own data alone."""


@dataclass(frozen=True)
class PortfolioNeeds:
    """What a job needs of the inputs, where that differs from what `drop` needs."""

    table_inputs: Sequence[Input] = TABLE_INPUTS
    """Tables with more columns keep the same names and order."""
    needs_events: bool = True
    """If not, a run may have no events, and then no meter data."""
    further_hours: Callable[[RequiredHours, pd.DataFrame], RequiredHours] = lambda needed, _: needed
    """Adds to the hours of meter data that are kept. It is given the events too."""
    prices_by_interval: bool = False
    """As in `Portfolio`."""


def read_for_drop(files: Files, options: DropOptions, reader: ReadContext) -> Portfolio:
    if not options.score_methods:
        return read_portfolio(files, options, reader, PortfolioNeeds())
    # Scoring tries every method on every site.
    portfolio = read_portfolio(files, options, reader, PortfolioNeeds(further_hours=lambda *_: every_hour()))
    return replace(portfolio, score_methods=True)


def read_portfolio(files: Files, options: PortfolioOptions, reader: ReadContext, needs: PortfolioNeeds) -> Portfolio:
    """Read every input. Faults are passed on in the portfolio, so that the rules' refusals can be told with them."""
    faults = Faults()
    if not options.original:  # one registration's extract may have no meter data at all
        faults += _command_faults(files, options, needs)
    tables: dict[str, pd.DataFrame] = {}
    for declared in needs.table_inputs:
        tables[declared.name] = _read_table(declared, files, reader, needs, faults, tables)
    tables[EVENTS.name] = with_one_zone_a_row(tables[EVENTS.name], tables[REGISTRATIONS.name])
    reader.registered_locations = frozenset(tables[REGISTRATIONS.name]["location_id"].dropna().tolist())
    reader.location_timezones.update(inputs.meter_timezones(tables[REGISTRATIONS.name]))

    series = dict.fromkeys(INTERVAL_INPUTS, HourlySeries.empty())
    hours_to_keep = every_hour()
    with faults.gathering():
        hours_to_keep = needs.further_hours(_hours_to_keep(tables, reader), tables[EVENTS.name])
    meter_faults: faulty_meters.LocationsByFault = {}
    for name, data_type in INTERVAL_INPUTS.items():
        if files[name]:
            series[name], new_faults = _read_series(files[name], data_type, hours_to_keep, options, reader)
            faulty_meters.add_faults(meter_faults, new_faults)
    faults += meter_faults

    temperature = HourlySeries.empty()
    with faults.gathering():
        # A station or a weather file may have a location's name, and must not take the zone of its meter.
        weather = read_weather(files[WEATHER.name], replace(reader, location_timezones={}))
        temperature = HourlySeries.of_means(
            weather["station"], clock.hours_ending_at(weather["time"]), weather["temp_f"]
        )

    if options.original:
        reader.findings[:] = [finding for finding in reader.findings if finding.rule not in _ABOUT_EVERY_HOUR]
        reader.findings += options.original.findings
        reader.understood[:] = [("The original meter data", layout) for layout in options.original.read_as]
        series[METER.name] = replace(series[METER.name], assumed_zone=frozenset(options.original.assumed_zone))

    data: dict[str, Any] = {**tables, **series}
    return Portfolio(
        **data,
        temperature=temperature,
        charge_rate=options.charge_rate,
        net_cone=options.net_cone,
        prices_by_interval=options.original.prices_by_interval if options.original else needs.prices_by_interval,
        central_by_run_option=_central_by_run_option(options, reader),
        background_registrations=frozenset(options.original.background_registrations if options.original else ()),
        read_faults=tuple(faults),
        skip_faulty=options.skip_faulty,
        locations_by_meter_fault=meter_faults,
        unsearched_meter_faults=() if options.skip_faulty else faulty_meters.in_shared_tables(meter_faults),
    )


def _read_series(
    sources: Sequence[Source], holds: str, hours_to_keep: RequiredHours, options: PortfolioOptions, reader: ReadContext
) -> faulty_meters.SoundReadings:
    """Read one input of interval data. If it is refused, find the locations that each fault belongs to."""
    try:
        return faulty_meters.SoundReadings(read_meter(sources, reader, holds, hours_to_keep), {})
    except InputError as error:
        guesses = faulty_meters.guess_locations(error.faults, sources, reader)
    if options.skip_faulty:
        readings = faulty_meters.read_sound_locations(sources, reader, holds, hours_to_keep)
        if readings.locations_by_fault:  # there are none if the files were refused for having no readings at all
            return readings
    return faulty_meters.SoundReadings(HourlySeries.empty(), guesses)


def _central_by_run_option(options: PortfolioOptions, reader: ReadContext) -> frozenset[str]:
    if options.original:
        return frozenset(options.original.central_by_run_option)
    zone_of_run = options.meter_timezone or options.timezone
    if zone_of_run and clock.is_central(clock.time_zone(zone_of_run)):
        return frozenset(reader.locations_on_run_timezone)
    return frozenset()


def _command_faults(files: Files, options: PortfolioOptions, needs: PortfolioNeeds) -> Iterator[Fault]:
    """Options that conflict, and inputs that are needed and not given."""
    if options.charge_rate is not None and options.net_cone is not None:
        yield Fault("--net-cone", "A charge rate is given too.", "Give one of them.")

    is_given = {REGISTRATIONS.name: files[REGISTRATIONS.name]}
    if needs.needs_events and files[REDUCTIONS.name] and not files[REGISTRATIONS.name] and not files[EVENTS.name]:
        return  # an EDC may report its reductions and nothing else
    if needs.needs_events or files[EVENTS.name] or files[LMP.name]:
        is_given[EVENTS.name] = files[EVENTS.name] or files[LMP.name]
        is_given[METER.name] = files[METER.name] or files[GENERATION.name]
    for name, sources in is_given.items():
        if not sources:
            yield Fault(f"--{name}", "It is not given.", "Name the file. `loadrules template drop` writes blank ones.")


def _read_table(
    declared: Input,
    files: Files,
    reader: ReadContext,
    needs: PortfolioNeeds,
    faults: Faults,
    earlier_tables: dict[str, pd.DataFrame],
) -> pd.DataFrame:
    """Read as much of one table as can be read, and add what is wrong with it to `faults`."""
    table = empty_table(row_model(declared))
    with faults.gathering():
        try:
            if declared.name == LMP.name:
                registrations = earlier_tables[REGISTRATIONS.name]
                table = read_prices(files[LMP.name], registrations, reader, by_interval=needs.prices_by_interval)
            elif declared.name == REGISTRATIONS.name:
                table = read_registrations(declared, files, reader)
            else:
                table = read_input(declared, files, reader)
        except PartlyReadError as error:
            table = error.table
            raise

        # With prices, the events may all be derived from them.
        needs_rows = declared.name in (REGISTRATIONS.name, EVENTS.name) and not files[LMP.name]
        sources = files[declared.name]
        if needs_rows and sources and table.empty:
            faults.append(Fault(sources[0].name, "It has no rows.", f"Add the {declared.name} under the header."))
    return table


def _hours_to_keep(tables: dict[str, pd.DataFrame], reader: ReadContext) -> RequiredHours:
    """The hours of meter data to keep, once every row has been checked."""
    if len(tables[LMP.name]):  # Prices give events whose times are not known yet.
        return every_hour()
    assert reader.rule_context
    return needed_hours(
        reader.rule_context.book,
        registrations=tables[REGISTRATIONS.name],
        events=tables[EVENTS.name],
        winter_peaks=tables[WINTER_PEAKS.name],
    )
