"""The routes under /api/v1. Each job and each step of a case gets its own, from its declaration."""

from collections.abc import Callable, Iterable, Iterator
from contextlib import contextmanager
from datetime import datetime
from typing import Annotated, Any, Literal

from fastapi import APIRouter, Depends, Header, Query, Request, Response
from fastapi.security import HTTPBearer
from sqlalchemy import select

from loadrules.core.models import Model
from loadrules.engine.rulebook import shipped
from loadrules.jobs import catalog
from loadrules.outputs import explain
from loadrules.outputs.differences import RunDifferences
from loadrules.reports.rulebook import describe, searched
from loadrules.runner.job import Job
from loadrules.service import accounts, desk, views
from loadrules.service.cases import Cases, Filing
from loadrules.service.guards import ApiForm, api_user, service_of
from loadrules.service.orders import LETTER_FILES, Field, Form, fields_of, file_fields, job_fields
from loadrules.service.records import Case, User
from loadrules.service.refusals import not_found
from loadrules.service.views import CaseDetail, CaseView, EventView, Refusal, RunDetail, UserView, View

Caller = Annotated[User, Depends(api_user)]
Key = Annotated[
    str | None, Header(max_length=200, description="A request that repeats it makes no second case or run.")
]
Offset = Annotated[int, Query(ge=0, le=10**9)]
Limit = Annotated[int, Query(ge=1, le=1000)]
State = Literal["private", "staff_only", "submitted", "incomplete", "resubmitted", "under_review", "determined"]
router = APIRouter(
    prefix="/api/v1",
    dependencies=[Depends(HTTPBearer(auto_error=False)), Depends(api_user)],
    responses={"4XX": {"model": Refusal, "description": "Refused, and nothing was changed"}},
)


class NewToken(Model):
    label: accounts.Name = "API"
    """What it is for."""


class TokenView(View):
    id: str
    label: str
    created_at: datetime


def slug(job: str) -> str:
    return job.replace(" ", "-")


@contextmanager
def opened(request: Request, user: User, *, writes: bool = False) -> Iterator[Cases]:
    """One transaction. A route answers only after it has ended, so whatever is acknowledged is stored."""
    with service_of(request).store.session(writes=writes) as session:
        yield Cases(session, session.merge(user, load=False))


def change(request: Request, user: User, form: Form, key: str | None, act: Callable[[Cases], Case]) -> CaseDetail:
    with opened(request, user, writes=True) as cases:
        cases.key, cases.fingerprint = key, form.fingerprint(request.url.path) if key else None
        case = cases.repeated() or act(cases)
        cases.session.flush()
        return views.case_detail(cases, case)


def _body(fields: Iterable[Field], *, open_ended: bool = False) -> dict[str, Any]:
    """OpenAPI's description of a request's fields."""

    def schema(field: Field) -> dict[str, Any]:
        kinds: dict[str, dict[str, Any]] = {
            "file": {"format": "binary"},
            "flag": {"type": "boolean"},
            "choice": {"enum": list(field.choices)},
        }
        one = {"type": "string"} | kinds.get(field.kind, {})
        return ({"type": "array", "items": one} if field.many else one) | {"description": field.help}

    own = list(fields)
    whole = {
        "type": "object",
        "properties": {field.name: schema(field) for field in own},
        "required": [field.name for field in own if field.required],
        "additionalProperties": open_ended,
    }
    kinds = ["multipart/form-data", *(["application/json"] * all(field.kind != "file" for field in own))]
    return {"requestBody": {"content": {kind: {"schema": whole} for kind in kinds}}}


def _add_job(job: Job) -> None:
    body, path = _body([*job_fields(job), *fields_of(Filing)]), f"/jobs/{slug(job.name)}"

    @router.post(path, status_code=202, summary=job.name, description=job.summary, openapi_extra=body, tags=["jobs"])
    def submit(request: Request, user: Caller, form: ApiForm, idempotency_key: Key = None) -> CaseDetail:
        return change(request, user, form, idempotency_key, lambda cases: cases.submit(job, form))


def _add_step(name: str, step: desk.Step) -> None:
    body = _body(fields_of(step.fields), open_ended=name in ("resubmit", "decide"))

    @router.post(f"/cases/{{id}}/{name}", summary=name, description=step.summary, openapi_extra=body, tags=["cases"])
    def take(id: str, request: Request, user: Caller, form: ApiForm, idempotency_key: Key = None) -> CaseDetail:
        return change(request, user, form, idempotency_key, lambda cases: desk.take_step(cases, id, name, form))


for _name in catalog.NAMES:
    _add_job(catalog.job_named(_name))
for _name, _step in desk.STEPS.items():
    _add_step(_name, _step)


@router.get("/jobs", tags=["jobs"])
def list_jobs() -> list[dict[str, Any]]:
    return [
        {
            "name": job.name,
            "path": f"/api/v1/jobs/{slug(job.name)}",
            "summary": job.summary,
            "fields": [f._asdict() for f in job_fields(job)],
        }
        for job in map(catalog.job_named, catalog.NAMES)
    ]


@router.post("/verify", status_code=202, openapi_extra=_body(file_fields(LETTER_FILES)), tags=["jobs"])
def verify(request: Request, user: Caller, form: ApiForm, idempotency_key: Key = None) -> CaseDetail:
    """Recompute a letter. Its run says whether it matches, and whether this service issued it."""
    return change(request, user, form, idempotency_key, lambda cases: cases.verify(form))


@router.post(
    "/reconciliations",
    status_code=202,
    openapi_extra=_body(fields_of(desk.Reconciling), open_ended=True),
    tags=["cases"],
)
def reconcile(request: Request, user: Caller, form: ApiForm, idempotency_key: Key = None) -> CaseDetail:
    """For staff: run a year's submissions together. It takes the job's own files too, such as assumptions."""
    return change(request, user, form, idempotency_key, lambda cases: desk.reconcile(cases, form))


@router.get("/cases", tags=["cases"])
def list_cases(
    request: Request, user: Caller, state: State | None = None, offset: Offset = 0, limit: Limit = 50
) -> list[CaseView]:
    with opened(request, user) as cases:
        return [views.case_view(cases, case) for case in cases.listed(state=state, offset=offset, limit=limit)]


@router.get("/queue", tags=["cases"])
def queue(request: Request, user: Caller, offset: Offset = 0, limit: Limit = 50) -> list[CaseView]:
    """For staff: the open cases, the soonest due first."""
    with opened(request, user) as cases:
        return [views.case_view(cases, case) for case in cases.listed(queue=True, offset=offset, limit=limit)]


@router.get("/cases/{id}", tags=["cases"])
def get_case(id: str, request: Request, user: Caller) -> CaseDetail:
    with opened(request, user) as cases:
        return views.case_detail(cases, cases.find(id))


@router.post("/cases/{id}/cancel", tags=["cases"])
def cancel(id: str, request: Request, user: Caller) -> CaseDetail:
    return change(request, user, Form(), None, lambda cases: desk.cancel(cases, id))


@router.get("/cases/{id}/runs/{number}", tags=["cases"])
def get_run(id: str, number: int, request: Request, user: Caller) -> RunDetail:
    with opened(request, user) as cases:
        return views.run_detail(cases, cases.run(id, number))


@router.get("/cases/{id}/runs/{number}/files/{name:path}", tags=["cases"])
def download(id: str, number: int, name: str, request: Request, user: Caller) -> Response:
    """An output such as result.json or letter.pdf, or inputs/INPUT/NAME."""
    with opened(request, user, writes=True) as cases:
        return views.download(cases, cases.run(id, number), name)


@router.get("/cases/{id}/runs/{number}/changes", tags=["cases"])
def changes(id: str, number: int, request: Request, user: Caller) -> RunDifferences:
    """What differs from the run before."""
    with opened(request, user) as cases:
        return views.comparison(cases, cases.run(id, number))[1]


@router.get("/cases/{id}/runs/{number}/explain", tags=["cases"])
def explain_figure(id: str, number: int, subject: str, request: Request, user: Caller) -> list[dict[str, Any]]:
    """The working behind a figure. The subject is as for `loadrules explain`."""
    with opened(request, user) as cases:
        rows, _ = explain.explain(views.Outputs(cases.session, cases.run(id, number)), "the run", [subject], 20)
    return [
        {"subject": row.subject, "steps": [vars(step) | {"entry": step.entry.model_dump()} for step in row.steps]}
        for row in rows
    ]


@router.get("/rules", tags=["rules"])
def list_rules(word: str = "") -> list[dict[str, Any]]:
    return [
        {"id": id, "title": entry.title, "cite": entry.cite} for id, entry in searched(shipped().entries, word).items()
    ]


@router.get("/rules/{id}", tags=["rules"])
def get_rule(id: str, revision: int | None = None) -> dict[str, str]:
    if id not in shipped().entries:
        raise not_found("rule")
    return describe(shipped(), id, revision)


@router.get("/audit", tags=["administration"])
def audit(
    request: Request, user: Caller, case: str | None = None, offset: Offset = 0, limit: Limit = 100
) -> list[EventView]:
    """For staff: who did what, the latest first."""
    with opened(request, user) as cases:
        return [EventView.model_validate(event) for event in views.events(cases, case, offset, limit)]


@router.get("/me", tags=["account"])
def me(user: Caller) -> UserView:
    return views.user_view(user)


@router.get("/tokens", tags=["account"])
def list_tokens(request: Request, user: Caller) -> list[TokenView]:
    with opened(request, user) as cases:
        return [TokenView.model_validate(token) for token in accounts.tokens_of(cases.session, user)]


@router.post("/tokens", status_code=201, openapi_extra=_body(fields_of(NewToken)), tags=["account"])
def new_token(request: Request, user: Caller, form: ApiForm) -> dict[str, str]:
    """This route also takes a name and password, by HTTP Basic."""
    with opened(request, user, writes=True) as cases:
        return {"token": accounts.new_token(cases.session, user, form.read(NewToken).label)}


@router.delete("/tokens/{id}", status_code=204, tags=["account"])
def revoke_token(id: str, request: Request, user: Caller) -> None:
    with opened(request, user, writes=True) as cases:
        accounts.revoke_token(cases.session, user, id)


def _link(request: Request, secret: str | None) -> str | None:
    return secret and f"{request.base_url}welcome?code={secret}"


@router.get("/users", tags=["administration"])
def list_users(request: Request, user: Caller) -> list[UserView]:
    accounts.require(user, "administrator")
    with opened(request, user) as cases:
        return [views.user_view(own) for own in cases.session.scalars(select(User).order_by(User.name))]


@router.post("/users", status_code=201, openapi_extra=_body(fields_of(accounts.NewUser)), tags=["administration"])
def add_user(request: Request, user: Caller, form: ApiForm) -> UserView:
    """The answer has the link by which the new user chooses a password."""
    accounts.require(user, "administrator")
    new = form.read(accounts.NewUser)
    form.finish()
    with opened(request, user, writes=True) as cases:
        added, secret = accounts.add_user(cases.session, user.name, new)
        return views.user_view(added, _link(request, secret))


@router.post("/users/{id}", openapi_extra=_body(fields_of(accounts.UserChange)), tags=["administration"])
def change_user(id: str, request: Request, user: Caller, form: ApiForm) -> UserView:
    accounts.require(user, "administrator")
    asked = form.read(accounts.UserChange)
    form.finish()
    with opened(request, user, writes=True) as cases:
        if not id.isalnum() or not (own := cases.session.get(User, id)):
            raise not_found("user")
        secret = accounts.change_user(cases.session, user.name, own, asked)
        return views.user_view(own, _link(request, secret))
