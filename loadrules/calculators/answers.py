"""Blanks every text of a submission or a plan that gives no answer, so that it never does better than a blank.

`core.blanks` says what a placeholder is. `rules/manual/placeholders.yaml` adds the phrases that say no more than one,
and the `placeholders.yaml` of each area says what is particular to its form.
"""

import re
from collections.abc import Collection
from dataclasses import replace
from functools import cache
from typing import Any, TypeVar, get_args, get_origin

from loadrules.core.blanks import is_blank, is_undecided
from loadrules.core.models import Document, Model, Text, bare_type, is_model, is_name
from loadrules.engine.rules import Rules

ModelT = TypeVar("ModelT", bound=Model)

_END_OF_OPENING = re.compile(r"[:;,(\u2013\u2014]|\.\s|\s-")


class AnswerTest:
    """Tells an answer from a placeholder, in the form of one area of the rules."""

    def __init__(self, rules: Rules, labels: Collection[str] = ()) -> None:
        """`labels` are the fields that stay as they were typed, because results go by them."""
        self._labels = labels
        self._absence_words = set(rules.value("manual.absence_words"))
        self._empty_words = {*self._absence_words, *rules.value("manual.filler_words"), *rules.value("form_words")}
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
        if words & self._absence_words:
            return all(word in self._empty_words or word.isdigit() for word in words)  # as in "TBD 2027"
        return field in self._explanation_fields and (words <= self._empty_words or text.isdigit())

    def without_placeholders(self, document: Document[ModelT]) -> Document[ModelT]:
        """The document with each placeholder left out. Its places in the file are unchanged."""
        return replace(document, content=self._cleaned(document.content))

    def _cleaned(self, model: ModelT) -> ModelT:
        changes: dict[str, Any] = {}
        for field in _fields_with_free_text(type(model)):
            value = getattr(model, field)
            kept = value if field in self._labels else self._kept(field, value)
            if kept is not value:
                changes[field] = kept
        return model.model_copy(update=changes) if changes else model

    def _kept(self, field: str, value: Any) -> Any:
        """What stays of one field's value, which is None if it is only a placeholder."""
        if isinstance(value, str):
            return None if self.is_placeholder(field, value) else value
        if not value:
            return value
        if isinstance(value, list):
            items = (self._kept(field, item) for item in value)
            return [item for item in items if item is not None]
        return self._cleaned(value)


@cache
def _fields_with_free_text(model: type[Model]) -> list[str]:
    """The fields of free text, and the parts and lists that have some. A code, such as "no", is not free text."""
    names = []
    for name, field in model.model_fields.items():
        kind = bare_type(field.annotation)
        if get_origin(kind) is list:
            [kind] = get_args(kind)
        if is_name(field) or kind == Text or (is_model(kind) and _fields_with_free_text(kind)):
            names.append(name)
    return names
