"""The jobs `load calculate`, `check`, `unrestricted`, `5cp` and `plc`."""

from fractions import Fraction
from functools import partial

from loadrules.calculators.load import AREA, plc
from loadrules.calculators.load.calculate import Flows, Losses, Metered, calculate
from loadrules.calculators.load.check import Entry, Report, check
from loadrules.calculators.load.peaks import Summer, five_peaks
from loadrules.calculators.load.unrestricted import LAYERS, Layered, unrestricted
from loadrules.core import values
from loadrules.core.errors import BadValueError, Faults, all_of, quote
from loadrules.core.frames import records
from loadrules.core.models import Model, Text, Year
from loadrules.formats.folder import file_name
from loadrules.formats.layouts import LoadRow, MeterRow
from loadrules.formats.load import read_load
from loadrules.formats.meter.files import read_meter
from loadrules.formats.power_meter import write_power_meter
from loadrules.formats.read_context import FileOptions, MeterOptions, ReadContext
from loadrules.formats.tables import read_rows, read_table
from loadrules.grid.zones import zone
from loadrules.reports.load import CHARTS
from loadrules.runner.determination import Determination
from loadrules.runner.job import Files, Input, Job

_LOAD = Input(
    "load", "Hourly MW: zone, interval_end, mw, or a published layout.", required=True, many=True, shape=LoadRow
)
_ADDBACKS = Input("addbacks", "addbacks.csv from `loadrules drop`.", many=True)
_LAYERS = (
    _ADDBACKS,
    Input(
        "peak_shaving", "Hourly MW shaved, such as hours.csv from `peak-shaving triggers`.", many=True, shape=LoadRow
    ),
    Input("solar", "Hourly MW of distributed solar output.", many=True, shape=LoadRow),
    Input("storage", "Hourly MW of battery discharge; negative while charging.", many=True, shape=LoadRow),
    Input("adjustments", "Hourly MW to add; negative to take a load out of the history.", many=True, shape=LoadRow),
)


class SummerOptions(MeterOptions):
    year: Year
    """The summer."""


class PlcOptions(MeterOptions):
    normalized_peak: list[Text]
    """ZONE=MW: the zone's weather-normalized peak."""


def _read_flows(files: Files, _: FileOptions, reader: ReadContext) -> Flows:
    tables: dict[str, type[Model]] = {"metered": Metered, "losses": Losses}
    return Flows(*all_of(*(partial(read_rows, files[name], model, reader, name) for name, model in tables.items())))


def _power_meter_files(determination: Determination) -> dict[str, bytes]:
    load, taken = determination.tables["load"], set[str]()
    return {
        f"power-meter/{file_name(row['zone'], taken)}.xml": write_power_meter(
            row["zone_id"], load[load["zone"] == row["zone"]]
        )
        for row in records(determination.tables["zones"].dropna(subset="zone_id"))
    }


def _read_report(files: Files, _: MeterOptions, reader: ReadContext) -> Report:
    return Report(
        *all_of(
            partial(read_load, files["load"], reader), partial(read_rows, files["entries"], Entry, reader, "entries")
        )
    )


def _read_layered(files: Files, _: MeterOptions, reader: ReadContext) -> Layered:
    given = {column: files[i.name] for column, i in zip(LAYERS, _LAYERS, strict=True) if files.get(i.name)}
    layers = (partial(read_load, sources, reader, may_be_empty=True) for sources in given.values())
    load, *tables = all_of(partial(read_load, files["load"], reader), *layers)
    return Layered(load, dict(zip(given, tables, strict=True)))


def _normalized_peaks(options: PlcOptions) -> dict[str, Fraction]:
    faults, peaks = Faults(), {}
    for name, sign, mw in (text.partition("=") for text in options.normalized_peak):
        with faults.gathering("--normalized-peak"):
            if not sign:
                raise BadValueError(f"{quote(name)} is not ZONE=MW.", "Write it as PECO=8400.")
            peaks[zone(name)] = values.number(mw)
    faults.raise_any()
    return peaks


def _read_customers(files: Files, options: PlcOptions, reader: ReadContext) -> plc.Customers:
    ours = ReadContext(options)  # our own tables have more columns than these, which is no news
    return plc.Customers(
        *all_of(
            partial(read_rows, files["customers"], plc.Customer, reader, "registrations"),
            partial(read_table, files["peaks"], plc.Peak, ours, "peaks"),
            partial(read_table, files["drops"], plc.Drop, ours, "hourly"),
            partial(read_table, files["zones"], plc.ZoneMean, ours, "zones"),
            partial(read_meter, files["meter"], reader),
            partial(_normalized_peaks, options),
        )
    )


_job = partial(Job, areas=("manual", AREA), template="load.html", charts=CHARTS)
CALCULATE = _job(
    name="load calculate",
    summary="Add up interchange, generation and 500 kV losses, and write Power Meter XML.",
    inputs=(
        Input(
            "metered",
            "zone, interval_end, interchange_mw, generation_mw, zone_id.",
            required=True,
            many=True,
            shape=Metered,
        ),
        Input("losses", "interval_end, then losses_mw, or injections_mw and withdrawals_mw.", many=True, shape=Losses),
    ),
    options=FileOptions,
    read=_read_flows,
    calculate=calculate,
    uploads=_power_meter_files,
)
CHECK = _job(
    name="load check",
    summary="Check hourly load for gaps, repeats, stuck values and spikes, and against the reporting rules.",
    inputs=(
        _LOAD,
        Input("entries", "zone, day, submitted_on: when each day was entered or edited.", many=True, shape=Entry),
    ),
    options=MeterOptions,
    read=_read_report,
    calculate=check,
)
UNRESTRICTED = _job(
    name="load unrestricted",
    summary="Add addbacks, peak shaving, solar, storage and adjustments to metered load.",
    inputs=(_LOAD, *_LAYERS),
    options=MeterOptions,
    read=_read_layered,
    calculate=unrestricted,
)
FIVE_PEAKS = _job(
    name="load 5cp",
    summary="Find a summer's five coincident peaks, and each zone's share.",
    inputs=(_LOAD, _ADDBACKS),
    options=SummerOptions,
    read=lambda files, options, reader: Summer(_read_layered(files, options, reader), options.year),
    calculate=five_peaks,
)
PLC = _job(
    name="load plc",
    summary="Work out customers' peak load contributions from their load at the five peaks.",
    inputs=(
        Input(
            "customers",
            "location_id, zone, loss_factor: a registrations file will do.",
            required=True,
            many=True,
            shape=plc.Customer,
        ),
        Input("meter", "Their interval load.", required=True, many=True, shape=MeterRow),
        Input("peaks", "peaks.csv from `load 5cp`.", required=True),
        Input("zones", "zones.csv from `load 5cp`. Without it, the customers are taken to be the whole zone."),
        Input("drops", "hourly.csv from `loadrules drop`, for their addbacks.", many=True),
    ),
    options=PlcOptions,
    read=_read_customers,
    calculate=plc.contributions,
)
