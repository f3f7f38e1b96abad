"""Finds out who is calling, and counts the call against their limits.

The API takes only a bearer token, and the pages only a cookie. So another site cannot make a browser call the API.
"""

import base64
import hashlib
from typing import Annotated, NamedTuple

from fastapi import Depends, Request

from loadrules.service import accounts
from loadrules.service.records import CredentialKind, User
from loadrules.service.refusals import not_signed_in
from loadrules.service.store import audit
from loadrules.service.web.context import service_of
from loadrules.service.web.middleware import raise_body_limit

COOKIE_NAME = "loadrules"


class SignInSource(NamedTuple):
    """What failed sign-ins are counted by. None stands for any name, or any address."""

    name: str | None
    address: str | None


def client_address(request: Request) -> str:
    return request.client.host if request.client else ""


def cookie_of(request: Request) -> str:
    return request.cookies.get(COOKIE_NAME, "")


def csrf_token(cookie: str) -> str:
    """What each form must send back, against cross-site request forgery: only our own pages can know it."""
    return hashlib.sha256(f"csrf {cookie}".encode(errors="replace")).hexdigest()


def user_with_secret(request: Request, kind: CredentialKind, secret: str) -> User | None:
    """The user who holds a token, cookie or link, if it is valid. The request is counted either way."""
    service = service_of(request)
    with service.store.session() as session:
        credential = accounts.valid_credential(session, kind, secret)
    if not credential:
        service.requests.count(client_address(request), service.requests_a_minute)
        return None
    service.requests.count(credential.user.id, service.requests_a_minute)
    raise_body_limit(request, service.upload_bytes)
    return credential.user


def user_with_password(request: Request, name: str, password: str) -> User:
    """The user who has this name and password. Every attempt is in the audit log, and failures are throttled."""
    service = service_of(request)
    name = name.strip().lower()[: accounts.LONGEST_NAME]
    address = client_address(request)

    # The limit on a name alone is the highest, so that a stranger at one address cannot lock its user out.
    failures_allowed = {
        SignInSource(name, address): 5,
        SignInSource(None, address): 30,
        SignInSource(name, None): 50,
    }
    # An attempt counts as a failure until it succeeds, so that many at once cannot slip under the limit.
    for source, limit in failures_allowed.items():
        service.failed_sign_ins.count(source, limit)

    with service.store.session() as session:
        user = accounts.find_user(session, name)
    is_right = accounts.is_right_password(user, password)  # slow on purpose, so it is outside any transaction
    with service.store.session(writes=True) as session:
        who = user.name if user else "unknown"  # an unknown name may be a password typed in the wrong box
        audit(session, who, "signed in" if is_right else "failed to sign in", detail=address)
    if not user or not is_right:
        raise not_signed_in("The name or the password is wrong.", "Try again, or ask an administrator for a new link.")

    for source in failures_allowed:
        service.failed_sign_ins.take_back(source)
    return user


def api_user(request: Request) -> User:
    """The holder of the request's bearer token. A name and password serve only to make a token."""
    scheme, _, credentials = request.headers.get("Authorization", "").partition(" ")
    scheme = scheme.lower()
    asks_for_a_token = request.method == "POST" and request.url.path == "/api/v1/tokens"
    if scheme == "basic" and asks_for_a_token:
        name, _, password = _decode_basic(credentials).partition(":")
        return user_with_password(request, name, password)

    token = credentials.strip() if scheme == "bearer" else ""
    user = user_with_secret(request, "token", token)
    if not user:
        fix = "Make one on your account page, and send Authorization: Bearer TOKEN."
        raise not_signed_in("It has no valid API token.", fix)
    return user


def _decode_basic(credentials: str) -> str:
    """HTTP Basic's NAME:PASSWORD. If it is garbled it is blank, and then fails like any wrong password."""
    try:
        return base64.b64decode(credentials).decode()
    except ValueError:
        return ""


def page_user(request: Request) -> User:
    """The user who is signed in to the browser that sent the request."""
    user = user_with_secret(request, "cookie", cookie_of(request))
    if not user:
        raise not_signed_in("You are not signed in.", "Sign in.")
    request.state.user = user  # for the header of every page, even a refusal's
    return user


ApiUser = Annotated[User, Depends(api_user)]
PageUser = Annotated[User, Depends(page_user)]
