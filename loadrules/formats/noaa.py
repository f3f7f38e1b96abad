"""Weather as NOAA (ISD-Lite, LCD, GHCNh) and the Iowa Environmental Mesonet (ASOS) publish it."""

import io
import re
from collections.abc import Callable
from datetime import UTC, datetime, timedelta, timezone, tzinfo
from typing import Any

import numpy as np
import pandas as pd

from loadrules.core.errors import InputError, quote
from loadrules.core.exact import Exact, Floats
from loadrules.core.values import Dialect, normalize_word
from loadrules.formats.cells.read import read_sheets
from loadrules.formats.cells.sheet import Sheet
from loadrules.formats.cells.workbook import is_workbook
from loadrules.formats.meter.intervals import in_utc
from loadrules.formats.meter.stamps import stamps
from loadrules.formats.read_context import ReadContext
from loadrules.formats.source import Source

_MPH_A_METER_A_SECOND, _MPH_A_KNOT = 3600 / 1609.344, 1852 / 1609.344
_OKTAS = {"CLR": 0, "SKC": 0, "NSC": 0, "FEW": 2, "SCT": 4, "BKN": 7, "OVC": 8, "VV": 8}
_FAILED_CHECKS = ["2", "3", "6", "7"]
"""GHCNh's quality codes for suspect and erroneous values."""
_BYTE_ORDER_MARKS = b"\xef\xbb\xbf\xff\xfe"
_NO_VALUE = r"|m|t|\*+|null|nan|n/a|-?[0-9.]+[sv]+"
"""Missing, a trace, or a value marked suspect or variable."""
_ISD_LITE = re.compile(rb"\s*\d{4} \d\d \d\d \d\d( +-?\d+){8}\s")
_RANGES = {"temp_f": (-80, 140), "rh_pct": (0, 100), "wind_mph": (0, 200), "cloud_frac": (0, 1)}
Observed = tuple[str, dict[str, Any]]
"""How the file was read, and `time` (seconds from 1970 UTC) with the columns in `_RANGES`."""


def read_published(source: Source, reader: ReadContext) -> pd.DataFrame | None:
    """The observations, or `None` if the file is in none of these layouts."""
    head = source.data[:30_000].replace(b"\0", b"").lower().lstrip(_BYTE_ORDER_MARKS)  # UTF-16 too
    head = b"" if is_workbook(source) else head
    table = next((read for marks, read in _TABLES.items() if re.search(marks, head)), None)
    if table:
        how, columns = table(_Table(read_sheets(source, reader)[0]), reader)
    elif _ISD_LITE.match(head):
        how, columns = _isd_lite(source, reader)
    else:
        return None
    frame, dropped = pd.DataFrame(columns), 0
    for name, (low, high) in _RANGES.items():
        wild = (frame[name] < low) | (frame[name] > high)
        frame[name], dropped = Exact.from_floats(frame[name].mask(wild), 3), dropped + wild.sum()
    if dropped:
        reader.tell(
            "weather_range", source.name, f"Values out of range were left blank: {dropped}.", "Check the source."
        )
    reader.understood.append((source.name, how))
    station = source.label or columns.get("station", source.stem)
    frame = frame.assign(
        station=station, time=frame["time"].astype("datetime64[s]").dt.tz_localize(UTC), place=source.name
    )
    return frame.dropna(subset=list(_RANGES), how="all")


def _fahrenheit(celsius: Floats) -> Floats:
    return celsius * 9 / 5 + 32


def _humidity(temp_f: Floats, dew_f: Floats, stated: Floats | None = None) -> Floats:
    """The stated humidity, or else from the dew point by the Magnus formula (Alduchov and Eskridge's constants)."""
    temp, dew = ((degrees - 32) * 5 / 9 for degrees in (temp_f, dew_f))
    derived = np.minimum(100, 100 * np.exp(17.625 * dew / (243.04 + dew) - 17.625 * temp / (243.04 + temp)))
    return np.where(np.isnan(stated), derived, stated) if stated is not None else np.asarray(derived)


def _isd_lite(source: Source, reader: ReadContext) -> Observed:
    try:
        rows = np.loadtxt(io.StringIO(reader.text(source)), ndmin=2)
        time = pd.to_datetime(pd.DataFrame(rows[:, :4], columns=["year", "month", "day", "hour"]))
    except (ValueError, OverflowError):
        raise InputError.at(
            source.name, "It begins as ISD-Lite, but a line is damaged.", "Download it again."
        ) from None
    rows[rows == -9999] = np.nan
    temp, dew, sky = _fahrenheit(rows[:, 4] / 10), _fahrenheit(rows[:, 5] / 10), rows[:, 9]
    return "NOAA ISD-Lite; UTC; from °C, dew point, m/s and oktas", {
        "time": time.to_numpy().astype("datetime64[s]").astype(np.int64),
        "temp_f": temp,
        "rh_pct": _humidity(temp, dew),
        "wind_mph": rows[:, 8] / 10 * _MPH_A_METER_A_SECOND,
        "cloud_frac": np.where(sky <= 8, sky / 8, np.nan),
    }


class _Table:
    """A published table, whose header may follow lines of comment."""

    def __init__(self, sheet: Sheet) -> None:
        header = sheet.cells.index[~sheet.matches(0, "#.*")][0]
        self.body, self.names = sheet.between(header), [normalize_word(cell) for cell in sheet.row(header)]
        if self.body.cells.empty:
            raise InputError.at(sheet.name, "It has no rows.", "Download it again.")

    def text(self, *names: str) -> "pd.Series[str]":
        column = next((self.names.index(name) for name in names if name in self.names), None)
        return pd.Series(
            "" if column is None else np.asarray(self.body.column(column)), range(len(self.body.cells)), "str"
        )

    def numbers(self, name: str) -> Floats:
        """M, a suspect value such as 45s, and one that failed its quality check, are blank."""
        failed = self.text(f"{name}_quality_code").isin(_FAILED_CHECKS)
        texts = self.text(name).mask(failed, "")
        numbers = pd.to_numeric(texts, errors="coerce").to_numpy(dtype=np.float64)
        for row in np.flatnonzero(np.isnan(numbers) & ~texts.str.fullmatch(_NO_VALUE, case=False))[:1]:
            place = self.body.place(self.body.cells.index[row], name)
            raise InputError.at(place, f"{quote(texts[row])} is not a number.", "Use the file as it was downloaded.")
        return numbers

    def times(self, texts: "pd.Series[str]", zone: tzinfo) -> Any:
        cells: Any = pd.Categorical(texts)
        found = stamps(cells, Dialect(), lambda position: self.body.place(self.body.cells.index[position]))
        series = pd.factorize(self.text("station"))[0].astype(np.int64)
        return np.where(found.is_local, in_utc(found.wall, series, zone)[0], found.plain)

    def cloud(self, pattern: str) -> Floats:
        """The largest cover of any layer, in oktas as in BKN:07, or else by its code."""

        def oktas(text: str) -> float:
            layers = re.findall(r"([A-Z]{2,3})(?::(\d\d))?", text)
            return max((min(int(n), 8) if n else _OKTAS[code] for code, n in layers if code in _OKTAS), default=np.nan)

        columns = [self.text(name) for name in self.names if re.fullmatch(pattern, name)] or [self.text()]
        covers = pd.concat([column.map({text: oktas(text) for text in column.unique()}) for column in columns], axis=1)
        return covers.max(axis=1).to_numpy(dtype=np.float64) / 8


def _asos(table: _Table, reader: ReadContext) -> Observed:
    zone = reader.timezone if reader.options.timezone and "valid_utc" not in table.names else UTC
    temp, dew = (np.fmax(table.numbers(f"{name}f"), _fahrenheit(table.numbers(f"{name}c"))) for name in ("tmp", "dwp"))
    return f"Iowa Mesonet ASOS; {zone}, unless --timezone says otherwise; from knots and sky codes", {
        "station": table.text("station"),
        "time": table.times(table.text("valid", "valid_utc"), zone),
        "temp_f": temp,
        "rh_pct": _humidity(temp, dew, table.numbers("relh")),
        "wind_mph": np.fmax(table.numbers("sped"), table.numbers("sknt") * _MPH_A_KNOT),
        "cloud_frac": table.cloud(r"skyc\d"),
    }


def _one_station(table: _Table) -> None:
    if table.text("station", "station_id").nunique() > 1:
        raise InputError.at(
            table.body.name, "It holds several stations.", "Put each in a file of its own, named as ORD=FILE."
        )


def _ghcnh(table: _Table, _: ReadContext) -> Observed:
    _one_station(table)
    year, month, day, hour, minute = map(table.text, ("year", "month", "day", "hour", "minute"))
    written = year + "-" + month + "-" + day + " " + hour + ":" + minute.str.zfill(2)
    temp, dew = (_fahrenheit(table.numbers(name)) for name in ("temperature", "dew_point_temperature"))
    return "NOAA GHCNh; UTC; from °C, m/s and oktas", {
        "time": table.times(table.text("date") if "date" in table.names else written, UTC),
        "temp_f": temp,
        "rh_pct": _humidity(temp, dew, table.numbers("relative_humidity")),
        "wind_mph": table.numbers("wind_speed") * _MPH_A_METER_A_SECOND,
        "cloud_frac": table.cloud(r"sky_cover(_layer|_summation)?_\d"),
    }


def _lcd(table: _Table, reader: ReadContext) -> Observed:
    """The file names neither its units nor its zone. Pressure shows the first; its times are local standard time."""
    _one_station(table)
    pressure = np.fmax(table.numbers("hourlystationpressure"), table.numbers("hourlyaltimetersetting"))
    if np.isnan(pressure).all() and not table.text("station").str.isdigit().all():
        cause = "It could be in metric or in US units, and has no pressure to tell by."
        raise InputError.at(table.body.name, cause, "Download it with HourlyStationPressure.")
    metric = bool((pressure > 100).any())
    zone = timezone(reader.timezone.utcoffset(datetime(2001, 1, 1)) or timedelta())
    if not reader.options.timezone:
        message = "LCD keeps the station's standard time, which was taken to be Eastern."
        reader.tell("lcd_zone", table.body.name, message, "For Chicago, say --timezone central.")
    temp, dew = (table.numbers(f"hourly{name}temperature") for name in ("drybulb", "dewpoint"))
    temp, dew = (_fahrenheit(temp), _fahrenheit(dew)) if metric else (temp, dew)
    return f"NOAA LCD; {zone} all year; {'from °C and m/s' if metric else '°F and mph'}", {
        "time": table.times(table.text("date"), zone),
        "temp_f": temp,
        "rh_pct": _humidity(temp, dew, table.numbers("hourlyrelativehumidity")),
        "wind_mph": table.numbers("hourlywindspeed") * (_MPH_A_METER_A_SECOND if metric else 1),
        "cloud_frac": table.cloud("hourlyskyconditions"),
    }


_TABLES: dict[bytes, Callable[[_Table, ReadContext], Observed]] = {
    rb"hourlydrybulbtemperature": _lcd,
    rb"\btemperature_quality_code|\|dew_point_temperature": _ghcnh,
    rb"\bvalid.*\btmp[fc]\b|\btmp[fc]\b.*\bvalid": _asos,
}
