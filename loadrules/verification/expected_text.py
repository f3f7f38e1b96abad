"""The words that a letter's HTML puts on its pages."""

import re
import unicodedata
from dataclasses import dataclass, field
from decimal import Decimal
from fractions import Fraction
from html.parser import HTMLParser
from typing import Literal, NamedTuple

Role = Literal["wording", "heading", "caption", "value"]
"""A word is in a table's `heading`, a chart's `caption`, a `value` (a cell, the headline or a finding), or else the
template's own `wording`."""

_INLINE_TAGS = ("b", "i", "span", "strong")
_EMPTY_TAGS = ("br", "img", "input", "meta")
_VALUE_CLASSES = {"outcome", "finding"}


class ExpectedWord(NamedTuple):
    text: str
    role: Role
    slack: Decimal = Decimal(0)
    """How far the figure in it may be off. See the filter `derived`."""
    starts_cell_of_row: int | None = None
    """If it is the first word of a cell in a table's body, a number for that row."""
    is_in_any_order: bool = False
    """Whether it stands for all the rest of a paragraph that has right-to-left text, which a PDF reorders."""


@dataclass
class ExpectedText:
    words: list[ExpectedWord] = field(default_factory=list)
    table_headings: list[str] = field(default_factory=list)
    """Each table's row of headings, without spaces."""
    form_fields: list[str] = field(default_factory=list)
    charts: int = 0
    has_right_to_left: bool = False


def expected_text(html: str) -> ExpectedText:
    parser = _Parser()
    parser.feed(html)
    parser.end_paragraph()
    return parser.text


def comparable(text: str) -> str:
    """Text without what a PDF does not give back faithfully.

    That is invisible characters, accents that are drawn on their own, and right-to-left scripts, whose letters come
    back in another order.
    """
    if text.isascii():
        return text
    rejoined = text.encode("utf-16", "surrogatepass").decode("utf-16", "replace")  # joins the halves of an emoji
    return "".join(
        character
        for character in unicodedata.normalize("NFKC", rejoined)
        if unicodedata.category(character) not in ("Cf", "Mn", "Mc", "Me") and not has_right_to_left(character)
    ).replace(" ", "")


def has_right_to_left(text: str) -> bool:
    return not text.isascii() and any(unicodedata.bidirectional(character) in ("R", "AL") for character in text)


class _Parser(HTMLParser):
    def __init__(self) -> None:
        super().__init__()
        self.text = ExpectedText()
        self.open: list[tuple[str, set[str]]] = []
        """The elements that we are inside, each with its classes."""
        self.letters = ""
        """The word so far. A word can run across tags, as in `<b>R1</b>,`."""
        self.slack = Decimal(0)
        self.paragraph_start = 0
        self.has_right_to_left = False
        """Of the paragraph, or cell, that we are in."""
        self.row = 0
        self.is_cell_start = False

    def is_inside(self, tag: str) -> bool:
        return any(tag == name for name, _ in self.open)

    def handle_starttag(self, tag: str, attrs: list[tuple[str, str | None]]) -> None:
        attributes = {name: value or "" for name, value in attrs}
        if tag not in _INLINE_TAGS:
            self.end_paragraph()
        if tag not in _EMPTY_TAGS:
            self.open.append((tag, set(attributes.get("class", "").split())))
        if "data-slack" in attributes:
            slack = Fraction(attributes["data-slack"])
            self.slack = Decimal(slack.numerator) / slack.denominator
        if tag == "thead":
            self.text.table_headings.append("")
        elif tag == "tr":
            self.row += 1
        elif tag == "td":
            self.is_cell_start = True
        elif tag == "figure":
            self.text.charts += 1
        elif tag == "input":
            self.text.form_fields.append(attributes["name"])

    def handle_endtag(self, tag: str) -> None:
        if tag not in _INLINE_TAGS:
            self.end_paragraph()
        if tag == "td":
            self.is_cell_start = False
        if self.is_inside(tag):
            while self.open.pop()[0] != tag:
                pass

    def handle_data(self, data: str) -> None:
        if self.is_inside("head"):
            return
        self.has_right_to_left |= has_right_to_left(data)
        first, *others = re.split(r"\s+", data)
        self.letters += first
        for letters in others:
            self.end_word()
            self.letters = letters

    def end_paragraph(self) -> None:
        self.end_word()
        words = self.text.words
        if self.has_right_to_left:
            self.text.has_right_to_left = True
            rest = words[self.paragraph_start :]
            if rest:
                paragraph = "".join(word.text for word in rest)
                words[self.paragraph_start :] = [ExpectedWord(paragraph, rest[0].role, is_in_any_order=True)]
        self.paragraph_start = len(words)
        self.has_right_to_left = False

    def end_word(self) -> None:
        if not self.letters:
            return
        text = comparable(self.letters)
        if text:
            self.text.words.append(
                ExpectedWord(text, self.role(), self.slack, self.row if self.is_cell_start else None)
            )
            self.is_cell_start = False
            if self.is_inside("thead"):
                self.text.table_headings[-1] += text
        self.letters = ""
        self.slack = Decimal(0)

    def role(self) -> Role:
        if self.is_inside("th"):
            return "heading"
        if self.is_inside("figcaption"):
            return "caption"
        if self.is_inside("td") or any(classes & _VALUE_CLASSES for _, classes in self.open):
            return "value"
        return "wording"
