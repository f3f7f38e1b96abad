"""Stores what a worker made, and moves the run's case on."""

from sqlalchemy import select
from sqlalchemy.orm import Session

from loadrules.runner.job import Files
from loadrules.service.cases import add_run
from loadrules.service.orders import RunOrder
from loadrules.service.records import CaseRecord, DeterminationRecord, RunRecord, User
from loadrules.service.run_files import add_output, file_records, save_inputs
from loadrules.service.store import audit
from loadrules.service.work import WorkerOutput


def finish_run(session: Session, run_id: str, attempt: int, output: WorkerOutput) -> None:
    """Store the output of one attempt at a run, unless the run was cancelled or claimed again meanwhile."""
    # The case is locked before the run, as when a user takes a step, so that the two cannot deadlock.
    case_id = session.scalars(select(RunRecord.case_id).where(RunRecord.id == run_id)).one()
    case = session.get_one(CaseRecord, case_id, with_for_update=True)
    run = session.get_one(RunRecord, run_id, with_for_update=True)
    if run.status != "running" or run.attempts != attempt:
        return

    if output.parts:
        output = _share_out_reconciliation(session, run, output)
    _store_output(session, run, output)

    is_deficient = output.status == "refused" or output.outcome == "incomplete"
    awaits_staff = case.state in ("submitted", "resubmitted")
    if run.purpose == "determination" and output.status == "done":
        _record_determination(session, case, run)
    elif is_deficient and awaits_staff and run is case.runs[-1]:
        case.state = "incomplete"
        audit(session, "the service", "found it incomplete", case, f"run {run.number}")


def _store_output(session: Session, run: RunRecord, output: WorkerOutput) -> None:
    if output.replacement_inputs is not None:
        _replace_inputs(session, run, output.replacement_inputs)
    for name, data in output.outputs.items():
        add_output(session, run, name, data)
    run.status = output.status
    run.outcome = output.outcome
    run.headline = output.headline
    run.adverse = output.adverse
    run.faults = [fault._asdict() for fault in output.faults]
    run.doing = ""
    run.progress = None


def _replace_inputs(session: Session, run: RunRecord, files: Files) -> None:
    """Leave a run with only one party's files, so that issuing it shows that party nothing of the others."""
    for file in run.files:
        session.delete(file)
    session.flush()  # the new files reuse the old ones' numbers
    session.expire(run, ["files"])
    run.files = file_records(save_inputs(session, files))
    # The new files already hold staff's entries, and running them again is not a reconciliation.
    run.order = run.order | {"entries": [], "members": {}}


def _record_determination(session: Session, case: CaseRecord, run: RunRecord) -> None:
    letter = next(file for file in run.files if not file.is_input and file.name.startswith("letter."))
    issuer = session.get_one(User, run.user_id)
    session.flush()  # once the determination exists, the database refuses any change to its run
    determination = DeterminationRecord(run=run, letter_digest=letter.digest, reason=run.order["reason"], user=issuer)
    case.determinations.append(determination)
    case.state = "determined"
    case.notice = ""
    audit(session, issuer.name, "issued the determination", case, f"run {run.number}, letter {letter.digest}")


def _share_out_reconciliation(session: Session, run: RunRecord, output: WorkerOutput) -> WorkerOutput:
    """Give each member case its part as a draft, and return `output`; or return a failure if any case has changed."""
    order = RunOrder.model_validate(run.order)
    # Always locked in the same order, so that two reconciliations cannot deadlock.
    member_cases = [session.get_one(CaseRecord, case_id, with_for_update=True) for case_id in sorted(output.parts)]
    for case in member_cases:
        if case.version != order.members[case.id].version or case.is_being_issued:
            return WorkerOutput.failure(f"Case {case.id} changed while it ran.", "Reconcile again.")

    reconciler = session.get_one(User, run.user_id)
    for case in member_cases:
        draft = add_run(case, "reconciled", run.user_id, order, files=[])
        session.add(draft)
        _store_output(session, draft, output.parts[case.id])
        case.version += 1
        if case.state != "determined":
            case.state = "under_review"
        audit(session, reconciler.name, "reconciled it", case, f"in case {run.case_id}")
    return output
