"""What a PDF holds besides its pages' content: attachments, annotations, and anything that can change the pages."""

import io
import logging
from collections import Counter
from dataclasses import dataclass
from typing import Any, NamedTuple

from loadrules.core.errors import InputError
from loadrules.formats.source import Source


class Annotation(NamedTuple):
    """Something laid over a page, such as a viewer's text box, a stamp, a highlight or a form's field."""

    page: int
    """Counted from 1."""
    kind: str
    """The PDF's own name for it, such as `FreeText`. A form's field is a `Widget`."""
    text: str
    """What it says, or what a field is filled in with."""
    box: tuple[float, float, float, float]
    """Left, bottom, right and top, in points."""
    field_name: str
    is_signature: bool

    @property
    def is_invisible(self) -> bool:
        left, bottom, right, top = self.box
        return left == right or bottom == top


@dataclass(frozen=True)
class PdfStructure:
    attachments: dict[str, bytes]
    repeated_attachments: list[str]
    """Names that several attachments share. A viewer might open a different one from the one in `attachments`."""
    annotations: list[Annotation]
    active_content: list[str]
    """Features, in words, that let a viewer show something other than the pages' own content."""


def unreadable(source: Source) -> InputError:
    return InputError.at(source.name, "It is not a readable PDF.", "Get an unaltered copy of the letter.")


def read_structure(source: Source) -> PdfStructure:
    from pypdf import PdfReader
    from pypdf.errors import FileNotDecryptedError

    logging.getLogger("pypdf").setLevel(logging.CRITICAL)
    data = source.data
    try:
        pdf = PdfReader(io.BytesIO(data))
        files = [(file.alternative_name or file.name, file.content) for file in pdf.attachment_list]
        annotations = [
            _annotation(number, entry.get_object())
            for number, page in enumerate(pdf.pages, 1)
            for entry in page.annotations or []
        ]
        active_content = _active_content(pdf)
    except FileNotDecryptedError:
        raise InputError.at(source.name, "It is locked with a password.", "Use the letter as it was issued.") from None
    except Exception:  # a damaged PDF can raise nearly anything
        raise unreadable(source) from None
    uses = Counter(name for name, _ in files)
    return PdfStructure(dict(files), [name for name in uses if uses[name] > 1], annotations, active_content)


def _annotation(page: int, entry: Any) -> Annotation:
    x1, y1, x2, y2 = (float(coordinate) for coordinate in entry["/Rect"])
    is_signature = entry.get_inherited("/FT") == "/Sig"
    text = "" if is_signature else entry.get_inherited("/V") or entry.get("/Contents") or ""
    return Annotation(
        page=page,
        kind=str(entry.get("/Subtype", "unknown")).removeprefix("/"),
        text=str(text),
        box=(min(x1, x2), min(y1, y2), max(x1, x2), max(y1, y2)),
        field_name=str(entry.get_inherited("/T", "")),
        is_signature=is_signature,
    )


def _active_content(pdf: Any) -> list[str]:
    def has(*path: str) -> bool:
        node = pdf.root_object
        for key in path:
            if not isinstance(node, dict) or key not in node:
                return False
            node = node[key]
        return True

    pages_and_annotations = [
        *pdf.pages,
        *(entry.get_object() for page in pdf.pages for entry in page.annotations or []),
    ]
    has_actions = has("/AA") or any("/AA" in part for part in pages_and_annotations)
    features = {
        "layers that can be shown or hidden": has("/OCProperties"),
        "a script": has("/Names", "/JavaScript") or has("/OpenAction", "/JS") or has_actions,
        "an XFA form": has("/AcroForm", "/XFA"),
        "a portfolio of other documents": has("/Collection"),
    }
    return [feature for feature, is_present in features.items() if is_present]
