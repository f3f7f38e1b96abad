"""The letters of the job `drop`: one for the whole portfolio and, if asked, one for each registration.

A registration's letter goes to that customer. It comes from a fresh run on an extract of the inputs, so that no other
customer's data can be in it, and so that `verify` can recompute it from what it carries.
"""

from collections.abc import Iterator
from dataclasses import replace
from typing import Any

import pandas as pd

from loadrules.calculators.drop.comparison.registry import METHODS
from loadrules.calculators.drop.inputs import Portfolio
from loadrules.core.exact import Exact
from loadrules.core.findings import Finding
from loadrules.core.models import Model
from loadrules.formats.folder import file_name
from loadrules.formats.meter.long import EXACT_KW
from loadrules.formats.output import csv_bytes
from loadrules.formats.read_context import MeterOptions
from loadrules.formats.source import Source
from loadrules.grid import clock
from loadrules.grid.series import HourlySeries
from loadrules.runner.determination import Determination
from loadrules.runner.job import Files
from loadrules.runner.letters import Letter

_MAY_NAME_OTHER_CUSTOMERS = ("input.rounded_id", "input.no_data")
"""Findings about a file whose message can hold another location's id."""


class OriginalMeterFiles(Model):
    """What was said on reading the files that an extract was taken from. The tidy extract would not show it."""

    findings: list[Finding]
    read_as: list[str]
    """How each file's layout was understood."""
    assumed_zone: list[str]
    """The locations whose times were assumed to be Eastern."""


def drop_letters(determination: Determination) -> Iterator[Letter]:
    """Yield the portfolio's letter, and then each registration's if `--letter-per-registration` was given."""
    request = determination.request
    yield Letter("letter", determination, request.job.template)
    if not determination.options.letter_per_registration:
        return

    # The extracts are tidy, so the options that say how to read the user's meter files must not apply to them.
    options = {name: value for name, value in request.options.items() if name not in MeterOptions.model_fields}
    taken_names: set[str] = set()
    for registration_id in determination.result.tables["compliance"]["registration_id"].unique():
        registration_request = replace(
            request,
            files=_extract(determination.calculator_input, registration_id),
            options=options | {"original": _original_meter_files(determination, registration_id)},
        )
        name = f"letters/{file_name(registration_id, taken_names)}"
        yield Letter(name, registration_request.determine(), request.job.template)


def _original_meter_files(determination: Determination, registration_id: str) -> dict[str, Any]:
    """The fields of `OriginalMeterFiles` for one registration, as plain values that its letter can store."""
    portfolio: Portfolio = determination.calculator_input
    reader = determination.reader
    location_ids = set(_locations_of(portfolio, registration_id)["location_id"])
    file_names = tuple(name for name, ids_in_file in reader.locations.items() if ids_in_file & location_ids)

    findings = []
    for finding in dict.fromkeys(reader.findings):
        is_about_its_data = finding.subject in location_ids or finding.subject.startswith(file_names)
        # An unused column may be a misspelled one that should have changed any registration's result.
        is_about_everyone = finding.rule == "input.unused_column"
        if (is_about_its_data or is_about_everyone) and finding.rule not in _MAY_NAME_OTHER_CUSTOMERS:
            findings.append(list(finding))
    return {
        "findings": findings,
        "read_as": sorted({layout for name, layout in determination.understood if name in file_names}),
        "assumed_zone": sorted(location_ids & portfolio.meter.assumed_zone),
    }


def _locations_of(portfolio: Portfolio, registration_id: str) -> pd.DataFrame:
    return portfolio.registrations[portfolio.registrations["registration_id"] == registration_id]


def _extract(portfolio: Portfolio, registration_id: str) -> Files:
    """Write one registration's part of each input as a tidy CSV file, with exact values."""
    locations = _locations_of(portfolio, registration_id)
    location_ids = locations["location_id"]
    events = _events_for(portfolio.events, locations, registration_id)
    tables = {
        "registrations": locations,
        "events": events,
        "winter_peaks": portfolio.winter_peaks,
        "lmp": _prices_for(portfolio.lmp, locations),
        "comparable_days": _rows_for_calls(portfolio.comparable_days, locations, events),
        "remedies": _rows_for_calls(portfolio.remedies, locations, events),
        "meter": _interval_table(portfolio.meter, location_ids),
        "generation": _interval_table(portfolio.generation, location_ids),
        "comparison": _interval_table(portfolio.comparison, location_ids),
        "weather": _weather_for(portfolio.temperature, locations),
    }
    files = {}
    for name, table in tables.items():
        if len(table):
            content = csv_bytes(table.drop(columns="place", errors="ignore"), unrounded=True)
            files[name] = [Source(f"{name}-extract.csv", content)]
    return files


def _events_for(events: pd.DataFrame, locations: pd.DataFrame, registration_id: str) -> pd.DataFrame:
    is_for_it_or_all = events["registration_id"].fillna(registration_id) == registration_id
    return events[events["zone"].isin(locations["zone"]) & is_for_it_or_all]


def _prices_for(lmp: pd.DataFrame, locations: pd.DataFrame) -> pd.DataFrame:
    """The prices at a registration's pnode or zone, and those that name neither. None if it makes no offer."""
    if locations["offer_price"].isna().all():
        return lmp.head(0)
    nodes = lmp["pnode"].fillna(lmp["zone"])
    return lmp[nodes.isna() | nodes.isin([*locations["pnode"], *locations["zone"]])]


def _rows_for_calls(table: pd.DataFrame, locations: pd.DataFrame, events: pd.DataFrame) -> pd.DataFrame:
    return table[table["location_id"].isin(locations["location_id"]) & table["event_id"].isin(events["event_id"])]


def _interval_table(series: HourlySeries, location_ids: "pd.Series[str]") -> pd.DataFrame:
    """An hour's mean kW may have no exact decimal, so it is written as a fraction, such as 1000/3."""
    rows = series.frame(location_ids)
    return pd.DataFrame(
        {
            "location_id": rows["key"],
            "interval_start": clock.starts(rows["hour"]),
            "interval_end": clock.ends(rows["hour"]),
            EXACT_KW: [str(kw) for kw in Exact.of(rows["value"]).reduced()],
        }
    )


def _weather_for(temperature: HourlySeries, locations: pd.DataFrame) -> pd.DataFrame:
    """The temperatures that a registration's comparison methods read, if they read any."""
    weather_codes = [code for code, method in METHODS.items() if method.uses_weather]
    if not locations["comparison"].isin(weather_codes).any():
        return pd.DataFrame()
    # A location that names no station takes the only one, so it must see as many stations as the whole run did.
    names_every_station = locations["station"].notna().all()
    rows = temperature.frame(locations["station"] if names_every_station else None)
    return pd.DataFrame({"station": rows["key"], "time": clock.ends(rows["hour"]), "temp_f": rows["value"]})
