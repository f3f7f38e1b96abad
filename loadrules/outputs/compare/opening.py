"""Opens one side of a comparison from a path: an output folder, its result.json, or a letter."""

from dataclasses import replace
from pathlib import Path
from typing import NamedTuple

from loadrules.core import limits
from loadrules.core.errors import InputError
from loadrules.formats.source import Source
from loadrules.outputs import proof
from loadrules.outputs.compare import written_result
from loadrules.outputs.compare.written_result import RULES_IN_FOLDER, WHAT_TO_GIVE, WrittenResult
from loadrules.outputs.files import OPTIONS

_LETTER = "letter.pdf"


class OpenedResult(NamedTuple):
    written: WrittenResult
    paths: list[Path]
    """The files that it consists of, which must not be overwritten. The first is the letter or result.json."""


def open_result(path: Path) -> OpenedResult:
    try:
        return _open(path)
    except OSError as error:
        fix = f"Check the path, and close it in any program that has it open. {WHAT_TO_GIVE}"
        raise InputError.at(str(error.filename or path), f"It cannot be opened: {error.strerror}.", fix) from None


def _open(path: Path) -> OpenedResult:
    if path.is_dir():
        if not (path / proof.RESULT).is_file():
            raise InputError.at(str(path), "The folder has no result.json.", WHAT_TO_GIVE)
        path = path / proof.RESULT
    content = _read(path)

    # A refusal names the path as typed. The comparison has only its last part, so as to be the same from any folder.
    if content.startswith(b"%PDF") or path.suffix.lower() == ".pdf":
        letter = written_result.from_letter(Source(str(path), content))
        return OpenedResult(replace(letter, name=path.name), [path])

    folder = path.parent
    listed_tables = written_result.read_result(str(path), content)["tables"]
    # Anyone may have edited result.json, and it must not get a file elsewhere read.
    table_names = [name for name in listed_tables if Path(name).name == name]
    paths = {name: folder / name for name in [*table_names, RULES_IN_FOLDER, OPTIONS]}
    files = {name: _read(file) for name, file in paths.items() if file.is_file()}
    name = folder.resolve().name if path.name == proof.RESULT else path.name
    written = written_result.from_files(name, files | {proof.RESULT: content})
    return OpenedResult(_completed_from_letter(written, folder / _LETTER), [path, *paths.values()])


def _read(path: Path) -> bytes:
    if path.exists() and not path.is_file():
        raise InputError.at(str(path), "It is not a file or a folder.", WHAT_TO_GIVE)
    limits.check(str(path), "bytes", path.stat().st_size, limits.FILE_BYTES)
    return path.read_bytes()


def _completed_from_letter(written: WrittenResult, letter_path: Path) -> WrittenResult:
    """Take whatever a folder lacks from its letter, if that is the letter of the very same result."""
    has_every_table = written.digests.keys() <= written.intact_files.keys()
    is_complete = has_every_table and written.rule_pack is not None and written.options is not None
    if is_complete or not letter_path.is_file():
        return written
    try:
        letter = written_result.from_letter(Source(str(letter_path), _read(letter_path)))
    except InputError:
        return written  # The comparison will say what is lacking.
    if letter.sha256 != written.sha256:
        return written
    return replace(
        written,
        intact_files=letter.intact_files | written.intact_files,
        rule_pack=written.rule_pack or letter.rule_pack,
        options=letter.options,
    )


def check_out_folder(out: Path, sides: list[OpenedResult]) -> None:
    """Refuse to write to the output folder that A or B is, or is in. That would replace the results there."""
    earlier_result = out / proof.RESULT
    for side in sides:
        first_file = side.paths[0]
        folders_above = {*first_file.resolve().parents, first_file.parent}
        is_inside = earlier_result.is_file() and any(out.samefile(folder) for folder in folders_above)
        if is_inside and not written_result.is_comparison(earlier_result.read_bytes()):
            cause = f"It holds {first_file}, and the results there would be overwritten."
            raise InputError.at(f"--out {out}", cause, "Choose another --out.")
