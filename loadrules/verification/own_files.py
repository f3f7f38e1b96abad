"""Checks the user's own files against a letter, and above all a customer's meter data against its hourly load."""

from collections.abc import Mapping, Sequence
from dataclasses import dataclass, field
from fractions import Fraction
from pathlib import PurePosixPath
from typing import Any

import pandas as pd

from loadrules.calculators.drop.inputs import Portfolio, meter_timezones
from loadrules.core.errors import InputError
from loadrules.core.figures import count, listing, show
from loadrules.core.frames import is_true, records
from loadrules.formats.meter.files import read_meter
from loadrules.formats.read_context import MeterOptions, ReadContext
from loadrules.formats.source import Source
from loadrules.grid import clock
from loadrules.outputs.proof import CarriedLetter
from loadrules.runner.determination import Determination
from loadrules.runner.options import read_options

_HALF_THE_LAST_DECIMAL = Fraction(5, 10_000)
"""kW are written to three decimals, so a file that was rounded so still agrees."""


@dataclass
class OwnFiles:
    hours_compared: int = 0
    lacks_event_hours: bool = False
    disagreements: list[str] = field(default_factory=list)
    notes: list[str] = field(default_factory=list)
    """How the files were read, and what could not be compared."""


def check_own_files(
    letter: CarriedLetter, determination: Determination | None, files: Sequence[Source], options: Mapping[str, Any]
) -> OwnFiles | None:
    """`files` are not exact copies of any input. So each is a changed copy, or else the customer's own meter data."""
    if not files:
        return None
    for file in files:
        if file.head(4) == b"%PDF":
            raise InputError.at(file.name, "It is another PDF, and not an input.", "Verify one letter at a time.")
    check = OwnFiles()
    inputs_by_name = {PurePosixPath(file.name).name: file.input for file in letter.request_json.files}
    input_of_same_name = {file.name: inputs_by_name.get(PurePosixPath(file.name).name) for file in files}
    meter_files = [file for file in files if input_of_same_name[file.name] in (None, "meter")]
    accounted_for: Sequence[Source] = []
    if meter_files and determination and letter.job.metered_load:
        try:
            letter_load = letter.job.metered_load(determination)
            reader = _reader_for(determination, list(letter_load["location_id"].unique()), options)
            _compare_load(letter_load, meter_files, reader, check)
        except InputError as error:
            if letter.request_json.is_extract:
                raise  # nobody holds a copy of an extract, so the files were meant as meter data
            check.notes = [f"It could not be compared as meter data. {fault}" for fault in error.faults]
        else:
            accounted_for = [
                file for file in meter_files if not (check.disagreements and input_of_same_name[file.name])
            ]
    for file in files:
        if file in accounted_for:
            continue
        if input_of_same_name[file.name]:
            check.disagreements.insert(0, f"The input {file.name} is not the one that the letter was made from.")
        else:
            check.disagreements.insert(0, f"{file.name} is none of the letter's inputs.")
    return check


def _reader_for(determination: Determination, locations: list[str], typed: Mapping[str, Any]) -> ReadContext:
    """Reads the user's files as the letter's own were read, except where `typed` says otherwise."""
    options = determination.request.options
    recorded = {name: value for name, value in options.items() if name in MeterOptions.model_fields}
    zones = _timezones_of_locations(determination)

    # A zone that was given for a location goes with it, whatever the user's file calls it.
    for_files = []
    for name_and_zone in recorded.get("timezone_of", []):
        name, _, zone = name_and_zone.rpartition("=")
        if name in locations:
            zones[name] = zone
        else:
            for_files.append(name_and_zone)
    recorded["timezone_of"] = for_files

    if typed.keys() & {"timezone", "meter_timezone"}:  # the user knows their own file best
        recorded.pop("meter_timezone", None)
        zones = {}
    elif len(locations) == 1 and locations[0] in zones:
        recorded["meter_timezone"] = zones[locations[0]]
    meter_options = read_options(MeterOptions, {**recorded, **typed})
    return ReadContext(meter_options, registered_locations=frozenset(locations), location_timezones=zones)


def _timezones_of_locations(determination: Determination) -> dict[str, str]:
    """Each `meter_timezone` of the registrations. An extract also says who was read as Central by the run's option."""
    portfolio: Portfolio = determination.result.exhibits["portfolio"]
    return dict.fromkeys(portfolio.central_by_run_option, "central") | meter_timezones(portfolio.registrations)


def _compare_load(letter_load: pd.DataFrame, sources: Sequence[Source], reader: ReadContext, check: OwnFiles) -> None:
    """The files may be in any layout, unit and interval that `drop` reads.

    `letter_load` is as `Job.metered_load` gives it.
    """
    own_load = read_meter(sources, reader).frame().rename(columns={"key": "location_id", "value": "own_kw"})
    reader.tell_unused_timezone_names()
    check.notes += [f"Read {name} as: {layout}." for name, layout in reader.understood]
    check.notes += [
        f"{finding.subject}: {finding.message}" for finding in reader.findings if finding.severity != "note"
    ]
    names = listing(source.name for source in sources)
    own_load = _with_letters_locations(own_load, list(letter_load["location_id"].unique()), names, check)

    both = letter_load.merge(own_load, on=["location_id", "hour"])
    if both.empty:
        first, last = clock.labels([letter_load["hour"].min(), letter_load["hour"].max()])
        cause = f"It has none of the hours in the letter, which run from {first} to {last}."
        raise InputError.at(names, cause, "Download the meter data for those days.")
    check.hours_compared = len(both)
    disagreeing = both[~is_true(abs(both["kw"] - both["own_kw"]) <= _HALF_THE_LAST_DECIMAL)]
    for row, hour in zip(records(disagreeing), clock.labels(disagreeing["hour"]), strict=True):
        in_letter = "no reading" if row["kw"] is None else f"{show(row['kw'], 'kw')} kW"
        in_file = f"{show(row['own_kw'], 'kw')} kW"
        check.disagreements.append(f"{row['location_id']}, {hour}: the letter has {in_letter}, your file {in_file}.")
    if 2 * len(disagreeing) > len(both):
        check.notes.append("Most hours differ. Check the site, and how your file was read: see --unit and --timezone.")

    for location, readings in letter_load.dropna(subset="kw").groupby("location_id"):
        in_files = own_load["hour"][own_load["location_id"] == location]
        only_in_letter = set(readings["hour"]) - set(in_files)
        only_in_files = set(in_files) - set(both["hour"][both["location_id"] == location])
        if only_in_letter:
            in_events = only_in_letter & set(readings["hour"][readings["is_in_event"]])
            check.lacks_event_hours |= bool(in_events)
            check.notes.append(
                f"Not compared, because your files lack them: {_hours(only_in_letter)} of {location}. "
                f"Event hours among them: {len(in_events):,}."
            )
        if only_in_files:
            check.notes.append(f"Not compared, because the letter lacks them: {_hours(only_in_files)} of {location}.")


def _with_letters_locations(own_load: pd.DataFrame, in_letter: list[str], names: str, check: OwnFiles) -> pd.DataFrame:
    """A utility's download names a site by its account or its file, and seldom by the id that the CSP gave it."""
    in_files = list(own_load["location_id"].unique())
    if len(in_files) == len(in_letter) == 1 and in_files != in_letter:
        check.notes.append(f"Your file's {in_files[0]} was taken to be {in_letter[0]}, the letter's only location.")
        return own_load.assign(location_id=in_letter[0])
    if not set(in_files) & set(in_letter):
        cause = (
            f"It has data for {listing(in_files)}, but the letter has meter data for {listing(in_letter) or 'no site'}."
        )
        raise InputError.at(names, cause, "Say which location each file is for, as LOCATION=FILE.")
    strangers = [location for location in in_files if location not in in_letter]
    if strangers:
        check.notes.append(f"Not compared, because the letter is not about them: {listing(strangers)}.")
    return own_load


def _hours(hours: set[int]) -> str:
    return f"{count(len(hours), 'hour')}, from {clock.labels([min(hours)])[0]} on,"
