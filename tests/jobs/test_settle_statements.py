"""A customer's statement agrees with the settlement, can be checked by hand, and holds nobody else's data."""

import json
import re
from dataclasses import replace
from datetime import date
from pathlib import Path

import pytest

from loadrules.jobs.settle.statements import customer_statements
from loadrules.outputs import proof
from loadrules.runner.letters import Letter
from loadrules.runner.settings import Settings
from tests.jobs.settle_books import AUGUST, EXAMPLE, EXAMPLE_COMMAND, JULY, flat_loads, settled, site, words
from tests.support import Output, attachments, pdf_text, verdict, write


def statements_of(settlement):
    """Each statement by its customer. Each must give that customer's row of customer_accounts.csv, byte for byte."""
    statements = dict(customer_statements(settlement))
    heading, *rows = settlement.csv_files["customer_accounts.csv"].splitlines()
    assert [statement.csv_files["account.csv"].splitlines() for statement in statements.values()] == [
        [heading, row] for row in rows
    ]
    return statements


def all_it_holds(statement):
    """The words of its pages, and the name and content of every attachment but the rules, in lower case."""
    attached = proof.attachments(Letter("statement", statement, statement.request.job.template))
    del attached[proof.RULES]
    return " ".join([words(statement), *attached, *(content.decode() for content in attached.values())]).lower()


def test_a_statement_can_be_checked_with_a_calculator():
    statements = statements_of(settled())
    paper = words(statements["Example Paper"])
    assert "(1,000 kW x 184 days + 1,000 kW x 181 days) / 1,000 x 69% x $329.17 a MW-day = $82,901.46" in paper
    assert "Drop = PLC - load x loss factor = 3,000 - 2,250 x 1.04 = 660 kW" in paper
    assert "Short = (1,000 - 660) x 60 minutes / 60 = 340 kWh" in paper
    assert "492 kWh / 1,000 x $2,013.2074 a MWh = $990.50" in paper  # 340, and half an hour of 1,000 - 348 x 2
    assert "80% x $82,901.46 - 80% x $553.63 = $65,878.27" in paper  # 66,321.17 - 442.90
    assert "You receive $65,878.27." in paper

    foods = words(statements["Example Foods"])
    assert "365 kW on average / 1,000 x 69% x $395.004 a MW-day" in foods
    assert "Ask us now whether a retest" in foods
    assert "Ask us whether a real event" in foods
    assert "retest" not in paper
    assert "From your Curtailment Service Provider (CSP)." in paper
    college = words(statements["Example College"])
    assert "the lesser of (1,000 - 760) x 1.05 and 1,200 - 760 x 1.05 = 252 kW" in college
    assert "Credited = 252 x 60 / 30 minutes called = 504 kW" in college


@pytest.mark.slow
def test_a_statement_names_the_organization_that_issued_it():
    request = replace(settled().request, settings=Settings(organization="Made-up <Power>"))
    statement = dict(customer_statements(request.determine()))["Example Paper"]
    assert "From Made-up <Power>, your Curtailment Service Provider (CSP)." in words(statement)


@pytest.mark.slow
def test_an_elected_event_is_shown_in_place_of_the_test():
    foods = statements_of(settled(elections=[{"event_id": "heat"}]))["Example Foods"]
    hours = foods.tables["hours"].query("location_id == 'Cold-2'")
    assert list(hours["assessed_in"]) == ["election", "election"]
    assert list(hours["credited_kw"]) == [950, 950]  # 2,000 - 1,000 x 1.05


@pytest.mark.slow
def test_a_customer_with_no_share_or_a_share_of_its_own_for_charges():
    settlement = settled(
        registrations=[
            site("A", "R1", "Able", 2000, 1000, customer_share="10%", customer_charge_share="100%"),
            site("B", "R2", None, 2000, 0),
        ],
        events=[{"event_id": "t", "zone": "PECO", "reason": "test", **AUGUST}],
        meter=flat_loads({"A": 2000, "B": 2000}),
        pai=[],
    )
    statements = statements_of(settlement)
    # It delivers nothing: 10% of $82,901.46, less 1.2 times the revenue.
    assert "You owe $91,191.61." in words(statements["Able"])
    assert "10% of what is earned, less 100% of the charges" in words(statements["Able"])
    assert "Your contract says what share of them is yours" in words(statements["B"])


def test_a_test_is_judged_on_its_mean_and_a_credit_has_its_cap_and_its_reserve():
    half_hour = {"start": "2026-07-15T14:30-04:00", "end": "2026-07-15T15:00-04:00"}
    meter = flat_loads({"Even": 700, "Short": 800, "Cap": 100, "Reserve": 700, "Pooled": 100, "Neighbour": 950})
    for row in meter:
        if row["interval_end"].startswith("2026-08-12T16") and row["location_id"] in ("Even", "Short"):
            row["kw"] -= 400
    settlement = settled(
        on=date(2026, 9, 27),  # 46 days after the test
        registrations=[
            site("Even", "R1", None, 1000, 500, zone="BGE"),
            site("Short", "R2", None, 1000, 500, zone="BGE", site_name="The Mill"),
            site("Cap", "R3", None, 1000, 900),
            site("Reserve", "R4", None, 1000, 700),
            site("Pooled", "R5", None, 1000, 500),
            site("Neighbour", "R5", None, 1000, 500),
        ],
        events=[
            {"event_id": "t", "zone": "BGE", "reason": "test", **AUGUST},
            {"event_id": "e", "zone": "PECO", "reason": "emergency", **half_hour},
        ],
        meter=meter,
        pai=[half_hour],
        reserves=[{"registration_id": name, "assigned_kw": 200, **JULY} for name in ("R4", "R5")],
    )
    statements = statements_of(settlement)
    said = {customer_id: words(statement) for customer_id, statement in statements.items()}

    # Drops of 300 and 700 kW meet 500 on average, and those of 200 and 600 are 100 short.
    assert "Each site that was tested met its commitment" in said["Even"]
    assert "shortfalls" not in statements["Even"].tables
    assert "The Mill (Short) 500 400 100" in said["Short"]
    assert "The Mill (Short) in the test: 100 kW on average" in said["Short"]
    assert "x 365 days = $9,948.18" in said["Short"]  # 0.1 MW x 69% x $395.004
    assert "It is no longer possible to ask for a retest." in said["Short"]

    assert "900 x 60 / 30 minutes called = 1,800 kW Credited = the cap of 1,000 kW" in said["Cap"]
    assert "Credited = 600 kW + 200 kW of reserve = 800 kW That meets the commitment" in said["Reserve"]
    assert "met their commitments throughout" in said["Reserve"]
    # A site that shares a registration is told nothing of the registration's figures.
    assert "1,800 (e)" in said["Pooled"]
    [hour] = statements["Neighbour"].tables["hours"].to_dict("records")
    assert (hour["credited_kw"], hour["reserve_kw"], hour["shortfall_kwh"]) == (100, 0, 200)


@pytest.mark.slow
def test_a_test_charge_on_a_site_that_met_its_commitment_has_a_reason():
    settlement = settled(
        registrations=[
            site("A", "R1", "Able", 2000, 500, firm_level_kw=0),
            site("B", "R2", "Baker", 2000, 500, effective_to="2026-07-31"),
        ],
        events=[{"event_id": "t", "zone": "PECO", "reason": "test", **AUGUST}],
        meter=flat_loads({"A": 1500}),
        pai=[],
    )
    # The summer average is 750 kW, and Able's registration is nominated for enough to be held to all of it.
    said = words(statements_of(settlement)["Able"])
    assert "The charge on A is more than any shortfall against the commitment would cost. PJM holds each" in said
    assert "Your part of PJM's charge is $24,870.44." in said  # 0.25 MW x 69% x $395.004 x 365


@pytest.mark.slow
def test_a_winter_test_a_forfeited_day_and_a_share_for_each_site():
    december = {"start": "2026-12-15T14:00-05:00", "end": "2026-12-15T16:00-05:00"}
    winter = {"wpl_kw": 1000, "zwwaf": 1, "winter_committed_kw": 300}
    settlement = settled(
        {},
        registrations=[
            site("A", "R1", "Able", 1000, 500, zone="BGE", customer_share="50%", **winter),
            site("P", "R2", "Able", 1000, 500, program="prd", customer_share="70%"),
        ],
        events=[
            {"event_id": "t", "zone": "BGE", "reason": "test", **december},
            {"event_id": "e", "zone": "PECO", "reason": "prd_dispatch", **JULY},
        ],
        meter=flat_loads({"A": 600}, ["2026-12-15"]) + flat_loads({"P": 400}, ["2026-07-15"])[1:],
        pai=[JULY],
    )
    said = words(statements_of(settlement)["Able"])
    assert "Your share, site by site" in said
    assert "A: 50% x $33,228.72 - 50% x $9,948.18 = $11,640.27" in said  # 146.3 MW-days x 69% x $329.17
    assert "A in the test: 100 kW on average" in said  # 500 - (1,000 - 600)
    assert "fell 1,000 kWh short" in said  # 500 kW for two hours
    assert "The revenue is not final." in said  # The PRD has no scaling factor.
    assert "The revenue is not final." in words(settlement)


@pytest.mark.slow
def test_the_figures_of_prd_can_be_checked_with_a_calculator():
    settlement = settled(
        {"scaling_factor": ["PECO=1.05"]},
        registrations=[site("P", "R", "Able", 2000, 1000, program="prd")],
        events=[{"event_id": "t", "zone": "PECO", "reason": "test", **AUGUST}],
        meter=flat_loads({"P": 1100}),
        pai=[],
    )
    letter = words(settlement)
    statement = words(statements_of(settlement)["Able"])
    for said in (letter, statement):
        assert "$329.077063 x 1.05 = $345.530916 a MW-day" in said
        assert "91.7% x $345.530916 a MW-day = $115,650.93" in said  # 365 MW-days
        assert "91.7% x $394.892476 a MW-day" in said  # 1.2 x $329.077063
        assert "365 days = $13,217.25" in said  # 100 kW short
        assert "third party" in said
        assert "not final" not in said
    assert "ELCC" not in letter
    assert "rating from a third party" not in statement


def test_a_headline_says_when_the_figures_rest_on_missing_meter_data():
    prd = {"program": "prd", "revenue_rate": 300}
    in_prd_pai = {"start": "2026-07-15T16:00-04:00", "end": "2026-07-15T17:00-04:00"}
    meter = flat_loads({"Short": 1400, "Sound": 1000, "Tested": 1400, "Pooled": 1000, "Spare": 0})
    settlement = settled(
        registrations=[
            *(site(name, name, None, 2000, 1000) for name in ["Unread", "Short", "Sound"]),
            site("Tested", "Tested", None, 2000, 1000, zone="BGE"),
            *(site(name, name, None, 2000, 1000, zone="AEP") for name in ["Covered", "Spare"]),
            *(site(name, "PRD", None, 2000, 1000, **prd) for name in ["Night gap", "Pooled"]),
        ],
        events=[
            {"event_id": "e", "zone": "PECO", "reason": "emergency", **JULY},
            {"event_id": "p", "zone": "PECO", "reason": "prd_dispatch", **in_prd_pai},
            {"event_id": "t", "zone": "BGE, AEP", "reason": "test", **AUGUST},
        ],
        meter=meter + flat_loads({"Night gap": 1000})[1:],
        pai=[JULY, in_prd_pai],
    )
    headlines = {name: statement.result.headline for name, statement in statements_of(settlement).items()}

    def told(said):
        return [name for name, headline in headlines.items() if said in headline]

    # Covered is not charged, as Spare makes up for it. Tested is charged, but not for anyone's missing data.
    assert told("Meter data is missing for 1 site of yours") == ["Unread", "Covered", "Night gap"]
    assert told("missing for other sites") == ["Short", "Pooled"]
    assert "missing meter data, for 2 registrations" in settlement.result.headline


RIVAL_SECRETS = ["rival", "zebra", "7771", "3337", "6113", "411.19", "0.6543", "65.43", "0.4321", "43.21", "987.65"]


def test_nothing_of_a_rival_is_in_a_statement():
    rival = {"site_name": "Rival Works", "customer_share": "65.43%"}
    resource = {"resource_id": "Rival-and-co"}
    meter = flat_loads({"Mine-1": 1500, "Mine-2": 1400, "Zebra-1": 6113, "Zebra-2": 6113, "Zebra-3": 6113})
    write("meters/Rival and Mine.csv", [{**row, "Rival note": "x"} for row in meter[:5] + meter])
    settlement = settled(
        {"customer_share": "43.21%", "auction_price": ["BGE=987.65"], "bonus_rate": "411.19"},
        registrations=[
            site("Mine-1", "Rival-pool", "Mine", 2000, 1000, customer_share="70%", **resource),
            site("Zebra-1", "Rival-pool", "Rival", 7771, 3337, **rival, **resource),
            site("Mine-2", "Own", "Mine", 2000, 900, **resource, **{"Rival's terms": "x"}),
            site("Zebra-2", "Rival-spare", "Rival", 2000, 900, revenue_rate="411.19", product="summer_period", **rival),
            site("Zebra-3", "Rival-bge", "Rival", 7771, 3337, zone="BGE", **rival),
        ],
        events=[
            {"event_id": "Rival-call", "zone": "PECO", "reason": "emergency", "registration_id": "Rival-pool", **JULY}
            | {"bonus_mw": "3.337"},
            {"event_id": "call", "zone": "PECO", "reason": "emergency", "registration_id": "Own", **JULY},
            {"event_id": "Zebra-test", "zone": "BGE", "reason": "test", **AUGUST},
        ],
        meter="meters",
        pai=[JULY],
        substitutes=[{"date": "2026-07-15", "registration_id": "Own", "substitute_id": "Rival-spare"}],
    )
    statements = statements_of(settlement)
    mine = all_it_holds(statements["Mine"])
    without_digests = re.sub(r"\b[0-9a-f]{12,}\b", "", mine).replace("7,771", "7771").replace("3,337", "3337")
    assert [secret for secret in [*RIVAL_SECRETS, "3.337"] if secret in without_digests] == []
    assert "another registration stood in for yours" in mine
    # The rival's own statement shows that the search would have found them, and has nothing of the other's.
    theirs = all_it_holds(statements["Rival"])
    assert all(secret in theirs for secret in ["zebra", "7771", "6113", "411.19", "987.65"])
    assert "mine-" not in theirs


@pytest.mark.slow
def test_a_site_that_changes_hands_shows_each_customer_its_own_days():
    settlement = settled(
        registrations=[
            site("Shop", "R", "First", 7771, 1000, effective_to="2026-07-31"),
            site("Shop", "R", "Second", 2000, 800, effective_from="2026-08-01"),
        ],
        events=[
            {"event_id": "e", "zone": "PECO", "reason": "emergency", **JULY},
            {"event_id": "f", "zone": "PECO", "reason": "emergency", **AUGUST},
        ],
        meter=flat_loads({"Shop": 6113}, ["2026-07-15"]) + flat_loads({"Shop": 1500}, ["2026-08-12"]),
        pai=[JULY, AUGUST],
    )
    second = statements_of(settlement)["Second"]
    assert list(second.tables["hours"]["drop_kw"]) == [500, 500]
    held = re.sub(r"\b[0-9a-f]{12,}\b", "", all_it_holds(second))
    assert [secret for secret in ["7771", "6113", "first,"] if secret in held] == []


@pytest.mark.slow
def test_a_drop_that_was_netted_with_a_neighbour_is_marked_as_stated():
    prd = {"program": "prd", "revenue_rate": 300}
    settlement = settled(
        registrations=[site("A", "R", "Able", 2000, 1000, **prd), site("B", "R", "Baker", 1000, 100, **prd)],
        events=[{"event_id": "e", "zone": "PECO", "reason": "prd_dispatch", **JULY}],
        meter=flat_loads({"A": 1200, "B": 1300}),
        pai=[JULY],
    )
    able = statements_of(settlement)["Able"]
    [hour, _] = able.tables["hours"].to_dict("records")
    assert (hour["drop_kw"], hour["credited_kw"], hour["credited_from"]) == (800, 500, "stated")
    assert "500 (c)" in words(able)


@pytest.mark.slow
def test_five_minute_readings_are_summed_by_the_hour():
    meter = flat_loads({"A": 800}, ["2026-07-15"], minutes=5)
    for row in meter:
        if row["interval_end"][11:16] in ("14:05", "14:10", "14:15"):
            row["kw"] = 1400
    settlement = settled(
        registrations=[site("A", "R", "Able", 2000, 1000)],
        events=[{"event_id": "e", "zone": "PECO", "reason": "emergency", **JULY}],
        meter=meter,
        pai=[JULY],
    )
    # The hour's mean drop of 1,050 kW would pass, but a quarter of the hour was 400 kW short.
    said = words(statements_of(settlement)["Able"])
    assert "14:00 to 15:00 A 950 1,050 60 1,050 (a) 1,000 60 100" in said
    assert "100 kWh / 1,000 x $2,013.2074 a MWh = $201.32" in said


@pytest.mark.slow
def test_a_credit_is_stated_where_the_winter_peak_load_was_an_earlier_customers():
    peak_days = [f"2025-01-{day}" for day in range(20, 25)]
    december = {"start": "2026-12-15T07:00-05:00", "end": "2026-12-15T08:00-05:00"}
    settlement = settled(
        registrations=[
            site("Shop", "R", "First", 2000, 1000, zwwaf=1, effective_to="2026-07-31"),
            site("Shop", "R", "Second", 2000, 1000, zwwaf=1, effective_from="2026-08-01"),
        ],
        events=[{"event_id": "e", "zone": "PECO", "reason": "emergency", **december}],
        meter=flat_loads({"Shop": 1900}, peak_days) + flat_loads({"Shop": 1200}, ["2026-12-15"]),
        winter_peaks=[{"date": day} for day in peak_days],
        pai=[december],
    )
    second = statements_of(settlement)["Second"]
    assert "700 (c)" in words(second)
    assert "2025-01" not in second.request.files["meter"][0].data.decode()


@pytest.mark.slow
def test_a_baseline_is_measured_again_and_its_days_are_listed():
    names = ("registrations", "events", "meter", "generation", "weather")
    settlement = settled(**{name: EXAMPLE.parent / "load-drop" / f"{name}.csv" for name in names}, pai=[JULY])
    statements = statements_of(settlement)
    assert {source for own in statements.values() for source in own.tables["hours"]["credited_from"]} == {"hourly"}
    every_day = settlement.tables["baseline_days"]
    for location_id, days in every_day.groupby("location_id", observed=True):
        assert len(statements[location_id].tables["baseline_days"]) == len(days) > 0


@pytest.mark.slow
def test_a_site_that_had_left_before_the_test_needs_none():
    settlement = settled(
        registrations=[
            site("A", "R1", "Able", 2000, 1000),
            site("B", "R2", "Baker", 2000, 1000, effective_to="2026-07-31"),
        ],
        events=[{"event_id": "t", "zone": "PECO", "reason": "test", **AUGUST}],
        meter=flat_loads({"A": 100, "B": 100}),
        pai=[],
    )
    assert "R2 PECO None: not registered on the test's day" in words(settlement)
    assert "not registered on the day of the test needs none" in words(statements_of(settlement)["Baker"])


@pytest.mark.slow
def test_a_year_with_no_events_yet():
    settlement = settled({"delivery_year": "2026/27"}, events=[], meter=[], pai=[])
    assert "4 registrations still need a test" in words(settlement)
    assert "2 sites still need a test" in words(statements_of(settlement)["Example Foods"])


@pytest.mark.slow
def test_a_statement_says_what_was_set_aside_and_names_only_its_own():
    rows = [
        site("A", "R1", "Able", 2000, 1000),
        site("A2", "R2", "Able", "lots", 1000),
        site("B", "R3", "Baker", 2000, 1000),
    ]
    events = [{"event_id": "e", "zone": "PECO", "reason": "emergency", **JULY}]
    meter = flat_loads({"A": 1200, "A2": 1200, "B": 1200})
    settlement = settled({"skip_faulty": True}, registrations=rows, events=events, meter=meter, pai=[JULY])
    statements = statements_of(settlement)
    assert "This statement is incomplete. It leaves out A2," in words(statements["Able"])
    assert "This statement is provisional." in words(statements["Baker"])
    assert "A2" not in words(statements["Baker"])
    assert "not decided: 1 registration (R2)" in words(settlement)
    assert "R2 registrations.csv, row 3, column plc_kw 'lots' is not a number." in words(settlement)


@pytest.mark.slow
def test_each_printed_document_verifies_and_a_customer_can_compare_its_own_meter_file():
    output = Output(*EXAMPLE_COMMAND, "--statements", pdf=True)
    assert "Yes. Matches" in verdict("out/letter.pdf", status=0)
    accounts = output.rows("customer_accounts")
    assert len(list(Path("out/statements").iterdir())) == len(accounts) == 4
    for account in accounts:
        path = f"out/statements/{account['customer_id'].replace(' ', '_')}.pdf"
        assert "as the issuer stated them" in verdict(path, status=0)
        assert f"You receive ${float(account['customer_usd']):,.2f}." in pdf_text(path)
        assert json.loads(attachments(path)["result.json"])["customer_id"] == account["customer_id"]
        held = pdf_text(path) + b"".join(attachments(path).values()).decode()
        assert [other["customer_id"] for other in accounts if other["customer_id"] in held] == [account["customer_id"]]

    heading, *lines = (EXAMPLE / "meter.csv").read_text().splitlines()
    own_file = "\n".join([heading, *(line for line in lines if line.startswith("Mill"))])
    for letter in ("out/statements/Example_Paper.pdf", "out/letter.pdf"):
        verdict(letter, write("mine.csv", own_file), status=0)
        said = verdict(letter, write("mine.csv", own_file.replace("2250", "2150")), status=1)
        assert "the letter has 2,250.000 kW, your file 2,150.000 kW" in said
