"""Reviews direct load control programs' studies, under Attachment B of revisions 20 and 22."""

from dataclasses import dataclass
from datetime import date
from fractions import Fraction
from typing import Annotated, Any, Literal

import pandas as pd

from loadrules.calculators import consistency
from loadrules.calculators.calculation import Calculation, Working
from loadrules.calculators.revision import revision_on
from loadrules.core.errors import Faults
from loadrules.core.figures import count, listing, show
from loadrules.core.frames import records
from loadrules.core.models import Amount, Code, Count, Day, HourEnding, Model, Number, Percent, Text
from loadrules.engine.rules import RuleContext
from loadrules.grid.zones import Zone

AREA = "dlc"
_KEYS = ["program", "zone"]


class Program(Model):
    program: Text
    zone: Zone
    participants: Count
    basis: Annotated[Literal["study", "deemed"], Code]
    technology: Annotated[Literal["radio", "other"], Code] = "other"
    end_use: Annotated[Literal["air_conditioning", "water_heating", "other"], Code] = "air_conditioning"
    confidence_pct: Percent | None = None
    error_pct: Percent | None = None
    standard_weather: Number | None = None
    deemed_kw: Amount | None = None
    duty_cycle_pct: Percent | None = None
    stations: Text | None = None
    operability_pct: Percent | None = None
    operability_on: Day | None = None
    operability_confidence_pct: Percent | None = None
    operability_error_pct: Percent | None = None


class Impact(Model):
    program: Text
    zone: Zone
    hour_ending: HourEnding
    weather: Number
    kw: Number


@dataclass(frozen=True)
class Research:
    programs: pd.DataFrame
    impacts: pd.DataFrame
    as_of: date


def _at(cells: list[dict[str, Any]], weather: Fraction | None) -> Fraction | None:
    """An hour's impact, interpolated between the conditions on either side."""
    below, above = (
        [c for c in cells if weather is not None and sign * (c["weather"] - weather) >= 0] for sign in (-1, 1)
    )
    if len(cells) < 2 or not below or not above:
        return None
    low, high = max(below, key=lambda c: c["weather"]), min(above, key=lambda c: c["weather"])
    span = high["weather"] - low["weather"]
    return Fraction(low["kw"] + (span and (high["kw"] - low["kw"]) * (weather - low["weather"]) / span))


def review(context: RuleContext, asked: Research) -> Calculation:
    rules, cells = context.rules(AREA, revision_on(context, AREA, asked.as_of, "--as-of")), records(asked.impacts)
    faults = Faults(consistency.repeats(asked.programs, _KEYS))
    faults += consistency.repeats(asked.impacts, [*_KEYS, "hour_ending", "weather"])
    faults += consistency.strangers(asked.impacts, "program", asked.programs["program"], "the programs")
    faults.raise_any()
    facts = []
    for row in records(rules.apply(asked.programs, "first_hour", "last_hour")):
        own = [cell for cell in cells if all(cell[key] == row[key] for key in _KEYS)]
        hours = range(int(row.pop("first_hour")), int(row.pop("last_hour")) + 1)
        kw = {
            hour: _at([cell for cell in own if cell["hour_ending"] == hour], row["standard_weather"]) for hour in hours
        }
        lacking = [hour for hour, value in kw.items() if value is None]
        mean = None if lacking or not kw else sum(filter(None, kw.values()), Fraction()) / len(kw)
        facts.append(row | {"as_of": asked.as_of, "matrix_kw": mean, "lacking_hours": listing(lacking, 24) or None})
    rows = rules.apply(rules.facts(facts, "program"), "base_kw", "operability", "impact_mw")
    failing = {row for row, finding in rules.check("program", rows, _KEYS) if finding.severity == "adverse"}
    table = rows[[*_KEYS, "participants", "base_kw", "operability", "impact_mw"]].assign(
        accepted=~rows.index.isin(failing)
    )
    mw = show(table["impact_mw"][table["accepted"]].sum(), "mw")
    headline = f"{len(rows) - len(failing)} of {count(len(rows), 'program')} met the guidelines, for {mw} MW."
    workings = [Working.of(rules, rows, _KEYS, ["impact_mw"])]
    outcome = "incomplete" if failing else "accepted"
    return Calculation(
        outcome, headline, rules.revision, bool(failing), {"programs": table}, {"programs": table}, workings
    )
