"""The `peak-shaving` commands as a user runs them: workbooks, letters, PJM's wording, and real data."""

import csv
import gzip
import json
from collections import defaultdict
from datetime import date, datetime, timedelta
from fractions import Fraction
from pathlib import Path

import pytest
import yaml
from pypdf import PdfReader

from loadrules.reports.pdf import to_pdf
from tests.calculators.peak_shaving.builders import GLASS, PLAN, PROGRAM, observed, rival_plan_fields
from tests.formats.workbooks import fill
from tests.support import CASES, EASTERN, Output, attachments, hours, loadrules, pdf_text, refusal, write

RATE_WORKED_CASE = [
    *("peak-shaving", "rate"),
    f"--program={CASES}/peak-shaving/program.yaml",
    f"--weather={CASES}/peak-shaving/weather.csv",
    f"--performance={CASES}/peak-shaving/performance.csv",
]
MANUAL = """
Attachment E: Peak Shaving Officer Certification Form ..... 40
Earlier text that mentions how to certify.
Market Participant Name: ______ ("Participant")
I, ______, a made-up officer, hereby
certify these made-up things:
1. The first made-up
undertaking.
2. The second.
Date: ____ By: ____
Revision History
"""
PASTED_WORDING = MANUAL[MANUAL.index("I, ") : MANUAL.index("Date:")]


def plan_file(name="plan.json", **changes):
    return write(name, json.dumps(PLAN | changes))


def program_file(**changes):
    return write("program.json", json.dumps(PROGRAM | changes))


# review


def test_the_workbook_gives_the_same_result_and_digest():
    [program] = PLAN["programs"]
    sheets = {
        "A Zones": PLAN["zones"],
        "B Segments": PLAN["segments"],
        "B Sites": PLAN["sites"],
        "C Programs": PLAN["programs"],
        "C Impacts": [{"program": program["name"]} | impact for impact in program["impacts"]],
        "E Schedule": PLAN["schedule"],
    }
    loadrules("peak-shaving", "template", "--out", "plan.xlsx")
    fill("plan.xlsx", PLAN, sheets)

    from_workbook = Output("peak-shaving", "review", "plan.xlsx", out="workbook")
    from_json = Output("peak-shaving", "review", plan_file())

    assert from_workbook.json["plans"] == from_json.json["plans"]
    assert from_workbook.rows("sites") == from_json.rows("sites")
    assert from_json.json["deadline"] == "2026-09-16"


def test_a_sell_offer_contests_a_site_and_must_identify_it():
    command = ["peak-shaving", "review", plan_file(), "--sell-offers"]
    offers = write("offers.csv", [{"entity": "A CSP", "zone": "CE", "account": GLASS["account"]}])
    assert Output(*command, offers).json["approved_mw"] == {"COMED": 8.6}

    for address in ("", "unknown"):
        unidentified = write("offers.csv", [{"entity": "A CSP", "zone": "CE", "address": address}])
        assert "neither an account nor an address" in refusal(*command, unidentified)


@pytest.mark.slow
def test_a_nearly_empty_plan_gets_its_letter():
    reviewed = Output("peak-shaving", "review", write("plan.yaml", "company: X"), pdf=True)
    assert reviewed.json["outcome"] == "incomplete"


@pytest.mark.slow
def test_each_entitys_letter_has_the_joint_reviews_figures_and_nothing_of_its_rivals():
    offer = {"entity": "Hidden CSP", "zone": "CE", "account": GLASS["account"], "letter_on": "10/2/2026"}
    plans = [plan_file(), plan_file("other.json", **rival_plan_fields())]
    Output("peak-shaving", "review", *plans, "--sell-offers", write("offers.csv", [offer]), pdf=True)

    letter = "out/letters/Example_Lakeside_Power.pdf"
    assert "8.000 MW in COMED" in pdf_text(letter)
    everything = pdf_text(letter) + b"".join(attachments(letter).values()).decode()
    for secret in ("Rival Co", "Hidden CSP", "Secret Lane"):
        assert secret not in everything
    loadrules("verify", letter)


@pytest.mark.slow
def test_an_entitys_letter_flags_a_near_match_without_the_rivals_address():
    rival = rival_plan_fields(account=None, address="12 Example Street, Hidden Hollow, IL 60000")
    joint = Output("peak-shaving", "review", plan_file(), plan_file("other.json", **rival), pdf=True)
    assert [site["nearly_claimed_by"] for site in joint.rows("sites")] == ["Rival Co", "", PLAN["company"], ""]

    letter = "out/letters/Example_Lakeside_Power.pdf"
    for said in ("10.000 MW in COMED", "near match for a site", "Taken on the plan's word"):
        assert said in pdf_text(letter)
    everything = pdf_text(letter) + b"".join(attachments(letter).values()).decode()
    assert "Rival Co" not in everything
    assert "Hidden Hollow" not in everything
    loadrules("verify", letter)


# certify


@pytest.mark.slow
def test_the_form_for_a_plan_with_gaps_says_so_and_lists_them():
    overstated = plan_file(zones=[{"zone": "COMED", "planned_mw": 30}])
    form = Output("peak-shaving", "certify", overstated, "--wording", write("wording", PASTED_WORDING), pdf=True)
    assert form.json["outcome"] == "not_ready"
    for said in ("Not ready to sign. The plan has 3 gaps", "Do not sign this copy", "the summary to 30.000 MW"):
        assert said in pdf_text("out/letter.pdf")
    loadrules("verify", "out/letter.pdf")


@pytest.mark.slow
def test_the_form_is_a_draft_with_blank_fields_and_the_plans_digest():
    form = Output("peak-shaving", "certify", plan_file(certification={}), pdf=True)
    text = pdf_text("out/letter.pdf")
    for said in ("Draft, not for filing", PLAN["company"], form.json["plan_digest"], "10.000"):
        assert said in text
    fields = PdfReader("out/letter.pdf").get_fields()
    assert {name: field.get("/V", "") for name, field in fields.items()} == {"name": "", "title": "", "date": ""}
    loadrules("verify", "out/letter.pdf")


@pytest.mark.slow
@pytest.mark.parametrize("kind", ["pasted", "text", "pdf"])
def test_the_users_wording_is_found_and_printed(kind):
    contents = {"pasted": PASTED_WORDING, "text": MANUAL, "pdf": to_pdf(f"<pre>{MANUAL}</pre>", date(2026, 1, 1))}
    certify = ["peak-shaving", "certify", plan_file()]
    assert Output(*certify, "--wording", write("wording", contents[kind])).json["outcome"] == "ready"

    Output(*certify, pdf=True)

    text = pdf_text("out/letter.pdf")
    wording = "a made-up officer, hereby certify these made-up things: 1. The first made-up undertaking. 2. The second."
    assert wording in text
    for unwanted in ("Draft", "Earlier text", "Revision History"):
        assert unwanted not in text
    assert "officer" in PdfReader("out/letter.pdf").get_fields()


def test_wording_is_remembered_only_if_it_is_found():
    certify = ["peak-shaving", "certify", plan_file()]
    assert "Attachment E was not found" in refusal(*certify, "--wording", write("other.txt", "Manual 20"))
    assert not Path("user-settings.yaml").exists()

    Output(*certify, "--wording", write("manual.txt", MANUAL))
    assert Output(*certify).json["outcome"] == "ready"


def test_attachment_e_is_found_in_the_real_manual(data):
    Output("peak-shaving", "certify", plan_file(), "--wording", data.parent / "manuals/manual-19-rev38-39.txt")
    paragraphs = yaml.safe_load(Path("user-settings.yaml").read_text(encoding="utf-8"))["wording"].split("\n\n")
    assert [paragraph[:2] for paragraph in paragraphs] == ["I,", "1.", "2.", "3."]


# triggers and rate


def test_stations_are_read_beside_the_weather():
    triggers = Output(
        *("peak-shaving", "triggers", "--program", program_file(zone="AP")),
        *("--weather", write("weather.csv", [observed("2024-07-01", 120)])),
        *("--stations", write("stations.csv", "zone,station,weight\nAPS,ORD,1")),
    )
    assert triggers.numbers("days", "max_thi") == [120]
    assert triggers.json["triggered_days"] == ["2024-07-01"]


def test_the_worked_case():
    rating = Output(*RATE_WORKED_CASE)
    assert rating.json["events"] == [
        {"date": "2024-07-15", "rating": 0.735},
        {"date": "2025-06-23", "rating": 0.945},
        {"date": "2025-07-29", "rating": 0},
    ]
    assert rating.json["annual"] == {"2024": 0.735, "2025": 0.4725}
    assert rating.json["rolling_rating"] == 0.60375
    assert rating.json["adjustment_mw"] == 6.038
    assert rating.numbers("days", "max_thi") == [82.96, 77.575, 80, 84.825]
    assert rating.numbers("hours", "shortfall_mw")[:2] == [1.6, 3.7]
    assert rating.findings("weather_lacking")


def test_a_program_gives_its_mw_by_year_in_yaml_json_or_the_workbook():
    by_year = {2024: 8.4, 2025: 9.45}
    growing = PROGRAM | {"name": "Saver", "line_losses": 1.05}
    rows = [{"program": "Saver", "year": year, "mw": mw} for year, mw in by_year.items()]
    loadrules("peak-shaving", "template", "--out", "plan.xlsx")
    fill("plan.xlsx", {}, {"C Programs": [growing | {"participating_mw": None}], "C MW by year": rows})
    growing["participating_mw"] = by_year

    for file in (write("program.yaml", yaml.safe_dump(growing)), program_file(**growing), "plan.xlsx"):
        rating = Output(*RATE_WORKED_CASE[:2], "--program", file, *RATE_WORKED_CASE[3:])
        # 8 and 6 MW less load, with losses, are 7.35 of 8.4 MW. Then 9 MW are all of 9.45, and one event has no data.
        assert rating.json["annual"] == {"2024": 0.875, "2025": 0.5}
        assert rating.json["adjustment_mw"] == 6.497


def test_a_rating_takes_meter_data_in_place_of_totals():
    rows = []
    for start in hours("2024-07-01", 15):
        is_in_event = start.day == 15 and start.hour + 1 in (16, 17)
        rows.append({"location_id": "A", "interval_start": start.isoformat(), "kw": 4000 if is_in_event else 9000})
    meter = write("meter.csv", rows)
    without_totals = RATE_WORKED_CASE[:-1]
    rating = Output(*without_totals, "--meter", meter)
    assert rating.json["events"][0] == {"date": "2024-07-15", "rating": 0.525}  # 5 MW x 1.05, of 10 MW
    assert "Give one, and not both" in refusal(*RATE_WORKED_CASE, "--meter", meter)
    assert "One of --performance and --meter is needed" in refusal(*without_totals)


@pytest.mark.slow
def test_the_worked_cases_letter_verifies():
    Output(*RATE_WORKED_CASE, pdf=True)
    assert "6.038 MW" in pdf_text("out/letter.pdf")
    loadrules("verify", "out/letter.pdf")


@pytest.mark.slow
def test_a_program_with_no_event_gets_its_letter():
    rating = Output(
        *("peak-shaving", "rate", "--program", program_file()),
        *("--weather", write("weather.csv", [observed("2024-07-01", temp_f=70)])),
        *("--performance", write("totals.csv", [{"interval_end": "2024-07-01 16:00", "metered_mw": 45, "cbl_mw": 50}])),
        pdf=True,
    )
    assert (rating.json["outcome"], rating.json["rolling_rating"], rating.json["events"]) == ("not_rated", None, [])


def highest_thi_by_summer_day(path):
    """Manual 19's formula, applied to a weather file without any of our code."""
    highest = defaultdict(Fraction)
    with gzip.open(path, "rt") as file:
        for row in csv.DictReader(file):
            day = (datetime.fromisoformat(row["time"]) - timedelta(seconds=1)).astimezone(EASTERN).date()
            if 6 <= day.month <= 9 and row["temp_f"] and row["rh_pct"]:
                temp_f = Fraction(row["temp_f"])
                dryness = 1 - Fraction(row["rh_pct"]) / 100
                thi = temp_f - Fraction("0.55") * dryness * max(temp_f - 58, 0)
                highest[str(day)] = max(highest[str(day)], thi)
    return highest


@pytest.mark.slow
def test_triggers_on_the_real_weather_at_lex(data):
    path = data / "weather/LEX.csv.gz"
    hot_days = sorted(day for day, thi in highest_thi_by_summer_day(path).items() if thi >= 82)
    program = program_file(zone="EKPC", thi_trigger=82)
    triggers = Output("peak-shaving", "triggers", "--program", program, "--weather", path)
    assert hot_days
    assert triggers.json["triggered_days"] == hot_days
    assert "CVG, SDF" in triggers.finding("stations_absent")
