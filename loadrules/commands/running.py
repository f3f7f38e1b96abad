"""Turns a job's declaration into a command."""

from collections.abc import Iterable
from dataclasses import replace
from datetime import date
from pathlib import Path
from typing import Any

import click

from loadrules.commands import options, terminal
from loadrules.core.errors import Faults, InputError
from loadrules.core.execution import Execution
from loadrules.core.parallel import cluster, on_processes
from loadrules.formats.folder import write_folder
from loadrules.formats.source import Source, collect
from loadrules.outputs.files import data_files, documents
from loadrules.reports.pdf import missing_library
from loadrules.reports.signing import SigningKey
from loadrules.runner.determination import Determination
from loadrules.runner.job import Job
from loadrules.runner.options import CommonOptions, read_options
from loadrules.runner.remembered import sync_remembered_inputs
from loadrules.runner.request import Request
from loadrules.runner.rulebooks import rulebook
from loadrules.runner.settings import load_settings, save_settings

_OUTPUT = [
    click.Option(
        ["--out"],
        type=options.PATH,
        metavar="DIR",
        help="The folder for the results. Without it, only the summary is shown.",
    ),
    click.Option(["--no-pdf"], is_flag=True, help="Skip the letters and the workbook."),
    click.Option(["--json", "as_json"], is_flag=True, help="Print result.json in place of the summary."),
    click.Option(["--strict"], is_flag=True, help="Exit 1 on an adverse outcome."),
    click.Option(["--settings"], type=options.PATH, metavar="FILE", help="A settings file in place of the usual one."),
    click.Option(
        ["--sign"], metavar="FILE.p12", help="Sign the letters with this key, in place of any in the settings."
    ),
]
_SCHEDULER = click.Option(["--scheduler"], metavar="ADDRESS", help="A Dask scheduler to spread the work over.")


def job_command(job: Job) -> click.Command:
    files: list[click.Parameter] = [
        click.Argument([i.name], nargs=-1 if i.many else 1, required=i.required)
        if i.positional
        else click.Option([options.flag_of(i.name)], multiple=True, required=i.required, metavar="FILE", help=i.help)
        for i in job.inputs
    ]
    params = [
        *files,
        *_OUTPUT,
        *options.options_of(job.options),
        *options.options_of(CommonOptions),
        *options.RULEBOOK,
        options.ENGINE,
        *[_SCHEDULER] * job.can_use_cluster,
    ]
    name = job.name.split()[-1]
    return click.Command(name, params=params, help=job.summary, callback=lambda **values: run_job(job, values))


def _paths(job: Job, values: dict[str, Any]) -> dict[str, Iterable[str]]:
    return {i.name: [values[i.name]] if isinstance(values[i.name], str) else values[i.name] or [] for i in job.inputs}


def request_of(job: Job, values: dict[str, Any]) -> Request:
    common = read_options(CommonOptions, options.given(CommonOptions, values))
    files, settings = sync_remembered_inputs(job, gather(_paths(job, values)), load_settings(values["settings"]))
    book, typed = rulebook(values["rules"], values["changes"], job.areas), options.given(job.options, values)
    day = common.date or date.today()
    return Request(
        job, files, typed, book, day, common.revision, values["engine"], settings, Execution(terminal.progress)
    )


def run_job(job: Job, values: dict[str, Any]) -> None:
    request = request_of(job, values)
    key = _signing_key(request, values)
    with cluster(values.get("scheduler")) as parallel_map:
        execution = replace(request.execution, parallel_map=parallel_map)
        determination = replace(replace(request, execution=execution).determine(), request=request)
    if values["out"]:
        inputs = [Path(path) for given in _paths(job, values).values() for path in given]
        write_folder(values["out"], _files(determination, values["no_pdf"], key), inputs)
    if request.settings != load_settings(values["settings"]):
        save_settings(request.settings, values["settings"])
    if values["as_json"]:
        click.echo(determination.result_json, nl=False)
    else:
        terminal.summarize(determination, values["out"])
    if values["strict"] and determination.result.adverse:
        raise click.exceptions.Exit(1)


def _signing_key(request: Request, values: dict[str, Any]) -> SigningKey | None:
    """The key is opened before the work begins, so that a wrong passphrase does not waste a long run."""
    writes_letters = values["out"] and not values["no_pdf"]
    if values["sign"] and not writes_letters:
        raise InputError.at(
            "--sign", "No letter is written, so there is nothing to sign.", "Give --out, and not --no-pdf."
        )
    path = values["sign"] or request.settings.signing_key
    return terminal.signing_key(path) if path and writes_letters else None


def gather(paths: dict[str, Iterable[str]]) -> dict[str, list[Source]]:
    faults, files = Faults(), {name: list[Source]() for name in paths}
    for name, given in paths.items():
        for path in given:
            with faults.gathering():
                files[name] += collect(path)
    faults.raise_any()
    return files


def _files(determination: Determination, no_pdf: bool, key: SigningKey | None) -> dict[str, bytes]:
    files = data_files(determination)
    if not no_pdf:
        if advice := missing_library():
            click.echo(advice, err=True)
        written = documents(determination, warn=terminal.warn, as_pdf=not advice, spread=on_processes, key=key)
        files |= terminal.progress(written, "Writing")
    return files
