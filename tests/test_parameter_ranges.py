"""A `--set` value that ran in release 0.1.0, and that means something, is within its parameter's range."""

import pytest

from loadrules.core.errors import InputError
from loadrules.engine.rulebook import shipped

# An empty list is refused, so 0 is the way to say "no month" or "no hour".
NONE_OF_A_LIST = """
    adequacy.closed_months=0  adequacy.extended_months=0  adequacy.limited_months=0  adequacy.load_seasons=[[0]]
    adequacy.winter_months=0  adequacy.winter_rating_months=0
    drop.estimate_months=0  drop.limited_hours=0  drop.peak_months=0  drop.summer_hours=0  drop.summer_months=0
    drop.summer_product_hours=0  drop.summer_product_months=0  drop.winter_hours=0
    forecast.afternoon_hours=0  forecast.battery_months=0  forecast.month_groups={cooling_months:[0]}
    load.peak_months=0
"""
ZEROS = """
    drop.highest_loss_factor=0  drop.wpl_hours=0
    large_load.notice_day=0  large_load.notice_month=0  large_load.peak_month=0
    load.highest_loss_factor=0  peak_shaving.highest_line_losses=0
"""
FRACTIONS = """
    desk.review_days=10.5  dlc.operability_years=2.5  drop.wpl_most_left_out=1.5
    forecast.few_weather_years=9.5  forecast.least_history_days=182.5  forecast.least_sales_months=18.5
    large_load.fewest_customers=2.5  large_load.horizon_years=15.5
    load.entry_days=10.5  load.peak_entry_days=0.5  load.stuck_after_hours=6.5  load.window_months=1.5
    peak_shaving.horizon_summers=15.5  peak_shaving.rolling_years=2.5
    sample.fewest_device_sizes=1.5  sample.fewest_homes=75.5
"""
# Many of these turn a test or a variable off.
FAR_FROM_THE_USUAL = """
    dlc.study_error_pct=999  dlc.switch_error_pct=999
    drop.cbl_low_use_share=1.5  drop.charge_hours=10000  drop.regression_balance_f=-999  drop.wpl_low_use_share=1.5
    forecast.afternoon_rise=999  forecast.cdd_base=999  forecast.cooling_base=999  forecast.dew_point_gap=101
    forecast.hdd_base=-999  forecast.heating_base=-999
    forecast.least_coverage=2  forecast.least_fit_gain=-999  forecast.least_shift_share=2
    forecast.battery_shape={18:90}  forecast.christmas={XMasLights:{358:100}}
    forecast.economic_exponents={industrial:{gdp:11}}  forecast.fixed_holidays={July4th:{07-04:[99,99,99,99,99,0,0]}}
    forecast.holiday_weeks={WkBeforeXMas:{12-18:14}}
    large_load.alike_days=-1  large_load.alike_share=-1
    peak_shaving.lowest_summer_thi=-999  sample.error=1.5  weather.thi_base_f=999  weather.thi_dryness=1.1
"""
NONSENSE = """
    drop.estimate_months=13  drop.estimate_months=6.5  drop.estimate_months=-1  drop.limited_hours=25
    large_load.notice_month=13  large_load.notice_day=32  large_load.notice_day=1.5
    load.entry_days=-1  sample.fewest_homes=-1  drop.charge_hours=-1  forecast.mean_month_days=0
    dlc.least_confidence_pct=101  adequacy.normal_points={0:1.5}
"""


def book_with(setting):
    id, value = setting.split("=")
    # YAML needs a space after a colon. The tables above have none, since spaces part their settings.
    return shipped().setting({id: value.replace(":", ": ")})


@pytest.mark.parametrize("setting", (NONE_OF_A_LIST + ZEROS + FRACTIONS + FAR_FROM_THE_USUAL).split())
def test_a_value_with_a_meaning_is_accepted(setting):
    id = setting.partition("=")[0]
    assert book_with(setting).entries[id] != shipped().entries[id]


@pytest.mark.parametrize("setting", NONSENSE.split())
def test_nonsense_is_refused(setting):
    with pytest.raises(InputError, match="out of range"):
        book_with(setting)
