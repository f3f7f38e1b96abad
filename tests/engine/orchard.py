"""A small made-up rulebook, for testing the engine apart from PJM's rules."""

from pathlib import Path

from loadrules.engine.audit import audit
from loadrules.engine.rulebook import Rulebook
from loadrules.engine.rules import RuleContext
from tests.support import write

RULES = """
area: orchard
revisions: [1, 2]
cite: A made-up handbook

subjects:
  tree:
    title: One tree
    findings_about: [tree_id]
    labels:
      tree_id: {title: The tree's tag}
    facts:
      fruit: {title: What it bears, choices: [apple, pear]}
      crop_kg: {title: Its crop, unit: kg}
    results: [price, income]
  field:
    title: One field
    findings_about: [field_id]
    labels:
      field_id: {title: The field's number, kind: whole}
    facts:
      hectares: {title: Its size, unit: ha}
    carries: [income]
    results: [income_per_hectare]
  day:
    title: One day
    facts:
      day: {title: The day, kind: date}

parameters:
  least_crop_kg: {title: Least crop, value: 10, kind: number, minimum: 0}
  pickers: {title: Pickers, value: 3, kind: whole number, minimum: 1, maximum: 9}

formulas:
  income: {title: Income, value: crop_kg * price}
  income_per_hectare: {title: Income for each hectare, value: income / hectares}

tables:
  price:
    title: Price for each kg
    hit: unique
    inputs: [fruit]
    rows:
      - {id: apple, when: {fruit: apple}, then: 2}
      - {id: pear, when: {fruit: pear}, then: 3}

checks:
  poor_crop:
    title: The crop is poor
    each: tree
    when: crop_kg < least_crop_kg
    severity: adverse
    message: Only {crop_kg} kg.
    cure: Prune it.
"""
TREES = [{"tree_id": "T1", "fruit": "apple", "crop_kg": 20}, {"tree_id": "T2", "fruit": "pear", "crop_kg": 5}]


def orchard_book(old="", new=""):
    """The rulebook as if it were shipped, with one piece of its text replaced."""
    assert old in RULES
    write("orchard/rules.yaml", RULES.replace(old, new) if old else RULES)
    return Rulebook.from_folder(Path("orchard"))


def overlaid(text):
    write("mine/mine.yaml", f"area: orchard\nrevisions: [1, 2]\ncite: Our policy\n{text}")
    return orchard_book().overlaid(Path("mine"))


def rules_of(book):
    return RuleContext(book).rules("orchard", 2)


def audit_report(book):
    return "\n".join(map(str, audit(book)))
