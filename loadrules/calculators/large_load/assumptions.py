"""What the reviewer brings: industry figures, figures to reconcile against, the checklist, and decisions."""

import re
from dataclasses import dataclass
from decimal import Decimal
from fractions import Fraction
from typing import Annotated, Literal, Self

from pydantic import model_validator

from loadrules.calculators.large_load.submission import Submission
from loadrules.core.errors import BadValueError
from loadrules.core.figures import percent, show
from loadrules.core.models import Code, Document, Flag, Model, Number, Share, Text, Whole, Year, text_validator, within
from loadrules.core.values import Dialect
from loadrules.engine.choices import OneOf
from loadrules.grid.zones import RTO, Zone, read_whole_zone, read_zone_or_rto


# An exact factor over thousands of projects can have more than the 4,300 digits at which str() and int() stop, so
# these two functions go by way of Decimal.
def ratio_text(value: Fraction) -> str:
    """Write a fraction exactly, as "4/7"."""
    return f"{Decimal(value.numerator):f}/{Decimal(value.denominator):f}"


def read_ratio(text: str) -> Fraction:
    """Read a fraction that `ratio_text` wrote."""
    if not re.fullmatch(r"[0-9]{1,50000}/[1-9][0-9]{0,50000}", text):
        raise BadValueError("It is not a fraction.", "Write it as 4/7.")
    numerator, denominator = text.split("/")
    return Fraction(int(Decimal(numerator)), int(Decimal(denominator)))


def _read_whole_zone_or_rto(text: str, _: Dialect) -> str:
    return RTO if read_zone_or_rto(text) == RTO else read_whole_zone(text)


class IndustryFigures(Model):
    """The industry's characteristics. One that is left blank is not applied."""

    utilization: Share | None = None
    """The most demand that is accepted, as a share of capacity."""
    ramp_months: Annotated[Whole, within(1, 600)] | None = None
    """The fewest months from the online date to full demand."""
    non_firm_probability: Share | None = None
    """The share of Non-Firm demand that is expected to come."""


class RegionalFigures(IndustryFigures):
    """The industry's characteristics in one zone, in place of the general ones."""

    zone: Zone


class ZoneYearDemand(Model):
    """A figure that one zone's preliminary total for one year is reconciled against."""

    zone: Annotated[str, text_validator(_read_whole_zone_or_rto)]
    """A whole zone, or RTO for all zones together."""
    year: Year
    mw: Number


class ThirdPartyForecast(ZoneYearDemand):
    """The independent third party's figure, with its band of uncertainty."""

    low_mw: Number | None = None
    high_mw: Number | None = None

    @model_validator(mode="after")
    def _is_in_its_band(self) -> Self:
        low_to_high = [mw for mw in (self.low_mw, self.mw, self.high_mw) if mw is not None]
        if low_to_high != sorted(low_to_high):
            raise BadValueError("Its figure is not between low_mw and high_mw.", "Correct them.")
        return self


class AttestedFactor(Model):
    """A zone's reconciliation factor for one year, as the review of all submissions gave it."""

    zone: Zone
    year: Year
    factor: Annotated[Fraction, text_validator(lambda text, _dialect: read_ratio(text)), within(0, 1)]


class ReviewerEntry(Model):
    """Something that staff record about one project, or about a whole submission."""

    submitter: Text | None = None
    """Whose submission it is about. It may be left out if only one submitter could be meant."""
    project_id: Text | None = None
    """The project that it is about. Leave it out for the whole submission."""


class FirmConstraint(ReviewerEntry):
    """A constraint on growth, which cuts Firm demand. With no submitter or project it is on everyone."""

    zone: Zone | None = None
    """Leave it out for every zone."""
    year: Year | None = None
    """Leave it out for every year."""
    keep_share: Share
    """The share of Firm demand that the constraint allows."""
    reason: Text


class VerificationChecklist(ReviewerEntry):
    """What staff found on each point of Attachment B, Issue Verification."""

    by: Text
    """Who recorded it."""
    publicly_acknowledged: Flag | None = None
    """Whether the load change is publicly acknowledged, or otherwise proven."""
    own_forecast_adjusted: Flag | None = None
    """Whether the submitter adjusts its own forecast. If blank, the submitter's own answer stands."""
    single_site_or_industry: Flag | None = None
    """Whether the change is confined to related sites or one industry."""
    in_economic_drivers: Flag | None = None
    """Whether the forecast model's economic drivers already carry the load. If so, the load is excluded."""
    btm_process_followed: Flag | None = None
    """Whether PJM's process for behind-the-meter generation was followed."""
    substantiation_accepted: Flag | None = None
    """Whether staff accept the data behind a project's claim to be substantiated. If so, the industry's utilization
    and ramp do not apply to it."""
    contribution_confirmed: Flag | None = None
    """Whether staff have seen that the customer behind a Construction Commitment made its contribution in aid of
    construction. If no, the project has no such commitment."""


CHECKLIST_POINTS = [
    name for name in VerificationChecklist.model_fields if name not in (*ReviewerEntry.model_fields, "by")
]

_FIGURES_BY_ACTION = {
    "discount": ["keep_share"],
    "reject": [],
    "override": ["mw", "category"],
    "allocate": ["keep_share"],
    "set_probability": ["non_firm_probability"],
    "admit": ["mw", "keep_share"],
}
"""A decision gives exactly one of the figures that its action takes, or none if it takes none."""
_FIGURES = ("keep_share", "mw", "category", "non_firm_probability")


class StaffDecision(ReviewerEntry):
    """A decision that changes what the rules would otherwise accept."""

    action: Annotated[Literal["discount", "reject", "override", "allocate", "set_probability", "admit"], Code]
    """What staff decide. Each action but reject takes one figure. The help on each figure says which."""
    by: Text
    """Who decided."""
    reason: Text
    """Why. The submitter's letter quotes it."""
    year: Year | None = None
    """Leave it out for every year."""
    keep_share: Share | None = None
    """For discount, the share of the demand to keep. For allocate, the share of the duplicative demand to keep. For
    admit, the share of the totals beyond the listed projects that is admitted as Non-Firm."""
    mw: Number | None = None
    """For override, the project's demand before reconciliation, in MW. For admit, the most that is admitted as Non-Firm
    in a year, of the totals beyond the listed projects."""
    category: Annotated[str, OneOf("large_load.staff_category")] | None = None
    """For override, the category that the whole project takes."""
    non_firm_probability: Share | None = None
    """For set_probability, the share of the project's or the submitter's Non-Firm demand that is expected to come."""
    zone: Zone | None = None
    """For admit, the zone whose totals are admitted. Leave it out for every zone."""
    area: Text | None = None
    """For admit, the area of that zone whose totals are admitted. Leave it out for every area."""

    @model_validator(mode="after")
    def _has_the_figure_of_its_action(self) -> Self:
        allowed = _FIGURES_BY_ACTION[self.action]
        stated = [name for name in _FIGURES if getattr(self, name) is not None]
        expected_count = 1 if allowed else 0
        if len(stated) != expected_count or not set(stated) <= set(allowed):
            fix = f"Give {' or '.join(allowed) or 'no figure'}."
            raise BadValueError(f"Its fields do not fit {self.action}.", fix)
        if self.year and (self.action in ("allocate", "set_probability") or self.category):
            raise BadValueError("A category, an allocation or a probability holds for every year.", "Remove year.")
        return self

    @model_validator(mode="after")
    def _is_about_what_its_action_takes(self) -> Self:
        if self.action != "admit":
            if self.zone or self.area:
                fix = "Remove them, and record the decision for each project or for the whole submitter."
                raise BadValueError("Only the action admit takes a zone or an area.", fix)
            if (self.action == "allocate" or self.mw is not None) and not self.project_id:
                raise BadValueError("An allocation or an MW figure is for one project.", "Give project_id.")
        elif self.project_id:
            raise BadValueError("It admits totals beyond the projects, so it is about none.", "Remove project_id.")
        elif self.area and not self.zone:
            raise BadValueError("It names an area and not its zone.", "Give zone.")
        elif self.mw is not None and self.mw < 0:
            raise BadValueError("Only added load can be admitted.", "List a reduction as a project of its own.")
        return self

    @property
    def description(self) -> str:
        """The decision as a sentence, for its finding and for `explain`."""
        when = f" for {self.year}" if self.year else ""
        return f"{self.by} {self._deed}{when}: {self.reason}"

    @property
    def _deed(self) -> str:
        if self.action == "discount":
            return f"discounted it to {show(self.keep_share)} of its figure"
        if self.action == "reject":
            return "rejected it"
        if self.action == "allocate":
            return f"allocated {show(self.keep_share)} of the duplicative demand to it"
        if self.action == "set_probability":
            return f"set the probability of its Non-Firm demand to {show(self.non_firm_probability)}"
        if self.action == "admit":
            amount = percent(self.keep_share, 1) if self.keep_share is not None else f"up to {show(self.mw, 'mw')} MW"
            where = "/".join(part for part in (self.zone, self.area) if part) or "every zone"
            return f"admitted as Non-Firm {amount} of the totals beyond its projects in {where}"
        if self.category:
            return f"set it to {self.category}"
        return f"set it to {show(self.mw, 'mw')} MW"


class PastSubmission(Model):
    """The demand that an earlier submission expected in a year, beside the demand that came."""

    submitter: Text
    zone: Zone
    year: Year
    forecast_year: Year | None = None
    """The year of the forecast that the earlier submission was for."""
    submitted_mw: Number
    actual_mw: Number


class Assumptions(IndustryFigures):
    """The reviewer's file. Every part of it is optional."""

    last_rpm_year: Year | None = None
    """The last year that an RPM auction covers. Without it, no Non-Firm demand counts."""
    preset: Text | None = None
    """A named set of industry figures from the rule files, which fills in those that are not given here."""
    regions: list[RegionalFigures] = []
    firm_constraints: list[FirmConstraint] = []
    rerra_totals: list[ZoneYearDemand] = []
    """The sums that take in the RERRAs' feedback."""
    third_party: list[ThirdPartyForecast] = []
    verification: list[VerificationChecklist] = []
    decisions: list[StaffDecision] = []
    past_submissions: list[PastSubmission] = []
    attested_factors: list[AttestedFactor] = []
    """In a submitter's letter, these stand for everyone else's submissions and the figures reconciled against."""


@dataclass(frozen=True)
class Docket:
    """The input of one review: all the submissions that are reviewed together, and the reviewer's assumptions."""

    submissions: list[Document[Submission]]
    assumptions: Document[Assumptions]
