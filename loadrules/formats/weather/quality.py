"""NOAA's quality codes, and what becomes of a value that has each.

The lists are from the Integrated Surface Database (ISD) format document, and from section VI of the documentation of
the Global Historical Climatology Network hourly (GHCNh), version 1.0.1. A code that is in none of them is taken as a
failed check, because NOAA adds codes only to mark doubt.
"""

from enum import IntEnum

import numpy as np
from numpy.typing import NDArray

from loadrules.core.exact import Floats
from loadrules.formats.weather.table import StationTable


class Quality(IntEnum):
    GOOD = 0
    EDITED = 1
    """Flagged and then accepted, or put in by NOAA. It is used, and counted."""
    FAILED = 2
    """Suspect, erroneous or removed. It is left blank, and counted."""


_ISD_CODES = {
    # Passed the gross limits check, or all checks.
    **dict.fromkeys("01459", Quality.GOOD),
    # A and C: flagged but accepted. I: inserted. M, P, R and U: replaced by hand or by software.
    **dict.fromkeys("ACIMPRU", Quality.EDITED),
    # Suspect or erroneous.
    **dict.fromkeys("2367", Quality.FAILED),
}
_AIR_FORCE_CODES = {
    # Not checked, good, or no code given.
    **dict.fromkeys("019", Quality.GOOD),
    # Calculated.
    "4": Quality.EDITED,
    # Suspect, erroneous or removed.
    **dict.fromkeys("235", Quality.FAILED),
}
_REFERENCE_NETWORK_CODES = {
    **dict.fromkeys("09", Quality.GOOD),
    # Overflowed its field, or erroneous.
    **dict.fromkeys("13", Quality.FAILED),
}
_GHCNH_CHECKS = dict.fromkeys("LoFUDdWKCTShVwNEpHf", Quality.FAILED)
"""GHCNh's own checks, which apply to every source: a letter for each that a value failed, such as S for a spike. A
source's own list comes first where the two share a letter, as C and U do."""
_CODES_BY_SOURCE = {
    **dict.fromkeys(["313", "314", "315", "322", "335", "343", "344", "346"], _ISD_CODES),
    **dict.fromkeys(["220", "221", "222", "223", "347", "348"], _AIR_FORCE_CODES),
}
_CODES_OF_ANY_SOURCE = _ISD_CODES | _GHCNH_CHECKS | {"5": Quality.EDITED}
"""For a file with its source columns removed, or a source with no list. 5 is a pass in most US records but a removed
value in others, so it is counted."""


def isd_quality(code: str) -> Quality:
    return _ISD_CODES.get(code, Quality.FAILED) if code else Quality.GOOD


def ghcnh_quality(code: str, source: str, measure: str) -> Quality:
    """The worst that a GHCNh code says of a value. It may hold several flags."""
    source_codes = _CODES_BY_SOURCE.get(source, _CODES_OF_ANY_SOURCE)
    if source == "345" and measure in ("humidity", "wind"):
        source_codes = _REFERENCE_NETWORK_CODES
    meanings = _GHCNH_CHECKS | source_codes
    flags = [flag for flag in code.removesuffix("-Missing") if flag.isalnum()]
    return max((meanings.get(flag, Quality.FAILED) for flag in flags), default=Quality.GOOD)


def screen(table: StationTable, measure: str, numbers: Floats, quality: NDArray[np.int64]) -> Floats:
    """Leave failed values blank, and count those and the edited ones. `quality` has a `Quality` for each value."""
    table.edited[measure] += int(((quality == Quality.EDITED) & ~np.isnan(numbers)).sum())
    return table.blank_flagged(measure, numbers, quality == Quality.FAILED)
