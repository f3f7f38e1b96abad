"""A run's input and output files in the database."""

from collections.abc import Iterable, Iterator, Mapping
from typing import TypedDict

from sqlalchemy.orm import Session

from loadrules.formats.source import Source
from loadrules.runner.job import Files
from loadrules.service.records import FileRecord, RunRecord
from loadrules.service.store import read_blob, save_blob

CHARTS_FILE = "working/figures.json"
"""An output that the service adds to the job's own: a list of each chart's [caption, URL]."""
WARNINGS_FILE = "warnings-for-staff.json"
"""An output of a reconciled draft, which only staff see: the findings on what its letter reveals of other parties."""
VERDICT_FILE = "verdict.json"
"""The only output of a letter's verification."""


class StoredInput(TypedDict):
    """An input file whose content is already stored. The keys are as in `FileRecord`. A decision keeps it as JSON."""

    input: str
    name: str
    label: str
    digest: str
    size: int


def save_inputs(session: Session, files: Files) -> list[StoredInput]:
    """Store the content of uploaded files, ready for a run or a decision to refer to."""
    stored = []
    for input_name, sources in files.items():
        for source in sources:
            digest = save_blob(session, source.data)
            size = len(source.data)
            stored.append(StoredInput(input=input_name, name=source.name, label=source.label, digest=digest, size=size))
    return stored


def inputs_of(run: RunRecord) -> list[StoredInput]:
    return [
        StoredInput(input=file.input, name=file.name, label=file.label, digest=file.digest, size=file.size)
        for file in run.files
        if file.is_input
    ]


def file_records(inputs: Iterable[StoredInput]) -> list[FileRecord]:
    return [FileRecord(number=number, **file) for number, file in enumerate(inputs)]


def read_inputs(session: Session, run: RunRecord) -> Files:
    """A run's inputs with their content, as its job takes them."""
    files: dict[str, list[Source]] = {}
    for file in inputs_of(run):
        source = Source(file["name"], read_blob(session, file["digest"]), file["label"])
        files.setdefault(file["input"], []).append(source)
    return files


def add_output(session: Session, run: RunRecord, name: str, data: bytes) -> None:
    digest = save_blob(session, data)
    run.files.append(FileRecord(number=len(run.files), input="", name=name, label="", digest=digest, size=len(data)))


class RunFiles(Mapping[str, bytes]):
    """Files by name. Each one's content is fetched only when it is asked for."""

    def __init__(self, session: Session, digests: Mapping[str, str]) -> None:
        self._session = session
        self._digests = digests

    @classmethod
    def outputs(cls, session: Session, run: RunRecord) -> "RunFiles":
        """Named as in a command's output folder."""
        return cls(session, {file.name: file.digest for file in run.files if not file.is_input})

    @classmethod
    def inputs(cls, session: Session, run: RunRecord) -> "RunFiles":
        """Named INPUT/NAME, such as meter/july.csv."""
        return cls(session, {f"{file.input}/{file.name}": file.digest for file in run.files if file.is_input})

    def __getitem__(self, name: str) -> bytes:
        return read_blob(self._session, self._digests[name])

    def __iter__(self) -> Iterator[str]:
        return iter(self._digests)

    def __len__(self) -> int:
        return len(self._digests)
