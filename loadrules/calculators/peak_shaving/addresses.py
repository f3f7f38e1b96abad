"""Reduces a typed street address to a form in which two spellings of it compare as equal."""

import re
from collections.abc import Mapping
from typing import NamedTuple

from loadrules.core.values import normalize_word
from loadrules.grid.zones import STATES

Spellings = Mapping[str, Mapping[str, str]]
"""The rule `address_words`: for each kind of word (`street`, `unit`, `other`), each spelling and its short form."""

_LEADING_NAME = re.compile(r"^[^\d#]*,\s*(?=\d+\w?\s+\S)")  # "Example Castings, " before "12 North Street"
_ZIP_SUFFIX_OR_PUNCTUATION = re.compile(r"(?<=\d{5})-\d{4}\b|[.']")
UNIT = re.compile(r"\b(?:unit )+(\w+)")  # "Suite #4" has by then become "unit unit 4"
ZIP_CODE = re.compile(r"\d{5}")
COMMA = "comma"
"""Stands for a comma among the words, since `normalize_word` drops punctuation."""

STATE_AND_COUNTRY_WORDS = {"us", "usa", *(code.lower() for code in STATES), *"_".join(STATES.values()).split("_")}


class Address(NamedTuple):
    """An address in lower case and short forms. A part that was not given is empty."""

    street: tuple[str, ...]
    """The words of the street line, such as ("12", "n", "example", "st")."""
    unit: frozenset[str]
    zip_code: frozenset[str]
    town: frozenset[str]

    def details_agree(self, other: "Address") -> bool:
        """Whether the unit, the ZIP code and the town each match, wherever both addresses give them."""
        details = [(self.unit, other.unit), (self.zip_code, other.zip_code), (self.town, other.town)]
        return all(ours == theirs for ours, theirs in details if ours and theirs)


def read_address(text: str, spellings: Spellings) -> Address:
    """Split an address into its parts. The state is ignored, as only addresses in one zone are compared."""
    standard_text = " ".join(standard_words(text, spellings))
    units = UNIT.findall(standard_text)
    words = UNIT.sub("", standard_text).split()

    street_length = _street_line_length(words, set(spellings["street"].values()))
    after_street = set(words[street_length:]) - STATE_AND_COUNTRY_WORDS - {COMMA}
    zip_codes = {part for part in after_street if ZIP_CODE.fullmatch(part)}
    return Address(
        street=tuple(part for part in words[:street_length] if part != COMMA),
        unit=frozenset(units),
        zip_code=frozenset(zip_codes),
        town=frozenset(after_street - zip_codes),
    )


def standard_words(text: str, spellings: Spellings) -> list[str]:
    """An address's words, in lower case and short forms, with `COMMA` for each comma."""
    short_forms: dict[str, str] = {}
    for spellings_of_kind in spellings.values():
        short_forms.update(spellings_of_kind)

    text = _LEADING_NAME.sub("", text)
    text = _ZIP_SUFFIX_OR_PUNCTUATION.sub("", text)
    text = text.replace("#", " unit ").replace(",", f" {COMMA} ")
    return [short_forms.get(part, part) for part in normalize_word(text).split("_")]


def _street_line_length(words: list[str], street_types: set[str]) -> int:
    """How many words the street line has. It ends at a comma, or with a word such as `st` or `rd`."""
    # The first two words are the number and the start of the name, even in "12 St Paul Ave" or "5 Court St".
    for position in range(2, len(words)):
        if words[position] == COMMA:
            return position
        if words[position] in street_types:
            return position + 1
    return len(words)
