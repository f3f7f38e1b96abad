"""Which hours of meter data a determination can look at, so that a large file's other hours need not be kept.

This is asked before the inputs are checked, and so before each event's revision is known. It allows for all of them.
"""

from collections.abc import Sequence

import numpy as np
import pandas as pd

from loadrules.calculators.drop import AREA
from loadrules.calculators.drop.comparison.history import hours_touched
from loadrules.calculators.drop.comparison.method import ComparisonMethod, EventWindow
from loadrules.calculators.drop.comparison.registry import METHODS
from loadrules.calculators.drop.comparison.same_day import SAME_DAY
from loadrules.calculators.drop.doubts import hours_searched_for_zeros
from loadrules.calculators.drop.exhibits import curve_hours
from loadrules.engine.rulebook import Rulebook
from loadrules.engine.rules import RuleContext, Rules
from loadrules.grid import clock
from loadrules.grid.clock import SECONDS_PER_HOUR, Hours
from loadrules.grid.series import RequiredHours

_LONGEST_EVENT_SECONDS = 366 * 24 * SECONDS_PER_HOUR
"""A longer event is a slip in a date. It will be refused, and listing its hours could exhaust the memory."""


def every_hour() -> RequiredHours:
    """Keep all the hours of every location."""
    return RequiredHours(pd.Series({"": 0}), [None])


def needed_hours(
    book: Rulebook, registrations: pd.DataFrame, events: pd.DataFrame, winter_peaks: pd.DataFrame
) -> RequiredHours:
    """List the hours to keep for each location: those that every location needs, and those that its method adds."""
    # A context of its own, so that the parameters read here are not listed among the rules that the result applied.
    context = RuleContext(book)
    all_rules = [context.rules(AREA, revision) for revision in book.revisions(AREA)]
    windows = _event_windows(all_rules, events)
    common_hours = _hours_for_every_location(all_rules, windows, winter_peaks)

    hour_sets: list[Hours | None] = [common_hours]
    set_by_code = {}
    registered_codes = set(registrations["comparison"])
    for code, method in METHODS.items():
        if code in registered_codes:
            method_hours = _hours_for_method(method, all_rules, windows)
            set_by_code[code] = len(hour_sets)
            hour_sets.append(None if method_hours is None else np.union1d(common_hours, method_hours))

    locations = registrations.drop_duplicates("location_id").set_index("location_id")
    set_by_location = locations["comparison"].map(set_by_code).fillna(0).astype("int64")
    return RequiredHours(set_by_location, hour_sets)


def _event_windows(all_rules: Sequence[Rules], events: pd.DataFrame) -> list[EventWindow]:
    """One window for each distinct timing among the events. Those whose times will be refused are left out."""
    test_lead_seconds = int(60 * max(rules.value("test_lead_minutes") for rules in all_rules))
    events = events.dropna(subset=["start", "end"])
    starts = clock.epoch_seconds(events["start"])
    ends = clock.epoch_seconds(events["end"])
    notifications = clock.epoch_seconds(events["notified_at"].fillna(events["start"]))

    windows = []
    for start, end, notified_at in set(zip(starts, ends, notifications, strict=True)):
        if 0 < end - start < _LONGEST_EVENT_SECONDS:
            first_disturbed_hour = min(notified_at, start - test_lead_seconds) // SECONDS_PER_HOUR
            windows.append(EventWindow(hours_touched(start, end), first_disturbed_hour))
    return windows


def _hours_for_every_location(
    all_rules: Sequence[Rules], windows: Sequence[EventWindow], winter_peaks: pd.DataFrame
) -> Hours:
    """The winter peak days, each event's whole day, and the hours around each event."""
    parts = [clock.hours_of_days(day) for day in winter_peaks["date"].dropna()]
    for window in windows:
        parts.append(clock.hours_of_days(clock.days(window.hours)[0]))
        parts.append(curve_hours(window.hours))
        parts += [hours_searched_for_zeros(rules, window.hours) for rules in all_rules]
    # Same Day's hours run from before notification to after recovery. Every location keeps them, so that a fault in
    # the meter data near an event is reported whatever the location's method.
    around_events = _hours_for_method(SAME_DAY, all_rules, windows)
    assert around_events is not None
    return _union([*parts, around_events])


def _hours_for_method(
    method: ComparisonMethod, all_rules: Sequence[Rules], windows: Sequence[EventWindow]
) -> Hours | None:
    """What a method needs for all the events, under every revision. None is every hour."""
    parts = []
    for rules in all_rules:
        for window in windows:
            hours = method.hours_needed(rules, window)
            if hours is None:
                return None
            parts.append(hours)
    return _union(parts)


def _union(parts: Sequence[Hours]) -> Hours:
    return np.unique(np.concatenate(parts)) if parts else np.zeros(0, dtype=np.int64)
