"""Command-line options, made from the models that declare them."""

from collections.abc import Iterable
from pathlib import Path
from typing import Any, get_origin

import click

from loadrules.core import models
from loadrules.core.errors import Faults, quote, refuse
from loadrules.core.models import Model
from loadrules.engine.audit import audit
from loadrules.engine.rulebook import Rulebook, shipped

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
    names = dict.fromkeys(name for base in model.__mro__ for name in vars(base).get("__annotations__", {}))
    options: list[click.Parameter] = []
    for name in (name for name in [*names, *model.model_fields] if name in model.model_fields):
        field = model.model_fields[name]
        if field.description and name not in (option.name for option in options):
            kind = models.bare(field.annotation)
            metavar = "|".join(models.codes(kind)) or ("TEXT" if kind is str or get_origin(kind) else "VALUE")
            shape: dict[str, Any] = (
                {"is_flag": True} if kind is bool else {"metavar": metavar, "multiple": get_origin(kind) is list}
            )
            options.append(click.Option([flag_of(name)], help=field.description, required=field.is_required(), **shape))
    return options


def given(model: type[Model], values: dict[str, Any]) -> dict[str, Any]:
    """The model's options that the user gave."""
    typed = {name: values[name] for name in model.model_fields if values.get(name) not in (None, False, ())}
    return {name: list(value) if isinstance(value, tuple) else value for name, value in typed.items()}


def rulebook(
    folder: Path | None, changes: Iterable[str], areas: Iterable[str] = (), *, audited: bool = True
) -> Rulebook:
    """The shipped rules with the user's changes. Unsound rules are refused before they can touch a result."""
    if not folder and not changes:
        return shipped(*areas)
    for change in changes:
        if "=" not in change:
            raise refuse("--set", f"{quote(change)} is not NAME=VALUE.", "Write it as --set export_as_zero=false.")
    book = shipped().overlaid(folder) if folder else shipped()
    for id in book.entries:
        if id.partition(".")[0] not in {known.partition(".")[0] for known in shipped().entries}:
            raise refuse(book.places[id], "No job uses its area.", "See the areas with `loadrules rules list`.")
    book = (book.only(areas) if areas else book).setting(dict(change.split("=", 1) for change in changes))
    Faults(audit(book) if audited else []).raise_any()
    return book
