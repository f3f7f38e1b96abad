"""The jobs `adequacy lole`, `irm`, `study`, `ceto` and `dr-targets`."""

from dataclasses import replace
from functools import partial
from typing import NamedTuple

import pandas as pd

from loadrules.calculators.adequacy.area_model import AreaInputs
from loadrules.calculators.adequacy.inputs import (
    CalledDay,
    ClassAverage,
    Derate,
    FleetTables,
    ForecastPeak,
    Generator,
    PastSummer,
    PlainLoadRow,
)
from loadrules.calculators.adequacy.manual import AREA, manual_20_rules
from loadrules.calculators.adequacy.plain import PlainInputs, PlainWorld, calculate_irm, calculate_lole
from loadrules.calculators.adequacy.study import ReserveStudyInputs, reserve_study
from loadrules.calculators.adequacy.targets import DrTargetInputs, dr_targets
from loadrules.calculators.adequacy.transfer import CetoInputs, calculate_ceto
from loadrules.calculators.calculation import Calculation
from loadrules.core.errors import InputError, run_all
from loadrules.core.execution import Execution
from loadrules.engine.rules import RuleContext
from loadrules.forecast.inputs import ForecastInputs
from loadrules.forecast.layers import LayerInputs
from loadrules.forecast.scenarios import simulate_delivery_year
from loadrules.formats.layouts import LoadRow
from loadrules.formats.read_context import ReadContext
from loadrules.formats.tables import empty_table
from loadrules.formats.zone_load.read import read_load
from loadrules.jobs import forecast
from loadrules.jobs.adequacy_options import (
    AreaPeakOptions,
    CetoOptions,
    IrmOptions,
    LoleOptions,
    PlainOptions,
    StudyOptions,
    TargetOptions,
    TieOption,
)
from loadrules.reports.adequacy import CHARTS
from loadrules.runner.job import Files, Input, Job, LongCalculation, all_figures
from loadrules.runner.tables import read_input, row_model

_UNITS = Input(
    "units",
    "The generating units: unit, capacity_mw, forced_outage_rate, and any of the other columns.",
    required=True,
    many=True,
    shape=Generator,
)
_CLASSES = Input("classes", "Class averages: unit_type, min_mw, max_mw, eford.", shape=ClassAverage)
_DERATES = Input("derates", "Derated states: unit, outage_mw, probability.", many=True, shape=Derate)

_DAILY = Input("daily", "A column mw, with one row for each day's peak.", shape=PlainLoadRow)
_HOURLY = Input("hourly", "In place of --daily: a column mw, with one row for each hour.", shape=PlainLoadRow)
_LOAD = Input(
    "load", "Seven to ten years of hourly MW, for the area or its zones.", required=True, many=True, shape=LoadRow
)
_FORECAST = Input(
    "forecast", "peaks.csv from `forecast run`, for the peak and the months' shape.", shape=ForecastPeak, is_result=True
)

_WORLD_UNITS = Input("world_units", "The units of a second area, which helps over the tie.", many=True, shape=Generator)
_WORLD_LOAD = Input("world_load", "The second area's load, in the same form as the first's.", many=True, shape=LoadRow)
_PLAIN_WORLD_LOAD = _WORLD_LOAD._replace(shape=PlainLoadRow)

_SUMMERS = Input("summers", "The area's past 50/50 peaks: year, normalized_mw, forecast_mw.", shape=PastSummer)
_DR_DAYS = Input("dr_days", "A column date, with the days on which load management was called.", shape=CalledDay)
# The DR targets need the load history itself, so a saved fit cannot stand in for it as it can in a forecast.
_SCENARIO_INPUTS = [declared for declared in forecast.SCENARIO_INPUTS if declared.name not in ("load", "fitted")]

_read_rows = partial(read_input, needs_rows=True)


def _read_fleet(files: Files, reader: ReadContext) -> FleetTables:
    units, classes, derates = run_all(
        lambda: _read_rows(_UNITS, files, reader),
        lambda: _read_rows(_CLASSES, files, reader),
        lambda: _read_rows(_DERATES, files, reader),
    )
    return FleetTables(units, classes, derates)


def _refuse_partial_world(files: Files, options: TieOption) -> None:
    is_given = [bool(files[_WORLD_UNITS.name]), bool(files[_WORLD_LOAD.name]), options.tie is not None]
    if any(is_given) and not all(is_given):
        cause = "A second area needs --world-units, --world-load and --tie."
        raise InputError.at("--tie", cause, "Give all three, or none.")


def _read_plain(files: Files, options: PlainOptions, reader: ReadContext) -> PlainInputs:
    is_hourly = bool(files.get(_HOURLY.name))
    if is_hourly == bool(files[_DAILY.name]):
        raise InputError.at("--daily", "One of --daily and --hourly is needed.", "Give one, and not both.")
    _refuse_partial_world(files, options)
    fleet_tables, load, world_units, world_load = run_all(
        lambda: _read_fleet(files, reader),
        lambda: _read_rows(_HOURLY if is_hourly else _DAILY, files, reader, sheet="load"),
        lambda: _read_rows(_WORLD_UNITS, files, reader, sheet="units"),
        lambda: _read_rows(_PLAIN_WORLD_LOAD, files, reader, sheet="load"),
    )
    return PlainInputs(
        fleet_tables=fleet_tables,
        load=load,
        is_hourly=is_hourly,
        world=None if options.tie is None else PlainWorld(world_units, world_load, options.tie),
        uncertainty=options.uncertainty,
        levelling=options.maintenance,
    )


def _read_lole(files: Files, options: LoleOptions, reader: ReadContext) -> PlainInputs:
    return replace(_read_plain(files, options, reader), peak_mw=options.peak)


def _read_irm(files: Files, options: IrmOptions, reader: ReadContext) -> PlainInputs:
    return replace(_read_plain(files, options, reader), target_days=options.target)


def _area_inputs(
    options: AreaPeakOptions | TargetOptions, fleet_tables: FleetTables, load: pd.DataFrame, peaks: pd.DataFrame
) -> AreaInputs:
    return AreaInputs(
        fleet_tables=fleet_tables,
        load=load,
        forecast=peaks,
        area=options.area,
        regions=tuple(options.region),
        delivery_year=options.delivery_year,
        ordering=options.load_model,
        levelling=options.maintenance,
    )


def _read_area(files: Files, options: AreaPeakOptions, reader: ReadContext) -> AreaInputs:
    # peaks.csv has many columns that a study does not use. A reader of its own keeps that out of the findings.
    forecast_reader = ReadContext(options)
    fleet_tables, load, peaks = run_all(
        lambda: _read_fleet(files, reader),
        lambda: read_load(files[_LOAD.name], reader),
        lambda: _read_rows(_FORECAST, files, forecast_reader, sheet="peaks"),
    )
    return replace(_area_inputs(options, fleet_tables, load, peaks), peak_mw=options.peak)


def _read_study(files: Files, options: StudyOptions, reader: ReadContext) -> ReserveStudyInputs:
    area = _read_area(files, options, reader)
    _refuse_partial_world(files, options)
    world = None if options.tie is None else _read_world(files, options, reader, area)
    return ReserveStudyInputs(area=area, world=world, tie_mw=options.tie, dr_mw=options.dr_mw, ee_mw=options.ee_mw)


def _read_world(files: Files, options: StudyOptions, reader: ReadContext, first_area: AreaInputs) -> AreaInputs:
    """The second area of a study: all of its units and load, with the first area's class averages and derates."""
    units = _read_rows(_WORLD_UNITS, files, reader, sheet="units")
    # Its zones are none of PJM's, so the findings that say so are left behind with this reader.
    world_reader = replace(reader, findings=[])
    return AreaInputs(
        fleet_tables=replace(first_area.fleet_tables, units=units),
        load=read_load(files[_WORLD_LOAD.name], world_reader),
        forecast=empty_table(row_model(_FORECAST)),
        peak_mw=options.world_peak,
        ordering=first_area.ordering,
        levelling=first_area.levelling,
    )


def _read_ceto(files: Files, options: CetoOptions, reader: ReadContext) -> CetoInputs:
    return CetoInputs(
        area=_read_area(files, options, reader),
        cetl_mw=options.cetl,
        dr_mw=options.dr_mw,
        ee_mw=options.ee_mw,
        btm_mw=options.btm_mw,
    )


class _TargetsAndForecast(NamedTuple):
    """The inputs of the DR targets, and those of the forecast that gives them their weather scenarios."""

    targets: DrTargetInputs
    delivery_year: int
    forecast: ForecastInputs
    layers: LayerInputs


def _read_targets(files: Files, options: TargetOptions, reader: ReadContext) -> _TargetsAndForecast:
    forecast_inputs, layers, summers, called_days = run_all(
        lambda: forecast.read_forecast_inputs(files, options, reader),
        lambda: forecast.read_layer_inputs(files, reader),
        lambda: _read_rows(_SUMMERS, files, reader),
        lambda: _read_rows(_DR_DAYS, files, reader, sheet="days"),
    )
    targets = DrTargetInputs(
        area=_area_inputs(options, _read_fleet(files, reader), forecast_inputs.load, empty_table(row_model(_FORECAST))),
        summers=summers,
        called_days=called_days,
        approved_irm=options.irm,
        cetl_mw=options.cetl,
        btm_mw=options.btm_mw,
    )
    return _TargetsAndForecast(targets, options.delivery_year, forecast_inputs, layers)


def _calculate_targets(context: RuleContext, inputs: _TargetsAndForecast, execution: Execution) -> Calculation:
    rules = manual_20_rules(context)  # first, or the forecast would take --revision for one of Manual 19
    area = inputs.targets.area.area
    scenarios = simulate_delivery_year(context, inputs.forecast, inputs.layers, area, inputs.delivery_year, execution)
    return dr_targets(rules, inputs.targets, scenarios)


_adequacy_job = partial(Job, manual=20, template="adequacy.html", charts=CHARTS, fitted=all_figures)
# Hourly history is screened by the load rules, and the forecast's rules say which zones each LDA has.
_AREAS_WITH_HISTORY = (AREA, "load", "forecast", "weather")

LOLE = _adequacy_job(
    name="adequacy lole",
    summary="Work out the loss of load expectation of one area, or of two with a tie.",
    areas=(AREA,),
    inputs=(_UNITS, _DAILY, _HOURLY, _CLASSES, _DERATES, _WORLD_UNITS, _PLAIN_WORLD_LOAD),
    options=LoleOptions,
    read=_read_lole,
    calculate=calculate_lole,
)
IRM = _adequacy_job(
    name="adequacy irm",
    summary="Find the peak, reserve margin and FPR that meet the standard, for plain daily loads.",
    areas=(AREA,),
    inputs=(_UNITS, _DAILY._replace(required=True), _CLASSES, _DERATES, _WORLD_UNITS, _PLAIN_WORLD_LOAD),
    options=IrmOptions,
    read=_read_irm,
    calculate=calculate_irm,
)
STUDY = _adequacy_job(
    name="adequacy study",
    summary="Run the reserve requirement study: IRM, FPR, DR Factor, winter target and sensitivities.",
    areas=_AREAS_WITH_HISTORY,
    inputs=(_UNITS, _LOAD, _FORECAST, _CLASSES, _DERATES, _WORLD_UNITS, _WORLD_LOAD),
    options=StudyOptions,
    read=_read_study,
    calculate=LongCalculation(reserve_study),
    worded_columns=("sensitivities.case",),
)
CETO = _adequacy_job(
    name="adequacy ceto",
    summary="Find the imports that an area needs, and test them against its CETL.",
    areas=_AREAS_WITH_HISTORY,
    inputs=(_UNITS, _LOAD, _FORECAST, _CLASSES, _DERATES),
    options=CetoOptions,
    read=_read_ceto,
    calculate=calculate_ceto,
)
TARGETS = _adequacy_job(
    name="adequacy dr-targets",
    summary="Find how much Limited and Extended Summer DR can be relied on, from the forecast's scenarios.",
    areas=(AREA, *forecast.AREAS),
    inputs=(_UNITS, _LOAD, *_SCENARIO_INPUTS, _CLASSES, _DERATES, _SUMMERS, _DR_DAYS),
    options=TargetOptions,
    read=_read_targets,
    calculate=LongCalculation(_calculate_targets),
)
