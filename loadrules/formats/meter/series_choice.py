"""Which of a location's readings are series of their own, and which only say the same thing again."""

from collections.abc import Sequence
from dataclasses import replace

import numpy as np
import pandas as pd

from loadrules.core.exact import Mask
from loadrules.core.frames import is_true
from loadrules.core.times import SECONDS_PER_DAY
from loadrules.formats.meter.intervals import TIME_BITS
from loadrules.formats.meter.merging import Intervals
from loadrules.formats.meter.placing import Unplaced
from loadrules.formats.meter.readings import Channel, MeterLabels, Readings, coded, joined, ranks
from loadrules.formats.meter.remarks import Remarks, RowRemark

Part = Readings | Unplaced
_SERIES = ["location", "meter", "channel"]


def readings_of(part: Part) -> Readings:
    return part.readings if isinstance(part, Unplaced) else part


def _only(part: Part, keep: Mask) -> Part:
    readings = replace(readings_of(part), frame=readings_of(part).frame[keep])
    return Unplaced(readings, part.written.rows(keep)) if isinstance(part, Unplaced) else readings


def with_services_as_meters(parts: Sequence[Part]) -> list[Part]:
    """Make two meters of two downloads for one location that name different accounts, services or meters.

    A download that names none may be of the same meter as one that does, so one name alone changes nothing.
    """
    names_by_location: dict[int, list[set[str]]] = {}
    for readings in map(readings_of, parts):
        if any(readings.service):
            for code in np.unique(readings.frame["location"].cat.codes).tolist():
                names = names_by_location.setdefault(code, [set() for _ in MeterLabels._fields])
                for seen, name in zip(names, readings.service, strict=True):
                    seen.update(filter(None, [name]))
    return [_named_by_service(part, names_by_location) for part in parts]


def _named_by_service(part: Part, names_by_location: dict[int, list[set[str]]]) -> Part:
    readings = readings_of(part)
    if not any(readings.service):
        return part
    location_codes, codes_in_use = pd.factorize(readings.frame["location"].cat.codes)
    labels = []
    for code in codes_in_use.tolist():
        names = zip(readings.service, names_by_location[code], strict=True)
        labels.append(" ".join(name for name, seen in names if len(seen) > 1))
    label_codes, distinct_labels = pd.factorize(pd.Index(labels))
    meter = joined([pd.Categorical(readings.frame["meter"]), coded(label_codes[location_codes], distinct_labels)])
    readings = replace(readings, frame=readings.frame.assign(meter=meter))
    return Unplaced(readings, part.written) if isinstance(part, Unplaced) else readings


def without_demand_beside_energy(parts: Sequence[Part], remarks: Remarks) -> list[Part]:
    """Where one file gives a meter's kW as well as its kWh, only the kWh are read. The kW may be peaks, not means.

    A meter that changes from one to the other keeps both.
    """
    energy_by_file: dict[str, list[Part]] = {}
    for part in parts:
        if readings_of(part).unit.is_energy:
            energy_by_file.setdefault(readings_of(part).file, []).append(part)

    kept = []
    for part in parts:
        readings = readings_of(part)
        if readings.unit.is_energy or readings.file not in energy_by_file:
            kept.append(part)
            continue
        is_beside = _is_beside(
            _series_and_times(part), pd.concat(map(_series_and_times, energy_by_file[readings.file]))
        )
        remark = RowRemark(
            name="other_rows",
            table=readings.name,
            message=f"Values in {readings.unit.name} were left out, since the file gives the energy for that time.",
            is_counted=True,
            severity="note",
        )
        remarks.add(remark, readings.frame["row"].to_numpy()[is_beside])
        if not is_beside.all():
            kept.append(_only(part, ~is_beside))
    return kept


def _series_and_times(part: Part) -> pd.DataFrame:
    readings = readings_of(part)
    columns = {
        "location": readings.frame["location"].cat.codes.to_numpy(),
        "meter": readings.frame["meter"].astype("str").to_numpy(),
        "channel": readings.optional_column("channel") == Channel.RECEIVED,
        "time": part.written.times.plain if isinstance(part, Unplaced) else readings.frame["start"].to_numpy(),
    }
    return pd.DataFrame(columns)


def _is_beside(demand: pd.DataFrame, energy: pd.DataFrame) -> Mask:
    """For each row of demand: whether its series overlaps one of energy, or has energy and just one row a day."""
    energy_spans = energy.groupby(_SERIES)["time"].agg(first_energy="min", last_energy="max")
    rows = demand.assign(day=demand["time"] // SECONDS_PER_DAY).join(energy_spans, on=_SERIES)
    series = rows.groupby(_SERIES)
    starts_before_end = series["time"].transform("min") <= rows["last_energy"]
    ends_after_start = series["time"].transform("max") >= rows["first_energy"]
    is_daily = series["day"].transform("nunique") == series["day"].transform("size")
    return ((starts_before_end & ends_after_start) | (is_daily & rows["first_energy"].notna())).to_numpy()


def with_unnamed_meters_recognized(intervals: Intervals) -> Intervals:
    """An unnamed meter that has the very readings of a named one, wherever both have any, is that meter."""
    if "" not in intervals.meters or len(intervals.meters) == 1:
        return intervals
    unnamed_code = intervals.meters.get_loc("")
    is_unnamed = intervals.meter == unnamed_code
    columns = {name: getattr(intervals, name) for name in ("location", "meter", "channel", "start", "seconds", "kwh")}
    rows = pd.DataFrame(columns)
    is_known = ~intervals.kwh.missing
    keys = ["location", "channel", "start", "seconds"]
    pairs = rows[~is_unnamed & is_known].merge(rows[is_unnamed & is_known][[*keys, "kwh"]], on=keys)
    pairs = pairs.assign(is_equal=is_true(pairs["kwh_x"] == pairs["kwh_y"]), has_load=is_true(pairs["kwh_x"] != 0))
    verdicts = pairs.groupby(["location", "meter"]).agg(is_equal=("is_equal", "all"), has_load=("has_load", "any"))
    twins = verdicts[verdicts["is_equal"] & verdicts["has_load"]].reset_index()

    meter_by_location = np.full(len(intervals.locations), unnamed_code)
    meter_by_location[twins["location"]] = twins["meter"]
    return replace(intervals, meter=np.where(is_unnamed, meter_by_location[intervals.location], intervals.meter))


def with_exports_joined_to_meters(intervals: Intervals) -> Intervals:
    """A meter that has only a received channel is that channel of another, if just one other lacks it."""
    is_received = intervals.channel == Channel.RECEIVED
    if len(intervals.meters) == 1 or not is_received.any():
        return intervals
    columns = {
        "location": intervals.location,
        "meter": intervals.meter,
        "only_received": is_received,
        "only_delivered": intervals.channel == Channel.DELIVERED,
    }
    meters = pd.DataFrame(columns).groupby(["location", "meter"]).all().reset_index()
    exporting = meters[meters["only_received"]].drop_duplicates("location", keep=False)
    importing = meters[meters["only_delivered"]].drop_duplicates("location", keep=False)
    pairs = exporting.merge(importing, on="location", suffixes=("", "_importing"))

    old_meter = np.full(len(intervals.locations), -1)
    new_meter = old_meter.copy()
    old_meter[pairs["location"]] = pairs["meter"]
    new_meter[pairs["location"]] = pairs["meter_importing"]
    is_moved = intervals.meter == old_meter[intervals.location]
    return replace(intervals, meter=np.where(is_moved, new_meter[intervals.location], intervals.meter))


def net_where_given(intervals: Intervals) -> Intervals:
    """Leave out what a meter's other channels say of any time for which it has a net reading. They are in order."""
    is_net = intervals.channel == Channel.NET
    if is_net.all() or not is_net.any():
        return intervals
    starts = (ranks(intervals.location, intervals.meter) << TIME_BITS) + intervals.start
    net_starts = starts[is_net]
    net_ends = net_starts + intervals.seconds[is_net]
    # The last net interval that starts before this one ends is the only one that need be tried.
    last = np.searchsorted(net_starts, starts + intervals.seconds) - 1
    overlaps_net = (last >= 0) & (net_ends[last] > starts)
    return intervals.rows(is_net | ~overlaps_net)
