"""Keeps a site that changes registration from counting twice in the yearly test. Manual 18, section 8.7."""

from dataclasses import replace

from loadrules.calculators.settle.book import Book
from loadrules.calculators.settle.called_hours import CalledHours
from loadrules.core.frames import is_true
from loadrules.engine.rules import Rules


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
    kept = called.locations[~called.locations["book_row"].isin(facts["book_row"][is_left_out])]
    return replace(called, locations=kept).only(called.registrations.index.isin(kept["called_hour"]))
