"""What every forecast is made from."""

from collections.abc import Sequence
from dataclasses import dataclass
from datetime import date

import pandas as pd

from loadrules.forecast.model import Kind, SavedModels


@dataclass(frozen=True)
class ForecastInputs:
    load: pd.DataFrame
    """`zone`, `area`, `hour` and `mw`, as read."""
    weather: pd.DataFrame
    stations: pd.DataFrame
    indexes: pd.DataFrame
    economy: pd.DataFrame
    shifts: pd.DataFrame
    model: Kind | None = None
    """Unless named, the revision's own."""
    history_from: date | None = None
    weather_years: Sequence[int] = ()
    saved: SavedModels | None = None
    """In place of load."""
