import itertools
import math
from fractions import Fraction

import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st

from loadrules.calculators.adequacy.outages import GeneratingUnit, OutageTable, weekly_tables
from tests.support import Output, refusal, write

OURS, THEIRS = [(50, 0.1), (30, 0.05), (30, 0.2), (20, 0.1)], [(60, 0.15), (25, 0.1), (15, 0.3)]
LOADS, THEIR_LOADS = [100, 80, 112.5, 95, 140], [40, 75, 60, 100, 12.5]


def units(name, rows, **more):
    return write(
        name,
        [{"unit": f"{name}{n}", "capacity_mw": mw, "forced_outage_rate": q} | more for n, (mw, q) in enumerate(rows)],
    )


def loads(name, rows):
    return write(name, [{"mw": mw} for mw in rows])


def states(rows):
    """Every combination of units in and out: the MW available, and its probability."""
    for ups in itertools.product([True, False], repeat=len(rows)):
        pairs = list(zip(rows, ups, strict=True))
        yield sum(mw for (mw, _), up in pairs if up), math.prod(1 - q if up else q for (_, q), up in pairs)


def lole(*words, load="--hourly"):
    return Output("adequacy", "lole", "--units", units("a.csv", OURS), load, loads("load.csv", LOADS), *words).json


@pytest.mark.parametrize(
    ("words", "published"),
    [
        (["--daily=daily_peaks.csv"], {"lole_days": 1.36886}),
        (["--hourly=load_8736h.csv"], {"lole_hours": 9.39418, "eens_mwh": 1176}),
        (["--daily=daily_peaks.csv", "--uncertainty=0.02"], {"lole_days": 1.45110}),
        (["--daily=daily_peaks.csv", "--set=zero_margin_is_loss=true"], {"lole_days": 1.38068}),
    ],
)
def test_the_published_figures_of_rts_79(data, words, published):
    folder = data / "adequacy" / "rts79"
    result = Output(
        "adequacy", "lole", "--units", folder / "units.csv", words[0].replace("=", f"={folder}/"), *words[1:]
    ).json
    assert {name: round(result[name], 0 if name == "eens_mwh" else 5) for name in published} == published


@pytest.mark.parametrize("zero_is_loss", [False, True])
@pytest.mark.parametrize("tie", [0, 7, 20, 1e6])
def test_two_areas_agree_with_enumeration(tie, zero_is_loss):
    margins = [
        (ours - load + min(tie, max(theirs - their_load, 0)), p * q)
        for load, their_load in zip(LOADS, THEIR_LOADS, strict=True)
        for ours, p in states(OURS)
        for theirs, q in states(THEIRS)
    ]
    world = ["--world-units", units("b.csv", THEIRS), "--world-load", loads("theirs.csv", THEIR_LOADS), "--tie", tie]
    result = lole(*world, f"--set=zero_margin_is_loss={zero_is_loss}")
    assert result["lole_hours"] == pytest.approx(
        sum(p for m, p in margins if m < 0 or (zero_is_loss and m == 0)), rel=1e-10
    )
    assert result["eens_mwh"] == pytest.approx(sum(-m * p for m, p in margins if m < 0), abs=0.0006)


def test_no_tie_is_one_area_and_an_unlimited_one_pools_the_two():
    world = ["--world-units", units("b.csv", THEIRS), "--world-load", loads("theirs.csv", [0.001] * 5), "--tie"]
    assert lole(*world, 0)["lole_hours"] == lole()["lole_hours"]
    pooled = Output(
        "adequacy", "lole", "--units=a.csv", "--units=b.csv", "--hourly", loads("both.csv", np.add(LOADS, 0.001))
    )
    assert lole(*world, 1e6)["lole_hours"] == pytest.approx(pooled.json["lole_hours"], rel=0.02)
    expected = sum(
        p * q for load in LOADS for a, p in states(OURS) for b, q in states(THEIRS) if a + max(b - 0.001, 0) < load
    )
    assert lole(*world, 1e6)["lole_hours"] == pytest.approx(expected, rel=1e-10)


def test_far_tails_are_as_accurate_as_exact_arithmetic():
    table, rate = OutageTable.of([GeneratingUnit(10, [(10, 0.05)])] * 2000, 10), Fraction(1, 20)
    for out in (100, 160, 200):
        exact = sum(math.comb(2000, k) * rate**k * (1 - rate) ** (2000 - k) for k in range(out, 420))
        assert table.at_least[out] == pytest.approx(float(exact), rel=1e-11, abs=0)
    assert table.at_least[200] < 1e-18


@given(
    st.lists(
        st.tuples(
            st.integers(1, 400), st.integers(0, 100), st.lists(st.sampled_from([0, 1, 1.1]), min_size=7, max_size=7)
        ),
        min_size=1,
        max_size=9,
    )
)
def test_weekly_tables_are_those_built_week_by_week(rows):
    fleet, ratios = (
        [GeneratingUnit(mw / 3, [(mw / 3, q / 100)]) for mw, q, _ in rows],
        np.array([weeks for *_, weeks in rows], dtype=float),
    )
    load = np.linspace(0, 500, 23)
    for week, table in enumerate(weekly_tables(fleet, ratios, 10)):
        own = [unit.scaled(ratio) for unit, ratio in zip(fleet, ratios[:, week], strict=True)]
        np.testing.assert_allclose(
            table.loss_probability(load + 0.01), OutageTable.of(own, 10).loss_probability(load + 0.01), atol=1e-12
        )
        assert table.probabilities @ np.arange(len(table.probabilities)) * 10 == pytest.approx(
            sum(u.mw * u.outages[0][1] for u in own)
        )


def test_derated_states_blending_and_variance():
    write(
        "units.csv",
        """
        unit,capacity_mw,forced_outage_rate,plant_type,years_of_data,emof,variance
        derated,100,0.1,,,,
        young,99.6,0.1,Coal Steam,3,0.08,
        partial,100,0.24,,,,304
        """,
    )
    write(
        "classes.csv",
        [
            {"unit_type": "FOSSIL Coal Primary", "min_mw": low, "max_mw": high, "eford": rate}
            for low, high, rate in (("", "", 0.5), (1, 99, 0.4), (100, 199, 0.05))
        ],
    )
    words = [
        "adequacy",
        "lole",
        "--units=units.csv",
        "--classes=classes.csv",
        "--daily",
        loads("load.csv", [250]),
        "--derates",
    ]
    output = Output(*words, write("derates.csv", "unit,outage_mw,probability\nderated,20,0.2\nderated,50,0.1"))
    assert output.numbers("units", "eeford") == [0.1, 0.1, 0.24]
    assert output.json["lole_days"] == pytest.approx(1 - 0.8 * 0.9 * 0.95)
    assert "not in the units" in refusal(*words, write("derates.csv", "unit,outage_mw,probability\nderatd,20,0.2"))
    assert "units.csv, row 2" in refusal(*words, write("derates.csv", "unit,outage_mw,probability\nderated,20,0.95"))
    assert "units.csv, row 3, column forced_outage_rate" in refusal(*words[:3], *words[4:6])


@pytest.mark.parametrize(("levelling", "expected"), [("reserves", [0.02, 0.4]), ("risk", [0.4, 0.02])])
def test_levelized_risk_takes_the_less_reliable_unit_out_in_the_harder_week(levelling, expected):
    write("units.csv", "unit,capacity_mw,forced_outage_rate,maintenance_weeks\npoor,100,0.4,1\ngood,100,0.02,1")
    load = loads("load.csv", np.repeat([90, 90.1], 7))
    output = Output("adequacy", "lole", "--units=units.csv", "--daily", load, "--maintenance", levelling)
    assert output.numbers("risk", "lolp")[::7] == expected


def test_maintenance_goes_where_load_is_lowest():
    write("units.csv", "unit,capacity_mw,forced_outage_rate,maintenance_weeks\nbig,100,0.1,2\nsmall,60,0.1,1")
    weeks = [150, 55, 55, 150, 90]
    output = Output(
        "adequacy",
        "lole",
        "--units=units.csv",
        "--daily",
        loads("load.csv", np.repeat(weeks, 7)),
        "--maintenance=reserves",
    )
    assert output.numbers("risk", "lolp")[::7] == pytest.approx([0.19, 0.1, 0.1, 0.19, 0.1])


def test_the_irm_is_at_the_highest_peak_that_meets_the_standard():
    units("units.csv", [(100, 0.05)] * 10, eford_without_omc=0.04)
    result = Output("adequacy", "irm", "--units=units.csv", "--daily", loads("load.csv", [1] * 5)).json
    # Three or more units are out with probability 0.0115, and two or more with 0.086.
    assert (result["peak_mw"], result["irm"], result["fpr"]) == (800, 0.25, 1.2)
    assert Output("adequacy", "irm", "--units=units.csv", "--daily=load.csv", "--target=0.5").json["peak_mw"] == 900
    assert "Every peak" in refusal("adequacy", "irm", "--units=units.csv", "--daily=load.csv", "--target=6")


def test_what_cannot_be_meant_is_refused():
    words = ["adequacy", "lole", "--daily", loads("load.csv", LOADS), "--units"]
    assert "from 0 to 1" in refusal(*words, units("a.csv", [(100, 5)]))
    assert "Give all three" in refusal(*words, units("a.csv", OURS), "--tie=5")
    assert "no revision 39 of Manual 20" in refusal(*words, "a.csv", "--revision=39")
    assert "also at" in refusal(*words, "a.csv", "--units=a.csv")
