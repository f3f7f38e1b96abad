"""A table whose rows a model describes, read into a typed frame."""

import re
from collections.abc import Iterable, Iterator, Sequence
from contextlib import suppress
from dataclasses import replace
from datetime import date, datetime
from difflib import get_close_matches
from fractions import Fraction
from functools import cache
from typing import Annotated, Any

import numpy as np
import pandas as pd
import pyarrow as pa
from pydantic import TypeAdapter, ValidationError
from pydantic.fields import FieldInfo

from loadrules.core import models
from loadrules.core.errors import BadValueError, Fault, Faults, InputError, quote
from loadrules.core.figures import listing
from loadrules.core.frames import table_of
from loadrules.core.models import Model
from loadrules.core.placeholders import blank_test
from loadrules.core.remarks import column_remarks
from loadrules.core.values import Dialect, normalize_word
from loadrules.formats.cells.read import read_sheets
from loadrules.formats.cells.sheet import Sheet
from loadrules.formats.read_context import ReadContext
from loadrules.formats.source import Source, unpack

TOTAL = r"(grand |sub-?)?(totals?|sum|average)\b.*"
_HEADER_WITHIN = 50
_DTYPES = {Fraction: "exact", bool: "boolean", int: "Int64", date: "datetime64[s]", datetime: "datetime64[s, UTC]"}


class PartlyReadError(InputError):
    """Some cells are bad. `table` has them blank, so that the rest can still be looked over for further faults."""

    def __init__(self, faults: Iterable[Fault], table: pd.DataFrame) -> None:
        super().__init__(faults)
        self.table = table


def read_table(sources: Sequence[Source], model: type[Model], reader: ReadContext, title: str = "") -> pd.DataFrame:
    """A column for each of the model's fields, and `place`. In a workbook, the sheet called `title` is preferred."""
    faults, frames = Faults(), []
    for source in (file for given in sources for file in unpack(given)):
        sheets = read_sheets(source, reader)
        named = [sheet for sheet in sheets if title and normalize_word(sheet.title) == title]
        fitting = named or [sheet for sheet in sheets if not _lacking(model, find_header(sheet, model)[1])]
        if len(fitting) > 1:
            cause = f"Several sheets could be the table: {listing(sheet.title for sheet in fitting)}."
            raise InputError.at(source.name, cause, f"Name the right one {title}, or save it as a file of its own.")
        with faults.gathering():
            frames.append(_read(fitting[0] if fitting else sheets[0], model, reader, faults))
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
    return table_of([], {name: _dtype(field) for name, field in model.model_fields.items()} | {"place": "str"})


def _dtype(field: FieldInfo) -> str:
    return _DTYPES.get(models.bare_type(field.annotation), "str")


def squeeze(heading: str) -> str:
    return normalize_word(heading).replace("_", "")


def find_header(sheet: Sheet, model: type[Model]) -> tuple[int, list[str]]:
    """The row that names most of the model's fields, and its headings with those fields' names put in."""
    names = {squeeze(name): name for name in model.model_fields}
    top = sheet.cells.head(_HEADER_WITHIN)
    rows = dict(zip(top.index, top.to_numpy().tolist(), strict=True))
    best = max(rows, key=lambda number: len({squeeze(cell) for cell in rows[number]} & names.keys()))
    return best, [names.get(squeeze(cell), cell) for cell in rows[best]]


def _lacking(model: type[Model], headings: list[str]) -> list[str]:
    return [name for name, field in model.model_fields.items() if field.is_required() and name not in headings]


def table_body(sheet: Sheet, model: type[Model], reader: ReadContext) -> tuple[Sheet, dict[str, int]]:
    """The rows under the header, without repeated headers and totals, and the column of each field."""
    row, headings = find_header(sheet, model)
    unknown = [heading for heading in headings if heading and heading not in model.model_fields]
    faults = Faults()
    for name in _lacking(model, headings):
        close = get_close_matches(name, [normalize_word(heading) for heading in unknown], n=1)
        fix = f"Add it, or rename {close[0]} if that is it." if close else "Add it to the header row."
        faults.append(Fault(sheet.place(row), f"There is no column {name}.", fix))
    for name in (name for name in model.model_fields if headings.count(name) > 1):
        faults.append(Fault(sheet.place(row), f"Two columns are headed {name}.", "Keep one."))
    faults.raise_any()
    columns = {name: headings.index(name) for name in model.model_fields if name in headings}
    for heading in unknown:
        close = get_close_matches(
            normalize_word(heading), [name for name in model.model_fields if name not in columns], n=1
        )
        message, cure = f"The column {quote(heading)} was not used.", "None needed."
        if close:
            cure = f"If it is {close[0]}, give it that heading."
        reader.tell("unused_column", sheet.name, message, cure, "warning" if close else "note")
    body = sheet.between(row)
    body = body.rows(~_is_not_data(body, model, columns, sheet.row(row), reader))
    body.check_widths(row)
    return body, columns


def _is_not_data(
    body: Sheet, model: type[Model], columns: dict[str, int], header: list[str], reader: ReadContext
) -> Any:
    repeated, blank = np.full(len(body.cells), bool(columns)), np.zeros(len(body.cells), dtype=bool)
    for name, number in columns.items():
        repeated &= body.column(number) == header[number]
        blank |= (body.column(number) == "") & model.model_fields[name].is_required()
    first = next((number for number, heading in enumerate(header) if heading), 0)
    totals = blank & body.matches(first, TOTAL)
    if totals.any():
        message = f"Row {listing(body.cells.index[totals])} was taken for a total, and left out."
        reader.tell("skipped_rows", body.name, message, "None needed.", "note")
    return repeated | totals


def dialect_of(body: Sheet, model: type[Model], columns: dict[str, int], reader: ReadContext) -> Dialect:
    def cells(*kinds: type) -> list[str]:
        return body.sample(
            n for name, n in columns.items() if models.bare_type(model.model_fields[name].annotation) in kinds
        )

    return reader.dialect(body.name, cells(Fraction), cells(date, datetime), body.delimiter == ";")


def warn_of_rounded_ids(ids: Any, place: str, reader: ReadContext) -> None:
    """Excel turns a long account number into 1.23E+11, and its digits are then lost."""
    if rounded := [text for text in ids if re.fullmatch(r"\d([.,]\d+)?[eE]\+\d+", text)]:
        message = f"{listing(rounded)} looks like an account number that Excel has rounded."
        reader.tell("rounded_id", place, message, "Format the column as Text, and enter the numbers again.")


def _read(sheet: Sheet, model: type[Model], reader: ReadContext, bad_cells: Faults) -> pd.DataFrame:
    body, columns = table_body(sheet, model, reader)
    dialect, rows = dialect_of(body, model, columns, reader), body.cells.index
    faults: list[tuple[int, Fault]] = []
    frame: dict[str, Any] = {}
    for name, field in model.model_fields.items():
        cells = body.column(columns[name]).remove_unused_categories() if name in columns else pd.Categorical([""])
        codes = cells.codes if name in columns else np.zeros(len(rows), dtype=np.intp)
        if _dtype(field) == _DTYPES[datetime] and (instants := _in_utc(cells.categories)) is not None:
            frame[name] = instants.array.take(codes)
            continue
        reader.findings += column_remarks(model, name, cells.categories.tolist(), f"{sheet.name}, column {name}")
        parsed = list(_parse(cells.categories.tolist(), model, name, dialect))
        bad = [code for code, value in enumerate(parsed) if isinstance(value, BadValueError)]
        for position in np.flatnonzero(np.isin(codes, bad)).tolist():
            faults.append((rows[position], parsed[codes[position]].at(sheet.place(rows[position], name))))
        values = [None if isinstance(value, BadValueError) else value for value in parsed]
        frame[name] = pd.Series(values, dtype=_dtype(field)).array.take(codes)
        if _dtype(field) == "str":
            warn_of_rounded_ids(cells.categories, f"{sheet.name}, column {name}", reader)
    if [_dtype(field) for field in model.model_fields.values()] == ["exact"] and len(rows):
        # Only its place says which day or hour a figure is for, so a blank row is a gap.
        above = sheet.cells.index[sheet.cells.index < rows[0]].max()
        for row in sorted(set(range(above + 1, rows[-1])) - set(sheet.cells.index)):
            faults.append((row, Fault(sheet.place(row, name), "It is blank.", "Fill it in, or delete the row.")))
    bad_cells += [fault for _, fault in sorted(faults, key=lambda pair: pair[0])]
    if dialect.day_first:
        reader.understood.append((sheet.name, "dates with the day first"))
    return pd.DataFrame(frame | {"place": pd.array([sheet.place(row) for row in rows], dtype="str")})


def _in_utc(texts: pd.Index) -> "pd.Series[Any] | None":
    """A quick way with decades of hourly times, if every one is sound and written as 2026-07-15T18:00:00Z."""
    if len(texts) and texts.str.fullmatch(r"(199|20[0-9])[0-9]-[0-9-]{5}T[0-9]{2}:[0-5][0-9]:00Z").all():
        with suppress(pa.ArrowInvalid):
            return pd.Series(pa.array(texts).cast(pa.timestamp("s", "UTC")).to_pandas(), dtype=_DTYPES[datetime])
    return None


@cache
def _adapter(model: type[Model], name: str) -> TypeAdapter[Any]:
    field = model.model_fields[name]
    annotation: Any = Annotated[field.annotation, *field.metadata] if field.metadata else field.annotation
    return TypeAdapter(annotation)


def _parse(texts: list[str], model: type[Model], name: str, dialect: Dialect) -> Iterator[Any]:
    """Each text's value, or the `BadValueError` that says why it has none."""
    field, adapter = model.model_fields[name], _adapter(model, name)
    is_blank = blank_test(model, name)
    dialect = replace(dialect, field=name)  # whose name gives the unit of a figure such as 1.2 MW
    for text in texts:
        if is_blank(text):
            yield BadValueError("It is blank.", "Fill it in.") if field.is_required() else field.default
            continue
        try:
            yield adapter.validate_python(text, context=dialect)
        except ValidationError as error:
            yield next(models.validation_problems(error))[1]
