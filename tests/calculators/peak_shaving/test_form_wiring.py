"""Holds the plan's models and the rule files together, where `rules check` cannot see the models."""

from loadrules.formats.peak_shaving import FORM
from tests.calculators.peak_shaving.builders import new_context


def test_every_field_that_may_not_be_blank_is_on_the_form():
    on_form = {tab.path[-1] for tab in FORM.tabs if tab.path}
    for tab in FORM.tabs:
        on_form |= {cell.path[-1] for cell in FORM.entries(tab)}

    fields = set(new_context().rules("peak_shaving", 39).choices("field"))
    assert not fields - on_form, "These choices of `field` are not fields of a plan, so they are never blank."
