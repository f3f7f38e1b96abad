"""Decision tables as grids: one axis for each input, and in each cell the row that decides it."""

from collections.abc import Callable, Sequence

import numpy as np
from numpy.typing import NDArray

from loadrules.core.exact import Mask
from loadrules.engine.entries import DecisionTable

Domains = Sequence[Sequence[str]]
Matcher = Callable[[DecisionTable, Domains], Mask]
"""Says, for each row of a table and each combination of its inputs, whether the row matches."""
UNDECIDED = -1


def match(table: DecisionTable, domains: Domains) -> Mask:
    matches = np.zeros((len(table.rows), *map(len, domains)), dtype=bool)
    for number, row in enumerate(table.rows):
        axes = [np.isin(domain, row.when.get(name, domain)) for name, domain in zip(table.inputs, domains, strict=True)]
        matches[number][np.ix_(*axes)] = True
    return matches


def decisions(matches: Mask) -> NDArray[np.int16]:
    """The first row that matches each cell.

    Each axis gains a last place for a blank input, which is decided only where every value of that input agrees.
    """
    grid = np.where(matches.any(axis=0), matches.argmax(axis=0), UNDECIDED).astype(np.int16)
    for axis in range(grid.ndim):
        low, high = grid.min(axis=axis, keepdims=True), grid.max(axis=axis, keepdims=True)
        grid = np.concatenate([grid, np.where(low == high, low, UNDECIDED)], axis=axis)
    return grid
