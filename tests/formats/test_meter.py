"""Every layout must give what the tidy file gives. The files are made up, with the quirks of real ones."""

import csv
import gzip
import io
import json
import zipfile
from datetime import datetime, timedelta
from itertools import product

import pandas as pd
import pytest
import xlwt
from lxml import etree

from loadrules.formats.meter.files import read_intervals, read_meter
from loadrules.formats.read_context import MeterOptions, ReadContext
from loadrules.formats.source import Source, collect
from loadrules.grid import clock
from tests.formats.meter_samples import (
    FALL,
    LONG,
    PLAIN,
    SPRING,
    dr_hub,
    ends,
    green_button,
    intervals,
    lines,
    local,
    long,
    tidy,
    wide,
    workbook,
)
from tests.support import EASTERN, hours, loadrules, one_line, refusal, write

EVERY_DAY = pytest.mark.parametrize("day", [PLAIN, FALL, SPRING])


def read_and_told(content, *options, name="A.csv"):
    """What `meter read` prints, in the form of `tidy`, and what it says about the file."""
    result = loadrules("meter", "read", write(name, content), *options)
    rows = list(csv.reader(io.StringIO(result.stdout)))
    return [(location, end, float(kw)) for location, end, kw in rows[1:]], one_line(result.stderr)


def read(content, *options, name="A.csv"):
    hourly, _ = read_and_told(content, *options, name=name)
    return hourly


def told(content, *options):
    _, said = read_and_told(content, *options)
    return said


def refused(content, *options, name="A.csv"):
    return refusal("meter", "read", write(name, content), *options)


def read_directly(content):
    """As `read`, without the command's survey of the file, which takes as long as the reading."""
    hourly = read_meter([Source("A.csv", content.encode())], ReadContext(MeterOptions())).frame()
    ends = [end.isoformat(timespec="minutes") for end in clock.ends(hourly["hour"])]
    return list(zip(hourly["key"], ends, map(float, hourly["value"]), strict=True))


@EVERY_DAY
@pytest.mark.parametrize("minutes", [60, 15])
@pytest.mark.parametrize("layout", LONG)
def test_long_layouts_in_either_order(layout, minutes, day):
    header, cells_of = LONG[layout]
    rows = [cells_of(interval) for interval in intervals(day, minutes)]
    assert read_directly(lines(header, rows)) == tidy(day)
    assert read_directly(lines(header, rows[::-1])) == tidy(day)


@EVERY_DAY
@pytest.mark.parametrize("number", [lambda n, t: n, lambda n, t: t.hour + 1], ids=["counted", "on the clock"])
def test_date_plus_hour_ending(day, number):
    assert read(lines("Date,HE,kW", ((day, number(n, t), 4 * n) for n, t in enumerate(hours(day), 1)))) == tidy(day)


@EVERY_DAY
def test_comed_adds_its_meters_and_keeps_channel_1(day):
    header = "INTERVAL USAGE DATA\n\nService Agreement/Choice ID,METER_NBR,CHANNEL_NBR,RECORDING_DT," + ",".join(
        f"KW_INTERVAL_{n}" for n in range(1, 51)
    )
    content = lines(
        header, [["007", meter, channel, day, *wide(day, 30)] for meter, channel in [(1, 1), (2, 1), (2, 3)]]
    )
    hourly, said = read_and_told(content)
    assert hourly == tidy(day, "007")  # two meters, each of half the kW
    assert "channel is 3 were left out" in said


def firstenergy(day):
    """Three customers: one with delivered and received channels, one with no data, and one with two meters."""
    labels = [*ends(15)[:-1], "2359", *(f"{end} DST" for end in ends(15)[4:8])]

    def block(prefix, scale):
        header = ",".join(f"{prefix}{label if prefix else label.lstrip('0')},QTY" for label in labels)
        return lines(
            f"Detailed Interval Usage\nReading Date,{header}",
            [[day, *(f"{kwh and kwh * scale},QD" for kwh in wide(day, 15))]],
        )

    parts = [
        "Customer Identifier,\t0801",
        "Billed from,Billed to,kWh",
        "01/01/2026,02/01/2026,500",
        block("D ", 3),
        block("R ", 2),
        "Customer Identifier,\t0802",
        "No Interval Data Found",
        "Customer Identifier,\t0803",
        block("", 1),
        block("", 1),
    ]
    return "\n".join(parts)


@EVERY_DAY
def test_firstenergy_has_customers_meters_and_channels(day):
    hourly, said = read_and_told(firstenergy(day), "--unit", "kwh")
    assert hourly == tidy(day, "0801") + tidy(day, "0803", 2)
    assert "Customer 0802 has no interval data" in said


def test_firstenergy_names_no_unit():
    assert "does not name its unit" in refused(firstenergy(PLAIN))


def test_duquesne_has_bills_above_and_a_partial_day():
    header = ",".join(f"{n},{n} QTY" for n in range(1, 25))
    rows = [["07/15/2026", *(f"{kwh},Actual" for kwh in wide(PLAIN, 60)[:24]), "OK"], ["07/16/2026", 7, "Actual"]]
    content = lines(
        f"Customer Identity,42\nStart Date,End Date,kWh\n06/01/2026,07/01/2026,900\n\nDetailed Interval Usage\nReading Date,{header},Quality",
        rows,
    )
    assert read(content) == [*tidy(location="42"), ("42", "2026-07-16T01:00-04:00", 7)]


@EVERY_DAY
def test_esg_mixes_units_and_splits_a_date_over_rows(day):
    labels = [f"Interval Ending {end}" for end in ends(15)] + [f"Interval Ending {end} DS" for end in ends(15)[4:8]]
    cells = wide(day, 15)
    date = int(day.replace("-", ""))
    rows = [
        [date, "KH", "M1", *cells[:50], *[""] * 46, *cells[96:]],
        [date, "KH", "M1", *[""] * 50, *cells[50:96]],
        [date, "K3", "M1", *cells],
    ]
    sheets = {
        "Summary": [["Account", 5]],
        "IDR Quantity": [
            ["Title"],
            [],
            [],
            [],
            [],
            ["Report Period Date", "Measurement Unit", "Meter Number", *labels],
            *rows,
        ],
    }
    assert read(workbook(sheets), name="A.xlsx") == tidy(day, "M1")


@pytest.mark.parametrize("first", [0, 1], ids=["starts", "ends"])
def test_dominion_is_told_by_its_column_order(first):
    labels = [
        f"{datetime(2026, 1, 1) + timedelta(minutes=30 * n):%I:%M %p} kWH".lstrip("0") for n in range(first, first + 48)
    ]
    rows = [["Account No", "Recorder ID", "Date", *labels], ["0099", "R1", "07/15/2026", *wide(PLAIN, 30)[:48]]]
    assert read(workbook({"Usage": rows}), name="A.xlsx") == tidy(location="0099")


@EVERY_DAY
def test_25_columns_in_order_with_a_title_and_totals(day):
    cells = [4 * n for n in range(1, len(hours(day)) + 1)]
    row = [day, *cells, *[""] * (25 - len(cells)), sum(cells)]
    content = lines(
        "My site\nUnits,kW\nDate," + ",".join(f"HE{n}" for n in range(1, 26)) + ",Total", [row, ["Total", *row[1:]]]
    )
    hourly, said = read_and_told(content)
    assert hourly == tidy(day)
    assert ("--extra-hour last" in said) == (day == FALL)


def test_the_repeated_hour_may_be_the_last_column():
    assert read(
        lines("Date," + ",".join(map(str, range(1, 26))), [[FALL, *wide(FALL, 60)]]), "--unit=kwh", "--extra-hour=last"
    ) == tidy(FALL)


def test_a_spring_day_may_be_filled_with_zero_but_not_with_load():
    header = "Date," + ",".join(f"HE{n}" for n in range(1, 25))
    assert read(lines(header, [[SPRING, *wide(SPRING, 60, 0)[:24]]]), "--unit=kwh") == tidy(SPRING)
    full = lines(header, [[SPRING, *wide(SPRING, 60, 9)[:24]]])
    assert "--timezone EST" in refused(full, "--unit=kwh")
    assert len(read(full, "--unit=kwh", "--timezone=EST")) == 24


def test_pseg_has_headings_above_and_needs_its_stamp_and_unit():
    table = long("Date/Time,Usage", lambda i: (f"{i.end:%m/%d/%Y %H:%M}", i.kwh))
    content = "Account 5\nInterval report\n" + table.replace(",", "\t")
    assert "--stamp start or --stamp end" in refused(content, "--unit=kwh")
    assert "--unit" in refused(content, "--stamp=end")
    assert read(content, "--unit=kwh", "--stamp=end") == tidy()


def test_no_header_unknown_headings_and_one_column_a_location():
    assert read(long("", lambda i: (f"{i.end:%Y-%m-%d %H:%M}", i.kwh)), "--unit=kw", "--stamp=end") == tidy()
    odd = long("wann,x,y", lambda i: (i.end.isoformat(), 0, i.kwh))
    assert read(odd, "--column=end=wann", "--column=value=y", "--unit=kw") == tidy()
    two_locations = long("interval_end,P (kW),Q (kW)", lambda i: (i.end.isoformat(), i.kw, 2 * i.kw))
    assert read(two_locations) == tidy(location="P") + tidy(location="Q", scale=2)


def test_channels_by_row_and_meters_that_replace_each_other():
    rows = []
    for interval in intervals():
        rows.append((interval.end.isoformat(), "Delivered", interval.kwh + 1))
        rows.append((interval.end.isoformat(), "Received", 1))
    assert read(lines("interval_end,channel,kwh", rows)) == tidy()
    replaced_at_9 = long("account,meter,interval_end,kwh", lambda i: ("A", i.start.hour < 9, i.end.isoformat(), i.kwh))
    assert read(replaced_at_9) == tidy()


def test_an_hour_that_one_of_two_meters_lacks_is_a_gap():
    rows = [("A", meter, i.end.isoformat(), i.kwh / 2) for i, meter in product(intervals(), "12")]
    assert read(lines("account,meter,interval_end,kwh", rows[:-1])) == tidy()[:-1]


def test_an_autumn_hour_given_once_is_a_gap_even_in_a_file_that_repeats_itself():
    once = [row for n, row in enumerate(local(FALL)) if n != 2]
    for rows in (once, once + once):
        assert read(lines("interval_start,kwh", rows)) == [row for n, row in enumerate(tidy(FALL)) if n != 2]
    assert "60 minutes from 2026-11-01T01:00-05:00" in told(lines("interval_start,kwh", once))


def test_a_row_at_2_on_the_spring_day():
    rows = local(SPRING)
    assert read(lines("interval_start,kwh", [*rows[:2], (f"{SPRING} 02:00", 12), *rows[3:]])) == tidy(SPRING)
    assert read(lines("interval_start,kwh", [*rows[:2], (f"{SPRING} 02:00", 0), *rows[2:]])) == tidy(SPRING)
    assert "row 4 It has load at a time" in refused(
        lines("interval_start,kwh", [*rows[:2], (f"{SPRING} 02:00", 5), *rows[2:]])
    )


def test_central_time_is_an_hour_behind():
    content = lines("interval_start,kwh", local())
    assert read(content, "--timezone", "central")[0] == ("A", "2026-07-15T02:00-04:00", 4)
    assert "Eastern Prevailing Time (assumed)" in told(content)


def test_overlapping_downloads_count_once_and_must_agree():
    rows = local()
    write("first.csv", lines("interval_start,kwh", rows[:15]))
    write("second.csv", lines("interval_start,kw", rows[10:]))
    assert loadrules("meter", "read", "A=first.csv", "A=second.csv").stdout.splitlines()[1:] == [
        f"{a},{b},{c:.3f}" for a, b, c in tidy()
    ]
    write("second.csv", lines("interval_start,kwh", local(minutes=15)))
    assert "two values" in refusal("meter", "read", "A=first.csv", "A=second.csv")


@pytest.mark.parametrize("stamp", ["start", "end"])
@pytest.mark.parametrize(("first", "then"), [(15, 60), (60, 15)])
def test_the_interval_may_change_within_a_file(stamp, first, then):
    morning = [interval for interval in intervals(PLAIN, first) if interval.start.hour < 12]
    afternoon = [interval for interval in intervals(PLAIN, then) if interval.start.hour >= 12]
    rows = [(getattr(interval, stamp).isoformat(), interval.kwh) for interval in morning + afternoon]
    content = lines(f"interval_{stamp},kwh", rows)
    hourly, said = read_and_told(content)
    assert hourly == tidy()
    assert "both 15-minute and 60-minute" in said


def test_blanks_and_lone_quarters_are_gaps_not_zeros_or_whole_hours():
    rows = [
        (time, "" if time.endswith("03:15") else kwh)
        for time, kwh in local(minutes=15)
        if time[-5:-3] not in ("07", "08") or time[-2:] == "00"
    ]
    assert read(lines("interval_start,kwh", rows)) == [row for n, row in enumerate(tidy()) if n not in (3, 7, 8)]


def test_a_spike_is_pointed_out_and_left_alone():
    content = lines("interval_start,kwh", [(time, 900 if time.endswith("05:00") else 4) for time, _ in local()])
    assert "1 spike: 2026-07-15 HE6 (900.000 kW)" in told(content)
    assert read(content)[5][2] == 900


@pytest.mark.parametrize(
    ("content", "said"),
    [
        (lines("Date,kWh", [(f"2026-07-0{d}", 24) for d in range(1, 9)]), "dates but no times"),
        (lines("interval_end,kWh", [(f"2026-07-0{d}T00:00-04:00", 24) for d in range(1, 4)]), "24 hours apart"),
        (lines("interval_end,kWh", [(f"2026-07-01 {h}:00", 2) for h in range(0, 24, 2)]), "2 hours apart"),
        (lines("Start,End,kWh", [("2026-06-01 00:00", "2026-07-01 00:00", 700)]), "covers 720 hours"),
        (lines("TYPE,interval_start,USAGE", [("Natural gas usage", *row) for row in local()]), "no electric load"),
        (lines("interval_start,USAGE,UNITS", [(*row, "therms") for row in local()]), "no electric load"),
        (lines("interval_start,Usage (therms)", local()), "is not electricity"),
        (lines("interval_start,Usage (kVARh)", local()), "No header"),
        (lines("interval_start,kwh", [*local(), (f"{PLAIN} 10:07", 1)]), "does not fit the clock hour"),
        (lines("interval_start,kwh", [*local(), ("soon", 1), (f"{PLAIN} 23:00", 96)]), "row 26, column interval_start"),
        (lines("interval_start,kwh", [*local()[:5], (f"{PLAIN} 05:00", "1,024")]), "row 7 It has 3 fields"),
        (
            lines("location_id,interval_start,Line kWh,Shop kWh", [("A", *row, 1) for row in local()]),
            "--column value=HEADING",
        ),
    ],
)
def test_what_is_not_interval_load_is_refused(content, said):
    assert said in refused(content, "--unit=kwh")


def excel_97(rows):
    book = xlwt.Workbook()
    sheet = book.add_sheet("Usage")
    time_style = xlwt.easyxf(num_format_str="yyyy-mm-dd hh:mm")
    for row_number, row in enumerate(rows):
        for column, cell in enumerate(row):
            sheet.write(
                row_number, column, cell, time_style if isinstance(cell, datetime) else xlwt.Style.default_style
            )
    buffer = io.BytesIO()
    book.save(buffer)
    return buffer.getvalue()


def test_every_container():
    rows = [("A", end.replace(tzinfo=None), kwh) for _, end, kwh, _ in intervals()]
    text = lines("location_id,interval_end,kwh", rows).encode()
    archive = io.BytesIO()
    with zipfile.ZipFile(archive, "w") as inside:
        inside.writestr("data/A.csv.gz", gzip.compress(text))
        inside.writestr("__MACOSX/._A.csv", b"\0\5")
    frame = pd.DataFrame(rows, columns=["location_id", "interval_end", "kwh"])
    zoned = frame.assign(interval_end=frame["interval_end"].dt.tz_localize(EASTERN)).astype(
        {"location_id": "category", "kwh": "float32"}
    )
    files = {
        "a.gz": gzip.compress(text),
        "a.zip": archive.getvalue(),
        "a.xls": excel_97([list(frame), *rows]),
        "a.xlsx": workbook({"S": [list(frame), *rows]}),
    }
    for name, content in (files | {"a.parquet": frame.to_parquet(), "b.parquet": zoned.to_parquet()}).items():
        assert read(content, name=f"all/{name}") == tidy(), name
    assert len(loadrules("meter", "read", "all").stdout.splitlines()) == 25


def test_green_button_with_its_multiplier_and_channels():
    # In Green Button, unit 72 is Wh, unit 169 is therms, and direction 19 is from the customer to the grid.
    delivered = ({"uom": 72, "powerOfTenMultiplier": -3}, 3e6)
    received = ({"uom": 72, "powerOfTenMultiplier": 3, "flowDirection": 19}, 2)
    assert read(green_button(delivered, received, ({"uom": 169}, 5)), name="A.xml") == tidy(FALL)
    assert "gas" in refused(green_button(({"uom": 169}, 5)), name="A.xml")
    assert "--unit" in refused(green_button(({}, 1)), name="A.xml")


@EVERY_DAY
def test_dr_hub_xml_goes_out_and_comes_back(day):
    xml = dr_hub(day)
    assert etree.fromstring(xml).findtext(".//EDCAccountNumber") == "0012<&"
    assert read(xml, name="hub.xml") == tidy(day, "77")
    assert "no measurement of type HOURLY_GEN" in refusal("meter", "read", "hub.xml", "--holds", "generation")


def test_dr_hub_interval_data():
    infos = "".join(
        f"<measurementInfo><timestamp>{i.end.isoformat()}</timestamp><type>FIVE_MINUTE_LOAD</type><value>{i.kw:.0f}</value></measurementInfo>"
        for i in intervals(PLAIN, 5)
    )
    xml = f'<h:intervalDataList xmlns:h="http://drhub.pjm.com/"><intervalData><summaryInfo><locationId>7</locationId></summaryInfo>{infos}</intervalData></h:intervalDataList>'
    assert read(xml, "--stamp=end", name="A.xml") == tidy(location="7")


@EVERY_DAY
def test_dr_hub_xml_is_valid_against_pjms_schema(data, day):
    assert etree.XMLSchema(file=str(data / "formats/drhub/drhub-app.xsd")).validate(etree.fromstring(dr_hub(day)))


@pytest.mark.slow
def test_the_real_downloads(data):
    folder = data / "meters/exports"
    for name, expected in json.loads((folder / "expected.json").read_text()).items():
        if expected["expect"] != "read":
            assert any(word in refusal("meter", "read", folder / name) for word in ("billing", "gas"))
            continue
        reader = ReadContext(
            MeterOptions(timezone=expected["time_zone"], unit="kwh" if name.startswith("duke") else None)
        )
        [group] = read_intervals(collect(str(folder / name)), reader)
        frame = group.intervals.frame().groupby(["start", "seconds"], as_index=False)["kwh"].sum()
        start = frame["start"].to_numpy()
        end = start + frame["seconds"].to_numpy()
        assert (len(frame), set(frame["seconds"])) == (expected["readings"], {expected["interval_minutes"] * 60}), name
        assert float(frame["kwh"].sum()) == expected["total_kwh"], name
        assert [start[0], end[-1]] == [
            datetime.fromisoformat(expected[key]).timestamp()
            for key in ("first_interval_start_utc", "last_interval_end_utc")
        ]
        gaps = [gap for gap, following in zip(end, start[1:], strict=False) if gap != following]
        # A lone 01:00 is taken as the first; for this one file, the meter's XML shows that it was the second.
        shift = 3600 if name == "peco_hourly_fall_dst.csv" else 0
        assert gaps == [datetime.fromisoformat(gap["from_utc"]).timestamp() + shift for gap in expected["gaps"]], name
    assert "does not name its unit" in refusal("meter", "read", folder / "duke_15min.xml")


def test_the_real_building_with_no_header(data):
    path = data / "meters/lbnl/test_kw.csv"
    quarters = [float(line.split(",")[1]) for line in path.read_text().splitlines()[1:5]]
    first = read(path.read_bytes(), "--unit=kw", "--stamp=end", "--timezone=pacific")[0]
    assert first == ("A", "2013-08-01T04:00-04:00", pytest.approx(sum(quarters) / 4, abs=0.00051))
