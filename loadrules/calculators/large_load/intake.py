"""Lays the submissions out as tables: one row for each project, and one for each project in each year."""

import re
from dataclasses import dataclass
from operator import attrgetter
from typing import Any, NamedTuple

import numpy as np
import pandas as pd

from loadrules.calculators.answers import AnswerTest
from loadrules.calculators.large_load import contradictions, whereabouts
from loadrules.calculators.large_load.areas import areas_by_zone, with_areas_matched
from loadrules.calculators.large_load.assumptions import Assumptions, Docket
from loadrules.calculators.large_load.form_values import form_values
from loadrules.calculators.large_load.submission import Project, Step, Submission
from loadrules.core.blanks import is_blank
from loadrules.core.errors import Faults
from loadrules.core.exact import Exact, Mask
from loadrules.core.frames import is_true
from loadrules.core.models import Document
from loadrules.engine.fact_tables import FactTable
from loadrules.engine.rules import Rules


class FiledProject(NamedTuple):
    """A project, with the way back to where its submitter wrote it."""

    content: Project
    document: Document[Submission]
    submission: int
    """The position of its document in `Intake.documents`."""
    position: int
    """Its position among the document's projects."""

    @property
    def project_id(self) -> str:
        return self.content.id or f"project {self.position + 1}"

    @property
    def subject(self) -> str:
        """The project's name in a finding: its submitter and its id."""
        return f"{submitter_of(self.document)}/{self.project_id}"

    def place(self, *path: str | int) -> str:
        """The line or cell of the project, or of one of its fields."""
        return self.document.place("projects", self.position, *path)


@dataclass(frozen=True)
class Intake:
    """The submissions, sorted so that the order in which files and projects were given cannot change a result.

    Throughout this package, a column `submission` is a position in `documents`, and a column `project` is a position
    in `filed_projects`, which is also the project's row in every table of projects.
    """

    documents: list[Document[Submission]]
    filed_projects: list[FiledProject]
    projects: FactTable
    """The subject `stated_project`."""
    schedules: pd.DataFrame
    """The schedules' rows that have a year, by project and year: `project`, `year`, `capacity_mw`, `demand_mw`."""
    years: range
    """From the first year of any schedule to the last year that a schedule or the reviewer names. If there
    is no project at all, the totals take their place."""

    @property
    def submitters(self) -> list[str]:
        """The submitter of each document. One who filed several is repeated."""
        return [submitter_of(document) for document in self.documents]

    @property
    def zones(self) -> list[str | None]:
        """Each zone that has a project, and then each that has only totals. `None` stands for a project with none."""
        zones = [filed.content.zone for filed in self.filed_projects]
        zones += [total.zone for document in self.documents for total in document.content.totals]
        return list(dict.fromkeys(zones))

    @property
    def years_of_totals(self) -> list[int]:
        return _years_of_totals(self.documents)

    def every_year(self, at_least_to: int) -> pd.DataFrame:
        """Every project in every year, as the subject `scheduled_year` in the base case.

        A project's figures are zero before its first year, and each holds until the next year given.
        """
        year_count = max(len(self.years), at_least_to + 1 - self.years.start) if self.years else 0

        # Shape (projects, years): the row of `schedules` that starts there, or -1. Since a project's rows are in order
        # of year, the running maximum along its years is the row in force.
        starting_row = np.full((len(self.filed_projects), year_count), -1)
        year_offsets = self.schedules["year"] - self.years.start
        starting_row[self.schedules["project"], year_offsets] = np.arange(len(self.schedules))
        row_in_force = np.maximum.accumulate(starting_row, axis=1).ravel()

        def held(column: str) -> Exact:
            return Exact.of(self.schedules[column]).take(row_in_force, allow_fill=True, fill_value=0)

        project, year_offset = np.divmod(np.arange(starting_row.size), max(year_count, 1))
        return pd.DataFrame(
            {
                "project": project,
                "year": self.years.start + year_offset,
                "capacity_mw": held("capacity_mw"),
                "demand_mw": held("demand_mw"),
                "scenario_scale": Exact.full(None, len(project)),
            }
        )


class _ScheduleTraits(NamedTuple):
    """For each project, whether this is so in some year of its schedule."""

    adds_load: Mask
    removes_load: Mask
    has_negative_capacity: Mask
    is_over_capacity: Mask


def submitter_of(document: Document[Submission]) -> str:
    """The submitter's name, or the file's name if the submission gives none."""
    return document.content.submitter.name or document.name


def take_in(rules: Rules, docket: Docket) -> Intake:
    """Sort the submissions and make their tables. A submission that contradicts itself is refused."""
    documents = sorted(docket.submissions, key=lambda document: (submitter_of(document), document.name))
    # Release 0.1.0 took more placeholders for answers, and its letters must recompute to what they say.
    if not rules.is_newer_than_letter("form_words"):
        # Results and staff's entries go by a project's id and a submitter's name.
        documents = list(map(AnswerTest(rules, labels=("id", "name")).without_placeholders, documents))
    documents = list(map(with_areas_matched, documents))
    filed_projects = _filed_projects(documents)
    schedules = _schedules(filed_projects)
    traits = _schedule_traits(schedules, len(filed_projects))
    first_demand_years = _first_demand_years(schedules)
    last_increase_years = _last_increase_years(schedules)
    states_of_zone = rules.as_shape("states_of_zone", dict[str, list[str]])
    other_markets = rules.value("other_markets")
    listed_areas = [areas_by_zone(document.content) for document in documents]

    rows = []
    for number, filed in enumerate(filed_projects):
        from_schedule = {
            "is_reduction": traits.removes_load[number],
            "over_capacity": traits.is_over_capacity[number],
            "first_demand_year": first_demand_years.get(number),
            "last_increase_year": last_increase_years.get(number),
        }
        state_facts = whereabouts.state_facts(filed.content, filed.document.content, states_of_zone)
        zones_areas = listed_areas[filed.submission].get(filed.content.zone or "", [])
        place_facts = {
            "is_area_unlisted": bool(zones_areas) and filed.content.area not in zones_areas,
            "sites_named": whereabouts.sites_named(filed.content, other_markets),
        }
        rows.append(_project_row(filed) | from_schedule | state_facts | place_facts)
    projects = rules.table_from_rows("stated_project", rows)

    faults = Faults(contradictions.repeated_project_ids(projects.frame))
    faults += contradictions.mixed_signs(
        projects["place"], traits.adds_load, traits.removes_load, traits.has_negative_capacity
    )
    for document in documents:
        faults += contradictions.early_months(document)
        faults += contradictions.repeated_rows(document)
        faults += contradictions.totals_without_area(document)
    faults.raise_any()

    stated_years = schedules["year"].unique().tolist() if filed_projects else _years_of_totals(documents)
    years = _years_named(stated_years, docket.assumptions.content)
    return Intake(documents, filed_projects, projects, schedules, years)


def _filed_projects(documents: list[Document[Submission]]) -> list[FiledProject]:
    """Every project, by submission and then by id."""
    filed_projects = []
    for submission, document in enumerate(documents):
        for position, project in enumerate(document.content.projects):
            filed_projects.append(FiledProject(project, document, submission, position))
    return sorted(filed_projects, key=lambda filed: (filed.submission, _natural_order(filed.project_id)))


def _natural_order(project_id: str) -> tuple[str, str]:
    """A sort key that puts P2 before P10."""
    padded = re.sub(r"\d+", lambda digits: digits[0].zfill(12), project_id)
    return padded, project_id


def _project_row(filed: FiledProject) -> dict[str, Any]:
    """The project's own fields, and the facts and labels that come straight from them."""
    project = filed.content
    withheld = project.withheld if project.withheld_under else []
    return form_values(project) | {
        "submission": filed.submission,
        "submitter": submitter_of(filed.document),
        "project_id": filed.project_id,
        "subject": filed.subject,
        "place": filed.place(),
        "owner_name": project.owner,
        "load_type": project.load_type,
        "has_zone": bool(project.zone),
        "has_duplicate_locations": bool(project.duplicate.locations),
        "has_undated_row": not all(step.year for step in project.schedule),
        "withholds_online_date": "online_date" in withheld,
        "withholds_capacity": "capacity_mw" in withheld,
        "has_justification": not is_blank(project.duplicate.justification),
        "own_forecast_adjusted": filed.document.content.own_forecast_adjusted,
    }


def _schedules(filed_projects: list[FiledProject]) -> pd.DataFrame:
    """The table `Intake.schedules`. A row with no year is left to the completeness checks."""
    steps: list[Step] = []
    step_counts = []
    for filed in filed_projects:
        dated_steps = sorted((step for step in filed.content.schedule if step.year), key=attrgetter("year"))
        steps += dated_steps
        step_counts.append(len(dated_steps))
    return pd.DataFrame(
        {
            "project": np.repeat(np.arange(len(filed_projects)), step_counts),
            "year": np.array([step.year for step in steps], dtype=np.int64),
            "capacity_mw": Exact.of([step.capacity_mw for step in steps]),
            "demand_mw": Exact.of([step.demand_mw for step in steps]),
        }
    )


def _schedule_traits(schedules: pd.DataFrame, project_count: int) -> _ScheduleTraits:
    def in_some_year(is_so: Any) -> Mask:
        return np.isin(np.arange(project_count), schedules["project"][is_true(is_so)])

    capacity_mw = Exact.of(schedules["capacity_mw"])
    demand_mw = Exact.of(schedules["demand_mw"])
    demand_or_capacity_mw = schedules["demand_mw"].fillna(schedules["capacity_mw"])
    return _ScheduleTraits(
        adds_load=in_some_year(demand_or_capacity_mw > 0),
        removes_load=in_some_year(demand_or_capacity_mw < 0),
        has_negative_capacity=in_some_year(capacity_mw < 0),
        is_over_capacity=in_some_year(abs(demand_mw) > abs(capacity_mw)),
    )


def _first_demand_years(schedules: pd.DataFrame) -> dict[Any, Any]:
    """By project, the first year whose demand is not zero. A blank counts, lest it make a later phase the first."""
    with_demand = schedules[~is_true(schedules["demand_mw"] == 0)]
    return with_demand.groupby("project")["year"].min().to_dict()


def _last_increase_years(schedules: pd.DataFrame) -> dict[Any, Any]:
    """By project, the last year in which a portion's demand may rise.

    Any change of capacity may raise one, since it moves the line between the Firm portion and the remainder.
    """
    before = schedules.shift()
    keeps_capacity = is_true(schedules["capacity_mw"] == before["capacity_mw"])
    is_no_higher = is_true(schedules["demand_mw"] <= before["demand_mw"])
    is_first_row = ~schedules["project"].duplicated()
    increases = schedules[is_first_row | ~(keeps_capacity & is_no_higher)]
    return increases.groupby("project")["year"].max().to_dict()


def _years_of_totals(documents: list[Document[Submission]]) -> list[int]:
    years = []
    for document in documents:
        years += [total.year for total in document.content.totals if total.year]
    return years


def _years_named(stated_years: list[int], assumptions: Assumptions) -> range:
    if not stated_years:
        return range(0)
    years = [max(stated_years)]
    years += [figure.year for figure in assumptions.rerra_totals]
    years += [figure.year for figure in assumptions.third_party]
    years += [factor.year for factor in assumptions.attested_factors]
    years += [decision.year for decision in assumptions.decisions if decision.year]
    return range(min(stated_years), max(years) + 1)
