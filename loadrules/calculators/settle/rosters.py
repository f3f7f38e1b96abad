"""Which sites answer for a registration in the yearly test. Manual 18, section 8.7.

Sites and registrations come and go between a test and a retest or an elected event, and the manual does not say how to
count them. So each registration has a *roster day*, which is usually that of its zone's first test. Its sites of that
day answer for it on every occasion, and its part of the summer average is allotted on that day.
"""

from dataclasses import replace
from typing import Any

import pandas as pd

from loadrules.calculators.settle.book import Book
from loadrules.calculators.settle.called_hours import CalledHours
from loadrules.calculators.settle.retests import ZONE_PRODUCT
from loadrules.core.frames import is_true, list_by_group
from loadrules.engine.rules import Rules
from loadrules.grid import clock


def roster_days(rules: Rules, book: Book, called: CalledHours) -> "pd.Series[Any]":
    """Each registration's roster day. It is blank if no test bears on it."""
    hours = called.registrations
    test_hours = hours[(hours["duty"] == "test") & hours["hour_is_measured"]]
    first_hours = test_hours.groupby("registration")["hour"].min()
    tested_on = pd.Series(clock.days(first_hours), index=first_hours.index)

    facts = book.registrations.assign(registration_tested_on=tested_on)
    facts = facts.assign(
        resource_tested_on=facts.groupby("resource")["registration_tested_on"].transform("min"),
        zone_tested_on=facts.groupby(ZONE_PRODUCT)["registration_tested_on"].transform("min"),
    )
    facts = facts.assign(
        resource_day_kw=book.summer_commitments_kw("resource", facts["resource"], facts["zone_tested_on"])
    )
    table = rules.table("roster", facts)
    rules.run_checks(table)
    return rules.evaluate(table, "roster_day")["roster_day"]


def with_rostered_sites(rules: Rules, book: Book, called: CalledHours, days: "pd.Series[Any]") -> CalledHours:
    """Leave out the hours of each site that was not in its registration on the roster day."""
    rows = book.locations.join(days, on="registration")
    day_numbers = book.year.day_numbers(rows["roster_day"], blank_as=-1)
    is_in_effect = (rows["first_day"] <= day_numbers) & (day_numbers < rows["stop_day"])
    # A site whose figures change has several rows in one registration.
    is_on_roster = is_in_effect.groupby([rows["registration"], rows["location_id"]]).transform("any")
    left_out = rows[rows["roster_day"].notna() & ~is_on_roster & rows.index.isin(called.locations["book_row"])]
    if left_out.empty:  # the usual case, for speed
        return called

    sites = left_out.drop_duplicates(["registration", "location_id"])
    facts = list_by_group(sites, ["registration_id", "roster_day"], sites["location_id"], "sites_off_roster")
    rules.run_checks(rules.table("changed_registration", facts))
    return _without_rows(called, left_out.index)


def with_each_site_once(rules: Rules, book: Book, called: CalledHours) -> CalledHours:
    """Leave out a site's hours under any registration but the one in which it was first tested.

    `called` has the hours of the tests, and of the events that could be elected. A site with no test keeps them all.
    """
    sites = book.locations[["location_id", "registration", "registration_id"]]
    has_moved = sites.groupby("location_id")["registration"].transform("nunique") > 1
    if not has_moved.any():  # the usual case, for speed
        return called

    rows = called.locations[["book_row", "called_hour", "hour"]].join(sites[has_moved], on="book_row", how="inner")
    rows = rows.join(called.registrations[["duty", "hour_is_measured"]], on="called_hour")
    rows = rows[rows["hour_is_measured"]].sort_values("hour", kind="stable")
    first_tests = rows[rows["duty"] == "test"].drop_duplicates("location_id").set_index("location_id")
    rows = rows.join(first_tests["registration_id"].rename("tested_under"), on="location_id", how="inner")

    facts = rows.drop_duplicates("book_row").rename(columns={"registration_id": "called_under"})
    table = rules.table("moved_site", facts)
    rules.run_checks(table)
    is_left_out = ~is_true(rules.evaluate(table, "site_result_counts")["site_result_counts"])
    return _without_rows(called, facts["book_row"][is_left_out])


def _without_rows(called: CalledHours, book_rows: Any) -> CalledHours:
    """Leave out some rows of the book, and any hour that then has no location."""
    kept = called.locations[~called.locations["book_row"].isin(book_rows)]
    return replace(called, locations=kept).only(called.registrations.index.isin(kept["called_hour"]))
