"""What is known of a weather station: PJM's name for it, and the standard time that it keeps."""

import math
import re
from datetime import timedelta, timezone

EASTERN_STANDARD = timezone(timedelta(hours=-5))
CENTRAL_STANDARD = timezone(timedelta(hours=-6))

_NUMBERS = {
    "ABE": ("14737", "72517"),
    "ACY": ("93730", "72407"),
    "AVP": ("14777", "72513"),
    "BWI": ("93721", "72406"),
    "CAK": ("14895", "72521"),
    "CLE": ("14820", "72524"),
    "CMH": ("14821", "72428"),
    "CRW": ("13866", "72414"),
    "CVG": ("93814", "72421"),
    "DAY": ("93815", "72429"),
    "DCA": ("13743", "72405"),
    "ERI": ("14860", "72526"),
    "EWR": ("14734", "72502"),
    "FWA": ("14827", "72533"),
    "IAD": ("93738", "72403"),
    "ILG": ("13781", "72418"),
    "IPT": ("14778", "72514"),
    "LEX": ("93820", "72422"),
    "MDT": ("14711", "72399"),
    "ORD": ("94846", "72530"),
    "ORF": ("13737", "72308"),
    "PHL": ("13739", "72408"),
    "PIT": ("94823", "72520"),
    "RIC": ("13740", "72401"),
    "ROA": ("13741", "72411"),
    "SDF": ("93821", "72423"),
    "TOL": ("94830", "72536"),
    "WAL": ("93739", "72402"),
}
"""The airports that PJM uses, with their Weather Bureau Army Navy (WBAN) and World Meteorological Organization (WMO)
numbers, from NOAA's station lists."""
_ON_CENTRAL_TIME = {"ORD"}
_BY_WBAN = {wban: airport for airport, (wban, _) in _NUMBERS.items()}
_BY_WMO = {wmo: airport for airport, (_, wmo) in _NUMBERS.items()}
_ENDS_IN_WBAN = re.compile(r"(?:USW000|\d{6}-?|WBAN:)(\d{5})")

_BOUNDARY = [
    (35.0, -85.7, -84.9),  # Alabama, Georgia and Florida
    (37.0, -85.6, -84.6),  # Tennessee and southern Kentucky
    (38.0, -86.6, -84.7),  # Kentucky
    (39.4, -87.8, -86.2),  # southern Indiana
    (45.0, -87.55, -86.4),  # northern Indiana and Lake Michigan
    (90.0, -89.9, -86.7),  # Michigan's Upper Peninsula
]
"""The strip within which the line between Central and Eastern time runs. It follows county borders, so no longitude
gives it exactly. Each row has the latitude up to which it holds, and the strip's western and eastern longitudes."""
_BOUNDARY_AT_ANY_LATITUDE = (-87.6, -84.6)
"""From Chicago's lakefront to central Kentucky."""
_WEST_OF_CERTAIN_CENTRAL = -100
_EAST_OF_CERTAIN_EASTERN = -66.9


def pjm_airport(station: str) -> str | None:
    """PJM's name for a station, given as ORD, KORD, USW00094846, 72530094846 or 72530. `None` if it is not PJM's."""
    code = station.upper()
    with_wban = _ENDS_IN_WBAN.fullmatch(code)
    if with_wban:
        return _BY_WBAN.get(with_wban[1])
    if len(code) == 4:
        code = code.removeprefix("K")
    return code if code in _NUMBERS else _BY_WMO.get(code)


def standard_time_of_airport(airport: str) -> timezone:
    """The standard time of one of PJM's airports."""
    return CENTRAL_STANDARD if airport in _ON_CENTRAL_TIME else EASTERN_STANDARD


def standard_time_at(latitude: float, longitude: float) -> timezone | None:
    """The standard time of a place that is clearly on Eastern or Central time, or else `None`. Either may be NaN."""
    western_edge, eastern_edge = _BOUNDARY_AT_ANY_LATITUDE
    if not math.isnan(latitude):
        strips = (strip for strip in _BOUNDARY if latitude <= strip[0])
        _, western_edge, eastern_edge = next(strips, _BOUNDARY[-1])
    if _WEST_OF_CERTAIN_CENTRAL < longitude < western_edge:
        return CENTRAL_STANDARD
    if eastern_edge < longitude < _EAST_OF_CERTAIN_EASTERN:
        return EASTERN_STANDARD
    return None
