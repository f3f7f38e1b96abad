"""Behind-the-meter solar and batteries, and electric vehicles, as layers over a zone's load.

The supplement describes these under "Assumption Development" but gives no hourly figures, so the shapes are ours.
"""

from collections.abc import Iterator
from typing import Annotated

import numpy as np
import pandas as pd
from pydantic import Field

from loadrules.core.exact import Floats
from loadrules.core.models import Amount
from loadrules.engine.rules import Rules
from loadrules.forecast.columns import ZoneYear, mw_by_hour, value_in_each_year
from loadrules.forecast.days import HOURS, grid_hours, solar_declination, to_grid
from loadrules.forecast.rotation import LoadLayer
from loadrules.forecast.weather_variables import WeatherVariables

VEHICLE_KINDS = ("light_vehicles", "heavy_vehicles")
"""Columns of the resources, and keys of the parameters `vehicle_kwh` and `charging_shapes`."""
_HourEnding = Annotated[int, Field(ge=1, le=HOURS)]
_HourlyWeights = Annotated[list[float], Field(min_length=HOURS, max_length=HOURS)]
_KWH_PER_MWH = 1000


class ResourceTotals(ZoneYear):
    """The totals in service in a year. A blank holds the value before it."""

    solar_mw: Amount | None = None
    """Nameplate MW of behind-the-meter solar in service. Blank: as in the year before."""
    battery_mw: Amount | None = None
    """Nameplate MW of behind-the-meter batteries in service."""
    light_vehicles: Amount | None = None
    """The number of light-duty electric vehicles."""
    heavy_vehicles: Amount | None = None
    """The number of medium- and heavy-duty electric vehicles."""


def resource_layers(
    rules: Rules,
    zone: str,
    totals: pd.DataFrame,
    solar_output: pd.DataFrame,
    weather: WeatherVariables,
    days: pd.DatetimeIndex,
) -> Iterator[LoadLayer]:
    """A layer for each kind of resource that the zone has, on past or future `days`.

    `totals` has the zone's rows of `ResourceTotals`. `solar_output` has its `hour` and `mw` for each MW installed.
    """
    if totals["solar_mw"].notna().any():
        supplied_output = to_grid(mw_by_hour(solar_output), weather.days)
        output = np.where(np.isnan(supplied_output), modelled_solar_output(rules, zone, weather), supplied_output)
        yield LoadLayer("solar", calendar=-value_in_each_year(totals, "solar_mw", days.year), weather=output)
    if totals["battery_mw"].notna().any():
        yield LoadLayer("battery", calendar=-_battery_discharge_mw(rules, totals, days))
    for vehicle_kind in VEHICLE_KINDS:
        if totals[vehicle_kind].notna().any():
            yield LoadLayer("vehicles", calendar=_charging_mw(rules, totals, vehicle_kind, days))


def modelled_solar_output(rules: Rules, zone: str, weather: WeatherVariables) -> Floats:
    """Output over nameplate, from cloud and the sun's height in mid-hour. Shape (hours, weather days)."""
    sites = rules.as_shape("sites", dict[str, tuple[float, float]])
    latitude, longitude = np.radians(sites.get(zone) or sites.get("default") or (0, 0))
    declination = solar_declination(weather.days)
    # Hours are numbered from a midnight in UTC, so the remainder is the time of day at longitude 0.
    share_of_utc_day = (grid_hours(weather.days) + 0.5) % HOURS / HOURS
    hour_angle = 2 * np.pi * (share_of_utc_day - 0.5) + longitude
    sine_of_height = np.sin(latitude) * np.sin(declination) + np.cos(latitude) * np.cos(declination) * np.cos(
        hour_angle
    )

    cloud = np.nan_to_num(weather.on("cloud_frac", weather.days), nan=rules.as_float("usual_cloud"))
    clear_sky_output: Floats = rules.as_float("solar_peak_share") * np.maximum(sine_of_height, 0)
    return clear_sky_output * (1 - rules.as_float("cloud_loss") * cloud)


def _battery_discharge_mw(rules: Rules, totals: pd.DataFrame, days: pd.DatetimeIndex) -> Floats:
    """Shape (hours, days). It is negative while the batteries charge."""
    share_by_hour_ending = rules.as_shape("battery_shape", dict[_HourEnding, float])
    shares = [share_by_hour_ending.get(hour_ending, 0) for hour_ending in range(1, HOURS + 1)]
    is_in_season = days.month.isin(rules.as_shape("battery_months", list[int]))
    return np.outer(shares, value_in_each_year(totals, "battery_mw", days.year) * is_in_season)


def _charging_mw(rules: Rules, totals: pd.DataFrame, vehicle_kind: str, days: pd.DatetimeIndex) -> Floats:
    """Shape (hours, days). A day's MWh are spread over its hours by `charging_shapes`."""
    shapes = rules.as_shape("charging_shapes", dict[str, _HourlyWeights])
    weights = np.array(shapes.get(vehicle_kind, [1] * HOURS))
    kwh_per_vehicle = rules.as_shape("vehicle_kwh", dict[str, float]).get(vehicle_kind, 0)
    daily_mwh = value_in_each_year(totals, vehicle_kind, days.year) * kwh_per_vehicle / _KWH_PER_MWH
    return np.outer(weights / weights.sum(), daily_mwh)
