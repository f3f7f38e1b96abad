"""Finds the fields that a document leaves blank. The rules say which of them matter."""

from collections.abc import Collection, Iterator

from loadrules.core.models import Model
from loadrules.core.values import word

_PLACEHOLDERS = {"", "tbd", "tba", "tbc", "n_a", "na", "unknown", "to_be_determined"}
Path = tuple[str | int, ...]


def is_blank(value: object) -> bool:
    """A placeholder such as TBD says no more than an empty cell."""
    return value is None or (type(value) is str and word(value) in _PLACEHOLDERS)


def is_named(document: str | None) -> bool:
    """Whether a field that should name a document does, and does not say that there is none."""
    return not is_blank(document) and word(str(document)) not in ("no", "none", "false", "pending")


def blank_fields(model: Model, wanted: Collection[str], path: Path = (), skip: Collection[str] = ()) -> Iterator[Path]:
    """The path of each `wanted` field, at any depth, that is blank or is a list that is empty by default."""
    for name, value in vars(model).items():
        if is_blank(value) or (
            type(value) is list and not value and type(model).model_fields[name].default is not None
        ):
            if name in wanted:
                yield *path, name
        elif type(value) is list and name not in skip:
            for number, item in enumerate(value):
                if isinstance(item, Model):
                    yield from blank_fields(item, wanted, (*path, name, number), skip)
        elif isinstance(value, Model):
            yield from blank_fields(value, wanted, (*path, name), skip)
