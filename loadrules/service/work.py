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
from multiprocessing import parent_process
from multiprocessing.connection import Connection
from pathlib import Path
from typing import Any

from loadrules.core.errors import Fault, Faults, InputError
from loadrules.core.execution import Execution, Progress
from loadrules.formats.folder import file_name
from loadrules.formats.source import collect
from loadrules.jobs import catalog
from loadrules.outputs.files import charts_of, data_files, documents
from loadrules.reports.pdf import missing_library
from loadrules.reports.signing import SigningKey
from loadrules.runner.determination import Determination
from loadrules.runner.job import Files
from loadrules.runner.options import read_options
from loadrules.runner.remembered import sync_remembered_inputs
from loadrules.runner.request import Request
from loadrules.runner.rulebooks import rulebook
from loadrules.runner.settings import Settings
from loadrules.service.orders import RULES, Order, Shared
from loadrules.verification.answers import report
from loadrules.verification.verify import ALTERED, CORRECTED, INTACT, verify

FIGURES, VERDICT = "working/figures.json", "verdict.json"
_PROVISIONAL = "Provisional: not an issued determination"
_VERDICTS = {
    INTACT: ("matches", "The letter is intact. The recomputed result is the letter's."),
    ALTERED: ("differs", "The letter has been altered, or your files disagree with it."),
    CORRECTED: ("corrected", "The letter's result has been corrected since it was issued."),
}
_log = logging.getLogger("loadrules.service")


@dataclass(frozen=True)
class Task:
    job: str
    purpose: str
    official: bool
    order: Order
    files: Files
    settings: Settings
    key: SigningKey | None = None
    """Only for a letter that is being issued."""


@dataclass
class WorkerOutput:
    status: str
    outcome: str | None = None
    headline: str | None = None
    adverse: bool = False
    faults: list[Fault] = field(default_factory=list)
    outputs: dict[str, bytes] = field(default_factory=dict)
    inputs: Files | None = None
    """In place of those it was given, where they hold what its submitter may not see."""
    parts: dict[str, "WorkerOutput"] = field(default_factory=dict)
    """Of a reconciliation, each case's own."""


def main(task: Task, pipe: Connection) -> None:
    """Sends what it is doing and how far it has got, now and then; and at last the product."""
    threading.Thread(target=_die_with_the_server, daemon=True).start()
    with contextlib.suppress(AttributeError, OSError):
        os.nice(10)  # pages stay quick while a forecast runs

    def track(items: Sequence[Any], doing: str) -> Iterator[Any]:
        told = 0.0
        for number, item in enumerate(items):
            if time.monotonic() - told > 0.2:
                told = time.monotonic()
                pipe.send((doing, number / len(items)))
            yield item

    try:
        pipe.send(_verify(task) if task.job == "verify" else perform(task, track))
    except InputError as error:
        pipe.send(WorkerOutput("refused", faults=error.faults[:1000]))


def _die_with_the_server() -> None:
    if server := parent_process():
        server.join()
        os._exit(1)


def perform(task: Task, track: Progress) -> WorkerOutput:
    job, shared = catalog.job_named(task.job), read_options(Shared, task.order.shared)
    with tempfile.TemporaryDirectory() as folder:
        taken = set[str]()
        for source in (given := task.files.get(RULES.name, [])):
            Path(folder, f"{file_name(source.stem, taken)}.yaml").write_bytes(source.data)
        book = rulebook(Path(folder) if given else None, shared.set, job.areas)
    files, settings = sync_remembered_inputs(job, task.files, task.settings)
    if task.purpose != "determination":
        settings = Settings(organization=_PROVISIONAL if task.official else None)
    if task.order.entries and job.amend:
        files = job.amend(files, task.order.entries)
    assert shared.date, "An order is given its date when it is placed."
    request = Request(
        job,
        files,
        task.order.options,
        book,
        shared.date,
        shared.revision,
        settings=settings,
        execution=Execution(track),
    )
    whole = request.determine()
    if task.order.members:
        return replace(_product(whole, track, task.key), parts=_parts(task, whole, track))
    if task.official and task.purpose == "submission":
        Faults(job.approvals(whole.calculator_input)).raise_any()
    if task.official and job.parties:
        own, *others = job.parties(whole).values()
        if others:
            raise InputError.at("the files", "They are from several submitters.", "File each as a case of its own.")
        if task.purpose == "review":
            return _part(task, own, track)
    return _product(whole, track, task.key)


def _product(determination: Determination, track: Progress, key: SigningKey | None) -> WorkerOutput:
    result, files = determination.result, data_files(determination)
    for _ in track([None], "Writing the letter"):
        files |= documents(determination, warn=_log.warning, as_pdf=not missing_library(), key=key)
    files[FIGURES] = json.dumps([(chart.caption, chart.url) for chart in charts_of(determination)]).encode()
    return WorkerOutput("done", result.outcome, result.headline, result.adverse, outputs=files)


def _part(task: Task, request: Request, track: Progress) -> WorkerOutput:
    return replace(
        _product(request.determine(), track, task.key),
        inputs={**request.files, RULES.name: task.files.get(RULES.name, [])},
    )


def _parts(task: Task, whole: Determination, track: Progress) -> dict[str, WorkerOutput]:
    assert whole.request.job.parties
    parts = {}
    for name, request in track(list(whole.request.job.parties(whole).items()), "Writing each submitter's letter"):
        digests = {source.digest for _, source in request.sources}
        owners = [id for id, (_, own) in task.order.members.items() if digests & set(own)]
        if len(owners) != 1:
            cause = f"It is the submitter of {len(owners)} cases ({', '.join(owners)}), and each letter goes to one."
            raise InputError.at(name, cause, "Have one resubmitted under its own name, or moved to another year.")
        parts[owners[0]] = _part(task, request, track)
    return parts


def _verify(task: Task) -> WorkerOutput:
    certificates = task.settings.trusted_certificates
    verdict = verify(
        task.files["letter"][0], task.files.get("files", []), collect(certificates) if certificates else []
    )
    said = report(verdict)
    stored = {
        "differences": verdict.integrity.differences + (verdict.own_files.disagreements if verdict.own_files else []),
        "altered_rules": verdict.rules.custom_rule_ids,
        "notes": verdict.integrity.caveats,
        "report": said.model_dump(),
    }
    outcome, headline = _VERDICTS[verdict.exit_status()]
    return WorkerOutput(
        "done", outcome, headline, verdict.exit_status() != INTACT, outputs={VERDICT: json.dumps(stored).encode()}
    )
