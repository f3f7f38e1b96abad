"""The database's tables. Files are kept there too, so that one transaction holds a whole submission.

A change here needs a migration in `migrations/versions`.
"""

import secrets
from datetime import UTC, date, datetime
from typing import Annotated, Any, Literal

from sqlalchemy import JSON, BigInteger, DateTime, Double, ForeignKey, Text, TypeDecorator, UniqueConstraint
from sqlalchemy.orm import DeclarativeBase, Mapped, mapped_column, relationship

Role = Literal["submitter", "staff", "administrator"]
ROLES: tuple[Role, ...] = ("submitter", "staff", "administrator")
"""Each role may do all that the roles before it may."""

CredentialKind = Literal["token", "cookie", "link"]
"""An API token, a browser's sign-in cookie, or a one-time link at which to choose a password."""

CaseState = Literal["private", "staff_only", "submitted", "incomplete", "resubmitted", "under_review", "determined"]
"""`private` is an organization's own calculation, and `staff_only` is a reconciliation. The rest are official."""
OPEN_STATES: tuple[CaseState, ...] = ("submitted", "resubmitted", "under_review", "incomplete")
"""The states of an official case that still awaits its determination."""

RunPurpose = Literal["submission", "review", "reconciled", "determination"]
"""`review` is staff's draft of one case, and `reconciled` is a draft that a reconciliation made."""
RunStatus = Literal["queued", "running", "done", "refused", "failed", "cancelled"]
"""`refused` means that the input had errors, and `failed` that the service could not finish the run."""
PENDING_STATUSES: tuple[RunStatus, ...] = ("queued", "running")

VERIFY_JOB = "verify"
"""Stands in a case's `job` when the case is the verification of a letter, which is not in the catalog of jobs."""


def now() -> datetime:
    return datetime.now(UTC)


class UtcDateTime(TypeDecorator[datetime]):
    """A time that is stored in UTC and read back with that zone attached, since SQLite keeps no zone."""

    impl = DateTime
    cache_ok = True

    def process_bind_param(self, value: datetime | None, dialect: Any) -> datetime | None:
        if value is None:
            return None
        return value.astimezone(UTC).replace(tzinfo=None)

    def process_result_value(self, value: datetime | None, dialect: Any) -> datetime | None:
        if value is None:
            return None
        return value.replace(tzinfo=UTC)


# Ids are random, so that one reveals nothing about other organizations' cases.
RandomId = Annotated[str, mapped_column(primary_key=True, insert_default=lambda: secrets.token_hex(8))]
CreationTime = Annotated[datetime, mapped_column(insert_default=now)]
UserId = Annotated[str, mapped_column(ForeignKey("users.id"))]
CaseId = Annotated[str, mapped_column(ForeignKey("cases.id"), index=True)]


class BaseRecord(DeclarativeBase):
    type_annotation_map = {str: Text, datetime: UtcDateTime, dict[str, Any]: JSON, list[Any]: JSON}


class Organization(BaseRecord):
    """A company, such as a CSP or an EDC, or the desk itself. Its users all see its cases."""

    __tablename__ = "organizations"

    id: Mapped[RandomId]
    name: Mapped[str] = mapped_column(unique=True)


class User(BaseRecord):
    __tablename__ = "users"

    id: Mapped[RandomId]
    name: Mapped[str] = mapped_column(unique=True)
    """In lower case."""
    role: Mapped[Role] = mapped_column(Text)
    organization_id: Mapped[str] = mapped_column(ForeignKey("organizations.id"))
    password_hash: Mapped[str | None]
    """None until the user has chosen a password."""
    active: Mapped[bool] = mapped_column(default=True)

    organization: Mapped[Organization] = relationship(lazy="joined", innerjoin=True)

    def has_role(self, role: Role) -> bool:
        """Whether the user has this role, or a higher one."""
        sufficient_roles = ROLES[ROLES.index(role) :]
        return self.role in sufficient_roles


class Credential(BaseRecord):
    """A secret that identifies a user. Only its digest is kept, so a copy of the database signs nobody in."""

    __tablename__ = "credentials"

    id: Mapped[RandomId]
    user_id: Mapped[UserId]
    kind: Mapped[CredentialKind] = mapped_column(Text)
    digest: Mapped[str] = mapped_column(unique=True)
    label: Mapped[str]
    """What a token is for, in its user's words."""
    created_at: Mapped[CreationTime]
    expires_at: Mapped[datetime | None]

    user: Mapped[User] = relationship(lazy="joined", innerjoin=True)


class Blob(BaseRecord):
    """A file's content, stored once under its SHA-256 digest however many runs have it."""

    __tablename__ = "blobs"

    digest: Mapped[str] = mapped_column(primary_key=True)
    data: Mapped[bytes]


class FileRecord(BaseRecord):
    """An input or an output of a run."""

    __tablename__ = "files"

    run_id: Mapped[str] = mapped_column(ForeignKey("runs.id"), primary_key=True)
    number: Mapped[int] = mapped_column(primary_key=True, autoincrement=False)
    input: Mapped[str]
    """The job's input that it was given as, such as `meter`. Blank for an output."""
    name: Mapped[str]
    label: Mapped[str]
    """The location, zone or station that it is about, if it was uploaded as ID=NAME."""
    digest: Mapped[str] = mapped_column(ForeignKey("blobs.digest"))
    size: Mapped[int] = mapped_column(BigInteger)
    """In bytes."""

    @property
    def is_input(self) -> bool:
        return bool(self.input)


class RunRecord(BaseRecord):
    """One calculation of a case's job. The runs that are queued are the workers' to-do list."""

    __tablename__ = "runs"
    __table_args__ = (UniqueConstraint("case_id", "number"), UniqueConstraint("user_id", "idempotency_key"))

    id: Mapped[RandomId]
    case_id: Mapped[CaseId]
    number: Mapped[int]
    """Counts from 1 within its case."""
    purpose: Mapped[RunPurpose] = mapped_column(Text)
    order: Mapped[dict[str, Any]]
    """A `RunOrder`, as JSON."""
    user_id: Mapped[UserId]
    created_at: Mapped[CreationTime]
    idempotency_key: Mapped[str | None]
    fingerprint: Mapped[str | None]
    """A digest of the request that came with the idempotency key, to tell a repeat from a different request."""
    status: Mapped[RunStatus] = mapped_column(Text, default="queued", index=True)
    attempts: Mapped[int] = mapped_column(default=0)
    """How many times a worker has claimed it."""
    leased_until: Mapped[datetime | None]
    """While it is running, the time after which another worker may claim it."""
    doing: Mapped[str] = mapped_column(default="")
    """While it is running, the label of its progress bar."""
    progress: Mapped[float | None] = mapped_column(Double)
    """From 0 to 1."""
    outcome: Mapped[str | None]
    headline: Mapped[str | None]
    adverse: Mapped[bool] = mapped_column(default=False)
    faults: Mapped[list[Any]] = mapped_column(default=list)
    """Why it was refused or failed: the `place`, `cause` and `fix` of each fault."""

    case: Mapped["CaseRecord"] = relationship(back_populates="runs")
    files: Mapped[list[FileRecord]] = relationship(order_by=FileRecord.number)

    @property
    def is_pending(self) -> bool:
        return self.status in PENDING_STATUSES


class DecisionRecord(BaseRecord):
    """What staff decided on a case, and why. It never changes, but a later decision may withdraw it."""

    __tablename__ = "decisions"

    id: Mapped[RandomId]
    case_id: Mapped[CaseId]
    number: Mapped[int]
    """Counts from 1 within its case."""
    reason: Mapped[str]
    order: Mapped[dict[str, Any]]
    """The options and entries that it supplies: a `RunOrder`, as JSON."""
    files: Mapped[list[Any]]
    """The files that it supplies, each a `StoredInput`."""
    withdraws: Mapped[int | None]
    """The number of the decision that it withdraws."""
    user_id: Mapped[UserId]
    created_at: Mapped[CreationTime]

    user: Mapped[User] = relationship(lazy="joined", innerjoin=True)


class DeterminationRecord(BaseRecord):
    """An issued letter. It never changes, but the next one on its case supersedes it."""

    __tablename__ = "determinations"

    run_id: Mapped[str] = mapped_column(ForeignKey("runs.id"), primary_key=True)
    case_id: Mapped[CaseId]
    letter_digest: Mapped[str] = mapped_column(ForeignKey("blobs.digest"), index=True)
    reason: Mapped[str]
    """For a correction, what it corrects."""
    user_id: Mapped[UserId]
    created_at: Mapped[CreationTime]

    run: Mapped[RunRecord] = relationship()
    user: Mapped[User] = relationship(lazy="joined", innerjoin=True)

    @property
    def is_superseded(self) -> bool:
        return self is not self.run.case.determinations[-1]


class CaseRecord(BaseRecord):
    """One matter that an organization has brought, with all its runs, decisions and determinations."""

    __tablename__ = "cases"

    id: Mapped[RandomId]
    job: Mapped[str]
    title: Mapped[str]
    organization_id: Mapped[str] = mapped_column(ForeignKey("organizations.id"), index=True)
    state: Mapped[CaseState] = mapped_column(Text, index=True)
    version: Mapped[int] = mapped_column(default=1)
    """Rises with each change that a person makes. A step names the version that its author saw."""
    cycle: Mapped[int]
    """The year whose submissions it is reconciled with."""
    due_on: Mapped[date | None]
    notice: Mapped[str] = mapped_column(default="")
    """Why staff sent it back."""
    created_at: Mapped[CreationTime] = mapped_column(index=True)

    organization: Mapped[Organization] = relationship()
    runs: Mapped[list[RunRecord]] = relationship(back_populates="case", order_by=RunRecord.number)
    decisions: Mapped[list[DecisionRecord]] = relationship(order_by=DecisionRecord.number)
    determinations: Mapped[list[DeterminationRecord]] = relationship(order_by=DeterminationRecord.created_at)

    @property
    def is_official(self) -> bool:
        """Whether it was submitted to staff for a determination."""
        return self.state not in ("private", "staff_only")

    @property
    def is_being_issued(self) -> bool:
        """Whether its letter is being written. Nothing may change the case meanwhile."""
        return any(run.purpose == "determination" and run.is_pending for run in self.runs)

    @property
    def latest_submission(self) -> RunRecord:
        submissions = [run for run in self.runs if run.purpose == "submission"]
        return submissions[-1]

    @property
    def standing_decisions(self) -> list[DecisionRecord]:
        """The decisions that are in force, oldest first: neither withdrawn, nor themselves withdrawals."""
        withdrawn = {decision.withdraws for decision in self.decisions}
        return [decision for decision in self.decisions if decision.number not in withdrawn and not decision.withdraws]


class AuditRecord(BaseRecord):
    """A line of the audit log, which can only be added to."""

    __tablename__ = "events"

    id: Mapped[int] = mapped_column(primary_key=True)
    created_at: Mapped[CreationTime]
    who: Mapped[str]
    action: Mapped[str]
    case_id: Mapped[str | None] = mapped_column(index=True)
    detail: Mapped[str]
