"""A zone's hourly Temperature-Humidity Index (THI), from the observations at its weather stations.

Manual 19, section 3.2, defines the index. The stations and their weights are in the rule `weather.stations`.
"""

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

AREA = "weather"
"""The folder of the rulebook that this calculator applies."""


class StationWeight(Model):
    """One weather station's weight in one zone."""

    zone: Zone
    station: Text
    weight: Amount
    """Any scale will do, such as percent. Each weight is divided by the sum of the zone's."""


def plain_station_name(station: str) -> str:
    """A station's code as the rules write it: in capitals, and without the K of a four-letter code (KORD is ORD)."""
    code = station.upper()
    return code.removeprefix("K") if len(station) == 4 else code


def with_plain_station_names(weather: pd.DataFrame) -> pd.DataFrame:
    """The observations, with `plain_station_name` applied to the column `station`."""
    plain_names = {station: plain_station_name(station) for station in weather["station"].unique()}
    return weather.assign(station=weather["station"].map(plain_names))


def station_weights(rules: Rules, zone: str, stations: pd.DataFrame, supplied: Collection[str]) -> dict[str, Fraction]:
    """The weight of each of a zone's stations, by plain name. A station of weight zero is left out.

    `stations` has the columns of `StationWeight`. If it has any rows, it replaces the rules' map for every zone.
    `supplied` names the stations that have observations, and the zone is refused if none of its own is among them.
    """
    Faults(consistency.repeated_rows(stations, ["zone", "station"])).raise_any()
    if len(stations):
        in_zone = stations[stations["zone"] == zone]
        listed = dict(zip(in_zone["station"], in_zone["weight"], strict=True))
    else:
        listed = rules.value("stations").get(zone, {})
    weights = {plain_station_name(station): weight for station, weight in listed.items() if weight}

    if weights.keys().isdisjoint(supplied):
        zone_stations = listing(weights) or "none is listed"
        raise InputError.at(
            "--weather",
            f"It has none of the stations of {zone} ({zone_stations}), only {listing(supplied)}.",
            "Supply them, or map yours to the zone with --stations (zone, station, weight).",
        )
    return weights


def zonal_thi(rules: Rules, zone: str, weather: pd.DataFrame, stations: pd.DataFrame) -> pd.DataFrame:
    """Work out a zone's THI in each hour in which any of its stations has one.

    `weather` has a row for each observation: `station`, `time`, `temp_f` and `rh_pct`. The result has `hour`,
    `zonal_thi`, and `other_thi`, which is what the other interpretation of `thi_by_station` would give.
    """
    observations = with_plain_station_names(weather)
    supplied = list(observations["station"].unique())
    weights = station_weights(rules, zone, stations, supplied)
    observations = observations[observations["station"].isin(weights)]
    _refuse_unusable_humidity(observations)

    # A station that never reports humidity is left out altogether. If it were not, it would count in cold hours, whose
    # THI needs no humidity, and drop out in warm ones.
    stations_used = observations["station"][observations["rh_pct"].notna()].unique()
    station_hours = _hourly_thi(rules, observations[observations["station"].isin(stations_used)])

    stations_in_hour = station_hours.groupby("hour").size()
    coverage = {
        "subject": zone,
        "absent_stations": listing(sorted(weights.keys() - set(stations_used))) or None,
        "other_stations": listing(sorted(set(supplied) - weights.keys())) or None,
        "partial_hours": int((stations_in_hour < len(stations_used)).sum()),
    }
    rules.run_checks(rules.table_from_rows("zone", [coverage]))

    zone_hours = rules.table("zone_hour", _weighted_means(station_hours, weights))
    return rules.evaluate(zone_hours, "zonal_thi", "other_thi").frame


def _refuse_unusable_humidity(observations: pd.DataFrame) -> None:
    if observations["rh_pct"].isna().all():
        raise InputError.at(
            "--weather",
            f"{listing(observations['station'].unique())} has no humidity, and THI cannot be worked out without it.",
            "Add relative humidity, from 0 to 100, in a column headed rh_pct.",
        )
    if observations["rh_pct"].max() <= 1:
        raise InputError.at(
            "--weather", "No humidity is above 1, so it looks like a fraction.", "Give rh_pct from 0 to 100."
        )


def _hourly_thi(rules: Rules, observations: pd.DataFrame) -> pd.DataFrame:
    """`hour`, `station`, `temp_f`, `rh_pct` and `thi`, where there is a THI. An hour's observations are averaged."""
    observations = observations.assign(hour=clock.hours_ending_at(observations["time"]))
    hourly = observations.groupby(["hour", "station"], as_index=False)[["temp_f", "rh_pct"]].mean()
    with_thi = rules.evaluate(rules.table("observation", hourly), "thi")
    return with_thi.frame.dropna(subset="thi")


def _weighted_means(station_hours: pd.DataFrame, weights: dict[str, Fraction]) -> pd.DataFrame:
    """`hour`, `temp_f`, `rh_pct` and `station_thi`, each a weighted mean over the stations that have it in the hour."""
    station_numbers = pd.Index(weights).get_indexer(pd.Index(station_hours["station"]))
    weight = pd.Series(Exact.of(weights.values())[station_numbers], index=station_hours.index)
    hour = station_hours["hour"]

    def weighted_mean(column: str) -> "pd.Series[float]":
        values = station_hours[column]
        weight_present = weight.where(values.notna())
        return (values * weight).groupby(hour).sum() / weight_present.groupby(hour).sum()

    means = {"temp_f": weighted_mean("temp_f"), "rh_pct": weighted_mean("rh_pct"), "station_thi": weighted_mean("thi")}
    return pd.DataFrame(means).reset_index()
