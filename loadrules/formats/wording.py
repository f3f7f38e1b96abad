"""PJM's certification wording, from pasted text or from the user's own copy of Manual 19."""

import io
import re

from loadrules.core import limits
from loadrules.core.errors import InputError
from loadrules.core.text import decode
from loadrules.formats.source import Source

_LONGEST_WORDING = 8000
"""In characters. Anything longer is more than the form."""
_PAGE_FURNITURE = re.compile(r"(?im)^\W*(PJM Manual 19\b|Attachment E\b|Revision:|PJM ©|PJM PEAK SHAVING OFFICER).*$")
"""The headers, footers and titles that fall among the form's lines."""
_PARTICIPANT_LINE = re.compile(r"Market\s+Participant\s+Name:?[\s_\\]*(?:\(.{0,20}Participant.{0,8}\))?")
_DATE_LINE = re.compile(r"(?m)^\W*Date:")
_PARAGRAPH_BREAK = re.compile(r"(?m)\n\s*\n(?=\s*[A-Z])|^\s*(?=\d\.\s)")
"""A blank line before a capital, or a numbered item. A blank line in mid-sentence is only a page break."""


def wording_text(source: Source) -> str:
    """The body of the form, one paragraph a line, without its lines for the participant and the signature."""
    limits.check(source.name, "bytes", source.size, limits.DOCUMENT_BYTES)
    if source.data.startswith(b"%PDF"):
        text = _pdf_text(source)
    else:
        text, _ = decode(source.data, source.name)

    after_participant = _PARTICIPANT_LINE.split(text)[-1]
    body = _DATE_LINE.split(after_participant, maxsplit=1)[0]
    if len(body) > _LONGEST_WORDING or "certif" not in body.lower():
        cause = "Attachment E was not found in it, and it is not the form's wording on its own."
        fix = "Use Manual 19, revision 33 or later, or paste the form's text into a file."
        raise InputError.at(source.name, cause, fix)
    paragraphs = _PARAGRAPH_BREAK.split(_PAGE_FURNITURE.sub("", body))
    return "\n\n".join(" ".join(paragraph.split()) for paragraph in paragraphs if paragraph.strip())


def _pdf_text(source: Source) -> str:
    from pypdf import PdfReader

    try:
        return "\n".join(page.extract_text() for page in PdfReader(io.BytesIO(source.data)).pages)
    except Exception:  # a damaged PDF can raise nearly anything
        fix = "Download it again, or paste the text into a file."
        raise InputError.at(source.name, "It is not a readable PDF.", fix) from None
