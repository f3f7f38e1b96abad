"""What applies to every request and response, whatever its route: a limit on size, and security headers."""

from http import HTTPStatus

from starlette.datastructures import MutableHeaders
from starlette.requests import Request
from starlette.types import ASGIApp, Message, Receive, Scope, Send

from loadrules.service.refusals import DeniedError

_CONTENT_SECURITY_POLICY = (
    "default-src 'none'",
    "style-src 'self'",
    "script-src 'self'",
    "img-src 'self' data:",  # charts are data URLs
    "connect-src 'self'",
    "form-action 'self'",
    "frame-ancestors 'none'",
    "base-uri 'none'",
)
_SECURITY_HEADERS = {
    "Content-Security-Policy": "; ".join(_CONTENT_SECURITY_POLICY),
    "X-Content-Type-Options": "nosniff",
    "X-Frame-Options": "DENY",
    "Referrer-Policy": "no-referrer",
    "Cache-Control": "no-store",
    "Cross-Origin-Opener-Policy": "same-origin",
}
_STRANGERS_BODY_LIMIT = 16 * 1024
"""In bytes: enough for a sign-in form."""


def raise_body_limit(request: Request, limit_bytes: int) -> None:
    """Let this request have a large body. Call it once the sender is known, and before the body is read."""
    request.state.body_limit = limit_bytes


class SecurityMiddleware:
    """Adds the security headers, and stops reading a body as soon as it is over the limit."""

    def __init__(self, app: ASGIApp) -> None:
        self.app = app

    async def __call__(self, scope: Scope, receive: Receive, send: Send) -> None:
        bytes_received = 0

        async def receive_within_limit() -> Message:
            nonlocal bytes_received
            message = await receive()
            bytes_received += len(message.get("body", b""))
            limit = scope.get("state", {}).get("body_limit", _STRANGERS_BODY_LIMIT)
            if bytes_received > limit:
                cause = f"It is over the limit of {limit:,} bytes."
                raise DeniedError(HTTPStatus.REQUEST_ENTITY_TOO_LARGE, cause, "Zip the files, or split them.")
            return message

        async def send_with_headers(message: Message) -> None:
            if message["type"] == "http.response.start":
                headers = MutableHeaders(scope=message)
                headers.update(_SECURITY_HEADERS)
                if scope["scheme"] == "https":
                    headers["Strict-Transport-Security"] = "max-age=31536000"
            await send(message)

        is_request = scope["type"] == "http"  # and not the server's own start or stop
        await self.app(scope, receive_within_limit if is_request else receive, send_with_headers)
