"""The pages for cases: the lists, a case with its result, the working of a figure, and the audit log."""

import csv
import io
import json
from itertools import islice
from typing import Any

from fastapi import Request, Response

from loadrules.core.findings import Finding
from loadrules.jobs import catalog
from loadrules.outputs import explain, proof
from loadrules.runner.job import Job
from loadrules.service import reconciliation, steps, views
from loadrules.service.fields import entry_fields, job_fields, staff_only_names
from loadrules.service.records import VERIFY_JOB
from loadrules.service.refusals import not_found
from loadrules.service.responses import RunView
from loadrules.service.run_files import CHARTS_FILE, WARNINGS_FILE, RunFiles
from loadrules.service.web import case_api
from loadrules.service.web.bodies import PageForm
from loadrules.service.web.context import change_case, transaction
from loadrules.service.web.guards import PageUser
from loadrules.service.web.pages import ROWS_TO_FETCH, page, redirect_to_case, take_idempotency_key
from loadrules.service.web.routing import Offset, page_router

router = page_router()

_MOST_ROWS_EXPLAINED = 6


@router.get("/")
def cases_page(request: Request, user: PageUser, offset: Offset = 0) -> Response:
    cases = case_api.list_cases(request, user, offset=offset, limit=ROWS_TO_FETCH)
    return page(request, "cases", cases=cases, offset=offset)


@router.get("/queue")
def queue_page(request: Request, user: PageUser, offset: Offset = 0) -> Response:
    cases = case_api.queue(request, user, offset=offset, limit=ROWS_TO_FETCH)
    reconciliation_fields = {}
    for name, job in reconciliation.reconcilable_jobs().items():
        staff_only = staff_only_names(job)
        reconciliation_fields[name] = [field for field in job_fields(job) if field.name in staff_only]
    return page(request, "queue", cases=cases, offset=offset, reconciliation_fields=reconciliation_fields)


@router.post("/reconciliations")
def reconcile(request: Request, user: PageUser, form: PageForm) -> Response:
    return redirect_to_case(case_api.reconcile(request, user, form, take_idempotency_key(form)))


@router.get("/cases/{id}")
def case_page(
    id: str, request: Request, user: PageUser, run: int | None = None, table: str = "", offset: Offset = 0
) -> Response:
    """A case with one of its runs and one of that run's tables: by default the latest run, and its first table."""
    with transaction(request, user) as cases:
        case = cases.find(id)
        shown_run = cases.find_run(id, run) if run else cases.visible_runs(case)[-1]
        variables: dict[str, Any] = {
            "case": views.case_detail(cases, case),
            "is_official": case.is_official,
            "run": views.run_detail(cases, shown_run),
            "is_adverse": shown_run.adverse,
            "is_pending": shown_run.is_pending,
            "history": views.audit_log(cases, id) if user.has_role("staff") else [],
        }
        if case.job != VERIFY_JOB:
            variables |= _step_variables(catalog.job_named(case.job))
            if shown_run.status == "done":
                variables |= _result_variables(RunFiles.outputs(cases.session, shown_run), table, offset)
    return page(request, "case", **variables)


def _step_variables(job: Job) -> dict[str, Any]:
    """What steps.html needs."""
    return {
        "fields": job_fields(job),
        "staff_only_names": staff_only_names(job),
        "entry_fields": {section: entry_fields(model) for section, model in job.entries.items()},
        "is_reconcilable": job.parties is not None,
    }


def _result_variables(outputs: RunFiles, table_name: str, offset: int) -> dict[str, Any]:
    """What result.html needs."""
    result = json.loads(outputs[proof.RESULT])
    table_names = [file_name.removesuffix(".csv") for file_name in result["tables"]]
    table_name = table_name or table_names[0]
    return {
        "result": result,
        "findings": [Finding(**finding) for finding in result["findings"]],
        "charts": json.loads(outputs[CHARTS_FILE]),
        "staff_warnings": json.loads(outputs.get(WARNINGS_FILE, b"[]")),
        "table_names": table_names,
        "table": table_name,
        "rows": _table_rows(outputs, table_name, offset, limit=ROWS_TO_FETCH),
        "offset": offset,
    }


def _table_rows(outputs: RunFiles, table_name: str, offset: int, limit: int) -> list[dict[str, str]]:
    """Some rows of a result's table, as text. The rows after them are not parsed."""
    content = outputs.get(f"{table_name}.csv")
    if content is None:
        raise not_found("table")
    rows = csv.DictReader(io.TextIOWrapper(io.BytesIO(content), "utf-8", newline=""))
    return list(islice(rows, offset, offset + limit))


@router.post("/cases/{id}/{step}")
def take_step(id: str, step: str, request: Request, user: PageUser, form: PageForm) -> Response:
    if step == "cancel":
        return redirect_to_case(case_api.cancel(id, request, user))
    if step not in steps.STEPS:
        raise not_found("step")
    key = take_idempotency_key(form)
    return redirect_to_case(change_case(request, user, form, key, lambda cases: steps.take_step(cases, id, step, form)))


@router.get("/cases/{id}/runs/{number}/progress")
def progress(id: str, number: int, request: Request, user: PageUser) -> RunView:
    """What desk.js polls while a run is pending."""
    with transaction(request, user) as cases:
        return RunView.model_validate(cases.find_run(id, number))


@router.get("/cases/{id}/runs/{number}/files/{name:path}")
def download(id: str, number: int, name: str, request: Request, user: PageUser) -> Response:
    return case_api.download(id, number, name, request, user)


@router.get("/cases/{id}/runs/{number}/changes")
def changes_page(id: str, number: int, request: Request, user: PageUser) -> Response:
    with transaction(request, user) as cases:
        run = cases.find_run(id, number)
        earlier_run, comparison = views.compare_with_earlier(cases, run)
        return page(request, "changes", case=run.case, earlier_run=earlier_run, run=run, comparison=comparison)


@router.get("/cases/{id}/runs/{number}/working")
def working_page(
    id: str, number: int, table: str, row: Offset, column: str, request: Request, user: PageUser
) -> Response:
    """The working of one cell of a result's table. `row` counts from 0."""
    with transaction(request, user) as cases:
        run = cases.find_run(id, number)
        outputs = RunFiles.outputs(cases.session, run)
        rows = _table_rows(outputs, table, offset=row, limit=1)
        if not rows or column not in rows[0]:
            raise not_found("figure")
        job = catalog.job_named(run.case.job)
        explained_rows, contributing_rows = explain.explain_table_cell(
            outputs, job, table, rows[0], column, _MOST_ROWS_EXPLAINED
        )
        return page(
            request,
            "working",
            case=run.case,
            run=run,
            table=table,
            row=rows[0],
            column=column,
            explained_rows=explained_rows,
            contributing_rows=contributing_rows,
        )


@router.get("/audit")
def audit_page(request: Request, user: PageUser, offset: Offset = 0) -> Response:
    events = case_api.audit(request, user, offset=offset, limit=ROWS_TO_FETCH)
    return page(request, "audit", events=events, offset=offset)
