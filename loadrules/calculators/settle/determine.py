"""The whole settlement: a year's registrations, events, meter data and PAIs in; revenue, charges and shares out."""

from dataclasses import replace

import pandas as pd

from loadrules.calculators.calculation import Calculation, Working
from loadrules.calculators.drop import set_aside
from loadrules.calculators.drop.tables import hourly_table
from loadrules.calculators.settle import netting, summaries, tables
from loadrules.calculators.settle.accounts import Accounts, draw_up
from loadrules.calculators.settle.called_hours import called_hours
from loadrules.calculators.settle.data_gaps import data_gaps
from loadrules.calculators.settle.headline import Totals, headline
from loadrules.calculators.settle.inputs import Season
from loadrules.calculators.settle.intake import CheckedSeason, checked_season
from loadrules.calculators.settle.pais import pais_by_hour
from loadrules.calculators.settle.spans import Spans, measure_spans
from loadrules.calculators.settle.substitutes import with_substitutes
from loadrules.calculators.settle.zone_tests import YearlyTest, yearly_test
from loadrules.core.execution import Execution
from loadrules.core.frames import is_true
from loadrules.engine.rules import RuleContext

_ALWAYS_WRITTEN = ("statement", "intervals")


def determine(context: RuleContext, season: Season, execution: Execution) -> Calculation:
    """Settle one delivery year."""
    checked = checked_season(context, season, execution)
    rules = checked.rules
    book = checked.book
    measurement = checked.measurement

    pais = pais_by_hour(rules, season.pai, book.year)
    called = called_hours(rules, book, measurement.by_revision, pais, measurement.portfolio.meter)
    in_pais = with_substitutes(rules, book, measurement, called.assessed("dispatch"), season.substitutes)
    spans = measure_spans(rules, in_pais, season.five_minutes, season.reserves)
    netted = netting.netted_intervals(rules, book, pais, spans.registrations)
    test = yearly_test(rules, season, book, called)
    accounts = draw_up(rules, season, book, spans, netted, test)

    netted = rules.replay(netted, "under_kw")
    steps = summaries.figures_in_formulas(rules, accounts.resources)
    result_tables = {
        "statement": tables.statement_table(accounts.resources).join(steps),
        "intervals": tables.intervals_table(netted),
        "pai_runs": summaries.pai_runs_table(netted),
        "stop_losses": tables.stop_losses_table(accounts.billing_months),
        "deadlines": summaries.deadlines_table(rules, test, netted),
        "customer_accounts": tables.totals_table(accounts.locations, ["customer_id"]),
        "registration_accounts": tables.totals_table(accounts.locations, ["registration_id", "resource_id"]),
        "location_accounts": tables.locations_table(accounts.locations),
        "performance": tables.performance_table(spans),
        "tests": tables.tests_table(test),
        "test_results": tables.results_of_tests_table(test),
        "election_options": tables.elections_table(test),
        "hourly": pd.concat([hourly_table(measured.location_hours) for measured in measurement.by_revision]),
        **tables.baseline_tables(measurement.by_revision),
    }
    totals = Totals.of(accounts.resources)
    is_untested = (test.registrations["status"] == "untested") & is_true(test.registrations["to_test_kw"] > 0)
    gaps = data_gaps(called, in_pais, netted, test)
    lacking_data = len(gaps.charged_registrations) if totals.is_charged else 0
    result = Calculation(
        outcome="charged" if totals.is_charged else "no_charge",
        headline=headline(book.year.name, totals, int(is_untested.sum()), lacking_data),
        revision=rules.revision,
        adverse=totals.is_charged,
        tables={
            name: table.reset_index(drop=True)
            for name, table in result_tables.items()
            if len(table) or name in _ALWAYS_WRITTEN
        },
        fields={
            "delivery_year": book.year.name,
            "manual_18_revision": rules.as_int("manual_18_revision"),
            **totals._asdict(),
            "registrations_lacking_data": lacking_data,
        },
        workings=_workings(checked, spans, netted, test, accounts),
        exhibits={
            "portfolio": measurement.portfolio,
            "book": book,
            "called": called,
            "spans": spans,
            "test": test,
            "accounts": accounts,
            "data_gaps": gaps,
        },
    )
    return _as_partial(result, measurement.set_aside) if len(measurement.set_aside) else result


def _as_partial(result: Calculation, faults: pd.DataFrame) -> Calculation:
    """The result of a run that set some registrations aside. They would have been netted with the rest."""
    caution = "Once they are netted with the rest, any charge may change. Without them:"
    return replace(
        result,
        outcome="incomplete",
        headline=f"{set_aside.headline_opening(faults)} {caution} {result.headline}",
        adverse=True,
        tables=result.tables | {"set_aside": faults},
        fields={"set_aside": faults} | result.fields,
    )


def _workings(
    checked: CheckedSeason, spans: Spans, netted: pd.DataFrame, test: YearlyTest, accounts: Accounts
) -> list[Working]:
    """Keep the facts from which `explain` traces each step, from a resource's dollars down to a location's drop."""
    rules = checked.rules
    resource_figures = ["revenue_usd", "performance_charge_usd", "stop_loss_usd", "net_usd"]
    account_keys = ["customer_id", "registration_id", "location_id"]
    tested = test.registrations[test.registrations["date"].notna()]
    # A registration is never in a PAI and a test that counts, so their spans can stand together.
    registration_spans = pd.concat([spans.registrations, test.spans.registrations])
    location_spans = pd.concat([spans.locations, test.spans.locations], join="inner")

    workings = [
        Working.of(rules, accounts.resources, ["resource_id"], resource_figures),
        Working.of(rules, accounts.billing_months, ["holder_name", "month_name"], ["over_stop_loss_usd"]),
        Working.of(rules, test.zones[test.zones["needs_test"]], ["zone", "product"], ["zone_test_charge_usd"]),
        Working.of(rules, netted, ["resource_id", "interval_end"], ["shortfall_kw", "bonus_kw"]),
        Working.of(rules, tested, ["registration_id", "date"], ["position_kw"]),
        Working.of(rules, registration_spans, ["registration_id", "interval_end"], ["performance_kw"]),
        Working.of(rules, location_spans, ["registration_id", "location_id", "interval_end"], ["location_kw"]),
        Working.of(rules, accounts.locations, account_keys, ["location_net_usd", "customer_usd"]),
    ]
    if accounts.shares:
        workings.append(Working.of(rules, pd.concat(accounts.shares), ["party", "amount"], ["quota_usd"]))
    drop_keys = ["event_id", "registration_id", "location_id", "interval_end"]
    for measured in checked.measurement.by_revision:
        workings.append(Working.of(measured.rules, measured.location_hours, drop_keys, ["drop_kw"]))
    return [working for working in workings if len(working.facts)]
