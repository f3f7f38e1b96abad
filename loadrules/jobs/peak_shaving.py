"""The jobs `peak-shaving review`, `certify`, `triggers` and `rate`."""

from functools import partial
from typing import Any

import pandas as pd

from loadrules.calculators.peak_shaving import AREA
from loadrules.calculators.peak_shaving.certification import Undertaking, certify
from loadrules.calculators.peak_shaving.plan import OfferedSite, Plan
from loadrules.calculators.peak_shaving.rating import Performance, Record, rate
from loadrules.calculators.peak_shaving.review import Filing, review
from loadrules.calculators.peak_shaving.sections import company_of
from loadrules.calculators.peak_shaving.triggers import Operation, triggers
from loadrules.calculators.weather import StationWeight
from loadrules.core.errors import Fault, Faults, InputError, all_of
from loadrules.core.frames import records
from loadrules.core.models import Text
from loadrules.core.values import word
from loadrules.formats.documents import read_document
from loadrules.formats.layouts import MeterRow
from loadrules.formats.meter.files import read_meter
from loadrules.formats.output import csv_bytes
from loadrules.formats.peak_shaving import FORM, read_program
from loadrules.formats.read_context import FileOptions, MeterOptions, ReadContext
from loadrules.formats.source import Source
from loadrules.formats.tables import read_table
from loadrules.formats.weather import Observation, read_weather
from loadrules.formats.wording import wording_text
from loadrules.reports.peak_shaving import CHARTS
from loadrules.runner.determination import Determination
from loadrules.runner.job import Files, Input, Job
from loadrules.runner.letters import letters_to_parties
from loadrules.runner.request import Request


class ProgramOptions(FileOptions):
    name: Text | None = None
    """Which program, where --program is a plan with several."""


class RatingOptions(ProgramOptions, MeterOptions):
    pass


def _read_filing(files: Files, _: FileOptions, reader: ReadContext) -> Filing:
    offers, *plans = all_of(
        partial(read_table, files["sell_offers"], OfferedSite, reader, "sites"),
        *(partial(read_document, source, Plan, reader, FORM) for source in files["plans"]),
    )
    unknown = offers["place"][offers["account"].isna() & offers["address"].isna()]
    Faults(Fault(place, "It has neither an account nor an address.", "Give one.") for place in unknown).raise_any()
    return Filing(plans, records(offers.assign(letter_on=offers["letter_on"].dt.date)))


def _parties(whole: Determination) -> dict[str, Request]:
    names = [company_of(document) for document in whole.calculator_input.plans]
    return whole.split("plans", names, lambda name: {"sell_offers": _rival_claims(whole, name)})


def _rival_claims(whole: Determination, company: str) -> list[Source]:
    """Of others' claims, one company sees only that they exist, in its own words for the site, and a letter's date."""
    rows = [
        {
            "entity": "another entity",
            **{n: claim[n] for n in ("zone", "account", "address")},
            "letter_on": claim["rival_letter_on"],
        }
        for claim in whole.result.exhibits["claims"]
        if claim["entity"] == company and claim["rivals"]
    ]
    rows += [
        offer | {"name": None} for offer in whole.calculator_input.offers if word(offer["entity"]) == word(company)
    ]
    table = pd.DataFrame(rows, columns=["entity", "zone", "account", "address", "letter_on"])
    return [Source("other-claims-extract.csv", csv_bytes(table))] if rows else []


def _read_undertaking(files: Files, _: FileOptions, reader: ReadContext) -> Undertaking:
    wording = [paragraph for source in files["wording"] for paragraph in reader.text(source).split("\n\n")]
    return Undertaking(read_document(files["plan"][0], Plan, reader, FORM), wording)


def _read_operation(files: Files, options: ProgramOptions, reader: ReadContext) -> Operation:
    return Operation(
        *all_of(
            lambda: read_program(files["program"][0], reader, options.name),
            lambda: read_weather(files["weather"], reader),
            lambda: read_table(files["stations"], StationWeight, reader, "stations"),
        )
    )


def _read_record(files: Files, options: RatingOptions, reader: ReadContext) -> Record:
    if bool(files["performance"]) == bool(files["meter"]):
        raise InputError.at("--performance", "One of --performance and --meter is needed.", "Give one, and not both.")
    return Record(
        *all_of(
            lambda: _read_operation(files, options, reader),
            lambda: read_table(files["performance"], Performance, reader, "performance"),
            lambda: read_meter(files["meter"], reader),
        )
    )


def _certification_particulars(determination: Determination) -> dict[str, Any]:
    plan = determination.calculator_input.plan.content
    return {
        "company": plan.company,
        "first_summer": plan.first_summer,
        "wording": determination.calculator_input.wording,
    }


def _program_particulars(operation: Operation) -> dict[str, Any]:
    names = ("name", "zone", "participating_mw", "hours_ending", "thi_trigger")
    return {"program": {name: getattr(operation.program.content, name) for name in names}}


_OPERATION = (
    Input(
        "program", "A program as YAML or JSON, or a plan that holds it.", required=True, shape="peak-shaving/plan.yaml"
    ),
    Input(
        "weather",
        "Hourly temperature and humidity by station, past or forecast.",
        required=True,
        many=True,
        shape=Observation,
    ),
    Input("stations", "zone, station, weight: in place of the supplement's map.", reviewer=True, shape=StationWeight),
)
REVIEW = Job(
    name="peak-shaving review",
    summary="Review PLANS (YAML, JSON or workbooks) together, under Manual 19, Attachment D.",
    areas=("manual", AREA),
    inputs=(
        Input("plans", "The plans.", required=True, many=True, positional=True, shape=FORM),
        Input(
            "sell_offers",
            "Sites in DR Sell Offer Plans: entity, zone, account, address, letter_on.",
            many=True,
            reviewer=True,
            shape=OfferedSite,
        ),
    ),
    options=FileOptions,
    read=_read_filing,
    calculate=review,
    template="peak_shaving_plan.html",
    letters=letters_to_parties,
    parties=_parties,
)
CERTIFY = Job(
    name="peak-shaving certify",
    summary="Write the officer's certification form for PLAN, ready to fill in and sign.",
    areas=("manual", AREA),
    inputs=(
        Input("plan", "The plan.", required=True, positional=True, shape=FORM),
        Input(
            "wording",
            "PJM's wording: pasted text, or Manual 19 as text or PDF. It is remembered.",
            remembered=wording_text,
            reviewer=True,
        ),
    ),
    options=FileOptions,
    read=_read_undertaking,
    calculate=certify,
    template="certification.html",
    particulars=_certification_particulars,
    is_form=True,
)
TRIGGERS = Job(
    name="peak-shaving triggers",
    summary="List the days and hours that a program must run on some weather, with its hourly impact.",
    areas=("manual", "weather", AREA),
    inputs=_OPERATION,
    options=ProgramOptions,
    read=_read_operation,
    calculate=triggers,
    template="peak_shaving_program.html",
    particulars=lambda determination: _program_particulars(determination.calculator_input),
    charts=CHARTS,
)
RATE = Job(
    name="peak-shaving rate",
    summary="Rate a program's performance, and give its adjusted MW.",
    areas=("manual", "weather", "drop", AREA),
    inputs=(
        *_OPERATION,
        Input(
            "performance", "interval_end, metered_mw, cbl_mw: the participants' totals.", many=True, shape=Performance
        ),
        Input("meter", "In place of that, the participants' meter data.", many=True, shape=MeterRow),
    ),
    options=RatingOptions,
    read=_read_record,
    calculate=rate,
    template="peak_shaving_program.html",
    particulars=lambda determination: _program_particulars(determination.calculator_input.operation),
    charts=CHARTS,
)
