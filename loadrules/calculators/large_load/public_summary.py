"""What may be published of a review.

Attachment B of Manual 19 requires that customers' data be aggregated or anonymized before any release. It has PJM
disclose whether a RERRA review took place, but not what the RERRA said.

A zone with no thin figure is published by name. The others are pooled, and the pool's thin figures are withheld. No
total includes a withheld figure, so none can be found by subtraction.
"""

from dataclasses import dataclass

import numpy as np
import pandas as pd

from loadrules.calculators.large_load.thin_figures import CATEGORIES, CustomerLoads, thin_figures
from loadrules.core.exact import Mask
from loadrules.core.frames import is_true
from loadrules.engine.rules import Rules


@dataclass(frozen=True)
class PublicSummary:
    """All that the public summary may show. A table of MW has `year`, `firm_mw`, `non_firm_mw` and `total_mw`."""

    named_zones: pd.DataFrame
    """The MW of the zones that are published by name, with the column `zone`."""
    pool: pd.DataFrame
    """The MW of the other zones together, blank where withheld. It has no rows if they have no load."""
    all_zones: pd.DataFrame
    """The MW of all zones together, blank wherever the pool's is."""
    reviews: pd.DataFrame
    """`state` and `rerra_review`. They are not by zone, which would name the zones in the pool."""

    def pool_years(self, category: str) -> list[int]:
        """The years in which the pool's MW of one category is shown."""
        return [int(year) for year in self.pool["year"][self.pool[f"{category}_mw"].notna()]]


def thin_zones(rules: Rules, loads: CustomerLoads) -> list[str]:
    """The zones that have a thin figure, in any year or category and for any reader."""

    def has_thin_figure(zone: CustomerLoads) -> bool:
        views_by_category = (zone.of_category(category).as_each_reader_sees_them() for category in CATEGORIES)
        return any(thin_figures(rules, views).any() for views in views_by_category)

    return [zone for zone in sorted(loads.rows["zone"].unique()) if has_thin_figure(loads.in_zones([zone]))]


def public_summary(
    rules: Rules, pool: CustomerLoads, factors: pd.DataFrame, adjustments: pd.DataFrame, states: pd.DataFrame
) -> PublicSummary:
    """Lay out the figures that may be published.

    `pool` is the load of the `thin_zones`, `factors` is `telling_factors`, and `states` is `CheckedTables.states`.
    """
    figures = adjustments[["zone", "year", "firm_mw", "non_firm_mw", "total_mw"]]
    # A zone with no accepted load is left out, or the summary would tell whose requests all failed.
    figures = figures[figures["zone"].isin(figures["zone"][_has_load(figures)])]
    is_pooled = figures["zone"].isin(pool.rows["zone"])

    years_shown = {category: _years_to_show(rules, pool.of_category(category), factors) for category in CATEGORIES}
    if is_pooled.any() and not _has_load(_sum_by_year(figures[is_pooled], years_shown)).any():
        # Nothing but zeros would be shown, and they would tell when a customer arrives and whether it is Firm.
        years_shown = {category: [] for category in CATEGORIES}

    return PublicSummary(
        named_zones=figures[~is_pooled],
        pool=_sum_by_year(figures[is_pooled], years_shown),
        all_zones=_sum_by_year(figures, years_shown),
        reviews=states[["state", "rerra_review"]].drop_duplicates().sort_values(["state", "rerra_review"]),
    )


def _has_load(figures: pd.DataFrame) -> Mask:
    return is_true(figures["firm_mw"] != 0) | is_true(figures["non_firm_mw"] != 0)


def _years_to_show(rules: Rules, pool: CustomerLoads, factors: pd.DataFrame) -> list[int]:
    """The years in which one category of the pool is not thin, and nor is the change between any two of them."""
    views = pool.as_each_reader_sees_them()
    for company, its_factors in factors[factors["zone"].isin(pool.rows["zone"])].groupby("company"):
        views += pool.as_a_submitter_sees_them(str(company), told_zones=set(its_factors["zone"]))
    is_thin = thin_figures(rules, views)

    # From the last year back, so that of two years that cannot both be shown, the longer view is kept.
    is_shown: Mask = np.zeros(len(pool.years), dtype=bool)
    for year in reversed(range(len(pool.years))):
        is_shown[year] = not is_thin[year, year] and not is_thin[year, is_shown].any()
    return [year for year, shown in zip(pool.years, is_shown, strict=True) if shown]


def _sum_by_year(figures: pd.DataFrame, years_shown: dict[str, list[int]]) -> pd.DataFrame:
    """Some zones' MW together. Each category is blank outside its `years_shown`, and then so is the total."""
    sums = figures.groupby("year", as_index=False)[["firm_mw", "non_firm_mw"]].sum()
    firm_mw = sums["firm_mw"].where(sums["year"].isin(years_shown["firm"]))
    non_firm_mw = sums["non_firm_mw"].where(sums["year"].isin(years_shown["non_firm"]))
    return sums.assign(firm_mw=firm_mw, non_firm_mw=non_firm_mw, total_mw=firm_mw + non_firm_mw)
