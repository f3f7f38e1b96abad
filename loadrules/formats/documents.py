"""YAML, JSON and filled-in workbooks, read into models."""

from collections.abc import Iterator, Sequence
from typing import Any, TypeVar

from loadrules.core import limits
from loadrules.core.errors import InputError
from loadrules.core.figures import listing
from loadrules.core.models import Document, Model
from loadrules.core.parallel import WORKERS
from loadrules.core.placeholders import validate_document
from loadrules.core.remarks import document_remarks
from loadrules.core.tree import Fields, parse_json, parse_yaml, parse_yaml_if_sound
from loadrules.formats.cells.read import read_sheets
from loadrules.formats.cells.sheet import Sheet
from loadrules.formats.cells.workbook import is_workbook
from loadrules.formats.form_reader import read_form
from loadrules.formats.forms import Form
from loadrules.formats.read_context import ReadContext
from loadrules.formats.source import Source, unpack

M = TypeVar("M", bound=Model)
_MUCH_YAML_BYTES = 2**21
"""This takes about a second to parse, and a process about a fifth of that to start."""


def read_document(source: Source, model: type[M], reader: ReadContext, form: Form | None = None) -> Document[M]:
    """Read a file as one instance of `model`. It may be a workbook only if there is a `form` for it."""
    return as_document(read_tree(source, reader, form), source.name, model, reader)


def as_document(tree: Any, name: str, model: type[M], reader: ReadContext) -> Document[M]:
    """Check a tree of text, from the file `name`, against a model."""
    if not tree:
        raise InputError.at(name, "The file is empty.", "Check that it is the right file, and saved.")
    content = validate_document(model, tree, name, reader.dialect(name))
    reader.findings += document_remarks(model, tree, name)
    return Document(content, name, tree)


def has_only_fields_of(tree: Any, model: type[Model]) -> bool:
    """Whether a file has some fields, and all are those of `model`. It shows that two inputs were swapped."""
    return isinstance(tree, dict) and bool(tree) and tree.keys() <= model.model_fields.keys()


def only_file(source: Source) -> Source:
    """The file itself, or the one file that it holds if it is an archive."""
    files = unpack(source)
    if len(files) != 1:
        raise InputError.at(source.name, "The archive must hold one file.", "Unpack it, and name the file.")
    return files[0]


def read_tree(source: Source, reader: ReadContext, form: Form | None = None) -> Any:
    """A file's content as mappings, lists and text, before any model is applied."""
    file = only_file(source)
    if is_workbook(file):
        if not form:
            raise InputError.at(file.name, "It is a workbook.", "Give this input as YAML or JSON.")
        return form_tree(read_sheets(file, reader), form, reader)
    limits.check(file.name, "bytes", file.size, limits.DOCUMENT_BYTES)
    if reader.trees_parsed_ahead.get(file.digest):
        return reader.trees_parsed_ahead.pop(file.digest)
    is_json = file.name.lower().removesuffix(".gz").endswith(".json")
    parse = parse_json if is_json else parse_yaml
    return parse(reader.text(file), file.name)


def parsed_ahead(sources: Sequence[Source], reader: ReadContext) -> Iterator[Source]:
    """Yield the same files. Meanwhile, other processes parse those in YAML, if there is enough of it to repay that.

    `read_tree` then finds each tree ready. A file with a fault is left for it to parse again and refuse.
    """
    yaml_files = [file for file in sources if file.name.lower().endswith((".yaml", ".yml"))]
    yaml_files = [file for file in yaml_files if file.size <= limits.DOCUMENT_BYTES]
    process_map = reader.execution.process_map
    is_worth_it = WORKERS > 1 and len(yaml_files) > 1 and sum(file.size for file in yaml_files) > _MUCH_YAML_BYTES
    if not process_map or not is_worth_it:
        yield from sources
        return

    def text_of(file: Source) -> str:
        try:
            return reader.text(file)
        except InputError:
            return ""

    trees = process_map(parse_yaml_if_sound, None, map(text_of, yaml_files))
    for source in sources:
        if source in yaml_files:
            reader.trees_parsed_ahead[source.digest] = next(trees)
        yield source


def form_tree(sheets: list[Sheet], form: Form, reader: ReadContext) -> Fields:
    """As `read_form`, but a workbook that is not the form is refused."""
    tree = read_form(sheets, form, reader)
    if not tree:
        fix = f"Fill in the template, whose sheets are {listing((tab.title for tab in form.tabs), 12)}."
        raise InputError.at(sheets[0].source.name, "It has none of the template's sheets.", fix)
    return tree
