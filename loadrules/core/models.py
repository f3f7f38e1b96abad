"""The base and the field types of the models that describe inputs, and their validation errors as faults.

Every value reaches a model as text. The field's type, such as `Amount` or `Day`, says how that text is read.
"""

import re
from abc import ABC, abstractmethod
from collections.abc import Callable, Iterator
from dataclasses import dataclass
from datetime import date, datetime
from fractions import Fraction
from types import NoneType, UnionType
from typing import Annotated, Any, Generic, Literal, TypeVar, Union, get_args, get_origin

from pydantic import (
    AfterValidator,
    BaseModel,
    BeforeValidator,
    ConfigDict,
    GetCoreSchemaHandler,
    PlainValidator,
    ValidationError,
    ValidationInfo,
    WithJsonSchema,
)
from pydantic.fields import FieldInfo
from pydantic_core import CoreSchema, ErrorDetails

from loadrules.core import times, values
from loadrules.core.errors import BadValueError, InputError, quote, suggest
from loadrules.core.figures import show
from loadrules.core.tree import locate
from loadrules.core.values import Dialect

_CONTROL_CHARACTER = re.compile("[\0-\x08\x0b\x0c\x0e-\x1f\ud800-\udfff]")
"""What a workbook or a UTF-8 file cannot hold. Tabs and line breaks are allowed."""
_DEFAULT_DIALECT = Dialect()


class Model(BaseModel):
    # A row of an input table, a part of a document, or a command's options. The docstring under each field is shown
    # to users as its help. A model is built on first use, so that a command does not wait for those of the others.
    model_config = ConfigDict(extra="forbid", frozen=True, defer_build=True, use_attribute_docstrings=True)


M = TypeVar("M", bound=Model)


@dataclass(frozen=True)
class Document(Generic[M]):
    """A file's content, which can still say where each field stood."""

    content: M
    name: str
    """The file's name."""
    tree: Any
    """The file as `core.tree` read it."""

    def place(self, *path: str | int) -> str:
        """Where a field stood, for a message: `document.place("projects", 0, "zone")`."""
        return locate(self.name, self.tree, path)


def text_validator(read: Callable[[str, Dialect], Any]) -> PlainValidator:
    """A validator that reads a field's text with `read`, in the dialect of its file."""

    def read_field(value: Any, info: ValidationInfo) -> Any:
        if type(value) is str:
            return read(value.strip(), info.context or _DEFAULT_DIALECT)
        if value is None:
            raise BadValueError("It is blank.", "Give one value.")
        if isinstance(value, list | dict):
            raise BadValueError("It holds several values.", "Give one value.")
        # A number, flag or date from Python is written out and read back, so that it meets the same checks as text.
        return read(show(value), _DEFAULT_DIALECT)

    return PlainValidator(read_field)


def within(low: int, high: int | None = None) -> AfterValidator:
    """A validator that holds a number from `low` to `high`, both included."""

    def check(value: Fraction) -> Fraction:
        if value < low or (high is not None and value > high):
            allowed = f"{low} or more" if high is None else f"from {low} to {high}"
            raise BadValueError(f"{show(value)} is out of range.", f"Give a value {allowed}.")
        return value

    return AfterValidator(check)


def _check_above_zero(value: Fraction) -> Fraction:
    if value <= 0:
        raise BadValueError(f"{show(value)} is out of range.", "Give a value above 0.")
    return value


def _read_text(text: str, _: Dialect) -> str:
    if _CONTROL_CHARACTER.search(text):
        raise BadValueError(f"{quote(text)} holds a control character.", "Type it again.")
    return text


def _read_number(text: str, dialect: Dialect) -> Fraction:
    return values.number(text, dialect.decimal)


def _read_whole_number(text: str, dialect: Dialect) -> int:
    if len(text) < 10 and text.isascii() and text.isdigit():  # the usual case, for speed
        return int(text)
    value = _read_number(text, dialect)
    if value.denominator != 1:
        raise BadValueError(f"{quote(text)} is not a whole number.", "Round it.")
    return int(value)


def _read_percent(text: str, dialect: Dialect) -> Fraction:
    return _read_number(text.removesuffix("%").strip(), dialect)


def _read_share(text: str, dialect: Dialect) -> Fraction:
    if text.endswith("%"):
        return _read_percent(text, dialect) / 100
    return _read_number(text, dialect)


def _read_flag(text: str, _: Dialect) -> bool:
    return values.flag(text)


def _normalize_code(value: Any) -> Any:
    return values.normalize_word(show(value)) if isinstance(value, str | bool) else value


def _json_type(kind: str | list[str], **keywords: str) -> WithJsonSchema:
    """What a published JSON schema calls a field. pydantic cannot tell that from a validator of ours."""
    return WithJsonSchema({"type": kind, **keywords})


_AS_TYPED = text_validator(_read_text)
Text = Annotated[str, _AS_TYPED, _json_type(["string", "number"])]
"""An id, a name or other text, kept as it is typed."""
Explanation = Annotated[str, text_validator(_read_text), _json_type(["string", "number"])]
"""Text that gives a reason. Unlike a name, it is blank if it says only "none" or "NA"."""
Number = Annotated[Fraction, text_validator(_read_number), _json_type("number")]
Amount = Annotated[Number, within(0)]
Positive = Annotated[Number, AfterValidator(_check_above_zero)]
Share = Annotated[Fraction, text_validator(_read_share), within(0, 1), _json_type("number")]
"""From 0 to 1. Both `0.05` and `5%` give 0.05."""
Percent = Annotated[Fraction, text_validator(_read_percent), within(0, 100), _json_type("number")]
"""From 0 to 100. Both `5` and `5%` give 5."""
Whole = Annotated[int, text_validator(_read_whole_number), _json_type("integer")]
Count = Annotated[Whole, within(0)]
Year = Annotated[Whole, within(1950, 2199)]
Month = Annotated[Whole, within(1, 12)]
HourEnding = Annotated[Whole, within(1, 24)]
Flag = Annotated[bool, text_validator(_read_flag), _json_type("boolean")]
Day = Annotated[date, text_validator(times.day), _json_type("string", format="date")]
Moment = Annotated[datetime, text_validator(times.moment), _json_type("string", format="date-time")]
"""An instant, held in UTC."""
Code = BeforeValidator(_normalize_code)
"""For a `Literal` of codes, so that `Pre-Emergency` is `pre_emergency`."""


class CodeList(ABC):
    """Marks a text field as one of a list of codes that is kept elsewhere. It validates as a `Literal` with `Code`."""

    @abstractmethod
    def codes(self) -> tuple[str, ...]:
        """The codes, in the order in which users see them."""

    def __get_pydantic_core_schema__(self, _source: Any, handler: GetCoreSchemaHandler) -> CoreSchema:
        literal: Any = Literal  # type checkers refuse a Literal whose values are known only at run time
        return handler.generate_schema(Annotated[literal[self.codes()], Code])


def _unwrap(annotation: Any) -> tuple[Any, list[Any]]:
    """A type without `Annotated` and `| None`, and the validators and markers that it was annotated with."""
    markers: list[Any] = []
    while get_origin(annotation) in (Annotated, Union, UnionType):
        markers += getattr(annotation, "__metadata__", ())
        annotation = next(part for part in get_args(annotation) if part is not NoneType)
    return annotation, markers


def bare_type(annotation: Any) -> Any:
    """A field's type without its validators and without `| None`."""
    bare_type, _ = _unwrap(annotation)
    return bare_type


def declared_fields_first(model: type[Model]) -> dict[str, FieldInfo]:
    """A model's fields, with those that it declares before those that it inherits. pydantic puts them last."""
    names: list[str] = []
    for ancestor in model.__mro__:
        names += vars(ancestor).get("__annotations__", {})
    names += model.model_fields
    return {name: model.model_fields[name] for name in names if name in model.model_fields}


def allowed_codes(field: FieldInfo) -> tuple[str, ...]:
    """The codes that a field allows, or none if it is free text or not text at all."""
    bare_type, inner_markers = _unwrap(field.annotation)
    for marker in [*field.metadata, *inner_markers]:
        if isinstance(marker, CodeList):
            return marker.codes()
    return get_args(bare_type) if get_origin(bare_type) is Literal else ()


def is_name(field: FieldInfo) -> bool:
    """Whether a field is of the type `Text`, and so may hold an id or a name."""
    _, inner_markers = _unwrap(field.annotation)
    return any(marker is _AS_TYPED for marker in [*field.metadata, *inner_markers])


def validation_problems(
    error: ValidationError, model: Any = None
) -> Iterator[tuple[tuple[str | int, ...], BadValueError]]:
    """Each of pydantic's complaints, as the path to the field and what is wrong with its value.

    `model` is the one that was validated. It is needed only to suggest a field in place of an unknown one.
    """
    for complaint in error.errors():
        yield complaint["loc"], _in_plain_words(complaint, model)


def _in_plain_words(complaint: ErrorDetails, model: Any) -> BadValueError:
    kind = complaint["type"]
    value = complaint["input"]
    details = complaint.get("ctx", {})
    validator_error = details.get("error")
    if isinstance(validator_error, BadValueError):
        return validator_error
    if kind == "literal_error":
        allowed_codes = re.findall("'(.*?)'", details["expected"])  # pydantic writes them as 'a', 'b' or 'c'
        return BadValueError(f"{quote(value)} is not a known code.", suggest(str(value), allowed_codes))
    if kind == "extra_forbidden":
        *parent_path, name = complaint["loc"]
        known_fields = _field_names_at(model, parent_path)
        return BadValueError(f"{quote(name)} is not a known field.", suggest(str(name), known_fields))
    if kind == "missing" or value is None:
        return BadValueError("It is missing.", "Fill it in.")
    if kind in ("model_type", "dict_type"):
        return BadValueError("It is not a set of named fields.", "Write it as name: value pairs.")
    if kind in ("list_type", "tuple_type"):
        return BadValueError("It is not a list.", "Write it as [first, second].")
    return BadValueError(f"{complaint['msg']}.", "Correct it.")


def _field_names_at(model: Any, path: list[str | int]) -> list[str]:
    """The fields of the model that `path` leads to, through models, lists and mappings."""
    current_type = model
    for step in path:
        fields = getattr(current_type, "model_fields", None)
        if fields:
            inner_type = fields[step].annotation
        else:
            # The items' type is the last that is named in list[X], tuple[X, ...] and dict[K, X].
            inner_type = [argument for argument in get_args(current_type) if argument is not ...][-1]
        current_type = bare_type(inner_type)
    return list(current_type.model_fields)


def validate(model: Any, tree: Any, name: str, dialect: Dialect = _DEFAULT_DIALECT, content: Any = None) -> Any:
    """Read `tree` as an instance of `model`, or refuse it with every fault placed in the file `name`.

    If a changed copy of the tree is to be read, give that as `content`. The tree then only says where things stood.
    """
    try:
        return model.model_validate(tree if content is None else content, context=dialect)
    except ValidationError as error:
        faults = [bad_value.at(locate(name, tree, path)) for path, bad_value in validation_problems(error, model)]
        raise InputError(faults) from None
