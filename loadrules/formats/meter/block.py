"""A block of a meter file: a header, the lines above it, and what was learned of its rows as they went by."""

from dataclasses import dataclass, field
from typing import NamedTuple

import numpy as np

from loadrules.core.errors import Fault
from loadrules.core.values import squeeze
from loadrules.formats.cells.batches import CodedColumn, Codes, Positions
from loadrules.formats.meter.headings import Header
from loadrules.formats.meter.preamble import Preamble
from loadrules.formats.meter.readings import Channel
from loadrules.formats.meter.row_shapes import DecimalEvidence, WidthCheck
from loadrules.formats.meter.words import may_name_sites
from loadrules.formats.source import Source

ROW = "row"
"""The column of a table in the spool that holds each row's number. The others are named by their column numbers."""


class Vocabulary(dict[str, int]):
    """The distinct texts of one column of a block, each with its code. Codes count up from 0."""

    def encode(self, column: CodedColumn, positions: Positions | slice) -> Codes:
        """The codes of some rows of a batch. Their texts are added if they are new."""
        batch_codes = column.codes[positions].astype(np.intp)
        used = np.flatnonzero(np.bincount(batch_codes))
        own_codes = np.zeros(len(column.texts), dtype=np.int32)
        own_codes[used] = [self.setdefault(column.texts[code], len(self)) for code in used.tolist()]
        return own_codes.take(batch_codes)


@dataclass(eq=False)
class Block:
    """All the rows of a table that stand under the same header and preamble, wherever that is repeated."""

    source: Source
    title: str
    name: str
    """The file, with its sheet."""
    delimiter: str
    header: Header
    header_row: int
    preamble: Preamble
    widths: WidthCheck
    row_count: int = 0
    vocabularies: dict[int, Vocabulary] = field(default_factory=dict)
    """For each of the header's `coded_columns`, and each of the `possible_site_columns`."""
    decimals: DecimalEvidence = field(default_factory=DecimalEvidence)
    unheaded_columns: set[int] = field(default_factory=set)
    """Columns that hold something, and have no heading."""
    faults: list[Fault] = field(default_factory=list)
    captions: list[str] = field(default_factory=list)
    """The line of text just above its header, each time that the header has one."""
    direction: Channel | None = None
    """What a line above it, or its sheet's name, says of all its readings."""

    def __post_init__(self) -> None:
        self.vocabularies |= {column: Vocabulary() for column in self.possible_site_columns}

    @property
    def possible_site_columns(self) -> list[int]:
        """Unused columns that could name each row's site, where neither the table nor the user says whose it is."""
        header = self.header
        if self.source.label or self.preamble.customer or self.location_role or self.has_column_for_each_location:
            return []
        headed = [column for column in header.unused_columns if header.headings[column]]
        return [column for column in headed if column not in header.ignored and may_name_sites(header.headings[column])]

    @property
    def is_sheet_of_exports(self) -> bool:
        """Whether its layout keeps the kWh sent to the grid on a sheet of this name, whatever the headings say."""
        sheet_name = self.header.layout.received_sheet
        return bool(sheet_name) and squeeze(self.title) == sheet_name

    @property
    def stated_zone(self) -> str:
        """The time zone that a heading names, or else a line above the header."""
        return self.header.zone or self.preamble.zone

    @property
    def location_role(self) -> str | None:
        """The role of the column that names each row's location. None if the file or the user names it."""
        if self.source.label or self.preamble.customer:
            return None
        return next((role for role in ("location", "meter") if self.header.has(role)), None)

    @property
    def has_column_for_each_location(self) -> bool:
        """With a label, such columns are the meters of one location."""
        return self.header.values.is_one_for_each_location and not self.source.label

    def texts(self, role: str) -> list[str]:
        """The distinct cells of the column that has a role, in order of their codes."""
        return list(self.vocabularies[self.header.roles[role]])

    def id_in(self, cell: str) -> str:
        return cell.removeprefix(self.header.layout.id_prefix)


class BlockPart(NamedTuple):
    """The owner of rows in the spool."""

    block: Block
    column: int | None = None
    """The one column of values that they have, if each column is a location."""
