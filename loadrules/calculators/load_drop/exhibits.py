"""What a letter shows first, and the load curves that it draws."""

from typing import Any

import numpy as np
import pandas as pd

from loadrules.calculators.load_drop.inputs import Portfolio
from loadrules.calculators.load_drop.schedule import RESPONSE
from loadrules.core.exact import Exact
from loadrules.core.frames import records
from loadrules.engine.rules import Rules
from loadrules.grid.clock import EASTERN

_MOST_CURVES = 6
HOURS_AROUND = 6


def exhibits(rules: Rules, results: pd.DataFrame, hours: pd.DataFrame, portfolio: Portfolio) -> dict[str, Any]:
    """The largest shortfalls come first, then the other assessed results."""
    ranked = results.sort_values("assessed_hours", key=lambda count: count == 0, kind="stable")
    ranked = ranked.sort_values("shortfall_kw", key=lambda kw: -kw, kind="stable")
    hours = ranked[["event_id", "registration_id"]].merge(hours)
    events = hours[["event_id", "zone", "reason", "start", "end"]].drop_duplicates().sort_values("start", kind="stable")
    local = {n: pd.to_datetime(events[n], unit="s", utc=True).dt.tz_convert(EASTERN) for n in ("start", "end")}
    return {
        "results": ranked,
        "hours": hours,
        "events": events.assign(**local),
        "curves": _curves(rules, hours, portfolio),
    }


def _curves(rules: Rules, hours: pd.DataFrame, portfolio: Portfolio) -> list[dict[str, Any]]:
    """Load, comparison load, cap and complying load around the first few responses."""
    found = []
    for key in records(hours[RESPONSE].drop_duplicates().head(_MOST_CURVES)):
        own = hours[(hours["event_id"] == key["event_id"]) & (hours["location_id"] == key["location_id"])]
        own = rules.apply(own, "cap_at_meter_kw").set_index("hour")
        span = np.arange(own.index[0] - HOURS_AROUND, own.index[-1] + HOURS_AROUND + 1)
        lines = {
            name: Exact.of(own[name].reindex(span)).floats()
            for name in ("comparison_kw", "cap_at_meter_kw", "complying_load_kw")
        }
        lines["metered_kw"] = portfolio.meter.across([key["location_id"]], span).floats()
        if np.isnan(lines["metered_kw"]).all():
            lines["output_kw"] = portfolio.generation.across([key["location_id"]], span).floats()
        found.append(key | {"hours": span, "lines": lines, "start": own["start"].iloc[0], "end": own["end"].iloc[0]})
    return found
