"""Reviews the studies behind direct load control (DLC) programs, under Manual 19, revisions 20 and 22, Attachment B.

A program's impact is its participants, times a base impact for each, times the share of its switches that work. The
base impact comes from a load research study's matrix of hours by weather, or is deemed from PJM's published estimates.
"""

from dataclasses import dataclass
from datetime import date
from fractions import Fraction
from typing import Annotated, Any

import pandas as pd

from loadrules.calculators import consistency
from loadrules.calculators.calculation import Calculation, Working
from loadrules.calculators.revision import revision_on
from loadrules.core.errors import Faults
from loadrules.core.figures import count, listing, show
from loadrules.core.frames import records
from loadrules.core.models import Amount, Count, Day, HourEnding, Model, Number, Percent, Text
from loadrules.engine.choices import OneOf
from loadrules.engine.fact_tables import FactTable
from loadrules.engine.rules import RuleContext, Rules
from loadrules.grid.zones import Zone

AREA = "dlc"
_PROGRAM_KEYS = ["program", "zone"]

ImpactMatrix = dict[int, dict[Fraction, Fraction]]
"""One program's impact for each participant, in kW, by hour ending and then by weather."""


class DlcProgram(Model):
    program: Text
    """The name of the program or cycling scheme. It has a row for each zone."""
    zone: Zone
    """The zone of these participants."""
    participants: Count
    """How many participants are active."""
    basis: Annotated[str, OneOf("dlc.basis")]
    """Whether the impacts come from a load research study, or from PJM's Deemed Savings report."""
    technology: Annotated[str, OneOf("dlc.technology")] = "other"
    """The signal that controls the switches."""
    end_use: Annotated[str, OneOf("dlc.end_use")] = "air_conditioning"
    """What the switches control."""
    confidence_pct: Percent | None = None
    """The confidence of the load research study, in percent. Write 90% as 90."""
    error_pct: Percent | None = None
    """The error of the load research study, in percent."""
    standard_weather: Number | None = None
    """The weather at which the study's impacts are read, on the same scale as the impact matrix."""
    deemed_kw: Amount | None = None
    """The impact for each participant from the Deemed Savings report, in kW."""
    duty_cycle_pct: Percent | None = None
    """The percentage of each hour that an air conditioner is interrupted. Needed for deemed impacts."""
    stations: Text | None = None
    """The weather stations for the program. Needed for deemed impacts."""
    operability_pct: Percent | None = None
    """The percentage of switches that received the signal and operated, in the operability study."""
    operability_on: Day | None = None
    """The day of the operability study."""
    operability_confidence_pct: Percent | None = None
    """The confidence of the operability study, in percent. Needed for deemed impacts."""
    operability_error_pct: Percent | None = None
    """The error of the operability study, in percent. Needed for deemed impacts."""


class DlcImpact(Model):
    program: Text
    """The program's name, as in the table of programs."""
    zone: Zone
    """The program's zone."""
    hour_ending: HourEnding
    """The hour ending, from 1 to 24."""
    weather: Number
    """The weather condition, such as a temperature-humidity index (THI)."""
    kw: Number
    """The mean impact for each participant in that hour and weather, in kW."""


@dataclass(frozen=True)
class DlcInputs:
    programs: pd.DataFrame
    """A row for each program and zone, with the columns of `DlcProgram`."""
    impacts: pd.DataFrame
    """A row for each cell of the programs' impact matrices, with the columns of `DlcImpact`. It may be empty."""
    as_of: date
    """The day of the review."""


def review_programs(context: RuleContext, inputs: DlcInputs) -> Calculation:
    """Work out each program's impact in MW, and whether its studies meet the guidelines.

    The result's one table, `programs`, is also a field of result.json.
    """
    rules = context.rules(AREA, revision_on(context, AREA, inputs.as_of, "--as-of"))
    _refuse_contradictions(inputs)

    programs = rules.evaluate(_read_impact_matrices(rules, inputs), "base_kw", "operability", "impact_mw")
    failing_rows = {row for row, finding in rules.run_checks(programs) if finding.severity == "adverse"}
    table = programs.frame[[*_PROGRAM_KEYS, "participants", "base_kw", "operability", "impact_mw"]]
    table = table.assign(accepted=~table.index.isin(failing_rows))

    accepted = table[table["accepted"]]
    accepted_mw = show(accepted["impact_mw"].sum(), "mw")
    return Calculation(
        outcome="incomplete" if failing_rows else "accepted",
        headline=f"{len(accepted)} of {count(len(table), 'program')} met the guidelines, for {accepted_mw} MW.",
        revision=rules.revision,
        adverse=bool(failing_rows),
        tables={"programs": table},
        fields={"programs": table},
        workings=[Working.of(rules, programs.frame, _PROGRAM_KEYS, ["impact_mw"])],
    )


def _refuse_contradictions(inputs: DlcInputs) -> None:
    faults = Faults()
    faults += consistency.repeated_rows(inputs.programs, _PROGRAM_KEYS)
    faults += consistency.repeated_rows(inputs.impacts, [*_PROGRAM_KEYS, "hour_ending", "weather"])
    faults += consistency.unknown_references(inputs.impacts, "program", inputs.programs["program"], "the programs")
    faults.raise_any()


def _read_impact_matrices(rules: Rules, inputs: DlcInputs) -> FactTable:
    """The programs, each with what its impact matrix gives at the standard weather in the hours that it must cover."""
    submitted = rules.evaluate(rules.table("submitted_program", inputs.programs), "first_hour", "last_hour")
    impacts = records(inputs.impacts)

    rows = []
    for program in records(submitted.frame):
        matrix = _impact_matrix_of(program, impacts)
        hourly_kw = []
        lacking_hours = []
        for hour_ending in range(int(program["first_hour"]), int(program["last_hour"]) + 1):
            kw = impact_at_weather(matrix.get(hour_ending, {}), program["standard_weather"])
            if kw is None:
                lacking_hours.append(hour_ending)
            else:
                hourly_kw.append(kw)

        is_complete = bool(hourly_kw) and not lacking_hours
        matrix_facts = {
            "as_of": inputs.as_of,
            "matrix_kw": sum(hourly_kw) / len(hourly_kw) if is_complete else None,
            "lacking_hours": listing(lacking_hours, most=24) or None,
        }
        rows.append(program | matrix_facts)
    return rules.table_from_rows("program", rows)


def _impact_matrix_of(program: dict[str, Any], impacts: list[dict[str, Any]]) -> ImpactMatrix:
    matrix: ImpactMatrix = {}
    for impact in impacts:
        if impact["program"] == program["program"] and impact["zone"] == program["zone"]:
            kw_by_weather = matrix.setdefault(impact["hour_ending"], {})
            kw_by_weather[impact["weather"]] = impact["kw"]
    return matrix


def impact_at_weather(kw_by_weather: dict[Fraction, Fraction], weather: Fraction | None) -> Fraction | None:
    """One hour's impact in kW, on a straight line between the nearest conditions studied on either side.

    It is None unless the study has a range of conditions, two or more, and `weather` is within that range.
    """
    if weather is None or len(kw_by_weather) < 2:
        return None
    if not min(kw_by_weather) <= weather <= max(kw_by_weather):
        return None
    if weather in kw_by_weather:
        return kw_by_weather[weather]

    below = max(condition for condition in kw_by_weather if condition < weather)
    above = min(condition for condition in kw_by_weather if condition > weather)
    share_of_the_way = (weather - below) / (above - below)
    return kw_by_weather[below] + (kw_by_weather[above] - kw_by_weather[below]) * share_of_the_way
