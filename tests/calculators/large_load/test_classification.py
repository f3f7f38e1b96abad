"""The threshold, verification, Firm and Non-Firm, duplicates and lookalikes."""

import pandas as pd

from loadrules.calculators.large_load.lookalikes import owner_keys
from tests.calculators.large_load.docket import (
    BY_STAFF,
    COMMITTED,
    DUPLICATE,
    FIRM,
    SILENT,
    VERIFIED,
    Review,
    flat,
    latest_rules,
    rulebook,
    submission,
)


def test_the_threshold_is_by_zone_and_load_type():
    small = [FIRM | flat(25), FIRM | flat(25), FIRM | flat(49) | {"load_type": "industrial"}]
    assert Review(submission(*small)).accepted() == [25, 25, 0]

    earlier = Review(submission(*small, submitted_on="2026-06-01"))
    assert earlier.result.revision == 38
    assert earlier.outcome == "rejected"
    assert earlier.accepted() == [0, 0, 0]


def test_two_submitters_do_not_reach_the_threshold_together():
    assert Review(submission(FIRM | flat(30)), submission(FIRM | flat(30), name="Other")).accepted() == [0, 0]


def test_spellings_of_data_center_count_together():
    sites = [FIRM | flat(30) | {"load_type": text} for text in ("Data Centers", "datacentre")]
    assert Review(submission(*sites)).accepted() == [30, 30]


def test_a_closure_counts_whole_once_verified():
    closure = submission(FIRM | flat(-80, year=2028) | dict.fromkeys(["stage", "online_date", "site_control"]))
    assert Review(closure).accepted() == [0]

    review = Review(closure, preset="pjm_2026", verification=[VERIFIED])
    assert review.outcome == "accepted"
    assert review.column("adjustments", "firm_mw") == [-80]


def test_overlap_with_the_model_excludes_that_project_alone():
    checklists = [{"project_id": "P2", "by": "Reviewer", "in_economic_drivers": True}, VERIFIED]
    review = Review(submission(FIRM | flat(100), FIRM | flat(100)), verification=checklists)
    assert review.accepted() == [100, 0]


def test_the_cure_says_how_much_would_become_firm():
    uncommitted = COMMITTED | {"financial_commitment": False}
    assert "A financial commitment would make 140.000 MW Firm" in Review(submission(uncommitted)).finding(
        "needs_financial"
    )
    in_part = uncommitted | {"firm_capacity_mw": 400} | flat(1000)
    assert "would make 400.000 MW Firm" in Review(submission(in_part)).finding("needs_financial")


def test_an_eso_would_also_undo_the_cut_for_duplicates():
    cure = Review(submission(DUPLICATE)).finding("needs_commitments")
    assert "An ESO or CC would make 420.000 MW Firm" in cure
    assert "now 140.000 MW" in cure


def test_the_other_interpretation_of_firm_is_flagged_and_can_be_taken():
    content = submission(FIRM | {"financial_commitment": False})
    assert Review(content).findings("firm_reading_matters")

    stricter = rulebook().setting({"financial_needed_with_all": "true"})
    assert set(Review(content, book=stricter).column("projects", "category")) == {"non_firm"}


def test_duplicates_are_discounted_allocated_or_justified():
    half_duplicative = DUPLICATE | {"duplicate": DUPLICATE["duplicate"] | {"mw": 210}}
    justified = SILENT | {"duplicate": {"answer": "yes", "justification": "The other request was withdrawn."}}
    allocation = BY_STAFF | {"project_id": "P2", "action": "allocate", "keep_share": 0.9}
    review = Review(submission(half_duplicative, DUPLICATE, justified), decisions=[allocation])
    assert review.accepted(year=2031) == [210 + 70, 378, 280]
    assert review.findings("duplicate_justified")


def test_an_owner_is_the_same_whatever_its_case_punctuation_or_legal_form():
    owners = pd.Series(["Alder Compute", "The ALDER-COMPUTE, L.L.C.", "Holdings Inc"])
    assert owner_keys(latest_rules(), owners).tolist() == ["aldercompute", "aldercompute", "Holdings Inc"]


def test_lookalikes_are_flagged_and_not_cut():
    other = submission(FIRM | flat(800) | {"owner": "ALDER COMPUTE, L.L.C."}, name="Other")
    review = Review(submission(FIRM), other)
    assert "Example Valley Power/P1" in review.finding("looks_alike")
    assert review.accepted(year=2031) == [850, 800]


def test_within_a_submission_only_an_owners_undeclared_projects_in_two_zones_look_alike():
    in_other_zone = FIRM | {"zone": "DOM"}
    projects = [
        FIRM | {"owner": "Two zones"},
        in_other_zone | {"owner": "Two zones"},
        FIRM | {"owner": "One zone"},
        FIRM | {"owner": "One zone"},
        FIRM | {"owner": "Declared"},
        in_other_zone | {"owner": "Declared", "duplicate": {"answer": "yes"}},
    ]
    finding = Review(submission(*projects)).finding("looks_alike")
    assert finding.startswith("Example Valley Power/P1 It has the same owner as Example Valley Power/P2,")


def test_a_placeholder_is_no_justification_for_a_duplicate():
    for placeholder in ("not applicable", "N/A", "none"):
        review = Review(submission(SILENT | {"duplicate": {"answer": "yes", "justification": placeholder}}))
        assert review.accepted(year=2031) == [0]
