"""Manual 18, section 3A.6.2A: PRD is assessed on the price in each five-minute interval. Its offer is $1,000."""

from datetime import datetime, timedelta

import pytest

from loadrules.calculators.drop import prd
from loadrules.calculators.drop.intake import location_facts
from loadrules.grid.clock import EASTERN
from loadrules.jobs.settle.statements import customer_statements
from tests.calculators.drop.portfolio import LOCATION, drop_rules, meter, portfolio
from tests.calculators.settle.season import period
from tests.jobs.settle_books import settled

PRD = {"program": "prd", "offer_price": 1000}


def prices(first_end, values, minutes=5):
    first = datetime.fromisoformat(f"2026-07-15 {first_end}")
    ends = [first + timedelta(minutes=minutes * number) for number in range(len(values))]
    return [{"interval_end": f"{end:%Y-%m-%d %H:%M}", "lmp": lmp} for end, lmp in zip(ends, values, strict=True)]


def dispatched(lmp, by_interval=True):
    """The times of each dispatch, and the message of each finding."""
    given = portfolio(locations=[PRD], events=[], lmp=lmp, prices_by_interval=by_interval)
    rules = drop_rules()
    events = prd.dispatches(rules, location_facts(given), given)
    starts = events["start"].dt.tz_convert(EASTERN).dt.strftime("%H:%M")
    ends = events["end"].dt.tz_convert(EASTERN).dt.strftime("%H:%M")
    return list(starts + "-" + ends), [finding.message for finding in rules.context.findings]


def test_a_settlement_takes_each_interval_where_a_load_drop_takes_the_hours_mean():
    # The means of the three hours are $1,525, $412.50 and $50.
    lmp = prices("14:05", [50] * 6 + [3000] * 6 + [50] * 3 + [1500] * 3 + [50] * 18)
    assert dispatched(lmp) == (["14:30-15:00", "15:15-15:30"], [])
    assert dispatched(lmp, by_interval=False)[0] == ["14:00-15:00"]


def test_hourly_prices_hold_for_their_whole_hours_even_among_five_minute_ones():
    hourly = prices("12:00", [50, 3000, 3000], minutes=60)
    assert dispatched(hourly)[0] == ["12:00-14:00"]
    assert dispatched(hourly + prices("14:05", [3000] + [50] * 11)) == (["12:00-14:05"], [])


def test_five_minute_prices_that_begin_with_an_hours_last_do_not_price_that_whole_hour():
    runs, [warning] = dispatched(prices("14:00", [3000] * 2 + [50] * 11))
    assert runs == ["13:55-14:05"]
    assert "intervals of 2026-07-15 HE14 have no price" in warning


@pytest.mark.slow
def test_the_charge_and_the_statement_follow_the_five_minute_prices():
    # The hour's drop of 100 kW is 400 kW in each of the three intervals dispatched: 600 kW short, or 150 kWh.
    inputs = {
        "registrations": [LOCATION | PRD | {"committed_kw": 1000, "customer_id": "C"}],
        "meter": meter(1900),
        "pai": [period()],
        "lmp": prices("14:05", [50] * 12 + [1500] * 3 + [50] * 9),
    }
    settlement = settled({"charge_rate": "1000", "scaling_factor": ["1"]}, events=None, **inputs)
    assert settlement.result.tables["statement"]["performance_charge_usd"].tolist() == [150]

    [(_, statement)] = customer_statements(settlement)
    hours = statement.result.tables["hours"]
    assert hours[["drop_kw", "credited_kw", "credited_from"]].to_numpy().tolist() == [[100, 400, "hourly"]]
