"""Inputs that a settlement accepts, but that are likely to be slips. Everything is made up."""

from datetime import UTC, datetime

import pytest
from pydantic import ValidationError

import loadrules
from loadrules.calculators.settle.inputs import Election, PaiPeriod, Substitution
from loadrules.core.remarks import column_remarks
from tests.calculators.settle.season import ROUND_PRICES, Settled, call, meters, period, refused, site
from tests.calculators.settle.test_faulty_input import HEADER, files, row


@pytest.fixture(scope="module")
def settled():
    """PAIs from 14:00 to 16:00 on 15 and 16 July, and from 08:00 to 09:00 on 20 January."""
    summer = {"product": "summer_period"}
    return Settled(
        locations=[
            site("first day", revenue_rate="120,147"),
            site("late", **summer, revenue_rate="329.17"),
            site("slow", **summer, lead_time_minutes="Short_60", revenue_rate=10),
            site("left", effective_to="2026-07-15"),
            site("never"),
        ],
        events=[
            *map(call, ["first day", "left"]),
            *(call(name, "15:00") for name in ["late", "slow"]),
            *(call(name, day="2026-07-16") for name in ["late", "slow"]),
        ],
        pai=[period(), period(day="2026-07-16"), period("08:00", "09:00", "2027-01-20")],
        reserves=[
            period(registration_id="left", assigned_kw=5),
            period("02:30", "03:00", registration_id="left", assigned_kw=5),
            period(registration_id="late", assigned_kw=5),
        ],
        meter=meters(late=1400),
        prices=ROUND_PRICES | {"charge_rate": None, "net_cone": 60_000, "auction_prices": {None: "0.33"}},
    )


def test_each_run_of_pais_without_a_dispatch_is_named(settled):
    assert [(finding.subject, finding.message.partition(". ")[0]) for finding in settled.findings("idle_in_pais")] == [
        ("late", "No event dispatches it in 60 of the 120 minutes of PAIs that began at 2026-07-15 14:00"),
        ("first day", "No event dispatches it in 120 of the 120 minutes of PAIs that began at 2026-07-16 14:00"),
        ("first day", "No event dispatches it in 60 of the 60 minutes of PAIs that began at 2027-01-20 08:00"),
    ]
    assert settled.subjects("not_assessed") == ["never"]


def test_an_assignment_outside_the_assessed_intervals_is_noted(settled):
    assert settled.subjects("reserve_unused") == ["left"]
    assert "1 of its reserve assignments, the first at reserves.csv, row 3" in settled.message("reserve_unused", "left")


def test_a_price_in_another_unit_is_pointed_out(settled):
    assert settled.subjects("price_in_other_unit") == [
        "--auction-price",
        "--net-cone",
        "registrations.csv, row 2, column revenue_rate",
        "registrations.csv, row 4, column revenue_rate",
    ]


def test_a_pai_is_not_widened_to_the_rto_in_silence(tmp_path):
    pai = ["start,end,zone,Area,Reason", "2026-07-15 14:00,2026-07-15 16:00,TBD,BGE,heat"]
    result = loadrules.run("settle", **files(tmp_path, registrations=[HEADER, row("A")], pai=pai))
    findings = result.tables["findings"]
    warnings = findings[(findings["severity"] == "warning") & findings["subject"].str.startswith("pai.csv")]
    assert sorted(warnings["message"]) == [
        "'TBD' was read as a blank, which stands for every zone.",
        "The column 'Area' was not used. A row with no zone stands for every zone.",
    ]


def test_an_election_is_not_widened_from_a_registration_to_its_zone_in_silence(tmp_path):
    inputs = files(
        tmp_path,
        registrations=[HEADER, row("A")],
        events=["event_id,zone,reason,start,end", "E,PECO,emergency,2026-07-15 14:00,2026-07-15 15:00"],
        meter=["location_id,interval_end,kw", "A,2026-07-15 14:00,1000", "A,2026-07-15 15:00,1000"],
        elections=["event_id,registration_id", "E,A"],
    )
    result = loadrules.run("settle", **inputs)
    [finding] = result.tables["findings"].query("rule == 'input.unused_column'").itertuples()
    assert finding.severity == "warning"
    assert "An election is for every registration of its zone" in finding.message


def test_mad_is_the_mid_atlantic_zones_and_dominion():
    zones = "AE, DPL, JCPL, PECO, PS, RECO, BGE, PEPCO, METED, PENLC, PL, UGI, DOM"
    assert PaiPeriod(**period(zone="MAD")).zone == zones
    [note] = column_remarks(PaiPeriod, "zone", ["MAD", ""], "pai.csv")
    assert note.message.startswith(f"'MAD' was read as {zones}. PJM draws that subzone bus by bus")


def test_a_lead_time_may_be_written_as_pjm_or_a_person_writes_it():
    minutes = {"Quick_30": 30, "short 60": 60, "Long_120": 120, "2 hours": 120, "0.5 h": 30, "60 min": 60, "30": 30}
    assert {text: Election(event_id="E", lead_time_minutes=text).lead_time_minutes for text in minutes} == minutes
    with pytest.raises(ValidationError):
        Election(event_id="E", lead_time_minutes="quick")


def test_any_other_lead_time_is_refused():
    message = refused(locations=[{"lead_time_minutes": 2}], elections=[{"event_id": "E", "lead_time_minutes": 45}])
    assert "registrations.csv, row 2, column lead_time_minutes: PJM has no lead time of 2 minutes." in message
    assert "elections.csv, row 2, column lead_time_minutes: PJM has no lead time of 45 minutes." in message
    assert "30, 60, 120" in message


@pytest.mark.parametrize(("text", "utc_hour"), [("7/15/2026", 12), ("2026-07-15 19:00 EDT", 23)])
def test_a_substitute_may_be_named_on_a_date_alone(text, utc_hour):
    named = Substitution(date="2026-07-15", registration_id="R", substitute_id="S", named_at=text)
    assert named.named_at == datetime(2026, 7, 15, utc_hour, tzinfo=UTC)
