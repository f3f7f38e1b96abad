"""Field types for the models that describe inputs, and their validation errors as faults."""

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
from pydantic_core import CoreSchema

from loadrules.core import times, values
from loadrules.core.errors import BadValueError, Fault, InputError, quote, suggest
from loadrules.core.figures import show
from loadrules.core.tree import locate
from loadrules.core.values import Dialect

_PLAIN = Dialect()


class Model(BaseModel):
    model_config = ConfigDict(extra="forbid", frozen=True, defer_build=True, use_attribute_docstrings=True)


M = TypeVar("M", bound=Model)


@dataclass(frozen=True)
class Document(Generic[M]):
    """A file's content, which can still say where each field stood."""

    content: M
    name: str
    tree: Any

    def place(self, *path: str | int) -> str:
        return locate(self.name, self.tree, path)


def typed(read: Callable[[str, Dialect], Any]) -> PlainValidator:
    """A validator that reads a field's text in the dialect of its file."""

    def validate(value: Any, info: ValidationInfo) -> Any:
        if type(value) is str:
            return read(value.strip(), info.context or _PLAIN)
        if value is None or isinstance(value, list | dict):
            cause = "It is blank." if value is None else "It holds several values."
            raise BadValueError(cause, "Give one value.")
        return read(show(value), _PLAIN)

    return PlainValidator(validate)


def within(low: int, high: int | None = None) -> AfterValidator:
    def check(value: Fraction) -> Fraction:
        if value < low or (high is not None and value > high):
            allowed = f"{low} or more" if high is None else f"from {low} to {high}"
            raise BadValueError(f"{show(value)} is out of range.", f"Give a value {allowed}.")
        return value

    return AfterValidator(check)


def _above_zero(value: Fraction) -> Fraction:
    if value <= 0:
        raise BadValueError(f"{show(value)} is out of range.", "Give a value above 0.")
    return value


def _whole(text: str, dialect: Dialect) -> int:
    if len(text) < 10 and text.isascii() and text.isdigit():
        return int(text)
    value = values.number(text, dialect.decimal)
    if value.denominator != 1:
        raise BadValueError(f"{quote(text)} is not a whole number.", "Round it.")
    return int(value)


def _share(text: str, dialect: Dialect) -> Fraction:
    return values.number(text.removesuffix("%").strip(), dialect.decimal) / (100 if text.endswith("%") else 1)


def _text(text: str, _: Dialect) -> str:
    if re.search("[\0-\x08\x0b\x0c\x0e-\x1f\ud800-\udfff]", text):
        raise BadValueError(f"{quote(text)} holds a control character.", "Type it again.")
    return text


def _schema(kind: str | list[str], **more: str) -> WithJsonSchema:
    return WithJsonSchema({"type": kind, **more})


Text = Annotated[str, typed(_text), _schema(["string", "number"])]
Number = Annotated[Fraction, typed(lambda text, dialect: values.number(text, dialect.decimal)), _schema("number")]
Amount = Annotated[Number, within(0)]
Positive = Annotated[Number, AfterValidator(_above_zero)]
Share = Annotated[Fraction, typed(_share), within(0, 1), _schema("number")]
Percent = Annotated[
    Fraction,
    typed(lambda text, dialect: values.number(text.removesuffix("%").strip(), dialect.decimal)),
    within(0, 100),
    _schema("number"),
]
Whole = Annotated[int, typed(_whole), _schema("integer")]
Count = Annotated[Whole, within(0)]
Year = Annotated[Whole, within(1950, 2199)]
Month = Annotated[Whole, within(1, 12)]
HourEnding = Annotated[Whole, within(1, 24)]
Flag = Annotated[bool, typed(lambda text, _: values.flag(text)), _schema("boolean")]
Day = Annotated[date, typed(times.day), _schema("string", format="date")]
Moment = Annotated[datetime, typed(times.moment), _schema("string", format="date-time")]
Code = BeforeValidator(lambda value: values.word(show(value)) if isinstance(value, str | bool) else value)
"""For a `Literal` of codes, so that `Pre-Emergency` is `pre_emergency`."""


class CodeList(ABC):
    """Marks a text field as one of a list of codes that is kept elsewhere. It validates as a `Literal` with `Code`."""

    @abstractmethod
    def codes(self) -> tuple[str, ...]:
        """The codes, in the order in which users see them."""

    def __get_pydantic_core_schema__(self, _source: Any, handler: GetCoreSchemaHandler) -> CoreSchema:
        literal: Any = Literal
        return handler.generate_schema(Annotated[literal[self.codes()], Code])


def bare(annotation: Any) -> Any:
    """A field's type without its validators and without `| None`."""
    origin = get_origin(annotation)
    if origin is Annotated or origin in (Union, UnionType):
        return bare(next(part for part in get_args(annotation) if part is not NoneType))
    return annotation


def own_first(model: type[Model]) -> dict[str, FieldInfo]:
    """A model's fields, its own before those it inherits."""
    names = [name for base in model.__mro__ for name in vars(base).get("__annotations__", {})]
    return {name: model.model_fields[name] for name in [*names, *model.model_fields] if name in model.model_fields}


def codes(field: FieldInfo) -> tuple[str, ...]:
    """The codes that a field allows, or none if it is free text or not text at all."""
    annotation, markers = field.annotation, list(field.metadata)
    while get_origin(annotation) in (Annotated, Union, UnionType):
        markers += getattr(annotation, "__metadata__", ())
        annotation = next(part for part in get_args(annotation) if part is not NoneType)
    for marker in markers:
        if isinstance(marker, CodeList):
            return marker.codes()
    return get_args(annotation) if get_origin(annotation) is Literal else ()


def problems(error: ValidationError, model: Any = None) -> Iterator[tuple[tuple[str | int, ...], BadValueError]]:
    """Each of pydantic's complaints as a path, a cause and a fix."""
    for item in error.errors():
        path, kind, context = item["loc"], item["type"], item.get("ctx", {})
        if isinstance(context.get("error"), BadValueError):
            yield path, context["error"]
        elif kind == "literal_error":
            fix = suggest(str(item["input"]), re.findall("'(.*?)'", context["expected"]))
            yield path, BadValueError(f"{quote(item['input'])} is not a known code.", fix)
        elif kind == "extra_forbidden":
            fix = suggest(str(path[-1]), _fields_at(model, path[:-1]))
            yield path, BadValueError(f"{quote(path[-1])} is not a known field.", fix)
        elif kind == "missing" or item["input"] is None:
            yield path, BadValueError("It is missing.", "Fill it in.")
        elif kind in ("model_type", "dict_type"):
            yield path, BadValueError("It is not a set of named fields.", "Write it as name: value pairs.")
        elif kind in ("list_type", "tuple_type"):
            yield path, BadValueError("It is not a list.", "Write it as [first, second].")
        else:
            yield path, BadValueError(f"{item['msg']}.", "Correct it.")


def _fields_at(model: Any, path: tuple[str | int, ...]) -> list[str]:
    for step in path:
        fields = getattr(model, "model_fields", None)
        model = bare(fields[step].annotation if fields else [a for a in get_args(model) if a is not ...][-1])
    return list(model.model_fields)


def validate(model: Any, tree: Any, name: str, dialect: Dialect = _PLAIN) -> Any:
    """`tree` as an instance of `model`, or a refusal that places every fault in the file `name`."""
    try:
        return model.model_validate(tree, context=dialect)
    except ValidationError as error:
        faults: list[Fault] = [bad.at(locate(name, tree, path)) for path, bad in problems(error, model)]
        raise InputError(faults) from None
