"""The contract between calculators and rules, from both sides."""

from datetime import date
from pathlib import Path

import pandas as pd
import pytest

from loadrules.core.errors import InputError
from loadrules.engine.cases import CaseRunner
from loadrules.engine.choices import OneOf
from loadrules.engine.errors import WiringError
from tests.engine.orchard import TREES, audit_report, orchard_book, overlaid, rules_of

CHECK_ON_A_FIELD = """
checks:
  mine: {{title: Mine, each: field, when: "{when}", severity: note, message: "{message}", cure: None.}}
"""


def from_frame(rules, rows):
    return rules.table("tree", pd.DataFrame(rows))


def from_rows(rules, rows):
    return rules.table_from_rows("tree", rows)


def test_a_declared_table_gives_results_and_findings():
    rules = rules_of(orchard_book())
    trees = rules.evaluate(rules.table_from_rows("tree", TREES), "income", "price")
    assert list(trees["income"]) == [20 * 2, 5 * 3]
    assert list(trees["price_rule"]) == ["orchard.price:apple", "orchard.price:pear"]

    [(row, finding)] = rules.run_checks(trees)
    assert (row, finding.rule, finding.subject) == (1, "orchard.poor_crop", "T2")
    assert list(rules.context.findings) == [finding]
    assert set(rules.context.applied) == {f"orchard.{n}" for n in ("income", "price", "poor_crop", "least_crop_kg")}


def test_a_carried_result_stands_for_its_rule():
    rules = rules_of(orchard_book())
    assert rules.evaluate_scalar("field", "income_per_hectare", income=90, hectares=4) == 22.5


def test_rules_do_not_see_an_undeclared_column_that_has_a_rules_name():
    rules = rules_of(orchard_book())
    trees = rules.table("tree", pd.DataFrame(TREES).assign(price=1000))
    assert list(rules.evaluate(trees, "income")["income"]) == [40, 15]


def test_a_table_with_no_rows_still_has_its_columns():
    rules = rules_of(orchard_book())
    fields = rules.evaluate(rules.table_from_rows("field", []), "income_per_hectare")
    assert list(fields.frame.columns) == ["field_id", "hectares", "income", "income_per_hectare"]
    assert rules.context.applied == {}


@pytest.mark.parametrize(
    ("slip", "said"),
    [
        (lambda rules: rules.table("tree", pd.DataFrame(TREES).drop(columns="crop_kg")), "has no column crop_kg"),
        (lambda rules: rules.table("tree", pd.DataFrame(TREES).drop(columns="tree_id")), "has no column tree_id"),
        (lambda rules: rules.table_from_rows("tree", [TREES[0], {"tree_id": "T3", "crop_kg": 1}]), "no column fruit"),
        (lambda rules: rules.evaluate_scalar("tree", "price", fruit="pear"), "has no column crop_kg"),
        (lambda rules: rules.table_from_rows("tre", TREES), "Did you mean tree"),
        (lambda rules: rules.evaluate(rules.table_from_rows("tree", TREES), "income_per_hectare"), "to the results"),
        (lambda rules: rules.run_checks(rules.table_from_rows("day", [])), "give it findings_about"),
        (lambda rules: rules.replay(pd.DataFrame({"fruit": ["pear"]}), "income"), "income > orchard.crop_kg"),
    ],
)
def test_a_calculators_slip_is_a_programming_error(slip, said):
    with pytest.raises(WiringError, match=said):
        slip(rules_of(orchard_book()))


@pytest.mark.parametrize("dtype", ["str", "category", object])
def test_an_unknown_code_never_picks_a_row(dtype):
    rules = rules_of(orchard_book())
    trees = pd.DataFrame(TREES).assign(fruit=pd.Series(["apple", "plum"], dtype=dtype))
    with pytest.raises(WiringError, match=r"'plum' is not one of the choices of orchard\.fruit"):
        rules.evaluate(rules.table("tree", trees), "price")


def test_a_category_that_no_row_has_is_no_unknown_code():
    rules = rules_of(orchard_book())
    trees = pd.DataFrame(TREES).assign(fruit=pd.Categorical(["pear", None], categories=["plum", "pear"]))
    prices = rules.evaluate(rules.table("tree", trees), "price")["price"]
    assert prices.iloc[0] == 3
    assert pd.isna(prices.iloc[1])


def test_a_code_that_an_overlay_took_out_is_the_overlays_fault():
    rules = rules_of(overlaid("facts: {fruit: {choices: [apple]}}\ntables: {price: {rows: [{id: all, then: 2}]}}"))
    with pytest.raises(InputError, match=r"mine\.yaml, line 4.*'pear' is not one of the choices"):
        rules.evaluate(rules.table_from_rows("tree", TREES), "price")


def test_the_made_up_rules_are_sound():
    assert audit_report(orchard_book()) == ""


@pytest.mark.parametrize(
    ("overlay", "said"),
    [
        (CHECK_ON_A_FIELD.format(when="crop_kg > 1", message="No."), "crop_kg is not known for each field"),
        (CHECK_ON_A_FIELD.format(when="hectares > 1", message="{crop_kg}"), "It is known for each tree"),
        (CHECK_ON_A_FIELD.format(when="price > 1", message="No."), "by way of mine > price"),
        (CHECK_ON_A_FIELD.format(when="true or crop_kg > 1", message="No."), "crop_kg is not known"),
        (CHECK_ON_A_FIELD.format(when="true", message="No.").replace("field", "day"), "Nothing is checked for each"),
        ("formulas: {income: {value: crop_kg if true else hectares}}", "hectares is not known for each tree"),
        ("formulas: {mine: {title: Mine, value: crop_kg / hectares}}", "No subject has all the facts"),
        ("facts: {age: {title: Age}}\nformulas: {income: {value: age}}", "No subject declares it"),
        ("formulas: {income: {by_revision: {1: {value: hectares}}}}", "hectares is not known for each tree"),
        (
            "subjects: {tree: {title: Tree, borrows: [hectares]}}\nformulas: {income: {value: hectares}}",
            "hectares is not known for each tree",
        ),
    ],
)
def test_an_overlays_rule_must_have_its_facts_on_its_subject(overlay, said):
    report = audit_report(overlaid(overlay))
    assert said in report
    assert report.startswith("mine.yaml, line ")


def test_a_check_may_use_a_carried_result():
    assert audit_report(overlaid(CHECK_ON_A_FIELD.format(when="income > 1", message="{income}"))) == ""


@pytest.mark.parametrize(
    ("old", "new", "said"),
    [
        ("    carries: [income]\n", "", "crop_kg is not known for each field"),
        ("carries: [income]", "carries: [incom]", "Did you mean income?"),
        ("carries: [income]", "carries: [crop_kg]", "'crop_kg' is not a formula or a table"),
        ("carries: [income]", "borrows: [income]", "'income' is not a fact"),
        ("carries: [income]", "includes: [trees]", "There is no subject 'orchard.trees'"),
        ("carries: [income]", "includes: [field]", "includes itself"),
        ("findings_about: [tree_id]", "findings_about: [tree]", "'tree' is not a column"),
        ("results: [price, income]", "results: [prize]", "Did you mean price?"),
    ],
)
def test_a_slip_in_a_subjects_declaration_is_found(old, new, said):
    assert said in audit_report(orchard_book(old, new))


def test_an_included_subject_lends_its_columns():
    book = orchard_book("carries: [income]", "includes: [tree]")
    assert audit_report(book) == ""
    assert rules_of(book).evaluate_scalar("field", "income_per_hectare", fruit="pear", crop_kg=8, hectares=2) == 12


def test_a_stored_packs_unwired_check_loads_and_stays_silent():
    pack = overlaid(CHECK_ON_A_FIELD.format(when="crop_kg > 1", message="No.")).pack()
    book = orchard_book().unpacked(pack, "letter.pdf")
    assert audit_report(book) == ""
    rules = rules_of(book)
    assert rules.run_checks(rules.table_from_rows("field", [{"field_id": 1, "hectares": 2, "income": 3}])) == []


def test_subjects_and_types_are_not_part_of_a_pack():
    assert orchard_book("maximum: 9", "maximum: 8").pack() == orchard_book("One tree", "A tree").pack()


def test_two_cases_of_one_name_both_run():
    cases = [f"{{name: twin, given: {{fruit: pear}}, expect: {{price: {price}}}}}" for price in (4, 3)]
    book = overlaid(f"cases: [{', '.join(cases)}]")
    failures = [CaseRunner(book).failures(case) for case in book.cases.values()]
    assert [len(faults) for faults in failures] == [1, 0]


def test_an_overlays_case_replaces_the_shipped_one_of_its_name():
    book = orchard_book("checks:", "cases: [{name: pears, given: {fruit: pear}, expect: {price: 3}}]\nchecks:")
    overlaid("cases: [{name: pears, given: {fruit: pear}, expect: {price: 5}}]")
    [placed] = book.overlaid(Path("mine")).cases.values()
    assert placed.case.expect == {"price": "5"}


@pytest.mark.parametrize("build", [from_frame, from_rows])
@pytest.mark.parametrize(
    ("wrong", "said"),
    [
        ({"crop_kg": True}, "crop_kg is of kind number, but its column holds a flag"),
        ({"crop_kg": date(2026, 6, 1)}, "crop_kg is of kind number, but its column holds a date"),
        ({"fruit": False}, "fruit is of kind text, but its column holds a flag"),
    ],
)
def test_a_column_of_the_wrong_kind_is_a_programming_error(build, wrong, said):
    rules = rules_of(orchard_book())
    with pytest.raises(WiringError, match=said):
        rules.evaluate(build(rules, [TREES[0] | wrong]), "income")


def test_an_overlay_reads_a_label_by_declaring_it_as_a_fact():
    overlay = "facts: {{tree_id: {{title: Tag, kind: {}}}}}\nformulas: {{income: {{value: {}}}}}"
    book = overlaid(overlay.format("text", "1 if tree_id == 'T2' else 0"))
    assert audit_report(book) == ""
    rules = rules_of(book)
    assert list(rules.evaluate(rules.table_from_rows("tree", TREES), "income")["income"]) == [0, 1]
    assert "tree_id is not known" in audit_report(overlaid(overlay.format("number", "tree_id")))


@pytest.mark.parametrize("build", [from_frame, from_rows])
def test_a_stored_pack_still_reads_a_column_that_no_subject_declares(build):
    pack = overlaid("facts: {age: {title: Age}}\nformulas: {income: {value: age}}").pack()
    rules = rules_of(orchard_book().unpacked(pack, "letter.pdf"))
    assert list(rules.evaluate(build(rules, [TREES[0] | {"age": 12}]), "income")["income"]) == [12]


@pytest.mark.parametrize("rule_id", ["program", "drop.programme", "drop.plc_kw"])
def test_a_fields_codes_must_come_from_an_entry_that_has_choices(rule_id):
    with pytest.raises(WiringError, match="must name, as area"):
        OneOf(rule_id).codes()


def test_a_cure_can_list_a_facts_other_choices():
    rules = rules_of(orchard_book("cure: Prune it.", 'cure: "Not {fruit}, but {fruit:others}."'))
    [(_, finding)] = rules.run_checks(rules.table_from_rows("tree", TREES))
    assert finding.cure == "Not pear, but apple."


def test_a_cure_cannot_list_the_choices_of_a_fact_that_has_none():
    assert "crop_kg has no choices to list" in audit_report(orchard_book("cure: Prune it.", 'cure: "{crop_kg:others}"'))
