"""Refusals for rows that contradict one another, whatever the rules say."""

from collections.abc import Iterator
from datetime import datetime

import pandas as pd

from loadrules.core.errors import Fault, quote, suggest
from loadrules.core.figures import show
from loadrules.core.frames import records
from loadrules.grid.clock import EASTERN


def repeats(table: pd.DataFrame, keys: list[str], fix: str = "Keep one of them.") -> Iterator[Fault]:
    """Rows whose keys an earlier row has too."""
    first: dict[tuple[object, ...], str] = {}
    for row in records(table.loc[table.duplicated(keys, keep=False), [*keys, "place"]]):
        key = tuple(row[name] for name in keys)
        if key in first:
            named = " and ".join(f"{name} {_local(row[name])}" for name in keys if row[name] is not None)
            yield Fault(row["place"], f"The row for {named} is also at {first[key]}.", fix)
        first.setdefault(key, row["place"])


def _local(value: object) -> str:
    return show(value.astimezone(EASTERN) if isinstance(value, datetime) and value.tzinfo else value)


def strangers(table: pd.DataFrame, column: str, known: "pd.Series[str]", where: str) -> Iterator[Fault]:
    """Rows that refer to something which is not in `where`."""
    for row in records(
        table[table[column].notna() & (pd.Index(known.unique()).get_indexer(pd.Index(table[column])) < 0)]
    ):
        fix = suggest(row[column], known.unique()[:500])
        yield Fault(f"{row['place']}, column {column}", f"{quote(row[column])} is not in {where}.", fix)


def disagreements(table: pd.DataFrame, key: str, column: str) -> Iterator[Fault]:
    """Rows that differ in `column` from the first row with the same key."""
    first = table.groupby(key)[column].transform("first")
    for row in records(table.assign(first=first)[table[column].notna() & (table[column] != first)]):
        cause = f"An earlier row for {row[key]} has {show(row['first'])}, and this has {show(row[column])}."
        yield Fault(f"{row['place']}, column {column}", cause, f"Make them agree, or give this row another {key}.")


def off_the_hour(table: pd.DataFrame) -> Iterator[Fault]:
    for place in table["place"][table["interval_end"].dt.floor("h") < table["interval_end"]]:
        yield Fault(f"{place}, column interval_end", "It is not on the hour.", "Give one row an hour.")
