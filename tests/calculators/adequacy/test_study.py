"""The reserve requirement study and the CETO, against the manual's sums."""

from fractions import Fraction

import numpy as np
import pytest

from loadrules.calculators.adequacy.area_model import AreaModel
from loadrules.calculators.adequacy.study import ReserveStudyInputs, reserve_study
from loadrules.calculators.adequacy.transfer import CetoInputs, calculate_ceto
from loadrules.core.execution import Execution
from loadrules.core.frames import records
from tests.calculators.adequacy.builders import (
    adequacy_rules,
    area_inputs,
    finding,
    floats,
    like_units,
    refused,
    rule_context,
    seasonal_load,
    unit,
)
from tests.calculators.adequacy.by_hand import INSTALLED_MW, UNIT_COUNT, annual_lole, is_just_met, week_lole


def run_study(area, context=None, **options):
    return reserve_study(context or rule_context(), ReserveStudyInputs(area, **options), Execution())


def sensitivities(result, column):
    table = result.tables["sensitivities"]
    return dict(zip(table["case"], table[column], strict=True))


@pytest.fixture(scope="module")
def study():
    """The like units alone, with a forecast of 2,000 MW and 100 MW of load management."""
    return run_study(area_inputs(peak_mw=Fraction(2000)), dr_mw=Fraction(100))


def test_the_peak_just_meets_one_day_in_ten_years(study):
    peak_mw = float(study.fields["peak_mw"])
    assert is_just_met(lambda more_mw: annual_lole(study.tables["weeks"], peak_mw + more_mw), 0.1)
    assert float(study.fields["irm"]) == pytest.approx(INSTALLED_MW / peak_mw - 1, abs=1e-6)
    assert float(study.fields["fpr"]) == pytest.approx(INSTALLED_MW / peak_mw * 0.94, abs=1e-6)
    assert study.fields["load_years"] == [2016, 2017]
    assert study.revision == 4


def test_the_risk_by_week_and_at_the_forecast(study):
    weeks = study.tables["weeks"]
    assert weeks["lole_days"].sum() == pytest.approx(study.fields["lole_days"], rel=1e-4)
    assert study.fields["lole_days_at_forecast"] == pytest.approx(annual_lole(weeks, 2000), rel=1e-4)


def test_the_risk_curve_falls_through_the_standard_at_the_irm(study):
    curve = study.tables["risk_curve"]
    assert len(curve) == 17
    for row in records(curve):
        assert (row["lole_days"] <= 0.1) == (row["reserve_margin"] >= study.fields["irm"])


def test_the_dr_factor_is_the_peak_that_each_mw_of_load_management_carries(study):
    fields = study.fields
    peak_mw = float(fields["peak_mw"] + 100 * fields["dr_factor"])
    assert is_just_met(lambda more_mw: annual_lole(study.tables["weeks"], peak_mw + more_mw, firm_mw=100), 0.1)
    assert fields["dr_unforced_mw"] == 100 * fields["dr_factor"] * fields["fpr"]


def test_the_winter_target_keeps_winter_to_a_thousandth_of_the_risk(study):
    winter_weeks = [week for week in records(study.tables["weeks"]) if week["month"] in (12, 1, 2)]

    def winter_lole(reserve):
        total = 0
        for week in winter_weeks:
            maximum_mw = float(week["ewm_mw"])
            mean_mw = maximum_mw * float(week["mean"] / week["ewm"])
            firm_mw = maximum_mw * (1 + reserve) - INSTALLED_MW
            total += week_lole(mean_mw, float(week["total_sigma"]), firm_mw)
        return total

    target = float(study.fields["winter_reserve_target"])
    assert winter_lole(target + 0.0002) <= 0.0001 < winter_lole(target - 0.0002)


def test_the_sensitivities_move_the_irm_the_right_way(study):
    changes = sensitivities(study, "change")
    assert changes["EFORd up 1.0%"] > 0.01
    assert changes["EFORd down 1.0%"] < -0.01
    assert changes["Forecast error of 2.0%"] >= 0 >= changes["Forecast error of 0.0%"]
    assert changes["No maintenance"] == 0  # these units have none


def test_maintenance_keeps_out_of_summer_and_winter_ratings_and_the_derate_apply():
    area = area_inputs(like_units(maintenance_weeks=3, winter_mw=55))
    result = run_study(area, rule_context(rto_sized_mw=1, ambient_derate_mw=40))
    weeks = result.tables["weeks"]
    weeks = weeks.assign(**{name: floats(weeks[name]) for name in ("capacity_mw", "ewm_mw", "derate_mw")})

    summer = weeks[weeks["month"].isin([6, 7, 8])]
    assert set(summer["capacity_mw"]) == {INSTALLED_MW}
    ratings_mw = np.where(weeks["month"].isin([11, 12, 1, 2, 3, 4]), 55, 50)
    units_out = UNIT_COUNT - weeks["capacity_mw"] / ratings_mw
    assert units_out.sum() == pytest.approx(UNIT_COUNT * 3)
    assert set(weeks["week"][weeks["derate_mw"] == 40]) == set(summer.nlargest(10, "ewm_mw")["week"])
    assert sensitivities(result, "change")["No ambient derate"] < -0.015


def test_a_tie_lowers_the_irm(study):
    world = area_inputs(mw=seasonal_load(seed=1), levelling="none")
    tied = run_study(area_inputs(levelling="none"), world=world, tie_mw=Fraction(150))
    irms = sensitivities(tied, "irm")
    assert irms["No tie"] == study.fields["irm"]
    assert irms["No tie"] > irms["Half the tie"] >= tied.fields["irm"] >= irms["Twice the tie"]
    assert 0 < tied.fields["peak_mw"] - study.fields["peak_mw"] < 150


def test_the_forecast_gives_the_peak_and_the_months():
    peaks_mw = {str(month): 1500 for month in range(1, 13)} | {"summer": 2000, "7": 2000, "1": 1900}
    forecast = [
        {"area": "RTO", "year": 2020, "period": period, "basis": "ncp", "p50_mw": mw} for period, mw in peaks_mw.items()
    ]
    model = AreaModel.of(adequacy_rules(), area_inputs(forecast=forecast))
    assert model.forecast_mw == 2000

    highest_mw = model.weeks_table(model.system(2000), 2000).groupby("month")["ewm_mw"].max()
    assert highest_mw[[7, 1, 4]].tolist() == [2000, 1900, 1500]
    with refused("no summer peak for RTO in 2030"):
        AreaModel.of(adequacy_rules(), area_inputs(forecast=forecast, delivery_year=2030))


def ceto(area, context=None, dr_mw=100):
    """For the like units and three more, with a forecast of 3,100 MW and a CETL of 500 MW."""
    units = [
        *like_units(),
        unit("elsewhere", 900, 0, zone="PS", maintenance_weeks=0),
        unit("planned", 900, 0, zone="BGE", maintenance_weeks=0, status="planned"),
        unit("500 kV", 900, 0, zone="BGE", maintenance_weeks=0, on_500kv=True),
    ]
    inputs = CetoInputs(area_inputs(units, area=area, peak_mw=Fraction(3100)), Fraction(500), Fraction(dr_mw))
    return calculate_ceto(context or rule_context(), inputs)


def test_ceto_is_the_import_at_one_day_in_25_years_for_the_units_that_count():
    context = rule_context()
    zone = ceto("BGE", context)
    ceto_mw = float(zone.fields["ceto_mw"])
    assert is_just_met(lambda less_mw: annual_lole(zone.tables["weeks"], 3000, firm_mw=ceto_mw - less_mw), 0.04)
    assert zone.outcome == "fails"
    assert f"Add {ceto_mw - 500:,.3f} MW" in finding(context, "not_deliverable")
    assert zone.tables["units"]["reason"].tolist()[-2:] == ["planned-without-isa", "zonal-500kv"]

    # An area of several zones counts the unit on the 500 kV system.
    context = rule_context()
    lda = ceto("SWMAAC", context)
    assert lda.outcome == "passes"
    assert float(lda.fields["ceto_mw"]) == pytest.approx(ceto_mw - 900, abs=0.002)
    assert "leaves out PEPCO" in finding(context, "area_partial")


def test_a_ceto_needs_load_wherever_there_are_units_and_after_load_management():
    with refused("units in PS, and no load there"):
        ceto("MAAC")
    with refused("It leaves no load"):
        ceto("BGE", dr_mw=3100)
