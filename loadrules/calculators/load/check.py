"""Checks hourly load against the reporting rules, and for the quality of its data."""

from dataclasses import dataclass

import pandas as pd

from loadrules.calculators.calculation import Calculation
from loadrules.calculators.load import AREA
from loadrules.calculators.load.quality import screen
from loadrules.calculators.revision import current_rules
from loadrules.core.figures import count
from loadrules.core.models import Day, Flag, Model
from loadrules.engine.rules import RuleContext
from loadrules.grid import clock
from loadrules.grid.zones import Area


class Entry(Model):
    """The first row for a zone and day is its entry, and any later one an edit."""

    zone: Area
    day: Day
    submitted_on: Day
    is_edit: Flag | None = None
    peak_period: Flag = False
    by_pjm: Flag = False
    pjm_notified: Flag | None = None


@dataclass(frozen=True)
class Report:
    load: pd.DataFrame
    entries: pd.DataFrame


def check(context: RuleContext, report: Report) -> Calculation:
    rules = current_rules(context, AREA, None)
    load, repairs, adverse = screen(rules, report.load)
    entries = report.entries.sort_values("submitted_on", kind="stable")
    entries = entries.assign(is_edit=entries["is_edit"].fillna(entries.duplicated(["zone", "day"])))
    breaches = rules.breaches("entry", entries, ["zone", "day"])
    zones = load.assign(faults=load["fault"] != "", missing=load["fault"] == "missing").groupby("zone", as_index=False)
    summary = zones.agg(
        hours=("hour", "size"), missing=("missing", "sum"), faults=("faults", "sum"), peak_mw=("metered_mw", "max")
    )
    rows = load.assign(interval_end=clock.ends(load["hour"]), mw=load["metered_mw"])
    flagged = rows[~rows["fault"].isin(["", "missing"])]
    timing = (
        f"{count(breaches, 'breach', 'breaches')} of the reporting schedule"
        if len(entries)
        else "the reporting schedule was not checked"
    )
    faulty = int(summary["faults"].sum())
    return Calculation(
        "failed" if adverse or breaches else "flagged" if faulty else "passed",
        f"{faulty:,} of {count(len(load), 'hour')} are missing, faulty or in doubt; {timing}.",
        rules.revision,
        adverse or bool(breaches),
        {
            "zones": summary,
            "repairs": repairs,
            "flagged": flagged[["zone", "interval_end", "fault", "read_mw"]],
            "cleaned": rows.loc[rows["mw"].notna(), ["zone", "interval_end", "mw"]],
        },
    )
