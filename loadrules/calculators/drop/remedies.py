"""Applies remedies to the hours that lack meter data. Manual 19, Attachment A, Missing Data."""

import pandas as pd

from loadrules.calculators.drop.schedule import EVENT_LOCATION
from loadrules.core.exact import Exact
from loadrules.core.frames import is_true
from loadrules.engine.rules import Rules


def reduction_by_hour(rules: Rules, hours: pd.DataFrame, remedies: pd.DataFrame) -> Exact:
    """Give each hour's load reduction under a remedy that meets its conditions, in kW at the meter, or a blank.

    `hours` has `event_id`, `location_id`, `interval_end` and `open_to_remedy`. A remedy for the one hour wins over a
    remedy for the whole event. Remedies that are not applied get a finding.
    """
    remedies = remedies[remedies["event_id"].isin(hours["event_id"].unique())]  # others fall under another revision
    if remedies.empty:
        return Exact.full(None, len(hours))

    # A blank sorts last, which puts remedies for one hour ahead of those for the whole event.
    remedies = remedies.sort_values("interval_end", kind="stable", ignore_index=True)
    covered = _covered_hours(remedies, hours)
    hours_lacking = covered["remedy_row"].value_counts().reindex(remedies.index, fill_value=0)
    table = rules.evaluate(rules.table("remedy", remedies.assign(hours_lacking=hours_lacking)), "remedy_allowed")
    rules.run_checks(table)

    allowed_rows = remedies.index[is_true(table["remedy_allowed"])]
    applied = covered[covered["remedy_row"].isin(allowed_rows)].drop_duplicates("hour_row", keep="first")
    return Exact.of(applied.set_index("hour_row")["reduction_kw"].reindex(hours.index))


def _covered_hours(remedies: pd.DataFrame, hours: pd.DataFrame) -> pd.DataFrame:
    """Pair each remedy with the hours that it is for and that are open to one, in the remedies' order.

    `remedy_row` and `hour_row` are the pair's labels in the index of each frame.
    """
    open_hours = hours.loc[is_true(hours["open_to_remedy"]), [*EVENT_LOCATION, "interval_end"]]
    remedy_rows = remedies.rename(columns={"interval_end": "remedy_end"}).reset_index(names="remedy_row")
    pairs = remedy_rows.merge(open_hours.reset_index(names="hour_row"), on=EVENT_LOCATION)
    is_for_whole_event = pairs["remedy_end"].isna()
    return pairs[is_for_whole_event | (pairs["remedy_end"] == pairs["interval_end"])]
