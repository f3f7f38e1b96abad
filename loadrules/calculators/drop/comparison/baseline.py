"""Customer Baseline (CBL): the mean of the highest recent like days, shifted to meet the load before the event.

A like day is of the event day's type: weekday, Saturday, or Sunday and holiday. The shift is the symmetric additive
adjustment. Manual 19, Attachment A allows this method, and the Operating Agreement defines it.
"""

from collections.abc import Iterator
from fractions import Fraction
from itertools import compress

import numpy as np
import pandas as pd

from loadrules.calculators.drop.comparison.history import LoadHistory
from loadrules.calculators.drop.comparison.method import (
    ComparisonEstimate,
    ComparisonMethod,
    EventWindow,
    hours_on_earlier_days,
)
from loadrules.calculators.drop.suspect_readings import HoursUsed
from loadrules.core import integers
from loadrules.core.exact import Exact, Mask
from loadrules.core.figures import decimals
from loadrules.core.integers import Ints
from loadrules.engine.rules import Rules
from loadrules.grid import calendar, clock
from loadrules.grid.clock import Hours


def baseline_estimates(history: LoadHistory, earlier_days: int) -> Iterator[ComparisonEstimate]:
    """Estimate the event day and then each earlier day."""
    rules = history.rules
    window_days = rules.as_int("cbl_window_days")
    days_read = earlier_days + window_days
    dates = history.days(days_read)
    day_types = calendar.day_types(dates)
    low_use_share = rules.value("cbl_low_use_share")

    adjustment_hours = _adjustment_hours(rules, history.hours)
    adjustment_length = len(adjustment_hours)
    loads = history.loads(np.concatenate([adjustment_hours, history.hours]), days_read)
    # The loads below are all numerators over `loads.denominator`. A day's "use" is its sum over some hours.
    event_hour_loads = loads.numerators[:, :, adjustment_length:]  # (site, day, hour)
    event_hours_use = event_hour_loads.sum(axis=2)  # (site, day)
    adjustment_hours_use = loads.numerators[:, :, :adjustment_length].sum(axis=2)  # (site, day)
    is_usable = loads.has_every_hour() & ~history.had_event(days_read)  # (site, day)
    is_usable_somewhere = np.asarray(is_usable.any(axis=0))  # (day,). Passing over the other days saves time.

    for day in range(earlier_days + 1):
        days_considered = rules.as_int("cbl_days", key=day_types[day])
        days_kept = rules.as_int("cbl_days_kept", key=day_types[day])
        window = np.arange(day + 1, day + window_days + 1)
        like_days = window[(day_types[window] == day_types[day]) & is_usable_somewhere[window]]

        is_candidate = candidate_days(
            event_hours_use[:, like_days], is_usable[:, like_days], days_considered, low_use_share
        )
        if day == 0:
            hours_used = _hours_used(history, like_days, is_usable[:, like_days], is_candidate)
        # Most of the window is a candidate for no site. Leaving those days out makes the rest several times quicker.
        is_in_play = is_candidate.any(axis=0)
        like_days = like_days[is_in_play]
        is_candidate = is_candidate[:, is_in_play]

        is_kept = highest_days(event_hours_use[:, like_days], is_candidate, days_kept)
        has_enough_days = is_kept.sum(axis=1) == days_kept
        can_adjust = np.asarray(loads.is_known[:, day, :adjustment_length].all(axis=1))

        # One mean is over the days kept, and the other over the adjustment hours too. Neither is divided out: both
        # counts go into the denominator, so that the numerators stay whole.
        denominator = loads.denominator * days_kept * adjustment_length
        # This sums the kept days' loads for each site and hour, without the cost of an array of all the products.
        kept_days_loads = np.einsum("sdh,sd->sh", event_hour_loads[:, like_days], is_kept)
        unadjusted = adjustment_length * kept_days_loads
        kept_days_use = (adjustment_hours_use[:, like_days] * is_kept).sum(axis=1)
        adjustment = days_kept * adjustment_hours_use[:, day] - kept_days_use
        adjusted = unadjusted + adjustment[:, None]  # (site, hour)
        is_blank = np.repeat(~(has_enough_days & can_adjust), len(history.hours))
        baseline_kw = Exact(adjusted.ravel(), denominator, missing=is_blank)

        if day == 0:
            adjustment_kw = Exact(adjustment, denominator, missing=~can_adjust)
            facts = {
                "estimate_kw_basis": _descriptions(dates[like_days], is_kept, days_kept, adjustment_kw),
                "days_short": np.where(has_enough_days, days_considered - is_candidate.sum(axis=1), 0),
                "touches_event": history.had_event_in(adjustment_hours),
            }
            yield ComparisonEstimate(baseline_kw, facts, hours_used=hours_used)
        else:
            yield ComparisonEstimate(baseline_kw)


def _adjustment_hours(rules: Rules, event_hours: Hours) -> Hours:
    """The hours before the event in which the baseline is made to match the day's own load."""
    first_gap_hour = event_hours[0] - rules.as_int("cbl_adjustment_gap_hours")
    return np.arange(first_gap_hour - rules.as_int("cbl_adjustment_hours"), first_gap_hour)


def _hours_used(history: LoadHistory, like_days: Ints, is_usable: Mask, is_candidate: Mask) -> HoursUsed:
    """The event day's adjustment hours, and the hours of every usable like day back to a site's earliest candidate.

    A day that was passed over for its low use counts too, since its true load might have kept it in. The masks are
    shaped (site, like day), latest day first.
    """
    adjustment_hours = _adjustment_hours(history.rules, history.hours)
    hours = np.concatenate([adjustment_hours, history.hours])
    hours_by_day = clock.on_earlier_days(hours, int(like_days.max(initial=0)))[[0, *like_days]]

    has_candidate_as_early = np.logical_or.accumulate(is_candidate[:, ::-1], axis=1)[:, ::-1]
    is_used = np.zeros((len(history.sites), *hours_by_day.shape), dtype=bool)
    is_used[:, 0, : len(adjustment_hours)] = True
    is_used[:, 1:] = (is_usable & has_candidate_as_early)[:, :, None]
    return HoursUsed(hours_by_day, is_used)


def candidate_days(use: Ints, is_usable: Mask, days_considered: int, low_use_share: Fraction) -> Mask:
    """Mark each site's latest usable days, replacing any whose use is under `low_use_share` of their mean.

    All arrays are shaped (site, like day), latest day first. A replacement moves the mean, so the test is repeated.
    """
    share_numerator = integers.of([low_use_share.numerator])
    share_denominator = integers.of([low_use_share.denominator])
    while True:
        is_candidate: Mask = is_usable & (is_usable.cumsum(axis=1) <= days_considered)
        day_count = is_candidate.sum(axis=1, keepdims=True)
        total_use = (use * is_candidate).sum(axis=1, keepdims=True)
        # use < share * total_use / day_count, with both sides multiplied out so that nothing is rounded.
        scaled_use = integers.multiply(use * day_count, share_denominator)
        scaled_threshold = integers.multiply(total_use, share_numerator)
        is_low = is_candidate & (scaled_use < scaled_threshold)
        if not is_low.any():
            return is_candidate
        is_usable = is_usable & ~is_low


def highest_days(use: Ints, is_candidate: Mask, days_kept: int) -> Mask:
    """Mark each site's `days_kept` candidates of highest use. Of two with equal use, the later is kept.

    All arrays are shaped (site, like day), latest day first.
    """
    after_every_candidate = integers.largest_magnitude(use) + 1
    highest_first = np.argsort(np.where(is_candidate, -use, after_every_candidate), axis=1, kind="stable")
    rank = np.argsort(highest_first, axis=1)
    is_kept: Mask = is_candidate & (rank < days_kept)
    return is_kept


def _descriptions(like_dates: pd.DatetimeIndex, is_kept: Mask, days_kept: int, adjustment_kw: Exact) -> list[str]:
    """Say, for each site, how its baseline was formed, or what it lacks."""
    date_texts = like_dates.strftime("%Y-%m-%d").tolist()
    descriptions = []
    for is_kept_for_site, adjustment_text in zip(is_kept.tolist(), decimals(adjustment_kw, 3), strict=True):
        kept_dates = list(compress(date_texts, is_kept_for_site))[::-1]
        if len(kept_dates) < days_kept:
            descriptions.append(
                f"a baseline of {days_kept} like days with data and no event, of which there are {len(kept_dates)}"
            )
            continue
        adjusted_by = f"{adjustment_text} kW" if adjustment_text else "the hours before the event, which are missing"
        descriptions.append(f"the mean of {', '.join(kept_dates)}, adjusted by {adjusted_by}")
    return descriptions


def _hours_needed(rules: Rules, event: EventWindow) -> Hours:
    first_hour = _adjustment_hours(rules, event.hours)[0]
    days_read = rules.as_int("scoring_days") + rules.as_int("cbl_window_days")
    return hours_on_earlier_days(np.arange(first_hour, event.hours[-1] + 1), days_read)


CUSTOMER_BASELINE = ComparisonMethod(estimates=baseline_estimates, hours_needed=_hours_needed, is_always_scored=True)
