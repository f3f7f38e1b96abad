"""What the reviewer brings: industry figures, figures to reconcile against, the checklist, and decisions."""

import re
from dataclasses import dataclass
from decimal import Decimal
from fractions import Fraction
from typing import Annotated, Literal, Self

from pydantic import model_validator

from loadrules.calculators.large_load.submission import Submission
from loadrules.core.errors import BadValueError
from loadrules.core.figures import show
from loadrules.core.models import Code, Document, Flag, Model, Number, Share, Text, Whole, Year, typed, within
from loadrules.grid.zones import Zone


def ratio_text(value: Fraction) -> str:
    return "/".join(f"{Decimal(part):f}" for part in value.as_integer_ratio())  # str() stops at 4,300 digits


def _ratio(text: str) -> Fraction:
    if not re.fullmatch(r"[0-9]{1,50000}/[1-9][0-9]{0,50000}", text):
        raise BadValueError("It is not a fraction.", "Write it as 4/7.")
    return Fraction(*(int(Decimal(part)) for part in text.split("/")))


class Industry(Model):
    utilization: Share | None = None
    ramp_months: Annotated[Whole, within(1, 600)] | None = None
    non_firm_probability: Share | None = None


class Region(Industry):
    zone: Zone


class ZoneFigure(Model):
    zone: Zone
    year: Year
    mw: Number


class ThirdParty(ZoneFigure):
    low_mw: Number | None = None
    high_mw: Number | None = None

    @model_validator(mode="after")
    def _is_in_its_band(self) -> Self:
        if sorted(given := [mw for mw in (self.low_mw, self.mw, self.high_mw) if mw is not None]) != given:
            raise BadValueError("Its figure is not between low_mw and high_mw.", "Correct them.")
        return self


class Attested(Model):
    zone: Zone
    year: Year
    factor: Annotated[Fraction, typed(lambda text, _: _ratio(text)), within(0, 1)]


class Targeted(Model):
    """With no project_id it is about the whole submission. `submitter` may be left out where that is plain."""

    submitter: Text | None = None
    project_id: Text | None = None


class Constraint(Targeted):
    zone: Zone | None = None
    year: Year | None = None
    keep_share: Share
    reason: Text


class Verification(Targeted):
    by: Text
    publicly_acknowledged: Flag | None = None
    own_forecast_adjusted: Flag | None = None
    single_site_or_industry: Flag | None = None
    in_economic_drivers: Flag | None = None
    btm_process_followed: Flag | None = None


class Decision(Targeted):
    action: Annotated[Literal["discount", "reject", "override", "allocate"], Code]
    by: Text
    reason: Text
    year: Year | None = None
    keep_share: Share | None = None
    mw: Number | None = None
    category: Annotated[Literal["firm", "non_firm"], Code] | None = None

    @model_validator(mode="after")
    def _has_its_fields(self) -> Self:
        given = {name for name in ("keep_share", "mw", "category") if getattr(self, name) is not None}
        takes = {"reject": [], "override": ["mw", "category"]}.get(self.action, ["keep_share"])
        if len(given) != bool(takes) or not given <= set(takes):
            raise BadValueError(f"Its fields do not fit {self.action}.", f"Give {' or '.join(takes) or 'no figure'}.")
        if (self.action == "allocate" or self.mw is not None) and not self.project_id:
            raise BadValueError("An allocation or an MW figure is for one project.", "Give project_id.")
        if self.year and (self.action == "allocate" or self.category):
            raise BadValueError("A category or an allocation holds for every year.", "Remove year.")
        return self

    def __str__(self) -> str:
        what = {
            "discount": f"discounted it to {show(self.keep_share)} of its figure",
            "reject": "rejected it",
            "allocate": f"allocated {show(self.keep_share)} of the duplicative demand to it",
            "override": f"set it to {self.category or show(self.mw, 'mw') + ' MW'}",
        }[self.action]
        return f"{self.by} {what}{f' for {self.year}' if self.year else ''}: {self.reason}"


class PastSubmission(Model):
    submitter: Text
    zone: Zone
    year: Year
    forecast_year: Year | None = None
    submitted_mw: Number
    actual_mw: Number


class Assumptions(Industry):
    last_rpm_year: Year | None = None
    preset: Text | None = None
    regions: list[Region] = []
    firm_constraints: list[Constraint] = []
    rerra_totals: list[ZoneFigure] = []
    third_party: list[ThirdParty] = []
    verification: list[Verification] = []
    decisions: list[Decision] = []
    past_submissions: list[PastSubmission] = []
    attested_factors: list[Attested] = []
    """In a submitter's letter, these stand for everyone else's submissions and the figures reconciled against."""


@dataclass(frozen=True)
class Docket:
    submissions: list[Document[Submission]]
    assumptions: Document[Assumptions]
