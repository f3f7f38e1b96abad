"""Command-line options, made from the models that declare them."""

from pathlib import Path
from typing import Any, get_origin

import click

from loadrules.core import models
from loadrules.core.models import Model

PATH = click.Path(path_type=Path)
RULEBOOK = [
    click.Option(["--rules"], type=PATH, metavar="DIR", help="Rule files to lay over the shipped ones."),
    click.Option(["--set", "changes"], multiple=True, metavar="NAME=VALUE", help="Change one parameter or reading."),
]
ENGINE = click.Option(
    ["--engine"], type=click.Choice(["native", "durable"]), default="native", help="What runs the decision tables."
)


def flag_of(name: str) -> str:
    return "--" + name.replace("_", "-")


def options_of(model: type[Model]) -> list[click.Parameter]:
    """An option for each field, a model's own before those it inherits. The model reads their text."""
    options: list[click.Parameter] = []
    for name, field in models.own_first(model).items():
        if field.description:
            kind = models.bare(field.annotation)
            metavar = "|".join(models.codes(field)) or ("TEXT" if kind is str or get_origin(kind) else "VALUE")
            shape: dict[str, Any] = (
                {"is_flag": True} if kind is bool else {"metavar": metavar, "multiple": get_origin(kind) is list}
            )
            options.append(click.Option([flag_of(name)], help=field.description, required=field.is_required(), **shape))
    return options


def given(model: type[Model], values: dict[str, Any]) -> dict[str, Any]:
    """The model's options that the user gave."""
    typed = {name: values[name] for name in model.model_fields if values.get(name) not in (None, False, ())}
    return {name: list(value) if isinstance(value, tuple) else value for name, value in typed.items()}
