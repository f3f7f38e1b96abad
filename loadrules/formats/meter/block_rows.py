"""Some whole locations' rows of one block, taken back out of the spool."""

from dataclasses import dataclass, replace
from typing import Any

import numpy as np
import pandas as pd
import pyarrow as pa
from numpy.typing import NDArray

from loadrules.core.exact import Mask
from loadrules.formats.cells.batches import place_in
from loadrules.formats.meter.block import ROW, Block
from loadrules.formats.meter.readings import Channel, Place, coded, joined, same
from loadrules.formats.read_context import Clock


@dataclass(frozen=True)
class BlockRows:
    block: Block
    table: pa.Table
    """As the scanner made it: row numbers, codes and unparsed values."""
    location: pd.Categorical

    def __len__(self) -> int:
        return len(self.table)

    @property
    def numbers(self) -> NDArray[np.int32]:
        """Each row's number in its file."""
        numbers: NDArray[np.int32] = self.table[ROW].to_numpy()
        return numbers

    @property
    def value_columns(self) -> list[int]:
        """Those of the header's that the rows have, which is just one if each column is a location."""
        return [column for column in self.block.header.value_columns if str(column) in self.table.schema.names]

    def codes(self, column: int) -> NDArray[np.int32]:
        """Each row's code in the block's vocabulary for a column."""
        codes: NDArray[np.int32] = self.table[str(column)].to_numpy()
        return codes

    def codes_of(self, role: str) -> NDArray[np.int32]:
        return self.codes(self.block.header.roles[role])

    def figures(self, column: int) -> pa.Array:
        return pa.concat_arrays(self.table[str(column)].chunks)

    def place(self, column: int) -> Place:
        heading = self.block.header.headings[column]
        numbers = self.numbers
        return lambda position: place_in(self.block.name, numbers[position], heading)

    def place_of(self, role: str) -> Place:
        return self.place(self.block.header.roles[role])

    def where(self, keep: Mask) -> "BlockRows":
        if keep.all():
            return self
        return replace(self, table=self.table.filter(keep), location=self.location[keep])


@dataclass(frozen=True)
class RowMeanings:
    """What a block's other columns say about rows that share a unit and a clock."""

    meter: pd.Categorical
    channel: NDArray[np.int8] | None
    """A `Channel` for each row. None if nothing but the headings of the values says."""
    doubt: NDArray[np.uint8] | None
    is_reading: Mask | None
    """False where a quality code says that the value is no reading."""
    unit: str | None
    """A key of `UNITS`, if a column gives it."""
    clock: Clock

    def channel_of(self, named_by_heading: Channel) -> Any:
        """A row or a heading that says received, or else net, has the last word."""
        if self.channel is None:
            return np.full(len(self.meter), named_by_heading, dtype=np.int8)
        if named_by_heading == Channel.DELIVERED:
            return self.channel
        return np.where(self.channel == Channel.RECEIVED, self.channel, np.int8(named_by_heading))


def meters(rows: BlockRows, texts_by_role: dict[str, pd.Index]) -> pd.Categorical:
    """Each row's meter, named by everything that identifies it and is not its location."""
    block = rows.block
    preamble = block.preamble
    customer = preamble.customer if block.source.label else ""
    name = f"{preamble.meter} {customer}".strip() if preamble.customer else ""
    parts = [same(name, len(rows))]
    parts += [coded(rows.codes_of(role), texts) for role, texts in texts_by_role.items()]
    return joined(parts)
