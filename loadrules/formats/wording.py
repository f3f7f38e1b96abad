"""PJM's certification wording, from pasted text or from the user's own copy of Manual 19."""

import io
import re

from loadrules.core import limits
from loadrules.core.errors import InputError
from loadrules.core.text import decode
from loadrules.formats.source import Source

_LONGEST_PASTE = 8000
_PAGE_FURNITURE = re.compile(r"(?im)^\W*(PJM Manual 19\b|Attachment E\b|Revision:|PJM ©|PJM PEAK SHAVING OFFICER).*$")
_PARTICIPANT = r"Market\s+Participant\s+Name:?[\s_\\]*(\(.{0,20}Participant.{0,8}\))?"


def wording_text(source: Source) -> str:
    """The body of the form, one paragraph a line, without its lines for the participant and the signature."""
    limits.check(source.name, "bytes", len(source.data), limits.DOCUMENT_BYTES)
    text = _pdf_text(source) if source.data.startswith(b"%PDF") else decode(source.data, source.name)[0]
    if starts := list(re.finditer(_PARTICIPANT, text)):
        text = text[starts[-1].end() :]
    text = re.split(r"(?m)^\W*Date:", text, maxsplit=1)[0]
    if len(text) > _LONGEST_PASTE or not re.search(r"(?i)certif", text):
        cause = "Attachment E was not found in it, and it is not the form's wording on its own."
        raise InputError.at(
            source.name, cause, "Use Manual 19, revision 33 or later, or paste the form's text into a file."
        )
    paragraphs = re.split(r"(?m)\n\s*\n(?=\s*[A-Z])|^\s*(?=\d\.\s)", _PAGE_FURNITURE.sub("", text))
    return "\n\n".join(" ".join(paragraph.split()) for paragraph in paragraphs if paragraph.strip())


def _pdf_text(source: Source) -> str:
    from pypdf import PdfReader

    try:
        return "\n".join(page.extract_text() for page in PdfReader(io.BytesIO(source.data)).pages)
    except Exception:  # a damaged PDF can raise nearly anything
        raise InputError.at(
            source.name, "It is not a readable PDF.", "Download it again, or paste the text into a file."
        ) from None
