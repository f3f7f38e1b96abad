"""The table of the large-load projects that differ between two reviews."""

from fractions import Fraction
from itertools import compress
from typing import Any

import numpy as np
import pandas as pd

from loadrules.core.figures import show
from loadrules.core.integers import Ints
from loadrules.outputs.compare.schedules import KW_PER_MW, TRAITS, ReviewFigures, ReviewPair, as_mw
from loadrules.outputs.compare.timing import RequestChanges, phases_of, size_of

CHANGE_WORDS = {
    "added": "added",
    "dropped": "dropped",
    "delayed": "delayed",
    "brought_forward": "brought forward",
    "resized": "resized",
    "moved": "moved to another zone",
    "category": "changed in category",
    "duplicate": "changed as a duplicate",
    "treatment": "treated differently",
}
"""The codes in the column `change`, in their order, and how a sentence says each."""


def changes_by_project(pair: ReviewPair, requests: RequestChanges) -> dict[str, Ints]:
    """For each of the `CHANGE_WORDS`, a flag for each project."""
    is_in_both = pair.a.has_project & pair.b.has_project

    def differs_in(trait: str) -> Ints:
        differs: Ints = is_in_both & (pair.a.traits[trait] != pair.b.traits[trait]).to_numpy()
        return differs

    changes: dict[str, Any] = {
        "added": ~pair.a.has_project,
        "dropped": ~pair.b.has_project,
        "delayed": requests.is_delayed.any(axis=1),
        "brought_forward": requests.is_brought_forward.any(axis=1),
        "resized": requests.is_resized.any(axis=1),
        "moved": differs_in("zone"),
        "category": differs_in("category"),
        "duplicate": differs_in("duplicate"),
    }
    is_explained = np.any(list(changes.values()), axis=0)
    changes["treatment"] = ~is_explained & (pair.a.accepted_kw != pair.b.accepted_kw).any(axis=1)
    return changes


def project_table(pair: ReviewPair, changes: dict[str, Ints], steps: dict[str, Ints], year: int) -> pd.DataFrame:
    """The table `project_changes`: a row for each project that differs, with its part of the waterfall in `year`.

    Projects are in the order of their first change, and then of how far they move the waterfall.
    """
    flags = np.column_stack(list(changes.values()))
    in_year = pair.years.index(year)
    movement_kw = np.sum([abs(kw[:, in_year]) for kw in steps.values()], axis=0)
    order = np.lexsort((-movement_kw, flags.argmax(axis=1)))
    listed = order[flags[order].any(axis=1)]

    columns: dict[str, Any] = {"change": [", ".join(compress(changes, row)) for row in flags[listed]]}
    in_a = _described(pair.a, listed, pair.years)
    in_b = _described(pair.b, listed, pair.years)
    for name in in_a:
        columns[f"a_{name}"] = in_a[name]
        columns[f"b_{name}"] = in_b[name]
    columns["year"] = year
    columns["a_accepted_mw"] = as_mw(pair.a.accepted_kw[listed, in_year])
    columns |= {name: as_mw(kw[listed, in_year]) for name, kw in steps.items()}
    columns["b_accepted_mw"] = as_mw(pair.b.accepted_kw[listed, in_year])
    return pair.projects[listed].to_frame(index=False).assign(**columns)


def _described(review: ReviewFigures, listed: Ints, years: range) -> dict[str, Any]:
    """One review's columns for the `listed` projects. They are blank for a project that it lacks."""
    requested_kw = review.requested_kw[listed]
    slack_kw = review.is_split[listed].astype(np.int64)
    size_kw = size_of(requested_kw)

    def first_year_in_which(holds: Ints) -> "pd.Series[Any]":
        return pd.Series(years.start + holds.argmax(axis=1), dtype="Int64").where(size_kw != 0)

    return {
        "first_year": first_year_in_which(requested_kw != 0),
        "full_year": first_year_in_which(abs(requested_kw - size_kw[:, None]) <= slack_kw[:, None]),
        "size_mw": pd.Series(as_mw(size_kw)).where(review.has_project[listed]),
        **{trait: review.traits[trait].array[listed] for trait in TRAITS},
        "schedule": [_schedule_text(kw, slack, years) for kw, slack in zip(requested_kw, slack_kw, strict=True)],
    }


def _schedule_text(requested_kw: Ints, slack_kw: int, years: range) -> str:
    """Such as `2028: 450; 2032: 940.5`, in MW."""
    phases = []
    for position in phases_of(requested_kw, slack_kw).tolist():
        mw = Fraction(int(requested_kw[position]), KW_PER_MW)
        phases.append(f"{years[position]}: {show(mw)}")
    return "; ".join(phases)
