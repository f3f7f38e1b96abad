"""The words on a letter's pages against those that its HTML calls for. No PDF is printed."""

import pytest

from loadrules.formats.pdf_pages import PrintedPage, PrintedWord
from loadrules.verification.expected_text import expected_text
from loadrules.verification.page_text import compare_text, footer_differences

HTML = """
<p>Each is set out below.</p>
<table>
<thead><tr><th>Site</th><th>Drop</th></tr></thead>
<tr><td>Non-Firm</td><td>12</td></tr>
<tr><td>B</td><td>5</td></tr>
</table>
"""
AS_ISSUED = ["Each is set out below.", "Site Drop", "Non-Firm 12", "B 5"]


def page(lines, number=1, footer=""):
    """A page with these lines, 20 points apart."""
    lines_by_baseline = {700 - 20 * position: line for position, line in enumerate(lines)} | {30: footer}
    words = []
    for baseline, line in lines_by_baseline.items():
        words += [PrintedWord(text, number, (0, 0, 0, 0), baseline, is_visible=True) for text in line.split()]
    return PrintedPage(number, words, images=0, has_drawings=False)


def differences(*pages, html=HTML, may_be_reworded=False):
    return compare_text(pages, expected_text(html), may_be_reworded=may_be_reworded).differences


def with_line(position, line):
    return page([*AS_ISSUED[:position], line, *AS_ISSUED[position + 1 :]])


def test_lines_and_pages_may_break_anywhere_and_headings_may_repeat():
    first = page(["Each is", "set out below.", "Site Drop", "Non- Firm 12"])
    assert differences(first, page(["Site Drop", "B 5"], number=2)) == []


@pytest.mark.parametrize(
    ("position", "line", "said"),
    [
        (3, "B 6", "Page 1 reads '6' where the result calls for '5'."),
        (3, "B", "Page 1 reads nothing where the result calls for '5'."),
        (0, "Each is not set out below.", "Page 1 reads 'not' where the result calls for nothing."),
    ],
)
def test_a_changed_word_is_quoted(position, line, said):
    assert differences(with_line(position, line)) == [said]


def test_digits_cannot_move_from_one_figure_to_the_next():
    assert differences(page(["1 25"]), html="<p>12 5</p>")


def test_a_cell_must_stand_in_its_row():
    dragged = page([*AS_ISSUED[:3], "B", "5"])
    assert differences(dragged) == ["On page 1, '5' does not stand in the row of 'B'."]


@pytest.mark.parametrize(("printed", "is_allowed"), [("16.55%", True), ("16.57%", True), ("16.58%", False)])
def test_a_derived_figure_may_be_off_by_its_slack(printed, is_allowed):
    html = '<p><span data-slack="1/100">16.56%</span></p>'
    assert (differences(page([printed]), html=html) == []) == is_allowed


@pytest.mark.parametrize(
    ("position", "line", "is_excused"),
    [
        (0, "All are set out below.", True),
        (0, "Each is waived below.", False),
        (0, "Each is not set out below.", False),
        (1, "Site Site", False),
        (3, "C 5", False),
    ],
    ids=["other words", "a verdict", "added words", "another column's heading", "a value"],
)
def test_another_builds_templates_excuse_only_rewording(position, line, is_excused):
    assert (differences(with_line(position, line), may_be_reworded=True) == []) == is_excused


def test_each_foot_gives_the_reference_and_the_pages_place():
    first = page([], 1, footer="Reference abc Page 1 of 2")
    second = page([], 2, footer="Reference abc Page 2 of 2")
    assert list(footer_differences([first, second], "abc")) == []
    assert len(list(footer_differences([first, second], "xyz"))) == 2
    [said] = footer_differences([first], "abc")
    assert said.startswith("Page 1 is out of place")
