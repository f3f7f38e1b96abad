"""`loadrules demo`."""

import contextlib
import io
import shlex
from pathlib import Path

import click

from loadrules.commands.options import PATH
from loadrules.formats.folder import write_files

EXAMPLES = Path(__file__).parents[1] / "examples"
RUNS = {
    "load-drop": "drop --registrations @registrations.csv --events @events.csv --meter @meter.csv "
    "--generation @generation.csv --weather @weather.csv --net-cone 300 --score-methods",
    "large-load": "large-load review @river.yaml @ridge.yaml --assumptions @assumptions.yaml",
    "peak-shaving/review": "peak-shaving review @plan.yaml --sell-offers @sell-offers.csv",
    "peak-shaving/certification": "peak-shaving certify @plan.yaml",
    "peak-shaving/triggers": "peak-shaving triggers --program @plan.yaml --weather @ORD.csv",
    "peak-shaving/rating": "peak-shaving rate --program @plan.yaml --weather @ORD.csv --performance @performance.csv",
    "sample/size": "sample size @meter.csv",
    "sample/draw": "sample draw --population @homes.csv --size 80",
    "sample/estimate": "sample estimate --sample sample/draw/sample.csv --meter @meter.csv --events @events.csv "
    "--location Example-Homes --population 400 --minimum-size 75 --communication one_way --unit kwh",
    "sample/check": "sample check @registration.yaml --customers @homes.csv",
    "load/check": "load check --load @PECO.csv",
    "load/5cp": "load 5cp --load @PECO.csv --addbacks load-drop/addbacks.csv --year 2026",
    "forecast/run": "forecast run --load @load --weather @weather --stations @stations.csv --start-year 2027 "
    "--years 10 --adjustments large-load/adjustments.csv --peak-shaving examples/peak-shaving/plan.yaml "
    "--ratings peak-shaving/rating/result.json --resources @resources.csv",
    "forecast/backtest": "forecast backtest --load @load --weather @weather --stations @stations.csv --test-year 2026 "
    "--model best",
}
"""Each result folder and its command, in which @ stands for the folder of that name's examples."""


@click.command("demo")
@click.option(
    "--out", type=PATH, default="out/demo", show_default=True, help="The folder for the examples and results."
)
@click.pass_context
def command(context: click.Context, out: Path) -> None:
    """Run every job on made-up examples, which are copied to OUT/examples for you to edit."""
    files = (path for path in EXAMPLES.rglob("*") if path.is_file())
    write_files(out / "examples", {path.relative_to(EXAMPLES).as_posix(): path.read_bytes() for path in files})
    for name, run in RUNS.items():
        words = run.replace("@", f"examples/{name.partition('/')[0]}/").split()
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
