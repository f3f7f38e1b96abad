"""What a letter carries so that it can be recomputed."""

import hashlib
from datetime import date
from functools import cache
from pathlib import Path
from typing import Any, Literal

from pydantic import ConfigDict

from loadrules.core import limits
from loadrules.core.models import Model
from loadrules.formats.folder import file_name
from loadrules.jobs.job import Determination, Letter

REQUEST, RULES, RESULT = "request.json", "rules.json", "result.json"
EMBEDDED_BYTES = 16 * limits.MIB
"""Inputs, and tables, that come to more than this are carried as digests alone."""


class CarriedFile(Model):
    input: str
    name: str
    label: str
    sha256: str
    attachment: str | None


class Proof(Model):
    """request.json: how the determination was asked for."""

    model_config = ConfigDict(extra="ignore")
    format_version: Literal[1]
    build: str
    job: str
    date: date
    revision: int | None
    options: dict[str, Any]
    settings: dict[str, Any]
    files: list[CarriedFile]


@cache
def build() -> str:
    """A digest of this installation's code and templates. The same build words a letter in the same way."""
    package = Path(__file__).parents[1]
    files = sorted(path for ending in ("py", "html", "yaml") for path in package.rglob(f"*.{ending}"))
    return hashlib.sha256(b"".join(path.read_bytes().replace(b"\r", b"") for path in files)).hexdigest()[:16]


def embeds_inputs(determination: Determination) -> bool:
    return sum(source.size for _, source in determination.request.sources) <= EMBEDDED_BYTES


def attachments(letter: Letter) -> dict[str, bytes]:
    determination, request = letter.determination, letter.determination.request
    carried = {RESULT: determination.result_json, RULES: request.book.pack()}
    carried |= {name: data for name, data in determination.csv_files.items() if len(data) <= EMBEDDED_BYTES}
    files, taken, embeds = [], set[str](), embeds_inputs(determination)
    for name, source in request.sources:
        attachment = None
        if embeds:
            attachment = f"input-{file_name(source.stem, taken)}{''.join(Path(source.name).suffixes[-2:])}"
            carried[attachment] = source.data
        files.append(
            CarriedFile(input=name, name=source.name, label=source.label, sha256=source.digest, attachment=attachment)
        )
    proof = Proof(
        format_version=1,
        build=build(),
        job=request.job.name,
        date=request.date,
        revision=request.revision,
        options=dict(sorted(request.options.items())),
        settings=request.settings.model_dump(include={"organization", "address", "signatory", "signatory_title"}),
        files=files,
    )
    return carried | {REQUEST: proof.model_dump_json(indent=2).encode()}
