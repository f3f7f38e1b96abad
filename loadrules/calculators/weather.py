"""A zone's hourly THI, from its stations' observations."""

from collections.abc import Collection
from fractions import Fraction

import pandas as pd

from loadrules.calculators import consistency
from loadrules.core.errors import Faults, InputError
from loadrules.core.exact import Exact
from loadrules.core.figures import listing
from loadrules.core.models import Amount, Model, Text
from loadrules.engine.rules import Rules
from loadrules.grid import clock
from loadrules.grid.zones import Zone

_MEANS = {"temp_f": "temp_f", "rh_pct": "rh_pct", "thi": "station_thi"}


class StationWeight(Model):
    zone: Zone
    station: Text
    weight: Amount


def _plain(station: str) -> str:
    """KORD is ORD."""
    return station.upper().removeprefix("K") if len(station) == 4 else station.upper()


def with_plain_station_names(weather: pd.DataFrame) -> pd.DataFrame:
    return weather.assign(station=weather["station"].map({name: _plain(name) for name in weather["station"].unique()}))


def station_weights(rules: Rules, zone: str, stations: pd.DataFrame, supplied: Collection[str]) -> dict[str, Fraction]:
    """A zone's stations, of which one at least must be supplied. `stations`, if any, replaces the rules' map."""
    Faults(consistency.repeats(stations, ["zone", "station"])).raise_any()
    own = stations[stations["zone"] == zone]
    given = (
        dict(zip(own["station"], own["weight"], strict=True))
        if len(stations)
        else rules.value("stations").get(zone, {})
    )
    weights: dict[str, Fraction] = {_plain(station): weight for station, weight in given.items() if weight}
    if not weights.keys() & set(supplied):
        theirs = listing(weights) or "none is listed"
        cause = f"It has none of the stations of {zone} ({theirs}), only {listing(supplied)}."
        raise InputError.at(
            "--weather", cause, "Supply them, or map yours to the zone with --stations (zone, station, weight)."
        )
    return weights


def zonal_thi(rules: Rules, zone: str, weather: pd.DataFrame, stations: pd.DataFrame) -> pd.DataFrame:
    """`hour`, `zonal_thi` and `other_thi`, for each hour that has one."""
    names = with_plain_station_names(weather)["station"]
    weights = station_weights(rules, zone, stations, list(names.unique()))
    rows = weather.assign(station=names, hour=clock.ending_at(weather["time"]))[names.isin(weights)]
    if rows["rh_pct"].isna().all():
        cause = f"{listing(rows['station'].unique())} has no humidity, and THI cannot be worked out without it."
        raise InputError.at("--weather", cause, "Add relative humidity, from 0 to 100, in a column headed rh_pct.")
    if rows["rh_pct"].max() <= 1:
        raise InputError.at(
            "--weather", "No humidity is above 1, so it looks like a fraction.", "Give rh_pct from 0 to 100."
        )
    humid = rows["station"][rows["rh_pct"].notna()].unique()
    rows = rows[rows["station"].isin(humid)].groupby(["hour", "station"], as_index=False)[["temp_f", "rh_pct"]].mean()
    rows = rules.apply(rows, "thi").dropna(subset="thi")
    weight = pd.Series(Exact.of(weights.values())[pd.Index(weights).get_indexer(pd.Index(rows["station"]))], rows.index)
    means = {
        mean: (rows[name] * weight).groupby(rows["hour"]).sum()
        / weight.where(rows[name].notna()).groupby(rows["hour"]).sum()
        for name, mean in _MEANS.items()
    }
    facts = {
        "subject": zone,
        "absent_stations": listing(sorted(weights.keys() - set(humid))) or None,
        "other_stations": listing(sorted(set(names.unique()) - weights.keys())) or None,
        "partial_hours": int((rows.groupby("hour").size() < len(humid)).sum()),
    }
    rules.check("zone", rules.facts([facts]), ["subject"])
    return rules.apply(pd.DataFrame(means).reset_index(), "zonal_thi", "other_thi")
