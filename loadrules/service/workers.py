"""Hands queued runs to worker processes, and watches them.

A run is *leased* to a worker for a few seconds, and the lease is renewed while the worker lives. If the server dies the
lease runs out, and the run is claimed again. Each claim raises the run's attempt number, and a worker may change a run
only while that number is its own. So a worker that has lost its lease can store nothing.
"""

import logging
import multiprocessing
import threading
import time
from collections.abc import Iterator
from contextlib import contextmanager
from dataclasses import dataclass, field
from datetime import timedelta
from multiprocessing.connection import Connection
from typing import Any, NamedTuple

from sqlalchemy import and_, or_, select, update

from loadrules.reports.signing import SigningKey
from loadrules.runner.settings import Settings
from loadrules.service import work
from loadrules.service.finishing import finish_run
from loadrules.service.orders import RunOrder
from loadrules.service.records import RunRecord, now
from loadrules.service.run_files import read_inputs
from loadrules.service.store import Store
from loadrules.service.work import WorkerOutput, WorkerTask

_LEASE = timedelta(seconds=10)
_FIRST_LEASE = 3 * _LEASE
"""A run's first lease is longer, since the files must be fetched and a process started before the first renewal."""
_MOST_ATTEMPTS = 3
_SECONDS_BETWEEN_RENEWALS = 0.5
_SECONDS_BETWEEN_LOOKS_AT_THE_QUEUE = 0.2
_log = logging.getLogger("loadrules.service")


class ClaimedRun(NamedTuple):
    run_id: str
    attempt: int
    task: WorkerTask


@dataclass
class Workers:
    """Threads in the server, each of which does one run at a time in a new process."""

    store: Store
    settings: Settings = field(default_factory=Settings)
    time_limit: float = 1800
    """The seconds that one run may take."""
    signing_key: SigningKey | None = None
    """Signs the letters that staff issue. A draft or a private run is never signed."""
    stopping: threading.Event = field(default_factory=threading.Event)

    @contextmanager
    def running(self, count: int) -> Iterator[None]:
        """Do up to `count` runs at once until the block ends. Any that are then unfinished go back in the queue."""
        threads = [threading.Thread(target=self._work_until_stopped, daemon=True) for _ in range(count)]
        for thread in threads:
            thread.start()
        try:
            yield
        finally:
            self.stopping.set()
            for thread in threads:
                thread.join()

    def _work_until_stopped(self) -> None:
        while not self.stopping.is_set():
            try:
                if not self.do_next_run():
                    self.stopping.wait(_SECONDS_BETWEEN_LOOKS_AT_THE_QUEUE)
            except Exception:  # such as a database that is restarting; the lease brings the run back
                _log.exception("A run could not be taken up or stored")
                self.stopping.wait(_LEASE.total_seconds())

    def do_next_run(self) -> bool:
        """Do the oldest waiting run, and return whether there was one."""
        claimed = self.claim()
        if not claimed:
            return False

        output: WorkerOutput | None
        if claimed.attempt > _MOST_ATTEMPTS:
            output = WorkerOutput.failure(
                f"Its worker stopped {_MOST_ATTEMPTS} times, perhaps for lack of memory.",
                "Split the input, or ask an administrator to look at the service's log.",
            )
        else:
            output = self.perform(claimed)

        if output:
            self.finish(claimed, output)
        else:
            # This does nothing to a run that was cancelled, or that another worker has claimed.
            self._renew_lease(claimed, status="queued")
        return True

    def claim(self) -> ClaimedRun | None:
        """Lease the oldest run that is queued, or whose lease has run out."""
        is_abandoned = and_(RunRecord.status == "running", RunRecord.leased_until < now())
        is_free = or_(RunRecord.status == "queued", is_abandoned)

        # Looking comes first and alone, so that an idle worker never takes the write lock.
        oldest = select(RunRecord.id, RunRecord.attempts).where(is_free).order_by(RunRecord.created_at).limit(1)
        with self.store.session() as session:
            free_run = session.execute(oldest).first()
        if not free_run:
            return None

        attempt = free_run.attempts + 1
        lease = (
            update(RunRecord)
            .where(RunRecord.id == free_run.id, RunRecord.attempts == free_run.attempts, is_free)
            .values(status="running", attempts=attempt, doing="Reading")
            .returning(RunRecord.id)
        )
        with self.store.session(writes=True) as session:
            is_ours = session.scalar(lease.values(leased_until=now() + _FIRST_LEASE))
        if not is_ours:  # another worker was quicker
            return None
        return ClaimedRun(free_run.id, attempt, self._task_for(free_run.id))

    def _task_for(self, run_id: str) -> WorkerTask:
        with self.store.session() as session:
            run = session.get_one(RunRecord, run_id)
            return WorkerTask(
                job_name=run.case.job,
                purpose=run.purpose,
                is_official=run.case.is_official,
                order=RunOrder.model_validate(run.order),
                files=read_inputs(session, run),
                settings=self.settings,
                signing_key=self.signing_key if run.purpose == "determination" else None,
            )

    def perform(self, claimed: ClaimedRun) -> WorkerOutput | None:
        """Do a run in a new process. Return None if that dies, the run is cancelled or the server is stopping."""
        context = _process_context()
        receiver, sender = context.Pipe(duplex=False)
        process = context.Process(target=work.main, args=(claimed.task, sender), daemon=True)
        process.start()
        sender.close()  # now only the worker holds that end, so its death closes the pipe
        try:
            return self._wait_for_output(claimed, receiver)
        except (EOFError, OSError):
            _log.error("The worker of run %s stopped", claimed.run_id)
            return None
        finally:
            process.kill()
            process.join()
            receiver.close()

    def _wait_for_output(self, claimed: ClaimedRun, receiver: Connection) -> WorkerOutput | None:
        """Listen to a worker, renewing its lease and storing its progress meanwhile."""
        deadline = time.monotonic() + self.time_limit
        latest_progress: dict[str, Any] = {}
        while self._renew_lease(claimed, **latest_progress):
            if self.stopping.is_set():
                # That is not the run's fault, so the attempt does not count.
                self._renew_lease(claimed, status="queued", attempts=claimed.attempt - 1)
                return None
            if time.monotonic() > deadline:
                cause = f"It took longer than {self.time_limit:g} seconds."
                return WorkerOutput.failure(cause, "Split it, or ask for a higher --time-limit.")

            next_renewal = time.monotonic() + _SECONDS_BETWEEN_RENEWALS
            while receiver.poll(max(next_renewal - time.monotonic(), 0)):
                message = receiver.recv()
                if isinstance(message, WorkerOutput):
                    return message
                latest_progress = {"doing": message.label, "progress": message.share_done}
        return None

    def _renew_lease(self, claimed: ClaimedRun, **other_columns: Any) -> bool:
        """Renew a run's lease and set any other columns, if it is still ours and running. Return whether it is."""
        still_ours = update(RunRecord).where(
            RunRecord.id == claimed.run_id,
            RunRecord.attempts == claimed.attempt,
            RunRecord.status == "running",
        )
        with self.store.session(writes=True) as session:
            renewal = still_ours.values(leased_until=now() + _LEASE, **other_columns)
            return session.scalar(renewal.returning(RunRecord.id)) is not None

    def finish(self, claimed: ClaimedRun, output: WorkerOutput) -> None:
        with self.store.session(writes=True) as session:
            finish_run(session, claimed.run_id, claimed.attempt, output)


def _process_context() -> Any:
    """How to start a worker. A fork server is quickest; forking the server itself, with its threads, is not safe."""
    if "forkserver" not in multiprocessing.get_all_start_methods():
        return multiprocessing.get_context("spawn")
    context = multiprocessing.get_context("forkserver")
    context.set_forkserver_preload(["loadrules.service.preload"])
    return context
