"""Runs a year's submissions together, for jobs in which one submitter's result depends on the others'.

A reconciliation is a case of its own, which only staff see. When its run ends, `finishing` gives each member case its
own part of the result as a draft.
"""

from sqlalchemy import select
from sqlalchemy.orm import Session

from loadrules.core.errors import InputError, suggest
from loadrules.core.models import Model, Text, Year
from loadrules.jobs import catalog
from loadrules.runner.job import Job
from loadrules.service.accounts import require_role
from loadrules.service.cases import UserCases
from loadrules.service.deadlines import today
from loadrules.service.forms import SubmittedForm
from loadrules.service.orders import ReconciledCase, RunOrder, StaffEntry
from loadrules.service.records import OPEN_STATES, CaseRecord
from loadrules.service.run_files import StoredInput, inputs_of, save_inputs


class ReconciliationRequest(Model):
    job: Text
    """The job whose submissions to reconcile: large-load review, or peak-shaving review."""
    cycle: Year | None = None
    """The year of the submissions. Default: this year."""


def reconcilable_jobs() -> dict[str, Job]:
    """The jobs that review several parties together, by name."""
    jobs = map(catalog.job_named, catalog.NAMES)
    return {job.name: job for job in jobs if job.parties}


def reconcile(cases: UserCases, form: SubmittedForm) -> CaseRecord:
    """Open a reconciliation of each case's latest submission, with the entries that staff recorded on it."""
    require_role(cases.user, "staff")
    request = form.take_model(ReconciliationRequest)
    jobs = reconcilable_jobs()
    if request.job not in jobs:
        raise InputError.at("job", "Its submissions are not reconciled.", suggest(request.job, jobs))
    order, staff_files = form.take_job_inputs(jobs[request.job], partial=True)
    form.refuse_leftovers()

    cycle = request.cycle or today().year
    member_cases = _readable_cases(cases.session, request.job, cycle)
    if not member_cases:
        raise InputError.at("cycle", f"There is no readable submission for {cycle}.", "Choose another year.")

    files: list[StoredInput] = []
    entries: list[StaffEntry] = []
    members: dict[str, ReconciledCase] = {}
    for case in member_cases:
        _require_same_options(case, order)
        submitted_files = inputs_of(case.latest_submission)
        digests = [file["digest"] for file in submitted_files]
        files += submitted_files
        entries += _standing_entries(case, submission_digest=digests[0])
        members[case.id] = ReconciledCase(case.version, digests)
    files += save_inputs(cases.session, staff_files)

    order = order.model_copy(update={"entries": entries, "members": members})
    return cases.open_case(request.job, f"Reconciliation of {cycle}", order, files, state="staff_only", cycle=cycle)


def _readable_cases(session: Session, job_name: str, cycle: int) -> list[CaseRecord]:
    """A year's official cases, oldest first, but for those whose latest submission was refused."""
    query = select(CaseRecord).where(
        CaseRecord.job == job_name,
        CaseRecord.cycle == cycle,
        CaseRecord.state.in_([*OPEN_STATES, "determined"]),
    )
    official_cases = session.scalars(query.order_by(CaseRecord.created_at))
    return [case for case in official_cases if case.latest_submission.status != "refused"]


def _require_same_options(case: CaseRecord, order: RunOrder) -> None:
    """Refuse to read a submission without an option that its submitter gave, since that could change its meaning."""
    submitted_options = case.latest_submission.order["options"]
    if any(order.options.get(name) != value for name, value in submitted_options.items()):
        cause = "Some submissions were read with options, such as a date order, and all are read alike here."
        raise InputError.at("the options", cause, "Give the same options, or have those cases resubmitted without.")


def _standing_entries(case: CaseRecord, submission_digest: str) -> list[StaffEntry]:
    """The entries in force on a case. Each says which submission it is `of`, as `Job.amend` expects."""
    entries = []
    for decision in case.standing_decisions:
        for section, fields in decision.order["entries"]:
            entries.append(StaffEntry(section, fields | {"of": submission_digest}))
    return entries
