"""Blanks every text of a submission that gives no answer, so that no later step can treat it better than a blank.

`core.blanks` says what a placeholder is, and `placeholders.yaml` adds the phrases that say no more than one.
"""

import re
from dataclasses import replace
from functools import cache
from typing import Any, TypeVar, get_origin

from loadrules.calculators.large_load.submission import Submission
from loadrules.core.blanks import is_blank, is_undecided
from loadrules.core.models import Document, Model, bare_type, is_name
from loadrules.engine.rules import Rules

ModelT = TypeVar("ModelT", bound=Model)

_LABELS = ("id", "name")
"""These name a project and a submitter in the results and in staff's entries, so they stay as they were typed."""
_LISTS_WITHOUT_TEXT = ("schedule", "monthly")
"""These hold most of a submission, so it saves time to pass them by."""
_END_OF_OPENING = re.compile(r"[:;,(\u2013\u2014]|\.\s|\s-")


class AnswerTest:
    """Tells an answer from a placeholder, in the fields of a submission."""

    def __init__(self, rules: Rules) -> None:
        self._absence_words = set(rules.value("absence_words"))
        self._empty_words = self._absence_words | set(rules.value("filler_words"))
        self._explanation_fields = rules.value("explanation_fields")
        self._fields_answered_by_none = rules.value("fields_answered_by_none")
        self._verdicts: dict[tuple[str, str], bool] = {}

    def is_placeholder(self, field: str, text: str) -> bool:
        # Most texts recur from one project to the next.
        if (field, text) not in self._verdicts:
            self._verdicts[field, text] = self._says_nothing(field, text)
        return self._verdicts[field, text]

    def _says_nothing(self, field: str, text: str) -> bool:
        words = set(re.findall(r"[^\W_]+", text.lower()))
        if field in self._fields_answered_by_none and words in ({"none"}, {"no"}):
            return False
        opening = _END_OF_OPENING.split(text)[0]
        if not words or is_blank(text) or is_undecided(opening):
            return True
        if not words <= self._empty_words:
            return False
        return field in self._explanation_fields or bool(words & self._absence_words)

    def without_placeholders(self, document: Document[Submission]) -> Document[Submission]:
        """The submission with each placeholder left out. Its places in the file are unchanged."""
        return replace(document, content=self._cleaned(document.content))

    def _cleaned(self, model: ModelT) -> ModelT:
        changes: dict[str, Any] = {}
        for field in _fields_that_may_hold_text(type(model)):
            value = getattr(model, field)
            kept = self._kept(field, value)
            if kept is not value:
                changes[field] = kept
        return model.model_copy(update=changes) if changes else model

    def _kept(self, field: str, value: Any) -> Any:
        """What stays of one field's value. It is the same object if nothing is left out."""
        if isinstance(value, str):
            return None if self.is_placeholder(field, value) else value
        if not value:
            return value
        if field == "locations":
            return [location for location in value if not self.is_placeholder(field, location)]
        if isinstance(value, list):
            return [self._cleaned(item) if isinstance(item, Model) else item for item in value]
        return self._cleaned(value)


@cache
def _fields_that_may_hold_text(model: type[Model]) -> list[str]:
    """The fields of free text, and the parts and lists that may have some. A code, such as "no", is not free text."""
    names = []
    for name, field in model.model_fields.items():
        kind = bare_type(field.annotation)
        is_free_text = is_name(field) and name not in _LABELS
        is_list = get_origin(kind) is list and name not in _LISTS_WITHOUT_TEXT
        is_part = isinstance(kind, type) and issubclass(kind, Model)
        if is_free_text or is_list or is_part:
            names.append(name)
    return names
