"""The first rows of a comparison's tables, worded for a person. The terminal and the report both show these."""

from collections.abc import Callable
from decimal import Decimal
from typing import Any, NamedTuple

import pandas as pd

from loadrules.core.figures import fixed_places, show
from loadrules.core.frames import records
from loadrules.outputs.compare.comparison import Comparison
from loadrules.outputs.compare.large_load import LargeLoadChanges
from loadrules.outputs.compare.waterfall import STEP_TITLES
from loadrules.reports.filters import in_words, plainly
from loadrules.runner.options import option_flag

Record = dict[str, Any]
_SHOWN_WITH_THE_SIDES = ["outcome", "headline"]
_STEPS_SHOWN_ONLY_IF_USED = ("beyond_projects_mw", "rounding_mw")


class Excerpt(NamedTuple):
    rows: list[dict[str, str]]
    """Text, by heading."""
    row_count: int
    """How many rows there are in all."""
    file_name: str
    """The file that has them all."""

    @property
    def cut_short(self) -> str:
        """A sentence that says so, if some rows are not shown."""
        if len(self.rows) == self.row_count:
            return ""
        return f"These are {len(self.rows):,} of {self.row_count:,}. All are in {self.file_name}."


def excerpts(comparison: Comparison, most_rows: int) -> dict[str, Excerpt]:
    """An excerpt of each table, by the table's name, with at most `most_rows` rows."""
    tables = comparison.tables

    def excerpt(name: str, rows: pd.DataFrame, word: Callable[[Record], dict[str, str]], *by: str) -> Excerpt:
        shown = _fair_share(rows, list(by), most_rows) if by else rows.head(most_rows)
        return Excerpt([word(row) for row in records(shown)], len(rows), f"{name}.csv")

    different_tables = tables["tables"][tables["tables"]["status"] != "same"]
    # The outcomes and headlines are always shown. A list such as `compliance` only repeats the table of its name.
    compared_by_cell = different_tables["table"][different_tables["status"] == "different"]
    fields = tables["field_changes"]
    is_shown_elsewhere = fields["field"].isin(_SHOWN_WITH_THE_SIDES)
    is_shown_elsewhere |= fields["field"].str.startswith(tuple(f"{name}[" for name in compared_by_cell))
    found = {
        "going_in": excerpt("going_in", tables["going_in"], _going_in, "kind"),
        "rule_changes": excerpt("rule_changes", tables["rule_changes"], _rule),
        "field_changes": excerpt("field_changes", fields[~is_shown_elsewhere], _field),
        "finding_changes": excerpt("finding_changes", tables["finding_changes"], _finding, "change"),
        "tables": Excerpt([_table(row) for row in records(different_tables)], len(different_tables), "tables.csv"),
        "row_changes": excerpt("row_changes", tables["row_changes"], _row, "table"),
        "cell_changes": excerpt("cell_changes", tables["cell_changes"], _cell, "table", "column"),
    }
    if comparison.large_loads:
        found["project_changes"] = excerpt("project_changes", tables["project_changes"], _project, "change")
    return found


def steps_shown(changes: LargeLoadChanges) -> dict[str, str]:
    """The title of each step of the waterfall that is worth a place, by its column."""
    return {
        column: title
        for column, title in STEP_TITLES.items()
        if column not in _STEPS_SHOWN_ONLY_IF_USED or (changes.waterfall[column] != 0).any()
    }


def _fair_share(rows: pd.DataFrame, by: list[str], most_rows: int) -> pd.DataFrame:
    """The first rows of every group in turn, so that one long group does not crowd out the others."""
    place_in_group = rows.groupby(by, sort=False).cumcount()
    chosen = place_in_group.sort_values(kind="stable").index[:most_rows]
    return rows.loc[chosen.sort_values()]


def _going_in(row: Record) -> dict[str, str]:
    if row["kind"] == "rules_on_one_side":
        # There may be hundreds, so they are counted here and named in the file.
        only_in_a = len(row["a"].split())
        only_in_b = len(row["b"].split())
        return {"What": f"rules: {row['name']}", "A": f"{only_in_a} only in A", "B": f"{only_in_b} only in B"}
    name = option_flag(row["name"]) if row["kind"] == "option" else row["name"]
    what = in_words(row["kind"]) + (f": {name}" if name else "")
    return {"What": what, "A": row["a"] or "(none)", "B": row["b"] or "(none)"}


def _rule(row: Record) -> dict[str, str]:
    return {"Rule": row["rule"], "Change": row["change"], "Applied": in_words(row["applied"])}


def _field(row: Record) -> dict[str, str]:
    values = _values(row, row["field"].rpartition(".")[2])
    lacking_side = {"only_in_a": "B", "only_in_b": "A"}.get(row["change"])
    return {"Field": row["field"], **values} | ({lacking_side: "(none)"} if lacking_side else {})


def _finding(row: Record) -> dict[str, str]:
    message = row["b_message"] or row["a_message"]
    if row["change"] == "changed":
        message += f" In A: {row['a_message']}"
    return {"Change": row["change"], "Severity": row["severity"], "Subject": row["subject"], "Finding": message}


def _table(row: Record) -> dict[str, str]:
    status = {"only_in_a": "only in A", "only_in_b": "only in B"}.get(row["status"], in_words(row["status"]))
    counts = {
        "Rows added": row["rows_added"],
        "Rows dropped": row["rows_dropped"],
        "Cells changed": row["cells_changed"],
    }
    written = {heading: "" if number is None else f"{number:,}" for heading, number in counts.items()}
    return {"Table": row["table"], "Status": status, **written}


def _row(row: Record) -> dict[str, str]:
    return {"Table": row["table"], "Row": row["row"], "Change": row["change"]}


def _cell(row: Record) -> dict[str, str]:
    return {"Table": row["table"], "Row": row["row"], "Column": row["column"], **_values(row, row["column"])}


def _values(row: Record, name: str) -> dict[str, str]:
    """The `VALUE_COLUMNS` of a row that is about the column or field `name`."""
    return {
        "A": row["a_text"] or _figure(row["a"], name) or "(blank)",
        "B": row["b_text"] or _figure(row["b"], name) or "(blank)",
        "Difference": _figure(row["difference"], name, sign="+"),
    }


def _figure(value: float | None, name: str, sign: str = "") -> str:
    """With the decimals of its unit. One with no unit has all its digits, and no commas, since it may be a year."""
    if value is None:
        return ""
    number = Decimal(repr(value)).normalize()
    places = fixed_places(name)
    return f"{number:{sign},.{places}f}" if places else f"{number:{sign}f}"


def _project(row: Record) -> dict[str, str]:
    def before_and_after(name: str, word: Callable[[Any], str]) -> str:
        """Such as `2028 to 2030`, or just `2028` if that is the same in both, or only one review has the project."""
        sides = [side for side, lacks_it in (("a", "added"), ("b", "dropped")) if row["change"] != lacks_it]
        values = [row[f"{side}_{name}"] for side in sides]
        return " to ".join(dict.fromkeys("none" if value in (None, "") else word(value) for value in values))

    changes = row["change"].split(", ")
    words = {
        "moved": f"zone {before_and_after('zone', str)}",
        "category": before_and_after("category", _category),
        "duplicate": f"duplicate {before_and_after('duplicate', str)}",
        "treatment": "treated differently",
    }
    return {
        "Submitter": row["submitter"],
        "Project": row["project_id"],
        "Change": ", ".join(words.get(change, in_words(change)) for change in changes),
        "First year": before_and_after("first_year", show),
        "Full size in": before_and_after("full_year", show),
        "Size, MW": before_and_after("size_mw", lambda mw: plainly(mw, 3)),
        f"Accepted for {row['year']}, MW": before_and_after("accepted_mw", plainly),
    }


def _category(category: str) -> str:
    return "partly Firm" if " and " in category else in_words(category)
