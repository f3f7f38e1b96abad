"""The jobs `load calculate`, `check`, `unrestricted`, `5cp` and `plc`: their inputs, and how those are read."""

from fractions import Fraction
from functools import partial

import pandas as pd

from loadrules.calculators.drop.inputs import meter_timezones
from loadrules.calculators.load import AREA
from loadrules.calculators.load.calculate import MeteredFlows, MeteredHour, SystemLosses, calculate_load
from loadrules.calculators.load.check import PowerMeterEntry, ReportedLoad, check_load
from loadrules.calculators.load.peaks import FivePeaksInputs, five_peaks
from loadrules.calculators.load.plc import (
    HourlyDrop,
    PeakHour,
    PlcCustomer,
    PlcInputs,
    ZoneMean,
    peak_load_contributions,
)
from loadrules.calculators.load.unrestricted import LayeredLoad, unrestricted_load
from loadrules.core.errors import BadValueError, Faults, quote, run_all
from loadrules.core.frames import records
from loadrules.core.models import Text, Year
from loadrules.core.units import quantity
from loadrules.formats.folder import file_name
from loadrules.formats.layouts import LoadRow, MeterRow
from loadrules.formats.meter.files import read_meter
from loadrules.formats.read_context import FileOptions, MeterOptions, ReadContext
from loadrules.formats.zone_load.power_meter import write_power_meter
from loadrules.formats.zone_load.read import read_amounts, read_load
from loadrules.grid.zones import read_whole_zone
from loadrules.jobs.drop.headings import read_registrations
from loadrules.reports.load import CHARTS
from loadrules.runner.determination import Determination
from loadrules.runner.job import Files, Input, Job
from loadrules.runner.tables import read_input

_load_job = partial(Job, areas=("manual", AREA), template="load.html", charts=CHARTS)

_LOAD = Input(
    "load", "Hourly MW: zone, interval_end, mw, or a published layout.", required=True, many=True, shape=LoadRow
)


# load calculate

_METERED = Input(
    "metered",
    "zone, interval_end, interchange_mw, generation_mw, zone_id.",
    required=True,
    many=True,
    shape=MeteredHour,
)
_LOSSES = Input(
    "losses", "interval_end, then losses_mw, or injections_mw and withdrawals_mw.", many=True, shape=SystemLosses
)


def _read_flows(files: Files, _: FileOptions, reader: ReadContext) -> MeteredFlows:
    metered, losses = run_all(
        lambda: read_input(_METERED, files, reader, needs_rows=True),
        lambda: read_input(_LOSSES, files, reader, needs_rows=True),
    )
    return MeteredFlows(metered=metered, losses=losses)


def _power_meter_files(determination: Determination) -> dict[str, bytes]:
    """An XML file to upload to Power Meter, for each zone whose id is known."""
    load = determination.tables["load"]
    zones_with_ids = determination.tables["zones"].dropna(subset="zone_id")
    names_taken = set[str]()
    uploads = {}
    for row in records(zones_with_ids):
        path = f"power-meter/{file_name(row['zone'], names_taken)}.xml"
        uploads[path] = write_power_meter(row["zone_id"], load[load["zone"] == row["zone"]])
    return uploads


CALCULATE = _load_job(
    name="load calculate",
    summary="Add up interchange, generation and 500 kV losses, and write Power Meter XML.",
    inputs=(_METERED, _LOSSES),
    options=FileOptions,
    read=_read_flows,
    calculate=calculate_load,
    uploads=_power_meter_files,
)


# load check

_ENTRIES = Input(
    "entries", "zone, day, submitted_on: when each day was entered or edited.", many=True, shape=PowerMeterEntry
)


def _read_reported_load(files: Files, _: MeterOptions, reader: ReadContext) -> ReportedLoad:
    load, entries = run_all(
        lambda: read_load(files[_LOAD.name], reader),
        lambda: read_input(_ENTRIES, files, reader, needs_rows=True),
    )
    return ReportedLoad(load=load, entries=entries)


CHECK = _load_job(
    name="load check",
    summary="Check hourly load for gaps, repeats, stuck values and spikes, and against the reporting rules.",
    inputs=(_LOAD, _ENTRIES),
    options=MeterOptions,
    read=_read_reported_load,
    calculate=check_load,
)


# load unrestricted

_ADDBACKS = Input("addbacks", "addbacks.csv from `loadrules drop`.", many=True, shape=LoadRow, is_result=True)
_INPUT_OF_LAYER = {
    "addback_mw": _ADDBACKS,
    "peak_shaving_mw": Input(
        "peak_shaving", "Hourly MW shaved, such as hours.csv from `peak-shaving triggers`.", many=True, shape=LoadRow
    ),
    "solar_mw": Input("solar", "Hourly MW of distributed solar output.", many=True, shape=LoadRow),
    "storage_mw": Input(
        "storage", "Hourly MW of battery discharge; negative while charging.", many=True, shape=LoadRow
    ),
    "adjustment_mw": Input(
        "adjustments", "Hourly MW to add; negative to take a load out of the history.", many=True, shape=LoadRow
    ),
}


def _read_layered_load(files: Files, _: MeterOptions, reader: ReadContext) -> LayeredLoad:
    """Read the load, and each layer that the job takes and was given."""
    supplied = {layer: files[declared.name] for layer, declared in _INPUT_OF_LAYER.items() if files.get(declared.name)}
    # A layer may have no rows: a summer with no events has an addbacks.csv that is only a header.
    layer_readers = [partial(read_amounts, sources, reader, may_be_empty=True) for sources in supplied.values()]
    load, *layers = run_all(lambda: read_load(files[_LOAD.name], reader), *layer_readers)
    return LayeredLoad(load=load, layers=dict(zip(supplied, layers, strict=True)))


UNRESTRICTED = _load_job(
    name="load unrestricted",
    summary="Add addbacks, peak shaving, solar, storage and adjustments to metered load.",
    inputs=(_LOAD, *_INPUT_OF_LAYER.values()),
    options=MeterOptions,
    read=_read_layered_load,
    calculate=unrestricted_load,
)


# load 5cp


class FivePeaksOptions(MeterOptions):
    year: Year
    """The year of the summer, such as 2026."""


def _read_five_peaks_inputs(files: Files, options: FivePeaksOptions, reader: ReadContext) -> FivePeaksInputs:
    return FivePeaksInputs(layered=_read_layered_load(files, options, reader), year=options.year)


FIVE_PEAKS = _load_job(
    name="load 5cp",
    summary="Find a summer's five coincident peaks, and each zone's share.",
    inputs=(_LOAD, _ADDBACKS),
    options=FivePeaksOptions,
    read=_read_five_peaks_inputs,
    calculate=five_peaks,
)


# load plc

_CUSTOMERS = Input(
    "customers",
    "location_id, zone, loss_factor: a registrations file will do.",
    required=True,
    many=True,
    shape=PlcCustomer,
)
_METER = Input("meter", "The customers' interval meter data.", required=True, many=True, shape=MeterRow)
_PEAKS = Input("peaks", "peaks.csv from `load 5cp`.", required=True, shape=PeakHour, is_result=True)
_ZONES = Input(
    "zones",
    "zones.csv from `load 5cp`. Without it, the customers are taken to be the whole zone.",
    shape=ZoneMean,
    is_result=True,
)
_DROPS = Input(
    "drops",
    "hourly.csv from `loadrules drop`, for the customers' addbacks.",
    many=True,
    shape=HourlyDrop,
    is_result=True,
)


class PlcOptions(MeterOptions):
    normalized_peak: list[Text]
    """A zone's weather-normalized peak, as ZONE=MW. Give it once for each zone."""


def _parse_normalized_peaks(options: PlcOptions) -> dict[str, Fraction]:
    faults = Faults()
    peak_mw_by_zone = {}
    for text in options.normalized_peak:
        zone_name, equals_sign, mw = text.partition("=")
        with faults.gathering("--normalized-peak"):
            if not equals_sign:
                raise BadValueError(f"{quote(text)} is not ZONE=MW.", "Write it as PECO=8400.")
            peak_mw_by_zone[read_whole_zone(zone_name)] = quantity(mw, "MW")
    faults.raise_any()
    return peak_mw_by_zone


def _read_customers(files: Files, reader: ReadContext) -> pd.DataFrame:
    """Read the customers, and keep their ids and time zones for the meter files, which must be read afterwards."""
    customers = read_registrations(_CUSTOMERS, files, reader, needs_rows=True)
    reader.registered_locations = frozenset(customers["location_id"])
    reader.location_timezones.update(meter_timezones(customers))
    return customers


def _read_plc_inputs(files: Files, options: PlcOptions, reader: ReadContext) -> PlcInputs:
    # Our own tables have more columns than are read here. This context keeps the notes about that out of the result.
    unreported = ReadContext(options)
    customers, peaks, drops, zone_means, meter, normalized_peak_mw = run_all(
        lambda: _read_customers(files, reader),
        lambda: read_input(_PEAKS, files, unreported),
        lambda: read_input(_DROPS, files, unreported, sheet="hourly"),
        lambda: read_input(_ZONES, files, unreported),
        lambda: read_meter(files[_METER.name], reader),
        lambda: _parse_normalized_peaks(options),
    )
    return PlcInputs(
        customers=customers,
        peaks=peaks,
        drops=drops,
        zone_means=zone_means,
        meter=meter,
        normalized_peak_mw=normalized_peak_mw,
    )


PLC = _load_job(
    name="load plc",
    summary="Work out customers' peak load contributions from their load at the five peaks.",
    inputs=(_CUSTOMERS, _METER, _PEAKS, _ZONES, _DROPS),
    options=PlcOptions,
    read=_read_plc_inputs,
    calculate=peak_load_contributions,
)
