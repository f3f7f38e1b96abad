"""Lays out one plan as the tables that its rules read. Each is a subject in `rules/peak_shaving`."""

from collections.abc import Collection, Iterable, Sequence
from datetime import date, timedelta
from fractions import Fraction
from itertools import pairwise
from typing import Any, NamedTuple

from loadrules.calculators.blanks import FieldPath, blank_fields, is_named, is_unanswered
from loadrules.calculators.peak_shaving.plan import LegacyControl, Plan, company_of
from loadrules.calculators.peak_shaving.program import PastImpact, ShavingProgram
from loadrules.calculators.peak_shaving.sites import Rivalry
from loadrules.core.figures import listing
from loadrules.core.frames import records
from loadrules.core.models import Document
from loadrules.engine.fact_tables import FactTable
from loadrules.engine.rules import Rules
from loadrules.grid.calendar import business_days_from
from loadrules.grid.clock import EASTERN

_SHORTEST_DIGEST = 12
"""A certification may quote only the start of the plan's digest, if it gives this many characters."""


class _ScheduledTotal(NamedTuple):
    """A row of the schedule for one zone and segment. The fields are in the order in which the rows sort."""

    summer: int
    customers: int
    mw: Fraction


class PlanSections:
    """Builds each of one plan's tables."""

    def __init__(self, rules: Rules, document: Document[Plan], digest: str) -> None:
        """`digest` is that of the plan as it was typed."""
        self._digest = digest
        self.rules = rules
        self.document = document
        self.plan = document.content
        self.company = company_of(document)
        self._dates = {"submitted_on": self.plan.submitted_on, "first_summer": self.plan.first_summer}

        dates = rules.table_from_rows("cycle", [self._dates])
        [cycle] = records(rules.evaluate(dates, "cycle_year", "notice_due").frame)
        self._notice_due: date | None = cycle["notice_due"].date() if cycle["notice_due"] else None
        self.first_summer = self._find_first_summer(cycle["cycle_year"])

    def _find_first_summer(self, cycle_year: Fraction | None) -> int:
        """The summer after the review or, for a plan with no dates, the first in its schedule. Failing both, 0."""
        if cycle_year is not None:
            return int(cycle_year) + 1
        return min((milestone.summer for milestone in self.plan.schedule if milestone.summer), default=0)

    def whole_plan(self) -> FactTable:
        """One row, with the plan's dates, its certification and its Legacy Direct Load Control."""
        plan = self.plan
        row = {
            "subject": self.company,
            "company": self.company,
            **self._dates,
            "deadline": self._deadline(),
            "plan_summer": self.first_summer or None,
            "tariff_denied": not is_unanswered(plan.tariff_or_order) and not is_named(plan.tariff_or_order),
            "signed": plan.certification.signed,
            "signed_on": plan.certification.signed_on,
            "digest_matches": self._digest_matches(),
            "is_legacy_dlc": plan.legacy_dlc.offered,
            "has_legacy_details": _has_details(plan.legacy_dlc),
            "has_studies": bool(plan.legacy_dlc.studies),
            "studies_provided": plan.legacy_dlc.studies_provided,
            "radio_signal": plan.legacy_dlc.radio_signal,
            "uses_deemed_savings": plan.legacy_dlc.uses_deemed_savings,
        }
        return self.rules.table_from_rows("plan", [row])

    def _deadline(self) -> date | None:
        if self._notice_due is None:
            return None
        return business_days_from(self._notice_due, -self.rules.as_int("deadline_business_days"))

    def _digest_matches(self) -> bool | None:
        """Whether the certification quotes this plan's digest, or None if it quotes none."""
        quoted = self.plan.certification.plan_digest
        if not quoted:
            return None
        return len(quoted) >= _SHORTEST_DIGEST and self._digest.startswith(quoted.lower())

    def blanks(self, filled_in_later: Collection[str]) -> FactTable:
        """A row for each blank field, of those that the rules list. The plan's fields `filled_in_later` have none."""
        rows = [
            {
                "subject": self.company,
                "field": path[-1],
                "place": self.document.place(*path),
                "is_legacy_dlc": self.plan.legacy_dlc.offered,
                "signed": bool(self.plan.certification.signed),
            }
            for path in blank_fields(self.plan, self.rules.choices("field"))
            if path[0] not in filled_in_later and not self._is_given_by_year(path)
        ]
        return self.rules.table_from_rows("blank", rows)

    def _is_given_by_year(self, path: FieldPath) -> bool:
        return path[-1] == "participating_mw" and bool(self.plan.programs[int(path[1])].mw_by_year)

    def customers(self, rivalries: Sequence[Rivalry]) -> FactTable:
        """A row for each named site, then one for each segment. `rivalries` has an item for each site."""
        rows = [self._site_row(number, rivalry) for number, rivalry in enumerate(rivalries)]
        rows += [self._segment_row(number) for number in range(len(self.plan.segments))]
        return self.rules.table_from_rows("customer", rows)

    def _site_row(self, number: int, rivalry: Rivalry) -> dict[str, Any]:
        site = self.plan.sites[number]
        label = site.name or site.account or f"site {number + 1}"
        return {
            "subject": f"{self.company}/{label}",
            "company": self.company,
            "place": self.document.place("sites", number),
            **self._dates,
            "zone": site.zone,
            "segment": site.segment,
            "customers": 1,
            "size_kw": site.plc_kw if site.expected_plc_kw is None else site.expected_plc_kw,
            "shaving_kw": site.shaving_kw,
            "is_itemized": True,
            "name": site.name,
            "account": site.account,
            "address": site.address,
            "letter_on": site.letter_on,
            "rivals": len(rivalry.rivals),
            "also_claimed_by": ", ".join(rivalry.rivals),
            "rival_letter_on": rivalry.rival_letter_on,
            "listed_twice": rivalry.listed_twice,
            "near_rivals": len(rivalry.near_rivals),
            "nearly_claimed_by": ", ".join(rivalry.near_rivals),
            "nearly_listed_twice": rivalry.nearly_listed_twice,
        }

    def _segment_row(self, number: int) -> dict[str, Any]:
        segment = self.plan.segments[number]
        return {
            "subject": self.company,
            "company": self.company,
            "place": self.document.place("segments", number),
            **self._dates,
            "zone": segment.zone,
            "segment": segment.segment,
            "customers": segment.customers,
            "size_kw": segment.average_plc_kw,
            "shaving_kw": segment.average_shaving_kw,
            "is_itemized": segment.for_summer in (None, self.first_summer),
            # A segment's customers are not identified, so nobody else can claim them.
            "name": None,
            "account": None,
            "address": None,
            "letter_on": None,
            "rivals": 0,
            "also_claimed_by": None,
            "rival_letter_on": None,
            "listed_twice": False,
            "near_rivals": 0,
            "nearly_claimed_by": None,
            "nearly_listed_twice": False,
        }

    def zones(self, customers: FactTable) -> FactTable:
        """A row for each zone that the plan names anywhere, with the MW that each of its sections gives.

        `customers` is the table of that name, with `value_mw` and `site_withheld_mw`.
        """
        plan = self.plan
        itemized = _itemized(customers)
        zones = set[str]()
        for section in (plan.zones, plan.segments, plan.sites, plan.programs, plan.schedule):
            zones.update(row.zone for row in section if row.zone)
        summers = {self.first_summer, *(milestone.summer or 0 for milestone in plan.schedule)}
        summers.update(row.year for program in plan.programs for row in program.mw_by_year)
        summers = {summer for summer in summers if summer >= self.first_summer}

        rows = []
        for zone in sorted(zones):
            summary = [value for value in plan.zones if value.zone == zone]
            zone_customers = [customer for customer in itemized if customer["zone"] == zone]
            zone_programs = [program for program in plan.programs if program.zone == zone]
            rows.append(
                {
                    "subject": f"{self.company}/{zone}",
                    "company": self.company,
                    "zone": zone,
                    "existing_mw": _total(value.existing_mw for value in summary),
                    "planned_mw": _total(value.planned_mw for value in summary),
                    "itemized_mw": _total(customer["value_mw"] for customer in zone_customers),
                    "withheld_mw": _total(customer["site_withheld_mw"] for customer in zone_customers),
                    "programs_mw": _total(program.mw_in(self.first_summer) for program in zone_programs),
                    "most_programs_mw": max(
                        _total(program.mw_in(summer) for program in zone_programs) for summer in summers
                    ),
                    "scheduled_mw": self._scheduled_mw(zone, self.first_summer),
                    "most_scheduled_mw": max(self._scheduled_mw(zone, summer) for summer in summers),
                    "plan_summer": self.first_summer or None,
                    "earliest_summer": min((program.first_summer or 0 for program in zone_programs), default=0) or None,
                }
            )
        return self.rules.table_from_rows("zone", rows)

    def _scheduled_mw(self, zone: str, summer: int) -> Fraction:
        """A zone's MW under contract by one summer. The schedule is cumulative, so a segment's latest row counts."""
        latest_mw_by_segment = {}
        for milestone in sorted(self.plan.schedule, key=lambda milestone: milestone.summer or 0):
            if milestone.zone == zone and milestone.summer and milestone.summer <= summer:
                latest_mw_by_segment[milestone.segment] = milestone.mw
        return _total(latest_mw_by_segment.values())

    def programs(self) -> FactTable:
        """A row for each program."""
        summer_months = {int(month) for month in self.rules.value("summer_months")}
        rows = []
        for number, program in enumerate(self.plan.programs):
            label = program.name or f"program {number + 1}"
            names_history_file = is_named(program.history_file)
            history_days = [_day_of(past) for past in program.history]
            first_summer_mw = program.mw_in(self.first_summer)
            rows.append(
                {
                    "subject": f"{self.company}/{label}",
                    "place": self.document.place("programs", number),
                    "thi_trigger": program.thi_trigger,
                    "participating_mw": first_summer_mw
                    if program.participating_mw is None
                    else program.participating_mw,
                    "first_summer_mw": first_summer_mw,
                    "submitted_on": self.plan.submitted_on,
                    "plan_summer": self.first_summer or None,
                    "runs_in_summer": bool(summer_months.intersection(program.operating_months)),
                    "running_impact_pct": max(
                        (impact.pct for impact in program.impacts if impact.hour_ending in program.hours_ending),
                        default=None,
                    ),
                    "line_losses": program.line_losses,
                    "first_summer": program.first_summer,
                    "uncovered_hours": listing(_hours_without_impact(program), 24) or None,
                    "highest_impact_pct": program.highest_impact_pct,
                    "has_history": bool(program.history) or names_history_file,
                    "history_unseen": not program.history and names_history_file,
                    "history_from": program.history_from,
                    "first_impact_on": min(history_days, default=None),
                    "last_impact_on": max(history_days, default=None),
                    "history_peak_mw": max((past.mw for past in program.history), default=None),
                }
            )
        return self.rules.table_from_rows("program", rows)

    def milestones(self, customers: FactTable) -> FactTable:
        """A row for each zone and segment that has customers or a schedule. `customers` has `value_mw`."""
        plan = self.plan
        itemized = _itemized(customers)
        zone_segments = set[tuple[str, str]]()
        for section in (plan.segments, plan.sites, plan.schedule):
            zone_segments.update((row.zone, row.segment) for row in section if row.zone and row.segment)

        rows = []
        for zone, segment in sorted(zone_segments):
            in_segment = [row for row in itemized if row["zone"] == zone and row["segment"] == segment]
            schedule = self._schedule(zone, segment)
            by_first_summer = [total for total in schedule if total.summer <= self.first_summer]
            rows.append(
                {
                    "subject": f"{self.company}/{zone}/{segment}",
                    "itemized_mw": _total(customer["value_mw"] for customer in in_segment),
                    "scheduled_mw": by_first_summer[-1].mw if by_first_summer else 0,
                    "itemized_customers": _total(customer["customers"] for customer in in_segment),
                    "scheduled_customers": by_first_summer[-1].customers if by_first_summer else 0,
                    "existing_mw": _total(value.existing_mw for value in plan.zones if value.zone == zone),
                    "plan_summer": self.first_summer or None,
                    "last_summer": schedule[-1].summer if schedule else None,
                    "distinct_rows": len(set(schedule)),
                    "summers": len({total.summer for total in schedule}),
                    "falls": any(
                        later.customers < earlier.customers or later.mw < earlier.mw
                        for earlier, later in pairwise(schedule)
                    ),
                }
            )
        return self.rules.table_from_rows("milestone", rows)

    def _schedule(self, zone: str, segment: str) -> list[_ScheduledTotal]:
        """One zone and segment's rows of the schedule, by summer. A blank figure is zero."""
        return sorted(
            _ScheduledTotal(milestone.summer, milestone.customers or 0, milestone.mw or Fraction(0))
            for milestone in self.plan.schedule
            if milestone.summer and milestone.zone == zone and milestone.segment == segment
        )


def _has_details(legacy: LegacyControl) -> bool:
    """Whether a plan fills in any of what only Legacy Direct Load Control is asked for. A "no" is not such a detail."""
    has_strategy = is_named(legacy.cycling_strategy)
    return has_strategy or bool(legacy.radio_signal or legacy.uses_deemed_savings or legacy.switch_operability_pct)


def _day_of(past: PastImpact) -> date:
    """The day of a historic hour. One that ends at midnight belongs to the day before."""
    return (past.interval_end - timedelta(hours=1)).astimezone(EASTERN).date()


def _hours_without_impact(program: ShavingProgram) -> list[int]:
    """The program's hours for which its impact table has no entry at or below the trigger."""
    if not program.impacts:
        return []  # A missing table is reported once, as a blank field.
    covered = {
        impact.hour_ending
        for impact in program.impacts
        if program.thi_trigger is None or impact.thi <= program.thi_trigger
    }
    return sorted(set(program.hours_ending) - covered)


def _itemized(customers: FactTable) -> list[dict[str, Any]]:
    """The sites and segments that count toward the plan's first summer."""
    columns = ["zone", "segment", "is_itemized", "customers", "value_mw", "site_withheld_mw"]
    return [customer for customer in records(customers.frame[columns]) if customer["is_itemized"]]


def _total(values: Iterable[Fraction | None]) -> Fraction:
    """The sum, with blanks as zero."""
    return sum((value for value in values if value is not None), Fraction(0))
