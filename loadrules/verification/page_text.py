"""Compares the words on a letter's pages with the words that its result calls for.

Where lines and pages break depends on the fonts of the machine that printed the letter. So line breaks are ignored,
and so is a table's row of headings where it is repeated at the top of a page.
"""

from collections import defaultdict
from collections.abc import Iterator, Sequence
from dataclasses import dataclass, field
from difflib import SequenceMatcher
from typing import NamedTuple, TypeVar

from loadrules.core.errors import quote
from loadrules.formats.pdf_pages import PrintedPage, PrintedWord
from loadrules.verification.expected_text import ExpectedText, ExpectedWord, comparable, has_right_to_left
from loadrules.verification.sentences import figures_in, may_be_a_rewording, without_figures

Word = TypeVar("Word", ExpectedWord, PrintedWord)
_FOOTER_TOP = 50
"""Points from the bottom of the page. The text of a letter stops above this."""
_SAME_LINE = 4
"""Points by which the baselines of one row's cells may differ, since their fonts do."""
_LONGEST_QUOTE = 200
_MIRRORED = str.maketrans(")]}>", "([{<")
"""Brackets are turned round in right-to-left text."""


@dataclass
class PageText:
    differences: list[str] = field(default_factory=list)
    reworded: list[str] = field(default_factory=list)
    """Where the words differ, but may just be those of another build's template."""
    pages_with_charts: set[int] = field(default_factory=set)


class _Change(NamedTuple):
    """A stretch of expected words, and what the pages have in its place. Either may be empty."""

    expected: Sequence[ExpectedWord]
    printed: Sequence[PrintedWord]
    page: int


def footer_differences(pages: Sequence[PrintedPage], reference: str) -> Iterator[str]:
    """Each page's foot gives the letter's reference and its place, so this finds pages swapped, added or taken out."""
    for page in pages:
        footer = " ".join(word.text for word in page.words if word.baseline < _FOOTER_TOP)
        expected = f"Reference {reference} Page {page.number} of {len(pages)}"
        if footer != expected:
            yield (
                f"Page {page.number} is out of place, or from another letter: its foot reads {quote(footer)}, "
                f"not {quote(expected)}."
            )


def compare_text(pages: Sequence[PrintedPage], expected: ExpectedText, *, may_be_reworded: bool) -> PageText:
    """With `may_be_reworded`, a change to the template's own words is told apart from a change to what they state."""
    body: list[PrintedWord] = []
    for page in pages:
        body += [word for word in page.words if word.baseline >= _FOOTER_TOP]
    normalized = [word._replace(text=comparable(word.text)) for word in body]
    readable = [word for word in normalized if word.text]
    printed = _without_repeated_headings(readable, expected.table_headings)
    wanted = _without_repeated_headings(expected.words, expected.table_headings)

    if len(printed) > 3 * len(wanted) + 1000:  # aligning so much would take very long
        return PageText(["The pages hold far more text than the result calls for."])
    places = _find_in_order(wanted, printed)
    changes: list[_Change] = []
    if places is None:
        places, changes = _align(wanted, printed)

    outcome = PageText(list(_displaced_cells(wanted, places)))
    outcome.pages_with_charts = {word.page for number, word in places.items() if wanted[number].role == "caption"}
    if not expected.has_right_to_left:
        added = [word for word in body if has_right_to_left(word.text)]
        outcome.differences += [f"Page {word.page} has the added text {quote(word.text)}." for word in added]
    heading_words = {word.text for word in expected.words if word.role == "heading"}
    for change in changes:
        seen = quote(_joined(change.printed), _LONGEST_QUOTE) if change.printed else "nothing"
        due = quote(_joined(change.expected), _LONGEST_QUOTE) if change.expected else "nothing"
        if may_be_reworded and _is_only_wording(change, heading_words):
            outcome.reworded.append(f"page {change.page}, which has {seen} where this build writes {due}")
        else:
            outcome.differences.append(f"Page {change.page} reads {seen} where the result calls for {due}.")
    return outcome


def says_the_same(text: str, expected: ExpectedText) -> bool:
    """Whether a plain sentence is the expected one."""
    words = [PrintedWord(word, 1, (0, 0, 0, 0), 0, True) for word in map(comparable, text.split()) if word]
    return _find_in_order(expected.words, words) is not None


def is_on_page(sentence: str, page: PrintedPage) -> bool:
    return "".join(map(comparable, sentence.split())) in "".join(comparable(word.text) for word in page.words)


def _joined(words: Sequence[ExpectedWord] | Sequence[PrintedWord]) -> str:
    return " ".join(word.text for word in words)


def _without_repeated_headings(words: Sequence[Word], headings: Sequence[str]) -> list[Word]:
    """Drops each row of headings that is the same as the last one seen."""
    longest_first = sorted(set(filter(None, headings)), key=len, reverse=True)
    kept: list[Word] = []
    last_heading = None
    position = 0
    while position < len(words):
        heading, end = _heading_at(position, words, longest_first)
        if heading is None or heading != last_heading:
            kept += words[position:end]
        last_heading = heading or last_heading
        position = end
    return kept


def _heading_at(position: int, words: Sequence[Word], headings: Sequence[str]) -> tuple[str | None, int]:
    """The row of headings that begins at `position`, and the position after it. Or else None, and the next position."""
    for heading in headings:
        end = _end_of(heading, words, position)
        if end is not None:
            return heading, end
    return None, position + 1


def _end_of(text: str, words: Sequence[Word], position: int) -> int | None:
    """If the words from `position` on spell `text`, the position after the last of them."""
    while text and position < len(words) and text.startswith(words[position].text):
        text = text.removeprefix(words[position].text)
        position += 1
    return None if text else position


def _find_in_order(expected: Sequence[ExpectedWord], printed: Sequence[PrintedWord]) -> dict[int, PrintedWord] | None:
    """Where each expected word begins on the pages, by its position. None unless the pages hold just those words.

    A printed word may be part of an expected one that broke across lines, or several that touch. Two figures may
    never touch, or 12 and 5 would pass for 1 and 25.
    """
    places = {}
    position = 0
    rest = ""  # what is left of the printed word before `position`
    for number, word in enumerate(expected):
        if rest and word.text[0].isdigit() and expected[number - 1].text[-1].isdigit():
            return None
        if not rest and position == len(printed):
            return None
        places[number] = printed[position - 1] if rest else printed[position]
        if not rest and _is_within_slack(word, printed[position].text):
            position += 1
            continue
        while len(rest) < len(word.text) and position < len(printed):
            rest += printed[position].text
            position += 1
        if not _spells(rest[: len(word.text)], word):
            return None
        rest = rest[len(word.text) :]
    return places if position == len(printed) and not rest else None


def _spells(printed: str, expected: ExpectedWord) -> bool:
    if expected.is_in_any_order:
        return sorted(printed.translate(_MIRRORED)) == sorted(expected.text.translate(_MIRRORED))
    return printed == expected.text


def _is_within_slack(expected: ExpectedWord, printed: str) -> bool:
    if not expected.slack or without_figures(expected.text) != without_figures(printed):
        return False
    pairs = zip(figures_in(expected.text), figures_in(printed), strict=True)
    return all(abs(due - seen) <= expected.slack for due, seen in pairs)


def _align(
    expected: Sequence[ExpectedWord], printed: Sequence[PrintedWord]
) -> tuple[dict[int, PrintedWord], list[_Change]]:
    """For pages that differ: where the unchanged words stand, and the stretches between them that have changed."""
    places: dict[int, PrintedWord] = {}
    changes = []
    edits = _edits([word.text for word in expected], [word.text for word in printed])
    for tag, start, end, printed_start, printed_end in edits:
        due = expected[start:end]
        seen = printed[printed_start:printed_end]
        if tag == "equal":
            places |= dict(zip(range(start, end), seen, strict=True))
        elif _find_in_order(due, seen) is None:
            page = printed[min(printed_start, len(printed) - 1)].page if printed else 1
            changes.append(_Change(due, seen, page))
    return places, changes


def _edits(first: list[str], second: list[str]) -> Iterator[tuple[str, int, int, int, int]]:
    """As `SequenceMatcher.get_opcodes`, which is slow on long texts, so the ends that the two share are set aside."""
    head = _shared_start(first, second)
    tail = _shared_start(first[head:][::-1], second[head:][::-1])
    first_end = len(first) - tail
    second_end = len(second) - tail
    yield "equal", 0, head, 0, head
    matcher = SequenceMatcher(None, first[head:first_end], second[head:second_end], autojunk=False)
    for tag, start, end, other_start, other_end in matcher.get_opcodes():
        yield tag, head + start, head + end, head + other_start, head + other_end
    yield "equal", first_end, len(first), second_end, len(second)


def _shared_start(first: list[str], second: list[str]) -> int:
    """How many words the two lists begin with alike."""
    unlike = (position for position, pair in enumerate(zip(first, second, strict=False)) if pair[0] != pair[1])
    return next(unlike, min(len(first), len(second)))


def _is_only_wording(change: _Change, heading_words: set[str]) -> bool:
    """Whether some of the template's own words have given way to others. Words that are simply added never pass."""
    roles = {word.role for word in change.expected}
    if not roles or "value" in roles:
        return False
    if "heading" in roles and any(word.text in heading_words for word in change.printed):
        return False  # one column has been given another's heading
    return may_be_a_rewording(_joined(change.printed), _joined(change.expected))


def _displaced_cells(expected: Sequence[ExpectedWord], places: dict[int, PrintedWord]) -> Iterator[str]:
    """A PDF editor can drag a cell to another row and leave the order of the text as it was."""
    rows: dict[int, list[PrintedWord]] = defaultdict(list)
    for number, printed in places.items():
        row = expected[number].starts_cell_of_row
        if row is not None:
            rows[row].append(printed)
    for first, *others in rows.values():
        for cell in others:
            if cell.page == first.page and abs(cell.baseline - first.baseline) > _SAME_LINE:
                yield f"On page {cell.page}, {quote(cell.text)} does not stand in the row of {quote(first.text)}."
