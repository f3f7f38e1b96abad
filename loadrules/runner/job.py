"""What a job declares, what is asked of it, and what comes of that."""

import hashlib
import json
from collections.abc import Callable, Iterable, Iterator, Mapping, Sequence
from dataclasses import dataclass, field, replace
from datetime import date
from functools import cached_property
from typing import Any, NamedTuple

import pandas as pd
from pydantic import ValidationError

from loadrules import __version__
from loadrules.calculators.calculation import Calculation
from loadrules.core import models
from loadrules.core.errors import Fault, InputError
from loadrules.core.execution import Execution
from loadrules.core.findings import SEVERITIES, Finding
from loadrules.core.models import Day, Model, Whole
from loadrules.engine import durable, tables
from loadrules.engine.entries import Entry
from loadrules.engine.rulebook import Rulebook, shipped
from loadrules.engine.rules import RuleContext
from loadrules.formats.folder import file_name
from loadrules.formats.forms import Form
from loadrules.formats.output import csv_bytes, json_bytes
from loadrules.formats.read_context import FileOptions, ReadContext
from loadrules.formats.source import Source
from loadrules.reports.rulebook import RuleChange, rule_changes
from loadrules.runner.settings import Settings

FORMAT_VERSION = 1
ENGINES: dict[str, tables.Matcher] = {"native": tables.match, "durable": durable.match}
Files = Mapping[str, list[Source]]


class Common(Model):
    revision: Whole | None = None
    """The revision of the manual to apply. Default: the one in force on the date concerned."""
    date: Day | None = None
    """The letter's date, as YYYY-MM-DD. Default: today."""


class Input(NamedTuple):
    name: str
    help: str
    required: bool = False
    many: bool = False
    positional: bool = False
    remembered: Callable[[Source], str] | None = None
    """Takes from the file the text that the job needs, which the settings then keep under the input's name."""
    reviewer: bool = False
    """Whether only staff may supply it for an official determination."""
    shape: type[Model] | Form | str | None = None
    """What its template is made from: a table's row, a form, or an example. None for what another command writes."""


def all_figures(_: Calculation) -> Sequence[str]:
    """For `Job.fitted`, where the whole result is worked out in floating point."""
    return ("*",)


class LongCalculation(NamedTuple):
    """Marks a calculator that shows progress or works in parallel. It is given an `Execution` as a third argument."""

    function: Callable[[RuleContext, Any, Execution], Calculation]


class Letter(NamedTuple):
    name: str
    """Its path in the output folder, without the ending."""
    determination: "Determination"
    template: str
    proves: bool = True
    """Whether the PDF carries what `verify` needs."""
    form: bool = False


@dataclass(frozen=True)
class Job:
    """The command line, the service and `verify` run a job from this alone."""

    name: str
    summary: str
    areas: tuple[str, ...]
    """The parts of the rulebook that it uses."""
    inputs: tuple[Input, ...]
    options: type[FileOptions]
    read: Callable[[Files, Any, ReadContext], Any]
    """Files and options to the calculator's input."""
    calculate: Callable[[RuleContext, Any], Calculation] | LongCalculation
    template: str
    particulars: Callable[["Determination"], dict[str, Any]] = lambda _: {}
    """Facts from the inputs that the letter repeats, such as a contact's name. Anything calculated belongs in the
    result. The templates of released letters use these, so a name that is here stays."""
    charts: Mapping[str, Callable[..., str]] = field(default_factory=dict)
    """The charts that the template may ask for, by name."""
    fitted: Callable[[Calculation], Sequence[str]] = lambda _: ()
    """The figures of a result that are fitted or simulated in floating point, as patterns such as `fit.*`. Their last
    digits depend on the machine, so `verify` compares them within a tolerance."""
    worded_columns: tuple[str, ...] = ()
    """The columns, as `table.column`, that hold sentences which a later release may word differently."""
    metered_load: Callable[["Determination"], pd.DataFrame] | None = None
    """The load that a result rests on, for a customer to check their own meter file against: `location_id`, `hour`,
    `kw` and `is_in_event`. An event's hour that had no reading has a blank `kw`."""
    is_form: bool = False
    """Whether its letter is a form, with blanks to fill in."""
    letters: Callable[["Determination"], Iterable[Letter]] | None = None
    """In place of the one letter that a job otherwise writes."""
    uploads: Callable[["Determination"], Mapping[str, bytes]] = lambda _: {}
    """Files in other parties' formats."""
    spreads: bool = False
    """Whether it can use a cluster."""
    manual: int = 19
    """The manual whose revision its result names."""
    parties: Callable[["Determination"], Mapping[str, "Request"]] | None = None
    """Where several parties are reviewed together: for each, a request that holds only what it may see."""
    reviewer_options: tuple[str, ...] = ()
    approvals: Callable[[Any], Iterable[Fault]] = lambda _: ()
    """Where the calculator's input claims an approval that only staff can give."""
    entries: Mapping[str, type[Model]] = field(default_factory=dict)
    """What staff may record on a case, by section."""
    amend: Callable[[Files, Sequence[tuple[str, dict[str, Any]]]], Files] | None = None
    """Puts such entries into the files. One with `of` is about the submission that has that digest."""


@dataclass(frozen=True)
class Request:
    job: Job
    files: Files
    options: Mapping[str, Any]
    """As typed."""
    book: Rulebook
    date: date
    revision: int | None = None
    engine: str = "native"
    settings: Settings = field(default_factory=Settings)
    execution: Execution = field(default_factory=Execution)

    def determine(self) -> "Determination":
        options = read_options(self.job.options, self.options)
        for name in (i.name for i in self.job.inputs if not i.many and len(self.files.get(i.name, [])) > 1):
            raise InputError.at(f"--{name.replace('_', '-')}", "It takes one file, and has several.", "Name just one.")
        context = RuleContext(self.book, self.revision, ENGINES[self.engine], self.execution)
        reader = ReadContext(options, rule_context=context, execution=self.execution)
        calculator_input = self.job.read({i.name: self.files.get(i.name, []) for i in self.job.inputs}, options, reader)
        if isinstance(self.job.calculate, LongCalculation):
            result = self.job.calculate.function(context, calculator_input, self.execution)
        else:
            result = self.job.calculate(context, calculator_input)
        findings = sorted(
            dict.fromkeys([*context.findings, *reader.findings]), key=lambda f: SEVERITIES.index(f.severity)
        )
        return Determination(
            self, options, calculator_input, result, findings, context.applied, reader, context.revisions
        )

    @property
    def sources(self) -> list[tuple[str, Source]]:
        return [(i.name, source) for i in self.job.inputs for source in self.files.get(i.name, [])]

    def reference(self, release: str, rules_sha256: str) -> str:
        """The twelve characters that identify a letter.

        They come from what was asked, and not from the result, whose fitted figures vary from machine to machine.
        """
        asked = {
            "release": release,
            "job": self.job.name,
            "date": self.date.isoformat(),
            "revision": self.revision,
            # A flag is True on the command line, and the text "true" from Python or the service.
            "options": {name: "true" if value is True else value for name, value in self.options.items()},
            "inputs": [[name, source.name, source.label, source.digest] for name, source in self.sources],
            "rules": rules_sha256,
        }
        return hashlib.sha256(json.dumps(asked, sort_keys=True).encode()).hexdigest()[:12]


def with_remembered(job: Job, files: Files, settings: Settings) -> tuple[Files, Settings]:
    """The settings with what they learn from the files, and the files with what the settings remember."""
    names = {i.name: i.remembered for i in job.inputs if i.remembered}
    learned = {name: take(source) for name, take in names.items() for source in files.get(name, [])}
    settings = read_options(Settings, settings.model_dump() | learned)
    texts = {name: [Source(f"{name}.txt", text.encode())] for name in names if (text := getattr(settings, name))}
    return {**files, **texts}, settings


def read_options(model: Any, typed: Mapping[str, Any], *, dashes: bool = True) -> Any:
    try:
        return model.model_validate(typed)
    except ValidationError as error:
        found = models.problems(error, model)
        named = ((str(path[0]) if path else "the fields", bad) for path, bad in found)
        raise InputError(bad.at(f"--{name}".replace("_", "-") if dashes else name) for name, bad in named) from None


@dataclass(frozen=True)
class Determination:
    request: Request
    options: Any
    calculator_input: Any
    """What the calculator was given."""
    result: Calculation
    findings: list[Finding]
    rules: dict[str, Entry]
    """Those that were applied."""
    reader: ReadContext
    revisions: list[int]
    """Those that were consulted."""

    @property
    def understood(self) -> list[tuple[str, str]]:
        return self.reader.understood

    @property
    def tables(self) -> dict[str, pd.DataFrame]:
        return self.result.tables | {"findings": pd.DataFrame(self.findings, columns=Finding._fields, dtype="str")}

    @cached_property
    def csv_files(self) -> dict[str, bytes]:
        return {f"{name}.csv": csv_bytes(table) for name, table in self.tables.items()}

    @property
    def inputs(self) -> list[dict[str, str]]:
        return [{"input": name, "name": s.name, "sha256": s.digest} for name, s in self.request.sources]

    @cached_property
    def result_json(self) -> bytes:
        return json_bytes(
            {
                "format_version": FORMAT_VERSION,
                "release": __version__,
                "reference": self.reference,
                "job": self.request.job.name,
                "outcome": self.result.outcome,
                "headline": self.result.headline,
                "revision": self.result.revision,
                "date": self.request.date,
                **self.result.fields,
                "findings": [finding._asdict() for finding in self.findings],
                "rules_sha256": self.rules_sha256,
                "custom_rules": [change._asdict() for change in self.custom_rules],
                "rules_applied": sorted(self.rules),
                "readings": sorted(id for id, rule in self.rules.items() if rule.reading),
                "unconfirmed": sorted(id for id, rule in self.rules.items() if rule.unconfirmed),
                "inputs": self.inputs,
                "read_as": [{"file": name, "as": reading} for name, reading in self.understood],
                "tables": {name: hashlib.sha256(data).hexdigest() for name, data in self.csv_files.items()},
            }
        )

    @cached_property
    def rules_sha256(self) -> str:
        return self.request.book.digest()

    @cached_property
    def custom_rules(self) -> list[RuleChange]:
        """How the rules that were used differ from those that this release ships."""
        return rule_changes(shipped(*self.request.job.areas), self.request.book, self.revisions)

    @property
    def reference(self) -> str:
        return self.request.reference(__version__, self.rules_sha256)

    def split(self, input: str, names: Sequence[str], others: Callable[[str], Files]) -> dict[str, Request]:
        """A request for each party, with its own files of `input`, whose senders are `names`, and its `others`."""
        request, senders = self.request, list(zip(names, self.request.files[input], strict=True))
        return {
            name: replace(
                request,
                files={**request.files, input: [source for own, source in senders if own == name], **others(name)},
                revision=self.result.revision,
            )
            for name in sorted(set(names))
        }


def letters_to_parties(whole: Determination) -> Iterator[Letter]:
    """A letter for each party and, if there are several, one for staff."""
    job, taken = whole.request.job, set[str]()
    parties = job.parties(whole) if job.parties else {}
    if len(parties) != 1:
        yield Letter("letter", whole, job.template)
    for name, request in parties.items():
        yield Letter(
            f"letters/{file_name(name, taken)}" if len(parties) > 1 else "letter", request.determine(), job.template
        )
