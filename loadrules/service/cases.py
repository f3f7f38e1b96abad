"""Who may see which case, and the opening of new ones. The API and the pages both go through here."""

from collections.abc import Iterable, Mapping
from dataclasses import dataclass
from datetime import date
from typing import Any

from sqlalchemy import ColumnElement, and_, func, or_, select
from sqlalchemy.orm import Session, selectinload

from loadrules.core.errors import InputError
from loadrules.core.figures import listing
from loadrules.core.models import Flag, Model, Year
from loadrules.engine import rules
from loadrules.engine.rulebook import shipped
from loadrules.grid.clock import EASTERN
from loadrules.jobs import examples
from loadrules.runner.job import Files, Job
from loadrules.service import accounts
from loadrules.service.accounts import Name
from loadrules.service.orders import LETTER_FILES, Form, Order, reserved
from loadrules.service.records import PENDING, Case, Determination, File, Run, User, now
from loadrules.service.refusals import DeniedError, conflict, not_found
from loadrules.service.store import keep, log

VERIFY = "verify"
OPEN_STATES = ("submitted", "resubmitted", "under_review", "incomplete")
_MOST_WAITING = 200
Stored = Mapping[str, Any]
"""A file's `input`, `name`, `label`, `digest` and `size`."""


class Filing(Model):
    title: Name | None = None
    """A name to find it by."""
    official: Flag = False
    """Submit it to staff for a determination. Otherwise it is private to your organization."""
    organization: Name | None = None
    """For staff: the organization on whose behalf it is filed."""
    cycle: Year | None = None
    """The year whose submissions it is reconciled with. Default: this year."""


def today() -> date:
    return now().astimezone(EASTERN).date()


def deadline(job: str) -> date:
    book = shipped("desk")
    due: date = (
        rules.RuleContext(book).rules("desk", max(book.revisions())).one("due_on", job=job, filed_on=today()).date()
    )
    return due


def stored(session: Session, files: Files) -> list[Stored]:
    return [
        {"input": input, "name": s.name, "label": s.label, "digest": keep(session, s.data), "size": len(s.data)}
        for input, sources in files.items()
        for s in sources
    ]


def inputs_of(run: Run) -> list[Stored]:
    names = ("input", "name", "label", "digest", "size")
    return [{name: getattr(file, name) for name in names} for file in run.files if file.input]


def new_run(case: Case, purpose: str, user_id: str, order: Order, files: Iterable[Stored]) -> Run:
    dated = order.model_copy(update={"shared": {"date": str(today())} | order.shared})
    run = Run(number=len(case.runs) + 1, purpose=purpose, user_id=user_id, order=dated.model_dump(mode="json"))
    run.files = [File(number=number, **file) for number, file in enumerate(files)]
    case.runs.append(run)
    return run


@dataclass
class Cases:
    session: Session
    user: User
    key: str | None = None
    """The request's idempotency key."""
    fingerprint: str | None = None

    def _visible(self) -> ColumnElement[bool]:
        own = and_(Case.organization_id == self.user.organization_id, Case.state != "staff_only")
        return or_(own, Case.state != "private") if self.user.is_a("staff") else own

    def find(self, id: str, *, lock: bool = False) -> Case:
        query = select(Case).where(Case.id == (id if id.isalnum() else ""), self._visible())
        if not (case := self.session.scalar(query.with_for_update() if lock else query)):
            raise not_found("case")
        return case

    def listed(self, *, queue: bool = False, state: str | None = None, offset: int = 0, limit: int = 50) -> list[Case]:
        """The newest first; or staff's queue of open cases, the soonest due first."""
        query = select(Case).where(self._visible()).options(selectinload(Case.runs), selectinload(Case.organization))
        if queue:
            accounts.require(self.user, "staff")
            query = query.where(Case.state.in_(OPEN_STATES)).order_by(Case.due_on)
        if state:
            query = query.where(Case.state == state)
        return list(self.session.scalars(query.order_by(Case.created_at.desc(), Case.id).offset(offset).limit(limit)))

    def runs(self, case: Case) -> list[Run]:
        """A submitter sees what it submitted and what was issued, and none of staff's drafts."""
        return [
            run
            for run in case.runs
            if self.user.is_a("staff")
            or run.purpose == "submission"
            or (run.purpose, run.status) == ("determination", "done")
        ]

    def run(self, id: str, number: int) -> Run:
        if not (run := next((run for run in self.runs(self.find(id)) if run.number == number), None)):
            raise not_found("run")
        return run

    def repeated(self) -> Case | None:
        """The case that an earlier request with the same idempotency key made or changed."""
        if not self.key:
            return None
        self.session.execute(select(User.id).where(User.id == self.user.id).with_for_update(key_share=True))
        run = self.session.scalar(select(Run).where(Run.user_id == self.user.id, Run.idempotency_key == self.key))
        if run and run.fingerprint != self.fingerprint:
            raise conflict("That idempotency key was used for a different request.", "Use a new key.")
        return self.find(run.case_id) if run else None

    def queue(self, case: Case, purpose: str, order: Order, files: Iterable[Stored]) -> None:
        waiting = select(func.count()).where(Run.user_id == self.user.id, Run.status.in_(PENDING))
        if (self.session.scalar(waiting) or 0) >= _MOST_WAITING:
            raise DeniedError(429, f"You have {_MOST_WAITING} runs waiting.", "Let some finish, or cancel them.")
        run = new_run(case, purpose, self.user.id, order, files)
        run.idempotency_key, run.fingerprint = self.key, self.fingerprint
        self.session.flush()

    def open(self, job: str, title: str, order: Order, files: Iterable[Stored], **fields: Any) -> Case:
        defaults = {"organization_id": self.user.organization_id, "state": "private", "cycle": today().year}
        self.session.add(case := Case(job=job, title=title[:200], **defaults | fields))
        self.queue(case, "submission", order, files)
        log(self.session, self.user.name, "submitted" if case.official else "ran", case, job)
        return case

    def submit(self, job: Job, form: Form) -> Case:
        filing, fields = form.read(Filing), dict[str, Any]()
        order, files = self.submission(job, form, official=filing.official)
        if filing.official:
            fields = {"state": "submitted", "due_on": deadline(job.name), "cycle": filing.cycle or today().year}
        if filing.organization:
            accounts.require(self.user, "staff")
            organization = accounts.organization_named(self.session, filing.organization)
            if not organization or not filing.official:
                raise InputError.at(
                    "organization",
                    "It is unknown, or the case is not official.",
                    "Name one that has a user, for an official case.",
                )
            fields["organization_id"] = organization.id
        title = filing.title or next((file["name"] for file in files), job.name)
        return self.open(job.name, title, order, files, **fields)

    def submission(self, job: Job, form: Form, *, official: bool) -> tuple[Order, list[Stored]]:
        order, files = form.order(job)
        form.finish()
        if official and (taken := sorted(reserved(job) & {*files, *order.options, *order.shared})):
            cause = f"A submission for an official determination cannot supply {listing(taken)}."
            raise DeniedError(403, cause, "Leave that out. Staff supply it in a decision.")
        return order, stored(self.session, files)

    def example(self, job: Job) -> Case:
        if not (found := examples.of(job)):
            raise not_found("example")
        return self.open(job.name, "Made-up example", Order(options=found.options), stored(self.session, found.files))

    def verify(self, form: Form) -> Case:
        files = form.sources(LETTER_FILES)
        form.finish()
        if len(files["letter"]) > 1:
            raise InputError.at("letter", "It takes one file, and has several.", "Upload just one.")
        return self.open(VERIFY, files["letter"][0].name, Order(), stored(self.session, files))

    def issued(self, digest: str) -> tuple[Determination, bool] | None:
        """The determination whose letter has exactly these bytes, and whether it is superseded."""
        query = (
            select(Determination).where(Determination.letter_digest == digest).order_by(Determination.created_at.desc())
        )
        found = self.session.scalar(query.limit(1))
        return (found, found is not found.run.case.determinations[-1]) if found else None
