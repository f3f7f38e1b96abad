"""Works out whose load a table holds when no column says: from its label, its sheet's name or its file's name."""

import re

import pandas as pd

from loadrules.core.errors import InputError
from loadrules.core.figures import listing
from loadrules.formats.cells.sheet import Sheet
from loadrules.formats.read_context import ReadContext
from loadrules.formats.source import Source
from loadrules.grid.load_areas import ZONE_OF_AREA
from loadrules.grid.zones import RTO, ZONES, find_whole_zone, find_zone, find_zone_containing, read_area

_EVERYDAY_WORDS = {"DAY", "ME", "ACE", "TOTAL"}
"""Names of a zone or of the RTO that mean something else in most files' names, as in peak_day_PECO."""
_FILLER = re.compile(r"\d+|eia\d*|hourly|hrl|loads?|metered|mwh?|pjm|zone", re.IGNORECASE)
_MOST_WORDS_IN_A_NAME = 6


def zones_in_name(name: str) -> list[str]:
    """The standard name of every zone that a name holds, such as DOM in eia930_PJM-DOM_2021.

    A load area that is only part of its zone is listed under its own code, so that it is not taken for the whole.
    """
    words = re.findall(r"(?:[^\W_]|&)+", name)
    telling_words = [word for word in words if not _FILLER.fullmatch(word)]
    # A utility's name counts only if it is all that is said: old_dominion is a cooperative, and AEP Ohio is not AEP.
    utility = " ".join(telling_words)
    if utility.upper() not in _EVERYDAY_WORDS and find_zone_containing(utility):
        whole_zone = find_whole_zone(utility)
        return [whole_zone] if whole_zone else []

    zones = []
    position = 0
    while position < len(words):
        zone, length = _zone_at(words, position)
        if zone:
            zones.append(zone)
        position += length
    if zones:
        return list(dict.fromkeys(zones))

    if len(telling_words) == 1 and telling_words[0].upper() in _EVERYDAY_WORDS:
        # DAY_2026 is Dayton, and day_1 is not.
        word = telling_words[0]
        zone = read_area(word)
        if zone == RTO or (zone in ZONES and (word.isupper() or len(words) == 1)):
            return [zone]
    return [RTO] if "PJM" in map(str.upper, words) else []


def _zone_at(words: list[str], position: int) -> tuple[str | None, int]:
    """The zone whose name starts at one of the words, and how many words it takes up, as two for Met-Ed."""
    for length in range(min(_MOST_WORDS_IN_A_NAME, len(words) - position), 1, -1):
        zone = find_zone(" ".join(words[position : position + length]))
        if zone:
            return zone, length
    word = words[position].upper()
    if word in _EVERYDAY_WORDS:
        return None, 1
    if word == RTO or (word in ZONE_OF_AREA and word not in ("AECO", "PEPCO")):  # these two also name their zones
        return word, 1
    return find_zone(word), 1


def zone_of_file(source: Source, reader: ReadContext, sheet: Sheet | None = None, otherwise: str = "") -> str:
    """The zone of a table that has no zone column. If no name holds one, it is `otherwise`, or the file's name."""
    if source.label:
        return read_area(source.label)
    names = {"sheet": sheet.title if sheet else "", "file": source.stem}
    place = sheet.name if sheet else source.name
    for kind, name in names.items():
        zones = zones_in_name(name)
        if len(zones) > 1:
            cause = f"It has no zone column, and the {kind}'s name could mean any of {listing(zones)}."
            raise InputError.at(place, cause, f"Say which, as in {zones[0]}={source.name}, or add a column zone.")
        if zones:
            # Where the name is just the zone, the words are the same for every file, and a letter says them once.
            taken_as = "" if name == zones[0] else f", as {zones[0]}"
            message = f"It has no zone column, so its zone was taken from the {kind}'s name{taken_as}."
            reader.tell("zone_from_name", place, message, "If that is wrong, give it as ZONE=FILE.", "note")
            return zones[0]
    return otherwise or source.stem


def under_label(rows: pd.DataFrame, source: Source, reader: ReadContext) -> pd.DataFrame:
    """Apply ZONE=FILE to a file whose rows have a `zone` and an `area`.

    If the file has that zone among others, its rows are picked. If not, the file's series become that zone's areas.
    """
    label = read_area(source.label)
    zones_in_file = sorted(rows["zone"].unique())
    if not source.label or zones_in_file == [label]:
        return rows

    if label in zones_in_file:
        others = listing([zone for zone in zones_in_file if zone != label], len(ZONES))
        message = f"The file is given as {label}, so its rows for {others} were left out."
        reader.tell("other_zones", source.name, message, f"To use them all, leave out {source.label}=.")
        return rows[rows["zone"] == label]

    pjm_zones = [zone for zone in zones_in_file if zone in (*ZONES, RTO)]
    if len(pjm_zones) > 1 and (label in ZONES or RTO in pjm_zones):
        cause = f"It is given as {label}, but holds the load of {listing(zones_in_file)}."
        raise InputError.at(source.name, cause, f"Leave out {source.label}=, or give a file of {label}'s load.")
    if pjm_zones or len(zones_in_file) > 1:
        verb = "was taken" if len(zones_in_file) == 1 else "was added up"
        message = f"The load of {listing(zones_in_file)} {verb} as that of {label}."
        cure = f"To keep the file's own names, leave out {source.label}=."
        reader.tell("zone_relabeled", source.name, message, cure, "warning" if pjm_zones else "note")
    return rows.assign(zone=label, area=(rows["zone"] + " " + rows["area"]).str.strip())
