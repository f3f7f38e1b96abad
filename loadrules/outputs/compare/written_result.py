"""One side of a comparison: a result as it was written, whether to a folder or into a letter."""

import hashlib
import json
from collections.abc import Mapping
from dataclasses import dataclass, replace
from typing import Any

from pydantic import BaseModel

from loadrules.core.errors import InputError, quote
from loadrules.core.findings import Finding
from loadrules.formats.source import Source
from loadrules.jobs import catalog
from loadrules.outputs import proof
from loadrules.outputs.compare import caveats
from loadrules.outputs.files import OPTIONS, WORKING, typed_options
from loadrules.reports.statement import WrittenTable

COMPARE_JOB = "compare"
"""The `job` in a comparison's own result.json."""
RULES_IN_FOLDER = f"{WORKING}/{proof.RULES}"
WHAT_TO_GIVE = "Give a folder that --out wrote, its result.json, or a letter's PDF."


class _ListedInput(BaseModel):
    input: str
    name: str
    sha256: str


class _ComparableResult(proof.StatedResult):
    """The fields that a comparison relies on. It is used only to refuse a file of another shape."""

    format_version: int
    job: str
    date: str
    release: str = ""
    inputs: list[_ListedInput]
    read_as: list[dict[str, str]] = []
    readings: list[str] = []
    unconfirmed: list[str] = []


@dataclass(frozen=True)
class WrittenResult:
    """What one run wrote. `from_files` and `from_letter` make one."""

    name: str
    """What the user knows it by, such as the name of its folder."""
    result: dict[str, Any]
    """The content of result.json."""
    sha256: str
    """The digest of result.json."""
    intact_files: dict[str, bytes]
    """The CSV files that are at hand and have the digest that result.json records, by file name."""
    altered_files: list[str]
    """Those that were found with another digest. One is in `intact_files` too if the letter had a true copy."""
    rule_pack: bytes | None
    """rules.json, if it is at hand and has the digest that result.json records."""
    options: dict[str, Any] | None
    """As typed. None if they are not recorded."""
    is_letter: bool = False
    is_extract: bool = False
    """Whether it is the letter for one party, made from that party's data alone."""

    @property
    def job(self) -> str:
        return str(self.result["job"])

    @property
    def release(self) -> str:
        return str(self.result.get("release") or proof.FIRST_RELEASE)

    @property
    def reference(self) -> str:
        """Release 0.1.0 did not record it, and took it from the bytes of result.json."""
        return str(self.result.get("reference") or self.sha256[:12])

    @property
    def digests(self) -> dict[str, str]:
        """The digest of each table by its file's name, but for the findings, which are read from result.json."""
        return {name: digest for name, digest in self.result["tables"].items() if name != proof.FINDINGS}

    def table(self, file_name: str) -> WrittenTable:
        """One of the `intact_files`, as text."""
        try:
            return WrittenTable.from_csv(self.intact_files[file_name])
        except ValueError:
            raise self.damaged(file_name, "It is not a table.") from None

    def damaged(self, file_name: str, cause: str) -> InputError:
        """The refusal of a table that has the right digest, and yet is not as any release writes it."""
        return InputError.at(f"{self.name}, {file_name}", cause, "Get an unaltered copy, or run the job again.")

    def table_caveats(self, side: str) -> list[Finding]:
        """A caveat for each table that has been altered, or is not at hand. `side` is A or B."""
        found = []
        for file_name in self.result["tables"]:
            subject = f"{file_name} of {side}"
            if file_name in self.altered_files:
                message = "It no longer has the digest that its result.json records, so it has been edited or resaved. "
                if file_name == proof.FINDINGS:
                    message += "The findings in result.json were used in its place."
                    found.append(caveats.note("table_altered", subject, message))
                elif file_name in self.intact_files:
                    message += "The copy in the letter beside it was used in its place."
                    found.append(caveats.note("table_altered", subject, message))
                else:
                    cure = "Get an unaltered copy, or run the job again."
                    found.append(caveats.warning("table_altered", subject, f"{message}Its rows were not read.", cure))
            elif file_name in self.intact_files or file_name == proof.FINDINGS:
                continue
            elif self.is_letter:
                message = (
                    "The letter carries it only as a digest, as it does a very large table. Its rows were not read."
                )
                cure = "Give the output folder in place of the letter."
                found.append(caveats.warning("table_only_digest", subject, message, cure))
            else:
                message = "Its result.json lists it, but the file is missing. Its rows were not read."
                cure = "Keep the tables in the same folder as result.json."
                found.append(caveats.warning("table_missing", subject, message, cure))
        return found


def read_result(name: str, content: bytes) -> dict[str, Any]:
    """The content of a job's result.json. Any other file is refused."""
    if is_comparison(content):
        raise InputError.at(name, "It is itself a comparison.", "Give the result of a job.")
    try:
        shape = _ComparableResult.model_validate_json(content)
        result: dict[str, Any] = json.loads(content)
    except (ValueError, RecursionError):
        raise InputError.at(name, "It is neither a PDF nor the result.json of a job.", WHAT_TO_GIVE) from None
    if shape.format_version != 1 or shape.job not in catalog.NAMES_ON_LETTERS:
        cause = f"This release cannot read a result of {quote(shape.job)} in format {shape.format_version}."
        raise InputError.at(name, cause, "Use an up-to-date loadrules.")
    return result


def is_comparison(content: bytes) -> bool:
    """Whether a result.json is one that `compare` wrote."""
    return bool(_json_object(content).get("job") == COMPARE_JOB)


def from_files(name: str, files: Mapping[str, bytes]) -> WrittenResult:
    """A result from the files that its run wrote, by their paths in its folder. Only result.json is required."""
    result = read_result(name, files[proof.RESULT])
    at_hand = [file_name for file_name in result["tables"] if file_name in files]
    altered = [file_name for file_name in at_hand if _digest(files[file_name]) != result["tables"][file_name]]

    rule_pack = files.get(RULES_IN_FOLDER, b"")
    recorded = _json_object(files.get(OPTIONS, b""))
    has_options = isinstance(recorded.get("options"), dict) and recorded.get("reference") == result.get("reference")
    return WrittenResult(
        name=name,
        result=result,
        sha256=_digest(files[proof.RESULT]),
        intact_files={file_name: files[file_name] for file_name in at_hand if file_name not in altered},
        altered_files=altered,
        rule_pack=rule_pack if _digest(rule_pack) == result["rules_sha256"] else None,
        options=recorded["options"] if has_options else None,
    )


def from_letter(source: Source) -> WrittenResult:
    """A result from the attachments of its letter. A PDF that carries no proof is refused."""
    letter = proof.open_letter(source)
    written = from_files(source.name, letter.attachments | {RULES_IN_FOLDER: letter.attachments[proof.RULES]})
    request = letter.request_json
    return replace(written, options=typed_options(request.options), is_letter=True, is_extract=request.is_extract)


def _digest(content: bytes) -> str:
    return hashlib.sha256(content).hexdigest()


def _json_object(content: bytes) -> dict[str, Any]:
    """Empty unless the bytes are a JSON object."""
    try:
        value = json.loads(content)
    except (ValueError, RecursionError):
        return {}
    return value if isinstance(value, dict) else {}
