"""Alters letters, as someone might who has a PDF editor, or who also rewrites the attachments to agree."""

import hashlib
import io
import json
from datetime import date
from functools import cache
from pathlib import Path

from pypdf import PdfReader, PdfWriter
from pypdf.generic import ContentStream

from loadrules.formats.source import Source, collect
from loadrules.outputs.files import statement_of
from loadrules.outputs.proof import open_letter
from loadrules.reports.pages import TEMPLATES, render_letter
from loadrules.reports.pdf import to_pdf
from loadrules.verification.carried_statement import carried_statement
from loadrules.verification.inputs import rebuild_request
from loadrules.verification.integrity import Integrity
from loadrules.verification.page_checks import check_pages
from loadrules.verification.releases import releases
from tests.support import attachments, write


def replaced(text, old, new):
    assert old in text
    return text.replace(old, new)


def with_attachments(letter, carried):
    """The letter's own pages, with these attachments."""
    writer = PdfWriter()
    writer.append_pages_from_reader(PdfReader(letter))
    for name, data in carried.items():
        writer.add_attachment(name, data)
    writer.write("forged.pdf")
    return Path("forged.pdf")


def as_if_from_another_build(carried):
    request = json.loads(carried["request.json"]) | {"build": "another"}
    return carried | {"request.json": json.dumps(request).encode()}


def with_result_changed(letter, *changes):
    """The attachments with each `old, new` replaced in the result and its tables, and the digests put right."""
    carried = attachments(letter)
    result = json.loads(carried["result.json"])
    before = dict(carried)
    for old, new in zip(changes[::2], changes[1::2], strict=True):
        assert any(old.encode() in carried[name] for name in ["result.json", *result["tables"]]), old
        for name in ["result.json", *result["tables"]]:
            carried[name] = carried[name].replace(old.encode(), new.encode())
    for name in result["tables"]:
        digests = (hashlib.sha256(files[name]).hexdigest().encode() for files in (before, carried))
        carried["result.json"] = carried["result.json"].replace(*digests)
    return as_if_from_another_build(carried)


@cache
def _recomputed(pdf_bytes):
    """Many tests alter the same letter, and recomputing it is most of their cost."""
    return rebuild_request(open_letter(Source("letter.pdf", pdf_bytes)), []).request.determine()


def _statement_carried_by(opened, original):
    determination = _recomputed(Path(original).read_bytes())
    return carried_statement(opened, determination, statement_of(determination), Integrity())


def page_differences(original, forged):
    """What `verify` finds wrong with the pages of a letter whose inputs were left alone, on one line."""
    opened = open_letter(collect(str(forged))[0])
    integrity = Integrity()
    check_pages(opened, _statement_carried_by(opened, original), integrity)
    return " ".join(integrity.differences)


def html_for(letter, carried):
    """The pages that the letter's release would write for these attachments, less the charts."""
    opened = open_letter(collect(str(with_attachments(letter, carried)))[0])
    statement = _statement_carried_by(opened, letter)
    release = releases().get(opened.release)
    return render_letter(opened.job.template, statement, folder=release.templates if release else TEMPLATES)


def printed(html, carried):
    return write("forged.pdf", to_pdf(html, date(2027, 2, 1), carried))


def edited(letter, edit):
    """The letter after `edit` has been given a PdfWriter that holds it."""
    writer = PdfWriter(clone_from=letter)
    edit(writer)
    writer.write("forged.pdf")
    return Path("forged.pdf")


def drawn_over(letter, body):
    """The letter with some HTML laid over its first page."""
    html = f"<style>@page {{size: Letter; margin: 0}} body {{margin: 0}} div, img {{position: absolute}}</style>{body}"
    layer = PdfReader(io.BytesIO(to_pdf(html, date(2027, 2, 1)))).pages[0]
    return edited(letter, lambda writer: writer.pages[0].merge_page(layer))


def with_operations(letter, change):
    """The letter after `change` has been given the list of (operands, operator) that draw its first page."""

    def edit(writer):
        content = ContentStream(writer.pages[0].get_contents(), writer)
        change(content.operations)
        writer.pages[0].replace_contents(content)

    return edited(letter, edit)
