"""The sector models, and a forecast that grows with their indexes."""

import numpy as np
import pandas as pd
import pytest

from loadrules.forecast.climate import AreaStationWeight
from loadrules.forecast.indexes import INDEXES
from loadrules.forecast.sector_inputs import EndUseIntensity, IndustryYear, SectorEconomy, SectorSales, SectorTables
from loadrules.forecast.sectors import SectorStudy, model_sectors
from tests.forecast.direct import Calculated, inputs, refused, rule_context, run, table, weather_table
from tests.forecast.sector_world import ECONOMY, KEYS, MONTHS, normal_degree_days, true_sales, true_uses
from tests.forecast.world import real, true_load, weather
from tests.support import Output


def modelled(sales=None, economy=ECONOMY, end_uses=(), industries=(), context=None):
    tables = SectorTables(
        sales=table(SectorSales, sales or true_sales()),
        economy=table(SectorEconomy, economy),
        end_uses=table(EndUseIntensity, end_uses),
        industries=table(IndustryYear, industries),
    )
    study = SectorStudy(tables, weather_table(BWI=weather()), table(AreaStationWeight, []), zones=[], last_year=2020)
    return Calculated(model_sectors, study, context)


def end_use(name, year, intensity):
    return {"zone": "BGE", "year": year, "sector": "residential", "end_use": name, "intensity": intensity}


def test_the_models_give_back_the_uses_that_made_the_sales():
    sectors = modelled(end_uses=[end_use("EFurn", 2014, 1), end_use("HPHeat", 2014, 0), end_use("HPHeat", 2020, 0.6)])
    expected = sum(true_uses(normal_degree_days()).values())
    for index in INDEXES:
        # The first month's lagged heating is not known here.
        mwh = sectors.numbers("indexes", f"{index}_mwh")[1:]
        assert mwh == pytest.approx(expected[index].to_numpy()[1:], rel=0.003, abs=0.3)
    assert sectors.column("coefficients", "variable", model="industrial") == ["constant", "output", "cdd"]
    assert not sectors.findings("end_uses_flat")


def test_industrial_output_and_intensity_come_from_industries():
    industries = []
    for year in range(2014, 2021):
        four_per_job = {"zone": "BGE", "year": year, "state_output": 40, "state_employment": 10}
        industries.append({**four_per_job, "industry": "metals", "employment": year - 2010, "intensity": 3})
        industries.append({**four_per_job, "industry": "textiles", "employment": 5, "intensity": 1})
    past = KEYS[:"2018"]
    sales = past.assign(sector="industrial", sales_mwh=10 * 4 * (3 * (past["year"] - 2010) + 5))
    sectors = modelled(sales.to_dict("records"), industries=industries)
    assert sectors.numbers("indexes", "other_mwh", year=2020, month=6) == pytest.approx([10 * 4 * 35], abs=0.01)


def test_what_cannot_be_modelled_is_refused():
    assert "Did you mean hpheat" in refused(modelled, end_uses=[end_use("HPHet", 2016, 1)])
    assert "does not cover 2005" in refused(modelled, context=rule_context(normal_year="2005"))
    assert "no households or population" in refused(modelled, economy=[{"zone": "BGE", "year": 2016, "income": 1}])
    assert "neither a zone nor a state" in refused(modelled, economy=[{"year": 2016, "households": 1}])


def forecast_with_indexes(start=2019, **mwh_from_2019):
    """Every use is 5 MWh a month, unless it is named."""
    uses = {f"{index}_mwh": np.where(MONTHS.year >= 2019, mwh_from_2019.get(index, 5), 5) for index in INDEXES}
    indexes = KEYS.assign(**uses).to_dict("records")
    load = {"BGE": true_load(weather().loc["2017-03":])}
    return run(inputs(load, indexes=indexes, weather_years=[2018]), start=start)


def test_the_forecast_grows_with_each_index():
    flat = forecast_with_indexes()
    summer_mw = flat.peak("BGE", 2020)
    assert flat.fields["growth"] == "indexes"
    assert forecast_with_indexes(heat=6, cool=6, other=6).peak("BGE", 2020) == pytest.approx(1.2 * summer_mw, rel=1e-5)

    doubled_cooling = forecast_with_indexes(cool=10)
    cooling_mw = summer_mw - 1090
    assert doubled_cooling.peak("BGE", 2020) == pytest.approx(summer_mw + cooling_mw, rel=0.02)
    assert doubled_cooling.peak("BGE", 2020, "winter") == pytest.approx(flat.peak("BGE", 2020, "winter"), abs=0.1)


def test_a_forecast_beyond_its_indexes_is_refused():
    assert "end on 2020-12-31" in refused(forecast_with_indexes, start=2021)


@pytest.mark.slow
def test_real_state_data_gives_indexes_and_says_what_stands_in(data):
    sales_file = data / "sector/eia861m_monthly_by_state.csv"
    tables = [f"--sales={sales_file}", f"--economy={data}/sector/bls_laus_monthly_by_state.csv"]
    output = Output("forecast", "sectors", *tables, *real(data), "--zone=COMED", "--last-year=2030")
    sales = pd.read_csv(sales_file).query("state == 'IL' and year == 2016 and sector == 'total'")
    modelled_mwh = sum(sum(output.numbers("indexes", f"{index}_mwh", year="2016")) for index in INDEXES)
    assert modelled_mwh == pytest.approx(sales["sales_mwh"].sum(), rel=0.04)
    assert "Population stands in for households" in output.finding("drivers_stand_in")
    assert output.findings("end_uses_flat")
