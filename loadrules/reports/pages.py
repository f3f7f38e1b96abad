"""Letters as HTML. Every value is escaped, and none is ever read as a template."""

import re
from collections.abc import Iterable, Mapping
from datetime import date
from functools import cache
from typing import Any, NamedTuple

import jinja2
import pandas as pd

from loadrules.core import figures
from loadrules.core.exact import Exact
from loadrules.core.findings import by_rule
from loadrules.core.frames import records
from loadrules.engine.entries import Entry, Parameter, literal
from loadrules.formats.output import is_number, texts
from loadrules.grid import clock

_WORDS = {"fsl": "FSL", "gld": "GLD", "prd": "PRD", "cbl": "CBL", "edc": "EDC", "csp": "CSP", "lse": "LSE"}
_WORDS |= {"kw": "kW", "mw": "MW", "kwh": "kWh", "mwh": "MWh", "gwh": "GWh", "plc": "PLC", "id": "ID", "pct": "%"}
_WORDS |= {"eso": "ESO", "cc": "CC", "true": "yes", "false": "no"}
_LONGEST_VALUE = 300
_PHRASES = {"non_firm": "Non-Firm", "firm": "Firm", "non_summer": "non-summer", "pre_emergency": "pre-emergency"}


class Cell(NamedTuple):
    text: str
    style: str


def in_words(code: object) -> str:
    """`not_assessed` as `not assessed`."""
    text = figures.show(code)
    return _PHRASES.get(text) or " ".join(_WORDS.get(word, word) for word in text.split("_"))


def cells(frame: pd.DataFrame, columns: Iterable[str], codes: Iterable[str] = ()) -> list[tuple[Cell, ...]]:
    """The rows of a table for print. The columns in `codes` hold our codes, to be put in words."""

    def column(name: str) -> list[Cell]:
        values = frame[name]
        if name == "interval_end":
            return [Cell(label, "time") for label in clock.labels(clock.ending_at(values))]
        if isinstance(values.dtype, pd.DatetimeTZDtype):
            return [Cell(text, "time") for text in values.dt.strftime("%Y-%m-%d %H:%M %Z")]
        if name in codes or pd.api.types.is_bool_dtype(values):
            return [Cell(in_words(text), f"code {text}") for text in texts(values)]
        is_figure = is_number(values) or name in frame.attrs.get("numbers", ())
        style = "number" if is_figure else "time" if pd.api.types.is_datetime64_dtype(values) else "text"
        return [Cell(text, style) for text in texts(values, grouped=True)]

    return list(zip(*map(column, columns), strict=True))


def whole(frame: pd.DataFrame) -> pd.DataFrame:
    """With its figures as whole numbers, where decimals would claim too much."""
    rounded = {
        str(name): pd.Categorical(
            [f"{int(cell):,}" if cell else "" for cell in figures.decimals(column.array.rounded(0), None)]
        )
        for name, column in frame.items()
        if isinstance(column.array, Exact)
    }
    result = frame.assign(**rounded)
    result.attrs["numbers"] = list(rounded)
    return result


def label(code: str) -> str:
    text = in_words(code)
    return text if text.startswith("kW") else text[:1].upper() + text[1:]


def headings(columns: Iterable[str]) -> dict[str, str]:
    return {name: label(name) for name in columns}


def value_of(entry: Entry, longest: int | None = _LONGEST_VALUE) -> str:
    """A parameter's value with its unit."""
    if not isinstance(entry, Parameter):
        return ""
    value = literal(entry.value)
    text = figures.show(value).strip("[]{}")
    if (
        isinstance(value, tuple)
        and len(value) > 3
        and text == ", ".join(map(str, range(_int(value[0]), _int(value[-1]) + 1)))
    ):
        text = f"{value[0]} to {value[-1]}"
    if longest and len(text) > longest:
        return "a table in the rulebook"
    unit = entry.unit.removesuffix("s") if value == 1 else entry.unit
    return f"{unit} {text}" if unit == "hours ending" else f"{text} {unit}".strip()


def _int(value: Any) -> int:
    return int(value) if hasattr(value, "denominator") and abs(value) < 1000 else 0


def long_date(day: date) -> str:
    return f"{day:%B} {day.day}, {day.year}"


@cache
def _environment() -> jinja2.Environment:
    environment = jinja2.Environment(
        loader=jinja2.PackageLoader("loadrules"),
        autoescape=jinja2.select_autoescape(disabled_extensions=["md"], default=True),
        undefined=jinja2.StrictUndefined,
        trim_blocks=True,
        lstrip_blocks=True,
    )
    helpers = (
        figures.show,
        figures.percent,
        in_words,
        cells,
        by_rule,
        value_of,
        long_date,
        records,
        whole,
        label,
        headings,
    )
    environment.filters |= {helper.__name__: helper for helper in helpers}
    environment.tests["figure"] = lambda text: bool(re.fullmatch(r"-?\d+(\.\d+)?", text))
    environment.filters["eastern"] = lambda instant: f"{instant.astimezone(clock.EASTERN):%Y-%m-%d %H:%M %Z}"
    environment.filters["counted"] = figures.count
    return environment


def render(template: str, context: Mapping[str, Any]) -> str:
    return _environment().get_template(template).render(context)
