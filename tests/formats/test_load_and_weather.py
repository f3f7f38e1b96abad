"""Published layouts of hourly zonal load, and of weather."""

import csv
import gzip
import io
from datetime import UTC, timedelta
from pathlib import Path

import pandas as pd
import pytest

from loadrules import InputError
from loadrules.formats.read_context import ReadContext
from loadrules.formats.source import Source
from loadrules.formats.weather import read_weather
from tests.support import Output, hours, loadrules, refusal, write

FALL = hours("2026-11-01")


def cleaned(path, *options):
    """The MW that `load check` reads from a file, by (zone, interval_end)."""
    rows = Output("load", "check", "--load", path, "--set", "repair_spikes=false", *options).rows("cleaned")
    return {(row["zone"], row["interval_end"]): float(row["mw"]) for row in rows}


def expected(zone, scale=1):
    """The fall day that every layout here holds: 100 MW in its first hour, 101 in its second, and so on."""
    ends = [*FALL[1:], hours("2026-11-02")[0]]
    return {(zone, end.isoformat(timespec="minutes")): (100 + n) * scale for n, end in enumerate(ends)}


def test_data_miner_sums_areas_and_keeps_the_rto_apart():
    def us(t):
        return f"{t.month}/{t.day}/{t.year} {t:%I:%M:%S %p}"

    areas = [("DPL", "DPLCO", 2), ("DPL", "EASTON", 1), ("CE", "CE", 1), ("RTO", "RTO", 4)]
    rows = [
        {"datetime_beginning_utc": us(t.astimezone(UTC)), "datetime_beginning_ept": us(t), "nerc_region": "RFC"}
        | {"mkt_region": "MIDATL", "zone": zone, "load_area": area, "mw": (100 + n) * scale, "is_verified": "True"}
        for n, t in enumerate(FALL)
        for zone, area, scale in areas
    ]
    assert cleaned(write("hrl.csv", rows)) == expected("DPL", 3) | expected("COMED") | expected("RTO", 4)
    reordered = [dict(reversed(row.items())) for row in rows]
    titled = write("titled.csv", "Hourly Load: Metered\n\n" + Path(write("hrl.csv", reordered)).read_text())
    assert cleaned(titled) == cleaned("hrl.csv") == expected("DPL", 3) | expected("COMED") | expected("RTO", 4)
    assert Output("load", "check", "--load", write("hrl.csv", rows[1:])).findings("areas_change")
    assert Output("load", "check", "--load", write("hrl.csv", [rows[0] | {"mw": ""}, *rows[1:]])).findings("gaps")
    assert "No hourly load" in refusal("load", "check", "--load", write("hrl.csv", [row | {"mw": ""} for row in rows]))
    del rows[21]
    assert Output("load", "check", "--load", write("hrl.csv", rows)).column("repairs", "fault", zone="DPL") == [
        "missing"
    ]


def test_kaggle_is_hour_ending_eastern():
    rows = [{"Datetime": t.replace(tzinfo=None) + timedelta(hours=1), "DAYTON_MW": 100 + n} for n, t in enumerate(FALL)]
    assert cleaned(write("k.csv", rows)) == expected("DAYTON")


def test_eia_930_is_hour_ending_utc():
    ends = [t.astimezone(UTC) + timedelta(hours=1) for t in FALL]
    rows = [{"date_time": f"{end:%Y-%m-%d %H:%M:%S}", "demand (MW)": 100 + n} for n, end in enumerate(ends)]
    assert cleaned(write("eia930_PJM-DOM_2026.csv", rows)) == expected("DOM")
    bulk = [
        {"Balancing Authority": authority, "Data Date": "11/01/2026", "Hour Number": n + 1, "Sub-Region": "DUQ"}
        | {
            "Demand (MW)": 100 + n,
            "Local Time at End of Hour": "",
            "UTC Time at End of Hour": f"{end:%m/%d/%Y %I:%M:%S %p}",
        }
        for n, end in enumerate(ends)
        for authority in ("PJM", "MISO")
    ]
    assert cleaned(write("bulk.csv", bulk)) == expected("DLCO")


@pytest.mark.slow
def test_the_real_raw_files_agree_with_the_tidy_ones(data):
    for raw, zone, hour in [
        ("COMED_hourly.csv", "COMED", "2016-07-21T17:00-04:00"),
        ("eia930_PJM-DOM_2021.csv", "DOM", "2021-07-21T17:00-04:00"),
    ]:
        with gzip.open(data / f"load/{zone}.csv.gz", "rt") as file:
            tidy = {row["interval_end"]: float(row["mw"]) for row in csv.DictReader(file)}
        assert cleaned(data / "raw" / raw)[zone, hour] == tidy[f"{hour[:10]}T21:00:00Z"]


def test_pjms_power_meter_examples(data):
    folder = data / "formats/powermeter"
    assert cleaned(f"PECO={folder}/hourlyLoadValues-create.xml")["PECO", "2013-11-05T02:00-05:00"] == 2
    assert len(cleaned(folder / "DailySubmission_SHORTDAY_GMT.xml")) == 23
    assert "intervalValue" in refusal("load", "check", "--load", folder / "DailySubmission_LONGDAY_GMT.xml")


def weather(path, *options):
    return list(csv.DictReader(io.StringIO(loadrules("load", "weather", path, *options).stdout)))


LCD = "STATION,DATE,REPORT_TYPE,HourlyDewPointTemperature,HourlyDryBulbTemperature,HourlySkyConditions,HourlyStationPressure,HourlyWindSpeed\n"


@pytest.mark.parametrize(
    "content",
    [
        "2026 07 15 19   300   200 10110   270    50     7 -9999 -9999\n2026 07 15 20 -9999 -9999 -9999 -9999 -9999 9 0 0",
        LCD
        + "72530094846,2026-07-15T13:00:00,FM-15,68,86,FEW:02 30 BKN:07 250,29.2,11.185\n72530094846,2026-07-15T14:00:00,FM-15,,99s,,,",
        LCD + "USW00094846,2026-07-15T13:00:00,FM-15,20,30,BKN:07 76,989.1,5\nUSW00094846,2026-07-15T23:59:00,SOD,,,,,",
        "Station_ID|Year|Month|Day|Hour|Minute|temperature|temperature_Quality_Code|dew_point_temperature|wind_speed|sky_cover_1\n"
        "USW00094846|2026|7|15|19|0|30|5|20|5|BKN:07\nUSW00094846|2026|7|15|20|0|55|3|||",
        "#DEBUG: a comment\nstation,valid,tmpf,dwpf,relh,sknt,skyc1,skyc2\nORD,2026-07-15 19:00,86,68,M,9.7192,FEW,BKN\nORD,2026-07-15 19:05,M,M,M,M,M,M",
    ],
    ids=["ISD-Lite", "LCD", "metric LCD", "GHCNh", "ASOS"],
)
def test_every_published_layout_gives_the_same_observation(content):
    # 30 °C with a dew point of 20 °C is 55% humidity, by the saturation pressures 23.39 and 42.46 hPa.
    [row] = weather(f"ORD={write('w.txt', content)}", *(["--timezone=central"] if "Hourly" in content else []))
    assert (row["station"], row["time"], row["temp_f"], row["cloud_frac"]) == (
        "ORD",
        "2026-07-15T19:00+00:00",
        "86",
        "0.875",
    )
    assert (float(row["rh_pct"]), float(row["wind_mph"])) == (
        pytest.approx(55.1, abs=0.1),
        pytest.approx(11.185, abs=0.001),
    )


def test_an_lcd_file_whose_units_cannot_be_told_is_refused():
    assert "metric or in US units" in refusal(
        "load", "weather", write("w.csv", LCD + "USW00094846,2026-07-15T13:00:00,,20,30,,,5")
    )


def test_the_real_isd_lite_file(data):
    rows = weather(data / "raw/isd_lite_725300-2017.gz")
    assert (rows[0]["time"], rows[0]["temp_f"], rows[0]["cloud_frac"]) == ("2017-01-01T00:00+00:00", "30.92", "0.25")
    assert len(rows) > 8700


@pytest.mark.parametrize("encoding", ["utf-8-sig", "utf-16"])
@pytest.mark.parametrize(
    "content",
    [
        '"tmpf";"valid";"station"\n"86";"2026-07-15 19:00";"ORD"',
        "2026 07 15 19   300   200 10150   180    50     7 0 0\n",
    ],
    ids=["ASOS", "ISD-Lite"],
)
def test_published_weather_survives_being_saved_again(content, encoding):
    Path("w.txt").write_text(content, encoding=encoding)
    assert [(row["time"], row["temp_f"]) for row in weather("w.txt")] == [("2026-07-15T19:00+00:00", "86")]


def test_a_damaged_weather_value_is_not_taken_for_a_missing_one():
    content = "station;valid;tmpf\nORD;2026-07-15 18:00;85\nORD;2026-07-15 19:00;86,5"
    assert "row 3, column tmpf" in refusal("load", "weather", write("w.csv", content))


def test_times_in_utc_are_read_quickly_only_if_all_are_sound():
    def read(*times):
        text = "time,temp_f\n" + "".join(f"{time},70\n" for time in times)
        return read_weather([Source("PIT.csv", text.encode())], ReadContext())["time"].tolist()

    assert (
        read("2024-02-29T23:51:00Z") == read("2024-02-29 18:51-05:00") == [pd.Timestamp("2024-02-29 23:51", tz="UTC")]
    )
    with pytest.raises(InputError, match="row 3, column time"):
        read("2023-02-28T23:00:00Z", "2023-02-29T23:00:00Z")
