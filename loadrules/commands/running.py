"""Turns a job's declaration into a command, and runs it."""

from collections.abc import Iterable, Mapping, Sequence
from dataclasses import replace
from datetime import date
from pathlib import Path
from typing import Any

import click

from loadrules.commands import options, terminal
from loadrules.commands.options import Arguments
from loadrules.core.errors import Faults, InputError
from loadrules.core.execution import Execution
from loadrules.core.parallel import cluster, on_processes
from loadrules.formats.folder import write_folder
from loadrules.formats.source import Source, collect
from loadrules.outputs.files import data_files, documents
from loadrules.reports.pdf import missing_library
from loadrules.reports.signing import SigningKey
from loadrules.runner.determination import Determination
from loadrules.runner.job import Input, Job
from loadrules.runner.options import CommonOptions, option_flag, read_options
from loadrules.runner.remembered import sync_remembered_inputs
from loadrules.runner.request import Request
from loadrules.runner.rulebooks import rulebook
from loadrules.runner.settings import load_settings, save_settings

_OUTPUT_OPTIONS = [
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
_SCHEDULER_OPTION = click.Option(["--scheduler"], metavar="ADDRESS", help="A Dask scheduler to spread the work over.")


def job_command(job: Job) -> click.Command:
    """The command for a job. It is named by the last word of the job's name, and its group supplies the first."""
    parameters = [
        *(_input_parameter(declared) for declared in job.inputs),
        *_OUTPUT_OPTIONS,
        *options.options_of(job.options),
        *options.options_of(CommonOptions),
        *options.RULEBOOK,
        options.ENGINE,
    ]
    if job.can_use_cluster:
        parameters.append(_SCHEDULER_OPTION)

    def run(**arguments: Any) -> None:
        run_job(job, arguments)

    return click.Command(job.name.split()[-1], params=parameters, help=job.summary, callback=run)


def _input_parameter(declared: Input) -> click.Parameter:
    if declared.positional:
        return click.Argument([declared.name], nargs=-1 if declared.many else 1, required=declared.required)
    # Even an input that takes one file may be repeated here. The request refuses that; click would keep the last.
    flag = option_flag(declared.name)
    return click.Option([flag], multiple=True, required=declared.required, metavar="FILE", help=declared.help)


def run_job(job: Job, arguments: Arguments) -> None:
    """Determine the result, write its files, and show its summary."""
    request = request_of(job, arguments)
    # The key is opened before the work begins, so that a wrong passphrase does not waste a long run.
    key = _signing_key(request, arguments)
    determination = _determine(request, arguments.get("scheduler"))

    if arguments["out"]:
        files = data_files(determination)
        if not arguments["no_pdf"]:
            files |= _documents(determination, key)
        write_folder(arguments["out"], files, flat_paths(_input_paths(job, arguments)))
    has_remembered_an_input = request.settings != load_settings(arguments["settings"])
    if has_remembered_an_input:
        save_settings(request.settings, arguments["settings"])

    if arguments["as_json"]:
        click.echo(determination.result_json, nl=False)
    else:
        terminal.print_summary(determination, arguments["out"])
    if arguments["strict"] and determination.result.adverse:
        raise click.exceptions.Exit(1)


def request_of(job: Job, arguments: Arguments) -> Request:
    """The request that a job's command line makes. Its files are opened, but not yet parsed."""
    common = read_options(CommonOptions, options.given(CommonOptions, arguments))
    files = open_inputs(_input_paths(job, arguments))
    files_with_remembered, settings = sync_remembered_inputs(job, files, load_settings(arguments["settings"]))
    return Request(
        job=job,
        files=files_with_remembered,
        options=options.given(job.options, arguments),
        book=rulebook(arguments["rules"], arguments["changes"], job.areas),
        date=common.date or date.today(),
        revision=common.revision,
        engine=arguments["engine"],
        settings=settings,
        execution=Execution(terminal.progress, process_map=on_processes),
    )


def _input_paths(job: Job, arguments: Arguments) -> dict[str, Sequence[str]]:
    """The paths as typed, by input."""
    paths: dict[str, Sequence[str]] = {}
    for declared in job.inputs:
        typed = arguments[declared.name]
        # Click gives a single argument as a string or None, and anything repeatable as a tuple.
        paths[declared.name] = [typed] if isinstance(typed, str) else typed or []
    return paths


def flat_paths(paths_by_input: Mapping[str, Iterable[str]]) -> list[Path]:
    """All the paths in one list, to tell a writer what it must not overwrite."""
    flat: list[Path] = []
    for paths in paths_by_input.values():
        flat += map(Path, paths)
    return flat


def open_inputs(paths_by_input: Mapping[str, Iterable[str]]) -> dict[str, list[Source]]:
    """Open each input's files and folders. All those that cannot be opened are refused together."""
    faults = Faults()
    files: dict[str, list[Source]] = {}
    for input_name, paths in paths_by_input.items():
        files[input_name] = []
        for path in paths:
            with faults.gathering():
                files[input_name] += collect(path)
    faults.raise_any()
    return files


def open_files(paths: Iterable[str]) -> list[Source]:
    """As `open_inputs`, for a command that has just one kind of file."""
    return open_inputs({"files": paths})["files"]


def _signing_key(request: Request, arguments: Arguments) -> SigningKey | None:
    writes_letters = arguments["out"] and not arguments["no_pdf"]
    if arguments["sign"] and not writes_letters:
        cause = "No letter is written, so there is nothing to sign."
        raise InputError.at("--sign", cause, "Give --out, and not --no-pdf.")
    path = arguments["sign"] or request.settings.signing_key
    return terminal.signing_key(path) if path and writes_letters else None


def _determine(request: Request, scheduler: str | None) -> Determination:
    """Run the request on this machine's cores, or on the cluster at the address `scheduler`."""
    with cluster(scheduler) as parallel_map:
        execution = replace(request.execution, parallel_map=parallel_map)
        determination = replace(request, execution=execution).determine()
    # Each party's letter runs the request again, after the cluster has been closed.
    return replace(determination, request=request)


def _documents(determination: Determination, key: SigningKey | None) -> dict[str, bytes]:
    """The workbook and the letters, which are HTML on a machine that cannot print PDFs."""
    advice = missing_library()
    if advice:
        click.echo(advice, err=True)
    files = documents(determination, warn=terminal.warn, as_pdf=not advice, parallel_map=on_processes, key=key)
    return dict(terminal.progress(files, "Writing"))
