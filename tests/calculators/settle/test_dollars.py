"""Netting, charges, bonus, the stop-loss and revenue, and how each is shared out."""

import pytest

from tests.calculators.settle.season import ROUND_PRICES, Settled, meters, period, refused, site

AUGUST = "2026-08-03"


@pytest.fixture(scope="module")
def settled():
    """Every zone is dispatched for an hour on each of two days. Each location commits 1,000 kW, unless it says.

    In July, PECO and BGE have PAIs: `short` is 400 kW short, `shorter` 800 and `over` 300 over. In August, AEP alone
    has them: `good` is 300 over, `better` 600 over and `poor` 300 short. DOM has them later, for the stop-loss.
    """
    locations = [
        site("short", customer_id="Mill", customer_share="70%"),
        site("shorter", zone="BGE", registration_id="B1", location_id="b1", customer_id="Mill"),
        site("shorter", zone="BGE", registration_id="B1", location_id="b2", customer_charge_share="0%"),
        site("shorter", zone="BGE", registration_id="B1", location_id="b3"),
        site("shorter", zone="BGE", registration_id="B2", location_id="b4"),
        site("shorter", zone="BGE", registration_id="B3", location_id="b5"),
        site("over", product="summer_period", revenue_rate=200),
        site("prd", program="prd"),
        *(site(name, zone="AEP") for name in ["good", "better", "poor"]),
        site("stopped", zone="DOM"),
        site("stopped summer", zone="DOM", product="summer_period"),
        site("moved", zone="DPL", resource_id=None, effective_to="2026-07-31"),
        site(
            "moved",
            zone="DPL",
            resource_id=None,
            effective_from="2026-08-01",
            committed_kw=500,
            winter_committed_kw=1200,
        ),
        site("last year", effective_to="2026-05-31"),
        site("energy", program="emergency_energy_only"),
    ]
    july = {"short": 1400, "b1": 1600, "b2": 1200, "b3": 800, "b4": 1300, "b5": 900, "over": 700, "prd": 500}
    return Settled(
        locations=locations,
        events=[
            period(end="15:00", zone="RTO"),
            period(end="15:00", event_id="P", reason="prd_dispatch"),
            period(end="15:00", day=AUGUST, event_id="F", zone="RTO"),
        ],
        pai=[
            period(end="15:00", zone="PECO, BGE"),
            period("14:30", "15:00", zone="PECO"),
            period(end="14:30", day=AUGUST, zone="AEP"),
            period("14:30", "15:00", AUGUST, zone="DOM"),
        ],
        meter=meters(**july) + meters(AUGUST, good=700, better=400, poor=1300),
        prices=ROUND_PRICES
        | {"auction_prices": {None: 100, "DOM": 1, "MAAC": 7}, "bonus_rate": 500}
        | {"zonal_prices": {None: 150, "BGE": 90}},
        customer_share="0.5",
    )


def test_a_net_shortfall_is_shared_among_those_that_fell_short(settled):
    # 1,200 kW short less 300 over. The 500 kW over of PRD is in a pool of its own.
    assert settled.in_pais("short", "shortfall_kw") == [300] * 12
    assert settled.in_pais("shorter", "shortfall_kw") == [600] * 12
    assert settled.in_pais("over", "bonus_kw") == [0] * 12
    assert settled.in_pais("prd", "bonus_kw") == [500] * 12
    assert settled.statement("shortfall_mwh")["shorter"] == 0.6
    assert settled.statement("performance_charge_usd")["shorter"] == 600
    assert "charged $600.00" in settled.message("performance_charged", "shorter")
    assert settled.outcome == "charged"


def test_a_net_surplus_is_shared_among_those_that_did_more(settled):
    names = ["good", "better", "poor"]
    assert [settled.statement("bonus_mwh")[name] for name in names] == [0.1, 0.2, 0]  # 600 kW for half an hour
    assert [settled.statement("bonus_usd")[name] for name in names] == [50, 100, 0]
    assert settled.statement("performance_charge_usd")["poor"] == 0
    assert settled.statement("net_usd")["better"] == 18_350


def test_the_stop_loss_limits_a_charge_by_the_products_own_days(settled):
    # Each is 1,000 kW short for half an hour, which is $500. The limit is 1.5 x $1 x 0.5 MW, for 365 or 184 days.
    charges = settled.statement("performance_charge_usd")
    assert (charges["stopped"], charges["stopped summer"]) == (273.75, 138)
    assert settled.subjects("stop_loss_reached") == ["stopped", "stopped summer"]


def test_the_stop_loss_takes_the_auction_price_and_not_the_registrations_own_rate(settled):
    assert settled.statement("stop_loss_usd")["over"] == 13_800  # 1.5 x 100 x 184 x 0.5


def test_revenue_is_by_each_days_commitment(settled):
    revenue = settled.statement("revenue_usd")
    assert revenue["short"] == 18_250
    assert revenue["over"] == 18_400  # 0.5 MW x $200 x 184 days
    assert revenue["DPL-capacity_performance"] == 16_985  # (1 x 61 + 0.5 x 123 + 1.2 x 181) x 0.5 x $100
    assert settled.statement("ucap_kw")["DPL-capacity_performance"] == 600


def test_prd_earns_its_zones_final_price_times_the_scaling_factor_and_the_fpr(settled):
    assert settled.statement("revenue_usd")["prd"] == 72_270  # 1 MW x 1.2 x 1.1 x $150 x 365


def test_a_price_that_no_resource_takes_is_reported(settled):
    assert settled.subjects("price_unused") == ["MAAC"]
    assert settled.subjects("zonal_figure_unused") == ["--zonal-price BGE"]


def test_rows_without_capacity_in_the_year_are_named_and_left_out(settled):
    assert {"last year", "energy"}.isdisjoint(settled.statement("revenue_usd"))
    assert settled.subjects("not_in_year") == ["last year"]
    assert settled.subjects("commitment_without_capacity") == ["energy"]


def test_a_charge_goes_to_the_registrations_and_then_the_locations_that_fell_short(settled):
    # B1 is 600 kW short, from b1's 600 and b2's 200 less b3's 200 over. B2 is 300 short, and B3 is 100 over.
    by_registration = settled.by("registration_accounts", "performance_charge_usd")
    assert [by_registration[name] for name in ["B1", "B2", "B3"]] == [400, 200, 0]
    assert settled.numbers("location_accounts", "performance_charge_usd", registration_id="B1") == [300, 100, 0]


def test_a_customer_has_its_own_share_or_else_the_common_one(settled):
    customers = settled.by("customer_accounts", "customer_usd")
    assert customers["Mill"] == 25_130  # 70% of 2 x 18,250 less 300 and 300
    assert customers["b2"] == 9_125  # half the revenue, and none of the charge
    assert customers["b4"] == 9_025
    assert settled.by("customer_accounts", "csp_usd")["b2"] == 9_025


def test_a_year_with_nothing_in_it_earns_its_revenue_and_still_needs_its_test():
    settled = Settled(
        locations=[site("R"), site("nothing committed", zone="BGE", committed_kw=0)],
        events=[],
        pai=[],
        meter=[],
        delivery_year=2027,
    )

    assert settled.outcome == "no_charge"
    assert settled.statement("net_usd") == {"R": 18_300, "nothing committed": 0}  # 366 days
    assert settled.result.tables["intervals"].empty
    assert settled.by("customer_accounts", "customer_usd") == {"R": None, "nothing committed": None}
    assert settled.findings("no_pais")
    assert "$21,960.00" in settled.finding("not_tested")  # 0.5 MW x $120 x 366 days


def test_every_fault_in_the_settlements_own_inputs_is_told_at_once():
    reserve = period(registration_id="R", assigned_kw=1)
    message = refused(
        locations=[
            site("R", lda="BGE", revenue_rate=1, customer_id="Mill", customer_share="70%"),
            site("R", location_id="B", revenue_rate=2, customer_id="Mill", customer_share="60%"),
            site("P", program="prd"),
        ],
        pai=[period("16:00", "14:00"), period() | {"end": "2026-07-23 14:00"}],
        reserves=[reserve, reserve, reserve | {"registration_id": "P"}, reserve | period("16:00", "16:00")],
        substitutes=[{"date": "2026-07-15", "registration_id": "R", "substitute_id": "nobody"}],
        elections=[{"event_id": "no such event"}],
    )

    for words in [
        "registrations.csv, row 2, column lda: PECO is not in the LDA BGE",
        "registrations.csv, row 3, column revenue_rate",
        "pai.csv, row 2: The period does not end after it starts",
        "pai.csv, row 3: The period lasts more than 168 hours",
        "reserves.csv, row 3",
        "reserves.csv, row 4: The performance of Price Responsive Demand",
        "reserves.csv, row 5: The assignment does not end after it starts",
        "substitutes.csv, row 2, column substitute_id",
        "elections.csv, row 2, column event_id",
    ]:
        assert words in message
