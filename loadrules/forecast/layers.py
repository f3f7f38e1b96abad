"""What is laid over a zone's modelled load: large loads, peak shaving, solar, batteries and electric vehicles."""

from collections.abc import Sequence
from dataclasses import dataclass, replace
from typing import NamedTuple

import pandas as pd

from loadrules.calculators import consistency
from loadrules.calculators.load.wording import describe_hours
from loadrules.core.errors import Fault, Faults
from loadrules.core.exact import Floats
from loadrules.core.frames import is_true
from loadrules.engine.rules import Rules
from loadrules.forecast.large_loads import adjustment_mw, embedded_mw
from loadrules.forecast.layer_checks import LayerFacts, check_layers, unmatched_zones
from loadrules.forecast.peak_shaving import RatedProgram, peak_shaving_layer
from loadrules.forecast.regression import ZoneHistory
from loadrules.forecast.resources import resource_layers
from loadrules.forecast.rotation import LoadLayer
from loadrules.forecast.weather_variables import WeatherVariables

LAYER_NAMES = ("large_load", "peak_shaving", "solar", "battery", "vehicles")


class HistoryWithoutLayers(NamedTuple):
    history: ZoneHistory
    layer_names: list[str]
    """The layers that were taken out of it."""


@dataclass(frozen=True)
class LayerInputs:
    """The inputs of all the layers, for all the zones. A table that was not supplied is empty."""

    adjustments: pd.DataFrame
    """Rows of `large_loads.Adjustment`."""
    large_load_history: pd.DataFrame
    """`zone`, `area`, `hour` and `mw` of the large loads that exist already."""
    programs: Sequence[RatedProgram]
    """Peak shaving programs."""
    resources: pd.DataFrame
    """Rows of `resources.ResourceTotals`."""
    solar_output: pd.DataFrame
    """`zone`, `area`, `hour` and `mw`, where `mw` is the output of each MW installed."""

    def check(self, rules: Rules, zones: Sequence[str]) -> None:
        """Refuse rows that contradict each other. Report rows for other zones, and programs that have no rating."""
        yearly_tables = {"adjustments": self.adjustments, "resources": self.resources}
        hourly_tables = {"large-load-history": self.large_load_history, "solar-output": self.solar_output}
        faults = Faults()
        for table in yearly_tables.values():
            faults += consistency.repeated_rows(table, ["zone", "year"])
        for name, table in hourly_tables.items():
            faults += _repeated_hours(name, table)
        if is_true(self.solar_output["mw"] > 1).any():
            faults.append(Fault("--solar-output", "It has values above 1.", "Give MW for each MW installed."))
        faults.raise_any()

        tables = yearly_tables | hourly_tables
        facts = [unmatched_zones(name, table["zone"].unique(), zones) for name, table in tables.items()]
        facts.append(unmatched_zones("peak-shaving", [str(program.zone) for program, _ in self.programs], zones))
        for program, rating in self.programs:
            facts.append(LayerFacts(program.name or str(program.zone), unrated=rating is None))
        check_layers(rules, facts)

    def forecast_layers(
        self, rules: Rules, zone: str, weather: WeatherVariables, days: pd.DatetimeIndex
    ) -> list[LoadLayer]:
        """All of a zone's layers on the days of a forecast."""
        layers = []
        adjustments = _rows_of(zone, self.adjustments)
        if len(adjustments):
            layers.append(LoadLayer("large_load", calendar=adjustment_mw(adjustments, days)))
        for rated in self.programs:
            if rated.program.zone == zone:
                layers.append(peak_shaving_layer(rules.context, rated, weather, days))
        return layers + self._resource_layers(rules, zone, weather, days)

    def remove_resources(self, history: ZoneHistory) -> HistoryWithoutLayers:
        """Take out of an hourly history the solar, batteries and vehicles that were in service then.

        The forecast's layers hold the totals, so these would otherwise be counted twice.
        """
        weather_columns = history.weather.days.get_indexer(history.days)
        load = history.load
        removed = []
        for layer in self._resource_layers(history.rules, history.zone, history.weather, history.days):
            past_mw = layer.calendar
            if layer.weather is not None:
                past_mw = past_mw * layer.weather[:, weather_columns]
            load = load - past_mw
            if past_mw.any():
                removed.append(layer.name)

        years = _rows_of(history.zone, self.resources)["year"]
        begins_after_history = bool(len(years) and years.min() > history.days[0].year)
        check_layers(history.rules, [LayerFacts(history.zone, begins_after_history=begins_after_history)])
        return HistoryWithoutLayers(replace(history, load=load), removed)

    def embedded_large_load_mw(self, history: ZoneHistory) -> Floats | None:
        """The existing large loads in an hourly history. Shape (hours, days), or None if the zone has none."""
        site_load = _rows_of(history.zone, self.large_load_history)
        has_adjustment = history.zone in set(self.adjustments["zone"])
        return embedded_mw(history.rules, history.zone, site_load, history.days, has_adjustment=has_adjustment)

    def _resource_layers(
        self, rules: Rules, zone: str, weather: WeatherVariables, days: pd.DatetimeIndex
    ) -> list[LoadLayer]:
        totals = _rows_of(zone, self.resources)
        return list(resource_layers(rules, zone, totals, _rows_of(zone, self.solar_output), weather, days))


def _rows_of(zone: str, table: pd.DataFrame) -> pd.DataFrame:
    return table[table["zone"] == zone]


def _repeated_hours(input_name: str, table: pd.DataFrame) -> list[Fault]:
    faults = []
    for zone, repeats in table[table.duplicated(["zone", "area", "hour"])].groupby("zone"):
        cause = f"It is given twice for {describe_hours(repeats['hour'].drop_duplicates().sort_values())}."
        faults.append(Fault(f"--{input_name}, {zone}", cause, "Give one value an hour."))
    return faults
