"""Made-up weather, load that follows from it by a formula written out here, and both as files for a command."""

from functools import cache
from pathlib import Path

import numpy as np
import pandas as pd

from tests.support import Output

SUMMER = [6, 7, 8]


def hours(first_year, last_year):
    """The start of every hour of some years."""
    return pd.date_range(str(first_year), str(last_year + 1), freq="h", tz="America/New_York", inclusive="left")


@cache
def weather(first_year=2014, last_year=2018, seed=0):
    """`temp_f` and `rh_pct` by the hour's start. The air is saturated, so THI equals the temperature."""
    starts = hours(first_year, last_year)
    noise = np.random.default_rng(seed).normal(0, 60, len(starts))
    spells = pd.Series(noise).ewm(halflife=30).mean().clip(-16, 16).to_numpy()
    season = np.cos(2 * np.pi * (starts.day_of_year - 200) / 365)
    time_of_day = np.cos(2 * np.pi * (starts.hour - 15) / 24)
    return pd.DataFrame({"temp_f": np.round(55 + 24 * season + 9 * time_of_day + spells, 1), "rh_pct": 100}, starts)


def true_load(frame, **slopes):
    """MW that PJM's model can fit exactly, for each hour of some weather."""
    starts = frame.index
    mw = _load_formula(frame["temp_f"].to_numpy(), starts.hour.to_numpy(), starts.day_of_week.to_numpy(), **slopes)
    return pd.Series(mw, starts)


def _load_formula(temp_f, hour, day_of_week, base=1000, cooling=30, heating=10):
    """A daily shape, 50 MW less at weekends, and slopes on CD1 and HD1."""
    is_afternoon = (hour >= 11) & (hour < 20)
    cooling_degrees = np.maximum(temp_f - np.where(is_afternoon, 70, 65), 0)
    heating_degrees = np.maximum(np.where(is_afternoon, 60, 55) - temp_f, 0)
    shape = 100 * np.sin(np.pi * hour / 24) - 50 * (day_of_week >= 5)
    return base + shape + cooling * cooling_degrees + heating * heating_degrees


def in_months(mw, months):
    return mw[mw.index.month.isin(months)]


def scenarios(frame, year, **slopes):
    """The true load of a common year under each weather year and shift, date by date as in the supplement's table."""
    starts = hours(year, year)
    day = starts.day_of_year.to_numpy() - 1
    hour = starts.hour.to_numpy()
    day_of_week = starts.day_of_week.to_numpy()
    by_clock = frame["temp_f"].groupby(frame.index.tz_localize(None)).first().asfreq("h").ffill()
    by_clock = by_clock[(by_clock.index.month != 2) | (by_clock.index.day != 29)]
    for _, weather_year in by_clock.groupby(by_clock.index.year):
        by_day_and_hour = weather_year.to_numpy().reshape(365, 24)
        for shift in [0, 1, 2, 3, 4, 5, 6, -1, -2, -3, -4, -5, -6]:
            temp_f = by_day_and_hour[(day + shift) % 365, hour]
            yield pd.Series(_load_formula(temp_f, hour, day_of_week, **slopes), starts)


def save(name, frame, time="interval_end"):
    """Write hourly values as CSV, and return the file's name."""
    ends = (frame.index + pd.Timedelta(hours=1)).tz_convert(None).to_numpy().astype("datetime64[s]")
    pd.DataFrame(frame).round(3).set_axis(pd.Index(ends.astype(str) + "Z", name=time)).to_csv(name)
    return name


def save_load(zone, mw):
    return ["--load", save(f"{zone}.csv", mw.rename("mw"))]


def one_zone(mw=None, frame=None):
    """The options for BGE's load and its station's weather, which are written to files."""
    frame = weather() if frame is None else frame
    mw = true_load(weather().loc["2017":]) if mw is None else mw
    return [*save_load("BGE", mw), "--weather", save("BWI.csv", frame, "time")]


def two_zones():
    """The options for BGE and PEPCO, each with weather of its own."""
    pepco_weather = weather(seed=1)
    pepco_mw = true_load(pepco_weather.loc["2017":], base=2000, cooling=20, heating=25)
    return [*one_zone(), *save_load("PEPCO", pepco_mw), "--weather", save("DCA.csv", pepco_weather, "time")]


def forecast(*words, years=2, start=2019, **options):
    """Run the whole command."""
    return Output("forecast", "run", *words, "--start-year", start, "--years", years, **options)


def real(data, *zones):
    """The options for some zones' real load, with Chicago's weather."""
    loads = [f"--load={data}/load/{zone}.csv.gz" for zone in zones]
    return [*loads, f"--weather={Path(data)}/weather/ORD.csv.gz", f"--stations={data}/stations.csv"]
