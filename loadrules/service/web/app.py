"""Puts the routes together, and turns every refusal into an answer."""

from http import HTTPStatus

from fastapi import FastAPI, Request, Response
from fastapi.exceptions import RequestValidationError
from fastapi.responses import JSONResponse
from fastapi.staticfiles import StaticFiles
from sqlalchemy import text
from sqlalchemy.exc import DBAPIError, IntegrityError
from starlette.exceptions import HTTPException

from loadrules import __version__
from loadrules.core.errors import Fault, InputError
from loadrules.service.refusals import DeniedError, conflict
from loadrules.service.web import account_api, account_pages, case_api, case_pages, job_api, job_pages
from loadrules.service.web.context import Service, service_of
from loadrules.service.web.middleware import SecurityMiddleware
from loadrules.service.web.pages import page, redirect

API_ROUTERS = (job_api.router, case_api.router, account_api.router)
PAGE_ROUTERS = (job_pages.router, case_pages.router, account_pages.router)
"""The pages that need a signed-in user."""

_INVALID_INPUT = 422
_HEADERS_BY_STATUS: dict[int, dict[str, str]] = {
    HTTPStatus.UNAUTHORIZED: {"WWW-Authenticate": "Bearer"},
    HTTPStatus.TOO_MANY_REQUESTS: {"Retry-After": "60"},
}


def create_app(service: Service) -> FastAPI:
    app = FastAPI(
        title="loadrules",
        summary="PJM's load rules as a service. Independent of PJM.",
        version=__version__,
        docs_url=None,  # FastAPI's own documentation pages load scripts from other sites
        redoc_url=None,
    )
    app.state.service = service
    for error_type in (InputError, RequestValidationError, HTTPException, DBAPIError):
        app.add_exception_handler(error_type, _answer_refusal)
    app.add_middleware(SecurityMiddleware)
    for router in (*API_ROUTERS, account_pages.public_router, *PAGE_ROUTERS):
        app.include_router(router)
    app.mount("/static", StaticFiles(packages=[("loadrules.service", "static")]))
    app.add_api_route("/healthz", health)
    return app


def health(request: Request) -> dict[str, str]:
    """Whether the service can reach its database. It needs no token."""
    with service_of(request).store.session() as session:
        session.execute(text("SELECT 1"))
    return {"status": "ok"}


def _answer_refusal(request: Request, error: Exception) -> Response:
    """Give a refusal's faults to a program as JSON, or to a person as a page."""
    refusal = _as_refusal(error)
    status = refusal.status if isinstance(refusal, DeniedError) else _INVALID_INPUT
    if request.url.path.startswith(("/api/", "/healthz")):
        faults = [fault._asdict() for fault in refusal.faults]
        return JSONResponse({"faults": faults}, status, _HEADERS_BY_STATUS.get(status))
    if status == HTTPStatus.UNAUTHORIZED and request.method == "GET":
        return redirect("/sign-in")
    return page(request, "refused", status=status, faults=refusal.faults, is_not_found=status == HTTPStatus.NOT_FOUND)


def _as_refusal(error: Exception) -> InputError:
    """FastAPI's and the database's errors in our own form, with a place, a cause and a fix."""
    match error:
        case InputError():
            return error
        case RequestValidationError():  # a bad parameter in the address or in a header
            problems = error.errors()
            return InputError(Fault(str(item["loc"][-1]), f"{item['msg']}.", "Correct it.") for item in problems)
        case HTTPException():
            return DeniedError(error.status_code, f"{error.detail.rstrip('.')}.", "Check the address and the request.")
        case IntegrityError():
            cause = "Another request made the same change at the same moment."
            return conflict(cause, "Look again before you repeat it.")
        case _:
            fix = "Try again shortly, with the same idempotency key."
            return DeniedError(HTTPStatus.SERVICE_UNAVAILABLE, "The database could not be used.", fix)
