"""Zones' load in published and other layouts. The values are made up; the headings follow real downloads."""

import io
import random
from datetime import datetime, timedelta

import pandas as pd
import pytest

from loadrules.calculators.load.quality import load_for_fitting, screen
from loadrules.calculators.revision import current_rules
from loadrules.core.errors import InputError
from loadrules.formats.read_context import MeterOptions, ReadContext
from loadrules.formats.source import Source
from loadrules.formats.zone_load.read import read_amounts, read_load
from loadrules.formats.zone_load.zone_names import zones_in_name
from tests.calculators.load.builders import new_context

FIRST_START = datetime(2026, 7, 15, 18)
"""In UTC. It begins the hour ending 15, Eastern time."""
FIRST_HOUR = (FIRST_START - datetime(1970, 1, 1)) // timedelta(hours=1)
METERED = "datetime_beginning_utc,nerc_region,zone,load_area,mw,is_verified"
ESTIMATED = "datetime_beginning_utc,datetime_ending_utc,load_area,estimated_load_hourly"
ONE_HOUR = "interval_end,mw\n2026-07-15 15:00,100"


def utc(hours):
    return f"{FIRST_START + timedelta(hours=hours):%m/%d/%Y %I:%M:%S %p}"


def metered(zone, area, *mw, first=0, verified=True):
    return [f"{utc(first + n)},RFC,{zone},{area},{value},{verified}" for n, value in enumerate(mw)]


def file(*lines, name="load.csv", label=""):
    return Source(name, "\n".join(lines).encode(), label)


class Read:
    """Some files as read. `totals` has each zone's MW by hour, where 0 is the hour ending 15."""

    def __init__(self, *sources, read=read_load, **options):
        self.reader = ReadContext(MeterOptions(**options))
        self.rows = read(sources, self.reader)
        self.totals = {}
        for row in self.rows.dropna(subset="mw").itertuples():
            hours = self.totals.setdefault(row.zone, {})
            hours[row.hour - FIRST_HOUR] = hours.get(row.hour - FIRST_HOUR, 0) + float(row.mw)

    def said(self, rule):
        return " ".join(finding.message for finding in self.reader.findings if finding.rule == f"input.{rule}")

    def faults(self):
        return list(screen(current_rules(new_context(), "load", None), self.rows).load["fault"])


def refusal(*sources, **options):
    with pytest.raises(InputError) as caught:
        Read(*sources, **options)
    return str(caught.value)


# Load areas


def test_ugi_is_a_zone_of_its_own():
    read = Read(file(METERED, *metered("PL", "PLCO", 5000), *metered("PL", "UGI", 150), *metered("RTO", "RTO", 9000)))
    assert read.totals == {"PL": {0: 5000}, "UGI": {0: 150}, "RTO": {0: 9000}}
    assert "nerc_region" in read.said("unused_column")
    assert not read.said("areas_absent")


def test_a_zone_that_lacks_areas_is_warned_of():
    read = Read(file(METERED, *metered("AEP", "AEPAPT", 5030)))
    assert read.totals == {"AEP": {0: 5030}}
    assert "only AEPAPT, and not AEPIMP, AEPKPT, AEPOPT" in read.said("areas_absent")


@pytest.mark.parametrize(
    "header",
    ["Interval Start,Zone,Load Area,MW", "interval_start_utc,Notes,load_area,mw", "start_time,zone,load_area,mw"],
)
def test_areas_are_added_under_other_headings(header):
    read = Read(file(header, "2026-07-15 14:00:00-04:00,AE,AECO,2000", "2026-07-15 14:00:00-04:00,AE,VMEU,100"))
    assert read.totals == {"AE": {0: 2100}}


@pytest.mark.parametrize(
    ("rows", "mw"),
    [
        pytest.param(metered("PEP", "PEP", 400) + metered("PEP", "PEPCO", 401, first=1), [400, 401], id="renamed"),
        pytest.param(
            metered("PEP", "PEP", 400) + metered("PEP", "PEPCO", 401, first=1) + metered("PEP", "SMECO", 50, 50),
            [450, 451],
            id="renamed beside another",
        ),
        pytest.param(
            metered("AE", "AE", 450) + metered("AE", "AECO", 401, first=1) + metered("AE", "VMEU", 50, first=1),
            [450, 451],
            id="split",
        ),
        pytest.param(metered("DOM", "OLD", 400) + metered("DOM", "NEW", 401, first=1), [400, 401], id="unknown names"),
        pytest.param(metered("DOM", "DOM", 400, 401) + metered("DOM", "NOVEC", 50, 50), [450, 451], id="a new area"),
    ],
)
def test_a_change_of_areas_loses_no_hour(rows, mw):
    read = Read(file(METERED, *rows))
    assert list(load_for_fitting(new_context(), read.rows)) == mw


def test_an_unfamiliar_area_does_not_pass_for_its_zone():
    assert "NOVEC" in Read(file(METERED, *metered("DOM", "NOVEC", 900))).said("unknown_area")


def test_an_area_that_starts_late_is_named():
    read = Read(file(METERED, *metered("AE", "AECO", 900, 901), *metered("AE", "VMEU", 50, first=1)))
    assert "VMEU is given only from 2026-07-15 HE16" in read.said("area_period")
    assert read.faults() == ["partial", ""]


def test_a_zones_total_is_not_added_to_its_areas():
    areas = file(METERED, *metered("AE", "AECO", 90), *metered("AE", "VMEU", 10))
    read = Read(areas, file(ONE_HOUR, name="AE.csv"))
    assert read.totals == {"AE": {0: 100}}
    assert read.said("zone_and_areas")


def test_the_order_of_rows_and_columns_and_their_split_among_files_do_not_matter():
    rows = metered("PEP", "PEP", 400, 401) + metered("PEP", "PEPCO", 402, first=2) + metered("PEP", "SMECO", 5, 6, 7)
    rows += metered("PL", "UGI", 1, 2, 3)
    chance = random.Random(18)
    for _ in range(3):
        chance.shuffle(rows)
        order = chance.sample(range(6), 6)
        header, *lines = [",".join(line.split(",")[column] for column in order) for line in [METERED, *rows]]
        cut = chance.randrange(1, len(lines))
        read = Read(file(header, *lines[:cut]), file(header, *lines[cut:], name="more.csv"))
        assert read.totals == {"PEPCO": {0: 405, 1: 407, 2: 409}, "UGI": {0: 1, 1: 2, 2: 3}}


# Load that is not final


@pytest.mark.parametrize(
    ("value", "word"), [("estimated_load_hourly", "estimated"), ("prelim_load_avg_hourly", "prel")]
)
def test_the_other_feeds_are_read_and_are_not_final(value, word):
    rows = [f"{utc(0)},{utc(1)},{area},{mw}" for area, mw in {"AEP": 1, "NI": 2, "PJMW": 3, "PJME": 4}.items()]
    read = Read(file(ESTIMATED.replace("estimated_load_hourly", value), *rows))
    assert read.totals == {"AEP": {0: 1}, "COMED": {0: 2}, "APS": {0: 3}, "MIDATL": {0: 4}}
    assert word in read.said("load_not_final")
    assert "Mid-Atlantic" in read.said("unknown_zone")
    assert not read.said("areas_absent")


def test_metered_load_replaces_what_is_not_final():
    estimated = file(ESTIMATED, f"{utc(0)},{utc(1)},ATSI,7", f"{utc(1)},{utc(2)},ATSI,8", name="estimated.csv")
    final = file(METERED, *metered("ATSI", "OE", 90), *metered("ATSI", "PAPWR", 10), *metered("BC", "BC", 50))
    early = file(METERED, *metered("BC", "BC", 49, 48, verified=False), name="early.csv")
    read = Read(estimated, final, early)
    assert read.totals == {"ATSI": {0: 100, 1: 8}, "BGE": {0: 50, 1: 48}}
    assert "BGE is marked as not verified" in read.said("load_not_verified")


# Intervals shorter than an hour


@pytest.mark.parametrize(("unit", "mw"), [("mw", 18150), ("mwh", 72600)])
def test_quarter_hours_become_hourly_means(unit, mw):
    ends = pd.date_range("2026-07-15 14:15", periods=7, freq="15min")
    rows = [f"DOM,{end},{18000 + 100 * n}" for n, end in enumerate(ends)]
    read = Read(file(f"zone,interval_end,{unit}", *rows))
    assert read.totals == {"DOM": {0: mw}}
    assert "HE16" in read.said("incomplete_hours")


def test_instantaneous_load_has_stray_seconds_and_regional_totals():
    starts = pd.date_range("2026-07-15 18:00:01", periods=12, freq="5min")
    rows = [f"{start},{area},{n}" for n, start in enumerate(starts) for area in ("UG", "PJM WESTERN REGION")]
    read = Read(file("datetime_beginning_utc,area,instantaneous_load", *rows))
    assert read.totals == {"UGI": {0: 5.5}}
    assert "PJM WESTERN REGION" in read.said("other_rows")


def test_one_mistyped_time_does_not_make_the_load_half_hourly():
    rows = [f"DOM,2026-07-15 {hour}:{'30' if hour == 20 else '00'},100" for hour in range(10, 21)]
    assert "row 12" in refusal(file("zone,interval_end,mw", *rows))


# EIA


def test_the_dashboards_demand_is_read_and_not_its_generation():
    header = "BA Code,Timestamp (Hour Ending),Demand Forecast (MWh),Demand (MWh),Net Generation (MWh)"
    read = Read(file(header, "PJM,7/15/2026 3 p.m. EDT,141000,140300,143000"))
    assert read.totals == {"RTO": {0: 140300}}
    assert "Net Generation" in read.said("unused_column")


def test_the_dashboard_may_have_a_column_for_each_zone():
    header = "Region Code,Timestamp (Hour Ending),DOM Demand (MWh),CE Demand (MWh),Total PJM Demand (MWh)"
    read = Read(file(header, "PJM,7/15/2026 2 p.m. CDT,1,2,3"))
    assert read.totals == {"DOM": {0: 1}, "COMED": {0: 2}, "RTO": {0: 3}}


def test_eias_imputed_hours_are_named_and_its_values_can_be_chosen():
    header = "Balancing Authority,UTC Time at End of Hour,Demand (MW),Demand (MW) (Imputed),Demand (MW) (Adjusted)"
    source = file(header, f"PJM,{utc(1)},100,,100.0", f"PJM,{utc(2)},999,101,101", f"MISO,{utc(1)},5,6,6")
    read = Read(source, meter_timezone="central")
    assert read.totals == {"RTO": {0: 100, 1: 999}}
    assert "demand in 2026-07-15 HE16." in read.said("load_imputed")
    assert Read(source, column=["value=Demand (MW) (Adjusted)"]).totals == {"RTO": {0: 100, 1: 101}}


def test_eias_api_gives_only_its_demand():
    rows = [f"2026-07-15T19,PJM,{kind},{mw},megawatthours" for kind, mw in {"DF": 1, "D": 2, "NG": 3}.items()]
    assert Read(file("period,respondent,type,value,value-units", *rows)).totals == {"RTO": {0: 2}}


# What is not load


@pytest.mark.parametrize(
    ("header", "row", "quantity"),
    [
        ("forecast_hour_beginning_utc,forecast_area,forecast_load_mw", "DOM,1", "a forecast"),
        ("Datetime,Forecast_MW", "1", "a forecast"),
        ("interval_end,type,mw", "Day-ahead forecast,1", "a forecast"),
        ("datetime_beginning_utc,fuel_type,mw", "Gas,1", "generation"),
        ("Timestamp (Hour Ending),BA Code,Net Generation (MWh)", "PJM,1", "generation"),
        ("datetime_beginning_utc,tie_line,actual_flow", "NYIS,1", "interchange"),
        ("datetime_beginning_utc,pnode_id,total_lmp_rt", "1,1", "prices"),
    ],
)
def test_other_quantities_are_refused(header, row, quantity):
    assert f"It holds {quantity} and not load" in refusal(file(header, f"{utc(0)},{row}"))


def test_a_forecast_beside_the_load_is_passed_over():
    columns = Read(file("zone,interval_end,forecast_mw,load_mw", "DOM,2026-07-15 15:00,1,2"))
    rows = Read(file("zone,interval_end,series,mw", "DOM,2026-07-15 15:00,Forecast,1", "DOM,2026-07-15 15:00,Actual,2"))
    assert columns.totals == rows.totals == {"DOM": {0: 2}}
    assert "forecast_mw" in columns.said("unused_column")


def test_energy_received_is_taken_off():
    rows = ["DOM,2026-07-15 15:00,delivered,100", "DOM,2026-07-15 15:00,received,30"]
    assert Read(file("zone,interval_end,channel,mw", *rows)).totals == {"DOM": {0: 70}}


def test_a_net_column_stands_for_delivered_and_received():
    source = file("zone,interval_end,Net MWh,Delivered MWh,Received MWh", "DOM,2026-07-15 15:00,70,100,30")
    assert Read(source).totals == {"DOM": {0: 70}}


def test_solar_may_be_headed_generation():
    source = file("zone,interval_end,generation_mw", "DOM,2026-07-15 15:00,7")
    assert Read(source, read=read_amounts).totals == {"DOM": {0: 7}}


# Whose load it is


@pytest.mark.parametrize(
    ("name", "zones"),
    [
        ("peak_day_PECO", ["PECO"]),
        ("PECO total", ["PECO"]),
        ("eia930_PJM-DOM_2021", ["DOM"]),
        ("Met-Ed 2026", ["METED"]),
        ("PSE&G", ["PS"]),
        ("DAY_2026", ["DAYTON"]),
        ("pjm_load", ["RTO"]),
        ("total", ["RTO"]),
        ("Dominion load 2026", ["DOM"]),
        ("old_dominion", []),
        ("AEP Ohio", []),
        ("peak_day", []),
        ("day_1", []),
        ("send_me_this", []),
        ("RTO_vs_DOM", ["RTO", "DOM"]),
        ("AEP_AEPAPT", ["AEP", "AEPAPT"]),
    ],
)
def test_zones_in_a_name(name, zones):
    assert zones_in_name(name) == zones


def test_a_zone_from_a_name_is_said_and_two_are_refused():
    read = Read(file(ONE_HOUR, name="peak_day_PECO.csv"))
    assert read.totals == {"PECO": {0: 100}}
    assert "as PECO" in read.said("zone_from_name")
    assert "could mean any of PECO, BGE" in refusal(file(ONE_HOUR, name="PECO_BGE.csv"))
    assert Read(file(ONE_HOUR, name="PECO_BGE.csv", label="BC")).totals == {"BGE": {0: 100}}


def test_a_sheet_may_name_its_zone():
    book = io.BytesIO()
    with pd.ExcelWriter(book) as writer:
        for title, mw in {"PECO": 1, "BGE": 2}.items():
            pd.DataFrame({"interval_end": ["2026-07-15 15:00"], "mw": mw}).to_excel(
                writer, sheet_name=title, index=False
            )
        pd.DataFrame({"about": ["Made up"]}).to_excel(writer, sheet_name="Notes", index=False)
    read = Read(Source("load.xlsx", book.getvalue()))
    assert read.totals == {"PECO": {0: 1}, "BGE": {0: 2}}
    assert read.said("unused_sheet")


def test_a_label_picks_its_zone_and_never_adds_the_rto_to_its_zones():
    rows = [METERED, *metered("RTO", "RTO", 900), *metered("BC", "BC", 50)]
    assert Read(file(*rows, label="RTO")).totals == {"RTO": {0: 900}}
    assert "holds the load of BGE, RTO" in refusal(file(*rows, label="DOM"))


@pytest.mark.parametrize(("timezone", "hour"), [("central", 1), ("EST", 1), ("-06:00", 2)])
def test_a_time_zone_may_be_named_for_a_zone(timezone, hour):
    read = Read(file(ONE_HOUR, name="COMED_2026.csv"), file(ONE_HOUR, label="PECO"), timezone_of=[f"COMED={timezone}"])
    assert read.totals == {"COMED": {hour: 100}, "PECO": {0: 100}}


def test_kaggles_layout_survives_an_added_column():
    assert Read(file("Notes,DUQ_MW,Datetime", "hot,5,2026-07-15 15:00:00")).totals == {"DLCO": {0: 5}}


def test_a_small_zones_ordinary_jump_is_kept():
    read = Read(file(METERED, *metered("OVEC", "OVEC", 60, 62, 74, 61, 60)))
    assert read.faults() == [""] * 5


def hourly(values, step=1):
    return [f"DOM,{utc(number * step)} UTC,{value}" for number, value in enumerate(values)]


RUNNING_TOTALS = [900_000 + 100 * hour for hour in range(30)]


@pytest.mark.parametrize("order", [1, -1])
@pytest.mark.parametrize("heading", ["mw", "mwh"])
def test_running_totals_are_pointed_out(heading, order):
    read = Read(file(f"zone,interval_start,{heading}", *hourly(RUNNING_TOTALS)[::order]))
    assert "The 30 readings of DOM never fall" in read.said("running_totals")


def test_running_totals_in_a_published_layout_or_among_amounts_are_pointed_out():
    assert Read(file(METERED, *metered("DOM", "DOM", *RUNNING_TOTALS))).said("running_totals")
    assert Read(file("zone,interval_start,mwh", *hourly(RUNNING_TOTALS)), read=read_amounts).said("running_totals")


def test_running_totals_under_a_registers_heading_are_refused():
    assert "never fall" in refusal(file("zone,interval_start,Reading (MWh)", *hourly(RUNNING_TOTALS)))


def test_a_summer_days_long_rise_is_no_running_total():
    read = Read(file("zone,interval_start,Total MWh", *hourly(range(12_000, 18_000, 400))))
    assert not read.said("running_totals")


@pytest.mark.parametrize(
    "lines",
    [
        ["period,respondent,type,value", "2026-07-15,PJM,D,2400000"],
        ["BA Code,Timestamp (Hour Ending),Demand (MWh)", "PJM,7/15/2026,2400000", "PJM,7/16/2026,2500000"],
    ],
)
def test_eias_daily_figures_are_refused(lines):
    assert "no times of day" in refusal(file(*lines))


def test_one_value_a_day_is_pointed_out_in_load_but_not_in_addbacks():
    daily = file("zone,interval_start,mwh", *hourly([240, 250, 245], step=24))
    assert "one value a day" in Read(daily).said("daily_load")
    assert not Read(daily, read=read_amounts).said("daily_load")


def test_hours_marked_as_estimated_are_named():
    read = Read(file("zone,interval_start,mw,quality", *hourly(["5,actual", "6,estimated"])))
    assert read.totals == {"DOM": {0: 5, 1: 6}}
    assert "DOM are marked as estimated in 2026-07-15 HE16" in read.said("doubtful_load")


def test_columns_added_to_a_published_layout_are_heeded():
    actual, forecast = metered("DOM", "DOM", 100, 200)
    read = Read(file(f"{METERED},type,corrected_mw", f"{actual},Actual,101", f"{forecast},Forecast,201"))
    assert read.totals == {"DOM": {0: 100}}
    warnings = [finding.message for finding in read.reader.findings if finding.severity == "warning"]
    assert warnings == ["The column 'corrected_mw' was not used. That could change the load."]


def test_solar_beside_zones_columns_is_not_the_load():
    read = Read(file("interval_end,DOM_MW,PECO_MW,solar_MW", "2026-07-15 15:00,5,6,11"))
    assert read.totals == {"DOM": {0: 5}, "PECO": {0: 6}}


def test_rows_under_the_title_of_a_forecast_are_refused():
    table = [METERED, *metered("DOM", "DOM", 100)]
    assert "row 1: The rows under 'Load forecast'" in refusal(file("Load forecast", *table))
    assert "row 3: The rows under 'Forecast'" in refusal(file(*table, "Forecast", *metered("DOM", "DOM", 7, first=1)))
    assert Read(file("Actual load, July 2026", *table)).totals == {"DOM": {0: 100}}


def test_a_sheet_of_forecasts_is_passed_over():
    workbook = io.BytesIO()
    with pd.ExcelWriter(workbook) as writer:
        for name, hour in {"Actual": 15, "Forecast": 16}.items():
            table = pd.DataFrame({"zone": ["DOM"], "interval_end": [f"2026-07-15 {hour}:00"], "mw": [100]})
            table.to_excel(writer, sheet_name=name, index=False)
    read = Read(Source("load.xlsx", workbook.getvalue()))
    assert read.totals == {"DOM": {0: 100}}
    assert read.said("unused_sheet")


def test_a_file_named_as_a_forecast_is_read_with_one_warning():
    forecast = file(ONE_HOUR, name="PECO_forecast.csv")
    assert Read(forecast).said("doubtful_file_name").count("suggests that it holds a forecast") == 1
    assert not Read(forecast, read=read_amounts).said("doubtful_file_name")
    assert not Read(file(ONE_HOUR, name="forecast/PECO.csv")).said("doubtful_file_name")
