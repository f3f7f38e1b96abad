"""A one-location season that each test bends to its point.

Location A of registration R, in PECO, has a PLC of 2,000 kW, no losses and a commitment of 1,000 kW. It meters 1,400 kW
all day, so it drops 600 kW and is 400 kW short. Event E and the PAIs run from 14:00 to 16:00 on 15 July 2026.

The prices are round: $1,000 a MWh for a shortfall, $100 a MW-day in the auction, an ELCC rating of 50% and an FPR of
1.1. So a kWh short costs a dollar, and R earns $18,250. PRD has a zonal price of $150, scaled by 1.2.

A settlement takes most of a second however small it is, so tests share one, with a registration for each point.
"""

from dataclasses import replace
from datetime import datetime, timedelta
from fractions import Fraction

import numpy as np
import pytest

from loadrules.calculators.settle.determine import determine
from loadrules.calculators.settle.inputs import FiveMinuteReadings, GivenPrices, Season, SettledLocation
from loadrules.core.errors import InputError
from loadrules.core.exact import Exact
from loadrules.core.execution import Execution
from loadrules.engine.rulebook import shipped
from loadrules.engine.rules import RuleContext
from loadrules.grid.series import HourlySeries
from loadrules.jobs.settle.reading import OWN_INPUTS
from tests.calculators.drop import portfolio as drop
from tests.calculators.drop.portfolio import Decided, meter, table

ROUND_PRICES = {"charge_rate": 1000, "auction_prices": {None: 100}, "elcc": "0.5", "fpr": "1.1"}
ROUND_PRICES |= {"zonal_prices": {None: 150}, "scaling_factors": {None: "1.2"}}
LOCATION = drop.LOCATION | {"committed_kw": 1000}


def period(start="14:00", end="16:00", day="2026-07-15", **others):
    """The times of an event, a run of PAIs or a reserve assignment."""
    return {"start": f"{day} {start}", "end": f"{day} {end}", **others}


def call(name, start="14:00", end="16:00", day="2026-07-15", **changes):
    """An event for one registration alone."""
    return period(start, end, day, event_id=f"{name} {day} {start}", registration_id=name) | changes


def site(name, **changes):
    """A location that is a registration and a resource of its own, all of one name."""
    return {"registration_id": name, "location_id": name, "resource_id": name, **changes}


def meters(day="2026-07-15", **load_by_location):
    """One day's hourly rows for several locations."""
    return [row for location, load in load_by_location.items() for row in meter(load, day, location=location)]


def every_five_minutes(location, readings_kw, start="2026-07-15T14:00-04:00"):
    """Rows like those of `meter`, one for each reading in turn."""
    first = datetime.fromisoformat(start)
    return [
        {"location_id": location, "interval_start": (first + timedelta(minutes=5 * number)).isoformat(), "kw": kw}
        for number, kw in enumerate(readings_kw)
    ]


def _five_minute_series(rows):
    if not rows:
        return HourlySeries.empty()
    numbers = [int(datetime.fromisoformat(row["interval_start"]).timestamp()) // 300 for row in rows]
    keys = [row["location_id"] for row in rows]
    return HourlySeries.of_means(keys, np.array(numbers), Exact.of(str(row["kw"]) for row in rows))


def _fraction(value):
    return None if value is None else Fraction(value)


def season(locations=({},), prices=ROUND_PRICES, delivery_year=None, customer_share=None, **inputs):
    """The calculator's input. `locations` and `events` have a dictionary for each row, with what it changes."""
    inputs = {"pai": [period()], "meter": meter(1400), **inputs}
    own_tables = {each.name: table(each.shape, inputs.pop(each.name, []), each.name) for each in OWN_INPUTS}
    five_minutes = FiveMinuteReadings(
        load=_five_minute_series(inputs.pop("five_minute_load", [])),
        output=_five_minute_series(inputs.pop("five_minute_output", [])),
    )
    rates = {name: _fraction(prices.get(name)) for name in ("charge_rate", "net_cone")}
    portfolio = drop.portfolio(locations=(), **inputs, **rates)
    registrations = table(SettledLocation, [LOCATION | changes for changes in locations], "registrations")
    return Season(
        portfolio=replace(portfolio, registrations=registrations),
        **own_tables,
        five_minutes=five_minutes,
        prices=GivenPrices(
            **{
                name: {area: Fraction(figure) for area, figure in prices.get(name, {}).items()}
                for name in ("auction_prices", "zonal_prices", "scaling_factors")
            },
            **{name: _fraction(prices.get(name)) for name in ("elcc", "fpr", "bonus_rate")},
        ),
        delivery_year=delivery_year,
        customer_share=_fraction(customer_share),
    )


class Settled(Decided):
    """Runs the calculator on `season(**inputs)`. `parameters` are as for --set."""

    def __init__(self, *, parameters=None, **inputs):
        rulebook = shipped("manual", "drop", "settle")
        self.context = RuleContext(rulebook.setting(parameters) if parameters else rulebook)
        self.result = determine(self.context, season(**inputs), Execution())
        self.outcome = self.result.outcome

    def by(self, table, name):
        """One column of figures, by the table's first column."""
        keys = self.result.tables[table].iloc[:, 0]
        return dict(zip(keys, self.numbers(table, name), strict=True))

    def statement(self, name):
        return self.by("statement", name)

    def in_pais(self, resource, name="actual_kw", hour=""):
        """A resource's figure in each PAI, or in each of the hour that begins at a time such as "2026-07-15 14"."""
        rows = self.result.tables["intervals"]
        starts = (rows["interval_end"] - timedelta(minutes=5)).dt.strftime("%Y-%m-%d %H")
        return drop.as_numbers(rows.loc[(rows["resource_id"] == resource) & starts.str.startswith(hour), name])

    def message(self, rule, subject):
        """The message of a rule's only finding whose subject has these words in it."""
        [finding] = [finding for finding in self.findings(rule) if subject in finding.subject]
        return finding.message

    def subjects(self, rule):
        return [finding.subject for finding in self.findings(rule)]


def refused(**inputs):
    """What the calculator says on refusing `season(**inputs)`."""
    with pytest.raises(InputError) as caught:
        Settled(**inputs)
    return str(caught.value)
