"""Reads percentiles, monthly shapes, coincident shares and energy from the scenarios."""

from collections.abc import Mapping, Sequence
from typing import Annotated, Any, NamedTuple

import numpy as np
import pandas as pd
from pydantic import Field

from loadrules.calculators.calculation import Working
from loadrules.core.exact import Exact, Floats
from loadrules.core.figures import listing
from loadrules.engine.rules import Rules
from loadrules.forecast.days import seasons
from loadrules.grid.zones import RTO

BANDS = ["p10_mw", "p50_mw", "p90_mw"]
_KEYS = ["area", "year", "period"]


class Peaks(NamedTuple):
    peaks: pd.DataFrame
    in_ldas: pd.DataFrame
    """Each zone's share of its LDA's peak."""
    workings: list[Working]


def areas_of(rules: Rules, zones: Sequence[str]) -> dict[str, list[str]]:
    """The RTO, and each LDA that has any of the zones."""
    ldas = {name: own for name, own in rules.typed("ldas", dict[str, list[str]]).items() if set(own) & set(zones)}
    facts = (
        {"subject": name, "absent_zones": listing((z for z in own if z not in zones), 12) or None}
        for name, own in ldas.items()
    )
    rules.check("lda", rules.facts(facts), ["subject"])
    return {RTO: list(zones)} | {name: [zone for zone in zones if zone in own] for name, own in ldas.items()}


def periods(rules: Rules) -> dict[str, list[int]]:
    """The months in each season and each month, counted from 0."""
    return {name: [m - 1 for m in months] for name, months in seasons(rules).items()} | {
        str(m + 1): [m] for m in range(12)
    }


def percentiles(rules: Rules, values: Floats, middle: float | None = None) -> Floats:
    """Over the first axis, which the three bands replace. `middle` is in place of the base forecast's."""
    wanted = Annotated[float, Field(ge=0, le=100)]
    bands: tuple[float, ...] = rules.typed("percentiles", tuple[wanted, wanted, wanted])
    return np.percentile(values, [bands[0], middle or bands[1], bands[2]], axis=0)


def at_peak(values: Floats, peaks: Floats, months: list[int]) -> Floats:
    """Of those months' `values`, the one in which `peaks` is highest."""
    return np.take_along_axis(values[..., months], peaks[..., months].argmax(axis=-1)[..., None], axis=-1)[..., 0]


def grid(axes: Mapping[str, Sequence[Any]], /, **columns: Floats) -> pd.DataFrame:
    """A row for each cell of arrays that have these axes."""
    index = pd.MultiIndex.from_product(list(axes.values()), names=list(axes))
    figures = {name: Exact.from_floats(np.broadcast_to(v, index.levshape).ravel(), 3) for name, v in columns.items()}
    return index.to_frame(index=False).assign(**figures)


def peak_tables(
    rules: Rules,
    kept: Mapping[str, Floats],
    areas: Mapping[str, list[str]],
    years: Sequence[int],
    middle: float | None = None,
) -> Peaks:
    spans, zones = periods(rules), areas[RTO]
    groups = [area for area in areas if area not in zones]
    monthly = np.concatenate([kept["peak"], *(kept[f"{area}/peak"][:, None] for area in groups)], axis=1)
    own = percentiles(
        rules, np.stack([monthly[..., months].max(axis=-1) for months in spans.values()], axis=-1), middle
    )
    season, highest, names = own.copy(), own.copy(), list(spans)
    for name, months in seasons(rules).items():
        columns = [names.index(str(month)) for month in months]
        season[..., columns] = own[..., [names.index(name)]]
        highest[..., columns] = own[..., columns].max(axis=-1, keepdims=True)
    axes = {"band": BANDS, "area": zones + groups, "year": years, "period": names}
    alone = rules.apply(grid(axes, own_mw=own, season_mw=season, highest_month_mw=highest), "peak_mw")
    alone["peak_mw"] = Exact.of(alone["peak_mw"]).rounded(3)

    shares = []
    for area, members in areas.items():
        peak, share, daily = kept[f"{area}/peak"][:, None], kept[f"{area}/share"], kept[f"{area}/highest"]
        mean = np.stack([at_peak(share, peak, months).mean(axis=0) for months in spans.values()], axis=-1).round(3)
        median = np.stack([np.median(daily[..., m].max(axis=-1), axis=0) for m in spans.values()], axis=-1).round(3)
        whole = Exact.of(alone["peak_mw"][alone["area"] == area]).floats().reshape(len(BANDS), 1, len(years), -1)
        sums = {"mean_sum_mw": mean.sum(axis=0), "median_sum_mw": median.sum(axis=0)}
        rows = grid(axes | {"area": members}, area_peak_mw=whole, mean_mw=mean, median_mw=median, **sums)
        shares.append(rules.apply(rows, "coincident_mw").assign(of=area))
    within = pd.concat(shares, ignore_index=True)
    within["coincident_mw"] = Exact.of(within["coincident_mw"]).rounded(3)
    in_rto = within[within["of"] == RTO]
    summed = [
        in_rto[in_rto["area"].isin(areas[area])]
        .groupby(["band", "year", "period"], sort=False, as_index=False)["coincident_mw"]
        .sum()
        .assign(area=area)
        if area != RTO
        else alone[alone["area"] == RTO].rename(columns={"peak_mw": "coincident_mw"})
        for area in groups
    ]
    coincident = pd.concat([rows[["band", *_KEYS, "coincident_mw"]] for rows in (in_rto, *summed)])
    both = [
        _wide(alone, "peak_mw", _KEYS).assign(basis="ncp"),
        _wide(coincident, "coincident_mw", _KEYS).assign(basis="cp"),
    ]
    in_ldas = _wide(within[within["of"] != RTO], "coincident_mw", ["of", *_KEYS])
    return Peaks(
        pd.concat(both, ignore_index=True)[[*_KEYS, "basis", *BANDS]],
        in_ldas.rename(columns={"of": "lda", "area": "zone"}),
        [
            Working.of(rules, alone.assign(basis="ncp"), [*_KEYS, "basis", "band"], ["peak_mw"]),
            Working.of(rules, in_rto.assign(basis="cp"), [*_KEYS, "basis", "band"], ["coincident_mw"]),
        ],
    )


def _wide(rows: pd.DataFrame, name: str, keys: list[str]) -> pd.DataFrame:
    """Each band's rows are in the same order."""
    bands = {band: rows[name][(rows["band"] == band).to_numpy()].array for band in BANDS}
    return rows[keys][(rows["band"] == BANDS[0]).to_numpy()].assign(**bands).reset_index(drop=True)


def energy_table(rules: Rules, mwh: Floats, areas: Mapping[str, list[str]], years: Sequence[int]) -> pd.DataFrame:
    gwh = dict(zip(areas[RTO], (percentiles(rules, mwh)[1] / 1000).round(3), strict=True))
    gwh |= {area: sum(gwh[zone] for zone in members) for area, members in areas.items()}
    return grid({"area": list(gwh), "year": years, "month": range(1, 13)}, gwh=np.stack(list(gwh.values())))
