"""Airport reports from the Automated Surface Observing System (ASOS), as the Iowa Environmental Mesonet gives them."""

import re

import numpy as np

from loadrules.core.errors import BadValueError, InputError
from loadrules.core.exact import Floats
from loadrules.core.figures import listing
from loadrules.formats.weather import units
from loadrules.formats.weather.clocks import Seconds, StationClock, stated_clock, usually_utc
from loadrules.formats.weather.table import StationTable, StationWeather
from loadrules.grid.clock import time_zone

TIME_HEADING = "valid(_(utc|gmt|[ecmp][sd]t|(etc|us|america)_.+|.+_timezone))?"
_ZONE_COMMENT = re.compile(r"#\s*DEBUG:\s*Time Zone\s*->\s*(\S+)", re.IGNORECASE)
_ZONE_IN_HEADING = re.compile(r"valid[ _(]+(\S+?)( timezone)?\)?", re.IGNORECASE)
"""As in `valid(UTC)` and `valid (America/Chicago timezone)`."""


def read_asos(table: StationTable) -> StationWeather:
    """A download may have either unit of each measure, or both."""
    layers = [table.parsed(heading, units.oktas_of_layers).astype(float) for heading in table.matching(r"skyc\d")]
    return StationWeather(
        units="from °F or °C, mph or knots, and sky codes",
        temp_f=np.fmax(table.numbers("tmpf"), units.CELSIUS.convert(table.numbers("tmpc"))),
        dew_point_f=np.fmax(table.numbers("dwpf"), units.CELSIUS.convert(table.numbers("dwpc"))),
        rh_pct=table.numbers("relh"),
        wind_mph=np.fmax(table.numbers("sped"), units.KNOTS.convert(table.numbers("sknt"))),
        cloud_frac=units.OKTAS.convert(table.largest(layers)),
    )


def asos_clock(table: StationTable, wall: Seconds, temp_f: Floats) -> StationClock:
    """The zone that the file names in a comment or in the heading of its times. It is UTC unless another was chosen."""
    statements = [_ZONE_IN_HEADING.fullmatch(table.as_written(table.matching(TIME_HEADING)[0]))]
    statements += [_ZONE_COMMENT.match(" ".join(row).strip()) for row in table.preamble]
    zone_names = sorted({statement[1] for statement in statements if statement})
    if not zone_names:
        return usually_utc(table, wall, temp_f)
    try:
        zones = [time_zone("UTC" if name == "Etc/UTC" else name) for name in zone_names]
    except BadValueError as error:
        raise InputError.at(table.subject, error.cause, "Download it again in UTC.") from None
    if len(set(zones)) > 1:
        cause = f"It names several time zones: {listing(zone_names)}."
        raise InputError.at(table.subject, cause, "Give each download as a file of its own.")
    return stated_clock(table, zones[0])
