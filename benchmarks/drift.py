"""How far fitted figures move on this machine from those in some letters, as a share of the tolerance of `verify`.

Run it under other versions of numpy and other numbers of threads:

    OPENBLAS_NUM_THREADS=1 python benchmarks/drift.py tests/cases/stored/0.1.0/forecast-*.pdf
"""

import sys
from decimal import Decimal

import numpy as np

from loadrules.formats.source import collect
from loadrules.outputs.files import statement_of
from loadrules.outputs.proof import open_letter
from loadrules.reports.statement import WrittenTable
from loadrules.verification.inputs import rebuild_request
from loadrules.verification.tolerance import tolerance


def drifts(path):
    """For each cell that differs: its share of the tolerance, its column, and the two values."""
    letter = open_letter(collect(path)[0])
    recomputed = statement_of(rebuild_request(letter, []).request.determine())
    for name, table in recomputed.tables.items():
        stated = WrittenTable.from_csv(letter.attachments[f"{name}.csv"])
        for column in stated.names if name != "findings" else ():
            for first, second in zip(stated.column(column), table.column(column), strict=True):
                if first != second:
                    first, second = Decimal(first), Decimal(second)
                    figure = f"{name}.{column}"
                    yield abs(first - second) / tolerance(figure, first, second), figure, first, second


print(f"numpy {np.__version__}")
for path in sys.argv[1:]:
    moved = sorted(drifts(path))
    print(f"{path}: {len(moved)} figures moved")
    for share, figure, first, second in moved[-1:]:
        print(f"  the furthest by {share:.2f} of the tolerance: {figure}, from {first} to {second}")
