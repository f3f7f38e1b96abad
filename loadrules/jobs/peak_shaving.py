"""The jobs `peak-shaving review`, `certify`, `triggers` and `rate`: their inputs, and how those are read."""

from functools import partial
from typing import Any

import pandas as pd

from loadrules.calculators.peak_shaving import AREA
from loadrules.calculators.peak_shaving.certification import PlanToCertify, prepare_certification
from loadrules.calculators.peak_shaving.performance import PerformanceHour
from loadrules.calculators.peak_shaving.plan import OfferedSite, Plan
from loadrules.calculators.peak_shaving.rating import RatingInputs, rate_program
from loadrules.calculators.peak_shaving.review import FiledPlans, review_plans
from loadrules.calculators.peak_shaving.sites import SiteClaim, is_same_entity, plain_account
from loadrules.calculators.peak_shaving.triggers import ProgramWeather, list_triggers
from loadrules.calculators.weather import StationWeight
from loadrules.core.blanks import blank_cells
from loadrules.core.errors import Fault, Faults, InputError, run_all
from loadrules.core.frames import records
from loadrules.core.models import Text
from loadrules.formats.documents import read_document
from loadrules.formats.layouts import MeterRow
from loadrules.formats.meter.files import read_meter
from loadrules.formats.output import csv_bytes
from loadrules.formats.peak_shaving import FORM, read_program
from loadrules.formats.read_context import FileOptions, MeterOptions, ReadContext
from loadrules.formats.source import Source
from loadrules.formats.weather import Observation, read_weather
from loadrules.formats.wording import wording_text
from loadrules.reports.peak_shaving import CHARTS
from loadrules.runner.determination import Determination
from loadrules.runner.job import Files, Input, Job
from loadrules.runner.letters import letters_to_parties
from loadrules.runner.request import Request
from loadrules.runner.tables import read_input

# peak-shaving review

_PLANS = Input("plans", "The plans.", required=True, many=True, positional=True, shape=FORM)
_SELL_OFFERS = Input(
    "sell_offers",
    "Sites in DR Sell Offer Plans: entity, zone, account, address, letter_on.",
    many=True,
    reviewer=True,
    shape=OfferedSite,
)


def _read_filed_plans(files: Files, _: FileOptions, reader: ReadContext) -> FiledPlans:
    plan_readers = [partial(read_document, source, Plan, reader, FORM) for source in files[_PLANS.name]]
    offered_sites, *plans = run_all(lambda: read_input(_SELL_OFFERS, files, reader, sheet="sites"), *plan_readers)
    return FiledPlans(plans=plans, sell_offers=_as_claims(offered_sites))


def _as_claims(offered_sites: pd.DataFrame) -> list[SiteClaim]:
    """The rows of the sell offers as claims. A site that cannot be identified is refused."""
    is_unidentified = blank_cells(offered_sites["account"]) & blank_cells(offered_sites["address"])
    faults = Faults()
    for place in offered_sites["place"][is_unidentified]:
        faults.append(Fault(place, "It has neither an account nor an address.", "Give one."))
    faults.raise_any()

    claims = offered_sites.assign(letter_on=offered_sites["letter_on"].dt.date)[list(SiteClaim._fields)]
    return [SiteClaim(**claim) for claim in records(claims)]


def _request_for_each_company(joint_review: Determination) -> dict[str, Request]:
    """For each company's letter, a request that gives the same figures from only what that company may see."""
    companies = joint_review.result.exhibits["companies"]

    def other_files(company: str) -> Files:
        return {_SELL_OFFERS.name: _claims_visible_to(company, joint_review)}

    return joint_review.split(_PLANS.name, companies, other_files)


def _claims_visible_to(company: str, joint_review: Determination) -> list[Source]:
    """A file of sell offers that stands in for all the claims that bear on one company's sites.

    Of a rival's claim, the company learns only that it exists and the date of its letter. So the claim is written with
    no name, and with the company's own account or address for the site. Its own sell offers are passed on as they are.
    """
    claims = []
    for claim, rivalry in joint_review.result.exhibits["contested_sites"]:
        if claim.entity != company or not claim.zone:
            continue
        stand_in = claim._replace(entity="another entity", letter_on=None)
        if plain_account(claim.account):
            stand_in = stand_in._replace(address=None)  # which could match the company's other sites there too
        if rivalry.rivals:
            claims.append(stand_in._replace(letter_on=rivalry.rival_letter_on))
        if rivalry.near_rivals:
            claims.append(stand_in._replace(is_uncertain=True))
    for offer in joint_review.calculator_input.sell_offers:
        if is_same_entity(offer.entity, company):
            claims.append(offer)
    if not claims:
        return []
    return [Source("other-claims-extract.csv", csv_bytes(pd.DataFrame(claims)))]


REVIEW = Job(
    name="peak-shaving review",
    summary="Review PLANS (YAML, JSON or workbooks) together, under Manual 19, Attachment D.",
    areas=("manual", AREA),
    inputs=(_PLANS, _SELL_OFFERS),
    options=FileOptions,
    read=_read_filed_plans,
    calculate=review_plans,
    template="peak_shaving_plan.html",
    letters=letters_to_parties,
    parties=_request_for_each_company,
)


# peak-shaving certify

_PLAN = Input("plan", "The plan.", required=True, positional=True, shape=FORM)
_WORDING = Input(
    "wording",
    "PJM's wording: pasted text, or Manual 19 as text or PDF. It is remembered.",
    remembered=wording_text,
    reviewer=True,
)


def _read_plan_to_certify(files: Files, _: FileOptions, reader: ReadContext) -> PlanToCertify:
    paragraphs = []
    for source in files[_WORDING.name]:
        paragraphs += reader.text(source).split("\n\n")
    return PlanToCertify(plan=read_document(files[_PLAN.name][0], Plan, reader, FORM), wording=paragraphs)


def _certification_particulars(determination: Determination) -> dict[str, Any]:
    inputs: PlanToCertify = determination.calculator_input
    plan = inputs.plan.content
    return {"company": plan.company, "first_summer": plan.first_summer, "wording": inputs.wording}


CERTIFY = Job(
    name="peak-shaving certify",
    summary="Write the officer's certification form for PLAN, ready to fill in and sign.",
    areas=("manual", AREA),
    inputs=(_PLAN, _WORDING),
    options=FileOptions,
    read=_read_plan_to_certify,
    calculate=prepare_certification,
    template="certification.html",
    particulars=_certification_particulars,
    is_form=True,
)


# peak-shaving triggers

_PROGRAM = Input(
    "program", "A program as YAML or JSON, or a plan that holds it.", required=True, shape="peak-shaving/plan.yaml"
)
_WEATHER = Input(
    "weather",
    "Hourly temperature and humidity by station, past or forecast.",
    required=True,
    many=True,
    shape=Observation,
)
_STATIONS = Input(
    "stations",
    "zone, station, weight: in place of the weights in PJM's Load Forecast Supplement.",
    reviewer=True,
    shape=StationWeight,
)


class ProgramOptions(FileOptions):
    name: Text | None = None
    """The program's name. Required if --program is a plan with several programs."""


def _read_program_weather(files: Files, options: ProgramOptions, reader: ReadContext) -> ProgramWeather:
    program, observations, stations = run_all(
        lambda: read_program(files[_PROGRAM.name][0], reader, options.name),
        lambda: read_weather(files[_WEATHER.name], reader),
        lambda: read_input(_STATIONS, files, reader),
    )
    return ProgramWeather(program=program, observations=observations, stations=stations)


def _program_particulars(inputs: ProgramWeather) -> dict[str, Any]:
    """The program's terms, which head its letter."""
    program = inputs.program.content
    terms = ("name", "zone", "participating_mw", "hours_ending", "thi_trigger")
    mw_by_year = sorted([row.year, row.mw] for row in program.mw_by_year)
    return {"program": {term: getattr(program, term) for term in terms}, "mw_by_year": mw_by_year}


TRIGGERS = Job(
    name="peak-shaving triggers",
    summary="List the days and hours that a program must run on some weather, with its hourly impact.",
    areas=("manual", "weather", AREA),
    inputs=(_PROGRAM, _WEATHER, _STATIONS),
    options=ProgramOptions,
    read=_read_program_weather,
    calculate=list_triggers,
    template="peak_shaving_program.html",
    particulars=lambda determination: _program_particulars(determination.calculator_input),
    charts=CHARTS,
)


# peak-shaving rate

_PERFORMANCE = Input(
    "performance",
    "interval_end, metered_mw, cbl_mw, and optionally participating_mw: the participants' totals.",
    many=True,
    shape=PerformanceHour,
)
_METER = Input("meter", "The participants' meter data, in place of --performance.", many=True, shape=MeterRow)


class RatingOptions(ProgramOptions, MeterOptions):
    """The options for a program, and those for reading meter data."""


def _read_rating_inputs(files: Files, options: RatingOptions, reader: ReadContext) -> RatingInputs:
    if bool(files[_PERFORMANCE.name]) == bool(files[_METER.name]):
        raise InputError.at("--performance", "One of --performance and --meter is needed.", "Give one, and not both.")
    program_weather, totals, meter = run_all(
        lambda: _read_program_weather(files, options, reader),
        lambda: read_input(_PERFORMANCE, files, reader),
        lambda: read_meter(files[_METER.name], reader),
    )
    return RatingInputs(program_weather=program_weather, totals=totals, meter=meter)


RATE = Job(
    name="peak-shaving rate",
    summary="Rate a program's performance, and give its adjusted MW.",
    areas=("manual", "weather", "drop", AREA),
    inputs=(_PROGRAM, _WEATHER, _STATIONS, _PERFORMANCE, _METER),
    options=RatingOptions,
    read=_read_rating_inputs,
    calculate=rate_program,
    template="peak_shaving_program.html",
    particulars=lambda determination: _program_particulars(determination.calculator_input.program_weather),
    charts=CHARTS,
)
