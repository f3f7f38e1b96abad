"""A statement for each customer. Each is the letter of a job of its own, which is given that customer's data alone."""

from collections.abc import Iterator
from dataclasses import replace
from typing import Any

import pandas as pd

from loadrules.calculators import drop
from loadrules.calculators.drop.inputs import Location, Portfolio
from loadrules.calculators.settle import AREA
from loadrules.calculators.settle.customer import CustomerYear, StatedHour, StatedLocation, determine_account
from loadrules.calculators.settle.stated import (
    customers_charged_on_gaps,
    customers_who_may,
    customers_with_unscaled_revenue,
    sites_lacking_data,
    stated_hours,
    stated_locations,
)
from loadrules.core.errors import InputError
from loadrules.core.findings import Finding
from loadrules.core.models import Flag, Model, Text, Whole
from loadrules.formats.folder import file_name
from loadrules.formats.output import csv_bytes
from loadrules.formats.read_context import ReadContext
from loadrules.formats.source import Source
from loadrules.jobs.drop import reading
from loadrules.jobs.drop.job import fitted_figures
from loadrules.jobs.drop.own_letters import request_for_extract
from loadrules.jobs.settle import own_data
from loadrules.jobs.settle.letter_facts import OTHER_MANUALS, events_given, load_in_hours_of
from loadrules.runner.determination import Determination
from loadrules.runner.job import Files, Input, Job
from loadrules.runner.letters import Letter
from loadrules.runner.request import Request
from loadrules.runner.tables import read_input

_REGISTRATIONS = reading.REGISTRATIONS._replace(shape=StatedLocation)
_ASSESSED = Input("assessed", "The hours in which the customer's sites were assessed.", shape=StatedHour)
_WITHHELD = "There was a remark on how its meter data was read. It is left out, as it names a file of ours."


class StatementHeading(Model):
    """The fields of `CustomerYear` that are in no table."""

    customer_id: Text
    year_name: Text
    revision: Whole
    sites_set_aside: list[Text]
    is_provisional: Flag
    sites_lacking_data: Whole
    charged_on_gaps: Flag
    sites_changed_hands: Flag
    rating_is_unconfirmed: Flag
    price_is_unconfirmed: Flag
    revenue_is_unscaled: Flag
    may_retest: Flag
    may_elect: Flag


class StatementOptions(reading.PortfolioOptions):
    heading: StatementHeading


def _with_stated_locations(inputs: tuple[Input, ...]) -> tuple[Input, ...]:
    return tuple(_REGISTRATIONS if declared == reading.REGISTRATIONS else declared for declared in inputs)


def _read(files: Files, options: StatementOptions, reader: ReadContext) -> CustomerYear:
    hours = read_input(_ASSESSED, files, reader)
    needs = reading.PortfolioNeeds(table_inputs=_with_stated_locations(reading.TABLE_INPUTS))
    portfolio = reading.read_portfolio(files, options, reader, needs)
    return CustomerYear(**dict(options.heading), portfolio=portfolio, hours=hours)


STATEMENT = Job(
    name="settle statement",
    summary="One customer's statement, which settle writes with --statements.",
    areas=("manual", drop.AREA, AREA),
    inputs=(*_with_stated_locations(reading.ALL_INPUTS), _ASSESSED),
    options=StatementOptions,
    read=_read,
    calculate=determine_account,
    other_manuals=OTHER_MANUALS,
    template="settle_statement.html",
    particulars=events_given,
    fitted=fitted_figures,
    worded_columns=("comparisons.basis", "baseline_days.explanation"),
    metered_load=load_in_hours_of("hours"),
)


def letters(settlement: Determination) -> Iterator[Letter]:
    """Yield the settlement's letter, and then each customer's statement if `--statements` was given."""
    yield Letter("letter", settlement, settlement.request.job.template)
    if settlement.options.statements:
        taken_names: set[str] = set()
        for customer_id, statement in customer_statements(settlement):
            yield Letter(f"statements/{file_name(customer_id, taken_names)}", statement, STATEMENT.template)


def customer_statements(settlement: Determination) -> Iterator[tuple[str, Determination]]:
    """Each customer's id, with the determination of its statement."""
    stated = stated_locations(settlement.result)
    hours = stated_hours(settlement.result)
    given: Portfolio = settlement.calculator_input.portfolio
    rows = given.registrations.reset_index(drop=True)  # The index is then `book_row`.
    customers = own_data.customers_of_rows(rows, stated["customer_id"])
    is_settled = rows.index.to_series().isin(stated.index)
    set_aside = settlement.result.tables.get("set_aside", rows.head(0))
    is_set_aside = rows["registration_id"].isin(set_aside["registration_id"])
    is_prd = stated["settled_as"] == "prd"
    doubtful_rating = _if_unconfirmed(settlement, "elcc_by_year", stated["customer_id"][~is_prd])
    doubtful_price = _if_unconfirmed(settlement, "zonal_price_by_year", stated["customer_id"][is_prd])
    unscaled = customers_with_unscaled_revenue(settlement.result)
    lacking_data = sites_lacking_data(settlement.result)
    charged_on_gaps = customers_charged_on_gaps(settlement.result)
    may_retest = customers_who_may(["hold_retest", "request_retest"], settlement.result, settlement.request.date)
    may_elect = customers_who_may(["elect_event"], settlement.result, settlement.request.date)

    with_stated = rows[[*Location.model_fields, "place"]].join(stated.drop(columns="customer_id"))
    portfolio = replace(given, registrations=with_stated, events=settlement.result.exhibits["portfolio"].events)
    for customer_id in stated["customer_id"].unique():
        is_theirs = customers == customer_id
        extract = own_data.extract_for(settlement.request.book, portfolio, is_theirs & ~is_set_aside, is_settled)
        own_hours = hours[hours["book_row"].isin(extract.registrations.index)]
        # The extract may know a registration by another name.
        own_hours = own_hours.assign(
            registration_id=extract.registrations["registration_id"][own_hours["book_row"]].array
        )
        heading = {
            "customer_id": customer_id,
            "year_name": settlement.result.fields["delivery_year"],
            "revision": settlement.result.revision,
            "sites_set_aside": list(rows.loc[is_theirs & is_set_aside, "location_id"].dropna().unique()),
            "is_provisional": bool(len(set_aside)),
            "sites_lacking_data": int(lacking_data.get(customer_id, 0)),
            "charged_on_gaps": customer_id in charged_on_gaps,
            "sites_changed_hands": bool(rows["location_id"][~is_theirs].isin(rows["location_id"][is_theirs]).any()),
            "rating_is_unconfirmed": customer_id in doubtful_rating,
            "price_is_unconfirmed": customer_id in doubtful_price,
            "revenue_is_unscaled": customer_id in unscaled,
            "may_retest": customer_id in may_retest,
            "may_elect": customer_id in may_elect,
        }
        try:
            statement = _request(settlement, extract, own_hours, heading).determine()
        except InputError:
            # The customer's data may not be enough to measure with, as when a WPL needs an earlier tenant's winter.
            # With no events nothing is measured, and the statement marks each hour's credit as stated.
            statement = _request(settlement, _without_events(extract), own_hours, heading).determine()
        yield customer_id, statement


def _if_unconfirmed(settlement: Determination, parameter: str, customer_ids: "pd.Series[str]") -> set[str]:
    """These customers, if the settlement applied the parameter and it is marked as unconfirmed. Otherwise none."""
    applied = settlement.rules.get(f"{AREA}.{parameter}")
    return set(customer_ids) if applied and applied.unconfirmed else set()


def _without_events(extract: Portfolio) -> Portfolio:
    return replace(
        extract,
        events=extract.events.head(0),
        lmp=extract.lmp.head(0),
        comparable_days=extract.comparable_days.head(0),
        remedies=extract.remedies.head(0),
    )


def _request(settlement: Determination, extract: Portfolio, hours: pd.DataFrame, heading: dict[str, Any]) -> Request:
    """None of the settlement's options is passed on, since they hold the CSP's other rates and shares."""
    request = request_for_extract(settlement, settlement.calculator_input.portfolio, extract)
    original = request.options["original"]
    # How a file was read is told by quoting its headings, and any heading may name another customer.
    original = original | {"findings": list(_without_names_of_files(settlement, original["findings"])), "read_as": []}
    assessed = Source(f"{_ASSESSED.name}-extract.csv", csv_bytes(hours.drop(columns="book_row"), unrounded=True))
    return replace(
        request,
        job=STATEMENT,
        files={**request.files, _ASSESSED.name: [assessed] if len(hours) else []},
        options={"original": original, "heading": heading},
    )


def _without_names_of_files(settlement: Determination, findings: list[list[Any]]) -> Iterator[list[str]]:
    """The findings from reading the CSP's files, less those that quote the name of a file or of an unused column."""
    file_names = [source.name for _, source in settlement.request.sources]
    for finding in map(Finding._make, findings):
        if finding.rule == "input.unused_column":
            continue
        if any(name in finding.message or name in finding.cure for name in file_names):
            finding = finding._replace(message=_WITHHELD, cure="Ask us about it.")
        yield list(finding)
