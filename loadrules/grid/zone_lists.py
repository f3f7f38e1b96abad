"""A cell that names several zones at once, such as "PECO, BGE" or "EMAAC", and the rows that it stands for."""

import re
from functools import cache
from typing import Annotated

import pandas as pd
from pydantic import WithJsonSchema

from loadrules.core.errors import BadValueError, quote
from loadrules.core.models import Remark, text_validator
from loadrules.core.values import squeeze
from loadrules.grid import zones
from loadrules.grid.ldas import zones_by_lda
from loadrules.grid.zones import RTO, ZONES

_MAD = "MAD"
"""The Mid-Atlantic and Dominion reserve subzone, for which PJM may declare an emergency. Manual 18, section 8.4A."""

_OTHER_NAMES_OF_AREAS = {
    "madsubzone": _MAD,
    "midatlanticdominionsubzone": _MAD,
    "easternmaac": "EMAAC",
    "easternmidatlantic": "EMAAC",
    "southwesternmaac": "SWMAAC",
    "southwestmaac": "SWMAAC",
    "southwesternmidatlantic": "SWMAAC",
    "westernmaac": "WMAAC",
    "westernmidatlantic": "WMAAC",
    "midatlantic": "MAAC",
}
_IDLE_ENDING = re.compile(r"\s+(zones|lda|area|region)$", re.IGNORECASE)
_SEPARATOR = re.compile(r"((?:[,;/|+&\r\n]|\band\b)(?:[\s,;/|+&]|\band\b)*)", re.IGNORECASE)
_MOST_PARTS_IN_A_NAME = 3
"""A utility's own name may hold separators, as "Baltimore Gas and Electric, Inc." does."""
_JOINER = ", "


def read_zone_list(text: str) -> str:
    """The standard names of the zones in a cell, each once and joined by commas, or RTO for all of PJM."""
    names = _names_in(text)
    listed = [zone for name in names for zone in _zones_called(name)]
    if RTO in listed and set(listed) != {RTO}:
        # "PJM/PECO" may well mean PJM's zone PECO, and no other.
        cause = f"{quote(text)} names both the whole of PJM and a part of it."
        raise BadValueError(cause, "Write RTO alone, or only the zones.")
    return _JOINER.join(dict.fromkeys(listed))


def one_row_a_zone(frame: pd.DataFrame) -> pd.DataFrame:
    """Repeat each row for each zone in its column `zone`, which was read as a `ZoneList`.

    RTO and blanks stay as they are. The rows keep their order and their other columns, such as `place`.
    """
    if not names_several_zones(frame).any():  # the usual case, for speed
        return frame
    repeated = frame.assign(zone=frame["zone"].str.split(_JOINER)).explode("zone", ignore_index=True)
    return repeated.astype({"zone": "str"})


def names_several_zones(frame: pd.DataFrame) -> "pd.Series[bool]":
    """Which rows have more than one zone in their column `zone`."""
    return frame["zone"].str.contains(_JOINER, regex=False, na=False)


def _names_in(text: str) -> list[str]:
    """Split a cell into names. The longest run of parts that is a known name is kept together."""
    if _is_known(text):
        return [text]

    pieces = _SEPARATOR.split(text)  # a part, a separator, a part, and so on
    names = []
    while pieces:
        runs = ["".join(pieces[: 2 * count - 1]).strip() for count in range(1, _MOST_PARTS_IN_A_NAME + 1)]
        parts_in_name = max((count for count, run in enumerate(runs, start=1) if _is_known(run)), default=0)
        if parts_in_name:
            names.append(runs[parts_in_name - 1])
        elif runs[0]:
            names += _codes_between_spaces(runs[0]) or [_unknown_name(runs)]
        pieces = pieces[2 * (parts_in_name or 1) :]
    return names or [text]


def _unknown_name(runs: list[str]) -> str:
    """The name to refuse. DP&L is kept whole, since it has a message of its own."""
    return next((run for run in runs if squeeze(run) == "dpl"), runs[0])


def _codes_between_spaces(text: str) -> list[str]:
    """The words of "PECO BGE", if each is a zone's short code or an LDA. Otherwise nothing."""
    words = _IDLE_ENDING.sub("", text).split()
    are_all_codes = all(zones.find_zone(word) or _find_lda(word) for word in words)
    return words if are_all_codes else []


def _zones_by_area() -> dict[str, list[str]]:
    return zones_by_lda() | {_MAD: [*zones_by_lda()["MAAC"], "DOM"]}


@cache
def _areas_by_spelling() -> dict[str, str]:
    return {squeeze(area): area for area in _zones_by_area()} | _OTHER_NAMES_OF_AREAS


def _find_lda(name: str) -> str | None:
    return _areas_by_spelling().get(squeeze(_IDLE_ENDING.sub("", name)))


def _is_known(name: str) -> bool:
    return bool(_find_lda(name) or zones.find_zone(name) or zones.find_zone_containing(name))


def _zones_called(name: str) -> list[str]:
    lda = _find_lda(name)
    return _zones_by_area()[lda] if lda else [zones.read_zone_or_rto(name)]


def _parts_of_zones(text: str) -> str | None:
    """What to tell a user who listed a utility that serves only a part of its zone."""
    return " ".join(filter(None, map(zones.as_part_of_a_zone, _names_in(text)))) or None


def _zones_of_ldas(text: str) -> str | None:
    """What to tell a user who listed an LDA."""
    named_ldas = [(name, _find_lda(name)) for name in _names_in(text)]
    sentences = [f"{quote(name)} was read as {_JOINER.join(_zones_by_area()[lda])}." for name, lda in named_ldas if lda]
    if any(lda == _MAD for _, lda in named_ldas):
        sentences.append("PJM draws that subzone bus by bus, so its own list of resources may differ.")
    return " ".join(sentences) or None


ZoneList = Annotated[
    str,
    text_validator(lambda text, _: read_zone_list(text)),
    Remark("zone_of_utility", _parts_of_zones, "None needed if that zone is meant."),
    Remark("zones_of_area", _zones_of_ldas, "None needed if all those zones are meant."),
    WithJsonSchema({"type": "string", "examples": [*ZONES, RTO, "EMAAC", "PECO, BGE"]}),
]
"""An input field that names a zone, several zones, an LDA such as EMAAC, or RTO for every zone."""
