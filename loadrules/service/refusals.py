"""How the service says no."""

from loadrules.core.errors import Fault, InputError


class DeniedError(InputError):
    """A refusal that is not about the input, with its HTTP status."""

    def __init__(self, status: int, cause: str, fix: str) -> None:
        super().__init__([Fault("the request", cause, fix)])
        self.status = status


def not_found(what: str) -> DeniedError:
    """Also for what belongs to someone else, whose existence is confidential."""
    return DeniedError(404, f"There is no such {what}.", "Check the address, and whom you are signed in as.")


def conflict(cause: str, fix: str = "Look at the case again.") -> DeniedError:
    return DeniedError(409, cause, fix)
