"""Manual 20's sums for fifty like units, written out with the binomial distribution and none of our code."""

import math
from functools import cache

import numpy as np

UNIT_COUNT = 50
UNIT_MW = 50
OUTAGE_RATE = 0.06
INSTALLED_MW = UNIT_COUNT * UNIT_MW

# Section 3.2.1's 21 points, as standard deviations from the mean and their probabilities.
_ONE_SIDE = [0.15248, 0.11749, 0.07608, 0.0414, 0.01894, 0.007273, 0.002351, 0.000638, 0.000145, 0.000033]
NORMAL_POINTS = [(0, 0.16634)]
for _steps, _probability in enumerate(_ONE_SIDE, start=1):
    NORMAL_POINTS += [(0.42 * _steps, _probability), (-0.42 * _steps, _probability)]


@cache
def at_least_out(units_out):
    return sum(
        math.comb(UNIT_COUNT, out) * OUTAGE_RATE**out * (1 - OUTAGE_RATE) ** (UNIT_COUNT - out)
        for out in range(max(units_out, 0), UNIT_COUNT + 1)
    )


def loss_probability(load_mw):
    spare_units = math.floor((INSTALLED_MW - load_mw) / UNIT_MW)
    return at_least_out(spare_units + 1)


def week_lole(mean_mw, total_sigma, firm_mw=0):
    """Five days at each of the 21 points."""
    return sum(
        5 * probability * loss_probability(mean_mw * (1 + sigmas * total_sigma) - firm_mw)
        for sigmas, probability in NORMAL_POINTS
    )


def annual_lole(weeks, peak_mw, firm_mw=0):
    """Section 3.3, from the means and sigmas in a result's table of weeks."""
    means = [float(mean) for mean in weeks["mean"]]
    total_sigmas = [math.hypot(sigma, 0.01) for sigma in weeks["sigma"]]
    highest_ewm = max(mean + 1.16295 * sigma for mean, sigma in zip(means, total_sigmas, strict=True))
    return sum(
        week_lole(peak_mw * mean / highest_ewm, sigma, firm_mw) for mean, sigma in zip(means, total_sigmas, strict=True)
    )


def is_just_met(lole_if_worse, standard):
    """Whether a standard is met to within 0.05 MW. `lole_if_worse` takes the MW by which things are made worse."""
    return lole_if_worse(-0.05) <= standard < lole_if_worse(0.05)


def assert_dr_shares_follow_section_5(figures, daily_peaks, *, peak_mw, operating_reserve_mw, imports_mw):
    """Check the two shares that are searched for. `daily_peaks` is a frame of scenarios by a delivery year's days."""
    months = daily_peaks.columns.month
    loads_mw = daily_peaks * peak_mw / median_summer_peak(daily_peaks) - imports_mw
    loss_probabilities = np.vectorize(loss_probability)

    def scenarios_within(dr_share):
        twenty_highest = np.sort(loads_mw.loc[:, months.isin([6, 7, 8, 9])])[:, -20:]
        calls = loss_probabilities(twenty_highest + dr_share * peak_mw + operating_reserve_mw).sum(axis=1)
        return np.mean(calls <= 10)

    def total_risk(dr_share):
        weekdays = loads_mw.loc[:, loads_mw.columns.day_of_week < 5]
        is_off_season = ~weekdays.columns.month.isin(range(5, 11))
        return loss_probabilities(weekdays + dr_share * peak_mw * is_off_season).sum()

    interruption_share = float(figures["interruption_target"])
    extended_share = float(figures["extended_target"])
    assert scenarios_within(interruption_share - 0.0002) >= 0.9 > scenarios_within(interruption_share + 0.0002)
    assert total_risk(extended_share - 0.0002) <= 1.1 * total_risk(0) < total_risk(extended_share + 0.0002)


def median_summer_peak(daily_peaks):
    return daily_peaks.loc[:, daily_peaks.columns.month.isin([6, 7, 8])].max(axis=1).median()


def six_hour_share(hourly_mw, normalized_mw, forecast_mw):
    """The mean fall to the seventh highest hour, on each year's peak day and on days above the normalized peak."""
    by_day = hourly_mw.groupby(hourly_mw.index.tz_localize(None).normalize())
    peaks = by_day.max()
    seventh_highest = by_day.agg(lambda mw: np.sort(mw.to_numpy())[-7])
    is_annual_peak = peaks == peaks.groupby(peaks.index.year).transform("max")
    falls_mw = (peaks - seventh_highest)[is_annual_peak | (peaks > normalized_mw)]
    return falls_mw.mean() / forecast_mw
