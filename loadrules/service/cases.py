"""Who may see which case and which run, and the queuing of runs. The API and the pages both go through here."""

from collections.abc import Iterable
from dataclasses import dataclass
from datetime import date
from typing import Any, NamedTuple

from sqlalchemy import ColumnElement, Select, and_, func, or_, select
from sqlalchemy.orm import Session, selectinload

from loadrules.service.accounts import LONGEST_NAME, require_role
from loadrules.service.deadlines import today
from loadrules.service.orders import RunOrder
from loadrules.service.records import (
    OPEN_STATES,
    PENDING_STATUSES,
    CaseRecord,
    CaseState,
    RunPurpose,
    RunRecord,
    User,
)
from loadrules.service.refusals import conflict, not_found, too_many
from loadrules.service.run_files import StoredInput, file_records
from loadrules.service.store import audit

MOST_PENDING_RUNS = 200
"""For one user."""


class Idempotency(NamedTuple):
    """What lets a request be sent twice and be carried out once."""

    key: str
    """Chosen by the sender."""
    fingerprint: str
    """A digest of the request's content."""


def add_run(
    case: CaseRecord, purpose: RunPurpose, user_id: str, order: RunOrder, files: Iterable[StoredInput]
) -> RunRecord:
    """Add a run to a case. Its letter's date is fixed now, so that a retry on a later day writes the same letter."""
    shared_options = {"date": str(today())} | order.shared
    dated_order = order.model_copy(update={"shared": shared_options})
    run = RunRecord(
        number=len(case.runs) + 1,
        purpose=purpose,
        user_id=user_id,
        order=dated_order.model_dump(mode="json"),
        files=file_records(files),
    )
    case.runs.append(run)
    return run


@dataclass
class UserCases:
    """The cases as one user may see them, within one transaction."""

    session: Session
    user: User
    idempotency: Idempotency | None = None

    # Looking

    def _is_visible(self) -> ColumnElement[bool]:
        """The condition on cases that this user may see. Even staff do not see another organization's private ones."""
        of_own_organization = and_(
            CaseRecord.organization_id == self.user.organization_id,
            CaseRecord.state != "staff_only",
        )
        if self.user.has_role("staff"):
            return or_(of_own_organization, CaseRecord.state != "private")
        return of_own_organization

    def find(self, case_id: str, *, lock: bool = False) -> CaseRecord:
        """A case that the user may see. With `lock`, others who would change it wait until this transaction ends."""
        if not case_id.isalnum():  # no case has such an id, and PostgreSQL cannot even search for a NUL
            raise not_found("case")
        query = select(CaseRecord).where(CaseRecord.id == case_id, self._is_visible())
        if lock:
            query = query.with_for_update()
        case = self.session.scalar(query)
        if not case:
            raise not_found("case")
        return case

    def newest_first(self, *, state: CaseState | None = None, offset: int, limit: int) -> list[CaseRecord]:
        query = select(CaseRecord)
        if state:
            query = query.where(CaseRecord.state == state)
        return self._one_page(query, offset, limit)

    def review_queue(self, *, offset: int, limit: int) -> list[CaseRecord]:
        """For staff: the open cases, the soonest due first."""
        require_role(self.user, "staff")
        query = select(CaseRecord).where(CaseRecord.state.in_(OPEN_STATES)).order_by(CaseRecord.due_on)
        return self._one_page(query, offset, limit)

    def _one_page(self, query: Select[Any], offset: int, limit: int) -> list[CaseRecord]:
        """Part of a query's visible cases: in the query's own order if it has one, and then the newest first."""
        query = (
            query.where(self._is_visible())
            .order_by(CaseRecord.created_at.desc(), CaseRecord.id)
            .offset(offset)
            .limit(limit)
            # A list shows these for every case, so they are fetched together.
            .options(selectinload(CaseRecord.runs), selectinload(CaseRecord.organization))
        )
        return list(self.session.scalars(query))

    def visible_runs(self, case: CaseRecord) -> list[RunRecord]:
        """Staff see every run. A submitter sees what was submitted and what was issued, but none of staff's drafts."""
        if self.user.has_role("staff"):
            return list(case.runs)
        return [run for run in case.runs if run.purpose == "submission" or _is_issued(run)]

    def find_run(self, case_id: str, number: int) -> RunRecord:
        for run in self.visible_runs(self.find(case_id)):
            if run.number == number:
                return run
        raise not_found("run")

    def case_of_earlier_request(self) -> CaseRecord | None:
        """The case that an earlier request with the same idempotency key made or changed, if there was one."""
        if not self.idempotency:
            return None
        # Locking the user makes a simultaneous repeat wait for the first request, and then find its run.
        self.session.execute(select(User.id).where(User.id == self.user.id).with_for_update(key_share=True))
        query = select(RunRecord).where(
            RunRecord.user_id == self.user.id,
            RunRecord.idempotency_key == self.idempotency.key,
        )
        earlier_run = self.session.scalar(query)
        if not earlier_run:
            return None
        if earlier_run.fingerprint != self.idempotency.fingerprint:
            raise conflict("That idempotency key was used for a different request.", "Use a new key.")
        return self.find(earlier_run.case_id)

    # Changing

    def open_case(
        self,
        job_name: str,
        title: str,
        order: RunOrder,
        files: Iterable[StoredInput],
        *,
        state: CaseState = "private",
        organization_id: str | None = None,
        cycle: int | None = None,
        due_on: date | None = None,
    ) -> CaseRecord:
        """Open a case and queue its first run. By default it is the user's organization's, in this year's cycle."""
        case = CaseRecord(
            job=job_name,
            title=title[:LONGEST_NAME],
            state=state,
            organization_id=organization_id or self.user.organization_id,
            cycle=cycle or today().year,
            due_on=due_on,
        )
        self.session.add(case)
        self.queue_run(case, "submission", order, files)
        self.audit("submitted" if case.is_official else "ran", case, job_name)
        return case

    def queue_run(self, case: CaseRecord, purpose: RunPurpose, order: RunOrder, files: Iterable[StoredInput]) -> None:
        """Add a run for the workers to take up."""
        pending = select(func.count()).where(RunRecord.user_id == self.user.id, RunRecord.status.in_(PENDING_STATUSES))
        if self.session.scalars(pending).one() >= MOST_PENDING_RUNS:
            raise too_many(f"You have {MOST_PENDING_RUNS} runs waiting.", "Let some finish, or cancel them.")
        run = add_run(case, purpose, self.user.id, order, files)
        if self.idempotency:
            run.idempotency_key = self.idempotency.key
            run.fingerprint = self.idempotency.fingerprint
        self.session.flush()

    def audit(self, action: str, case: CaseRecord, detail: str) -> None:
        """Record in the audit log what the user did to a case."""
        audit(self.session, self.user.name, action, case, detail)


def _is_issued(run: RunRecord) -> bool:
    return run.purpose == "determination" and run.status == "done"
