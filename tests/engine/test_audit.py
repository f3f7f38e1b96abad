"""What `rules check` finds in the entries themselves. Their wiring is in test_contract.py."""

import pytest

from tests.engine.orchard import audit_report, orchard_book

PEAR_ROW = "{id: pear, when: {fruit: pear}, then: 3}"
CONDITION = "crop_kg < least_crop_kg"


@pytest.mark.parametrize(
    ("old", "new", "said"),
    [
        (f"      - {PEAR_ROW}\n", "", "Gap: no row covers fruit = pear"),
        ("{fruit: pear}", "{fruit: [apple, pear]}", "Overlap: rows apple and pear both cover fruit = apple"),
        ("{fruit: pear}", "{fruit: paer}", "In row pear, 'paer' is unknown"),
        ("{fruit: pear}", "{friut: pear}", "In row pear, 'friut' is unknown"),
        ("id: pear", "id: apple", "Two rows are called apple"),
        ("inputs: [fruit]", "inputs: [crop_kg]", "has no fixed set of values"),
        ("then: 3", "then: true", "It mixes flag and number"),
        (CONDITION, "crop_kg < leest_crop_kg", "Did you mean least_crop_kg?"),
        (CONDITION, "crop_kg < fruit", "'<' cannot take (number, text)"),
        (CONDITION, "fruit == 'paer'", "'paer' is not a possible value"),
        (CONDITION, "not poor_crop", "go round in a circle"),
        (CONDITION, "crop_kg", "A check must give true or false"),
        (CONDITION, "round(crop_kg, pickers) > 1", "The number of decimals"),
        (CONDITION, "crop_kg.__class__.__name__", "is not allowed in a rule"),
        (CONDITION, "open('x')", "There is no function 'open'"),
        ("{crop_kg} kg", "{crop} kg", "The name 'orchard.crop' is unknown"),
        ("cite: A made-up handbook\n", "", "It has no citation"),
        ("title: Least crop,", "title: Least crop, revisions: [2],", "does not hold under revision 1"),
    ],
)
def test_a_fault_is_named_and_placed(old, new, said):
    report = audit_report(orchard_book(old, new))
    assert said in report
    assert report.startswith("orchard/rules.yaml, line ")


def test_a_row_that_earlier_rows_hide_is_found():
    table = "hit: unique\n    inputs: [fruit]\n    rows:\n"
    hiding = "hit: first\n    inputs: [fruit]\n    rows:\n      - {id: any, then: 1}\n"
    assert "Row pear is never reached" in audit_report(orchard_book(table, hiding))
