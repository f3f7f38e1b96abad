"""Tells a slip of the keyboard from another word, so that a message never offers a word that means something else.

Looking alike is not enough. NOVEC is not OVEC, non-firm is not firm, plc_mw is not plc_kw, and site 12 is not site 13.
"""

import re
from collections.abc import Iterable

_WORD = re.compile(r"[^\W\d_]+|\d+")
_SHORTEST_WORD_WITH_A_SLIP = 4
"""In shorter words, such as kW and MW, every letter changes the meaning."""
_SHORTEST_WORD_WITH_TWO_SLIPS = 8


def intended(text: str, options: Iterable[str]) -> list[str]:
    """The options of which `text` is a misspelling, with the fewest slips. A rule may be named without its area."""
    typed_words = _words(text)
    options_by_slips: dict[int, list[str]] = {}
    for option in options:
        _, _, short_name = option.partition(".")
        slips = _slips_in_phrase(typed_words, _words(option))
        if slips is None and short_name:
            slips = _slips_in_phrase(typed_words, _words(short_name))
        if slips is not None:
            options_by_slips.setdefault(slips, []).append(option)
    return options_by_slips[min(options_by_slips)] if options_by_slips else []


def containing(text: str, options: Iterable[str]) -> list[str]:
    """The options that have every word of `text`."""
    typed_words = set(_words(text))
    return [option for option in options if typed_words and typed_words <= set(_words(option))]


def _words(text: str) -> list[str]:
    return _WORD.findall(text.casefold())


def _slips_in_phrase(typed_words: list[str], words: list[str]) -> int | None:
    """How many slips make one phrase of the other, or None if a word was added, left out or replaced."""
    if "".join(typed_words) == "".join(words):
        return 0
    if len(typed_words) != len(words):
        return None
    total = 0
    for typed_word, word in zip(typed_words, words, strict=True):
        slips = _slips_in_word(typed_word, word)
        if slips is None:
            return None
        total += slips
    return total


def _slips_in_word(typed: str, word: str) -> int | None:
    if typed == word:
        return 0
    if typed.isdigit() or word.isdigit():
        return _slips_in_number(typed, word)
    length = max(len(typed), len(word))
    # People seldom miss the first letter, and it is where "un", "non" and "ex" reverse a word.
    if length < _SHORTEST_WORD_WITH_A_SLIP or typed[0] != word[0]:
        return None
    most_slips = 2 if length >= _SHORTEST_WORD_WITH_TWO_SLIPS else 1
    return _edits(typed, word, most_slips)


def _slips_in_number(typed: str, number: str) -> int | None:
    """Lost leading zeros are a slip, and so are two digits swapped in a long number. Another digit is not."""
    if typed.lstrip("0") == number.lstrip("0"):
        return 1
    if len(number) >= _SHORTEST_WORD_WITH_A_SLIP and sorted(typed) == sorted(number):
        return _edits(typed, number, 1)
    return None


def _edits(typed: str, word: str, most: int) -> int | None:
    """How many letters must be dropped, added, changed or swapped with the next. None if it is more than `most`."""
    if typed == word:
        return 0
    if most == 0 or abs(len(typed) - len(word)) > most:
        return None
    same = 0
    while typed[same : same + 1] == word[same : same + 1]:
        same += 1
    typed = typed[same:]
    word = word[same:]
    remainders = [(typed[1:], word), (typed, word[1:]), (typed[1:], word[1:])]
    if typed[:2] == word[:2][::-1]:
        remainders.append((typed[2:], word[2:]))
    counts = [_edits(rest_typed, rest_of_word, most - 1) for rest_typed, rest_of_word in remainders]
    return min((count + 1 for count in counts if count is not None), default=None)
