"""What a block's columns of type, unit, channel and quality say, judged once for each distinct cell."""

from collections.abc import Iterator
from typing import Any, NamedTuple

import numpy as np
from numpy.typing import NDArray

from loadrules.core.blanks import is_blank
from loadrules.core.errors import BadValueError
from loadrules.core.exact import Mask
from loadrules.core.figures import listing
from loadrules.formats.meter.block import Block
from loadrules.formats.meter.block_rows import BlockRows
from loadrules.formats.meter.quality import quality_of
from loadrules.formats.meter.readings import Channel, unit_in
from loadrules.formats.meter.remarks import Remarks, RowRemark
from loadrules.formats.meter.words import (
    Quantity,
    channel_called,
    channel_in,
    series_named_by,
    wanted_among,
)
from loadrules.grid.series import Doubt

_CURE_BY_ROLE = {"channel": "If that is energy sent to the grid, name it with --received-channel."}


class QualityCodes(NamedTuple):
    """For each text of one quality column."""

    doubts: NDArray[np.uint8]
    is_reading: Mask
    not_understood: list[str]


class RowFilters:
    """Says which rows of a block are left out, and the channel and quality of the rest."""

    def __init__(self, block: Block, holds: str, received_channel: str | None) -> None:
        self._block = block
        header = block.header
        self._is_unwanted: dict[str, Mask] = {}
        """By role, for each text."""
        self._channels: dict[str, NDArray[np.int8]] = {}
        self.units: list[str | None] = []
        """For each text of the unit column."""

        if header.has("type"):
            quantities = [series_named_by(text) for text in block.texts("type")]
            wanted = wanted_among(quantities, holds)
            self._mark_unwanted("type", [quantity not in wanted for quantity in quantities])
            self._set_channels("type", _channels_of_types(block.texts("type")))
        if header.has("service"):
            quantities = [series_named_by(text) for text in block.texts("service")]
            self._mark_unwanted("service", [quantity == Quantity.NOT_ELECTRICITY for quantity in quantities])
        if header.has("unit"):
            self.units = [unit_in(text) for text in block.texts("unit")]
            self._set_channels("unit", [channel_in(text) for text in block.texts("unit")])
            self._mark_unwanted("unit", [not unit_in(text) and not is_blank(text) for text in block.texts("unit")])
        if header.has("channel"):
            channels = [channel_called(text, received_channel) for text in block.texts("channel")]
            self._mark_unwanted("channel", [channel is None for channel in channels])
            self._set_channels("channel", channels)

        slot_columns = [slot.quality_column for slot in header.slots if slot.quality_column is not None]
        self.quality = {column: _quality_codes(block, column) for column in (*header.quality_columns, *slot_columns)}

    def _mark_unwanted(self, role: str, is_unwanted: list[bool]) -> None:
        if any(is_unwanted):
            self._is_unwanted[role] = np.array(is_unwanted)

    def _set_channels(self, role: str, channels: list[Channel | None]) -> None:
        if any(channels):  # delivered is 0
            self._channels[role] = np.array([channel or Channel.DELIVERED for channel in channels], dtype=np.int8)

    def _unwanted_texts(self, role: str) -> str:
        texts = self._block.texts(role)
        return listing(sorted(texts[code] for code in np.flatnonzero(self._is_unwanted[role])))

    def why_no_row_is_wanted(self) -> BadValueError | None:
        for role, is_unwanted in self._is_unwanted.items():
            if is_unwanted.all():
                cause = f"It holds no electric load that we can tell: its {role} is {self._unwanted_texts(role)}."
                fix = "Use the electric meter's interval data, in kW or kWh."
                return BadValueError(cause, _CURE_BY_ROLE.get(role, fix))
        return None

    def wanted_rows(self, rows: BlockRows, remarks: Remarks) -> BlockRows:
        for role, is_unwanted in self._is_unwanted.items():
            is_left_out = is_unwanted[rows.codes_of(role)]
            remark = RowRemark(
                name="other_rows",
                table=self._block.name,
                message=f"Rows whose {role} is {self._unwanted_texts(role)} were left out.",
                is_counted=True,
                cure=_CURE_BY_ROLE.get(role, "None needed."),
            )
            remarks.add(remark, rows.numbers[is_left_out])
            rows = rows.where(~is_left_out)
        return rows

    def channels_of(self, rows: BlockRows) -> NDArray[np.int8] | None:
        """None if every row is of delivered energy. Of two columns that say otherwise, the later has the last word."""
        channels: Any = None
        for role, channel_by_code in self._channels.items():
            named = channel_by_code[rows.codes_of(role)]
            channels = named if channels is None else np.where(named != Channel.DELIVERED, named, channels)
        return channels  # type: ignore[no-any-return]

    def quality_of_rows(self, rows: BlockRows) -> tuple[NDArray[np.uint8] | None, Mask | None]:
        """Each row's doubt, and whether it is a reading at all. Both are None if no cell says anything against one."""
        telling = [column for column in self._block.header.quality_columns if self.is_telling(column)]
        if not telling:
            return None, None
        doubts = np.zeros(len(rows), dtype=np.uint8)
        is_reading = np.ones(len(rows), dtype=np.bool_)
        for column in telling:
            doubts |= self.quality[column].doubts[rows.codes(column)]
            is_reading &= self.quality[column].is_reading[rows.codes(column)]
        return doubts, is_reading

    def is_telling(self, column: int) -> bool:
        """Whether any cell of a quality column says something against its reading."""
        return bool(self.quality[column].doubts.any() or not self.quality[column].is_reading.all())

    def codes_not_understood(self) -> Iterator[str]:
        for codes in self.quality.values():
            yield from codes.not_understood


def _channels_of_types(texts: list[str]) -> list[Channel | None]:
    """Alone, R may be a class of customer. Beside D and nothing else, it is the received channel."""
    if {text.upper() for text in texts} == {"D", "R"}:
        return [channel_called(text, None) for text in texts]
    return [channel_in(text) for text in texts]


def _quality_codes(block: Block, column: int) -> QualityCodes:
    texts = list(block.vocabularies[column])
    qualities = [quality_of(text, block.header.headings[column]) for text in texts]
    return QualityCodes(
        doubts=np.array([Doubt(quality.doubt) for quality in qualities], dtype=np.uint8),
        is_reading=np.array([quality.is_reading for quality in qualities]),
        not_understood=[text for text, quality in zip(texts, qualities, strict=True) if not quality.is_understood],
    )
