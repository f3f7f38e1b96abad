"""Decision tables as grids: one axis for each input, and in each cell the number of the row that decides it."""

from collections.abc import Callable, Sequence

import numpy as np
from numpy.typing import NDArray

from loadrules.core.exact import Mask
from loadrules.engine.entries import DecisionTable

Domains = Sequence[Sequence[str]]
"""For each input of a table, every value that it can take. A flag's are "false" and "true"."""
Matcher = Callable[[DecisionTable, Domains], Mask]
"""A function that does what `match` does. There is a second one, in `durable.py`."""
UNDECIDED = -1


def match(table: DecisionTable, domains: Domains) -> Mask:
    """Whether each row matches each combination of the inputs. Shape: (rows, first input's values, second's, ...)."""
    matches = np.zeros((len(table.rows), *map(len, domains)), dtype=bool)
    for number, row in enumerate(table.rows):
        matching_values = [
            [value in row.when.get(name, domain) for value in domain]
            for name, domain in zip(table.inputs, domains, strict=True)
        ]
        matches[number][np.ix_(*matching_values)] = True
    return matches


def decisions(matches: Mask) -> NDArray[np.int16]:
    """The number of the first row that matches each combination. Shape: (first input's values + 1, second's + 1, ...).

    The extra place on each axis is for a blank input. It is decided only where every value of that input would lead
    to the same row, and is otherwise `UNDECIDED`.
    """
    grid = np.where(matches.any(axis=0), matches.argmax(axis=0), UNDECIDED).astype(np.int16)
    for axis in range(grid.ndim):
        lowest = grid.min(axis=axis, keepdims=True)
        highest = grid.max(axis=axis, keepdims=True)
        when_blank = np.where(lowest == highest, lowest, UNDECIDED)
        grid = np.concatenate([grid, when_blank], axis=axis)
    return grid
