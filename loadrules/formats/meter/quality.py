"""What a cell of a column of quality codes or notes says about its reading."""

from contextlib import suppress
from typing import NamedTuple

from loadrules.core.blanks import is_blank
from loadrules.core.errors import BadValueError
from loadrules.core.values import flag, normalize_word
from loadrules.formats.meter.words import has_phrase
from loadrules.grid.series import Doubt


class ReadingQuality(NamedTuple):
    """What a cell of a quality column says about its reading."""

    doubt: Doubt = Doubt.NONE
    is_reading: bool = True
    """False if the value is a forecast, or a filler for a reading that was never taken."""
    is_understood: bool = True


_ESTIMATED_IN_A_NOTE = "estimated?|estimates|estimation|interpolated|substituted|imputed"
_ESTIMATED = f"{_ESTIMATED_IN_A_NOTE}|edited|manual|manually|filled"
_QUESTIONABLE_IN_A_NOTE = "questionable|suspect|invalid|unverified|unvalidated|not_validated|not_verified|meter_error"
_QUESTIONABLE = f"{_QUESTIONABLE_IN_A_NOTE}|fail|failed|bad|error"
_NO_READING = "forecast|forecasted|projected|unavailable|no_read|no_reading|not_read"
_SOUND = "actual|active|pass|measured|metered|valid|validated|verified|good|ok|final|normal|raw|regular|billed|passed"
_QUALITY_OF_CODE = {
    # Two-character codes are the quantity qualifiers of EDI 867, which utilities' reports repeat.
    **dict.fromkeys(["a", "act", "v", "0", "n", "no", "false", "qd", "87"], ReadingQuality()),
    **dict.fromkeys(["e", "est", "ka", "9h"], ReadingQuality(Doubt.ESTIMATED)),
    **dict.fromkeys(["17", "19"], ReadingQuality(Doubt.QUESTIONABLE)),
    **dict.fromkeys(["20", "missing"], ReadingQuality(is_reading=False)),
}
_HOLDS_CODES = r"\w*(quality|status|flag|qty|readtype|readingtype|estimate)\w*|est|vee|validation|read(ing)?_type"


def quality_of(cell: str, heading: str) -> ReadingQuality:
    """Read a cell of a column of quality codes or notes. Under a heading such as `Estimated`, it may be yes or no."""
    word = normalize_word(cell)
    if has_phrase(heading, "est|estimated?") and not has_phrase(heading, "actual"):
        with suppress(BadValueError):  # anything but a yes or a no is read as a code
            return ReadingQuality(Doubt.ESTIMATED if flag(word) else Doubt.NONE)
    if word in _QUALITY_OF_CODE and not is_free_text(heading):
        return _QUALITY_OF_CODE[word]

    # A note such as "manual curtailment, chiller failed" is about the site, so fewer words count in one.
    is_note = is_free_text(heading)
    doubt = Doubt.NONE
    if has_phrase(cell, _ESTIMATED_IN_A_NOTE if is_note else _ESTIMATED) and not has_phrase(
        cell, "(not|non|no)_estimated?"
    ):
        doubt |= Doubt.ESTIMATED
    if has_phrase(cell, _QUESTIONABLE_IN_A_NOTE if is_note else _QUESTIONABLE) and not has_phrase(cell, "no_error"):
        doubt |= Doubt.QUESTIONABLE
    if has_phrase(cell, _NO_READING):
        # A note may mention a forecast for any reason, so only a code takes the value away.
        return ReadingQuality(Doubt.QUESTIONABLE) if is_free_text(heading) else ReadingQuality(is_reading=False)
    is_plain = is_blank(cell) or is_free_text(heading) or has_phrase(cell, f"{_SOUND}|(not|non)_estimated")
    return ReadingQuality(doubt, is_understood=bool(doubt) or is_plain)


def is_free_text(heading: str) -> bool:
    """Whether a column holds remarks, where most of what is said has no bearing on the reading."""
    return not has_phrase(heading, _HOLDS_CODES)
