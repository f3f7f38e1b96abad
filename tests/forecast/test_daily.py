"""The model of revisions 20 and 22."""

import numpy as np
import pandas as pd
import pytest

from tests.forecast.world import forecast, one_zone, peak, save_load, weather
from tests.support import Output, refusal, write


def made(frame):
    """Load that is flat within a day but for a bump, and is linear in Exhibit 1's afternoon variables."""
    days = frame.index.tz_localize(None).normalize()
    afternoon = frame["temp_f"].where(frame.index.hour.isin(range(12, 18))).groupby(days).transform("mean")
    return 1000 + 20 * (afternoon - 72).clip(lower=0) + 5 * (62 - afternoon).clip(lower=0)


def bump(mw, hour, size):
    return mw + size * (mw.index.hour == hour)


def test_peak_coincident_peak_and_energy_each_have_their_model():
    mw = made(weather())
    write("map.csv", "zone,station,weight\nBGE,BWI,1\nPEPCO,BWI,1")
    words = [*one_zone(bump(mw, 9, 20)), *save_load("PEPCO", bump(mw, 17, 50)), "--stations=map.csv"]
    write(
        "cleared.csv", "zone,delivery_year,product,committed_mw,winter_mw\nBGE,2020/21,DR,70,20\nBGE,2021/22,DR,90,30"
    )
    write("adjustments.csv", "zone,year,total_mw\nBGE,2021,100")
    output = Output(
        "forecast",
        "run",
        *words,
        "--start-year=2019",
        "--revision=22",
        "--commitments=cleared.csv",
        "--adjustments=adjustments.csv",
    )
    slopes = [
        output.numbers("coefficients", "coefficient", zone="BGE", variable="AfterCDD", model=m)[0]
        for m in ("peak", "coincident_peak", "energy")
    ]
    assert slopes == pytest.approx([20, 20, 480], rel=0.01)
    summers = mw[mw.index.month.isin([6, 7, 8])]
    median = summers.groupby(summers.index.year).max().median()
    found = [peak(output, area, 2019, basis=basis) for area, basis in (("BGE", "ncp"), ("BGE", "cp"), ("RTO", "ncp"))]
    assert found == pytest.approx([median + 20, median, 2 * median + 50], abs=1)
    assert peak(output, "BGE", 2021) - found[0] == pytest.approx(100, abs=0.5)
    assert output.numbers("energy", "gwh", area="BGE", month="7")[2] == pytest.approx(
        mw[mw.index.month == 7].sum() / 5000 + 74.4, rel=0.02
    )
    assert (output.json["model"], output.column("rto", "year")[-1]) == ("daily", "2033")
    assert output.numbers("demand_response", "mw")[:4] == [0, 70, 90, 90]
    assert output.numbers("demand_response", "winter_mw")[-1] == 30
    again = forecast("--fitted=out/model.json", "--weather=BWI.csv", "--stations=map.csv", out="again")
    assert (again.json["revision"], peak(again, "BGE", 2019)) == (22, found[0])
    normal = Output("forecast", "normalize", *words, "--year=2018", "--model=daily")
    assert normal.numbers("normalized", "ncp_mw", area="BGE") == pytest.approx([median + 20], abs=1)


def test_the_economic_index_carries_the_growth():
    years = np.arange(2014, 2021)
    growth = {
        "households": 1.02,
        "population": 1.01,
        "income": 1.03,
        "non_manufacturing_employment": 1,
        "gdp": 1.04,
        "gmp": 1.05,
    }
    table = pd.DataFrame({name: 50 * rate ** (years - 2014.0) for name, rate in growth.items()})
    table.assign(zone="BGE", year=years, residential_share=0.5, commercial_share=0.3, industrial_share=0.2).round(
        6
    ).to_csv("economy.csv", index=False)
    rates = [1.02**0.47 * 1.01**0.26 * 1.03**0.27, 1.04**0.2 * 1.05**0.16 * 1.01**0.17, 1.04**0.47 * 1.05**0.53]
    mw = made(weather())
    elapsed = np.maximum((mw.index.tz_localize(None) - pd.Timestamp("2014-07-01")).days / 365.25, 0)
    mw = mw + 2000 * sum(share * rate**elapsed for share, rate in zip((0.5, 0.3, 0.2), rates, strict=True)).to_numpy()
    output = Output("forecast", "backtest", *one_zone(mw), "--test-year=2018", "--model=daily", "--economy=economy.csv")
    assert output.numbers("coefficients", "coefficient", variable="DailyEconIndex", model="peak") == pytest.approx(
        [2000], rel=0.01
    )
    assert (len(output.rows("daily")), output.json["mape_pct"]) == (365, pytest.approx(0, abs=0.03))
    pd.read_csv("economy.csv")[1:].to_csv("late.csv", index=False)
    late = refusal("forecast", "backtest", *one_zone(mw), "--test-year=2018", "--model=daily", "--economy=late.csv")
    assert "begin in 2015, after its load does" in late
    assert "does not take it" in refusal(
        "forecast", "backtest", *one_zone(mw), "--test-year=2018", "--economy=economy.csv"
    )
    assert "not in that revision" in refusal(
        "forecast", "backtest", *one_zone(mw), "--test-year=2018", "--model=best", "--revision=22"
    )


def test_only_a_shift_that_passes_all_five_tests_is_kept():
    mw = made(weather())
    write(
        "shifts.csv",
        "zone,first_day,direction,explanation\nBGE,2016-03-15,down,A mill closed\nBGE,2017-09-01,up,A rumor",
    )
    noise = np.random.default_rng(0).normal(0, 3, len(mw))
    output = forecast(*one_zone(mw - 80 * (mw.index >= "2016-03-15") + noise), "--model=daily", "--shifts=shifts.csv")
    assert output.column("shifts", "shift_kept") == ["true", "false"]
    assert output.numbers("shifts", "shift_mw")[0] == pytest.approx(-80, abs=2)
    assert "LA_2017-09-01" in output.finding("shift_refused")
