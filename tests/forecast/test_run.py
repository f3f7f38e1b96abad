import numpy as np
import pandas as pd
import pytest

from loadrules.engine.rulebook import shipped
from loadrules.engine.rules import RuleContext
from loadrules.forecast.rotation import Simulation
from loadrules.forecast.study import FITS, Climate, history_of, model_of
from loadrules.formats.read_context import ReadContext
from loadrules.formats.source import collect
from loadrules.jobs.forecast import ModelOptions, read_forecast_inputs
from tests.forecast.plain import plain_loads
from tests.forecast.world import forecast, hours, one_zone, peak, save, scenarios, true_load, two_zones, weather
from tests.support import CASES, Output, loadrules, pdf_text, refusal, write

BANDS = ["p10_mw", "p50_mw", "p90_mw"]


def summer(mw):
    return mw[mw.index.month.isin([6, 7, 8])]


def test_peaks_and_energy_are_those_of_an_independent_rotation():
    output = forecast(*two_zones())
    east = list(scenarios(weather(), 2019))
    west = list(scenarios(weather(seed=1), 2019, base=2000, cooling=20, heating=25))
    both = [summer(a + b) for a, b in zip(east, west, strict=True)]
    assert output.json["scenarios"] == 65
    assert output.numbers("scenarios", "summer_mw", year="2019") == pytest.approx([mw.max() for mw in both], abs=0.1)
    assert output.column("scenarios", "scenario", year="2019")[6:8] == ["G2014", "H2014"]
    own = np.percentile([summer(mw).max() for mw in east], [10, 50, 90])
    assert [peak(output, "BGE", 2019, band=band) for band in BANDS] == pytest.approx(own, abs=0.1)
    whole = np.percentile([mw.max() for mw in both], [10, 50, 90])
    share = np.mean([a[mw.idxmax()] for a, mw in zip(east, both, strict=True)]) / np.mean([mw.max() for mw in both])
    assert [peak(output, "BGE", 2019, basis="cp", band=band) for band in BANDS] == pytest.approx(share * whole, abs=0.1)
    assert peak(output, "RTO", 2019) == peak(output, "SWMAAC", 2019) == pytest.approx(whole[1], abs=0.1)
    months = [np.median([mw[mw.index.month == month].max() for mw in east]) for month in (6, 7, 8)]
    assert [peak(output, "BGE", 2019, month) for month in (6, 7, 8)] == pytest.approx(
        np.array(months) * own[1] / max(months), abs=0.1
    )
    gwh = [np.median([mw[mw.index.month == month].sum() for mw in east]) / 1000 for month in range(1, 13)]
    assert output.numbers("energy", "gwh", area="BGE", year="2019") == pytest.approx(gwh, abs=0.03)
    leap, common = (output.numbers("energy", "gwh", area="RTO", year=year, month="2")[0] for year in ("2020", "2019"))
    assert leap / common == pytest.approx(29 / 28, abs=0.005)

    by_median = forecast(*two_zones(), "--set", "apportion_by=median", out="median")
    at_daily_peaks = [
        [a[mw.groupby(mw.index.date).idxmax()].max() for a, mw in zip(zone, both, strict=True)] for zone in (east, west)
    ]
    medians = np.median(at_daily_peaks, axis=1)
    assert peak(by_median, "BGE", 2019, basis="cp") == pytest.approx(whole[1] * medians[0] / medians.sum(), abs=0.1)
    for result in (output, by_median):
        for period in ("winter", 4):
            zones = sum(peak(result, zone, 2020, period, "cp") for zone in ("BGE", "PEPCO"))
            assert zones == pytest.approx(peak(result, "RTO", 2020, period, "cp"), abs=0.002)


@pytest.mark.parametrize("kind", ["pjm", "best"])
def test_the_fast_path_equals_the_plain_one(kind):
    mw = true_load(weather().loc["2016":])
    one_zone(mw * np.linspace(1, 1.1, len(mw)) + np.random.default_rng(0).normal(0, 9, len(mw)))
    files = {"load": collect("BGE.csv"), "weather": collect("BWI.csv"), "stations": [], "indexes": []}
    evidence = read_forecast_inputs(files, ModelOptions(model=kind), ReadContext())
    rules = RuleContext(shipped()).rules("forecast", 39)
    climate = Climate(rules, ["BGE"], evidence.weather, evidence.stations)
    history = history_of(climate, evidence, "BGE", pd.Timestamp("2019"), [])
    model, simulation = model_of(FITS[kind](history), climate), Simulation.of(rules, [2019, 2020], [2015, 2016])
    simulation.add("BGE", model, history.weather)
    for scenario, (past, shift) in {0: (2015, 0), 6: (2015, 6), 20: (2016, -1), 25: (2016, -6)}.items():
        for number, year in enumerate([2019, 2020]):
            plain = plain_loads(rules, model, history.weather, year, past, shift)
            np.testing.assert_allclose(simulation.loads(scenario)[0, number], plain, rtol=1e-11)


def test_a_weather_year_with_long_gaps_is_not_used():
    frame = (
        weather()
        .drop(weather().loc["2015-03-01":"2015-03-09"].index)
        .drop(weather().loc["2016-03-01":"2016-03-05"].index)
    )
    output = forecast(*one_zone(frame=frame))
    assert output.json["weather_years"] == [2014, 2016, 2017, 2018]
    assert "2015" in output.finding("weather_years_unused")


def test_adjustments_hold_from_their_first_year_with_their_months_and_hours():
    words = one_zone()
    base = forecast(*words, years=5, out="base")
    rows = [
        {"zone": "BC", "year": 2020, "total_mw": 100, "month_1_mw": 40},
        {"zone": "BGE", "year": 2022, "total_mw": 300} | {f"he_{hour}_mw": 150 for hour in range(1, 7)},
        {"zone": "PS", "year": 2022, "total_mw": 1},
    ]
    output = forecast(*words, "--adjustments", write("adjustments.csv", rows), years=5)
    assert [peak(output, "BGE", y) - peak(base, "BGE", y) for y in range(2019, 2024)] == pytest.approx(
        [0, 100, 100, 300, 300], abs=0.002
    )
    gained = np.subtract(*(own.numbers("energy", "gwh", area="BGE", month="1") for own in (output, base)))
    assert gained == pytest.approx(np.array([0, 40, 100, 262.5, 262.5]) * 744 / 1000, abs=0.002)
    assert output.numbers("layers", "large_load_mw", period="summer") == [0, 100, 100, 300, 300]
    assert "PS" in output.finding("layer_unmatched")
    wide = forecast(
        *words, "--adjustments", write("b9.csv", "zone,2020,2022\nBGE,100,300\nRTO,100,300"), years=5, out="wide"
    )
    assert wide.numbers("large_loads", "above_embedded_mw") == [0, 100, 100, 300, 300]
    assert "also at" in refusal(
        "forecast", "run", *words, "--start-year=2019", "--adjustments=b9.csv", "--adjustments=adjustments.csv"
    )


def test_a_reviews_adjustments_go_in_as_they_stand():
    folder = CASES / "large-load"
    review = Output(
        "large-load", "review", folder / "submission.yaml", "--assumptions", folder / "assumptions.yaml", out="review"
    )
    last = review.rows("adjustments")[-1]
    _, load, *others = one_zone()
    write("map.csv", [{"zone": last["zone"], "station": "BWI", "weight": 1}])
    words = ["--load", f"{last['zone']}={load}", *others, "--stations=map.csv", "--adjustments=review/adjustments.csv"]
    output = forecast(*words, start=last["year"], years=1)
    assert output.column("large_loads", "total_mw") == [last["total_mw"]]


def test_large_load_history_is_taken_out_and_the_amount_above_embedded_is_given():
    mw = true_load(weather().loc["2017":])
    base = forecast(*one_zone(mw), out="base")
    save("sites.csv", pd.DataFrame({"zone": "BGE", "mw": 200}, mw.index))
    words = [*one_zone(mw + 200), "--large-load-history", "sites.csv"]
    output = forecast(*words, "--adjustments", write("adjustments.csv", "zone,year,total_mw\nBGE,2019,500"))
    assert peak(output, "BGE", 2019) == pytest.approx(peak(base, "BGE", 2019) + 500, abs=0.1)
    assert output.numbers("large_loads", "above_embedded_mw") == pytest.approx([300, 300], abs=0.1)
    assert forecast(*words).findings("embedded_not_replaced")


def test_peak_shaving_runs_by_its_trigger_and_counts_by_its_rating():
    program = "name: A\nzone: BGE\nthi_trigger: 92\nmonths: [7]\nhours_ending: [15, 16, 17]\nparticipating_mw: 50\n"
    rating = write("rating.json", '{"job": "peak-shaving rate", "program": "A", "rolling_rating": 0.8}')
    words = [*one_zone(), "--peak-shaving", write("program.yaml", program)]
    output = forecast(*words, "--ratings", rating)
    shaved = []
    for mw, same in zip(scenarios(weather(), 2019), scenarios(weather(), 2019, cooling=31), strict=True):
        hot = (same - mw).where(mw.index.hour.isin(range(11, 20))).groupby(mw.index.date).transform("max") >= 22 - 1e-9
        shaved.append(summer(mw - 40 * (hot & (mw.index.month == 7) & mw.index.hour.isin([14, 15, 16]))).max())
    assert output.numbers("scenarios", "summer_mw", year="2019") == pytest.approx(shaved, abs=0.1)
    assert min(output.numbers("layers", "peak_shaving_mw")) < 0
    write("program.yaml", f"{program}rating: 0.8")
    assert forecast(*words, out="stated").rows("peaks") == output.rows("peaks")
    write("program.yaml", program.replace("name: A", "name: B"))
    assert "fits no program" in refusal("forecast", "run", *words, "--start-year=2019", "--ratings", rating)


def test_solar_batteries_and_vehicles_are_laid_hour_by_hour():
    words, year = one_zone(), hours(2014, 2018)
    base = forecast(*words, out="base")

    def gained(row, *more):
        output = forecast(*words, "--resources", write("resources.csv", [{"zone": "BGE", "year": 2019} | row]), *more)
        gwh = np.subtract(*(own.numbers("energy", "gwh", area="BGE", year="2019") for own in (output, base)))
        return output, gwh

    assert gained({"light_vehicles": 1000, "heavy_vehicles": 10})[1][0] == pytest.approx(31 * 0.011, abs=0.002)
    batteries, gwh = gained(
        {"battery_mw": 10}, "--set=battery_shape={" + ", ".join(f"{h}: 1" for h in range(9, 22)) + "}"
    )
    assert (gwh[0], gwh[6]) == pytest.approx((0, -31 * 13 * 0.01), abs=0.002)
    assert batteries.numbers("layers", "battery_mw", period="summer") == [-10, -10]
    save("sun.csv", pd.DataFrame({"zone": "BGE", "mw": 0.5 * (year.hour == 12)}, year))
    assert gained({"solar_mw": 100}, "--solar-output=sun.csv")[1][0] == pytest.approx(-31 * 0.05, abs=0.002)
    modelled = -gained({"solar_mw": 1000})[1]
    assert 0.13 < modelled.sum() / 8760 < 0.19  # the capacity factor of rooftops in the region
    assert modelled[5] > 2 * modelled[11]


def test_resources_of_past_years_are_not_counted_twice():
    mw = true_load(weather().loc["2017":])
    save("sun.csv", pd.DataFrame({"zone": "BGE", "mw": 0.5}, hours(2014, 2018)))
    write("resources.csv", "zone,year,solar_mw\nBGE,2017,100\nBGE,2020,300")
    base = forecast(*one_zone(mw), out="base")
    output = forecast(*one_zone(mw - 50), "--resources=resources.csv", "--solar-output=sun.csv")
    assert [peak(output, "BGE", y) - peak(base, "BGE", y) for y in (2019, 2020)] == pytest.approx([-50, -150], abs=0.1)
    assert "solar" in refusal("forecast", "run", "--fitted=out/model.json", "--weather=BWI.csv", "--start-year=2019")


def test_dr_prd_and_non_zone_load_follow_the_summer_peak():
    write(
        "commitments.csv",
        """
        zone,delivery_year,product,committed_mw,forecast_peak_mw,switched_mw
        BGE,2015/16,Annual,900,1000,
        BGE,2015/16,Limited,900,1000,
        BGE,2016/17,Annual,40,1000,
        BGE,2017/18,Annual,100,2000,
        BGE,2018/19,Annual,120,2000,5
        BGE,2018/19,PRD,20,2000,
        BGE,2019/20,PRD,60,2000,
        """,
    )
    write("non-zone.csv", "zone,year,name,mw\nBGE,2019,Railway,30\nBGE,2020,Island,4")
    output = forecast(*one_zone(), "--commitments=commitments.csv", "--non-zone=non-zone.csv", pdf=True)
    peaks = np.array([peak(output, "BGE", year) for year in (2019, 2020)])
    assert output.numbers("demand_response", "mw", product="annual") == pytest.approx(0.05 * peaks - 5, abs=0.001)
    assert not output.rows("demand_response", product="limited")
    assert output.numbers("demand_response", "mw", product="prd") == pytest.approx([60, 0.02 * peaks[1]], abs=0.001)
    assert output.numbers("rpm_peaks", "rpm_peak_mw") == pytest.approx(peaks + np.array([30, 34]))
    assert all(heading in pdf_text("out/letter.pdf") for heading in ("DR and PRD", "Backtest", "Net energy"))
    assert "season_mw" in loadrules("explain", "out", "BGE/2019/7/ncp/p50_mw").stdout


@pytest.mark.parametrize(("season", "months"), [("summer", [6, 7, 8]), ("winter", [1, 2, 12])])
def test_a_normalized_peak_is_the_median_of_the_rotation(season, months):
    output = Output(
        "forecast", "normalize", *one_zone(true_load(weather().loc["2016":])), "--year=2018", "--season", season
    )
    median = np.median([mw[mw.index.month.isin(months)].max() for mw in scenarios(weather(), 2018)])
    actual = true_load(weather()).loc["2017-12":"2018-08"]
    assert output.json["scenarios"] == 65
    assert output.numbers("normalized", "ncp_mw", area="BGE") == pytest.approx(
        [median], rel=0.001 if season == "summer" else 0.02
    )
    assert output.numbers("normalized", "actual_mw", area="RTO") == pytest.approx(
        [actual[actual.index.month.isin(months)].max()]
    )
