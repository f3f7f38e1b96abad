"""A letter's stated result against a recomputed one: its tables, its fields and its findings, and the errata."""

from dataclasses import replace

import pytest

from loadrules.engine.entries import Check
from loadrules.engine.rulebook import Rulebook
from loadrules.reports.statement import Statement, WrittenTable
from loadrules.verification.comparison import Allowances, Difference, ResultComparison, compare_figures
from loadrules.verification.errata import Erratum, sort_by_erratum
from loadrules.verification.findings import compare_findings, findings_made_or_dropped

SITES = "site,drop_kw\nA,642.000\nB,0.000\n"


def statement(sites=SITES, **result):
    return Statement(
        result=result,
        tables={"sites": WrittenTable.from_csv(sites.encode())} if sites else {},
        reference="",
        manual=19,
        rules={},
        custom_rule_ids=[],
        settings={},
        particulars={},
        embeds_inputs=True,
        adverse=False,
    )


def compared(stated, recomputed, fitted=(), worded_columns=(), known_figures=()):
    return compare_figures(stated, recomputed, Allowances(fitted, worded_columns, known_figures))


def in_words(comparison):
    return [difference.in_words() for difference in comparison.differences]


def test_rows_and_columns_may_be_in_any_order():
    assert compared(statement(), statement("drop_kw,site\n0.000,B\n642.000,A\n")) == ResultComparison()


def test_a_changed_cell_is_named_by_its_row_and_column():
    comparison = compared(statement(), statement(SITES.replace("642.000", "642.001")))
    assert in_words(comparison) == ["sites.csv, row 2 (A), drop_kw: the letter has '642.000', recomputed '642.001'."]


def test_a_row_that_one_side_lacks_is_a_difference():
    longer = statement(SITES + "C,5.000\n")
    assert in_words(compared(longer, statement())) == [
        "sites.csv, row 4: the letter has 'C, 5.000', recomputed nothing."
    ]
    assert in_words(compared(statement(), longer)) == [
        "sites.csv, a row: the letter has nothing, recomputed 'C, 5.000'."
    ]


@pytest.mark.parametrize(
    ("stated", "recomputed", "figure", "addition"),
    [
        (statement("site\nA\nB\n"), statement(), "sites.drop_kw", "the column sites.drop_kw"),
        (statement(sites=None), statement(), "sites.drop_kw", "the table sites"),
        (statement(), statement(irm=0.17), "irm", "the field irm"),
    ],
    ids=["column", "table", "field"],
)
def test_what_a_letter_lacks_is_an_addition_unless_its_release_wrote_it(stated, recomputed, figure, addition):
    assert compared(stated, recomputed) == ResultComparison(additions=[addition])
    [difference] = compared(stated, recomputed, known_figures={figure}).differences
    assert difference.stated is None


def test_only_a_fitted_figure_may_drift():
    drifted = statement(SITES.replace("642.000", "642.001"))
    assert compared(statement(), drifted, fitted=["sites.*"]) == ResultComparison(drifted=1)
    assert compared(statement(), drifted, fitted=["other.*"]).differences


def test_a_sentence_may_be_reworded_but_not_its_figures():
    def with_basis(basis):
        return statement(f"site,basis\nA,{basis}\n")

    stated = with_basis("the mean of 4 days")
    reworded = compared(stated, with_basis("the average of 4 days"), worded_columns=["sites.basis"])
    assert (reworded.differences, len(reworded.reworded)) == ([], 1)
    assert compared(stated, with_basis("the mean of 5 days"), worded_columns=["sites.basis"]).differences
    assert compared(stated, with_basis("the average of 4 days")).differences


def test_a_flag_is_not_the_number_1():
    assert in_words(compared(statement(is_met=True), statement(is_met=1))) == [
        "result.json, is_met: the letter has 'true', recomputed '1'."
    ]


def test_a_figure_that_result_json_repeats_is_told_once():
    def with_drop(kw):
        table = WrittenTable.from_csv(f"site,drop_kw\nA,{kw:.3f}\n".encode())
        return replace(statement(), result={"sites": [{"site": "A", "drop_kw": kw}]}, tables={"sites": table})

    assert in_words(compared(with_drop(5.0), with_drop(6.0))) == [
        "sites.csv, row 2 (A), drop_kw: the letter has '5.000', recomputed '6.000'."
    ]


SHORTFALL = {
    "rule": "drop.short",
    "severity": "adverse",
    "subject": "R1",
    "message": "It fell 179 kW short.",
    "cite": "Ours",
    "cure": "Deliver more.",
}
INPUT_NOTE = SHORTFALL | {"rule": "input.encoding", "severity": "note", "cite": "loadrules, Input files"}
RULES = Rulebook(
    {
        "drop.short": Check(
            title="Short",
            cite="Ours",
            revisions=[39],
            each="registration",
            when="shortfall_kw > 0",
            severity="adverse",
            message="It fell {shortfall_kw} kW short.",
            cure="Deliver more.",
        )
    }
)


def findings_compared(stated, recomputed, compare=compare_findings):
    comparison = ResultComparison()
    compare(stated, recomputed, RULES, comparison)
    return comparison


@pytest.mark.parametrize(
    ("stated", "recomputed"),
    [
        ([], [SHORTFALL]),
        ([SHORTFALL], []),
        ([SHORTFALL | {"severity": "note"}], [SHORTFALL]),
        ([SHORTFALL | {"message": "It fell 17 kW short."}], [SHORTFALL]),
        ([SHORTFALL | {"message": "It never fell 179 kW short."}], [SHORTFALL]),
        ([SHORTFALL | {"rule": "drop.waiver"}], []),
        ([INPUT_NOTE | {"message": "Nothing is owed."}], []),
    ],
    ids=["taken out", "put in", "softened", "another figure", "not the rule's words", "no such rule", "a verdict"],
)
def test_an_altered_finding_is_a_difference(stated, recomputed):
    assert len(findings_compared(stated, recomputed).differences) == 1


def test_a_later_release_may_add_findings_and_reword_those_on_the_input():
    comparison = findings_compared(
        [SHORTFALL, INPUT_NOTE | {"message": "It was read as cp1252."}],
        [INPUT_NOTE | {"message": "Its encoding is cp1252."}, SHORTFALL | {"rule": "drop.new"}, SHORTFALL],
    )
    assert (comparison.differences, len(comparison.reworded), len(comparison.additions)) == ([], 1, 1)


def test_under_other_rules_only_a_findings_severity_counts():
    reworded = SHORTFALL | {"message": "It is short."}
    assert findings_compared([SHORTFALL], [reworded], findings_made_or_dropped) == ResultComparison()
    assert findings_compared([SHORTFALL], [reworded | {"severity": "note"}], findings_made_or_dropped).differences


def test_an_erratum_covers_only_the_figures_that_it_names():
    def erratum(figures):
        return Erratum(id="e", releases=["0.1.0"], jobs=["drop"], corrected_in="code", wrong="Wrong.", figures=figures)

    hourly = Difference("hourly.drop_kw", "hourly.csv", "1", "2")
    outcome = Difference("outcome", "result.json", "shortfall", "compliant")
    corrections, uncovered = sort_by_erratum([hourly, outcome], [erratum(["hourly.*"]), erratum(["peaks.*"])], [])
    assert corrections == [(erratum(["hourly.*"]), [hourly])]
    assert uncovered == [outcome]
