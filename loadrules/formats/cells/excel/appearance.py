"""What a workbook holds besides its values. calamine reads the values, and reports none of this."""

from collections import defaultdict
from dataclasses import dataclass, field

from loadrules.formats.cells.excel.number_formats import NumberFormat

Position = tuple[int, int]
"""A cell's row and column, both counted from 0."""


@dataclass
class SheetAppearance:
    """How one sheet is shown. Rows and columns count from 0."""

    formatted_cells: defaultdict[NumberFormat, list[Position]] = field(default_factory=lambda: defaultdict(list))
    """The cells of each number format that bears on what a value means."""
    hidden_rows: set[int] = field(default_factory=set)
    """Whether hidden by hand, by a filter or by a closed outline."""
    hidden_columns: set[int] = field(default_factory=set)
    italic_rows: set[int] = field(default_factory=set)
    """Of the rows at the top, those with a cell in italics, as a template's example is. Known only for .xlsx."""
    error_cells: list[Position] = field(default_factory=list)
    unsaved_formulas: list[Position] = field(default_factory=list)
    zero_formulas: list[Position] = field(default_factory=list)
    """Formulas whose saved 0 seems to be a placeholder, left by a program that cannot calculate."""


@dataclass
class WorkbookAppearance:
    """How each sheet is shown, by its title."""

    sheets: dict[str, SheetAppearance]
    counts_from_1904: bool
    """Whether day 0 is 1 January 1904, as in workbooks begun in older Excel for the Mac."""


def column_letters(column: int) -> str:
    """The name of a column that is counted from 0: A, B, ... Z, AA."""
    earlier_letters, last_letter = divmod(column, 26)
    prefix = column_letters(earlier_letters - 1) if earlier_letters else ""
    return prefix + chr(ord("A") + last_letter)


def cell_reference(position: Position) -> str:
    """A cell's name, such as B3."""
    row, column = position
    return f"{column_letters(column)}{row + 1}"
