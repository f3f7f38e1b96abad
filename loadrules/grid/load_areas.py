"""The load areas by which PJM's Data Miner reports each zone's load, and the names that its feeds give them."""

from loadrules.grid.zones import RTO, ZONES, read_area

WHOLE_ZONE = ""
"""In a column of load areas: the row is the load of the whole zone."""

AREAS_OF_ZONE = {
    "AE": ("AECO", "VMEU"),
    "AEP": ("AEPAPT", "AEPIMP", "AEPKPT", "AEPOPT"),
    "ATSI": ("OE", "PAPWR"),
    "DPL": ("DPLCO", "EASTON"),
    "PEPCO": ("PEPCO", "SMECO"),
}
"""The zones that have several load areas. Every other zone is a single area."""

MAIN_AREA = {"AE": "AECO", "ATSI": "OE", "DPL": "DPLCO", "PEPCO": "PEPCO"}
"""The area that is nearly all of its zone, and formerly went by the zone's code: PEPCO was PEP."""

ZONE_OF_AREA = {area: zone for zone, areas in AREAS_OF_ZONE.items() for area in areas}

MID_ATLANTIC = "MIDATL"
"""The total of the Mid-Atlantic zones, which the preliminary and estimated feeds do not give one by one."""

_ZONE_CODES = {*ZONES, RTO, "AP", "BC", "CE", "DAY", "DUQ", "JC", "ME", "PE", "PEP", "PN"}
_ONLY_IN_FEEDS = {"NI": "COMED", "PJME": MID_ATLANTIC, "PJMW": "APS", "PLCO": "PL", "UG": "UGI"}
"""Names that mean a whole zone in Data Miner, and might mean anything elsewhere."""


def zone_in_feed(name: str) -> str:
    """The standard name of a zone, from the name that a Data Miner feed gives it. An unknown name is kept."""
    return _ONLY_IN_FEEDS.get(name.upper()) or read_area(name)


def zone_named_by(area: str) -> str | None:
    """The zone whose own code a load area bears, such as BGE for BC. None for any other area.

    Utilities' names do not count: an area called NOVEC would be in the zone DOM, but would not be all of it.
    """
    code = area.upper()
    if code in ZONE_OF_AREA:
        return None
    return zone_in_feed(code) if code in _ZONE_CODES or code in _ONLY_IN_FEEDS else None
