"""The `load` commands as a user runs them: files in and out, one command feeding the next, and real data."""

import csv

import pytest
from lxml import etree

from tests.calculators.load.builders import smooth_mw
from tests.support import Output, hours, loadrules, pdf_text, refusal, write

REGISTRATION = {
    "registration_id": "R",
    "location_id": "A",
    "zone": "PECO",
    "program": "emergency_full",
    "method": "fsl",
    "plc_kw": 2000,
    "loss_factor": 1,
    "committed_kw": 100,
}
EVENT = {"event_id": "E", "zone": "PECO", "reason": "emergency", "start": "2026-07-15 16:00", "end": "2026-07-15 18:00"}


def week_of_load():
    """Monday 13 July to Friday 17 July 2026."""
    rows = [
        {"zone": "PECO", "interval_start": start.isoformat(), "mw": smooth_mw(start.hour + 1)}
        for start in hours("2026-07-13", 5)
    ]
    return write("load.csv", rows)


def week_of_meter_data():
    rows = [{"location_id": "A", "interval_start": start.isoformat(), "kw": 1000} for start in hours("2026-07-13", 5)]
    return write("meter.csv", rows)


def load_drops(registrations):
    """The location always uses 1,000 kW, so under a PLC of 2,000 kW it drops 1 MW in the hours ending 17 and 18."""
    events = write("events.csv", [EVENT])
    return Output(
        "drop", "--registrations", registrations, "--events", events, "--meter", week_of_meter_data(), out="drops"
    )


def calculate_day(day):
    ends = [start.isoformat() for start in hours(day, 2)[1 : len(hours(day)) + 1]]
    metered = [
        {"zone": "PSEG", "interval_end": end, "interchange_mw": 3000 + number, "generation_mw": 1000.5, "zone_id": 7}
        for number, end in enumerate(ends)
    ]
    losses = [{"interval_end": end, "injections_mw": 5100.001, "withdrawals_mw": 5000} for end in ends]
    return Output(
        "load", "calculate", "--metered", write("metered.csv", metered), "--losses", write("losses.csv", losses)
    )


@pytest.mark.parametrize(("day", "hours_in_day"), [("2026-07-15", 24), ("2026-11-01", 25), ("2026-03-08", 23)])
def test_the_power_meter_xml_reads_back(day, hours_in_day):
    calculated = calculate_day(day)
    read_back = Output("load", "check", "--load", "out/power-meter/PS.xml", out="again")
    assert read_back.column("cleaned", "mw", zone="PS") == calculated.column("load", "mw", zone="PS")
    assert len(read_back.rows("cleaned")) == hours_in_day


@pytest.mark.parametrize("day", ["2026-11-01", "2026-03-08"])
def test_the_xml_is_valid_against_pjms_schema(data, day):
    calculate_day(day)
    schema = etree.XMLSchema(file=str(data / "formats/powermeter/powermeter.xsd"))
    assert schema.validate(etree.parse("out/power-meter/PS.xml"))


def test_entries_are_read_beside_the_load():
    entries = write("entries.csv", [{"zone": "PECO", "day": "2026-07-13", "submitted_on": "2026-07-24"}])
    checked = Output("load", "check", "--load", week_of_load(), "--entries", entries)
    assert "was due by 2026-07-23" in checked.finding("entered_late")


def test_each_option_feeds_its_own_layer_and_addbacks_are_taken_as_they_stand():
    load_drops(write("registrations.csv", [REGISTRATION]))
    options = ["--addbacks", "drops/addbacks.csv"]
    for name, mw in {"peak-shaving": 2, "solar": 4, "storage": -8, "adjustments": 16}.items():
        options += [f"--{name}", write(f"{name}.csv", [{"zone": "PE", "interval_end": "2026-07-15 18:00", "mw": mw}])]

    unrestricted = Output("load", "unrestricted", "--load", week_of_load(), *options)

    [row] = unrestricted.rows("unrestricted", interval_end="2026-07-15T18:00-04:00")
    columns = ["metered_mw", "addback_mw", "peak_shaving_mw", "solar_mw", "storage_mw", "adjustment_mw", "mw"]
    assert [float(row[column]) for column in columns] == [1000, 1, 2, 4, -8, 16, 1015]


def test_drops_and_peaks_feed_the_plcs_which_feed_the_next_drops():
    registrations = write("registrations.csv", [REGISTRATION])
    load_drops(registrations)
    Output("load", "5cp", "--load", week_of_load(), "--year", 2026, out="peaks")
    command = [
        *("load", "plc", "--customers", registrations, "--meter", "meter.csv", "--drops", "drops/hourly.csv"),
        *("--peaks", "peaks/peaks.csv", "--zones", "peaks/zones.csv", "--normalized-peak"),
    ]

    # The customer's mean is 1,200 kW with its one addback, and the zone's is 1,000 MW.
    assert Output(*command, "PECO=1100", out="plc").numbers("plc", "plc_kw") == [1320]

    write("edc/plc.yaml", "area: load\nformulas:\n  plc_kw: {value: mean_kw}")
    assert Output(*command, "PECO=1100", "--rules", "edc").numbers("plc", "plc_kw") == [1200]
    assert "'1100' is not ZONE=MW" in refusal(*command, "1100")

    assert load_drops("plc/next_registrations.csv").numbers("hourly", "cap_kw")[0] == 1320


@pytest.mark.slow
def test_the_letter_of_the_five_peaks_verifies():
    Output("load", "5cp", "--load", week_of_load(), "--year", 2026, pdf=True)
    assert "1,000.000 MW, on 2026-07-13" in pdf_text("out/letter.pdf")
    loadrules("verify", "out/letter.pdf")


@pytest.mark.slow
@pytest.mark.parametrize("year", [2021, 2022, 2023])
def test_pjms_published_days(data, year):
    with (data / "published/fivecp_peaks.csv").open() as file:
        rows = list(csv.DictReader(line for line in file if not line.startswith("#")))
    published_days = {row["peak_date"] for row in rows if row["summer_year"] == str(year)}
    peaks = Output("load", "5cp", "--load", data / "load/RTO.csv.gz", "--year", year)
    assert len(published_days) == 5
    assert set(peaks.column("peaks", "date")) == published_days


@pytest.mark.slow
def test_real_spikes_go_and_real_records_stay(data):
    checked = Output("load", "check", *(f"--load={data}/load/{zone}.csv.gz" for zone in ("RTO", "DOM", "EKPC")))
    dom_peak_mw, ekpc_peak_mw, rto_peak_mw = checked.numbers("zones", "peak_mw")
    assert (dom_peak_mw, ekpc_peak_mw) == (22415, 3799)
    assert rto_peak_mw < 160_000

    spikes = checked.rows("repairs", fault="spike")
    assert "176085.000" in [row["read_mw"] for row in spikes]
    winter_storm_elliott = ("2022-12-23", "2022-12-24")
    assert not [row for row in spikes if row["interval_end"].startswith(winter_storm_elliott)]
