"""Nets the registrations' test results by zone and product, and prices a net shortfall. Sections 8.7 and 9.1.6."""

from dataclasses import dataclass
from typing import Any

import numpy as np
import pandas as pd

from loadrules.calculators.settle import elections, occasions, rosters
from loadrules.calculators.settle.book import Book, mean_by_commitment
from loadrules.calculators.settle.called_hours import CalledHours
from loadrules.calculators.settle.inputs import Season
from loadrules.calculators.settle.occasions import Occasions
from loadrules.calculators.settle.retests import ZONE_PRODUCT, CountedTests, counted_tests
from loadrules.calculators.settle.spans import Spans
from loadrules.core.exact import Exact, Mask
from loadrules.core.frames import is_true, list_by_group
from loadrules.engine.rules import Rules

_OF_A_RESULT = [
    "date",
    "nominated_kw",
    "resource_average_kw",
    "allotted_average_kw",
    "mean_reduction_kw",
    "test_duty_kw",
    "position_kw",
]


@dataclass(frozen=True)
class YearlyTest:
    registrations: pd.DataFrame
    """`Book.registrations`, with `zone_test` (a row of `zones`), `status`, and the facts and results of the `occasion`
    that counts. The status is `excused`, `tested`, `retested`, `elected`, `absent` or `untested`."""
    zones: pd.DataFrame
    """The subject `zone_test` with its results, for each zone and product in the book."""
    choices: pd.DataFrame
    """The rows of `elections.choices`, with `test_charge_usd`, `elected_charge_usd`, `saving_usd`, `elect_by`,
    `is_best`, and `to_file`: it is elected for one lead time, and costs no more than the test."""
    locations: pd.DataFrame
    """By `book_row`: the rows of `Occasions.locations` for the occasions that count."""
    spans: Spans
    """The performance in every test, whether or not it counts."""

    def counts(self, location_hours: pd.DataFrame) -> Mask:
        """Mark the rows, each with a `book_row` and an `hour`, that lie in that location's result that counts."""
        measured = location_hours[["book_row"]].join(self.locations[["first_hour", "last_hour"]], on="book_row")
        return is_true(location_hours["hour"].between(measured["first_hour"], measured["last_hour"]))


def yearly_test(rules: Rules, season: Season, book: Book, called: CalledHours) -> YearlyTest:
    """Decide who needs a test, which result counts for each, and what each zone is charged."""
    registrations = _with_need_for_test(rules, book, called)
    of_hour = registrations.loc[called.registrations["registration"]]
    is_test = (called.registrations["duty"] == "test").to_numpy()
    could_count = np.where(is_test, ~is_true(of_hour["is_excused"]), is_true(of_hour["may_elect"]))
    candidates = rosters.with_each_site_once(rules, book, called.only(could_count))
    roster_days = rosters.roster_days(rules, book, candidates)
    candidates = rosters.with_rostered_sites(rules, book, candidates, roster_days)
    tests = occasions.tests(rules, book, candidates, roster_days, season.five_minutes)
    events = occasions.electable_events(rules, book, candidates, roster_days, tests)
    counted = counted_tests(rules, book, registrations, roster_days, tests.results)
    elected = elections.elected_results(rules, book, events, season.elections)
    tested = counted.results.drop(elected.index, errors="ignore")

    registrations = _with_results(registrations, tested, elected)
    registrations = _with_absent_registrations(rules, book, registrations, roster_days)
    _check_summer_averages(rules, registrations)
    zones = _zone_facts(book, registrations, counted)
    test_positions_kw = counted.results["position_kw"].reindex(registrations.index)
    zones = zones.assign(tested_position_kw=test_positions_kw.fillna(0).groupby(registrations["zone_test"]).sum())
    zones = zones.assign(charge_now_usd=_charge_usd(rules, zones))
    choices = _priced(rules, elections.choices(events, test_positions_kw, elected), zones)
    choices = choices.assign(is_best=elections.is_best(choices), to_file=_worth_filing(rules, choices, zones))

    zones = _with_best_choices(rules, zones, choices)
    table = rules.table("zone_test", zones)
    rules.run_checks(table)
    results = ["net_shortfall_kw", "test_rate", "zone_test_charge_usd", "retest_by", "retest_deadline", "elect_by"]
    zones = rules.evaluate(table, *results).frame
    return YearlyTest(
        registrations=registrations,
        zones=zones,
        choices=choices.join(zones["elect_by"], on="zone_test"),
        locations=pd.concat([_locations_in(tests, tested), _locations_in(events, elected)]),
        spans=tests.spans,
    )


def _with_need_for_test(rules: Rules, book: Book, called: CalledHours) -> pd.DataFrame:
    hours = called.registrations
    dispatches = hours[hours["duty"] == "dispatch"]
    is_assessed = dispatches["hour_is_measured"] & (dispatches["intervals"] > 0)
    in_summer = book.year.in_summer(dispatches["hour"])
    locations = book.locations
    is_there_last = locations["stop_day"] == locations.groupby("registration")["stop_day"].transform("max")
    numbers = book.registrations.index
    facts = book.registrations.assign(
        delivery_year=book.year.first_year,
        was_dispatched=numbers.isin(dispatches["registration"]),
        was_dispatched_in_summer=numbers.isin(dispatches["registration"][in_summer]),
        was_assessed_in_pai=numbers.isin(dispatches["registration"][is_assessed]),
        average_commitment_kw=locations.groupby("registration")["summer_average_kw"].sum(),
        last_commitment_kw=locations[is_there_last].groupby("registration")["committed_kw"].sum(),
        zone_test=book.registrations.groupby(ZONE_PRODUCT, sort=False).ngroup(),
    )
    table = rules.table("tested_registration", facts)
    return rules.evaluate(table, "is_excused", "may_elect", "to_test_kw", "netting_pool", allow_blank=False).frame


def _with_results(registrations: pd.DataFrame, tested: pd.DataFrame, elected: pd.DataFrame) -> pd.DataFrame:
    numbers = registrations.index
    statuses = {
        "excused": is_true(registrations["is_excused"]),
        "elected": numbers.isin(elected.index),
        "retested": numbers.isin(tested.index[tested["retests"] > 0]),
        "tested": numbers.isin(tested.index),
    }
    results = pd.concat([tested[_OF_A_RESULT], elected[_OF_A_RESULT]])
    return registrations.join(results).assign(status=np.select(list(statuses.values()), list(statuses), "untested"))


def _with_absent_registrations(
    rules: Rules, book: Book, registrations: pd.DataFrame, roster_days: "pd.Series[Any]"
) -> pd.DataFrame:
    """Mark the registrations that had left, or had yet to join, when the rest of their resource was tested."""
    untested = registrations[registrations["status"] == "untested"].reset_index(names="registration")
    if untested.empty:  # the usual case, for speed
        return registrations
    test_days = untested.join(roster_days, on="registration")["roster_day"]
    facts = untested.assign(
        registration_day_kw=book.summer_commitments_kw("registration", untested["registration"], test_days),
        resource_day_kw=book.summer_commitments_kw("resource", untested["resource"], test_days),
    )
    was_absent = is_true(rules.evaluate(rules.table("untested_registration", facts), "was_absent")["was_absent"])
    is_absent = registrations.index.isin(untested["registration"][was_absent])
    return registrations.assign(status=registrations["status"].mask(is_absent, "absent"))


def _check_summer_averages(rules: Rules, registrations: pd.DataFrame) -> None:
    """Warn of each resource whose registrations answer for less, or for more, than its Summer Average Commitment."""
    tested = registrations[registrations["position_kw"].notna()]
    by_resource = tested.groupby(["resource_id", "product"])
    sums = by_resource[["allotted_average_kw", "test_duty_kw"]].sum()
    sums = sums.assign(resource_average_kw=by_resource["resource_average_kw"].first()).reset_index()
    facts = sums.rename(columns={"allotted_average_kw": "tested_average_kw", "test_duty_kw": "resource_duty_kw"})
    rules.run_checks(rules.table("tested_resource", facts))


def _zone_facts(book: Book, registrations: pd.DataFrame, counted: CountedTests) -> pd.DataFrame:
    """The subject `zone_test`, with the facts about elections still blank."""
    by_zone = registrations.groupby("zone_test")
    zones = by_zone[[*ZONE_PRODUCT, "resource"]].first()
    zones = zones.join(book.resources[["delivery_year", "ucap_factor", "season_days"]], on="resource")
    zones = zones.join(counted.rights.drop(columns="retest_by").set_index(ZONE_PRODUCT), on=ZONE_PRODUCT)

    is_untested = (registrations["status"] == "untested") & is_true(registrations["to_test_kw"] > 0)
    untested = registrations[is_untested]
    untested_ids = list_by_group(untested, ["zone_test"], untested["registration_id"], "untested")
    zone_of_location = registrations["zone_test"][book.locations["registration"]].to_numpy()
    return zones.assign(
        net_position_kw=by_zone["position_kw"].sum(),
        weighted_rate=mean_by_commitment(book.locations, "rate_for_tests", zone_of_location),
        zone_auction_price=mean_by_commitment(book.locations, "auction_price", zone_of_location),
        untested_kw=registrations["to_test_kw"].where(is_untested, 0).groupby(registrations["zone_test"]).sum(),
        untested=untested_ids.set_index("zone_test")["untested"],
        was_retested=(registrations["status"] == "retested").groupby(registrations["zone_test"]).any(),
        needs_test=(registrations["status"] != "excused").groupby(registrations["zone_test"]).any(),
        best_election=pd.Series(None, index=zones.index, dtype="str"),
        best_saving_usd=Exact.full(None, len(zones)),
    )


def _charge_usd(rules: Rules, zones: pd.DataFrame) -> Exact:
    table = rules.evaluate(rules.table("zone_test", zones), "zone_test_charge_usd", allow_blank=False)
    return Exact.of(table["zone_test_charge_usd"])


def _priced(rules: Rules, choices: pd.DataFrame, zones: pd.DataFrame) -> pd.DataFrame:
    """Add what each zone would be charged on its tests alone, and with just that one election."""
    choices = choices.merge(zones[ZONE_PRODUCT].reset_index(), on=ZONE_PRODUCT)
    their_zones = zones.loc[choices["zone_test"]]
    tested_kw = Exact.of(their_zones["tested_position_kw"])
    test_charge_usd = _charge_usd(rules, their_zones.assign(net_position_kw=tested_kw))
    elected_kw = tested_kw + Exact.of(choices["change_kw"])
    elected_charge_usd = _charge_usd(rules, their_zones.assign(net_position_kw=elected_kw))
    return choices.assign(
        test_charge_usd=test_charge_usd,
        elected_charge_usd=elected_charge_usd,
        saving_usd=test_charge_usd - elected_charge_usd,
    )


def _worth_filing(rules: Rules, choices: pd.DataFrame, zones: pd.DataFrame) -> Mask:
    """Mark the choices that the user elected, but for any that costs more than the test. Those draw a warning."""
    given = choices[choices["elected"] & choices["lead_time_minutes"].notna()]
    if given.empty:  # the usual case, for speed
        return np.zeros(len(choices), dtype=bool)
    their_zones = zones.loc[given["zone_test"]]
    withdrawn_kw = Exact.of(their_zones["net_position_kw"]) - Exact.of(given["change_kw"])
    facts = given.assign(
        election=[elections.names(given.loc[[row]], with_dates=True)[0] for row in given.index],
        charge_with_usd=Exact.of(their_zones["charge_now_usd"]),
        charge_without_usd=_charge_usd(rules, their_zones.assign(net_position_kw=withdrawn_kw)),
    )
    table = rules.table("given_election", facts)
    rules.run_checks(table)
    is_costly = is_true(rules.evaluate(table, "is_costly_election")["is_costly_election"])
    return choices.index.isin(given.index[~is_costly])


def _with_best_choices(rules: Rules, zones: pd.DataFrame, choices: pd.DataFrame) -> pd.DataFrame:
    """Name each zone's cheapest elections, and say what they would save on the charge as it now stands.

    Both stay blank where the user has nothing more to elect.
    """
    best = choices[choices["is_best"]]
    best = best[best["zone_test"].isin(best["zone_test"][~best["elected"]])]
    if best.empty:
        return zones
    by_zone = best.groupby("zone_test")
    names = {number: " and ".join(elections.names(rows, with_dates=True)) for number, rows in by_zone}
    best_kw = zones["tested_position_kw"] + by_zone["change_kw"].sum().reindex(zones.index).fillna(0)
    saving_usd = zones["charge_now_usd"] - _charge_usd(rules, zones.assign(net_position_kw=best_kw))
    return zones.assign(
        best_election=pd.Series(names, dtype="str"), best_saving_usd=saving_usd.where(zones.index.isin(list(names)))
    )


def _locations_in(measured: Occasions, counted: pd.DataFrame) -> pd.DataFrame:
    locations = measured.locations
    return locations[locations["occasion"].isin(counted["occasion"])].set_index("book_row")
