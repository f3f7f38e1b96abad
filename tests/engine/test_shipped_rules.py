"""What the shipped rule files must do beyond `rules check`, which overlays need not."""

from collections import Counter

from loadrules.engine.entries import Check, Fact, Parameter
from loadrules.engine.rulebook import shipped
from loadrules.engine.subjects import columns_of
from loadrules.engine.syntax import qualify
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
