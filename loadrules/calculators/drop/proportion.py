"""Sets each location's registered figures beside its metered load, for the warnings in `rules/drop/proportion.yaml`.

Only the hours around the location's own events are examined. `needed_hours` keeps those for every location, so the
findings are the same for a large file as for a small one.
"""

import numpy as np
import pandas as pd

from loadrules.calculators.drop.comparison.history import hours_touched
from loadrules.calculators.drop.exhibits import curve_hours
from loadrules.core.exact import Exact
from loadrules.engine.rules import Rules
from loadrules.grid import clock
from loadrules.grid.clock import Hours
from loadrules.grid.series import HourlySeries

_SITE_SEASON = ["registration_id", "location_id", "place", "season"]
"""`place` tells apart the rows of a location whose figures change on some date."""
_PLACES = 3
"""The loads are compared in floating point, for speed, and then rounded to the watt for the rules."""


def hours_examined(event_hours: Hours) -> Hours:
    """The event's whole first day, and the hours that its chart shows on each side of it."""
    return np.union1d(clock.hours_of_days(clock.days(event_hours)[0]), curve_hours(event_hours))


def check_registered_figures(rules: Rules, hours: pd.DataFrame, meter: HourlySeries) -> None:
    """Run the checks on `metered_site`, for each location and season. `hours` is the subject `netted_hour`."""
    if hours.empty or not rules.checks("metered_site"):  # an earlier release's letter has no such checks
        return
    # Each call is taken with its first hour's season. Only the sites need all the columns, of which there are many.
    is_first_hour = hours["hour"] == hours["start"] // clock.SECONDS_PER_HOUR
    calls = hours[[*_SITE_SEASON, "start", "end"]].reset_index(drop=True)[is_first_hour.to_numpy()]
    site_numbers = calls.groupby(_SITE_SEASON, sort=False).ngroup()
    timings = calls[["location_id", "start", "end"]].assign(
        site=site_numbers,
        first_start=calls["start"].groupby(site_numbers).transform("min"),
        last_end=calls["end"].groupby(site_numbers).transform("max"),
    )
    loads = pd.concat([_loads_around_event(rows, meter) for _, rows in timings.groupby(["start", "end"])])
    by_site = loads.groupby("site")

    # Sites are numbered in the order of their first rows, so the groups come in that order too.
    sites = hours.iloc[site_numbers.drop_duplicates().index].assign(
        highest_load_kw=Exact.from_floats(by_site["highest_kw"].max().to_numpy(), _PLACES),
        lowest_event_load_kw=Exact.from_floats(by_site["lowest_event_kw"].min().to_numpy(), _PLACES),
        has_load_outside_events=by_site["has_load_outside_events"].any().to_numpy(),
    )
    rules.run_checks(rules.table("metered_site", sites))


def _loads_around_event(calls: pd.DataFrame, meter: HourlySeries) -> pd.DataFrame:
    """For calls with one `start` and `end`: `site`, `highest_kw`, `lowest_event_kw` and `has_load_outside_events`."""
    event_hours = hours_touched(int(calls["start"].iloc[0]), int(calls["end"].iloc[0]))
    examined = hours_examined(event_hours)
    load_kw = meter.across(calls["location_id"], examined).floats().reshape(len(calls), -1)  # (call, hour)
    is_before = (examined + 1) * clock.SECONDS_PER_HOUR <= calls[["first_start"]].to_numpy()
    is_after = examined * clock.SECONDS_PER_HOUR >= calls[["last_end"]].to_numpy()
    # `fmax` and `fmin` pass over missing hours.
    return calls[["site"]].assign(
        highest_kw=np.fmax.reduce(load_kw, axis=1),
        lowest_event_kw=np.fmin.reduce(load_kw[:, np.isin(examined, event_hours)], axis=1),
        has_load_outside_events=np.asarray(((is_before | is_after) & ~np.isnan(load_kw)).any(axis=1)),
    )
