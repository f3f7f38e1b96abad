"""Takes the forecast's peaks and energy from the scenarios (the supplement's "Simulation" and "Coincident Peaks").

A non-coincident peak (NCP) is an area's own. A coincident peak (CP) is its share of a larger area's peak.
"""

from collections.abc import Mapping, Sequence
from typing import Any, NamedTuple

import numpy as np
import pandas as pd
from numpy.typing import NDArray

from loadrules.calculators.calculation import Working
from loadrules.core.exact import Exact, Floats
from loadrules.core.figures import listing
from loadrules.engine.rules import Rules
from loadrules.forecast.calendar_variables import season_months
from loadrules.forecast.columns import to_floats
from loadrules.forecast.days import MONTHS
from loadrules.forecast.monthly import MonthlyAreaPeaks, MonthlyFigures
from loadrules.grid.zones import RTO

BANDS = ["p10_mw", "p50_mw", "p90_mw"]
"""The columns of the low, base (50/50) and high (90/10) forecasts."""
BASE_BAND = 1
_KEYS = ["area", "year", "period"]
_ZONES_LISTED = 12

AreaZones = Mapping[str, list[str]]
"""The zones of the RTO and of each LDA. The RTO's are all that are forecast, in the order of the simulation."""


class PeakTables(NamedTuple):
    peaks: pd.DataFrame
    """`area`, `year`, `period`, `basis` and the bands. The basis is `ncp`, or `cp` for a share of the RTO's peak."""
    lda_peaks: pd.DataFrame
    """Each zone's share of its LDA's peak: `lda`, `zone`, `year`, `period` and the bands."""
    workings: list[Working]


def zones_by_area(rules: Rules, zones: Sequence[str]) -> dict[str, list[str]]:
    """The RTO, and each LDA that has any of the zones. An LDA that lacks some of its own gets a finding."""
    areas = {RTO: list(zones)}
    facts = []
    for lda, lda_zones in rules.as_shape("ldas", dict[str, list[str]]).items():
        present = [zone for zone in zones if zone in lda_zones]
        absent = [zone for zone in lda_zones if zone not in zones]
        if present:
            areas[lda] = present
            facts.append({"subject": lda, "absent_zones": listing(absent, _ZONES_LISTED) or None})
    rules.run_checks(rules.table_from_rows("lda", facts))
    return areas


def period_months(rules: Rules) -> dict[str, list[int]]:
    """The positions on a months axis of each period: the four seasons, and then the months "1" to "12"."""
    periods = {}
    for season, months in season_months(rules).items():
        periods[season] = [month - 1 for month in months]
    for month in range(1, MONTHS + 1):
        periods[str(month)] = [month - 1]
    return periods


def percentile_bands(rules: Rules, by_scenario: Floats, base_percentile: float | None = None) -> Floats:
    """From shape (scenarios, ...) to (bands, ...). `base_percentile` takes the place of the rules' middle one."""
    low, base, high = rules.as_shape("percentiles", tuple[float, float, float])
    bands: Floats = np.percentile(by_scenario, [low, base_percentile or base, high], axis=0)
    return bands


def in_peak_month(values: NDArray[Any], peak_mw: Floats, months: list[int]) -> NDArray[Any]:
    """Take `values` from whichever of `months` has the highest peak. Both arrays end in a months axis, which goes."""
    peak_month = peak_mw[..., months].argmax(axis=-1)
    return np.take_along_axis(values[..., months], peak_month[..., None], axis=-1)[..., 0]


def table_of_cells(axes: Mapping[str, Sequence[Any]], /, **columns: Floats) -> pd.DataFrame:
    """A row for each cell of some arrays, with figures rounded to three places.

    `axes` gives each axis's name and labels, in order. Each array must broadcast to that shape.
    """
    index = pd.MultiIndex.from_product(list(axes.values()), names=list(axes))
    table = index.to_frame(index=False)
    for name, values in columns.items():
        table[name] = Exact.from_floats(np.broadcast_to(values, index.levshape).ravel(), 3)
    return table


def peak_tables(
    rules: Rules, figures: MonthlyFigures, areas: AreaZones, years: Sequence[int], base_percentile: float | None = None
) -> PeakTables:
    """Every zone's and area's peaks, for each year, period and band. `figures` comes from `simulate`."""
    ncp = _non_coincident_peaks(rules, figures, areas, years, base_percentile)
    shares_of_areas = []
    for area, zones in areas.items():
        area_peaks = ncp[ncp["area"] == area]
        shares = _zone_shares(rules, figures.areas[area], area_peaks, zones, years)
        shares_of_areas.append(shares.assign(share_of=area))
    shares = pd.concat(shares_of_areas, ignore_index=True)
    shares["coincident_mw"] = Exact.of(shares["coincident_mw"]).rounded(3)
    shares_of_rto = shares[shares["share_of"] == RTO]
    shares_of_ldas = shares[shares["share_of"] != RTO]

    ncp_rows = _bands_as_columns(ncp, "peak_mw", _KEYS)
    cp_rows = _bands_as_columns(_coincident_peaks(ncp, shares_of_rto, areas), "coincident_mw", _KEYS)
    peaks = pd.concat([ncp_rows.assign(basis="ncp"), cp_rows.assign(basis="cp")], ignore_index=True)
    lda_peaks = _bands_as_columns(shares_of_ldas, "coincident_mw", ["share_of", *_KEYS])
    working_keys = [*_KEYS, "basis", "band"]
    return PeakTables(
        peaks=peaks[[*_KEYS, "basis", *BANDS]],
        lda_peaks=lda_peaks.rename(columns={"share_of": "lda", "area": "zone"}),
        workings=[
            Working.of(rules, ncp.assign(basis="ncp"), working_keys, ["peak_mw"]),
            Working.of(rules, shares_of_rto.assign(basis="cp"), working_keys, ["coincident_mw"]),
        ],
    )


def _summed_areas(areas: AreaZones) -> list[str]:
    """The areas that are not also zones. The RTO is a zone where its own load was fitted."""
    return [area for area in areas if area not in areas[RTO]]


def _non_coincident_peaks(
    rules: Rules, figures: MonthlyFigures, areas: AreaZones, years: Sequence[int], base_percentile: float | None
) -> pd.DataFrame:
    """The subject `period_peak` with its `peak_mw`: a row for each band, zone or area, year and period."""
    periods = period_months(rules)
    summed_areas = _summed_areas(areas)
    area_peaks = [figures.areas[area].peak_mw[:, None] for area in summed_areas]
    by_month = np.concatenate([figures.zone_peak_mw, *area_peaks], axis=1)  # (scenarios, areas, years, months)
    by_period = np.stack([by_month[..., months].max(axis=-1) for months in periods.values()], axis=-1)
    period_mw = percentile_bands(rules, by_period, base_percentile)  # (bands, areas, years, periods)

    # A month is scaled by these two. A season keeps its own figure in both, so it is left as it is.
    season_mw = period_mw.copy()
    highest_month_mw = period_mw.copy()
    period_names = list(periods)
    for season, months in season_months(rules).items():
        month_columns = [period_names.index(str(month)) for month in months]
        season_mw[..., month_columns] = period_mw[..., [period_names.index(season)]]
        highest_month_mw[..., month_columns] = period_mw[..., month_columns].max(axis=-1, keepdims=True)

    axes = {"band": BANDS, "area": areas[RTO] + summed_areas, "year": years, "period": period_names}
    facts = table_of_cells(axes, own_mw=period_mw, season_mw=season_mw, highest_month_mw=highest_month_mw)
    peaks = rules.evaluate(rules.table("period_peak", facts), "peak_mw").frame
    return peaks.assign(peak_mw=Exact.of(peaks["peak_mw"]).rounded(3))


def _zone_shares(
    rules: Rules, monthly: MonthlyAreaPeaks, area_peaks: pd.DataFrame, zones: list[str], years: Sequence[int]
) -> pd.DataFrame:
    """The subject `zone_share` with its `coincident_mw`, for one area. `area_peaks` has that area's own NCP rows."""
    periods = period_months(rules)
    means = []
    medians = []
    for months in periods.values():
        at_peak = in_peak_month(monthly.zone_mw_at_peak, monthly.peak_mw[:, None], months)
        highest_at_daily_peaks = monthly.zone_highest_mw_at_daily_peaks[..., months].max(axis=-1)
        means.append(at_peak.mean(axis=0))
        medians.append(np.median(highest_at_daily_peaks, axis=0))
    # These are rounded before they are summed, so that the shares which the rules see add up to exactly 1.
    mean_mw = np.stack(means, axis=-1).round(3)  # (zones, years, periods)
    median_mw = np.stack(medians, axis=-1).round(3)

    facts = table_of_cells(
        {"band": BANDS, "area": zones, "year": years, "period": list(periods)},
        area_peak_mw=to_floats(area_peaks["peak_mw"]).reshape(len(BANDS), 1, len(years), len(periods)),
        mean_mw=mean_mw,
        median_mw=median_mw,
        mean_sum_mw=mean_mw.sum(axis=0),
        median_sum_mw=median_mw.sum(axis=0),
    )
    return rules.evaluate(rules.table("zone_share", facts), "coincident_mw").frame


def _coincident_peaks(ncp: pd.DataFrame, shares_of_rto: pd.DataFrame, areas: AreaZones) -> pd.DataFrame:
    """Each zone's and area's `coincident_mw` at the RTO's peak. An LDA's is the sum of its zones'."""
    parts = [shares_of_rto]
    for area in _summed_areas(areas):
        if area == RTO:
            parts.append(ncp[ncp["area"] == RTO].rename(columns={"peak_mw": "coincident_mw"}))
        else:
            zone_shares = shares_of_rto[shares_of_rto["area"].isin(areas[area])]
            by_period = zone_shares.groupby(["band", "year", "period"], sort=False, as_index=False)
            parts.append(by_period[["coincident_mw"]].sum().assign(area=area))
    return pd.concat([part[["band", *_KEYS, "coincident_mw"]] for part in parts])


def _bands_as_columns(rows: pd.DataFrame, figure: str, keys: list[str]) -> pd.DataFrame:
    """From a row for each band to a column for each. Every band's rows must be in the same order."""
    table = rows[keys][(rows["band"] == BANDS[0]).to_numpy()].reset_index(drop=True)
    for band in BANDS:
        table[band] = rows[figure][(rows["band"] == band).to_numpy()].array
    return table


def energy_table(rules: Rules, zone_mwh: Floats, areas: AreaZones, years: Sequence[int]) -> pd.DataFrame:
    """`area`, `year`, `month` and `gwh`, from MWh of shape (scenarios, zones, years, months).

    A zone's energy is its base percentile for the month, and an area's is the sum of its zones'.
    """
    base_gwh = (percentile_bands(rules, zone_mwh)[BASE_BAND] / 1000).round(3)
    zone_gwh = dict(zip(areas[RTO], base_gwh, strict=True))
    gwh = dict(zone_gwh)
    for area, zones in areas.items():
        gwh[area] = sum(zone_gwh[zone] for zone in zones)
    axes = {"area": list(gwh), "year": years, "month": range(1, MONTHS + 1)}
    return table_of_cells(axes, gwh=np.stack(list(gwh.values())))
