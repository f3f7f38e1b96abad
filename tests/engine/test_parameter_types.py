import json

import pytest

from loadrules.core.errors import BadValueError, InputError
from loadrules.engine.parameter_types import ParameterType
from tests.engine.orchard import orchard_book, overlaid, rules_of


@pytest.mark.parametrize(
    ("kind", "value"),
    [
        ("number", "0"),
        ("number", "9.0"),
        ("whole number", "9"),
        ("flag", "false"),
        ("date", "2026-06-30"),
        ("text", "12"),
        ("list of whole number", ["1", "2"]),
        ("mapping from whole number to list of number", {"2030": ["0.5"]}),
        ("record", {"a": ["99", {"b": None}]}),
    ],
)
def test_a_value_of_its_kind_and_in_range_passes(kind, value):
    assert ParameterType(kind=kind, minimum=0, maximum=9).check(value) is None


@pytest.mark.parametrize(
    ("kind", "value", "said"),
    [
        ("number", "-0.01", "Give a value from 0 to 9."),
        ("number", "9.01", "Give a value from 0 to 9."),
        ("whole number", "2.5", "Give a whole number from 0 to 9."),
        ("number", ["1"], "is not a single value"),
        ("flag", "1", "is not a flag"),
        ("date", "June", "is not a date"),
        ("list of number", "1", "is not a list"),
        ("list of number", ["1", "10"], "10 is out of range"),
        ("mapping from text to number", ["1"], "is not a mapping"),
        ("mapping from text to number", {"a": "10"}, "10 is out of range"),
        ("mapping from date to number", {"a": "1"}, "is not a date"),
    ],
)
def test_any_other_is_refused(kind, value, said):
    with pytest.raises(BadValueError) as refusal:
        ParameterType(kind=kind, minimum=0, maximum=9).check(value)
    assert said in f"{refusal.value.cause} {refusal.value.fix}"


def test_an_unknown_kind_is_placed():
    with pytest.raises(InputError, match=r"parameters\.pickers\.kind: 'integer' is not a kind of parameter"):
        orchard_book("kind: whole number", "kind: integer")


def test_a_setting_is_held_to_the_range():
    assert rules_of(orchard_book().setting({"pickers": "9"})).as_int("pickers") == 9
    with pytest.raises(InputError, match=r"--set pickers: 10 is out of range\. Give a whole number from 1 to 9"):
        orchard_book().setting({"pickers": "10"})


@pytest.mark.parametrize("fields", ["value: 10", "value: 10, maximum: 99", "by_revision: {1: {value: 10}}"])
def test_an_overlay_is_held_to_the_shipped_range(fields):
    with pytest.raises(InputError, match=r"mine\.yaml, line 4.*10 is out of range"):
        overlaid(f"parameters: {{pickers: {{{fields}}}}}")


def test_a_stored_pack_opens_whatever_its_values_but_a_calculator_is_not_given_one_out_of_range():
    pack = json.loads(orchard_book().pack())
    pack["entries"]["orchard.pickers"]["value"] = "1000000"
    rules = rules_of(orchard_book().unpacked(json.dumps(pack).encode(), "letter.pdf"))
    with pytest.raises(InputError, match=r"letter\.pdf, orchard\.pickers.*out of range"):
        rules.as_int("pickers")
