"""Laying submissions out as tables, and refusing those that contradict themselves."""

import pytest

from loadrules.calculators.large_load.intake import take_in
from loadrules.core.errors import InputError
from loadrules.core.frames import records
from tests.calculators.large_load.docket import FIRM, SUBMISSION, docket, flat, latest_rules, submission


def intake_of(*submissions, **assumptions):
    return take_in(latest_rules(), docket(*submissions, **assumptions))


def schedule(*rows):
    return {"schedule": [dict(zip(("year", "capacity_mw", "demand_mw"), row, strict=True)) for row in rows]}


def test_projects_are_sorted_by_submitter_and_then_by_id_as_a_person_would():
    projects = [FIRM | {"id": "P10"}, FIRM | {"id": "P2"}, FIRM | {"id": None}]
    intake = intake_of(submission(name="B", projects=projects), submission(FIRM, name="A"))
    assert intake.projects["subject"].tolist() == ["A/P1", "B/P2", "B/P10", "B/project 3"]
    assert intake.projects["place"][1] == "submission1.json, projects[2]"


def test_a_schedule_is_zero_before_its_first_year_and_each_value_holds():
    early = FIRM | schedule((2030, 200, 150), (2028, 100, None))
    late = FIRM | schedule((2029, 60, 50))
    years = intake_of(submission(early, late)).every_year(at_least_to=2031)
    assert years["year"].tolist() == [2028, 2029, 2030, 2031] * 2
    assert years["capacity_mw"].tolist() == [100, 100, 200, 200, 0, 60, 60, 60]
    assert [row["demand_mw"] for row in records(years)] == [None, None, 150, 150, 0, 50, 50, 50]


def test_the_years_reach_the_last_that_the_reviewer_names():
    intake = intake_of(submission(FIRM), third_party=[{"zone": "AEP", "year": 2035, "mw": 1}])
    assert intake.years == range(2028, 2036)


def test_a_reduction_and_demand_above_capacity_are_read_from_the_schedule():
    projects = intake_of(submission(FIRM | flat(-80), FIRM | flat(101, capacity=100), FIRM | flat(100))).projects
    assert projects["is_reduction"].tolist() == [True, False, False]
    assert projects["over_capacity"].tolist() == [False, True, False]


MARCH = {"year": 2031, "month": 3, "demand_mw": 1}


@pytest.mark.parametrize(
    ("content", "refusal"),
    [
        (submission(FIRM | {"stage": "signed"}), "'signed' is not a known code"),
        (submission(FIRM | {"ownr": "x"}), "Did you mean owner?"),
        (submission(FIRM | {"hourly_shape": [1] * 23}), "It has 23 values"),
        (submission(projects=[FIRM, FIRM]), "Give each project its own id"),
        (submission(FIRM | {"schedule": FIRM["schedule"] * 2}), "2028 is given twice"),
        (submission(FIRM | {"monthly": [MARCH, MARCH]}), "2031-03 is given twice"),
        (submission(rerra=SUBMISSION["rerra"] * 2), "OH is given twice"),
        (submission(totals=SUBMISSION["totals"] * 2), "AEP in 2028 is given twice"),
        (submission(FIRM | schedule((2028, 90, 90), (2029, -90, -90))), "both adds and removes load"),
        (submission(FIRM | schedule((2028, -90, 90))), "Its capacity is negative and its demand is not"),
        (submission(FIRM | {"monthly": [MARCH | {"year": 2027}]}), "before the schedule's first year, 2028"),
    ],
)
def test_a_bad_submission_is_refused(content, refusal):
    with pytest.raises(InputError) as refused:
        intake_of(content)
    assert refusal in str(refused.value)
