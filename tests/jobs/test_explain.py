"""The command `explain`, on the worked load-drop case."""

import pytest

from tests.support import loadrules, one_line, refusal


@pytest.fixture(scope="module")
def out(worked_output):
    return worked_output.folder


def test_explain_puts_the_numbers_into_the_formula(out):
    text = one_line(loadrules("explain", out, "winter/B/HE10").stdout)
    assert "= min((1000 - 660) * 1.05, 1017.45 - 660 * 1.05)" in text
    assert "= 950 * 1.02 * 1.05" in text
    assert "the mean of hours ending 6, 7, 12, 13" in text
    assert "row dr.in-window" in text
    assert "Manual 19, Attachment A" in text


@pytest.mark.parametrize(
    ("words", "said"),
    [
        (["summer", "R1", "shortfall_kw"], "= max(500 - 321, 0)"),
        (["PECO/HE15"], "= 1167 / 1000"),
        (["winter/B/HE10", "--all"], "month = 1"),
    ],
)
def test_explain_takes_a_figure_a_zone_or_every_step(out, words, said):
    assert said in loadrules("explain", out, *words).stdout


def test_an_unknown_subject_gets_examples(out):
    assert "summer/R1/A/2026-07-15T15:00-04:00" in refusal("explain", out, "nobody")
    assert "holds no working" in refusal("explain", "elsewhere", "A")
