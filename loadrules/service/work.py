"""What happens inside a worker process: one run, with no access to the database."""

import contextlib
import json
import logging
import os
import tempfile
import threading
import time
from collections.abc import Iterator, Sequence
from dataclasses import dataclass, field, replace
from functools import partial
from multiprocessing import parent_process
from multiprocessing.connection import Connection
from pathlib import Path
from typing import Any, NamedTuple

from loadrules.core.errors import Fault, Faults, InputError
from loadrules.core.execution import Execution, Progress, no_progress
from loadrules.engine.rulebook import Rulebook
from loadrules.formats.folder import file_name
from loadrules.formats.source import Source, collect
from loadrules.jobs import catalog
from loadrules.outputs.files import charts_of, data_files, documents
from loadrules.reports.pdf import missing_library
from loadrules.reports.signing import SigningKey
from loadrules.runner.determination import Determination
from loadrules.runner.job import Files, Job
from loadrules.runner.options import read_options
from loadrules.runner.remembered import sync_remembered_inputs
from loadrules.runner.request import Request
from loadrules.runner.rulebooks import rulebook
from loadrules.runner.settings import Settings
from loadrules.service.fields import RULE_FILES, SharedOptions
from loadrules.service.orders import RunOrder
from loadrules.service.records import VERIFY_JOB, RunPurpose, RunStatus
from loadrules.service.run_files import CHARTS_FILE, VERDICT_FILE, WARNINGS_FILE
from loadrules.verification.answers import report
from loadrules.verification.verify import ALTERED, CORRECTED, INTACT, verify

_PROVISIONAL_LETTERHEAD = "Provisional: not an issued determination"
_VERIFICATION_OUTCOMES = {INTACT: "matches", ALTERED: "differs", CORRECTED: "corrected"}
_VERIFICATION_HEADLINES = {
    INTACT: "The letter is intact. The recomputed result is the letter's.",
    ALTERED: "The letter has been altered, or your files disagree with it.",
    CORRECTED: "The letter's result has been corrected since it was issued.",
}
_MOST_FAULTS = 1000
_SECONDS_BETWEEN_REPORTS = 0.2
_log = logging.getLogger("loadrules.service")


@dataclass(frozen=True)
class WorkerTask:
    """All that a worker process is told about a run."""

    job_name: str
    purpose: RunPurpose
    is_official: bool
    order: RunOrder
    files: Files
    settings: Settings
    signing_key: SigningKey | None = None
    """The key that signs the letter. It is given only when the letter is being issued."""

    @property
    def rule_files(self) -> list[Source]:
        return self.files.get(RULE_FILES.name, [])


@dataclass
class WorkerOutput:
    """All that comes of a run."""

    status: RunStatus
    outcome: str | None = None
    headline: str | None = None
    adverse: bool = False
    faults: list[Fault] = field(default_factory=list)
    outputs: dict[str, bytes] = field(default_factory=dict)
    """Each file that the run wrote, by name."""
    replacement_inputs: Files | None = None
    """To be stored in place of the run's inputs, where those hold what its submitter may not see."""
    parts: dict[str, "WorkerOutput"] = field(default_factory=dict)
    """Only from a reconciliation: each member case's own output, by the case's id."""

    @classmethod
    def failure(cls, cause: str, fix: str) -> "WorkerOutput":
        """For a run that the service could not finish, though its input may be sound."""
        return cls("failed", faults=[Fault("the run", cause, fix)])


class ProgressReport(NamedTuple):
    label: str
    share_done: float


def main(task: WorkerTask, pipe: Connection) -> None:
    """A worker process's entry point. It sends a `ProgressReport` now and then, and last of all a `WorkerOutput`."""
    threading.Thread(target=_exit_with_the_server, daemon=True).start()
    with contextlib.suppress(AttributeError, OSError):  # Windows has no `nice`
        os.nice(10)  # pages stay quick while a forecast runs
    pipe.send(perform(task, progress=partial(_report_progress, pipe)))


def _exit_with_the_server() -> None:
    """If the server is killed, nobody is left to store this run, and the next server will take it up again."""
    server = parent_process()
    if server:
        server.join()
        os._exit(1)


def _report_progress(pipe: Connection, items: Sequence[Any], label: str) -> Iterator[Any]:
    reported_at = 0.0
    for done, item in enumerate(items):
        if time.monotonic() - reported_at > _SECONDS_BETWEEN_REPORTS:
            reported_at = time.monotonic()
            pipe.send(ProgressReport(label, done / len(items)))
        yield item


def perform(task: WorkerTask, progress: Progress = no_progress) -> WorkerOutput:
    """Carry out a run. Bad input gives a refused output, and is not raised."""
    try:
        if task.job_name == VERIFY_JOB:
            return _verify_letter(task)
        return _run_job(task, progress)
    except InputError as error:
        return WorkerOutput("refused", faults=error.faults[:_MOST_FAULTS])


def _run_job(task: WorkerTask, progress: Progress) -> WorkerOutput:
    job = catalog.job_named(task.job_name)
    determination = _request_for(task, job, progress).determine()

    is_reconciliation = bool(task.order.members)
    if is_reconciliation:
        output = _write_outputs(task, determination, progress)
        return replace(output, parts=_member_outputs(task, determination, progress))

    if task.is_official and task.purpose == "submission":
        # A submitter cannot claim an approval that only staff can give.
        Faults(job.approvals(determination.calculator_input)).raise_any()
    if task.is_official and job.parties:
        party_request, *other_parties = job.parties(determination).values()
        if other_parties:
            raise InputError.at("the files", "They are from several submitters.", "File each as a case of its own.")
        if task.purpose == "review":
            # Staff's assumptions may speak of other submitters, and this draft may be issued.
            return _party_output(task, party_request, progress)
    return _write_outputs(task, determination, progress)


def _request_for(task: WorkerTask, job: Job, progress: Progress) -> Request:
    """The request that the job's command would make from the same files and options."""
    shared_options = read_options(SharedOptions, task.order.shared)
    assert shared_options.date, "`add_run` dates every order."
    book = _rulebook_for(job, task.rule_files, overrides=shared_options.set)
    files, settings = sync_remembered_inputs(job, task.files, task.settings)
    if task.purpose != "determination":
        # Only an issued letter bears the desk's letterhead and signatory.
        settings = Settings(organization=_PROVISIONAL_LETTERHEAD if task.is_official else None)
    if task.order.entries and job.amend:
        files = job.amend(files, task.order.entries)
    return Request(
        job=job,
        files=files,
        options=task.order.options,
        book=book,
        date=shared_options.date,
        revision=shared_options.revision,
        settings=settings,
        execution=Execution(progress),
    )


def _rulebook_for(job: Job, rule_files: list[Source], overrides: list[str]) -> Rulebook:
    """The shipped rules, with any uploaded rule files and NAME=VALUE overrides laid over them."""
    if not rule_files:
        return rulebook(None, overrides, job.areas)
    # An overlay is read from a folder.
    with tempfile.TemporaryDirectory() as folder:
        names_taken: set[str] = set()
        for source in rule_files:
            Path(folder, f"{file_name(source.stem, names_taken)}.yaml").write_bytes(source.data)
        return rulebook(Path(folder), overrides, job.areas)


def _write_outputs(task: WorkerTask, determination: Determination, progress: Progress) -> WorkerOutput:
    """The files that the job's command would write, and the charts for the case's page."""
    outputs = data_files(determination)
    for _ in progress([None], "Writing the letter"):  # a loop of one item, only to show its label
        outputs |= documents(determination, warn=_log.warning, as_pdf=not missing_library(), key=task.signing_key)
    charts = [(chart.caption, chart.url) for chart in charts_of(determination)]
    outputs[CHARTS_FILE] = json.dumps(charts).encode()

    result = determination.result
    return WorkerOutput(
        "done",
        outcome=result.outcome,
        headline=result.headline,
        adverse=result.adverse,
        outputs=outputs,
    )


def _party_output(task: WorkerTask, party_request: Request, progress: Progress) -> WorkerOutput:
    """One party's result, calculated from and stored with only the files that the party may see."""
    output = _write_outputs(task, party_request.determine(), progress)
    return replace(output, replacement_inputs={**party_request.files, RULE_FILES.name: task.rule_files})


def _member_outputs(task: WorkerTask, reconciled: Determination, progress: Progress) -> dict[str, WorkerOutput]:
    """Each submitter's part of a reconciliation, by the id of its case."""
    job = reconciled.request.job
    assert job.parties
    party_requests = list(job.parties(reconciled).items())
    outputs = {}
    for submitter, party_request in progress(party_requests, "Writing each submitter's letter"):
        case_id = _case_of_party(task.order, submitter, party_request)
        outputs[case_id] = _party_output(task, party_request, progress)
        # The submitter never sees a draft, and issuing it makes the outputs afresh from its inputs.
        warnings = [finding._asdict() for finding in job.letter_warnings(reconciled, submitter)]
        if warnings:
            outputs[case_id].outputs[WARNINGS_FILE] = json.dumps(warnings).encode()
    return outputs


def _case_of_party(order: RunOrder, submitter: str, party_request: Request) -> str:
    """The id of the one case that a party's files came from.

    A submitter's name is only what its file says. If two cases gave the same name, each would see the other's data.
    """
    party_digests = {source.digest for _, source in party_request.sources}
    case_ids = [case_id for case_id, case in order.members.items() if party_digests.intersection(case.input_digests)]
    if len(case_ids) != 1:
        cause = f"It is the submitter of {len(case_ids)} cases ({', '.join(case_ids)}), and each letter goes to one."
        raise InputError.at(submitter, cause, "Have one resubmitted under its own name, or moved to another year.")
    return case_ids[0]


def _verify_letter(task: WorkerTask) -> WorkerOutput:
    certificates_path = task.settings.trusted_certificates
    certificates = collect(certificates_path) if certificates_path else []
    verdict = verify(task.files["letter"][0], task.files.get("files", []), certificates)

    differences = list(verdict.integrity.differences)
    if verdict.own_files:
        differences += verdict.own_files.disagreements
    # These are the stored fields of `responses.VerificationView`.
    stored_verdict = {
        "differences": differences,
        "altered_rules": verdict.rules.custom_rule_ids,
        "notes": verdict.integrity.caveats,
        "report": report(verdict).model_dump(),
    }
    exit_status = verdict.exit_status()
    return WorkerOutput(
        "done",
        outcome=_VERIFICATION_OUTCOMES[exit_status],
        headline=_VERIFICATION_HEADLINES[exit_status],
        adverse=exit_status != INTACT,
        outputs={VERDICT_FILE: json.dumps(stored_verdict).encode()},
    )
