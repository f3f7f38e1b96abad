"""What an EDC or LSE submits: its projects, its zone totals and its RERRA reviews (Manual 19, Attachment B).

Nearly every field may be blank, because an incomplete submission is reviewed, not refused. The rule files say which
blanks are gaps.

These models are the only description of a submission. The YAML and JSON readers, the Excel form and the published
JSON Schema are all made from them, so a field added here appears in each, with its docstring as the help. The names
of the classes are published in the schema.
"""

import re
from fractions import Fraction
from typing import Annotated, Any

from pydantic import AfterValidator, BeforeValidator, Field

from loadrules.core import values
from loadrules.core.errors import BadValueError
from loadrules.core.models import (
    Amount,
    Day,
    Flag,
    LatestDay,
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
from loadrules.engine.choices import OneOf
from loadrules.grid.zones import State, Zone


def _spell_yes_or_no(answer: Any) -> Any:
    """Turn Y, true and the like into "yes" or "no". Any other answer is left for the list of codes to judge."""
    try:
        return "yes" if values.flag(str(answer)) else "no"
    except BadValueError:
        return answer


def _spell_load_type(text: str) -> str:
    """Give "Data Centers" and "datacentre" one spelling, so that their projects count together."""
    return re.sub("data_?cent(er|re)s?", "data_center", values.normalize_word(text))


def _require_24_hours(shape: list[Fraction]) -> list[Fraction]:
    if len(shape) != 24:
        raise BadValueError(f"It has {len(shape)} values.", "Give 24, for the hours ending 1 to 24.")
    return shape


LoadType = Annotated[Text, AfterValidator(_spell_load_type)]
DuplicateAnswer = Annotated[str, OneOf("large_load.duplicate_answer"), BeforeValidator(_spell_yes_or_no)]
ContributionAnswer = Annotated[
    str, OneOf("large_load.construction_contribution_made"), BeforeValidator(_spell_yes_or_no)
]
"""Not a flag, in which "none" would be a placeholder. Here it is a denial."""
HourlyShape = Annotated[list[Share], AfterValidator(_require_24_hours)]
WithholdableField = Annotated[str, OneOf("large_load.withheld_item")]
"""The fields of a project that a submitter may withhold under state law."""


class Submitter(Model):
    name: Text | None = None
    """The Electric Distribution Company (EDC) or Load Serving Entity (LSE) that submits."""
    kind: Annotated[str, OneOf("large_load.submitter_kind")] | None = None
    """Whether the submitter is an EDC or an LSE."""
    contact: Text | None = None
    """Whom to ask about the submission."""


class Rerra(Model):
    state: State
    """The state whose Relevant Electric Retail Regulatory Authority (RERRA) was offered a review."""
    provided_on: LatestDay | None = None
    """When the RERRA was given the adjustment."""
    waived: Flag | None = None
    """Whether the RERRA waived its review."""
    meeting_held: Flag | None = None
    """Whether the submitter met with the RERRA."""
    feedback: Text | None = None
    """What the RERRA said. It is never made public."""
    submitter_response: Text | None = None
    """The submitter's view of that feedback."""
    verified: Flag | None = None
    """Whether the RERRA has verified that this account is accurate."""


class Step(Model):
    year: Year | None = None
    """The first year of these figures. They hold until the next year given."""
    capacity_mw: Number | None = None
    """The facility's size as a load, in MW."""
    demand_mw: Number | None = None
    """Expected demand at the summer peak, in MW. Negative for a reduction."""


class Total(Step):
    zone: Zone
    """The transmission zone that these totals are for."""
    low_mw: Number | None = None
    """Demand in the low scenario, in MW."""
    high_mw: Number | None = None
    """Demand in the high scenario, in MW."""
    note: Text | None = None
    """Why these totals differ from the projects' sums, if they do."""
    area: Text | None = None
    """The part of the zone that they are for, such as one utility's territory. The zone's totals are the sum of its
    areas, so give an area on all of a zone's rows or on none."""

    @property
    def where(self) -> str:
        """The zone, and the area if there is one, as in DOM/NVEC."""
        return f"{self.zone}/{self.area}" if self.area else self.zone


class MonthlyStep(Model):
    year: Year
    month: Month
    """From 1 to 12. The demand holds until the next month given in this year. Months before the first one given keep
    the last figure of an earlier year."""
    demand_mw: Number
    """Expected demand in the month, in MW."""


class Terms(Model):
    minimum_demand_pct: Percent | None = None
    """The percentage of capacity that is billed even if it is not used, from 0 to 100."""
    term_years: Amount | None = None
    """The length of the agreement, in years."""
    exit_fee: Text | None = None
    """What the customer pays if it leaves early."""


class Construction(Model):
    status: Annotated[str, OneOf("large_load.construction_status")] | None = None
    """For a Construction Commitment: whether the facilities are being built, or are in the capital plan."""
    contribution_made: ContributionAnswer | None = None
    """For a Construction Commitment: whether the customer has made a contribution in aid of construction (CIAC)."""
    contribution_usd: Amount | None = None
    """What the customer has contributed so far, in dollars."""


class Duplicate(Model):
    answer: DuplicateAnswer | None = None
    """Has the customer asked for the same load elsewhere? Needed without an ESO or CC; blank counts as no response."""
    sites: Annotated[Whole, within(1)] | None = None
    """At how many sites the customer has asked for this load, this one included."""
    locations: list[Text] = []
    """Where the other sites are. For a site in PJM, give its zone."""
    mw: Amount | None = None
    """How much of this project's largest demand is duplicative, in MW."""
    justification: Text | None = None
    """Why the project should still count, if the sites, locations and MW cannot be given."""


class Project(Model):
    # To have the rules check a new field, see the top of rules/large_load/completeness.yaml.
    id: Text | None = None
    """Your own short name for the project."""
    owner: Text | None = None
    """Who owns the facility."""
    zone: Zone | None = None
    """The transmission zone where the load will be."""
    state: State | None = None
    """The state where the load will be. It needs a RERRA record. If blank, it is told from the location or the zone."""
    location: Text | None = None
    """The county, town or address of the site."""
    lse: Text | None = None
    """The Load Serving Entity where the load will be."""
    load_type: LoadType | None = Field(
        None, examples=["data_center", "industrial", "crypto", "electrification", "other"]
    )
    """The industry. Projects of one zone and load type count together toward the threshold."""
    data_center_type: Text | None = Field(None, examples=["hyperscale", "colocation", "enterprise", "ai_training"])
    """For a data center, its type, if known."""
    configuration: Annotated[str, OneOf("large_load.configuration")] | None = None
    """Whether it is network load, or is co-located with a generator."""
    site_control: Text | None = Field(None, examples=["owned", "leased", "option", "none"])
    """The customer's rights to the site."""
    permitting: Text | None = Field(None, examples=["complete", "in_progress", "not_started"])
    """How far permitting has come."""
    online_date: LatestDay | None = None
    """When the load starts. A month, a quarter or a year is read as its last day."""
    stage: Annotated[str, OneOf("large_load.stage")] | None = None
    """Electric Service Obligation (eso), Construction Commitment (cc), or other."""
    stage_details: Text | None = None
    """The milestones that the project has cleared. Needed if the stage is other."""
    supply_commitment: Flag | None = None
    """Whether there is a long-term supply commitment."""
    financial_commitment: Flag | None = None
    """Whether there is credit or collateral support, or investment in infrastructure."""
    financial_terms: Terms = Terms()
    firm_capacity_mw: Amount | None = None
    """The capacity that the commitments cover, in MW, if it is not the whole project."""
    duplicate: Duplicate = Duplicate()
    substantiated: Flag = False
    """Whether data backs the project's own utilization and ramp. The industry's apply until staff accept that data."""
    behind_the_meter: Flag = False
    """Whether the adjustment involves behind-the-meter generation."""
    withheld: list[WithholdableField] = []
    """Fields left blank because state law forbids sharing them."""
    withheld_under: Text | None = None
    """The state law that forbids sharing the withheld fields."""
    hourly_shape: HourlyShape | None = None
    """24 shares of peak demand, for the hours ending 1 to 24."""
    area: Text | None = None
    """The part of the zone where the load will be, named as in the totals. Needed only if they have several."""
    construction: Construction = Construction()
    schedule: list[Step] = []
    """Capacity and demand by year. Both are zero before the first year given."""
    monthly: list[MonthlyStep] = []
    """Demand by month, for the years in which it is known."""


class Submission(Model):
    """A request to adjust the load forecast, under Attachment B of PJM Manual 19."""

    submitter: Submitter = Submitter()
    forecast_year: Year | None = None
    """The year of the forecast that the request is for."""
    intent_notified_on: LatestDay | None = None
    """When PJM was told of the intent to submit."""
    submitted_on: Day | None = None
    """The date of the submission. It chooses the revision of the manual."""
    own_forecast_adjusted: Flag | None = None
    """Whether the submitter has adjusted, or will adjust, its own financial or planning forecast."""
    agreements_allow_sharing: Flag | None = None
    """Whether the submitter's nondisclosure agreements allow sharing with PJM."""
    supplemental_projects: list[Text] | None = None
    """Linked supplemental transmission projects that PJM's TEAC or SRRTEP committees have reviewed."""
    states: list[State] = []
    """The states served. Each needs a RERRA record."""
    hourly_data: Text | None = None
    """The name of the file that gives hourly load history, or expected hourly behavior."""
    independent_analysis: Text | None = None
    """The name of any independent analysis of the load change."""
    methodology_document: Text | None = None
    """The name of the public document on the submitter's process and methodology."""
    totals_explanation: Text | None = None
    """Why the totals differ from the projects' sums, if they do."""
    rerra: list[Rerra] = []
    """One record for each state, of its review by the Relevant Electric Retail Regulatory Authority."""
    totals: list[Total] = []
    """The submitter's own totals of capacity and demand, by zone and year."""
    projects: list[Project] = []
