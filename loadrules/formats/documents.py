"""YAML, JSON and filled-in workbooks, read into models."""

from typing import Any, TypeVar

from loadrules.core import limits, models
from loadrules.core.errors import InputError
from loadrules.core.figures import listing
from loadrules.core.models import Document, Model
from loadrules.core.placeholders import without_placeholders
from loadrules.core.remarks import document_remarks
from loadrules.core.tree import parse_json, parse_yaml
from loadrules.formats.cells.read import read_sheets
from loadrules.formats.cells.workbook import is_workbook
from loadrules.formats.forms import Form, read_form
from loadrules.formats.read_context import ReadContext
from loadrules.formats.source import Source, unpack

M = TypeVar("M", bound=Model)


def read_document(source: Source, model: type[M], reader: ReadContext, form: Form | None = None) -> Document[M]:
    return as_document(read_tree(source, reader, form), source.name, model, reader)


def as_document(tree: Any, name: str, model: type[M], reader: ReadContext) -> Document[M]:
    if not tree:
        raise InputError.at(name, "The file is empty.", "Check that it is the right file, and saved.")
    content = models.validate(model, tree, name, reader.dialect(name), without_placeholders(model, tree))
    reader.findings += document_remarks(model, tree, name)
    return Document(content, name, tree)


def only_file(source: Source) -> Source:
    files = unpack(source)
    if len(files) != 1:
        raise InputError.at(source.name, "The archive must hold one file.", "Unpack it, and name the file.")
    return files[0]


def read_tree(source: Source, reader: ReadContext, form: Form | None = None) -> Any:
    source = only_file(source)
    if is_workbook(source):
        if not form:
            raise InputError.at(source.name, "It is a workbook.", "Give this input as YAML or JSON.")
        if not (tree := read_form(read_sheets(source, reader), form, reader)):
            fix = f"Fill in the template, whose sheets are {listing((tab.title for tab in form.tabs), 12)}."
            raise InputError.at(source.name, "It has none of the template's sheets.", fix)
        return tree
    limits.check(source.name, "bytes", len(source.data), limits.DOCUMENT_BYTES)
    is_json = source.name.lower().removesuffix(".gz").endswith(".json")
    return (parse_json if is_json else parse_yaml)(reader.text(source), source.name)
