"""Weather observations by station, from our tidy table or a publisher's file. `layouts.py` lists the publishers."""

from collections.abc import Sequence

import pandas as pd

from loadrules.formats.read_context import ReadContext
from loadrules.formats.source import Source
from loadrules.formats.tables import empty_table
from loadrules.formats.weather.observation import Observation

__all__ = ["Observation", "read_weather"]


def read_weather(sources: Sequence[Source], reader: ReadContext) -> pd.DataFrame:
    """The columns of `Observation`, and `place`. A file with no station column is named after its station."""
    if not sources:
        return empty_table(Observation)
    from loadrules.formats.weather.files import read_weather_files  # most runs have no weather, and need not load it

    return read_weather_files(sources, reader)
