"""The statement: everything that a letter's pages are written from.

A letter's template sees the statement and nothing else. The statement is the result as it was *written*
(`result.json` and the CSV tables), not as the calculator held it. So `verify` can write the pages again, years later,
from the files that the letter carries, and compare them word for word.
"""

import io
import re
from collections.abc import Iterable, Iterator, Mapping, Sequence
from dataclasses import dataclass
from fractions import Fraction
from typing import Any

import pandas as pd

from loadrules.core.exact import Exact
from loadrules.core.figures import decimals, fixed_places
from loadrules.engine.entries import Entry
from loadrules.formats.output import csv_bytes

Row = dict[str, str]
NUMBER = re.compile(r"-?\d+(\.\d+)?(e[-+]?\d{1,3})?")
"""A cell that holds a figure."""
_FORMULA_GUARD = re.compile(r"^'(?=[=+\-@\t\r])")
"""The apostrophe that our CSV files put before text that a spreadsheet would run as a formula."""


class WrittenTable:
    """A table as it stands in its CSV file. Every cell is text, and a blank cell is the empty string.

    The templates of released letters call these methods, so add to them, but do not change what they return.
    """

    def __init__(self, cells: pd.DataFrame) -> None:
        self.cells = cells

    @classmethod
    def from_csv(cls, data: bytes) -> "WrittenTable":
        """Raises `ValueError` if the bytes are not a table."""
        cells = pd.read_csv(io.BytesIO(data), dtype="str", na_filter=False, skip_blank_lines=False, index_col=False)
        if b"'" in data:
            cells = cells.replace(_FORMULA_GUARD, "", regex=True)
        return cls(cells)

    @classmethod
    def from_frame(cls, frame: pd.DataFrame) -> "WrittenTable":
        """A calculator's table, rounded as it would be in a CSV file."""
        return cls.from_csv(csv_bytes(frame))

    def __len__(self) -> int:
        return len(self.cells)

    def __iter__(self) -> Iterator[Row]:
        for cells in self.cells.itertuples(index=False, name=None):
            yield dict(zip(self.names, cells, strict=True))

    @property
    def names(self) -> list[str]:
        """The names of the columns."""
        return list(self.cells.columns)

    def column(self, name: str) -> list[str]:
        return self.cells[name].tolist()

    def has_values(self, name: str) -> bool:
        """Whether any cell of a column is filled in."""
        return bool((self.cells[name] != "").any())

    def total(self, name: str) -> Fraction:
        """The sum of a column's figures as written, leaving out blanks."""
        return sum((Fraction(cell) for cell in self.column(name) if cell), Fraction())

    def head(self, rows: int) -> "WrittenTable":
        return WrittenTable(self.cells.head(rows))

    def reversed(self) -> "WrittenTable":
        return WrittenTable(self.cells.iloc[::-1])

    def where(self, **wanted: str | Sequence[str]) -> "WrittenTable":
        """The rows in which each named column holds the given text, or one of the given texts."""
        cells = self.cells
        for name, texts in wanted.items():
            cells = cells[cells[name].isin([texts] if isinstance(texts, str) else texts)]
        return WrittenTable(cells)

    def without(self, **unwanted: str) -> "WrittenTable":
        """The rows in which no named column holds the given text."""
        cells = self.cells
        for name, text in unwanted.items():
            cells = cells[cells[name] != text]
        return WrittenTable(cells)

    def distinct(self, *names: str) -> "WrittenTable":
        """Just these columns, with each combination once, in the order of first appearance."""
        return WrittenTable(self.cells[list(names)].drop_duplicates())

    def where_changed(self, keys: Sequence[str], figures: Sequence[str]) -> "WrittenTable":
        """The rows in which a figure differs from the last row with the same `keys`, or from zero if there is none."""
        numbers = self.cells[list(figures)].apply(pd.to_numeric).fillna(0)
        before = numbers.groupby([self.cells[key] for key in keys]).shift(fill_value=0)
        return WrittenTable(self.cells[(numbers != before).any(axis="columns")])

    def largest_first(self, name: str) -> "WrittenTable":
        """Sorted by a column of figures. Blanks come last, and equal figures keep their order."""
        return WrittenTable(self.cells.sort_values(name, key=lambda cells: -pd.to_numeric(cells), kind="stable"))

    def earliest_first(self, name: str) -> "WrittenTable":
        """Sorted by a column of times. Equal times keep their order."""
        return WrittenTable(self.cells.sort_values(name, key=_instants, kind="stable"))

    def followed_by(self, other: "WrittenTable") -> "WrittenTable":
        return WrittenTable(pd.concat([self.cells, other.cells]))

    def joined(self, other: "WrittenTable") -> "WrittenTable":
        """Each row beside the rows of `other` that agree with it in the columns that both have, in this order."""
        return WrittenTable(self.cells.merge(other.cells))

    def with_column(self, name: str, cells: Iterable[str]) -> "WrittenTable":
        """With a column added or replaced. If `cells` runs out, the remaining rows are blank."""
        padded = pd.Series(list(cells), dtype="str").reindex(range(len(self)), fill_value="")
        return WrittenTable(self.cells.assign(**{name: padded.array}))

    def with_label(self, name: str, *parts: str) -> "WrittenTable":
        """With a column that joins the text of other columns, with spaces between."""
        labels = []
        for row in self:
            labels.append(" ".join(row[part] for part in parts))
        return self.with_column(name, labels)

    def totals(self, keys: Sequence[str], figures: Sequence[str]) -> "WrittenTable":
        """The sum of each column in `figures` for each combination of `keys`, in the order of first appearance."""
        numbers = {name: Exact.of(cell or None for cell in self.column(name)) for name in figures}
        rows = self.cells[list(keys)].assign(**numbers)
        sums = rows.groupby(list(keys), sort=False, as_index=False).sum()
        written = {name: decimals(Exact.of(sums[name]), fixed_places(name)) for name in figures}
        return WrittenTable(sums.assign(**written).astype("str"))

    def by_year(self, label: str, figure: str, years: Sequence[str]) -> "WrittenTable":
        """A row for each `label`, and a column for each of `years`, which holds that year's `figure`."""
        columns = {year: self.where(year=year).column(figure) for year in years}
        return WrittenTable(pd.DataFrame({label: self.distinct(label).column(label), **columns}, dtype="str"))


def _instants(times: "pd.Series[str]") -> "pd.Series[pd.Timestamp]":
    return pd.to_datetime(times, utc=True, format="ISO8601")


@dataclass(frozen=True)
class Statement:
    """What a letter's template is given. Each field is a variable of the same name in the template."""

    result: Mapping[str, Any]
    """The content of result.json."""
    tables: Mapping[str, WrittenTable]
    """Each CSV file, by its name without the ending."""
    reference: str
    manual: int
    """The number of the PJM manual that the job follows."""
    rules: Mapping[str, Entry]
    """The rules that were applied, by id."""
    custom_rule_ids: Sequence[str]
    """The rules that are not as the letter's release shipped them."""
    settings: Mapping[str, str | None]
    """The letterhead and the signatory."""
    particulars: Mapping[str, Any]
    """Facts that the pages repeat from the inputs, such as a contact's name. See `Job.particulars`."""
    embeds_inputs: bool
    """Whether the PDF carries the input files, or only their digests."""
    adverse: bool
    """Whether the outcome goes against the reader. It chooses a colour, and no words."""
