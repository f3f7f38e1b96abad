"""The Python interface: any job, with pandas tables in and out.

Arguments are turned into the text and the files that a command line would give. So a result from Python is the same
as the command's, and its letter can carry its inputs and be verified.
"""

import os
import warnings
from collections.abc import Mapping
from dataclasses import dataclass, field
from datetime import date
from pathlib import Path
from typing import Any, get_origin

import pandas as pd

from loadrules.core.errors import Fault, Faults, InputError, quote, suggest
from loadrules.core.exact import Exact
from loadrules.core.models import bare_type
from loadrules.formats.folder import write_folder
from loadrules.formats.output import texts
from loadrules.formats.source import Source, collect
from loadrules.jobs import catalog
from loadrules.outputs.files import data_files, documents
from loadrules.reports.pdf import missing_library
from loadrules.reports.signing import open_key
from loadrules.runner.determination import Determination
from loadrules.runner.job import Files, Job
from loadrules.runner.options import CommonOptions, read_options
from loadrules.runner.remembered import sync_remembered_inputs
from loadrules.runner.request import Request
from loadrules.runner.rulebooks import rulebook
from loadrules.runner.settings import load_settings

_FLOAT_FORMAT = "%.15g"
"""Floats are taken to 15 digits, as a spreadsheet shows them, so that 0.1 + 0.2 is 0.3."""


@dataclass(frozen=True, eq=False)
class Result:
    """What `run` returns."""

    outcome: str
    """A word such as `compliant` or `shortfall`."""
    headline: str
    """The outcome in one sentence."""
    adverse: bool
    """Whether the command would exit 1 with `--strict`."""
    revision: int
    """The revision of the manual that was applied."""
    tables: Mapping[str, pd.DataFrame] = field(repr=False)
    """Each table that the command writes, and `findings`. Figures are floats, rounded as in the CSV files."""
    _determination: Determination = field(repr=False)
    _input_paths: list[Path] = field(repr=False)

    def write(
        self, folder: str | os.PathLike[str], *, letters: bool = True, sign: str | os.PathLike[str] | None = None
    ) -> None:
        """Write the files that the command would. Without `letters`, as with `--no-pdf`.

        `sign` is a .p12 file with which to sign the letters, in place of any key in the settings. Its passphrase is
        read from the environment variable LOADRULES_SIGNING_PASSPHRASE.
        """
        files = data_files(self._determination)
        if letters:
            key_file = sign or self._determination.request.settings.signing_key
            key = open_key(key_file) if key_file else None
            files |= documents(self._determination, warn=warnings.warn, as_pdf=not missing_library(), key=key)
        write_folder(Path(folder), files, self._input_paths)


def run(
    job: str,
    /,
    *,
    rules: str | os.PathLike[str] | None = None,
    parameters: Mapping[str, object] | None = None,
    **given: object,
) -> Result:
    """Run a job, such as `drop` or `load 5cp`. Raises `InputError` if the input is refused.

    Keywords are the command's options, with `_` for `-`. An input is a DataFrame, a path, or a list of them.
    `rules` is a folder of rule files, and `parameters` changes single values, as `--set` does.
    """
    if job not in catalog.NAMES:
        raise InputError.at("job", f"There is no job {quote(job)}.", suggest(job, catalog.NAMES))
    declaration = catalog.job_named(job)
    keywords = {name: value for name, value in given.items() if value is not None}
    inputs = {declared.name: _as_list(keywords.pop(declared.name, [])) for declared in declaration.inputs}

    faults = _check_keywords(declaration, inputs, keywords)
    files: Files = {name: _open_input(name, items, faults) for name, items in inputs.items()}
    faults.raise_any()

    typed_common = {name: _as_typed(keywords.pop(name)) for name in CommonOptions.model_fields if name in keywords}
    common = read_options(CommonOptions, typed_common, dashes=False)
    files, settings = sync_remembered_inputs(declaration, files, load_settings())
    request = Request(
        job=declaration,
        files=files,
        options=_typed_options(declaration, keywords),
        book=rulebook(Path(rules) if rules else None, _as_set_options(parameters or {}), declaration.areas),
        date=common.date or date.today(),
        revision=common.revision,
        settings=settings,
    )
    determination = request.determine()
    return Result(
        outcome=determination.result.outcome,
        headline=determination.result.headline,
        adverse=determination.result.adverse,
        revision=determination.result.revision,
        tables={name: _with_floats(table) for name, table in determination.tables.items()},
        _determination=determination,
        _input_paths=_paths_among(inputs),
    )


def _check_keywords(job: Job, inputs: Mapping[str, list[Any]], options: Mapping[str, object]) -> Faults:
    """Find keywords that the job does not take, and required inputs that are missing."""
    faults = Faults()
    known_names = [*inputs, *job.options.model_fields, *CommonOptions.model_fields]
    for name in options:
        if name not in known_names:
            faults.append(Fault(name, f"{job.name} does not take it.", suggest(name, known_names)))
    for declared in job.inputs:
        if declared.required and not inputs[declared.name]:
            faults.append(Fault(declared.name, "It is not given.", declared.help))
    return faults


def _open_input(name: str, items: list[Any], faults: Faults) -> list[Source]:
    """The files for one input's DataFrames and paths. What cannot be used is added to `faults`."""
    sources = []
    for number, item in enumerate(items, start=1):
        if isinstance(item, pd.DataFrame):
            file_name = f"{name}-{number}.csv" if len(items) > 1 else f"{name}.csv"
            sources.append(Source(file_name, _as_csv(item)))
        elif isinstance(item, str | os.PathLike):
            with faults.gathering():
                sources += collect(os.fspath(item))
        else:
            faults.append(Fault(name, f"It is a {type(item).__name__}.", "Give a DataFrame or a path."))
    return sources


def _as_csv(frame: pd.DataFrame) -> bytes:
    """The index becomes a column if it is named or holds times."""
    has_index = any(frame.index.names) or isinstance(frame.index, pd.DatetimeIndex)
    with_named_index = frame.rename_axis([name or "time" for name in frame.index.names])
    return with_named_index.to_csv(index=has_index, float_format=_FLOAT_FORMAT, lineterminator="\n").encode()


def _paths_among(inputs: Mapping[str, list[Any]]) -> list[Path]:
    """The inputs that are on disk, which `Result.write` must not overwrite."""
    paths = []
    for items in inputs.values():
        paths += [Path(item) for item in items if not isinstance(item, pd.DataFrame)]
    return paths


def _typed_options(job: Job, options: Mapping[str, object]) -> dict[str, Any]:
    """An option that the command takes several times may be one value, a list, or a dictionary of KEY=VALUE."""
    typed = {}
    for name, value in options.items():
        is_repeatable = get_origin(bare_type(job.options.model_fields[name].annotation)) is list
        if not is_repeatable:
            typed[name] = _as_typed(value)
        elif isinstance(value, Mapping):
            typed[name] = [f"{key}={_as_typed(item)}" for key, item in value.items()]
        else:
            typed[name] = _as_typed(_as_list(value))
    return typed


def _as_set_options(parameters: Mapping[str, object]) -> list[str]:
    """Each parameter as the NAME=VALUE that `--set` takes."""
    changes = []
    for name, value in parameters.items():
        typed = _as_typed(value)
        text = typed if isinstance(typed, str) else ", ".join(typed)
        changes.append(f"{name}={text}")
    return changes


def _as_list(value: Any) -> list[Any]:
    return list(value) if isinstance(value, list | tuple) else [value]


def _as_typed(value: Any) -> Any:
    """A value as the text that would be typed on the command line, or a list as a list of such texts."""
    if isinstance(value, list | tuple):
        return [_as_typed(item) for item in value]
    if isinstance(value, bool):
        return "true" if value else "false"
    if isinstance(value, float):
        return _FLOAT_FORMAT % value
    return str(value)


def _with_floats(table: pd.DataFrame) -> pd.DataFrame:
    """The table with floats in place of exact numbers. They go through text, to be rounded as in the CSV file."""
    float_columns = {}
    for name, column in table.items():
        if isinstance(column.array, Exact):
            float_columns[str(name)] = [float(text or "nan") for text in texts(column)]
    return table.assign(**float_columns).reset_index(drop=True)
