import json
from datetime import date
from fractions import Fraction

import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

from loadrules.calculators.large_load.amounts import CHANGES
from loadrules.engine.rulebook import shipped
from loadrules.formats.source import Source
from loadrules.jobs.large_load import REVIEW
from loadrules.runner.request import Request
from tests.calculators.large_load.docket import (
    COMMITTED,
    DUPLICATE,
    FIRM,
    NON_FIRM,
    SILENT,
    SUBMISSION,
    WORKED,
    command,
    flat,
    submission,
)
from tests.support import Output, loadrules, refusal

STAFF = {"by": "Reviewer", "reason": "Because."}
VERIFIED = {
    "by": "Reviewer",
    "publicly_acknowledged": True,
    "single_site_or_industry": True,
    "in_economic_drivers": False,
}


def accepted(out, **where):
    return out.numbers("projects", "accepted_mw", **where)


def test_the_worked_case():
    out = Output(*WORKED)
    assert out.column("projects", "category", year="2031") == ["firm", "firm", "non_firm", "non_firm"]
    assert out.column("projects", "duplicate", year="2031") == ["none", "none", "discounted", "removed"]
    assert (accepted(out, year="2028"), accepted(out, year="2031")) == ([350, 140, 0, 0], [700, 140, 40, 0])
    assert out.numbers("adjustments", "total_mw") == [490, 490, 560, 880]
    assert out.json["outcome"] == "adjusted"
    assert all(
        out.findings(rule) for rule in ("no_hourly_data", "short_horizon", "no_independent_analysis", "no_methodology")
    )


def test_the_2026_practice_gives_1260_mw():
    projects = [
        FIRM | {"schedule": [{"year": 2031, "capacity_mw": 1000}]},
        NON_FIRM | {"schedule": [{"year": 2031, "capacity_mw": 1600}]},
    ]
    assert Output(*command(submission(*projects), preset="pjm_2026")).numbers("adjustments", "total_mw") == [1260]


def test_without_assumptions_no_industry_figure_is_applied_and_no_auction_year_assumed():
    out = Output(*command(submission(FIRM, NON_FIRM))[:3])
    assert accepted(out, year="2031") == [850, 0]
    assert out.findings("no_auction_year")
    assert Output(*command(submission(FIRM))[:3]).json["outcome"] == "accepted"


def test_every_gap_is_listed_at_once_and_the_figures_are_provisional():
    bare = {
        "zone": "AEP",
        "stage": "other",
        "financial_commitment": True,
        "supply_commitment": True,
        "duplicate": {"answer": "no"},
    }
    out = Output(*command(submission(bare | flat(100), states=["OH", "West Virginia"])))
    missing = {finding["message"].split()[0] for finding in out.findings("missing_field")}
    assert missing == {
        *("owner", "location", "lse", "load_type", "configuration", "site_control", "permitting", "online_date"),
        *("stage_details", "minimum_demand_pct", "term_years", "exit_fee"),
    }
    assert "/WV" in out.finding("no_rerra_review")
    assert (out.json["outcome"], accepted(out)) == ("incomplete", [100])
    loadrules(*command(submission(bare)), "--strict", status=1)


def test_even_an_empty_submission_is_reviewed():
    assert Output(*command({"forecast_year": 2027}), pdf=True).json["outcome"] == "incomplete"


def test_state_law_excuses_only_the_fields_withheld_under_it():
    withheld = FIRM | {"owner": None, "withheld": ["owner"], "withheld_under": "A state statute"}
    assert Output(*command(submission(withheld))).json["outcome"] == "accepted"
    assert Output(*command(submission(withheld | {"withheld_under": None}))).json["outcome"] == "incomplete"
    assert Output(*command(submission(withheld | {"lse": ""}))).finding("missing_field").count("lse") == 2


@pytest.mark.parametrize(
    ("change", "rule"),
    [
        ({"provided_on": None}, "no_rerra_date"),
        ({"provided_on": "2026-09-05"}, "late_rerra_review"),
        ({"meeting_held": None}, "no_rerra_meeting_answer"),
        ({"verified": False}, "rerra_unverified"),
        ({"feedback": None}, "no_rerra_feedback"),
        ({"submitter_response": None}, "one_perspective"),
    ],
)
def test_a_rerra_gap_is_a_gap_under_39_and_advisory_under_38(change, rule):
    words = command(submission(FIRM, rerra=[SUBMISSION["rerra"][0] | change]))
    for options, outcome in (([], "incomplete"), (["--revision", "38"], "accepted")):
        out = Output(*words, *options)
        assert (out.json["outcome"], len(out.findings(rule))) == (outcome, 1)


def test_the_threshold_is_by_zone_and_load_type():
    small = [FIRM | flat(25), FIRM | flat(25), FIRM | flat(49) | {"load_type": "industrial"}]
    assert accepted(Output(*command(submission(*small)))) == [25, 25, 0]
    earlier = Output(*command(submission(*small, submitted_on="2026-06-01")))
    assert (earlier.json["revision"], earlier.json["outcome"], accepted(earlier)) == (38, "rejected", [0, 0, 0])


def test_a_closure_counts_whole_once_verified():
    closure = submission(
        {key: FIRM[key] for key in ("owner", "zone", "location", "lse", "load_type")} | flat(-80, year=2028)
    )
    assert accepted(Output(*command(closure))) == [0]
    out = Output(*command(closure, preset="pjm_2026", verification=[VERIFIED]))
    assert (out.json["outcome"], out.numbers("adjustments", "firm_mw")) == ("accepted", [-80])


def test_overlap_with_the_model_excludes_that_project_alone():
    checklist = [{"project_id": "P2", "by": "Reviewer", "in_economic_drivers": True}, VERIFIED]
    assert accepted(Output(*command(submission(FIRM | flat(100), FIRM | flat(100)), verification=checklist))) == [
        100,
        0,
    ]


def test_a_portion_beyond_the_commitment_is_non_firm():
    out = Output(*command(submission(FIRM | {"firm_capacity_mw": 600}), non_firm_probability=0.5))
    assert accepted(out, year="2028") == [350, 0]
    assert accepted(out, year="2031") == [850 * 0.6, 850 * 0.4 / 2]


def test_the_cure_says_how_much_would_become_firm():
    out = Output(*command(submission(COMMITTED | {"financial_commitment": False})))
    assert "A financial commitment would make 140.000 MW Firm" in out.finding("needs_financial")


def test_the_other_reading_of_firm_is_flagged_and_can_be_taken():
    words = command(submission(FIRM | {"financial_commitment": False}))
    assert Output(*words).findings("firm_reading_matters")
    assert set(Output(*words, "--set", "financial_needed_with_all=true").column("projects", "category")) == {"non_firm"}


def test_duplicates_are_discounted_allocated_or_justified():
    part = DUPLICATE | {"duplicate": DUPLICATE["duplicate"] | {"mw": 210}}
    justified = SILENT | {"duplicate": {"answer": "yes", "justification": "The other request was withdrawn."}}
    decision = STAFF | {"project_id": "P2", "action": "allocate", "keep_share": 0.9}
    out = Output(*command(submission(part, DUPLICATE, justified), decisions=[decision]))
    assert accepted(out, year="2031") == [210 + 70, 378, 280]
    assert out.findings("duplicate_justified")


def test_lookalikes_are_flagged_and_not_cut():
    other = submission(FIRM | flat(800) | {"owner": "ALDER COMPUTE, L.L.C."}, name="Other")
    out = Output(*command(submission(FIRM), other))
    assert "Example Valley Power/P1" in out.finding("looks_alike")
    assert accepted(out, year="2031") == [850, 800]


def test_the_ramp_regions_and_constraints():
    project = FIRM | flat(360, year=2028) | {"online_date": "2028-02-01"}
    words = command(
        submission(project, project | {"substantiated": True}),
        ramp_months=12,
        regions=[{"zone": "AEP", "ramp_months": 36}],
        firm_constraints=[{"year": 2030, "keep_share": 0.5, "reason": "Transformers."}],
        rerra_totals=[{"zone": "AEP", "year": 2031, "mw": 1}],
    )
    out = Output(*words)
    assert (accepted(out, project_id="P1"), accepted(out, project_id="P2")) == (
        [60, 180, 150, 360],
        [360, 360, 180, 360],
    )
    first = out.rows("adjustments")[0]
    assert [first[f"month_{month}_mw"] for month in (1, 7, 12)] == ["360.000", "420.000", "470.000"]


def test_months_shapes_and_scenarios_pass_through():
    shaped = FIRM | flat(100, 100) | {"hourly_shape": [0.5] * 12 + [1] * 12}
    monthly = (
        FIRM
        | flat(200, 200)
        | {"monthly": [{"year": 2031, "month": 3, "demand_mw": 50}, {"year": 2031, "month": 6, "demand_mw": 200}]}
    )
    totals = [{"zone": "AEP", "year": 2031, "capacity_mw": 300, "demand_mw": 310, "low_mw": 200, "high_mw": 400}]
    out = Output(*command(submission(shaped, monthly, totals=totals), utilization=0.5))
    [row] = out.rows("adjustments")
    assert [row[name] for name in ("month_1_mw", "month_4_mw", "month_7_mw", "he_1_mw", "he_24_mw")] == [
        "50.000",
        "75.000",
        "150.000",
        "125.000",
        "150.000",
    ]
    assert (out.numbers("totals", "low_mw"), out.numbers("totals", "high_mw")) == ([200], [400])
    assert "310.000" in out.finding("totals_deviate")


def test_reconciliation_is_over_all_submissions_together():
    both = submission(FIRM | flat(500), NON_FIRM | flat(300)), submission(NON_FIRM | flat(100), name="Other")
    out = Output(*command(*both, third_party=[{"zone": "AEP", "year": 2031, "mw": 600}]))
    assert accepted(out) == [500, 75, 25]


def test_staff_decisions_change_the_figures_and_show_in_the_trace():
    gap = submission(FIRM | flat(100) | {"lse": None}, FIRM | flat(100))
    decisions = [
        STAFF | {"action": "discount", "keep_share": 0.8},
        STAFF | {"action": "override", "project_id": "P2", "mw": 60},
    ]
    out = Output(*command(gap, decisions=decisions))
    assert (out.json["outcome"], accepted(out)) == ("adjusted", [80, 48])
    assert "Reviewer set it to 60.000 MW: Because." in loadrules("explain", "out", "P2/2031").stdout
    rejected = Output(*command(gap, decisions=[STAFF | {"action": "reject"}]))
    assert (rejected.json["outcome"], accepted(rejected)) == ("rejected", [0, 0])


def test_past_accuracy_is_reported_and_changes_nothing():
    past = {"submitter": "Example Valley Power", "zone": "AEP", "year": 2025, "submitted_mw": 400, "actual_mw": 300}
    out = Output(*command(submission(FIRM), past_submissions=[past]))
    assert (out.numbers("accuracy", "realized_share"), out.json["outcome"]) == ([0.75], "accepted")


@pytest.mark.parametrize(
    ("own", "assumed", "said"),
    [
        (submission(FIRM | {"stage": "signed"}), {}, "projects[1].stage 'signed' is not a known code"),
        (submission(FIRM | {"ownr": "x"}), {}, "Did you mean owner?"),
        (submission(projects=[FIRM, FIRM]), {}, "Give each project its own id"),
        (submission(FIRM | {"schedule": FIRM["schedule"] * 2}), {}, "2028 is given twice"),
        (submission(), {"utilization": 70}, "utilization 70 is out of range"),
        (submission(), {"preset": "pjm_2062"}, "Did you mean pjm_2026?"),
        (submission(), {"decisions": [{"action": "reject", "by": "Reviewer"}]}, "decisions[1].reason It is missing"),
        (submission(), {"decisions": [STAFF | {"action": "discount"}]}, "Give keep_share"),
        (submission(), {"decisions": [STAFF | {"action": "reject", "project_id": "P9"}]}, "There is no project 'P9'"),
        (submission(), {"rerra_totals": [{"zone": "AEP", "year": 2031, "mw": 1}] * 2}, "is also at"),
    ],
)
def test_bad_input_is_refused(own, assumed, said):
    assert said in refusal(*command(own, **assumed), "--out", "out")


@st.composite
def projects(draw):
    sign, steps = (
        draw(st.sampled_from([1, 1, 1, -1])),
        draw(st.dictionaries(st.integers(2028, 2032), st.integers(1, 900), min_size=1)),
    )
    return draw(st.sampled_from([FIRM, COMMITTED, DUPLICATE, SILENT, NON_FIRM])) | {
        "zone": draw(st.sampled_from(["AEP", "DOM"])),
        "firm_capacity_mw": draw(st.none() | st.integers(0, 900)),
        "schedule": [{"year": y, "demand_mw": sign * mw, "capacity_mw": sign * (mw + 77)} for y, mw in steps.items()],
    }


def reviewed(submissions, target):
    assumed = {"last_rpm_year": 2029, "preset": "pjm_2026", "verification": [VERIFIED | {"submitter": "A"}]}
    assumed["rerra_totals"] = [{"zone": zone, "year": 2031, "mw": target} for zone in ("AEP", "DOM")]
    files = {
        "submissions": [Source(f"{own['submitter']['name']}.json", json.dumps(own).encode()) for own in submissions],
        "assumptions": [Source("assumptions.json", json.dumps(assumed).encode())],
    }
    return Request(REVIEW, files, {}, shipped(*REVIEW.areas), date(2026, 10, 1)).determine()


@settings(max_examples=10)
@given(st.lists(projects(), min_size=1, max_size=6), st.lists(projects(), min_size=1, max_size=6), st.integers(0, 1500))
def test_what_always_holds(first, second, target):
    submissions = [submission(*first, name="A"), submission(*second, name="B")]
    whole = reviewed(submissions, target)
    rows, waterfall = whole.tables["projects"], whole.tables["waterfall"]
    assert all(
        0 <= Fraction(got) / asked <= 1 if asked else got == 0
        for got, asked in zip(rows["accepted_mw"], rows["requested_mw"], strict=True)
    )
    assert (waterfall["requested_mw"] + sum(waterfall[name] for name in CHANGES) == waterfall["accepted_mw"]).all()
    assert waterfall["accepted_mw"].sum() == rows["accepted_mw"].sum() == whole.tables["adjustments"]["total_mw"].sum()
    firm = rows["category"] == "firm"
    assert list(rows["accepted_mw"][firm]) == list(reviewed(submissions, 10**6).tables["projects"]["accepted_mw"][firm])
    backward = reviewed([own | {"projects": own["projects"][::-1]} for own in submissions[::-1]], target)
    assert all(backward.csv_files[name] == whole.csv_files[name] for name in ("projects.csv", "adjustments.csv"))


def test_the_years_run_on_until_the_ramp_and_the_auctions_end():
    out = Output(*command(submission(FIRM | flat(700, 1000, 2028), NON_FIRM | flat(70, 100, 2028)), preset="pjm_2026"))
    assert out.numbers("adjustments", "total_mw") == [round(700 * 14 / 36, 3), round(700 * 26 / 36, 3), 735]


def test_months_after_a_late_start_follow_the_ramp_and_none_passes_capacity():
    late = FIRM | flat(360, year=2028) | {"online_date": "2028-09-01"}
    first = Output(*command(submission(late), ramp_months=12)).rows("adjustments")[0]
    assert [float(first[f"month_{month}_mw"]) for month in range(8, 13)] == [0, 30, 60, 90, 120]
    out = Output(*command(submission(FIRM | flat(100) | {"monthly": [{"year": 2031, "month": 10, "demand_mw": 5000}]})))
    assert out.numbers("adjustments", "month_10_mw") == [100]
    assert out.findings("month_disagrees")


def test_overrides_and_cures_respect_a_portion():
    part = {"firm_capacity_mw": 400} | flat(1000)
    decision = STAFF | {"action": "override", "project_id": "P1"}
    assert accepted(Output(*command(submission(FIRM | part), decisions=[decision | {"mw": 450}]))) == [400, 50]
    assert accepted(Output(*command(submission(FIRM | part), decisions=[decision | {"category": "firm"}]))) == [1000]
    out = Output(*command(submission(COMMITTED | part | {"financial_commitment": False})))
    assert "would make 400.000 MW Firm" in out.finding("needs_financial")


def test_a_placeholder_is_a_gap_and_spellings_of_data_center_count_together():
    assert "owner is missing" in Output(*command(submission(FIRM | {"owner": "TBD"}))).finding("missing_field")
    sites = [FIRM | flat(30) | {"load_type": text} for text in ("Data Centers", "datacentre")]
    assert accepted(Output(*command(submission(*sites)))) == [30, 30]


def test_a_zone_is_flagged_if_any_one_figure_has_too_few_customers():
    def flagged(first_year):
        projects = [
            FIRM | flat(100, year=year) | {"owner": name}
            for name, year in {"A": first_year, "B": 2031, "C": 2031}.items()
        ]
        return bool(Output(*command(submission(*projects))).findings("few_customers"))

    assert (flagged(2031), flagged(2028)) == (False, True)
