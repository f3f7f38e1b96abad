"""`loadrules meter`."""

from pathlib import Path
from typing import Any

import click
import pandas as pd

from loadrules.calculators.consistency import repeated_rows, unknown_references
from loadrules.commands import options, terminal
from loadrules.commands.options import Arguments
from loadrules.commands.running import flat_paths, open_files, open_inputs
from loadrules.core.errors import Faults
from loadrules.core.frames import records
from loadrules.core.models import Count, Model, Text
from loadrules.formats.folder import write_file
from loadrules.formats.meter import survey
from loadrules.formats.meter.documents import dr_hub
from loadrules.formats.meter.files import hours_of, read_intervals, read_meter
from loadrules.formats.output import csv_bytes
from loadrules.formats.read_context import MeterOptions, ReadContext
from loadrules.formats.tables import read_table
from loadrules.grid import clock
from loadrules.runner.options import read_options

_MOST_LOCATIONS_SHOWN = 30

command = click.Group("meter", help="Show how a meter file is read, or convert it for DR Hub.")
_files_argument = click.argument("files", nargs=-1, required=True)
_holds_option = click.option(
    "--holds", type=click.Choice(list(dr_hub.TYPES)), default="load", help="What the data is, as DR Hub types it."
)


class HubLocation(Model):
    """A row of `--locations`: the ids by which PJM's DR Hub knows one of the user's locations."""

    location_id: Text
    dr_hub_location_id: Count
    dr_hub_registration_id: Count | None = None
    edc_account_number: Text | None = None


def _read_context(arguments: Arguments) -> ReadContext:
    return ReadContext(read_options(MeterOptions, options.given(MeterOptions, arguments)))


@command.command("read", params=options.options_of(MeterOptions))
@_files_argument
@_holds_option
def read(files: tuple[str, ...], holds: str, **arguments: Any) -> None:
    """Print hourly location_id, interval_end and kw as CSV.

    What the files were taken to be, with their gaps and spikes, goes to standard error. An hour with a gap has no row.
    """
    reader = _read_context(arguments)
    intervals = read_intervals(open_files(files), reader, holds)
    hours = hours_of(intervals, reader, holds).frame()
    overview = survey.survey(intervals, hours, reader)
    reader.tell_unused_timezone_names()

    table = pd.DataFrame({"location_id": hours["key"], "interval_end": clock.ends(hours["hour"]), "kw": hours["value"]})
    click.echo(csv_bytes(table), nl=False)
    click.echo(terminal.table(overview, _MOST_LOCATIONS_SHOWN), err=True)
    terminal.print_layouts(reader.understood, err=True)
    terminal.print_findings(reader.findings, err=True)


@command.command("dr-hub", params=options.options_of(MeterOptions))
@_files_argument
@_holds_option
@click.option("--out", type=options.PATH, required=True, metavar="FILE", help="The XML file to write.")
@click.option("--csp", default="", help="The CSP's short name in DR Hub.")
@click.option(
    "--locations", metavar="FILE", help="location_id, dr_hub_location_id, [dr_hub_registration_id, edc_account_number]."
)
def write_dr_hub(
    files: tuple[str, ...], holds: str, out: Path, csp: str, locations: str | None, **arguments: Any
) -> None:
    """Write hourly data as DR Hub's meter XML. Without --locations, each location's id is its EDC account number."""
    reader = _read_context(arguments)
    paths = {"meter": list(files), "locations": [locations] if locations else []}
    sources = open_inputs(paths)
    hours = read_meter(sources["meter"], reader, holds).frame()
    reader.tell_unused_timezone_names()
    location_ids = list(hours["key"].unique())

    # Each location's `summaryInfo` element, as the text of each tag.
    summaries = {location_id: {"CSPShortName": csp, "EDCAccountNumber": location_id} for location_id in location_ids}
    if locations:
        hub_locations = read_table(sources["locations"], HubLocation, reader, "locations")
        _check_each_is_listed_once(location_ids, hub_locations, locations)
        for row in records(hub_locations):
            summaries[row["location_id"]] = _summary_of(row, csp)

    measurement_type = dr_hub.TYPES[holds][0]
    write_file(out, dr_hub.write_dr_hub(hours, summaries, measurement_type), flat_paths(paths))
    terminal.print_layouts(reader.understood)
    terminal.print_findings(reader.findings)
    click.echo(f"{len(hours):,} hours written to {out}")


def _check_each_is_listed_once(metered_ids: list[str], hub_locations: pd.DataFrame, file_name: str) -> None:
    metered = pd.DataFrame({"location_id": metered_ids, "place": "the meter data"})
    faults = Faults(repeated_rows(hub_locations, ["location_id"]))
    faults += unknown_references(metered, "location_id", hub_locations["location_id"], file_name)
    faults.raise_any()


def _summary_of(hub_location: dict[str, Any], csp: str) -> dict[str, str]:
    in_order_of_tags = (
        hub_location["dr_hub_location_id"],
        hub_location["dr_hub_registration_id"],
        csp,
        hub_location["edc_account_number"],
    )
    texts = ["" if value is None else str(value) for value in in_order_of_tags]
    return dict(zip(dr_hub.SUMMARY, texts, strict=True))
