"""Faults for input rows that contradict one another, whatever the rules say.

Each function takes a table as it was read, whose column `place` says where each row stands in the user's file.
Most optional tables and columns are empty, and pandas is slow even then, so each function passes over those at once.
"""

from collections.abc import Iterator
from datetime import datetime

import pandas as pd

from loadrules.core.errors import Fault, quote, suggest
from loadrules.core.figures import show
from loadrules.core.frames import records
from loadrules.grid.clock import EASTERN

_MOST_NAMES_TO_SUGGEST_FROM = 500
"""Looking for a near match is slow, and a portfolio may list many thousands of ids."""


def repeated_rows(table: pd.DataFrame, keys: list[str], fix: str = "Keep one of them.") -> Iterator[Fault]:
    """A fault for each row that has the same values in the columns `keys` as an earlier row."""
    if table.empty:
        return
    sharing_a_key = table.loc[table.duplicated(keys, keep=False), [*keys, "place"]]
    first_places: dict[tuple[object, ...], str] = {}
    for row in records(sharing_a_key):
        key = tuple(row[column] for column in keys)
        if key not in first_places:
            first_places[key] = row["place"]
            continue
        key_parts = [f"{column} {_show_in_eastern_time(row[column])}" for column in keys if row[column] is not None]
        yield Fault(row["place"], f"The row for {' and '.join(key_parts)} is also at {first_places[key]}.", fix)


def _show_in_eastern_time(value: object) -> str:
    """A value as text. Tables hold times in UTC, which the user would not recognize."""
    if isinstance(value, datetime) and value.tzinfo:
        return show(value.astimezone(EASTERN))
    return show(value)


def unknown_references(table: pd.DataFrame, column: str, known: "pd.Series[str]", where: str) -> Iterator[Fault]:
    """A fault for each row whose `column` names something that is not among `known`. A blank is allowed.

    `where` tells the user what lists the known names, such as "the registrations".
    """
    if table[column].isna().all():
        return
    known_names = known.unique()
    is_unknown = pd.Index(known_names).get_indexer(pd.Index(table[column])) < 0
    for row in records(table[table[column].notna() & is_unknown]):
        fix = suggest(row[column], known_names[:_MOST_NAMES_TO_SUGGEST_FROM])
        yield Fault(f"{row['place']}, column {column}", f"{quote(row[column])} is not in {where}.", fix)


def conflicting_values(table: pd.DataFrame, key: str, column: str) -> Iterator[Fault]:
    """A fault for each row whose `column` differs from the first value given for the same `key`. A blank is allowed."""
    if table[column].isna().all():
        return
    first_values = table.groupby(key)[column].transform("first")
    disagrees = table[column].notna() & (table[column] != first_values)
    if not disagrees.any():
        return
    for row in records(table.assign(first_value=first_values)[disagrees]):
        cause = f"An earlier row for {row[key]} has {show(row['first_value'])}, and this has {show(row[column])}."
        yield Fault(f"{row['place']}, column {column}", cause, f"Make them agree, or give this row another {key}.")


def off_the_hour(table: pd.DataFrame) -> Iterator[Fault]:
    """A fault for each row of an hourly table whose `interval_end` is not on the hour."""
    if table.empty:
        return
    interval_ends = table["interval_end"]
    is_off_the_hour = interval_ends.dt.floor("h") < interval_ends
    for place in table["place"][is_off_the_hour]:
        yield Fault(f"{place}, column interval_end", "It is not on the hour.", "Give one row an hour.")
