"""What the shipped rule files must do beyond `rules check`, which overlays need not."""

from collections import Counter

from loadrules.engine import kinds
from loadrules.engine.audit import audit
from loadrules.engine.edition import Edition
from loadrules.engine.entries import Check, Fact, Parameter
from loadrules.engine.rulebook import shipped
from loadrules.engine.subjects import columns_of
from loadrules.engine.syntax import Call, Constant, qualify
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


def test_the_field_that_a_check_points_to_is_an_input_column():
    columns = set()
    for job in map(catalog.job_named, catalog.NAMES):
        for declared in job.inputs:
            columns.update(getattr(declared.shape, "model_fields", ()))
    fields = {id: shipped().entries[id].field for id in ids_of(Check)}
    assert {id: field for id, field in fields.items() if field and field not in columns} == {}


def calls_in(node):
    if isinstance(node, Call):
        yield node
        for argument in node.arguments:
            yield from calls_in(argument)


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
