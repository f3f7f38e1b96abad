"""What every forecast is made from, and the choice of its revision and model."""

from collections.abc import Sequence
from dataclasses import dataclass
from datetime import date
from typing import NamedTuple

import pandas as pd

from loadrules.calculators import consistency
from loadrules.core.errors import Faults, InputError
from loadrules.core.figures import listing
from loadrules.engine.rules import RuleContext, Rules
from loadrules.forecast.days import AREA
from loadrules.forecast.model import ModelName, SavedModels
from loadrules.grid.zones import RTO


@dataclass(frozen=True)
class ForecastInputs:
    """The load and weather that the models are fitted on. A table that was not supplied is empty."""

    load: pd.DataFrame
    """`zone`, `area`, `hour` and `mw`, as read."""
    weather: pd.DataFrame
    """`station`, `time`, `temp_f`, `rh_pct`, `wind_mph` and `cloud_frac`, as read."""
    stations: pd.DataFrame
    """Rows of `climate.AreaStationWeight`."""
    indexes: pd.DataFrame
    """Rows of `indexes.MonthlyUse`, for the hourly models."""
    economy: pd.DataFrame
    """Rows of `indexes.EconomicDrivers`, for the daily model."""
    shifts: pd.DataFrame
    """Rows of `daily.LoadShift`, for the daily model."""
    model: ModelName | None = None
    """If it is not named, the revision's own is used."""
    history_from: date | None = None
    """The first day of load to fit."""
    weather_years: Sequence[int] = ()
    """The years to simulate. If there are none, every complete year is used."""
    saved: SavedModels | None = None
    """Models that were fitted earlier, in place of load."""

    @property
    def zones(self) -> list[str]:
        """The zones to forecast. The RTO is the sum of its zones, so it is fitted only if it stands alone."""
        supplied = sorted(self.saved.zones if self.saved else self.load["zone"].unique())
        return [zone for zone in supplied if zone != RTO] or supplied


class ModelChoice(NamedTuple):
    rules: Rules
    model_name: ModelName


def choose_model(context: RuleContext, inputs: ForecastInputs) -> ModelChoice:
    """Settle the revision and the model, either of which implies the other. Refuse inputs that do not suit them."""
    revisions = _revisions_that_have(inputs.model, context)
    if not revisions or context.revision not in (None, *revisions):
        fix = f"Leave it out, or use {listing(revisions)}."
        raise InputError.at("--revision", "The model is not in that revision.", fix)
    rules = context.rules(AREA, context.revision or max(revisions))
    model_name = inputs.model or rules.value("default_model")

    if model_name == "daily":
        tables_of_other_models = {"indexes": inputs.indexes}
    else:
        tables_of_other_models = {"economy": inputs.economy, "shifts": inputs.shifts}
    for name, table in tables_of_other_models.items():
        if len(table):
            fix = "Leave it out, or choose another --model."
            raise InputError.at(f"--{name}", f"The {model_name} model does not take it.", fix)

    faults = Faults(consistency.repeated_rows(inputs.shifts, ["zone", "first_day"]))
    faults += consistency.unknown_references(inputs.shifts, "zone", inputs.load["zone"], "the load")
    faults.raise_any()
    return ModelChoice(rules, model_name)


def _revisions_that_have(model_name: ModelName | None, context: RuleContext) -> list[int]:
    """A revision has either the daily model or both hourly ones. With no model named, any revision will do."""
    # A separate context keeps the revisions that are only looked at off the result's list of those consulted.
    unrecorded = RuleContext(context.book)
    revisions = []
    for revision in context.book.revisions(AREA):
        is_daily_revision = unrecorded.rules(AREA, revision).value("default_model") == "daily"
        if model_name is None or is_daily_revision == (model_name == "daily"):
            revisions.append(revision)
    return revisions
