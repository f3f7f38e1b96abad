"""EDI 867 interval usage (X12 version 4010), in which utilities send meter data to suppliers and CSPs.

The loops and codes are those of the guides for Pennsylvania, New Jersey, Delaware and Maryland; Ohio; and Illinois.
"""

from collections.abc import Iterator, Sequence

import numpy as np
import pandas as pd

from loadrules.core import limits
from loadrules.core.errors import Faults, InputError
from loadrules.core.exact import Exact
from loadrules.core.figures import count, listing
from loadrules.formats.meter.documents import overlaps, x12
from loadrules.formats.meter.documents.columns import meter_frame
from loadrules.formats.meter.documents.edi_intervals import MeterIntervals, read_report, signed_values
from loadrules.formats.meter.documents.edi_reports import UsageReport, parse_report, without_cancelled
from loadrules.formats.meter.readings import UNITS, Readings
from loadrules.formats.read_context import ReadContext
from loadrules.formats.source import Source

_USAGE = "867"
_INTERVAL_FIX = "Ask the utility for interval usage (867 IU or HI)."


def recognizes(source: Source) -> bool:
    return x12.is_x12(source)


def read(source: Source, reader: ReadContext, holds: str) -> Iterator[Readings]:
    """The load of each account in one file. An 867 does not say what its meter is for, so `holds` is not used."""
    return read_together([source], reader)


def read_together(sources: Sequence[Source], reader: ReadContext) -> Iterator[Readings]:
    """The load of each account in some files. They are read as one, since a later file may cancel an earlier."""
    faults = Faults()
    reports: list[UsageReport] = []
    left_out: dict[str, set[str]] = {source.name: set() for source in sources}
    for source in sources:
        with faults.gathering(source.name):
            reports += _read_reports(source, left_out[source.name], reader)
    faults.raise_any()

    standing = without_cancelled(reports, reader)
    parts_by_account: dict[tuple[str, str], list[MeterIntervals]] = {}
    without_intervals = []
    for report in standing:
        with faults.gathering(report.place()):
            parts = read_report(report, left_out[report.source.name], reader)
            if parts:
                account = report.account or report.source.stem
                parts_by_account.setdefault((report.source.label, account), []).extend(parts)
            else:
                without_intervals.append(report)
    faults.raise_any()

    if not parts_by_account:
        raise _nothing_to_read(sources, bool(standing), set[str]().union(*left_out.values()))
    _tell_what_was_left_out(left_out, without_intervals, reader)
    for (label, account), parts in parts_by_account.items():
        for meter, meter_parts in _by_meter(_counted_once(parts, reader)).items():
            # A label names one location, whose meters are then those of all its accounts.
            meter_name = f"{account} {meter}".strip() if label else meter
            yield from _read_meter(meter_parts, label or account, meter_name, reader)


def _read_reports(source: Source, left_out: set[str], reader: ReadContext) -> list[UsageReport]:
    limits.check(source.name, "bytes", source.size, limits.EDI_BYTES)
    reports = []
    has_test_data = False
    for transaction in x12.transactions(reader.text(source), source.name):
        if transaction.kind == _USAGE:
            reports.append(parse_report(transaction, source))
            has_test_data |= transaction.is_test
        else:
            left_out.add(f"transactions of type {transaction.kind[:10]}")
    if has_test_data:
        message = "The sender marked it as test data (ISA15 is T)."
        reader.tell("test_data", source.name, message, "Check that it is the customer's real usage.")
    return reports


def _nothing_to_read(sources: Sequence[Source], has_standing_reports: bool, left_out: set[str]) -> InputError:
    place = listing(source.name for source in sources)
    if not has_standing_reports and not left_out:
        return InputError.at(place, "It has no usage that has not been cancelled.", "Add the file that restates it.")
    contents = f", only {listing(sorted(left_out))}" if left_out else ""
    return InputError.at(place, f"It is EDI with no intervals of kWh or kW{contents}.", _INTERVAL_FIX)


def _tell_what_was_left_out(
    left_out: dict[str, set[str]], without_intervals: list[UsageReport], reader: ReadContext
) -> None:
    for name, contents in left_out.items():
        if contents:
            message = f"These were not read as load: {listing(sorted(contents), most=20)}."
            reader.tell("other_rows", name, message, "None needed.", "note")
    for report in without_intervals:
        message = f"This transaction, for account {report.account}, has no intervals of kWh or kW."
        reader.tell("unread_meter", report.place(), message, _INTERVAL_FIX)


def _span(parts: list[MeterIntervals]) -> tuple[int, int]:
    """When the first interval starts and the last ends."""
    first_start = min(part.frame["start"].min() for part in parts)
    last_end = max((part.frame["start"] + part.frame["seconds"]).max() for part in parts)
    return first_start, last_end


def _counted_once(parts: list[MeterIntervals], reader: ReadContext) -> list[MeterIntervals]:
    """An account's intervals, without a total beside its own parts. It has service points, and they have meters."""
    kept = [part for part in parts if not part.service_point]
    for point in sorted({part.service_point for part in parts} - {""}):
        kept += _at_one_level([part for part in parts if part.service_point == point], point, reader)
    return _at_one_level(kept, "", reader)


def _at_one_level(parts: list[MeterIntervals], whole: str, reader: ReadContext) -> list[MeterIntervals]:
    """Keep either the parts whose `meter` is `whole`, or those of the single meters that add up to it.

    The level that spans longer is kept, or the whole if they tie. The other is kept only outside that span.
    """
    of_whole = [part for part in parts if part.meter == whole]
    of_meters = [part for part in parts if part.meter != whole]
    if not of_whole or not of_meters:
        return parts

    whole_start, whole_end = _span(of_whole)
    meters_start, meters_end = _span(of_meters)
    keeps_whole = whole_end - whole_start >= meters_end - meters_start
    kept = list(of_whole if keeps_whole else of_meters)
    first_start, last_end = _span(kept)
    dropped = 0
    for part in of_meters if keeps_whole else of_whole:
        is_outside = (part.frame["start"] >= last_end) | (part.frame["start"] + part.frame["seconds"] <= first_start)
        dropped += int((~is_outside).sum())
        if is_outside.any():
            kept.append(part._replace(frame=part.frame[is_outside]))
    if dropped:
        level = "single meters" if keeps_whole else "the whole"
        message = (
            f"Account {parts[0].report.account} is given both as a whole and by meter. "
            f"Left out, so as not to count twice: {count(dropped, 'interval')} of {level}."
        )
        reader.tell("other_rows", parts[0].report.place(), message, "None needed.", "note")
    return kept


def _by_meter(parts: list[MeterIntervals]) -> dict[str, list[MeterIntervals]]:
    parts_by_meter: dict[str, list[MeterIntervals]] = {}
    for part in parts:
        parts_by_meter.setdefault(part.meter, []).append(part)
    return parts_by_meter


def _read_meter(parts: list[MeterIntervals], location: str, meter: str, reader: ReadContext) -> Iterator[Readings]:
    """A `Readings` for each loop of a meter that has the best values of some interval."""
    ranks = overlaps.ranks_of([(part.unit != "kwh", part.frame["seconds"].min()) for part in parts])
    recency = overlaps.ranks_of([part.report.date for part in parts])
    frames = [part.frame.assign(part=n, rank=ranks[n], recency=recency[n]) for n, part in enumerate(parts)]
    rows = _without_superseded(pd.concat(frames, ignore_index=True), parts, reader)

    is_outranked = overlaps.is_outranked(rows)
    if is_outranked.any():
        lost = count(int(is_outranked.sum()), "interval")
        message = f"Left out, as the same hours are given in kWh or in shorter intervals: {lost}."
        reader.tell("other_rows", _place(rows, int(is_outranked.argmax()), parts), message, "None needed.", "note")
        rows = rows[~is_outranked]

    fix = "If one is a channel of received energy, name it with --received-channel. If not, ask the utility."
    overlaps.refuse_conflicts(rows, lambda position: _place(rows, position, parts), fix)
    for number in rows["part"].unique():
        part = parts[number]
        layout = f"EDI 867; times mark the end; {part.clock or 'times carry their own time zone'}"
        frame = meter_frame(rows[rows["part"] == number], location, meter)
        yield Readings(part.report.source.name, frame, UNITS[part.unit], layout, part.clock)


def _place(rows: pd.DataFrame, position: int, parts: list[MeterIntervals]) -> str:
    part = parts[int(rows["part"].iloc[position])]
    return part.report.place(rows["row"].iloc[position])


def _without_superseded(rows: pd.DataFrame, parts: list[MeterIntervals], reader: ReadContext) -> pd.DataFrame:
    """Where reports of different dates give one interval, keep the latest. One that is not billed comes last."""
    has_value = ~Exact.of(rows["value"]).missing
    precedence = pd.Series(np.where(rows["is_billed"], rows["recency"], -1)).where(has_value, -2)
    if precedence[has_value].nunique() <= 1:
        return rows
    is_superseded = (precedence < precedence.groupby([rows["start"], rows["seconds"]]).transform("max")).to_numpy()
    is_superseded = is_superseded & has_value
    kept = rows[~is_superseded]

    # Historical and monthly reports overlap as a rule. It is news only where they differ.
    superseded = rows[is_superseded & rows["is_billed"]]
    both = pd.concat([kept, superseded], ignore_index=True)
    is_repeat = both[["start", "seconds"]].assign(value=signed_values(both)).duplicated()
    is_changed = ~is_repeat.to_numpy()[len(kept) :]
    if is_changed.any():
        message = f"A later report gives other values, which were used: {count(int(is_changed.sum()), 'interval')}."
        cure = "Check that the later report is a correction."
        reader.tell("restated", _place(superseded, int(is_changed.argmax()), parts), message, cure)
    return kept
