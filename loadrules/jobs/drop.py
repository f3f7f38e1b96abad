"""The job `drop`: its inputs and options, how they are read, its letters, and what `verify` needs."""

from collections.abc import Iterator, Sequence
from dataclasses import replace
from typing import Any

import pandas as pd

from loadrules.calculators.calculation import Calculation
from loadrules.calculators.drop import AREA, inputs
from loadrules.calculators.drop.comparison.registry import METHODS
from loadrules.calculators.drop.determine import determine
from loadrules.calculators.drop.extract import one_registration
from loadrules.calculators.drop.inputs import Portfolio
from loadrules.calculators.drop.needed_hours import every_hour, needed_hours
from loadrules.core.errors import Fault, Faults
from loadrules.core.exact import Exact
from loadrules.core.findings import Finding
from loadrules.core.frames import is_true
from loadrules.core.models import Amount, Flag, Model
from loadrules.formats.folder import file_name
from loadrules.formats.layouts import MeterRow
from loadrules.formats.meter.files import read_meter
from loadrules.formats.meter.long import EXACT_KW
from loadrules.formats.output import csv_bytes
from loadrules.formats.prices import read_prices
from loadrules.formats.read_context import MeterOptions, ReadContext
from loadrules.formats.source import Source
from loadrules.formats.tables import PartlyReadError, empty_table
from loadrules.formats.weather import Observation, read_weather
from loadrules.grid import clock
from loadrules.grid.series import Doubt, HourlySeries, RequiredHours
from loadrules.reports.drop import CHARTS
from loadrules.reports.statement import WrittenTable
from loadrules.runner.determination import Determination
from loadrules.runner.job import Files, Input, Job, LongCalculation
from loadrules.runner.letters import Letter
from loadrules.runner.tables import read_input, row_model

REGISTRATIONS = Input(
    "registrations",
    "One row for each location, with its meter_timezone if that is not Eastern.",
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
_INTERVAL_INPUTS = {METER.name: "load", GENERATION.name: "generation", COMPARISON.name: "comparison"}
"""The inputs that are interval data, each with the type of data to take from a DR Hub file, which can hold several."""
_MAY_NAME_OTHER_CUSTOMERS = (
    "input.rounded_id",
    "input.no_data",
    "input.unused_location_column",
    "input.generation_meter",
    "input.text_among_rows",
    "input.tables_joined",
    "input.doubtful_title",
    "input.unused_table",
)
"""Findings about a file whose message can hold another location's id, or quote a title that names it."""
_ABOUT_EVERY_HOUR = ("input.doubtful_readings", "input.zero_days")
"""Findings that sum up a location's whole file. An extract has fewer hours, so only the original's are true of it."""
_QUALITY_BY_DOUBT = {
    Doubt.NONE: "",
    Doubt.ESTIMATED: "estimated",
    Doubt.QUESTIONABLE: "questionable",
    Doubt.ESTIMATED | Doubt.QUESTIONABLE: "estimated questionable",
}
"""What an extract writes in its column `quality`, which the meter reader understands."""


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


class DropOptions(MeterOptions):
    # With no description, this is not offered to users. Only a registration's own letter sets it.
    original: OriginalMeterFiles | None = None
    charge_rate: Amount | None = None
    """The charge for a shortfall, in $/MWh. It gives the charge exposure."""
    net_cone: Amount | None = None
    """Net CONE in $/MW-day, from which the charge rate is derived."""
    score_methods: Flag = False
    """Score every comparison method on each site's days without an event."""
    letter_per_registration: Flag = False
    """Also write letters/ID.pdf for each registration, holding its own data alone."""


def _read(files: Files, options: DropOptions, reader: ReadContext) -> Portfolio:
    """Read every input. Faults are passed on in the portfolio, so that the rules' refusals can be told with them."""
    faults = Faults()
    if not options.original:  # one registration's extract may have no meter data at all
        faults += _command_faults(files, options)
    tables: dict[str, pd.DataFrame] = {}
    for declared in TABLE_INPUTS:
        tables[declared.name] = _read_table(declared, files, reader, faults, tables)
    reader.location_timezones.update(inputs.meter_timezones(tables[REGISTRATIONS.name]))

    series = dict.fromkeys(_INTERVAL_INPUTS, HourlySeries.empty())
    for name, data_type in _INTERVAL_INPUTS.items():
        with faults.gathering():
            if files[name]:
                series[name] = read_meter(files[name], reader, data_type, _hours_to_keep(tables, options, reader))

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
        score_methods=options.score_methods,
        central_by_run_option=_central_by_run_option(options, reader),
        read_faults=tuple(faults),
    )


def _central_by_run_option(options: DropOptions, reader: ReadContext) -> frozenset[str]:
    if options.original:
        return frozenset(options.original.central_by_run_option)
    zone_of_run = options.meter_timezone or options.timezone
    if zone_of_run and clock.is_central(clock.time_zone(zone_of_run)):
        return frozenset(reader.locations_on_run_timezone)
    return frozenset()


def _command_faults(files: Files, options: DropOptions) -> Iterator[Fault]:
    """Options that conflict, and inputs that are needed and not given."""
    if options.charge_rate is not None and options.net_cone is not None:
        yield Fault("--net-cone", "A charge rate is given too.", "Give one of them.")

    if files[REDUCTIONS.name] and not files[REGISTRATIONS.name] and not files[EVENTS.name]:
        return  # an EDC may report its reductions and nothing else
    is_given = {
        REGISTRATIONS.name: files[REGISTRATIONS.name],
        EVENTS.name: files[EVENTS.name] or files[LMP.name],
        METER.name: files[METER.name] or files[GENERATION.name],
    }
    for name, sources in is_given.items():
        if not sources:
            yield Fault(f"--{name}", "It is not given.", "Name the file. `loadrules template drop` writes blank ones.")


def _read_table(
    declared: Input, files: Files, reader: ReadContext, faults: Faults, earlier_tables: dict[str, pd.DataFrame]
) -> pd.DataFrame:
    """Read as much of one table as can be read, and add what is wrong with it to `faults`."""
    table = empty_table(row_model(declared))
    with faults.gathering():
        try:
            if declared == LMP:
                table = read_prices(files[LMP.name], earlier_tables[REGISTRATIONS.name], reader)
            else:
                table = read_input(declared, files, reader)
        except PartlyReadError as error:
            table = error.table
            raise

        # With prices, the events may all be derived from them.
        needs_rows = declared in (REGISTRATIONS, EVENTS) and not files[LMP.name]
        sources = files[declared.name]
        if needs_rows and sources and table.empty:
            faults.append(Fault(sources[0].name, "It has no rows.", f"Add the {declared.name} under the header."))
    return table


def _hours_to_keep(tables: dict[str, pd.DataFrame], options: DropOptions, reader: ReadContext) -> RequiredHours:
    """The hours of meter data to keep, once every row has been checked."""
    # Scoring tries every method on every site, and prices give events whose times are not known yet.
    if options.score_methods or len(tables[LMP.name]):
        return every_hour()
    assert reader.rule_context
    return needed_hours(
        reader.rule_context.book,
        registrations=tables[REGISTRATIONS.name],
        events=tables[EVENTS.name],
        winter_peaks=tables[WINTER_PEAKS.name],
    )


def _claimed_approvals(portfolio: Portfolio) -> Iterator[Fault]:
    for table in (portfolio.comparable_days, portfolio.remedies):
        for place in table["place"][is_true(table["approved"])]:
            fix = "Leave it blank, and staff will decide."
            yield Fault(f"{place}, column approved", "Only staff can approve it.", fix)


def _particulars(determination: Determination) -> dict[str, Any]:
    registration_ids = determination.calculator_input.registrations["registration_id"].unique()
    return {
        "only_registration": registration_ids[0] if len(registration_ids) == 1 else None,
        "calls": WrittenTable.from_frame(determination.result.exhibits["calls"]),
    }


def _fitted_figures(result: Calculation) -> Sequence[str]:
    """Comparison methods' scores are always fitted. Drops and dollars are exact, unless a site's method is fitted."""
    fitted_codes = [code for code, method in METHODS.items() if method.is_fitted]
    comparisons = result.tables.get("comparisons")
    if comparisons is not None and comparisons["comparison"].isin(fitted_codes).any():
        return ("*",)
    return ("*.rrmse", "*.bias")


def _metered_load(determination: Determination) -> pd.DataFrame:
    """Every reading of the registered locations, and a blank for each event hour that has none."""
    portfolio: Portfolio = determination.calculator_input
    readings = portfolio.meter.frame(portfolio.registrations["location_id"])
    readings = readings.rename(columns={"key": "location_id", "value": "kw"})

    hourly = determination.result.tables["hourly"]
    event_hours = pd.DataFrame(
        {"location_id": hourly["location_id"], "hour": clock.hours_ending_at(hourly["interval_end"])}
    )
    load = readings.merge(event_hours.drop_duplicates(), how="outer", indicator="found_in")
    return load.assign(is_in_event=load["found_in"] != "left_only").drop(columns="found_in")


def _letters(determination: Determination) -> Iterator[Letter]:
    """Yield the portfolio's letter, and then each registration's if `--letter-per-registration` was given.

    A registration's letter comes from a fresh run on an extract of the inputs. So no other customer's data can be in
    it, and `verify` can recompute it from what it carries.
    """
    yield Letter("letter", determination, DROP.template)
    if not determination.options.letter_per_registration:
        return

    request = determination.request
    # The extracts are tidy, so the options that say how to read the user's meter files must not apply to them.
    options = {name: value for name, value in request.options.items() if name not in MeterOptions.model_fields}
    taken_names: set[str] = set()
    for registration_id in determination.result.tables["compliance"]["registration_id"].unique():
        extract = one_registration(determination.calculator_input, registration_id)
        original = _original_meter_files(determination, extract)
        extract_request = replace(request, files=_as_files(extract), options=options | {"original": original})
        yield Letter(f"letters/{file_name(registration_id, taken_names)}", extract_request.determine(), DROP.template)


def _original_meter_files(determination: Determination, extract: Portfolio) -> dict[str, Any]:
    """The fields of `OriginalMeterFiles` for one registration's extract, as plain values that a letter can store."""
    reader = determination.reader
    location_ids = set(extract.registrations["location_id"])
    row_places = {*extract.events["place"], *extract.remedies["place"]}
    file_names = tuple(name for name, ids_in_file in reader.locations.items() if ids_in_file & location_ids)
    findings = []
    for finding in dict.fromkeys(reader.findings):
        is_about_their_data = finding.subject in location_ids or finding.subject.startswith(file_names)
        is_about_their_row = finding.subject.partition(", column ")[0] in row_places
        # An unused column may be a misspelled one that should have changed any registration's result.
        is_about_everyone = finding.rule == "input.unused_column"
        is_for_them = is_about_their_data or is_about_their_row or is_about_everyone
        if is_for_them and finding.rule not in _MAY_NAME_OTHER_CUSTOMERS:
            findings.append(list(finding))
    return {
        "findings": findings,
        "read_as": sorted({layout for name, layout in determination.understood if name in file_names}),
        "assumed_zone": sorted(location_ids & determination.calculator_input.meter.assumed_zone),
        "central_by_run_option": sorted(location_ids & determination.calculator_input.central_by_run_option),
    }


def _as_files(portfolio: Portfolio) -> Files:
    """Write each input that has any rows as a tidy CSV file, with exact values."""
    tables = {declared.name: getattr(portfolio, declared.name).drop(columns="place") for declared in TABLE_INPUTS}
    for name in _INTERVAL_INPUTS:
        series = getattr(portfolio, name)
        readings = series.frame()
        tables[name] = pd.DataFrame(
            {
                "location_id": readings["key"],
                "interval_start": clock.starts(readings["hour"]),
                "interval_end": clock.ends(readings["hour"]),
                # An hour's mean kW may have no exact decimal, so it is written as a fraction, such as 1000/3.
                EXACT_KW: [str(kw) for kw in Exact.of(readings["value"]).reduced()],
            }
        )
        if series.doubts is not None and series.doubts.any():
            tables[name]["quality"] = pd.Series(series.doubts).map(_QUALITY_BY_DOUBT)
    weather = portfolio.temperature.frame()
    tables[WEATHER.name] = pd.DataFrame(
        {"station": weather["key"], "time": clock.ends(weather["hour"]), "temp_f": weather["value"]}
    )
    return {
        name: [Source(f"{name}-extract.csv", csv_bytes(table, unrounded=True))]
        for name, table in tables.items()
        if len(table)
    }


DROP = Job(
    name="drop",
    summary="Work out load drops, compliance and addbacks (Manual 19, Attachment A).",
    areas=("manual", AREA),
    inputs=(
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
    ),
    options=DropOptions,
    read=_read,
    calculate=LongCalculation(determine),
    can_use_cluster=True,
    template="drop.html",
    particulars=_particulars,
    charts=CHARTS,
    letters=_letters,
    fitted=_fitted_figures,
    worded_columns=("comparisons.basis",),
    metered_load=_metered_load,
    reviewer_options=("charge_rate", "net_cone"),
    approvals=_claimed_approvals,
)
