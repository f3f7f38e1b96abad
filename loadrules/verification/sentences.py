"""Tells a sentence that has been reworded from one that says something else."""

import re
from decimal import Decimal

from loadrules.verification.tolerance import last_place

_FIGURE = re.compile(r"(?:(?<![\w.])-)?\d+(?:,\d{3})*(?:\.\d+)?")
_VERDICT_WORD = re.compile(
    r"\$|\b(?:met|complie\w+|compliant|short|shortfall|accepted|approved|rejected|adjusted|incomplete|waive\w*|passe[sd]"
    r"|fail(?:s|ed)|owe[sd]?|due|charge[sd]?|withdrawn|void|cancel\w*)\b"
)


def figures_in(text: str) -> list[Decimal]:
    """The numbers in a sentence, in order."""
    return [Decimal(figure.replace(",", "")) for figure in _FIGURE.findall(text)]


def without_figures(text: str) -> str:
    return _FIGURE.sub("#", text)


def adds_a_verdict(stated: str, recomputed: str) -> bool:
    """Whether the letter's sentence speaks of an outcome or of money in a way that the recomputed one does not."""
    return bool(set(_VERDICT_WORD.findall(stated.lower())) - set(_VERDICT_WORD.findall(recomputed.lower())))


def may_be_a_rewording(stated: str, recomputed: str) -> bool:
    """Whether two sentences have the same figures and no new verdict. Their other words cannot be judged."""
    return figures_in(stated) == figures_in(recomputed) and not adds_a_verdict(stated, recomputed)


def differ_only_in_last_digits(stated: str, recomputed: str) -> bool:
    """Whether two sentences have the same words, and each figure is within one unit in its last printed place."""
    if without_figures(stated) != without_figures(recomputed):
        return False
    pairs = zip(figures_in(stated), figures_in(recomputed), strict=True)
    return all(abs(first - second) <= min(last_place(first), last_place(second)) for first, second in pairs)
