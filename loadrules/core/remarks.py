"""What the user should be told of a value that was accepted, but that had to be interpreted."""

from collections.abc import Iterator
from functools import cache
from typing import Any, get_args, get_origin

from loadrules.core import models
from loadrules.core.blanks import is_blank_name
from loadrules.core.errors import quote
from loadrules.core.findings import Finding, input_finding
from loadrules.core.models import Model, Remark
from loadrules.core.tree import locate


def _placeholder_for_an_id(text: str) -> str | None:
    return f"{quote(text)} was read as a blank, and not as an id." if text and is_blank_name(text) else None


_BLANK_ID = Remark("blank_id", _placeholder_for_an_id, "If it is a real id, give it another.")


@cache
def _remarks(model: type[Model], name: str) -> list[Remark]:
    return [marker for marker in models.markers(model.model_fields[name]) if isinstance(marker, Remark)]


def column_remarks(model: type[Model], name: str, texts: list[str], place: str) -> Iterator[Finding]:
    """The findings on one column of a table, from its distinct `texts`."""
    remarks = _remarks(model, name)
    field = model.model_fields[name]
    if name.endswith("_id") and models.is_name(field) and not field.is_required():
        remarks = [*remarks, _BLANK_ID]
    for remark in remarks:
        for message in filter(None, map(remark.message, texts)):
            yield input_finding(remark.name, place, message, remark.cure, "note")


def document_remarks(model: type[Model], tree: Any, file_name: str) -> list[Finding]:
    """The findings on a document that has been validated. One that would be repeated is given at its first place."""
    findings: dict[str, Finding] = {}
    for path, remark, message in _walk(model, tree, ()):
        if message not in findings:
            place = locate(file_name, tree, path)
            findings[message] = input_finding(remark.name, place, message, remark.cure, "note")
    return list(findings.values())


def _walk(model: type[Model], node: Any, path: tuple[str | int, ...]) -> Iterator[tuple[Any, Remark, str]]:
    if not isinstance(node, dict):
        return
    for name, remarks, inner_model in _fields_to_visit(model):
        value = node.get(name)
        if isinstance(value, str):
            for remark in remarks:
                message = remark.message(value)
                if message:
                    yield (*path, name), remark, message
        elif inner_model and isinstance(value, list):
            for position, item in enumerate(value):
                yield from _walk(inner_model, item, (*path, name, position))
        elif inner_model:
            yield from _walk(inner_model, value, (*path, name))


@cache
def _fields_to_visit(model: type[Model]) -> list[tuple[str, list[Remark], type[Model] | None]]:
    """Each field that has remarks, or that holds a model with such a field at any depth."""
    fields = []
    for name, field in model.model_fields.items():
        kind = models.bare_type(field.annotation)
        if get_origin(kind) is list:
            [kind] = get_args(kind)
        inner_model = kind if models.is_model(kind) else None
        remarks = _remarks(model, name)
        if remarks or (inner_model and _fields_to_visit(inner_model)):
            fields.append((name, remarks, inner_model))
    return fields
