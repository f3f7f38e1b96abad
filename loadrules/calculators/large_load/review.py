"""The whole review: submissions and assumptions in; each project's MW, each zone's adjustment and the outcomes out."""

from typing import Any

import pandas as pd

from loadrules.calculators.calculation import Calculation, Working
from loadrules.calculators.large_load import amounts, lookalikes, staff
from loadrules.calculators.large_load.adjustments import adjustments
from loadrules.calculators.large_load.amounts import LEVELS, ZONE_YEAR
from loadrules.calculators.large_load.assumptions import Assumptions, Docket
from loadrules.calculators.large_load.completeness import Completeness, check_completeness
from loadrules.calculators.large_load.intake import Intake, take_in
from loadrules.calculators.revision import current_rules
from loadrules.core.figures import count, listing, show
from loadrules.core.frames import is_true, records
from loadrules.engine.rules import RuleContext, Rules

AREA = "large_load"
_KEYS = ["submitter", "project_id", "zone", "year", "category"]


def review(context: RuleContext, docket: Docket) -> Calculation:
    intake = take_in(docket)
    rules = current_rules(
        context, AREA, max(filter(None, (d.content.submitted_on for d in intake.documents)), default=None)
    )
    decided = staff.aim(intake, docket.assumptions)
    projects = rules.apply(staff.for_projects(rules, intake.projects, decided, docket.assumptions), "settled_year")
    years = rules.apply(intake.by_year(int(max(projects["settled_year"], default=0))), "stated_mw")
    projects = amounts.classify(rules, projects, years)
    projects["owner_key"] = lookalikes.owner_keys(rules, projects["owner"])
    sums = years.join(projects[["submission", "zone"]], on="project").groupby(
        ["submission", *ZONE_YEAR], as_index=False
    )
    complete = check_completeness(rules, intake, projects, sums[["capacity_mw", "demand_mw"]].sum())
    rows = amounts.preliminary(rules, projects, years, decided)
    zones = amounts.reconcile(rules, rows, docket.assumptions)
    rows = amounts.accept(rules, rows, zones)
    _check(rules, projects, rows, decided, docket.assumptions.content)
    levels = rows.groupby(["submission", *ZONE_YEAR], as_index=False, dropna=False)[LEVELS].sum()
    levels.insert(1, "submitter", pd.Index(intake.submitters)[levels["submission"].to_numpy()])
    outcomes = _outcomes(rules, intake, projects, rows, levels, complete, decided)
    outcome = max(outcomes["outcome"], key=rules.choices("outcome").index)
    tables = {
        "submissions": outcomes[["submitter", "outcome", "gaps", "year", "requested_mw", "accepted_mw", "file"]],
        "projects": rows[[*_KEYS, "duplicate", "requested_mw", "accepted_mw"]],
        "adjustments": adjustments(rules, rows, zones, intake.models),
        "project_summary": _project_summary(rows),
        "waterfall": amounts.waterfall(levels.drop(columns="submission")),
        "reconciliation": zones.drop(columns="attested_factor"),
        **_records(rules, complete, levels, decided, docket.assumptions.content),
    }
    attested = zones[is_true(zones["attested_factor"] < 1)]
    is_extract = bool(docket.assumptions.content.attested_factors)
    exhibits: dict[str, Any] = {"gaps": complete.gaps, "staff": decided, "projects": projects}
    if is_extract:
        cut = listing(f"{row['zone']} {row['year']}: {show(row['attested_factor'])}" for row in records(attested))
        exhibits["attested"] = [
            f"The reconciliation factors are attested by the reviewer, not recomputed ({cut or 'all are 1'})."
        ]
    else:
        exhibits["public"] = _public(rules, projects, rows, complete)
    workings = [
        Working.of(rules, outcomes, ["submitter"], ["outcome"]),
        Working.of(rules, rows.drop(columns=[*LEVELS, "utilized_mw"]), _KEYS, ["accepted_mw", "is_firm", "duplicate"]),
        Working.of(rules, zones, ZONE_YEAR, ["reconciliation_factor"]),
    ]
    adverse = outcome in ("incomplete", "rejected")
    return Calculation(
        outcome,
        _headline(outcomes),
        rules.revision,
        adverse,
        tables,
        {"submissions": tables["submissions"]},
        workings,
        exhibits,
    )


def _check(
    rules: Rules, projects: pd.DataFrame, rows: pd.DataFrame, decided: staff.Staff, assumed: Assumptions
) -> None:
    open_rows = rules.apply(rows[rows["category"] != "firm"], "committed_share")
    most = {
        "if_contracted_mw": open_rows["utilized_mw"] * open_rows["committed_share"],
        "if_committed_mw": open_rows["after_ramp_mw"] * open_rows["committed_share"],
        "uncovered_mw": open_rows["requested_mw"].where(open_rows["is_remainder"], 0),
    }
    figures = {
        n: mw.groupby(open_rows["project"]).max().reindex(projects.index, fill_value=0) for n, mw in most.items()
    }
    figures["lacks_capacity"] = pd.Series(projects.index.isin(rows["project"][rows["capacity_mw"].isna()]))
    rules.check("project", projects.assign(**figures), ["subject"])
    lookalikes.flag_lookalikes(rules, projects)
    decisions = ({"subject": one.subject, "description": str(one.entry)} for one in decided.decisions)
    rules.check("decision", rules.facts(decisions), ["subject"])
    overall = {
        "subject": "assumptions",
        "has_non_firm": bool((rows["category"] != "firm").any()),
        "last_rpm_year": assumed.last_rpm_year,
        "absent_submitters": listing(decided.absent) or None,
    }
    rules.check("review", rules.facts([overall]), ["subject"])


def _outcomes(
    rules: Rules,
    intake: Intake,
    projects: pd.DataFrame,
    rows: pd.DataFrame,
    levels: pd.DataFrame,
    complete: Completeness,
    decided: staff.Staff,
) -> pd.DataFrame:
    """One row for each submission, with its figures in the year of its largest request."""
    changed = set(rows["submission"][is_true(rows["accepted_mw"] != rows["requested_mw"])])
    standing = projects.index.isin(rows["project"][is_true(rows["staff_share"] > 0)])
    eligible = set(
        projects["submission"][is_true(projects["meets_threshold"] & ~projects["overlaps_model"]) & standing]
    )
    outcomes = []
    for number, (name, document) in enumerate(zip(intake.submitters, intake.documents, strict=True)):
        whole = [d for d, submitter, _ in decided.decisions if submitter == name and not d.project_id and not d.year]
        yearly = (
            levels[levels["submission"] == number]
            .groupby("year", as_index=False)[["requested_mw", "accepted_mw"]]
            .sum()
        )
        blank = {"year": None, "requested_mw": 0, "accepted_mw": 0}
        outcomes.append(
            max(records(yearly)[::-1], key=lambda row: abs(row["requested_mw"]), default=blank)
            | {"submitter": name, "file": document.name, "gaps": len(complete.gaps[number])}
            | {"staff_rejected": any(decision.action == "reject" for decision in whole), "staff_settled": bool(whole)}
            | {"none_eligible": number not in eligible, "is_changed": number in changed}
        )
    return rules.apply(rules.facts(outcomes, "submitter", "file"), "outcome")


def _project_summary(rows: pd.DataFrame) -> pd.DataFrame:
    """Each portion's waterfall in the last year of its largest request."""
    size = rows["requested_mw"].abs()
    largest = rows[is_true(size == size.groupby([rows["project"], rows["is_remainder"]]).transform("max"))]
    largest = largest.drop_duplicates(["project", "is_remainder"], keep="last").sort_values(["project", "is_remainder"])
    return amounts.waterfall(largest[[*_KEYS, "stage", "duplicate", *LEVELS]])


def _records(
    rules: Rules, complete: Completeness, levels: pd.DataFrame, decided: staff.Staff, assumed: Assumptions
) -> dict[str, pd.DataFrame]:
    """The totals and scenarios as submitted, the RERRA reviews, the checklist, and the accuracy of past submissions."""
    figures = [
        "total_capacity_mw",
        "total_demand_mw",
        "projects_capacity_mw",
        "projects_demand_mw",
        "low_mw",
        "high_mw",
    ]
    totals = complete.totals[is_true(complete.totals["has_totals"])]
    accepted = levels[["submission", *ZONE_YEAR, "accepted_mw"]].astype({"zone": "str"})
    totals = totals[["submission", "submitter", "zone", *figures]].assign(
        year=totals["year"].to_numpy().astype("int64")
    )
    past = rules.facts(map(vars, assumed.past_submissions), "submitter", "zone")
    past = rules.apply(past, "error_mw", "realized_share")
    rules.check("history", past, ["submitter", *ZONE_YEAR])
    checklist = rules.facts((vars(one.entry) | {"subject": one.subject} for one in decided.verification), "by")
    tables = {
        "verification": checklist[["subject", *staff.CHECKLIST, "by"]],
        "totals": totals.merge(accepted, how="left")[["submitter", *ZONE_YEAR, *figures, "accepted_mw"]],
        "rerra": complete.states[["submitter", "state", "rerra_review", "provided_on", "meeting_held", "verified"]],
        "accuracy": past[
            ["submitter", *ZONE_YEAR, "forecast_year", "submitted_mw", "actual_mw", "error_mw", "realized_share"]
        ],
    }
    return {name: table for name, table in tables.items() if len(table)}


def _public(rules: Rules, projects: pd.DataFrame, rows: pd.DataFrame, complete: Completeness) -> pd.DataFrame:
    """For each zone: whether one customer could be told apart, and the RERRA reviews of those who submitted for it."""
    counted = rows[is_true(rows["accepted_mw"] != 0)]
    owners = pd.Series(pd.Categorical(counted["owner_key"]).codes, counted.index)
    customers = owners.groupby([counted[key] for key in (*ZONE_YEAR, "category")]).nunique().groupby(level="zone").min()
    zones = projects[["zone"]].dropna().drop_duplicates().sort_values("zone", ignore_index=True)
    zones = rules.apply(
        zones.assign(customers=customers.reindex(zones["zone"], fill_value=0).to_numpy()), "is_identifiable"
    )
    rules.check("zone", zones, ["zone"])
    reviews = (
        projects[["zone", "submission"]]
        .drop_duplicates()
        .merge(complete.states[["submission", "state", "rerra_review"]])
    )
    reviews = reviews[["zone", "state", "rerra_review"]].drop_duplicates().sort_values(["zone", "state"])
    return zones[["zone", "is_identifiable"]].assign(
        reviews=pd.Series([records(reviews[reviews["zone"] == zone]) for zone in zones["zone"]], dtype=object)
    )


def _headline(outcomes: pd.DataFrame) -> str:
    if len(outcomes) > 1:
        counts = outcomes["outcome"].value_counts(sort=False)
        return f"Of {len(outcomes)} submissions: {', '.join(f'{n} {outcome}' for outcome, n in counts.items() if n)}."
    [row] = records(outcomes)
    accepted, requested = (show(row[name], "mw") for name in ("accepted_mw", "requested_mw"))
    figures = f"{accepted} MW of the {requested} MW requested for {show(row['year'])}"
    return {
        "accepted": f"The request is accepted in full: {show(row['accepted_mw'], 'mw')} MW for {show(row['year'])}.",
        "adjusted": f"The request is adjusted: {figures} is accepted.",
        "incomplete": f"The submission is incomplete, with {count(int(row['gaps']), 'gap')}"
        + (f"; provisionally, {figures} would be accepted." if row["year"] else "."),
        "rejected": "The request is rejected, and nothing enters the forecast.",
    }[row["outcome"]]
