"""Recomputes a letter from what it carries."""

import hashlib
import io
import json
import logging
from collections.abc import Iterator
from dataclasses import dataclass, field
from pathlib import PurePosixPath
from typing import Any

from loadrules.core import models
from loadrules.core.errors import Fault, Faults, InputError, refuse
from loadrules.engine.audit import audit
from loadrules.engine.rulebook import shipped
from loadrules.formats.source import Source
from loadrules.jobs import catalog, comparing, proof
from loadrules.jobs.job import Determination, Letter, Request
from loadrules.jobs.outputs import altered_rules, letter_html
from loadrules.jobs.proof import Proof
from loadrules.jobs.settings import Settings

_WORDED_BY_CODE = ("headline", "read_as", "rules_applied", "readings", "unconfirmed", "rules_sha256")
"""Fields of result.json that a later release may word otherwise without any figure changing."""


@dataclass
class Verdict:
    differences: list[str] = field(default_factory=list)
    altered_rules: list[str] = field(default_factory=list)
    """The rules that are not as shipped with this release."""
    notes: list[str] = field(default_factory=list)


def verify(letter: Source, supplied: list[Source]) -> Verdict:
    """`supplied` are the user's copies of inputs. They take the place of those in the letter."""
    carried, pages, stated, asked = _open(letter)
    request = _request(letter, carried, asked, supplied, verdict := Verdict())
    if hashlib.sha256(carried[proof.RULES]).hexdigest() != stated.get("rules_sha256"):
        verdict.differences.insert(0, "The embedded rules are not those that the result was made with.")
    try:
        determination = request.determine()
    except InputError as error:
        verdict.differences += [f"The inputs are now refused: {fault}" for fault in error.faults]
        return verdict
    verdict.altered_rules = altered_rules(determination)
    verdict.notes += determination.result.exhibits.get("attested", [])
    same_build = asked.build == proof.build()
    verdict.differences += _results(stated, carried, determination, same_build)
    html = letter_html(Letter("", determination, request.job.template))
    if same_build:
        verdict.differences += comparing.wording(pages, html)
    else:
        verdict.notes.append(
            "Another release made this letter, so its pages' figures were compared but not their words."
        )
        recomputed = [html, *(data.decode() for data in determination.csv_files.values())]
        verdict.differences += comparing.figures(pages, recomputed)
    return verdict


def request_in(letter: Source, supplied: list[Source]) -> Request:
    """The request that a letter was made from."""
    carried, _, _, asked = _open(letter)
    request = _request(letter, carried, asked, supplied, verdict := Verdict())
    Faults(Fault(letter.name, cause, "Name the letter's own inputs.") for cause in verdict.differences).raise_any()
    return request


def rules_in(letter: Source) -> bytes:
    return _open(letter)[0][proof.RULES]


def _request(
    letter: Source, carried: dict[str, bytes], asked: Proof, supplied: list[Source], verdict: Verdict
) -> Request:
    job = catalog.job_named(asked.job)
    book = shipped(*job.areas).unpacked(carried[proof.RULES], f"{letter.name}, {proof.RULES}")
    Faults(audit(book)).raise_any()
    files, settings = _files(asked, carried, supplied, verdict), models.validate(Settings, asked.settings, letter.name)
    return Request(job, files, asked.options, book, asked.date, asked.revision, settings=settings)


def _open(letter: Source) -> tuple[dict[str, bytes], list[str], dict[str, Any], Proof]:
    from pypdf import PdfReader

    logging.getLogger("pypdf").setLevel(logging.CRITICAL)
    try:
        pdf = PdfReader(io.BytesIO(letter.data))
        carried = {
            attachment.alternative_name or attachment.name: attachment.content for attachment in pdf.attachment_list
        }
        pages = [page.extract_text() for page in pdf.pages]
    except Exception:  # a damaged PDF can raise nearly anything
        raise refuse(letter.name, "It is not a readable PDF.", "Get an unaltered copy of the letter.") from None
    try:
        stated, asked = dict(json.loads(carried[proof.RESULT])), Proof.model_validate_json(carried[proof.REQUEST])
        carried[proof.RULES], catalog.job_named(asked.job)
    except (LookupError, ValueError, TypeError, RecursionError):
        fix = "Use the PDF as issued, since printing drops its attachments, and an up-to-date loadrules."
        raise refuse(
            letter.name, "It carries no proof that this release can read. A notice or public summary never does.", fix
        ) from None
    return carried, pages, stated, asked


def _files(
    asked: Proof, carried: dict[str, bytes], supplied: list[Source], verdict: Verdict
) -> dict[str, list[Source]]:
    digests = {file.sha256 for file in asked.files}
    same = {source.digest: source.data for source in supplied}
    changed = {PurePosixPath(source.name).name: source.data for source in supplied if source.digest not in digests}
    files, faults = dict[str, list[Source]](), Faults()
    for file in asked.files:
        own = None if file.sha256 in same else changed.pop(PurePosixPath(file.name).name, None)
        data = next(
            (d for d in (own, carried.get(file.attachment or ""), same.get(file.sha256)) if d is not None), None
        )
        if data is None:
            faults += refuse(
                file.name, "The letter holds only this input's digest.", "Name it after the letter."
            ).faults
            continue
        files.setdefault(file.input, []).append(source := Source(file.name, data, file.label))
        if source.digest != file.sha256:
            verdict.differences.append(f"The input {file.name} is not the one that the letter was made from.")
    faults.raise_any()
    verdict.differences += [f"{name} is none of the letter's inputs." for name in changed]
    return files


def _results(
    stated: dict[str, Any], carried: dict[str, bytes], determination: Determination, same_build: bool
) -> Iterator[str]:
    found, digests = json.loads(determination.result_json), stated.pop("tables", None)
    if same_build:
        stated = dict.fromkeys(found.keys() - {"tables"}) | stated
    else:
        stated = {key: value for key, value in stated.items() if key not in _WORDED_BY_CODE}
        for result in (stated, found):
            kept = [
                f for f in result.get("findings") or [] if isinstance(f, dict) and "input." not in str(f.get("rule"))
            ]
            result["findings"] = kept
    for name, digest in digests.items() if isinstance(digests, dict) else ():
        if name in carried and hashlib.sha256(carried[name]).hexdigest() != digest:
            yield f"The attached {name} is not the one that the result was made with."
        if name in carried and (same_build or name != "findings.csv"):
            yield from comparing.table(name, carried[name], determination.csv_files.get(name, b""))
        elif name not in carried and digest != found["tables"].get(name):
            yield f"{name} differs from the recomputed table."
    yield from comparing.fields(stated, found, "result.json,")
