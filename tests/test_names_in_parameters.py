"""Some shipped parameters hold names that Python defines. A misspelled one would be passed over in silence.

The choices of facts are guarded beside their calculators: see `test_form_wiring.py` and drop's `test_methods.py`.
"""

from typing import get_args

import pandas as pd
import pytest

from loadrules.calculators.large_load.assumptions import IndustryFigures
from loadrules.core.values import normalize_word
from loadrules.engine.entries import literal
from loadrules.engine.rulebook import shipped
from loadrules.forecast import fitting, indexes, resources, sector_series
from loadrules.grid import calendar
from loadrules.grid.zones import STATES, ZONES


def values_of(id):
    """A parameter's value under each of its revisions."""
    parameter = shipped().entries[id]
    return [literal(parameter.under(revision).value) for revision in parameter.revisions]


def names_in(id):
    """The items of a list, or the keys of a mapping."""
    return set().union(*values_of(id))


def inner_names_in(id):
    """The names in the lists or mappings that are a mapping's values."""
    names = set()
    for mapping in values_of(id):
        names.update(*mapping.values())
    return names


def test_each_model_that_users_can_name_has_a_way_to_be_fitted():
    assert set(shipped().entries["forecast.default_model"].choices) == set(fitting._METHODS)


def test_the_exclusions_are_adverse_checks():
    severities = {shipped().entries[f"large_load.{name}"].severity for name in names_in("large_load.exclusions")}
    assert severities == {"adverse"}


@pytest.mark.parametrize(
    "id", ["dlc.western_zones", "load.mid_atlantic_zones", "weather.stations", "forecast.zone_states"]
)
def test_zones_have_their_standard_names(id):
    assert names_in(id) <= set(ZONES)


def test_the_forecasts_places_have_their_standard_names():
    assert inner_names_in("forecast.ldas") <= set(ZONES)
    assert inner_names_in("forecast.zone_states") <= set(STATES)
    assert names_in("forecast.tuning") <= set(ZONES)
    assert names_in("forecast.sites") - set(ZONES) == {"default"}


@pytest.mark.parametrize("id", ["drop.cbl_days", "drop.cbl_days_kept"])
def test_the_baseline_has_a_count_for_each_type_of_day(id):
    assert names_in(id) == set(calendar.day_types(pd.date_range("2026-06-01", periods=7)))


def test_a_preset_gives_only_the_industrys_figures():
    assert inner_names_in("large_load.presets") <= set(IndustryFigures.model_fields)


@pytest.mark.parametrize(
    "id", ["large_load.presets", "large_load.company_words", "adequacy.plant_classes", "adequacy.capacity_credits"]
)
def test_words_that_are_matched_with_input_are_spelled_as_input_is_normalized(id):
    assert [word for word in names_in(id) if word != normalize_word(word)] == []


def test_the_economic_index_has_every_sector_and_only_drivers_that_can_be_supplied():
    assert names_in("forecast.economic_exponents") == set(get_args(indexes._Sector))
    assert inner_names_in("forecast.economic_exponents") <= set(indexes.EconomicDrivers.model_fields)


@pytest.mark.parametrize("id", ["forecast.vehicle_kwh", "forecast.charging_shapes"])
def test_each_kind_of_vehicle_has_its_charging(id):
    assert names_in(id) == set(resources.VEHICLE_KINDS)


def test_end_uses_are_in_the_buckets_that_the_sector_models_read():
    assert names_in("forecast.end_uses") == set(sector_series._BUCKETS)
