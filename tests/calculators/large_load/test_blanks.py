"""Finding the fields that a document leaves blank."""

import pytest

from loadrules.calculators.blanks import blank_fields, is_named, is_unanswered
from loadrules.calculators.large_load.submission import Submission
from loadrules.core.models import validate


@pytest.mark.parametrize("value", [None, "", "TBD", "N/A", "To be determined"])
def test_a_placeholder_is_unanswered(value):
    assert is_unanswered(value)


@pytest.mark.parametrize("value", [0, False, "none", "Alder Compute"])
def test_zero_and_no_are_answers(value):
    assert not is_unanswered(value)


def test_a_document_is_not_named_by_saying_that_there_is_none():
    assert is_named("study.pdf")
    assert not any(is_named(text) for text in (None, "TBD", "None", "pending"))


def test_blank_fields_are_found_at_any_depth_but_not_inside_a_skipped_list():
    content = {"projects": [{"owner": "Alder", "financial_terms": {"exit_fee": "None"}}, {"owner": "TBD"}]}
    submission = validate(Submission, content, "a submission")
    wanted = ["name", "owner", "exit_fee"]
    assert list(blank_fields(submission, wanted)) == [
        ("submitter", "name"),
        ("projects", 1, "owner"),
        ("projects", 1, "financial_terms", "exit_fee"),
    ]
    assert list(blank_fields(submission, wanted, skip=["projects"])) == [("submitter", "name")]


def test_an_empty_list_is_an_answer_only_where_leaving_it_out_would_differ():
    submission = validate(Submission, {"states": [], "supplemental_projects": []}, "a submission")
    assert list(blank_fields(submission, ["states", "supplemental_projects"])) == [("states",)]
