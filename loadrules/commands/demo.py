"""`loadrules demo`."""

import contextlib
import io
import shlex
from pathlib import Path

import click

from loadrules.commands.options import PATH
from loadrules.formats.folder import write_files
from loadrules.jobs.examples import FOLDER as EXAMPLES
from loadrules.jobs.examples import RUNS, words_of


@click.command("demo")
@click.option(
    "--out", type=PATH, default="out/demo", show_default=True, help="The folder for the examples and results."
)
@click.pass_context
def command(context: click.Context, out: Path) -> None:
    """Run every job on made-up examples, which are copied to OUT/examples for you to edit."""
    files = (path for path in EXAMPLES.rglob("*") if path.is_file())
    write_files(out / "examples", {path.relative_to(EXAMPLES).as_posix(): path.read_bytes() for path in files})
    for name in RUNS:
        words = words_of(name)
        words += ["--settings", "examples/settings.yaml", "--out", name]
        click.secho(f"\n$ loadrules {shlex.join(words)}\n", fg="cyan")
        with contextlib.chdir(out), contextlib.redirect_stdout(io.StringIO()) as printed:
            status = context.find_root().command.main(words, "loadrules", standalone_mode=False)
        click.echo("\n\n".join(printed.getvalue().split("\n\n")[:2]).rstrip())
        if status:
            context.exit(status)
    click.echo(f"\nThose commands ran in {out}. Its documents:")
    for path in sorted(
        path for name in RUNS for ending in ("pdf", "html") for path in (out / name).rglob(f"*.{ending}")
    ):
        click.echo(f"  {path}")
