"""The attachments that let a letter be recomputed: writing them, and reading them back."""

import hashlib
import json
from collections.abc import Iterable
from dataclasses import dataclass
from datetime import date
from functools import cache
from pathlib import Path
from typing import Any, Literal

from pydantic import ConfigDict, Field

from loadrules import __version__
from loadrules.core import limits
from loadrules.core.errors import InputError
from loadrules.core.findings import Severity
from loadrules.core.models import Model
from loadrules.formats import folder
from loadrules.formats.pdf_structure import PdfStructure, read_structure
from loadrules.formats.source import Source
from loadrules.jobs import catalog
from loadrules.runner.determination import Determination
from loadrules.runner.job import Job
from loadrules.runner.letters import Letter

REQUEST = "request.json"
RULES = "rules.json"
RESULT = "result.json"
FINDINGS = "findings.csv"
FIRST_RELEASE = "0.1.0"
"""The one release whose letters do not say which release made them."""
EMBEDDED_BYTES = 16 * limits.MIB
"""Inputs, and tables, that come to more than this are carried as digests alone."""
_PACKAGE = Path(__file__).parents[1]


class CarriedFile(Model):
    """One input file, as request.json lists it."""

    input: str
    """The name of the job's input that it was given for."""
    name: str
    label: str
    """What the user wrote before `=` in LABEL=FILE, such as a location's id."""
    sha256: str
    attachment: str | None
    """The name under which the PDF carries it. None if the inputs were too large to attach."""


class Proof(Model):
    """request.json: how the determination was asked for."""

    model_config = ConfigDict(extra="ignore")
    format_version: Literal[1]
    release: str = Field(FIRST_RELEASE, pattern=r"^[\w.+-]{1,40}$")
    """The release that made the letter."""
    build: str
    """A digest of the code that made it. See `build`."""
    templates: str = ""
    """A digest of the templates that worded it. Release 0.1.0 left it out."""
    job: str
    date: date
    revision: int | None
    options: dict[str, Any]
    settings: dict[str, Any]
    files: list[CarriedFile]
    unprintable: str = ""
    """Characters that no font had, which the pages show as question marks."""

    @property
    def is_extract(self) -> bool:
        """Whether the letter is for one party, and holds extracts in place of the files that everyone shares."""
        return any("-extract." in file.name for file in self.files)


@cache
def build() -> str:
    """A digest of this installation's code and templates. The same build words a letter in the same way."""
    return _digest_of([*_PACKAGE.rglob("*.py"), *_PACKAGE.rglob("*.html"), *_PACKAGE.rglob("*.yaml")])


@cache
def templates_digest() -> str:
    """A digest of the templates of the letters."""
    return _digest_of(_PACKAGE.glob("templates/*.html"))


def _digest_of(files: Iterable[Path]) -> str:
    digest = hashlib.sha256()
    for path in sorted(files):
        digest.update(path.read_bytes().replace(b"\r", b""))  # A checkout on Windows is the same build.
    return digest.hexdigest()[:16]


def embeds_inputs(determination: Determination) -> bool:
    """Whether the input files, taken together, are small enough for a letter to carry."""
    return sum(source.size for _, source in determination.request.sources) <= EMBEDDED_BYTES


def attachments(letter: Letter, unprintable: Iterable[str] = ()) -> dict[str, bytes]:
    """The files to attach to a letter, by name. `unprintable` are the characters that its pages show as `?`."""
    determination = letter.determination
    request = determination.request
    attached = {RESULT: determination.result_json, RULES: determination.rule_pack}
    for file_name, content in determination.csv_files.items():
        if len(content) <= EMBEDDED_BYTES:
            attached[file_name] = content

    can_embed = embeds_inputs(determination)
    taken_names: set[str] = set()
    input_files = []
    for input_name, source in request.sources:
        attachment = None
        if can_embed:
            extension = "".join(Path(source.name).suffixes[-2:])  # Two, to keep .csv.gz whole.
            attachment = f"input-{folder.file_name(source.stem, taken_names)}{extension}"
            attached[attachment] = source.data
        input_files.append(
            CarriedFile(
                input=input_name, name=source.name, label=source.label, sha256=source.digest, attachment=attachment
            )
        )

    proof = Proof(
        format_version=1,
        release=__version__,
        build=build(),
        templates=templates_digest(),
        job=request.job.name,
        date=request.date,
        revision=request.revision,
        options=dict(sorted(request.options.items())),
        settings=request.settings.letterhead,
        files=input_files,
        unprintable="".join(sorted(unprintable)),
    )
    attached[REQUEST] = proof.model_dump_json(indent=2).encode()
    return attached


class _StatedFinding(Model):
    rule: str
    severity: Severity
    subject: str
    message: str
    cite: str
    cure: str


class StatedResult(Model):
    """The fields that result.json has in every release. It is used only to refuse a file of another shape."""

    model_config = ConfigDict(extra="ignore", strict=True)
    outcome: str
    headline: str
    revision: int
    findings: list[_StatedFinding]
    rules_sha256: str
    rules_applied: list[str]
    tables: dict[str, str]
    reference: str = ""
    custom_rules: list[dict[str, str]] = []


@dataclass(frozen=True)
class CarriedLetter:
    """A letter that has been opened. Nothing in it has been checked yet."""

    source: Source
    pdf: PdfStructure
    request_json: Proof
    result_json: dict[str, Any]
    job: Job

    @property
    def release(self) -> str:
        """The release that the letter says made it."""
        return self.request_json.release

    @property
    def attachments(self) -> dict[str, bytes]:
        return self.pdf.attachments

    @property
    def reference(self) -> str:
        """Release 0.1.0 did not record it, and took it from the bytes of result.json."""
        return self.result_json.get("reference") or hashlib.sha256(self.attachments[RESULT]).hexdigest()[:12]

    @property
    def is_from_this_build(self) -> bool:
        """Whether the very code that is running made it, so that not even a word may differ."""
        return self.request_json.build == build()


def open_letter(source: Source) -> CarriedLetter:
    """Reads a letter's attachments. A file that carries no proof is refused."""
    pdf = read_structure(source)
    try:
        if RULES not in pdf.attachments:
            raise KeyError(RULES)
        request_json = Proof.model_validate_json(pdf.attachments[REQUEST])
        StatedResult.model_validate_json(pdf.attachments[RESULT])
        result_json = json.loads(pdf.attachments[RESULT])
        return CarriedLetter(source, pdf, request_json, result_json, catalog.job_named(request_json.job))
    except (LookupError, ValueError, RecursionError):
        cause = "It carries no proof that this release can read. A notice or public summary never does."
        fix = "Use the PDF as issued, since printing drops its attachments, and an up-to-date loadrules."
        raise InputError.at(source.name, cause, fix) from None
