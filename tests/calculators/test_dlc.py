from datetime import date
from fractions import Fraction

import pytest

from loadrules.calculators.dlc import DlcImpact, DlcInputs, DlcProgram, impact_at_weather, review_programs
from loadrules.core.errors import InputError
from tests.calculators.sample.building import determine
from tests.input_tables import input_table
from tests.support import Output, write

STUDIED = {
    "program": "Cool",
    "zone": "BGE",
    "participants": 10000,
    "basis": "study",
    "confidence_pct": 90,
    "error_pct": 20,
    "standard_weather": 82,
    "operability_pct": 90,
    "operability_on": "2011-06-01",
}
STUDIED_IN_THE_WEST = STUDIED | {"zone": "COMED", "participants": 1000}
DEEMED_WITHOUT_RADIO = {"program": "Tanks", "zone": "BGE", "participants": 2000, "basis": "deemed", "deemed_kw": "0.3"}


def eastern_matrix(zone):
    """The hours ending 13 to 20. At a weather of 82, each gives 0.8 kW."""
    cells = []
    for hour_ending in range(13, 21):
        cells.append({"program": "Cool", "zone": zone, "hour_ending": hour_ending, "weather": 80, "kw": "0.6"})
        cells.append({"program": "Cool", "zone": zone, "hour_ending": hour_ending, "weather": 85, "kw": "1.1"})
    return cells


def review(programs, impacts, as_of=date(2013, 5, 1)):
    return determine(
        review_programs, DlcInputs(input_table(DlcProgram, programs), input_table(DlcImpact, impacts), as_of)
    )


@pytest.mark.parametrize(
    ("weather", "kw"), [(70, 0), (75, 1), (80, 2), (Fraction(165, 2), 3), (85, 4), (69, None), (86, None), (None, None)]
)
def test_an_impact_is_interpolated_between_its_neighbours_and_never_extrapolated(weather, kw):
    assert impact_at_weather({85: 4, 70: 0, 80: 2}, weather) == kw


def test_one_weather_condition_is_no_range():
    assert impact_at_weather({80: 2}, 80) is None


def test_each_program_is_judged_on_its_own():
    reviewed = review(
        [STUDIED, STUDIED_IN_THE_WEST, DEEMED_WITHOUT_RADIO], eastern_matrix("BGE") + eastern_matrix("COMED")
    )
    # 10,000 x 0.8 kW x 90%, and 2,000 x 0.3 kW x the default of 50%.
    assert reviewed.column("programs", "impact_mw") == [Fraction("7.2"), None, Fraction("0.3")]
    assert reviewed.column("programs", "accepted") == [True, False, False]
    assert "8, 9, 10, 11, 12, 21" in reviewed.message("matrix_incomplete")
    assert reviewed.result.outcome == "incomplete"
    assert reviewed.result.headline.startswith("1 of 3 programs met the guidelines, for 7.2")


def test_an_hour_with_no_impact_counts_in_the_mean():
    impacts = [cell | {"kw": 0} if cell["hour_ending"] == 13 else cell for cell in eastern_matrix("BGE")]
    assert review([STUDIED], impacts).column("programs", "base_kw") == [Fraction("0.7")]


def test_an_operability_study_lapses_after_five_years():
    reviewed = review([STUDIED], eastern_matrix("BGE"), as_of=date(2016, 6, 2))
    assert reviewed.column("programs", "impact_mw") == [4]


def test_a_day_under_the_current_revisions_is_refused():
    with pytest.raises(InputError, match="20, 22"):
        review([STUDIED], [], as_of=date(2020, 1, 1))


@pytest.mark.parametrize(
    ("programs", "impacts", "fault"),
    [
        ([STUDIED, STUDIED], [], "program Cool and zone BGE is also at row 1"),
        ([STUDIED], eastern_matrix("BGE") * 2, "weather 80 is also at row 1"),
        ([DEEMED_WITHOUT_RADIO], eastern_matrix("BGE"), "'Cool' is not in the programs"),
        ([STUDIED | {"operability_on": "2013-05-02"}], [], "Cool/BGE, column operability_on"),
    ],
)
def test_contradictions_are_refused(programs, impacts, fault):
    with pytest.raises(InputError, match=fault):
        review(programs, impacts)


@pytest.mark.parametrize("pdf", [False, pytest.param(True, marks=pytest.mark.slow)])
def test_the_command(pdf):
    write("programs.csv", [STUDIED])
    write("impacts.csv", eastern_matrix("BGE"))
    output = Output("sample", "dlc", "--programs=programs.csv", "--impacts=impacts.csv", "--as-of=2013-05-01", pdf=pdf)
    assert output.json["outcome"] == "accepted"
    assert output.numbers("programs", "impact_mw") == [7.2]
