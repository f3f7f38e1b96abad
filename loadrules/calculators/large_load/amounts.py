"""From requested to accepted MW, for every portion of every project in every year."""

import pandas as pd

from loadrules.calculators import consistency
from loadrules.calculators.large_load import staff
from loadrules.calculators.large_load.assumptions import Assumptions
from loadrules.core.errors import Faults
from loadrules.core.exact import Exact
from loadrules.core.frames import is_true, table_of
from loadrules.core.models import Document
from loadrules.engine.rules import Rules

STEPS = [
    "threshold",
    "verification",
    "duplicates",
    "utilization",
    "ramp",
    "constraint",
    "auction",
    "probability",
    "staff",
]
LEVELS = ["requested_mw", *(f"after_{step}_mw" for step in STEPS), "accepted_mw"]
CHANGES = [f"{step}_mw" for step in [*STEPS, "reconciliation"]]
ZONE_YEAR = ["zone", "year"]
_FIGURES = {
    "rerra_totals": {"mw": "rerra_mw"},
    "third_party": {"mw": "third_party_mw", "low_mw": "third_party_low_mw", "high_mw": "third_party_high_mw"},
    "attested_factors": {"factor": "attested_factor"},
}


def classify(rules: Rules, projects: pd.DataFrame, years: pd.DataFrame) -> pd.DataFrame:
    """The projects with their size, category and treatment as duplicates. `years` has `stated_mw`."""
    size = pd.Series(abs(Exact.of(years["stated_mw"])))
    group = projects.groupby(["submission", "zone", "load_type"], dropna=False).ngroup().to_numpy()
    yearly = size.groupby([group[years["project"]], years["year"]]).sum()
    projects = projects.assign(
        largest_mw=size.groupby(years["project"]).max().reindex(projects.index, fill_value=0),
        group_mw=yearly.groupby(level=0).max().reindex(group, fill_value=0).array,
    )
    return rules.apply(
        projects, "is_firm", "duplicate", "kept_share", "meets_threshold", "overlaps_model", "checklist_open"
    )


def preliminary(rules: Rules, projects: pd.DataFrame, years: pd.DataFrame, decided: staff.Staff) -> pd.DataFrame:
    """Every step before reconciliation. A project that its commitments cover in part has two rows a year."""
    categories = projects.astype(dict.fromkeys(projects.select_dtypes("str").columns, "category"))
    rows = staff.for_years(years, decided).join(categories, on="project").assign(is_remainder=False)
    rows = rules.apply(rows, "covered_share")
    split = rows["project"].isin(rows["project"][is_true(rows["covered_share"] < 1)])
    if split.any():
        rows = pd.concat([rows, rows[split].assign(is_remainder=True)]).sort_index(kind="stable", ignore_index=True)
    rows = rules.apply(rows, "category", "utilized_mw", *LEVELS[: LEVELS.index("after_ramp_mw")])
    rows["full_mw"] = rows.groupby(["project", "is_remainder"])["after_utilization_mw"].transform("max")
    return rules.apply(rows, *LEVELS[:-1])


def reconcile(rules: Rules, rows: pd.DataFrame, assumptions: Document[Assumptions]) -> pd.DataFrame:
    """One row for each zone and year, with its reconciliation factor."""
    firm, mw = rows["category"] == "firm", rows["after_staff_mw"]
    sums = pd.DataFrame({"firm_sum_mw": mw.where(firm, 0), "non_firm_sum_mw": mw.where(~firm, 0)})
    zones = sums.groupby([rows["zone"], rows["year"]]).sum().reset_index().astype({"zone": "str"})
    faults = Faults()
    for field, names in _FIGURES.items():
        entries = [
            vars(e) | {"place": assumptions.place(field, n)} for n, e in enumerate(getattr(assumptions.content, field))
        ]
        figures = table_of(entries, {"zone": "str", "year": "int64", "place": "str"} | dict.fromkeys(names, "exact"))
        faults += consistency.repeats(figures, ZONE_YEAR)
        zones = zones.merge(figures.drop(columns="place").rename(columns=names), on=ZONE_YEAR, how="left")
    faults.raise_any()
    zones = rules.apply(zones, "preliminary_mw", "target_mw", "reconciliation_factor")
    rules.check("zone_year", zones, ZONE_YEAR)
    return zones


def accept(rules: Rules, rows: pd.DataFrame, zones: pd.DataFrame) -> pd.DataFrame:
    factors = rows[ZONE_YEAR].astype({"zone": "str"}).merge(zones[[*ZONE_YEAR, "reconciliation_factor"]], how="left")
    factor = factors["reconciliation_factor"].where((rows["category"] != "firm") & rows["zone"].notna(), 1)
    return rules.decide(rows.assign(factor=Exact.of(factor).reduced()), "accepted_mw")


def waterfall(levels: pd.DataFrame) -> pd.DataFrame:
    """In place of the level after each step, the change that it made. The changes add up exactly."""
    changes = {
        name: levels[after] - levels[before] for name, before, after in zip(CHANGES, LEVELS, LEVELS[1:], strict=False)
    }
    return levels.drop(columns=LEVELS[1:]).assign(**changes, accepted_mw=levels["accepted_mw"])
