"""Files that would fill the memory are refused before they do."""

import gzip
import io
import tracemalloc
import zipfile

import openpyxl
import pytest

from tests.support import refusal, write

MIB = 2**20


def zipped(content, name="a.csv"):
    buffer = io.BytesIO()
    with zipfile.ZipFile(buffer, "w", zipfile.ZIP_DEFLATED) as archive:
        archive.writestr(name, content)
    return buffer.getvalue()


def far_corner():
    """A workbook of two cells, whose grid has 17 billion."""
    book = openpyxl.Workbook()
    buffer = io.BytesIO()
    book.active["A1"] = book.active["XFD1048576"] = 1
    book.save(buffer)
    return buffer.getvalue()


def aliases():
    """A few lines of YAML that stand for billions of items."""
    return "a0: &a0 [x, x]\n" + "".join(f"a{n}: &a{n} [{f'*a{n - 1}, ' * 9}]\n" for n in range(1, 12))


RUNAWAYS = {
    "a.csv.gz": (lambda: gzip.compress(b"0" * MIB) * 2000, "bytes unpacked"),
    "a.xlsx": (lambda: zipped(b" " * 70 * MIB, "[Content_Types].xml"), "bytes unpacked"),
    "nested.zip": (lambda: zipped(zipped(zipped(zipped(zipped(b"x"))))), "archives inside one another"),
    "corner.xlsx": (far_corner, "cells"),
    "line.csv": (lambda: b"," * 20 * MIB, "characters in a line"),
    "ragged.csv": (lambda: b"a," * 10_000 + b"\na" * 10_000, "cells"),
    "entities.xml": (lambda: '<?xml version="1.0"?><!DOCTYPE a [<!ENTITY b "c">]><a>&b;</a>', "XML entities"),
    "deep.xml": (lambda: '<?xml version="1.0"?>' + "<a>" * 100_000, "levels of nesting"),
    "many.xml": (lambda: '<?xml version="1.0"?><a>' + "<b/>" * 6_000_000, "XML elements"),
    "aliases.yaml": (aliases, "repeated by aliases"),
    "deep.yaml": (lambda: "[" * 100_000, "nesting"),
    "deep.json": (lambda: "[" * 100_000, "nested too deeply"),
}
"""By the file's name: a function that makes its content, and what the refusal says."""
SLOW_TO_REFUSE = ("a.csv.gz", "many.xml")


@pytest.mark.parametrize(
    "name", [pytest.param(name, marks=pytest.mark.slow) if name in SLOW_TO_REFUSE else name for name in RUNAWAYS]
)
def test_a_runaway_file_is_refused_in_little_memory(name):
    make, said = RUNAWAYS[name]
    words = ["large-load", "review"] if name.endswith(("yaml", "json")) else ["meter", "read"]
    path = write(name, make())
    refusal(*words, "absent")  # so that imports are not counted
    tracemalloc.start()
    try:
        assert said in refusal(*words, path)
        _, peak_bytes = tracemalloc.get_traced_memory()
        assert peak_bytes < 200 * MIB
    finally:
        tracemalloc.stop()


@pytest.mark.parametrize(("name", "size"), [("huge.csv", 4097 * MIB), ("huge.yaml", 65 * MIB)])
def test_a_huge_file_is_refused_unread(name, size):
    with write(name, b"").open("wb") as file:
        file.truncate(size)
    assert "over the limit" in refusal("large-load", "review", name)
