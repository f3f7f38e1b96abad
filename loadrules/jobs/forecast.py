"""The jobs `forecast run`, `forecast backtest`, `forecast normalize` and `forecast sectors`."""

import re
from collections.abc import Callable, Sequence
from functools import partial
from typing import Annotated, Literal

import pandas as pd

from loadrules.core.errors import BadValueError, InputError, quote, run_all
from loadrules.core.models import Code, Day, Whole, Year, text_validator, within
from loadrules.forecast.backtest import Backtest, run_backtest
from loadrules.forecast.climate import AreaStationWeight
from loadrules.forecast.daily import LoadShift
from loadrules.forecast.days import AREA
from loadrules.forecast.indexes import EconomicDrivers, MonthlyUse
from loadrules.forecast.inputs import ForecastInputs
from loadrules.forecast.large_loads import Adjustment
from loadrules.forecast.layers import LayerInputs
from loadrules.forecast.model import ModelName, SavedModels
from loadrules.forecast.normalize import Normalization, normalize_peaks
from loadrules.forecast.programs import NonZoneLoad, ProgramCommitment
from loadrules.forecast.resources import ResourceTotals
from loadrules.forecast.run import ForecastRun, run_forecast
from loadrules.forecast.sector_inputs import EndUseIntensity, IndustryYear, SectorEconomy, SectorSales, SectorTables
from loadrules.forecast.sectors import SectorStudy, model_sectors
from loadrules.formats.forecast import model_bytes, read_adjustments, read_models, read_programs
from loadrules.formats.layouts import LoadRow
from loadrules.formats.read_context import FileOptions, MeterOptions, ReadContext
from loadrules.formats.weather import Observation, read_weather
from loadrules.formats.zone_load.read import read_amounts, read_load
from loadrules.grid.zones import Area
from loadrules.reports.forecast import CHARTS
from loadrules.runner.determination import Determination
from loadrules.runner.job import Files, Input, Job, LongCalculation, all_figures
from loadrules.runner.tables import read_input

AREAS = ("manual", "weather", "load", "peak_shaving", AREA)

# What the models are fitted on.
LOAD = Input("load", "Hourly MW by zone, unrestricted if you have it.", required=True, many=True, shape=LoadRow)
WEATHER = Input(
    "weather", "Hourly weather by station: the more years, the better.", required=True, many=True, shape=Observation
)
STATIONS = Input("stations", "zone, station, weight: in place of the supplement's map.", shape=AreaStationWeight)
INDEXES = Input(
    "indexes",
    "indexes.csv from `forecast sectors`. Without it, load follows a damped trend.",
    many=True,
    shape=MonthlyUse,
    is_result=True,
)
ECONOMY = Input("economy", "For the daily model: the drivers of its economic index.", many=True, shape=EconomicDrivers)
SHIFTS = Input(
    "shifts",
    "For the daily model: zone, first_day, direction, explanation of each sudden shift.",
    many=True,
    shape=LoadShift,
)
FITTED = Input("fitted", "model.json from an earlier run, in place of --load.")

# What is laid over the modelled load.
ADJUSTMENTS = Input(
    "adjustments",
    "adjustments.csv from a large-load review, or zones by years as in table B-9.",
    many=True,
    shape=Adjustment,
)
LARGE_LOAD_HISTORY = Input(
    "large_load_history", "Hourly MW of existing large loads, to take out of the history.", many=True, shape=LoadRow
)
PEAK_SHAVING = Input(
    "peak_shaving", "Peak shaving programs, or plans that hold them.", many=True, shape="peak-shaving/plan.yaml"
)
RATINGS = Input("ratings", "Their result.json from `peak-shaving rate`.", many=True)
RESOURCES = Input(
    "resources", "zone, year, solar_mw, battery_mw, light_vehicles, heavy_vehicles.", many=True, shape=ResourceTotals
)
SOLAR_OUTPUT = Input(
    "solar_output", "Hourly solar MW for each MW installed, in the weather years.", many=True, shape=LoadRow
)

# What is forecast from the peaks.
COMMITMENTS = Input(
    "commitments",
    "zone, delivery_year, product, committed_mw, forecast_peak_mw, switched_mw.",
    many=True,
    shape=ProgramCommitment,
)
NON_ZONE = Input("non_zone", "zone, year, name, mw: non-zone load, added for RPM.", many=True, shape=NonZoneLoad)

# What the sector models are fitted on.
SALES = Input(
    "sales", "zone or state, year, month, sector, sales_mwh, customers.", required=True, many=True, shape=SectorSales
)
SECTOR_ECONOMY = Input(
    "economy",
    "zone or state, year, month, households and other drivers.",
    required=True,
    many=True,
    shape=SectorEconomy,
)
END_USES = Input("end_uses", "zone or state, year, sector, end_use, intensity.", many=True, shape=EndUseIntensity)
INDUSTRIES = Input(
    "industries",
    "zone, year, industry, employment, state_output, state_employment, intensity.",
    many=True,
    shape=IndustryYear,
)

_FIT_INPUTS = (WEATHER, STATIONS, INDEXES, ECONOMY, SHIFTS)
_LAYER_INPUTS = (ADJUSTMENTS, LARGE_LOAD_HISTORY, PEAK_SHAVING, RATINGS, RESOURCES, SOLAR_OUTPUT)
SCENARIO_INPUTS = (LOAD._replace(required=False), *_FIT_INPUTS, FITTED, *_LAYER_INPUTS)
"""All that `read_forecast_inputs` and `read_layer_inputs` read. Load is optional, since --fitted can replace it."""

_ONLY_FOR_FITTING = ("indexes", "economy", "shifts", "large_load_history", "model", "history_from")
"""The inputs and options that a saved model has no use for."""
_YEAR_SPAN = re.compile(r"(?P<first>(19|20|21)\d\d)([-:](?P<last>(19|20|21)\d\d))?", re.ASCII)


def parse_years(text: str) -> list[int]:
    """The years of a text such as `2010,2012-2015`, in order."""
    refusal = BadValueError(f"{quote(text)} is not a list of years.", "Write it as 1994-2024, or 2010,2012-2015.")
    years = set[int]()
    for part in text.split(","):
        span = _YEAR_SPAN.fullmatch(part.strip())
        if not span:
            raise refusal
        first_year = int(span["first"])
        last_year = int(span["last"] or first_year)
        if last_year < first_year:
            raise refusal
        years.update(range(first_year, last_year + 1))
    return sorted(years)


class ModelOptions(MeterOptions):
    model: ModelName | None = None
    """pjm (the default) is the supplement's model, best is ours, and daily is that of revisions 20 and 22."""
    weather_years: Annotated[Sequence[int], text_validator(lambda text, _: parse_years(text))] = ()
    """The weather years to simulate, such as 1994-2024. Default: every complete one."""
    history_from: Day | None = None
    """The first day of load to fit."""


class RunOptions(ModelOptions):
    start_year: Annotated[Year, within(1950, 2149)]
    """The first year to forecast."""
    years: Annotated[Whole, within(1, 50)] | None = None
    """How many years to forecast. Default: the manual's horizon."""


class BacktestOptions(ModelOptions):
    test_year: Annotated[Year, within(1951, 2198)]
    """The year to predict."""


class NormalizeOptions(ModelOptions):
    year: Annotated[Year, within(1951, 2198)]
    """The year in which the season ends."""
    season: Annotated[Literal["summer", "winter"], Code] = "summer"
    """The season to normalize. Default: summer."""


class SectorOptions(FileOptions):
    zone: list[Area] = []
    """A zone to model. Default: those in the sales, or in --stations."""
    last_year: Year | None = None
    """The last year of the indexes. Default: enough for the manual's horizon."""


def _table_step(declared: Input, files: Files, reader: ReadContext) -> Callable[[], pd.DataFrame]:
    """A step for `run_all` that reads one table. The table may be left out, but a file with no rows is refused."""
    return partial(read_input, declared, files, reader, needs_rows=True)


def read_forecast_inputs(files: Files, options: ModelOptions, reader: ReadContext) -> ForecastInputs:
    """Read what the models are fitted on, or the saved models if the job takes --fitted and is given it."""
    is_fitted = bool(files.get(FITTED.name))
    if bool(files[LOAD.name]) == is_fitted:
        raise InputError.at("--load", "One of --load and --fitted is needed.", "Give one, and not both.")
    for name in _ONLY_FOR_FITTING:
        if is_fitted and (files.get(name) or getattr(options, name, None)):
            option = f"--{name}".replace("_", "-")
            raise InputError.at(option, "It shapes the fit, and --fitted has one already.", "Leave one out.")

    load, weather, stations, indexes, economy, shifts, saved = run_all(
        partial(read_load, files[LOAD.name], reader),
        partial(read_weather, files[WEATHER.name], reader),
        _table_step(STATIONS, files, reader),
        _table_step(INDEXES, files, reader),
        _table_step(ECONOMY, files, reader),
        _table_step(SHIFTS, files, reader),
        partial(_read_saved_models, files, reader),
    )
    return ForecastInputs(
        load=load,
        weather=weather,
        stations=stations,
        indexes=indexes,
        economy=economy,
        shifts=shifts,
        model=saved.model if saved else options.model,
        history_from=options.history_from,
        weather_years=options.weather_years,
        saved=saved,
    )


def _read_saved_models(files: Files, reader: ReadContext) -> SavedModels | None:
    sources = files.get(FITTED.name)
    return read_models(sources[0], reader) if sources else None


def read_layer_inputs(files: Files, reader: ReadContext) -> LayerInputs:
    adjustments, large_load_history, programs, resources, solar_output = run_all(
        partial(read_adjustments, files[ADJUSTMENTS.name], reader),
        partial(read_amounts, files[LARGE_LOAD_HISTORY.name], reader),
        partial(read_programs, files[PEAK_SHAVING.name], files[RATINGS.name], reader),
        _table_step(RESOURCES, files, reader),
        partial(read_amounts, files[SOLAR_OUTPUT.name], reader),
    )
    return LayerInputs(adjustments, large_load_history, programs, resources, solar_output)


def _read_run(files: Files, options: RunOptions, reader: ReadContext) -> ForecastRun:
    inputs, layers, commitments, non_zone = run_all(
        partial(read_forecast_inputs, files, options, reader),
        partial(read_layer_inputs, files, reader),
        _table_step(COMMITMENTS, files, reader),
        _table_step(NON_ZONE, files, reader),
    )
    return ForecastRun(inputs, layers, options.start_year, options.years, commitments, non_zone)


def _read_backtest(files: Files, options: BacktestOptions, reader: ReadContext) -> Backtest:
    return Backtest(read_forecast_inputs(files, options, reader), options.test_year)


def _read_normalization(files: Files, options: NormalizeOptions, reader: ReadContext) -> Normalization:
    return Normalization(read_forecast_inputs(files, options, reader), options.year, options.season)


def _read_sector_study(files: Files, options: SectorOptions, reader: ReadContext) -> SectorStudy:
    weather, stations, sales, economy, end_uses, industries = run_all(
        partial(read_weather, files[WEATHER.name], reader),
        _table_step(STATIONS, files, reader),
        _table_step(SALES, files, reader),
        _table_step(SECTOR_ECONOMY, files, reader),
        _table_step(END_USES, files, reader),
        _table_step(INDUSTRIES, files, reader),
    )
    tables = SectorTables(sales, economy, end_uses, industries)
    return SectorStudy(tables, weather, stations, options.zone, options.last_year)


def _saved_model_file(determination: Determination) -> dict[str, bytes]:
    return {"model.json": model_bytes(determination.result.exhibits["saved"])}


_forecast_job = partial(Job, areas=AREAS, template="forecast.html", charts=CHARTS, fitted=all_figures)
RUN = _forecast_job(
    name="forecast run",
    summary="Forecast peaks and energy for zones, LDAs and the RTO by weather rotation.",
    inputs=(*SCENARIO_INPUTS, COMMITMENTS, NON_ZONE),
    options=RunOptions,
    read=_read_run,
    calculate=LongCalculation(run_forecast),
    can_use_cluster=True,
    uploads=_saved_model_file,
)
BACKTEST = _forecast_job(
    name="forecast backtest",
    summary="Fit on the years before one, predict it from its weather alone, and score the prediction.",
    inputs=(LOAD, *_FIT_INPUTS),
    options=BacktestOptions,
    read=_read_backtest,
    calculate=LongCalculation(run_backtest),
)
NORMALIZE = _forecast_job(
    name="forecast normalize",
    summary="Give a past season's weather-normalized peaks.",
    inputs=(LOAD, *_FIT_INPUTS),
    options=NormalizeOptions,
    read=_read_normalization,
    calculate=LongCalculation(normalize_peaks),
)
SECTORS = _forecast_job(
    name="forecast sectors",
    summary="Fit the residential, commercial and industrial models, for the heat, cool and other indexes.",
    inputs=(SALES, SECTOR_ECONOMY, WEATHER, STATIONS, END_USES, INDUSTRIES),
    options=SectorOptions,
    read=_read_sector_study,
    calculate=LongCalculation(model_sectors),
)
