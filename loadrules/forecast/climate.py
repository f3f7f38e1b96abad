"""The weather of all the zones in a forecast, with findings on what it lacks."""

from collections.abc import Collection, Iterable, Sequence
from functools import lru_cache, partial

import pandas as pd

from loadrules.calculators.weather import StationWeight, station_weights, with_plain_station_names
from loadrules.core.errors import run_all
from loadrules.core.figures import listing
from loadrules.engine.rules import Rules
from loadrules.forecast.days import simulated_days
from loadrules.forecast.layer_checks import LayerFacts, check_layers
from loadrules.forecast.weather import OPTIONAL_MEASURES, ZoneWeather, hourly_station_means
from loadrules.forecast.weather_variables import DailyWeatherVariables, WeatherVariables
from loadrules.grid.zones import RTO, ZONES, Area

_VARIABLE_SETS_KEPT = 4
"""Zones with the same stations share their variables. These are large, so only the latest few sets are kept."""


class AreaStationWeight(StationWeight):
    """A row of `--stations`. The forecast also takes the RTO, or an area of the user's own, as a zone."""

    zone: Area


class Climate:
    """The weather of some zones."""

    weights: dict[str, dict[str, float]]
    """For each zone, the weight of each of its stations that has weather."""
    weather: dict[str, ZoneWeather]
    """By zone."""

    def __init__(self, rules: Rules, zones: Sequence[str], observations: pd.DataFrame, stations: pd.DataFrame) -> None:
        """`stations` has rows of `AreaStationWeight`. If it is empty, the rules say which stations a zone has."""
        self.rules = rules
        self._weather_rules = rules.context.rules("weather", rules.revision)
        station_means = hourly_station_means(with_plain_station_names(observations))
        supplied = list(station_means["temp_f"].dropna().index.unique("station"))
        mapped = run_all(*(partial(station_weights, self._weather_rules, zone, stations, supplied) for zone in zones))

        self.weights = {}
        self.weather = {}
        self._absent_stations = {}
        weather_by_weights: dict[tuple[tuple[str, float], ...], ZoneWeather] = {}
        for zone, all_weights in zip(zones, mapped, strict=True):
            weights = {station: float(all_weights[station]) for station in sorted(all_weights) if station in supplied}
            key = tuple(weights.items())
            if key not in weather_by_weights:
                weather_by_weights[key] = ZoneWeather(rules, station_means, weights)
            self.weights[zone] = weights
            self.weather[zone] = weather_by_weights[key]
            self._absent_stations[zone] = sorted(all_weights.keys() - supplied)

        variables_class = DailyWeatherVariables if rules.has("daily_weather") else WeatherVariables
        self._make_variables = lru_cache(_VARIABLE_SETS_KEPT)(variables_class)

        # A map of all PJM's zones may serve a forecast of a few, so only names that mean nothing are reported.
        unknown_zones = sorted(set(stations["zone"]) - {*zones, *ZONES, RTO})
        check_layers(rules, [LayerFacts("stations", unmatched_zones=listing(unknown_zones) or None)])

    @property
    def years(self) -> range:
        """From the first year that any zone has weather for to the last."""
        first_year = min(weather.days[0].year for weather in self.weather.values())
        last_year = max(weather.days[-1].year for weather in self.weather.values())
        return range(first_year, last_year + 1)

    def covers(self, days: pd.DatetimeIndex) -> bool:
        """Whether every zone has enough hours of temperature on those days for them to serve as a weather year."""
        least_share = self.rules.as_float("complete_share")
        return all(weather.coverage(days) >= least_share for weather in set(self.weather.values()))

    def complete_years(self, candidates: Iterable[int]) -> list[int]:
        """The calendar years, among the candidates, that have enough weather to serve as weather years."""
        return [year for year in candidates if self.covers(simulated_days(year))]

    def variables(self, zone: str, measures: Collection[str]) -> WeatherVariables:
        """A zone's variables, made from temperature and the optional `measures`. What is lacking gets a finding."""
        lacking = [word for name, word in OPTIONAL_MEASURES.items() if name != "rh_pct" and name not in measures]
        has_several_stations = len(self.weights[zone]) > 1
        facts = {
            "subject": zone,
            "lacks_humidity": "rh_pct" not in measures,
            "lacking_variables": listing(lacking) or None,
            "thi_by_station": has_several_stations and self._weather_rules.value("thi_by_station"),
            "absent_stations": listing(self._absent_stations[zone]) or None,
        }
        self.rules.run_checks(self.rules.table_from_rows("weather", [facts]))
        return self._make_variables(self.weather[zone], tuple(measures))
