"""How bad input is reported: as an `InputError`, which lists each fault with its place, its cause and its fix."""

from collections.abc import Callable, Iterable, Iterator
from contextlib import contextmanager
from typing import Any, NamedTuple

from loadrules.core import spelling

_MOST_OPTIONS_LISTED = 25
_MOST_MATCHES_LISTED = 5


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
        self.faults = list(dict.fromkeys(faults))  # each once, in order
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
        self.cause = cause
        self.fix = fix

    def at(self, place: str) -> Fault:
        """The fault that this value is, at a place in the input."""
        return Fault(place, self.cause, self.fix)


class Faults(list[Fault]):
    """Gathers faults, so that the user hears of them all at once."""

    @contextmanager
    def gathering(self, place: str = "input") -> Iterator[None]:
        """Keep the faults raised inside a `with` block, and carry on after it. A bad value is put at `place`."""
        try:
            yield
        except InputError as error:
            self.extend(error.faults)
        except BadValueError as error:
            self.append(error.at(place))

    def raise_any(self) -> None:
        """Refuse the input if any fault has been gathered."""
        if self:
            raise InputError(self)


def run_all(*steps: Callable[[], Any]) -> list[Any]:
    """Run each step and return the results. If some refuse, the rest still run, and all faults are raised together."""
    faults = Faults()
    results = []
    for step in steps:
        with faults.gathering():
            results.append(step())
    faults.raise_any()
    return results


def quote(text: object, longest: int = 60) -> str:
    """Show a user's text in a message: quoted, shortened, with control characters made visible."""
    shown = str(text)
    if len(shown) > longest:
        shown = shown[: longest - 3] + "..."
    return repr(shown)


def suggest(text: str, options: Iterable[str]) -> str:
    """The fix for a word that is not one of `options`: what it is a misspelling of, and the options if they are few."""
    words = list(options)
    sentences = []
    meant = spelling.intended(text, words)
    if 0 < len(meant) <= _MOST_MATCHES_LISTED:
        sentences.append(f"Did you mean {' or '.join(meant)}?")
    if 0 < len(words) <= _MOST_OPTIONS_LISTED:
        sentences.append(f"Use one of: {', '.join(words)}.")
    if sentences:
        return " ".join(sentences)
    longer_names = spelling.containing(text, words)
    if 0 < len(longer_names) <= _MOST_OPTIONS_LISTED:
        return f"These names contain it: {', '.join(longer_names)}."
    return "Check its spelling."
