"""A placeholder is no answer, in any field of a plan, and leaving an answer out gains nothing."""

import copy
import json

import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

from loadrules.calculators.answers import AnswerTest
from loadrules.calculators.peak_shaving.plan import Plan
from loadrules.calculators.peak_shaving.review import FiledPlans, review_plans
from loadrules.calculators.peak_shaving.sites import SiteClaim
from loadrules.core.errors import InputError
from loadrules.core.tree import parse_json
from loadrules.formats.documents import as_document
from loadrules.formats.read_context import ReadContext
from tests.calculators.peak_shaving.builders import GLASS, MILL, PLAN, new_context

PLACEHOLDERS = ["N/A", "TBD", "none", "None.", "nil", "unknown", "pending", "not applicable", "-", "?"]

LEGACY_CONTROL = {
    "offered": "yes",
    "cycling_strategy": "Half of each hour",
    "studies": ["Made-up study, 2024"],
    "studies_provided": "yes",
    "switch_operability_pct": "90",
}
FULL_PLAN = PLAN | {"legacy_dlc": LEGACY_CONTROL, "sites": [MILL | {"letter_on": "2026-10-01"}, GLASS]}
"""It is approved for 8.6 MW. A rival claims both sites, and the plan has the only letter for the mill."""
OFFERS = [SiteClaim("A CSP", "COMED", None, site["address"], None) for site in (MILL, GLASS)]

# What Attachments D and E do not insist on. An item of a list of numbers is not a field.
OPTIONAL = {"account", "equipment", "regulatory_assumptions", "first_summer", "months", "line_losses", "letter_on"}


def paths_in(tree, path=()):
    """The path of every field, at any depth."""
    for step, branch in tree.items() if isinstance(tree, dict) else enumerate(tree):
        if isinstance(step, str):
            yield (*path, step)
        if isinstance(branch, dict | list):
            yield from paths_in(branch, (*path, step))


FIELDS = list(paths_in(FULL_PLAN))
REQUIRED_FIELDS = [path for path in FIELDS if path[-1] not in OPTIONAL and path != ("legacy_dlc",)]


def read(changes):
    """`FULL_PLAN` as read from a file, with a new value at each path. None if the file is refused."""
    tree = copy.deepcopy(FULL_PLAN)
    for path in sorted(changes, key=len, reverse=True):
        parent = tree
        for step in path[:-1]:
            parent = parent[step]
        parent[path[-1]] = changes[path]
    try:
        return as_document(parse_json(json.dumps(tree), "plan.json"), "plan.json", Plan, ReadContext())
    except InputError:
        return None


def approved_mw(changes):
    document = read(changes)
    if document is None:
        return 0
    return sum(review_plans(new_context(), FiledPlans([document], OFFERS)).fields["approved_mw"].values())


@pytest.mark.parametrize("placeholder", ["N/A", "nil", "pending"])
def test_every_field_takes_a_placeholder_as_a_blank(placeholder):
    answer_test = AnswerTest(new_context().rules("peak_shaving", 39))

    def answered(path, value):
        document = read({path: value})
        return document and answer_test.without_placeholders(document).content

    assert [path for path in FIELDS if answered(path, placeholder) != answered(path, None)] == []


@pytest.mark.parametrize(
    ("path", "phrase"),
    [
        (("tariff_or_order",), "none"),
        (("tariff_or_order",), "Pending approval"),
        (("tariff_or_order",), "not yet filed"),
        (("certification", "officer"), "TBD - to follow"),
        (("certification", "title"), "N/A (pending)"),
        (("methods",), "unknown at this time"),
        (("sites", 0, "address"), "xxx"),
    ],
)
def test_a_phrase_that_says_no_more_than_a_placeholder_is_a_gap(path, phrase):
    assert approved_mw({path: phrase}) == 0


def test_a_placeholder_is_not_a_study():
    assert float(approved_mw({})) == 8.6
    assert approved_mw({("legacy_dlc", "studies"): ["N/A", "none"]}) == 0


def test_the_digest_covers_placeholders_as_they_were_typed():
    changes = {("equipment",): "none"}
    signed = {("certification", "plan_digest"): read(changes).content.digest}
    assert float(approved_mw(changes | signed)) == 8.6
    assert approved_mw({("equipment",): None} | signed) == 0


@pytest.mark.slow
@settings(max_examples=30)
@given(st.dictionaries(st.sampled_from(FIELDS), st.sampled_from(PLACEHOLDERS), min_size=1, max_size=2))
def test_a_placeholder_never_gives_more_mw_than_a_blank(placeholders):
    assert approved_mw(placeholders) <= approved_mw(dict.fromkeys(placeholders))


@pytest.mark.slow
@settings(max_examples=40)
@given(
    flaw=st.sampled_from(
        [
            {},
            {("submitted_on",): "2026-09-17"},
            {("certification", "signed_on"): "2026-09-11"},
            {("tariff_or_order",): "no"},
            {("zones", 0, "planned_mw"): "7"},
            {("sites", 0, "expected_plc_kw"): "500"},
            {("programs", 0, "history_from"): "2005-01-01"},
            {("schedule", 0, "customers"): "10"},
            {("legacy_dlc", "studies_provided"): "no"},
        ]
    ),
    data=st.data(),
)
def test_blanking_a_required_field_never_raises_the_approved_mw(flaw, data):
    # The flawed field is the likeliest to be worth hiding, so it is drawn as often as all the others.
    path = data.draw(st.sampled_from(list(flaw) or REQUIRED_FIELDS) | st.sampled_from(REQUIRED_FIELDS))
    assert approved_mw(flaw | {path: None}) <= approved_mw(flaw)
