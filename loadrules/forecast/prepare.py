"""Makes a forecast ready to simulate: fits or loads each zone's model, and lays the layers over it."""

from collections.abc import Sequence
from dataclasses import dataclass, field, replace
from typing import Any, NamedTuple

import pandas as pd

from loadrules.core.errors import InputError
from loadrules.core.execution import Execution
from loadrules.core.figures import listing
from loadrules.engine.rules import Rules
from loadrules.forecast.climate import Climate
from loadrules.forecast.fit_tables import describe_fit
from loadrules.forecast.fitting import ZoneFitter, require_indexes_through
from loadrules.forecast.inputs import ForecastInputs, ModelChoice
from loadrules.forecast.layers import LayerInputs
from loadrules.forecast.model import ZoneModel
from loadrules.forecast.rotation import LoadLayer, Simulation
from loadrules.forecast.saved import changed_rules, weather_for_saved_model
from loadrules.forecast.scores import score_last_year
from loadrules.forecast.weather_variables import WeatherVariables
from loadrules.grid import clock
from loadrules.grid.zones import RTO


@dataclass
class PreparedForecast:
    simulation: Simulation
    embedded_simulation: Simulation
    """Only the zones that have a large-load history, fitted with that load left in, and with no adjustment."""
    models: dict[str, ZoneModel] = field(default_factory=dict)
    fit_tables: list[dict[str, pd.DataFrame]] = field(default_factory=list)
    """What `describe_fit` gave for each zone. Empty if the models were saved ones."""
    scores: list[dict[str, Any]] = field(default_factory=list)
    """What `score_last_year` gave for each zone that has enough history."""


class _ModelledZone(NamedTuple):
    """A zone's model and its weather. A saved model has none of the rest."""

    model: ZoneModel
    weather: WeatherVariables
    embedded_model: ZoneModel | None = None
    fit_tables: dict[str, pd.DataFrame] | None = None
    scores: dict[str, Any] | None = None


def prepare_forecast(
    choice: ModelChoice, inputs: ForecastInputs, layer_inputs: LayerInputs, years: Sequence[int], execution: Execution
) -> PreparedForecast:
    """Set up the simulation of `years`. Only the load before the first of them is fitted."""
    rules, model_name = choice
    layer_inputs.check(rules, inputs.zones)
    if model_name == "daily" and (layer_inputs.programs or len(layer_inputs.resources)):
        cause = "The daily model has no hours to lay peak shaving, solar, batteries or vehicles over."
        raise InputError.at("--model", cause, "Leave those out, or use an hourly model.")
    fitter = ZoneFitter(rules, model_name, inputs, end=pd.Timestamp(years[0], 1, 1))
    weather_years = _choose_weather_years(rules, inputs, fitter.climate, fitter.end)

    prepared = PreparedForecast(
        simulation=Simulation.of_calendar_years(rules, years, weather_years),
        embedded_simulation=Simulation.of_calendar_years(rules, years, weather_years),
    )
    for zone in execution.progress(inputs.zones, "Fitting"):
        if inputs.saved:
            model = inputs.saved.zones[zone]
            modelled = _ModelledZone(model, weather_for_saved_model(model, zone, fitter.climate, weather_years))
        else:
            modelled = _fit_zone(fitter, zone, layer_inputs, weather_years)
        require_indexes_through(modelled.model, zone, years[-1])
        layers = layer_inputs.forecast_layers(rules, zone, modelled.weather, prepared.simulation.days)
        if inputs.saved:
            _require_removed_layers(modelled.model, zone, layers)
        _add_zone(prepared, zone, modelled, layers)
    return prepared


def _choose_weather_years(rules: Rules, inputs: ForecastInputs, climate: Climate, start: pd.Timestamp) -> list[int]:
    """The complete years among those wanted. This also runs the checks on the simulation as a whole."""
    wanted_years = inputs.weather_years or climate.years
    weather_years = climate.complete_years(wanted_years)
    [first_forecast_hour] = clock.hours_at([start])
    changed = changed_rules(inputs.saved, rules) if inputs.saved else []
    facts = {
        "subject": "forecast",
        "place": "--weather",
        "weather_year_count": len(weather_years),
        "unused_years": listing(year for year in wanted_years if year not in weather_years) or None,
        "rto_dropped": RTO not in inputs.zones and RTO in inputs.load["zone"].unique(),
        "later_load": bool((inputs.load["hour"] >= first_forecast_hour).any()),
        "changed_rules": listing(changed) or None,
    }
    rules.run_checks(rules.table_from_rows("simulation", [facts]))
    return weather_years


def _fit_zone(fitter: ZoneFitter, zone: str, layer_inputs: LayerInputs, weather_years: list[int]) -> _ModelledZone:
    """Fit a zone's load without whatever the layers will put back."""
    history, removed_layers = layer_inputs.remove_resources(fitter.hourly_history(zone, weather_years))
    embedded_model = None
    embedded_mw = layer_inputs.embedded_large_load_mw(history)
    if embedded_mw is not None:
        # A model with the large loads left in shows how much of them a forecast would hold without any adjustment.
        embedded_model = fitter.to_model(fitter.fit(fitter.as_model_rows(history)))
        history = replace(history, load=history.load - embedded_mw)
        removed_layers = [*removed_layers, "large_load"]
        if (history.load <= 0).any():
            raise InputError.at(
                f"--large-load-history, {zone}", "It is as large as the zone's load.", "Check its unit."
            )

    history = fitter.as_model_rows(history)
    fit = fitter.fit(history)
    return _ModelledZone(
        model=fitter.to_model(fit).model_copy(update={"without": removed_layers}),
        weather=history.weather,
        embedded_model=embedded_model,
        fit_tables=describe_fit(fit),
        scores=score_last_year(fitter, history),
    )


def _require_removed_layers(model: ZoneModel, zone: str, layers: list[LoadLayer]) -> None:
    """Refuse to run a saved model without the layers that were taken out of its history."""
    lacking = set(model.without) - {layer.name for layer in layers}
    if lacking:
        cause = f"The model of {zone} was fitted with these taken out of its load: {listing(sorted(lacking))}."
        raise InputError.at("--fitted", cause, "Give the zone its --adjustments and --resources again.")


def _add_zone(prepared: PreparedForecast, zone: str, modelled: _ModelledZone, layers: list[LoadLayer]) -> None:
    prepared.models[zone] = modelled.model
    prepared.simulation.add_zone(zone, modelled.model, modelled.weather, layers)
    if modelled.embedded_model:
        other_layers = [layer for layer in layers if layer.name != "large_load"]
        prepared.embedded_simulation.add_zone(zone, modelled.embedded_model, modelled.weather, other_layers)
    if modelled.fit_tables:
        prepared.fit_tables.append(modelled.fit_tables)
    if modelled.scores:
        prepared.scores.append(modelled.scores)
