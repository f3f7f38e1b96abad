import numpy as np
import pandas as pd
import pytest

from tests.forecast.world import forecast, one_zone, peak, real, weather
from tests.support import Output, refusal, write

MONTHS = pd.period_range("2014-01", "2020-12", freq="M")


@pytest.fixture
def made():
    """Sales made by the supplement's equations, and the heat, cool and other use that should come back."""
    temperatures = weather()["temp_f"].groupby(weather().index.tz_localize(None)).first().asfreq("h").ffill()
    days = temperatures.resample("D").mean()
    hdd, cdd = (
        d.clip(lower=0).groupby(days.index.to_period("M")).sum().reindex(MONTHS) for d in (60 - days, days - 65)
    )
    step = np.arange(len(MONTHS))
    homes, jobs, output = 1000 + 5 * step, 500 + 4 * step, 100 + 10 * np.sin(step / 7)
    heat_pumps = 1 + 0.1 * (MONTHS.year - 2014)
    economy = sum(w * own / own[MONTHS.year == 2016].mean() for w, own in ((0.6, jobs), (0.4, homes)))

    def uses(hdd, cdd):
        heating, cooling = hdd / normal[0][:12].sum(), cdd / normal[1][:12].sum()
        residential = [
            3 * heat_pumps * heating + (heat_pumps * heating).shift().bfill(),
            2 * cooling,
            0.5 * MONTHS.days_in_month / 30.42,
        ]
        return {
            "residential": [0.9 * homes * use for use in residential],
            "commercial": [300 * economy * heating, 700 * economy * cooling, 400 * economy],
            "industrial": [0 * hdd, 0.2 * cdd, 50 + 3 * output],
        }

    normal = [pd.Series(np.tile(own["2016"], 7), MONTHS) for own in (hdd, cdd)]
    keys = pd.DataFrame({"zone": "BGE", "year": MONTHS.year, "month": MONTHS.month}, MONTHS)
    sales = [keys.assign(sector=s, sales_mwh=sum(parts), customers=0.9 * homes) for s, parts in uses(hdd, cdd).items()]
    pd.concat(sales).dropna().round(6).to_csv("sales.csv", index=False)
    keys.assign(households=homes, services_employment=jobs, industrial_output=output).round(6).to_csv(
        "economy.csv", index=False
    )
    rows = [
        {"zone": "BGE", "year": year, "sector": "residential", "end_use": use, "intensity": value}
        for year in range(2014, 2021)
        for use, value in (("EFurn", 1), ("HPHeat", round(0.1 * (year - 2014), 1)))
    ]
    write("uses.csv", rows)
    return [sum(np.asarray(parts[n]) for parts in uses(*normal).values()) for n in range(3)]


def sectors(*words):
    return ["forecast", "sectors", "--sales=sales.csv", "--economy=economy.csv", *one_zone()[2:], *words]


def test_the_models_give_back_the_uses_that_made_the_sales(made):
    output = Output(*sectors("--end-uses=uses.csv", "--last-year=2020"), out="sectors")
    for name, expected in zip(("heat", "cool", "other"), made, strict=True):
        assert output.numbers("indexes", f"{name}_mwh")[1:] == pytest.approx(expected[1:], rel=0.003, abs=0.3)
    assert output.column("coefficients", "variable", model="industrial") == ["constant", "output", "cdd"]
    assert not output.findings("end_uses_flat")
    run = forecast(*one_zone(), "--indexes=sectors/indexes.csv")
    assert run.json["growth"] == "indexes"
    assert "end on 2020-12-31" in refusal(
        "forecast", "run", *one_zone(), "--indexes=sectors/indexes.csv", "--start-year=2021"
    )


def test_the_forecast_grows_with_each_index():
    def indexes(**later):
        rows = [
            {"zone": "BGE", "year": m.year, "month": m.month}
            | {f"{n}_mwh": later.get(n, 5) if m.year > 2018 else 5 for n in ("heat", "cool", "other")}
            for m in MONTHS
        ]
        return forecast(*one_zone(), "--indexes", write("indexes.csv", rows))

    base = indexes()
    level, winter = peak(base, "BGE", 2020), peak(base, "BGE", 2020, "winter")
    assert peak(indexes(heat=6, cool=6, other=6), "BGE", 2020) == pytest.approx(1.2 * level, rel=1e-5)
    cooler = indexes(cool=10)
    assert peak(cooler, "BGE", 2020) == pytest.approx(level + (level - 1090), rel=0.02)
    assert peak(cooler, "BGE", 2020, "winter") == pytest.approx(winter, abs=0.1)


@pytest.mark.usefixtures("made")
def test_industrial_output_and_intensity_come_from_industries():
    rows = [
        {
            "zone": "BGE",
            "year": year,
            "industry": name,
            "employment": jobs,
            "state_output": 40,
            "state_employment": 10,
            "intensity": intensity,
        }
        for year in range(2014, 2021)
        for name, jobs, intensity in (("metals", year - 2010, 3), ("textiles", 5, 1))
    ]
    sales = pd.read_csv("sales.csv")
    sales = sales[sales["sector"] == "industrial"]
    sales.assign(sales_mwh=10 * 4 * (3 * (sales["year"] - 2010) + 5)).to_csv("sales.csv", index=False)
    output = Output(*sectors("--industries", write("industries.csv", rows), "--last-year=2020"))
    assert output.numbers("indexes", "other_mwh", year="2020", month="6") == pytest.approx([10 * 4 * 35], abs=0.01)


@pytest.mark.usefixtures("made")
def test_what_cannot_be_modelled_is_refused():
    assert "Did you mean hpheat" in refusal(
        *sectors("--end-uses", write("uses.csv", "zone,year,sector,end_use,intensity\nBGE,2016,residential,HPHet,1"))
    )
    assert "does not cover 2005" in refusal(*sectors("--set=normal_year=2005"))
    write("economy.csv", "zone,year,income\nBGE,2016,1")
    assert "no households or population" in refusal(*sectors())


def test_real_state_data_gives_indexes_and_says_what_stands_in(data):
    tables = [
        f"--sales={data}/sector/eia861m_monthly_by_state.csv",
        f"--economy={data}/sector/bls_laus_monthly_by_state.csv",
    ]
    output = Output("forecast", "sectors", *tables, *real(data), "--zone=COMED", "--last-year=2030")
    sales = pd.read_csv(data / "sector/eia861m_monthly_by_state.csv").query(
        "state == 'IL' and year == 2016 and sector == 'total'"
    )
    modelled = sum(sum(output.numbers("indexes", f"{name}_mwh", year="2016")) for name in ("heat", "cool", "other"))
    assert modelled == pytest.approx(sales["sales_mwh"].sum(), rel=0.04)
    assert "Population stands in for households" in output.finding("drivers_stand_in")
    assert output.findings("end_uses_flat")
