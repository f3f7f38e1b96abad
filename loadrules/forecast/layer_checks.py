"""Findings on inputs that do not fit the forecast that they are given to."""

from collections.abc import Iterable
from typing import NamedTuple

from loadrules.core.figures import listing
from loadrules.engine.rules import Rules

_ZONES_LISTED = 30


class LayerFacts(NamedTuple):
    """A row of the subject `layer`. Each fact concerns a different kind of input, and is blank for the others."""

    subject: str
    """An input's name, a program's or a zone's."""
    unmatched_zones: str | None = None
    unrated: bool | None = None
    begins_after_history: bool | None = None


def check_layers(rules: Rules, rows: Iterable[LayerFacts]) -> None:
    rules.run_checks(rules.table_from_rows("layer", [row._asdict() for row in rows]))


def unmatched_zones(input_name: str, input_zones: Iterable[str], forecast_zones: Iterable[str]) -> LayerFacts:
    """The facts that say which of an input's zones are not being forecast."""
    unmatched = sorted(set(input_zones) - set(forecast_zones))
    return LayerFacts(input_name, unmatched_zones=listing(unmatched, _ZONES_LISTED) or None)
