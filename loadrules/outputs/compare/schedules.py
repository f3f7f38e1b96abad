"""The MW of two large-load reviews, laid out over the same projects and years.

Every figure is a whole number of kW, which is exactly the three decimals of MW that the tables hold.
"""

from dataclasses import dataclass, replace
from typing import Self

import numpy as np
import pandas as pd

from loadrules.core.exact import Exact, Mask
from loadrules.core.integers import Ints
from loadrules.outputs.compare.submitters import Submitters
from loadrules.outputs.compare.written_result import WrittenResult

PROJECT = ["submitter", "project_id"]
TRAITS = ["zone", "category", "duplicate"]
KW_PER_MW = 1000
_COLUMNS_READ = {
    "projects.csv": [*PROJECT, *TRAITS, "year", "requested_mw", "accepted_mw"],
    "adjustments.csv": ["year", "total_mw"],
    "beyond_projects.csv": ["year", "accepted_mw"],
}
_OPTIONAL_FILE = "beyond_projects.csv"


@dataclass(frozen=True)
class ReviewFigures:
    """One review. A figure is zero before the review's first year, and holds after its last."""

    own_years: range
    traits: pd.DataFrame
    """A row for each project, with the `TRAITS`. They are blank for a project that this review lacks."""
    has_project: Mask
    """Shape (projects,)."""
    is_split: Mask
    """Shape (projects,): whether a year's figure is the sum of a Firm and a Non-Firm row."""
    requested_kw: Ints
    """Shape (projects, years)."""
    accepted_kw: Ints
    """Shape (projects, years)."""
    beyond_kw: Ints
    """Shape (years,): what was accepted beyond the listed projects."""
    total_kw: Ints
    """Shape (years,): the sum of the zones in adjustments.csv."""
    rounded_figures: Ints
    """Shape (years,): how many written figures went into the three above."""

    def without_first(self, year_count: int) -> Self:
        """The same figures, less those of the first so many years."""
        names = ("requested_kw", "accepted_kw", "beyond_kw", "total_kw", "rounded_figures")
        return replace(self, **{name: getattr(self, name)[..., year_count:] for name in names})


@dataclass(frozen=True)
class ReviewPair:
    projects: pd.MultiIndex
    """The `PROJECT` of each row: B's in its order, and then those that only A has."""
    years: range
    a: ReviewFigures
    b: ReviewFigures
    past_years: range
    """The years before `years`, which the later of two forecasts no longer covers."""


def unreadable_files(written: WrittenResult) -> list[str]:
    """The tables that `lay_out` needs, and that are missing or altered."""
    needed = [name for name in _COLUMNS_READ if name != _OPTIONAL_FILE or name in written.digests]
    return [name for name in needed if name not in written.intact_files]


def lay_out(a: WrittenResult, b: WrittenResult, submitters: Submitters) -> ReviewPair:
    tables_of_a = {name: _read_table(a, name, submitters) for name in _COLUMNS_READ}
    tables_of_b = {name: _read_table(b, name, submitters) for name in _COLUMNS_READ}
    named = pd.concat([tables_of_b["projects.csv"][PROJECT], tables_of_a["projects.csv"][PROJECT]])
    projects = pd.MultiIndex.from_frame(named.drop_duplicates())
    years = _years_in([*tables_of_a.values(), *tables_of_b.values()])
    past_years = range(years.start, min(_first_year_in_common(a, b), years.stop - 1))
    in_a = _figures(tables_of_a, projects, years).without_first(len(past_years))
    in_b = _figures(tables_of_b, projects, years).without_first(len(past_years))
    return ReviewPair(projects, years[len(past_years) :], in_a, in_b, past_years)


def _first_year_in_common(a: WrittenResult, b: WrittenResult) -> int:
    """If the reviews are for different forecasts, the year of the later one. It need not list those before. Else 0."""
    forecast_years = []
    for written in (a, b):
        stated = [submission.get("forecast_year") for submission in written.result["submissions"]]
        forecast_years.append(min((int(year) for year in stated if isinstance(year, int | float)), default=0))
    return max(forecast_years) if all(forecast_years) and len(set(forecast_years)) > 1 else 0


def as_mw(kw: Ints) -> Exact:
    return Exact(kw, KW_PER_MW)


def _read_table(written: WrittenResult, file_name: str, submitters: Submitters) -> pd.DataFrame:
    """The columns that are read, with the year as a number, and with a column `X_kw` for each `X_mw`."""
    columns = _COLUMNS_READ[file_name]
    if file_name in written.digests:
        cells = submitters.in_table(written.table(file_name).cells)
    else:
        cells = pd.DataFrame(columns=columns, dtype="str")
    try:
        kw = {name.replace("_mw", "_kw"): _whole_kw(cells[name]) for name in columns if name.endswith("_mw")}
        table = cells[columns].assign(year=cells["year"].astype("int64"), **kw)
    except (KeyError, ValueError):
        raise written.damaged(file_name, "It lacks a column, a year or a figure that a review writes.") from None
    # Totals that count for nothing may be listed for years that the review's figures do not reach.
    return table[table["accepted_kw"] != 0] if file_name == _OPTIONAL_FILE else table


def _whole_kw(written_mw: "pd.Series[str]") -> Ints:
    """MW have three decimals, so taking out the point leaves kW. A blank counts as zero."""
    filled = written_mw.replace("", "0.000")
    if not filled.str.fullmatch(r"-?\d{1,12}\.\d{3}").all():
        raise ValueError(written_mw.name)
    return filled.str.replace(".", "").astype("int64").to_numpy()


def _years_in(tables: list[pd.DataFrame]) -> range:
    years = np.concatenate([table["year"].to_numpy() for table in tables])
    return range(years.min(), years.max() + 1) if len(years) else range(0)


def _figures(tables: dict[str, pd.DataFrame], projects: pd.MultiIndex, years: range) -> ReviewFigures:
    own_years = _years_in(list(tables.values()))
    portions = tables["projects.csv"]
    project_of_row = projects.get_indexer(pd.MultiIndex.from_frame(portions[PROJECT]))

    def summed(table: pd.DataFrame, values: Ints | int, groups: Ints | int, group_count: int) -> Ints:
        """Shape (groups, years): the sum of `values`, which has one for each row of `table`."""
        sums = np.zeros((group_count, len(years)), dtype=np.int64)
        position = groups * len(years) + table["year"].to_numpy() - years.start
        np.add.at(sums.reshape(-1), position, values)
        if own_years:
            last = years.index(own_years[-1])
            sums[:, last:] = sums[:, [last]]
        return sums

    def by_project(values: Ints | int) -> Ints:
        return summed(portions, values, project_of_row, len(projects))

    def by_year(table: pd.DataFrame, values: Ints | int) -> Ints:
        only_row: Ints = summed(table, values, 0, 1)[0]
        return only_row

    rows_in_a_year = by_project(1).max(axis=1, initial=0)
    beyond = tables["beyond_projects.csv"]
    adjustments = tables["adjustments.csv"]
    return ReviewFigures(
        own_years=own_years,
        traits=_traits(portions.assign(project=project_of_row), len(projects)),
        has_project=rows_in_a_year > 0,
        is_split=rows_in_a_year > 1,
        requested_kw=by_project(portions["requested_kw"].to_numpy()),
        accepted_kw=by_project(portions["accepted_kw"].to_numpy()),
        beyond_kw=by_year(beyond, beyond["accepted_kw"].to_numpy()),
        total_kw=by_year(adjustments, adjustments["total_kw"].to_numpy()),
        rounded_figures=np.sum([by_year(table, 1) for table in tables.values()], axis=0),
    )


def _traits(portions: pd.DataFrame, project_count: int) -> pd.DataFrame:
    """A project whose rows differ has all their values, as in `firm and non_firm`."""
    columns = {}
    for trait in TRAITS:
        values: list[list[str]] = [[] for _ in range(project_count)]
        for project, value in portions[["project", trait]].drop_duplicates().itertuples(index=False):
            values[project].append(value)
        columns[trait] = [" and ".join(sorted(of_project)) for of_project in values]
    return pd.DataFrame(columns, dtype="str")
