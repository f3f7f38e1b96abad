"""The Python interface: any job, with pandas tables in and out."""

import os
import warnings
from collections.abc import Iterator, Mapping
from dataclasses import dataclass, field
from datetime import date
from pathlib import Path
from typing import Any, get_origin

import pandas as pd

from loadrules.core.errors import Fault, Faults, InputError, quote, suggest
from loadrules.core.exact import Exact
from loadrules.core.models import bare
from loadrules.formats.folder import write_folder
from loadrules.formats.output import texts
from loadrules.formats.source import Source, collect
from loadrules.jobs import catalog
from loadrules.outputs.files import data_files, documents
from loadrules.reports.pdf import missing_library
from loadrules.reports.signing import open_key
from loadrules.runner.determination import Determination
from loadrules.runner.options import CommonOptions, read_options
from loadrules.runner.remembered import sync_remembered_inputs
from loadrules.runner.request import Request
from loadrules.runner.rulebooks import rulebook
from loadrules.runner.settings import load_settings


@dataclass(frozen=True, eq=False)
class Result:
    """What `run` returns."""

    outcome: str
    headline: str
    adverse: bool
    revision: int
    tables: Mapping[str, pd.DataFrame] = field(repr=False)
    """Each table that the command writes, and `findings`. Figures are floats, rounded as in the CSV files."""
    _determination: Determination = field(repr=False)
    _paths: list[Path] = field(repr=False)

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
        write_folder(Path(folder), files, self._paths)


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
    own, given = catalog.job_named(job), {name: value for name, value in given.items() if value is not None}
    known = [*(i.name for i in own.inputs), *own.options.model_fields, *CommonOptions.model_fields]
    faults = Faults(Fault(name, f"{job} does not take it.", suggest(name, known)) for name in given.keys() - set(known))
    items = {i.name: _listed(given.pop(i.name, [])) for i in own.inputs}
    faults += (Fault(i.name, "It is not given.", i.help) for i in own.inputs if i.required and not items[i.name])
    sources = {name: list(_sources(name, own_items, faults)) for name, own_items in items.items()}
    faults.raise_any()
    common = read_options(
        CommonOptions, {n: _typed(given.pop(n)) for n in CommonOptions.model_fields if n in given}, dashes=False
    )
    files, settings = sync_remembered_inputs(own, sources, load_settings())
    changes = {name: _typed(value) for name, value in (parameters or {}).items()}
    book = rulebook(Path(rules) if rules else None, [f"{n}={_joined(v)}" for n, v in changes.items()], own.areas)
    lists = {name for name, about in own.options.model_fields.items() if get_origin(bare(about.annotation)) is list}
    options = {name: _typed(_repeated(value) if name in lists else value) for name, value in given.items()}
    made = Request(
        own, files, options, book, common.date or date.today(), common.revision, settings=settings
    ).determine()
    paths = [Path(item) for each in items.values() for item in each if not isinstance(item, pd.DataFrame)]
    tables = {name: _plain(table) for name, table in made.tables.items()}
    return Result(
        made.result.outcome, made.result.headline, made.result.adverse, made.result.revision, tables, made, paths
    )


def _listed(value: Any) -> list[Any]:
    return list(value) if isinstance(value, list | tuple) else [value]


def _repeated(value: Any) -> list[Any]:
    """The values of an option that may be given several times."""
    return [f"{key}={_typed(item)}" for key, item in value.items()] if isinstance(value, Mapping) else _listed(value)


def _typed(value: Any) -> Any:
    """As it would be typed on the command line."""
    if isinstance(value, list | tuple):
        return [_typed(item) for item in value]
    return (
        str(value).lower() if isinstance(value, bool) else f"{value:.15g}" if isinstance(value, float) else str(value)
    )


def _joined(value: str | list[str]) -> str:
    return value if isinstance(value, str) else ", ".join(value)


def _sources(name: str, items: list[Any], faults: Faults) -> Iterator[Source]:
    """A DataFrame becomes the CSV file that a letter can carry. Its index counts if it is named or holds times."""
    for number, item in enumerate(items, 1):
        if isinstance(item, pd.DataFrame):
            has_index = any(item.index.names) or isinstance(item.index, pd.DatetimeIndex)
            table = item.rename_axis([own or "time" for own in item.index.names])
            text = table.to_csv(index=has_index, float_format="%.15g", lineterminator="\n")
            yield Source(f"{name}-{number}.csv" if len(items) > 1 else f"{name}.csv", text.encode())
        elif isinstance(item, str | os.PathLike):
            with faults.gathering():
                yield from collect(os.fspath(item))
        else:
            faults.append(Fault(name, f"It is a {type(item).__name__}.", "Give a DataFrame or a path."))


def _plain(table: pd.DataFrame) -> pd.DataFrame:
    figures = {
        str(name): [float(text or "nan") for text in texts(column)]
        for name, column in table.items()
        if isinstance(column.array, Exact)
    }
    return table.assign(**figures).reset_index(drop=True)
