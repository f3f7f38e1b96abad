from datetime import date

import pytest

from loadrules.formats.pdf_pages import read_pages
from loadrules.formats.source import Source
from loadrules.reports.pdf import to_pdf


def words_on(html):
    return [word for page in read_pages(Source("page.pdf", to_pdf(html, date(2027, 2, 1)))) for word in page.words]


@pytest.mark.slow
@pytest.mark.parametrize("font", ["sans-serif", "Liberation Sans", "serif", "monospace"])
def test_the_thinnest_letters_are_seen_wherever_they_fall_on_the_pixels(font):
    """In the letters' smallest and palest type, on their darkest ground."""
    lines = [
        f'<div style="font: {style} {size}pt {font}; margin-left: {step * 0.037}pt">I l i j 1 t It 0.1</div>'
        for size in (6.5, 7.5, 8, 8.5, 9)
        for style in ("normal", "italic")
        for step in range(30)
    ]
    words = words_on(f'<body style="color: #5f6b78; background: #e9eff5">{"".join(lines)}</body>')
    assert "".join(word.text for word in words) == "Ilij1tIt0.1" * len(lines)
    assert [word for word in words if not word.is_visible] == []


@pytest.mark.parametrize("style", ["color: white", "color: #f4f4f4", "background: black"])
def test_text_that_cannot_be_read_is_not_visible(style):
    words = words_on(f'<p>Seen</p><p style="{style}">unseen</p>')
    assert [(word.text, word.is_visible) for word in words] == [("Seen", True), ("unseen", False)]


def test_a_hyphen_at_the_end_of_a_line_is_kept():
    assert "".join(word.text for word in words_on('<p style="width: 3em">Non-Firm</p>')) == "Non-Firm"
