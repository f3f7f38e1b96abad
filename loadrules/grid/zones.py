"""PJM's transmission zones, under every name they go by."""

from typing import Annotated

from pydantic import WithJsonSchema

from loadrules.core.errors import BadValueError, quote, suggest
from loadrules.core.models import typed

_NAMES = (
    "AE/AECO AEP APS/AP ATSI BGE/BC COMED/CE DAYTON/DAY DEOK/DUKE DLCO/DQE/DUQ DOM/VEPCO DPL EKPC JCPL/JC METED/ME "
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
