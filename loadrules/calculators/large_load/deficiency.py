"""What a deficiency notice says besides the gaps: each step that costs a project MW, and when an answer is due."""

from collections.abc import Iterator
from dataclasses import dataclass
from datetime import date, timedelta
from itertools import pairwise
from operator import itemgetter
from typing import Any

import pandas as pd

from loadrules.calculators.blanks import FieldPath
from loadrules.calculators.large_load.amounts import CHANGES, LEVELS, waterfall
from loadrules.calculators.large_load.intake import Intake
from loadrules.calculators.large_load.steps import Demand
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
_STEP_OF_TOTALS = {
    "admitted_mw": "admission_mw",
    "beyond_utilized_mw": "utilization_of_totals_mw",
    "beyond_after_auction_mw": "auction_mw",
    "beyond_after_probability_mw": "probability_mw",
    "beyond_after_staff_mw": "staff_mw",
    "beyond_accepted_mw": "reconciliation_mw",
}
"""For each level of the totals beyond the projects, in order, the step that leads to it."""
_COLUMNS = {"subject": "str", "project_id": "str", "step": "str", "year": "int64", "cost_mw": "exact", "place": "str"}


@dataclass(frozen=True)
class NoticeFacts:
    """The parts of a review that a notice needs. Its table is worked out only when a notice is printed."""

    demand: Demand
    """As it was accepted."""
    intake: Intake
    treatments: list[Finding]
    """The findings on how each project and each zone's totals were treated, other than those that are gaps."""
    days_to_answer: int

    def due_on(self, notice_date: date) -> date:
        return notice_date + timedelta(days=self.days_to_answer)

    def costs(self) -> pd.DataFrame:
        """One row for each step that cuts a project, or a zone's totals beyond them, in the year in which it cuts most.

        Its columns are `subject`, `project_id`, `step`, `year`, `cost_mw` and `place`.
        """
        return table_of([*self._project_costs(), *self._totals_costs()], _COLUMNS)

    def _project_costs(self) -> Iterator[dict[str, Any]]:
        changes = waterfall(self.demand.portions.frame.groupby(["project", "year"], as_index=False)[LEVELS].sum())
        # A cut takes a figure toward zero, which for a reduction is upward.
        is_reduction = is_true(changes["requested_mw"] < 0)
        costs_mw = {step: changes[step].where(is_reduction, -changes[step]) for step in CHANGES}
        for cut in _largest_cuts(changes.assign(is_reduction=is_reduction), ["project", "is_reduction"], costs_mw):
            filed = self.intake.filed_projects[cut["project"]]
            step = cut["step"]
            yield cut | {
                "subject": filed.subject,
                "project_id": f"{filed.project_id}, a reduction" if cut["is_reduction"] else filed.project_id,
                "place": filed.place(*_FIELD_BEHIND_STEP[step]) if step in _FIELD_BEHIND_STEP else None,
            }

    def _totals_costs(self) -> Iterator[dict[str, Any]]:
        keys = ["submission", "submitter", "zone"]
        levels = ["beyond_mw", *_STEP_OF_TOTALS]
        zones = self.demand.areas.frame.groupby([*keys, "year"], as_index=False)[levels].sum()
        costs_mw = {_STEP_OF_TOTALS[after]: zones[before] - zones[after] for before, after in pairwise(levels)}
        for cut in _largest_cuts(zones, keys, costs_mw):
            document = self.intake.documents[cut["submission"]]
            first_row = [total.zone for total in document.content.totals].index(cut["zone"])
            yield cut | {
                "subject": f"{cut['submitter']}/{cut['zone']}",
                "project_id": f"Totals for {cut['zone']}",
                "place": document.place("totals", first_row),
            }


def _largest_cuts(years: pd.DataFrame, keys: list[str], costs_mw: dict[str, "pd.Series[Any]"]) -> list[dict[str, Any]]:
    """For each of the `keys` and each step that cuts it: `step`, `cost_mw`, and the first `year` of the largest cut."""
    cuts = []
    for step, cost_mw in costs_mw.items():
        rows = years[[*keys, "year"]].assign(step=step, cost_mw=cost_mw)
        is_most = is_true(cost_mw == rows.groupby(keys)["cost_mw"].transform("max"))
        cuts += records(rows[is_most & is_true(cost_mw > 0)].drop_duplicates(keys))
    return sorted(cuts, key=itemgetter(*keys))
