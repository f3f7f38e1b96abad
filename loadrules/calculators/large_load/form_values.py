"""Turns the fields of a submission into facts, so that a new field needs no wiring in Python.

A value is named as the Excel form heads its column: a nested field joins its path, as in `duplicate_sites`. A subject
in the rule files gets the value by declaring a fact of that name.
"""

from typing import Any

from loadrules.calculators.blanks import is_unanswered, nested_models
from loadrules.core.models import Model


def form_values(model: Model, prefix: str = "") -> dict[str, Any]:
    """The value of each field of `model`, by its heading on the form.

    A placeholder such as TBD is `None`, and so is an empty list. A list of texts is one text, with semicolons between
    them. Any other list, such as a schedule, cannot be one fact and is left out.
    """
    values: dict[str, Any] = {}
    nested = nested_models(type(model))
    for name, value in vars(model).items():
        heading = prefix + name
        if name in nested and value is not None:
            values |= form_values(value, prefix=f"{heading}_")
        elif not isinstance(value, list):
            values[heading] = None if is_unanswered(value) else value
        elif not value:
            values[heading] = None
        elif isinstance(value[0], str):
            values[heading] = "; ".join(value)
    return values
