"""A submission. Nearly every field may be blank, because an incomplete one is reviewed, not refused."""

import re
from typing import Annotated, Any, Literal

from pydantic import AfterValidator, BeforeValidator, Field

from loadrules.core import values
from loadrules.core.errors import BadValueError
from loadrules.core.models import (
    Amount,
    Code,
    Day,
    Flag,
    Model,
    Month,
    Number,
    Percent,
    Share,
    Text,
    Whole,
    Year,
    within,
)
from loadrules.grid.zones import State, Zone


def _answer(value: Any) -> Any:
    try:
        return "yes" if values.flag(str(value)) else "no"
    except BadValueError:
        return value


def _one_day(shape: list[Any]) -> list[Any]:
    if len(shape) != 24:
        raise BadValueError(f"It has {len(shape)} values.", "Give 24, for the hours ending 1 to 24.")
    return shape


Word = Annotated[Text, AfterValidator(lambda text: re.sub("data_?cent(er|re)s?", "data_center", values.word(text)))]
Withheld = Literal[
    "owner", "location", "lse", "load_type", "configuration", "site_control", "permitting", "online_date",
    "stage_details", "financial_commitment", "minimum_demand_pct", "term_years", "exit_fee", "capacity_mw",
]  # fmt: skip


class Submitter(Model):
    name: Text | None = None
    """The EDC or LSE that submits."""
    kind: Annotated[Literal["edc", "lse"], Code] | None = None
    contact: Text | None = None
    """Whom to ask about the submission."""


class Rerra(Model):
    state: State
    provided_on: Day | None = None
    """When the RERRA was given the adjustment."""
    waived: Flag | None = None
    """Whether the RERRA waived its review."""
    meeting_held: Flag | None = None
    feedback: Text | None = None
    """What the RERRA said. It is never made public."""
    submitter_response: Text | None = None
    """The submitter's view of that feedback."""
    verified: Flag | None = None
    """Whether the RERRA has verified that this account is accurate."""


class Step(Model):
    year: Year | None = None
    """Each value holds until the next year given."""
    capacity_mw: Number | None = None
    """The facility's size as a load."""
    demand_mw: Number | None = None
    """Expected demand at the summer peak. Negative for a reduction."""


class Total(Step):
    zone: Zone
    low_mw: Number | None = None
    """Demand in the low scenario."""
    high_mw: Number | None = None
    """Demand in the high scenario."""
    note: Text | None = None


class MonthlyStep(Model):
    year: Year
    month: Month
    """Each value holds until the next month given in its year. Earlier months take the last value before them."""
    demand_mw: Number


class Terms(Model):
    minimum_demand_pct: Percent | None = None
    """The share of capacity billed whatever the use, from 0 to 100."""
    term_years: Amount | None = None
    exit_fee: Text | None = None


class Duplicate(Model):
    answer: Annotated[Literal["yes", "no", "no_response"], Code, BeforeValidator(_answer)] | None = None
    """Has the customer asked for the same load elsewhere? Needed without an ESO or CC; blank counts as no response."""
    sites: Annotated[Whole, within(1)] | None = None
    """How many sites, this one included."""
    locations: list[Text] = []
    """The other locations: the zone, if in PJM."""
    mw: Amount | None = None
    """How much of this project's largest demand is duplicative."""
    justification: Text | None = None
    """Why it should count, where sites, locations and MW cannot be given."""


class Project(Model):
    id: Text | None = None
    """Your own short name for the project."""
    owner: Text | None = None
    zone: Zone | None = None
    state: State | None = None
    location: Text | None = None
    lse: Text | None = None
    """The Load Serving Entity where the load will be."""
    load_type: Word | None = Field(None, examples=["data_center", "industrial", "crypto", "electrification", "other"])
    """Projects of one zone and load type count together toward the threshold."""
    data_center_type: Text | None = Field(None, examples=["hyperscale", "colocation", "enterprise", "ai_training"])
    configuration: Annotated[Literal["network", "co_located"], Code] | None = None
    site_control: Text | None = Field(None, examples=["owned", "leased", "option", "none"])
    permitting: Text | None = Field(None, examples=["complete", "in_progress", "not_started"])
    online_date: Day | None = None
    stage: Annotated[Literal["eso", "cc", "other"], Code] | None = None
    """Electric Service Obligation, Construction Commitment, or other."""
    stage_details: Text | None = None
    """The milestones cleared. Needed for stage other."""
    supply_commitment: Flag | None = None
    """Whether there is a long-term supply commitment."""
    financial_commitment: Flag | None = None
    """Whether there is credit or collateral support, or investment in infrastructure."""
    financial_terms: Terms = Terms()
    firm_capacity_mw: Amount | None = None
    """The capacity that the commitments cover, if it is not the whole project."""
    duplicate: Duplicate = Duplicate()
    substantiated: Flag = False
    """Whether data backs the project's own utilization and ramp, so that the industry's do not apply."""
    behind_the_meter: Flag = False
    """Whether the adjustment involves behind-the-meter generation."""
    withheld: list[Annotated[Withheld, Code]] = []
    """Fields left blank because state law forbids sharing them."""
    withheld_under: Text | None = None
    """That law."""
    hourly_shape: Annotated[list[Share], AfterValidator(_one_day)] | None = None
    """24 shares of peak demand, for the hours ending 1 to 24."""
    schedule: list[Step] = []
    monthly: list[MonthlyStep] = []


class Submission(Model):
    """A request to adjust the load forecast, under Attachment B of PJM Manual 19."""

    submitter: Submitter = Submitter()
    forecast_year: Year | None = None
    """The year of the forecast that the request is for."""
    intent_notified_on: Day | None = None
    """When PJM was told of the intent to submit."""
    submitted_on: Day | None = None
    own_forecast_adjusted: Flag | None = None
    """Whether the submitter has adjusted, or will adjust, its own financial or planning forecast."""
    agreements_allow_sharing: Flag | None = None
    """Whether its nondisclosure agreements allow sharing with PJM."""
    supplemental_projects: list[Text] | None = None
    """Linked supplemental projects reviewed at TEAC or SRRTEP."""
    states: list[State] = []
    """The states served. Each needs a RERRA record."""
    hourly_data: Text | None = None
    """The file that gives hourly load history, or expected hourly behavior."""
    independent_analysis: Text | None = None
    """Any independent analysis of the load change."""
    methodology_document: Text | None = None
    """The public document on the submitter's process and methodology."""
    totals_explanation: Text | None = None
    """Why the totals differ from the projects' sums, if they do."""
    rerra: list[Rerra] = []
    totals: list[Total] = []
    projects: list[Project] = []
