"""Command-line options: those that several commands share, and those made from the fields of a model."""

from collections.abc import Mapping
from pathlib import Path
from typing import Any, get_origin

import click
from pydantic.fields import FieldInfo

from loadrules.core import models
from loadrules.core.models import Model
from loadrules.runner.options import option_flag

Arguments = Mapping[str, Any]
"""All that click parsed from a command line, by the parameter's name."""

PATH = click.Path(path_type=Path)
RULEBOOK = [
    click.Option(["--rules"], type=PATH, metavar="DIR", help="Rule files to lay over the shipped ones."),
    click.Option(
        ["--set", "changes"],
        multiple=True,
        metavar="NAME=VALUE",
        help="Override one rule parameter, such as export_as_zero=false.",
    ),
]
ENGINE = click.Option(
    ["--engine"], type=click.Choice(["native", "durable"]), default="native", help="What runs the decision tables."
)


def options_of(model: type[Model]) -> list[click.Parameter]:
    """An option for each field that has a docstring, which becomes its help. Inherited fields come last.

    Click passes every value on as text. The model parses it, just as it does for Python and the service.
    """
    return [_option(name, field) for name, field in models.declared_fields_first(model).items() if field.description]


def _option(name: str, field: FieldInfo) -> click.Option:
    flags = [option_flag(name)]
    kind = models.bare_type(field.annotation)
    if kind is bool:
        return click.Option(flags, help=field.description, required=field.is_required(), is_flag=True)

    choices = models.allowed_codes(field)
    if choices:
        metavar = "|".join(choices)
    elif kind is str or get_origin(kind):
        metavar = "TEXT"
    else:
        metavar = "VALUE"
    is_list = get_origin(kind) is list
    return click.Option(flags, help=field.description, required=field.is_required(), metavar=metavar, multiple=is_list)


def given(model: type[Model], arguments: Arguments) -> dict[str, Any]:
    """The model's options that the user gave on the command line, as typed."""
    typed = {}
    for name in model.model_fields:
        value = arguments.get(name)
        if value in (None, False, ()):  # What click holds for an option, a flag or a repeatable option left out.
            continue
        typed[name] = list(value) if isinstance(value, tuple) else value
    return typed
