"""PJM's transmission zones and the states that it serves, under every name that they go by."""

from typing import Annotated

from pydantic import AfterValidator, WithJsonSchema

from loadrules.core.errors import BadValueError, quote, suggest
from loadrules.core.models import Text, text_validator
from loadrules.core.values import normalize_word

_OTHER_NAMES_OF_ZONE: dict[str, list[str]] = {
    "AE": ["AECO"],
    "AEP": [],
    "APS": ["AP"],
    "ATSI": ["FE"],
    "BGE": ["BC"],
    "COMED": ["CE"],
    "DAYTON": ["DAY"],
    "DEOK": ["DUKE"],
    "DLCO": ["DQE", "DUQ"],
    "DOM": ["VEPCO"],
    "DPL": [],
    "EKPC": [],
    "JCPL": ["JC"],
    "METED": ["ME"],
    "OVEC": [],
    "PECO": ["PE"],
    "PENLC": ["PN", "PENELEC"],
    "PEPCO": ["PEP"],
    "PL": ["PPL"],
    "PS": ["PSEG"],
    "RECO": [],
    "UGI": [],
}
ZONES = tuple(_OTHER_NAMES_OF_ZONE)
"""The standard name of each zone, which is the one that results use."""

RTO = "RTO"
"""The standard name of PJM as a whole, the regional transmission organization."""
_NAMES_OF_RTO = ("rto", "pjm", "pjm_rto", "total")

STATES = {
    "DC": "district_of_columbia",
    "DE": "delaware",
    "IL": "illinois",
    "IN": "indiana",
    "KY": "kentucky",
    "MD": "maryland",
    "MI": "michigan",
    "NC": "north_carolina",
    "NJ": "new_jersey",
    "OH": "ohio",
    "PA": "pennsylvania",
    "TN": "tennessee",
    "VA": "virginia",
    "WV": "west_virginia",
}
"""The name of each state, and of the District of Columbia, by its postal code."""


def _zones_by_any_name() -> dict[str, str]:
    zones = {}
    for standard_name, other_names in _OTHER_NAMES_OF_ZONE.items():
        for name in [standard_name, *other_names]:
            zones[name] = standard_name
    return zones


_ZONE_BY_ANY_NAME = _zones_by_any_name()


def find_zone(name: str) -> str | None:
    """A zone's standard name, or None if it is no zone. Case and punctuation are ignored, so `PSE&G` is PS."""
    letters_and_digits = "".join(filter(str.isalnum, name.upper()))
    return _ZONE_BY_ANY_NAME.get(letters_and_digits)


def read_zone(name: str) -> str:
    """A zone's standard name. Any other name is refused."""
    standard_name = find_zone(name)
    if standard_name is None:
        raise BadValueError(f"{quote(name)} is not a PJM zone.", suggest(name.upper(), ZONES))
    return standard_name


def read_area(name: str) -> str:
    """The standard name of a zone or of the RTO. Any other name is kept as it is."""
    if normalize_word(name) in _NAMES_OF_RTO:
        return RTO
    return find_zone(name) or name


def read_state(name: str) -> str:
    """The postal code of a state that PJM serves, from its code or its name."""
    for postal_code, full_name in STATES.items():
        if normalize_word(name) in (postal_code.lower(), full_name):
            return postal_code
    raise BadValueError(f"{quote(name)} is not a state that PJM serves.", suggest(name.upper(), STATES))


Zone = Annotated[
    str,
    text_validator(lambda text, _: read_zone(text)),
    WithJsonSchema({"type": "string", "examples": list(ZONES)}),
]
"""An input field that must name a zone."""

Area = Annotated[Text, AfterValidator(read_area)]
"""An input field that names a zone, the RTO, or an area of the user's own."""

State = Annotated[
    str,
    text_validator(lambda text, _: read_state(text)),
    WithJsonSchema({"type": "string", "examples": list(STATES)}),
]
"""An input field that must name a state that PJM serves."""
