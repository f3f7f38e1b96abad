import csv
import math
import random
from decimal import Decimal

import pytest
from lxml import etree

from tests.calculators.drop import portfolio
from tests.support import Output, hours, loadrules, pdf_text, refusal, write


def shape(t):
    """A smooth day, from 600 to 1,000 in the hour ending 18."""
    return round(800 + 200 * math.cos((t.hour - 17) * math.pi / 12))


def load(value=shape, first="2026-07-01", days=3, zone="PECO"):
    return [{"zone": zone, "interval_start": t.isoformat(), "mw": value(t)} for t in hours(first, days)]


def checked(changes, *options):
    rows = load()
    for position, mw in changes.items():
        rows[position]["mw"] = mw
    return Output(
        "load", "check", "--load", write("load.csv", [row for row in rows if row["mw"] is not None]), *options
    )


def test_a_smooth_series_passes():
    assert checked({}).json["outcome"] == "passed"


@pytest.mark.parametrize(
    ("changes", "fault", "used"),
    [
        ({41: 1242}, "spike", [993]),  # 1.25 times the 993 on each side
        ({40: 10**9, 41: 2 * 10**9, 42: 4 * 10**8}, "spike", [973] * 3),
        ({40: 1300, 41: 1400}, "spike", [979.667, 986.333]),
        ({71: 2000}, "spike", [None]),
        ({41: 0}, "empty", [993]),
        ({41: None}, "missing", [993]),
    ],
)
def test_every_repair_is_listed(changes, fault, used):
    out = checked(changes)
    assert (out.column("repairs", "fault"), out.numbers("repairs", "used_mw")) == ([fault] * len(used), used)
    assert out.numbers("zones", "peak_mw") == [1000]


def test_a_spike_can_be_kept_and_a_long_gap_is_left():
    assert checked({41: 1300}, "--set", "repair_spikes=false").numbers("zones", "peak_mw") == [1300]
    out = checked(dict.fromkeys(range(30, 37)))
    assert (out.rows("repairs"), len(out.rows("cleaned"))) == ([], 65)
    assert "7 hours from 2026-07-02 HE7" in out.finding("gaps")


def test_stuck_values_precision_and_repeats():
    assert "6 hours from" in checked(dict.fromkeys(range(3, 9), 620)).finding("stuck")
    assert checked({5: 600.0001}).findings("too_fine")
    rows = load()
    out = Output("load", "check", "--load", write("load.csv", [*rows, rows[3], rows[41] | {"mw": 5}]))
    assert (len(out.findings("repeats")), out.column("repairs", "fault")) == (1, ["conflict"])


def test_the_reporting_schedule():
    entries = """
        zone,day,submitted_on,peak_period
        PECO,2026-07-01,2026-07-11,no
        PECO,2026-07-01,2026-08-10,no
        PECO,2026-07-02,2026-07-04,yes
        PECO,2026-07-02,2026-11-01,yes
    """
    out = checked({}, "--entries", write("entries.csv", entries))
    assert [(f["rule"], f["subject"]) for f in out.json["findings"]] == [
        (f"load.{rule}", "PECO/2026-07-02") for rule in ("edited_late", "entered_late", "outside_window")
    ]


def calculated(day):
    draw, ends = random.Random(0), [t.isoformat() for t in hours(day, 2)[1 : len(hours(day)) + 1]]
    metered = [
        {
            "zone": zone,
            "interval_end": end,
            "interchange_mw": draw.randrange(-500, 4000),
            "generation_mw": 1000.5,
            "zone_id": id,
        }
        for id, zone in enumerate(["PECO", "PSEG", "BGE", "AEP"])
        for end in ends
    ]
    losses = [{"interval_end": end, "injections_mw": 5100.001, "withdrawals_mw": 5000} for end in ends]
    return Output(
        "load", "calculate", "--metered", write("metered.csv", metered), "--losses", write("losses.csv", losses)
    )


@pytest.mark.parametrize(("day", "count"), [("2026-07-15", 24), ("2026-11-01", 25), ("2026-03-08", 23)])
def test_loss_shares_add_up_exactly_and_the_xml_reads_back(day, count):
    out = calculated(day)
    for end in set(out.column("load", "interval_end")):
        rows = [
            {name: Decimal(text) for name, text in row.items() if name.endswith("mw")}
            for row in out.rows("load", interval_end=end)
        ]
        western, *sharing = rows
        assert (western["allocated_mw"], sum(row["allocated_mw"] for row in sharing)) == (0, Decimal("100.001"))
        region = sum(row["interchange_mw"] + row["generation_mw"] for row in sharing)
        for row in sharing:
            own = row["interchange_mw"] + row["generation_mw"]
            assert abs(row["allocated_mw"] - Decimal("100.001") * own / region) < Decimal("0.001")
            assert row["mw"] == own + row["allocated_mw"]
    again = Output("load", "check", "--load", "out/power-meter/PS.xml", "--set", "repair_spikes=false", out="again")
    assert again.column("cleaned", "mw", zone="PS") == out.column("load", "mw", zone="PS")
    assert len(again.rows("cleaned")) == count


@pytest.mark.parametrize("day", ["2026-11-01", "2026-03-08"])
def test_the_xml_is_valid_against_pjms_schema(data, day):
    calculated(day)
    assert etree.XMLSchema(file=str(data / "formats/powermeter/powermeter.xsd")).validate(
        etree.parse("out/power-meter/PECO.xml")
    )


def test_a_missing_hour_of_losses_is_refused():
    calculated("2026-07-15")
    assert "cannot be shared for 24 hours" in refusal("load", "calculate", "--metered", "metered.csv")


def test_unrestricted_load_keeps_each_layer_and_takes_addbacks_as_they_stand():
    Output(*portfolio.command(), out="drops")
    hour = {"zone": "PE", "interval_end": "2026-07-15 15:00"}
    layers = {"peak-shaving": 2, "solar": 4, "storage": -8, "adjustments": 16}
    files = [
        f"--{name}={write(f'{name}.csv', [hour | {'mw': mw}, hour | {'mw': 9, 'zone': 'BGE'}])}"
        for name, mw in layers.items()
    ]
    out = Output(
        "load",
        "unrestricted",
        "--load",
        write("load.csv", load(first="2026-07-15")),
        "--addbacks",
        "drops/addbacks.csv",
        *files,
    )
    [row] = out.rows("unrestricted", interval_end="2026-07-15T15:00-04:00")
    assert [float(text) for text in list(row.values())[2:]] == [941, 1, 2, 4, -8, 16, 956]
    assert len(out.findings("layer_unmatched")) == 4


def summer(zone, heat):
    def value(t):
        return round(shape(t) * (1 + heat.get(f"{t:%m-%d}", 0) * max(0, 1 - abs(t.hour - 17) / 7)), 3)

    return load(value, "2025-05-30", 126, zone)


HEAT = {
    "05-30": 0.3,
    "07-04": 0.3,
    "07-12": 0.3,
    "10-01": 0.3,
    "06-02": 0.25,
    "09-30": 0.2,
    "07-15": 0.15,
    "07-16": 0.1,
    "07-17": 0.05,
    "07-18": 0.04,
}


def five_peaks(*more, pdf=False):
    rows = summer("PECO", HEAT) + summer("BGE", {})
    rows[24 * 70 + 12]["mw"] = 1900
    addbacks = write("addbacks.csv", [{"zone": "BGE", "interval_end": "2025-07-18T17:00-04:00", "mw": 40}])
    return Output(
        "load",
        "5cp",
        "--load",
        write("load.csv", [*rows, *more]),
        "--addbacks",
        addbacks,
        "--year",
        "2025",
        out="peaks",
        pdf=pdf,
    )


def test_the_five_peaks_skip_weekends_holidays_and_spikes_and_count_addbacks():
    out = five_peaks(pdf=True)
    assert [(row["date"][5:], row["hour_ending"]) for row in out.rows("peaks")] == [
        ("06-02", "18"),
        ("09-30", "18"),
        ("07-15", "18"),
        ("07-16", "18"),
        ("07-18", "17"),
    ]
    assert out.numbers("peaks", "addback_mw") == [0, 0, 0, 0, 40]
    assert out.numbers("shares", "share", rank="1") == [round(1000 / 2250, 6), round(1250 / 2250, 6)]
    assert (out.json["outcome"], out.column("repairs", "fault")) == ("found", ["spike"])
    assert "2,250.000 MW, on 2025-06-02" in pdf_text("peaks/letter.pdf")
    loadrules("verify", "peaks/letter.pdf")


def test_an_rto_row_is_not_added_to_its_zones_and_missing_hours_are_a_warning():
    out = five_peaks(*[row | {"mw": row["mw"] * 9} for row in summer("RTO", HEAT)][:-200])
    assert out.numbers("peaks", "unrestricted_mw")[0] == 9 * 1250
    assert "152 hours" in out.finding("summer_incomplete")
    assert "no hours in the summer of 2024" in refusal("load", "5cp", "--load", "load.csv", "--year", "2024")


def plc_command(*options):
    five_peaks()
    loads = portfolio.meter(lambda t: 400 if t.day == 15 else 1000, "2025-06-01", 122) + portfolio.meter(
        500, "2025-07-15", 1, "B"
    )
    customers = [portfolio.LOCATION | {"loss_factor": 1.07}, portfolio.LOCATION | {"location_id": "B"}]
    drop = {"location_id": "A", "interval_end": "2025-07-15 18:00", "required": "true"}
    tables = {"customers": customers, "meter": loads, "drops": [drop | {"drop_kw": 642}, drop | {"drop_kw": 100}]}
    return [
        "load",
        "plc",
        "--peaks=peaks/peaks.csv",
        *(f"--{n}={write(f'{n}.csv', rows)}" for n, rows in tables.items()),
        *options,
    ]


def test_plcs_have_losses_and_addbacks_are_scaled_and_feed_the_registrations():
    words = plc_command("--normalized-peak", "PECO=1200", "--zones", "peaks/zones.csv")
    out, factor = (
        Output(*words, out="plc"),
        1200 / ((1250 + 1200 + 1150 + 1100 + round(993 * (1 + 0.04 * 6 / 7), 3)) / 5),
    )
    assert out.numbers("plc", "plc_kw") == pytest.approx([1070 * factor, 500 * factor], abs=0.002)
    assert out.findings("some_peak_data")
    write("edc/plc.yaml", "area: load\nformulas:\n  plc_kw: {value: mean_kw}")
    assert Output(*words, "--rules", "edc").numbers("plc", "plc_kw") == [1070, 500]
    drops = Output(*portfolio.command(locations=[]), "--registrations", "plc/next_registrations.csv")
    assert drops.column("hourly", "cap_kw", location_id="A")[0] == out.column("plc", "plc_kw")[0]


def test_a_whole_zones_plcs_add_up_to_its_peak_and_part_of_a_zone_is_not_taken_for_it():
    assert sum(Output(*plc_command("--normalized-peak", "PECO=1.6")).numbers("plc", "plc_kw")) == pytest.approx(
        1600, abs=0.001
    )
    assert "with --zones" in refusal(*plc_command("--normalized-peak", "PECO=8000"))


@pytest.mark.parametrize("year", [2021, 2022, 2023])
def test_pjms_published_days(data, year):
    with (data / "published/fivecp_peaks.csv").open() as file:
        rows = list(csv.DictReader(line for line in file if not line.startswith("#")))
    published = {row["peak_date"] for row in rows if row["summer_year"] == str(year)}
    found = Output("load", "5cp", "--load", data / "load/RTO.csv.gz", "--year", year).column("peaks", "date")
    assert (len(published), set(found)) == (5, published)


def test_real_spikes_go_and_real_records_stay(data):
    out = Output("load", "check", *(f"--load={data}/load/{zone}.csv.gz" for zone in ("RTO", "DOM", "EKPC")))
    assert max(out.numbers("zones", "peak_mw")) < 160_000
    assert out.numbers("zones", "peak_mw")[:2] == [22415, 3799]
    repaired = out.rows("repairs", fault="spike")
    assert "176085.000" in [row["read_mw"] for row in repaired]
    assert not [row for row in repaired if row["interval_end"][:10] in ("2022-12-23", "2022-12-24")]
