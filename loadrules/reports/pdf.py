"""HTML to PDF/A-3, the same bytes for the same content and date."""

import contextlib
import hashlib
import io
import logging
import os
import sys
from collections.abc import Iterable, Mapping
from datetime import UTC, date, datetime, time
from typing import NamedTuple

_HOW_TO_INSTALL_PANGO = {
    "darwin": "brew install pango",
    "win32": "install MSYS2, then in its shell: pacman -S mingw-w64-x86_64-pango",
    "linux": "sudo apt-get install libpango-1.0-0 libpangoft2-1.0-0 libharfbuzz-subset0 (or: sudo dnf install pango)",
}
_LAST_OF_LATIN_1 = 0xFF
"""Every font has the characters up to this one."""
_is_printable: dict[str, bool] = {}
"""The other characters that have been tried in this process."""


def missing_library() -> str | None:
    """How to install what PDFs need, if this machine lacks it."""
    try:
        # WeasyPrint prints advice of its own, which would spoil --json.
        with contextlib.redirect_stdout(io.StringIO()):
            import weasyprint  # noqa: F401
    except OSError:
        command = _HOW_TO_INSTALL_PANGO.get(sys.platform, _HOW_TO_INSTALL_PANGO["linux"])
        return f"PDFs need the Pango library, so letters were written as HTML. To get it: {command}"
    return None


def unprintable_characters(html: str) -> set[str]:
    """The characters in a letter that no font on this machine has. PDF/A forbids drawing an empty box for one."""
    unusual = {character for character in set(html) if ord(character) > _LAST_OF_LATIN_1}
    untried = unusual - _is_printable.keys()
    if untried:
        import weasyprint

        # WeasyPrint searches every font for a character, and learns that none has it only on drawing it.
        trial = weasyprint.HTML(string=f"<p>{' '.join(sorted(untried))}</p>").render()
        trial.write_pdf()
        missing: set[str] = set()
        for font in trial.fonts.values():
            missing.update(chr(code) for code in font.missing)
        _is_printable.update({character: character not in missing for character in untried})
    return {character for character in unusual if not _is_printable[character]}


def with_placeholders(html: str, unprintable: Iterable[str]) -> str:
    """The HTML with a question mark in place of each unprintable character."""
    return html.translate({ord(character): "?" for character in unprintable})


class PdfDraft(NamedTuple):
    """A letter that is ready to print. It holds only text and bytes, so that it can be sent to another process."""

    name: str
    """Its path in the output folder, without the extension."""
    html: str
    attachments: Mapping[str, bytes] | None
    is_form: bool


def print_draft(day: date, draft: PdfDraft) -> tuple[str, bytes]:
    """A draft's file name and its PDF. The arguments are in the order in which a `ParallelMap` passes them."""
    return f"{draft.name}.pdf", to_pdf(draft.html, day, draft.attachments, form=draft.is_form)


def to_pdf(html: str, day: date, attachments: Mapping[str, bytes] | None = None, *, form: bool = False) -> bytes:
    """Print HTML, with `attachments` by name, all dated `day`. With `form`, its input fields can be filled in."""
    import weasyprint
    from weasyprint.urls import URLFetcher

    logging.getLogger("fontTools").setLevel(logging.ERROR)
    os.environ.setdefault("SOURCE_DATE_EPOCH", "0")  # Otherwise each embedded font is stamped with the present time.
    midnight = datetime.combine(day, time(), UTC)
    attached_files = [
        weasyprint.Attachment(
            file_obj=io.BytesIO(content), name=name, created=midnight, modified=midnight, relationship="Data"
        )
        for name, content in (attachments or {}).items()
    ]
    # Only data: URLs, such as the charts, are followed, so a letter can never pull in a file or reach the network.
    document = weasyprint.HTML(string=html, url_fetcher=URLFetcher(allowed_protocols=["data"]))
    pdf: bytes = document.write_pdf(
        pdf_variant=None if form else "pdf/a-3b",  # Viewers open PDF/A read-only, which would lock a form.
        pdf_forms=form,
        pdf_identifier=hashlib.sha256(html.encode()).hexdigest()[:32].encode(),
        attachments=attached_files,
    )
    return pdf
