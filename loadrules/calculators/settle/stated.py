"""What a settlement states of each location for its customer's statement. No figure here is a total over customers."""

from datetime import date
from typing import Any

import numpy as np
import pandas as pd

from loadrules.calculators.calculation import Calculation
from loadrules.calculators.drop.inputs import Location
from loadrules.calculators.settle import intervals
from loadrules.calculators.settle.book import Book
from loadrules.calculators.settle.called_hours import CalledHours
from loadrules.calculators.settle.customer import StatedHour, StatedLocation
from loadrules.calculators.settle.data_gaps import DataGaps
from loadrules.calculators.settle.retests import ZONE_PRODUCT
from loadrules.calculators.settle.spans import Spans
from loadrules.calculators.settle.zone_tests import YearlyTest
from loadrules.core.exact import Exact, Mask
from loadrules.core.frames import is_true
from loadrules.grid import clock

_PLACES_STATED = 6
_OF_A_SPAN = ["book_row", "hour", "interval_count", "profiled_intervals", "season_committed_kw"]
_OF_A_CREDIT = ["location_kw", "reserve_kw", "credited_kw", "short_kw", "limit"]


def stated_locations(settlement: Calculation) -> pd.DataFrame:
    """By `book_row`: `customer_id`, and the columns that `StatedLocation` adds to a row of the registrations."""
    accounts = settlement.exhibits["accounts"]
    of_resources = accounts.resources[["season_days", "ucap_factor", "charge_rate"]]
    statuses = settlement.exhibits["test"].registrations["status"].rename("test_status")
    locations: pd.DataFrame = accounts.locations.join(of_resources, on="resource").join(statuses, on="registration")
    locations = locations.assign(scaling_factor=locations["scaling_factor"].where(locations["revenue_rate"].isna()))
    columns = [name for name in StatedLocation.model_fields if name not in Location.model_fields]
    whole_numbers = dict.fromkeys(["summer_days", "winter_days", "season_days"], "Int64")
    return locations[["customer_id", *columns]].astype(whole_numbers)


def customers_who_may(actions: list[str], settlement: Calculation, today: date) -> set[str]:
    """The customers who bear a test charge in a zone where one of these actions of `deadlines.csv` is still open."""
    deadlines = settlement.tables.get("deadlines")
    if deadlines is None:
        return set()
    is_open = deadlines["action"].isin(actions) & (pd.to_datetime(deadlines["due_on"]) >= pd.Timestamp(today))
    locations = settlement.exhibits["accounts"].locations
    charged = locations[is_true(locations["location_test_usd"] > 0)]
    zones = settlement.exhibits["book"].registrations[ZONE_PRODUCT]
    charged = charged[["customer_id", "registration"]].join(zones, on="registration")
    return set(charged.merge(deadlines.loc[is_open, ZONE_PRODUCT])["customer_id"])


def customers_with_unscaled_revenue(settlement: Calculation) -> set[str]:
    """The customers who have PRD at its zone's price, with no scaling factor given for that zone."""
    locations = settlement.exhibits["accounts"].locations
    earns_zonal_price = locations["zonal_price"].notna() & locations["revenue_rate"].isna()
    return set(locations["customer_id"][earns_zonal_price & locations["scaling_factor"].isna()])


def sites_lacking_data(settlement: Calculation) -> "pd.Series[int]":
    """By customer: how many of its sites lack meter data where they are assessed. One that has none is left out."""
    gaps: DataGaps = settlement.exhibits["data_gaps"]
    locations: pd.DataFrame = settlement.exhibits["book"].locations.reset_index(names="book_row")
    # Matching the registration too leaves out what a site lacks as a substitute, which costs it nothing.
    lacking = locations.merge(gaps.locations.drop_duplicates(), on=["book_row", "registration"])
    return lacking.groupby("customer_id")["location_id"].nunique()


def customers_charged_on_gaps(settlement: Calculation) -> set[str]:
    """The customers who bear a part of a charge that rests on missing meter data, whoever's that is."""
    gaps: DataGaps = settlement.exhibits["data_gaps"]
    zone_tests = settlement.exhibits["test"].registrations["zone_test"]
    locations = settlement.exhibits["accounts"].locations.join(zone_tests, on="registration")
    in_pais = locations["resource"].isin(gaps.short_resources) & is_true(locations["location_performance_usd"] > 0)
    in_test = locations["zone_test"].isin(gaps.failed_zone_tests) & is_true(locations["location_test_usd"] > 0)
    return set(locations["customer_id"][in_pais | in_test])


def stated_hours(settlement: Calculation) -> pd.DataFrame:
    """`book_row` and the columns of `StatedHour`, for every PAI and for the test or the election that counts."""
    book: Book = settlement.exhibits["book"]
    test: YearlyTest = settlement.exhibits["test"]
    parts = {
        "pai": _own_spans(book, settlement.exhibits["spans"]),
        "test": _in_result_that_counts(test, _own_spans(book, test.spans), "test"),
        "election": _in_result_that_counts(test, _whole_hours(settlement.exhibits["called"]), "election"),
    }
    hours = pd.concat([_by_hour(spans).assign(assessed_in=name) for name, spans in parts.items()])
    hours = hours.join(book.locations[["registration_id", "location_id"]], on="book_row")
    hours = hours.sort_values(["hour", "book_row"], kind="stable", ignore_index=True)
    hours = hours.assign(shortfall_kwh=hours["shortfall_kwh"].where(hours["assessed_in"] == "pai"))
    return hours.assign(interval_end=clock.ends(hours["hour"]))[["book_row", *StatedHour.model_fields]]


def _own_spans(book: Book, spans: Spans) -> pd.DataFrame:
    """Leave out what a location did as a substitute: it has no part in those dollars, and they are another's."""
    rows = _with_credits(spans)
    own_registration_ids = book.locations["registration_id"][rows["book_row"]].to_numpy()
    is_own: Mask = own_registration_ids == rows["registration_id"].to_numpy()
    rows = rows[is_own]
    return rows[[*_OF_A_SPAN, *_OF_A_CREDIT]].assign(
        is_five_minute=rows["five_minute_drop_kw"].notna(), is_substituted=is_true(rows["credited_share"] == 0)
    )


def _with_credits(spans: Spans) -> pd.DataFrame:
    """The locations' spans, with the columns `_OF_A_CREDIT`.

    The cap and the reserve assignments are a registration's. A site that is alone in one is credited as that is. Any
    other keeps its own reduction, since a part of the registration's credit would tell of its neighbours' loads.
    """
    rows: pd.DataFrame = spans.locations
    of_registration = spans.registrations.loc[rows["span"]].set_axis(rows.index)
    is_alone = ~rows["span"].duplicated(keep=False).to_numpy()
    had_credit_due = is_true(of_registration["reduction_kw"] > 0) & is_true(of_registration["reduction_cap_kw"] > 0)
    limits = {
        "forfeited": is_alone & had_credit_due & is_true(of_registration["performance_kw"] == 0),
        "capped": is_alone & is_true(of_registration["reduction_kw"] > of_registration["reduction_cap_kw"]),
        "shared_cap": is_true(rows["location_kw"] > rows["location_cap_kw"]),
    }
    limit = pd.Series(np.select(list(limits.values()), list(limits), ""), index=rows.index, dtype="str")
    return rows.assign(
        reserve_kw=of_registration["reserve_kw"].where(is_alone, 0),
        credited_kw=of_registration["performance_kw"].where(is_alone, rows["location_kw"]),
        short_kw=of_registration["registration_short_kw"].where(is_alone, rows["location_short_kw"]),
        limit=limit.mask(limit == ""),
    )


def _whole_hours(called: CalledHours) -> pd.DataFrame:
    """The hours of dispatches as an election counts them, with the columns of `_own_spans`."""
    hours = called.registrations
    rows = called.only((hours["duty"] == "dispatch") & hours["hour_is_measured"]).locations
    rows = rows.assign(interval_count=intervals.IN_HOUR, profiled_intervals=intervals.IN_HOUR)
    return rows[_OF_A_SPAN].assign(
        location_kw=rows["hour_drop_kw"],
        reserve_kw=Exact.full(0, len(rows)),
        credited_kw=rows["hour_drop_kw"],
        short_kw=Exact.full(None, len(rows)),
        limit=pd.Series(None, index=rows.index, dtype="str"),
        is_five_minute=False,
        is_substituted=False,
    )


def _in_result_that_counts(test: YearlyTest, spans: pd.DataFrame, assessed_in: str) -> pd.DataFrame:
    book_rows = test.locations.index[test.locations["assessed_in"] == assessed_in]
    counted: pd.DataFrame = spans[test.counts(spans) & spans["book_row"].isin(book_rows)]
    # A Demand Resource is tested on its summer commitment, even in winter.
    return counted.assign(season_committed_kw=test.locations["tested_commitment_kw"][counted["book_row"]].array)


def _by_hour(spans: pd.DataFrame) -> pd.DataFrame:
    counts = Exact.of(spans["interval_count"])
    spans = spans.assign(
        **{name: spans[name] * counts for name in ("location_kw", "reserve_kw", "credited_kw", "short_kw")}
    )
    by_hour = spans.groupby(["book_row", "hour"])
    interval_counts = by_hour["interval_count"].sum()

    def mean_kw(name: str) -> Exact:
        return Exact.of(by_hour[name].sum() / Exact.of(interval_counts)).rounded(_PLACES_STATED)

    credited_from: pd.Series[Any] = pd.Series("hourly", index=interval_counts.index, dtype="str")
    credited_from = credited_from.mask(by_hour["is_five_minute"].any(), "five_minute")
    credited_from = credited_from.mask(by_hour["is_substituted"].any(), "substitute")
    hours = pd.DataFrame(
        {
            "assessed_minutes": interval_counts * intervals.MINUTES_EACH,
            "spread_minutes": by_hour["profiled_intervals"].first().astype("int64") * intervals.MINUTES_EACH,
            "committed_kw": by_hour["season_committed_kw"].first(),
            "reduction_kw": mean_kw("location_kw"),
            "reserve_kw": mean_kw("reserve_kw"),
            "credited_kw": mean_kw("credited_kw"),
            "limit": by_hour["limit"].first(),
            "shortfall_kwh": Exact.of(by_hour["short_kw"].sum() / intervals.IN_HOUR).rounded(_PLACES_STATED),
            "credited_from": credited_from,
        }
    )
    return hours.reset_index()
