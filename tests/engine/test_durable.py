"""The second engine must agree with the first."""

import importlib.util
import os
import sys

import pytest

from loadrules.engine import durable, tables
from loadrules.engine.edition import Edition
from loadrules.engine.entries import DecisionTable
from loadrules.engine.rulebook import shipped
from tests.support import DATED_DROP, Output

needs_durable = pytest.mark.skipif(
    sys.version_info >= (3, 13) or not (importlib.util.find_spec("durable") or os.environ.get("CI")),
    reason="durable-rules is not installed: it needs a C compiler, and Python 3.11 or 3.12",
)


@needs_durable
def test_both_engines_agree_over_every_tables_whole_domain():
    compared = 0
    for revision in shipped().revisions():
        edition = Edition(shipped(), revision)
        for id, table in edition.entries.items():
            if isinstance(table, DecisionTable):
                domains = edition.domains(id, table)
                assert (durable.match(table, domains) == tables.match(table, domains)).all(), id
                compared += 1
    assert compared > 10


@needs_durable
def test_durable_decides_the_worked_case_alike(worked_output, monkeypatch):
    asked = []
    run = durable._run
    monkeypatch.setattr(durable, "_MATCHED", {})
    monkeypatch.setattr(durable, "_run", lambda table, domains: asked.append(table.title) or run(table, domains))
    assert Output(*DATED_DROP, "--engine", "durable").json == worked_output.json
    assert shipped().entries["drop.required"].title in asked
