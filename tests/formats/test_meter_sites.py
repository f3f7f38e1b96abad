"""Which site a row or a column belongs to, where the headings alone would mislead. The tables are made up."""

import shlex

import pandas as pd
import pytest

import loadrules
from loadrules.core.errors import InputError
from loadrules.formats.meter.files import read_meter
from loadrules.formats.read_context import MeterOptions, ReadContext
from loadrules.formats.source import Source
from tests.formats.meter_samples import workbook
from tests.support import CASES


def read(content, *, name="file.csv", label="", registered=(), holds="load", **options):
    """Each location's kW, hour by hour, and the warnings."""
    reader = ReadContext(MeterOptions(interval=60, **options), registered_locations=frozenset(registered))
    data = content if isinstance(content, bytes) else content.encode()
    hours = read_meter([Source(name, data, label)], reader, holds).frame()
    loads = {location: list(rows["value"]) for location, rows in hours.groupby("key")}
    return loads, [finding for finding in reader.findings if finding.severity == "warning"]


def one_after_the_other(heading, first, second):
    return f"{heading},interval_end,kwh\n{first},2026-07-15 01:00,100\n{second},2026-07-15 02:00,30"


# A column that names each row's site


@pytest.mark.parametrize(
    ("heading", "first", "second"),
    [
        ("Building", "Library", "Gym"),
        ("Building", "A", "B"),
        ("Store #", "1021", "1022"),
        ("Facility Name", "North", "South"),
        ("Service Address", "1 Main St", "9 Mill Rd"),
        ("Where", "Library", "Gym"),
    ],
)
def test_sites_that_were_joined_draw_a_warning_whose_two_cures_work(heading, first, second):
    table = one_after_the_other(heading, first, second)
    loads, [warning] = read(table)
    assert (loads, warning.rule) == ({"file": [100, 30]}, "input.sites_joined")

    as_location, ignored = [word.rstrip(".") for word in shlex.split(warning.cure) if "=" in word]
    assert read(table, column=[as_location]) == ({first: [100], second: [30]}, [])
    assert read(table, column=[ignored]) == ({"file": [100, 30]}, [])


@pytest.mark.parametrize(
    ("heading", "first", "second"),
    [
        ("Building", "Library", "LIBRARY"),
        ("Building", "Library", ""),
        ("TOU Period", "On-peak", "Off-peak"),
        ("Day of Week", "Monday", "Tuesday"),
        ("Weather", "Rain", "Clear"),
        ("Building Temp", "71", "72"),
        ("Row", "1", "2"),
        ("Posted", "Jul 16 2026", "Jul 17 2026"),
    ],
)
def test_a_column_that_names_one_site_or_none_draws_no_warning(heading, first, second):
    assert read(one_after_the_other(heading, first, second)) == ({"file": [100, 30]}, [])


def test_a_file_that_the_user_gave_for_one_location_draws_no_warning():
    assert read(one_after_the_other("Building", "Library", "Gym"), label="A") == ({"A": [100, 30]}, [])


def test_sites_are_noticed_across_sheets():
    header = ["Building", "interval_end", "kwh"]
    sheets = {"Sheet1": [header, ["Gym", "2026-07-15 01:00", 1]], "Sheet2": [header, ["Lab", "2026-07-15 02:00", 2]]}
    _, [warning] = read(workbook(sheets), name="file.xlsx")
    assert warning.rule == "input.sites_joined"


def test_sites_are_noticed_in_a_table_with_a_row_for_each_day():
    header = ",".join(["Building", "Date", *(f"HE{hour}" for hour in range(1, 25))])
    _, [warning] = read(f"{header}\nGym,2026-07-15{',1' * 24}\nLab,2026-07-16{',2' * 24}", unit="kw")
    assert warning.rule == "input.sites_joined"


# A column for each site

MISLEADING_NAMES = ["Forecast Center", "Register of Deeds", "Total Wine", "Generation Church"]


def side_by_side(*headings):
    values = ",".join(str(10 * number) for number in range(1, len(headings) + 1))
    return f"interval_end,{','.join(headings)}\n2026-07-15 01:00,{values}"


@pytest.mark.parametrize("name", MISLEADING_NAMES)
def test_a_site_that_is_left_out_draws_a_warning_whose_cure_works(name):
    table = side_by_side(name, "Mill", "Gym")
    _, [warning] = read(table, unit="kw")
    assert name in warning.message
    assert warning.cure.startswith("If it is one more location, say --column include=HEADING.")
    assert read(table, unit="kw", column=[f"include={name}"]) == ({name: [10], "Mill": [20], "Gym": [30]}, [])


@pytest.mark.parametrize("name", ["Forecast Center", "Register of Deeds"])
def test_a_site_that_has_its_table_refused_is_told_a_cure_that_works(name):
    table = side_by_side(name, "Mill")
    with pytest.raises(InputError, match=f'--column "include={name}"'):
        read(table, unit="kw")
    assert read(table, unit="kw", column=[f"include={name}"]) == ({name: [10], "Mill": [20]}, [])


@pytest.mark.parametrize("name", MISLEADING_NAMES)
@pytest.mark.parametrize("unit", ["", " (kW)"])
@pytest.mark.parametrize("holds", ["load", "generation", "comparison"])
def test_a_column_headed_by_a_registered_id_is_that_location(name, unit, holds):
    table = side_by_side(name + unit, "Mill" + unit)
    assert read(table, unit="kw", holds=holds, registered=[name, "Mill"]) == ({name: [10], "Mill": [20]}, [])


def test_a_registered_id_does_not_make_a_plain_forecast_a_location():
    assert read(side_by_side("Forecast kW", "kW"), registered=["Forecast"])[0] == {"file": [20]}


def test_another_registered_site_is_not_added_to_the_location_that_a_file_was_given_for():
    table = side_by_side("Forecast Center kW", "Mill kW")
    assert read(table, label="Mill", registered=["Forecast Center", "Mill"])[0] == {"Mill": [20]}


def test_drop_knows_its_locations_when_it_reads_their_columns():
    registrations = pd.read_csv(CASES / "load-drop/registrations.csv").head(1).assign(location_id="Forecast Center")
    meter = pd.DataFrame({"interval_end": ["2026-07-15 15:00", "2026-07-15 16:00"], "Forecast Center kW": [400, 500]})
    events = pd.read_csv(CASES / "load-drop/events.csv").head(1)
    hourly = loadrules.run("drop", registrations=registrations, events=events, meter=meter).tables["hourly"]
    assert hourly["drop_kw"].tolist() == [642, 535]  # 1,070 - load x 1.07
