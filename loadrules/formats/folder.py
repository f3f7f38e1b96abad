"""Writes a run's files whole, or not at all."""

import json
import shutil
import tempfile
from collections.abc import Iterable, Mapping
from pathlib import Path

from loadrules.core.errors import InputError

MANIFEST = "working/files.json"


def write_folder(out: Path, files: Mapping[str, bytes], inputs: Iterable[Path] = ()) -> None:
    """Write a run's files, and remove those that an earlier run left there. Nothing else in the folder is touched."""
    write_files(out, {**files, MANIFEST: json.dumps(sorted(files), indent=1).encode()}, inputs, _earlier_files(out))


def write_file(path: Path, data: bytes, inputs: Iterable[Path] = ()) -> None:
    write_files(path.parent, {path.name: data}, inputs)


def write_blanks(out: Path, files: Mapping[str, bytes]) -> None:
    """Templates never take the place of a file that differs."""
    for path in (
        out / name for name, blank in files.items() if (out / name).is_file() and (out / name).read_bytes() != blank
    ):
        raise InputError.at(str(path), "It exists, and may have been filled in.", "Choose another name, or delete it.")
    write_files(out, files)


def write_files(out: Path, files: Mapping[str, bytes], inputs: Iterable[Path] = (), stale: Iterable[str] = ()) -> None:
    kept = {path.resolve() for path in inputs}
    for name in files:
        if (out / name).resolve() in kept or (out / name).is_dir():
            raise InputError.at(
                str(out / name), "It is an input or a folder, and would be overwritten.", "Choose another --out."
            )
    obsolete = [name for name in stale if name not in files and (out / name).resolve() not in kept]
    try:
        out.mkdir(parents=True, exist_ok=True)
        staging = Path(tempfile.mkdtemp(prefix=".loadrules-", dir=out))
        try:
            for number, data in enumerate(files.values()):
                (staging / f"new{number}").write_bytes(data)
            old = [out / name for name in [*files, *obsolete] if (out / name).is_file()]
            moves = [(path, staging / f"old{number}") for number, path in enumerate(old)]
            _move_all(moves + [(staging / f"new{number}", out / name) for number, name in enumerate(files)])
        finally:
            shutil.rmtree(staging, ignore_errors=True)
    except OSError as error:
        fix = "Close it in any program that has it open, free some space, or choose another --out."
        raise InputError.at(str(out), f"It cannot be written: {error.strerror}.", fix) from None


def _move_all(moves: list[tuple[Path, Path]]) -> None:
    done = []
    try:
        for source, target in moves:
            target.parent.mkdir(parents=True, exist_ok=True)
            source.replace(target)
            done.append((source, target))
    except BaseException:
        for source, target in reversed(done):
            target.replace(source)
        raise


def _earlier_files(out: Path) -> list[str]:
    try:
        names = [str(name) for name in json.loads((out / MANIFEST).read_bytes())]
    except (OSError, ValueError, TypeError):
        return []
    return [name for name in names if (out / name).resolve().is_relative_to(out.resolve())]


def file_name(text: str, taken: set[str]) -> str:
    """A user's text as a file name that is safe on any system and not yet in `taken`."""
    stem = "".join(c if c.isalnum() or c in "-_" else "_" for c in text)[:60].strip("_-") or "unnamed"
    stem = f"{stem}_" if stem.upper().rstrip("0123456789") in ("CON", "PRN", "AUX", "NUL", "COM", "LPT") else stem
    name = next(n for k in range(len(taken) + 1) if (n := f"{stem}-{k + 1}" if k else stem).casefold() not in taken)
    taken.add(name.casefold())
    return name
