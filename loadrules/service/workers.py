"""Hands queued runs to worker processes, watches them, and stores what they make.

A run is leased, and the lease is renewed while its worker lives. If the server dies the lease runs out, and the run is
taken up again. Its attempt number fences off any earlier worker.
"""

import logging
import multiprocessing
import threading
import time
from collections import defaultdict
from collections.abc import Iterator
from contextlib import contextmanager
from dataclasses import dataclass, field
from datetime import timedelta
from typing import Any

from sqlalchemy import and_, or_, select, update
from sqlalchemy.orm import Session

from loadrules.core.errors import Fault
from loadrules.formats.source import Source
from loadrules.reports.signing import SigningKey
from loadrules.runner.settings import Settings
from loadrules.service import work
from loadrules.service.cases import new_run, stored
from loadrules.service.orders import Order
from loadrules.service.records import PENDING, Case, Determination, File, Run, User, now
from loadrules.service.store import Store, content, keep, log
from loadrules.service.work import Task, WorkerOutput

LEASE = timedelta(seconds=10)
_MOST_ATTEMPTS = 3
_BEAT_SECONDS, _IDLE_SECONDS = 0.5, 0.2
_log = logging.getLogger("loadrules.service")


def _failure(cause: str, fix: str) -> WorkerOutput:
    return WorkerOutput("failed", faults=[Fault("the run", cause, fix)])


@dataclass
class Workers:
    store: Store
    settings: Settings = field(default_factory=Settings)
    time_limit: float = 1800
    key: SigningKey | None = None
    """Signs the letters that staff issue. A draft or a private run is never signed."""
    stopping: threading.Event = field(default_factory=threading.Event)

    @contextmanager
    def running(self, count: int) -> Iterator[None]:
        threads = [threading.Thread(target=self._serve, daemon=True) for _ in range(count)]
        for thread in threads:
            thread.start()
        try:
            yield
        finally:
            self.stopping.set()
            for thread in threads:
                thread.join()

    def _serve(self) -> None:
        while not self.stopping.is_set():
            try:
                if not self.work_once():
                    self.stopping.wait(_IDLE_SECONDS)
            except Exception:  # such as a database that is restarting; the lease brings the run back
                _log.exception("A run could not be taken up or stored")
                self.stopping.wait(LEASE.total_seconds())

    def work_once(self) -> bool:
        """Does the oldest waiting run, if there is one."""
        if not (claimed := self.claim()):
            return False
        id, attempt, task = claimed
        if attempt > _MOST_ATTEMPTS:
            product: WorkerOutput | None = _failure(
                f"Its worker stopped {_MOST_ATTEMPTS} times, perhaps for lack of memory.",
                "Split the input, or ask an administrator to look at the service's log.",
            )
        else:
            product = self._watch(id, attempt, task)
        if product:
            self.finish(id, attempt, product)
        else:
            self._renew(id, attempt, status="queued")
        return True

    def claim(self) -> tuple[str, int, Task] | None:
        free = or_(Run.status == "queued", and_(Run.status == "running", Run.leased_until < now()))
        with self.store.session() as session:
            found = session.execute(select(Run.id, Run.attempts).where(free).order_by(Run.created_at).limit(1)).first()
        if not found:
            return None
        id, attempts = found
        with self.store.session(writes=True) as session:
            taken = update(Run).where(Run.id == id, Run.attempts == attempts, free)
            taken = taken.values(
                status="running", attempts=attempts + 1, leased_until=now() + 3 * LEASE, doing="Reading"
            )
            if not session.scalar(taken.returning(Run.id)):
                return None
        with self.store.session() as session:
            run, files = session.get_one(Run, id), defaultdict(list)
            for file in run.files:
                files[file.input].append(Source(file.name, content(session, file.digest), file.label))
            order = Order.model_validate(run.order)
            key = self.key if run.purpose == "determination" else None
            return (
                id,
                attempts + 1,
                Task(run.case.job, run.purpose, run.case.official, order, dict(files), self.settings, key),
            )

    def _renew(self, id: str, attempt: int, **changes: Any) -> bool:
        """Whether the run is still ours, and not cancelled."""
        ours = update(Run).where(Run.id == id, Run.attempts == attempt, Run.status == "running")
        with self.store.session(writes=True) as session:
            return bool(session.scalar(ours.values({"leased_until": now() + LEASE} | changes).returning(Run.id)))

    def _watch(self, id: str, attempt: int, task: Task) -> WorkerOutput | None:
        context: Any = multiprocessing.get_context("spawn")
        if "forkserver" in multiprocessing.get_all_start_methods():
            context = multiprocessing.get_context("forkserver")
            context.set_forkserver_preload(["loadrules.service.warm"])
        ours, theirs = context.Pipe(duplex=False)
        process = context.Process(target=work.main, args=(task, theirs), daemon=True)
        process.start()
        theirs.close()
        deadline, state = time.monotonic() + self.time_limit, dict[str, Any]()
        try:
            while self._renew(id, attempt, **state):
                if self.stopping.is_set():
                    self._renew(id, attempt, status="queued", attempts=attempt - 1)  # not the run's fault
                    break
                if time.monotonic() > deadline:
                    return _failure(
                        f"It took longer than {self.time_limit:g} seconds.",
                        "Split it, or ask for a higher --time-limit.",
                    )
                beat = time.monotonic() + _BEAT_SECONDS
                while ours.poll(max(beat - time.monotonic(), 0)):
                    if isinstance(message := ours.recv(), WorkerOutput):
                        return message
                    state = {"doing": message[0], "progress": message[1]}
        except (EOFError, OSError):
            _log.error("The worker of run %s stopped", id)
        finally:
            process.kill()
            process.join()
            ours.close()
        return None

    def finish(self, id: str, attempt: int, product: WorkerOutput) -> None:
        with self.store.session(writes=True) as session:
            case = session.get_one(
                Case, session.scalars(select(Run.case_id).where(Run.id == id)).one(), with_for_update=True
            )
            run = session.get_one(Run, id, with_for_update=True)
            if (run.status, run.attempts) != ("running", attempt):
                return
            if product.parts:
                product = _share_out(session, run, product)
            _keep(session, run, product)
            is_lacking = product.status == "refused" or product.outcome == "incomplete"
            if run.purpose == "determination" and product.status == "done":
                letter = next(file for file in run.files if not file.input and file.name.startswith("letter."))
                user = session.get_one(User, run.user_id)
                session.flush()
                case.determinations.append(
                    Determination(run=run, letter_digest=letter.digest, reason=run.order["reason"], user=user)
                )
                case.state, case.notice = "determined", ""
                log(session, user.name, "issued the determination", case, f"run {run.number}, letter {letter.digest}")
            elif is_lacking and run is case.runs[-1] and case.state in ("submitted", "resubmitted"):
                case.state = "incomplete"
                log(session, "the service", "found it incomplete", case, f"run {run.number}")


def _keep(session: Session, run: Run, product: WorkerOutput) -> None:
    if product.inputs is not None:
        for file in run.files:
            session.delete(file)
        session.flush()
        session.expire(run, ["files"])
        run.files = [File(number=number, **file) for number, file in enumerate(stored(session, product.inputs))]
        run.order = run.order | {"entries": [], "members": {}}
    for name, data in product.outputs.items():
        digest = keep(session, data)
        run.files.append(File(number=len(run.files), input="", name=name, label="", digest=digest, size=len(data)))
    run.status, run.outcome, run.headline, run.adverse = (
        product.status,
        product.outcome,
        product.headline,
        product.adverse,
    )
    run.faults, run.doing, run.progress = [fault._asdict() for fault in product.faults], "", None


def _share_out(session: Session, run: Run, product: WorkerOutput) -> WorkerOutput:
    """Gives each case its part of a reconciliation as a draft, unless any has changed meanwhile."""
    order = Order.model_validate(run.order)
    cases = [session.get_one(Case, id, with_for_update=True) for id in sorted(product.parts)]
    for case in cases:
        if case.version != order.members[case.id][0] or any(
            r.purpose == "determination" and r.status in PENDING for r in case.runs
        ):
            return _failure(f"Case {case.id} changed while it ran.", "Reconcile again.")
    for case in cases:
        session.add(draft := new_run(case, "reconciled", run.user_id, order, []))
        _keep(session, draft, product.parts[case.id])
        case.version += 1
        if case.state != "determined":
            case.state = "under_review"
        log(session, session.get_one(User, run.user_id).name, "reconciled it", case, f"in case {run.case_id}")
    return product
