"""The five coincident peaks."""

from fractions import Fraction

import pytest

from loadrules.calculators.load.peaks import FivePeaksInputs, five_peaks
from loadrules.calculators.load.unrestricted import LayeredLoad
from loadrules.core.errors import InputError
from loadrules.grid import clock
from tests.calculators.load.builders import (
    findings,
    hour_number,
    joined,
    new_context,
    numbers,
    readings,
    smooth_load,
    smooth_mw,
)

HEAT = {
    "05-30": 0.3,  # before the summer
    "07-04": 0.3,  # a holiday
    "07-12": 0.3,  # a Saturday
    "10-01": 0.3,  # after the summer
    "06-02": 0.25,
    "09-30": 0.2,
    "07-15": 0.15,
    "07-16": 0.1,
    "07-17": 0.05,
    "07-18": 0.04,
}
"""The share by which each hot day of 2025 raises the hour ending 18. It fades over the seven hours on each side."""


def hot_summer(zone, scale=1):
    """From 30 May to 2 October."""
    hours = clock.hours_of_days("2025-05-30", 126)
    pairs = []
    for hour, day, ending in zip(hours, clock.days(hours).strftime("%m-%d"), clock.hour_ending(hours), strict=True):
        rise = HEAT.get(day, 0) * max(0, 1 - abs(ending - 18) / 7)
        pairs.append((hour, round(scale * smooth_mw(ending) * (1 + rise), 3)))
    return readings(pairs, zone)


def find_peaks(load, year=2025, **layers):
    context = new_context()
    return five_peaks(context, FivePeaksInputs(LayeredLoad(load, layers), year)), context


def days_and_hours(result):
    peaks = result.tables["peaks"]
    return list(zip(peaks["date"].dt.strftime("%m-%d"), peaks["hour_ending"], strict=True))


def test_the_peaks_skip_weekends_holidays_and_spikes_and_count_addbacks():
    peco = hot_summer("PECO")
    spike_hour = hour_number("2025-08-08", 13)
    peco = joined(peco[peco["hour"] != spike_hour], readings([(spike_hour, 1900)]))
    bge = smooth_load(first_day="2025-05-30", days=126, zone="BGE")
    addbacks = readings([(hour_number("2025-07-18", 17), 40)], "BGE")

    result, context = find_peaks(joined(peco, bge), addback_mw=addbacks)

    assert days_and_hours(result) == [("06-02", 18), ("09-30", 18), ("07-15", 18), ("07-16", 18), ("07-18", 17)]
    assert numbers(result.tables["peaks"]["addback_mw"]) == [0, 0, 0, 0, 40]
    assert list(result.tables["shares"]["share"][:2]) == [Fraction(1000, 2250), Fraction(1250, 2250)]
    assert list(result.tables["repairs"]["fault"]) == ["spike"]
    assert result.outcome == "found"
    assert result.headline == "The highest of the 5 peaks of 2025 is 2,250.000 MW, on 2025-06-02 in the hour ending 18."
    assert findings(context, "zones_stand_in")

    bge_mean_mw = (4 * 1000 + 993 + 40) / 5
    peco_mean_mw = (1250 + 1200 + 1150 + 1100 + round(993 * (1 + 0.04 * 6 / 7), 3)) / 5
    assert numbers(result.tables["zones"]["zone_mean_mw"]) == pytest.approx([bge_mean_mw, peco_mean_mw])


def test_the_rto_is_not_added_to_its_zones_and_missing_hours_are_a_warning():
    rto = hot_summer("RTO", scale=9)[:-200]  # 48 of those hours are in October
    result, context = find_peaks(joined(hot_summer("PECO"), rto))
    assert numbers(result.tables["peaks"]["unrestricted_mw"])[0] == 9 * 1250
    assert list(result.tables["zones"]["zone"]) == ["PECO"]
    assert result.outcome == "incomplete"
    [incomplete] = findings(context, "summer_incomplete")
    assert "152 hours" in incomplete


def test_of_equal_hours_and_days_the_earlier_wins():
    # Monday's peak hour is missing and is filled in at 993 MW, which is also what the hour before it has.
    result, context = find_peaks(smooth_load({17: None}, first_day="2025-06-02", days=5))
    assert days_and_hours(result) == [("06-03", 18), ("06-04", 18), ("06-05", 18), ("06-06", 18), ("06-02", 17)]
    assert not findings(context, "peak_in_doubt")


def test_a_peak_in_a_faulty_hour_is_in_doubt():
    _, context = find_peaks(smooth_load({17: 1120}, first_day="2025-06-02", days=5))
    assert findings(context, "peak_in_doubt") == ["2025-06-02: This peak's hour has: PECO odd."]


@pytest.mark.parametrize(
    ("year", "said"), [(2024, "no hours in the summer of 2024, only in 2025"), (2025, "only 4 eligible days")]
)
def test_too_little_of_the_summer_is_refused(year, said):
    with pytest.raises(InputError, match=said):
        find_peaks(smooth_load(first_day="2025-06-03", days=6), year)
