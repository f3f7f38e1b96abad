"""Lets an input model take its list of codes from a rule file, so that the list is written once."""

from dataclasses import dataclass

from loadrules.core.models import CodeList
from loadrules.engine.rulebook import area_of, shipped


@dataclass(frozen=True)
class OneOf(CodeList):
    """Marks a field as one of the `choices` of a shipped rule: `Annotated[str, OneOf("drop.program")]`."""

    rule_id: str

    def codes(self) -> tuple[str, ...]:
        entry = shipped(area_of(self.rule_id)).entries[self.rule_id]
        choices = getattr(entry, "choices", None)
        if not choices:
            raise TypeError(f"{self.rule_id} has no choices.")
        return tuple(choices)
