"""The jobs `adequacy lole`, `irm`, `study`, `ceto` and `dr-targets`."""

from dataclasses import replace
from functools import partial
from typing import Any, NamedTuple

import pandas as pd

from loadrules.calculators.adequacy import plain, study, targets
from loadrules.calculators.adequacy.fleet import AREA, ClassAverage, Derate, Generator, Levelling, Supply
from loadrules.calculators.adequacy.load_model import ForecastPeak, Ordering
from loadrules.calculators.adequacy.system import manual_20
from loadrules.calculators.calculation import Calculation
from loadrules.core.errors import InputError, all_of
from loadrules.core.execution import Execution
from loadrules.core.models import Amount, Model, Positive, Share, Text
from loadrules.engine.rules import RuleContext
from loadrules.forecast.inputs import ForecastInputs
from loadrules.forecast.layers import LayerInputs
from loadrules.forecast.scenarios import simulate_delivery_year
from loadrules.formats.layouts import LoadRow
from loadrules.formats.load import read_load
from loadrules.formats.read_context import FileOptions, MeterOptions, ReadContext
from loadrules.formats.tables import empty_table, read_rows
from loadrules.grid.calendar import DeliveryYear
from loadrules.grid.zones import RTO, Area
from loadrules.jobs import forecast
from loadrules.reports.adequacy import CHARTS
from loadrules.runner.job import Files, Input, Job, LongCalculation, all_figures

_UNITS = Input(
    "units",
    "unit, capacity_mw, forced_outage_rate, and any of the other columns.",
    required=True,
    many=True,
    shape=Generator,
)
_FLEET = (
    Input("classes", "Class averages: unit_type, min_mw, max_mw, eford.", shape=ClassAverage),
    Input("derates", "Derated states: unit, outage_mw, probability.", many=True, shape=Derate),
)
_WORLD_UNITS = Input("world_units", "The units of a second area, which helps over the tie.", many=True, shape=Generator)
_WORLD_LOAD = Input("world_load", "Its load, in the same form as the first area's.", many=True, shape=LoadRow)
_DAILY = Input("daily", "A column mw, with one row for each day's peak.", shape=plain.Demand)
_HISTORY = (
    Input(
        "load", "Seven to ten years of hourly MW, for the area or its zones.", required=True, many=True, shape=LoadRow
    ),
    Input("forecast", "peaks.csv from `forecast run`, for the peak and the months' shape."),
)


class Tied(Model):
    tie: Amount | None = None
    """The MW that the second area can send."""


class PlainOptions(Tied, FileOptions):
    uncertainty: Share | None = None
    """The load's standard deviation as a fraction, such as 0.02, in seven steps."""
    maintenance: Levelling = "none"
    """Schedule maintenance so as to level reserves or risk. Default: none."""


class LoleOptions(PlainOptions):
    peak: Positive | None = None
    """Scale the load to this peak, in MW."""


class IrmOptions(PlainOptions):
    target: Positive | None = None
    """The LOLE to meet, in days a year. Default: the manual's."""


class AreaOptions(MeterOptions):
    area: Area = RTO
    """A zone or an LDA. Default: the RTO."""
    region: list[Text] = []
    """Take the units of this region, in place of those of the area's zones."""
    load_model: Ordering = "plots"
    """Order the weeks by magnitude (plots, the default) or by the calendar (trend)."""
    maintenance: Levelling = "reserves"
    """What maintenance is scheduled to level. Default: reserves."""


class ForecastOptions(AreaOptions):
    delivery_year: DeliveryYear | None = None
    """Such as 2027/28. Default: the first of --forecast."""
    peak: Positive | None = None
    """The 50/50 summer peak in MW, in place of --forecast."""
    dr_mw: Positive | None = None
    """The MW of load management."""
    ee_mw: Amount | None = None
    """The MW of energy efficiency."""


class StudyOptions(Tied, ForecastOptions):
    world_peak: Positive | None = None
    """The second area's peak in MW. Default: the one at which it just meets the standard alone."""


class Imports(Model):
    cetl: Amount | None = None
    """The area's import capability, in MW."""
    btm_mw: Amount | None = None
    """The load served by units behind the meter that are modelled."""


class CetoOptions(Imports, ForecastOptions):
    area: Area
    """The zone or LDA."""


class TargetOptions(Imports, AreaOptions, forecast.ModelOptions):
    delivery_year: DeliveryYear
    """Such as 2027/28."""
    irm: Share | None = None
    """The approved IRM, such as 0.155. Default: that of a study of these units alone."""


def _supply(files: Files, reader: ReadContext) -> Supply:
    models: dict[str, type[Model]] = {"units": Generator, "classes": ClassAverage, "derates": Derate}
    return Supply(*all_of(*(partial(read_rows, files[name], model, reader, name) for name, model in models.items())))


def _has_world(files: Files, options: Tied) -> bool:
    given = [bool(files["world_units"]), bool(files["world_load"]), options.tie is not None]
    if any(given) != all(given):
        raise InputError.at(
            "--tie", "A second area needs --world-units, --world-load and --tie.", "Give all three, or none."
        )
    return all(given)


def _read_plain(files: Files, options: Any, reader: ReadContext) -> plain.Plain:
    if bool(files["daily"]) == bool(hourly := files.get("hourly")):
        raise InputError.at("--daily", "One of --daily and --hourly is needed.", "Give one, and not both.")
    _has_world(files, options)
    supply, load, *world = all_of(
        partial(_supply, files, reader),
        partial(read_rows, hourly or files["daily"], plain.Demand, reader, "load"),
        partial(read_rows, files["world_units"], Generator, reader, "units"),
        partial(read_rows, files["world_load"], plain.Demand, reader, "load"),
    )
    peak, target = (getattr(options, name, None) for name in ("peak", "target"))
    return plain.Plain(
        supply,
        load,
        bool(hourly),
        world[0],
        world[1],
        options.tie,
        peak,
        options.uncertainty,
        options.maintenance,
        target,
    )


def _territory(files: Files, options: Any, reader: ReadContext, load: pd.DataFrame | None = None) -> study.Territory:
    supply, history, peaks = all_of(
        partial(_supply, files, reader),
        lambda: read_load(files["load"], reader) if load is None else load,
        partial(
            read_rows, files.get("forecast", []), ForecastPeak, ReadContext(options), "peaks"
        ),  # its other columns are no news
    )
    peak = getattr(options, "peak", None)
    return study.Territory(
        supply,
        history,
        peaks,
        options.area,
        tuple(options.region),
        options.delivery_year,
        peak,
        options.load_model,
        options.maintenance,
    )


def _read_study(files: Files, options: StudyOptions, reader: ReadContext) -> study.Study:
    own, world = _territory(files, options, reader), None
    if _has_world(files, options):
        supply = replace(own.supply, units=read_rows(files["world_units"], Generator, reader, "units"))
        load = read_load(
            files["world_load"], ReadContext(options, [], reader.understood)
        )  # its zones are none of PJM's
        world = replace(
            own,
            supply=supply,
            load=load,
            forecast=empty_table(ForecastPeak),
            area=RTO,
            regions=(),
            peak_mw=options.world_peak,
        )
    return study.Study(own, world, options.tie, options.dr_mw, options.ee_mw)


def _read_transfer(files: Files, options: CetoOptions, reader: ReadContext) -> study.Transfer:
    amounts = {"cetl_mw": options.cetl, "dr_mw": options.dr_mw, "ee_mw": options.ee_mw, "btm_mw": options.btm_mw}
    return study.Transfer(_territory(files, options, reader), amounts)


class _Forecasted(NamedTuple):
    asked: targets.Targets
    evidence: ForecastInputs
    outlook: LayerInputs


def _read_targets(files: Files, options: TargetOptions, reader: ReadContext) -> _Forecasted:
    evidence, outlook, summers, called = all_of(
        partial(forecast.read_forecast_inputs, files, options, reader),
        partial(forecast.read_layer_inputs, files, reader),
        partial(read_rows, files["summers"], targets.Summer, reader, "summers"),
        partial(read_rows, files["dr_days"], targets.CalledDay, reader, "days"),
    )
    amounts = {"approved_irm": options.irm, "cetl_mw": options.cetl, "btm_mw": options.btm_mw}
    return _Forecasted(
        targets.Targets(_territory(files, options, reader, evidence.load), summers, called, amounts), evidence, outlook
    )


def _targets(context: RuleContext, case: _Forecasted, execution: Execution) -> Calculation:
    rules, own = manual_20(context), case.asked.own
    return targets.targets(
        rules,
        case.asked,
        simulate_delivery_year(context, case.evidence, case.outlook, own.area, own.delivery_year or 0, execution),
    )


_job = partial(
    Job,
    manual=20,
    areas=(AREA, "load", "forecast", "weather"),
    template="adequacy.html",
    charts=CHARTS,
    fitted=all_figures,
)
LOLE = _job(
    name="adequacy lole",
    summary="Work out the loss of load expectation of one area, or of two with a tie.",
    areas=(AREA,),
    inputs=(
        _UNITS,
        _DAILY,
        Input("hourly", "Or a column mw, with one row for each hour.", shape=plain.Demand),
        *_FLEET,
        _WORLD_UNITS,
        _WORLD_LOAD._replace(shape=plain.Demand),
    ),
    options=LoleOptions,
    read=_read_plain,
    calculate=plain.lole,
)
IRM = _job(
    name="adequacy irm",
    summary="Find the peak, reserve margin and FPR that meet the standard, for plain daily loads.",
    areas=(AREA,),
    inputs=(_UNITS, _DAILY._replace(required=True), *_FLEET, _WORLD_UNITS, _WORLD_LOAD._replace(shape=plain.Demand)),
    options=IrmOptions,
    read=_read_plain,
    calculate=plain.irm,
)
STUDY = _job(
    name="adequacy study",
    summary="Run the reserve requirement study: IRM, FPR, DR Factor, winter target and sensitivities.",
    inputs=(_UNITS, *_HISTORY, *_FLEET, _WORLD_UNITS, _WORLD_LOAD),
    options=StudyOptions,
    read=_read_study,
    calculate=study.study,
    worded_columns=("sensitivities.case",),
)
CETO = _job(
    name="adequacy ceto",
    summary="Find the imports that an area needs, and test them against its CETL.",
    inputs=(_UNITS, *_HISTORY, *_FLEET),
    options=CetoOptions,
    read=_read_transfer,
    calculate=study.ceto,
)
TARGETS = _job(
    name="adequacy dr-targets",
    summary="Find how much Limited and Extended Summer DR can be relied on, from the forecast's scenarios.",
    areas=(AREA, *forecast.AREAS),
    inputs=(
        _UNITS,
        _HISTORY[0],
        *(own for own in forecast.SCENARIO_INPUTS if own.name not in ("load", "fitted")),
        *_FLEET,
        Input("summers", "year, normalized_mw, forecast_mw: the area's past 50/50 peaks.", shape=targets.Summer),
        Input("dr_days", "date: the days on which load management was called.", shape=targets.CalledDay),
    ),
    options=TargetOptions,
    read=_read_targets,
    calculate=LongCalculation(_targets),
)
