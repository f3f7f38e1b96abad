"""The jobs `forecast run`, `backtest`, `normalize` and `sectors`."""

import re
from collections.abc import Callable, Sequence
from functools import partial
from typing import Annotated, Any, Literal

from loadrules.core.errors import BadValueError, InputError, all_of, quote
from loadrules.core.models import Code, Day, Model, Whole, Year, typed, within
from loadrules.forecast import drivers
from loadrules.forecast.backtest import Backtest, backtest
from loadrules.forecast.daily import Drivers, Shift
from loadrules.forecast.days import AREA
from loadrules.forecast.indexes import MonthlyUse
from loadrules.forecast.inputs import ForecastInputs
from loadrules.forecast.layers import Adjustment, LayerInputs, Resources
from loadrules.forecast.model import Kind
from loadrules.forecast.normalize import Normalization, normalize
from loadrules.forecast.programs import Commitment, NonZoneLoad
from loadrules.forecast.run import Forecast, forecast
from loadrules.forecast.sectors import Sectors, sectors
from loadrules.forecast.study import AreaWeight
from loadrules.formats.forecast import model_bytes, read_adjustments, read_models, read_programs
from loadrules.formats.layouts import LoadRow
from loadrules.formats.load import read_load
from loadrules.formats.read_context import FileOptions, MeterOptions, ReadContext
from loadrules.formats.tables import read_rows
from loadrules.formats.weather import Observation, read_weather
from loadrules.grid.zones import Area
from loadrules.reports.forecast import CHARTS
from loadrules.runner.job import Files, Input, Job, all_figures

AREAS = ("manual", "weather", "load", "peak_shaving", AREA)
_LOAD = Input("load", "Hourly MW by zone, unrestricted if you have it.", required=True, many=True, shape=LoadRow)
_WEATHER = (
    Input(
        "weather", "Hourly weather by station: the more years, the better.", required=True, many=True, shape=Observation
    ),
    Input("stations", "zone, station, weight: in place of the supplement's map.", shape=AreaWeight),
)
_GROWTH = (
    Input("indexes", "indexes.csv from `forecast sectors`. Without it, load follows a damped trend.", many=True),
    Input("economy", "For the daily model: the drivers of its economic index.", many=True, shape=Drivers),
    Input(
        "shifts",
        "For the daily model: zone, first_day, direction, explanation of each sudden shift.",
        many=True,
        shape=Shift,
    ),
)
SCENARIO_INPUTS = (
    _LOAD._replace(required=False),
    *_WEATHER,
    *_GROWTH,
    Input("fitted", "model.json from an earlier run, in place of --load."),
    Input(
        "adjustments",
        "adjustments.csv from a large-load review, or zones by years as in table B-9.",
        many=True,
        shape=Adjustment,
    ),
    Input(
        "large_load_history", "Hourly MW of existing large loads, to take out of the history.", many=True, shape=LoadRow
    ),
    Input("peak_shaving", "Peak shaving programs, or plans that hold them.", many=True, shape="peak-shaving/plan.yaml"),
    Input("ratings", "Their result.json from `peak-shaving rate`.", many=True),
    Input("resources", "zone, year, solar_mw, battery_mw, light_vehicles, heavy_vehicles.", many=True, shape=Resources),
    Input("solar_output", "Hourly solar MW for each MW installed, in the weather years.", many=True, shape=LoadRow),
)
"""What the scenarios are made from."""


def _years(text: str) -> list[int]:
    spans = [
        re.fullmatch(r"((?:19|20|21)\d\d)(?:[-:]((?:19|20|21)\d\d))?", part.strip(), re.ASCII)
        for part in text.split(",")
    ]
    if not all(span and span[1] <= (span[2] or span[1]) for span in spans):
        raise BadValueError(f"{quote(text)} is not a list of years.", "Write it as 1994-2024, or 2010,2012-2015.")
    return sorted({year for span in spans if span for year in range(int(span[1]), int(span[2] or span[1]) + 1)})


class ModelOptions(MeterOptions):
    model: Kind | None = None
    """pjm (the default) is the supplement's model, best is ours, and daily is that of revisions 20 and 22."""
    weather_years: Annotated[Sequence[int], typed(lambda text, _: _years(text))] = ()
    """The weather years to simulate, such as 1994-2024. Default: every complete one."""
    history_from: Day | None = None
    """The first day of load to fit."""


class RunOptions(ModelOptions):
    start_year: Annotated[Year, within(1950, 2149)]
    """The first year to forecast."""
    years: Annotated[Whole, within(1, 50)] | None = None
    """How many years. Default: the manual's horizon."""


class BacktestOptions(ModelOptions):
    test_year: Annotated[Year, within(1951, 2198)]
    """The year to predict."""


class NormalizeOptions(ModelOptions):
    year: Annotated[Year, within(1951, 2198)]
    """The year in which the season ends."""
    season: Annotated[Literal["summer", "winter"], Code] = "summer"
    """Default: summer."""


class SectorOptions(FileOptions):
    zone: list[Area] = []
    """A zone to model. Default: those in the sales, or in --stations."""
    last_year: Year | None = None
    """The last year of the indexes. Default: enough for the manual's horizon."""


def _tables(files: Files, reader: ReadContext, **models: type[Model]) -> list[Callable[[], Any]]:
    return [partial(read_rows, files.get(name, []), model, reader, name) for name, model in models.items()]


def read_forecast_inputs(files: Files, options: ModelOptions, reader: ReadContext) -> ForecastInputs:
    fitted = files.get("fitted", [])
    if bool(files["load"]) == bool(fitted):
        raise InputError.at("--load", "One of --load and --fitted is needed.", "Give one, and not both.")
    for name in ("indexes", "economy", "shifts", "large_load_history", "model", "history_from"):
        if fitted and (files.get(name) or getattr(options, name, None)):
            raise InputError.at(
                f"--{name}".replace("_", "-"), "It shapes the fit, and --fitted has one already.", "Leave one out."
            )
    load, weather, stations, indexes, economy, shifts, *saved = all_of(
        partial(read_load, files["load"], reader),
        partial(read_weather, files["weather"], reader),
        *_tables(files, reader, stations=AreaWeight, indexes=MonthlyUse, economy=Drivers, shifts=Shift),
        *(partial(read_models, source, reader) for source in fitted),
    )
    kind = saved[0].model if saved else options.model
    return ForecastInputs(
        load, weather, stations, indexes, economy, shifts, kind, options.history_from, options.weather_years, *saved
    )


def read_layer_inputs(files: Files, reader: ReadContext) -> LayerInputs:
    return LayerInputs(
        *all_of(
            partial(read_adjustments, files["adjustments"], reader),
            partial(read_load, files["large_load_history"], reader),
            partial(read_programs, files["peak_shaving"], files["ratings"], reader),
            *_tables(files, reader, resources=Resources),
            partial(read_load, files["solar_output"], reader),
        )
    )


def _read_forecast(files: Files, options: RunOptions, reader: ReadContext) -> Forecast:
    evidence, outlook, *tables = all_of(
        partial(read_forecast_inputs, files, options, reader),
        partial(read_layer_inputs, files, reader),
        *_tables(files, reader, commitments=Commitment, non_zone=NonZoneLoad),
    )
    return Forecast(evidence, outlook, options.start_year, options.years, *tables)


def _read_sectors(files: Files, options: SectorOptions, reader: ReadContext) -> Sectors:
    models: dict[str, type[Model]] = {
        "sales": drivers.Sales,
        "economy": drivers.Economy,
        "end_uses": drivers.EndUse,
        "industries": drivers.Industry,
    }
    weather, stations, *tables = all_of(
        partial(read_weather, files["weather"], reader), *_tables(files, reader, stations=AreaWeight, **models)
    )
    return Sectors(drivers.SectorTables(*tables), weather, stations, options.zone, options.last_year)


_job = partial(Job, areas=AREAS, template="forecast.html", charts=CHARTS, fitted=all_figures)
RUN = _job(
    name="forecast run",
    summary="Forecast peaks and energy for zones, LDAs and the RTO by weather rotation.",
    inputs=(
        *SCENARIO_INPUTS,
        Input(
            "commitments",
            "zone, delivery_year, product, committed_mw, forecast_peak_mw, switched_mw.",
            many=True,
            shape=Commitment,
        ),
        Input("non_zone", "zone, year, name, mw: non-zone load, added for RPM.", many=True, shape=NonZoneLoad),
    ),
    options=RunOptions,
    read=_read_forecast,
    calculate=forecast,
    can_use_cluster=True,
    uploads=lambda determination: {"model.json": model_bytes(determination.result.exhibits["saved"])},
)
BACKTEST = _job(
    name="forecast backtest",
    summary="Fit on the years before one, predict it from its weather alone, and score the prediction.",
    inputs=(_LOAD, *_WEATHER, *_GROWTH),
    options=BacktestOptions,
    read=lambda files, options, reader: Backtest(read_forecast_inputs(files, options, reader), options.test_year),
    calculate=backtest,
)
NORMALIZE = _job(
    name="forecast normalize",
    summary="Give a past season's weather-normalized peaks.",
    inputs=(_LOAD, *_WEATHER, *_GROWTH),
    options=NormalizeOptions,
    read=lambda files, options, reader: Normalization(
        read_forecast_inputs(files, options, reader), options.year, options.season
    ),
    calculate=normalize,
)
SECTORS = _job(
    name="forecast sectors",
    summary="Fit the residential, commercial and industrial models, for the heat, cool and other indexes.",
    inputs=(
        Input(
            "sales",
            "zone or state, year, month, sector, sales_mwh, customers.",
            required=True,
            many=True,
            shape=drivers.Sales,
        ),
        Input(
            "economy",
            "zone or state, year, month, households and other drivers.",
            required=True,
            many=True,
            shape=drivers.Economy,
        ),
        *_WEATHER,
        Input("end_uses", "zone or state, year, sector, end_use, intensity.", many=True, shape=drivers.EndUse),
        Input(
            "industries",
            "zone, year, industry, employment, state_output, state_employment, intensity.",
            many=True,
            shape=drivers.Industry,
        ),
    ),
    options=SectorOptions,
    read=_read_sectors,
    calculate=sectors,
)
