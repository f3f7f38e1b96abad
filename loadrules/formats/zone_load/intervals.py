"""Has the meter reader place a table's rows in time, and turns intervals shorter than an hour into hourly means."""

from dataclasses import replace
from typing import Any

import numpy as np
import pandas as pd

from loadrules.calculators.load.wording import describe_hours
from loadrules.core.errors import InputError
from loadrules.core.exact import Exact
from loadrules.core.figures import listing
from loadrules.formats.cells.sheet import Sheet
from loadrules.formats.meter.files import read_sheet
from loadrules.formats.meter.readings import Readings
from loadrules.formats.read_context import MeterOptions, ReadContext
from loadrules.grid.clock import SECONDS_PER_HOUR

INTERVAL_COLUMNS = {
    "zone": "str",
    "area": "str",
    "start": "int64",  # seconds from 1970 UTC
    "seconds": "int64",
    "mw": "exact",
    "is_final": "bool",  # False for preliminary, estimated and unverified load
}
"""What every layout is read into."""

_MW_DECIMALS = 3


def user_options(reader: ReadContext) -> MeterOptions:
    """What the user said about reading files. Some jobs that read load offer none of the options for meter files."""
    said = reader.options.model_dump(include=set(MeterOptions.model_fields), exclude_none=True)
    return MeterOptions.model_validate(said)


def read_readings(sheet: Sheet, reader: ReadContext, **options: Any) -> list[Readings]:
    """Read a sheet as meter data, with some of the user's `MeterOptions` replaced.

    Rows are taken to be hours if they can be, because a table of addbacks has too few to show its interval.
    """
    try:
        return _read_with(sheet, reader, options | {"interval": 60})
    except InputError as error_as_hours:
        if not any("clock hour" in fault.cause for fault in error_as_hours.faults):
            raise
        try:
            parts = _read_with(sheet, reader, options)
        except InputError as error:
            # The one cause that both attempts can give is a time that fits no interval.
            raise (error_as_hours if "clock hour" in error.faults[0].cause else error) from None
        seconds = np.concatenate([part.frame["seconds"].to_numpy() for part in parts])
        if np.median(seconds) == SECONDS_PER_HOUR:  # hourly load with a mistyped time
            raise
        return parts


def _read_with(sheet: Sheet, reader: ReadContext, options: dict[str, Any]) -> list[Readings]:
    """The findings of an attempt that fails are not kept."""
    attempt = replace(reader, options=user_options(reader).model_copy(update=options), findings=[], understood=[])
    parts = list(read_sheet(sheet, attempt))
    reader.findings += attempt.findings
    return parts


def megawatts(part: Readings) -> Exact:
    """The mean MW over each interval."""
    mw: Exact = Exact.of(part.frame["value"]) * (part.unit.kilo / 1000)
    seconds = part.frame["seconds"].to_numpy()
    if part.unit.is_energy and (seconds != SECONDS_PER_HOUR).any():
        mw = mw * (SECONDS_PER_HOUR // seconds)
    return mw


def to_hours(intervals: pd.DataFrame, reader: ReadContext) -> pd.DataFrame:
    """From `INTERVAL_COLUMNS` to `zone`, `area`, `hour`, `mw` and `is_final`. Hourly rows are passed on as they are."""
    rows = intervals.assign(hour=intervals["start"] // SECONDS_PER_HOUR)
    columns = ["zone", "area", "hour", "mw", "is_final"]
    is_short = rows["seconds"] < SECONDS_PER_HOUR
    if not is_short.any():
        return rows[columns]
    means = _hourly_means(rows[is_short], reader)
    return pd.concat([rows.loc[~is_short, columns], means[columns]], ignore_index=True)


def _hourly_means(rows: pd.DataFrame, reader: ReadContext) -> pd.DataFrame:
    """An hour has a mean only if each of its intervals has exactly one value. Overlapping files count once."""
    rows = rows.drop_duplicates(["zone", "area", "start", "seconds", "mw"])
    rows = rows.assign(is_doubled=rows.duplicated(["zone", "area", "start", "seconds"]))
    hours = rows.groupby(["zone", "area", "hour", "seconds"], as_index=False).agg(
        mw=("mw", "mean"),
        values=("mw", "count"),
        is_doubled=("is_doubled", "any"),
        is_final=("is_final", "all"),
    )
    is_complete = (hours["values"] * hours["seconds"] == SECONDS_PER_HOUR) & ~hours["is_doubled"]

    for zone, zone_hours in hours.groupby("zone"):
        minutes = listing(sorted(zone_hours["seconds"].unique() // 60))
        message = f"The load is given every {minutes} minutes. Each hour is the mean of its intervals."
        reader.tell("hourly_means", str(zone), message, "None needed.", "note")
    for zone, zone_hours in hours[~is_complete].groupby("zone"):
        which_hours = describe_hours(zone_hours["hour"].drop_duplicates().sort_values())
        message = f"An interval is missing, or has two different values, in {which_hours}. Such an hour is left blank."
        reader.tell("incomplete_hours", str(zone), message, "Give one value for every interval.")

    mean_mw = pd.Series(Exact.of(hours["mw"]).rounded(_MW_DECIMALS))
    return hours.assign(mw=mean_mw.where(is_complete))
