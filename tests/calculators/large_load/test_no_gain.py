"""Neither a placeholder nor a blank gains MW, and a contradiction is a gap."""

import copy
import random

import pytest

from tests.calculators.large_load.docket import (
    BY_STAFF,
    COMMITTED,
    DUPLICATE,
    FIRM,
    NON_FIRM,
    SILENT,
    SUBMISSION,
    Review,
    flat,
    latest_rules,
    submission,
)

RERRA = SUBMISSION["rerra"][0]
PLACEHOLDERS = ["N/A", "TBD", "None", "no", "unknown", "Pending", "-", "?", "None received", "No feedback received yet"]
PLACEHOLDERS += ["Awaiting a response", "TBD - ask the developer", "Will provide later", "See above", "Confidential"]


def gaps_by_submitter(*submissions, **assumptions):
    review = Review(*submissions, **assumptions)
    gaps = zip(review.column("submissions", "submitter"), review.result.exhibits["gaps"], strict=True)
    return {submitter: [gap.rule.removeprefix("large_load.") for gap in found] for submitter, found in gaps}


def test_a_placeholder_is_neither_feedback_nor_a_justification():
    texts = [*PLACEHOLDERS, "Yes", "Under review"]
    submissions = []
    for number, text in enumerate(texts):
        project = SILENT | flat(300) | {"duplicate": {"answer": "yes", "justification": text}}
        submissions.append(submission(project, name=f"S{number}", rerra=[RERRA | {"feedback": text}]))
    review = Review(*submissions)
    assert review.accepted() == [0] * len(texts)
    assert len(review.findings("no_rerra_feedback")) == len(texts)


def test_short_real_answers_stand():
    justified = SILENT | flat(300) | {"duplicate": {"justification": "Pending permits elsewhere were refused."}}
    without_rights = FIRM | flat(300) | {"site_control": "none", "owner": "X"}
    without_fee = FIRM | flat(300) | {"financial_terms": FIRM["financial_terms"] | {"exit_fee": "None"}}
    record = RERRA | {"feedback": "No objection.", "submitter_response": "Agreed."}
    assert Review(submission(justified, without_rights, without_fee, rerra=[record])).outcome == "accepted"


def test_a_placeholder_is_a_gap_in_each_required_text():
    fields = ["owner", "location", "lse", "load_type", "permitting", "stage_details"]
    review = Review(submission(NON_FIRM | dict.fromkeys(fields, "Pending"), name="Pending"))
    assert [finding.message.split()[0] for finding in review.findings("missing_field")] == ["name", *fields]


def any_project(generator):
    years = sorted(generator.sample(range(2028, 2034), generator.randint(1, 3)))
    schedule = []
    for year in years:
        demand_mw = generator.randint(20, 500)
        schedule.append({"year": year, "demand_mw": demand_mw, "capacity_mw": demand_mw + generator.randint(0, 400)})
    return copy.deepcopy(generator.choice([FIRM, COMMITTED, DUPLICATE, SILENT, NON_FIRM])) | {
        "online_date": f"{generator.randint(2026, 2031)}-{generator.randint(1, 12):02}-01",
        "firm_capacity_mw": generator.choice([None, None, 300]),
        "schedule": schedule,
    }


def changed(project, path, value):
    """A copy of the project with another value at the end of `path`."""
    project = copy.deepcopy(project)
    part = project
    for step in path[:-1]:
        part = part[step] if isinstance(part, list) else part.setdefault(step, {})
    part[path[-1]] = value
    return project


def accepted_by_project_and_year(projects, **assumptions):
    # The distant view makes every review run to the same year, and cuts nothing.
    review = Review(submission(*projects), third_party=[{"zone": "AEP", "year": 2038, "mw": 10**9}], **assumptions)
    return review.result.tables["projects"].groupby(["project_id", "year"])["accepted_mw"].sum().to_dict()


def assert_no_gain(projects, altered_projects, **assumptions):
    before = accepted_by_project_and_year(projects, **assumptions)
    after = accepted_by_project_and_year(altered_projects, **assumptions)
    assert any(before.values())
    assert {key: mw for key, mw in after.items() if mw > before[key]} == {}


@pytest.mark.slow
@pytest.mark.parametrize("assumptions", [{}, {"preset": "pjm_2026"}])
def test_blanking_a_required_field_never_raises_the_accepted_mw(assumptions):
    generator = random.Random(3)
    fields = [name for name in latest_rules().choices("field") if name in COMMITTED and name not in ("id", "schedule")]
    paths = [(name,) for name in fields]
    paths += [("duplicate", name) for name in ("answer", "sites", "mw")]
    paths += [("schedule", row, name) for row in (0, -1) for name in ("year", "capacity_mw", "demand_mw")]
    projects = []
    blanked = []
    for path in paths * 25:
        # Each has a load type of its own, so that it meets the threshold or misses it by itself.
        project = any_project(generator) | {"load_type": f"industry {len(projects)}"}
        projects.append(project)
        blanked.append(changed(project, path, None))
    assert_no_gain(projects, blanked, **assumptions)


@pytest.mark.slow
def test_a_placeholder_never_gives_more_mw_than_a_blank():
    generator = random.Random(4)
    paths = [("owner",), ("location",), ("load_type",), ("stage_details",), ("withheld_under",)]
    paths += [("duplicate", "justification"), ("duplicate", "locations")]
    blanked = []
    with_placeholders = []
    for path in paths * 60:
        project = any_project(generator)
        if path == ("withheld_under",):
            project |= {"online_date": None, "withheld": ["online_date"]}
        text = generator.choice(PLACEHOLDERS)
        is_list = path[-1] == "locations"
        blanked.append(changed(project, path, [] if is_list else None))
        with_placeholders.append(changed(project, path, [text] if is_list else text))
    assert_no_gain(blanked, with_placeholders, preset="pjm_2026")


def test_a_withheld_online_date_and_capacity_do_not_lift_the_industry_figures():
    withheld = {"online_date": None, "withheld": ["online_date", "capacity_mw"], "withheld_under": "A state statute"}
    project = FIRM | withheld | {"schedule": [{"year": 2031, "demand_mw": 360}]}
    review = Review(submission(project), utilization=0.5, ramp_months=18)
    assert review.accepted() == [70, 180]  # 10 MW a month from January
    assert review.outcome == "adjusted"


def duplicate(**answers):
    return DUPLICATE | flat(300) | {"duplicate": {"answer": "yes", "mw": 300} | answers}


def test_each_contradiction_is_a_gap():
    stateless = FIRM | {"state": None}
    comed_totals = [SUBMISSION["totals"][0] | {"zone": "COMED"}]
    # Each submitter is named after the one check that it fails.
    contents = {
        "demand_before_online": submission(FIRM | {"online_date": "2029-01-01"}),
        "demand_over_capacity": submission(FIRM | flat(101, 100)),
        "project_without_rerra 1": submission(stateless | {"zone": "COMED"}, totals=comed_totals),
        "project_without_rerra 2": submission(stateless | {"location": "Mason County, West Virginia 25550"}),
        "state_contradicted 1": submission(FIRM | {"zone": "COMED"}, totals=comed_totals),
        "state_contradicted 2": submission(FIRM | {"location": "Mason County, WV"}),
        "too_few_sites": submission(duplicate(sites=2, locations=["DOM", "ERCOT"])),
        "nothing_duplicative": submission(duplicate(sites=2, locations=["DOM"], mw=0)),
        "duplicate_contradicted": submission(duplicate(answer="no")),
        "date_of_another_year": submission(FIRM, intent_notified_on="2025-07-28"),
        "stale_rerra_review": submission(FIRM, rerra=[RERRA | {"provided_on": "2025-08-03"}]),
    }
    gaps = gaps_by_submitter(*(content | {"submitter": {"name": name}} for name, content in contents.items()))
    assert gaps == {name: [name.split()[0]] for name in contents}


def test_what_only_looks_like_a_contradiction_is_no_gap():
    in_one_of_the_zones_states = FIRM | {"state": None, "location": "Dublin, Delaware County"}
    lists_itself = duplicate(sites=2, locations=["AEP", "ERCOT"])
    assert gaps_by_submitter(submission(in_one_of_the_zones_states, lists_itself, name="A")) == {"A": []}


def test_understating_the_sites_gains_nothing():
    assert Review(submission(duplicate(sites=1, locations=["DOM", "ERCOT"]))).accepted() == [100]


def test_last_years_date_does_not_pass_under_last_years_revision():
    assert gaps_by_submitter(submission(FIRM, name="A", submitted_on="2025-09-03")) == {"A": ["date_of_another_year"]}


def test_a_project_that_staff_make_non_firm_is_given_their_reason_alone():
    decision = BY_STAFF | {"project_id": "P1", "action": "override", "category": "non_firm"}
    review = Review(submission(FIRM | {"financial_commitment": False}), decisions=[decision])
    about_project = [finding.rule for finding in review.context.findings if finding.subject.endswith("/P1")]
    assert about_project == ["large_load.staff_decision"]


@pytest.mark.parametrize(("next_years_mw", "august_mw", "outcome"), [(100, 100, "incomplete"), (400, 300, "accepted")])
def test_a_summer_month_cannot_pass_the_schedule_and_staff_see_any_that_passes_its_year(
    next_years_mw, august_mw, outcome
):
    schedule = [*flat(100, 5000)["schedule"], *flat(next_years_mw, 5000, 2032)["schedule"]]
    monthly = [{"year": 2031, "month": 7, "demand_mw": 100}, {"year": 2031, "month": 8, "demand_mw": 300}]
    review = Review(submission(FIRM | {"schedule": schedule, "monthly": monthly}))
    assert review.column("adjustments", "month_8_mw", year=2031) == [august_mw]
    assert review.column("claims", "at_stake_mw", claim="monthly") == [200]
    assert review.outcome == outcome


@pytest.mark.parametrize("text", ["n/a - see notes", "Not disclosed", "None at present", "TBD 2027", "0"])
def test_a_phrase_that_says_nothing_justifies_no_duplicate(text):
    assert Review(submission(SILENT | {"duplicate": {"justification": text}})).accepted(year=2031) == [0]


@pytest.mark.parametrize(("location", "sites"), [("DOM, PPL and ERCOT", 4), ("Loudoun County, DOM", 2)])
def test_each_zone_in_one_entry_is_a_site(location, sites):
    duplicate = {"answer": "yes", "sites": 2, "locations": [location], "mw": 120}
    assert Review(submission(SILENT | flat(120) | {"duplicate": duplicate})).accepted(year=2031) == [120 / sites]
