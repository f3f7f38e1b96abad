import csv
import gzip
from datetime import datetime
from decimal import ROUND_HALF_UP, Decimal

import pytest

from tests.calculators.drop.portfolio import command, meter
from tests.support import EASTERN, WORKED_DROP, Output, loadrules, pdf_text, refusal, write

WINTER = {"start": "2027-01-20 08:00", "end": "2027-01-20 09:00"}


def test_the_worked_case():
    out = Output(*WORKED_DROP)
    assert out.numbers("hourly", "drop_kw") == [642, 0, 420, 315, 105, 0, 554.26, 532.86, 282.45, 324.45, 315, 315]
    assert out.numbers("hourly", "cap_kw")[::2] == [1070, 1200, 800, 982.26, 1017.45, 749.7]
    assert out.numbers("hourly", "comparison_kw")[::2] == [None, 1000, 600, None, 1000, 600]
    assert out.column("hourly", "formula_kw", event_id="summer", location_id="C") == ["105.000", "-52.500"]
    assert out.column("hourly", "required")[::2] == ["true"] * 5 + ["false"]
    assert out.column("hourly", "interval_end")[0] == "2026-07-15T15:00-04:00"
    outcomes = ["shortfall", "compliant", "not_assessed", "compliant", "compliant", "not_assessed"]
    assert out.column("compliance", "outcome") == outcomes
    assert out.numbers("compliance", "shortfall_kw")[0] == 179
    assert out.column("addbacks", "mw") == ["1.167", "0.315", "0.837", "0.857"]
    assert (out.json["outcome"], out.json["revision"]) == ("shortfall", 39)
    assert "179.000 kW" in out.finding("fell_short")
    assert "HE9 by 17.550 kW" in out.finding("short_hour")
    loadrules(*WORKED_DROP, "--strict", status=1)


def test_the_complying_load_complies_and_a_watt_more_does_not():
    site = [{"plc_kw": 1070, "loss_factor": 1.07, "committed_kw": 500}]
    assert Output(*command(locations=site)).column("hourly", "complying_load_kw")[0] == "532.710"
    assert Output(*command(locations=site, meter=meter("532.710"))).json["outcome"] == "compliant"
    assert Output(*command(locations=site, meter=meter("532.711"))).json["outcome"] == "shortfall"


def test_part_hours_are_prorated_and_short_ones_are_added_back_but_not_assessed():
    out = Output(*command(events=[{"start": "2026-07-15 14:30", "end": "2026-07-15 16:20"}]))
    assert out.numbers("compliance_hours", "committed_kw")[:2] == [50, 100]
    assert out.column("compliance_hours", "assessed") == ["true", "true", "false"]
    assert out.numbers("compliance", "committed_kw") == [75]
    assert out.numbers("addbacks", "mw") == [1, 1, 1]
    assert "drop.part_hour_minutes" in out.json["unconfirmed"]
    assert "drop.part_hour_minutes" not in Output(*command()).json["unconfirmed"]


def test_an_event_past_midnight_crosses_the_season_and_the_25_hour_day():
    event = {"start": "2026-10-31 23:00", "end": "2026-11-01 03:00", "bonus_mw": 1}
    out = Output(
        *command(locations=[{"wpl_kw": 1500, "zwwaf": 1.1}], events=[event], meter=meter(1000, "2026-10-31", 2))
    )
    assert out.column("hourly", "season") == ["summer"] + ["non_summer"] * 4
    assert out.numbers("hourly", "drop_kw") == [1000, 650, 650, 650, 650]
    assert out.column("addbacks", "interval_end")[1:3] == ["2026-11-01T01:00-04:00", "2026-11-01T01:00-05:00"]
    assert out.json["outcome"] == "not_assessed"


def test_the_23_hour_day_has_no_hour_ending_3():
    event = {"start": "2027-03-14 01:00", "end": "2027-03-14 04:00"}
    out = Output(*command(locations=[{"wpl_kw": 1500, "zwwaf": 1}], events=[event], meter=meter(1000, "2027-03-14")))
    assert out.column("hourly", "interval_end") == ["2027-03-14T03:00-04:00", "2027-03-14T04:00-04:00"]


def test_overlapping_events_add_back_the_larger_drop_once():
    events = [{"notified_at": "2026-07-15 12:00"}, {"event_id": "T", "reason": "test", "end": "2026-07-15 15:00"}]
    loads = meter(lambda t: {10: 1400, 14: 500}.get(t.hour, 1000))
    out = Output(*command(locations=[{"method": "gld", "comparison": "same_day"}], events=events, meter=loads))
    assert out.numbers("hourly", "drop_kw") == [600, 100, 500]
    assert out.numbers("addbacks", "mw") == [0.6, 0.1]


def test_a_row_that_names_a_registration_overrides_its_zone():
    locations = [{}, {"registration_id": "S", "location_id": "B"}]
    events = [{}, {"registration_id": "S", "end": "2026-07-15 15:00"}]
    out = Output(*command(locations=locations, events=events, meter=meter(1000) + meter(1000, location="B")))
    assert out.column("hourly", "location_id") == ["A", "A", "B"]


def test_netting_is_a_switch_and_the_result_says_when_it_matters():
    words = command(locations=[{}, {"location_id": "B"}], meter=meter(1000) + meter(2300, location="B"))
    plain, netted = Output(*words), Output(*words, "--set", "net_within_registration=yes", out="netted")
    assert [out.numbers("compliance", "delivered_kw") for out in (plain, netted)] == [[1000], [700]]
    assert "set to false" in plain.finding("netting_matters")


def test_export_counts_as_zero_unless_switched():
    words = command(meter=meter(-50))
    assert Output(*words).numbers("hourly", "drop_kw") == [2000, 2000]
    switched = Output(*words, "--set", "export_as_zero=false")
    assert switched.numbers("hourly", "drop_kw") == [2050, 2050]
    assert "HE15" in switched.finding("export")


def test_prd_is_dispatched_by_price_and_summed_to_the_registration():
    prd = {"program": "prd", "offer_price": 900}
    lmp = [{"zone": "PE", "interval_end": f"2026-07-15 {h}:00", "lmp": p} for h, p in [(14, 900), (15, 901), (16, 950)]]
    loads = meter(1000) + meter(2300, location="B")
    out = Output(*command(locations=[prd, prd | {"location_id": "B"}], events=[], lmp=lmp, meter=loads))
    assert out.column("dispatches", "start") == ["2026-07-15T14:00-04:00"]
    assert out.numbers("hourly", "formula_kw") == [1000, 1000, -300, -300]
    assert out.numbers("addbacks", "mw") == [0.7, 0.7]
    assert out.json["outcome"] == "compliant"


def test_one_missing_interval_costs_the_hour_unless_a_remedy_meets_every_condition():
    quarters = [
        {"location_id": "A", "interval_start": f"2026-07-15 {hour}:{minute:02}", "kwh": 250}
        for hour in range(24)
        for minute in (0, 15, 30, 45)
        if (hour, minute) != (15, 30)
    ]
    out = Output(*command(meter=quarters))
    assert out.numbers("hourly", "drop_kw") == [1000, 0]
    assert "HE16" in out.finding("missing_data")
    conditions = ["approved", "good_utility_practice", "no_edc_data", "action_verified", "malfunction_shown", "on_time"]
    remedy = {"event_id": "E", "location_id": "A", "remedy": "engineering analysis", "reduction_kw": 800}
    remedy |= dict.fromkeys(conditions, "yes")
    assert Output(*command(meter=quarters, remedies=[remedy])).numbers("hourly", "drop_kw") == [1000, 800]
    late = Output(*command(meter=quarters, remedies=[remedy | {"on_time": "no"}]))
    assert late.numbers("hourly", "drop_kw") == [1000, 0]
    assert "on_time false" in late.finding("remedy_refused")
    assert Output(*command(remedies=[remedy])).findings("remedy_not_needed")


def test_charge_exposure_comes_from_the_short_hours_not_the_mean():
    words = command(locations=[{"committed_kw": 500}], meter=meter(lambda t: 1900 if t.hour == 15 else 1000))
    out = Output(*words, "--net-cone", "300")
    assert out.json["outcome"] == "compliant"
    assert out.column("compliance", "exposure_usd") == ["1460.00"]  # 0.4 MWh x 300 x 365 / 30
    assert Output(*words, "--charge-rate", "1000").column("compliance", "exposure_usd") == ["400.00"]


def test_a_commitment_above_the_nominated_value_is_a_finding():
    out = Output(*command(locations=[{"firm_level_kw": 1950}]))
    assert "nominated value of 50.000 kW" in out.finding("over_committed")


def test_wpl_is_the_mean_peak_of_the_winter_days_that_are_not_low():
    peaks = {19: 1000, 20: 1100, 21: 100, 22: 1200, 23: 1300}
    history = meter(lambda t: {5: 9999, 6: peaks[t.day]}.get(t.hour, peaks[t.day] - 50), "2025-01-19", 5)
    days = [{"date": f"2025-01-{day}"} for day in peaks]
    words = {"locations": [{"zwwaf": 1}], "winter_peaks": days}
    out = Output(*command(**words, events=[WINTER], meter=history + meter(400, "2027-01-20")))
    assert out.numbers("hourly", "cap_kw") == [1150]
    assert out.column("winter_peak_load", "date", wpl_day_left_out="true") == ["2025-01-21"]
    later = {"start": "2028-01-20 08:00", "end": "2028-01-20 09:00"}
    assert "Fill in hour_ending" in refusal(*command(**words, events=[later], meter=history))
    words["winter_peaks"] = [day | {"hour_ending": 9} for day in days]
    assert Output(*command(**words, events=[later], meter=history)).numbers("hourly", "cap_kw") == [1100]
    assert "could not be computed" in refusal(*command(**words, events=[later], meter=history[:30]))


def test_voltage_reductions_and_losses_of_load_need_no_registrations():
    hour = {"zone": "PPL", "interval_end": "2026-07-15 15:00"}
    reports = [
        hour | {"kind": "voltage_reduction", "voltage_pct": "5%", "affected_load_mw": 2000},
        hour | {"kind": "loss_of_load", "estimate_mw": 120, "explanation": "Storm; compared with the day before."},
        hour | {"kind": "loss_of_load", "estimate_mw": 75, "area": "north"},
    ]
    out = Output("drop", "--reductions", write("reductions.csv", reports), pdf=True)
    assert out.rows("addbacks")[0].items() >= {"zone": "PL", "mw": "154.000", "voltage_reduction_mw": "34.000"}.items()
    assert out.findings("unexplained_loss")


@pytest.mark.parametrize(
    ("changes", "rule"),
    [
        ({"locations": [{"location_id": "Z"}]}, "no_meter_data"),
        ({"locations": [{"location_id": "Z"}]}, "unregistered_data"),
        ({"locations": [{"program": "ilr"}]}, "ilr_ended"),
        ({"locations": [{"program": "prd"}]}, "prd_not_dispatched"),
        ({"locations": [{"non_retail_btmg": "yes"}]}, "non_retail"),
        ({"locations": [{"program": "economic", "plc_kw": ""}]}, "no_cap"),
        ({"locations": [{"wpl_kw": 500, "zwwaf": 1, "winter_committed_kw": 501}]}, "winter_over_committed"),
        ({"locations": [{"method": "gld", "comparison": "generation"}]}, "no_output_data"),
        ({"locations": [{"method": "gld", "comparison": "regression"}]}, "no_weather"),
        ({"locations": [{"method": "gld", "comparison": "generation"}], "generation": meter(-5)}, "negative_output"),
        (
            {
                "locations": [{"method": "gld", "comparison": "generation"}],
                "generation": meter(5)[14:16],
                "meter": None,
            },
            "short_day",
        ),
        ({"comparison": meter(1200)}, "other_methods_data"),
        ({"lmp": [{"interval_end": "2026-07-15 15:00", "lmp": 1}]}, "prices_not_used"),
        (
            {
                "locations": [{"program": "prd", "offer_price": 0}],
                "lmp": [{"interval_end": "2026-07-15 15:00", "lmp": 1}],
            },
            "unpriced",
        ),
        ({"events": [{"start": "2026-07-15 14:40", "end": "2026-07-15 15:20"}]}, "hours_passed_over"),
        ({"events": [{"zone": "BGE"}]}, "nobody_called"),
        ({"events": [{"reason": "economic"}]}, "settlement_unknown"),
        ({"events": [{"start": "2020-07-15 14:00", "end": "2020-07-15 15:00"}]}, "stands_in"),
        (
            {"events": [{}, {"event_id": "F", "start": "2026-05-15 14:00", "end": "2026-05-15 15:00"}]},
            "several_delivery_years",
        ),
    ],
)
def test_nothing_is_dropped_in_silence(changes, rule):
    assert Output(*command(**changes)).findings(rule)


def test_each_event_takes_the_revision_of_its_own_date():
    events = [{}, {"event_id": "June", "start": "2026-06-15 14:00", "end": "2026-06-15 15:00"}]
    out = Output(*command(events=events))
    assert {row["event_id"]: row["revision"] for row in out.rows("compliance")} == {"June": "38", "E": "39"}


@pytest.mark.parametrize(
    ("changes", "said"),
    [
        (
            {"locations": [{"program": "emergency_ful"}]},
            "row 2, column program 'emergency_ful' is not a known code. Did you mean emergency_full?",
        ),
        ({"locations": [{"loss_factor": 7}]}, "row 2, column loss_factor A loss factor of 7"),
        ({"locations": [{"loss_factor": 0.07}]}, "7% losses is 1.07"),
        ({"locations": [{"method": "gld"}]}, "column comparison"),
        ({"locations": [{"plc_kw": -1}]}, "column plc_kw -1 is out of range"),
        ({"locations": [{}, {}]}, "is also at registrations.csv, row 2"),
        ({"locations": [{}, {"location_id": "B", "zone": "BGE"}]}, "row 3, column zone"),
        ({"events": [WINTER]}, "registrations.csv, row 2, column wpl_kw"),
        ({"events": [{"end": "2026-07-15 13:00"}]}, "events.csv, row 2, column end"),
        ({"events": [{"registration_id": "Q"}]}, "'Q' is not in the registrations"),
        ({"events": [{"start": "2026-11-01 01:30", "end": "2026-11-01 03:00"}]}, "Add its offset"),
        ({"events": [{"start": "2011-07-15 14:00", "end": "2011-07-15 15:00"}]}, "--revision"),
        ({"meter": meter(1000) + meter(999)[14:15]}, "two values for the interval from 2026-07-15T14:00-04:00"),
    ],
)
def test_bad_input_is_refused_with_its_place_and_fix(changes, said):
    assert said in refusal(*command(**changes), "--out", "out")


def test_faults_in_several_files_come_at_once():
    message = refusal(
        *command(locations=[{"zone": "Ohio", "plc_kw": "x"}], events=[{"reason": "why"}], meter=meter("?"))
    )
    assert all(place in message for place in ("column zone", "column plc_kw", "column reason", "meter.csv, row 2"))


def test_the_real_commercial_sites(data):
    folder = data / "meters" / "commercial"
    methods = ["same_day", "cbl", "comparable_day"]
    sites = [path.name.partition(".")[0] for path in sorted(folder.iterdir())]
    same = {"method": "gld", "plc_kw": 5000, "wpl_kw": 4000, "zwwaf": 1.02, "loss_factor": "1.05"}
    same["comparable_day"] = "2012-07-16"
    locations = [
        same | {"registration_id": site, "location_id": site, "comparison": methods[2 if site == "29" else number % 3]}
        for number, site in enumerate(sites)
    ]
    events = [
        {"event_id": day, "start": f"{day} 15:00", "end": f"{day} 19:00", "notified_at": f"{day} 13:00"}
        for day in ("2012-01-24", "2012-07-17", "2012-07-18")
    ]
    options = ["--meter", folder, "--unit", "kwh", "--stamp", "end"]
    every = Output(*command(*options, "--revision=38", locations=locations, events=events, meter=None), out="every")
    assert len(every.rows("hourly")) == 24 * 3 * 4
    out = Output(*command(*options, locations=locations, events=events[1:], meter=None))
    assert (out.json["revision"], set(out.column("hourly", "required_rule"))) == (20, {"drop.required:dr"})

    with gzip.open(folder / "29.csv.gz", "rt") as file:
        readings = {int(row["timestamp"]): Decimal(row["value"]) for row in csv.DictReader(file)}

    def load(hour_ending, day=18):
        end = int(datetime(2012, 7, day, hour_ending, tzinfo=EASTERN).timestamp())
        return sum(readings[end - 300 * n] for n in range(12))

    factor = Decimal("1.05")
    drops = (max(0, min((load(h, 16) - load(h)) * factor, 5000 - load(h) * factor)) for h in (16, 17, 18, 19))
    expected = [str(Decimal(drop).quantize(Decimal("0.001"), ROUND_HALF_UP)) for drop in drops]
    assert out.column("hourly", "drop_kw", location_id="29", event_id="2012-07-18") == expected
    assert min(map(float, expected)) > 0


def test_faults_that_rules_find_come_together_with_unreadable_cells():
    locations = [{"program": "what", "loss_factor": 7}, {"location_id": "B", "method": "gld", "plc_kw": "lots"}]
    events = [{"end": "2026-07-15 13:00"}, {"event_id": "W"} | WINTER, {"event_id": "X", "start": "soon"}]
    message = refusal(*command(locations=locations, events=events))
    for column in ("program", "loss_factor", "comparison", "plc_kw", "end", "start"):
        assert message.count(f"column {column} ") == 1, column
    assert "row 3, column wpl_kw" in message


def test_an_hour_in_two_events_is_charged_once():
    out = Output(
        *command("--charge-rate", "1000", events=[{}, {"event_id": "P", "reason": "pre_emergency"}], meter=meter(2000))
    )
    assert out.numbers("compliance", "exposure_usd") == [200, 0]
    assert len(out.findings("events_overlap")) == 2


def test_winter_peak_days_must_be_in_an_earlier_winter():
    def words(month):
        days = [{"date": f"{month}-1{day}"} for day in range(5)]
        loads = meter(900, f"{month}-10", 5) + meter(400, "2027-01-20")
        return command(locations=[{"zwwaf": 1}], events=[WINTER], winter_peaks=days, meter=loads)

    assert "The day is not in winter" in refusal(*words("2026-07"))
    assert len(Output(*words("2027-02")).findings("recent_peak_day")) == 5


def test_a_registrations_letter_keeps_the_warnings_about_its_files_even_with_no_meter_data():
    locations = [{"zone": "COMED", "prodcut": "base"}, {"zone": "COMED", "registration_id": "S", "location_id": "B"}]
    local = [row | {"interval_start": row["interval_start"][:16]} for row in meter(1000)]
    Output(
        *command("--letter-per-registration", locations=locations, events=[{"zone": "COMED"}], meter=local), pdf=True
    )
    assert all(said in pdf_text("out/letters/R.pdf") for said in ("keep Central time", "prodcut", "(assumed)"))
    assert "no data for this location" in pdf_text("out/letters/S.pdf")
    loadrules("verify", "out/letters/R.pdf")
