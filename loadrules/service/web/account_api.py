"""The API for one's own tokens, and for the administration of users."""

from fastapi import Request

from loadrules.core.models import Model
from loadrules.service import accounts, views
from loadrules.service.accounts import NewUser, UserChange, require_role
from loadrules.service.fields import model_fields
from loadrules.service.responses import TokenView, UserView
from loadrules.service.web.bodies import ApiForm
from loadrules.service.web.context import transaction
from loadrules.service.web.guards import ApiUser
from loadrules.service.web.routing import api_router, request_body

router = api_router()


class NewToken(Model):
    label: accounts.Name = "API"
    """What the token is for."""


@router.get("/me", tags=["account"])
def me(user: ApiUser) -> UserView:
    """The user whose token this is."""
    return views.user_view(user)


@router.get("/tokens", tags=["account"])
def list_tokens(request: Request, user: ApiUser) -> list[TokenView]:
    """Your API tokens, the oldest first."""
    with transaction(request, user) as cases:
        return [TokenView.model_validate(token) for token in accounts.tokens_of(cases.session, user)]


@router.post("/tokens", status_code=201, openapi_extra=request_body(model_fields(NewToken)), tags=["account"])
def new_token(request: Request, user: ApiUser, form: ApiForm) -> dict[str, str]:
    """Make an API token, which is shown only once. This route also takes a name and password, by HTTP Basic."""
    label = form.take_model(NewToken).label
    with transaction(request, user, writes=True) as cases:
        return {"token": accounts.new_token(cases.session, user, label)}


@router.delete("/tokens/{id}", status_code=204, tags=["account"])
def revoke_token(id: str, request: Request, user: ApiUser) -> None:
    """Revoke one of your API tokens."""
    with transaction(request, user, writes=True) as cases:
        accounts.revoke_token(cases.session, user, id)


@router.get("/users", tags=["administration"])
def list_users(request: Request, user: ApiUser) -> list[UserView]:
    """For administrators: every user, by name."""
    require_role(user, "administrator")
    with transaction(request, user) as cases:
        return [views.user_view(listed_user) for listed_user in accounts.all_users(cases.session)]


@router.post("/users", status_code=201, openapi_extra=request_body(model_fields(NewUser)), tags=["administration"])
def add_user(request: Request, user: ApiUser, form: ApiForm) -> UserView:
    """For administrators: add a user. The answer has the link at which they choose a password."""
    require_role(user, "administrator")
    new_user = form.take_model(NewUser)
    form.refuse_leftovers()
    with transaction(request, user, writes=True) as cases:
        invitation = accounts.add_user(cases.session, new_user, by=user.name)
        return views.user_view(invitation.user, _welcome_link(request, invitation.link_secret))


@router.post("/users/{id}", openapi_extra=request_body(model_fields(UserChange)), tags=["administration"])
def change_user(id: str, request: Request, user: ApiUser, form: ApiForm) -> UserView:
    """For administrators: change a user's role, disable or enable them, or reset their access."""
    require_role(user, "administrator")
    change = form.take_model(UserChange)
    form.refuse_leftovers()
    with transaction(request, user, writes=True) as cases:
        changed_user = accounts.user_with_id(cases.session, id)
        link_secret = accounts.change_user(cases.session, changed_user, change, by=user.name)
        link = _welcome_link(request, link_secret) if link_secret else None
        return views.user_view(changed_user, link)


def _welcome_link(request: Request, link_secret: str) -> str:
    return f"{request.base_url}welcome?code={link_secret}"
