"""YAML and JSON into models, with each fault placed in its file."""

from fractions import Fraction
from typing import Annotated, Literal

import pytest

from loadrules.core.errors import InputError
from loadrules.core.models import Code, Model, Share, Text, validate
from loadrules.core.tree import parse_json, parse_yaml


class Site(Model):
    name: Text
    share: Share | None = None
    program: Annotated[Literal["pre_emergency", "economic"], Code] = "economic"


class SiteList(Model):
    sites: list[Site]


def read(text):
    return validate(SiteList, parse_yaml(text, "sites.yaml"), "sites.yaml")


def test_scalars_stay_as_typed_and_empty_fields_are_left_out():
    assert parse_yaml("a: no\nb: 0123\nc:\nd: 'null'", "x") == {"a": "no", "b": "0123", "d": "null"}
    assert parse_json('{"a": 1.10, "b": null, "c": " "}', "x") == {"a": "1.10"}


def test_a_merge_brings_in_only_the_fields_that_are_not_given():
    tree = parse_yaml("base: &base {a: 1, b: 2, c: 3}\nchanged: {<<: *base, b: 5, c: null}", "x")
    assert tree["changed"] == {"a": "1", "b": "5"}


@pytest.mark.parametrize(
    ("text", "fault"),
    [
        ("a: 1\na: 2", "x, line 2: 'a' is given twice"),
        ("a: *b", "refers to nothing above it"),
        ("a: {<<: 1}", "is not followed by a mapping"),
        ("a: 1\n---\nb: 2", "several YAML documents"),
        ("[" * 41 + "]" * 41, "levels of nesting"),
    ],
)
def test_bad_yaml_is_refused(text, fault):
    with pytest.raises(InputError, match=fault):
        parse_yaml(text, "x")


def test_a_field_gives_its_text_a_type():
    [site] = read("sites: [{name: 007, share: 5%, program: Pre-Emergency}]").sites
    assert site.name == "007"
    assert site.share == Fraction(1, 20)
    assert site.program == "pre_emergency"


def test_every_fault_is_placed_and_has_a_fix():
    with pytest.raises(InputError) as refusal:
        read("sites:\n- name: A\n  share: 5\n- nme: B\n  program: economy")
    assert [str(fault) for fault in refusal.value.faults] == [
        "sites.yaml, line 3, sites[1].share: 5 is out of range. "
        "Give a value from 0 to 1, or a percentage with its sign, such as 70%.",
        "sites.yaml, line 4, sites[2].name: It is missing. Fill it in.",
        "sites.yaml, line 5, sites[2].program: 'economy' is not a known code. "
        "Did you mean economic? Use one of: pre_emergency, economic.",
        "sites.yaml, line 4, sites[2].nme: 'nme' is not a known field. "
        "Did you mean name? Use one of: name, share, program.",
    ]
