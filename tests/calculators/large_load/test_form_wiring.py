"""Holds the submission's models and the rule files together, so that a slip in adding a field cannot pass in silence.

`rules check` proves that the checks fit their subjects. It cannot see the models, so these tests do the rest.
"""

from datetime import date
from fractions import Fraction

import pytest

from loadrules.calculators.large_load.form_values import form_values
from loadrules.calculators.large_load.submission import Project
from loadrules.core.models import allowed_codes, validate
from loadrules.engine.entries import Fact
from loadrules.engine.rules import RuleContext
from loadrules.engine.subjects import columns_of
from loadrules.engine.syntax import name_of, names_in
from loadrules.formats.large_load_form import FORM
from tests.calculators.large_load.docket import latest_rules, rulebook
from tests.support import write

SUBJECT_OF_SHEET = {
    "Submission": "submission",
    "Projects": "submitted_project",
    "Schedule": "submitted_year",
    "Monthly": "submitted_month",
    "RERRA": "state",
    "Totals": "total",
}
KIND_OF_TYPE = {str: "text", bool: "flag", date: "date", int: "number", Fraction: "number"}


def cells_of(sheet):
    """The fields on one sheet of the Excel form, by heading."""
    [tab] = [tab for tab in FORM.tabs if tab.title == sheet]
    return {cell.heading: cell for cell in FORM.entries(tab)}


def facts_of(subject):
    columns = columns_of(f"large_load.{subject}", rulebook().subjects)
    return {id.removeprefix("large_load.") for id in columns.entry_ids}


def test_every_field_of_a_project_has_a_default():
    """A blank is reported as a gap, with all the others. A field with no default would refuse the whole file."""
    required = [name for name, field in Project.model_fields.items() if field.is_required()]
    assert not required, "Add `= None` to these fields of Project, and `| None` to their types."


def test_form_values_are_named_as_the_form_heads_its_columns():
    content = {"owner": "TBD", "duplicate": {"sites": 3, "locations": ["DOM", "ERCOT"]}, "schedule": [{"year": 2030}]}
    values = form_values(validate(Project, content, "a project"))
    assert values["owner"] is None
    assert values["duplicate_sites"] == 3
    assert values["duplicate_locations"] == "DOM; ERCOT"
    assert values["withheld"] is None
    assert "schedule" not in values
    assert values.keys() >= cells_of("Projects").keys()


def test_every_fact_of_a_submitted_project_is_a_field_of_the_form():
    unfilled = rulebook().subjects["large_load.submitted_project"].facts.keys() - cells_of("Projects").keys()
    assert not unfilled, "Add these to Project in submission.py, or spell the facts as the fields are spelled."


def test_the_rules_can_see_every_field_of_a_project():
    seen = facts_of("submitted_project") | set(latest_rules().choices("field"))
    # A shape is 24 numbers, which no fact can hold.
    unseen = cells_of("Projects").keys() - seen - {"hourly_shape"}
    assert not unseen, "Declare these as facts of submitted_project, in rules/large_load/completeness.yaml."


@pytest.mark.parametrize(("sheet", "subject"), SUBJECT_OF_SHEET.items())
def test_a_fact_has_the_kind_and_the_codes_of_its_field(sheet, subject):
    cells = cells_of(sheet)
    for name in cells.keys() & facts_of(subject):
        cell = cells[name]
        kind = latest_rules().edition.kind(f"large_load.{name}")
        expected = "text" if cell.is_list or allowed_codes(cell.field) else KIND_OF_TYPE[cell.kind]
        assert kind.name == expected, f"Give the fact {name} `kind: {expected}`."
        if kind.choices:
            assert allowed_codes(cell.field) == kind.choices, f'Give the field {name} OneOf("large_load.{name}").'


def test_every_field_that_may_not_be_blank_is_on_the_form_and_has_a_row_that_says_so():
    rules = latest_rules()
    on_form = {tab.path[-1] for tab in FORM.tabs if tab.path}
    for tab in FORM.tabs:
        on_form |= {cell.path[-1] for cell in FORM.entries(tab)}
    in_some_row = set()
    for row in rules.edition.entry("large_load.need").rows:
        in_some_row.update(row.when.get("field", []))

    fields = set(rules.choices("field"))
    assert not fields - on_form, "These choices of `field` are not fields in submission.py, so they are never blank."
    assert not fields - in_some_row, "These choices of `field` are in no row of `need`, so they are never needed."


def test_every_field_that_may_be_withheld_is_a_projects_and_is_one_that_the_rules_look_at():
    withholdable = set(latest_rules().choices("withheld_item"))
    cells = [*cells_of("Projects").values(), *cells_of("Schedule").values()]
    of_a_project = {cell.path[-1] for cell in cells}
    assert not withholdable - of_a_project, "These are choices of `withheld_item`, but a project has no such field."
    unlisted = withholdable - set(latest_rules().choices("field"))
    assert not unlisted, "These are choices of `withheld_item` but not of `field`, so no law can excuse them."


def test_every_adverse_check_is_about_one_submission_and_so_can_be_a_gap():
    rules = latest_rules()
    subjects = {id.removeprefix("large_load.") for id in rulebook().subjects}
    for subject in subjects - {*SUBJECT_OF_SHEET.values(), "blank", "project", "month", "zone_beyond"}:
        adverse = [id for id, check in rules.checks(subject).items() if check.severity == "adverse"]
        assert adverse == [], "This subject gives no gaps. Write the check for `each: submitted_project`."


def test_every_field_of_a_project_has_help():
    unexplained = [heading for heading, cell in cells_of("Projects").items() if not cell.field.description]
    assert not unexplained, "Put a docstring under each of these. The form and the schema show it."


def facts_read(edition, id):
    """The short names of the facts that a rule's value depends on, through any formulas and tables."""
    entry = edition.entry(id)
    if isinstance(entry, Fact):
        return {name_of(id)}
    names = set()
    for expression in entry.expressions():
        for read_id in names_in(edition.tree(id, expression)):
            names |= facts_read(edition, read_id)
    return names


def settles_a_blank(book, check, field):
    """Whether a case shows what a check does when `field` is blank, and nothing else keeps it from firing."""
    firing = []
    silent = []
    for placed in book.cases.values():
        if placed.area == "large_load" and check in placed.case.expect:
            given = {name: value for name, value in placed.case.given.items() if value != "blank"}
            (firing if placed.case.expect[check] == "true" else silent).append(given)

    for given in firing:
        without_field = {name: value for name, value in given.items() if name != field}
        if field not in given or without_field in silent:
            return True
    return False


def completeness_slips(book):
    """Yield what to do about each check that may miss a project with a blank, or report one project many times."""
    rules = RuleContext(book).rules("large_load", latest_rules().revision)
    for id in rules.checks("submitted_project"):
        for field in sorted(facts_read(rules.edition, id) & cells_of("Projects").keys()):
            if not settles_a_blank(book, name_of(id), field):
                yield (
                    f"No case shows what {id} does when {field} is blank. Copy a case in which it fires, and leave "
                    f"out {field}. A comparison with a blank never fires, so to make it a gap use known() or first()."
                )
    for subject in ("submitted_year", "submitted_month"):
        for id in rules.checks(subject):
            if facts_read(rules.edition, id) <= facts_of("submitted_project"):
                yield f"{id} would repeat its finding for each row of a project. Write `each: submitted_project`."


def test_a_completeness_check_allows_for_a_blank_and_gives_one_finding():
    slips = list(completeness_slips(rulebook()))
    assert not slips, " ".join(slips)


FIRES_ON_NONE = "{name: none, given: {permitting: none, largest_mw: 2}, expect: {mine: true}}"


@pytest.mark.parametrize(
    ("each", "other_case", "said"),
    [
        ("submitted_project", "given: {largest_mw: 1}, expect: {mine: false}", "when permitting is blank"),
        ("submitted_project", "given: {largest_mw: 2}, expect: {mine: false}", None),
        ("submitted_project", "given: {largest_mw: 2}, expect: {mine: true}", None),
        ("submitted_year", "given: {largest_mw: 2}, expect: {mine: true}", "would repeat its finding"),
    ],
)
def test_a_slip_in_a_completeness_check_is_found(each, other_case, said):
    overlay = f"""
        area: large_load
        checks:
          mine: {{title: Mine, cite: Ours, revisions: [38, 39], each: {each}, severity: adverse,
                 message: No., cure: No., when: largest_mw > 1 and permitting == 'none'}}
        cases: [{FIRES_ON_NONE}, {{name: other, {other_case}}}]
        """
    folder = write("mine/mine.yaml", overlay).parent
    slips = [slip for slip in completeness_slips(rulebook().overlaid(folder)) if "large_load.mine " in slip]
    assert [said in slip for slip in slips] == ([True] if said else [])
