"""What the service keeps. Files are in the database too, so one transaction holds a submission whole."""

import secrets
from datetime import UTC, date, datetime
from typing import Annotated, Any, Literal

from sqlalchemy import JSON, BigInteger, DateTime, ForeignKey, Text, TypeDecorator, UniqueConstraint
from sqlalchemy.orm import DeclarativeBase, Mapped, mapped_column, relationship

Role = Literal["submitter", "staff", "administrator"]
ROLES: tuple[Role, ...] = ("submitter", "staff", "administrator")
PENDING = ("queued", "running")


def now() -> datetime:
    return datetime.now(UTC)


class Instant(TypeDecorator[datetime]):
    """UTC, which SQLite does not remember by itself."""

    impl, cache_ok = DateTime, True

    def process_bind_param(self, value: datetime | None, dialect: Any) -> datetime | None:
        return value and value.astimezone(UTC).replace(tzinfo=None)

    def process_result_value(self, value: datetime | None, dialect: Any) -> datetime | None:
        return value and value.replace(tzinfo=UTC)


Id = Annotated[str, mapped_column(primary_key=True, insert_default=lambda: secrets.token_hex(8))]
Created = Annotated[datetime, mapped_column(insert_default=now)]
UserId = Annotated[str, mapped_column(ForeignKey("users.id"))]
CaseId = Annotated[str, mapped_column(ForeignKey("cases.id"), index=True)]


class Record(DeclarativeBase):
    type_annotation_map = {str: Text, datetime: Instant, dict[str, Any]: JSON, list[Any]: JSON}


class Organization(Record):
    __tablename__ = "organizations"
    id: Mapped[Id]
    name: Mapped[str] = mapped_column(unique=True)


class User(Record):
    __tablename__ = "users"
    id: Mapped[Id]
    name: Mapped[str] = mapped_column(unique=True)
    role: Mapped[str]
    organization_id: Mapped[str] = mapped_column(ForeignKey("organizations.id"))
    password_hash: Mapped[str | None]
    active: Mapped[bool] = mapped_column(default=True)
    organization: Mapped[Organization] = relationship(lazy="joined", innerjoin=True)

    def is_a(self, role: Role) -> bool:
        return self.role in ROLES[ROLES.index(role) :]


class Credential(Record):
    """An API token, a sign-in cookie or a link to set a password. Only its digest is kept."""

    __tablename__ = "credentials"
    id: Mapped[Id]
    user_id: Mapped[UserId]
    kind: Mapped[str]
    digest: Mapped[str] = mapped_column(unique=True)
    label: Mapped[str]
    created_at: Mapped[Created]
    expires_at: Mapped[datetime | None]
    user: Mapped[User] = relationship(lazy="joined", innerjoin=True)


class Blob(Record):
    __tablename__ = "blobs"
    digest: Mapped[str] = mapped_column(primary_key=True)
    data: Mapped[bytes]


class File(Record):
    """An input of a run, or with a blank `input` one of its outputs."""

    __tablename__ = "files"
    run_id: Mapped[str] = mapped_column(ForeignKey("runs.id"), primary_key=True)
    number: Mapped[int] = mapped_column(primary_key=True, autoincrement=False)
    input: Mapped[str]
    name: Mapped[str]
    label: Mapped[str]
    digest: Mapped[str] = mapped_column(ForeignKey("blobs.digest"))
    size: Mapped[int] = mapped_column(BigInteger)


class Run(Record):
    """One running of a case's job."""

    __tablename__ = "runs"
    __table_args__ = (UniqueConstraint("case_id", "number"), UniqueConstraint("user_id", "idempotency_key"))
    id: Mapped[Id]
    case_id: Mapped[CaseId]
    number: Mapped[int]
    purpose: Mapped[str]
    """`submission`, `review`, `reconciled` (a review taken from a reconciliation) or `determination`."""
    order: Mapped[dict[str, Any]]
    user_id: Mapped[UserId]
    created_at: Mapped[Created]
    idempotency_key: Mapped[str | None]
    fingerprint: Mapped[str | None]
    status: Mapped[str] = mapped_column(default="queued", index=True)
    """`queued`, `running`, `done`, `refused`, `failed` or `cancelled`."""
    attempts: Mapped[int] = mapped_column(default=0)
    leased_until: Mapped[datetime | None]
    doing: Mapped[str] = mapped_column(default="")
    progress: Mapped[float | None]
    outcome: Mapped[str | None]
    headline: Mapped[str | None]
    adverse: Mapped[bool] = mapped_column(default=False)
    faults: Mapped[list[Any]] = mapped_column(default=list)
    case: Mapped["Case"] = relationship(back_populates="runs")
    files: Mapped[list[File]] = relationship(order_by=File.number)


class Decision(Record):
    """What staff decided, and why. A later one may withdraw it."""

    __tablename__ = "decisions"
    id: Mapped[Id]
    case_id: Mapped[CaseId]
    number: Mapped[int]
    reason: Mapped[str]
    order: Mapped[dict[str, Any]]
    files: Mapped[list[Any]]
    withdraws: Mapped[int | None]
    user_id: Mapped[UserId]
    created_at: Mapped[Created]
    user: Mapped[User] = relationship(lazy="joined", innerjoin=True)


class Determination(Record):
    """An issued letter. The next one of its case supersedes it."""

    __tablename__ = "determinations"
    run_id: Mapped[str] = mapped_column(ForeignKey("runs.id"), primary_key=True)
    case_id: Mapped[CaseId]
    letter_digest: Mapped[str] = mapped_column(ForeignKey("blobs.digest"), index=True)
    reason: Mapped[str]
    user_id: Mapped[UserId]
    created_at: Mapped[Created]
    run: Mapped[Run] = relationship()
    user: Mapped[User] = relationship(lazy="joined", innerjoin=True)


class Case(Record):
    __tablename__ = "cases"
    id: Mapped[Id]
    job: Mapped[str]
    title: Mapped[str]
    organization_id: Mapped[str] = mapped_column(ForeignKey("organizations.id"), index=True)
    state: Mapped[str] = mapped_column(index=True)
    """`private` or `staff_only`; or for an official case `submitted`, `incomplete`, `resubmitted`, `under_review`
    or `determined`."""
    version: Mapped[int] = mapped_column(default=1)
    """Rises with each change that a person makes, who must name the version that they saw."""
    cycle: Mapped[int]
    due_on: Mapped[date | None]
    notice: Mapped[str] = mapped_column(default="")
    """Why staff sent it back."""
    created_at: Mapped[Created] = mapped_column(index=True)
    organization: Mapped[Organization] = relationship()
    runs: Mapped[list[Run]] = relationship(back_populates="case", order_by=Run.number)
    decisions: Mapped[list[Decision]] = relationship(order_by=Decision.number)
    determinations: Mapped[list[Determination]] = relationship(order_by=Determination.created_at)

    @property
    def official(self) -> bool:
        return self.state not in ("private", "staff_only")


class Event(Record):
    """A line of the audit log."""

    __tablename__ = "events"
    id: Mapped[int] = mapped_column(primary_key=True)
    created_at: Mapped[Created]
    who: Mapped[str]
    action: Mapped[str]
    case_id: Mapped[str | None] = mapped_column(index=True)
    detail: Mapped[str]
