import math
from functools import cache

import numpy as np
import pandas as pd
import pytest

from tests.forecast.world import one_zone, save, scenarios, true_load, weather
from tests.support import Output, loadrules, pdf_text, refusal, write

HALF = [0.15248, 0.11749, 0.07608, 0.0414, 0.01894, 0.007273, 0.002351, 0.000638, 0.000145, 0.000033]
POINTS = [(0, 0.16634)] + [(sign * 0.42 * n, p) for n, p in enumerate(HALF, 1) for sign in (1, -1)]
COUNT, SIZE, RATE = 50, 50, 0.06


@cache
def at_least(out):
    return sum(math.comb(COUNT, k) * RATE**k * (1 - RATE) ** (COUNT - k) for k in range(max(out, 0), COUNT + 1))


def loss(load):
    """Of fifty like units."""
    return at_least(math.floor((COUNT * SIZE - load) / SIZE) + 1)


def weekly_lole(output, peak, firm=0):
    """Section 3.3, from the means and sigmas that the study printed."""
    weeks = [(float(row["mean"]), math.hypot(float(row["sigma"]), 0.01)) for row in output.rows("weeks")]
    top = max(mean + 1.16295 * sigma for mean, sigma in weeks)
    return sum(5 * p * loss(peak * mean / top * (1 + n * sigma) - firm) for mean, sigma in weeks for n, p in POINTS)


def is_just_met(lole, standard):
    """`lole` takes the MW by which things are made worse."""
    return lole(-0.05) <= standard < lole(0.05)


@pytest.fixture
def inputs():
    rows = [
        {"unit": n, "zone": "BGE", "capacity_mw": SIZE, "forced_outage_rate": RATE, "maintenance_weeks": 0}
        for n in range(COUNT)
    ]
    return ["--units", write("units.csv", rows), *one_zone(true_load(weather()))[:2]]


def test_a_study_agrees_with_the_manuals_sums(inputs):
    output = Output("adequacy", "study", *inputs, "--peak=2000", "--dr-mw=100", pdf=True)
    result, peak = output.json, output.json["peak_mw"]
    assert is_just_met(lambda more: weekly_lole(output, peak + more), 0.1)
    assert (result["irm"], result["fpr"]) == pytest.approx((2500 / peak - 1, 2500 / peak * 0.94), abs=1e-6)
    assert is_just_met(lambda more: weekly_lole(output, peak + 100 * result["dr_factor"] + more, 100), 0.1)
    assert result["dr_unforced_mw"] == pytest.approx(100 * result["dr_factor"] * result["fpr"], abs=0.001)
    assert result["lole_days_at_forecast"] == pytest.approx(weekly_lole(output, 2000), rel=1e-4)
    assert sum(output.numbers("weeks", "lole_days")) == pytest.approx(result["lole_days"], rel=1e-4)
    changes = dict(zip(output.column("sensitivities", "case"), output.numbers("sensitivities", "change"), strict=True))
    assert changes["EFORd up 1.0%"] > 0.01 > -0.01 > changes["EFORd down 1.0%"]
    assert changes["Forecast error of 2.0%"] >= 0 >= changes["Forecast error of 0.0%"]
    assert (result["revision"], result["load_years"]) == (4, [2014, 2015, 2016, 2017])
    assert "Manual 20, revision 4, of 2011. It is not the one that PJM uses today" in pdf_text("out/letter.pdf")
    loadrules("verify", "out/letter.pdf")

    winter = [row for row in output.rows("weeks") if row["month"] in ("12", "1", "2")]

    def winter_risk(reserve):
        total = 0
        for row in winter:
            maximum, sigma = float(row["ewm_mw"]), float(row["total_sigma"])
            mean = maximum * float(row["mean"]) / float(row["ewm"])
            total += sum(5 * p * loss(mean * (1 + n * sigma) + 2500 - maximum * (1 + reserve)) for n, p in POINTS)
        return total

    assert (
        winter_risk(result["winter_reserve_target"] + 0.0002)
        <= 0.0001
        < winter_risk(result["winter_reserve_target"] - 0.0002)
    )


def test_plots_pools_weeks_by_rank_and_trend_by_date_without_holidays(inputs):
    hours = pd.date_range("2021-06-01", "2023-06-01", freq="h", tz="America/New_York", inclusive="left")
    days = hours.tz_localize(None).normalize()
    level = pd.Series(1000.0, days.unique())
    level["2021-07-13":"2021-07-19"], level["2022-08-03":"2022-08-09"] = 1100, 1100
    level[["2021-09-06", "2021-11-25", "2021-11-26", "2022-04-15", "2022-04-16"]] = 950
    save("BGE.csv", pd.DataFrame({"mw": level[days].to_numpy() - 2 * abs(hours.hour - 16)}, hours))
    trend = Output("adequacy", "study", *inputs, "--load-model=trend", out="trend").numbers("weeks", "mean")
    plots = Output("adequacy", "study", *inputs).numbers("weeks", "mean")
    usual = round(1000 / 1100, 6)
    assert {week + 1: mean for week, mean in enumerate(trend) if mean != usual} == {7: 0.954545, 10: 0.954545}
    assert [mean for mean in plots if mean != usual] == [1]


def test_maintenance_keeps_out_of_summer_and_winter_ratings_and_the_derate_apply(inputs):
    pd.read_csv("units.csv").assign(maintenance_weeks=3, winter_mw=55).to_csv("units.csv", index=False)
    output = Output("adequacy", "study", *inputs, "--set=rto_sized_mw=1", "--set=ambient_derate_mw=40")
    weeks = pd.read_csv("out/weeks.csv")
    summer, rating = weeks[weeks["month"].isin([6, 7, 8])], np.where(weeks["month"].isin([11, 12, 1, 2, 3, 4]), 55, 50)
    assert set(summer["capacity_mw"]) == {2500}
    assert (COUNT - weeks["capacity_mw"] / rating).sum() == pytest.approx(COUNT * 3)
    assert set(summer.nlargest(10, "ewm_mw")["week"]) == set(weeks["week"][weeks["derate_mw"] == 40])
    assert output.numbers("sensitivities", "change", case="No ambient derate")[0] < -0.015


def test_a_tie_lowers_the_irm(inputs):
    world = [
        "--world-units=units.csv",
        "--world-load",
        save("world.csv", true_load(weather(seed=1)).rename("mw")),
        "--tie=150",
    ]
    alone, tied = Output("adequacy", "study", *inputs, out="alone"), Output("adequacy", "study", *inputs, *world)
    assert tied.numbers("sensitivities", "irm", case="No tie") == [alone.json["irm"]]
    assert 0 < tied.json["peak_mw"] - alone.json["peak_mw"] < 150


def test_ceto_is_the_import_at_one_day_in_25_years_for_the_units_that_count(inputs):
    others = "unit,zone,capacity_mw,forced_outage_rate,status,on_500kv,maintenance_weeks\n"
    others += "x,PS,900,0,,,0\ny,BGE,900,0,planned,,0\nz,BGE,900,0,,yes,0"
    words = ["adequacy", "ceto", *inputs, "--units", write("others.csv", others), "--peak=3100", "--dr-mw=100"]
    output = Output(*words, "--area=BGE", "--cetl=500")
    ceto = output.json["ceto_mw"]
    assert is_just_met(lambda less: weekly_lole(output, 3000, ceto - less), 0.04)
    assert output.json["outcome"] == "fails"
    assert f"Add {ceto - 500:,.3f} MW" in output.finding("not_deliverable")
    assert output.column("units", "reason")[-2:] == ["planned-without-isa", "zonal-500kv"]
    assert "units in PS, and no load there" in refusal(*words, "--area=MAAC", "--cetl=500")
    wider = Output(*words, "--area=SWMAAC", "--cetl=500").json
    assert (wider["outcome"], wider["ceto_mw"]) == ("passes", pytest.approx(ceto - 900, abs=0.002))


def test_the_forecast_gives_the_peak_and_the_months(inputs):
    months = {"summer": 2000, "7": 2000, "1": 1900}
    rows = [
        {"area": "RTO", "year": 2020, "period": p, "basis": "ncp", "p50_mw": months.get(p, 1500)}
        for p in ["summer", *map(str, range(1, 13))]
    ]
    output = Output("adequacy", "study", *inputs, "--forecast", write("peaks.csv", rows))
    highest = [
        max(output.numbers("weeks", "ewm_mw", month=month)) / output.json["peak_mw"] for month in ("7", "1", "4")
    ]
    assert (output.json["forecast_mw"], highest) == (2000, pytest.approx([1, 0.95, 0.75]))
    assert "no summer peak for RTO in 2030" in refusal(
        "adequacy", "study", *inputs, "--forecast=peaks.csv", "--delivery-year=2030/31"
    )


@pytest.mark.parametrize("area", ["RTO", "BGE"])
def test_dr_targets_agree_with_section_5_on_the_rotations_scenarios(inputs, area):
    write(
        "summers.csv", "year,normalized_mw,forecast_mw\n" + "".join(f"{year},1850,1900\n" for year in range(2014, 2019))
    )
    more = ["--irm=0.2", "--set=rto_reserve_mw=30"] if area == "RTO" else ["--cetl=100", "--btm-mw=300"]
    words = ["adequacy", "dr-targets", *inputs, "--weather=BWI.csv", "--delivery-year=2021/22", "--area", area]
    result = Output(*words, "--summers=summers.csv", *more).json
    years = [
        [mw.groupby(mw.index.tz_localize(None).normalize()).max() for mw in scenarios(weather(), year)]
        for year in (2021, 2022)
    ]
    days = pd.DataFrame(
        [pd.concat([first["2021-06":], second[:"2022-05"]]) for first, second in zip(*years, strict=True)]
    )
    median = days.loc[:, :"2021-08"].max(axis=1).median()
    peak, margin, imports = (2500 / 1.2, 30, 0) if area == "RTO" else (median + 300, 0, 100)
    days = days * peak / median - imports

    def within(share):
        top = np.sort(days.loc[:, :"2021-09"])[:, -20:]
        return np.mean(np.vectorize(loss)(top + share * peak + margin).sum(axis=1) <= 10)

    def lole(share):
        weekdays = days.loc[:, days.columns.day_of_week < 5]
        return np.vectorize(loss)(weekdays + share * peak * ~weekdays.columns.month.isin(range(5, 11))).sum()

    assert within(result["interruption_target"] - 0.0002) >= 0.9 > within(result["interruption_target"] + 0.0002)
    assert lole(result["extended_target"] - 0.0002) <= 1.1 * lole(0) < lole(result["extended_target"] + 0.0002)
    past = true_load(weather())
    by_day = past.groupby(past.index.tz_localize(None).normalize())
    peaks, seventh = by_day.max(), by_day.apply(lambda mw: mw.nlargest(7).iloc[-1])
    chosen = (peaks > 1850) | (peaks == peaks.groupby(peaks.index.year).transform("max"))
    assert result["duration_target"] == pytest.approx(((peaks - seventh)[chosen] / 1900).mean(), abs=1e-5)
    assert result["limited_target"] == min(result["duration_target"], result["interruption_target"])


def test_the_real_fleet_with_the_real_load(data):
    fleet = [f"--units={data}/adequacy/pjm/fleet.csv", f"--classes={data}/adequacy/pjm/class_rates.csv"]
    output = Output("adequacy", "study", *fleet, f"--load={data}/load/RTO.csv.gz")
    assert len(output.rows("units")) == 3505
    assert 0.12 < output.json["irm"] < 0.22  # PJM's own was 14% to 18% under this method, with help from outside
    assert "29,293.200 MW of wind, solar and batteries" in output.finding("variable_plants")
