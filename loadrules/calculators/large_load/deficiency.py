"""What a deficiency notice says besides the gaps: each step that costs a project MW, and when an answer is due."""

from collections.abc import Iterator
from dataclasses import dataclass
from datetime import date, timedelta
from typing import Any

import pandas as pd

from loadrules.calculators.blanks import FieldPath
from loadrules.calculators.large_load.amounts import CHANGES, LEVELS, waterfall
from loadrules.calculators.large_load.intake import Intake
from loadrules.core.findings import Finding
from loadrules.core.frames import is_true, records, table_of

_FIELD_BEHIND_STEP: dict[str, FieldPath] = {
    "threshold_mw": ("schedule",),
    "verification_mw": (),
    "duplicates_mw": ("duplicate",),
    "utilization_mw": ("schedule",),
    "ramp_mw": ("online_date",),
    "auction_mw": ("stage",),
    "probability_mw": ("stage",),
}
"""Where in a project to look for the cause of each step. The other steps rest on nothing in the submitter's file."""
_COLUMNS = {"subject": "str", "project_id": "str", "step": "str", "year": "int64", "cost_mw": "exact", "place": "str"}


@dataclass(frozen=True)
class NoticeFacts:
    """The parts of a review that a notice needs. Its table is worked out only when a notice is printed."""

    portions: pd.DataFrame
    """The subject `reconciled_portion`, with `accepted_mw`."""
    zones: pd.DataFrame
    """The subject `zone_beyond`."""
    intake: Intake
    treatments: list[Finding]
    """The findings on how each project and each zone's totals were treated, other than those that are gaps."""
    days_to_answer: int

    def due_on(self, notice_date: date) -> date:
        return notice_date + timedelta(days=self.days_to_answer)

    def costs(self) -> pd.DataFrame:
        """One row for each step that cuts a project in some year, in the first year in which it cuts the most.

        Then one for each zone whose totals beyond the projects are not all accepted. Its columns are `subject`,
        `project_id`, `step`, `year`, `cost_mw` and `place`.
        """
        return table_of([*self._project_costs(), *self._totals_costs()], _COLUMNS)

    def _totals_costs(self) -> Iterator[dict[str, Any]]:
        for zone in records(self.zones):
            cost_mw = zone["beyond_mw"] - zone["beyond_accepted_mw"]
            if cost_mw:
                place = self.intake.documents[zone["submission"]].place("totals")
                labels = {"project_id": f"Totals for {zone['zone']}", "step": "beyond_mw", "place": place}
                yield zone | labels | {"cost_mw": cost_mw}

    def _project_costs(self) -> list[dict[str, Any]]:
        changes = waterfall(self.portions.groupby(["project", "year"], as_index=False)[LEVELS].sum())
        # A cut takes a figure toward zero, which for a reduction is upward.
        is_reduction = is_true(changes["requested_mw"] < 0)
        rows: list[dict[str, Any]] = []
        for step in CHANGES:
            cost_mw = changes[step].where(is_reduction, -changes[step])
            is_most = is_true(cost_mw == cost_mw.groupby(changes["project"]).transform("max"))
            cuts = changes[["project", "year"]].assign(cost_mw=cost_mw)[is_most & is_true(cost_mw > 0)]
            for cut in records(cuts.drop_duplicates("project")):
                filed = self.intake.filed_projects[cut["project"]]
                place = filed.place(*_FIELD_BEHIND_STEP[step]) if step in _FIELD_BEHIND_STEP else None
                rows.append(
                    cut | {"subject": filed.subject, "project_id": filed.project_id, "step": step, "place": place}
                )
        return sorted(rows, key=lambda row: row["project"])
