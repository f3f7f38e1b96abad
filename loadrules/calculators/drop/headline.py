"""The outcome of a whole determination, in a word and in a sentence. Both come from the result tables."""

import pandas as pd

from loadrules.core.figures import count, show


def overall_outcome(compliance: pd.DataFrame) -> str:
    """Give `shortfall` if any registration fell short, `compliant` if any was assessed, or else `not_assessed`."""
    if (compliance["outcome"] == "shortfall").any():
        return "shortfall"
    if (compliance["outcome"] == "compliant").any():
        return "compliant"
    return "not_assessed"


def headline(compliance: pd.DataFrame, addbacks: pd.DataFrame) -> str:
    """Say who fell short and by how much, or else that nobody did."""
    assessed = compliance[compliance["outcome"] != "not_assessed"]
    short = compliance[compliance["outcome"] == "shortfall"]
    registrations_assessed = count(assessed["registration_id"].nunique(), "registration")

    if len(short) == 1:
        row = short.iloc[0]
        shortfall_kw = show(row["shortfall_kw"], "kw")
        others = "; every other commitment assessed was met" if len(assessed) > 1 else ""
        return f"Registration {row['registration_id']} fell {shortfall_kw} kW short in event {row['event_id']}{others}."
    if len(short) > 1:
        number_short = short["registration_id"].nunique()
        events = count(short["event_id"].nunique(), "event")
        largest_kw = show(short["shortfall_kw"].max(), "kw")
        return (
            f"{number_short:,} of {registrations_assessed} assessed fell short in {events}, by up to {largest_kw} kW."
        )
    if len(assessed) > 0:
        events = count(assessed["event_id"].nunique(), "event")
        return f"Every commitment was met, by {registrations_assessed} in {events}."
    return f"No commitment was assessed; {show(addbacks['mw'].sum(), 'mwh')} MWh is added back."
