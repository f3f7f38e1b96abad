"""What each location nominates, and whether its registration commits more than that. Manual 18, section 4.3.7."""

import pandas as pd

from loadrules.calculators.drop.schedule import EVENT_REGISTRATION
from loadrules.core.frames import first_rows, is_true
from loadrules.engine.rules import Rules


def with_nominated_values(rules: Rules, locations: pd.DataFrame) -> pd.DataFrame:
    """Add `nominated_kw`, the summer value, and `winter_nominated_kw` to the subject `location`.

    The winter value is 0 for a summer product. Otherwise it is blank if the WPL or the ZWWAF is.
    """
    return rules.evaluate(rules.table("nominating_location", locations), "nominated_kw", "winter_nominated_kw").frame


def check_commitments(rules: Rules, locations: pd.DataFrame) -> None:
    """Make the findings about each registration's commitment, from the subject `location`."""
    nominated = rules.evaluate(rules.table("nominating_location", locations), "nominated_kw").frame
    totals = nominated.groupby("registration_id", as_index=False, sort=False)[["committed_kw", "nominated_kw"]].sum()
    totals = totals.rename(columns={"committed_kw": "total_committed_kw", "nominated_kw": "total_nominated_kw"})
    rules.run_checks(rules.table("registration", totals))

    # A registration that says nothing of winter is checked only once it has a winter event.
    states_winter = is_true(_states_winter_figure(rules, locations))
    if states_winter.any():
        is_for_winter = locations["registration_id"].isin(locations.loc[states_winter, "registration_id"])
        _check_winter_totals(rules, locations[is_for_winter], ["registration_id"])


def check_winter_commitments(rules: Rules, hours: pd.DataFrame) -> None:
    """Check the registrations that have a non-summer event, now that their WPLs are known. `hours` is `called_hour`."""
    is_non_summer = hours["season"] != "summer"
    if is_non_summer.any():
        calls = first_rows(hours[is_non_summer], [*EVENT_REGISTRATION, "location_id"])
        _check_winter_totals(rules, calls, EVENT_REGISTRATION)


def _states_winter_figure(rules: Rules, locations: pd.DataFrame) -> "pd.Series[bool]":
    table = rules.evaluate(rules.table("nominating_location", locations), "states_winter_figure")
    return table["states_winter_figure"]


def _check_winter_totals(rules: Rules, locations: pd.DataFrame, keys: list[str]) -> None:
    """Sum the locations by `keys`, and run the checks on `winter_registration`. A registration is told only once."""
    checks = rules.checks("winter_registration")
    told = {finding.subject for finding in rules.context.findings if finding.rule in checks}
    locations = locations[~locations["registration_id"].isin(told)]
    if locations.empty or not checks:
        return

    table = rules.evaluate(rules.table("nominating_location", locations), "winter_nominated_kw", "winter_share_kw")
    # One location with no winter value leaves its registration's total unknown.
    totals = table.frame.groupby(keys, sort=False)[["winter_share_kw", "winter_nominated_kw"]].sum(skipna=False)
    totals = totals.reset_index().rename(
        columns={"winter_share_kw": "total_winter_committed_kw", "winter_nominated_kw": "total_winter_nominated_kw"}
    )
    totals = totals.drop_duplicates(["registration_id", "total_winter_committed_kw", "total_winter_nominated_kw"])
    rules.run_checks(rules.table("winter_registration", totals))
