"""YAML and JSON inputs, read into models."""

from typing import TypeVar

from loadrules.core import limits, models
from loadrules.core.errors import refuse
from loadrules.core.models import Document, Model
from loadrules.core.tree import parse_json, parse_yaml
from loadrules.formats.reader import Reader
from loadrules.formats.source import Source, unpack

M = TypeVar("M", bound=Model)


def read_document(source: Source, model: type[M], reader: Reader) -> Document[M]:
    files = unpack(source)
    if len(files) != 1:
        raise refuse(source.name, "The archive must hold one file.", "Unpack it, and name the file.")
    limits.check(source.name, "bytes", len(files[0].data), limits.DOCUMENT_BYTES)
    text = reader.text(files[0])
    is_json = source.name.lower().removesuffix(".gz").endswith(".json")
    tree = (parse_json if is_json else parse_yaml)(text, source.name)
    if tree is None:
        raise refuse(source.name, "The file is empty.", "Check that it is the right file, and saved.")
    return Document(models.validate(model, tree, source.name, reader.dialect()), source.name, tree)
