import json
from pathlib import Path

import numpy as np
import pandas as pd
import pytest

from loadrules.engine.rulebook import shipped
from loadrules.engine.rules import RuleContext
from loadrules.forecast import days
from tests.forecast.world import forecast, one_zone, peak, real, save, true_load, weather
from tests.support import CASES, Output, refusal, write


def backtest(*words, year=2018, **options):
    return Output("forecast", "backtest", *words, "--test-year", year, **options)


@pytest.mark.parametrize(
    ("day", "expected"),
    [
        ("2026-01-18", {"MLK": 0.2}),
        ("2026-01-19", {"MLK": 1, "Monday": 1, "JanWalk": 19}),
        ("2026-02-16", {"PresDay": 1}),
        ("2026-04-03", {"GoodFri": 1}),
        ("2026-05-25", {"MemDay": 1}),
        ("2026-05-26", {"WkDayAfterHol": 1, "MemDay": 0}),
        ("2026-07-03", {"July4th": 0.8, "WkDayBeforeHol": 1}),
        ("2029-07-04", {"July4th": 0.8}),
        ("2026-09-07", {"LaborDay": 1}),
        ("2026-11-26", {"Thanks": 1, "FriAThanks": 0}),
        ("2026-11-28", {"FriAThanks": 0.2}),
        ("2026-12-19", {"WkBeforeXMas": 0}),
        ("2026-12-24", {"WkBeforeXMas": 1, "XMasEve": 0.67}),
        ("2027-01-01", {"NYDay": 1, "WkAfterNewYear": 1.14}),
        ("2026-03-07", {"MarDST": 0}),
        ("2026-03-08", {"MarDST": 1}),
        ("2025-11-01", {"NovDST": 1}),
        ("2021-04-30", {"Phase3": 1}),
        ("2021-05-01", {"Phase3": 0}),
    ],
)
def test_calendar_values_are_the_supplements(day, expected):
    found = days.calendar_variables(RuleContext(shipped("forecast")).rules("forecast", 39), pd.DatetimeIndex([day]))
    assert {name: found[name][0] for name in expected} == expected


@pytest.mark.parametrize(("year", "hours"), [(2026, 8760), (2028, 8784)])
def test_a_simulated_year_has_all_its_hours(year, hours):
    lengths = days.durations(days.year_of(year))
    assert (lengths.sum(), lengths.max()) == (hours, 2)


def test_the_fit_finds_the_coefficients_that_made_the_load():
    output = backtest(*one_zone(true_load(weather().loc["2016":])))
    found = {row["variable"]: row["coefficient"] for row in output.rows("coefficients", hour_ending="16")}
    assert len(found) == 55 + 13 + 13
    for name, value in {"TD1": 30, "HD1": 10, "Monday": 50, "Saturday": 0, "Lag6CD": 0}.items():
        assert float(found[name] or 0) == pytest.approx(value, abs=0.01)
    assert found["WindHD"] == found["Phase1"] == ""
    assert output.json["mape_pct"] == 0
    assert len(output.rows("hourly")) == 8760
    assert output.numbers("fit", "r_squared", hour_ending="16") == [1]
    assert "wind, cloud" in output.finding("weather_lacking")
    assert not output.findings("humidity_lacking")


def test_wind_and_cloud_count_as_equation_16_says():
    frame, random = weather().copy(), np.random.default_rng(2)
    frame["wind_mph"], frame["cloud_frac"] = random.integers(0, 10, (2, len(frame))) * [[3], [0.1]]
    wind, cloud = (frame[name].rolling(3, center=True, min_periods=1).mean() for name in ("wind_mph", "cloud_frac"))
    cold = ((55 - frame["temp_f"]).clip(lower=0) / 60).clip(upper=1)
    output = backtest(*one_zone((true_load(frame) + cold * (8 * wind + 90 * cloud)).loc["2016":], frame))
    found = [
        output.numbers("coefficients", "coefficient", hour_ending="7", variable=n)[0] for n in ("WindHD", "CloudHD")
    ]
    assert found == pytest.approx([8, 90], rel=0.01)


@pytest.mark.parametrize("model", ["pjm", "best"])
def test_no_load_of_the_test_year_reaches_the_prediction(model):
    mw = true_load(weather().loc["2016":])
    honest = backtest(*one_zone(mw), "--model", model).column("hourly", "predicted_mw")
    changed = backtest(*one_zone(mw.where(mw.index.year < 2018, mw * 3)), "--model", model)
    assert changed.column("hourly", "predicted_mw") == honest
    assert changed.json["mape_pct"] == pytest.approx(66.7, abs=0.5)
    blind = backtest(*one_zone(mw.loc[:"2017"]), "--model", model)
    assert blind.column("hourly", "predicted_mw") == honest
    assert blind.findings("nothing_to_score")


def test_humidity_in_only_some_years_changes_nothing():
    dry = weather().assign(rh_pct=np.nan)
    without = forecast(*one_zone(frame=dry))
    patchy = forecast(*one_zone(frame=dry.assign(rh_pct=np.where(dry.index.year >= 2017, 40, np.nan))), out="patchy")
    assert patchy.rows("peaks") == without.rows("peaks")
    assert patchy.findings("humidity_lacking")


def test_a_spike_is_not_fitted():
    mw = true_load(weather().loc["2016":])
    output = backtest(*one_zone(mw.mask(mw.index == "2017-07-20 15:00-04:00", 1.5e9)))
    assert output.json["mape_pct"] == 0
    assert output.findings("history_repaired")


def test_growth_carries_on_and_fades():
    mw = true_load(weather())
    output = forecast(*one_zone(mw * np.linspace(1, 1.25, len(mw))), years=9)
    steps = np.diff(
        [sum(output.numbers("energy", "gwh", area="BGE", year=str(y), month="7")) for y in (2019, 2021, 2027)]
    )
    # July's load grew by 5% of 2014's a year, and 0.7 of each year's growth carries into the next.
    july = mw[mw.index.month == 7].sum() / 5000
    expected = [0.05 * july * (0.7**a - 0.7**b) / -np.log(0.7) for a, b in ((1, 3), (3, 9))]
    assert steps == pytest.approx(expected, rel=0.15)


def test_a_zones_binary_sets_an_odd_spell_aside():
    mw = true_load(weather().loc["2016":])
    words = one_zone(mw + 150 * ((mw.index >= "2017-03-01") & (mw.index < "2017-06-01")))
    assert backtest(*words).json["mape_pct"] > 1
    assert backtest(*words, "--set", "tuning={BGE: {binary1: [2017-03-01, 2017-05-31]}}").json["mape_pct"] < 0.3
    assert "tuning/BGE/binary9" in refusal(
        "forecast", "backtest", *words, "--test-year=2018", "--set=tuning={BGE: {binary9: [1]}}"
    )


def test_best_carries_on_beyond_the_hottest_hour_it_has_seen():
    frame = weather().copy()
    frame.loc["2018-07-10":"2018-07-20", "temp_f"] += (
        frame["temp_f"].max() + 12 - frame.loc["2018-07-10":"2018-07-20", "temp_f"].max()
    )
    output = backtest(*one_zone(frame=frame, mw=true_load(frame.loc["2015":])), "--model", "best")
    assert max(output.numbers("hourly", "predicted_mw")) == pytest.approx(true_load(frame).max(), rel=0.05)


@pytest.mark.parametrize("model", ["pjm", "best"])
def test_a_saved_model_gives_the_same_forecast(model):
    *_, option, station = words = one_zone()
    first = forecast(*words, "--model", model)
    again = forecast("--fitted", "out/model.json", option, station, out="again")
    assert again.rows("peaks") == first.rows("peaks")
    assert not again.findings("model_rules_changed")
    changed = forecast("--fitted", "out/model.json", option, station, "--set", "cooling_base=60", out="changed")
    assert "forecast.cooling_base" in changed.finding("model_rules_changed")


def test_a_model_of_format_1_still_runs():
    """The stored model is the fit of `true_load`, whose peaks are known."""
    words = one_zone()
    stored = forecast("--fitted", CASES / "stored" / "model-1.json.gz", *words[2:], out="stored")
    assert peak(stored, "BGE", 2019) == pytest.approx(peak(forecast(*words), "BGE", 2019), abs=0.1)


def test_a_saved_model_that_does_not_suit_is_refused():
    words = one_zone()
    forecast(*words)
    run = ["forecast", "run", "--start-year=2019", "--fitted"]
    saved = json.loads(Path("out/model.json").read_text())
    assert "not a saved model that this release" in refusal(
        *run, write("new.json", json.dumps(saved | {"format_version": 2})), *words[2:]
    )
    assert "not a saved model" in refusal(*run, "out/result.json", *words[2:])
    save("dry.csv", weather()[["temp_f"]], "time")
    assert "uses rh_pct" in refusal(*run, "out/model.json", "--weather=BWI=dry.csv")
    write("map.csv", "zone,station,weight\nBGE,dry,1")
    assert "other stations" in refusal(*run, "out/model.json", "--weather=dry.csv", "--stations=map.csv")
    saved["zones"]["BGE"]["variables"]["HD1"]["coefficients"].pop()
    assert "lacks some coefficients" in refusal(*run, write("cut.json", json.dumps(saved)), *words[2:])


def test_too_little_to_fit_is_refused():
    words = one_zone(true_load(weather().loc["2018-06":]))
    assert "Only 214 days" in refusal("forecast", "run", *words, "--start-year=2019")
    assert "nothing for BGE in 2019" in refusal("forecast", "backtest", *words, "--test-year=2019")
    assert "No calendar year" in refusal("forecast", "run", *words, "--start-year=2019", "--weather-years=1990-1999")
    assert "not a list of years" in refusal("forecast", "run", *words, "--start-year=2019", "--weather-years=2018-2014")


def test_real_load_is_predicted_better_than_by_the_published_benchmark(data):
    """Hong's vanilla benchmark is off by more than 3% in COMED's 2023."""
    words = [*real(data, "COMED"), "--history-from=2018-10-01", "--weather-years=2020-2022"]
    pjm, best = (backtest(*words, "--model", model, year=2023).json["mape_pct"] for model in ("pjm", "best"))
    assert best < pjm < 3
