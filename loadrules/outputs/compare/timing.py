"""Tells a change in when a project comes from a change in how large it is.

Between A's request and B's stands the *retimed* request: A's MW on B's dates. From A's to the retimed one is a delay,
or a bringing forward. From there to B's is a resizing. docs/compare.md has the definitions, with examples.
"""

from dataclasses import dataclass

import numpy as np

from loadrules.core.exact import Mask
from loadrules.core.integers import Ints
from loadrules.outputs.compare.schedules import ReviewPair


@dataclass(frozen=True)
class RequestChanges:
    """Each array has the shape (projects, years). For a project that one review lacks, no flag is set."""

    retimed_kw: Ints
    is_retimed: Mask
    """The retimed request is not A's."""
    is_delayed: Mask
    """Less of the project has come by this year, because of its dates. That goes for a reduction too."""
    is_brought_forward: Mask
    is_resized: Mask
    """B's request is not the retimed one."""


def request_changes(pair: ReviewPair) -> RequestChanges:
    in_a = pair.a.requested_kw
    in_b = pair.b.requested_kw
    is_in_both = pair.a.has_project & pair.b.has_project
    # Two portions that are rounded apart can add up to 1 kW more or less than their project asked for.
    slack_kw = (pair.a.is_split | pair.b.is_split).astype(np.int64)

    retimed_kw = in_a.copy()
    for project in np.flatnonzero(is_in_both & (in_a != in_b).any(axis=1)):
        retimed_kw[project] = _retimed(in_a[project], in_b[project], slack_kw[project])

    slack_kw = slack_kw[:, None]
    is_retimed = abs(retimed_kw - in_a) > slack_kw
    # A slip of a schedule that later falls leaves more load in some years. That is part of the delay.
    ahead_kw = _reached(retimed_kw) - _reached(in_a)
    moved_only_its_fall = ~(abs(ahead_kw) > slack_kw).any(axis=1, keepdims=True)
    falls_later = abs(retimed_kw) > abs(in_a)
    return RequestChanges(
        retimed_kw=retimed_kw,
        is_retimed=is_retimed,
        is_delayed=(ahead_kw < -slack_kw) | (moved_only_its_fall & is_retimed & falls_later),
        is_brought_forward=(ahead_kw > slack_kw) | (moved_only_its_fall & is_retimed & ~falls_later),
        is_resized=(abs(in_b - retimed_kw) > slack_kw) & is_in_both[:, None],
    )


def size_of(requested_kw: Ints) -> Ints:
    """The largest request of any year, which is negative for a reduction. Years are the last axis."""
    largest = requested_kw.max(axis=-1, initial=0)
    smallest = requested_kw.min(axis=-1, initial=0)
    size_kw: Ints = np.where(largest >= -smallest, largest, smallest)
    return size_kw


def phases_of(requested_kw: Ints, slack_kw: int) -> Ints:
    """The positions of the years in which one project's request changes."""
    changes_kw = np.diff(requested_kw, prepend=0)
    positions: Ints = np.flatnonzero(abs(changes_kw) > slack_kw)
    return positions


def _reached(requested_kw: Ints) -> Ints:
    """The most that has been asked for by each year, without its sign."""
    reached: Ints = np.maximum.accumulate(abs(requested_kw), axis=-1)
    return reached


def _retimed(in_a: Ints, in_b: Ints, slack_kw: int) -> Ints:
    """One project's request in A, moved to the dates of B."""
    size_in_a = int(size_of(in_a))
    size_in_b = int(size_of(in_b))
    if size_in_a * size_in_b <= 0:
        return in_a  # One asks for nothing, or one adds load and the other removes it, so no MW have moved.

    phases_in_a = phases_of(in_a, slack_kw)
    phases_in_b = phases_of(in_b, slack_kw)
    if len(phases_in_a) == len(phases_in_b):
        has_same_mw = (abs(in_a[phases_in_a] - in_b[phases_in_b]) <= slack_kw).all()
        has_other_size = abs(size_in_a - size_in_b) > slack_kw
        # If B asks for at least as much in every year, a later phase of its own is growth, and no delay.
        only_grows_later = (abs(in_b) >= abs(in_a)).all() and (phases_in_b > phases_in_a).any()
        if has_same_mw or (has_other_size and not only_grows_later):
            # Phase by phase: each of A's phases starts in the year of B's.
            retimed = np.zeros_like(in_a)
            for phase_in_a, phase_in_b in zip(phases_in_a, phases_in_b, strict=True):
                retimed[phase_in_b:] = in_a[phase_in_a]
            return retimed

    # MW by MW: those that both ask for come when B has them come.
    shared_kw = min(abs(size_in_a), abs(size_in_b))
    ahead_kw = np.minimum(_reached(in_b), shared_kw) - np.minimum(_reached(in_a), shared_kw)
    moved: Ints = in_a + np.sign(size_in_a) * ahead_kw
    return moved
