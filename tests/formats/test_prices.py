"""Data Miner's price feeds. The values are made up; the headings follow real downloads."""

import pandas as pd
import pytest

from loadrules.core.errors import InputError
from loadrules.formats.prices.read import read_prices
from loadrules.formats.read_context import ReadContext
from loadrules.formats.source import Source

HEADER = "datetime_beginning_utc,pnode_id,pnode_name,type,zone,total_lmp_rt,row_is_current,version_nbr"


def row(lmp, time="19:00", node="34964545,DOM,ZONE,", current=True, version=1):
    return f"2026-07-15 {time},{node},{lmp},{current},{version}"


def read(*files, zone="DOM", pnode=None, by_interval=False):
    """The prices by node and by the UTC time at which their hour ends, and the names of the findings."""
    sources = [Source(f"{number}.csv", "\n".join(lines).encode()) for number, lines in enumerate(files)]
    reader = ReadContext()
    registrations = pd.DataFrame({"zone": [zone], "pnode": [pnode]}, dtype="str")
    table = read_prices(sources, registrations, reader, by_interval=by_interval)
    keys = zip(table["pnode"].fillna(table["zone"]), table["interval_end"].dt.strftime("%H:%M"), strict=True)
    prices = dict(zip(keys, map(float, table["lmp"]), strict=True))
    assert len(prices) == len(table)
    return prices, {finding.rule.removeprefix("input.") for finding in reader.findings}


def test_a_zones_price_is_that_of_its_own_node_and_not_of_a_bus_in_it():
    rows = [row(900), row(5, node="7,ASHBURN,LOAD,DOM"), row(6, node="1,PJM-RTO,ZONE,"), row(50, "20:00")]
    prices, findings = read([HEADER, *rows])
    assert prices == {("DOM", "20:00"): 900, ("DOM", "21:00"): 50}
    assert findings == {"unused_column", "other_prices"}


@pytest.mark.parametrize("pnode", ["7", "Ashburn"])
def test_a_node_goes_by_its_id_or_its_name(pnode):
    prices, _ = read([HEADER, row(5, node="7,ASHBURN,LOAD,DOM")], pnode=pnode)
    assert prices == {(pnode, "20:00"): 5}


def test_a_corrected_price_replaces_the_old_one_in_one_file_or_two():
    corrected = row(50, version=2)
    assert read([HEADER, corrected, row(900, current=False)])[0] == {("DOM", "20:00"): 50}
    assert read([HEADER, corrected], [HEADER, row(900)], [HEADER, corrected])[0] == {("DOM", "20:00"): 50}


def test_an_hour_with_only_a_superseded_price_is_warned_of():
    prices, findings = read([HEADER, row(1), row(900, "20:00", current=False), row(3, "21:00")])
    assert prices == {("DOM", "20:00"): 1, ("DOM", "22:00"): 3}
    assert "incomplete_prices" in findings


def test_five_minute_prices_are_averaged_over_the_hour_that_they_begin_in():
    rows = [row(minute, f"19:{minute:02}") for minute in range(0, 60, 5)]
    prices, findings = read([HEADER, *rows, row(7, "20:00")])
    assert prices == {("DOM", "20:00"): 27.5, ("DOM", "21:00"): 7}
    assert "incomplete_prices" in findings


def test_a_verified_price_replaces_an_unverified_one():
    unverified = ["datetime_beginning_utc,pnode_name,type,total_lmp_rt", "2026-07-15 19:00,DOM,ZONE,900"]
    prices, findings = read(unverified, [HEADER, row(50)])
    assert prices == {("DOM", "20:00"): 50}
    assert "prices_not_final" in findings


def test_eastern_times_keep_both_autumn_hours():
    rows = [f"2026-11-01 {time},BGE,{lmp}" for lmp, time in enumerate(["00:00", "01:00", "01:00", "02:00"])]
    prices, _ = read(["datetime_beginning_ept,pnode_name,total_lmp_rt", *rows], zone="BGE")
    assert prices == {("BGE", "05:00"): 0, ("BGE", "06:00"): 1, ("BGE", "07:00"): 2, ("BGE", "08:00"): 3}


def test_a_feed_and_our_own_table_can_be_given_together():
    prices, _ = read([HEADER, row(900)], ["zone,interval_end,lmp", "DOM,2026-07-15 17:00,40"])
    assert prices == {("DOM", "20:00"): 900, ("DOM", "21:00"): 40}


@pytest.mark.parametrize(
    ("lines", "words"),
    [
        ([HEADER.replace("_rt", "_da"), row(900)], "day-ahead"),
        (["Interval Start,Market,Location Name,LMP", "2026-07-15 15:00-04:00,DAY_AHEAD_HOURLY,DOM,9"], "day-ahead"),
        ([HEADER, row(900, node="1,PJM-RTO,ZONE,")], "no current price"),
        ([HEADER, row(900, current=False)], "no current price"),
        ([HEADER], "no current price"),
        ([HEADER, row(900), row(901)], "row 3: Another row gives a different price"),
        ([HEADER, row(1, node="7,TWIN,LOAD,DOM"), row(2, node="8,TWIN,GEN,DOM")], "ids 7, 8"),
        ([HEADER, row("high")], "row 2, column total_lmp_rt"),
    ],
)
def test_refusals(lines, words):
    with pytest.raises(InputError, match=words):
        read(lines, pnode="TWIN")


@pytest.mark.parametrize(("zone", "hour_ends"), [("gmt", "16:00"), ("ept", "20:00"), ("cpt", "21:00")])
def test_times_are_in_the_zone_that_their_heading_names(zone, hour_ends):
    prices, _ = read([HEADER.replace("utc", zone), row(900, "15:00")])
    assert prices == {("DOM", hour_ends): 900}


@pytest.mark.parametrize(
    ("time", "cause"), [("2026-03-08", "no times of day"), ("2026-03-08 02:00", "skips this time")]
)
def test_a_time_that_names_no_hour_is_refused(time, cause):
    with pytest.raises(InputError, match=cause):
        read([HEADER.replace("utc", "ept"), f"{time},34964545,DOM,ZONE,,900,True,1"])


def test_a_blank_price_at_the_end_is_pointed_out():
    prices, findings = read([HEADER, row(900), row("", "20:00")])
    assert prices == {("DOM", "20:00"): 900}
    assert "blank_prices" in findings


def test_every_conflict_is_listed():
    with pytest.raises(InputError) as caught:
        read([HEADER, row(1), row(2), row(3, "20:00"), row(4, "20:00")])
    assert [fault.place for fault in caught.value.faults] == ["0.csv, row 3", "0.csv, row 5"]


@pytest.mark.parametrize("pnode", ["7", "ASHBURN"])
def test_a_node_is_found_where_location_holds_its_id(pnode):
    header = "Interval Start,Market,Location,Location Name,Location Type,LMP"
    prices, _ = read([header, "2026-07-15 15:00-04:00,REAL_TIME_HOURLY,7.0,ASHBURN,LOAD,900"], pnode=pnode)
    assert prices == {(pnode, "20:00"): 900}


def test_by_the_interval_a_five_minute_price_stands_and_the_hours_price_fills_the_gaps():
    five_minutes = [HEADER, row(3000, "19:05"), row(7, "20:55")]
    prices, findings = read([HEADER, row(50)], five_minutes, by_interval=True)
    of_the_hour = {("DOM", end): 50 for end in [*(f"19:{minute:02}" for minute in range(5, 60, 5)), "20:00"]}
    assert prices == of_the_hour | {("DOM", "19:10"): 3000, ("DOM", "21:00"): 7}
    assert "hourly_prices" not in findings


def test_by_the_interval_hourly_prices_alone_stay_hourly():
    assert read([HEADER, row(50)], by_interval=True)[0] == {("DOM", "20:00"): 50}
