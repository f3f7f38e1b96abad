"""What a load-drop letter shows besides the tables: when each registration was called, and the load curves."""

from dataclasses import dataclass
from typing import Any, NamedTuple

import numpy as np
import pandas as pd

from loadrules.calculators.drop.inputs import Portfolio
from loadrules.core.exact import Exact, Floats
from loadrules.engine.rules import Rules
from loadrules.grid.clock import EASTERN, Hours

HOURS_AROUND = 6
"""How many hours a curve shows before and after its event."""


class Curve(NamedTuple):
    hours: Hours
    lines: dict[str, Floats]
    """kW in each of `hours`, by the name of the line."""
    start: int
    """When the event began, in seconds from 1970 UTC."""
    end: int


@dataclass(frozen=True)
class Curves:
    """Gives the curve of any location in any event. A letter asks for only a few."""

    hours: pd.DataFrame
    """A row for each event, location and hour."""
    portfolio: Portfolio

    def of(self, event_id: str, location_id: str) -> Curve:
        is_wanted = (self.hours["event_id"] == event_id) & (self.hours["location_id"] == location_id)
        rows = self.hours[is_wanted].set_index("hour")
        span = np.arange(rows.index[0] - HOURS_AROUND, rows.index[-1] + HOURS_AROUND + 1)
        lines = {
            name: Exact.of(rows[name].reindex(span)).floats()
            for name in ("comparison_kw", "cap_at_meter_kw", "complying_load_kw")
        }
        lines["metered_kw"] = self.portfolio.meter.across([location_id], span).floats()
        if np.isnan(lines["metered_kw"]).all():
            lines["output_kw"] = self.portfolio.generation.across([location_id], span).floats()
        return Curve(span, lines, rows["start"].iloc[0], rows["end"].iloc[0])


def exhibits(rules: Rules, hours: pd.DataFrame, portfolio: Portfolio) -> dict[str, Any]:
    """`calls` has a row for each event and registration, with the event's zone, reason, start and end."""
    calls = hours[["event_id", "registration_id", "zone", "reason", "start", "end"]].drop_duplicates()
    local = {name: pd.to_datetime(calls[name], unit="s", utc=True).dt.tz_convert(EASTERN) for name in ("start", "end")}
    return {"calls": calls.assign(**local), "curves": Curves(rules.apply(hours, "cap_at_meter_kw"), portfolio)}
