"""Finding the rows that a user asks about. The figures are those of the `worked_drop` fixture."""

import pytest

from loadrules import InputError
from loadrules.outputs.explain import explain, explain_cell
from loadrules.outputs.files import data_files

HE15_OF_A = "summer/R1/A/2026-07-15T15:00-04:00"


@pytest.fixture(scope="module")
def files(worked_drop):
    return data_files(worked_drop)


@pytest.mark.parametrize(
    "words",
    [
        ["A", "HE15", "drop_kw"],
        ["summer/A/HE15/drop_kw"],
        ["drop.drop_kw", "2026-07-15T15:00", "A"],
        ["A/2026-07-15/HE15", "drop_kw"],
        [HE15_OF_A, "drop_kw"],
    ],
)
def test_a_row_and_a_figure_can_be_named_in_many_ways(files, words):
    [row] = explain(files, "out", words, most=4).rows
    assert (row.subject, row.steps[0].id, row.steps[0].value) == (HE15_OF_A, "drop.drop_kw", "642")
    assert "1070 - 400 * 1.07" in [step.filled for step in row.steps]


def test_rows_beyond_the_most_asked_for_are_counted(files):
    explanation = explain(files, "out", ["A", "drop_kw"], most=1)
    assert (len(explanation.rows), explanation.total) == (1, 4)  # Two events of two hours each.


def test_words_that_fit_no_row_are_refused_with_examples(files):
    with pytest.raises(InputError, match=f"No figure there fits 'A/HE3'.*{HE15_OF_A}"):
        explain(files, "out", ["A", "HE3"], most=4)


def test_a_cell_is_traced_in_its_own_row(files):
    [row] = explain_cell(files, {"event_id": "summer", "registration_id": "R1"}, "shortfall_kw", most=4).rows
    assert (row.steps[0].value, row.steps[0].filled) == ("179", "max(500 - 321, 0)")


def test_a_total_is_traced_in_the_rows_that_went_into_it(files):
    explanation = explain_cell(files, {"event_id": "summer", "location_id": "A"}, "drop_kw", most=4)
    assert [row.steps[0].value for row in explanation.rows] == ["642", "0"]
