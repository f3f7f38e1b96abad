"""PJM's transmission zones, under every name they go by."""

from typing import Annotated

from pydantic import AfterValidator, WithJsonSchema

from loadrules.core.errors import BadValueError, quote, suggest
from loadrules.core.models import Text, typed
from loadrules.core.values import word

_NAMES = (
    "AE/AECO AEP APS/AP ATSI/FE BGE/BC COMED/CE DAYTON/DAY DEOK/DUKE DLCO/DQE/DUQ DOM/VEPCO DPL EKPC JCPL/JC METED/ME "
    "OVEC PECO/PE PENLC/PN/PENELEC PEPCO/PEP PL/PPL PS/PSEG RECO UGI"
)
_ZONE_OF = {alias: names.split("/")[0] for names in _NAMES.split() for alias in names.split("/")}
ZONES = tuple(dict.fromkeys(_ZONE_OF.values()))


def find_zone(name: str) -> str | None:
    return _ZONE_OF.get("".join(filter(str.isalnum, name.upper())))


def zone(name: str) -> str:
    """The name we write for a zone."""
    if found := find_zone(name):
        return found
    raise BadValueError(f"{quote(name)} is not a PJM zone.", suggest(name.upper(), ZONES))


Zone = Annotated[
    str,
    typed(lambda text, _: zone(text)),
    WithJsonSchema({"type": "string", "examples": list(ZONES)}),
]


def area(name: str) -> str:
    """The name we write for a zone or the RTO. Any other name is kept."""
    return RTO if word(name) in ("rto", "pjm", "pjm_rto", "total") else find_zone(name) or name


RTO = "RTO"
Area = Annotated[Text, AfterValidator(area)]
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


def state(name: str) -> str:
    """The postal code of a state that PJM serves."""
    for code, spelled in STATES.items():
        if word(name) in (code.lower(), spelled):
            return code
    raise BadValueError(f"{quote(name)} is not a state that PJM serves.", suggest(name.upper(), STATES))


State = Annotated[str, typed(lambda text, _: state(text)), WithJsonSchema({"type": "string", "examples": list(STATES)})]
