"""Chooses the revision of Manual 19 that governs a date."""

from datetime import date

import pandas as pd

from loadrules.core.errors import Faults, refuse
from loadrules.core.figures import listing, show
from loadrules.engine.rules import Rules, Run


def revision_on(run: Run, area: str, day: date, place: str, rule: str = "revision") -> int:
    """The revision that the user named, or else the one that `rule` gives for the day."""
    held = run.book.revisions(area)
    manual = run.rules("manual", max(run.book.revisions("manual")))
    revision = run.revision or manual.one(rule, day=day)
    if pd.isna(revision) or revision not in held:
        fix = f"Name one that does with --revision: {listing(held)}."
        if run.revision:
            raise refuse("--revision", f"Revision {revision} has no rules for this job.", fix)
        raise refuse(place, f"The rulebook has no revision that covers this job on {show(day)}.", fix)
    if day != date.max and not any(finding.rule.startswith("manual.stands_in") for finding in run.findings):
        run.rules("manual", int(revision)).check(
            "date", pd.DataFrame({"day": [day], "applied_revision": [int(revision)]}), ["day"]
        )
    return int(revision)


def revisions_on(run: Run, area: str, days: pd.DatetimeIndex, places: "pd.Series[str]") -> list[int]:
    faults, found = Faults(), {}
    for day, place in dict(zip(days[::-1], places[::-1], strict=True)).items():
        with faults.gathering():
            found[day] = revision_on(run, area, day.date(), place)
    faults.raise_any()
    return [found[day] for day in days]


def current_rules(run: Run, area: str, day: date | None) -> Rules:
    """The rules of an area that only the current revisions have. With no day, the latest."""
    if not day and not run.revision:
        return run.rules(area, max(run.book.revisions(area)))
    return run.rules(area, revision_on(run, area, day or date.max, "the date", "current_revision"))
