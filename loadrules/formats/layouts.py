"""The plainest layouts of interval data, for templates. The readers take many more."""

from loadrules.core.models import Model, Moment, Number, Text
from loadrules.grid.zones import Area


class MeterRow(Model):
    location_id: Text
    interval_end: Moment
    kw: Number
    """The mean over the interval."""


class LoadRow(Model):
    zone: Area
    interval_end: Moment
    mw: Number
