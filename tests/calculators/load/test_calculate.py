"""An EDC's calculated load, and the sharing of the 500 kV losses."""

import random
from fractions import Fraction

import pytest

from loadrules.calculators.load.calculate import MeteredFlows, MeteredHour, SystemLosses, calculate_load
from loadrules.core.errors import InputError
from loadrules.core.frames import records
from loadrules.grid import clock
from tests.calculators.load.builders import findings, new_context, numbers
from tests.input_tables import input_table

ONE_AM = "2026-07-15T01:00-04:00"
TWO_AM = "2026-07-15T02:00-04:00"


def metered(zone, interchange_mw=900, interval_end=ONE_AM, **more):
    return {"zone": zone, "interval_end": interval_end, "interchange_mw": interchange_mw, "generation_mw": 100} | more


def losses(mw, interval_end=ONE_AM):
    return {"interval_end": interval_end, "losses_mw": mw}


def calculate(metered_rows, loss_rows=()):
    context = new_context()
    flows = MeteredFlows(metered=input_table(MeteredHour, metered_rows), losses=input_table(SystemLosses, loss_rows))
    return calculate_load(context, flows), context


def test_mid_atlantic_companies_share_the_losses_by_their_load():
    result, _ = calculate([metered("PECO", 2900), metered("BGE", 900), metered("AEP", 4900)], [losses(100)])
    load = result.tables["load"]
    assert list(load["zone"]) == ["AEP", "BGE", "PECO"]
    assert numbers(load["allocated_mw"]) == [0, 25, 75]
    assert numbers(load["mw"]) == [5000, 1025, 3075]
    assert result.headline == "The load of 3 zones over 1 hour is 9,100.000 MWh."


def test_the_spare_increments_go_to_the_largest_remainders():
    # The exact shares are 0.2003, 0.3004 and 0.4993. Rounded down, or to the nearest, they are 0.001 short.
    result, _ = calculate([metered("AE", 1903), metered("BGE", 2904), metered("PECO", 4893)], [losses(1)])
    assert numbers(result.tables["load"]["allocated_mw"]) == [0.2, 0.301, 0.499]


@pytest.mark.parametrize(("day", "hours_in_day"), [("2026-07-15", 24), ("2026-11-01", 25), ("2026-03-08", 23)])
def test_the_shares_add_up_exactly_in_every_hour(day, hours_in_day):
    generator = random.Random(0)
    metered_rows = []
    loss_rows = []
    for end in clock.ends(clock.hours_of_days(day)):
        loss_rows.append({"interval_end": end.isoformat(), "injections_mw": "5100.001", "withdrawals_mw": 5000})
        for zone in ("PECO", "PSEG", "BGE", "AEP"):
            metered_rows.append(metered(zone, generator.randrange(4000), end.isoformat()))
    losses_mw = Fraction("100.001")

    result, _ = calculate(metered_rows, loss_rows)

    by_hour = result.tables["load"].groupby("interval_end")
    assert len(by_hour) == hours_in_day
    for _, hour in by_hour:
        western, *sharing = records(hour)
        assert western["allocated_mw"] == 0
        assert sum(row["allocated_mw"] for row in sharing) == losses_mw
        region_mw = sum(row["interchange_mw"] + row["generation_mw"] for row in sharing)
        for row in sharing:
            before_losses_mw = row["interchange_mw"] + row["generation_mw"]
            assert abs(row["allocated_mw"] - losses_mw * before_losses_mw / region_mw) < Fraction("0.001")
            assert row["mw"] == before_losses_mw + row["allocated_mw"]


def test_one_row_is_enough_to_describe_a_zone():
    rows = [metered("AEP"), metered("AEP", interval_end=TWO_AM, zone_id=7, mid_atlantic="yes")]
    result, context = calculate(rows, [losses(10), losses(20, TWO_AM)])
    assert numbers(result.tables["load"]["allocated_mw"]) == [10, 20]
    assert not findings(context, "no_zone_id")


def test_a_negative_load_fails():
    result, context = calculate([metered("AEP", -900)])
    assert result.outcome == "failed"
    [rejected] = findings(context, "would_be_rejected")
    assert "2026-07-15 HE1" in rejected


@pytest.mark.parametrize(
    ("metered_rows", "loss_rows", "said"),
    [
        ([metered("PECO"), metered("PECO", interval_end=TWO_AM)], [], "cannot be shared for 2 hours"),
        (
            [metered("PECO"), metered("PECO", interval_end=TWO_AM), metered("BGE")],
            [losses(1), losses(1, TWO_AM)],
            "BGE: It has no row for 2026-07-15 HE2",
        ),
        ([metered("AEP"), metered("AEP")], [], "is also at row 1"),
        ([metered("AEP", interval_end="2026-07-15T01:30-04:00")], [], "not on the hour"),
        ([metered("AEP", zone_id=1), metered("AEP", interval_end=TWO_AM, zone_id=2)], [], "row 2, column zone_id"),
    ],
)
def test_gaps_and_contradictions_are_refused(metered_rows, loss_rows, said):
    with pytest.raises(InputError, match=said):
        calculate(metered_rows, loss_rows)
