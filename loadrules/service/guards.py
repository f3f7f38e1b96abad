"""What stands before every route: headers, size and rate limits, credentials, and the reading of the request."""

import base64
import binascii
import hashlib
import json
import secrets
import threading
import time
from collections import defaultdict, deque
from collections.abc import Iterator
from dataclasses import dataclass, field
from typing import Annotated

from fastapi import Depends, Request
from starlette.datastructures import MutableHeaders
from starlette.types import ASGIApp, Message, Receive, Scope, Send

from loadrules.core import limits
from loadrules.core.errors import InputError
from loadrules.service import accounts
from loadrules.service.orders import Form, flattened
from loadrules.service.records import User
from loadrules.service.refusals import DeniedError
from loadrules.service.store import Store, log

COOKIE = "loadrules"
_HEADERS = {
    "Content-Security-Policy": "default-src 'none'; style-src 'self'; script-src 'self'; img-src 'self' data:; "
    "connect-src 'self'; form-action 'self'; frame-ancestors 'none'; base-uri 'none'",
    "X-Content-Type-Options": "nosniff",
    "X-Frame-Options": "DENY",
    "Referrer-Policy": "no-referrer",
    "Cache-Control": "no-store",
    "Cross-Origin-Opener-Policy": "same-origin",
}
_STRANGERS_BYTES = 16 * 1024
_SIGN_IN_SECONDS = 600
_SIGN_INS = (5, 30, 50)
"""Failures allowed for one name from one address, from one address, and for one name."""


class Tally:
    """Counts what each key did lately."""

    def __init__(self, seconds: float) -> None:
        self.seconds, self.lock, self.swept = seconds, threading.Lock(), time.monotonic()
        self.times: dict[object, deque[float]] = defaultdict(deque)

    def spend(self, key: object, most: int, cause: str) -> None:
        with self.lock:
            start = time.monotonic() - self.seconds
            if self.swept < start:
                self.swept = time.monotonic()
                self.times = defaultdict(deque, {k: own for k, own in self.times.items() if own and own[-1] > start})
            times = self.times[key]
            while times and times[0] < start:
                times.popleft()
            if len(times) >= most:
                raise DeniedError(429, cause, f"Try again in {int(times[0] - start) + 1} seconds.")
            times.append(time.monotonic())

    def refund(self, key: object) -> None:
        with self.lock:
            if self.times[key]:
                self.times[key].pop()


@dataclass
class Service:
    store: Store
    upload_bytes: int = 256 * limits.MIB
    requests_a_minute: int = 1200
    requests: Tally = field(default_factory=lambda: Tally(60))
    sign_ins: Tally = field(default_factory=lambda: Tally(_SIGN_IN_SECONDS))

    def admit(self, request: Request, user: User | None) -> None:
        """Counts the request, and lets a known user send a large one."""
        self.requests.spend(
            user.id if user else address(request), self.requests_a_minute, "There are too many requests."
        )
        if user:
            request.state.most_bytes = self.upload_bytes

    def sign_in(self, request: Request, name: str, password: str) -> User:
        name = name.strip().lower()[:200]
        keys = [(name, address(request)), (None, address(request)), (name, None)]
        for key, most in zip(keys, _SIGN_INS, strict=True):
            self.sign_ins.spend(key, most, "There have been too many failed sign-ins.")
        with self.store.session() as session:
            user = accounts.named(session, name)
        is_right = accounts.has_password(user, password)
        with self.store.session(writes=True) as session:
            log(
                session,
                user.name if user else "unknown",
                "signed in" if is_right else "failed to sign in",
                None,
                address(request),
            )
        if not (user and is_right):
            raise DeniedError(
                401, "The name or the password is wrong.", "Try again, or ask an administrator for a new link."
            )
        for key in keys:
            self.sign_ins.refund(key)
        return user


def service_of(request: Request) -> Service:
    service: Service = request.app.state.service
    return service


def address(request: Request) -> str:
    return request.client.host if request.client else ""


def holder(request: Request, kind: accounts.Kind, secret: str) -> User | None:
    with service_of(request).store.session() as session:
        credential = accounts.holder(session, kind, secret)
    service_of(request).admit(request, user := credential.user if credential else None)
    return user


def api_user(request: Request) -> User:
    """The holder of a bearer token. A name and password serve only to make one."""
    scheme, _, secret = request.headers.get("Authorization", "").partition(" ")
    if scheme.lower() == "basic" and (request.method, request.url.path) == ("POST", "/api/v1/tokens"):
        try:
            name, _, password = base64.b64decode(secret).decode().partition(":")
        except (binascii.Error, ValueError):
            name = password = ""
        return service_of(request).sign_in(request, name, password)
    if not (user := holder(request, "token", secret.strip() if scheme.lower() == "bearer" else "")):
        raise DeniedError(
            401, "It has no valid API token.", "Make one on your account page, and send Authorization: Bearer TOKEN."
        )
    return user


def page_user(request: Request) -> User:
    if not (user := holder(request, "cookie", request.cookies.get(COOKIE, ""))):
        raise DeniedError(401, "You are not signed in.", "Sign in.")
    request.state.user = user
    return user


def csrf_token(cookie: str) -> str:
    return hashlib.sha256(f"csrf {cookie}".encode(errors="replace")).hexdigest()


async def read_form(request: Request) -> Form:
    """A form, with or without files, or a JSON object."""
    form = Form()
    if request.headers.get("Content-Type", "").startswith("application/json"):
        for name, text in _json_fields(await request.body()):
            form.texts[name].append(text)
        return form
    async with request.form(max_files=10_000) as sent:
        for name, value in sent.multi_items():
            if isinstance(value, str):
                form.texts[name].append(value)
            elif (data := await value.read()) or value.filename:
                form.add_file(name, value.filename or "", data)
    return form


def _json_fields(body: bytes) -> Iterator[tuple[str, str]]:
    try:
        yield from flattened(json.loads(body or b"{}", parse_float=str))
    except (ValueError, AttributeError, RecursionError):
        raise InputError.at(
            "the request", "Its body is not a JSON object.", "Check the commas, quotes and brackets."
        ) from None


async def page_form(request: Request) -> Form:
    form, cookie = await read_form(request), request.cookies.get(COOKIE, "")
    sent = "".join(form.texts.pop("csrf", [])).encode(errors="replace")
    if not cookie or not secrets.compare_digest(sent, csrf_token(cookie).encode()):
        raise DeniedError(403, "The form did not come from this service, or is too old.", "Open the page again.")
    return form


ApiForm = Annotated[Form, Depends(read_form)]
PageForm = Annotated[Form, Depends(page_form)]


class Guard:
    """Adds the security headers, and stops a body once it is over the limit."""

    def __init__(self, app: ASGIApp) -> None:
        self.app = app

    async def __call__(self, scope: Scope, receive: Receive, send: Send) -> None:
        received = 0

        async def limited() -> Message:
            nonlocal received
            message, most = await receive(), scope.get("state", {}).get("most_bytes", _STRANGERS_BYTES)
            if (received := received + len(message.get("body", b""))) > most:
                raise DeniedError(413, f"It is over the limit of {most:,} bytes.", "Zip the files, or split them.")
            return message

        async def headed(message: Message) -> None:
            if message["type"] == "http.response.start":
                headers = MutableHeaders(scope=message)
                headers.update(_HEADERS)
                if scope["scheme"] == "https":
                    headers["Strict-Transport-Security"] = "max-age=31536000"
            await send(message)

        await self.app(scope, limited if scope["type"] == "http" else receive, headed)
