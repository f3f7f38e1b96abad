"""The steps that a case goes through, from resubmission to its determination.

Each step is an entry in `STEPS`, from which the API makes a route. A request for one names the version of the case
that its author saw, and is refused if the case has changed since.
"""

from collections.abc import Callable
from typing import Any, NamedTuple

from loadrules.core.errors import InputError, suggest
from loadrules.core.models import Day, Model, Text, Whole, Year
from loadrules.jobs import catalog
from loadrules.runner.job import Job
from loadrules.runner.options import read_options
from loadrules.service.accounts import require_role
from loadrules.service.cases import UserCases
from loadrules.service.deadlines import due_date, today
from loadrules.service.fields import ENTRY_PREFIX, entry_fields
from loadrules.service.filing import accept_submission
from loadrules.service.forms import SubmittedForm
from loadrules.service.orders import RunOrder, StaffEntry
from loadrules.service.records import OPEN_STATES, VERIFY_JOB, CaseRecord, DecisionRecord, Role
from loadrules.service.refusals import conflict, not_found
from loadrules.service.run_files import StoredInput, inputs_of, save_inputs


class VersionedRequest(Model):
    version: Whole
    """The case's version when you looked at it."""


class ReviewRequest(VersionedRequest):
    due_on: Day | None = None
    """A new deadline."""
    cycle: Year | None = None
    """A new year for it to be reconciled in."""


class ReasonedRequest(VersionedRequest):
    reason: Text


class DecisionRequest(ReasonedRequest):
    section: Text | None = None
    """To record an entry in the job's assumptions, the section that it goes in. Give its fields as entry.NAME."""


class WithdrawalRequest(ReasonedRequest):
    decision: Whole
    """The number of the decision to withdraw."""


class IssueRequest(VersionedRequest):
    reason: Text | None = None
    """What it corrects. Required if a determination has already been issued."""


# Each of the next functions takes one step, and returns the detail for the audit log. `form` holds whatever came with
# the request besides the step's own fields.


def _resubmit(cases: UserCases, case: CaseRecord, request: VersionedRequest, form: SubmittedForm) -> str:
    if case.state in ("determined", "staff_only") or case.job == VERIFY_JOB:
        raise conflict("The case takes no more submissions.", "Ask staff to send it back, or open a new one.")
    order, files = accept_submission(cases, catalog.job_named(case.job), form, official=case.is_official)
    if case.is_official:
        case.state = "resubmitted"
        case.notice = ""
        case.due_on = due_date(case.job, filed_on=today())
    cases.queue_run(case, "submission", order, files)
    return ""


def _begin_review(cases: UserCases, case: CaseRecord, request: ReviewRequest, form: SubmittedForm) -> str:
    if case.state not in OPEN_STATES:
        raise conflict("The case is determined.", "To correct it, record a decision.")
    case.state = "under_review"
    case.due_on = request.due_on or case.due_on
    case.cycle = request.cycle or case.cycle
    return f"due {case.due_on}, in the cycle of {case.cycle}"


def _send_back(cases: UserCases, case: CaseRecord, request: ReasonedRequest, form: SubmittedForm) -> str:
    case.state = "incomplete"
    case.notice = request.reason
    return request.reason


def _decide(cases: UserCases, case: CaseRecord, request: DecisionRequest, form: SubmittedForm) -> str:
    job = catalog.job_named(case.job)
    order, files = form.take_job_inputs(job, partial=True)
    if request.section:
        entry = _take_entry(form, job, request.section, by=cases.user.name, reason=request.reason)
        order = order.model_copy(update={"entries": [entry]})
    decision = _record_decision(cases, case, request.reason, order, save_inputs(cases.session, files))
    _queue_draft(cases, case)
    return f"decision {decision.number}: {request.reason}"


def _withdraw(cases: UserCases, case: CaseRecord, request: WithdrawalRequest, form: SubmittedForm) -> str:
    standing_numbers = [decision.number for decision in case.standing_decisions]
    if request.decision not in standing_numbers:
        raise not_found("decision standing")
    _record_decision(cases, case, request.reason, RunOrder(), files=[], withdraws=request.decision)
    _queue_draft(cases, case)
    return f"decision {request.decision}: {request.reason}"


def _rerun(cases: UserCases, case: CaseRecord, request: VersionedRequest, form: SubmittedForm) -> str:
    _queue_draft(cases, case)
    return ""


def _issue(cases: UserCases, case: CaseRecord, request: IssueRequest, form: SubmittedForm) -> str:
    """Run the latest result again, with today's date and the desk's letterhead. See `finishing` for what follows."""
    # An attempt to issue that failed or was cancelled is passed over, so that staff can simply try again.
    runs = [run for run in case.runs if run.purpose != "determination" or run.status == "done"]
    latest_run = runs[-1]
    if latest_run.status != "done" or latest_run.purpose == "determination":
        cause = "There is no finished result that has not been issued."
        raise conflict(cause, "Wait for the run, or record a decision.")
    if latest_run.purpose == "submission" and case.standing_decisions:
        raise conflict("The latest submission has not been run under the decisions.", "Run it again under them first.")
    if case.determinations and not request.reason:
        raise InputError.at("reason", "This would supersede an issued determination.", "Say what it corrects.")

    reason = request.reason or ""
    order = RunOrder.model_validate(latest_run.order)
    dated_today = order.shared | {"date": str(today())}
    order = order.model_copy(update={"shared": dated_today, "reason": reason})
    cases.queue_run(case, "determination", order, inputs_of(latest_run))
    return reason


def _take_entry(form: SubmittedForm, job: Job, section: str, *, by: str, reason: str) -> StaffEntry:
    """Read the form's entry.NAME fields as an entry in one section of the job's assumptions."""
    if section not in job.entries:
        raise InputError.at("section", "This job has no such section.", suggest(section, job.entries))
    entry_model = job.entries[section]
    typed = form.take_texts(entry_fields(entry_model))
    fields = {name.removeprefix(ENTRY_PREFIX): text for name, text in typed.items()}
    if "by" in entry_model.model_fields:
        fields["by"] = by
    if "reason" in entry_model.model_fields:
        fields["reason"] = reason
    read_options(entry_model, fields, dashes=False)  # refuses a bad entry before it is recorded for good
    return StaffEntry(section, fields)


def _record_decision(
    cases: UserCases,
    case: CaseRecord,
    reason: str,
    order: RunOrder,
    files: list[StoredInput],
    withdraws: int | None = None,
) -> DecisionRecord:
    decision = DecisionRecord(
        number=len(case.decisions) + 1,
        reason=reason,
        order=order.model_dump(mode="json"),
        files=files,
        withdraws=withdraws,
        user=cases.user,
    )
    case.decisions.append(decision)
    return decision


def _queue_draft(cases: UserCases, case: CaseRecord) -> None:
    """Run the latest submission under the standing decisions. Each one's files and options replace earlier ones."""
    submission = case.latest_submission
    order = RunOrder(options=submission.order["options"])
    files = inputs_of(submission)
    for decision in case.standing_decisions:
        order = order.amended_by(RunOrder.model_validate(decision.order))
        replaced_inputs = {file["input"] for file in decision.files}
        kept_files = [file for file in files if file["input"] not in replaced_inputs]
        files = kept_files + decision.files
    case.state = "under_review"
    cases.queue_run(case, "review", order, files)


class CaseStep(NamedTuple):
    summary: str
    """Its description in OpenAPI."""
    role: Role
    """The lowest role that may take it."""
    request_model: type[VersionedRequest]
    take: Callable[[UserCases, CaseRecord, Any, SubmittedForm], str]
    audit_action: str
    takes_job_fields: bool = False
    """Whether the job's files and options may come with it."""


STEPS = {
    "resubmit": CaseStep(
        summary="Submit the job's files and options again, in full.",
        role="submitter",
        request_model=VersionedRequest,
        take=_resubmit,
        audit_action="resubmitted",
        takes_job_fields=True,
    ),
    "review": CaseStep(
        summary="Take the case under review, or move its deadline or year.",
        role="staff",
        request_model=ReviewRequest,
        take=_begin_review,
        audit_action="began a review",
    ),
    "return": CaseStep(
        summary="Send the case back as incomplete.",
        role="staff",
        request_model=ReasonedRequest,
        take=_send_back,
        audit_action="sent it back",
    ),
    "decide": CaseStep(
        summary="Record a decision, with any of the job's files and options, and run it.",
        role="staff",
        request_model=DecisionRequest,
        take=_decide,
        audit_action="recorded a decision",
        takes_job_fields=True,
    ),
    "withdraw": CaseStep(
        summary="Withdraw a decision.",
        role="staff",
        request_model=WithdrawalRequest,
        take=_withdraw,
        audit_action="withdrew a decision",
    ),
    "rerun": CaseStep(
        summary="Run the latest submission under the standing decisions.",
        role="staff",
        request_model=VersionedRequest,
        take=_rerun,
        audit_action="ran it again",
    ),
    "issue": CaseStep(
        summary="Issue the latest result as the determination.",
        role="staff",
        request_model=IssueRequest,
        take=_issue,
        audit_action="asked to issue",
    ),
}


def take_step(cases: UserCases, case_id: str, step_name: str, form: SubmittedForm) -> CaseRecord:
    """Take one of `STEPS` on a case, if the user may and if the case is as they last saw it."""
    step = STEPS[step_name]
    case = cases.find(case_id, lock=True)
    require_role(cases.user, step.role)
    request = form.take_model(step.request_model)
    if step.role == "staff" and not case.is_official:
        raise conflict("The case was not submitted for a determination.", "Submit it as an official case.")
    if request.version != case.version:
        raise conflict("Someone has changed the case since you looked at it, so nothing was recorded.")
    if case.is_being_issued:
        raise conflict("Its determination is being issued.")

    detail = step.take(cases, case, request, form)
    form.refuse_leftovers()  # a refusal undoes the step, with the rest of the transaction
    case.version += 1
    cases.audit(step.audit_action, case, detail)
    return case


def cancel(cases: UserCases, case_id: str) -> CaseRecord:
    """Cancel the case's pending runs that the user can see. A worker stops when it next renews its lease."""
    case = cases.find(case_id, lock=True)
    pending_runs = [run for run in cases.visible_runs(case) if run.is_pending]
    if not pending_runs:
        raise conflict("Nothing is running.")
    for run in pending_runs:
        run.status = "cancelled"
    cases.audit("cancelled", case, f"run {pending_runs[-1].number}")
    return case
