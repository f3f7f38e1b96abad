"""`loadrules meter`."""

from pathlib import Path
from typing import Any

import click
import pandas as pd

from loadrules.calculators.consistency import repeats, strangers
from loadrules.commands import options, terminal
from loadrules.commands.running import gather
from loadrules.core.errors import Faults
from loadrules.core.frames import records
from loadrules.core.models import Count, Model, Text
from loadrules.formats.folder import write_file
from loadrules.formats.meter import dr_hub, hourly, survey
from loadrules.formats.meter.files import read_intervals, read_meter
from loadrules.formats.output import csv_bytes
from loadrules.formats.read_context import MeterOptions, ReadContext
from loadrules.formats.tables import read_table
from loadrules.grid import clock
from loadrules.runner.options import read_options

command = click.Group("meter", help="Show how a meter file is read, or convert it for DR Hub.")
_files = click.argument("files", nargs=-1, required=True)
_holds = click.option(
    "--holds", type=click.Choice(list(dr_hub.TYPES)), default="load", help="What the data is, as DR Hub types it."
)


class HubLocation(Model):
    location_id: Text
    dr_hub_location_id: Count
    dr_hub_registration_id: Count | None = None
    edc_account_number: Text | None = None


def _reader(values: dict[str, Any]) -> ReadContext:
    return ReadContext(read_options(MeterOptions, options.given(MeterOptions, values)))


@command.command("read", params=options.options_of(MeterOptions))
@_files
@_holds
def read(files: tuple[str, ...], holds: str, **values: Any) -> None:
    """Print hourly location_id, interval_end and kw as CSV.

    What the files were taken to be, with their gaps and spikes, goes to standard error. An hour with a gap has no row.
    """
    reader = _reader(values)
    intervals = read_intervals(gather({"meter": files})["meter"], reader, holds)
    rows = hourly.to_hourly(intervals, reader).frame()
    overview = survey.survey(intervals, rows, reader)
    table = pd.DataFrame({"location_id": rows["key"], "interval_end": clock.ends(rows["hour"]), "kw": rows["value"]})
    click.echo(csv_bytes(table), nl=False)
    click.echo(terminal.table(overview, 30), err=True)
    terminal.tell(reader.findings, reader.understood, err=True)


@command.command("dr-hub", params=options.options_of(MeterOptions))
@_files
@_holds
@click.option("--out", type=options.PATH, required=True, metavar="FILE", help="The XML file to write.")
@click.option("--csp", default="", help="The CSP's short name in DR Hub.")
@click.option(
    "--locations", metavar="FILE", help="location_id, dr_hub_location_id, [dr_hub_registration_id, edc_account_number]."
)
def write_dr_hub(files: tuple[str, ...], holds: str, out: Path, csp: str, locations: str | None, **values: Any) -> None:
    """Write hourly data as DR Hub's meter XML. Without --locations, each location's id is its EDC account number."""
    reader, paths = _reader(values), {"meter": files, "locations": [locations] if locations else []}
    sources = gather(dict(paths))
    rows = read_meter(sources["meter"], reader, holds).frame()
    summaries = {key: {"CSPShortName": csp, "EDCAccountNumber": key} for key in rows["key"].unique()}
    if locations:
        known = read_table(sources["locations"], HubLocation, reader, "locations")
        metered = pd.DataFrame({"location_id": list(summaries), "place": "the meter data"})
        Faults(
            [*repeats(known, ["location_id"]), *strangers(metered, "location_id", known["location_id"], locations)]
        ).raise_any()
        for row in records(known):
            ids = (row["dr_hub_location_id"], row["dr_hub_registration_id"], csp, row["edc_account_number"])
            summaries[row["location_id"]] = {
                tag: "" if id is None else str(id) for tag, id in zip(dr_hub.SUMMARY, ids, strict=True)
            }
    write_file(
        out,
        dr_hub.write_dr_hub(rows, summaries, dr_hub.TYPES[holds][0]),
        [Path(p) for own in paths.values() for p in own],
    )
    terminal.tell(reader.findings, reader.understood)
    click.echo(f"{len(rows):,} hours written to {out}")
