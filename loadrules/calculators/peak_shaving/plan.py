"""A Peak Shaving Adjustment Plan, with the sections that Manual 19, Attachment D, asks for.

Nearly every field may be blank. A blank is then a gap for the review to list, and not a reason to refuse the file.
"""

import hashlib
import json
from typing import Annotated

from loadrules.calculators.peak_shaving.program import ShavingProgram
from loadrules.core.figures import show
from loadrules.core.models import Amount, Count, Day, Document, Flag, Model, Percent, Text, Year
from loadrules.engine.choices import OneOf
from loadrules.grid.zones import Zone

Segment = Annotated[str, OneOf("peak_shaving.segment")]

_FILLED_IN_AFTER_SIGNING = ("certification", "submitted_on", "letter_on")


class Contact(Model):
    """The person who submits the plan."""

    name: Text | None = None
    phone: Text | None = None
    email: Text | None = None


class Certification(Model):
    """The record of the officer's certification form."""

    signed: Flag | None = None
    """Whether an officer has signed the certification form."""
    officer: Text | None = None
    title: Text | None = None
    signed_on: Day | None = None
    plan_digest: Text | None = None
    """The plan digest printed on the form. It shows that the plan has not changed since it was signed."""


class ZoneValue(Model):
    """The plan's peak shaving value in one zone."""

    zone: Zone
    existing_mw: Amount | None = None
    """The MW of sites that are under contract and registered for the current summer."""
    planned_mw: Amount | None = None
    """The MW that are planned on top of that."""
    note: Text | None = None


class LegacyControl(Model):
    """The further details that a Legacy Direct Load Control program must give."""

    offered: Flag = False
    """Whether the plan offers Legacy Direct Load Control."""
    cycling_strategy: Text | None = None
    studies: list[Text] = []
    """Each load research study, with its date."""
    studies_provided: Flag | None = None
    """Whether copies of the studies come with the plan."""
    radio_signal: Flag | None = None
    """Whether the switches are controlled by a radio signal."""
    uses_deemed_savings: Flag | None = None
    """Whether the impacts come from PJM's deemed savings report."""
    switch_operability_pct: Percent | None = None


class SegmentValue(Model):
    """The customers of one zone and segment who are not listed as sites."""

    zone: Zone | None = None
    segment: Segment | None = None
    for_summer: Year | None = None
    """Leave blank for the plan's first summer. Rows for other summers do not count toward the summary."""
    customers: Count | None = None
    average_plc_kw: Amount | None = None
    """The average peak load contribution (PLC) of one customer."""
    average_shaving_kw: Amount | None = None
    """The average peak shaving value of one customer."""
    note: Text | None = None


class Site(Model):
    """An end-use customer site that is already known."""

    account: Text | None = None
    """The account number at the electric distribution company (EDC), if known."""
    name: Text | None = None
    address: Text | None = None
    zone: Zone | None = None
    segment: Segment | None = None
    plc_kw: Amount | None = None
    """The current peak load contribution (PLC), actual or estimated."""
    expected_plc_kw: Amount | None = None
    shaving_kw: Amount | None = None
    """The site's estimated peak shaving value."""
    letter_on: Day | None = None
    """When the customer's letter of support was submitted, if there is one."""


class Milestone(Model):
    """A row of the schedule: how much of one zone and segment is under contract by one summer."""

    zone: Zone | None = None
    segment: Segment | None = None
    summer: Year | None = None
    customers: Count | None = None
    """The running total of customers under contract by the start of that summer."""
    mw: Amount | None = None
    """The running total of their peak shaving value."""
    note: Text | None = None


class Plan(Model):
    """A Peak Shaving Adjustment Plan, under Attachment D of PJM Manual 19."""

    company: Text | None = None
    contact: Contact = Contact()
    submitted_on: Day | None = None
    first_summer: Year | None = None
    """The first summer of the forecast that the plan is for. If blank, the year after the one it is submitted in."""
    tariff_or_order: Text | None = None
    """The tariff or order approved by the retail regulator (RERRA). A copy must come with the plan."""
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
    """What is assumed about regulatory approval, if any is needed."""
    legacy_dlc: LegacyControl = LegacyControl()
    zones: list[ZoneValue] = []
    segments: list[SegmentValue] = []
    sites: list[Site] = []
    programs: list[ShavingProgram] = []
    schedule: list[Milestone] = []

    @property
    def digest(self) -> str:
        """The SHA-256 of what the officer certifies. It is the same whether the plan is a workbook, YAML or JSON."""
        content = json.dumps(_certified_content(self), sort_keys=True)
        return hashlib.sha256(content.encode()).hexdigest()


def _certified_content(value: object) -> object:
    """Part of a plan as plain dictionaries, lists and text. Signed forms quote its digest, so this must not change."""
    if isinstance(value, list):
        return [_certified_content(item) for item in value]
    if not isinstance(value, Model):
        return show(value)

    content = {}
    for name, field_value in vars(value).items():
        # Fields at their defaults are left out, so that adding a field to a model changes no plan's digest.
        is_default = field_value == type(value).model_fields[name].default
        if not is_default and name not in _FILLED_IN_AFTER_SIGNING:
            content[name] = _certified_content(field_value)
    return content


def company_of(document: Document[Plan]) -> str:
    """The entity whose plan it is. A plan that names none goes by the name of its file."""
    return document.content.company or document.name


class OfferedSite(Model):
    """A site in a DR Sell Offer Plan."""

    entity: Text
    """The curtailment service provider (CSP) or other entity that offers the site."""
    zone: Zone
    account: Text | None = None
    """The account number at the electric distribution company (EDC). Required unless the address is given."""
    name: Text | None = None
    address: Text | None = None
    letter_on: Day | None = None
    """When the customer's letter of support was submitted, if there is one."""
    is_uncertain: Flag = False
    """Whether the entity is only thought to offer this site. The site is then flagged, and is not withheld."""
