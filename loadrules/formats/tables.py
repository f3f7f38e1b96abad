"""A table whose rows a model describes, read into a typed frame."""

from collections.abc import Iterable, Sequence

import numpy as np
import pandas as pd

from loadrules.core import units
from loadrules.core.blanks import is_blank
from loadrules.core.errors import BadValueError, Fault, Faults, InputError
from loadrules.core.figures import listing
from loadrules.core.frames import table_of
from loadrules.core.models import Model
from loadrules.core.values import squeeze
from loadrules.formats.cells.read import read_sheets
from loadrules.formats.cells.sheet import Sheet
from loadrules.formats.headers import FieldHeader, find_header
from loadrules.formats.read_context import ReadContext
from loadrules.formats.source import Source, unpack
from loadrules.formats.table_cells import TableCells, column_dtype
from loadrules.formats.typed_cells import warn_of_rounded_ids as warn_of_rounded_ids

PLAIN_TOTAL = r"(grand |sub-?)?(totals?|sum|average)"
TOTAL = rf"{PLAIN_TOTAL}\b.*"
"""The label of a row that sums up others."""


class PartlyReadError(InputError):
    """Some cells are bad. `table` has them blank, so that the rest can still be looked over for further faults."""

    def __init__(self, faults: Iterable[Fault], table: pd.DataFrame) -> None:
        super().__init__(faults)
        self.table = table


def read_table(sources: Sequence[Source], model: type[Model], reader: ReadContext, title: str = "") -> pd.DataFrame:
    """The rows of some files, with a column for each of the model's fields, and `place`.

    In a workbook, the sheet called `title` is preferred. All the faults of all the files are raised together.
    """
    faults = Faults()
    frames = []
    for source in sources:
        with faults.gathering():
            for file in unpack(source):
                with faults.gathering():
                    header = choose_sheet(read_sheets(file, reader), model, reader, title)
                    frames.append(read_under_header(header, model, reader, faults))
    table = pd.concat(frames, ignore_index=True) if frames else empty_table(model)
    if faults:
        raise PartlyReadError(faults, table)
    return table


def read_rows(sources: Sequence[Source], model: type[Model], reader: ReadContext, title: str = "") -> pd.DataFrame:
    """As `read_table`, for a table that is of no use without rows."""
    table = read_table(sources, model, reader, title)
    if sources and table.empty:
        raise InputError.at(sources[0].name, "It has no rows.", "Add them under the header.")
    return table


def empty_table(model: type[Model]) -> pd.DataFrame:
    """A frame with the columns that `read_table` gives, and no rows."""
    dtypes = {name: column_dtype(field) for name, field in model.model_fields.items()}
    return table_of([], dtypes | {"place": "str"})


def choose_sheet(sheets: list[Sheet], model: type[Model], reader: ReadContext, title: str = "") -> FieldHeader:
    """The header of the one sheet of a file that holds the table. The user is told of the other sheets."""
    headers = [find_header(sheet, model.model_fields) for sheet in sheets]
    titled = [header for header in headers if title and squeeze(header.sheet.title) == squeeze(title)]
    complete = [header for header in headers if header.columns and not header.missing_fields]
    candidates = titled or complete
    if len(candidates) > 1:
        cause = f"Several sheets could be the table: {listing(header.sheet.title for header in candidates)}."
        fix = f"Name the right one {title}, or save it as a file of its own."
        raise InputError.at(sheets[0].source.name, cause, fix if title else "Save the right one as a file of its own.")
    # If no sheet has all the columns, the faults to report are those of the one that comes nearest.
    chosen = candidates[0] if candidates else max(headers, key=lambda header: len(header.columns))

    # One workbook may hold several tables, and be given for each. A sheet that any of them reads is not unused.
    reader.sheets_read.add(chosen.sheet.name)
    retracted = ("input.unused_sheet", chosen.sheet.name)
    reader.findings[:] = [finding for finding in reader.findings if (finding.rule, finding.subject) != retracted]
    for header in headers:
        if header.sheet.name not in reader.sheets_read:
            _tell_unused_sheet(header, chosen, reader, title)
    return chosen


def _tell_unused_sheet(header: FieldHeader, chosen: FieldHeader, reader: ReadContext, title: str) -> None:
    message = f"The sheet was not read for the {title.replace('_', ' ') or 'table'}."
    has_the_same_columns = len(header.columns) >= max(len(chosen.columns) - 1, 2) or not header.missing_fields
    if header.columns and has_the_same_columns:
        cure = f"If its rows should count, move them to the sheet {chosen.sheet.title}."
        reader.tell("unused_sheet", header.sheet.name, f"{message} It has much the same columns.", cure)
    else:
        reader.tell("unused_sheet", header.sheet.name, message, "None needed.", "note")


def read_under_header(header: FieldHeader, model: type[Model], reader: ReadContext, faults: Faults) -> pd.DataFrame:
    """One sheet's table. What is wrong with its header and its cells is added to `faults`."""
    header_faults = [header.missing_column(name) for name in header.missing_fields]
    header_faults += [header.repeated_column(name) for name, at in header.columns_by_field.items() if len(at) > 1]
    faults.extend(header_faults)
    if not header.columns and header_faults:
        return empty_table(model)

    body = _data_rows(header, reader)
    body.check_widths(header.row)
    cells = TableCells(header, body, model, reader)
    header.tell_unused_columns(reader, also_used=cells.date_columns.values())
    frame = cells.frame()
    cell_faults = sorted(cells.faults + _gaps_in_series(header, body), key=lambda row_and_fault: row_and_fault[0])
    faults.extend(fault for _, fault in cell_faults)
    if cells.dialect.day_first:
        reader.understood.append((body.name, "dates with the day first"))
    # Rows that lack a whole column would give false faults in the checks that follow.
    return empty_table(model) if header_faults else frame


def _data_rows(header: FieldHeader, reader: ReadContext) -> Sheet:
    """The rows under the header, without units, repeated headers and totals."""
    body = _without_row_of_units(header, reader)
    repeats_header = np.full(len(body.cells), bool(header.columns))
    lacks_required_cell = np.zeros(len(body.cells), dtype=bool)
    for name, column in header.columns.items():
        repeats_header &= body.column(column) == header.headings[column]
        if header.fields[name].is_required():
            lacks_required_cell |= body.column(column) == ""
    if not lacks_required_cell.any():  # a row that is complete is data, even if its id is Total
        return body.rows(~repeats_header)

    first_column = next((column for column, heading in enumerate(header.headings) if heading), 0)
    # A customer may be called Total Wine. Its row is told from a total by having its other ids and codes filled in.
    other_text_cells = [
        body.column(column) != ""
        for name, column in header.columns.items()
        if column != first_column and header.fields[name].is_required() and column_dtype(header.fields[name]) == "str"
    ]
    is_described = np.all(other_text_cells, axis=0) if other_text_cells else np.zeros(len(body.cells), dtype=bool)
    has_plain_label = body.matches(first_column, PLAIN_TOTAL)
    is_total = lacks_required_cell & body.matches(first_column, TOTAL) & (has_plain_label | ~is_described)
    if is_total.any():
        message = f"Row {listing(body.cells.index[is_total])} was taken for a total, and left out."
        reader.tell("skipped_rows", body.name, message, "None needed.", "note")
    return body.rows(~(repeats_header | is_total))


def _without_row_of_units(header: FieldHeader, reader: ReadContext) -> Sheet:
    """The body without a first row that only gives units, if they are the fields' own. Other units are refused."""
    body = header.body
    if body.cells.empty:
        return body
    row = body.cells.index[0]
    cells = body.row(row)
    if any(character.isdigit() for cell in cells for character in cell):
        return body

    typed_units = {}
    for name, column in header.columns.items():
        if units.unit_of_field(name) and not is_blank(cells[column]):
            typed_units[name] = cells[column].strip("()[]")
    try:
        scales = {name: units.quantity(f"1 {unit}", units.unit_of_field(name)) for name, unit in typed_units.items()}
    except BadValueError:  # these are no units, so the row is data, and its cells are refused as such
        return body
    if not scales:
        return body

    faults = Faults()
    for name, scale in scales.items():
        if scale != 1:
            cause = f"It gives the unit as {typed_units[name]}, but the column is in {units.unit_of_field(name)}."
            faults.append(Fault(body.place(row, name), cause, "Convert the figures, and delete this row."))
    faults.raise_any()
    reader.tell("skipped_rows", body.name, f"Row {row} was taken for units, and left out.", "None needed.", "note")
    return body.between(row)


def _gaps_in_series(header: FieldHeader, body: Sheet) -> list[tuple[int, Fault]]:
    """In a lone column of figures, only its row says which day or hour a figure is for, so a blank row is a fault."""
    if [column_dtype(field) for field in header.fields.values()] != ["exact"] or body.cells.empty:
        return []
    [name] = header.fields
    filled_rows = header.sheet.cells.index
    row_above = filled_rows[filled_rows < body.cells.index[0]].max()
    blank_rows = sorted(set(range(row_above + 1, body.cells.index[-1])) - set(filled_rows))
    return [(row, Fault(body.place(row, name), "It is blank.", "Fill it in, or delete the row.")) for row in blank_rows]
