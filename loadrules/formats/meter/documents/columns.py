"""Steps that every document takes, from lists of text to columns of readings."""

from collections.abc import Sequence

import numpy as np
import pandas as pd

from loadrules.core.errors import InputError
from loadrules.core.exact import Exact, Mask
from loadrules.core.frames import is_true
from loadrules.core.values import Dialect
from loadrules.formats.meter.readings import Place, numbers, same
from loadrules.formats.read_context import ReadContext


def cells_of(texts: Sequence[str]) -> pd.Categorical:
    """Texts as a column in which each distinct one is parsed once."""
    return pd.Categorical(pd.array(texts, dtype="str"))


def values_of(texts: Sequence[str], place: Place) -> Exact:
    """Numbers as a program writes them, with a decimal point. A blank is missing."""
    return numbers(cells_of(texts), Dialect(), place)


def meter_frame(readings: pd.DataFrame, location: str, meter: str) -> pd.DataFrame:
    """The frame of a `Readings`, from the readings of one meter."""
    return pd.DataFrame(
        {
            "location": same(location, len(readings)),
            "meter": same(meter, len(readings)),
            **{name: readings[name].array for name in ("start", "seconds", "value", "row")},
            "channel": readings["channel"].to_numpy(dtype=np.int8),
            "doubt": readings["doubt"].to_numpy(dtype=np.uint8),
        }
    )


def without_skipped_times(
    readings: pd.DataFrame, is_skipped: Mask, place: Place, fix: str, reader: ReadContext
) -> pd.DataFrame:
    """Deal with readings at a time that the spring clock change skips, which have been moved an hour on.

    Such a reading stands for that later hour if the hour has none of its own. Otherwise it must be empty or zero.
    """
    if not is_skipped.any():
        return readings
    is_surplus = is_skipped & readings.duplicated(["channel", "start"], keep=False).to_numpy()
    has_load = is_surplus & is_true(readings["value"] != 0)
    if has_load.any():
        raise InputError.at(
            place(int(has_load.argmax())), "It has load at a time that the spring clock change skips.", fix
        )

    outcome = "held nothing and was left out" if is_surplus.any() else "was taken as the hour after, which had no row"
    message = f"A time that the spring clock change skips {outcome}."
    reader.tell("skipped_time", place(int(is_skipped.argmax())), message, "None needed.", "note")
    return readings[~is_surplus]
