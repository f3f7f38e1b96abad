"""Cases and runs as the API and the pages show them."""

import json
from collections.abc import Iterator, Mapping
from datetime import date, datetime
from typing import Any
from urllib.parse import quote

from fastapi import Response
from pydantic import BaseModel, ConfigDict
from sqlalchemy import select
from sqlalchemy.orm import Session

from loadrules.outputs import differences
from loadrules.service.accounts import require
from loadrules.service.cases import VERIFY, Cases
from loadrules.service.desk import standing
from loadrules.service.records import Case, Event, Run, User
from loadrules.service.refusals import conflict, not_found
from loadrules.service.store import content, log
from loadrules.service.work import VERDICT
from loadrules.verification.answers import Report

_TYPES = {"pdf": "application/pdf", "json": "application/json", "csv": "text/csv; charset=utf-8"}


class View(BaseModel):
    model_config = ConfigDict(from_attributes=True)


class FaultView(View):
    place: str
    cause: str
    fix: str


class Refusal(View):
    faults: list[FaultView]


class FileView(View):
    input: str
    name: str
    digest: str
    size: int


class RunView(View):
    number: int
    purpose: str
    status: str
    doing: str
    progress: float | None
    outcome: str | None
    headline: str | None
    faults: list[FaultView]
    created_at: datetime


class Verification(View):
    differences: list[str] = []
    altered_rules: list[str] = []
    notes: list[str] = []
    report: Report | None = None
    """The recomputed figures and each answer in words. A verification stored by release 0.1.0 has none."""
    issued_here: bool
    issued_at: datetime | None = None
    superseded: bool = False


class RunDetail(RunView):
    files: list[FileView]
    verification: Verification | None = None


class DecisionView(View):
    number: int
    by: str
    created_at: datetime
    reason: str
    withdraws: int | None
    stands: bool
    supplies: dict[str, Any]


class DeterminationView(View):
    run: int
    by: str
    created_at: datetime
    reason: str
    letter_digest: str
    superseded: bool


class CaseView(View):
    id: str
    job: str
    title: str
    organization: str
    state: str
    version: int
    cycle: int
    due_on: date | None
    notice: str
    created_at: datetime
    runs: list[RunView]


class CaseDetail(CaseView):
    decisions: list[DecisionView]
    determinations: list[DeterminationView]


class EventView(View):
    id: int
    created_at: datetime
    who: str
    action: str
    case_id: str | None
    detail: str


class UserView(View):
    id: str
    name: str
    role: str
    organization: str
    active: bool
    link: str | None = None


def user_view(user: User, link: str | None = None) -> UserView:
    return UserView(
        id=user.id, name=user.name, role=user.role, organization=user.organization.name, active=user.active, link=link
    )


def case_view(cases: Cases, case: Case) -> CaseView:
    own = {"organization": case.organization.name, "runs": cases.runs(case)}
    return CaseView.model_validate({name: getattr(case, name) for name in CaseView.model_fields} | own)


def case_detail(cases: Cases, case: Case) -> CaseDetail:
    decisions = [
        DecisionView(
            **{name: getattr(decision, name) for name in ("number", "created_at", "reason", "withdraws")},
            by=decision.user.name,
            stands=decision in standing(case),
            supplies={
                **{file["input"]: file["name"] for file in decision.files},
                **decision.order["options"],
                **decision.order["shared"],
                **{
                    k: v
                    for _, entry in decision.order["entries"]
                    for k, v in entry.items()
                    if k not in ("by", "reason")
                },
            },
        )
        for decision in (case.decisions if cases.user.is_a("staff") else ())
    ]
    issued = [
        DeterminationView(
            **{name: getattr(own, name) for name in ("created_at", "reason", "letter_digest")},
            run=own.run.number,
            by=own.user.name,
            superseded=own is not case.determinations[-1],
        )
        for own in case.determinations
    ]
    return CaseDetail(**dict(case_view(cases, case)), decisions=decisions, determinations=issued)


def run_detail(cases: Cases, run: Run) -> RunDetail:
    detail = RunDetail.model_validate(run)
    if run.case.job == VERIFY:
        verdict = json.loads(Outputs(cases.session, run).get(VERDICT, b"{}"))
        if issued := cases.issued(run.files[0].digest):
            verdict |= {"issued_at": issued[0].created_at, "superseded": issued[1]}
        detail.verification = Verification(issued_here=bool(issued), **verdict)
    return detail


class Outputs(Mapping[str, bytes]):
    """A run's output files, or its inputs, each fetched when it is wanted."""

    def __init__(self, session: Session, run: Run, *, inputs: bool = False) -> None:
        self.session = session
        self.digests = {
            f"{f.input}/{f.name}" if inputs else f.name: f.digest for f in run.files if bool(f.input) == inputs
        }

    def __getitem__(self, name: str) -> bytes:
        return content(self.session, self.digests[name])

    def __iter__(self) -> Iterator[str]:
        return iter(self.digests)

    def __len__(self) -> int:
        return len(self.digests)


def download(cases: Cases, run: Run, name: str) -> Response:
    """An output by its name, or an input as inputs/INPUT/NAME. It is always an attachment."""
    files = Outputs(cases.session, run, inputs=name.startswith("inputs/"))
    if (data := files.get(name.removeprefix("inputs/"))) is None:
        raise not_found("file")
    log(cases.session, cases.user.name, "downloaded", run.case, f"run {run.number}" + f", {name}" * run.case.official)
    disposition = f"attachment; filename*=UTF-8''{quote(name.rpartition('/')[2], safe='')}"
    kind = _TYPES.get(name.rpartition(".")[2], "application/octet-stream")
    return Response(data, media_type=kind, headers={"Content-Disposition": disposition})


def comparison(cases: Cases, run: Run) -> tuple[Run, differences.RunDifferences]:
    """A submission against the one before it, and any other run against the one before that."""
    earlier = [
        r
        for r in cases.runs(run.case)
        if r.number < run.number and run.purpose in (r.purpose, "review", "reconciled", "determination")
    ]
    if not earlier:
        raise conflict("There is no earlier run to compare it with.")
    pair = (earlier[-1], run)
    found = differences.compare(*(Outputs(cases.session, own) for own in pair))
    found.inputs = differences.changed_lines(*(Outputs(cases.session, own, inputs=True) for own in pair))
    return earlier[-1], found


def events(cases: Cases, case: str | None = None, offset: int = 0, limit: int = 100) -> list[Event]:
    require(cases.user, "staff")
    query = select(Event).order_by(Event.id.desc()).offset(offset).limit(limit)
    return list(cases.session.scalars(query.where(Event.case_id == cases.find(case).id) if case else query))
