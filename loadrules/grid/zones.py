"""PJM's transmission zones and the states that it serves, under every name that they go by."""

import re
from functools import cache, lru_cache
from typing import Annotated

from pydantic import AfterValidator, WithJsonSchema

from loadrules.core import spelling
from loadrules.core.errors import BadValueError, quote
from loadrules.core.figures import listing
from loadrules.core.models import Remark, Text, text_validator
from loadrules.core.values import normalize_word, squeeze
from loadrules.grid import utilities
from loadrules.grid.ldas import zones_by_lda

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
_OTHER_NAMES_OF_STATE = {"washingtondc": "DC", "wva": "WV"}

_TWO_UTILITIES = re.compile(r"\W*d\W*p\W*&\W*l\W*", re.IGNORECASE)
"""DP&L is both Dayton Power and Light and Delmarva Power and Light. Without its ampersand it would be DPL."""
_IDLE_WORDS = {"the", "and", "zone", "transmission", "company", "co", "corporation", "corp", "inc", "llc"}
_SHORTEST_MISSPELLING = 5
"""Many utilities' initials are one letter away from a zone's, so nothing is suggested for a shorter name."""


def _zones_by_any_name() -> dict[str, str]:
    zones = {}
    for standard_name, other_names in _OTHER_NAMES_OF_ZONE.items():
        for name in [standard_name, *other_names]:
            zones[name] = standard_name
    return zones


_ZONE_BY_ANY_NAME = _zones_by_any_name()


def _utility_key(name: str) -> str:
    """What counts in a utility's name: `The Dayton Power & Light Co.` is daytonpowerlight."""
    words = normalize_word(name).replace("co_op", "coop").replace("cooperative", "coop").split("_")
    return "".join(word for word in words if word not in _IDLE_WORDS)


def _split(names: str) -> list[str]:
    return [name.strip() for name in names.split(";")]


@cache
def _whole_zones() -> dict[str, str]:
    """Each zone, by the key of every name for the whole of it."""
    owners = {_utility_key(name): zone for zone, names in utilities.OWNERS.items() for name in _split(names)}
    return owners | {code.lower(): zone for code, zone in _ZONE_BY_ANY_NAME.items()}


@cache
def _zones_of_parts() -> dict[str, str]:
    """The zone of each utility that serves a part of one, by the key of its name."""
    return {_utility_key(name): zone for zone, names in utilities.WITHIN_A_ZONE.items() for name in _split(names)}


def find_zone(name: str) -> str | None:
    """A zone's standard name from one of its short codes, or None. Case and punctuation are ignored, so `PSE&G` is PS.

    It knows no utility's name, so it is safe on the words of a file's name, such as old_dominion.csv.
    """
    letters_and_digits = "".join(filter(str.isalnum, name.upper()))
    return None if _TWO_UTILITIES.fullmatch(name) else _ZONE_BY_ANY_NAME.get(letters_and_digits)


def find_whole_zone(name: str) -> str | None:
    """As `find_zone`, but it also knows the utilities that stand for a whole zone, such as Dominion."""
    if _TWO_UTILITIES.fullmatch(name):
        return None
    return find_zone(name) or _whole_zones().get(_utility_key(name))


@lru_cache(maxsize=2**12)
def find_zone_containing(name: str) -> str | None:
    """As `find_whole_zone`, but it also knows the utilities that serve a part of a zone, such as NOVEC.

    Two names may be given, as in `Dominion (DOM)`, if they agree.
    """
    parts = [part for part in re.split("[()]", name) if part.strip()]
    zones = {find_whole_zone(part) or _zones_of_parts().get(_utility_key(part)) for part in parts}
    return zones.pop() if len(zones) == 1 else None


def read_zone(name: str) -> str:
    """The standard name of the zone that a site or a project is in. Any other name is refused."""
    standard_name = find_zone(name) or find_zone_containing(name)
    if standard_name is None:
        raise _not_a_zone(name)
    return standard_name


def read_whole_zone(name: str) -> str:
    """As `read_zone`, for a figure that is of a whole zone. A utility that serves only a part of one is refused."""
    standard_name = read_zone(name)
    if as_part_of_a_zone(name):
        cause = f"{quote(name)} may be only a part of the zone {standard_name}."
        raise BadValueError(cause, f"Give the whole zone's figure, under {standard_name}.")
    return standard_name


def read_zone_or_rto(name: str) -> str:
    """As `read_zone`, but PJM as a whole is allowed too. Total is not, as it heads a row of sums."""
    is_everywhere = normalize_word(name) in ("rto", "pjm", "pjm_rto", "rto_wide", "all", "all_zones")
    return RTO if is_everywhere else read_zone(name)


def _across_zones() -> dict[str, str]:
    """The companies and the LDAs that lie in several zones, with those zones in words."""
    areas = {lda: listing(zones, len(zones)) for lda, zones in zones_by_lda().items()}
    return utilities.ACROSS_ZONES | areas | {"Mid-Atlantic": areas["MAAC"]}


def _not_a_zone(name: str) -> BadValueError:
    """Why a name is no zone."""
    key = _utility_key(name)
    if _TWO_UTILITIES.fullmatch(name):
        cause = f"{quote(name)} could be Dayton Power and Light or Delmarva Power and Light."
        return BadValueError(cause, "Write DAYTON or DPL.")
    if normalize_word(name) in _NAMES_OF_RTO:
        return BadValueError(f"{quote(name)} is the whole of PJM, and one zone is wanted.", "Name the zone.")
    for names, zones in _across_zones().items():
        if key in map(_utility_key, _split(names)):
            return BadValueError(f"{quote(name)} lies in several zones: {zones}.", "Name the zone.")
    for company, zone in utilities.PARTLY_OUTSIDE_PJM.items():
        if key == _utility_key(company):
            cause = f"{quote(name)} also serves load outside PJM."
            return BadValueError(cause, f"If its zone in PJM is meant, write {zone}.")

    zone_by_key = _whole_zones() | _zones_of_parts()
    meant = {zone_by_key[known] for known in spelling.intended(key, zone_by_key)}
    fix = f"Use one of: {', '.join(ZONES)}."
    if len(meant) == 1 and len(key) >= _SHORTEST_MISSPELLING:
        fix = f"Did you mean {meant.pop()}? {fix}"
    return BadValueError(f"{quote(name)} is not a PJM zone, or a utility whose zone is known.", fix)


def as_part_of_a_zone(name: str) -> str | None:
    """What to tell a user who named a part of a zone. None for any other name."""
    if name in _ZONE_BY_ANY_NAME:  # the usual case, for speed
        return None
    zone = find_zone_containing(name)
    is_part = any(_utility_key(part) in _zones_of_parts() for part in re.split("[()]", name))
    return f"{quote(name)} was read as the zone that it is in, {zone}." if zone and is_part else None


def read_area(name: str) -> str:
    """The standard name of a zone or of the RTO. Any other name is kept, so that a co-op's load is never its zone's."""
    if normalize_word(name) in _NAMES_OF_RTO:
        return RTO
    return find_whole_zone(name) or name


def read_state(name: str) -> str:
    """The postal code of a state that PJM serves, from its code or its name."""
    key = squeeze(name)
    if key.upper() in STATES:
        return key.upper()
    code_by_name = {squeeze(full_name): code for code, full_name in STATES.items()} | _OTHER_NAMES_OF_STATE
    if key in code_by_name:
        return code_by_name[key]
    fix = f"Use one of: {', '.join(STATES)}."
    meant = spelling.intended(key, code_by_name)
    if len(meant) == 1:
        fix = f"Did you mean {code_by_name[meant[0]]}? {fix}"
    raise BadValueError(f"{quote(name)} is not a state that PJM serves.", fix)


_PART_OF_A_ZONE = Remark("zone_of_utility", as_part_of_a_zone, "None needed if that zone is meant.")
_ZONE_SCHEMA = WithJsonSchema({"type": "string", "examples": list(ZONES)})

Zone = Annotated[str, text_validator(lambda text, _: read_zone(text)), _PART_OF_A_ZONE, _ZONE_SCHEMA]
"""An input field that must name a zone, or a utility within one."""

WholeZone = Annotated[str, text_validator(lambda text, _: read_whole_zone(text)), _ZONE_SCHEMA]
"""An input field that must name a zone, for a figure that is of all of it."""

ZoneOrRto = Annotated[str, text_validator(lambda text, _: read_zone_or_rto(text)), _PART_OF_A_ZONE, _ZONE_SCHEMA]
"""As `Zone`, or RTO for every zone."""

Area = Annotated[Text, AfterValidator(read_area)]
"""An input field that names a zone, the RTO, or an area of the user's own."""

State = Annotated[
    str,
    text_validator(lambda text, _: read_state(text)),
    WithJsonSchema({"type": "string", "examples": list(STATES)}),
]
"""An input field that must name a state that PJM serves."""
