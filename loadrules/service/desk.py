"""The steps that a case goes through. Each names the version of the case that its author saw, or is refused."""

from collections.abc import Callable
from typing import Any, NamedTuple

from sqlalchemy import select

from loadrules.core.errors import InputError, suggest
from loadrules.core.models import Day, Model, Text, Whole, Year
from loadrules.jobs import catalog
from loadrules.runner.job import Job
from loadrules.runner.options import read_options
from loadrules.service.accounts import require
from loadrules.service.cases import OPEN_STATES, VERIFY, Cases, Stored, deadline, inputs_of, stored, today
from loadrules.service.orders import Field, Form, Order, fields_of
from loadrules.service.records import PENDING, Case, Decision, Role, Run
from loadrules.service.refusals import conflict, not_found
from loadrules.service.store import log

_FILLED_IN = ("submitter", "by", "reason")


class VersionedRequest(Model):
    version: Whole
    """The case's version when you looked at it."""


class Review(VersionedRequest):
    due_on: Day | None = None
    """A new deadline."""
    cycle: Year | None = None
    """A new year for it to be reconciled in."""


class Reasoned(VersionedRequest):
    reason: Text


class Deciding(Reasoned):
    section: Text | None = None
    """For an entry in the job's assumptions, its section. Its fields are called entry.NAME."""


class Withdrawal(Reasoned):
    decision: Whole
    """Its number."""


class Issuing(VersionedRequest):
    reason: Text | None = None
    """Needed for a correction."""


class Reconciling(Model):
    job: Text
    """large-load review, or peak-shaving review."""
    cycle: Year | None = None
    """The year of the submissions. Default: this year."""


def entry_fields(model: type[Model]) -> list[Field]:
    return [field for field in fields_of(model, "entry.") if field.name.removeprefix("entry.") not in _FILLED_IN]


def latest_submission(case: Case) -> Run:
    return [run for run in case.runs if run.purpose == "submission"][-1]


def standing(case: Case) -> list[Decision]:
    withdrawn = {decision.withdraws for decision in case.decisions}
    return [decision for decision in case.decisions if decision.number not in withdrawn and not decision.withdraws]


def _review(cases: Cases, case: Case, asked: Review, form: Form) -> str:
    if case.state not in OPEN_STATES:
        raise conflict("The case is determined.", "To correct it, record a decision.")
    case.state, case.due_on, case.cycle = "under_review", asked.due_on or case.due_on, asked.cycle or case.cycle
    return f"due {case.due_on}, in the cycle of {case.cycle}"


def _return(cases: Cases, case: Case, asked: Reasoned, form: Form) -> str:
    case.state, case.notice = "incomplete", asked.reason
    return asked.reason


def _resubmit(cases: Cases, case: Case, asked: VersionedRequest, form: Form) -> str:
    if case.state in ("determined", "staff_only") or case.job == VERIFY:
        raise conflict("The case takes no more submissions.", "Ask staff to send it back, or open a new one.")
    order, files = cases.submission(catalog.job_named(case.job), form, official=case.official)
    if case.official:
        case.state, case.notice, case.due_on = "resubmitted", "", deadline(case.job)
    cases.queue(case, "submission", order, files)
    return ""


def _decide(cases: Cases, case: Case, asked: Deciding, form: Form) -> str:
    job = catalog.job_named(case.job)
    order, files = form.order(job, whole=False)
    if asked.section:
        if not (model := job.entries.get(asked.section)):
            raise InputError.at("section", "This job has no such section.", suggest(asked.section, job.entries))
        entry = {name.removeprefix("entry."): text for name, text in form.typed(entry_fields(model)).items()}
        entry |= {
            name: text
            for name, text in (("by", cases.user.name), ("reason", asked.reason))
            if name in model.model_fields
        }
        read_options(model, entry, dashes=False)
        order = order.model_copy(update={"entries": [(asked.section, entry)]})
    return _record(cases, case, asked.reason, order, stored(cases.session, files))


def _withdraw(cases: Cases, case: Case, asked: Withdrawal, form: Form) -> str:
    if asked.decision not in (decision.number for decision in standing(case)):
        raise not_found("decision standing")
    return _record(cases, case, asked.reason, Order(), [], asked.decision)


def _record(
    cases: Cases, case: Case, reason: str, order: Order, files: list[Stored], withdraws: int | None = None
) -> str:
    number, by = len(case.decisions) + 1, cases.user
    own = order.model_dump(mode="json")
    case.decisions.append(Decision(number=number, reason=reason, order=own, files=files, withdraws=withdraws, user=by))
    _draft(cases, case)
    return f"decision {withdraws or number}: {reason}"


def _draft(cases: Cases, case: Case, *_: Any) -> str:
    """Runs the latest submission under the standing decisions. A later one's files and options replace an earlier's."""
    submission = latest_submission(case)
    order, files = Order(options=submission.order["options"]), inputs_of(submission)
    for decision in standing(case):
        order = order.followed_by(Order.model_validate(decision.order))
        files = [
            file for file in files if all(file["input"] != new["input"] for new in decision.files)
        ] + decision.files
    case.state = "under_review"
    cases.queue(case, "review", order, files)
    return ""


def _issue(cases: Cases, case: Case, asked: Issuing, form: Form) -> str:
    drafts = [run for run in case.runs if run.purpose != "determination" or run.status == "done"]
    if drafts[-1].status != "done" or drafts[-1].purpose == "determination":
        raise conflict(
            "There is no finished result that has not been issued.", "Wait for the run, or record a decision."
        )
    if drafts[-1].purpose == "submission" and standing(case):
        raise conflict("The latest submission has not been run under the decisions.", "Run it again under them first.")
    if case.determinations and not asked.reason:
        raise InputError.at("reason", "This would supersede an issued determination.", "Say what it corrects.")
    order = Order.model_validate(drafts[-1].order)
    order = order.model_copy(update={"shared": order.shared | {"date": str(today())}, "reason": asked.reason or ""})
    cases.queue(case, "determination", order, inputs_of(drafts[-1]))
    return asked.reason or ""


class Step(NamedTuple):
    take: Callable[[Cases, Case, Any, Form], str]
    fields: type[VersionedRequest]
    role: Role
    logged: str
    summary: str


STEPS = {
    "resubmit": Step(
        _resubmit, VersionedRequest, "submitter", "resubmitted", "Submit the job's files and options again, in full."
    ),
    "review": Step(
        _review, Review, "staff", "began a review", "Take the case under review, or move its deadline or year."
    ),
    "return": Step(_return, Reasoned, "staff", "sent it back", "Send the case back as incomplete."),
    "decide": Step(
        _decide,
        Deciding,
        "staff",
        "recorded a decision",
        "Record a decision, with any of the job's files and options, and run it.",
    ),
    "withdraw": Step(_withdraw, Withdrawal, "staff", "withdrew a decision", "Withdraw a decision."),
    "rerun": Step(
        _draft, VersionedRequest, "staff", "ran it again", "Run the latest submission under the standing decisions."
    ),
    "issue": Step(_issue, Issuing, "staff", "asked to issue", "Issue the latest result as the determination."),
}


def take_step(cases: Cases, id: str, name: str, form: Form) -> Case:
    step, case = STEPS[name], cases.find(id, lock=True)
    require(cases.user, step.role)
    asked = form.read(step.fields)
    if step.role == "staff" and not case.official:
        raise conflict("The case was not submitted for a determination.", "Submit it as an official case.")
    if asked.version != case.version:
        raise conflict("Someone has changed the case since you looked at it, so nothing was recorded.")
    if any(run.purpose == "determination" and run.status in PENDING for run in case.runs):
        raise conflict("Its determination is being issued.")
    detail = step.take(cases, case, asked, form)
    form.finish()
    case.version += 1
    log(cases.session, cases.user.name, step.logged, case, detail)
    return case


def cancel(cases: Cases, id: str) -> Case:
    case = cases.find(id, lock=True)
    if not (waiting := [run for run in cases.runs(case) if run.status in PENDING]):
        raise conflict("Nothing is running.")
    for run in waiting:
        run.status = "cancelled"
    log(cases.session, cases.user.name, "cancelled", case, f"run {waiting[-1].number}")
    return case


def reconcilable() -> list[Job]:
    return [job for job in map(catalog.job_named, catalog.NAMES) if job.parties]


def reconcile(cases: Cases, form: Form) -> Case:
    """Runs a year's submissions together, with each one's entries. Each case then gets its own part as a draft."""
    require(cases.user, "staff")
    asked, jobs = form.read(Reconciling), {job.name: job for job in reconcilable()}
    if asked.job not in jobs:
        raise InputError.at("job", "Its submissions are not reconciled.", suggest(asked.job, jobs))
    order, given = form.order(jobs[asked.job], whole=False)
    form.finish()
    cycle = asked.cycle or today().year
    query = select(Case).where(Case.job == asked.job, Case.cycle == cycle, Case.state.in_([*OPEN_STATES, "determined"]))
    members = [
        case
        for case in cases.session.scalars(query.order_by(Case.created_at))
        if latest_submission(case).status != "refused"
    ]
    if not members:
        raise InputError.at("cycle", f"There is no readable submission for {cycle}.", "Choose another year.")
    runs = [latest_submission(case) for case in members]
    if any(not run.order["options"].items() <= order.options.items() for run in runs):
        cause = "Some submissions were read with options, such as a date order, and all are read alike here."
        raise InputError.at("the options", cause, "Give the same options, or have those cases resubmitted without.")
    entries = [
        (section, entry | {"of": inputs_of(run)[0]["digest"]})
        for run in runs
        for decision in standing(run.case)
        for section, entry in decision.order["entries"]
    ]
    seen = {run.case_id: (run.case.version, [file["digest"] for file in inputs_of(run)]) for run in runs}
    files = [*(file for run in runs for file in inputs_of(run)), *stored(cases.session, given)]
    order = order.model_copy(update={"entries": entries, "members": seen})
    return cases.open(asked.job, f"Reconciliation of {cycle}", order, files, state="staff_only", cycle=cycle)
