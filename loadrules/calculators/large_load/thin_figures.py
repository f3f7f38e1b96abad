"""Finds the figures that are *thin*: those that could give a reader one customer's MW.

A reader is the public, or one submitter, who can subtract its own load. Two kinds of figure are tested: one year's MW,
and the change between two years, since a customer who arrives alone is the whole of that change.
"""

from collections.abc import Collection, Iterable
from dataclasses import dataclass, replace
from typing import Self

import numpy as np
import pandas as pd
from numpy.typing import NDArray

from loadrules.calculators.large_load.customers import UNNAMED, CustomerNames
from loadrules.calculators.large_load.lookalikes import owner_keys
from loadrules.core.exact import Exact, Floats, Mask
from loadrules.core.frames import is_true
from loadrules.engine.rules import Rules

CATEGORIES = ("firm", "non_firm")
_STAGES = ("accepted_mw", "after_ramp_mw")
"""The MW that are tested. A constraint or a factor moves every customer's accepted MW from year to year, but a
submitter reads it in its letter and can undo it. So the MW before those steps must pass too."""
_KW_PLACES = 3
_SHARE_PLACES = 6


@dataclass(frozen=True)
class CustomerLoads:
    """Each customer's load in each year, by the zone, category and company that it was submitted under."""

    rows: pd.DataFrame
    """`customer`, `zone`, `category` and `company`, sorted by customer. A company is a submitter, however spelled."""
    years: list[int]
    kw: Floats
    """Shape (rows, years, `_STAGES`). In whole kW: as fine as a figure is printed, and exact in floats."""

    def where(self, is_wanted: "Mask | pd.Series[bool]") -> Self:
        is_wanted = np.asarray(is_wanted)
        return replace(self, rows=self.rows[is_wanted], kw=self.kw[is_wanted])

    def in_zones(self, zones: Iterable[str]) -> Self:
        return self.where(self.rows["zone"].isin(zones))

    def of_category(self, category: str) -> Self:
        return self.where(self.rows["category"] == category)

    def without_company(self, company: str) -> Self:
        """What is left once a submitter has subtracted its own load."""
        return self.where(self.rows["company"] != company)

    def as_a_submitter_sees_them(self, company: str, told_zones: Collection[str]) -> list[Self]:
        """What may be left once a submitter has subtracted its own load, and zones whose sums its letter tells.

        It may subtract all of those zones, or all but one. Any other remainder is a sum of these, so is no thinner.
        A zone that is told in one year is taken out in all, since its load may be the same in the others.
        """
        rivals = self.without_company(company)
        zone = rivals.rows["zone"]
        is_untold = ~zone.isin(told_zones)
        return [rivals.where(is_untold), *(rivals.where(is_untold | (zone == told)) for told in told_zones)]

    def as_each_reader_sees_them(self) -> list[Self]:
        """The whole, for the public, and then what is left for each submitter."""
        return [self, *(self.without_company(company) for company in self.rows["company"].unique())]


def customer_loads(
    rules: Rules, projects: pd.DataFrame, portions: pd.DataFrame, admitted: pd.DataFrame
) -> CustomerLoads:
    """Add up the subject `reconciled_portion`, and `admitted_load`. A row that adds no MW counts for nothing.

    Admitted totals may be one customer's, so they count as a project with no owner. They may also be public knowledge,
    so they are left out of the second stage, in which the projects must pass without them.
    """
    years = sorted({*portions["year"].unique().tolist(), *admitted["year"].tolist()})
    columns = ["project", "zone", "year", "category", *_STAGES]
    owners = projects[["owner_name", "submitter"]]
    if len(admitted):
        as_projects = admitted.assign(project=len(projects) + np.arange(len(admitted)), after_ramp_mw=0)
        portions = pd.concat([portions[columns], as_projects[columns].astype({"after_ramp_mw": "exact"})])
        owners = pd.concat([owners, admitted[["submitter"]]], ignore_index=True)
    counted = portions["zone"].notna().to_numpy() & is_true(portions["accepted_mw"] != 0)
    portions = portions.loc[counted, columns]

    project = portions["project"].to_numpy()
    labels = pd.DataFrame(
        {
            "customer": pd.Categorical(CustomerNames(rules).keys(owners["owner_name"]))[project],
            "zone": portions["zone"].array,
            "category": portions["category"].array,
            "company": pd.Categorical(owner_keys(rules, owners["submitter"]))[project],
        }
    )
    groups = labels.groupby(list(labels.columns))
    rows = groups.size().index.to_frame(index=False).astype("category")

    kw = np.zeros((len(rows), len(years), len(_STAGES)))
    row = groups.ngroup().to_numpy()
    year = np.searchsorted(years, portions["year"].to_numpy())
    for stage, column in enumerate(_STAGES):
        portion_kw = Exact.of(portions[column]).scaled(_KW_PLACES).astype(np.float64)
        np.add.at(kw[:, :, stage], (row, year), portion_kw)
    return CustomerLoads(rows, years, kw)


def thin_figures(rules: Rules, views: list[CustomerLoads]) -> Mask:
    """Which figures of one category are thin in any of `views`, each of which is what one reader does not know.

    The result is a symmetric table of shape (years, years). The cell [a, a] is for the MW of year a, and the cell
    [a, b] for the change between years a and b.
    """
    year_count = len(views[0].years)
    is_thin = np.zeros((year_count, year_count), dtype=bool)
    measures = [_measure(view) for view in views if len(view.rows)]
    if not measures:
        return is_thin

    # Shape (views, figures, stages). The worst case of each figure goes to the rules. A view with no customers in a
    # figure has nothing to learn from it, so it is not the worst.
    customers = np.stack([counts for counts, _ in measures])
    fewest_customers = np.ma.masked_equal(customers, 0).min(axis=(0, 2)).filled(0)
    largest_share = np.stack([shares for _, shares in measures]).max(axis=(0, 2))
    facts = {"customers": fewest_customers, "largest_customer_share": Exact.from_floats(largest_share, _SHARE_PLACES)}
    figures = rules.evaluate(rules.table("readable_figure", pd.DataFrame(facts)), "is_thin", allow_blank=False)

    is_thin[np.triu_indices(year_count)] = is_true(figures["is_thin"])
    return is_thin | is_thin.T


def _measure(loads: CustomerLoads) -> tuple[NDArray[np.int64], Floats]:
    """The number of customers in each figure, and the largest one's share. Each has the shape (figures, stages).

    The figures are the upper triangle of the table that `thin_figures` gives.
    """
    customer = loads.rows["customer"]
    is_customers_first_row = ~customer.duplicated().to_numpy()
    kw_by_customer = np.add.reduceat(loads.kw, np.flatnonzero(is_customers_first_row))

    earlier, later = np.triu_indices(len(loads.years))
    starting_kw = kw_by_customer[:, earlier]
    starting_kw[:, earlier == later] = 0  # A year's own MW is its change from nothing.
    size_kw = np.abs(kw_by_customer[:, later] - starting_kw)
    total_kw = size_kw.sum(axis=0)

    # A project with no owner may belong to any of the named customers, so it counts only where there are none.
    is_named = (customer[is_customers_first_row] != UNNAMED).to_numpy()
    named_customers = (size_kw > 0)[is_named].sum(axis=0)
    customers = np.maximum(named_customers, total_kw > 0)
    return customers, size_kw.max(axis=0) / np.maximum(total_kw, 1)
