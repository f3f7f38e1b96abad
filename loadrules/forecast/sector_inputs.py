"""The input tables of the sector models. Each row is for a zone, or for a state that stands in for some zones."""

from dataclasses import dataclass
from typing import Annotated, Any, Literal, Self

import pandas as pd
from pydantic import create_model

from loadrules.calculators import consistency
from loadrules.core.errors import Fault, Faults
from loadrules.core.models import Amount, Code, Model, Month, Text, Year
from loadrules.engine.rules import Rules
from loadrules.grid.zones import Area

PJM_DRIVERS = (
    "households",
    "population",
    "income",
    "services_employment",
    "services_output",
    "working_age_population",
    "industrial_output",
)
"""The economic drivers that the supplement uses."""
DRIVERS = (*PJM_DRIVERS, "population_16plus", "employment")
"""With those from public labor statistics, which can stand in for them."""


class _ZoneOrStateYear(Model):
    zone: Area | None = None
    """Give the zone or the state."""
    state: Text | None = None
    """Its two letters, such as IL. A state's rows serve the zones that have none of their own."""
    year: Year


class SectorSales(_ZoneOrStateYear):
    month: Month
    sector: Annotated[Literal["residential", "commercial", "industrial", "transportation", "other", "total"], Code]
    """Only the first three are modelled."""
    sales_mwh: Amount | None = None
    customers: Amount | None = None
    """Required for the residential sector."""


_DRIVER_FIELDS: dict[str, Any] = dict.fromkeys(DRIVERS, (Amount | None, None))
SectorEconomy = create_model("SectorEconomy", __base__=_ZoneOrStateYear, month=(Month | None, None), **_DRIVER_FIELDS)
"""The drivers in a month. A row with no month is taken for July."""


class EndUseIntensity(_ZoneOrStateYear):
    month: Month | None = None
    """Blank: every month of the year."""
    sector: Annotated[Literal["residential", "commercial"], Code]
    end_use: Text
    """Its name in the supplement's table 1 or 2, such as HPHeat."""
    intensity: Amount


class IndustryYear(_ZoneOrStateYear):
    metro: Text | None = None
    """The metropolitan area, if the zone has several."""
    industry: Text
    employment: Amount
    """The industry's employment in the metropolitan area."""
    state_output: Amount
    """The industry's real output in the state."""
    state_employment: Amount
    """The industry's employment in the state."""
    intensity: Amount
    """The industry's energy use for each unit of output."""


@dataclass(frozen=True)
class SectorTables:
    sales: pd.DataFrame
    """Rows of `SectorSales`."""
    economy: pd.DataFrame
    """Rows of `SectorEconomy`."""
    end_uses: pd.DataFrame
    """Rows of `EndUseIntensity`."""
    industries: pd.DataFrame
    """Rows of `IndustryYear`."""

    def check(self) -> None:
        """Refuse rows that are for no place, or that repeat another."""
        faults = Faults()
        faults += _row_faults(self.sales, ["month", "sector"])
        faults += _row_faults(self.economy, ["month"])
        faults += _row_faults(self.end_uses, ["month", "sector", "end_use"])
        faults += _row_faults(self.industries, ["metro", "industry"])
        faults.raise_any()

    def for_zone(self, rules: Rules, zone: str) -> Self:
        """From each table, the zone's own rows with an empty `state`, or else the rows of its states."""
        return type(self)(
            sales=_rows_for_zone(rules, self.sales, zone),
            economy=_rows_for_zone(rules, self.economy, zone),
            end_uses=_rows_for_zone(rules, self.end_uses, zone),
            industries=_rows_for_zone(rules, self.industries, zone),
        )


def _row_faults(table: pd.DataFrame, further_keys: list[str]) -> list[Fault]:
    places = table["place"][table["zone"].isna() & table["state"].isna()]
    faults = [Fault(place, "It has neither a zone nor a state.", "Give one.") for place in places]
    return [*faults, *consistency.repeated_rows(table, ["zone", "state", "year", *further_keys])]


def _rows_for_zone(rules: Rules, table: pd.DataFrame, zone: str) -> pd.DataFrame:
    zone_rows = table[table["zone"] == zone]
    if len(zone_rows):
        return zone_rows.assign(state="")
    states = rules.as_shape("zone_states", dict[str, list[str]]).get(zone, [])
    return table[table["zone"].isna() & table["state"].str.upper().isin(states)]
