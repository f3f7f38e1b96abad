"""Checks that a saved model is run on the weather, and under the rules, that it was fitted with."""

import hashlib
from collections.abc import Collection, Mapping
from itertools import chain

from loadrules.core.errors import InputError
from loadrules.core.figures import listing
from loadrules.engine.rules import RuleContext, Rules
from loadrules.forecast.calendar_variables import calendar_variables
from loadrules.forecast.climate import Climate
from loadrules.forecast.days import AREA, simulated_days
from loadrules.forecast.model import SavedModels, ZoneModel
from loadrules.forecast.weather_variables import WeatherVariables, evaluate_variable

_HOURLY_FORMULAS = ("cd2", "cd3", "hd2", "hd3", "wind_cd", "wind_hd", "cloud_cd", "cloud_hd")
"""Between them, these use all the other formulas of the hourly weather."""


def rule_digests(rules: Rules) -> dict[str, str]:
    """A digest of each formula and parameter behind the variables, by id, as model.json keeps them.

    To learn which those are, the variables are worked out once in a separate context, which records what is applied.
    A digest is of the rule's value as written, so even rewording a formula makes older models warn of a change.
    """
    recorder = RuleContext(rules.context.book)
    _apply_variable_rules(recorder.rules(AREA, rules.revision))
    digests = {}
    for rule_id, rule in sorted(recorder.applied.items()):
        value = str(getattr(rule, "value", ""))
        digests[rule_id] = hashlib.sha256(value.encode()).hexdigest()[:12]
    return digests


def _apply_variable_rules(rules: Rules) -> None:
    """The values are thrown away, so one row of blank weather serves, whatever facts its subject has."""
    if rules.has("daily_weather"):
        factors = set(chain.from_iterable(rules.as_shape("daily_weather", dict[str, list[str]]).values()))
        blank_weather = rules.table_from_rows("weather_day", [rules.blank_row("weather_day")])
    else:
        factors = set(_HOURLY_FORMULAS)
        blank_weather = rules.table_from_rows("weather_hour", [rules.blank_row("weather_hour")])
        rules.value("trailing_means")
    for name in sorted(factors):
        # The other factors are calendar variables and curves.
        if rules.has(name):
            evaluate_variable(rules, blank_weather, name)

    rules.value("dew_point_gap")
    rules.value("smoothing_hours")
    calendar_variables(rules, simulated_days(2000)[:1])
    weather_rules = rules.context.rules("weather", rules.revision)
    weather_rules.evaluate_scalar("observation", "thi", temp_f=0, rh_pct=0)


def changed_rules(saved: SavedModels, rules: Rules) -> list[str]:
    """The ids of the rules that differ from when the models were fitted. One that they do not list is passed over."""
    return [rule_id for rule_id, digest in rule_digests(rules).items() if saved.rules.get(rule_id, digest) != digest]


def weather_for_saved_model(
    model: ZoneModel, zone: str, climate: Climate, weather_years: Collection[int]
) -> WeatherVariables:
    """The variables to run a saved model on. Weather of other stations, or with fewer measures, is refused."""
    fitted_shares = _shares(model.stations)
    if fitted_shares != _shares(climate.weights[zone]):
        stations = listing(f"{station} {share:g}" for station, share in fitted_shares.items())
        cause = f"The model of {zone} was fitted on other stations or weights: {stations}."
        raise InputError.at("--fitted", cause, "Supply the same --weather and --stations, or fit it again.")

    lacking = set(model.weather) - set(climate.weather[zone].usable_measures(weather_years))
    if lacking:
        cause = f"The model of {zone} uses {listing(sorted(lacking))}, which some weather years lack."
        raise InputError.at("--fitted", cause, "Narrow --weather-years, or fit it again.")
    return climate.variables(zone, model.weather)


def _shares(weights: Mapping[str, float]) -> dict[str, float]:
    total_weight = sum(weights.values())
    return {station: round(weight / total_weight, 6) for station, weight in weights.items()}
