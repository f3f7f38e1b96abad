"""Checks the quality of hourly load, and whether it was reported on time under Manual 19, section 2.2."""

from dataclasses import dataclass

import pandas as pd

from loadrules.calculators.calculation import Calculation
from loadrules.calculators.load import AREA
from loadrules.calculators.load.quality import NO_FAULT, screen
from loadrules.calculators.revision import current_rules
from loadrules.core.figures import count
from loadrules.core.models import Day, Flag, Model
from loadrules.engine.rules import RuleContext, Rules
from loadrules.grid import clock
from loadrules.grid.zones import Area


class PowerMeterEntry(Model):
    """One occasion on which a day's load was entered in Power Meter, or edited."""

    zone: Area
    day: Day
    """The day of the load."""
    submitted_on: Day
    """The day on which it was entered or edited."""
    is_edit: Flag | None = None
    """Whether it changes an earlier entry. If blank, every row for a zone and day but the earliest is an edit."""
    peak_period: Flag = False
    """Whether PJM had asked for daily reporting."""
    by_pjm: Flag = False
    """Whether PJM made the entry on the EDC's behalf."""
    pjm_notified: Flag | None = None
    """For an edit, whether PJM was told of it."""


@dataclass(frozen=True)
class ReportedLoad:
    load: pd.DataFrame
    """`zone`, `area`, `hour` and `mw`."""
    entries: pd.DataFrame
    """The columns of `PowerMeterEntry`, and `place`. With no rows, the schedule is not checked."""


def check_load(context: RuleContext, reported: ReportedLoad) -> Calculation:
    """Screen the load and check its entries.

    The outcome is `failed` if any finding is adverse, `flagged` if some hour is in doubt, and otherwise `passed`.
    """
    rules = current_rules(context, AREA, None)
    screened = screen(rules, reported.load)
    schedule_breaches = _check_schedule(rules, reported.entries)
    adverse = screened.adverse or schedule_breaches > 0

    hours = screened.load.assign(
        interval_end=clock.ends(screened.load["hour"]),
        mw=screened.load["metered_mw"],
        is_faulty=screened.load["fault"] != NO_FAULT,
        is_missing=screened.load["fault"] == "missing",
    )
    zones = hours.groupby("zone", as_index=False).agg(
        hours=("hour", "size"),
        missing=("is_missing", "sum"),
        faults=("is_faulty", "sum"),
        peak_mw=("mw", "max"),
    )
    faulty_hours = int(zones["faults"].sum())

    if adverse:
        outcome = "failed"
    elif faulty_hours:
        outcome = "flagged"
    else:
        outcome = "passed"

    if len(reported.entries):
        timing = f"{count(schedule_breaches, 'breach', 'breaches')} of the reporting schedule"
    else:
        timing = "the reporting schedule was not checked"

    return Calculation(
        outcome=outcome,
        headline=f"{faulty_hours:,} of {count(len(hours), 'hour')} are missing, faulty or in doubt; {timing}.",
        revision=rules.revision,
        adverse=adverse,
        tables={
            "zones": zones,
            "repairs": screened.repairs,
            "flagged": hours.loc[
                hours["is_faulty"] & ~hours["is_missing"], ["zone", "interval_end", "fault", "read_mw"]
            ],
            "cleaned": hours.loc[hours["mw"].notna(), ["zone", "interval_end", "mw"]],
        },
    )


def _check_schedule(rules: Rules, entries: pd.DataFrame) -> int:
    """Run the checks on each entry, and count the adverse findings."""
    entries = entries.sort_values("submitted_on", kind="stable")
    follows_an_entry = entries.duplicated(["zone", "day"])
    entries = entries.assign(is_edit=entries["is_edit"].fillna(follows_an_entry))
    return rules.count_adverse(rules.table("entry", entries))
