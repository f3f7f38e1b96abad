"""The steps from requested to accepted MW, in order, for the base case and for each scenario.

Nothing here makes a finding, so the same steps can be taken again on other figures.
"""

from dataclasses import dataclass
from typing import NamedTuple

import pandas as pd

from loadrules.calculators.large_load import amounts, beyond_projects, reconciliation
from loadrules.calculators.large_load.assumptions import Assumptions
from loadrules.calculators.large_load.intake import Intake
from loadrules.calculators.large_load.reconciliation import Reconciled
from loadrules.calculators.large_load.scope import StaffRecord
from loadrules.core.models import Document
from loadrules.engine.fact_tables import FactTable
from loadrules.engine.rules import Rules


class Demand(NamedTuple):
    """All the demand of one case, in every year."""

    portions: FactTable
    """That of the projects. `amounts.py` describes the table."""
    areas: FactTable
    """That of the totals beyond them. `beyond_projects.py` describes the table."""


@dataclass(frozen=True)
class ReviewSteps:
    """What is the same in every case: the rules, the projects as they were classified, and all that staff gave."""

    rules: Rules
    intake: Intake
    projects: FactTable
    """The subject `classified_project`."""
    staff: StaffRecord
    assumptions: Document[Assumptions]
    industry_by_zone: pd.DataFrame
    """What `staff.industry_figures` gives."""
    last_year: int
    """The last year of the base case."""

    def preliminary(self, scheduled_years: FactTable, totals: pd.DataFrame) -> Demand:
        """Every step before reconciliation. `totals` is what `held_totals` gives."""
        portions = amounts.preliminary(self.rules, self.projects, scheduled_years, self.staff)
        areas = beyond_projects.preliminary(
            self.rules,
            self.intake,
            totals=totals,
            portions=portions,
            staff_record=self.staff,
            industry_by_zone=self.industry_by_zone,
        )
        return Demand(portions, areas)

    def reconcile(self, preliminary: Demand) -> Reconciled:
        loads = [preliminary.portions.frame, beyond_projects.admitted_load(preliminary.areas)]
        return reconciliation.reconcile(self.rules, loads, self.assumptions, self.last_year)

    def accept(self, preliminary: Demand, zone_years: FactTable) -> Demand:
        """Apply the factors in `zone_years`."""
        portions = amounts.accept(self.rules, preliminary.portions, zone_years)
        return Demand(portions, beyond_projects.accept(self.rules, preliminary.areas, zone_years))
