"""A zone's hourly weather, as the weighted mean of its stations (Manual 19, section 3.2, Weather Data)."""

from collections.abc import Collection, Mapping

import pandas as pd

from loadrules.core.exact import Mask
from loadrules.engine.rules import Rules
from loadrules.forecast.columns import to_floats
from loadrules.forecast.days import grid_hours
from loadrules.grid import clock

OPTIONAL_MEASURES = {"rh_pct": "humidity", "wind_mph": "wind", "cloud_frac": "cloud"}
"""What a model can do without, by column, with the word that findings use. Only `temp_f` is essential."""


def hourly_station_means(observations: pd.DataFrame) -> pd.DataFrame:
    """Each station's mean in each hour: `temp_f` and the optional measures as floats, by `station` and `hour`."""
    measures = pd.DataFrame({name: to_floats(observations[name]) for name in ("temp_f", *OPTIONAL_MEASURES)})
    rows = measures.assign(station=observations["station"].array, hour=clock.hours_ending_at(observations["time"]))
    return rows.groupby(["station", "hour"]).mean()


class ZoneWeather:
    """The weighted mean of some stations, for every hour of the calendar years that they touch.

    Short gaps are interpolated at each station. In a longer one, the other stations share its weight.
    """

    days: pd.DatetimeIndex
    """From 1 January of the first year to 31 December of the last."""
    hours: "pd.Index[int]"
    """Every hour of `days`."""
    positions: clock.Hours
    """Where in `hours` each cell of the grid is. Shape (hours, days). It lays an hourly array on the grid."""
    means: pd.DataFrame
    """`temp_f` (°F), `rh_pct`, `wind_mph` and `cloud_frac` (0 to 1), by hour. NaN where no station has a value."""
    has_temperature: Mask
    """Whether `means` has a temperature. Shape (hours, days)."""

    def __init__(self, rules: Rules, station_means: pd.DataFrame, weights: Mapping[str, float]) -> None:
        """`station_means` comes from `hourly_station_means`, and `weights` names the zone's stations."""
        self.rules = rules
        observed_hours = station_means.loc[list(weights), "temp_f"].dropna().index.get_level_values("hour")
        first_year, last_year = clock.days([observed_hours.min(), observed_hours.max()]).year
        self.days = pd.date_range(f"{first_year}-01-01", f"{last_year}-12-31")
        self.hours = pd.Index(clock.hours_of_days(self.days[0], len(self.days)))
        self.positions = grid_hours(self.days) - self.hours[0]

        longest_gap = rules.as_int("bridged_hours")
        self._is_observed = pd.Series(False, self.hours)
        weighted_values = []
        weights_present = []
        for station, weight in weights.items():
            observed = station_means.xs(station).reindex(self.hours)
            self._is_observed |= observed["temp_f"].notna()
            bridged = observed.apply(_bridge_short_gaps, longest_gap=longest_gap)
            weighted_values.append(bridged * weight)
            weights_present.append(bridged.notna() * weight)
        self.means = _sum_by_hour(weighted_values) / _sum_by_hour(weights_present)
        self.has_temperature = self.means["temp_f"].notna().to_numpy()[self.positions]

    def coverage(self, days: pd.DatetimeIndex) -> float:
        """The share of those days' hours in which some station observed a temperature. Bridged gaps do not count."""
        return float(self._is_observed.reindex(grid_hours(days).ravel(), fill_value=False).mean())

    def usable_measures(self, years: Collection[int]) -> list[str]:
        """The optional measures that have nearly as many hours as temperature has, in every one of `years`."""
        hour_counts = self.means.notna().groupby(clock.days(self.hours).year.to_numpy()).sum()
        hour_counts = hour_counts[hour_counts.index.isin(years) & (hour_counts["temp_f"] > 0)]
        hours_needed = self.rules.as_float("least_coverage") * hour_counts["temp_f"]
        if hour_counts.empty:
            return []
        return [name for name in OPTIONAL_MEASURES if (hour_counts[name] >= hours_needed).all()]


def _sum_by_hour(stations: list[pd.DataFrame]) -> pd.DataFrame:
    return pd.concat(stations).groupby(level=0).sum()


def _bridge_short_gaps(values: "pd.Series[float]", longest_gap: int) -> "pd.Series[float]":
    """Interpolate across each gap of at most `longest_gap` hours."""
    gap_numbers = values.notna().cumsum()
    gap_lengths = values.isna().groupby(gap_numbers).transform("sum")
    return values.fillna(values.interpolate(limit_area="inside").where(gap_lengths <= longest_gap))
