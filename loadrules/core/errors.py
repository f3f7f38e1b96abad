"""The one error that bad input raises."""

from collections.abc import Callable, Iterable, Iterator
from contextlib import contextmanager
from difflib import get_close_matches
from typing import Any, NamedTuple


class Fault(NamedTuple):
    """One thing wrong with an input: where it is, what is wrong, and how to put it right."""

    place: str
    cause: str
    fix: str

    def __str__(self) -> str:
        return f"{self.place}: {self.cause} {self.fix}"


class InputError(Exception):
    """Input was refused. `faults` lists every reason, each with `place`, `cause` and `fix`."""

    def __init__(self, faults: Iterable[Fault]) -> None:
        self.faults = list(dict.fromkeys(faults))
        super().__init__(self.faults)

    @classmethod
    def at(cls, place: str, cause: str, fix: str) -> "InputError":
        """An error with a single fault."""
        return cls([Fault(place, cause, fix)])

    def __str__(self) -> str:
        return "\n".join(map(str, self.faults))


class BadValueError(ValueError):
    """A value that cannot be read. Whoever knows its place turns it into a `Fault`."""

    def __init__(self, cause: str, fix: str) -> None:
        super().__init__(cause, fix)
        self.cause, self.fix = cause, fix

    def at(self, place: str) -> Fault:
        return Fault(place, self.cause, self.fix)


class Faults(list[Fault]):
    """Gathers faults, so that the user hears of them all at once."""

    @contextmanager
    def gathering(self, place: str = "input") -> Iterator[None]:
        try:
            yield
        except InputError as error:
            self.extend(error.faults)
        except BadValueError as error:
            self.append(error.at(place))

    def raise_any(self) -> None:
        if self:
            raise InputError(self)


def all_of(*steps: Callable[[], Any]) -> list[Any]:
    """Each step's result. If any refuses, all are still tried, and their faults are raised together."""
    faults, results = Faults(), []
    for step in steps:
        with faults.gathering():
            results.append(step())
    faults.raise_any()
    return results


def quote(text: object, longest: int = 60) -> str:
    """Show a user's text in a message: quoted, shortened, with control characters made visible."""
    shown = str(text)
    return repr(shown if len(shown) <= longest else shown[: longest - 3] + "...")


def suggest(text: str, options: Iterable[str]) -> str:
    """The fix for a word that is not one of `options`."""
    words = list(options)
    close = get_close_matches(text[:80], words, n=1)
    guess = f"Did you mean {close[0]}? " if close else ""
    return f"{guess}Use one of: {', '.join(words)}." if len(words) <= 25 else guess.strip() or "Check its spelling."
