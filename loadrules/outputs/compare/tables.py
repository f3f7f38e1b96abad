"""What differs between the tables of two results: rows added and dropped, and cells changed."""

from dataclasses import dataclass, field
from typing import Any

import pandas as pd

from loadrules.core.figures import count, listing
from loadrules.core.findings import Finding
from loadrules.core.frames import stack, table_of
from loadrules.outputs.compare import caveats
from loadrules.outputs.compare.cells import VALUE_COLUMNS, value_columns, value_pair
from loadrules.outputs.compare.row_keys import key_columns
from loadrules.outputs.compare.submitters import Submitters
from loadrules.outputs.compare.written_result import WrittenResult

_COUNTS = ["a_rows", "b_rows", "rows_added", "rows_dropped", "rows_changed", "cells_changed"]
_SUMMARY_COLUMNS = {"table": "str", "status": "str", **dict.fromkeys(_COUNTS, "Int64"), "paired_by": "str"}
_ROW_COLUMNS = {"table": "str", "row": "str", "change": "str", "cells": "str"}
_CELL_COLUMNS = {"table": "str", "row": "str", "column": "str", **VALUE_COLUMNS}
KEY_SEPARATOR = " / "


@dataclass
class TableChanges:
    """How one table differs."""

    summary: dict[str, Any]
    """Its row of tables.csv. The `status` is `same`, `different`, `only_in_a`, `only_in_b` or `not_compared`."""
    rows: list[pd.DataFrame] = field(default_factory=list)
    """Its parts of row_changes.csv."""
    cells: list[pd.DataFrame] = field(default_factory=list)
    """Its parts of cell_changes.csv."""
    caveats: list[Finding] = field(default_factory=list)


def compare_tables(
    a: WrittenResult, b: WrittenResult, submitters: Submitters
) -> tuple[dict[str, pd.DataFrame], list[Finding]]:
    """The tables `tables`, `row_changes` and `cell_changes`, and what must be said about them."""
    each_table = [_compare_file(file_name, a, b, submitters) for file_name in a.digests | b.digests]
    tables = {
        "tables": table_of([changes.summary for changes in each_table], _SUMMARY_COLUMNS),
        "row_changes": stack([part for changes in each_table for part in changes.rows], _ROW_COLUMNS),
        "cell_changes": stack([part for changes in each_table for part in changes.cells], _CELL_COLUMNS),
    }
    return tables, [caveat for changes in each_table for caveat in changes.caveats]


def _compare_file(file_name: str, a: WrittenResult, b: WrittenResult, submitters: Submitters) -> TableChanges:
    name = file_name.removesuffix(".csv")
    cells = {}
    for side, written in (("a", a), ("b", b)):
        if file_name in written.intact_files:
            cells[side] = submitters.in_table(written.table(file_name).cells)
    summary = {"table": name} | {f"{side}_rows": len(rows) for side, rows in cells.items()}

    if file_name not in a.digests or file_name not in b.digests:
        side = "a" if file_name in a.digests else "b"
        changes = TableChanges(summary | {"status": f"only_in_{side}"})
        message = f"Only {side.upper()} has this table."
        if side in cells:
            change = "dropped" if side == "a" else "added"
            changes.rows.append(
                _listed_rows(name, cells[side], key_columns(a.job, name, list(cells[side].columns)), change)
            )
            changes.summary[f"rows_{change}"] = len(cells[side])
            message += f" Its rows are listed as {change}."
        changes.caveats.append(caveats.note("table_on_one_side", file_name, message))
        return changes
    if a.digests[file_name] == b.digests[file_name]:
        return TableChanges(summary | {"status": "same"})
    if len(cells) < 2:
        message = "The digests show that it differs between A and B, but its rows could not be compared."
        caveat = caveats.warning("table_not_compared", file_name, message)
        return TableChanges(summary | {"status": "not_compared"}, caveats=[caveat])
    return compare_table(a.job, name, cells["a"], cells["b"])


def compare_table(job: str, name: str, in_a: pd.DataFrame, in_b: pd.DataFrame) -> TableChanges:
    """Compare two versions of a table whose cells are text. The order of the rows and columns is of no account."""
    shared_columns = [column for column in in_a.columns if column in in_b.columns]
    keys = key_columns(job, name, shared_columns)
    pairs, has_repeated_keys = _pair_rows(in_a[shared_columns], in_b[shared_columns], keys)

    dropped = _listed_rows(name, in_a.drop(index=pairs["a"].tolist()), keys, "dropped")
    added = _listed_rows(name, in_b.drop(index=pairs["b"].tolist()), keys, "added")
    paired_a = in_a.loc[pairs["a"], shared_columns].reset_index(drop=True)
    paired_b = in_b.loc[pairs["b"], shared_columns].reset_index(drop=True)
    changed = _changed_cells(name, paired_a, paired_b, keys)

    found = _columns_on_one_side(name, in_a, in_b)
    is_different = bool(len(dropped) or len(added) or len(changed) or found)
    if has_repeated_keys and (len(dropped) or len(added)):
        told_by = f"have the same {listing(keys)}" if keys else "have no column to pair them by"
        message = f"Some rows {told_by}. Where such rows differ, they are listed as dropped and added, and not paired."
        found.append(caveats.note("rows_not_paired", f"{name}.csv", message))
    summary = {
        "table": name,
        "status": "different" if is_different else "same",
        "a_rows": len(in_a),
        "b_rows": len(in_b),
        "rows_added": len(added),
        "rows_dropped": len(dropped),
        "rows_changed": changed.index.nunique(),
        "cells_changed": len(changed),
        "paired_by": KEY_SEPARATOR.join(keys),
    }
    return TableChanges(summary, [dropped, added], [changed], found)


def _pair_rows(in_a: pd.DataFrame, in_b: pd.DataFrame, keys: list[str]) -> tuple[pd.DataFrame, bool]:
    """The positions `a` and `b` of the rows that are about the same thing, and whether any key is on several rows.

    Rows that share their key with another on the same side are paired only with a row that is alike in every cell.
    """
    both = pd.concat([in_a, in_b], ignore_index=True)
    rows = pd.DataFrame({"is_a": both.index < len(in_a), "key": _group_numbers(both, keys), "content": 0})
    repeated_keys = rows["key"][rows.duplicated(["is_a", "key"])]
    is_ambiguous = rows["key"].isin(repeated_keys)
    rows.loc[is_ambiguous, "content"] = _group_numbers(both[is_ambiguous], list(both.columns))
    rows["copy"] = rows.groupby(["is_a", "key", "content"]).cumcount()

    rows_of_a = rows[rows["is_a"]].assign(a=range(len(in_a)))
    rows_of_b = rows[~rows["is_a"]].assign(b=range(len(in_b)))
    pairs = rows_of_a.merge(rows_of_b, on=["key", "content", "copy"])
    return pairs[["a", "b"]], bool(is_ambiguous.any())


def _group_numbers(cells: pd.DataFrame, columns: list[str]) -> "pd.Series[int]":
    """A number for each row, which is the same for rows that agree in `columns`."""
    if not columns:
        return pd.Series(0, index=cells.index)
    return cells.groupby(columns, sort=False).ngroup()


def _row_labels(rows: pd.DataFrame, keys: list[str]) -> "pd.Series[str]":
    """Such as `July-heat / R1`."""
    if not keys:
        return pd.Series("", index=rows.index, dtype="str")
    labels = rows[keys[0]]
    for key in keys[1:]:
        labels = labels + KEY_SEPARATOR + rows[key]
    return labels


def _listed_rows(name: str, rows: pd.DataFrame, keys: list[str], change: str) -> pd.DataFrame:
    """Rows that one side lacks, each with its other cells as `load_kw: 400.000; required: true`."""
    described = pd.Series("", index=rows.index, dtype="str")
    for column in rows.columns.drop(keys):
        described += (f"; {column}: " + rows[column]).where(rows[column] != "", "")
    cells = described.str.removeprefix("; ")
    return pd.DataFrame({"table": name, "row": _row_labels(rows, keys), "change": change, "cells": cells})


def _changed_cells(name: str, in_a: pd.DataFrame, in_b: pd.DataFrame, keys: list[str]) -> pd.DataFrame:
    """The cells that differ between rows in the same position, row by row. The index is that position."""
    labels = _row_labels(in_a, keys)
    parts = []
    for column in in_a.columns.drop(keys):
        differs = in_a[column] != in_b[column]
        if not differs.any():
            continue
        written = zip(in_a[column][differs].tolist(), in_b[column][differs].tolist(), strict=True)
        values = value_columns(value_pair(column, *cells) for cells in written).set_axis(in_a.index[differs])
        part = values.assign(table=name, row=labels[differs], column=column)
        parts.append(part[part["difference"] != 0])  # 1.50 and 1.5 are one figure.
    if not parts:
        return table_of([], _CELL_COLUMNS)
    return pd.concat(parts).sort_index(kind="stable")


def _columns_on_one_side(name: str, in_a: pd.DataFrame, in_b: pd.DataFrame) -> list[Finding]:
    found = []
    for side, own, other in (("A", in_a, in_b), ("B", in_b, in_a)):
        columns = [column for column in own.columns if column not in other.columns]
        if columns:
            names = ", ".join(columns)
            message = f"Only {side} has {count(len(columns), 'column')}, which could not be compared: {names}."
            found.append(caveats.note("column_on_one_side", f"{name}.csv", message))
    return found
