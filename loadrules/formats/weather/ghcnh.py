"""NOAA's Global Historical Climatology Network hourly (GHCNh): by station or by year, as text or Parquet."""

import numpy as np
from numpy.typing import NDArray

from loadrules.formats.weather import units
from loadrules.formats.weather.quality import Quality, ghcnh_quality, screen
from loadrules.formats.weather.table import StationTable, StationWeather


def read_ghcnh(table: StationTable) -> StationWeather:
    def checked(measure: str, heading: str) -> NDArray[np.float64]:
        return screen(table, measure, table.numbers(heading), _quality(table, measure, heading))

    # NOAA works out humidity from the dew point, so where it has failed, we must not work it out again.
    humidity_failed = _quality(table, "humidity", "relative_humidity") == Quality.FAILED
    dew_point_c = np.where(humidity_failed, np.nan, checked("dew point", "dew_point_temperature"))

    layers = []
    for heading in table.matching(r"sky_cover(_layer|_summation)?_\d"):
        oktas = table.parsed(heading, units.oktas_of_layers).astype(float)
        layers.append(screen(table, "cloud", oktas, _quality(table, "cloud", heading)))

    return StationWeather(
        units="from °C, m/s and oktas",
        temp_f=units.CELSIUS.convert(checked("temperature", "temperature")),
        dew_point_f=units.CELSIUS.convert(dew_point_c),
        rh_pct=checked("humidity", "relative_humidity"),
        wind_mph=units.METERS_PER_SECOND.convert(checked("wind", "wind_speed")),
        cloud_frac=units.OKTAS.convert(table.largest(layers)),
    )


def _quality(table: StationTable, measure: str, heading: str) -> NDArray[np.int64]:
    """The `Quality` of each value in a column. What a code means depends on the source of that value."""
    codes = table.codes(f"{heading}_quality_code")
    sources = table.codes(f"{heading}_source_code")
    by_code_and_source = np.array(
        [[ghcnh_quality(code, source, measure) for source in sources.categories] for code in codes.categories]
    )
    return np.asarray(by_code_and_source[codes.codes, sources.codes])
