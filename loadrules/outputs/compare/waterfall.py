"""The waterfall from A's accepted total to B's, for every year.

A project's accepted MW are led from A's figure to B's through two figures between, each a whole number of kW. Its steps
are the differences between those, so they add up exactly. docs/compare.md has the definitions, with an example.
"""

import numpy as np
import pandas as pd

from loadrules.core import integers
from loadrules.core.exact import Exact, Mask
from loadrules.core.integers import Ints
from loadrules.outputs.compare.schedules import ReviewFigures, ReviewPair, as_mw
from loadrules.outputs.compare.timing import RequestChanges

STEP_TITLES = {
    "added_mw": "Added",
    "dropped_mw": "Dropped",
    "delayed_mw": "Delayed (net)",
    "resized_mw": "Resized",
    "review_mw": "Review's changes",
    "beyond_projects_mw": "Beyond projects",
    "rounding_mw": "Rounding",
}
"""The waterfall's columns between `a_total_mw` and `b_total_mw`."""


def project_steps(pair: ReviewPair, requests: RequestChanges) -> dict[str, Ints]:
    """Each project's part of the first five steps, in kW and of shape (projects, years), by the step's column."""
    in_a = pair.a.accepted_kw
    in_b = pair.b.accepted_kw
    timing_counts = _until_settled(requests.is_retimed, pair)
    size_counts = _until_settled(requests.is_resized, pair)

    # B's request, treated as A's was.
    as_treated_in_a = np.where(timing_counts | size_counts, _at_share_of_a(pair), in_a)
    # A's request on B's dates, treated as A's was.
    at_size_of_a = _scaled(as_treated_in_a, requests.retimed_kw, pair.b.requested_kw)
    accepted_if_retimed = np.select([~timing_counts, ~size_counts], [in_a, as_treated_in_a], default=at_size_of_a)

    is_added = ~pair.a.has_project[:, None]
    is_dropped = ~pair.b.has_project[:, None]
    return {
        "added_mw": np.where(is_added, in_b, 0),
        "dropped_mw": np.where(is_dropped, -in_a, 0),
        "delayed_mw": accepted_if_retimed - in_a,
        "resized_mw": as_treated_in_a - accepted_if_retimed,
        "review_mw": np.where(is_added | is_dropped, 0, in_b - as_treated_in_a),
    }


def _until_settled(differs: Mask, pair: ReviewPair) -> Mask:
    """The years in which a change of request tells: those in which it `differs`, and then while a ramp catches up.

    A ramp has caught up in the first year whose accepted MW are not zero and hold into the next, in both reviews.
    """
    is_moving = np.zeros_like(differs)
    for accepted_kw in (pair.a.accepted_kw, pair.b.accepted_kw):
        is_moving[:, :-1] |= np.diff(accepted_kw, axis=1) != 0
        is_moving |= accepted_kw == 0

    counts = differs.copy()
    for year in range(1, len(pair.years)):
        counts[:, year] |= counts[:, year - 1] & is_moving[:, year]
    return counts


def _at_share_of_a(pair: ReviewPair) -> Ints:
    """B's accepted kW, had B accepted the same share of the project's request as A did."""
    years_of_shares = _years_of_shares(pair)
    requested_in_a = np.take_along_axis(pair.a.requested_kw, years_of_shares, axis=1)
    requested_in_b = np.take_along_axis(pair.b.requested_kw, years_of_shares, axis=1)
    accepted_in_a = np.take_along_axis(pair.a.accepted_kw, years_of_shares, axis=1)
    accepted_in_b = np.take_along_axis(pair.b.accepted_kw, years_of_shares, axis=1)

    # The numerators of the two shares, when both are put over the product of the two requests.
    numerator_of_a = integers.multiply(accepted_in_a.ravel(), requested_in_b.ravel()).reshape(years_of_shares.shape)
    numerator_of_b = integers.multiply(accepted_in_b.ravel(), requested_in_a.ravel()).reshape(years_of_shares.shape)
    # The shares are the same if 1 kW of rounding in each could explain the gap.
    is_same_share = abs(numerator_of_a - numerator_of_b) <= abs(requested_in_a) + abs(requested_in_b)
    # If B accepts nothing, its figures cannot be scaled up. A's are scaled to B's request in their place.
    scaled_from_a = _scaled(pair.a.accepted_kw, pair.b.requested_kw, pair.a.requested_kw)
    return np.select(
        [is_same_share, accepted_in_b == 0],
        [pair.b.accepted_kw, scaled_from_a],
        default=_scaled(pair.b.accepted_kw, numerator_of_a, numerator_of_b),
    )


def _years_of_shares(pair: ReviewPair) -> Ints:
    """For each project and year, the position of the year whose accepted shares show how the two reviews treat it.

    That is the year itself, unless a ramp may be under way in it, and then the next in which none is. Failing that, it
    is the last year in which both reviews have a request.
    """
    has_requests = (pair.a.requested_kw != 0) & (pair.b.requested_kw != 0)
    is_usable = has_requests & _is_past_ramp(pair.a) & _is_past_ramp(pair.b)

    positions = np.empty(is_usable.shape, dtype=np.int64)
    next_usable = len(pair.years) - 1 - has_requests[:, ::-1].argmax(axis=1)
    for year in reversed(range(len(pair.years))):
        next_usable = np.where(is_usable[:, year], year, next_usable)
        positions[:, year] = next_usable
    return positions


def _is_past_ramp(review: ReviewFigures) -> Mask:
    """From a year whose accepted MW are not zero and hold into the next, until the request changes again."""
    is_past: Mask = np.zeros(review.accepted_kw.shape, dtype=bool)
    is_past[:, :-1] = (np.diff(review.accepted_kw, axis=1) == 0) & (review.accepted_kw[:, :-1] != 0)
    keeps_request = np.diff(review.requested_kw, axis=1) == 0
    for year in range(1, is_past.shape[1]):
        is_past[:, year] |= is_past[:, year - 1] & keeps_request[:, year - 1]
    return is_past


def _scaled(kw: Ints, numerator: Ints, denominator: Ints) -> Ints:
    """`kw` x `numerator` / `denominator`, rounded half up. Where the denominator is zero, it is just `kw`."""
    has_ratio = denominator != 0
    above = np.broadcast_to(np.where(has_ratio, numerator, 1), kw.shape).ravel()
    below = np.broadcast_to(np.where(has_ratio, denominator, 1), kw.shape).ravel()
    exact: Exact = Exact(kw.ravel()) * Exact(above) / Exact(below)
    return exact.scaled(0).reshape(kw.shape)


def yearly_steps(pair: ReviewPair, steps: dict[str, Ints]) -> dict[str, Ints]:
    """Every step in kW, of shape (years,).

    A review rounds each project and each zone by itself, so its projects need not add up to its zones to the last kW.
    The change in that gap is the step `rounding_mw`.
    """
    yearly = {name: kw.sum(axis=0) for name, kw in steps.items()}
    yearly["beyond_projects_mw"] = pair.b.beyond_kw - pair.a.beyond_kw
    yearly["rounding_mw"] = pair.b.total_kw - pair.a.total_kw - sum(yearly.values())
    return yearly


def waterfall_table(pair: ReviewPair, yearly: dict[str, Ints]) -> pd.DataFrame:
    """The table `waterfall`: `year`, `a_total_mw`, the steps, `b_total_mw` and `difference_mw`."""
    columns = {
        "a_total_mw": pair.a.total_kw,
        **yearly,
        "b_total_mw": pair.b.total_kw,
        "difference_mw": pair.b.total_kw - pair.a.total_kw,
    }
    return pd.DataFrame({"year": np.array(pair.years, dtype=np.int64)} | {n: as_mw(kw) for n, kw in columns.items()})
