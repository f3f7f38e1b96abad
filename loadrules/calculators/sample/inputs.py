"""The tables of homes and events that sampling takes."""

import hashlib
from collections.abc import Iterable
from typing import Annotated, Literal

from loadrules.core.models import Amount, Code, Count, Flag, Model, Moment, Number, Text
from loadrules.grid.zones import Zone

AREA = "sample"
Market = Annotated[Literal["load_management", "economic", "reserve"], Code]
Communication = Annotated[Literal["one_way", "two_way"], Code]
STRATUM = ["device_size", "region", "cohort"]
GROUP = ["edc", "csp", "device", "algorithm", "switch_vintage", "dispatch_group", "subzone"]


class Home(Model):
    location_id: Text
    plc_kw: Amount | None = None
    account: Text | None = None
    zip_code: Text | None = None
    device_size: Text | None = None
    region: Text | None = None
    cohort: Text | None = None
    residential: Flag | None = None
    direct_load_control: Flag | None = None
    meter_minutes: Amount | None = None
    edc: Text | None = None
    csp: Text | None = None
    device: Text | None = None
    algorithm: Text | None = None
    switch_vintage: Text | None = None
    dispatch_group: Text | None = None
    subzone: Text | None = None
    register_kwh: Amount | None = None
    clock_error_minutes: Number | None = None


class SampledHome(Home):
    plc_kw: Amount


class Call(Model):
    """An event. The file that `drop` takes will do."""

    event_id: Text
    start: Moment
    end: Moment
    instructed: Count | None = None
    cycled: Count | None = None
    zone: Zone | None = None
    reason: Text | None = None
    notified_at: Moment | None = None


def shuffled(ids: Iterable[str], seed: object) -> list[str]:
    """A random order that is the same on every machine and in every release, and can be checked by hand."""
    return sorted(ids, key=lambda id: hashlib.sha256(f"{seed}:{id}".encode()).digest())
