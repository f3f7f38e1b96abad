"""The ways to open a case: with the user's own files, with a made-up example, or with a letter to verify."""

from typing import NamedTuple

from loadrules.core.errors import InputError
from loadrules.core.figures import listing
from loadrules.core.models import Flag, Model, Year
from loadrules.jobs import examples
from loadrules.runner.job import Job
from loadrules.service import accounts
from loadrules.service.accounts import Name
from loadrules.service.cases import UserCases
from loadrules.service.deadlines import due_date, today
from loadrules.service.fields import VERIFICATION_INPUTS, staff_only_names
from loadrules.service.forms import SubmittedForm
from loadrules.service.orders import RunOrder
from loadrules.service.records import VERIFY_JOB, CaseRecord
from loadrules.service.refusals import forbidden, not_found
from loadrules.service.run_files import StoredInput, save_inputs


class FilingOptions(Model):
    """How a new case is filed. These come in the same request as the job's files and options."""

    title: Name | None = None
    """A name to find the case by."""
    official: Flag = False
    """Submit it to staff for a determination. Otherwise it is private to your organization."""
    organization: Name | None = None
    """For staff: the organization on whose behalf it is filed."""
    cycle: Year | None = None
    """The year whose submissions it is reconciled with. Default: this year."""


class AcceptedSubmission(NamedTuple):
    """A submission's options and its stored files, ready to run."""

    order: RunOrder
    files: list[StoredInput]


def submit(cases: UserCases, job: Job, form: SubmittedForm) -> CaseRecord:
    """Open a private or an official case with the form's files and options."""
    filing = form.take_model(FilingOptions)
    order, files = accept_submission(cases, job, form, official=filing.official)
    organization_id = _organization_filed_for(cases, filing)
    title = filing.title or (files[0]["name"] if files else job.name)
    if not filing.official:
        return cases.open_case(job.name, title, order, files)
    return cases.open_case(
        job.name,
        title,
        order,
        files,
        state="submitted",
        organization_id=organization_id,
        cycle=filing.cycle,
        due_on=due_date(job.name, filed_on=today()),
    )


def accept_submission(cases: UserCases, job: Job, form: SubmittedForm, *, official: bool) -> AcceptedSubmission:
    """Read the rest of a form as a job's files and options, and store the files."""
    order, files = form.take_job_inputs(job)
    form.refuse_leftovers()
    if official:
        supplied = {*files, *order.options, *order.shared}
        not_allowed = sorted(supplied & staff_only_names(job))
        if not_allowed:
            cause = f"A submission for an official determination cannot supply {listing(not_allowed)}."
            raise forbidden(cause, "Leave that out. Staff supply it in a decision.")
    return AcceptedSubmission(order, save_inputs(cases.session, files))


def _organization_filed_for(cases: UserCases, filing: FilingOptions) -> str:
    """The id of the user's own organization, or of the one on whose behalf staff are filing."""
    if not filing.organization:
        return cases.user.organization_id
    accounts.require_role(cases.user, "staff")
    organization = accounts.find_organization(cases.session, filing.organization)
    if not organization or not filing.official:
        cause = "It is unknown, or the case is not official."
        raise InputError.at("organization", cause, "Name one that has a user, for an official case.")
    return organization.id


def run_example(cases: UserCases, job: Job) -> CaseRecord:
    """Open a private case with the job's made-up example."""
    example = examples.example_for(job)
    if not example:
        raise not_found("example")
    files = save_inputs(cases.session, example.files)
    return cases.open_case(job.name, "Made-up example", RunOrder(options=example.options), files)


def verify_letter(cases: UserCases, form: SubmittedForm) -> CaseRecord:
    """Open a private case whose run verifies a letter. The letter is the run's first file."""
    files = form.take_files(VERIFICATION_INPUTS)
    form.refuse_leftovers()
    letters = files["letter"]
    if len(letters) > 1:
        raise InputError.at("letter", "It takes one file, and has several.", "Upload just one.")
    return cases.open_case(VERIFY_JOB, letters[0].name, RunOrder(), save_inputs(cases.session, files))
