"""Which placeholders are blank in which field of a model. `core.blanks` says what a placeholder is."""

from collections.abc import Callable, Sequence
from functools import cache
from typing import Any, get_args, get_origin

from pydantic import ValidationError

from loadrules.core import models
from loadrules.core.blanks import is_blank, is_blank_name
from loadrules.core.errors import BadValueError, InputError, quote
from loadrules.core.models import M, Model
from loadrules.core.tree import locate
from loadrules.core.values import Dialect, normalize_word


@cache
def blank_test(model: type[Model], name: str) -> Callable[[str], bool]:
    """The test of whether a text leaves one field of `model` blank.

    Any placeholder does, unless it is one of the field's own codes, or could be a name where the field takes one.
    """
    field = model.model_fields[name]
    if models.is_name(field):
        return is_blank_name
    codes = models.allowed_codes(field)
    if codes:
        return lambda text: is_blank(text) and normalize_word(text) not in codes
    return is_blank


def blank_but_required(text: str) -> BadValueError:
    """The error for a required field that is empty, or that holds only the placeholder `text`."""
    if not text:
        return BadValueError("It is blank.", "Fill it in.")
    return BadValueError(f"It holds {quote(text)}, which counts as blank, and a value is required.", "Fill it in.")


def validate_document(model: type[M], tree: Any, name: str, dialect: Dialect) -> M:
    """As `models.validate`, with placeholders taken as blank. One that is in a required field is quoted."""
    try:
        return model.model_validate(without_placeholders(model, tree), context=dialect)
    except ValidationError as error:
        missing_paths = {complaint["loc"] for complaint in error.errors() if complaint["type"] == "missing"}
        faults = []
        for path, bad_value in models.validation_problems(error, model):
            placeholder = _text_at(tree, path) if path in missing_paths else ""
            cause = blank_but_required(placeholder) if placeholder else bad_value
            faults.append(cause.at(locate(name, tree, path)))
        raise InputError(faults) from None


def _text_at(tree: Any, path: Sequence[str | int]) -> str:
    """The text that `path` leads to in a tree. Empty if there is none."""
    node = tree
    for step in path:
        try:
            node = node[step]
        except (LookupError, TypeError):
            return ""
    return node if isinstance(node, str) else ""


def without_placeholders(model: type[Model], tree: Any) -> Any:
    """A document's tree without the fields that hold only a placeholder. The original is not changed.

    Optional text stays as it was typed, because a signed plan's digest covers it. Those who read it use `is_blank`.
    """
    if not isinstance(tree, dict):
        return tree
    cleaners = _cleaners(model)
    changes = {}
    for name, value in tree.items():
        # Most of a long document is figures, and no placeholder ends in a digit.
        is_figure = type(value) is str and value[-1:].isdigit()
        if not is_figure and name in cleaners:
            changes[name] = cleaners[name](value)
    if not changes:
        return tree
    return {name: value for name, value in {**tree, **changes}.items() if value is not _LEFT_OUT}


_LEFT_OUT = object()


@cache
def _cleaners(model: type[Model]) -> dict[str, Callable[[Any], Any]]:
    """For each field that needs one, a function from its value to the value to keep, or to `_LEFT_OUT`."""
    return {
        name: _cleaner(model, name)
        for name, field in model.model_fields.items()
        if field.is_required() or not models.is_name(field)
    }


def _cleaner(model: type[Model], name: str) -> Callable[[Any], Any]:
    kind = models.bare_type(model.model_fields[name].annotation)
    is_list = get_origin(kind) is list
    item_type = get_args(kind)[0] if is_list else kind
    holds_models = models.is_model(item_type)
    holds_names = is_list and item_type == models.Text
    leaves_blank = blank_test(model, name)

    def clean(value: Any) -> Any:
        if isinstance(value, str):
            if is_list and normalize_word(value) == "none":
                return []  # which answers that there are none
            return _LEFT_OUT if leaves_blank(value) else value
        if not isinstance(value, list):
            return without_placeholders(item_type, value) if holds_models else value
        if value and not holds_names and all(map(is_blank, value)):
            return _LEFT_OUT  # a form gives N/A in a list's cell as a list of one item
        return [without_placeholders(item_type, item) for item in value] if holds_models else value

    return clean
