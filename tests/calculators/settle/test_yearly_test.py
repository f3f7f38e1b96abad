"""Tests, retests and elections. Manual 18, sections 8.7, 9.1.6 and 3A.6.3A.

At the round prices, a kW short costs 0.5 x $120 x 365 / 1,000 = $21.90.
"""

import pytest

from tests.calculators.settle.season import Settled, call, meters, period, refused, site

JULY = "2026-07-15"
AUGUST = "2026-08-12"
SEPTEMBER = "2026-09-09"
OCTOBER = "2026-10-07"
DECEMBER = "2026-12-09"
MARCH = "2027-03-10"
MAY = "2027-05-12"
WINTER_DATA = {"wpl_kw": 2000, "zwwaf": 1}


def held(zone, day=AUGUST, start="14:00", end="16:00", reason="test"):
    return period(start, end, day, event_id=f"{zone} {day}", zone=zone, reason=reason)


@pytest.fixture(scope="module")
def settled():
    """Each zone makes a point of its own. Each registration commits 1,000 kW, and passes at a load of 1,000 kW."""
    by_zone = {
        "PECO": [
            site("fails"),
            site("fails more"),
            site("passes", revenue_rate=400),
            site("in pai", revenue_rate=200),
            site("summer", product="summer_period", revenue_rate=50),
        ],
        "BGE": [site("few"), site("many", plc_kw=5000, committed_kw=3001)],
        "AEP": [site("quarter", **WINTER_DATA), site("rest", plc_kw=4000, committed_kw=3000)],
        "DOM": [site("march", **WINTER_DATA, winter_committed_kw=200)],
        "APS": [site("summer test", **WINTER_DATA)],
        "DPL": [
            site("joined", effective_from="2026-08-01"),
            site("firm", firm_level_kw=1200),
            site("prd joined", program="prd", effective_from="2026-08-01", revenue_rate=500),
        ],
        "PS": [site("unpaid", revenue_rate=0)],
        "PL": [site("untested"), site("prd untested", program="prd", effective_from="2026-10-01")],
        "PEPCO": [site("prd few", program="prd"), site("prd many", program="prd", plc_kw=5000, committed_kw=3001)],
        "ATSI": [site("elects"), site("slow", lead_time_minutes=120)],
        "DEOK": [site("could elect")],
        "DLCO": [site("overnight")],
        "JCPL": [site("uneven", location_id="uneven"), site("uneven", location_id="low")],
        "METED": [site("stays"), site("leaves", resource_id="stays", effective_to="2026-07-31")],
        "PENELEC": [site("roomy", firm_level_kw=0), site("roomy", location_id="gone", effective_to="2026-07-31")],
        "DAY": [site("high firm", firm_level_kw=2200)],
        "AE": [site("early"), site("late")],
        "RECO": [site("quick"), site("long", lead_time_minutes=120)],
        "EKPC": [site("elects badly")],
        "COMED": [site("no data")],
    }
    events = [
        *(held(zone) for zone in ["PECO", "BGE", "AEP", "APS", "DPL", "ATSI", "DEOK"]),
        *(held(zone) for zone in ["JCPL", "METED", "PENELEC", "DAY", "AE", "RECO", "EKPC", "COMED"]),
        held("AE", JULY, "11:00", "12:00", "emergency") | {"event_id": "noon"},
        held("AE", JULY, "15:00", "16:00", "emergency") | {"event_id": "three"},
        held("AE", JULY, "16:00", "17:00", "emergency") | {"event_id": "four"},
        *(held("RECO", day, reason="emergency") for day in [JULY, SEPTEMBER]),
        held("EKPC", JULY, reason="emergency"),
        call("in pai"),
        *(held("BGE", day) for day in [SEPTEMBER, OCTOBER]),
        *(call("quarter", day=day, zone="AEP", reason="test") for day in [SEPTEMBER, OCTOBER]),
        *(held("DOM", day) for day in [MARCH, MAY]),
        held("APS", DECEMBER),
        held("PEPCO"),
        call("prd few", day=MAY, zone="PEPCO", reason="test"),
        held("PS", start="18:00", end="19:00"),
        *(held(zone, JULY, reason="pre_emergency") for zone in ["ATSI", "DEOK"]),
        held("DLCO", JULY, "21:00", reason="emergency") | {"end": "2026-07-16 11:00"},
    ]
    august = dict.fromkeys(["summer", "few", "quarter", "summer test", "joined", "firm", "prd joined", "unpaid"], 1400)
    august |= dict.fromkeys(["elects", "slow", "could elect"], 1400)
    august |= {"fails": lambda start: 1100 if start.hour == 14 else 1300, "fails more": 1600, "passes": 600}
    august |= {"in pai": 2000, "many": 1999, "rest": 1000, "prd few": 1400, "prd many": 1999}
    august |= {"uneven": lambda start: 800 if start.hour == 14 else 1200, "low": 1200}
    august |= {"stays": 1000, "roomy": 1000, "high firm": 2000, "elects badly": 1100}
    august |= dict.fromkeys(["early", "late", "quick", "long"], 1400)
    return Settled(
        locations=[location | {"zone": zone} for zone, locations in by_zone.items() for location in locations],
        events=events,
        pai=[period(zone="PECO")],
        elections=[
            {"event_id": f"ATSI {JULY}", "lead_time_minutes": 30},
            {"event_id": f"DLCO {JULY}"},
            {"event_id": f"DEOK {JULY}", "zone": "PECO"},
            {"event_id": f"EKPC {JULY}"},
        ],
        meter=[
            *meters(JULY, elects=1100, slow=1500, overnight=1200, **{"in pai": 1000, "could elect": 1150}),
            *meters(JULY, early=lambda start: 1000 if start.hour == 11 else 1700),
            *meters(JULY, late=lambda start: 1900 if start.hour == 11 else 1000),
            *meters(JULY, quick=1000, long=1900, **{"elects badly": 1300}),
            *meters(SEPTEMBER, quick=1900, long=1100),
            *meters("2026-07-16", overnight=1400),
            *meters(AUGUST, **august),
            *meters(SEPTEMBER, few=1300, quarter=1300, many=5000),
            *meters(OCTOBER, few=1100, quarter=1100, many=5000),
            *meters(DECEMBER, **{"summer test": 1000}),
            *meters(MARCH, march=1400),
            *meters(MAY, march=1250, **{"prd few": 1050}),
        ],
    )


def result(settled, name):
    [status] = settled.column("test_results", "status", registration_id=name)
    return status, settled.by("test_results", "position_kw")[name]


def of_zone(settled, zone, name, product="capacity_performance"):
    [value] = settled.column("tests", name, zone=zone, product=product)
    return value


def test_positions_are_the_mean_of_two_hours_and_are_netted_by_zone_and_product(settled):
    assert [result(settled, name)[1] for name in ["fails", "fails more", "passes"]] == [200, 600, -400]
    assert of_zone(settled, "PECO", "net_shortfall_kw") == 400
    assert of_zone(settled, "PECO", "test_charge_usd") == 17_520  # 0.2 MW x the mean rate of $200 x 1.2 x 365
    assert "$17,520.00" in settled.message("test_failed", "PECO/capacity_performance")


def test_a_zones_charge_goes_to_those_that_failed(settled):
    charges = settled.statement("test_charge_usd")
    assert [charges[name] for name in ["fails", "fails more", "passes", "in pai"]] == [4380, 13_140, 0, 0]


def test_a_pai_excuses_a_registration_even_from_a_test_that_it_failed(settled):
    assert result(settled, "in pai") == ("excused", None)


def test_a_summer_period_shortfall_is_charged_for_184_days_and_at_least_20_dollars_more(settled):
    assert settled.statement("test_charge_usd")["summer"] == 2576  # 0.2 MW x ($50 + $20) x 184


def test_a_rate_of_nothing_is_charged_at_the_auction_price(settled):
    assert settled.statement("test_charge_usd")["unpaid"] == 8760


def test_the_duty_is_the_lesser_of_the_nominated_value_and_the_summer_average(settled):
    duties = settled.by("test_results", "test_duty_kw")
    assert (duties["firm"], duties["joined"], duties["march"]) == (800, 500, 1000)


def test_a_site_whose_mean_meets_its_commitment_bears_none_of_anothers_failure(settled):
    assert settled.numbers("location_accounts", "test_charge_usd", registration_id="uneven") == [0, 4380]  # 200 kW


def test_a_site_with_no_firm_level_does_not_inherit_the_duty_of_one_that_left(settled):
    figures = ["nominated_kw", "allotted_average_kw", "test_duty_kw", "position_kw"]
    # The other site was there for 61 of the 122 days.
    assert [settled.by("test_results", name)["stays"] for name in figures] == [1000, 1500, 1000, 0]
    assert "carry 1,500.000 kW" in settled.message("average_not_covered", "stays")
    assert sorted(settled.subjects("average_not_covered")) == ["firm", "high firm", "stays"]


def test_a_site_that_left_before_the_test_bears_none_of_its_charge(settled):
    assert settled.numbers("location_accounts", "test_charge_usd", registration_id="roomy") == [10_950, 0]  # 500 kW


def test_a_firm_level_above_the_plc_earns_no_credit(settled):
    assert result(settled, "high firm") == ("tested", 0)


def test_prd_owes_its_commitment_on_the_day_and_is_charged_on_the_zonal_price_whatever_it_earns(settled):
    assert result(settled, "prd joined") == ("tested", 400)
    assert settled.statement("test_charge_usd")["prd joined"] == 28_908  # 0.4 MW x 1.1 x ($150 + $30) x 365


def test_under_a_quarter_failing_lets_the_csp_retest_as_often_as_it_likes(settled):
    assert result(settled, "few") == ("retested", 100)
    assert result(settled, "many") == ("tested", 0)
    assert "by 2026-10-31" in settled.message("own_retest", "BGE")
    assert "only a registration that failed" in settled.message("retest_passed_over", f"many/{SEPTEMBER}")


def test_a_quarter_failing_leaves_one_retest_by_pjm(settled):
    assert result(settled, "quarter") == ("retested", 300)
    assert "PJM holds only one retest" in settled.message("retest_passed_over", "quarter")
    assert "if asked by 2026-09-26" in settled.message("pjm_retest", "APS")
    assert "AEP/capacity_performance" not in settled.subjects("pjm_retest")


def test_a_retest_is_in_the_same_season_or_in_may_after_march(settled):
    assert result(settled, "summer test") == ("tested", 400)
    assert "same season" in settled.message("retest_passed_over", "summer test")
    assert result(settled, "march") == ("retested", 250)


def test_the_provider_may_retest_prd_in_any_season(settled):
    assert result(settled, "prd few") == ("retested", 50)
    assert "by 2027-05-31" in settled.message("own_retest", "PEPCO")


def test_a_test_at_an_odd_time_is_reported(settled):
    assert settled.subjects("unusual_test") == [f"PS/{AUGUST}"]


def test_a_registration_without_a_test_is_not_charged_but_is_told_the_risk(settled):
    assert result(settled, "untested") == ("untested", None)
    assert settled.statement("test_charge_usd")["untested"] == 0
    assert "$21,900.00" in settled.message("not_tested", "PL/capacity_performance")
    assert "$72,270.00" in settled.message("not_tested", "PL/prd")  # 1 MW x 1.1 x $180 x 365


def test_an_election_is_for_one_lead_time(settled):
    assert (result(settled, "elects"), result(settled, "slow")) == (("elected", 100), ("tested", 400))
    assert of_zone(settled, "ATSI", "test_charge_usd") == 10_950
    # For 30 minutes, for 120, and for both: 300 kW less, 100 more, and 200 less.
    assert settled.numbers("election_options", "saving_usd", zone="ATSI") == [6570, -2190, 4380]
    assert settled.column("election_options", "elected", zone="ATSI") == [True, False, False]


def test_an_election_that_would_cost_less_is_pointed_out(settled):
    advice = settled.message("election_saves", "DEOK")
    assert f"Electing DEOK {JULY}" in advice
    assert "$5,475.00" in advice  # 250 kW
    assert "2027-07-14" in settled.findings("election_saves")[0].cure
    assert settled.subjects("election_unused") == ["elections.csv, row 4"]


def test_two_dispatches_on_one_day_are_two_choices(settled):
    assert settled.column("election_options", "events", zone="AE") == ["noon", "four, three"]
    # The test is 800 kW short, the first dispatch 900 kW, and the second 700 kW.
    assert settled.numbers("election_options", "saving_usd", zone="AE") == [-2190, 2190]


def test_the_advice_is_the_best_event_for_each_lead_time(settled):
    [about] = settled.column("deadlines", "about", zone="RECO", action="elect_event")
    assert about == f"RECO {JULY} (30 min lead time) and RECO {SEPTEMBER} (120 min lead time)"
    assert "would save $15,330.00" in settled.message("election_saves", "RECO")  # 100 kW short in place of 800


def test_an_election_that_costs_more_than_the_test_is_not_to_be_filed(settled):
    [warning] = settled.findings("election_costs_more")
    assert "is $6,570.00. If the test stood, it would be $2,190.00" in warning.message  # 300 kW and 100 kW
    # DLCO has had no test, so its election stands whatever it costs.
    assert sorted(settled.column("deadlines", "zone", action="file_election")) == ["ATSI", "DLCO"]
    assert sorted(settled.column("deadlines", "zone", action="elect_event")) == ["AE", "DEOK", "RECO"]


def test_the_headline_says_that_a_test_charge_rests_on_missing_data(settled):
    assert settled.statement("test_charge_usd")["no data"] == 21_900
    assert "hours with missing meter data, for 1 registration," in settled.result.headline


def test_the_headline_says_that_a_pai_charge_rests_on_missing_data():
    settled = Settled(locations=[site("metered"), site("unmetered")], meter=meters(metered=1400))

    assert settled.statement("performance_charge_usd") == {"metered": 800, "unmetered": 2000}
    assert "hours with missing meter data, for 1 registration," in settled.result.headline


def test_an_event_that_lasts_through_a_night_is_elected_by_its_hours_in_the_window(settled):
    assert result(settled, "overnight") == ("elected", 300)  # 800 kW from 21:00, and 600 from 10:00


def test_two_elections_for_one_registration_are_refused():
    events = [held("PECO", day, reason="emergency") for day in [JULY, AUGUST]]
    message = refused(events=events, pai=[], elections=[{"event_id": event["event_id"]} for event in events])

    assert "elections.csv, row 3: Another event is elected for R too" in message


def test_before_2024_any_dispatch_in_the_products_season_excuses_the_test():
    august = "2022-08-10"
    settled = Settled(
        locations=[site("annual", **WINTER_DATA), site("summer", product="summer_period")],
        events=[held("PECO", august), held("PECO", "2022-12-23", reason="emergency")],
        pai=[],
        meter=meters(august, annual=1400, summer=1400),
    )

    assert (result(settled, "annual"), result(settled, "summer")) == (("excused", None), ("tested", 400))
    assert settled.subjects("earlier_test_rules") == ["PECO/summer_period"]


def test_a_site_that_is_registered_afresh_in_summer_owes_its_whole_commitment():
    old = {"registration_id": "old", "effective_to": "2026-07-31"}
    new = {"registration_id": "new", "effective_from": "2026-08-01"}
    moved = Settled(locations=[old, new], events=[held("PECO")], pai=[], meter=meters(AUGUST, A=1400))
    assert list(moved.result.tables["test_results"]["status"]) == ["absent", "tested"]
    assert moved.by("test_results", "position_kw")["new"] == 400
    assert not moved.findings("not_tested")
    assert "missing" not in moved.result.headline
