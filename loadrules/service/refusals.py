"""Refusals that have an HTTP status of their own. Any other `InputError` is answered with 422."""

from http import HTTPStatus

from loadrules.core.errors import Fault, InputError


class DeniedError(InputError):
    """A refusal that is about the request or its sender, and not about the input files."""

    def __init__(self, status: int, cause: str, fix: str) -> None:
        super().__init__([Fault("the request", cause, fix)])
        self.status = int(status)


def not_signed_in(cause: str, fix: str) -> DeniedError:
    return DeniedError(HTTPStatus.UNAUTHORIZED, cause, fix)


def forbidden(cause: str, fix: str) -> DeniedError:
    return DeniedError(HTTPStatus.FORBIDDEN, cause, fix)


def not_found(what: str) -> DeniedError:
    """Also the answer for what belongs to someone else, since even its existence is confidential."""
    fix = "Check the address, and whom you are signed in as."
    return DeniedError(HTTPStatus.NOT_FOUND, f"There is no such {what}.", fix)


def conflict(cause: str, fix: str = "Look at the case again.") -> DeniedError:
    """For a request that is well formed, but does not fit the present state of things."""
    return DeniedError(HTTPStatus.CONFLICT, cause, fix)


def too_many(cause: str, fix: str) -> DeniedError:
    return DeniedError(HTTPStatus.TOO_MANY_REQUESTS, cause, fix)
