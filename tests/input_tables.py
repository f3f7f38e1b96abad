"""Input tables built in Python, as the readers would give them from files."""

from functools import cache

from loadrules.core.frames import table_of
from loadrules.core.values import Dialect
from loadrules.formats.tables import empty_table
from loadrules.grid.clock import EASTERN

_empty_table = cache(empty_table)


def input_table(model, rows=(), *, file_name="", first_row=1):
    """A frame with the columns of `model` and `place`, from dictionaries. A time with no offset is Eastern.

    A row's place is such as "row 1", or "events.csv, row 1" if there is a `file_name`.
    """
    cells = []
    for number, row in enumerate(rows, start=first_row):
        fields = model.model_validate(row, context=Dialect(timezone=EASTERN))
        place = f"{file_name}, row {number}" if file_name else f"row {number}"
        cells.append(dict(fields) | {"place": place})
    if not cells:
        return _empty_table(model).copy()
    return table_of(cells, _empty_table(model).dtypes.to_dict())
