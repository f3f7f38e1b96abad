"""The API for cases and their runs. Each step gets a route from its entry in `steps.STEPS`."""

from typing import Any
from urllib.parse import quote

from fastapi import Request, Response

from loadrules.outputs import explain
from loadrules.outputs.differences import RunDifferences
from loadrules.service import reconciliation, steps, views
from loadrules.service.fields import model_fields
from loadrules.service.records import CaseState
from loadrules.service.responses import CaseDetail, CaseView, EventView, RunDetail
from loadrules.service.run_files import RunFiles
from loadrules.service.web.bodies import ApiForm
from loadrules.service.web.context import change_case, transaction
from loadrules.service.web.guards import ApiUser
from loadrules.service.web.routing import IdempotencyKey, Limit, Offset, api_router, request_body

router = api_router()

_MEDIA_TYPES = {"pdf": "application/pdf", "json": "application/json", "csv": "text/csv; charset=utf-8"}
"""By a file's ending. HTML is left out on purpose, since a browser must never run an upload as one of our pages."""
_MOST_ROWS_EXPLAINED = 20


def _add_step_route(name: str, step: steps.CaseStep) -> None:
    @router.post(
        f"/cases/{{id}}/{name}",
        summary=name,
        description=step.summary,
        openapi_extra=request_body(model_fields(step.request_model), takes_other_fields=step.takes_job_fields),
        tags=["cases"],
    )
    def take(
        id: str, request: Request, user: ApiUser, form: ApiForm, idempotency_key: IdempotencyKey = None
    ) -> CaseDetail:
        return change_case(request, user, form, idempotency_key, lambda cases: steps.take_step(cases, id, name, form))


for _step_name, _step in steps.STEPS.items():
    _add_step_route(_step_name, _step)


@router.post(
    "/reconciliations",
    status_code=202,
    openapi_extra=request_body(model_fields(reconciliation.ReconciliationRequest), takes_other_fields=True),
    tags=["cases"],
)
def reconcile(request: Request, user: ApiUser, form: ApiForm, idempotency_key: IdempotencyKey = None) -> CaseDetail:
    """For staff: run a year's submissions together. It takes the job's own files too, such as assumptions."""
    return change_case(request, user, form, idempotency_key, lambda cases: reconciliation.reconcile(cases, form))


@router.get("/cases", tags=["cases"])
def list_cases(
    request: Request, user: ApiUser, state: CaseState | None = None, offset: Offset = 0, limit: Limit = 50
) -> list[CaseView]:
    """The cases that you may see, the newest first."""
    with transaction(request, user) as cases:
        return [views.case_view(cases, case) for case in cases.newest_first(state=state, offset=offset, limit=limit)]


@router.get("/queue", tags=["cases"])
def queue(request: Request, user: ApiUser, offset: Offset = 0, limit: Limit = 50) -> list[CaseView]:
    """For staff: the open cases, the soonest due first."""
    with transaction(request, user) as cases:
        return [views.case_view(cases, case) for case in cases.review_queue(offset=offset, limit=limit)]


@router.get("/cases/{id}", tags=["cases"])
def get_case(id: str, request: Request, user: ApiUser) -> CaseDetail:
    """One case. Poll this until its latest run has ended."""
    with transaction(request, user) as cases:
        return views.case_detail(cases, cases.find(id))


@router.post("/cases/{id}/cancel", tags=["cases"])
def cancel(id: str, request: Request, user: ApiUser) -> CaseDetail:
    """Cancel the case's runs that are queued or running."""
    with transaction(request, user, writes=True) as cases:
        return views.case_detail(cases, steps.cancel(cases, id))


@router.get("/cases/{id}/runs/{number}", tags=["cases"])
def get_run(id: str, number: int, request: Request, user: ApiUser) -> RunDetail:
    """One run, with the names of its files."""
    with transaction(request, user) as cases:
        return views.run_detail(cases, cases.find_run(id, number))


@router.get("/cases/{id}/runs/{number}/files/{name:path}", tags=["cases"])
def download(id: str, number: int, name: str, request: Request, user: ApiUser) -> Response:
    """An output such as result.json or letter.pdf, or inputs/INPUT/NAME."""
    with transaction(request, user, writes=True) as cases:  # it writes to the audit log
        content = views.download(cases, cases.find_run(id, number), name)
    file_name = name.rpartition("/")[2]
    ending = name.rpartition(".")[2]
    return Response(
        content,
        media_type=_MEDIA_TYPES.get(ending, "application/octet-stream"),
        headers={"Content-Disposition": f"attachment; filename*=UTF-8''{quote(file_name, safe='')}"},
    )


@router.get("/cases/{id}/runs/{number}/changes", tags=["cases"])
def changes(id: str, number: int, request: Request, user: ApiUser) -> RunDifferences:
    """What differs from the run before."""
    with transaction(request, user) as cases:
        return views.compare_with_earlier(cases, cases.find_run(id, number)).comparison


@router.get("/cases/{id}/runs/{number}/explain", tags=["cases"])
def explain_figure(id: str, number: int, subject: str, request: Request, user: ApiUser) -> list[dict[str, Any]]:
    """The working behind a figure. The subject is as for `loadrules explain`."""
    with transaction(request, user) as cases:
        outputs = RunFiles.outputs(cases.session, cases.find_run(id, number))
        explained_rows, _ = explain.explain(outputs, "the run", [subject], _MOST_ROWS_EXPLAINED)

    answer = []
    for row in explained_rows:
        working_steps = [vars(step) | {"entry": step.entry.model_dump()} for step in row.steps]
        answer.append({"subject": row.subject, "steps": working_steps})
    return answer


@router.get("/audit", tags=["administration"])
def audit(
    request: Request, user: ApiUser, case: str | None = None, offset: Offset = 0, limit: Limit = 100
) -> list[EventView]:
    """For staff: who did what, the latest first."""
    with transaction(request, user) as cases:
        return views.audit_log(cases, case, offset=offset, limit=limit)
