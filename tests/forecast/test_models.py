"""The two hourly models, fitted on load whose formula is known."""

import numpy as np
import pytest

from tests.forecast.direct import backtest, inputs, refused, rule_context, run
from tests.forecast.world import in_months, real, true_load, weather
from tests.support import Output


def backtest_of(mw, frame=None, context=None, model=None, weather_years=(2018,)):
    """A backtest of 2018. Unless an earlier weather year is named, it spends no time on simulating a band."""
    frame = weather().loc["2016":] if frame is None else frame
    return backtest(inputs({"BGE": mw}, {"BWI": frame}, model=model, weather_years=weather_years), context=context)


def test_the_fit_finds_the_coefficients_that_made_the_load():
    tested = backtest_of(true_load(weather().loc["2016":]), weather_years=[2017])
    names = tested.column("coefficients", "variable", hour_ending=16)
    coefficients = dict(zip(names, tested.numbers("coefficients", "coefficient", hour_ending=16), strict=True))
    assert len(coefficients) == 55 + 13 + 13
    for name, expected in {"TD1": 30, "HD1": 10, "Monday": 50, "Saturday": 0, "Lag6CD": 0}.items():
        assert np.nan_to_num(coefficients[name]) == pytest.approx(expected, abs=0.01)
    assert np.isnan([coefficients["WindHD"], coefficients["Phase1"]]).all()
    assert tested.fields["mape_pct"] == 0
    assert len(tested.tables["hourly"]) == 8760
    assert tested.column("fit", "r_squared", hour_ending=16) == [1]
    assert "wind, cloud" in tested.findings("weather_lacking")[0]
    assert not tested.findings("humidity_lacking")

    summer_peak_mw = in_months(true_load(weather().loc["2018":]), [6, 7, 8]).max()
    assert tested.numbers("scores", "summer_peak_mw") == pytest.approx([summer_peak_mw])


def test_wind_and_cloud_count_as_equation_16_says():
    frame = weather().loc["2017":].copy()
    random = np.random.default_rng(2)
    frame["wind_mph"] = 3 * random.integers(0, 10, len(frame))
    frame["cloud_frac"] = random.integers(0, 10, len(frame)) / 10
    smoothed = frame.rolling(3, center=True, min_periods=1).mean()
    coldness = ((55 - frame["temp_f"]).clip(lower=0) / 60).clip(upper=1)
    tested = backtest_of(true_load(frame) + coldness * (8 * smoothed["wind_mph"] + 90 * smoothed["cloud_frac"]), frame)
    for name, expected in {"WindHD": 8, "CloudHD": 90}.items():
        coefficient = tested.numbers("coefficients", "coefficient", hour_ending=7, variable=name)
        assert coefficient == pytest.approx([expected], rel=0.01)


@pytest.mark.parametrize("model", ["pjm", "best"])
def test_no_load_of_the_test_year_reaches_the_prediction(model):
    frame = weather().loc["2017":]
    mw = true_load(frame)
    honest = backtest_of(mw, frame, model=model)
    tripled = backtest_of(mw.where(mw.index.year < 2018, mw * 3), frame, model=model)
    blind = backtest_of(mw.loc[:"2017"], frame, model=model)
    predicted_mw = honest.numbers("hourly", "predicted_mw")
    np.testing.assert_array_equal(tripled.numbers("hourly", "predicted_mw"), predicted_mw)
    np.testing.assert_array_equal(blind.numbers("hourly", "predicted_mw"), predicted_mw)
    assert float(tripled.fields["mape_pct"]) == pytest.approx(66.7, abs=0.5)
    assert blind.findings("nothing_to_score")


def test_humidity_in_only_some_years_changes_nothing():
    dry = weather().loc["2017":].assign(rh_pct=np.nan)
    patchy = dry.assign(rh_pct=np.where(dry.index.year == 2018, 40, np.nan))
    without_humidity = run(inputs(weathers={"BWI": dry}))
    with_some_humidity = run(inputs(weathers={"BWI": patchy}))
    assert with_some_humidity.tables["peaks"].equals(without_humidity.tables["peaks"])
    assert with_some_humidity.findings("humidity_lacking")


def test_a_spike_is_not_fitted():
    mw = true_load(weather().loc["2017":])
    tested = backtest_of(mw.mask(mw.index == "2017-07-20 15:00-04:00", 1.5e9))
    assert tested.fields["mape_pct"] == 0
    assert tested.findings("history_repaired")


def test_growth_carries_on_and_fades():
    mw = true_load(weather())
    growing_mw = mw * np.linspace(1, 1.25, len(mw))
    forecast = run(inputs({"BGE": growing_mw}, {"BWI": weather()}, weather_years=[2018]), years=9)
    july_gwh = forecast.numbers("energy", "gwh", area="BGE", month=7)
    # July's load grew by 5% of 2014's a year, and 0.7 of each year's growth carries into the next.
    yearly_growth_gwh = 0.05 * in_months(mw, [7]).sum() / 5 / 1000
    expected = [yearly_growth_gwh * (0.7**start - 0.7**end) / -np.log(0.7) for start, end in ((1, 3), (3, 9))]
    assert np.diff(july_gwh[[0, 2, 8]]) == pytest.approx(expected, rel=0.15)
    assert forecast.column("backtest", "hours") == [8760]


def test_a_zones_binary_sets_an_odd_spell_aside():
    mw = true_load(weather().loc["2016":])
    mw = mw + 150 * ((mw.index >= "2017-03-01") & (mw.index < "2017-06-01"))
    tuned = rule_context(tuning={"BGE": {"binary1": ["2017-03-01", "2017-05-31"]}})
    mistuned = rule_context(tuning={"BGE": {"binary9": ["1"]}})
    assert backtest_of(mw).fields["mape_pct"] > 1
    assert backtest_of(mw, context=tuned).fields["mape_pct"] < 0.3
    assert "tuning/BGE/binary9" in refused(backtest_of, mw.loc["2017":], context=mistuned)


def test_best_carries_on_beyond_the_hottest_hour_it_has_seen():
    frame = weather().copy()
    heat_wave = slice("2018-07-10", "2018-07-20")
    frame.loc[heat_wave, "temp_f"] += frame["temp_f"].max() + 12 - frame.loc[heat_wave, "temp_f"].max()
    tested = backtest_of(true_load(frame.loc["2015":]), frame, model="best")
    assert tested.numbers("hourly", "predicted_mw").max() == pytest.approx(true_load(frame).max(), rel=0.05)


def test_too_little_to_fit_is_refused():
    short = {"BGE": true_load(weather().loc["2018-06":])}
    one_year = {"BWI": weather().loc["2018":]}
    assert "Only 214 days" in refused(run, inputs(short, one_year))
    assert "nothing for BGE in 2019" in refused(backtest, inputs(short, one_year), year=2019)
    assert "No calendar year" in refused(run, inputs(short, one_year, weather_years=range(1990, 2000)))


@pytest.mark.slow
def test_real_load_is_predicted_better_than_by_the_published_benchmark(data):
    """Hong's vanilla benchmark is off by more than 3% in COMED's 2023."""
    words = [*real(data, "COMED"), "--history-from=2018-10-01", "--weather-years=2020-2022", "--test-year=2023"]
    pjm = Output("forecast", "backtest", *words, "--model=pjm")
    best = Output("forecast", "backtest", *words, "--model=best")
    assert best.json["mape_pct"] < pjm.json["mape_pct"] < 3
