"""The pages for starting a job or a verification, and for reading the rulebook."""

from itertools import groupby

from fastapi import Request, Response

from loadrules.engine.rulebook import shipped
from loadrules.engine.syntax import area_of
from loadrules.jobs import catalog, examples
from loadrules.reports.rulebook import searched
from loadrules.runner.job import Job
from loadrules.service import filing
from loadrules.service.fields import VERIFICATION_INPUTS, file_fields, job_fields, model_fields, staff_only_names
from loadrules.service.refusals import not_found
from loadrules.service.web import job_api
from loadrules.service.web.bodies import PageForm
from loadrules.service.web.context import change_case
from loadrules.service.web.guards import PageUser
from loadrules.service.web.pages import page, redirect_to_case, take_idempotency_key
from loadrules.service.web.routing import page_router, slug

router = page_router()


def _job_with_slug(job_slug: str) -> Job:
    for name in catalog.NAMES:
        if slug(name) == job_slug:
            return catalog.job_named(name)
    raise not_found("job")


@router.get("/jobs")
def jobs_page(request: Request) -> Response:
    jobs = map(catalog.job_named, catalog.NAMES)
    by_first_word = groupby(jobs, key=lambda job: job.name.split()[0])
    return page(request, "jobs", groups=[(word, list(group)) for word, group in by_first_word])


@router.get("/jobs/{name}")
def job_page(name: str, request: Request, user: PageUser) -> Response:
    job = _job_with_slug(name)
    not_asked = {"official"}  # the form has a button for it
    if not user.has_role("staff"):
        not_asked.add("organization")
    return page(
        request,
        "job",
        job=job,
        fields=job_fields(job),
        staff_only_names=staff_only_names(job),
        filing_fields=[field for field in model_fields(filing.FilingOptions) if field.name not in not_asked],
        has_example=examples.example_for(job) is not None,
    )


@router.post("/jobs/{name}")
def submit(name: str, request: Request, user: PageUser, form: PageForm) -> Response:
    job = _job_with_slug(name)
    key = take_idempotency_key(form)
    return redirect_to_case(change_case(request, user, form, key, lambda cases: filing.submit(cases, job, form)))


@router.post("/jobs/{name}/example")
def run_example(name: str, request: Request, user: PageUser, form: PageForm) -> Response:
    job = _job_with_slug(name)
    key = take_idempotency_key(form)
    return redirect_to_case(change_case(request, user, form, key, lambda cases: filing.run_example(cases, job)))


@router.get("/verify")
def verify_page(request: Request) -> Response:
    return page(request, "verify", fields=file_fields(VERIFICATION_INPUTS))


@router.post("/verify")
def verify(request: Request, user: PageUser, form: PageForm) -> Response:
    return redirect_to_case(job_api.verify(request, user, form, take_idempotency_key(form)))


@router.get("/rules")
def rules_page(request: Request, word: str = "", area: str = "", readings: bool = False) -> Response:
    """`readings` keeps only the rules that rest on our interpretation of the manual, or on an unconfirmed value."""
    all_rules = shipped().entries
    rules = searched(all_rules, word)
    if area:
        rules = {rule_id: rule for rule_id, rule in rules.items() if area_of(rule_id) == area}
    if readings:
        rules = {rule_id: rule for rule_id, rule in rules.items() if rule.reading or rule.unconfirmed}
    areas = sorted({area_of(rule_id) for rule_id in all_rules})
    return page(request, "rules", rules=rules, word=word, area=area, areas=areas, only_interpretations=readings)


@router.get("/rules/{id}")
def rule_page(id: str, request: Request, revision: int | None = None) -> Response:
    description = job_api.get_rule(id, revision)
    return page(request, "rule", rule_id=id, description=description, revisions=shipped().entries[id].revisions)
