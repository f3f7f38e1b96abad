"""The pages for signing in, one's own account, and the administration of users."""

import secrets
from typing import Any

from fastapi import APIRouter, Depends, Request, Response
from fastapi.responses import RedirectResponse

from loadrules.service import accounts, api
from loadrules.service.guards import COOKIE, PageForm, csrf_token, holder, page_user, service_of
from loadrules.service.orders import Form, fields_of
from loadrules.service.pages import Visitor, page
from loadrules.service.records import ROLES, User
from loadrules.service.refusals import DeniedError

open_router = APIRouter(include_in_schema=False)
router = APIRouter(dependencies=[Depends(page_user)], include_in_schema=False)


def _text(form: Form, name: str) -> str:
    return "".join(form.texts.get(name, []))


def _with_cookie(request: Request, response: Response, secret: str) -> Response:
    response.set_cookie(COOKIE, secret, httponly=True, samesite="lax", secure=request.url.scheme == "https")
    return response


def _door(request: Request, **context: Any) -> Response:
    """A stranger gets a cookie that signs nobody in, and only ties the form to their browser."""
    cookie = request.cookies.get(COOKIE) or secrets.token_urlsafe(32)
    response = page(request, "sign_in", csrf=csrf_token(cookie), **context)
    return response if request.cookies.get(COOKIE) else _with_cookie(request, response, cookie)


def _signed_in(request: Request, user: User) -> Response:
    with service_of(request).store.session(writes=True) as session:
        secret = accounts.grant(session, user, "cookie")
    return _with_cookie(request, RedirectResponse("/", 303), secret)


def _invited(request: Request, code: str) -> User:
    if not (user := holder(request, "link", code)):
        raise DeniedError(403, "The link is wrong, used or too old.", "Ask an administrator for a new one.")
    return user


@open_router.get("/sign-in")
def sign_in_form(request: Request) -> Response:
    return _door(request, invited=None)


@open_router.post("/sign-in")
def sign_in(request: Request, form: PageForm) -> Response:
    return _signed_in(request, service_of(request).sign_in(request, _text(form, "name"), _text(form, "password")))


@open_router.get("/welcome")
def welcome_form(request: Request, code: str = "") -> Response:
    return _door(request, invited=_invited(request, code), code=code)


@open_router.post("/welcome")
def welcome(request: Request, form: PageForm) -> Response:
    with api.opened(request, user := _invited(request, _text(form, "code")), writes=True) as cases:
        accounts.set_password(cases.session, cases.user, _text(form, "password"))
    return _signed_in(request, user)


@router.post("/sign-out")
def sign_out(request: Request, user: Visitor, form: PageForm) -> Response:
    with api.opened(request, user, writes=True) as cases:
        if credential := accounts.holder(cases.session, "cookie", request.cookies[COOKIE]):
            cases.session.delete(credential)
    return RedirectResponse("/sign-in", 303)


@router.get("/account")
def account(request: Request, user: Visitor) -> Response:
    return page(request, "account", tokens=api.list_tokens(request, user), token=None)


@router.post("/account/password")
def change_password(request: Request, user: Visitor, form: PageForm) -> Response:
    service_of(request).sign_in(request, user.name, _text(form, "current"))
    with api.opened(request, user, writes=True) as cases:
        accounts.set_password(cases.session, cases.user, _text(form, "password"))
    return _signed_in(request, user)


@router.post("/account/tokens")
def new_token(request: Request, user: Visitor, form: PageForm) -> Response:
    return page(
        request, "account", token=api.new_token(request, user, form)["token"], tokens=api.list_tokens(request, user)
    )


@router.post("/account/tokens/{id}")
def revoke_token(id: str, request: Request, user: Visitor, form: PageForm) -> Response:
    api.revoke_token(id, request, user)
    return RedirectResponse("/account", 303)


def _users(request: Request, user: User, changed: object = None) -> Response:
    listed = api.list_users(request, user)
    return page(request, "users", users=listed, changed=changed, fields=fields_of(accounts.NewUser), roles=ROLES)


@router.get("/users")
def users(request: Request, user: Visitor) -> Response:
    return _users(request, user)


@router.post("/users")
def add_user(request: Request, user: Visitor, form: PageForm) -> Response:
    return _users(request, user, api.add_user(request, user, form))


@router.post("/users/{id}")
def change_user(id: str, request: Request, user: Visitor, form: PageForm) -> Response:
    return _users(request, user, api.change_user(id, request, user, form))
