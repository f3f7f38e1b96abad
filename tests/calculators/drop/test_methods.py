"""What must hold for every comparison method. A method that is added to the registry is tested here at once."""

import importlib
import pkgutil
import random
import re
from dataclasses import replace
from functools import cache
from pathlib import Path

import numpy as np
import pytest

from loadrules.calculators.drop import comparison
from loadrules.calculators.drop.comparison import loads
from loadrules.calculators.drop.comparison.history import SiteRecords
from loadrules.calculators.drop.comparison.method import ComparisonEstimate, ComparisonMethod
from loadrules.calculators.drop.comparison.registry import CODES_WITHOUT_A_METHOD, METHODS
from loadrules.calculators.drop.extract import one_registration
from loadrules.calculators.drop.needed_hours import needed_hours
from loadrules.engine.errors import WiringError
from loadrules.grid.series import HourlySeries
from tests.calculators.drop.portfolio import Decided, drop_rules, gld, meter, portfolio, rulebook

DOCS = Path(__file__).parents[3] / "docs" / "load-drops.md"
each_method = pytest.mark.parametrize("code", METHODS)


def test_the_registry_and_the_rule_file_have_the_same_codes():
    in_python = {*METHODS, *CODES_WITHOUT_A_METHOD}
    in_rules = set(drop_rules().choices("comparison"))
    assert not in_python - in_rules, "Add these to the choices of `comparison` in rules/drop/comparison.yaml."
    assert not in_rules - in_python, "Add these to METHODS in calculators/drop/comparison/registry.py."


def test_every_method_that_is_written_is_registered():
    for module in pkgutil.iter_modules(comparison.__path__, f"{comparison.__name__}."):
        for name, value in vars(importlib.import_module(module.name)).items():
            if isinstance(value, ComparisonMethod):
                assert value in METHODS.values(), f"Add {name} to calculators/drop/comparison/registry.py."


@each_method
def test_users_are_told_of_the_method(code):
    cure = rulebook().entries["drop.no_comparison"].cure
    assert code in re.findall(r"\w+", cure), "Add it to the cure of no_comparison in rules/drop/comparison.yaml."
    assert f"| `{code}` |" in DOCS.read_text(encoding="utf-8"), "Add it to the table in docs/load-drops.md."


@cache
def well_supplied():
    """A location for each method, in a registration named after it, with 100 days of uneven load and weather."""
    draw = random.Random(0)
    history = {"first_day": "2026-04-08", "days": 100}
    readings = []
    for code in METHODS:
        readings += meter(lambda _: draw.randrange(900, 1100), location=code, **history)
    return portfolio(
        locations=[gld(code, registration_id=code, location_id=code) for code in METHODS],
        # Notice on the evening before takes some methods back beyond the event's own day.
        events=[{"notified_at": "2026-07-14 20:30"}],
        meter=readings,
        temperature=meter(lambda _: draw.randrange(50, 95), location="PHL", **history),
    )


@cache
def decided_with_all_data():
    return Decided(well_supplied())


@each_method
def test_the_method_measures_a_gld_and_says_how(code):
    decided = decided_with_all_data()
    rules_used = decided.column("hourly", "rule", location_id=code)
    assert rules_used == ["drop.formula_kw:gld"] * 2, "The decision table `basis` must give gld for it."
    assert None not in decided.numbers("hourly", "comparison_kw", location_id=code)
    [basis] = decided.column("comparisons", "basis", location_id=code)
    assert isinstance(basis, str), "The event day's estimate must have the fact estimate_kw_basis."


def test_every_method_can_be_scored():
    inputs = replace(one_registration(well_supplied(), "regression"), score_methods=True)
    decided = Decided(inputs)
    assert sorted(decided.column("methods", "comparison")) == sorted(METHODS)
    assert None not in decided.numbers("methods", "rrmse"), "A method must yield an estimate for each earlier day."


@each_method
def test_the_method_declares_all_that_it_reads(code, monkeypatch):
    """A large meter file keeps only the declared hours, and a registration's own letter only the declared weather."""
    inputs = one_registration(well_supplied(), code)
    hours_read = set()

    class WatchedMeter(HourlySeries):
        def at(self, keys, hours):
            hours_read.update(np.ravel(hours).tolist())
            return super().at(keys, hours)

        def across(self, keys, hours):
            hours_read.update(np.ravel(hours).tolist())
            return super().across(keys, hours)

    # Each batch gets its own copy of the records, so that is where to watch the meter data.
    watched_meter = WatchedMeter(**vars(inputs.meter))
    monkeypatch.setattr(SiteRecords, "only", lambda records, _: replace(records, meter=watched_meter))
    comparison_kw = Decided(inputs).numbers("hourly", "comparison_kw")
    with_all_data = decided_with_all_data().numbers("hourly", "comparison_kw", location_id=code)
    assert comparison_kw == with_all_data, "If it reads temperatures, it must say uses_weather=True."

    needed = needed_hours(rulebook(), inputs.registrations, inputs.events, inputs.winter_peaks)
    hours_kept = needed.hour_sets[needed.set_by_location[code]]
    assert hours_read
    if hours_kept is not None:
        assert hours_read <= set(hours_kept.tolist()), "Its hours_needed must list every hour that it reads."


def test_a_fact_that_the_rule_file_does_not_declare_is_a_wiring_error(monkeypatch):
    def estimates(history, earlier_days):
        yield ComparisonEstimate(history.records.meter.across(history.location_ids, history.hours), {"days_shrot": 1})

    monkeypatch.setitem(METHODS, "same_day", replace(METHODS["same_day"], estimates=estimates))
    with pytest.raises(WiringError, match="days_shrot"):
        Decided(locations=[gld("same_day")])


def test_a_code_with_no_method_is_a_wiring_error(monkeypatch):
    monkeypatch.delitem(METHODS, "same_day")
    with pytest.raises(WiringError, match=r"registry\.py"):
        Decided(locations=[gld("same_day")])


def test_working_in_parallel_batches_changes_nothing(monkeypatch):
    at_once = decided_with_all_data()
    monkeypatch.setattr(loads, "_SITES_AT_ONCE", 1)
    in_batches = Decided(well_supplied())
    for name, table in at_once.result.tables.items():
        assert in_batches.result.tables[name].to_csv() == table.to_csv(), name
    assert in_batches.context.applied == at_once.context.applied
