"""The review of plans, and the certification form's figures."""

import pandas as pd
import pytest

from loadrules.calculators.peak_shaving.certification import PlanToCertify, prepare_certification
from loadrules.calculators.peak_shaving.plan import Plan
from loadrules.calculators.peak_shaving.review import FiledPlans, review_plans
from loadrules.core.errors import InputError
from tests.calculators.load.builders import findings, numbers
from tests.calculators.peak_shaving.builders import GLASS, MILL, PLAN, document, new_context, plan, rival_plan_fields

[PROGRAM] = PLAN["programs"]
[HOMES] = PLAN["segments"]
HOMES_IN_2027 = PLAN["schedule"][0]
SIGNED = PLAN["certification"]
YEAR_2027 = {"year": 2027, "mw": 10}


def past_hour(interval_end):
    return {"interval_end": interval_end, "mw": 9}


def review(*plans):
    context = new_context()
    return review_plans(context, FiledPlans(plans=list(plans), sell_offers=[])), context


def test_a_complete_plan_is_approved_by_zone():
    result, _ = review(plan())
    assert result.outcome == "accepted"
    assert result.fields["deadline"] == pd.Timestamp("2026-09-16")
    assert result.fields["approved_mw"] == {"COMED": 10}
    assert result.headline == "The plan is approved: 10.000 MW in COMED."


@pytest.mark.parametrize(("day", "outcome", "mw"), [("2026-09-16", "accepted", 10), ("2026-09-17", "rejected", 0)])
def test_the_deadline(day, outcome, mw):
    result, _ = review(plan(submitted_on=day))
    assert result.outcome == outcome
    assert result.fields["approved_mw"] == {"COMED": mw}


@pytest.mark.parametrize(
    ("changes", "rule"),
    [
        ({"certification": {"signed": "no"}}, "unsigned"),
        ({"certification": {"signed": "yes", "plan_digest": "0" * 64}}, "changed_since_signing"),
        ({"tariff_or_order": "no"}, "no_tariff"),
        ({"tariff_or_order": ""}, "missing_field"),
        ({"contact": PLAN["contact"] | {"phone": None}}, "missing_field"),
        ({"legacy_dlc": {"offered": "yes", "cycling_strategy": "50%", "switch_operability_pct": 90}}, "no_studies"),
        ({"legacy_dlc": {"offered": "yes", "radio_signal": "yes", "uses_deemed_savings": "yes"}}, "missing_field"),
        ({"sites": [MILL | {"expected_plc_kw": 3000}, GLASS]}, "wrong_segment"),
        ({"sites": [MILL | {"shaving_kw": 601}, GLASS]}, "does_not_add_up"),
        ({"sites": [MILL, GLASS | {"account": MILL["account"]}]}, "listed_again"),
        ({"programs": [PROGRAM | {"participating_mw": 9}]}, "programs_disagree"),
        ({"programs": [PROGRAM | {"impacts": PROGRAM["impacts"][1:]}]}, "impact_table_short"),
        ({"programs": [PROGRAM | {"history_file": None}]}, "no_history"),
        ({"programs": [PROGRAM | {"history_from": "2005-01-01"}]}, "history_short"),
        ({"schedule": PLAN["schedule"][:2]}, "unscheduled"),
        ({"certification": SIGNED | {"officer": None}}, "missing_field"),
        ({"certification": SIGNED | {"title": "none"}}, "missing_field"),
        ({"certification": SIGNED | {"signed_on": None}}, "missing_field"),
        ({"certification": SIGNED | {"signed_on": "2025-09-08"}}, "signed_earlier"),
        ({"submitted_on": "2025-10-20"}, "wrong_forecast_year"),
        ({"sites": [MILL | {"letter_on": "2025-10-01"}, GLASS]}, "letter_out_of_date"),
        ({"sites": [MILL | {"expected_plc_kw": 599}, GLASS]}, "shaves_too_much"),
        ({"legacy_dlc": {"cycling_strategy": "Half of each hour"}}, "legacy_not_declared"),
        ({"programs": [PROGRAM | {"first_summer": 2028}]}, "program_starts_later"),
        ({"programs": [PROGRAM | {"months": [1, 2]}]}, "no_summer_month"),
        ({"programs": [PROGRAM | {"participating_mw": {2028: 10}}]}, "programs_disagree"),
        ({"programs": [PROGRAM | {"participating_mw": 50, "mw_by_year": [YEAR_2027]}]}, "yearly_mw_disagree"),
        ({"programs": [PROGRAM | {"history": [past_hour("1998-01-01T00:00-05:00")]}]}, "history_before_its_start"),
        ({"programs": [PROGRAM | {"history": [past_hour("2027-07-01T16:00-04:00")]}]}, "history_after_filing"),
        ({"schedule": [row | {"summer": 2026} for row in PLAN["schedule"]]}, "schedule_out_of_date"),
        ({"schedule": [row | {"customers": 1} for row in PLAN["schedule"]]}, "customers_disagree"),
        ({"schedule": [row | {"customers": 8000} for row in PLAN["schedule"]]}, "customers_disagree"),
        ({"schedule": [row | {"mw": 8} for row in PLAN["schedule"]]}, "segment_ahead"),
        ({"schedule": [row | {"mw": 4} for row in PLAN["schedule"]]}, "segment_behind"),
        ({"schedule": [HOMES_IN_2027 | {"mw": 1}, *PLAN["schedule"]]}, "summer_given_twice"),
        ({"schedule": [row | {"summer": 2028} for row in PLAN["schedule"]]}, "schedule_short"),
    ],
)
def test_each_gap_makes_the_plan_incomplete(changes, rule):
    result, context = review(plan(**changes))
    assert findings(context, rule)
    assert result.outcome == "incomplete"
    assert result.fields["approved_mw"] == {"COMED": 0}
    assert numbers(result.tables["zones"]["supported_mw"]) == [10]


def test_a_segment_for_a_later_summer_does_not_count():
    result, _ = review(plan(segments=[HOMES | {"for_summer": 2027}, HOMES | {"for_summer": 2028}]))
    assert result.outcome == "accepted"


def test_the_schedules_latest_row_up_to_the_first_summer_counts():
    earlier = HOMES_IN_2027 | {"summer": 2026, "mw": 1}
    later_and_lower = HOMES_IN_2027 | {"summer": 2028, "mw": 2}
    result, context = review(plan(schedule=[*PLAN["schedule"], later_and_lower, earlier]))
    assert result.outcome == "accepted"
    assert not findings(context, "segment_behind")
    [falls] = findings(context, "schedule_falls")
    assert falls.startswith("Example Lakeside Power/COMED/residential")


def test_a_growing_program_counts_at_its_mw_for_the_plans_summer():
    result, _ = review(plan(programs=[PROGRAM | {"participating_mw": {2026: 4, 2027: 10, 2028: 30}}]))
    assert result.fields["approved_mw"] == {"COMED": 10}


def test_staff_see_each_claim_with_the_mw_that_rest_on_it():
    growing_mill = MILL | {"plc_kw": 100, "letter_on": "2026-10-01"}
    ours = plan(sites=[growing_mill, GLASS | {"account": "TBD"}])
    result, _ = review(ours, plan(**rival_plan_fields()))

    table = result.tables["unverified"]
    claims = table[table["company"] == PLAN["company"]]
    assert list(zip(claims["claim"], numbers(claims["mw"]), strict=True)) == [
        ("filing_date", 10),
        ("tariff_or_order", 10),
        ("certification", 10),
        ("impacts", 10),
        ("history_file", 10),
        ("unnamed_customers", 8),
        ("existing_mw", 4),
        ("site_value", 1.4),
        ("no_account", 1.4),
        ("site_value", 0.6),
        ("letter_of_support", 0.6),
        ("load_growth", 0.5),  # it would shave 600 kW, and has 100 today
    ]


@pytest.mark.parametrize(
    ("address", "approved_mw", "is_flagged"),
    [("12 N Example St, Exampleton, Cook County, IL", 9.4, False), ("12 Example St, Exampleton, IL", 10, True)],
)
def test_a_sure_match_is_withheld_and_a_near_one_is_flagged_with_its_mw(address, approved_mw, is_flagged):
    result, context = review(plan(), plan(**rival_plan_fields(account=None, address=address)))
    assert numbers(result.tables["zones"]["approved_mw"]) == [approved_mw] * 2
    assert ["0.600 MW" in message for message in findings(context, "near_match")] == [True, True] * is_flagged


def test_a_plan_given_twice_is_refused():
    with pytest.raises(InputError, match="Give an entity's zone once"):
        review(plan(), plan())


def test_unknown_accounts_are_no_gap():
    result, _ = review(plan(sites=[site | {"account": "TBD"} for site in PLAN["sites"]]))
    assert result.outcome == "accepted"


def test_a_nearly_empty_plan_is_reviewed():
    result, _ = review(document(Plan, {"company": "X"}, "plan.yaml"))
    assert result.outcome == "incomplete"


@pytest.mark.parametrize(
    ("our_letter", "their_letter", "approved_mw"),
    [
        (None, None, [9.4, 9.4]),
        ("2026-10-15", None, [10, 9.4]),
        ("2026-10-16", None, [9.4, 9.4]),
        ("2026-10-01", "2026-10-15", [9.4, 9.4]),
        ("2026-10-01", "2026-10-16", [10, 9.4]),
    ],
)
def test_a_site_claimed_twice_goes_only_to_the_one_entity_with_a_letter(our_letter, their_letter, approved_mw):
    ours = plan(sites=[MILL | {"letter_on": our_letter}, GLASS])
    theirs = plan(**rival_plan_fields(letter_on=their_letter))
    result, _ = review(theirs, ours)
    assert numbers(result.tables["zones"]["approved_mw"]) == approved_mw
    assert result.outcome == "adjusted"


def test_several_plans_take_the_worst_outcome():
    late = plan(**rival_plan_fields(account="7", address="7 Other Road"), submitted_on="2026-09-17")
    result, _ = review(plan(), late)
    assert result.outcome == "rejected"
    assert result.headline == "Of 2 plans: 1 accepted, 1 rejected. Approved: 10.000 MW in COMED."


def test_the_digest_ignores_what_is_filled_in_after_signing_and_nothing_else():
    digest = plan().content.digest
    afterwards = plan(certification={}, submitted_on="2026-09-11", sites=[MILL | {"letter_on": "2026-10-01"}, GLASS])
    assert afterwards.content.digest == digest
    assert plan(sites=[MILL | {"shaving_kw": "600.0"}, GLASS]).content.digest == digest
    assert plan(sites=[MILL | {"shaving_kw": "600.1"}, GLASS]).content.digest != digest


def certify(plan_to_certify, wording=()):
    context = new_context()
    return prepare_certification(context, PlanToCertify(plan_to_certify, list(wording))), context


def test_the_forms_digest_binds_the_signature_to_the_plan():
    form, context = certify(plan(certification={}))
    assert form.outcome == "draft"
    assert not form.adverse
    assert "note" not in {finding.severity for finding in context.findings}

    signed = SIGNED | {"plan_digest": form.fields["plan_digest"]}
    result, _ = review(plan(certification=signed, submitted_on="2026-09-11"))
    assert result.outcome == "accepted"
    _, context = review(plan(certification=signed, methods="Something else"))
    assert findings(context, "changed_since_signing")


@pytest.mark.parametrize(("characters", "outcome"), [(12, "accepted"), (11, "incomplete")])
def test_twelve_characters_of_the_digest_are_enough(characters, outcome):
    quoted = plan().content.digest[:characters].upper()
    result, _ = review(plan(certification=SIGNED | {"plan_digest": quoted}))
    assert result.outcome == outcome


def test_the_officer_is_told_of_the_plans_gaps():
    form, _ = certify(plan(methods=None), wording=["PJM's words."])
    assert form.outcome == "not_ready"
    assert form.adverse
    assert form.headline.endswith("is not ready to sign, because the plan has 1 gap.")


def test_a_form_is_ready_before_the_plan_is_signed_and_filed():
    form, context = certify(plan(certification={}, submitted_on=None), wording=["PJM's words."])
    assert (form.outcome, form.adverse) == ("ready", False)
    assert not findings(context, "missing_field")


def test_a_form_needs_a_company():
    with pytest.raises(InputError, match="must name the company"):
        certify(plan(company=None))
