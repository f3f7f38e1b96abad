"""The review desk's pages. They need no script, but for one that shows a run's progress as it goes."""

import csv
import io
import json
import secrets
from itertools import groupby, islice
from typing import Annotated, Any

from fastapi import APIRouter, Depends, Request, Response
from fastapi.responses import HTMLResponse, RedirectResponse

from loadrules.core.findings import Finding
from loadrules.engine.rulebook import area_of, shipped
from loadrules.jobs import catalog, examples
from loadrules.outputs import explain, proof
from loadrules.reports.pages import render
from loadrules.reports.rulebook import searched
from loadrules.runner.job import Job
from loadrules.service import api, desk, views
from loadrules.service.api import Offset, change, opened, slug
from loadrules.service.cases import VERIFY, Cases, Filing, today
from loadrules.service.guards import COOKIE, PageForm, csrf_token, page_user
from loadrules.service.orders import LETTER_FILES, Form, fields_of, file_fields, job_fields, reserved
from loadrules.service.records import PENDING, Run, User
from loadrules.service.refusals import not_found
from loadrules.service.views import CaseDetail
from loadrules.service.work import FIGURES

Visitor = Annotated[User, Depends(page_user)]
router = APIRouter(dependencies=[Depends(page_user)], include_in_schema=False)
_ROWS = 50


def page(request: Request, template: str, status: int = 200, **context: Any) -> HTMLResponse:
    shared = {
        "user": getattr(request.state, "user", None),
        "csrf": csrf_token(request.cookies.get(COOKIE, "")),
        "key": secrets.token_hex(8),  # so that a double click makes one case
        "path": request.url.path,
        "today": today(),
        "slug": slug,
    }
    return HTMLResponse(render(f"service/{template}.html", shared | context), status)


def _to(case: CaseDetail) -> Response:
    return RedirectResponse(f"/cases/{case.id}", 303)


def _key(form: Form) -> str | None:
    """A form that is sent again with other content, after going back, is a new request."""
    key = "".join(form.texts.pop("key", []))
    return form.fingerprint(key) if key else None


def _job(name: str) -> Job:
    if not (found := [own for own in catalog.NAMES if slug(own) == name]):
        raise not_found("job")
    return catalog.job_named(found[0])


@router.get("/")
def home(request: Request, user: Visitor, offset: Offset = 0) -> Response:
    with opened(request, user) as cases:
        listed = [views.case_view(cases, case) for case in cases.listed(offset=offset, limit=_ROWS + 1)]
    return page(request, "cases", cases=listed, offset=offset, size=_ROWS, queue=False)


@router.get("/queue")
def queue(request: Request, user: Visitor, offset: Offset = 0) -> Response:
    together = {job.name: [f for f in job_fields(job) if f.name in reserved(job)] for job in desk.reconcilable()}
    listed = api.queue(request, user, offset, _ROWS + 1)
    return page(request, "cases", cases=listed, offset=offset, size=_ROWS, queue=True, together=together)


@router.post("/reconciliations")
def reconcile(request: Request, user: Visitor, form: PageForm) -> Response:
    return _to(api.reconcile(request, user, form, _key(form)))


@router.get("/jobs")
def jobs(request: Request) -> Response:
    groups = groupby(map(catalog.job_named, catalog.NAMES), key=lambda job: job.name.split()[0])
    return page(request, "jobs", groups=[(name, list(own)) for name, own in groups])


@router.get("/jobs/{name}")
def job_form(name: str, request: Request) -> Response:
    job = _job(name)
    filing = [field for field in fields_of(Filing) if field.name != "official"]
    return page(
        request,
        "job",
        job=job,
        fields=job_fields(job),
        reserved=reserved(job),
        filing=filing,
        has_example=bool(examples.of(job)),
    )


@router.post("/jobs/{name}")
def submit(name: str, request: Request, user: Visitor, form: PageForm) -> Response:
    return _to(change(request, user, form, _key(form), lambda cases: cases.submit(_job(name), form)))


@router.post("/jobs/{name}/example")
def example(name: str, request: Request, user: Visitor, form: PageForm) -> Response:
    return _to(change(request, user, form, _key(form), lambda cases: cases.example(_job(name))))


@router.get("/verify")
def verify_form(request: Request) -> Response:
    return page(request, "verify", fields=file_fields(LETTER_FILES))


@router.post("/verify")
def verify(request: Request, user: Visitor, form: PageForm) -> Response:
    return _to(api.verify(request, user, form, _key(form)))


@router.get("/cases/{id}")
def case(
    id: str, request: Request, user: Visitor, run: int | None = None, table: str = "", offset: Offset = 0
) -> Response:
    with opened(request, user) as cases:
        found = cases.find(id)
        shown = cases.run(id, run) if run else cases.runs(found)[-1]
        context: dict[str, Any] = {
            "case": views.case_detail(cases, found),
            "official": found.official,
            "run": views.run_detail(cases, shown),
        }
        context |= {"adverse": shown.adverse, "pending": shown.status in PENDING, "offset": offset, "size": _ROWS}
        context["events"] = views.events(cases, id) if user.is_a("staff") else []
        if found.job != VERIFY:
            job = catalog.job_named(found.job)
            entries = {section: desk.entry_fields(model) for section, model in job.entries.items()}
            context |= {
                "fields": job_fields(job),
                "reserved": reserved(job),
                "entries": entries,
                "reconciles": bool(job.parties),
            }
            context |= _result(cases, shown, table, offset) if shown.status == "done" else {}
    return page(request, "case", **context)


def _rows(outputs: views.Outputs, table: str, offset: int, most: int) -> list[dict[str, str]]:
    if (data := outputs.get(f"{table}.csv")) is None:
        raise not_found("table")
    return list(islice(csv.DictReader(io.TextIOWrapper(io.BytesIO(data), "utf-8", newline="")), offset, offset + most))


def _result(cases: Cases, run: Run, table: str, offset: int) -> dict[str, Any]:
    outputs = views.Outputs(cases.session, run)
    result = json.loads(outputs[proof.RESULT])
    tables = [name.removesuffix(".csv") for name in result["tables"]]
    return {
        "result": result,
        "findings": [Finding(**finding) for finding in result["findings"]],
        "figures": json.loads(outputs[FIGURES]),
        "tables": tables,
        "table": table or tables[0],
        "rows": _rows(outputs, table or tables[0], offset, _ROWS + 1),
    }


@router.post("/cases/{id}/{step}")
def take_step(id: str, step: str, request: Request, user: Visitor, form: PageForm) -> Response:
    if step == "cancel":
        return _to(api.cancel(id, request, user))
    if step not in desk.STEPS:
        raise not_found("step")
    return _to(change(request, user, form, _key(form), lambda cases: desk.take_step(cases, id, step, form)))


@router.get("/cases/{id}/runs/{number}/progress")
def progress(id: str, number: int, request: Request, user: Visitor) -> views.RunView:
    with opened(request, user) as cases:
        return views.RunView.model_validate(cases.run(id, number))


@router.get("/cases/{id}/runs/{number}/files/{name:path}")
def download(id: str, number: int, name: str, request: Request, user: Visitor) -> Response:
    return api.download(id, number, name, request, user)


@router.get("/cases/{id}/runs/{number}/changes")
def changes(id: str, number: int, request: Request, user: Visitor) -> Response:
    with opened(request, user) as cases:
        earlier, found = views.comparison(cases, run := cases.run(id, number))
        return page(request, "changes", case=run.case, earlier=earlier, run=run, found=found)


@router.get("/cases/{id}/runs/{number}/working")
def working(id: str, number: int, table: str, row: Offset, column: str, request: Request, user: Visitor) -> Response:
    with opened(request, user) as cases:
        outputs = views.Outputs(cases.session, run := cases.run(id, number))
        if not (rows := _rows(outputs, table, row, 1)) or column not in rows[0]:
            raise not_found("figure")
        explained, total = explain.explain_cell(outputs, rows[0], column, 6)
        return page(
            request,
            "working",
            case=run.case,
            run=run,
            table=table,
            row=rows[0],
            column=column,
            explained=explained,
            total=total,
        )


@router.get("/rules")
def rules(request: Request, word: str = "", area: str = "", readings: bool = False) -> Response:
    found = searched(shipped().entries, word).items()
    kept = {id: e for id, e in found if area in ("", area_of(id)) and (e.reading or e.unconfirmed or not readings)}
    areas = sorted({area_of(id) for id in shipped().entries})
    return page(request, "rules", entries=kept, word=word, area=area, areas=areas, readings=readings)


@router.get("/rules/{id}")
def rule(id: str, request: Request, revision: int | None = None) -> Response:
    lines = api.get_rule(id, revision)
    return page(request, "rule", id=id, lines=lines, revisions=shipped().entries[id].revisions)


@router.get("/audit")
def audit(request: Request, user: Visitor, offset: Offset = 0) -> Response:
    return page(request, "audit", events=api.audit(request, user, None, offset, _ROWS + 1), offset=offset, size=_ROWS)
