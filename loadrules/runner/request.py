"""`Request`: a job with the files, options and rules to run it on."""

import hashlib
import json
from collections.abc import Mapping
from concurrent.futures import ThreadPoolExecutor
from dataclasses import dataclass, field
from datetime import date
from typing import Any

from loadrules.calculators.calculation import Calculation
from loadrules.core.errors import InputError
from loadrules.core.execution import Execution
from loadrules.core.findings import SEVERITIES
from loadrules.engine import durable, tables
from loadrules.engine.rulebook import Rulebook
from loadrules.engine.rules import RuleContext
from loadrules.formats.read_context import ReadContext
from loadrules.formats.source import Source
from loadrules.runner.determination import Determination
from loadrules.runner.job import Files, Job, LongCalculation
from loadrules.runner.options import option_flag, read_options
from loadrules.runner.settings import Settings

ENGINES: dict[str, tables.Matcher] = {"native": tables.match, "durable": durable.match}
"""The ways to match the rows of a decision table, by the name that `--engine` takes."""


@dataclass(frozen=True)
class Request:
    """Everything that a result depends on. The command line, `loadrules.run`, the service and `verify` all make one."""

    job: Job
    files: Files
    options: Mapping[str, Any]
    """The job's own options as they were typed, not yet parsed. A letter carries them in this form."""
    book: Rulebook
    date: date
    """The letter's date."""
    revision: int | None = None
    """The revision of the manual. None leaves the calculator to take the one in force on the date concerned."""
    engine: str = "native"
    """A key of `ENGINES`."""
    settings: Settings = field(default_factory=Settings)
    execution: Execution = field(default_factory=Execution)

    def determine(self) -> Determination:
        """Read the files and run the calculator. Nothing is written. Bad input raises `InputError`."""
        options = read_options(self.job.options, self.options)
        files = self._files_by_input()
        context = RuleContext(self.book, self.revision, ENGINES[self.engine])
        reader = ReadContext(options, rule_context=context, execution=self.execution)

        calculator_input = self.job.read(files, options, reader)
        reader.tell_unused_timezone_names()
        with ThreadPoolExecutor(1) as background:
            # A large file takes a while to hash, and the calculator leaves a core free. Each file keeps its digest.
            background.submit(lambda: [source.digest for _, source in self.sources])
            result = self._calculate(context, calculator_input)

        distinct_findings = dict.fromkeys([*context.findings, *reader.findings])
        return Determination(
            request=self,
            options=options,
            calculator_input=calculator_input,
            result=result,
            findings=sorted(distinct_findings, key=lambda finding: SEVERITIES.index(finding.severity)),
            rules=context.applied,
            reader=reader,
            revisions=context.revisions,
        )

    def _files_by_input(self) -> Files:
        """The files with a list, perhaps empty, for every input that the job declares."""
        files = {}
        for declared in self.job.inputs:
            sources = self.files.get(declared.name, [])
            if len(sources) > 1 and not declared.many:
                raise InputError.at(option_flag(declared.name), "It takes one file, and has several.", "Name just one.")
            files[declared.name] = sources
        return files

    def _calculate(self, context: RuleContext, calculator_input: Any) -> Calculation:
        if isinstance(self.job.calculate, LongCalculation):
            return self.job.calculate.function(context, calculator_input, self.execution)
        return self.job.calculate(context, calculator_input)

    @property
    def sources(self) -> list[tuple[str, Source]]:
        """Every file, after the name of its input, in the order in which the job declares its inputs."""
        sources = []
        for declared in self.job.inputs:
            for source in self.files.get(declared.name, []):
                sources.append((declared.name, source))
        return sources

    def reference(self, release: str, rules_sha256: str) -> str:
        """The twelve characters that identify a letter.

        They come from the request, and not from the result, whose fitted figures vary from machine to machine.
        `verify` works out the references of old letters here, so this recipe must never change.
        """
        identity = {
            "release": release,
            "job": self.job.name,
            "date": self.date.isoformat(),
            "revision": self.revision,
            # A flag is True on the command line, and the text "true" from Python or the service.
            "options": {name: "true" if value is True else value for name, value in self.options.items()},
            "inputs": [[name, source.name, source.label, source.digest] for name, source in self.sources],
            "rules": rules_sha256,
        }
        return hashlib.sha256(json.dumps(identity, sort_keys=True).encode()).hexdigest()[:12]
