"""Inputs for the adequacy calculators, built in Python, and ways to read their results."""

from functools import cache

import numpy as np
import pandas as pd
import pytest

from loadrules.calculators.adequacy.area_model import AreaInputs
from loadrules.calculators.adequacy.fleet import Fleet
from loadrules.calculators.adequacy.inputs import ClassAverage, Derate, FleetTables, ForecastPeak, Generator
from loadrules.calculators.adequacy.manual import manual_20_rules
from loadrules.core.errors import InputError
from loadrules.core.exact import Exact
from loadrules.engine.rulebook import shipped
from loadrules.engine.rules import RuleContext
from tests.calculators.adequacy.by_hand import OUTAGE_RATE, UNIT_COUNT, UNIT_MW
from tests.input_tables import input_table


def rule_context(**parameters):
    """The shipped rules, with some adequacy parameters set as by --set."""
    changes = {f"adequacy.{name}": str(value) for name, value in parameters.items()}
    return RuleContext(shipped().setting(changes) if changes else shipped())


def adequacy_rules(**parameters):
    return manual_20_rules(rule_context(**parameters))


def table(model, rows=()):
    """An input table as if it had been read from a file named after its model, with a header in row 1."""
    return input_table(model, rows, file_name=model.__name__, first_row=2)


def unit(name, mw, outage_rate=None, **columns):
    return {"unit": name, "capacity_mw": mw, "forced_outage_rate": outage_rate, **columns}


def fleet_tables(units, classes=(), derates=()):
    return FleetTables(table(Generator, units), table(ClassAverage, classes), table(Derate, derates))


def fleet_of(units, classes=(), derates=(), **options):
    return Fleet.of(adequacy_rules(), fleet_tables(units, classes, derates), "the units", **options)


def like_units(**columns):
    """The fleet whose risk `by_hand` works out. It is in BGE, and has no maintenance unless that is given."""
    columns = {"zone": "BGE", "maintenance_weeks": 0} | columns
    return [unit(number, UNIT_MW, OUTAGE_RATE, **columns) for number in range(UNIT_COUNT)]


def hour_starts(first_day, end_day):
    return pd.date_range(first_day, end_day, freq="h", tz="America/New_York", inclusive="left")


def days_of(starts):
    return starts.tz_localize(None).normalize()


@cache
def seasonal_load(seed=0):
    """Made-up MW, by the start of each hour, from January 2016 to May 2018. Its summers peak near 1,900 MW."""
    starts = hour_starts("2016-01-01", "2018-06-01")
    noise = pd.Series(np.random.default_rng(seed).normal(0, 600, len(starts)))
    spells = noise.ewm(halflife=30).mean().clip(-200, 200).to_numpy()
    season = 2 * np.pi * (starts.day_of_year - 200) / 365
    summer_and_winter = 150 * np.cos(season) + 150 * np.cos(2 * season)
    afternoon = 200 * np.cos(2 * np.pi * (starts.hour - 16) / 24)
    return pd.Series(np.round(1300 + summer_and_winter + afternoon + spells, 1), starts)


def by_hour_number(mw):
    """A series indexed by the start of each hour, as the calculators index it."""
    return mw.set_axis(mw.index.as_unit("s").asi8 // 3600)


def load_rows(mw, zone="BGE"):
    """Hourly load as `read_load` gives it."""
    hours = by_hour_number(mw).index
    return pd.DataFrame({"zone": zone, "area": "", "hour": hours, "mw": Exact.from_floats(mw, 3)})


def area_inputs(units=None, mw=None, forecast=(), **options):
    """By default, the like units with the seasonal load."""
    return AreaInputs(
        fleet_tables=fleet_tables(like_units() if units is None else units),
        load=load_rows(seasonal_load() if mw is None else mw),
        forecast=table(ForecastPeak, forecast),
        **options,
    )


def floats(column):
    return Exact.of(column).floats().tolist()


def finding(context, check):
    """The message and cure of a check that has fired with one wording."""
    [found] = {finding for finding in context.findings if finding.rule == f"adequacy.{check}"}
    return f"{found.message} {found.cure}"


def refused(text):
    """Expect the input to be refused, in words that match `text`."""
    return pytest.raises(InputError, match=text)
