"""Finds the projects that each of staff's checklists, decisions and constraints is about."""

from dataclasses import dataclass
from typing import Any, Generic, NamedTuple, TypeVar

import pandas as pd

from loadrules.calculators.large_load.areas import area_key
from loadrules.calculators.large_load.assumptions import (
    CHECKLIST_POINTS,
    Assumptions,
    FirmConstraint,
    ReviewerEntry,
    StaffDecision,
    VerificationChecklist,
)
from loadrules.calculators.large_load.intake import Intake
from loadrules.calculators.large_load.submission import Total
from loadrules.core.errors import BadValueError, Faults, quote, suggest
from loadrules.core.exact import Mask
from loadrules.core.figures import listing
from loadrules.core.models import Document
from loadrules.core.values import normalize_word

EntryT = TypeVar("EntryT", bound=ReviewerEntry)


class ScopedEntry(NamedTuple, Generic[EntryT]):
    """An entry in the assumptions, with whom and what it is about."""

    entry: EntryT
    submitter: str | None
    """The name as the submission spells it, or `None` for a constraint on everyone."""
    covers_project: Mask
    """One flag for each project."""

    @property
    def subject(self) -> str:
        """What a finding calls it: the submitter, and the project if it names one."""
        return "/".join(part for part in (self.submitter, self.entry.project_id) if part)

    @property
    def year(self) -> int | None:
        """The one year that it is about, or `None` for every year. A checklist has no year."""
        return getattr(self.entry, "year", None)

    def covers(self, project_years: pd.DataFrame) -> Mask:
        """One flag for each row of a table that has the columns `project` and `year`."""
        is_covered: Mask = self.covers_project[project_years["project"]]
        if self.year is not None:
            is_covered = is_covered & (project_years["year"].to_numpy() == self.year)
        return is_covered


@dataclass(frozen=True)
class StaffRecord:
    """All that staff recorded. Each list runs from the general to the particular, which so has the last word."""

    checklists: list[ScopedEntry[VerificationChecklist]]
    decisions: list[ScopedEntry[StaffDecision]]
    constraints: list[ScopedEntry[FirmConstraint]]
    absent_submitters: list[str]
    """The submitters that a staff entry names and this review lacks. Their entries are left out of the lists above."""

    @property
    def admissions(self) -> list[ScopedEntry[StaffDecision]]:
        """The decisions that admit totals beyond the projects."""
        return [scoped for scoped in self.decisions if scoped.entry.action == "admit"]


def scope_entries(intake: Intake, assumptions: Document[Assumptions]) -> StaffRecord:
    """Match each entry to its projects. One that is ambiguous, repeated or about an unknown project is refused."""
    faults = Faults()
    absent_submitters = set()
    submitters_present = {normalize_word(name) for name in intake.submitters}

    def scope_section(section: str, entries: list[EntryT]) -> list[ScopedEntry[EntryT]]:
        scoped_entries = []
        topics_seen: set[tuple[object, ...]] = set()
        for position, entry in enumerate(entries):
            # One file of assumptions may serve for a review of only some submitters, so this is no error.
            if entry.submitter and normalize_word(entry.submitter) not in submitters_present:
                absent_submitters.add(entry.submitter)
                continue
            with faults.gathering(assumptions.place(section, position)):
                scoped = _scope(entry, intake)
                if _topics(scoped) & topics_seen:
                    raise BadValueError("An earlier entry is about the same thing.", "Keep one of them.")
                topics_seen |= _topics(scoped)
                scoped_entries.append(scoped)
        return sorted(scoped_entries, key=_particularity)

    checklists = scope_section("verification", assumptions.content.verification)
    decisions = scope_section("decisions", assumptions.content.decisions)
    constraints = scope_section("firm_constraints", assumptions.content.firm_constraints)
    faults.raise_any()
    return StaffRecord(checklists, decisions, constraints, sorted(absent_submitters))


def _particularity(scoped: ScopedEntry[Any]) -> tuple[bool, ...]:
    """A sort key that puts an entry on a whole submission first, and one on a single year of a project last."""
    entry = scoped.entry
    place = (entry.zone, entry.area) if isinstance(entry, StaffDecision) else ()
    return tuple(map(bool, (entry.project_id, *place, scoped.year)))


def _topics(scoped: ScopedEntry[Any]) -> set[tuple[object, ...]]:
    """Keys for what a staff entry is about: its submitter, project and year, and its zone, action or points.

    Two entries in one section of the assumptions with the same key could contradict each other, so they are refused.
    """
    entry = scoped.entry
    topic = (scoped.submitter, entry.project_id, scoped.year)
    if isinstance(entry, FirmConstraint):
        return {(*topic, entry.zone)}
    if isinstance(entry, StaffDecision):
        # One project may have both kinds of override: of its category, and of its MW.
        return {(*topic, entry.action, bool(entry.category), entry.zone, area_key(entry.area))}
    # Staff may answer a checklist in parts, as when they accept a project's data after the rest was recorded.
    return {(*topic, point) for point in CHECKLIST_POINTS if getattr(entry, point) is not None}


def _scope(entry: EntryT, intake: Intake) -> ScopedEntry[EntryT]:
    projects = intake.projects.frame
    submitters = sorted(set(intake.submitters))
    if entry.submitter:
        submitters = [name for name in submitters if normalize_word(name) == normalize_word(entry.submitter)]
    is_covered = projects["submitter"].isin(submitters)

    if entry.project_id:
        known_ids = projects["project_id"][is_covered]
        is_covered &= projects["project_id"] == entry.project_id
        submitters = projects["submitter"][is_covered].tolist()
        if not submitters:
            fix = suggest(entry.project_id, known_ids)
            raise BadValueError(f"There is no project {quote(entry.project_id)}.", fix)

    if isinstance(entry, StaffDecision) and entry.action == "admit":
        submitters = _submitters_with_totals(entry, intake, submitters)
    elif isinstance(entry, StaffDecision):
        _refuse_unfit_decision(entry, intake.years, projects["is_reduction"][is_covered])

    if isinstance(entry, FirmConstraint):
        if entry.zone:
            is_covered &= projects["zone"] == entry.zone
        if not entry.submitter and not entry.project_id:
            return ScopedEntry(entry, None, is_covered.to_numpy())

    if len(submitters) > 1:
        raise BadValueError(f"It could be about {listing(submitters)}.", "Name the submitter.")
    return ScopedEntry(entry, submitters[0], is_covered.to_numpy())


def _submitters_with_totals(admission: StaffDecision, intake: Intake, submitters: list[str]) -> list[str]:
    """Those of `submitters` that have totals for a decision to admit. If none has, the decision is refused."""
    totals = []
    for submitter, document in zip(intake.submitters, intake.documents, strict=True):
        if submitter in submitters:
            totals += [(submitter, total) for total in document.content.totals if total.year]
    if not totals:
        raise BadValueError(
            "There are no totals to admit.", "Remove the decision, or ask the submitter for its totals."
        )

    def is_covered(total: Total) -> bool:
        is_in_area = not admission.area or area_key(admission.area) == area_key(total.area)
        has_begun = not admission.year or admission.year >= (total.year or 0)
        return admission.zone in (None, total.zone) and is_in_area and has_begun

    covered = {submitter for submitter, total in totals if is_covered(total)}
    if not covered:
        places = listing(sorted({total.where for _, total in totals}), 12)
        first_year = min(total.year or 0 for _, total in totals)
        fix = f"Correct it. The totals are for {places}, and begin in {first_year}."
        raise BadValueError("There are no totals for its zone, area and year.", fix)
    return sorted(covered)


def _refuse_unfit_decision(decision: StaffDecision, years: range, is_reduction: "pd.Series[bool]") -> None:
    """`is_reduction` has a flag for each project that the decision is about."""
    if decision.year and decision.year not in years:
        raise BadValueError(f"No schedule reaches {decision.year}.", "Correct the year.")
    if decision.mw and (is_reduction != (decision.mw < 0)).any():
        raise BadValueError("Its MW and the project's differ in sign.", "Give a negative figure only for a reduction.")
