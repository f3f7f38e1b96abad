"""The API for running jobs and reading the rulebook. Each job gets a route from its declaration."""

from typing import Any

from fastapi import Request

from loadrules.engine.rulebook import shipped
from loadrules.jobs import catalog
from loadrules.reports.rulebook import describe, searched
from loadrules.runner.job import Job
from loadrules.service import filing
from loadrules.service.fields import VERIFICATION_INPUTS, file_fields, job_fields, model_fields
from loadrules.service.refusals import not_found
from loadrules.service.responses import CaseDetail
from loadrules.service.web.bodies import ApiForm
from loadrules.service.web.context import change_case
from loadrules.service.web.guards import ApiUser
from loadrules.service.web.routing import API_PREFIX, IdempotencyKey, api_router, request_body, slug

router = api_router()


def _add_job_route(job: Job) -> None:
    @router.post(
        f"/jobs/{slug(job.name)}",
        status_code=202,
        summary=job.name,
        description=job.summary,
        openapi_extra=request_body([*job_fields(job), *model_fields(filing.FilingOptions)]),
        tags=["jobs"],
    )
    def submit(request: Request, user: ApiUser, form: ApiForm, idempotency_key: IdempotencyKey = None) -> CaseDetail:
        return change_case(request, user, form, idempotency_key, lambda cases: filing.submit(cases, job, form))


for _job_name in catalog.NAMES:
    _add_job_route(catalog.job_named(_job_name))


@router.get("/jobs", tags=["jobs"])
def list_jobs() -> list[dict[str, Any]]:
    """Each job, with its route and its fields."""
    return [_describe_job(catalog.job_named(name)) for name in catalog.NAMES]


def _describe_job(job: Job) -> dict[str, Any]:
    return {
        "name": job.name,
        "path": f"{API_PREFIX}/jobs/{slug(job.name)}",
        "summary": job.summary,
        "fields": [field._asdict() for field in job_fields(job)],
    }


@router.post("/verify", status_code=202, openapi_extra=request_body(file_fields(VERIFICATION_INPUTS)), tags=["jobs"])
def verify(request: Request, user: ApiUser, form: ApiForm, idempotency_key: IdempotencyKey = None) -> CaseDetail:
    """Recompute a letter. Its run says whether it matches, and whether this service issued it."""
    return change_case(request, user, form, idempotency_key, lambda cases: filing.verify_letter(cases, form))


@router.get("/rules", tags=["rules"])
def list_rules(word: str = "") -> list[dict[str, Any]]:
    """The shipped rules, or those that mention a word or a citation."""
    rules = searched(shipped().entries, word)
    return [{"id": rule_id, "title": rule.title, "cite": rule.cite} for rule_id, rule in rules.items()]


@router.get("/rules/{id}", tags=["rules"])
def get_rule(id: str, revision: int | None = None) -> dict[str, str]:
    """One shipped rule, as `loadrules rules show` gives it."""
    if id not in shipped().entries:
        raise not_found("rule")
    return describe(shipped(), id, revision)
