"""A made-up economy, and sales that follow from it and from `world.weather` by the supplement's equations."""

from functools import cache

import numpy as np
import pandas as pd

from tests.forecast.world import weather

MONTHS = pd.period_range("2014-01", "2020-12", freq="M")
IS_NORMAL_YEAR = MONTHS.year == 2016
KEYS = pd.DataFrame({"zone": "BGE", "year": MONTHS.year, "month": MONTHS.month}, MONTHS)
HOMES = 1000 + 5 * np.arange(len(MONTHS))
JOBS = 500 + 4 * np.arange(len(MONTHS))
OUTPUT = 100 + 10 * np.sin(np.arange(len(MONTHS)) / 7)
ECONOMY = KEYS.assign(households=HOMES, services_employment=JOBS, industrial_output=OUTPUT.round(6)).to_dict("records")


@cache
def actual_degree_days():
    """`hdd` and `cdd` by month, blank once the weather has ended."""
    temp_f = weather()["temp_f"].groupby(weather().index.tz_localize(None)).first().asfreq("h").ffill()
    mean_f = temp_f.resample("D").mean()
    daily = pd.DataFrame({"hdd": 60 - mean_f, "cdd": mean_f - 65}).clip(lower=0)
    return daily.groupby(daily.index.to_period("M")).sum().reindex(MONTHS)


def normal_degree_days():
    return actual_degree_days()[IS_NORMAL_YEAR].iloc[MONTHS.month - 1].set_axis(MONTHS)


def true_uses(degree_days):
    """Each sector's heat, cool and other MWh by month, by the supplement's equations."""
    relative = degree_days / actual_degree_days()[IS_NORMAL_YEAR].sum()
    heating = relative["hdd"]
    cooling = relative["cdd"]
    home_heating = (1 + 0.1 * (MONTHS.year - 2014)) * heating  # heat pumps spread
    per_customer = {
        "heat": 3 * home_heating + home_heating.shift().bfill(),
        "cool": 2 * cooling,
        "other": 0.5 * MONTHS.days_in_month / 30.42,
    }
    # Jobs stand in for services output, and households for the working-age population.
    economy = 0.6 * JOBS / JOBS[IS_NORMAL_YEAR].mean() + 0.4 * HOMES / HOMES[IS_NORMAL_YEAR].mean()
    return {
        "residential": pd.DataFrame(per_customer).mul(0.9 * HOMES, axis=0),
        "commercial": pd.DataFrame({"heat": 300 * heating, "cool": 700 * cooling, "other": 400}).mul(economy, axis=0),
        "industrial": pd.DataFrame({"heat": 0, "cool": 0.2 * degree_days["cdd"], "other": 50 + 3 * OUTPUT}),
    }


@cache
def true_sales():
    sectors = [
        KEYS.assign(sector=sector, sales_mwh=uses.sum(axis=1, skipna=False), customers=0.9 * HOMES)
        for sector, uses in true_uses(actual_degree_days()).items()
    ]
    return pd.concat(sectors).dropna().round(6).to_dict("records")
