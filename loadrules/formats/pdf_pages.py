"""A PDF's pages as a reader sees them: the words, where each stands, and whether it can really be seen.

A PDF can hold text that nobody sees, because it is white or lies under a box. So each page is drawn twice, once whole
and once with its text alone. Where a word stands, the two pictures must agree, and must show ink. This takes for
granted that letters have dark text on a pale ground.
"""

import ctypes
from collections.abc import Iterator
from dataclasses import dataclass
from typing import Any, NamedTuple

import numpy as np
from numpy.typing import NDArray

from loadrules.core import limits
from loadrules.formats.pdf_structure import unreadable
from loadrules.formats.source import Source

Box = tuple[float, float, float, float]
"""Left, bottom, right and top, in points from the page's lower left corner."""
Picture = NDArray[np.int16]
"""Rows of pixels, top first, from 0 for black to 255 for white."""

_PIXELS_A_POINT = 2
_PALEST_INK = 220
_SNAP = 1
"""How many points to either side a letter may be drawn, because it is moved to fit the pixels."""
_ROOM_FOR_A_SIGN = 4
"""The points before a figure in which a drawn dash would pass for a minus."""
_DARKEST_GROUND = 48
"""How many levels darker than white the ground behind a word may be."""
_STRAIGHT = 0.01
"""How far a line may stray from the horizontal or the vertical, in the units in which it is drawn."""
_LINE_END_HYPHENS = ("\x02", "\ufffe")
"""What PDFium gives for a hyphen that ends a line."""


class PrintedWord(NamedTuple):
    text: str
    page: int
    """Counted from 1."""
    box: Box
    baseline: float
    is_visible: bool


@dataclass(frozen=True)
class PrintedPage:
    number: int
    words: list[PrintedWord]
    """In the order in which they were written, which for our letters is the order of reading."""
    images: int
    """How many photographs or scans it has. Our charts are line drawings, and do not count."""
    has_drawings: bool
    """Whether it has any curve or slanting line. Tables and boxes have none, and every chart has some."""


class _Character(NamedTuple):
    text: str
    box: Box
    baseline: float


def read_pages(source: Source) -> list[PrintedPage]:
    import pypdfium2 as pdfium

    try:
        with pdfium.PdfDocument(source.data) as pdf:
            if not len(pdf):
                raise unreadable(source)
            limits.check(source.name, "pages", len(pdf), limits.PDF_PAGES, "Use the letter as it was issued.")
            return [_read_page(source, pdf[index], index + 1) for index in range(len(pdf))]
    except pdfium.PdfiumError:
        raise unreadable(source) from None


def _read_page(source: Source, page: Any, number: int) -> PrintedPage:
    from pypdfium2 import raw

    fix = "Use the letter as it was issued."
    limits.check(source.name, "points along a page's side", max(page.get_size()), limits.PDF_PAGE_POINTS, fix)
    page.set_rotation(0)  # turning a page changes nothing that it says
    spelled_words = list(_spelled_words(page))
    images = sum(1 for _ in page.get_objects(filter=[raw.FPDF_PAGEOBJ_IMAGE]))
    has_drawings = any(map(_is_drawing, page.get_objects(filter=[raw.FPDF_PAGEOBJ_PATH])))

    whole = _picture(page)
    for drawn in page.get_objects(max_depth=1):
        raw.FPDFPageObj_SetIsActive(drawn, drawn.type == raw.FPDF_PAGEOBJ_TEXT)
    pictures = _Pictures(page.get_bbox(), whole, text_alone=_picture(page))

    words = []
    for characters in spelled_words:
        lefts, bottoms, rights, tops = zip(*(character.box for character in characters), strict=True)
        words.append(
            PrintedWord(
                text="".join(character.text for character in characters),
                page=number,
                box=(min(lefts), min(bottoms), max(rights), max(tops)),
                baseline=characters[0].baseline,
                is_visible=pictures.show(characters),
            )
        )
    return PrintedPage(number, words, images, has_drawings)


def _spelled_words(page: Any) -> Iterator[list[_Character]]:
    """The page's characters, split at spaces and at the ends of lines."""
    from pypdfium2 import raw

    text_page = page.get_textpage()
    word: list[_Character] = []
    x, baseline = ctypes.c_double(), ctypes.c_double()
    for index in range(text_page.count_chars()):
        text = chr(raw.FPDFText_GetUnicode(text_page, index))
        ends_line = text in _LINE_END_HYPHENS
        if not text.isspace():
            raw.FPDFText_GetCharOrigin(text_page, index, x, baseline)
            word.append(_Character("-" if ends_line else text, text_page.get_charbox(index), baseline.value))
        if word and (text.isspace() or ends_line):
            yield word
            word = []
    if word:
        yield word


def _is_drawing(path: Any) -> bool:
    """Whether a path goes anywhere but straight across or straight up and down."""
    from pypdfium2 import raw

    x, y = ctypes.c_float(), ctypes.c_float()
    for index in range(raw.FPDFPath_CountSegments(path)):
        last_x, last_y = x.value, y.value
        segment = raw.FPDFPath_GetPathSegment(path, index)
        raw.FPDFPathSegment_GetPoint(segment, x, y)
        is_slanting = min(abs(x.value - last_x), abs(y.value - last_y)) > _STRAIGHT
        if is_slanting and raw.FPDFPathSegment_GetType(segment) != raw.FPDF_SEGMENT_MOVETO:
            return True
    return False


def _picture(page: Any) -> Picture:
    bitmap = page.render(scale=_PIXELS_A_POINT, grayscale=True, draw_annots=False, may_draw_forms=False)
    pixels: Picture = bitmap.to_numpy().astype(np.int16)
    return pixels


@dataclass(frozen=True)
class _Pictures:
    """A page drawn whole, and with its text alone."""

    page_box: Box
    whole: Picture
    text_alone: Picture

    def show(self, word: list[_Character]) -> bool:
        """Whether every character of a word can be seen, with nothing drawn over it or just before its figure."""
        first = word[0]
        if first.text.isascii() and first.text.isdigit():
            left, bottom, _, top = first.box
            if self._is_drawn_over((left - _ROOM_FOR_A_SIGN, bottom, left, top)):
                return False
        return all(map(self._show_character, word))

    def _show_character(self, character: _Character) -> bool:
        left, bottom, right, top = character.box
        if not character.text.isascii():
            # A stand-in font's letter can be tall enough to touch a table's lines, or may draw nothing at all.
            quarter = (top - bottom) / 4
            return not self._is_drawn_over((left, bottom + quarter, right, top - quarter))
        # Punctuation can be too fine to leave a dark pixel.
        needs_ink = character.text.isalnum()
        has_ink = (self._part(self.text_alone, (left - _SNAP, bottom, right + _SNAP, top)) < _PALEST_INK).any()
        return bool(has_ink or not needs_ink) and not self._is_drawn_over(character.box)

    def _is_drawn_over(self, box: Box) -> bool:
        return bool((np.abs(self._part(self.whole, box) - self._part(self.text_alone, box)) > _DARKEST_GROUND).any())

    def _part(self, picture: Picture, box: Box) -> Picture:
        """The pixels that a box touches. There are none if it lies off the page."""
        left, bottom, right, top = box
        page_left, _, _, page_top = self.page_box
        return picture[_pixels(page_top - top, page_top - bottom), _pixels(left - page_left, right - page_left)]


def _pixels(start: float, end: float) -> slice:
    return slice(max(int(start * _PIXELS_A_POINT), 0), max(int(end * _PIXELS_A_POINT) + 1, 0))
