"""Reads a job's input table with the model that the job declares for it."""

import pandas as pd

from loadrules.core.models import Model
from loadrules.formats.read_context import ReadContext
from loadrules.formats.tables import read_rows, read_table
from loadrules.runner.job import Files, Input


def read_input(
    declared: Input, files: Files, reader: ReadContext, *, sheet: str | None = None, needs_rows: bool = False
) -> pd.DataFrame:
    """Read the files given for one input into a frame, with a column for each field of its model and `place`.

    In a workbook of several sheets, the one named after the input is preferred, or else the one named `sheet` if that
    is given. With `needs_rows`, a file that has only a header is refused. If no file is given, the frame is empty.
    """
    read = read_rows if needs_rows else read_table
    return read(files[declared.name], row_model(declared), reader, declared.name if sheet is None else sheet)


def row_model(declared: Input) -> type[Model]:
    """The model of one row of an input table."""
    if not isinstance(declared.shape, type):
        raise TypeError(f"The input {declared.name} is not declared as a table.")
    return declared.shape
