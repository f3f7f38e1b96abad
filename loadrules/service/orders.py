"""What a form or an API request asks for, read from a job's declaration."""

import hashlib
import re
from collections import defaultdict
from collections.abc import Iterable, Iterator, Mapping
from dataclasses import dataclass, field
from pathlib import PurePosixPath
from typing import Any, NamedTuple, TypeVar, get_origin

from loadrules.core import models
from loadrules.core.errors import Fault, Faults, InputError, quote, suggest
from loadrules.core.models import Model, Text
from loadrules.formats.source import Source
from loadrules.runner.job import Files, Input, Job
from loadrules.runner.options import CommonOptions, read_options

M = TypeVar("M", bound=Model)
RULES = Input("rules", "Rule files to lay over the shipped ones.", many=True, reviewer=True)
LETTER_FILES = (
    Input("letter", "The letter, as the PDF that was issued.", required=True),
    Input(
        "files", "Its inputs, if it was too large to carry them, or your own meter files to compare with it.", many=True
    ),
)


class Shared(CommonOptions):
    set: list[Text] = []
    """NAME=VALUE: change one parameter or reading."""


class Order(Model):
    """All of a run but its files. It is stored as JSON."""

    options: dict[str, Any] = {}
    shared: dict[str, Any] = {}
    entries: list[tuple[str, dict[str, Any]]] = []
    """Staff's entries for the job's assumptions, each with its section."""
    members: dict[str, tuple[int, list[str]]] = {}
    """In a reconciliation, each case's version and the digests of its files."""
    reason: str = ""

    def followed_by(self, later: "Order") -> "Order":
        shared = self.shared | later.shared | {"set": [*self.shared.get("set", []), *later.shared.get("set", [])]}
        return Order(options=self.options | later.options, shared=shared, entries=self.entries + later.entries)


class Field(NamedTuple):
    """One thing to fill in, for a form and for OpenAPI."""

    name: str
    help: str
    kind: str
    """`file`, `flag`, `choice` or `text`."""
    required: bool = False
    many: bool = False
    choices: tuple[str, ...] = ()


def fields_of(model: type[Model], prefix: str = "", *, described: bool = False) -> list[Field]:
    found = []
    for name, info in models.own_first(model).items():
        kind = models.bare(info.annotation)
        if info.description or not described:
            choices = models.codes(info) or (("yes", "no") if kind is bool and info.default is None else ())
            shape = "choice" if choices else "flag" if kind is bool else "text"
            found.append(
                Field(
                    prefix + name, info.description or "", shape, info.is_required(), get_origin(kind) is list, choices
                )
            )
    return found


def file_fields(inputs: Iterable[Input]) -> list[Field]:
    return [Field(i.name, i.help, "file", i.required, i.many) for i in inputs]


def job_fields(job: Job) -> list[Field]:
    return [
        *file_fields(job.inputs),
        *fields_of(job.options, described=True),
        *fields_of(Shared),
        *file_fields([RULES]),
    ]


def reserved(job: Job) -> set[str]:
    """What only staff may supply for an official determination."""
    return {*(i.name for i in (*job.inputs, RULES) if i.reviewer), *job.reviewer_options, *Shared.model_fields}


@dataclass
class Form:
    """A request's fields. Each is taken once, and any left over is refused."""

    texts: dict[str, list[str]] = field(default_factory=lambda: defaultdict(list))
    files: dict[str, list[Source]] = field(default_factory=lambda: defaultdict(list))
    known: list[str] = field(default_factory=list)

    def add_file(self, name: str, filename: str, data: bytes) -> None:
        """A file called ID=NAME is about that location, zone or station, as on the command line."""
        plain = re.sub(r"[^\w .,=()&+#@'-]", "_", PurePosixPath(filename.replace("\\", "/")).name)[-200:]
        label, _, rest = plain.rpartition("=")
        self.files[name].append(Source(rest.lstrip(".") or "unnamed", data, label))

    def typed(self, fields: Iterable[Field]) -> dict[str, Any]:
        found: dict[str, Any] = {}
        for own in fields:
            self.known.append(own.name)
            given = [text for text in self.texts.pop(own.name, []) if text.strip()]
            if own.many:
                given = [line.strip() for text in given for line in text.splitlines() if line.strip()]
            if len(given) > 1 and not own.many:
                raise InputError.at(own.name, "It is given several times.", "Give it once.")
            if given:
                found[own.name] = given if own.many else given[0]
        return found

    def read(self, model: type[M]) -> M:
        found: M = read_options(model, self.typed(fields_of(model)), dashes=False)
        return found

    def sources(self, inputs: Iterable[Input], *, whole: bool = True) -> Files:
        found = {}
        for own in inputs:
            self.known.append(own.name)
            if own.name in self.texts and any(self.texts.pop(own.name)):
                raise InputError.at(
                    own.name, "It is text, and must be a file.", f"Upload it, as in curl -F {own.name}=@FILE."
                )
            if sources := self.files.pop(own.name, []):
                found[own.name] = sources
            elif own.required and whole:
                raise InputError.at(own.name, "No file is given.", f"Upload it. {own.help}")
        return found

    def order(self, job: Job, *, whole: bool = True) -> tuple[Order, Files]:
        """With `whole` false, only some of the job's inputs and options need be there."""
        files, options = (
            self.sources([*job.inputs, RULES], whole=whole),
            self.typed(fields_of(job.options, described=True)),
        )
        read_options(Shared, shared := self.typed(fields_of(Shared)), dashes=False)
        if whole:
            read_options(job.options, options, dashes=False)
        return Order(options=options, shared=shared), files

    def finish(self) -> None:
        left = [*(name for name, given in self.texts.items() if any(given)), *self.files]
        Faults(
            Fault(quote(name), "It is not a field of this request.", suggest(name, self.known)) for name in left
        ).raise_any()

    def fingerprint(self, route: str) -> str:
        files = {name: [(s.name, s.label, s.digest) for s in sources] for name, sources in sorted(self.files.items())}
        return hashlib.sha256(ascii([route, sorted(self.texts.items()), files]).encode()).hexdigest()


def flattened(tree: Mapping[str, Any], prefix: str = "") -> Iterator[tuple[str, str]]:
    """A JSON body as the fields of a form."""
    for name, value in tree.items():
        if isinstance(value, dict) and not prefix:
            yield from flattened(value, f"{name}.")
        else:
            yield from (
                (prefix + name, str(v)) for v in (value if isinstance(value, list) else [value]) if v is not None
            )
