"""Projects that look like one and the same, though nobody declared it."""

import pandas as pd

from loadrules.core.values import word
from loadrules.engine.rules import Rules

_NEIGHBORS = 20
"""Each project is compared with this many of its owner's next largest, so that the work grows with the projects."""


def owner_keys(rules: Rules, owners: "pd.Series[str]") -> "pd.Series[str]":
    """Names without case, punctuation or words such as LLC."""
    ignored = rules.value("company_words")

    def key(name: str) -> str:
        return "".join(part for part in word(name.replace(".", "")).split("_") if part not in ignored) or name

    return owners.map(key, na_action="ignore")


def flag_lookalikes(rules: Rules, projects: pd.DataFrame) -> None:
    """Pairs in one submission and zone are left alone: their submitter knows both, as phases or as a campus."""
    asked = projects[
        (projects["duplicate_answer"] != "yes") & ~projects["is_reduction"] & projects["owner_key"].notna()
    ]
    rows = asked[["owner_key", "largest_mw", "subject", "online_date", "submission", "zone"]]
    rows = rows.sort_values(["owner_key", "largest_mw", "subject"], ignore_index=True)
    pairs = []
    for step in range(1, _NEIGHBORS + 1):
        other = rows.shift(-step)
        same_owner = rows["owner_key"] == other["owner_key"]
        apart = (rows["submission"] != other["submission"]) | (rows["zone"] != other["zone"])
        days = (rows["online_date"] - other["online_date"]).dt.days.abs().astype("Int64")
        pair = rows.assign(other_project=other["subject"], other_mw=other["largest_mw"], days_apart=days)
        pairs.append(pair[same_owner & apart])
        if not same_owner.any():
            break
    candidates = rules.apply(pd.concat(pairs, ignore_index=True), "looks_alike")
    rules.check("pair", candidates[candidates["looks_alike"].fillna(False)].drop_duplicates("subject"), ["subject"])
