"""Same Day: the mean load of the hours before notification and the hours after recovery.

Manual 19, Attachment A, Estimate of Comparison Load, Same Day (Before/After Event).
"""

from collections.abc import Iterator
from typing import Any

import numpy as np

from loadrules.calculators.drop.comparison.history import LoadCube, LoadHistory, first_recovered_hour
from loadrules.calculators.drop.comparison.method import ComparisonEstimate, ComparisonMethod, EventWindow
from loadrules.calculators.drop.suspect_readings import HoursUsed
from loadrules.core.exact import Exact
from loadrules.core.figures import decimals
from loadrules.engine.rules import Rules
from loadrules.grid import clock
from loadrules.grid.clock import Hours


def same_day_estimates(history: LoadHistory, earlier_days: int) -> Iterator[ComparisonEstimate]:
    """Estimate the event day and then each earlier day. One mean serves for all the event's hours."""
    count_before = history.rules.as_int("same_day_hours_before")
    count_after = history.rules.as_int("same_day_hours_after")
    hours_before = history.first_disturbed_hour + np.arange(-count_before, 0)
    hours_after = history.first_recovered_hour + np.arange(count_after)
    averaged_hours = np.concatenate([hours_before, hours_after])
    loads = history.loads(averaged_hours, earlier_days)
    has_every_hour = loads.has_every_hour()
    # An estimate has a row for each site and event hour. For 2 sites and 3 hours, this is 0, 0, 0, 1, 1, 1.
    site_of_each_hour = np.repeat(np.arange(len(history.sites)), len(history.hours))

    for day in range(earlier_days + 1):  # Day 0 is the event day.
        # Loads are whole numbers over one denominator, so multiplying that by the count of hours gives an exact mean.
        totals = loads.numerators[:, day].sum(axis=1)
        denominator = loads.denominator * len(averaged_hours)
        mean_kw = Exact(totals, denominator, missing=~has_every_hour[:, day])
        facts = _event_day_facts(history, averaged_hours, loads) if day == 0 else {}
        yield ComparisonEstimate(mean_kw[site_of_each_hour], facts, hours_used=HoursUsed(averaged_hours))


def _event_day_facts(history: LoadHistory, averaged_hours: Hours, loads: LoadCube) -> dict[str, Any]:
    """For each site, its mean described in words for `explain`, and whether another event fell in the hours used."""
    hours_ending = ", ".join(map(str, clock.hour_ending(averaged_hours)))

    # `Exact` is one column, so the event day's (site, hour) grid is flattened, written as text, and folded back.
    event_day_kw = loads.on_day(0)
    all_kw_texts = decimals(event_day_kw, None)
    kw_texts_by_site = np.array(all_kw_texts, dtype=object).reshape(len(history.sites), len(averaged_hours))

    descriptions = []
    for kw_texts in kw_texts_by_site.tolist():
        listed_kw = ", ".join(text or "missing" for text in kw_texts)
        descriptions.append(f"the mean of hours ending {hours_ending} ({listed_kw} kW)")
    return {"estimate_kw_basis": descriptions, "touches_event": history.had_event_in(averaged_hours)}


def _hours_needed(rules: Rules, event: EventWindow) -> Hours:
    """The hours of meter data that the method reads: from the first hour averaged to the last."""
    first = event.first_disturbed_hour - rules.as_int("same_day_hours_before")
    end = first_recovered_hour(rules, event.hours) + rules.as_int("same_day_hours_after")
    return np.arange(first, end)


SAME_DAY = ComparisonMethod(estimates=same_day_estimates, hours_needed=_hours_needed)
