"""How a letter prints a parameter's value, and the numbers on a chart's axis."""

import pytest

from loadrules.engine.entries import Parameter
from loadrules.reports import charts
from loadrules.reports.filters import parameter_value, value_of


def parameter(value):
    return Parameter(title="Made up", revisions=[39], value=value)


@pytest.mark.parametrize(
    ("value", "printed"),
    [(["1", "3"], "1, 3"), ([["a", "b"], ["c"]], "[a, b], [c]"), ({"summer": ["6", "8"]}, "summer: [6, 8]")],
)
def test_only_the_outermost_brackets_are_left_out(value, printed):
    assert parameter_value(parameter(value)) == printed


def test_the_letters_of_the_first_release_keep_their_brackets_as_printed():
    assert value_of(parameter([["a", "b"], ["c"]])) == "a, b], [c"


def test_a_narrow_logarithmic_axis_has_plain_numbers(monkeypatch):
    def minor_labels(axes):
        return [label.get_text() for label in axes.get_yticklabels(minor=True)]

    monkeypatch.setattr(charts, "_data_url", minor_labels)
    labels = charts.lines([1, 2], {"LOLE": charts.Line([0.02, 0.06], charts.BLUE)}, "days", log=True)
    assert {"0.02", "0.04"} <= set(labels)
    assert not any("$" in label for label in labels)
