"""Events that were not PAIs, in place of the test: those that the CSP elected, and what each choice would cost.

Manual 18, section 8.7, paragraphs 1 and 2.

An *occasion* is as in `occasions.py`, and `place` is a row of the user's file.
"""

from typing import Any

import pandas as pd

from loadrules.calculators.settle.book import Book
from loadrules.calculators.settle.occasions import Occasions
from loadrules.calculators.settle.retests import ZONE_PRODUCT
from loadrules.core.errors import Fault, InputError
from loadrules.core.figures import listing, show
from loadrules.core.frames import is_true, records
from loadrules.engine.rules import Rules
from loadrules.grid.zone_lists import one_row_a_zone
from loadrules.grid.zones import RTO

_LEAD_TIME = [*ZONE_PRODUCT, "lead_time_minutes"]
"""An election is of one event, for the registrations of one zone, product and lead time."""
_PRODUCT_NAMES = {"capacity_performance": "Capacity Performance", "summer_period": "Summer-Period"}


def elected_results(rules: Rules, book: Book, events: Occasions, elections: pd.DataFrame) -> pd.DataFrame:
    """The rows of `events.results` that the user elected, indexed by `registration`, with a column `occasion`."""
    candidates = events.results.reset_index(names="occasion")
    elections = elections.rename(columns={"product": "elected_product"})
    wanted = one_row_a_zone(elections).rename(columns={"zone": "wanted_zone", "lead_time_minutes": "wanted_minutes"})
    pairs = wanted.merge(events.events, on="event_id").merge(candidates, on="occasion")
    in_zone = (pairs["wanted_zone"].fillna(RTO) == RTO) | (pairs["wanted_zone"] == pairs["zone"])
    has_product = pairs["elected_product"].isna() | (pairs["elected_product"] == pairs["product"])
    has_lead_time = pairs["wanted_minutes"].fillna(pairs["lead_time_minutes"]) == pairs["lead_time_minutes"]
    pairs = pairs[in_zone & has_product & has_lead_time]

    counts = pairs["place"].value_counts().reindex(elections["place"], fill_value=0)
    rules.run_checks(rules.table("election", elections.assign(registrations_elected=counts.to_numpy())))

    elected = pairs.drop_duplicates("occasion")
    _refuse_second_choices(book, events, elected)
    return elected[candidates.columns].set_index("registration", drop=False).rename_axis(None)


def _refuse_second_choices(book: Book, events: Occasions, elected: pd.DataFrame) -> None:
    """Only one event may be elected for a registration, or for a site that has been in several."""
    sites = elected[["occasion", "place"]].merge(events.locations[["occasion", "book_row"]], on="occasion")
    sites = sites.join(book.locations["location_id"], on="book_row").drop_duplicates(["place", "location_id"])
    second_choices = pd.concat(
        [
            elected[elected.duplicated("registration")].rename(columns={"registration_id": "party"}),
            sites[sites.duplicated("location_id")].rename(columns={"location_id": "party"}),
        ]
    )
    if len(second_choices):
        fix = (
            "Only one result counts for each registration, and for each site. "
            "Keep one election, or give each its zone, product or lead time."
        )
        raise InputError(
            Fault(row["place"], f"Another event is elected for {row['party']} too.", fix)
            for row in records(second_choices[["place", "party"]].drop_duplicates("place"))
        )


def choices(events: Occasions, test_positions_kw: "pd.Series[Any]", elected: pd.DataFrame) -> pd.DataFrame:
    """One row for each election that the CSP could make, with how it would move its zone's net position.

    The columns are `zone`, `product`, `lead_time_minutes`, `date`, `events`, `change_kw`, `elected`, `replaces_tests`
    (each of its registrations has had a test), and `products_called` and `lead_times_called` (how many the event called
    in the zone). Where it called several lead times, a further row with a blank one is for all of them.
    `test_positions_kw` is by registration, and is blank for one that has had no test.
    """
    results = events.results.reset_index(names="occasion")
    tested_kw = pd.Series(test_positions_kw[results["registration"]].array)
    results = results.assign(
        change_kw=results["position_kw"] - tested_kw.fillna(0),
        elected=results["occasion"].isin(elected["occasion"]),
        replaces_tests=tested_kw.notna(),
    )
    results = results.merge(events.events, on="occasion")
    by_event = results.groupby([*ZONE_PRODUCT, "event_id"])
    results = results.assign(
        lead_times_called=by_event["lead_time_minutes"].transform("nunique"),
        products_called=results.groupby(["zone", "event_id"])["product"].transform("nunique"),
    )
    of_several = results[results["lead_times_called"] > 1]
    for_all = of_several.assign(lead_time_minutes=None).astype({"lead_time_minutes": "Int64"})

    by_choice = pd.concat([results, for_all]).groupby([*_LEAD_TIME, "event_id"], dropna=False)
    table = by_choice[["change_kw"]].sum()
    table = table.assign(
        date=by_choice["date"].min(),
        first_hour=by_choice["first_hour"].min(),
        elected=by_choice["elected"].all(),
        replaces_tests=by_choice["replaces_tests"].all(),
        lead_times_called=by_choice["lead_times_called"].first(),
        products_called=by_choice["products_called"].first(),
        occasions=by_choice["occasion"].agg(frozenset),
    )
    table = table.reset_index().sort_values([*ZONE_PRODUCT, "first_hour", "lead_time_minutes"], ignore_index=True)
    return _one_row_a_dispatch(table)


def _one_row_a_dispatch(table: pd.DataFrame) -> pd.DataFrame:
    """Events that run into one another are one choice, since to elect any of them is to elect the same hours."""
    same_hours = ["occasions", "lead_time_minutes"]
    event_lists = table.groupby(same_hours, dropna=False, sort=False)["event_id"].transform(listing)
    table = table.assign(events=event_lists.astype("str")).drop_duplicates(same_hours, ignore_index=True)
    return table.drop(columns=["occasions", "event_id"])


def is_best(options: pd.DataFrame) -> "pd.Series[bool]":
    """Mark the rows of `choices` that together cost least: at most one for each lead time, as their changes add up."""
    options_for_one = options[options["lead_time_minutes"].notna()]
    # Usually an event is worth electing only if it lowers the position. But where the user has elected one for a
    # registration that had no test, there is no test to fall back on, so that lead time takes its best event anyway.
    lacks_test = options_for_one["elected"] & ~options_for_one["replaces_tests"]
    ranked = options_for_one.assign(lacks_test=lacks_test)
    ranked = ranked.assign(must_elect=ranked.groupby(_LEAD_TIME)["lacks_test"].transform("any"))
    ranked = ranked.sort_values("elected", ascending=False, kind="stable").sort_values("change_kw", kind="stable")
    best = ranked.drop_duplicates(_LEAD_TIME)
    best = best[is_true(best["change_kw"] < 0) | is_true(best["must_elect"])]
    return pd.Series(options.index.isin(best.index), index=options.index)


def names(chosen: pd.DataFrame, with_dates: bool = False) -> list[str]:
    """Name each event among the `choices` of one zone and product, with its product and lead times if it had more."""
    event_names = []
    for events, rows in chosen.groupby("events", sort=False):
        name = f"{events} of {show(rows['date'].min())}" if with_dates else str(events)
        limits = []
        if rows["products_called"].max() > 1:
            limits.append(f"for {_PRODUCT_NAMES[rows['product'].iloc[0]]}")
        if len(rows) < rows["lead_times_called"].max():
            limits.append(f"{listing(rows['lead_time_minutes'])} min lead time")
        event_names.append(f"{name} ({', '.join(limits)})" if limits else name)
    return event_names
