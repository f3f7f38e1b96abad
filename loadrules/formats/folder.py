"""Writes a run's files whole, or not at all."""

import json
import shutil
import tempfile
from collections.abc import Iterable, Mapping
from pathlib import Path
from typing import NamedTuple

from loadrules.core.errors import InputError

MANIFEST = "working/files.json"
"""Lists the files that a run wrote, so that the next run in the same folder knows which are its to remove."""
_LONGEST_STEM = 60
_WINDOWS_DEVICES = ("CON", "PRN", "AUX", "NUL", "COM", "LPT")
"""Windows allows no file to have one of these names, and the last two may have a number after them."""


class _Move(NamedTuple):
    origin: Path
    destination: Path


def write_folder(out: Path, files: Mapping[str, bytes], inputs: Iterable[Path] = ()) -> None:
    """Write a run's files, and remove those that an earlier run left there. Nothing else in the folder is touched."""
    manifest = json.dumps(sorted(files), indent=1).encode()
    write_files(out, {**files, MANIFEST: manifest}, inputs, stale=_earlier_files(out))


def write_file(path: Path, data: bytes, inputs: Iterable[Path] = ()) -> None:
    write_files(path.parent, {path.name: data}, inputs)


def write_blanks(out: Path, files: Mapping[str, bytes]) -> None:
    """Write templates. One never takes the place of a file that differs from it."""
    for name, blank in files.items():
        path = out / name
        if path.is_file() and path.read_bytes() != blank:
            cause = "It exists, and may have been filled in."
            raise InputError.at(str(path), cause, "Choose another name, or delete it.")
    write_files(out, files)


def write_files(out: Path, files: Mapping[str, bytes], inputs: Iterable[Path] = (), stale: Iterable[str] = ()) -> None:
    """Write `files` and remove those named in `stale`, all in the folder `out`. None of `inputs` is ever touched."""
    input_paths = {path.resolve() for path in inputs}
    for name in files:
        path = out / name
        if path.resolve() in input_paths or path.is_dir():
            cause = "It is an input or a folder, and would be overwritten."
            raise InputError.at(str(path), cause, "Choose another --out.")
    names_to_remove = [name for name in stale if name not in files and (out / name).resolve() not in input_paths]
    try:
        _swap_in(out, files, names_to_remove)
    except OSError as error:
        fix = "Close it in any program that has it open, free some space, or choose another --out."
        raise InputError.at(str(out), f"It cannot be written: {error.strerror}.", fix) from None


def _swap_in(out: Path, files: Mapping[str, bytes], names_to_remove: list[str]) -> None:
    """Write the new files to one side, and only then move the old ones out and the new ones in."""
    out.mkdir(parents=True, exist_ok=True)
    # It is inside `out` so that it is on the same disk, where a move is one step and needs no space.
    staging = Path(tempfile.mkdtemp(prefix=".loadrules-", dir=out))
    try:
        moves = []
        for number, name in enumerate([*files, *names_to_remove]):
            if (out / name).is_file():
                moves.append(_Move(out / name, staging / f"old{number}"))
        for number, (name, content) in enumerate(files.items()):
            staged_file = staging / f"new{number}"
            staged_file.write_bytes(content)
            moves.append(_Move(staged_file, out / name))
        _move_all(moves)
    finally:
        shutil.rmtree(staging, ignore_errors=True)


def _move_all(moves: list[_Move]) -> None:
    """Make every move. If one fails, or the user interrupts, undo those that were made."""
    moves_made = []
    try:
        for move in moves:
            move.destination.parent.mkdir(parents=True, exist_ok=True)
            move.origin.replace(move.destination)
            moves_made.append(move)
    except BaseException:
        for move in reversed(moves_made):
            move.destination.replace(move.origin)
        raise


def _earlier_files(out: Path) -> list[str]:
    """The files that the last run in this folder wrote, or none if its manifest is missing or damaged."""
    try:
        names = [str(name) for name in json.loads((out / MANIFEST).read_bytes())]
    except (OSError, ValueError, TypeError):
        return []
    # Anyone may have edited the manifest, and it must not get a file elsewhere removed.
    return [name for name in names if (out / name).resolve().is_relative_to(out.resolve())]


def file_name(text: str, taken: set[str]) -> str:
    """A user's text as a file name that is safe on any system and not yet in `taken`, to which it is added."""
    safe_text = "".join(character if character.isalnum() or character in "-_" else "_" for character in text)
    stem = safe_text[:_LONGEST_STEM].strip("_-") or "unnamed"
    if stem.upper().rstrip("0123456789") in _WINDOWS_DEVICES:
        stem += "_"

    name = stem
    copy_number = 1
    while name.casefold() in taken:  # on Windows and macOS, names that differ only in case are one file
        copy_number += 1
        name = f"{stem}-{copy_number}"
    taken.add(name.casefold())
    return name
