"""The manuals' terms, utilities' names, units in cells, prevailing time and periods, as people type them."""

from datetime import UTC, date, datetime
from fractions import Fraction

import pytest

import loadrules
from loadrules.calculators.drop.inputs import DropEvent, Location
from loadrules.calculators.drop.schedule import list_calls
from loadrules.calculators.large_load.submission import Submission
from loadrules.calculators.peak_shaving.program import ShavingProgram
from loadrules.core import times, units
from loadrules.core.errors import BadValueError, InputError, suggest
from loadrules.core.models import validate
from loadrules.core.values import Dialect
from loadrules.engine.audit import audit
from loadrules.engine.rulebook import shipped
from loadrules.formats.documents import read_document
from loadrules.formats.headers import likely_field
from loadrules.formats.read_context import ReadContext
from loadrules.formats.source import Source
from loadrules.formats.tables import read_table
from loadrules.grid import clock, utilities, zones

SITES = "registration_id,location_id,zone,program,method,plc_kw,loss_factor,committed_kw,comparison\n"
EVENTS = "event_id,zone,reason,start,end,registration_id\n"
AFTERNOON = "2026-07-15 14:00,2026-07-15 15:00"


def table(model, text, reader=None):
    return read_table([Source("a.csv", text.encode())], model, reader or ReadContext())


def submission(text):
    reader = ReadContext()
    return read_document(Source("a.yaml", text.encode()), Submission, reader).content, reader.findings


def refusal(read, *arguments):
    with pytest.raises((BadValueError, InputError)) as caught:
        read(*arguments)
    return str(caught.value)


def test_attachment_a_terms_are_read_as_codes():
    rows = (
        "A,A,PECO,Emergency/ Pre-Emergency Full (DR),Guaranteed Load Drop,1000,1,100,Customer Baseline\n"
        "B,B,PECO,Pre-Emergency Full,Firm Service Level (FSL),600 kW,1,100,N/A\n"
        "C,C,PECO,Emergency\u2013 Energy Only,GLD - Guaranteed Load Drop,1.2 MW,107%,0,Same Day (Before/After Event)\n"
    )
    sites = table(Location, SITES + rows)
    assert sites["program"].tolist() == ["emergency_full", "emergency_full", "emergency_energy_only"]
    assert sites["method"].tolist() == ["gld", "fsl", "gld"]
    assert sites["comparison"].tolist() == ["cbl", "none", "same_day"]
    assert list(sites["plc_kw"]) == [1000, 600, 1200]
    assert sites["loss_factor"][2] == Fraction("1.07")


@pytest.mark.parametrize(
    ("method", "said"),
    [
        ("Guaranted Load Drop", "Did you mean gld?"),
        ("Firm Service Level (GLD)", "'Firm Service Level (GLD)' is not a known code. Use one of"),
        ("Interval", "'Interval' is not a known code. Use one of"),
    ],
)
def test_an_unknown_code_is_quoted_as_typed(method, said):
    assert said in refusal(table, Location, SITES + f"A,A,PECO,economic,{method},1,1,1,\n")


def test_a_csp_initiated_test_for_the_rto_is_assessed_as_a_test(tmp_path):
    hours = "".join(f"A,2026-07-15T{hour:02}:00-04:00,400\n" for hour in range(24))
    texts = {
        "registrations": SITES + "A,A,Commonwealth Edison,emergency_full,fsl,1 MW,1,800,\n",
        "events": EVENTS + "t,RTO,CSP-Initiated Test,7/15/2026 1:00 PM CT,7/15/2026 3:00 PM EPT,\n",
        "meter": "location_id,interval_start,kw\n" + hours,
    }
    for name, text in texts.items():
        (tmp_path / f"{name}.csv").write_text(text)
    result = loadrules.run("drop", **{name: tmp_path / f"{name}.csv" for name in texts})
    [row] = result.tables["compliance"].to_dict("records")
    assert (row["delivered_kw"], row["shortfall_kw"]) == (600, 200)  # 1,000 - 400, against 800


def test_a_row_for_the_rto_calls_every_zone_that_has_no_row_of_its_own():
    rows = "".join(f"{zone},{zone},{zone},economic,fsl,,1,0,\n" for zone in ("PECO", "BGE", "DOM"))
    events = f"e,RTO,emergency,{AFTERNOON},\ne,BGE,test,{AFTERNOON},\nf,PJM,economic,{AFTERNOON},DOM\n"
    calls = list_calls(table(DropEvent, EVENTS + events), table(Location, SITES + rows))
    assert calls[["event_id", "zone", "reason"]].to_numpy().tolist() == [
        ["e", "PECO", "emergency"],
        ["e", "BGE", "test"],
        ["e", "DOM", "emergency"],
        ["f", "DOM", "economic"],
    ]


def test_a_placeholder_that_widens_an_event_is_noted():
    reader = ReadContext()
    table(DropEvent, EVENTS + f"e,AEP Ohio,test,{AFTERNOON},TBD\n", reader)
    assert [finding.message for finding in reader.findings] == [
        "'AEP Ohio' was read as the zone that it is in, AEP.",
        "'TBD' was read as a blank, and not as an id.",
    ]


@pytest.mark.parametrize(
    ("fact", "said"),
    [
        ("{names: {fsl: [Firm], gld: [FIRM]}}", ["'FIRM' is a name of both fsl and gld."]),
        ("{names: {fsl: [GLD]}}", ["'GLD' is a name of both gld and fsl."]),
        ("{choices: [fsl, gld, non_interval, other]}", []),
    ],
)
def test_two_codes_cannot_share_a_name(tmp_path, fact, said):
    (tmp_path / "a.yaml").write_text(f"area: drop\nfacts:\n  method: {fact}\n")
    causes = [fault.cause for fault in audit(shipped("drop").overlaid(tmp_path))]
    assert [cause for cause in causes if "name" in cause] == said


def test_a_submission_takes_the_manuals_terms_and_units():
    content, findings = submission("""
        submitter: {kind: Load Serving Entity (LSE)}
        states: [Washington D.C.]
        projects:
          - {zone: NOVEC, stage: Electric Service Obligation, configuration: Colocated, firm_capacity_mw: 1.2 GW,
             financial_terms: {term_years: 18 months, minimum_demand_pct: 85 percent}}
          - {zone: NOVEC, stage: Construction Commitment (CC), duplicate: {mw: 500 kW}}
    """)
    first, second = content.projects
    assert (content.submitter.kind, content.states) == ("lse", ["DC"])
    assert (first.zone, first.stage, first.configuration, first.firm_capacity_mw) == ("DOM", "eso", "co_located", 1200)
    assert (first.financial_terms.term_years, first.financial_terms.minimum_demand_pct) == (Fraction(3, 2), 85)
    assert (second.stage, second.duplicate.mw) == ("cc", Fraction(1, 2))
    assert [finding.rule for finding in findings] == ["input.zone_of_utility"]


def test_months_go_by_name_and_hours_by_he():
    program = validate(ShavingProgram, {"months": ["June", "sept", "7"], "hours_ending": ["HE15", "he 16"]}, "a")
    assert (program.months, program.hours_ending) == ([6, 9, 7], [15, 16])


def test_utilities_go_by_their_usual_names():
    expected = {
        "DOM": ["Dominion", "NOVEC", "Dominion Energy Virginia", "Dominion (DOM)", "DOM Zone"],
        "AEP": ["AEP Ohio", "Appalachian Power Co.", "I&M"],
        "APS": ["West Penn Power", "Potomac Edison"],
        "ATSI": ["FE", "Penn Power", "The Illuminating Company"],
        "COMED": ["Commonwealth Edison Company"],
        "DAYTON": ["The Dayton Power & Light Co.", "AES Ohio"],
        "DEOK": ["DUKE", "Duke Energy Ohio", "Duke Energy Ohio/Kentucky"],
        "DPL": ["Delmarva", "Choptank Electric Co-op"],
    }
    for zone, names in expected.items():
        assert {zones.read_zone(name) for name in names} == {zone}


def test_no_utility_is_listed_under_two_zones():
    for listed in (utilities.OWNERS, utilities.WITHIN_A_ZONE):
        for zone, names in listed.items():
            assert {zones.read_zone(name) for name in names.split(";")} == {zone}
    for names in utilities.ACROSS_ZONES:
        assert all("several zones" in refusal(zones.read_zone, name) for name in names.split(";"))


@pytest.mark.parametrize(
    ("name", "said"),
    [
        ("First Energy", "several zones: APS, ATSI, JCPL, METED and PENLC"),
        ("Duke Energy", "outside PJM"),
        ("DP&L", "Dayton Power and Light or Delmarva"),
        ("RTO", "the whole of PJM"),
        ("Dominion (AEP)", "not a PJM zone"),
        ("Duke Energy Progress", "not a PJM zone"),
        ("PEC", "not a PJM zone"),
    ],
)
def test_a_name_that_is_not_one_zone_is_refused_with_the_reason(name, said):
    message = refusal(zones.read_zone, name)
    assert said in message
    assert "Did you mean" not in message


def test_a_part_of_a_zone_never_stands_for_the_zones_load():
    assert [zones.read_area(name) for name in ("NOVEC", "AEP Ohio", "Dominion")] == ["NOVEC", "AEP Ohio", "DOM"]
    assert zones.find_zone("dominion") is None  # as in the file name old_dominion.csv
    assert "only a part of the zone DOM" in refusal(zones.read_whole_zone, "NOVEC")


@pytest.mark.parametrize(
    ("text", "field", "value"),
    [
        ("1,200.5kW", "plc_kw", "1200.5"),
        ("0.0000001 GW", "plc_kw", "0.1"),
        ("(40) megawatts", "demand_mw", "-40"),
        ("$1,100/MWh", "offer_price", "1100"),
        ("$0.045 per kWh", "lmp", "45"),
        ("45 USD", "lmp", "45"),
        ("250 $/MW-day", "net_cone", "250"),
        ("1 hour", "interval", "60"),
        ("85 °F", "temp_f", "85"),
    ],
)
def test_a_unit_is_converted_exactly(text, field, value):
    assert units.quantity(text, units.unit_of_field(field)) == Fraction(value)


@pytest.mark.parametrize(
    ("text", "field", "said"),
    [
        ("600 kWh", "plc_kw", "is energy, and power is wanted"),
        ("600 kVA", "plc_kw", "is apparent power"),
        ("60%", "plc_kw", "is a percentage"),
        ("600k", "plc_kw", "is not a number"),
        ("$250/MWh", "net_cone", "is a price of energy"),
        ("30 C", "temp_f", "is degrees Celsius"),
        ("5 MW", "customers", "a plain number is wanted"),
    ],
)
def test_a_unit_of_something_else_is_refused(text, field, said):
    assert said in refusal(units.quantity, text, units.unit_of_field(field))


def test_a_unit_does_not_hide_the_decimal_mark():
    text = SITES.replace(",", ";") + "A;A;PECO;economic;fsl;1,5 MW;1;1.200 kW;\n"
    [site] = table(Location, text).to_dict("records")
    assert (site["plc_kw"], site["committed_kw"]) == (1500, 1200)


@pytest.mark.parametrize(
    ("text", "utc_hour"),
    [
        ("7/15/2026 7:00 PM EPT", 23),
        ("1/15/2026 5pm ET", 22),
        ("2026-07-15 14:00 CPT", 19),
        ("2026-01-15 14:00 (CT)", 20),
        ("2026-07-15 14:00 Eastern Prevailing Time", 18),
        ("2026-07-15 14:00 Eastern Daylight", 18),
        ("2026-07-15 14:00 Central Standard Time", 20),
    ],
)
def test_a_prevailing_zone_after_a_time_wins_over_the_files(text, utc_hour):
    assert times.moment(text, Dialect(timezone=UTC)).hour == utc_hour


def test_a_prevailing_zone_is_never_dropped():
    assert times.stamp("2026-07-15 14:00 CT").offset == -5 * 3600
    assert "comes twice" in refusal(times.stamp, "2026-11-01 01:30 EPT")
    assert "depends on the date" in refusal(times.time_of_day, "14:00 CT")
    written = times.written_stamp("2026-11-01 01:30 EPT")
    assert (written.offset, written.zone) == (None, "America/New_York")
    assert clock.time_zone("Central Time").utcoffset(datetime(2026, 7, 15)).total_seconds() == -5 * 3600


@pytest.mark.parametrize(
    ("texts", "day"),
    [
        (["Q3 2028", "2028-Q3", "3Q28", "third quarter of 2028", "Sept. 2028", "9/2028", "2028-09"], date(2028, 9, 30)),
        (["2028", "H2 2028", "1905-07-20", "1909-07-21"], date(2028, 12, 31)),  # Excel's day 2028, in both systems
        (["February 2028"], date(2028, 2, 29)),
    ],
)
def test_a_period_is_read_as_its_last_day_with_a_note(texts, day):
    for text in texts:
        content, [note] = submission(f"projects: [{{online_date: {text}}}]")
        assert content.projects[0].online_date == day
        assert f"was read as {day}" in note.message
        assert "'190" not in note.message


def test_a_period_is_refused_as_typed_where_the_very_day_matters():
    assert "'2028' is a whole year" in refusal(submission, "submitted_on: 1905-07-20")
    assert "'Summer 2028' is not a date" in refusal(submission, "projects: [{online_date: Summer 2028}]")


@pytest.mark.parametrize(
    ("text", "option"),
    [
        ("NOVEC", "OVEC"),
        ("CSP-Initiated Test", "csp_initiated"),
        ("non-firm", "firm"),
        ("firm", "non_firm"),
        ("unsettled", "settled"),
        ("plc_mw", "plc_kw"),
        ("plc_kwh", "plc_kw"),
        ("wpl_kw", "plc_kw"),
        ("minimum", "maximum"),
        ("Site-0012", "Site-0013"),
        ("R12", "R21"),
    ],
)
def test_a_word_that_means_something_else_is_not_suggested(text, option):
    assert suggest(text, [option]) == f"Use one of: {option}."


@pytest.mark.parametrize(("text", "option"), [("emergancy", "emergency"), ("Site 12", "site-012"), ("tset", "test")])
def test_a_slip_is_suggested(text, option):
    assert suggest(text, [option]).startswith(f"Did you mean {option}?")


def test_a_heading_in_another_unit_is_not_simply_to_be_renamed():
    reader = ReadContext()
    table(Location, SITES.replace("plc_kw", "PLC (MW)") + "A,A,PECO,economic,fsl,1.2,1,0,\n", reader)
    [warning] = reader.findings
    assert "must then be in kW, and not in MW" in warning.cure


@pytest.mark.parametrize("heading", ["unsettled", "Not settled"])
def test_a_heading_is_not_taken_for_its_opposite(heading):
    assert likely_field(heading, DropEvent.model_fields) is None
