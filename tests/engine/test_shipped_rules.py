"""What the shipped rule files must do beyond `rules check`, which overlays need not."""

import re
import zipfile
from collections import Counter
from pathlib import Path

import loadrules as package
from loadrules.engine.entries import Check, Fact, Parameter
from loadrules.engine.rulebook import shipped
from loadrules.engine.subjects import columns_of
from loadrules.engine.syntax import name_of, qualify
from tests.support import STORED, WORKED_DROP, Output, loadrules

SOURCE = {path: path.read_text(encoding="utf-8") for path in Path(package.__file__).parent.rglob("*.py")}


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


def test_every_subject_is_named_by_a_calculator_or_included_in_another():
    subjects = shipped().subjects
    quoted_words = set(re.findall(r'"(\w+)"', "".join(SOURCE.values())))
    unused = [id for id, subject in subjects.items() if name_of(id) not in quoted_words]
    only_lends_columns = {
        qualify(name, id.partition(".")[0]) for id, subject in subjects.items() for name in subject.includes
    } - {id for id, subject in subjects.items() if subject.findings_about or subject.results}
    assert set(unused) - only_lends_columns == set()


def test_the_rule_files_that_release_0_1_0_exported_still_work():
    zipfile.ZipFile(STORED / "rules-export-1.zip").extractall("exported")
    assert " 0 faults" in loadrules("rules", "check", "--rules", "exported").stdout
    assert Output(*WORKED_DROP, "--rules", "exported").rows("hourly") == Output(*WORKED_DROP).rows("hourly")
