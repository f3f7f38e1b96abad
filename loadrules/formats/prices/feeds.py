"""Recognizes one sheet of published prices, and reads its rows for the nodes that the registrations use."""

from dataclasses import dataclass
from datetime import tzinfo

import numpy as np
import pandas as pd

from loadrules.core import values
from loadrules.core.blanks import is_blank
from loadrules.core.errors import Fault, Faults, InputError, quote
from loadrules.core.figures import count, listing
from loadrules.core.values import Dialect
from loadrules.formats.cells.sheet import Sheet
from loadrules.formats.feeds import DATA_MINER_START, HeadingRow, heading_rows, refuse_dates_alone, timezone_in_heading
from loadrules.formats.meter import clock_changes, intervals
from loadrules.formats.meter.readings import MOST_FAULTS, Place, Seconds, numbers, parse_cells, same
from loadrules.formats.meter.stamps import stamps
from loadrules.formats.read_context import ReadContext
from loadrules.grid import clock
from loadrules.grid.clock import SECONDS_PER_HOUR, SECONDS_PER_INTERVAL
from loadrules.grid.zones import find_zone

_REAL_TIME_FIX = "Download the real-time prices, rt_hrl_lmps. To use these anyway, give them as interval_end and lmp."
NODE_KEYS = ["zone", "pnode"]
"""Whose price a row is. One of the two is filled in, and the other is ''."""


@dataclass(frozen=True)
class PriceLayout:
    name: str
    needs: tuple[str, ...]
    """Patterns that each fit one of its headings."""
    headings: dict[str, str]
    """The pattern for each column that is used, by its role. Only `lmp` must be there."""


_GRIDSTATUS_HEADINGS = {"lmp": "lmp", "type": "location_type", "market": "market"}
_LAYOUTS = (
    PriceLayout(
        "Data Miner 2 prices",
        needs=("total_lmp(_rt|_da)?",),
        headings={
            "lmp": "total_lmp(_rt)?",
            "id": "pnode_id",
            "name": "pnode_name",
            "type": "type",
            "is_current": "row_is_current",
            "version": "version_nbr",
        },
    ),
    PriceLayout(
        "gridstatus prices",
        needs=("lmp", "market", "location_name"),
        headings=_GRIDSTATUS_HEADINGS | {"id": "location(_id)?", "name": "location_name"},
    ),
    PriceLayout(
        "gridstatus prices",
        needs=("lmp", "market", "location"),
        headings=_GRIDSTATUS_HEADINGS | {"id": "location_id", "name": "location"},
    ),
)


def recognize_feed(sheet: Sheet, reader: ReadContext) -> "PriceFeed | None":
    for header in heading_rows(sheet):
        for layout in _LAYOUTS:
            start_column = header.find(*DATA_MINER_START)
            if start_column is not None and all(header.find_all(pattern) for pattern in layout.needs):
                return PriceFeed(layout, header, start_column, reader)
    return None


class PriceFeed:
    """One sheet of published prices. Its `body` is narrowed down, step by step, to the rows that are needed."""

    def __init__(self, layout: PriceLayout, header: HeadingRow, start_column: int, reader: ReadContext) -> None:
        self.layout = layout
        self.header = header
        self.reader = reader
        self.name = header.sheet.name
        self.columns = {"start": start_column}
        for role, pattern in layout.headings.items():
            for column in header.find_all(pattern)[:1]:
                self.columns[role] = column
        self.body = header.body(self.columns.values())

    def read(self, registrations: pd.DataFrame) -> pd.DataFrame:
        """`zone`, `pnode`, `start`, `seconds`, `lmp`, `version`, `is_verified` and `place`."""
        self._keep_real_time()
        self.header.tell_unused(self.header.other_columns(self.columns.values()), self.reader)
        self._keep_current()
        keys = self._keep_wanted_nodes(registrations)
        if self.body.cells.empty:
            return pd.DataFrame()

        # Data Miner's verified feeds number their versions, and the unverified ones do not.
        is_verified = "version" in self.columns or "is_current" in self.columns
        if not is_verified:
            message = "Nothing in it shows that the prices are verified, so they may yet change."
            self.reader.tell("prices_not_final", self.name, message, "Use rt_hrl_lmps once it is posted.")

        rows = self._parse().assign(is_verified=is_verified)
        minutes = rows["seconds"].iloc[0] // 60
        how = f"{self.layout.name}; $/MWh from {self._heading('lmp')}; {minutes}-minute intervals"
        self.reader.understood.append((self.name, f"{how}; times from {self._heading('start')}"))
        self._tell_of_blank_prices(rows)
        return keys.merge(rows.dropna(subset="lmp"), on="row")

    def _heading(self, role: str) -> str:
        return self.header.headings[self.columns[role]]

    def _cells(self, role: str) -> pd.Categorical:
        """Blanks, if the file has no such column."""
        if role not in self.columns:
            return same("", len(self.body.cells))
        return self.body.column(self.columns[role]).remove_unused_categories()

    def _place(self, role: str) -> Place:
        return lambda position: self.body.place(self.body.cells.index[position], self._heading(role))

    def _keep_real_time(self) -> None:
        """Price Responsive Demand answers to the real-time price."""
        cause = "It holds day-ahead prices, and PRD is dispatched on real-time prices."
        if "lmp" not in self.columns:
            raise InputError.at(self.name, cause, _REAL_TIME_FIX)
        if "market" in self.columns:
            is_day_ahead = self.body.matches(self.columns["market"], "day.?ahead.*")
            if is_day_ahead.any():
                if is_day_ahead.all():
                    raise InputError.at(self.name, cause, _REAL_TIME_FIX)
                self._note(f"Left out: {count(int(is_day_ahead.sum()), 'row')} of day-ahead prices.")
                self.body = self.body.rows(~is_day_ahead)

    def _keep_current(self) -> None:
        """When PJM corrects a price, the old row stays in the feed."""
        cells = self._cells("is_current")
        answers = parse_cells(cells, lambda text: is_blank(text) or values.flag(text), self._place("is_current"))
        is_current = np.array(answers, dtype=bool)[cells.codes]
        if not is_current.all():
            self._note(f"Left out: {count(int((~is_current).sum()), 'row')} that PJM has superseded.")
            self.body = self.body.rows(is_current)

    def _keep_wanted_nodes(self, registrations: pd.DataFrame) -> pd.DataFrame:
        """Keep the nodes that a registration names, and return `row`, `zone` and `pnode` for each use of each row.

        Data Miner's own column `zone` says where a bus is. It does not make the bus's price the zone's.
        """
        if "id" not in self.columns and "name" not in self.columns:
            cause = "It does not say which node each price is for."
            raise InputError.at(self.name, cause, "Download it with the columns pnode_id and pnode_name.")
        rows = pd.DataFrame({role: self._cells(role) for role in ("id", "name", "type")})
        rows["id"] = rows["id"].str.removesuffix(".0")  # as a program that saved the file again may write an id
        rows["row"] = self.body.cells.index
        nodes = rows[["id", "name", "type"]].drop_duplicates().astype("str")

        matches = []
        for pnode in registrations["pnode"].dropna().unique():
            named = nodes[(nodes["id"] == pnode) | (nodes["name"].str.upper() == pnode.upper())]
            if named["id"].nunique() > 1:
                cause = f"Several nodes are named {quote(pnode)}, with the ids {listing(sorted(named['id']))}."
                raise InputError.at(self.name, cause, "Put the id of the right one in the registrations' column pnode.")
            matches.append(named.assign(zone="", pnode=pnode))
        zonal = nodes[nodes["type"].str.upper().isin(["ZONE", ""])]
        zonal = zonal.assign(zone=zonal["name"].map(find_zone), pnode="")
        matches.append(zonal[zonal["zone"].isin(registrations["zone"].dropna())])
        keys = rows.merge(pd.concat(matches), on=["id", "name", "type"])[["row", *NODE_KEYS]].astype({"zone": "str"})

        is_wanted = rows["row"].isin(keys["row"]).to_numpy()
        if not is_wanted.all():
            names = listing(sorted(rows["name" if "name" in self.columns else "id"][~is_wanted].unique()))
            self._note(f"No registration has the pnode or zone {names}, so those prices were left out.")
        self.body = self.body.rows(is_wanted)
        return keys

    def _note(self, message: str) -> None:
        self.reader.tell("other_prices", self.name, message, "None needed.", "note")

    def _tell_of_blank_prices(self, rows: pd.DataFrame) -> None:
        blank_rows = rows["row"][rows["lmp"].isna()]
        if len(blank_rows):
            message = f"Row {listing(blank_rows)} has no price, and was left out."
            self.reader.tell("blank_prices", self.name, message, "Fill in the price, if that time matters.")

    def _parse(self) -> pd.DataFrame:
        dialect = self.reader.dialect(
            self.name,
            numbers=self.body.sample([self.columns["lmp"]]),
            dates=self.body.sample([self.columns["start"]]),
            semicolons=self.body.delimiter == ";",
        )
        starts = self._starts(dialect)
        seconds = np.full(len(starts), SECONDS_PER_INTERVAL if (starts % SECONDS_PER_HOUR).any() else SECONDS_PER_HOUR)
        intervals.check(starts, seconds, self._place("start"))
        return pd.DataFrame(
            {
                "row": self.body.cells.index,
                "start": starts,
                "seconds": seconds,
                "lmp": numbers(self._cells("lmp"), dialect, self._place("lmp")),
                "version": numbers(self._cells("version"), dialect, self._place("version")).floats(),
                "place": [self.body.place(row) for row in self.body.cells.index],
            }
        )

    def _starts(self, dialect: Dialect) -> Seconds:
        """When each row's interval begins, in seconds from 1970 UTC."""
        refuse_dates_alone(self.body, self.columns["start"], "Download the hourly prices, rt_hrl_lmps.")
        written = stamps(self._cells("start"), dialect, self._place("start"))
        starts = written.plain
        local = np.flatnonzero(written.is_local)
        if not local.size:
            return starts

        # Every node repeats the autumn hour, so each is put in order by itself.
        nodes = pd.MultiIndex.from_arrays([self._cells("id"), self._cells("name")]).factorize()[0]
        zone = self._timezone()
        starts[local], is_skipped = clock_changes.in_utc(written.wall[local], nodes[local], zone)
        cause = f"The spring clock change skips this time in {zone}."
        fix = "Download the prices with the column datetime_beginning_utc."
        skipped = local[is_skipped][:MOST_FAULTS]
        Faults(Fault(self._place("start")(position), cause, fix) for position in skipped).raise_any()
        return starts

    def _timezone(self) -> tzinfo:
        """PJM publishes in Eastern time, so the --timezone that is given for a run's other files does not apply."""
        stated_zone = timezone_in_heading(self._heading("start"))
        return stated_zone or self.reader.timezone_named_for(self.body.source) or clock.EASTERN
