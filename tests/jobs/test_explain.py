from tests.support import WORKED_DROP, Output, loadrules, refusal


def test_explain_puts_the_numbers_into_the_formula():
    Output(*WORKED_DROP)
    text = " ".join(loadrules("explain", "out", "winter/B/HE10").stdout.split())
    assert "= min((1000 - 660) * 1.05, 1017.45 - 660 * 1.05)" in text
    assert "= 950 * 1.02 * 1.05" in text
    assert "the mean of hours ending 6, 7, 12, 13" in text
    assert "row dr.in-window" in text
    assert "Manual 19, Attachment A" in text
    assert "= max(500 - 321, 0)" in loadrules("explain", "out", "summer", "R1", "shortfall_kw").stdout
    assert "= 1167 / 1000" in loadrules("explain", "out", "PECO/HE15").stdout
    assert "month = 1" in loadrules("explain", "out", "winter/B/HE10", "--all").stdout


def test_an_unknown_subject_gets_examples():
    Output(*WORKED_DROP)
    assert "summer/R1/A/2026-07-15T15:00-04:00" in refusal("explain", "out", "nobody")
    assert "holds no working" in refusal("explain", "elsewhere", "A")
