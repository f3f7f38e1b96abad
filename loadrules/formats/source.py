"""An input file's bytes, and the files inside folders and archives."""

import gzip
import hashlib
import io
import tempfile
import zipfile
import zlib
from collections.abc import Iterator
from dataclasses import dataclass
from functools import cached_property
from pathlib import Path, PurePosixPath
from typing import IO, cast

from loadrules.core import limits
from loadrules.core.errors import InputError

_ENDINGS = {".gz", ".zip", ".csv", ".psv", ".tsv", ".txt", ".xml", ".xlsx", ".xlsm", ".xls", ".parquet"}
_ENDINGS |= {".json", ".yaml", ".yml"}
_SIZES = dict.fromkeys([".json", ".yaml", ".yml"], limits.DOCUMENT_BYTES) | {".xml": limits.XML_BYTES}
_DAMAGE = (OSError, EOFError, ValueError, RuntimeError, zlib.error, zipfile.BadZipFile)


_HELD_BYTES = limits.MIB


@dataclass(frozen=True)
class Source:
    name: str
    content: bytes | Path
    """A large file is left on disk, and read whenever it is wanted."""
    label: str = ""
    """The location, zone or station that the user says the file is about."""

    def open(self) -> IO[bytes]:
        if isinstance(self.content, bytes):
            return io.BytesIO(self.content)
        try:
            return self.content.open("rb")
        except OSError as error:
            fix = "Leave it in place until the run ends. On a cluster, every worker needs it at the same path."
            raise InputError.at(str(self.content), f"It cannot be opened: {error.strerror}.", fix) from None

    def head(self, size: int) -> bytes:
        with self.open() as file:
            return file.read(size)

    @property
    def data(self) -> bytes:
        return self.content if isinstance(self.content, bytes) else self._whole

    @cached_property
    def _whole(self) -> bytes:
        return self.head(-1)

    @cached_property
    def size(self) -> int:
        return len(self.content) if isinstance(self.content, bytes) else self.content.stat().st_size

    @cached_property
    def digest(self) -> str:
        if "_whole" in vars(self) or isinstance(self.content, bytes):
            return hashlib.sha256(self.data).hexdigest()
        with self.open() as file:
            return hashlib.file_digest(cast(io.BufferedReader, file), "sha256").hexdigest()

    @property
    def stem(self) -> str:
        path = PurePosixPath(self.name)
        while path.suffix.lower() in _ENDINGS:
            path = path.with_suffix("")
        return path.name


def collect(argument: str) -> list[Source]:
    """The file at a path, or every file in a folder. `ID=PATH` labels them."""
    label, path = "", Path(argument)
    try:
        if not path.exists() and "=" in argument:
            label, _, rest = argument.partition("=")
            path = Path(rest)
        names = {path: path.name}
        if path.is_dir():
            inside = (file.relative_to(path).as_posix() for file in path.rglob("*") if file.is_file())
            names = {path / name: f"{path.resolve().name}/{name}" for name in sorted(inside) if not _is_litter(name)}
        if not names:
            raise InputError.at(argument, "The folder is empty.", "Name the folder that holds the files.")
        for file, name in names.items():
            limits.check(name, "bytes", file.stat().st_size, _SIZES.get(file.suffix.lower(), limits.FILE_BYTES))
            if file.is_char_device():
                raise InputError.at(argument, "It is a device, not a file.", "Name a file.")
        large = {file for file in names if file.stat().st_size > _HELD_BYTES}
        return [
            Source(name, file.resolve() if file in large else file.read_bytes(), label) for file, name in names.items()
        ]
    except OSError as error:
        cause = f"It cannot be opened: {error.strerror}."
        raise InputError.at(argument, cause, "Check the path, and close it in any program that has it open.") from None


def _is_litter(name: str) -> bool:
    parts = PurePosixPath(name.lower()).parts
    return any(part.startswith((".", "~$")) or part in ("__macosx", "thumbs.db", "desktop.ini") for part in parts)


def unpack(source: Source) -> list[Source]:
    """The files inside a gzip or zip archive, or the source itself."""
    allowed = min(limits.UNPACKED_BYTES, max(limits.DOCUMENT_BYTES, limits.UNPACKED_RATIO * source.size))
    try:
        return list(_Unpacker(source.name, allowed).files(source, 0))
    except _DAMAGE:
        raise InputError.at(
            source.name, "It is damaged, cut short or locked with a password.", "Save it again."
        ) from None


class _Unpacker:
    def __init__(self, name: str, allowed: int) -> None:
        self.name, self.allowed, self.used = name, allowed, 0

    def files(self, source: Source, depth: int) -> Iterator[Source]:
        limits.check(self.name, "archives inside one another", depth, limits.ARCHIVE_DEPTH, "Unpack it first.")
        signature = source.head(4)
        if signature.startswith(b"\x1f\x8b"):
            with source.open() as file, gzip.open(file) as stream:
                yield from self.files(Source(source.name, self._read(stream), source.label), depth + 1)
        elif signature == b"PK\x03\x04":
            with source.open() as file, zipfile.ZipFile(file) as archive:
                yield from self._members(source, archive, depth)
        else:
            yield source

    def _members(self, source: Source, archive: zipfile.ZipFile, depth: int) -> Iterator[Source]:
        members = sorted((m for m in archive.infolist() if not m.is_dir()), key=lambda member: member.filename)
        limits.check(self.name, "files in an archive", len(members), limits.ARCHIVE_FILES)
        if "mimetype" in archive.namelist():
            raise InputError.at(source.name, "It is an OpenDocument file.", "Save it as .xlsx or .csv.")
        if "[Content_Types].xml" in archive.namelist():
            for member in members:
                with archive.open(member) as stream:
                    self._read(stream)
            yield source  # a workbook
            return
        for member in members:
            if not _is_litter(member.filename):
                with archive.open(member) as stream:
                    inner = Source(f"{source.name}/{member.filename}", self._read(stream), source.label)
                yield from self.files(inner, depth + 1)

    def _read(self, stream: IO[bytes] | gzip.GzipFile) -> bytes:
        with tempfile.SpooledTemporaryFile(limits.DOCUMENT_BYTES) as whole:  # on disk until it is known to fit
            while chunk := stream.read(limits.MIB):
                self._spend(whole.write(chunk))
            whole.seek(0)
            return whole.read()

    def _spend(self, size: int) -> None:
        self.used += size
        limits.check(self.name, "bytes unpacked", self.used, self.allowed, "Unpack it yourself, or split it.")
