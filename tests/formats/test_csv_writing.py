"""The bytes of a CSV file, which are put together without the csv module."""

import csv
import io
from fractions import Fraction

import pandas as pd

from loadrules.core.exact import Exact
from loadrules.formats.output import csv_bytes


def test_cells_are_rounded_guarded_and_quoted():
    table = pd.DataFrame(
        {
            "name, in full": ["=A1,B1", 'a "b"', None],
            "load_kw": Exact.of([Fraction(-1, 2000), 100, None]),
            "ratio": Exact.of([Fraction(1, 10**6), 100, 0]),
            "count": pd.array([-1, None, 2], dtype="Int64"),
            "met": pd.array([True, None, False], dtype="boolean"),
        }
    )
    assert csv_bytes(table).decode().split("\n") == [
        '"name, in full",load_kw,ratio,count,met',
        '"\'=A1,B1",-0.001,0.000001,-1,true',
        '"a ""b""",100.000,100,,',
        ",,0,2,false",
        "",
    ]


def test_line_breaks_and_blanks_in_a_lone_column_keep_their_rows_across_parts(monkeypatch):
    monkeypatch.setattr("loadrules.formats.output._ROWS_AT_ONCE", 2)
    cells = ["a\nb", "", "c\rd", "é", ""]
    text = csv_bytes(pd.DataFrame({"note": cells})).decode()
    assert list(csv.reader(io.StringIO(text, newline=""))) == [["note"], *([cell] for cell in cells)]


def test_unrounded_figures_keep_every_decimal():
    table = pd.DataFrame({"load_kw": Exact.of(["0.00000001", 10**20, None]), "row": [1, 2, 3]})
    assert csv_bytes(table, unrounded=True) == b"load_kw,row\n0.00000001,1\n100000000000000000000,2\n,3\n"
