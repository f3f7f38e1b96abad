"""Tells what is left of a form's made-up example from what the user typed."""

import re
from collections.abc import Mapping

from loadrules.core import models
from loadrules.core.figures import listing
from loadrules.formats.forms import Form, FormEntry, Tab
from loadrules.formats.read_context import ReadContext

_PLAINLY_MADE_UP = re.compile("made-up|example", re.IGNORECASE)
_FEW_POSSIBLE_VALUES = ("zone", "state", "year", "summer", "month")
_MOST_CELLS_LISTED = 30


class ExampleRow:
    """The example of one tab. The methods take a row as the text of each cell, by its heading."""

    def __init__(self, form: Form, tab: Tab) -> None:
        self.entries = {entry.heading: entry for entry in form.entries(tab)}
        self.texts = dict(zip(self.entries, form.example_row(tab), strict=True))

    def is_untouched(self, row: Mapping[str, str]) -> bool:
        return all(self._matches(heading, text) for heading, text in row.items())

    def tell_leftovers(
        self, row: Mapping[str, str], place: str, reader: ReadContext, *, is_first: bool, is_grey: bool
    ) -> None:
        """Name the cells of a row that still hold the example's values.

        A real row may well share a code or a zone with the example. So a row is suspected only if it is in the
        example's grey italics, or has text that is plainly made up, or comes first and shares several unusual values.
        """
        leftovers = [heading for heading, text in row.items() if text and self._matches(heading, text)]
        if not leftovers:
            return
        unusual = [heading for heading in leftovers if not _has_few_values(self.entries[heading])]
        is_made_up = any(_PLAINLY_MADE_UP.search(row[heading]) for heading in leftovers)
        if not (is_grey or is_made_up or (is_first and len(unusual) > 1)):
            return

        cells = listing((f"{heading} ({row[heading]})" for heading in leftovers), _MOST_CELLS_LISTED)
        message = f"These cells still hold the values of the made-up example, and were read as yours: {cells}."
        cure = "Type over or clear any that are not yours."
        # A yes or no that was overlooked can decide a result, so it weighs as much as an unusual value.
        has_answer = any(row[heading] in ("yes", "no") for heading in leftovers)
        reader.tell("example_values", place, message, cure, "warning" if unusual or has_answer else "note")

    def _matches(self, heading: str, text: str) -> bool:
        example = self.texts[heading]
        # A spreadsheet may have turned the example's text, 1998-07-21 16:00, into a time.
        return text in (example, example.replace(" ", "T") + ":00")


def _has_few_values(entry: FormEntry) -> bool:
    has_list_of_choices = entry.kind is bool or models.allowed_codes(entry.field) or entry.field.examples
    return bool(has_list_of_choices) or entry.heading in _FEW_POSSIBLE_VALUES
