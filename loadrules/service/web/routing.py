"""What the routes are declared with: routers that require a user, common parameters, and OpenAPI's request bodies.

An API function's name is its operation id in OpenAPI, and its docstring is the description there.
"""

from collections.abc import Sequence
from typing import Annotated, Any

from fastapi import APIRouter, Depends, Header, Query
from fastapi.security import HTTPBearer

from loadrules.service.fields import FormField
from loadrules.service.responses import Refusal
from loadrules.service.web.guards import api_user, page_user

API_PREFIX = "/api/v1"

IdempotencyKey = Annotated[
    str | None, Header(max_length=200, description="A request that repeats it makes no second case or run.")
]
Offset = Annotated[int, Query(ge=0, le=10**9)]
Limit = Annotated[int, Query(ge=1, le=1000)]


def api_router() -> APIRouter:
    """A router whose every route needs an API token, which is checked before any body is read."""
    describe_token = HTTPBearer(auto_error=False)  # only tells OpenAPI; `api_user` does the checking
    return APIRouter(
        prefix=API_PREFIX,
        dependencies=[Depends(describe_token), Depends(api_user)],
        responses={"4XX": {"model": Refusal, "description": "Refused, and nothing was changed"}},
    )


def page_router() -> APIRouter:
    """A router whose every page needs a signed-in user."""
    return APIRouter(dependencies=[Depends(page_user)], include_in_schema=False)


def slug(job_name: str) -> str:
    """A job's name as it stands in an address."""
    return job_name.replace(" ", "-")


def request_body(fields: Sequence[FormField], *, takes_other_fields: bool = False) -> dict[str, Any]:
    """A route's `openapi_extra`. FastAPI cannot work it out, since the routes read their own bodies."""
    schema = {
        "type": "object",
        "properties": {field.name: _field_schema(field) for field in fields},
        "required": [field.name for field in fields if field.required],
        "additionalProperties": takes_other_fields,
    }
    content = {"multipart/form-data": {"schema": schema}}
    if not any(field.kind == "file" for field in fields):
        content["application/json"] = {"schema": schema}
    return {"requestBody": {"content": content}}


def _field_schema(field: FormField) -> dict[str, Any]:
    schema: dict[str, Any] = {"type": "string"}
    if field.kind == "file":
        schema["format"] = "binary"
    elif field.kind == "flag":
        schema["type"] = "boolean"
    elif field.kind == "choice":
        schema["enum"] = list(field.choices)
    if field.many:
        schema = {"type": "array", "items": schema}
    return schema | {"description": field.help}
