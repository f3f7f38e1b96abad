"""The capacity model: class averages, credits, the units of an area, and maintenance."""

from fractions import Fraction

import numpy as np
import pytest

from loadrules.calculators.adequacy.fleet import units_in_area
from loadrules.calculators.adequacy.inputs import Generator
from loadrules.calculators.adequacy.maintenance import schedule_maintenance
from tests.calculators.adequacy.builders import finding, fleet_of, floats, refused, table, unit

COAL_CLASSES = [
    {"unit_type": "FOSSIL Coal Primary", "min_mw": 1, "max_mw": 99, "eford": 0.4},
    {"unit_type": "FOSSIL Coal Primary", "eford": 0.5},
    {"unit_type": "FOSSIL Coal Primary", "min_mw": 100, "max_mw": 199, "eford": 0.05},
]


def test_a_unit_takes_the_narrowest_class_that_it_fits_to_the_nearest_mw():
    units = [unit(mw, mw, plant_type="Coal Steam") for mw in (0.2, 99.4, 99.5, 200)]
    fleet = fleet_of(units, COAL_CLASSES)
    assert floats(fleet.modelled["eford"]) == [0.4, 0.4, 0.05, 0.5]
    assert "a class average: 4." in finding(fleet.rules.context, "class_averages")


def test_wind_and_batteries_count_at_their_credit_and_never_fail():
    fleet = fleet_of(
        [
            unit("steam", 100, 0.1),
            unit("wind", 100, 0.3, plant_type="Onshore Wind"),
            unit("battery", 100, plant_type="Batteries", capacity_credit=0.87),
        ]
    )
    assert floats(fleet.modelled["rating_mw"]) == [100, 13, 87]
    assert fleet.pool_eford == Fraction(10, 200)
    assert "200.000 MW of wind, solar and batteries counts as 100.000" in finding(
        fleet.rules.context, "variable_plants"
    )


def test_units_that_do_not_count_are_listed_with_their_reason():
    units = [unit("old", 30, 0.1, retirement_year=2027), unit("now", 50, 0.1), unit("new", 7, online_year=2028)]
    fleet = fleet_of(units, delivery_year=2027)
    assert fleet.installed_mw == 50
    assert fleet.units_table()["reason"].tolist() == ["retired", "counts", "not-in-service"]
    assert "37.000 MW is not modelled" in finding(fleet.rules.context, "units_left_out")


def test_maintenance_is_assumed_only_when_asked_and_only_where_none_is_given():
    units = [unit("silent", 50, 0.1), unit("stated", 50, 0.1, maintenance_weeks=2)]
    assert floats(fleet_of(units).modelled["planned_weeks"]) == [0, 2]
    fleet = fleet_of(units, assumes_maintenance=True)
    assert floats(fleet.modelled["planned_weeks"]) == [4, 2]
    assert "taken to have 4 weeks: 1." in finding(fleet.rules.context, "maintenance_assumed")


@pytest.mark.parametrize(
    ("sizes_mw", "outage_rate", "step_mw"),
    [((50, 75), 0.1, 25), ((1.2, 2), 0.1, 0.4), ((50, 0.25), 0.1, 0.1), ((50,), 0, 0.1)],
)
def test_the_step_is_the_largest_that_divides_every_outage(sizes_mw, outage_rate, step_mw):
    assert fleet_of([unit(mw, mw, outage_rate) for mw in sizes_mw]).exact_step_mw() == pytest.approx(step_mw)


def test_an_area_takes_its_units_by_region_or_else_by_zone():
    units = table(Generator, [unit("a", 1, zone="BGE", region="south"), unit("b", 1, zone="PS", region="north")])
    assert units_in_area(units, [], [])["unit"].tolist() == ["a", "b"]
    assert units_in_area(units, ["BGE"], [])["unit"].tolist() == ["a"]
    assert units_in_area(units, ["BGE"], ["north"])["unit"].tolist() == ["b"]
    with refused("No unit is in east"):
        units_in_area(units, [], ["east"])


def test_a_unit_needs_a_zone_only_if_another_has_one():
    assert len(units_in_area(table(Generator, [unit("a", 1)]), ["BGE"], [])) == 1
    with refused("row 2: It has no zone"):
        units_in_area(table(Generator, [unit("a", 1), unit("b", 1, zone="BGE")]), ["BGE"], [])


def weeks_out(units, peaks_mw, closed_weeks=()):
    """For each unit, the weeks of its maintenance, from 0."""
    is_closed = np.isin(np.arange(len(peaks_mw)), closed_weeks)
    is_out = schedule_maintenance(fleet_of(units), np.array(peaks_mw, dtype=float), "reserves", is_closed)
    return [np.flatnonzero(weeks).tolist() for weeks in is_out]


def test_a_fixed_start_is_placed_first_and_may_run_into_the_first_weeks():
    free = unit("free", 500, 0.1, maintenance_weeks=1)
    fixed = unit("fixed", 100, 0.1, maintenance_weeks=2, maintenance_start_week=4)
    assert weeks_out([free, fixed], peaks_mw=[10, 60, 50, 10]) == [[2], [0, 3]]


def test_maintenance_keeps_out_of_closed_weeks():
    peaks_mw = [10, 10, 70, 60, 50]
    assert weeks_out([unit("a", 100, 0.1, maintenance_weeks=2)], peaks_mw, closed_weeks=[1]) == [[3, 4]]
    with refused("falls in summer"):
        weeks_out([unit("a", 100, 0.1, maintenance_weeks=2, maintenance_start_week=1)], peaks_mw, closed_weeks=[1])
    for too_many in (4, 6):
        with refused(f"Its {too_many} weeks of maintenance fit nowhere"):
            weeks_out([unit("a", 100, 0.1, maintenance_weeks=too_many)], peaks_mw, closed_weeks=[1])
