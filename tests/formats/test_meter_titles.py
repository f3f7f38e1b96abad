"""What stands around the rows of a meter file: titles, sections, sheets and footnotes. The files are made up."""

import pytest

from loadrules.core.errors import InputError
from loadrules.formats.meter import titles
from loadrules.formats.meter.files import read_meter
from loadrules.formats.meter.preamble import Preamble
from loadrules.formats.meter.readings import Channel
from loadrules.formats.meter.words import Quantity
from loadrules.formats.read_context import MeterOptions, ReadContext
from loadrules.formats.source import Source
from tests.formats.meter_samples import workbook

HEADER = "interval_end,kwh\n"


def rows(value, day="2026-07-15"):
    return f"{day} 14:00,{value}\n{day} 15:00,{value}\n"


def table(value, day="2026-07-15"):
    return HEADER + rows(value, day)


def sheet(text):
    return [line.split(",") for line in text.splitlines()]


class Reading:
    """A file that has been read. A dictionary of texts stands for a workbook's sheets."""

    def __init__(self, content, holds="load", **options):
        if isinstance(content, dict):
            source = Source("A.xlsx", workbook({title: sheet(text) for title, text in content.items()}))
        else:
            source = Source("A.csv", content.encode())
        reader = ReadContext(MeterOptions(interval=60, **options))
        series = read_meter([source], reader, holds)
        self.locations = list(series.keys)
        self.kw = list(series.values)
        self.understood = " ".join(text for _, text in reader.understood)
        self.findings = " ".join(finding.message for finding in reader.findings)
        self.warnings = " ".join(finding.message for finding in reader.findings if finding.severity == "warning")


@pytest.mark.parametrize(
    ("content", "warning"),
    [
        (f"Meter,1\n{table(100)}Meter,2\n{HEADER}", "meter 2 has a header, and no rows"),
        (f"Account,1\n{HEADER}Account,2\n{table(100)}", "account 1 has a header, and no rows"),
        (f"Meter,1\nNo data\nMeter,2\n{table(100)}", "No readings follow for meter 1"),
        ({"Meter 1": table(100), "Meter 2": HEADER}, "has a header, and no rows"),
        (f"Actual\n{table(100)}Forecast\n{table(30, '2026-07-16')}", "'Forecast', says that it holds a forecast"),
        (f"{table(100)}Forecast\n{rows(30, '2026-07-16')}", "'Forecast', says that it holds a forecast"),
        (f"Gas\n{table(5)}Electric\n{table(100)}", "not electricity"),
        (f"Usage and Generation\n{table(100)}", "has the word 'generation'"),
        (f"Time Zone,Central\nAll times are Eastern Time\n{table(100)}", "'Central', was not applied"),
        (f"interval_end,kWh (000s)\n{rows(100)}", "the factor '(000s)', which was not applied"),
        (f"Meter,1,Multiplier,40\n{table(100)}", "multiplier of '40'"),
        (f"Time Zone,Eastern Standard Time\n{table(100)}", "On 2026-07-15 that is an hour away"),
        (f"Time Zone,CDT\n{table(100, '2026-12-15')}", "On 2026-12-15 that is an hour away"),
    ],
)
def test_what_could_change_the_load_is_a_warning(content, warning):
    reading = Reading(content)
    assert reading.kw == [100, 100]
    assert warning in reading.warnings


@pytest.mark.parametrize(
    ("content", "kw"),
    [
        (f"Meter,1\nChannel,Delivered\n{table(100)}Meter,2\nChannel,Received\n{table(30)}", 70),
        (f"Delivered\n{table(100)}Received\n{table(30)}", 70),
        ({"Import": table(100), "Export": table(30), "Net": table(70)}, 70),
        (f"Data Export\n{table(100)}", 100),
        (f"Data Export\nUsage\n{table(100)}Usage\n{table(100)}", 100),
        ({"Output": table(100)}, 100),
        (f"Next Generation Foods\n{table(100)}", 100),
        (f"Time Zone,Central\nAll times are Central Time\n{table(100)}", 100),
        (f"Values in MWh\ninterval_end,value\n{rows(2)}", 2000),
        (f"{table(100)}Max,100\nMin kW,100", 100),
        (f"Time Zone,EDT\n{table(100)}", 100),
        (f"Meter,1\nUnits,kW\n{table(100)}Meter,2\nUnit of Measurement,MWh\n{table(1)}".replace("kwh", "usage"), 1100),
        ("date,hour ending,kwh\n7/15/2026,1,100\n7/15/2026,2,100\n7/15/2026,Daily Total,200", 100),
    ],
)
def test_what_is_clear_is_read_with_no_warning(content, kw):
    reading = Reading(content)
    assert reading.kw == [kw, kw]
    assert not reading.warnings


@pytest.mark.parametrize("label", ["Customer", "Site", "Account"])
def test_each_customer_site_or_account_is_a_location(label):
    reading = Reading(f"{label},111\n{table(100)}{label},222\n{table(30)}")
    assert reading.locations == ["111", "222"]
    assert reading.kw == [100, 100, 30, 30]
    assert not reading.findings


def test_tables_that_are_joined_are_named_unless_they_are_months():
    later = table(30, "2026-08-15")
    assert "sheets were read as one meter" in Reading({"Plant A": table(100), "Plant B": later}).warnings
    assert "sections were read as one meter" in Reading(f"Plant A\n{table(100)}Plant B\n{later}").warnings
    assert "'Meter 2'" in Reading(f"{table(100)}Meter 2\n{rows(30, '2026-08-15')}").warnings
    assert not Reading(f"Plant A, July\n{table(100)}Plant A, August\n{later}".replace(", ", " ")).warnings


@pytest.mark.parametrize(
    ("content", "message"),
    [
        (f"Solar Generation Report\n{table(30)}", "says that it holds generation"),
        ("date,hour ending,kwh\n7/15/2026,1,100\n,2,100\n", "row 3, column date: The row has a value, but no date"),
        (f"{table(100)}Wed 15th 16:00,100\n{table(100, '2026-07-16')}", "row 4, column interval_end"),
        (f"Load Forecast (EDT)\n{table(30)}", "says that it holds a forecast"),
        (f"Units,therms\ninterval_end,usage\n{rows(5)}", "not a unit of electric load"),
    ],
)
def test_what_is_not_load_or_has_no_time_is_refused(content, message):
    with pytest.raises(InputError, match=message):
        Reading(content)


def test_bad_cells_are_listed_with_the_request_for_the_unit_and_the_stamp():
    with pytest.raises(InputError) as refusal:
        Reading("timestamp,value\n2026-07-15 06:00,abc\n2026-07-32 07:00,1\n")
    for part in ("--unit", "--stamp", "'abc'", "2026-07-32"):
        assert part in str(refusal.value)


def test_a_unit_that_is_an_apartment_gives_way_to_the_option():
    assert Reading(f"Unit: 4B\ninterval_end,usage\n{rows(100)}", unit="kwh").kw == [100, 100]


@pytest.mark.parametrize(
    ("lines", "zone"),
    [
        ("All times are Central Time", "Central Time"),
        ("# timestamps in UTC", "UTC"),
        ("Account,1,Time Zone,Central", "Central"),
        ("Account,Meter,Time Zone\n1,2,Central", "Central"),
        ("TZ,America/Chicago", "America/Chicago"),
        ("Time Zone: (UTC-05:00) Eastern Time (US & Canada)", "Eastern Time"),
        ("Printed at 10:00 Central Time", ""),
        ("Data in Central Region", ""),
        ("All times UTC", "UTC"),
        ("Time zone = US/Central", "US/Central"),
        ("Hourly usage for July 2026 (CDT)", "CDT"),
        ("Hartford (CT)", ""),
        ("Printed 7/20 9:15 AM (CDT)", ""),
        ("Response times: est. 2 days", ""),
    ],
)
def test_ways_to_state_a_time_zone(lines, zone):
    assert Preamble().after(sheet(lines), 9).zone == zone


def test_a_zone_below_the_rows_or_on_another_sheet_is_applied():
    assert "America/Chicago" in Reading(f"{table(100)}Time Zone,Central").understood
    assert "America/Chicago" in Reading({"Data": table(100), "Info": "Time Zone,Central"}).understood


def test_what_is_said_of_one_account_is_not_carried_to_the_next():
    first = Preamble().after(sheet("Units,kW\nAccount,1\nTime Zone,Central\nService Type,Gas\nMeter,9"), 6)
    assert first.after(sheet("Account,2"), 9) == Preamble(account="2", unit="kW")
    assert first.after(sheet("Meter,10"), 9).zone == "Central"
    assert "names no time zone" in Reading(f"Account,1\nTime Zone,Central\n{table(1)}Account,2\n{table(2)}").warnings


@pytest.mark.parametrize(
    ("title", "quantity", "direction"),
    [
        ("Load Forecast for July 2026", Quantity.FORECAST, None),
        ("Solar Generation 2026", Quantity.GENERATION, None),
        ("Solar Production", Quantity.GENERATION, None),
        ("Generator Output", Quantity.GENERATION, None),
        ("Customer Baseline (CBL)", Quantity.FORECAST, None),
        ("Solar Plaza", Quantity.LOAD, None),
        ("Gas & Electric", Quantity.LOAD, None),
        ("Actual vs Forecast", Quantity.LOAD, None),
        ("Net Metering Report", Quantity.LOAD, None),
        ("kWh Received, July", Quantity.LOAD, Channel.RECEIVED),
        ("Energy delivered to the grid", Quantity.LOAD, Channel.RECEIVED),
        ("Received from grid", Quantity.LOAD, Channel.DELIVERED),
    ],
)
def test_what_a_title_says(title, quantity, direction):
    assert titles.quantity_in_title(title) == quantity
    assert titles.direction_in_title(title) == direction


def test_an_export_beside_usage_on_the_same_days_is_subtracted_with_a_warning():
    reading = Reading({"Usage": table(100), "Export": table(30)})
    assert reading.kw == [70, 70]
    assert "'Export' was taken for energy sent to the grid" in reading.warnings


def test_an_export_that_continues_the_usage_is_load():
    reading = Reading({"Usage": table(100) + "2026-07-16 00:00,100", "Export": table(30, "2026-07-16")})
    assert reading.kw == [100, 100, 100, 30, 30]
    assert "'Export' was read as load" in reading.warnings


@pytest.mark.parametrize(
    ("first", "second", "are_two_names"),
    [
        ("Usage for Tuesday July 14", "Usage for Wednesday July 15", False),
        ("Plant A 7/14/26", "Plant A 7/15/26", False),
        ("July 14th", "July 15th", False),
        ("First half", "Second half", False),
        ("Old", "New", False),
        ("Old Mill", "New Mill", True),
        ("1st Ave", "2nd Ave", True),
    ],
)
def test_pieces_of_one_meter_are_told_from_two_names(first, second, are_two_names):
    assert (titles.proper_name_in(first) != titles.proper_name_in(second)) == are_two_names


def test_a_row_of_units_under_the_header_gives_each_column_its_own():
    reading = Reading(f"interval_end,Mill,Shop,Reactive\n,MW,kW,kVAR\n{rows('2,30,5')}", unit="w")
    assert reading.locations == ["Mill", "Shop"]
    assert reading.kw == [2000, 2000, 30, 30]


def test_a_title_that_disagrees_with_the_given_unit_is_a_warning():
    assert "says MW. It was read as kW" in Reading(f"Load (MW)\ninterval_end,value\n{rows(2)}", unit="kw").warnings


def warnings_for_file(name, holds="load"):
    reader = ReadContext(MeterOptions())
    assert list(read_meter([Source(name, table(5).encode())], reader, holds).values) == [5, 5]
    return [finding.rule for finding in reader.findings if finding.severity == "warning"]


@pytest.mark.parametrize(
    "name",
    ["forecast.csv", "mill_fcst_july.csv", "LoadForecast2027.csv", "PECOForecast.csv", "2027forecast.csv", "solar.csv"],
)
def test_a_file_named_as_something_other_than_load_is_read_with_a_warning(name):
    assert warnings_for_file(name) == ["input.doubtful_file_name"]


@pytest.mark.parametrize(
    "name", ["forecast/mill.csv", "Solar Plaza.csv", "output_2.csv", "generated_usage.csv", "Next Generation Foods.csv"]
)
def test_a_folder_a_site_or_a_program_in_a_files_name_draws_no_warning(name):
    assert warnings_for_file(name) == []


def test_a_comparison_load_may_be_called_a_forecast():
    assert warnings_for_file("forecast.csv", holds="comparison") == []
