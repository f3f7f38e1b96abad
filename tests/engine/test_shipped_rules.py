"""What the shipped rule files must do beyond `rules check`, which overlays need not."""

import re
from collections import Counter
from functools import cache

from loadrules.core import spelling
from loadrules.engine import kinds
from loadrules.engine.audit import audit
from loadrules.engine.edition import Edition
from loadrules.engine.entries import Check, Fact, Parameter
from loadrules.engine.rulebook import shipped
from loadrules.engine.subjects import columns_of
from loadrules.engine.syntax import Constant, area_of, calls_in, name_of, qualify
from loadrules.formats.large_load_form import FORM
from loadrules.jobs import catalog
from tests.support import loadrules


def ids_of(entry_type):
    return {id for id, entry in shipped().entries.items() if isinstance(entry, entry_type)}


def test_they_are_sound():
    assert " 0 faults" in loadrules("rules", "check").stdout


def test_they_pass_their_cases():
    assert f"{len(shipped().cases)} passed, 0 failed" in loadrules("rules", "test").stdout


def test_no_two_cases_of_an_area_share_a_name():
    names = Counter((placed.area, placed.case.name) for placed in shipped().cases.values())
    assert [name for name, count in names.items() if count > 1] == []


def test_every_check_has_a_case_in_which_it_fires():
    fired = {
        qualify(name, placed.area)
        for placed in shipped().cases.values()
        for name, expected in placed.case.expect.items()
        if expected == "true"
    }
    assert ids_of(Check) - fired == set(), "Add a case with `expect: {NAME: true}` to the check's rule file."


def test_every_parameter_states_its_type_and_a_number_its_range():
    types = shipped().parameter_types
    assert ids_of(Parameter) - set(types) == set(), "Add kind: to the parameter."
    unbounded = [id for id, type in types.items() if type.holds_numbers and type.minimum is None]
    assert unbounded == [], "Add minimum: to the parameter."


def test_every_fact_is_a_column_of_some_subject():
    subjects = shipped().subjects
    columns = {id for subject_id in subjects for id in columns_of(subject_id, subjects).entry_ids}
    assert ids_of(Fact) - columns == set(), "Move the fact under its subject's `facts:`."


def test_a_unit_in_a_name_is_the_entrys_unit():
    units = {"kw": "kW", "mw": "MW", "kwh": "kWh", "mwh": "MWh", "usd": "$"}
    for id, entry in shipped().entries.items():
        unit = units.get(id.rpartition("_")[2])
        if unit and not isinstance(entry, Check):
            assert entry.unit == unit, f"{id} should have `unit: {unit}`, or another name."


@cache
def input_columns(area):
    """The columns and fields that a user fills in for the jobs that apply an area's rules."""
    columns = set()
    for job in map(catalog.job_named, catalog.NAMES):
        if area in job.areas:
            for declared in job.inputs:
                columns.update(getattr(declared.shape, "model_fields", ()))
    if area == "large_load":
        for tab in FORM.tabs:
            columns.update(cell.heading for cell in FORM.entries(tab))
    return columns


def test_the_field_that_a_check_points_to_is_an_input_column():
    """`rules check` holds the field to the check's subject, whose columns include some that no user fills in."""
    for id in ids_of(Check):
        field = shipped().entries[id].field
        assert not field or field in input_columns(area_of(id)), (
            f"{id} has `field: {field}`, but no input has that column. Add it to the input's model, or leave it out."
        )


def misspelled_names(text, known_names):
    """The words with an underscore in `text` that are nearly, but not quite, one of `known_names`."""
    words = set(re.findall(r"\b[a-z]+(?:_[a-z0-9]+)+\b", text))
    return {word for word in words - known_names if spelling.intended(word, known_names)}


def test_a_check_spells_the_names_in_its_wording_rightly():
    assert misspelled_names("Fill in backup_feul or backup_fuel.", {"backup_fuel"}) == {"backup_feul"}
    names_and_codes = set(map(name_of, shipped().entries))
    for entry in shipped().entries.values():
        names_and_codes.update(getattr(entry, "choices", ()))
    for id in ids_of(Check):
        check = shipped().entries[id]
        misspelled = misspelled_names(f"{check.message} {check.cure}", names_and_codes | input_columns(area_of(id)))
        assert not misspelled, f"Correct the spelling in the message or the cure of {id}."


def unproved_words(edition, id):
    """The quoted words that a rule compares with something whose choices do not include them."""
    trees = [edition.tree(id, expression) for expression in edition.entry(id).expressions()]
    comparisons = [call for tree in trees for call in calls_in(tree) if call.function in ("==", "!=", "in")]
    for call in comparisons:
        for quoted, other in (call.arguments, reversed(call.arguments)):
            if isinstance(quoted, Constant):
                words = kinds.of_value(quoted.value).choices
                yield from set(words) - set(kinds.of_node(other, edition.kind).choices)


def test_a_quoted_word_is_one_of_the_choices_or_is_listed_here():
    """A misspelled word would never match, even in a case that repeats the slip."""
    of_free_text = {"data_center", "COMED", "large-load review", "peak-shaving review"}
    for revision in shipped().revisions():
        edition = Edition(shipped(), revision)
        for id in edition.entries:
            unknown = set(unproved_words(edition, id)) - of_free_text
            assert not unknown, f"{id}: check the spelling. If the fact is free text, list the word in this test."


def test_each_jobs_part_of_them_is_sound_by_itself():
    """That part alone is audited when a user gives `--set` or `--rules`."""
    for areas in {catalog.job_named(name).areas for name in catalog.NAMES}:
        assert audit(shipped().only(areas)) == [], areas
