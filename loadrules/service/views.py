"""Cases, runs and the audit log as one user may see them, for the API and the pages alike."""

import json
from typing import Any, NamedTuple

from sqlalchemy import select
from sqlalchemy.orm import Session

from loadrules.outputs import differences
from loadrules.service.accounts import require_role
from loadrules.service.cases import UserCases
from loadrules.service.records import (
    VERIFY_JOB,
    AuditRecord,
    CaseRecord,
    DecisionRecord,
    DeterminationRecord,
    RunRecord,
    User,
)
from loadrules.service.refusals import conflict, not_found
from loadrules.service.responses import (
    CaseDetail,
    CaseView,
    DecisionView,
    DeterminationView,
    EventView,
    RunDetail,
    RunView,
    UserView,
    VerificationView,
)
from loadrules.service.run_files import VERDICT_FILE, RunFiles

_INPUTS_FOLDER = "inputs/"


class RunComparison(NamedTuple):
    earlier_run: RunRecord
    comparison: differences.RunDifferences


def user_view(user: User, link: str | None = None) -> UserView:
    return UserView(
        id=user.id,
        name=user.name,
        role=user.role,
        organization=user.organization.name,
        active=user.active,
        link=link,
    )


def case_view(cases: UserCases, case: CaseRecord) -> CaseView:
    return CaseView(
        id=case.id,
        job=case.job,
        title=case.title,
        organization=case.organization.name,
        state=case.state,
        version=case.version,
        cycle=case.cycle,
        due_on=case.due_on,
        notice=case.notice,
        created_at=case.created_at,
        runs=[RunView.model_validate(run) for run in cases.visible_runs(case)],
    )


def case_detail(cases: UserCases, case: CaseRecord) -> CaseDetail:
    """A submitter is shown no decisions here. It learns of those that stand from its letter."""
    decisions = []
    if cases.user.has_role("staff"):
        standing = case.standing_decisions
        decisions = [_decision_view(decision, stands=decision in standing) for decision in case.decisions]
    determinations = [_determination_view(determination) for determination in case.determinations]
    return CaseDetail(**dict(case_view(cases, case)), decisions=decisions, determinations=determinations)


def _decision_view(decision: DecisionRecord, *, stands: bool) -> DecisionView:
    return DecisionView(
        number=decision.number,
        by=decision.user.name,
        created_at=decision.created_at,
        reason=decision.reason,
        withdraws=decision.withdraws,
        stands=stands,
        supplies=_supplied_by(decision),
    )


def _supplied_by(decision: DecisionRecord) -> dict[str, Any]:
    """The file names, options and entry fields that came with a decision, each under the name of its field."""
    supplied = {file["input"]: file["name"] for file in decision.files}
    supplied |= decision.order["options"]
    supplied |= decision.order["shared"]
    for _section, fields in decision.order["entries"]:
        # The decision itself already says who and why.
        supplied |= {name: value for name, value in fields.items() if name not in ("by", "reason")}
    return supplied


def _determination_view(determination: DeterminationRecord) -> DeterminationView:
    return DeterminationView(
        run=determination.run.number,
        by=determination.user.name,
        created_at=determination.created_at,
        reason=determination.reason,
        letter_digest=determination.letter_digest,
        superseded=determination.is_superseded,
    )


def run_detail(cases: UserCases, run: RunRecord) -> RunDetail:
    detail = RunDetail.model_validate(run)
    if run.case.job == VERIFY_JOB:
        detail.verification = _verification_view(cases.session, run)
    return detail


def _verification_view(session: Session, run: RunRecord) -> VerificationView:
    """The run's verdict, if it has one yet, and how the letter stands today among those that were issued here."""
    verdict = json.loads(RunFiles.outputs(session, run).get(VERDICT_FILE, b"{}"))
    letter = run.files[0]
    # Every organization's letters are searched: whoever holds a letter's exact bytes may know that it is genuine.
    query = select(DeterminationRecord).where(DeterminationRecord.letter_digest == letter.digest)
    issued = session.scalar(query.order_by(DeterminationRecord.created_at.desc()).limit(1))
    if not issued:
        return VerificationView(issued_here=False, **verdict)
    return VerificationView(issued_here=True, issued_at=issued.created_at, superseded=issued.is_superseded, **verdict)


def download(cases: UserCases, run: RunRecord, name: str) -> bytes:
    """The content of an output by its name, or of an input as inputs/INPUT/NAME. The audit log records it."""
    if name.startswith(_INPUTS_FOLDER):
        content = RunFiles.inputs(cases.session, run).get(name.removeprefix(_INPUTS_FOLDER))
    else:
        content = RunFiles.outputs(cases.session, run).get(name)
    if content is None:
        raise not_found("file")

    detail = f"run {run.number}"
    if run.case.is_official:  # staff read the log, and a private case's file names are not theirs to see
        detail += f", {name}"
    cases.audit("downloaded", run.case, detail)
    return content


def compare_with_earlier(cases: UserCases, run: RunRecord) -> RunComparison:
    """Compare a submission with the submission before it, and any other run with the run before it."""
    earlier_runs = [other for other in cases.visible_runs(run.case) if other.number < run.number]
    if run.purpose == "submission":
        earlier_runs = [other for other in earlier_runs if other.purpose == "submission"]
    if not earlier_runs:
        raise conflict("There is no earlier run to compare it with.")
    earlier_run = earlier_runs[-1]

    session = cases.session
    comparison = differences.compare(RunFiles.outputs(session, earlier_run), RunFiles.outputs(session, run))
    comparison.inputs = differences.changed_lines(RunFiles.inputs(session, earlier_run), RunFiles.inputs(session, run))
    return RunComparison(earlier_run, comparison)


def audit_log(cases: UserCases, case_id: str | None = None, *, offset: int = 0, limit: int = 100) -> list[EventView]:
    """For staff: who did what, on one case or on all, the latest first."""
    require_role(cases.user, "staff")
    query = select(AuditRecord).order_by(AuditRecord.id.desc()).offset(offset).limit(limit)
    if case_id:
        case = cases.find(case_id)
        query = query.where(AuditRecord.case_id == case.id)
    return [EventView.model_validate(line) for line in cases.session.scalars(query)]
