"""Finds what has been laid over a letter's pages, or hidden on them."""

from collections.abc import Collection, Iterator, Sequence
from itertools import groupby

from loadrules.core.errors import quote
from loadrules.core.figures import count
from loadrules.formats.pdf_pages import PrintedPage
from loadrules.formats.pdf_structure import Annotation, PdfStructure

_KINDS = {"FreeText": "a text box", "Text": "a note", "Stamp": "a stamp", "Ink": "a drawing", "Widget": "a form field"}


def added_marks(pdf: PdfStructure, pages: Sequence[PrintedPage], form_fields: Sequence[str]) -> Iterator[str]:
    """Everything that loadrules did not put on the pages. `form_fields` names the blanks that it did put there."""
    for feature in pdf.active_content:
        yield f"The PDF has {feature}, which can change what its pages show. No letter is issued with that."
    unused_fields = list(form_fields)
    for annotation in pdf.annotations:
        if annotation.is_signature and annotation.is_invisible:
            continue
        # An officer's visible signature belongs on a form, just as the form's own blanks do.
        belongs = annotation.field_name in unused_fields or (annotation.is_signature and bool(form_fields))
        if annotation.kind == "Widget" and belongs and not _covers_text(annotation, pages):
            if annotation.field_name in unused_fields:
                unused_fields.remove(annotation.field_name)
            continue
        kind = _KINDS.get(annotation.kind, f"of the kind {quote(annotation.kind)}")
        says = f", which reads {quote(annotation.text)}" if annotation.text else ""
        yield f"Page {annotation.page} has an added annotation ({kind}){says}."
    for page in pages:
        if page.images:
            yield f"Page {page.number} has {count(page.images, 'added picture')}."
        for is_visible, words in groupby(page.words, key=lambda word: word.is_visible):
            if not is_visible:
                hidden = " ".join(word.text for word in words)
                yield f"On page {page.number}, {quote(hidden)} is covered or hidden, or has been drawn on."


def added_drawings(pages: Sequence[PrintedPage], pages_with_charts: Collection[int]) -> Iterator[str]:
    """A stamp or handwriting that has been flattened into a page. Beside a chart it cannot be told from the chart."""
    for page in pages:
        if page.has_drawings and page.number not in pages_with_charts:
            yield f"Page {page.number} has an added drawing."


def form_fields_in(pdf: PdfStructure) -> list[str]:
    return [annotation.field_name for annotation in pdf.annotations if annotation.kind == "Widget"]


def filled_in_fields(pdf: PdfStructure, form_fields: Sequence[str]) -> list[str]:
    """What someone has typed into a form's blanks, as `name: text`."""
    return [
        f"{annotation.field_name}: {quote(annotation.text)}"
        for annotation in pdf.annotations
        if annotation.field_name in form_fields and annotation.text
    ]


def _covers_text(annotation: Annotation, pages: Sequence[PrintedPage]) -> bool:
    left, bottom, right, top = annotation.box
    words_on_page = next((page.words for page in pages if page.number == annotation.page), [])
    for word in words_on_page:
        word_left, word_bottom, word_right, word_top = word.box
        shared_width = min(right, word_right) - max(left, word_left)
        shared_height = min(top, word_top) - max(bottom, word_bottom)
        if shared_width > 1 and shared_height > 1:  # a blank may touch the word beside it
            return True
    return False
