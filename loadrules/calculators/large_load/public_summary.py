"""What the public summary says of each zone besides its MW.

Attachment B of Manual 19 keeps each customer's data confidential. It has PJM disclose whether a RERRA review took
place, but not what the RERRA said.
"""

import pandas as pd

from loadrules.core.frames import is_true, records
from loadrules.engine.fact_tables import FactTable
from loadrules.engine.rules import Rules


def public_zones(rules: Rules, projects: FactTable, portions: FactTable, states: pd.DataFrame) -> pd.DataFrame:
    """One row for each zone that has a project: `zone`, `is_identifiable` and `reviews`.

    `reviews` is a list of the RERRA reviews of those who submitted for the zone, each with `zone`, `state` and
    `rerra_review`. `states` is `CheckedTables.states`.
    """
    names = projects.frame[["zone"]].dropna().drop_duplicates().sort_values("zone", ignore_index=True)
    customers = _fewest_customers(portions.frame).reindex(names["zone"], fill_value=0)
    zones = rules.evaluate(rules.table("zone", names.assign(customers=customers.to_numpy())), "is_identifiable")
    rules.run_checks(zones)

    zone_submissions = projects.frame[["zone", "submission"]].drop_duplicates()
    reviews = zone_submissions.merge(states[["submission", "state", "rerra_review"]])
    reviews = reviews[["zone", "state", "rerra_review"]].drop_duplicates().sort_values(["zone", "state"])
    reviews_by_zone = [records(reviews[reviews["zone"] == zone]) for zone in zones["zone"]]
    return zones.frame[["zone", "is_identifiable"]].assign(reviews=pd.Series(reviews_by_zone, dtype=object))


def _fewest_customers(portions: pd.DataFrame) -> "pd.Series[int]":
    """By zone, the fewest owners behind any one published figure, which is one year's Firm or Non-Firm MW."""
    counted = portions[is_true(portions["accepted_mw"] != 0)]
    # As codes, all the projects with no owner count as one customer. As blanks they would not be counted at all.
    owners = pd.Series(pd.Categorical(counted["owner_key"]).codes, counted.index)
    owners_by_figure = owners.groupby([counted["zone"], counted["year"], counted["category"]]).nunique()
    return owners_by_figure.groupby(level="zone").min()
