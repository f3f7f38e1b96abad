"""The registry of tables of meter data. A table that fits none of them is still read, by its headings alone.

To add a layout, declare what its headings do not say for themselves. A heading is given as a pattern over its letters
and digits in lower case, so `USAGE (kWh)` is `usagekwh`.
"""

import re
from collections.abc import Mapping, Sequence
from dataclasses import dataclass, field
from typing import Literal


@dataclass(frozen=True)
class MeterLayout:
    name: str
    signature: tuple[str, ...]
    """Headings that it always has. They may be in any order, and beside any others."""
    label_above: str = ""
    """The label of a line that always stands above its header."""
    roles: Mapping[str, str] = field(default_factory=dict)
    """The heading for each role that `headings.ROLES` would not find."""
    unit: str | None = None
    """The unit of its values, if it does not state one."""
    extra_hour: Literal["in_order", "last"] = "in_order"
    """Where a day that is numbered past 24 hours puts the repeated autumn hour."""
    id_prefix: str = ""
    """What it puts before each id, to keep a spreadsheet from rounding it."""
    received_sheet: str = ""
    """The name of a sheet that holds the kWh sent to the grid, whatever its headings say."""

    def fits(self, headings: Sequence[str], labels_above: frozenset[str]) -> bool:
        if self.label_above and self.label_above not in labels_above:
            return False
        return all(any(re.fullmatch(pattern, heading) for heading in headings) for pattern in self.signature)


LAYOUTS = (
    MeterLayout(
        "Smart Meter Texas",
        signature=("esiid", "usagestarttime", "usageendtime"),
        roles={"location": "esiid", "channel": "consumptionsurplusgeneration"},
        id_prefix="'",
    ),
    MeterLayout(
        "Southern California Edison",
        signature=("energy(delivered|received|consumption)timeperiod",),
        roles={"period": "energy(delivered|received|consumption)timeperiod"},
    ),
    MeterLayout("UtilityAPI", signature=("meteruid", "utilityserviceid"), roles={"location": "utilityserviceid"}),
    MeterLayout(
        "Dominion",
        signature=("accountno", "recorderid", "date", "1200amkwh?"),
        received_sheet="kwhgeneration",
    ),
    MeterLayout("Duquesne", signature=("readingdate",), label_above="customeridentity", unit="kwh"),
    MeterLayout("FirstEnergy", signature=("readingdate",), label_above="customeridentifier"),
    # ComEd's columns are KW_INTERVAL_1 onward. Other reports that count intervals so are taken to follow it.
    MeterLayout("numbered intervals", signature=("([km]wh?)?interval1",), extra_hour="last"),
)
BY_HEADINGS = MeterLayout("", signature=())


def find_layout(headings: Sequence[str], labels_above: frozenset[str]) -> MeterLayout:
    """The first layout that fits a header, whose `headings` are letters and digits in lower case."""
    return next((layout for layout in LAYOUTS if layout.fits(headings, labels_above)), BY_HEADINGS)
