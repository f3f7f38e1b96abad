"""The LOLE and the IRM for plain loads, against published figures and enumeration."""

import itertools
import math
from fractions import Fraction

import numpy as np
import pandas as pd
import pytest

from loadrules.calculators.adequacy.inputs import Generator, PlainLoadRow
from loadrules.calculators.adequacy.plain import PlainInputs, PlainWorld, calculate_irm, calculate_lole
from tests.calculators.adequacy.builders import finding, fleet_tables, floats, refused, rule_context, table, unit

OUR_UNITS = [unit("a1", 50, 0.1), unit("a2", 30, 0.05), unit("a3", 30, 0.2), unit("a4", 20, 0.1)]
THEIR_UNITS = [unit("b1", 60, 0.15), unit("b2", 25, 0.1), unit("b3", 15, 0.3)]
OUR_LOADS = [100, 80, 112.5, 95, 140]
THEIR_LOADS = [40, 75, 60, 100, 12.5]


def loads(values):
    return table(PlainLoadRow, [{"mw": mw} for mw in values])


def lole(units, load_mw, context=None, classes=(), derates=(), **options):
    inputs = PlainInputs(fleet_tables(units, classes, derates), loads(load_mw), **options)
    return calculate_lole(context or rule_context(), inputs)


def two_area_lole(their_loads, tie_mw, context=None):
    world = PlainWorld(table(Generator, THEIR_UNITS), loads(their_loads), tie_mw)
    return lole(OUR_UNITS, OUR_LOADS, context, is_hourly=True, world=world).fields


def states(units):
    """Every combination of units in and out: the MW available, and its probability."""
    each_unit = [[(row["capacity_mw"], 1 - row["forced_outage_rate"]), (0, row["forced_outage_rate"])] for row in units]
    for combination in itertools.product(*each_unit):
        yield sum(mw for mw, _ in combination), math.prod(probability for _, probability in combination)


def two_area_margins(their_loads, tie_mw):
    """Our margin after their help, and its probability, for every hour and every state of both areas."""
    hours = zip(OUR_LOADS, their_loads, strict=True)
    for hour, our_state, their_state in itertools.product(hours, states(OUR_UNITS), states(THEIR_UNITS)):
        our_load, their_load = hour
        our_mw, our_probability = our_state
        their_mw, their_probability = their_state
        help_mw = min(tie_mw, max(their_mw - their_load, 0))
        yield our_mw - our_load + help_mw, our_probability * their_probability


@pytest.fixture(scope="module")
def rts_79(data):
    """Gives the result's fields for the IEEE Reliability Test System of 1979, with one of its load files."""
    folder = data / "adequacy" / "rts79"
    units = pd.read_csv(folder / "units.csv", dtype=str)[["unit", "capacity_mw", "forced_outage_rate"]]

    def calculate(load_file, context=None, **options):
        load_mw = pd.read_csv(folder / load_file, dtype=str)["mw"]
        return lole(units.to_dict("records"), load_mw, context, **options).fields

    return calculate


def test_the_published_daily_figures_of_rts_79(rts_79):
    assert round(rts_79("daily_peaks.csv")["lole_days"], 5) == 1.36886
    assert round(rts_79("daily_peaks.csv", uncertainty=Fraction("0.02"))["lole_days"], 5) == 1.45110
    assert round(rts_79("daily_peaks.csv", rule_context(zero_margin_is_loss="true"))["lole_days"], 5) == 1.38068


def test_the_published_hourly_figures_of_rts_79(rts_79):
    fields = rts_79("load_8736h.csv", is_hourly=True)
    assert round(fields["lole_hours"], 5) == 9.39418
    assert round(fields["eens_mwh"]) == 1176


@pytest.mark.parametrize("zero_is_loss", [False, True])
@pytest.mark.parametrize("tie_mw", [0, 7, 20, 10**6])
def test_two_areas_agree_with_enumeration(tie_mw, zero_is_loss):
    expected_hours = 0
    expected_mwh = 0
    for margin_mw, probability in two_area_margins(THEIR_LOADS, tie_mw):
        if margin_mw < 0 or (zero_is_loss and margin_mw == 0):
            expected_hours += probability
            expected_mwh += -margin_mw * probability

    fields = two_area_lole(THEIR_LOADS, tie_mw, rule_context(zero_margin_is_loss=str(zero_is_loss).lower()))
    assert fields["lole_hours"] == pytest.approx(expected_hours, rel=1e-10)
    assert float(fields["eens_mwh"]) == pytest.approx(expected_mwh, abs=0.0006)


def test_no_tie_is_one_area_and_an_unlimited_one_pools_the_two():
    almost_no_load = [0.001] * 5
    alone = lole(OUR_UNITS, OUR_LOADS, is_hourly=True).fields
    assert two_area_lole(almost_no_load, tie_mw=0)["lole_hours"] == alone["lole_hours"]

    unlimited_hours = two_area_lole(almost_no_load, tie_mw=10**6)["lole_hours"]
    pooled = lole(OUR_UNITS + THEIR_UNITS, np.add(OUR_LOADS, almost_no_load), is_hourly=True).fields
    assert unlimited_hours == pytest.approx(pooled["lole_hours"], rel=0.02)
    margins = two_area_margins(almost_no_load, tie_mw=math.inf)
    assert unlimited_hours == pytest.approx(sum(probability for mw, probability in margins if mw < 0), rel=1e-10)


def test_both_areas_need_the_same_hours():
    with refused("It has 4 rows, and the area's own load has 5"):
        two_area_lole(THEIR_LOADS[:4], tie_mw=10)


def test_derated_states_blending_and_variance():
    units = [
        unit("derated", 100, 0.1),
        unit("young", 99.6, 0.1, plant_type="Coal Steam", years_of_data=3, emof=0.08),
        unit("partial", 100, 0.24, variance=304),  # as 80 MW that is out 5% of the time
    ]
    classes = [{"unit_type": "FOSSIL Coal Primary", "min_mw": 100, "max_mw": 199, "eford": 0.05}]

    def derate(name, outage_mw, probability):
        return {"unit": name, "outage_mw": outage_mw, "probability": probability}

    result = lole(units, [250], classes=classes, derates=[derate("derated", 20, 0.2), derate("derated", 50, 0.1)])
    assert floats(result.tables["units"]["eeford"]) == [0.1, 0.1, 0.24]
    # The 29.6 MW to spare cover the 20 MW derate, and no other outage.
    assert result.fields["lole_days"] == pytest.approx(1 - 0.8 * 0.9 * 0.95)

    with refused("not in the units"):
        lole(units, [250], classes=classes, derates=[derate("deratd", 20, 0.2)])
    with refused("Generator, row 2: Its outage states add up to more than 1"):
        lole(units, [250], classes=classes, derates=[derate("derated", 20, 0.95)])
    with refused("Generator, row 3, column forced_outage_rate"):
        lole(units, [250])


def test_loads_are_scaled_to_a_peak():
    result = lole([unit("a", 100, 0.1)], [1, 2], peak_mw=Fraction(150))
    assert floats(result.tables["risk"]["mw"]) == [75, 150]
    assert result.tables["risk"]["lolp"].tolist() == [0.1, 1]
    assert result.tables["outages"]["at_least"].tolist() == [1, 0.1]
    with refused("Every load is zero"):
        lole([unit("a", 100, 0.1)], [0, 0])


def weekly_risk(units, weekly_peaks_mw, levelling):
    """The probability of loss on a day of each week."""
    result = lole(units, np.repeat(weekly_peaks_mw, 7), levelling=levelling)
    return result.tables["risk"]["lolp"].tolist()[::7]


@pytest.mark.parametrize(("levelling", "expected"), [("reserves", [0.02, 0.4]), ("risk", [0.4, 0.02])])
def test_levelized_risk_takes_the_less_reliable_unit_out_in_the_harder_week(levelling, expected):
    units = [unit("poor", 100, 0.4, maintenance_weeks=1), unit("good", 100, 0.02, maintenance_weeks=1)]
    assert weekly_risk(units, [90, 90.1], levelling) == expected


def test_maintenance_goes_where_load_is_lowest():
    units = [unit("big", 100, 0.1, maintenance_weeks=2), unit("small", 60, 0.1, maintenance_weeks=1)]
    assert weekly_risk(units, [150, 55, 55, 150, 90], "reserves") == pytest.approx([0.19, 0.1, 0.1, 0.19, 0.1])


def test_maintenance_that_is_not_scheduled_is_noted():
    context = rule_context()
    lole([unit("a", 100, 0.1, maintenance_weeks=1)], [50], context)
    assert "were not used" in finding(context, "maintenance_unused")


def irm(days, context=None, **options):
    """For ten units of 100 MW, and a load that is the same every day."""
    units = [unit(number, 100, 0.05, eford_without_omc=0.04) for number in range(10)]
    return calculate_irm(
        context or rule_context(), PlainInputs(fleet_tables(units), loads([1] * days), **options)
    ).fields


def test_the_irm_is_at_the_highest_peak_that_meets_the_standard():
    # Three or more units are out with probability 0.0115, and two or more with 0.086.
    fields = irm(days=5)
    assert fields["peak_mw"] == 800
    assert fields["irm"] == Fraction("0.25")
    assert fields["fpr"] == Fraction("1.2")
    assert irm(days=5, target_days=Fraction("0.5"))["peak_mw"] == 900


def test_a_target_that_every_peak_meets_or_none_is_refused():
    with refused("Every peak"):
        irm(days=5, target_days=Fraction(6))
    with refused("No peak"):
        irm(days=5, target_days=Fraction(1, 10**15))  # all ten units are out more often than that


def test_more_than_a_year_of_days_is_warned_of():
    context = rule_context()
    irm(days=367, context=context)
    assert "The 367 days are taken as one year" in finding(context, "more_than_a_year")
