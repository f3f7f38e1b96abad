"""One customer's account for the year, worked out from that customer's data alone.

Some of its figures depend on other customers: its part of a netted charge, and the cents left over when revenue is
shared. Those are *stated*: they are copied from the settlement, and are inputs here. So is the performance that each
site was credited with. The drops, the revenue and the customer's share are worked out afresh, and shown beside them.
"""

from dataclasses import dataclass, replace
from fractions import Fraction
from typing import Literal

import pandas as pd

from loadrules.calculators.calculation import Calculation
from loadrules.calculators.drop.inputs import Location, Portfolio
from loadrules.calculators.drop.measurement import Measurement, measure
from loadrules.calculators.settle import AREA, tables
from loadrules.calculators.settle.headline import customer_headline
from loadrules.core.exact import Exact
from loadrules.core.execution import Execution
from loadrules.core.frames import is_true, records
from loadrules.core.models import Amount, EventTime, Model, Share, Text, Whole
from loadrules.engine.rules import RuleContext, Rules
from loadrules.grid import clock

_SITE = ["registration_id", "location_id"]
_AGREES_WITHIN_KW = Fraction(1, 100)
"""A stated credit is rounded, and a fitted baseline's last digit depends on the machine."""
_PLACES_OF_A_MEAN = 5
"""One fewer than a credit is stated to, so that its rounding cannot pass for a shortfall."""


class StatedLocation(Location):
    """A row of the customer's registrations, with what the settlement states of it if it was settled."""

    settled_as: Text | None = None
    summer_days: Whole | None = None
    winter_days: Whole | None = None
    season_days: Whole | None = None
    ucap_factor: Amount | None = None
    daily_rate: Amount | None = None
    rate_for_tests: Amount | None = None
    scaling_factor: Amount | None = None
    """Blank unless the site is PRD, and earns its zone's price."""
    charge_rate: Amount | None = None
    test_status: Text | None = None
    customer_share: Share | None = None
    customer_charge_share: Share | None = None
    location_revenue_usd: Amount | None = None
    location_bonus_usd: Amount | None = None
    location_performance_usd: Amount | None = None
    location_test_usd: Amount | None = None


class StatedHour(Model):
    """One of the customer's sites in one clock hour in which the settlement assessed it."""

    registration_id: Text
    location_id: Text
    interval_end: EventTime
    assessed_in: Literal["pai", "test", "election"]
    assessed_minutes: Whole
    spread_minutes: Whole
    """The minutes into which the hour's drop was put."""
    committed_kw: Amount
    reduction_kw: Amount
    """The mean over the minutes that were assessed, as are the next two."""
    reserve_kw: Amount
    credited_kw: Amount
    """The reduction after any limit, with the reserve assignment."""
    shortfall_kwh: Amount | None = None
    """Blank in a test, which is judged on its mean and not hour by hour."""
    limit: Literal["capped", "shared_cap", "forfeited"] | None = None
    """`shared_cap` is a reduction above the site's own part of a cap that it shares with other sites."""
    credited_from: Literal["hourly", "five_minute", "substitute"]


@dataclass(frozen=True)
class CustomerYear:
    """Everything that one statement is given."""

    customer_id: str
    year_name: str
    revision: int
    portfolio: Portfolio
    """Its registrations have the columns of `StatedLocation`."""
    hours: pd.DataFrame
    """The columns of `StatedHour`."""
    sites_set_aside: list[str]
    is_provisional: bool
    """Whether the settlement set any registration aside, which may change the netting."""
    sites_lacking_data: int
    """How many of the customer's sites lack meter data in a PAI, or in the test or the election that counts."""
    charged_on_gaps: bool
    """Whether the customer bears a part of a charge that rests on anyone's missing meter data."""
    sites_changed_hands: bool
    """Whether any site has had another customer, whose readings the extract leaves out."""
    rating_is_unconfirmed: bool
    """Whether the settlement took the customer's UCAP factor from a value that the rulebook marks as unconfirmed."""
    price_is_unconfirmed: bool
    """The same for the zonal price of the customer's PRD."""
    revenue_is_unscaled: bool
    """Whether the revenue of the customer's PRD still lacks its zone's scaling factor."""
    may_retest: bool
    """Whether, on the statement's date, there is still time for a retest where the customer is charged for a test."""
    may_elect: bool
    """The same for the election of an event that would lower the charge."""


def determine_account(context: RuleContext, year: CustomerYear) -> Calculation:
    """Work out what one customer receives."""
    rules = context.rules(AREA, year.revision)
    registrations = year.portfolio.registrations
    as_for_drop = replace(year.portfolio, registrations=registrations[[*Location.model_fields, "place"]])
    measurement = measure(context, as_for_drop, Execution())

    sites = _priced_sites(
        rules, registrations[registrations["settled_as"].notna()].assign(customer_id=year.customer_id)
    )
    hours = _with_measured_drops(year.hours, measurement)
    account = tables.totals_table(sites, ["customer_id"])
    test_means = _test_means(rules, hours)
    shortfalls = _shortfalls_alone(rules, sites, hours, test_means)
    optional_tables = {"hours": hours, "test_means": test_means, "shortfalls": shortfalls}
    optional_tables |= tables.baseline_tables(measurement.by_revision)

    [totals] = records(account)
    is_charged = totals["performance_charge_usd"] + totals["test_charge_usd"] > 0
    return Calculation(
        outcome="charged" if is_charged else "no_charge",
        headline=customer_headline(year.year_name, totals, year.sites_lacking_data, year.charged_on_gaps),
        revision=rules.revision,
        adverse=is_charged,
        tables={
            "account": account,
            "sites": tables.customer_sites_table(sites),
            **{name: table.reset_index(drop=True) for name, table in optional_tables.items() if len(table)},
        },
        fields={
            "customer_id": year.customer_id,
            "delivery_year": year.year_name,
            "manual_18_revision": rules.as_int("manual_18_revision"),
            "sites_set_aside": year.sites_set_aside,
            "is_provisional": year.is_provisional,
            "sites_lacking_data": year.sites_lacking_data,
            "charged_on_gaps": year.charged_on_gaps,
            "sites_changed_hands": year.sites_changed_hands,
            "rating_is_unconfirmed": year.rating_is_unconfirmed,
            "price_is_unconfirmed": year.price_is_unconfirmed,
            "revenue_is_unscaled": year.revenue_is_unscaled,
            "may_retest": year.may_retest,
            "may_elect": year.may_elect,
        },
        exhibits={
            "portfolio": year.portfolio,
            "attested": [
                "The rates, the shares, the performance credited, and each site's part of the revenue, bonus and "
                "charges are as the issuer stated them. The parts depend on other customers, so only the letter for "
                "the whole settlement can recompute them. The drops and what the customer receives were recomputed."
            ],
        },
    )


def _priced_sites(rules: Rules, sites: pd.DataFrame) -> pd.DataFrame:
    """Add each site's revenue as if it were a resource by itself, and the customer's share of its stated dollars."""
    sites = rules.replay(sites.reset_index(drop=True), "winter_kw", "committed_kw_days")
    as_resources = sites.assign(total_kw_days=sites["committed_kw_days"], mean_daily_rate=sites["daily_rate"])
    sites = sites.assign(own_revenue_usd=rules.replay(as_resources, "revenue_usd")["revenue_usd"])
    return rules.evaluate(rules.table("account", sites), "location_net_usd", "customer_usd", "csp_usd").frame


def _with_measured_drops(stated: pd.DataFrame, measurement: Measurement) -> pd.DataFrame:
    """`hours.csv`: the stated hours, beside the drops that the customer's own meter data gives."""
    columns = ["load_kw", "output_kw", "comparison_kw", "cap_kw", "loss_factor", "drop_kw"]
    columns += ["formula_kw", "formula_kw_rule", "credit_kw_rule"]
    drops = pd.concat([measured.location_hours[[*_SITE, "hour", *columns]] for measured in measurement.by_revision])
    drops = drops.astype(dict.fromkeys(_SITE, "str"))
    # As in the settlement, an hour that events share counts with its largest drop.
    drops = drops.sort_values("drop_kw", key=lambda kw: -kw, kind="stable").drop_duplicates([*_SITE, "hour"])

    hours = stated.drop(columns="place").assign(hour=clock.hours_ending_at(stated["interval_end"]))
    hours = hours.merge(drops, on=[*_SITE, "hour"], how="left")
    spread_kw = hours["drop_kw"] * 60 / Exact.of(hours["spread_minutes"])
    agrees = is_true(abs(spread_kw - hours["reduction_kw"]) <= _AGREES_WITHIN_KW)
    hours = hours.assign(
        interval_end=clock.ends(hours["hour"]),
        credited_from=hours["credited_from"].mask((hours["credited_from"] == "hourly") & ~agrees, "stated"),
    )
    return hours.drop(columns="hour").rename(columns={"formula_kw_rule": "rule", "credit_kw_rule": "credit_rule"})


def _test_means(rules: Rules, hours: pd.DataFrame) -> pd.DataFrame:
    """`test_means.csv`: each site's commitment and credit as means over its test, and how far it fell short."""
    in_test = hours[hours["assessed_in"] != "pai"]
    minutes = Exact.of(in_test["assessed_minutes"])
    weighted = in_test[_SITE].assign(
        minutes=minutes, committed=in_test["committed_kw"] * minutes, credited=in_test["credited_kw"] * minutes
    )
    sums = weighted.groupby(_SITE, as_index=False).sum()
    committed_kw = sums["committed"] / sums["minutes"]
    credited_kw = sums["credited"] / sums["minutes"]
    facts = sums[_SITE].assign(tested_commitment_kw=committed_kw, location_mean_kw=credited_kw)
    shortfall_kw = Exact.of(rules.replay(facts, "location_test_short_kw")["location_test_short_kw"])
    return sums[_SITE].assign(
        committed_kw=committed_kw, mean_credited_kw=credited_kw, shortfall_kw=shortfall_kw.rounded(_PLACES_OF_A_MEAN)
    )


def _shortfalls_alone(rules: Rules, sites: pd.DataFrame, hours: pd.DataFrame, test_means: pd.DataFrame) -> pd.DataFrame:
    """`shortfalls.csv`: what each site's own shortfalls would cost, with nothing to net them against.

    A test is priced at the site's own rate. The zone's is a mean of rates that are not this customer's to see.
    """
    in_pais = hours[hours["assessed_in"] == "pai"].groupby(_SITE)["shortfall_kwh"].sum()
    in_test_kw = test_means.set_index(_SITE)["shortfall_kw"]

    rows = sites.drop_duplicates(_SITE)[[*_SITE, "charge_rate", "ucap_factor", "rate_for_tests", "season_days"]]
    rows = rows.join(in_pais.rename("pai_shortfall_kwh"), on=_SITE).join(
        in_test_kw.rename("test_shortfall_kw"), on=_SITE
    )
    rows = rows[is_true(rows["pai_shortfall_kwh"] > 0) | is_true(rows["test_shortfall_kw"] > 0)]
    facts = rows.assign(
        shortfall_mwh=rows["pai_shortfall_kwh"] / 1000,
        net_position_kw=rows["test_shortfall_kw"],
        test_revenue_rate=rows["rate_for_tests"],
    )
    priced = rules.replay(facts, "unlimited_charge_usd", "test_rate", "zone_test_charge_usd")
    return rows.assign(
        test_rate=priced["test_rate"],
        pai_alone_usd=priced["unlimited_charge_usd"],
        test_alone_usd=priced["zone_test_charge_usd"],
    )
