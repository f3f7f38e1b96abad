"""Made-up weather, and load that follows from it by a formula written out here."""

from functools import cache
from pathlib import Path

import numpy as np
import pandas as pd

from tests.support import Output


def hours(first, last):
    """The start of every hour of some years."""
    return pd.date_range(str(first), str(last + 1), freq="h", tz="America/New_York", inclusive="left")


@cache
def weather(first=2014, last=2018, seed=0):
    starts, random = hours(first, last), np.random.default_rng(seed)
    spells = pd.Series(random.normal(0, 60, len(starts))).ewm(halflife=30).mean().clip(-16, 16).to_numpy()
    season, day = np.cos(2 * np.pi * (starts.day_of_year - 200) / 365), np.cos(2 * np.pi * (starts.hour - 15) / 24)
    return pd.DataFrame({"temp_f": np.round(55 + 24 * season + 9 * day + spells, 1), "rh_pct": 100}, starts)


def true_load(frame, base=1000, cooling=30, heating=10):
    """In saturated air THI is the temperature."""
    afternoon = (frame.index.hour >= 11) & (frame.index.hour < 20)
    hot = (frame["temp_f"] - np.where(afternoon, 70, 65)).clip(lower=0)
    cold = (np.where(afternoon, 60, 55) - frame["temp_f"]).clip(lower=0)
    shape = 100 * np.sin(np.pi * frame.index.hour / 24) - 50 * (frame.index.day_of_week >= 5)
    return base + shape + cooling * hot + heating * cold


def save(name, frame, time="interval_end"):
    ends = (frame.index + pd.Timedelta(hours=1)).tz_convert(None).to_numpy().astype("datetime64[s]")
    pd.DataFrame(frame).round(3).set_axis(pd.Index(ends.astype(str) + "Z", name=time)).to_csv(name)
    return name


def save_load(zone, mw):
    return ["--load", save(f"{zone}.csv", mw.rename("mw"))]


def two_zones(first=2017):
    """BGE follows its station's heat, and PEPCO has its own station."""
    east, west = weather(), weather(seed=1)
    return [
        *save_load("BGE", true_load(east.loc[str(first) :])),
        *save_load("PEPCO", true_load(west.loc[str(first) :], 2000, 20, 25)),
        *("--weather", save("BWI.csv", east, "time"), "--weather", save("DCA.csv", west, "time")),
    ]


def one_zone(mw=None, frame=None):
    frame = weather() if frame is None else frame
    mw = true_load(weather().loc["2017":]) if mw is None else mw
    return [*save_load("BGE", mw), "--weather", save("BWI.csv", frame, "time")]


def forecast(*words, years=2, start=2019, **options):
    return Output("forecast", "run", *words, "--start-year", start, "--years", years, **options)


def peak(output, area, year, period="summer", basis="ncp", band="p50_mw"):
    [mw] = output.numbers("peaks", band, area=area, year=str(year), period=str(period), basis=basis)
    return mw


def scenarios(frame, year, **load):
    """Each weather year moved by each shift, date by date as in the supplement's table, for a year with no leap day."""
    days, starts = pd.date_range(f"{year}-01-01", f"{year}-12-31"), hours(year, year)
    by_clock = frame["temp_f"].groupby(frame.index.tz_localize(None)).first().asfreq("h").ffill()
    for past in frame.index.year.unique():
        own = [day for day in pd.date_range(f"{past}-01-01", f"{past}-12-31") if (day.month, day.day) != (2, 29)]
        for shift in [0, 1, 2, 3, 4, 5, 6, -1, -2, -3, -4, -5, -6]:
            moved = pd.DatetimeIndex([own[(number + shift) % 365] for number in range(len(days))])
            walls = moved[starts.day_of_year - 1] + pd.to_timedelta(starts.hour, "h")
            yield true_load(pd.DataFrame({"temp_f": by_clock[walls].to_numpy()}, starts), **load)


def real(data, *zones):
    loads = (f"--load={data}/load/{zone}.csv.gz" for zone in zones)
    return [*loads, f"--weather={Path(data)}/weather/ORD.csv.gz", f"--stations={data}/stations.csv"]
