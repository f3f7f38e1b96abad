"""A Peak Shaving Adjustment Plan, and the programs in it. A blank field is a gap for the review to list."""

import hashlib
import json
from typing import Annotated, Literal

from loadrules.calculators.peak_shaving.program import ShavingProgram
from loadrules.core.figures import show
from loadrules.core.models import (
    Amount,
    Code,
    Count,
    Day,
    Flag,
    Model,
    Percent,
    Text,
    Year,
)
from loadrules.grid.zones import Zone

Segment = Annotated[
    Literal["residential", "commercial", "small_industrial", "medium_industrial", "large_industrial"], Code
]


class Contact(Model):
    name: Text | None = None
    phone: Text | None = None
    email: Text | None = None


class Certification(Model):
    signed: Flag | None = None
    """Whether an officer has signed the certification form."""
    officer: Text | None = None
    title: Text | None = None
    signed_on: Day | None = None
    plan_digest: Text | None = None
    """The plan digest printed on the form."""


class ZoneValue(Model):
    zone: Zone
    existing_mw: Amount | None = None
    """Sites under contract and registered for the current summer."""
    planned_mw: Amount | None = None
    note: Text | None = None


class LegacyControl(Model):
    offered: Flag = False
    """Whether the plan offers Legacy Direct Load Control."""
    cycling_strategy: Text | None = None
    studies: list[Text] = []
    """Each load research study, with its date."""
    studies_provided: Flag | None = None
    """Whether copies come with the plan."""
    radio_signal: Flag | None = None
    uses_deemed_savings: Flag | None = None
    """Whether the impacts come from PJM's deemed savings report."""
    switch_operability_pct: Percent | None = None


class SegmentValue(Model):
    zone: Zone | None = None
    segment: Segment | None = None
    for_summer: Year | None = None
    """Blank: the plan's first summer. Rows for other summers do not count toward the summary."""
    customers: Count | None = None
    average_plc_kw: Amount | None = None
    average_shaving_kw: Amount | None = None
    note: Text | None = None


class Site(Model):
    account: Text | None = None
    """The EDC account number, if known."""
    name: Text | None = None
    address: Text | None = None
    zone: Zone | None = None
    segment: Segment | None = None
    plc_kw: Amount | None = None
    """The current PLC, actual or estimated."""
    expected_plc_kw: Amount | None = None
    shaving_kw: Amount | None = None
    letter_on: Day | None = None
    """When the customer's letter of support was submitted, if there is one."""


class Milestone(Model):
    zone: Zone | None = None
    segment: Segment | None = None
    summer: Year | None = None
    customers: Count | None = None
    """Cumulative, under contract by the start of that summer."""
    mw: Amount | None = None
    """Cumulative."""
    note: Text | None = None


class Plan(Model):
    """A Peak Shaving Adjustment Plan, under Attachment D of PJM Manual 19."""

    company: Text | None = None
    contact: Contact = Contact()
    submitted_on: Day | None = None
    first_summer: Year | None = None
    """The first summer of the forecast that the plan is for. Blank: the one after it is submitted."""
    tariff_or_order: Text | None = None
    """The RERRA-approved tariff or order, of which a copy comes with the plan."""
    certification: Certification = Certification()
    methods: Text | None = None
    """How load is reduced at customers' sites."""
    equipment: Text | None = None
    """What is controlled or installed, if anything."""
    customer_acquisition: Text | None = None
    """The plan and ability to acquire customers."""
    customer_types: Text | None = None
    market_support: Text | None = None
    """Support for the market potential and share, allowing for existing customers and competing CSPs."""
    regulatory_assumptions: Text | None = None
    """About regulatory approval, if any is needed."""
    legacy_dlc: LegacyControl = LegacyControl()
    zones: list[ZoneValue] = []
    segments: list[SegmentValue] = []
    sites: list[Site] = []
    programs: list[ShavingProgram] = []
    schedule: list[Milestone] = []

    @property
    def digest(self) -> str:
        """SHA-256 of what the officer certifies, whatever file it came in. What happens after signing is left out."""

        def content(value: object) -> object:
            if isinstance(value, Model):
                later = ("certification", "submitted_on", "letter_on")
                given = {n: v for n, v in vars(value).items() if v != type(value).model_fields[n].default}
                return {name: content(item) for name, item in given.items() if name not in later}
            return [content(item) for item in value] if isinstance(value, list) else show(value)

        return hashlib.sha256(json.dumps(content(self), sort_keys=True).encode()).hexdigest()


class OfferedSite(Model):
    """A site in a DR Sell Offer Plan."""

    entity: Text
    zone: Zone
    account: Text | None = None
    name: Text | None = None
    address: Text | None = None
    letter_on: Day | None = None
