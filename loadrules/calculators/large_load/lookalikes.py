"""Flags projects that look like one and the same, though nobody declared a duplicate.

This screen is not in the manual. It only tells staff what to ask about, and changes no figure.
"""

import pandas as pd

from loadrules.core.frames import is_true
from loadrules.core.values import normalize_word
from loadrules.engine.fact_tables import FactTable
from loadrules.engine.rules import Rules

_NEIGHBORS = 20
"""A project is compared only with this many of its owner's next larger ones, and not with every other project."""


def owner_keys(rules: Rules, owners: "pd.Series[str]") -> "pd.Series[str]":
    """Each owner's name without case, punctuation or words such as LLC, so that its spellings compare equal."""
    company_words = rules.value("company_words")

    def key(name: str) -> str:
        # Full stops go first, so that "L.L.C." is the one word "llc".
        words = normalize_word(name.replace(".", "")).split("_")
        return "".join(part for part in words if part not in company_words) or name

    return owners.map(key, na_action="ignore")


def flag_lookalikes(rules: Rules, projects: FactTable) -> None:
    """Make at most one finding for each project that looks like another. `projects` is `classified_project`."""
    pairs = rules.evaluate(rules.table("pair", _candidate_pairs(projects.frame)), "looks_alike")
    alike = pairs.rows(is_true(pairs["looks_alike"]))
    is_first_match = ~alike["subject"].duplicated()
    rules.run_checks(alike.rows(is_first_match.to_numpy()))


def _candidate_pairs(projects: pd.DataFrame) -> pd.DataFrame:
    """Pairs of one owner's projects, nearest in size first, with the columns of the subject `pair`."""
    is_undeclared_addition = (projects["duplicate_answer"] != "yes") & ~projects["is_reduction"]
    candidates = projects[is_undeclared_addition & projects["owner_key"].notna()]
    candidates = candidates[["owner_key", "largest_mw", "subject", "online_date", "submission", "zone"]]
    candidates = candidates.sort_values(["owner_key", "largest_mw", "subject"], ignore_index=True)

    pairs = []
    for distance in range(1, _NEIGHBORS + 1):
        other = candidates.shift(-distance)
        has_same_owner = candidates["owner_key"] == other["owner_key"]
        # Two projects in one submission and zone are left alone: their submitter knows both, as phases or a campus.
        is_elsewhere = (candidates["submission"] != other["submission"]) | (candidates["zone"] != other["zone"])
        days_apart = (candidates["online_date"] - other["online_date"]).dt.days.abs().astype("Int64")
        paired = candidates.assign(other_project=other["subject"], other_mw=other["largest_mw"], days_apart=days_apart)
        pairs.append(paired[has_same_owner & is_elsewhere])
        if not has_same_owner.any():
            break
    return pd.concat(pairs, ignore_index=True)
