"""Long layouts, which have a row for each interval."""

import re
from collections.abc import Iterable
from dataclasses import replace
from fractions import Fraction

import numpy as np
import pandas as pd

from loadrules.core import times
from loadrules.core.errors import BadValueError, InputError, quote
from loadrules.core.exact import Exact
from loadrules.core.times import SECONDS_PER_DAY
from loadrules.core.values import Dialect
from loadrules.formats.cells.batches import code_column
from loadrules.formats.meter import stamps
from loadrules.formats.meter.block import Block
from loadrules.formats.meter.block_rows import BlockRows, RowMeanings
from loadrules.formats.meter.placing import RowTimes
from loadrules.formats.meter.readings import Seconds, Unit, meter_values, parse_cells
from loadrules.formats.meter.stamps import Times, TimeTexts
from loadrules.formats.read_context import MeterOptions
from loadrules.grid.clock import SECONDS_PER_HOUR

EXACT_KW = "exact_kw"
"""A heading under which a value may be a fraction, such as 1000/3. Letters carry their meter data so."""


class LongTimes:
    """The time columns of a long block. How they are written is judged once, from all of the block's cells."""

    def __init__(self, block: Block, dialect: Dialect, options: MeterOptions) -> None:
        self._block = block
        self._dialect = dialect
        self._options = options
        header = block.header
        self._texts: dict[str, TimeTexts] = {}
        """By role."""
        self._column_of: dict[str, str] = {}
        """The role of the column that each is read from, which differs only for the two halves of a period."""
        self._on_dates: set[str] = set()
        """The roles whose cells are times of day, to be put on the row's date."""
        for role in ("date", "end_date", "start", "end", "time", "period", "duration", "index"):
            if header.has(role):
                self._parse_column(role, block.texts(role))
        self.leading_role = next(role for role in ("start", "end", "time", "date", "index") if role in self._texts)
        self._midnight_closes_date = False

    def _parse_column(self, role: str, texts: list[str]) -> None:
        header = self._block.header
        self._column_of[role] = role
        if role == "period":
            self._texts["start"], ends = stamps.parse_periods(texts, self._dialect)
            self._texts["end"] = ends.as_ends()
            self._column_of.update(start=role, end=role)
        elif role == "duration":
            self._texts[role] = stamps.parse_durations(texts, header.heading_of(role))
        elif role == "index":
            self._texts[role] = stamps.parse_indexes(texts)
        else:
            is_time_of_day = role in ("start", "end", "time") and header.has("date") and not stamps.has_dates(texts)
            parsed = stamps.parse_times_of_day(texts) if is_time_of_day else stamps.parse_stamps(texts, self._dialect)
            if is_time_of_day:
                self._on_dates.add(role)
            is_only_column = role == "date" and not header.roles.keys() & {"start", "end", "time", "period"}
            if role in ("end", "time") or is_only_column:
                parsed = parsed.as_ends()
            elif role == "start":
                parsed = parsed.with_last_minute_as_midnight()
            self._texts[role] = parsed

    @property
    def has_only_dates(self) -> bool:
        """Whether nothing shows a time of day, as in a table of bills."""
        if self.leading_role == "index" or self._on_dates:
            return False
        roles = [role for role in ("date", "start", "end", "time") if role in self._texts]
        times_of_day = np.concatenate([self._texts[role].sound_walls % SECONDS_PER_DAY for role in roles])
        if self.leading_role == "date":
            return len(np.unique(times_of_day)) == 1
        # Times that cannot be read at all are refused for that, cell by cell.
        return len(times_of_day) > 0 and not times_of_day.any()

    @property
    def stated_zones(self) -> tuple[str, dict[int, str]]:
        """The role of the column whose cells may name a zone, as `14:00 EPT` does, and the zone of each that does."""
        return self._column_of[self.leading_role], self._texts[self.leading_role].zones

    @property
    def dates(self) -> TimeTexts:
        """The distinct cells that give the rows their dates. Numbered intervals have none, and give their numbers."""
        return self._texts.get("date") or self._texts[self.leading_role]

    # Which end of its interval a time marks.

    @property
    def has_midnight_in_doubt(self) -> bool:
        """Whether 00:00 could be the start of its row's date or the end of it."""
        role = self.leading_role
        return role in self._on_dates and role != "start" and bool((self._texts[role].sound_walls == 0).any())

    def settle_midnight(self, row_groups: Iterable[tuple[BlockRows, Seconds]]) -> None:
        """00:00 closes its date if that mostly puts it nearer in time to the rows before and after it.

        Each group is some rows, and a number for the meter and channel of each.
        """
        votes_for_closing = 0
        for rows, series in row_groups:
            order = np.argsort(series, kind="stable")
            seconds = self._texts[self.leading_role].times.wall[rows.codes_of(self.leading_role)][order]
            dates = self._texts["date"].times.wall[rows.codes_of("date")][order] // SECONDS_PER_DAY
            votes_for_closing += _votes_for_closing(series[order], dates * SECONDS_PER_DAY, seconds)
        self._midnight_closes_date = votes_for_closing > 0

    @property
    def marks_end(self) -> bool | None:
        """Whether the leading time is an end. None if neither the file nor the user says."""
        role = self.leading_role
        if role in ("start", "end", "index"):
            return role == "end"
        if self._texts[role].marks_end or self._midnight_closes_date:
            return True
        return self._options.stamp == "end" if self._options.stamp else None

    def check(self) -> None:
        """Refuse a block whose times cannot be placed without the user's word."""
        if self.leading_role == "index" and not self._options.start:
            cause = "The file numbers its intervals and gives no times."
            raise InputError.at(self._block.name, cause, 'Say when the first begins, as in --start "2026-07-01 00:00".')
        if self.marks_end is None:
            cause = "The file does not say whether a time marks the start or the end of its interval."
            raise InputError.at(self._block.name, cause, "Say which with --stamp start or --stamp end.")

    # The times of some rows.

    def of_rows(self, rows: BlockRows, meanings: RowMeanings) -> RowTimes:
        role = self.leading_role
        heading = self._block.header.heading_of(self._column_of[role])
        if role == "index":
            return self._counted(rows, meanings, heading)

        leading = self._times(rows, role)
        written = RowTimes(leading, bool(self.marks_end), meanings.clock, heading)
        if role == "start" and "end" in self._texts:
            return written.ending_at(self._times(rows, "end"), has_one_date=self._block.header.has("date"))
        if "duration" in self._texts and not self._texts["duration"].errors:
            written = replace(written, seconds=self._cells(rows, "duration").wall)
        if role in self._on_dates and role != "start" and stamps.are_hour_numbers(self._block.texts(role)):
            has_hour_25 = bool((self._texts[role].sound_walls > SECONDS_PER_DAY).any())
            hour_numbers = (leading.wall - self._midnights(rows, "date")) // SECONDS_PER_HOUR
            written = replace(written, hour_numbers=hour_numbers, has_hour_25=has_hour_25)
        return written

    def _cells(self, rows: BlockRows, role: str) -> Times:
        column_role = self._column_of[role]
        return self._texts[role].at(rows.codes_of(column_role), rows.place_of(column_role))

    def _midnights(self, rows: BlockRows, role: str) -> Seconds:
        return self._cells(rows, role).wall // SECONDS_PER_DAY * SECONDS_PER_DAY

    def _times(self, rows: BlockRows, role: str) -> Times:
        cells = self._cells(rows, role)
        if role not in self._on_dates:
            return cells
        midnights = self._midnights(rows, "end_date" if role == "end" and "end_date" in self._texts else "date")
        seconds = np.where(cells.wall == 0, SECONDS_PER_DAY, cells.wall) if self._midnight_closes_date else cells.wall
        return Times(midnights + seconds, cells.offset)

    def _counted(self, rows: BlockRows, meanings: RowMeanings, heading: str) -> RowTimes:
        """Intervals that are numbered, from the time that the user gave for the first."""
        assert self._options.start
        try:
            origin = times.moment(self._options.start, replace(self._dialect, timezone=meanings.clock.zone))
        except BadValueError as error:
            raise InputError([error.at("--start")]) from None
        length = (self._options.interval or 60) * 60
        numbers = self._cells(rows, "index").wall
        starts = int(origin.timestamp()) + (numbers - self._texts["index"].sound_walls.min()) * length
        return RowTimes(
            times=Times(starts, offset=np.zeros_like(starts)),
            marks_end=False,
            clock=meanings.clock,
            heading=heading,
            seconds=np.full(len(starts), length),
            how=f"numbered from {self._options.start}",
        )


def _votes_for_closing(series: Seconds, midnights: Seconds, seconds: Seconds) -> int:
    """Among neighbouring rows of which one is at 00:00: the pairs that 24:00 would bring closer, less the others."""
    is_midnight = seconds == 0
    is_pair = (series[1:] == series[:-1]) & (is_midnight[1:] != is_midnight[:-1])
    steps_if_opening = np.abs(np.diff(midnights + seconds))[is_pair]
    steps_if_closing = np.abs(np.diff(midnights + np.where(is_midnight, SECONDS_PER_DAY, seconds)))[is_pair]
    # A neighbour that is far off either way, as the next day's first row is in a file sorted backward, says nothing.
    is_telling = np.minimum(steps_if_opening, steps_if_closing) < SECONDS_PER_DAY // 2
    return int(np.sign(steps_if_opening - steps_if_closing)[is_telling].sum())


def long_values(rows: BlockRows, column: int, dialect: Dialect, unit: Unit) -> Exact:
    """The values of one column."""
    if rows.block.header.headings[column] != EXACT_KW:
        return meter_values(rows.figures(column), dialect, rows.place(column), unit.name)
    codes, texts = code_column(rows.figures(column))
    cells: pd.Categorical = pd.Categorical(pd.Index(texts, dtype=object))[codes]
    fractions: Exact = Exact.of(parse_cells(cells, _fraction, rows.place(column)))[cells.codes]
    return fractions


def _fraction(text: str) -> Fraction:
    if not re.fullmatch(r"-?[0-9]{1,30}(/[1-9][0-9]{0,15})?", text):
        raise BadValueError(f"{quote(text)} is not a whole number or a fraction.", "Write it as 1000/3.")
    return Fraction(text)
