"""The input models agree with the subjects in the rule files, and with the documentation."""

import re
from pathlib import Path

import pytest

from loadrules.calculators.drop.extract import one_registration
from loadrules.calculators.drop.inputs import DropEvent, Location, Reduction
from loadrules.engine.subjects import columns_of
from loadrules.formats.tables import empty_table
from loadrules.jobs.drop import TABLE_INPUTS
from tests.calculators.drop.portfolio import drop_rules, gld, meter, portfolio, rulebook

DOCS = Path(__file__).parents[3] / "docs" / "load-drops.md"
FACT_KIND_BY_DTYPE = {"exact": "number", "Int64": "number", "boolean": "flag", "datetime64[s]": "date", "str": "text"}


@pytest.mark.parametrize(("model", "subject"), [(Location, "location"), (DropEvent, "event"), (Reduction, "report")])
def test_every_column_is_declared_on_its_subject_with_the_same_type(model, subject):
    book = rulebook()
    declared = columns_of(f"drop.{subject}", book.subjects)
    for name, dtype in empty_table(model).dtypes.items():
        if name in declared.labels:
            continue
        assert f"drop.{name}" in declared.entry_ids, f"Declare {name} on the subject {subject}, as a fact or a label."
        fact = book.entries[f"drop.{name}"]
        declared_kind = drop_rules(fact.revisions[-1]).edition.kind(f"drop.{name}").name
        model_kind = FACT_KIND_BY_DTYPE[str(dtype)]
        assert declared_kind == model_kind, (
            f"The fact {name} is of kind {declared_kind}, and its field gives {model_kind}. Correct the fact's kind, "
            "or give the field a type from core/models.py, such as Amount for a number."
        )


def test_a_location_and_an_event_share_only_the_columns_that_join_them():
    """A call has the columns of both, so any other shared name would hide one of the two."""
    assert Location.model_fields.keys() & DropEvent.model_fields.keys() == {"zone", "registration_id"}


@pytest.mark.parametrize("declared", TABLE_INPUTS, ids=lambda declared: declared.name)
def test_every_column_is_documented(declared):
    code_spans = re.findall(r"`([^`\n]+)`", DOCS.read_text(encoding="utf-8"))
    documented = set(re.findall(r"\w+", " ".join(code_spans)))
    undocumented = declared.shape.model_fields.keys() - documented
    assert not undocumented, "Add these to docs/load-drops.md."


def test_a_registrations_extract_holds_nothing_of_another_registration():
    inputs = portfolio(
        locations=[{}, gld("regression", registration_id="S", location_id="B", station="BWI")],
        events=[{}, {"event_id": "F", "registration_id": "S"}, {"event_id": "G", "zone": "BGE"}],
        meter=meter(1000) + meter(1000, location="B"),
        generation=meter(400, location="B"),
        temperature=meter(80, location="PHL") + meter(80, location="BWI"),
        comparable_days=[{"event_id": "E", "location_id": "B", "comparable_day": "2026-07-14"}],
        lmp=[{"interval_end": "2026-07-15 15:00", "lmp": 1}],
        reductions=[{"zone": "PECO", "kind": "loss_of_load", "interval_end": "2026-07-15 15:00"}],
    )
    extract = one_registration(inputs, "R")
    assert extract.registrations["location_id"].tolist() == ["A"]
    assert extract.events["event_id"].tolist() == ["E"]
    assert extract.meter.keys.tolist() == ["A"]
    for left_out in (extract.generation.keys, extract.temperature.keys, extract.comparable_days, extract.lmp):
        assert left_out.empty
    assert extract.reductions.empty
    assert one_registration(inputs, "S").temperature.keys.tolist() == ["BWI"]
