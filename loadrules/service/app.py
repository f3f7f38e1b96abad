"""Puts the routes together, and turns every refusal into an answer."""

from typing import Any

from fastapi import FastAPI, Request, Response
from fastapi.exceptions import RequestValidationError
from fastapi.responses import JSONResponse, RedirectResponse
from fastapi.staticfiles import StaticFiles
from sqlalchemy import text
from sqlalchemy.exc import DBAPIError, IntegrityError
from starlette.exceptions import HTTPException

from loadrules import __version__
from loadrules.core.errors import Fault, InputError
from loadrules.service import account_pages, api, pages
from loadrules.service.guards import Guard, Service
from loadrules.service.refusals import DeniedError, conflict


def create_app(service: Service) -> FastAPI:
    app = FastAPI(
        title="loadrules",
        summary="PJM's load rules as a service. Independent of PJM.",
        version=__version__,
        docs_url=None,  # those pages load scripts from elsewhere
        redoc_url=None,
    )
    app.state.service = service
    for kind in (InputError, RequestValidationError, HTTPException, DBAPIError):
        app.add_exception_handler(kind, _refused)
    app.add_middleware(Guard)
    for router in (api.router, account_pages.open_router, account_pages.router, pages.router):
        app.include_router(router)
    app.mount("/static", StaticFiles(packages=[("loadrules.service", "static")]))

    @app.get("/healthz")
    def health() -> dict[str, str]:
        with service.store.session() as session:
            session.execute(text("SELECT 1"))
        return {"status": "ok"}

    return app


def _as_refusal(error: Exception) -> InputError:
    match error:
        case InputError():
            return error
        case RequestValidationError():
            return InputError(Fault(str(e["loc"][-1]), f"{e['msg']}.", "Correct it.") for e in error.errors())
        case HTTPException():
            return DeniedError(error.status_code, f"{error.detail.rstrip('.')}.", "Check the address and the request.")
        case IntegrityError():
            return conflict(
                "Another request made the same change at the same moment.", "Look again before you repeat it."
            )
    return DeniedError(503, "The database could not be used.", "Try again shortly, with the same idempotency key.")


def _refused(request: Request, error: Any) -> Response:
    refusal = _as_refusal(error)
    status = refusal.status if isinstance(refusal, DeniedError) else 422
    if request.url.path.startswith(("/api/", "/healthz")):
        headers = {401: {"WWW-Authenticate": "Bearer"}, 429: {"Retry-After": "60"}}.get(status)
        return JSONResponse({"faults": [fault._asdict() for fault in refusal.faults]}, status, headers)
    if status == 401 and request.method == "GET":
        return RedirectResponse("/sign-in", 303)
    return pages.page(request, "refused", status, faults=refusal.faults, code=status)
