"""Holds the rows of meter files until all have been seen, and gives them back a few whole locations at a time.

A location's rows may be anywhere in any file, and what they mean can depend on one another: a repeated autumn hour,
a second meter, an overlapping download. So nothing is decided about a location until all its rows are together.
"""

import pickle
import tempfile
from collections import defaultdict
from collections.abc import Hashable, Sequence
from contextlib import ExitStack
from dataclasses import dataclass
from itertools import chain
from typing import IO, Any, NamedTuple

import numpy as np
import pyarrow as pa
from numpy.typing import NDArray

from loadrules.core import limits
from loadrules.core.errors import InputError
from loadrules.formats.meter.location_ids import plainly_spaced

MEMORY_BYTES = 384 * limits.MIB
"""Rows beyond this go to a temporary file, which has no name and is gone when the reading ends."""
READINGS_AT_ONCE = 2**18
"""The size of a group of locations. Smaller groups spend longer in Python, and larger ones need more memory."""
PAGE_ROWS = 2**15
UNSORTED_BYTES = 64 * limits.MIB
"""Rows that are not in order of location are sorted this many at a time, so that a page has few locations."""

LOCATION = "location"
"""The column of a table in the spool that holds each row's location number."""


class _OnDisk(NamedTuple):
    offset: int
    size: int


@dataclass
class _Page:
    """Some rows of one owner, in order of location and otherwise in the order of their file."""

    owner: Hashable
    content: Any
    """An Arrow table or any other object, or where it is on disk."""
    readings: int
    """Counted when an unplaced page is placed."""
    first_location: int
    last_location: int


class Piece(NamedTuple):
    content: Any
    first_location: int
    """The location's number, for content that was added with `add_unplaced`."""


class LocationGroup(NamedTuple):
    """The locations numbered from `first` up to, but not including, `stop`."""

    first: int
    stop: int


class Spool:
    """Rows go in under an owner, such as the block of a file that they came from. Use it in a `with` statement."""

    def __init__(self) -> None:
        self.location_names: list[str] = []
        """Locations are numbered in the order in which they first appear."""
        self._location_numbers: dict[str, int] = {}
        self._pages: list[_Page] = []
        self._unplaced: dict[Hashable, list[_Page]] = {}
        self._unsorted: dict[Hashable, list[pa.Table]] = {}
        self._unsorted_bytes = 0
        self._readings_by_location = np.zeros(0, dtype=np.int64)
        self._bytes_in_memory = 0
        self._resources = ExitStack()
        self._file: IO[bytes] | None = None
        # An index of the pages, which `groups` makes.
        self._first_locations = self._last_locations = np.zeros(0, dtype=np.int64)
        self._pages_by_owner: dict[Hashable, list[int]] = defaultdict(list)

    def __enter__(self) -> "Spool":
        return self

    def __exit__(self, *_: object) -> None:
        self._resources.close()

    # Putting rows in.

    def number_of(self, location: str) -> int:
        """Ids that differ only in their spaces are one location, which then goes by the plain spelling."""
        plain = plainly_spaced(location)
        number = self._location_numbers.setdefault(plain, len(self.location_names))
        if number == len(self.location_names):
            self.location_names.append(location)
        elif self.location_names[number] != location:
            self.location_names[number] = plain
        return number

    def add_rows(self, owner: Hashable, rows: pa.Table, readings_per_row: int) -> None:
        """Add rows that have a `LOCATION` column."""
        numbers = rows[LOCATION].to_numpy()
        first = int(numbers.min())
        self._count(first, np.bincount(numbers - first) * readings_per_row)
        if owner not in self._unsorted and (numbers[1:] >= numbers[:-1]).all():
            self._add_sorted(owner, rows, numbers)
            return
        self._unsorted.setdefault(owner, []).append(rows)
        self._unsorted_bytes += rows.nbytes
        if self._unsorted_bytes > UNSORTED_BYTES:
            self._sort_waiting_rows()

    def add_unplaced(self, owner: Hashable, content: Any, readings: int, size: int) -> None:
        """Add a table or other object of `size` bytes, all of one location. `place` must later say which."""
        page = _Page(owner, self._store(content, size), readings, 0, 0)
        self._unplaced.setdefault(owner, []).append(page)

    def place(self, owner: Hashable, location: str) -> None:
        number = self.number_of(location)
        for page in self._unplaced.pop(owner, []):
            page.first_location = page.last_location = number
            self._count(number, np.array([page.readings]))
            self._pages.append(page)

    def _count(self, first_location: int, readings: NDArray[np.int64]) -> None:
        stop = first_location + len(readings)
        if stop > len(self._readings_by_location):
            self._readings_by_location = np.pad(self._readings_by_location, (0, stop))
        self._readings_by_location[first_location:stop] += readings

    def _sort_waiting_rows(self) -> None:
        for owner, tables in self._unsorted.items():
            rows = pa.concat_tables(tables).combine_chunks()
            numbers = rows[LOCATION].to_numpy()
            # NumPy sorts 16-bit integers in linear time.
            order = np.argsort(numbers.astype(np.min_scalar_type(numbers.max())), kind="stable")
            self._add_sorted(owner, rows.take(order), numbers[order])
        self._unsorted.clear()
        self._unsorted_bytes = 0

    def _add_sorted(self, owner: Hashable, rows: pa.Table, numbers: NDArray[np.int32]) -> None:
        for start in range(0, len(rows), PAGE_ROWS):
            page_rows = rows.slice(start, PAGE_ROWS)
            first = int(numbers[start])
            last = int(numbers[start + len(page_rows) - 1])
            content = self._store(page_rows, page_rows.nbytes)
            self._pages.append(_Page(owner, content, len(page_rows), first, last))

    def _store(self, content: Any, size: int) -> Any:
        if self._bytes_in_memory + size <= MEMORY_BYTES:
            self._bytes_in_memory += size
            return content
        if isinstance(content, pa.Table):
            # A slice would be pickled with all of the table that it was cut from, so its own rows are copied first.
            content = pa.table([pa.concat_arrays(column.chunks) for column in content.columns], content.column_names)
        try:
            if self._file is None:
                self._file = self._resources.enter_context(tempfile.TemporaryFile())  # noqa: SIM115
            offset = self._file.tell()
            pickle.dump(content, self._file, protocol=5)
            self._file.flush()
            return _OnDisk(offset, self._file.tell() - offset)
        except OSError as error:
            cause = f"The meter data is too large for memory, and cannot be set aside there: {error.strerror}."
            raise InputError.at(
                tempfile.gettempdir(), cause, "Free some space, or set TMPDIR to a larger disk."
            ) from None

    # Taking them out.

    def groups(self) -> list[LocationGroup]:
        """Cut the locations into groups of about `READINGS_AT_ONCE`. Call it after the last rows have been added."""
        self._sort_waiting_rows()
        self._first_locations = np.array([page.first_location for page in self._pages], dtype=np.int64)
        self._last_locations = np.array([page.last_location for page in self._pages], dtype=np.int64)
        for number, page in enumerate(self._pages):
            self._pages_by_owner[page.owner].append(number)

        readings = self._readings_by_location[: len(self.location_names)]
        group_numbers = (np.cumsum(readings) - readings) // READINGS_AT_ONCE
        firsts = np.flatnonzero(np.diff(group_numbers, prepend=-1)).tolist()
        return [LocationGroup(first, stop) for first, stop in zip(firsts, [*firsts[1:], len(readings)], strict=False)]

    def contents(self, group: LocationGroup, owners: Sequence[Hashable] | None = None) -> dict[Hashable, list[Piece]]:
        """What each owner, or each of `owners`, has for a group's locations. A location's rows keep their order."""
        in_group = (self._first_locations < group.stop) & (self._last_locations >= group.first)
        if owners is None:
            page_numbers = np.flatnonzero(in_group).tolist()
        else:
            owned_pages = chain.from_iterable(self._pages_by_owner[owner] for owner in owners)
            page_numbers = [number for number in owned_pages if in_group[number]]

        by_owner: dict[Hashable, list[Piece]] = {}
        for number in page_numbers:
            page = self._pages[number]
            content = self._load(page.content)
            if page.first_location < page.last_location:
                start, stop = np.searchsorted(content[LOCATION].to_numpy(), np.array(group, dtype=np.int32))
                if start == stop:
                    continue
                content = content.slice(start, stop - start)
            by_owner.setdefault(page.owner, []).append(Piece(content, page.first_location))
        return by_owner

    def _load(self, content: Any) -> Any:
        if not isinstance(content, _OnDisk):
            return content
        assert self._file
        self._file.seek(content.offset)
        return pickle.loads(self._file.read(content.size))  # only what `_store` wrote
