"""Reads a request's body, which is a form or a JSON object, into a `SubmittedForm`."""

import json
import secrets
from typing import Annotated, Any

from fastapi import Depends, Request

from loadrules.core.errors import InputError
from loadrules.service.forms import SubmittedForm
from loadrules.service.refusals import forbidden
from loadrules.service.web.guards import cookie_of, csrf_token

_MOST_FILES = 10_000


async def read_body(request: Request) -> SubmittedForm:
    if request.headers.get("Content-Type", "").startswith("application/json"):
        return form_from_json(await request.body())

    form = SubmittedForm()
    async with request.form(max_files=_MOST_FILES) as sent:
        for name, value in sent.multi_items():
            if isinstance(value, str):
                form.add_text(name, value)
                continue
            data = await value.read()
            if data or value.filename:  # a browser sends a file with neither when none was chosen
                form.add_file(name, value.filename or "", data)
    return form


def form_from_json(body: bytes) -> SubmittedForm:
    """A JSON object as a form. A list repeats its field, and {"entry": {"action": ...}} is the field entry.action."""
    form = SubmittedForm()
    try:
        # Decimals stay as they were typed, and never pass through a float.
        fields = json.loads(body or b"{}", parse_float=str)
        for name, value in fields.items():
            if isinstance(value, dict):
                for inner_name, inner_value in value.items():
                    _add_json_value(form, f"{name}.{inner_name}", inner_value)
            else:
                _add_json_value(form, name, value)
    except (ValueError, AttributeError, RecursionError):  # not JSON, not an object, or nested without end
        cause = "Its body is not a JSON object."
        raise InputError.at("the request", cause, "Check the commas, quotes and brackets.") from None
    return form


def _add_json_value(form: SubmittedForm, name: str, value: Any) -> None:
    items = value if isinstance(value, list) else [value]
    for item in items:
        if item is not None:
            form.add_text(name, str(item))


async def read_page_body(request: Request) -> SubmittedForm:
    """The body of a form that one of our own pages sent."""
    form = await read_body(request)
    cookie = cookie_of(request)
    sent_token = form.take_verbatim("csrf").encode(errors="replace")
    if not cookie or not secrets.compare_digest(sent_token, csrf_token(cookie).encode()):
        raise forbidden("The form did not come from this service, or is too old.", "Open the page again.")
    return form


ApiForm = Annotated[SubmittedForm, Depends(read_body)]
PageForm = Annotated[SubmittedForm, Depends(read_page_body)]
