"""Lets an input model take its list of codes from a rule file, so that the list is written once."""

from collections.abc import Mapping
from dataclasses import dataclass

from loadrules.core.models import ListedCodes
from loadrules.engine.entries import DecisionTable, Fact, Parameter
from loadrules.engine.errors import WiringError
from loadrules.engine.rulebook import SHIPPED, shipped
from loadrules.engine.syntax import area_of


@dataclass(frozen=True)
class OneOf(ListedCodes):
    """Marks a field as one of the `choices` of a shipped rule: `Annotated[str, OneOf("drop.program")]`."""

    rule_id: str

    def codes(self) -> tuple[str, ...]:
        return tuple(self._entry().choices)

    def names(self) -> Mapping[str, list[str]]:
        entry = self._entry()
        return entry.names if isinstance(entry, Fact) else {}

    def _entry(self) -> Fact | Parameter | DecisionTable:
        area = area_of(self.rule_id)
        entries = shipped(area).entries if (SHIPPED / area).is_dir() else {}
        entry = entries.get(self.rule_id)
        if not isinstance(entry, Fact | Parameter | DecisionTable) or not entry.choices:
            raise WiringError(
                f'OneOf("{self.rule_id}") must name, as area.name, an entry that has `choices` in the rule files.'
            )
        return entry
