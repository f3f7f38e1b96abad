"""The pages for signing in, for one's own account, and for the administration of users."""

import secrets

from fastapi import APIRouter, Request, Response

from loadrules.service import accounts
from loadrules.service.fields import model_fields
from loadrules.service.records import ROLES, User
from loadrules.service.refusals import forbidden
from loadrules.service.responses import UserView
from loadrules.service.web import account_api
from loadrules.service.web.bodies import PageForm
from loadrules.service.web.context import service_of, transaction
from loadrules.service.web.guards import (
    COOKIE_NAME,
    PageUser,
    cookie_of,
    csrf_token,
    user_with_password,
    user_with_secret,
)
from loadrules.service.web.pages import page, redirect
from loadrules.service.web.routing import page_router

public_router = APIRouter(include_in_schema=False)
"""The only pages that a stranger may open."""
router = page_router()


# Signing in and out


@public_router.get("/sign-in")
def sign_in_page(request: Request) -> Response:
    return _password_page(request)


@public_router.post("/sign-in")
def sign_in(request: Request, form: PageForm) -> Response:
    user = user_with_password(request, form.take_verbatim("name"), form.take_verbatim("password"))
    return _sign_in_browser(request, user)


@public_router.get("/welcome")
def welcome_page(request: Request, code: str = "") -> Response:
    """Where a link leads, for its user to choose a password."""
    return _password_page(request, invited_user=_invited_user(request, code), code=code)


@public_router.post("/welcome")
def welcome(request: Request, form: PageForm) -> Response:
    user = _invited_user(request, form.take_verbatim("code"))
    return _set_password_and_sign_in(request, user, form.take_verbatim("password"))


@router.post("/sign-out")
def sign_out(request: Request, user: PageUser, form: PageForm) -> Response:
    """`form` is unused, but asking for it checks that the request came from one of our pages."""
    with transaction(request, user, writes=True) as cases:
        credential = accounts.valid_credential(cases.session, "cookie", cookie_of(request))
        if credential:
            cases.session.delete(credential)
    return redirect("/sign-in")


def _invited_user(request: Request, link_secret: str) -> User:
    user = user_with_secret(request, "link", link_secret)
    if not user:
        raise forbidden("The link is wrong, used or too old.", "Ask an administrator for a new one.")
    return user


def _password_page(request: Request, invited_user: User | None = None, code: str = "") -> Response:
    """A stranger gets a cookie that signs nobody in, and only ties the form to their browser."""
    cookie = cookie_of(request) or secrets.token_urlsafe(32)
    response = page(request, "sign_in", csrf=csrf_token(cookie), invited_user=invited_user, code=code)
    if not cookie_of(request):
        _set_cookie(request, response, cookie)
    return response


def _set_password_and_sign_in(request: Request, user: User, password: str) -> Response:
    """A new password signs its user out everywhere, so this browser is signed in again."""
    with transaction(request, user, writes=True) as cases:
        accounts.set_password(cases.session, cases.user, password)
    return _sign_in_browser(request, user)


def _sign_in_browser(request: Request, user: User) -> Response:
    with service_of(request).store.session(writes=True) as session:
        secret = accounts.new_credential(session, user, "cookie")
    response = redirect("/")
    _set_cookie(request, response, secret)
    return response


def _set_cookie(request: Request, response: Response, secret: str) -> None:
    response.set_cookie(COOKIE_NAME, secret, httponly=True, samesite="lax", secure=request.url.scheme == "https")


# One's own account


@router.get("/account")
def account_page(request: Request, user: PageUser) -> Response:
    return page(request, "account", tokens=account_api.list_tokens(request, user), new_token=None)


@router.post("/account/password")
def change_password(request: Request, user: PageUser, form: PageForm) -> Response:
    user_with_password(request, user.name, form.take_verbatim("current"))  # refuses a wrong one
    return _set_password_and_sign_in(request, user, form.take_verbatim("password"))


@router.post("/account/tokens")
def new_token(request: Request, user: PageUser, form: PageForm) -> Response:
    secret = account_api.new_token(request, user, form)["token"]
    return page(request, "account", tokens=account_api.list_tokens(request, user), new_token=secret)


@router.post("/account/tokens/{id}")
def revoke_token(id: str, request: Request, user: PageUser, form: PageForm) -> Response:
    account_api.revoke_token(id, request, user)
    return redirect("/account")


# Administration


@router.get("/users")
def users_page(request: Request, user: PageUser) -> Response:
    return _list_users(request, user)


@router.post("/users")
def add_user(request: Request, user: PageUser, form: PageForm) -> Response:
    return _list_users(request, user, changed_user=account_api.add_user(request, user, form))


@router.post("/users/{id}")
def change_user(id: str, request: Request, user: PageUser, form: PageForm) -> Response:
    return _list_users(request, user, changed_user=account_api.change_user(id, request, user, form))


def _list_users(request: Request, user: User, changed_user: UserView | None = None) -> Response:
    """The list of users, under the new link of the one who was just added or reset."""
    return page(
        request,
        "users",
        users=account_api.list_users(request, user),
        changed_user=changed_user,
        fields=model_fields(accounts.NewUser),
        roles=ROLES,
    )
