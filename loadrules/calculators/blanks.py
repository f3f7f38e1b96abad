"""Finds the fields that a document leaves blank. The rules say which of them matter."""

from collections.abc import Collection, Iterator
from functools import cache

from loadrules.core.blanks import is_blank
from loadrules.core.models import Model, bare_type, is_model
from loadrules.core.values import normalize_word

FieldPath = tuple[str | int, ...]
"""The way to one field of a document, such as `("projects", 0, "owner")`."""

_DENIALS = {"no", "none", "nil", "false", "pending"}
"""Words that answer a question in free text, as "none" does for an exit fee, but that name no document."""


def is_unanswered(value: object) -> bool:
    """Whether a field of a document is blank. In free text, a denial such as "none" is an answer."""
    return value is None or (is_blank(value) and normalize_word(str(value)) not in _DENIALS)


def is_named(document_name: str | None) -> bool:
    """Whether a field that should name a document does name one. A blank, "no" or "pending" does not."""
    return not is_blank(document_name) and normalize_word(str(document_name)) not in _DENIALS


def blank_fields(
    model: Model, wanted: Collection[str], path: FieldPath = (), skip: Collection[str] = ()
) -> Iterator[FieldPath]:
    """Yield the path of each blank field whose name is in `wanted`, at any depth of `model`.

    `path` is where `model` itself stands in its document. The lists named in `skip` are reported if they are empty,
    but their items are not searched.
    """
    for name, value in vars(model).items():
        if name in wanted and (is_unanswered(value) or _is_unanswered_list(model, name, value)):
            yield (*path, name)
        elif type(value) is list and name not in skip:
            for position, item in enumerate(value):
                if isinstance(item, Model):
                    yield from blank_fields(item, wanted, (*path, name, position), skip)
        elif name in nested_models(type(model)) and value is not None:
            yield from blank_fields(value, wanted, (*path, name), skip)


@cache
def nested_models(model: type[Model]) -> frozenset[str]:
    """The fields that hold one model. Looking a name up here is far quicker than pydantic's `isinstance`."""
    kinds = {name: bare_type(field.annotation) for name, field in model.model_fields.items()}
    return frozenset(name for name, kind in kinds.items() if is_model(kind))


def _is_unanswered_list(model: Model, name: str, value: object) -> bool:
    """Whether a field is an empty list that may simply have been left out.

    Where a list's default is `None`, an empty list was written on purpose, and answers "there are none".
    """
    is_empty_list = type(value) is list and not value
    return is_empty_list and type(model).model_fields[name].default is not None
