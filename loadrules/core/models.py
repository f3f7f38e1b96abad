"""The base and the field types of the models that describe inputs, and their validation errors as faults.

Every value reaches a model as text. The field's type, such as `Amount` or `Day`, says how that text is read.
"""

import re
from abc import ABC, abstractmethod
from collections.abc import Callable, Iterator, Mapping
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

from loadrules.core import periods, times, units, values
from loadrules.core.codes import CodeNames
from loadrules.core.errors import BadValueError, InputError, quote, suggest
from loadrules.core.field_help import field_docstrings
from loadrules.core.figures import show
from loadrules.core.tree import locate
from loadrules.core.values import Dialect

_CONTROL_CHARACTER = re.compile("[\0-\x08\x0b\x0c\x0e-\x1f\ud800-\udfff]")
"""What a workbook or a UTF-8 file cannot hold. Tabs and line breaks are allowed."""
_DEFAULT_DIALECT = Dialect()
_YEARS = range(1950, 2200)
_YEAR_OF_TEXT = {str(year): year for year in _YEARS}


class Model(BaseModel):
    # A row of an input table, a part of a document, or a command's options. The docstring under each field is shown
    # to users as its help. A model is built on first use, so that a command does not wait for those of the others.
    model_config = ConfigDict(extra="forbid", frozen=True, defer_build=True)

    @classmethod
    def __pydantic_init_subclass__(cls, **options: Any) -> None:
        for name, docstring in field_docstrings(cls).items():
            if name in cls.model_fields and not cls.model_fields[name].description:
                cls.model_fields[name].description = docstring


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


@dataclass(frozen=True)
class Remark:
    """Marks a field for which some texts are accepted with a note. `core.remarks` gathers the notes."""

    name: str
    message: Callable[[str], str | None]
    """What to tell the user of a text, or None if it needs no note."""
    cure: str


def _text_of(value: Any, info: ValidationInfo) -> tuple[str, Dialect]:
    """A field's value as text, and the dialect in which to read it."""
    if type(value) is str:
        return value.strip(), info.context or _DEFAULT_DIALECT
    if value is None:
        raise BadValueError("It is blank.", "Give one value.")
    if isinstance(value, list | dict):
        raise BadValueError("It holds several values.", "Give one value.")
    # A number, flag or date from Python is written out and read back, so that it meets the same checks as text.
    return show(value), _DEFAULT_DIALECT


def text_validator(read: Callable[[str, Dialect], Any]) -> PlainValidator:
    """A validator that reads a field's text with `read`, in the dialect of its file."""

    def read_field(value: Any, info: ValidationInfo) -> Any:
        return read(*_text_of(value, info))

    return PlainValidator(read_field)


def within(low: int, high: int | None = None) -> AfterValidator:
    """A validator that holds a number from `low` to `high`, both included."""

    def check(value: Fraction) -> Fraction:
        _check_range(value, low, high)
        return value

    return AfterValidator(check)


def _check_range(value: Fraction | int, low: int, high: int | None) -> None:
    if value < low or (high is not None and value > high):
        allowed = f"{low} or more" if high is None else f"from {low} to {high}"
        raise BadValueError(f"{show(value)} is out of range.", f"Give a value {allowed}.")


def _hint_at_percent(share: Fraction) -> Fraction:
    if 1 < share <= 100:
        fix = "Give a value from 0 to 1, or a percentage with its sign, such as 70%."
        raise BadValueError(f"{show(share)} is out of range.", fix)
    return share


def _check_above_zero(value: Fraction) -> Fraction:
    if value <= 0:
        raise BadValueError(f"{show(value)} is out of range.", "Give a value above 0.")
    return value


def _read_text(text: str, _: Dialect) -> str:
    if _CONTROL_CHARACTER.search(text):
        raise BadValueError(f"{quote(text)} holds a control character.", "Type it again.")
    return text


def _read_number(value: Any, info: ValidationInfo) -> Fraction:
    """Read a figure in the unit of its field, whether or not a unit is typed with it."""
    text, dialect = _text_of(value, info)
    unit = units.unit_of_field(info.field_name or dialect.field)
    return units.quantity(text, unit, dialect.decimal)


def _read_whole_number(value: Any, info: ValidationInfo) -> int:
    if type(value) is str and len(value) < 10 and value.isascii() and value.isdigit():  # the usual case, for speed
        return int(value)
    number = _read_number(value, info)
    if number.denominator != 1:
        raise BadValueError(f"{quote(value)} is not a whole number.", "Round it.")
    return int(number)


def _read_percent(text: str, dialect: Dialect) -> Fraction:
    return units.quantity(text, "%", dialect.decimal)


def _read_share(text: str, dialect: Dialect) -> Fraction:
    return units.quantity(text, "a ratio", dialect.decimal)


def _read_year(value: Any, info: ValidationInfo) -> int:
    if type(value) is str and value in _YEAR_OF_TEXT:  # the usual case, for speed
        return _YEAR_OF_TEXT[value]
    year = _read_whole_number(periods.as_typed(value) if isinstance(value, str) else value, info)
    _check_range(year, _YEARS[0], _YEARS[-1])
    return year


def _number_a_month(value: Any) -> Any:
    is_word = isinstance(value, str) and value.isalpha()
    return (periods.month_number(value) or value) if is_word else value


def _without_he(value: Any) -> Any:
    return re.sub(r"(?i)^he ?(?=\d)", "", value) if isinstance(value, str) else value


def _read_latest_day(text: str, dialect: Dialect) -> date:
    period = periods.find_period(text)
    return period.last_day if period else times.day(text, dialect)


def _which_day_was_taken(text: str) -> str | None:
    period = periods.find_period(text)
    if not period:
        return None
    return f"{quote(periods.as_typed(text))} was read as {period.last_day}, the last day of that {period.name}."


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
Number = Annotated[Fraction, PlainValidator(_read_number), _json_type("number")]
Amount = Annotated[Number, within(0)]
Positive = Annotated[Number, AfterValidator(_check_above_zero)]
Share = Annotated[
    Fraction, text_validator(_read_share), AfterValidator(_hint_at_percent), within(0, 1), _json_type("number")
]
"""From 0 to 1. Both `0.05` and `5%` give 0.05."""
Percent = Annotated[Fraction, text_validator(_read_percent), within(0, 100), _json_type("number")]
"""From 0 to 100. Both `5` and `5%` give 5."""
Whole = Annotated[int, PlainValidator(_read_whole_number), _json_type("integer")]
Count = Annotated[Whole, within(0)]
Year = Annotated[int, PlainValidator(_read_year), _json_type("integer")]
Month = Annotated[Whole, BeforeValidator(_number_a_month), within(1, 12)]
"""From 1 to 12, or by name."""
HourEnding = Annotated[Whole, BeforeValidator(_without_he), within(1, 24)]
Flag = Annotated[bool, text_validator(_read_flag), _json_type("boolean")]
Day = Annotated[date, text_validator(times.day), _json_type("string", format="date")]
LatestDay = Annotated[
    date,
    text_validator(_read_latest_day),
    Remark("period_for_a_day", _which_day_was_taken, "If an earlier day is meant, give that day."),
    _json_type("string", format="date"),
]
"""A day that may be given as a period, such as Q3 2028. Use it only where a later day never favours the submitter."""
Moment = Annotated[datetime, text_validator(times.moment), _json_type("string", format="date-time")]
"""An instant, held in UTC."""
ON_THE_WALL_CLOCK = "on the wall clock"
EventTime = Annotated[Moment, ON_THE_WALL_CLOCK]
"""An instant that a person copied from a notice or a clock. EST in summer is then more likely a slip than meant."""
Code = BeforeValidator(_normalize_code)
"""For a `Literal` of codes, so that `Pre-Emergency` is `pre_emergency`."""


class ListedCodes(ABC):
    """Marks a text field as one of a list of codes that is kept elsewhere, and that may have other names."""

    @abstractmethod
    def codes(self) -> tuple[str, ...]:
        """The codes, in the order in which users see them."""

    @abstractmethod
    def names(self) -> Mapping[str, list[str]]:
        """The other names of each code that has any."""

    def __get_pydantic_core_schema__(self, _source: Any, handler: GetCoreSchemaHandler) -> CoreSchema:
        code_names = CodeNames(self.codes(), self.names())

        def read(value: Any) -> Any:
            return code_names.read(show(value)) if isinstance(value, str | bool) else value

        literal: Any = Literal  # type checkers refuse a Literal whose values are known only at run time
        return handler.generate_schema(Annotated[literal[self.codes()], BeforeValidator(read)])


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


def markers(field: FieldInfo) -> list[Any]:
    """The validators and other marks with which a field's type is annotated."""
    _, inner_markers = _unwrap(field.annotation)
    return [*field.metadata, *inner_markers]


def allowed_codes(field: FieldInfo) -> tuple[str, ...]:
    """The codes that a field allows, or none if it is free text or not text at all."""
    for marker in markers(field):
        if isinstance(marker, ListedCodes):
            return marker.codes()
    kind = bare_type(field.annotation)
    return get_args(kind) if get_origin(kind) is Literal else ()


def is_model(kind: Any) -> bool:
    """Whether a field's bare type is itself a model."""
    return isinstance(kind, type) and issubclass(kind, Model)


def is_name(field: FieldInfo) -> bool:
    """Whether a field is of the type `Text`, and so may hold an id or a name."""
    return any(marker is _AS_TYPED for marker in markers(field))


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
