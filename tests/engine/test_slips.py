"""What `rules check` finds in rules that would run, but not as they were meant to."""

import pytest

from loadrules.commands import rules as rules_command
from loadrules.engine.errors import WiringError
from loadrules.engine.slips import likely_slips
from tests.engine.orchard import audit_report, orchard_book, overlaid, rules_of
from tests.support import loadrules, one_line

POWER = """
parameters:
  pump_kw: {title: Pump, value: 1, unit: kW}
  fan_kw: {title: Fan, value: 1, unit: kW}
  line_mw: {title: Line, value: 1, unit: MW}
"""


def with_check(fields):
    return overlaid(f"{POWER}checks:\n  poor_crop:\n    {fields}")


@pytest.mark.parametrize(
    ("fields", "said"),
    [
        ("when: first(fruit, 'paer') == 'pear'", "The fallback 'paer' is not one of the choices"),
        ("when: first(fruit, 'paer') == 'paer'", "Did you mean pear?"),
        ("when: pump_kw > line_mw", "It mixes pump_kw (kW) with line_mw (MW)"),
        ("when: pump_kw - line_mw > 0", "It mixes"),
        ("when: max(pump_kw, line_mw) > 0", "It mixes"),
        ("when: round(first(pump_kw, 0) + fan_kw) > line_mw", "It mixes"),
        ("when: (pump_kw if true else line_mw) > 0", "It mixes"),
        ("field: hectares", "Its field 'hectares' is not a column of the subject tree"),
        ("field: crop_gk", "crop_kg"),
    ],
)
def test_a_slip_is_named_and_placed_but_does_not_stop_a_job(fields, said):
    book = with_check(fields)
    [slip] = likely_slips(book)
    assert said in str(slip)
    assert "checks.poor_crop" in slip.place
    assert audit_report(book) == ""


@pytest.mark.parametrize(
    "fields",
    ["when: first(fruit, 'pear') == 'pear'", "when: pump_kw + fan_kw > line_mw * 1000", "field: tree_id"],
)
def test_what_is_meant_is_no_slip(fields):
    assert likely_slips(with_check(fields)) == []


def test_a_slip_is_a_warning_in_a_users_folder_and_a_fault_in_the_shipped_rules(monkeypatch):
    slip = "first(fruit, 'paer') == 'pear'"
    monkeypatch.setattr(rules_command, "rulebook", lambda *_, **__: with_check(f"when: {slip}"))
    assert one_line(loadrules("rules", "check").stdout).startswith("Warning: mine.yaml")
    monkeypatch.setattr(rules_command, "rulebook", lambda *_, **__: orchard_book("crop_kg < least_crop_kg", slip))
    assert "1 fault." in loadrules("rules", "check", status=1).stdout


def test_a_check_is_pointed_only_to_subjects_that_take_checks():
    fact_on_two_subjects = "day: {title: The day, kind: date}\n    borrows: [hectares]\n"
    book = orchard_book("day: {title: The day, kind: date}\n", fact_on_two_subjects)
    book.entries["orchard.poor_crop"] = book.entries["orchard.poor_crop"].model_copy(update={"when": "hectares > 1"})
    assert "It is known for each field. Put one of those under each:" in audit_report(book)


def test_a_parameter_that_python_misspells_is_a_wiring_error():
    with pytest.raises(WiringError, match=r"orchard\.pickres, which no rule file has\. Did you mean pickers"):
        rules_of(orchard_book()).as_int("pickres")
