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

_DOCUMENTS = (".pdf", ".html", ".xlsx", ".xml")


@click.command("demo")
@click.option(
    "--out", type=PATH, default="out/demo", show_default=True, help="The folder for the examples and results."
)
def command(out: Path) -> None:
    """Run every kind of job on made-up examples, which are copied to OUT/examples for you to edit."""
    files = (path for path in EXAMPLES.rglob("*") if path.is_file())
    write_files(out / "examples", {path.relative_to(EXAMPLES).as_posix(): path.read_bytes() for path in files})
    started: dict[str, Future[dict[str, Any]]] = {}
    with ThreadPoolExecutor(WORKERS) as pool:
        for name in RUNS:
            needed = [run for other, run in started.items() if any(w.startswith(f"{other}/") for w in words_of(name))]
            started[name] = pool.submit(_run, out, name, needed)
        for run in (future.result() for future in started.values()):
            click.secho(f"\n$ {run['command']}", fg="cyan")
            click.echo(run["headline"])
    write_file(out / "index.html", render("demo.html", {"runs": [run.result() for run in started.values()]}).encode())
    click.echo(f"\nThose commands ran in {out}. Open {out / 'index.html'} to see their documents.")


def _run(out: Path, name: str, needed: list[Future[Any]]) -> dict[str, Any]:
    """One example in a process of its own, once those whose results it reads have ended."""
    for future in needed:
        future.result()
    words = [*words_of(name), "--settings", "examples/settings.yaml", "--out", name]
    ended = subprocess.run([sys.executable, "-m", "loadrules", *words, "--json"], cwd=out, capture_output=True)
    click.echo(ended.stderr, err=True, nl=False)
    if ended.returncode:
        raise click.exceptions.Exit(ended.returncode)
    paths = sorted((p for p in (out / name).rglob("*") if p.suffix in _DOCUMENTS), key=lambda p: (len(p.parts), p))
    documents = [path.relative_to(out / name).as_posix() for path in paths]
    about = {"command": f"loadrules {shlex.join(words)}", "folder": name, "documents": documents}
    return dict(json.loads(ended.stdout)) | about
