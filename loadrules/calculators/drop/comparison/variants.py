"""The variants in a rulebook, and which of them each location has chosen.

A variant is a parameter called `baseline_NAME` whose value is a mapping. `rules/drop/baseline_variants.yaml` describes
its fields. Each is an entry of its own, so that an overlay can add one without repeating the others.
"""

import re
from collections.abc import Iterable
from dataclasses import replace
from fractions import Fraction
from typing import Any, NamedTuple

import numpy as np
import pandas as pd

from loadrules.calculators.drop import AREA
from loadrules.calculators.drop.comparison import adjustments
from loadrules.calculators.drop.comparison.registry import METHODS
from loadrules.calculators.drop.comparison.settings import NO_ADJUSTMENT, Variant
from loadrules.core import spelling
from loadrules.core.codes import CodeNames
from loadrules.core.errors import BadValueError, Faults, quote, suggest
from loadrules.core.frames import records
from loadrules.core.integers import Ints
from loadrules.core.values import normalize_word, squeeze
from loadrules.engine.entries import Parameter, literal
from loadrules.engine.rulebook import Rulebook
from loadrules.engine.rules import RuleContext, Rules
from loadrules.engine.syntax import name_of

_CUSTOMER_BASELINE = "cbl"
_PREFIX = f"{AREA}.baseline_"
_OWN_FIELDS = ("method", "adjustment", "names", "also_for")
"""The fields of a variant that are not parameters of its method."""
_STANDARD = ("standard", "default")
_HIGH_X_OF_Y = re.compile(r"(?:high|highest|top)?_?(?P<kept>\d{1,9})_?(?:of|out_of|in)_?(?P<considered>\d{1,9})")
_WITH_ADJUSTMENT = re.compile(r"(?P<variant>.+?)_(?:with_|(?=without_))(?P<adjustment>.+)")


class SiteChoice(NamedTuple):
    """What a row of the registrations says of its comparison load, as it was typed."""

    comparison: str | None
    baseline: str | None = None
    adjustment: str | None = None


class ChoiceError(BadValueError):
    """A choice that the rulebook does not offer. `column` is the registrations' column to correct."""

    column = "baseline"


class AdjustmentChoiceError(ChoiceError):
    column = "adjustment"


def distinct_choices(rows: pd.DataFrame) -> tuple[Ints, list[SiteChoice]]:
    """The different choices among some locations or calls, and each row's place in that list."""
    columns = list(SiteChoice._fields)
    numbers = rows.groupby(columns, sort=False, dropna=False).ngroup().to_numpy()
    _, first_rows = np.unique(numbers, return_index=True)
    return numbers, [SiteChoice(**row) for row in records(rows[columns].iloc[first_rows])]


class VariantCatalog:
    """The variants and adjustments that hold under one revision. A faulty variant is refused when this is made."""

    def __init__(self, rules: Rules) -> None:
        self.rules = rules
        self.adjustment_names = adjustments.known_names(rules)
        self.variants: dict[str, Variant] = {}
        self._other_names: dict[str, list[str]] = {}
        self._comparisons: dict[str, list[str]] = {}
        """For each variant, the codes of `comparison` with which a location may name it."""

        faults = Faults()
        for id, entry in rules.edition.entries.items():
            if id.startswith(_PREFIX) and isinstance(entry, Parameter) and isinstance(entry.value, dict):
                with faults.gathering(rules.edition.book.places[id]):
                    self._add(id, entry)
        faults.raise_any()

    @property
    def is_offered(self) -> bool:
        """False for a stored letter whose release had no variants, and so paid no heed to the two columns."""
        return not self.rules.is_newer_than_letter("variant_names")

    def standard(self, method_code: str) -> Variant:
        """What a location gets if it names just the method."""
        method = METHODS[method_code]
        return self.variants.get(method.standard_variant) or Variant(method_code, method.parameters)

    def chosen(self, choice: SiteChoice) -> Variant | None:
        """The variant that a location has chosen, or None if nothing is estimated for it. Raises `ChoiceError`."""
        if not self.is_offered:
            choice = SiteChoice(choice.comparison)
        variant, adjustment = self._read_baseline(choice.baseline or _STANDARD[0])
        if choice.adjustment:
            in_its_own_column = self._read_adjustment(choice.adjustment)
            if adjustment not in (None, in_its_own_column):
                cause = f"{quote(choice.adjustment)} contradicts the baseline {quote(choice.baseline)}."
                raise AdjustmentChoiceError(cause, "Name the adjustment in one place.")
            adjustment = in_its_own_column

        if choice.comparison is None or choice.comparison not in METHODS:
            return None
        variant = variant or self.standard(choice.comparison)
        comparisons = self._comparisons.get(variant.name, [variant.method])
        if choice.comparison not in comparisons:
            cause = f"{quote(choice.baseline)} is not a variant of the comparison {choice.comparison}."
            raise ChoiceError(cause, f"Leave it blank, or make the comparison {' or '.join(comparisons)}.")
        if adjustment is None:
            return variant
        _require_adjustable(variant.method, adjustment)
        return replace(variant, adjustment=adjustment)

    # Reading a location's words

    def _read_baseline(self, text: str) -> tuple[Variant | None, str | None]:
        """The variant, or None for the standard one, and any adjustment in a name such as 7 Day Types with WSA."""
        try:
            return self._read_variant(text), None
        except ChoiceError as problem:
            parts = _WITH_ADJUSTMENT.fullmatch(normalize_word(text))
            if not parts:
                raise
            try:
                return self._read_variant(parts["variant"]), self._read_adjustment(parts["adjustment"])
            except ChoiceError:
                raise problem from None

    def _read_variant(self, text: str) -> Variant | None:
        try:
            return self.variants[CodeNames(self.variants, self._other_names).read(text)]
        except BadValueError:
            words = normalize_word(text)
        if words in _STANDARD:
            return None
        counts = _HIGH_X_OF_Y.fullmatch(words)
        if counts:
            return self._high_x_of_y(int(counts["kept"]), int(counts["considered"]))
        fix = _use_one_of(text, [*self.variants, "high_X_of_Y (such as high_5_of_10)"])
        raise ChoiceError(f"{quote(text)} is not a baseline in the rulebook.", fix)

    def _high_x_of_y(self, kept: int, considered: int) -> Variant:
        """The standard customer baseline, with other counts for a weekday."""
        if not 1 <= kept <= considered:
            cause = f"A baseline cannot keep {kept} of {considered} days."
            raise ChoiceError(cause, "Give the days kept and then the days considered, as in high_5_of_10.")
        standard = self.standard(_CUSTOMER_BASELINE)
        values = dict(standard.values)
        for name, count in (("cbl_days_kept", kept), ("cbl_days", considered)):
            values[name] = values.get(name, {}) | {"weekday": Fraction(count)}
        name = f"high_{kept}_of_{considered}"
        return replace(standard, name=name, title=f"High {kept} of {considered} on weekdays", values=values)

    def _read_adjustment(self, text: str) -> str:
        try:
            return CodeNames(self.adjustment_names, self.adjustment_names).read(text)
        except BadValueError:
            cause = f"{quote(text)} is not an adjustment in the rulebook."
            raise AdjustmentChoiceError(cause, _use_one_of(text, self.adjustment_names)) from None

    # Reading a variant's entry

    def _add(self, id: str, entry: Parameter) -> None:
        fields = entry.value
        name = id.removeprefix(_PREFIX)
        method_code = _one_of(fields.get("method", _CUSTOMER_BASELINE), METHODS, "a method")
        standard = self.standard(method_code)
        adjustment = self._read_adjustment(str(fields.get("adjustment", standard.adjustment)))
        _require_adjustable(method_code, adjustment)

        values = {}
        for parameter, value in fields.items():
            if parameter not in _OWN_FIELDS:
                _one_of(parameter, [*standard.parameters, *_OWN_FIELDS], f"a parameter of {method_code}")
                values[parameter] = self._checked_value(parameter, value)
        if values.keys() & {"cbl_days", "cbl_days_kept"}:
            self._require_enough_days(values)

        shipped_names = self.rules.edition.parameter(f"{AREA}.variant_names").value.get(name, [])
        other_names = [*shipped_names, *_as_list(fields.get("names"))]
        self._require_new_names([name, *other_names])
        also_for = [_one_of(code, METHODS, "a method") for code in _as_list(fields.get("also_for"))]
        self._other_names[name] = other_names
        self._comparisons[name] = [method_code, *also_for]
        self.variants[name] = Variant(
            method_code, standard.parameters, name, entry.title, name_of(id), values=values, adjustment=adjustment
        )

    def _checked_value(self, parameter: str, value: Any) -> Any:
        """A variant's value for a parameter is held to that parameter's own type, range and keys."""
        id = f"{AREA}.{parameter}"
        try:
            self.rules.edition.book.parameter_types[id].check(value)
            if isinstance(value, dict):
                for key in value:
                    _one_of(key, self.rules.edition.value(id), "one of its keys")
        except BadValueError as problem:
            raise BadValueError(f"{parameter}: {problem.cause}", problem.fix) from None
        return literal(value)

    def _require_enough_days(self, values: dict[str, Any]) -> None:
        considered = self.rules.edition.value(f"{AREA}.cbl_days") | values.get("cbl_days", {})
        kept = self.rules.edition.value(f"{AREA}.cbl_days_kept") | values.get("cbl_days_kept", {})
        for day_type in sorted(kept.keys() & considered.keys()):
            if kept[day_type] > considered[day_type]:
                cause = f"On a {day_type} it would keep {kept[day_type]} of {considered[day_type]} days."
                raise BadValueError(cause, "Lower cbl_days_kept, or raise cbl_days.")

    def _require_new_names(self, names: list[str]) -> None:
        variant_by_key = CodeNames(self.variants, self._other_names).code_by_key
        for name in names:
            if squeeze(name) in variant_by_key:
                cause = f"{quote(name)} is already a name of {variant_by_key[squeeze(name)]}."
                raise BadValueError(cause, "Give this variant another name.")


def choice_faults(catalog: VariantCatalog, locations: pd.DataFrame) -> Faults:
    """A fault for each row of the registrations that names a baseline or an adjustment which it cannot have."""
    numbers, choices = distinct_choices(locations)
    faults = Faults()
    for number, choice in enumerate(choices):
        try:
            catalog.chosen(choice)
        except ChoiceError as problem:
            places = locations["place"][numbers == number]
            faults.extend(problem.at(f"{place}, column {problem.column}") for place in places)
    return faults


def catalogs_of(book: Rulebook) -> list[VariantCatalog]:
    """A catalog for each revision, for work that is done before it is known which of them apply."""
    # A context of its own, so that what is read here is not listed among the rules that the result applied.
    context = RuleContext(book)
    return [VariantCatalog(context.rules(AREA, revision)) for revision in book.revisions(AREA)]


def possible_variants(catalogs: Iterable[VariantCatalog], choice: SiteChoice) -> list[tuple[Rules, Variant]]:
    """What a choice means under each revision that accepts it."""
    possible = []
    for catalog in catalogs:
        try:
            variant = catalog.chosen(choice)
        except ChoiceError:
            continue  # It is refused later, if an event falls under that revision.
        if variant:
            possible.append((catalog.rules, variant))
    return possible


def reads_weather(book: Rulebook, locations: pd.DataFrame) -> bool:
    """Whether the method or the adjustment of any of these locations reads temperatures."""
    catalogs = catalogs_of(book)
    _, choices = distinct_choices(locations)
    for choice in choices:
        for rules, variant in possible_variants(catalogs, choice):
            if METHODS[variant.method].uses_weather or adjustments.reads_weather(rules, variant.adjustment):
                return True
    return False


def _require_adjustable(method_code: str, adjustment: str) -> None:
    if adjustment != NO_ADJUSTMENT and not METHODS[method_code].is_adjustable:
        adjustable = " or ".join(code for code, method in METHODS.items() if method.is_adjustable)
        cause = f"The method {method_code} takes no adjustment."
        raise AdjustmentChoiceError(cause, f"Leave the adjustment out, or use {adjustable}.")


def _one_of(word: Any, options: Iterable[str], what: str) -> str:
    if not isinstance(word, str) or word not in options:
        raise BadValueError(f"{quote(word)} is not {what}.", suggest(str(word), options))
    return word


def _use_one_of(text: str, options: Iterable[str]) -> str:
    """As `suggest`, but it lists the options however many an overlay has added."""
    meant = spelling.intended(text, options)
    guess = f"Did you mean {meant[0]}? " if len(meant) == 1 else ""
    return f"{guess}Use one of: {', '.join(options)}."


def _as_list(words: Any) -> list[str]:
    """A single word may be written without brackets."""
    if words is None:
        return []
    return [str(word) for word in words] if isinstance(words, list) else [str(words)]
