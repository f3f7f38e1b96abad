"""The stop-loss. Manual 18, sections 8.4A and 9.1.10.

No site cuts its load, and a kWh short costs a dollar. At $1 a MW-day, each MW committed gives a Demand Resource a
stop-loss of 1.5 x 365 x 0.5 = $273.75, and PRD one of 1.5 x 365 x 1.1 = $602.25.
"""

import pytest

from tests.calculators.settle.season import ROUND_PRICES, Settled, call, period, site

JULY = "2026-07-15"
JANUARY = "2027-01-20"
IDLE = {"plc_kw": 5000, "wpl_kw": 5000, "zwwaf": 1}


def joins(resource, day, **changes):
    """A further registration of a resource, which is never called."""
    return site(f"{resource} later", resource_id=resource, effective_from=day, **changes)


@pytest.fixture(scope="module")
def settled():
    """Every registration commits 1,000 kW unless it says, and each call has a PAI for all its length."""
    summer = {"product": "summer_period"}
    prd = {"program": "prd"}
    locations = [
        *(site(name) for name in ["next month", "same month", "twice", "never short"]),
        joins("next month", "2026-08-01"),
        joins("same month", "2026-07-31"),
        joins("twice", "2026-08-01", committed_kw=3000),
        joins("never short", "2027-05-31"),
        site("more in winter", winter_committed_kw=3000),
        site("shrinks", effective_to="2026-06-30", committed_kw=3000),
        site("shrinks", effective_from="2026-07-01"),
        site("seasonal", **summer),
        joins("seasonal", "2027-05-01", **summer),
        site("prd long", **prd),
        site("prd brief", **prd, zone="AEP"),
        site("prd idle", **prd, zone="DOM", effective_to="2026-06-30"),
        joins("prd idle", "2026-08-01", **prd, zone="DOM", committed_kw=4000),
    ]
    in_july = ["next month", "same month", "twice", "more in winter", "shrinks", "seasonal"]
    events = [
        *(call(name, end="15:00") for name in in_july),
        call("twice", "08:00", "08:30", JANUARY),
        call("prd long", end="17:00", reason="prd_dispatch"),
        call("prd brief", end="15:00", reason="prd_dispatch", zone="AEP"),
    ]
    return Settled(
        locations=[location | IDLE for location in locations],
        events=events,
        pai=[period(end="17:00"), period("08:00", "08:30", JANUARY)],
        prices=ROUND_PRICES | {"auction_prices": {None: 1, "DOM": 2}},
    )


def charge_and_limit(settled, name):
    return settled.statement("performance_charge_usd")[name], settled.statement("stop_loss_usd")[name]


def test_a_commitment_counts_up_to_the_end_of_the_month_that_is_billed(settled):
    assert charge_and_limit(settled, "next month") == (273.75, 273.75)
    assert charge_and_limit(settled, "more in winter") == (273.75, 273.75)
    assert charge_and_limit(settled, "same month") == (547.5, 547.5)


def test_a_commitment_that_has_ended_still_counts(settled):
    assert charge_and_limit(settled, "shrinks") == (821.25, 821.25)


def test_what_was_taken_off_in_july_is_not_charged_when_the_limit_rises(settled):
    # July's $1,000 is held to $273.75. January's $500 then fits under the $1,095 of 4 MW.
    assert charge_and_limit(settled, "twice") == (773.75, 1095)
    assert settled.column("stop_losses", "month_name", holder_name="twice") == ["July 2026", "January 2027"]
    assert settled.numbers("stop_losses", "over_stop_loss_usd", holder_name="twice") == [726.25, 405]
    assert "come to $1,500.00, and the stop-loss limits the charge to $773.75" in settled.message(
        "stop_loss_reached", "twice"
    )


def test_a_resource_with_no_shortfall_shows_the_whole_years_stop_loss(settled):
    assert charge_and_limit(settled, "never short") == (0, 547.5)
    assert settled.column("stop_losses", "month_name", holder_name="never short") == []


def test_a_seasonal_resource_is_limited_by_the_most_in_its_whole_season(settled):
    assert charge_and_limit(settled, "seasonal") == (276, 276)  # 1.5 x 184 x 2 MW x 0.5


def test_all_the_prd_has_one_stop_loss_at_each_ldas_price(settled):
    # June had 2 MW at $1 and 1 MW at $2, so the limit is 4 x $602.25. The charges of $3,000 and $1,000 share it.
    assert charge_and_limit(settled, "prd long") == (1806.75, 2409)
    assert charge_and_limit(settled, "prd brief") == (602.25, 2409)
    assert charge_and_limit(settled, "prd idle") == (0, 2409)
    assert settled.numbers("stop_losses", "stop_loss_ucap_kw", holder_name="PRD provider") == [3300]
