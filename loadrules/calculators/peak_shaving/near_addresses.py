"""Compares two addresses that are not written alike, as when one adds the county or leaves out the word Street.

`addresses.py` finds those that differ only in spelling. Here a street line is taken apart, so that a part which one
address leaves out can be told from a part on which the two disagree.
"""

import re
from difflib import SequenceMatcher
from enum import IntEnum
from typing import NamedTuple

from loadrules.calculators.peak_shaving.addresses import (
    COMMA,
    STATE_AND_COUNTRY_WORDS,
    UNIT,
    ZIP_CODE,
    Spellings,
    standard_words,
)
from loadrules.grid.zones import STATES

_HOUSE_NUMBER = re.compile(r"\d+(?:[a-z]|to\d+|[nsew]\d+)?")  # 12, 12A, 12-14, and 12W345 as around Chicago
_ORDINAL_ENDING = re.compile(r"(?<=\d)(?:st|nd|rd|th)$")
_ROUTE_NUMBER = re.compile(r"\d{1,4}[a-z]?")
_REWRITINGS = {
    r"(?<=\b\d{5})[ \u2013-]?\d{4}\b": "",  # the last four digits of a ZIP+4 code
    r"(?:^|(?<=, ))(\d+) ?[\u2013-] ?(\d+)(?= )": r"\1to\2",  # a range of house numbers, as one word
    r"\b(?:p\.? ?o\.? )?box #?\d+": ",",
    r"\bunited states(?: of america)?\b": "",
    r"\bcounty of ([^,]+)": r"\1 county",
    r"\b(\d+)(?:st|nd|rd|th) +(?:floor|fl)\b": r"unit \1",
    r"(?<=\d)-(?=[a-z]\b)": "",  # Suite 4-B is Suite 4B
    r"\b(us|sr|cr|rt|rte|hwy)(?=\d)": r"\1 ",  # US30 is US 30
}
"""Patterns in the lower-case text, and what takes their place before it is split into words."""
_DIRECTIONS = {"n", "s", "e", "w", "ne", "nw", "se", "sw"}
_ANY_ROUTE = "route"
_COUNTY = "county"
_LEAST_SHARE_OF_LETTERS = 0.8
_FEWEST_LETTERS = 6
"""How alike and how long two names must be for one to pass for a slip. Jeffersen does, but Maine for Main does not."""
_COUNTRY_WORDS = {"us", "usa"}


class Likeness(IntEnum):
    DIFFERENT = 0
    NEAR = 1
    """They may be one site. Staff are told, and nothing is withheld."""
    SAME = 2


class Street(NamedTuple):
    """A street, without the house number. A part that was not given is empty."""

    name: str
    """Without spaces, as in "oakhill" or "route30"."""
    kind: str
    """A word such as "st" or "ave". For a numbered route it is the system, such as "us" or "state"."""
    directions: frozenset[str]


class Premises(NamedTuple):
    """An address, part by part. A part that was not given is empty."""

    number: str
    street: Street
    units: frozenset[str]
    town: tuple[str, ...]
    county: str
    zip_code: str
    state: str

    @property
    def house(self) -> str:
        """The house number without a letter or the end of a range: 12 for 12A and for 12-14."""
        return re.sub(r"(?<=\d)(?:[a-z]|to\d+)$", "", self.number)


class PremisesReader:
    """Takes addresses apart, with the words of the rules `address_words` and `address_variants`."""

    def __init__(self, spellings: Spellings, variants: Spellings) -> None:
        self._spellings = {**spellings, "more": {**variants.get("street", {}), **variants.get("other", {})}}
        self._street_kinds = {*spellings["street"].values(), *variants.get("street", {}).values()}
        self._route_systems = variants.get("route", {})
        self._numbers = variants.get("number", {})
        self._state_by_words: dict[tuple[str, ...], str] = {(code.lower(),): code for code in STATES}
        for code, name in STATES.items():
            self._state_by_words[tuple(standard_words(name, self._spellings))] = code

    def read(self, text: str) -> Premises:
        text = text.lower()
        for pattern, replacement in _REWRITINGS.items():
            text = re.sub(pattern, replacement, text)
        standard_text = " ".join(standard_words(text, self._spellings))
        parts = [part.split() for part in re.split(rf"\b{COMMA}\b", UNIT.sub(COMMA, standard_text))]
        line, *later_parts = self._from_street_line([part for part in parts if part])

        number = self._house_number(line)
        words = line[1:] if number else line
        street, rest = self._route(words) or self._named_street(words)

        units = frozenset(UNIT.findall(standard_text))
        town_and_state, county, zip_code = _locality([rest, *later_parts])
        town, state = self._split_off_state(town_and_state)
        return Premises(number, street, units, town, county, zip_code, state)

    def _split_off_state(self, words: tuple[str, ...]) -> tuple[tuple[str, ...], str]:
        """Only the last words can be the state, since a town may be called Indiana or Washington."""
        for start in range(len(words)):
            if words[start:] in self._state_by_words:
                return words[:start], self._state_by_words[words[start:]]
        return words, ""

    def _house_number(self, part: list[str]) -> str:
        if len(part) < 2:
            return ""
        first_word = str(self._numbers.get(part[0], part[0]))
        return first_word if _HOUSE_NUMBER.fullmatch(first_word) else ""

    def _from_street_line(self, parts: list[list[str]]) -> list[list[str]]:
        """Leave out what stands before the street line, such as a company's name."""
        numbered = [position for position, part in enumerate(parts) if self._house_number(part)]
        with_a_kind = [position for position in numbered if self._street_kinds.intersection(parts[position])]
        if numbered:
            return parts[(with_a_kind or numbered)[0] :]

        # A name may run into the street line with no comma. A number after "Route" or the like is no house number.
        first_part, *later_parts = parts or [[]]
        for position in range(1, len(first_part)):
            if self._house_number(first_part[position:]) and first_part[position - 1] not in self._route_systems:
                return [first_part[position:], *later_parts]
        return [first_part, *later_parts]

    def _route(self, words: list[str]) -> tuple[Street, list[str]] | None:
        """A numbered route, such as "W US Highway 30", and the words after it. None for any other street."""
        directions = _DIRECTIONS.intersection(words[:1])
        words = words[len(directions) :]
        systems = []
        for word in words:
            if word not in self._route_systems:
                break
            systems.append(self._route_systems[word])
        after_systems = words[len(systems) :]
        if not systems or not after_systems or not _ROUTE_NUMBER.fullmatch(after_systems[0]):
            return None

        route_number, *rest = after_systems
        if len(rest) == 1 and rest[0] in _DIRECTIONS:
            directions.add(rest.pop())
        system = next((system for system in systems if system != _ANY_ROUTE), "")
        return Street(f"{_ANY_ROUTE}{route_number}", system, frozenset(directions)), rest

    def _named_street(self, words: list[str]) -> tuple[Street, list[str]]:
        """A street such as "N Main St", and the words after it."""
        # The first word is always part of the name, even in "St Paul Ave" or "Court St".
        kinds = [position for position, word in enumerate(words) if position and word in self._street_kinds]
        if kinds:
            # "Park Place Drive" ends with its second such word, but "Main St St Charles" runs on into a town.
            is_whole_line = kinds[-1] == len(words) - 1
            end = kinds[-1] if is_whole_line else kinds[0]
            name, kind, rest = words[:end], words[end], words[end + 1 :]
        else:
            end = len(words)
            while end > 1 and (words[end - 1] in STATE_AND_COUNTRY_WORDS or ZIP_CODE.fullmatch(words[end - 1])):
                end -= 1
            name, kind, rest = words[:end], "", words[end:]

        directions = set()
        if len(rest) == 1 and rest[0] in _DIRECTIONS:
            directions.add(rest.pop())
        if len(name) > 1 and name[0] in _DIRECTIONS:  # but in "North Street" it is the name
            directions.add(name.pop(0))
        plain_name = "".join(_ORDINAL_ENDING.sub("", word) for word in name)
        return Street(plain_name, kind, frozenset(directions)), rest


def _locality(parts: list[list[str]]) -> tuple[tuple[str, ...], str, str]:
    """The town with the state, the county and the ZIP code, from the parts that follow the street."""
    town: list[str] = []
    county = ""
    zip_code = ""
    for part in parts:
        zip_code = next(filter(ZIP_CODE.fullmatch, part), zip_code)
        words = [word for word in part if not ZIP_CODE.fullmatch(word)]
        if _COUNTY in words[1:]:
            end = words.index(_COUNTY, 1)
            # After a town and a comma, the county has the part to itself. Otherwise it is taken to be one word.
            start = 0 if town else end - 1
            county = "".join(words[start:end])
            words = words[:start] + words[end + 1 :]
        town += [word for word in words if word not in _COUNTRY_WORDS]
    return tuple(town), county, zip_code


def compare_premises(ours: Premises, theirs: Premises) -> Likeness:
    """Two addresses are the same if one only adds to the other, and near if a detail is in doubt.

    Different house numbers or streets never match, and nor do different towns unless the ZIP code is the same.
    """
    if _are_other_houses(ours, theirs) or _conflict(ours.street.kind, theirs.street.kind):
        return Likeness.DIFFERENT
    if _conflict(ours.street.directions, theirs.street.directions):
        return Likeness.DIFFERENT

    is_located = share_a_locality(ours, theirs)
    if ours.street.name != theirs.street.name:
        runs_on = _runs_into_town(ours, theirs) or _runs_into_town(theirs, ours)
        is_misspelled = is_located and _look_alike(ours.street.name, theirs.street.name)
        return Likeness.NEAR if runs_on or is_misspelled else Likeness.DIFFERENT

    if differ_in_locality(ours, theirs):
        return Likeness.NEAR if is_located or _towns_look_alike(ours.town, theirs.town) else Likeness.DIFFERENT

    is_in_doubt = (
        not ours.number
        or ours.number != theirs.number
        or _conflict(ours.units, theirs.units)
        or ours.street.directions != theirs.street.directions
        or (ours.street.kind != theirs.street.kind and not is_located)
    )
    return Likeness.NEAR if is_in_doubt else Likeness.SAME


def _are_other_houses(ours: Premises, theirs: Premises) -> bool:
    """12 may be short for 12A or for 12-14, but 12A is not 12B."""
    return ours.number not in (theirs.number, theirs.house) and theirs.number != ours.house


def differ_in_locality(ours: Premises, theirs: Premises) -> bool:
    """Whether both give a town, a county, a ZIP code or a state, and give it differently."""
    parts = ("town", "county", "zip_code", "state")
    return any(_conflict(getattr(ours, part), getattr(theirs, part)) for part in parts)


def share_a_locality(ours: Premises, theirs: Premises) -> bool:
    """Whether both give the same town, or both the same ZIP code."""
    has_same_town = bool(ours.town) and ours.town == theirs.town
    has_same_zip_code = bool(ours.zip_code) and ours.zip_code == theirs.zip_code
    return has_same_town or has_same_zip_code


def _conflict(ours: object, theirs: object) -> bool:
    """Whether both give a part, and give it differently."""
    return bool(ours and theirs and ours != theirs)


def _runs_into_town(ours: Premises, theirs: Premises) -> bool:
    """Whether our street's name is theirs and their town, as in "12 Main Exampleton" with no comma and no "St"."""
    return not ours.street.kind and ours.street.name == "".join([theirs.street.name, *theirs.town])


def _towns_look_alike(ours: tuple[str, ...], theirs: tuple[str, ...]) -> bool:
    """Whether one is the other misspelled, or with a word more, as in "Exampleton Township"."""
    if not _conflict(ours, theirs):
        return False
    return set(ours) <= set(theirs) or set(theirs) <= set(ours) or _look_alike("".join(ours), "".join(theirs))


def _look_alike(name: str, other_name: str) -> bool:
    """Whether one name may be a slip for the other. Names with digits never are: 112th is not 113th."""
    if not name.isalpha() or not other_name.isalpha() or min(len(name), len(other_name)) < _FEWEST_LETTERS:
        return False
    return SequenceMatcher(None, name, other_name).ratio() >= _LEAST_SHARE_OF_LETTERS
