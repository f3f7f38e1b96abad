"""The DR Reliability Targets, against the steps of Manual 20's section 5."""

from fractions import Fraction

import numpy as np
import pandas as pd
import pytest

from loadrules.calculators.adequacy.area_model import AreaModel
from loadrules.calculators.adequacy.duration import find_duration_days
from loadrules.calculators.adequacy.inputs import CalledDay, PastSummer
from loadrules.calculators.adequacy.targets import DrTargetInputs, Scenarios, dr_targets
from tests.calculators.adequacy.builders import (
    adequacy_rules,
    area_inputs,
    by_hour_number,
    days_of,
    floats,
    hour_starts,
    like_units,
    refused,
    seasonal_load,
    table,
    unit,
)
from tests.calculators.adequacy.by_hand import (
    INSTALLED_MW,
    annual_lole,
    assert_dr_shares_follow_section_5,
    is_just_met,
    median_summer_peak,
    six_hour_share,
)


def made_up_daily_peaks():
    """Twenty-one weather scenarios by the days of 2021/22."""
    days = pd.date_range("2021-06-01", "2022-05-31")
    season = 2 * np.pi * (days.day_of_year.to_numpy() - 200) / 365
    weather_mw = np.random.default_rng(0).normal(0, 70, (21, len(days)))
    return pd.DataFrame(np.round(1500 + 150 * np.cos(season) + 150 * np.cos(2 * season) + weather_mw), columns=days)


DAILY_PEAKS = made_up_daily_peaks()
SUMMER_PEAK_MW = median_summer_peak(DAILY_PEAKS)


def targets(area, rules=None, units=None, coincident_share=1, **options):
    summers = [{"year": year, "normalized_mw": 1850, "forecast_mw": 1900} for year in (2016, 2017)]
    inputs = DrTargetInputs(
        area_inputs(units, area=area, delivery_year=2021), table(PastSummer, summers), table(CalledDay), **options
    )
    ncp_mw = Fraction(SUMMER_PEAK_MW)
    scenarios = Scenarios(DAILY_PEAKS.columns, DAILY_PEAKS.to_numpy(), ncp_mw, cp_mw=ncp_mw * coincident_share)
    return dr_targets(rules or adequacy_rules(), inputs, scenarios)


def test_the_rto_is_put_at_its_irm_and_calls_dr_at_its_operating_reserve():
    fields = targets("RTO", adequacy_rules(rto_reserve_mw=30), approved_irm=Fraction("0.2")).fields
    assert_dr_shares_follow_section_5(
        fields, DAILY_PEAKS, peak_mw=INSTALLED_MW / 1.2, operating_reserve_mw=30, imports_mw=0
    )
    # 2018 has no summer yet, so it is not examined.
    expected_share = six_hour_share(seasonal_load()[:"2017"], normalized_mw=1850, forecast_mw=1900)
    assert float(fields["duration_target"]) == pytest.approx(expected_share, abs=1e-5)
    assert fields["limited_target"] == min(fields["duration_target"], fields["interruption_target"])


def test_with_no_approved_irm_the_rto_takes_that_of_its_own_units():
    weeks = AreaModel.of(adequacy_rules(), area_inputs()).load_model.table
    peak_mw = INSTALLED_MW / (1 + float(targets("RTO").fields["approved_irm"]))
    assert is_just_met(lambda more_mw: annual_lole(weeks, peak_mw + more_mw), 0.1)


def test_an_lda_has_its_own_peak_and_its_imports_and_states_targets_on_its_coincident_peak():
    options = {"cetl_mw": Fraction(100), "btm_mw": Fraction(300)}
    fields = targets("BGE", **options).fields
    assert_dr_shares_follow_section_5(
        fields, DAILY_PEAKS, peak_mw=SUMMER_PEAK_MW + 300, operating_reserve_mw=0, imports_mw=100
    )
    on_lower_peak = targets("BGE", coincident_share=Fraction(4, 5), **options).fields
    assert on_lower_peak["extended_target"] == fields["extended_target"] * Fraction(5, 4)
    assert on_lower_peak["extended_mw"] == fields["extended_mw"]


@pytest.mark.parametrize(("area", "reason"), [("RTO", "not-agreed"), ("BGE", "counts")])
def test_only_an_lda_counts_its_energy_only_units(area, reason):
    units = [*like_units(), unit("energy only", 50, 0.1, zone="BGE", status="energy_only")]
    result = targets(area, units=units, approved_irm=Fraction("0.2"), cetl_mw=Fraction(0))
    assert result.tables["units"]["reason"].iloc[-1] == reason


def test_an_lda_needs_its_cetl():
    with refused("Give --cetl"):
        targets("BGE")


def test_the_days_behind_the_six_hour_requirement():
    starts = hour_starts("2020-06-01", "2021-10-01")
    daily_peaks = pd.Series(900.0, days_of(starts).unique())
    daily_peaks[["2020-07-01", "2020-07-02", "2020-07-03", "2021-07-01"]] = [1000, 990, 950, 2000]
    # Load climbs by 10 MW an hour to its peak in the last, so the seventh highest hour is 60 MW below the peak.
    mw = pd.Series(daily_peaks[days_of(starts)].to_numpy() - 10 * (23 - starts.hour), starts)

    called_days = table(CalledDay, [{"date": "2020-07-03"}])
    duration = find_duration_days(adequacy_rules(), by_hour_number(mw), table(PastSummer), called_days, 2021)
    assert duration.days["date"].dt.strftime("%F").tolist() == ["2020-07-01", "2020-07-03"]
    assert floats(duration.days["day_share"]) == [0.06, 0.06]
    assert duration.years_without_peaks == [2020]
