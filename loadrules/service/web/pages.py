"""What the review desk's pages share. They need no script, but for one that shows a run's progress as it goes."""

import secrets
from http import HTTPStatus
from typing import Any

from fastapi import Request, Response
from fastapi.responses import HTMLResponse, RedirectResponse

from loadrules.reports.pages import render
from loadrules.service.deadlines import today
from loadrules.service.forms import SubmittedForm
from loadrules.service.responses import CaseDetail
from loadrules.service.web.guards import cookie_of, csrf_token
from loadrules.service.web.routing import slug

PAGE_SIZE = 50
"""The rows of a list that one page shows."""
ROWS_TO_FETCH = PAGE_SIZE + 1
"""The extra row is not shown. It tells the page that there is a next one."""


def page(request: Request, template: str, *, status: int = HTTPStatus.OK, **variables: Any) -> HTMLResponse:
    """Render one of `templates/service`, with `variables` and those that every page has."""
    common_variables = {
        "user": getattr(request.state, "user", None),
        "csrf": csrf_token(cookie_of(request)),
        "page_key": secrets.token_hex(8),  # see `take_idempotency_key`
        "path": request.url.path,
        "today": today(),
        "page_size": PAGE_SIZE,
        "slug": slug,
    }
    return HTMLResponse(render(f"service/{template}.html", common_variables | variables), int(status))


def redirect(path: str) -> Response:
    """Send the browser on with a GET, so that reloading the page does not send a form again."""
    return RedirectResponse(path, int(HTTPStatus.SEE_OTHER))


def redirect_to_case(case: CaseDetail) -> Response:
    return redirect(f"/cases/{case.id}")


def take_idempotency_key(form: SubmittedForm) -> str | None:
    """A key that makes a double click one request.

    It joins the page's random key to the form's content. So a form that is changed and sent again, after going back
    in the browser, is a new request and not a conflict.
    """
    page_key = form.take_verbatim("key")
    return form.fingerprint(page_key) if page_key else None
