"""`loadrules demo`."""

import json
import shlex
import subprocess
import sys
from concurrent.futures import Future, ThreadPoolExecutor
from pathlib import Path
from typing import Any

import click

from loadrules.commands.options import PATH
from loadrules.core.parallel import WORKERS
from loadrules.formats.folder import write_file, write_files
from loadrules.jobs.examples import FOLDER as EXAMPLES
from loadrules.jobs.examples import RUNS, words_of
from loadrules.reports.pages import render

FinishedRun = dict[str, Any]
"""The content of a run's result.json, with its `command`, its `folder` and its `documents`, for demo.html."""

_DOCUMENT_EXTENSIONS = (".pdf", ".html", ".xlsx", ".xml")


@click.command("demo")
@click.option(
    "--out", type=PATH, default="out/demo", show_default=True, help="The folder for the examples and results."
)
def command(out: Path) -> None:
    """Run every kind of job on made-up examples, which are copied to OUT/examples for you to edit."""
    _copy_examples(out / "examples")

    futures: dict[str, Future[FinishedRun]] = {}
    finished_runs = []
    with ThreadPoolExecutor(WORKERS) as pool:
        for name in RUNS:
            prerequisites = [future for earlier, future in futures.items() if _reads_results_of(name, earlier)]
            futures[name] = pool.submit(_run_example, out, name, prerequisites)
        for future in futures.values():
            run = future.result()
            click.secho(f"\n$ {run['command']}", fg="cyan")
            click.echo(run["headline"])
            finished_runs.append(run)

    index = out / "index.html"
    write_file(index, render("demo.html", {"runs": finished_runs}).encode())
    click.echo(f"\nThose commands ran in {out}. Open {index} to see their documents.")


def _copy_examples(folder: Path) -> None:
    paths = [path for path in EXAMPLES.rglob("*") if path.is_file()]
    write_files(folder, {path.relative_to(EXAMPLES).as_posix(): path.read_bytes() for path in paths})


def _reads_results_of(name: str, earlier_name: str) -> bool:
    """Whether an example's command names a file in another example's result folder."""
    return any(word.startswith(f"{earlier_name}/") for word in words_of(name))


def _run_example(out: Path, name: str, prerequisites: list[Future[FinishedRun]]) -> FinishedRun:
    """Run one example in a process of its own, once those whose results it reads have ended."""
    for future in prerequisites:
        future.result()

    words = [*words_of(name), "--settings", "examples/settings.yaml", "--out", name]
    process = subprocess.run([sys.executable, "-m", "loadrules", *words, "--json"], cwd=out, capture_output=True)
    click.echo(process.stderr, err=True, nl=False)
    if process.returncode:
        raise click.exceptions.Exit(process.returncode)

    result: FinishedRun = json.loads(process.stdout)
    return result | {"command": f"loadrules {shlex.join(words)}", "folder": name, "documents": _documents(out / name)}


def _documents(folder: Path) -> list[str]:
    """The files in a result folder that are worth a link, with those in subfolders last."""
    paths = [path for path in folder.rglob("*") if path.suffix in _DOCUMENT_EXTENSIONS]
    paths.sort(key=lambda path: (len(path.parts), path))
    return [path.relative_to(folder).as_posix() for path in paths]
