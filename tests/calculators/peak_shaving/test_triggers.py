"""When a program must run, and its impact."""

import numpy as np
import pandas as pd
import pytest

from loadrules.calculators.peak_shaving.program import impact_pct
from loadrules.calculators.peak_shaving.triggers import list_triggers
from loadrules.core.errors import InputError
from loadrules.core.exact import Exact
from loadrules.core.frames import records
from tests.calculators.load.builders import findings, numbers
from tests.calculators.peak_shaving.builders import new_context, observed, program, program_weather

IMPACTS = [
    {"hour_ending": 16, "thi": 84, "pct": 90},
    {"hour_ending": 16, "thi": 80, "pct": 50},
    {"hour_ending": 17, "thi": 80, "pct": 40},
    {"hour_ending": 17, "thi": 84, "pct": 70},
]


def triggers(observations, **program_changes):
    context = new_context()
    return list_triggers(context, program_weather(observations, **program_changes)), context


@pytest.mark.parametrize(
    ("hour_ending", "thi", "pct"), [(16, 79, 50), (16, 83, 50), (16, 84, 90), (17, 100, 70), (18, 84, None)]
)
def test_an_hour_takes_the_highest_entry_that_it_reaches_or_else_the_lowest(hour_ending, thi, pct):
    looked_up = impact_pct(program(impacts=IMPACTS).content, np.array([hour_ending]), Exact.of([thi]))
    assert numbers(looked_up) == [pct]


def test_each_hour_has_the_impact_of_its_own_thi_and_only_the_programs_months_count():
    weather = [
        observed("2030-07-01", 84, hour_ending=16),
        observed("2030-07-01", 79, hour_ending=17),
        observed("2030-10-01"),
    ]
    result, _ = triggers(weather, impacts=IMPACTS)
    assert numbers(result.tables["hours"]["mw"]) == [9, 4]
    assert result.fields["triggered_days"] == [pd.Timestamp("2030-07-01")]


def test_a_growing_program_has_each_years_mw_and_its_first_before_it_began():
    weather = [observed(f"{year}-07-01", 84) for year in (1998, 2027, 2029)]
    result, _ = triggers(weather, impacts=IMPACTS, hours_ending=[16], participating_mw={2027: 10, 2028: 20})
    assert numbers(result.tables["hours"]["mw"]) == [9, 9, 18]


def test_an_hour_with_no_thi_takes_the_days_highest():
    result, _ = triggers([observed("2030-07-01", 84, hour_ending=12)], impacts=IMPACTS)
    assert numbers(result.tables["hours"]["mw"]) == [9, 7]


def test_a_year_with_no_trigger_has_a_row_of_zeros():
    result, _ = triggers([observed("2029-07-01", 79), observed("2030-07-01", 80)])
    assert records(result.tables["years"]) == [
        {"year": 2029, "days": 0, "hours": 0, "impact_mwh": 0, "highest_thi": 79},
        {"year": 2030, "days": 1, "hours": 2, "impact_mwh": 20, "highest_thi": 80},
    ]
    assert result.headline == "The program must run on 1 of 2 days with weather, for 2 hours."


def test_missing_days_and_hours_are_reported():
    result, context = triggers([observed("2030-07-01", 70), observed("2030-07-04", 70)])
    assert result.outcome == "not_triggered"
    [lacking] = findings(context, "weather_lacking")
    assert "2 days of the program's months have no THI, the first on 2030-07-02" in lacking
    [thin] = findings(context, "weather_thin")
    assert "On 2 days" in thin


def test_a_day_that_depends_on_the_interpretation_of_zonal_thi_is_reported():
    # The THI is 81.226 from the mean weather, and 79.609 as the mean of the stations'.
    weather = [observed("2024-07-01", 100, 20, "IAD"), observed("2024-07-01", 80, 90, "PIT")]
    result, context = triggers(weather, zone="AP", thi_trigger=81)
    assert numbers(result.tables["days"]["max_thi"]) == [81.226]
    [disputed] = findings(context, "thi_reading_matters")
    assert "2024-07-01" in disputed


@pytest.mark.parametrize(
    ("changes", "said"),
    [
        ({"line_losses": 0.05}, "5% is 1.05"),
        ({"participating_mw": 0}, "participating_mw: It is missing or zero"),
        ({"impacts": [{"hour_ending": 16, "thi": 80, "pct": 0.9}]}, "Give pct from 0 to 100"),
        ({"impacts": [IMPACTS[0], IMPACTS[0]]}, "the same hour and THI twice"),
    ],
)
def test_a_bad_program_is_refused(changes, said):
    with pytest.raises(InputError, match=said):
        triggers([observed("2024-07-01")], **changes)
