import gzip
import hashlib
from collections import Counter

import pytest

from tests.support import Output, loadrules, refusal, write


def study(homes=76, intervals=672, reading=lambda home, t: 1 + 2 * (home % 2)):
    return write(
        "study.csv", [{"hour_index": t} | {f"H{n}": reading(n, t) for n in range(homes)} for t in range(intervals)]
    )


def homes(counts, **more):
    qualified = {"plc_kw": 3, "residential": "yes", "direct_load_control": "yes"} | more
    strata = [stratum for stratum, count in counts.items() for _ in range(count)]
    return [
        {"location_id": f"H{n}", "device_size": size, "region": region} | qualified
        for n, (size, region) in enumerate(strata)
    ]


def test_m_is_the_mean_of_each_intervals_size():
    out = Output("sample", "size", study())  # a mean of 2 and a variance of 1: (1.645 / 0.1)^2 / 4
    assert (out.json["m"], out.json["sample_size"], out.json["outcome"]) == (67.650625, 68, "sufficient")


def test_long_data_at_one_minute_is_for_reserves():
    rows = [
        {"location_id": n, "interval_end": f"2026-07-01 10:{m:02}", "kw": 1 + 2 * n}
        for n in (0, 1)
        for m in range(1, 11)
    ]
    out = Output("sample", "size", write("long.csv", rows), "--market", "reserve")
    assert (out.json["m"], out.json["intervals"]) == (67.650625, 10)
    assert "run is 10 minutes, and it needs 20160" in out.finding("too_short")
    assert not out.findings("too_coarse")


@pytest.mark.parametrize(
    ("changes", "rule", "outcome"),
    [
        ({"homes": 74}, "too_few_homes", "insufficient"),
        ({"intervals": 671}, "too_short", "insufficient"),
        ({"reading": lambda home, t: (1 + 2 * (home % 2)) * (t != 5)}, "zero_mean", "sufficient"),
        (
            {"reading": lambda home, t: "" if t == 5 and home < 2 else 1 + 2 * (home % 2)},
            "readings_missing",
            "sufficient",
        ),
    ],
)
def test_the_minimums_and_gaps(changes, rule, outcome):
    out = Output("sample", "size", study(**changes))
    assert (out.json["m"], out.json["outcome"], len(out.findings(rule))) == (67.650625, outcome, 1)


def test_the_real_homes(data):
    path = data / "meters/residential/homes_hourly.csv.gz"
    whole = Output("sample", "size", path).json
    assert (round(whole["m"], 4), whole["sample_size"]) == (525.0937, 526)
    with gzip.open(path, "rt") as file:
        first = write("first.csv", "\n".join(",".join(line.split(",")[:76]) for line in file))
    assert round(Output("sample", "size", first).json["m"], 4) == 399.7612


def test_the_draw_is_proportional_seeded_and_can_be_repeated_by_hand():
    population = homes({("small", "north"): 55, ("small", "south"): 27, ("large", "north"): 18})
    words = ["sample", "draw", "--population", write("homes.csv", population), "--size", "10"]
    out = Output(*words, "--seed", "7")
    assert Counter((row["device_size"], row["region"]) for row in out.rows("sample")) == {
        ("small", "north"): 5,
        ("small", "south"): 3,
        ("large", "north"): 2,
    }
    large = sorted((f"H{n}" for n in range(82, 100)), key=lambda id: hashlib.sha256(f"7:{id}".encode()).hexdigest())
    assert set(out.column("sample", "location_id", device_size="large")) == set(large[:2])
    assert (out.json["seed"], out.json["outcome"]) == (7, "drawn")
    assert Output(*words, "--seed", "8", out="other").rows("sample") != out.rows("sample")


@pytest.mark.parametrize(
    ("change", "rule"),
    [
        ({"residential": "no"}, "not_all_residential"),
        ({"direct_load_control": "no"}, "not_all_controlled"),
        ({"meter_minutes": 60}, "interval_metered"),
        ({"device": "water heater"}, "several_groups"),
        ({"device_size": "small"}, "unstratified"),
    ],
)
def test_qualification(change, rule):
    population = homes({("small", "north"): 9, ("large", "north"): 1}, device="air conditioner")
    population[-1] |= change
    out = Output("sample", "draw", "--population", write("homes.csv", population), "--size", "5")
    assert (out.json["outcome"], len(out.findings(rule))) == ("not_qualified", 1)


def recalibrated(population, sample):
    files = [
        f"--population={write('homes.csv', population)}",
        f"--sample={write('sample.csv', sample)}",
        f"--meter={study()}",
    ]
    return Output("sample", "recalibrate", *files)


def population_around(sample_small, small, large):
    """The first 76 homes are the sample."""
    sizes = ["small"] * sample_small + ["large"] * (76 - sample_small)
    sizes += ["small"] * (small - sample_small) + ["large"] * (large - 76 + sample_small)
    return [home | {"device_size": size} for home, size in zip(homes({("", "north"): len(sizes)}), sizes, strict=True)]


def test_recalibration_keeps_a_sample_that_is_within_one_home():
    population = population_around(37, 200, 200)
    out = recalibrated(population, population[:76])
    assert (out.json["outcome"], out.json["sample_size"], out.rows("changes")) == ("unchanged", 68, [])


def test_recalibration_follows_a_population_that_grew_unevenly():
    population = population_around(38, 300, 100)
    out = recalibrated(population, population[:76])
    assert Counter(out.column("sample", "device_size")) == {"small": 57, "large": 19}
    assert Counter(out.column("changes", "change")) == {"add": 19, "remove": 19}


def test_recalibration_replaces_homes_that_left():
    population = population_around(38, 200, 200)
    out = recalibrated(population[20:56] + population[76:], population[:76])
    assert Counter(out.column("changes", "change")) == {"left_population": 40, "add": 32}
    loadrules("explain", "out", "small, north")


def test_a_home_listed_twice_is_refused():
    assert "is also at" in refusal(
        "sample", "draw", "--population", write("homes.csv", homes({("a", "b"): 1}) * 2), "--size", "1"
    )
