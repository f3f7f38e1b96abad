"""Chooses the revision of Manual 19 that governs a date."""

from datetime import date

import pandas as pd

from loadrules.core.errors import Faults, InputError
from loadrules.core.figures import listing, show
from loadrules.engine.rules import RuleContext, Rules


def revision_on(context: RuleContext, area: str, day: date, place: str, rule: str = "revision") -> int:
    """The revision that the user named, or else the one that `rule` gives for the day."""
    held = context.book.revisions(area)
    manual = context.rules("manual", max(context.book.revisions("manual")))
    revision = context.revision or manual.one(rule, day=day)
    if pd.isna(revision) or revision not in held:
        fix = f"Name one that does with --revision: {listing(held)}."
        if context.revision:
            raise InputError.at("--revision", f"Revision {revision} has no rules for this job.", fix)
        raise InputError.at(place, f"The rulebook has no revision that covers this job on {show(day)}.", fix)
    if day != date.max and not any(finding.rule.startswith("manual.stands_in") for finding in context.findings):
        context.rules("manual", int(revision)).check(
            "date", pd.DataFrame({"day": [day], "applied_revision": [int(revision)]}), ["day"]
        )
    return int(revision)


def revisions_on(context: RuleContext, area: str, days: pd.DatetimeIndex, places: "pd.Series[str]") -> list[int]:
    faults, found = Faults(), {}
    for day, place in dict(zip(days[::-1], places[::-1], strict=True)).items():
        with faults.gathering():
            found[day] = revision_on(context, area, day.date(), place)
    faults.raise_any()
    return [found[day] for day in days]


def current_rules(context: RuleContext, area: str, day: date | None) -> Rules:
    """The rules of an area that only the current revisions have. With no day, the latest."""
    if not day and not context.revision:
        return context.rules(area, max(context.book.revisions(area)))
    return context.rules(area, revision_on(context, area, day or date.max, "the date", "current_revision"))
