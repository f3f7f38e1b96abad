"""One observation of the weather, in the units that the calculators use."""

from typing import Annotated

from loadrules.core.models import Amount, Model, Moment, Number, Percent, Share, Text, within

TEMPERATURE_RANGE_F = (-80, 140)
MEASURES = ["temp_f", "rh_pct", "wind_mph", "cloud_frac"]


class Observation(Model):
    station: Text | None = None
    time: Moment
    temp_f: Annotated[Number, within(*TEMPERATURE_RANGE_F)] | None = None
    rh_pct: Percent | None = None
    wind_mph: Amount | None = None
    cloud_frac: Share | None = None
