"""The rows of the tables that sampling takes: homes and events."""

from typing import Annotated

from loadrules.core.models import Amount, Count, EventTime, Flag, Model, Number, Text
from loadrules.engine.choices import OneOf
from loadrules.grid.zones import ZoneOrRto

AREA = "sample"
Market = Annotated[str, OneOf("sample.market")]
Communication = Annotated[str, OneOf("sample.communication")]

STRATUM_COLUMNS = ["device_size", "region", "cohort"]
"""The columns of a home that together name its stratum."""
POPULATION_GROUP_COLUMNS = ["edc", "csp", "device", "algorithm", "switch_vintage", "dispatch_group", "subzone"]
"""The columns in which homes must agree if they are to share a sample (Attachment C, Sample Design)."""


class Home(Model):
    location_id: Text
    """The home's id, which is also its id in the meter data."""
    plc_kw: Amount | None = None
    """Peak load contribution (PLC), in kW."""
    account: Text | None = None
    """Its account number with the electric distribution company (EDC). Needed in a list of customers."""
    zip_code: Text | None = None
    """Its ZIP code. Needed in a list of customers."""
    device_size: Text | None = None
    """The size class of the controlled device, such as small or large. The sample is stratified by it."""
    region: Text | None = None
    """Its geographic area. The sample is stratified by it."""
    cohort: Text | None = None
    """A name for homes that were added in a non-random way, so that they get strata of their own."""
    residential: Flag | None = None
    """Whether it is a residential customer."""
    direct_load_control: Flag | None = None
    """Whether its load is curtailed by direct load control."""
    meter_minutes: Amount | None = None
    """The period that its own meter records, in minutes. Blank or 0 if it has no interval meter."""
    edc: Text | None = None
    """Its electric distribution company. Homes that share a sample must have the same one."""
    csp: Text | None = None
    """Its curtailment service provider. Homes that share a sample must have the same one."""
    device: Text | None = None
    """The controlled device, such as air conditioner. Homes that share a sample must have the same one."""
    algorithm: Text | None = None
    """The curtailment algorithm. Homes that share a sample must have the same one."""
    switch_vintage: Text | None = None
    """The vintage of its switch. Homes that share a sample must have the same one."""
    dispatch_group: Text | None = None
    """Its dispatch group. Homes that share a sample must have the same one."""
    subzone: Text | None = None
    """Its Synchronized Reserve subzone. Homes that share a sample must have the same one."""
    register_kwh: Amount | None = None
    """The energy by the meter's register over the period of the data, in kWh. Blank skips the sum check."""
    clock_error_minutes: Number | None = None
    """How far the meter's clock is off, in minutes. Blank skips the time check."""


class SampledHome(Home):
    plc_kw: Amount
    """Peak load contribution (PLC), in kW. It may be reported in place of a faulty meter's readings."""


class SampledEvent(Model):
    """An event. The file that `drop` takes will do."""

    event_id: Text
    """The event's id."""
    start: EventTime
    """When the event began."""
    end: EventTime
    """When the event ended."""
    instructed: Count | None = None
    """How many of the population's switches were told to cycle. Required with two-way communication."""
    cycled: Count | None = None
    """How many of them confirmed that they cycled. Required with two-way communication."""
    zone: ZoneOrRto | None = None
    """The zone that was called, or RTO for every zone. The events cannot be in two zones."""
    reason: Text | None = None
    """Not used here. It is allowed so that one file serves `drop` too."""
    notified_at: EventTime | None = None
    """Not used here. It is allowed so that one file serves `drop` too."""
