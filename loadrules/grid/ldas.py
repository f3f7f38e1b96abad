"""The Locational Deliverability Areas (LDAs) that are made of several whole zones, as the shipped rules list them."""

from functools import cache
from pathlib import Path

from loadrules.core.tree import parse_yaml

_RULE_FILE = Path(__file__).parents[1] / "rules" / "forecast" / "ldas.yaml"


@cache
def zones_by_lda() -> dict[str, list[str]]:
    """The shipped value of `forecast.ldas`. Its file is read by itself, since most jobs load no forecast rules."""
    rule_file = parse_yaml(_RULE_FILE.read_text(encoding="utf-8"), _RULE_FILE.name)
    return dict(rule_file["parameters"]["ldas"]["value"])


def ldas_around(zone: str) -> list[str]:
    """The LDAs that hold a zone, innermost first. They nest, so the one with fewer zones lies within the other."""
    holders = [lda for lda, zones in zones_by_lda().items() if zone in zones]
    return sorted(holders, key=lambda lda: len(zones_by_lda()[lda]))
