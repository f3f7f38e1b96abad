"""Builds the forecast's inputs in Python, and calls its calculators with no files and no command."""

from functools import cache

import numpy as np
import pandas as pd
import pytest

from loadrules.core.errors import InputError
from loadrules.core.exact import Exact
from loadrules.core.execution import Execution
from loadrules.core.frames import table_of
from loadrules.core.parallel import in_turn
from loadrules.engine.rulebook import shipped
from loadrules.engine.rules import RuleContext
from loadrules.forecast.backtest import Backtest, run_backtest
from loadrules.forecast.climate import AreaStationWeight
from loadrules.forecast.columns import to_floats
from loadrules.forecast.daily import LoadShift
from loadrules.forecast.indexes import EconomicDrivers, MonthlyUse
from loadrules.forecast.inputs import ForecastInputs
from loadrules.forecast.large_loads import Adjustment
from loadrules.forecast.layers import LayerInputs
from loadrules.forecast.programs import NonZoneLoad, ProgramCommitment
from loadrules.forecast.resources import ResourceTotals
from loadrules.forecast.run import ForecastRun, run_forecast
from loadrules.grid import clock
from loadrules.jobs.forecast import AREAS
from tests.forecast.world import true_load, weather
from tests.input_tables import input_table

IN_TURN = Execution(parallel_map=in_turn)


def rule_context(revision=None, **settings):
    """`settings` are as for --set, so their numbers are text."""
    book = shipped(*AREAS)
    return RuleContext(book.setting(settings) if settings else book, revision)


def forecast_rules(revision=39, **settings):
    return rule_context(**settings).rules("forecast", revision)


def table(model, rows):
    """An input table as it would be read from under a header in row 1."""
    return input_table(model, rows, first_row=2)


def load_table(**mw_by_zone):
    """Hourly load as it would be read, from series that are indexed by the hour's start."""
    frames = [table_of([], {"zone": "str", "area": "str", "hour": "int64", "mw": "exact"})]
    for zone, mw in mw_by_zone.items():
        hours = clock.hours_ending_at(mw.index + pd.Timedelta(hours=1))
        frames.append(pd.DataFrame({"zone": zone, "area": "", "hour": hours, "mw": Exact.from_floats(mw, 3)}))
    return pd.concat(frames, ignore_index=True)


def weather_table(**frame_by_station):
    """Observations as they would be read, from frames like `world.weather()`."""
    frames = []
    for station, frame in frame_by_station.items():
        measures = frame.reindex(columns=["temp_f", "rh_pct", "wind_mph", "cloud_frac"])
        exact = {name: Exact.from_floats(values, 3) for name, values in measures.items()}
        ends = (frame.index + pd.Timedelta(hours=1)).tz_convert("UTC")
        frames.append(pd.DataFrame({"station": station, "time": ends, **exact}))
    return pd.concat(frames, ignore_index=True)


def inputs(loads=None, weathers=None, *, stations=(), indexes=(), economy=(), shifts=(), **options):
    """By default, BGE's true load in 2018, or none if models are `saved`, and two years of its station's weather."""
    if loads is None:
        loads = {} if "saved" in options else {"BGE": true_load(weather().loc["2018":])}
    if "saved" in options:
        options["model"] = options["saved"].model
    return ForecastInputs(
        load=load_table(**loads),
        weather=weather_table(**(weathers or {"BWI": weather().loc["2017":]})),
        stations=table(AreaStationWeight, stations),
        indexes=table(MonthlyUse, indexes),
        economy=table(EconomicDrivers, economy),
        shifts=table(LoadShift, shifts),
        **options,
    )


def layers(*, adjustments=(), large_load_history=None, programs=(), resources=(), solar_output=None):
    """The two hourly inputs are series by zone."""
    return LayerInputs(
        adjustments=table(Adjustment, adjustments),
        large_load_history=load_table(**(large_load_history or {})),
        programs=programs,
        resources=table(ResourceTotals, resources),
        solar_output=load_table(**(solar_output or {})),
    )


def rows_where(frame, **where):
    is_wanted = np.full(len(frame), True)
    for name, value in where.items():
        is_wanted &= (frame[name] == value).to_numpy()
    return frame[is_wanted]


def messages(context, check):
    """The findings of one check, each as its subject and its message."""
    return [
        f"{finding.subject}: {finding.message}" for finding in context.findings if finding.rule == f"forecast.{check}"
    ]


class Calculated:
    """A calculator's result, with the findings that it made."""

    def __init__(self, calculator, calculator_input, context=None):
        self.context = context or rule_context()
        self.result = calculator(self.context, calculator_input, IN_TURN)
        self.tables = self.result.tables
        self.fields = self.result.fields

    def column(self, table_name, name, **where):
        return rows_where(self.tables[table_name], **where)[name].tolist()

    def numbers(self, table_name, name, **where):
        """A blank is NaN."""
        return to_floats(rows_where(self.tables[table_name], **where)[name])

    def peak(self, area, year, period="summer", basis="ncp", band="p50_mw"):
        [mw] = self.numbers("peaks", band, area=area, year=year, period=str(period), basis=basis)
        return mw

    def findings(self, check):
        return messages(self.context, check)

    @property
    def saved(self):
        return self.result.exhibits["saved"]


def run(forecast_inputs, layer_inputs=None, *, start=2019, years=2, commitments=(), context=None):
    forecast_run = ForecastRun(
        inputs=forecast_inputs,
        layers=layer_inputs or layers(),
        start_year=start,
        year_count=years,
        commitments=table(ProgramCommitment, commitments),
        non_zone=table(NonZoneLoad, []),
    )
    return Calculated(run_forecast, forecast_run, context)


def backtest(forecast_inputs, year=2018, context=None):
    return Calculated(run_backtest, Backtest(forecast_inputs, year), context)


@cache
def base_forecast():
    """Five years from the default inputs, with no layers. Tests that need no fit of their own use its `saved`."""
    return run(inputs(), years=5)


def refused(function, *arguments, **keywords):
    """The message with which a call is refused."""
    with pytest.raises(InputError) as raised:
        function(*arguments, **keywords)
    return str(raised.value)
