"""Weather observations by station."""

from collections.abc import Sequence
from typing import Annotated

import pandas as pd

from loadrules.core.errors import InputError
from loadrules.core.models import Amount, Model, Moment, Number, Percent, Share, Text, within
from loadrules.formats.noaa import read_published
from loadrules.formats.read_context import ReadContext
from loadrules.formats.source import Source, unpack
from loadrules.formats.tables import empty_table, read_table


class Observation(Model):
    station: Text | None = None
    time: Moment
    temp_f: Annotated[Number, within(-80, 140)] | None = None
    rh_pct: Percent | None = None
    wind_mph: Amount | None = None
    cloud_frac: Share | None = None


def read_weather(sources: Sequence[Source], reader: ReadContext) -> pd.DataFrame:
    """The columns of `Observation`. A file with no station column is named after its station."""
    tables = []
    for file in (inner for source in sources for inner in unpack(source)):
        table = read_published(file, reader)
        table = read_table([file], Observation, reader, "weather") if table is None else table
        if table["temp_f"].isna().all():
            raise InputError.at(file.name, "It has no temperatures.", "Give them in °F, in a column headed temp_f.")
        tables.append(table.assign(station=table["station"].fillna(file.label or file.stem)))
    return pd.concat(tables, ignore_index=True) if tables else empty_table(Observation)
