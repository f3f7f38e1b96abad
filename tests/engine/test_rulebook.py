import importlib.util
import os
import sys
from pathlib import Path
from typing import get_args

import pytest

from loadrules.calculators.drop.inputs import Comparison, Product, Program, Reason
from loadrules.engine import durable, tables
from loadrules.engine.edition import Edition
from loadrules.engine.entries import DecisionTable
from loadrules.engine.rulebook import shipped
from tests.support import WORKED_DROP, Output, loadrules, refusal, write

needs_durable = pytest.mark.skipif(
    sys.version_info >= (3, 13) or not (importlib.util.find_spec("durable") or os.environ.get("CI")),
    reason="durable-rules is not installed: it needs a C compiler, and Python 3.11 or 3.12",
)


def edited(name, old, new):
    loadrules("rules", "export", "pack")
    path = Path("pack", name)
    assert old in path.read_text(encoding="utf-8")
    path.write_text(path.read_text(encoding="utf-8").replace(old, new), encoding="utf-8")


def test_the_shipped_rules_are_sound_and_pass_their_cases():
    assert " 0 faults" in loadrules("rules", "check").stdout
    assert f"{len(shipped().cases)} passed, 0 failed" in loadrules("rules", "test").stdout


def test_the_inputs_and_the_rules_know_the_same_codes():
    for name, codes in {"program": Program, "comparison": Comparison, "product": Product, "reason": Reason}.items():
        assert shipped().entries[f"drop.{name}"].choices == list(get_args(codes))


def test_an_exported_pack_is_the_shipped_one():
    loadrules("rules", "export", "pack")
    assert Output(*WORKED_DROP, "--rules", "pack").json == Output(*WORKED_DROP).json


def test_an_edited_threshold_changes_the_result():
    write("pack/mine.yaml", "area: drop\nparameters:\n  summer_months: {value: [5, 6, 8, 9, 10]}")
    assert Output(*WORKED_DROP, "--rules", "pack").numbers("hourly", "cap_kw")[0] == 982.26


def test_an_edited_table_row_changes_the_result_and_fails_its_case():
    edited(
        "drop/requirement.yaml", "[emergency, pre_emergency]}, then: true", "[emergency, pre_emergency]}, then: false"
    )
    assert Output(*WORKED_DROP, "--rules", "pack").column("addbacks", "mw")[0] == "1.062"
    assert "required is false, not true" in " ".join(
        loadrules("rules", "test", "--rules", "pack", status=1).stdout.split()
    )
    assert "would be overwritten" in refusal("rules", "export", "pack")


def test_an_edited_formula_changes_the_result():
    write("pack/mine.yaml", "area: drop\nformulas:\n  fsl_kw: {value: cap_kw - load_kw}")
    assert Output(*WORKED_DROP, "--rules", "pack").numbers("hourly", "drop_kw")[:2] == [670, 70]


def test_a_new_check_needs_no_python():
    write(
        "pack/mine.yaml",
        """
        area: drop
        revisions: [39]
        checks:
          small: {title: Small, cite: Our policy, each: location, when: plc_kw < 1000, severity: note,
                  message: "Only {plc_kw} kW.", cure: Aggregate it.}
        """,
    )
    assert Output(*WORKED_DROP, "--rules", "pack").finding("small") == "C Only 800.000 kW. Aggregate it."


@pytest.mark.parametrize(
    ("old", "new", "said"),
    [
        ("[economic, prd_energy_only, ilr]", "[economic, ilr]", "Gap: no row covers program = prd_energy_only"),
        (
            "[economic, prd_energy_only, ilr]",
            "[economic, prd, prd_energy_only, ilr]",
            "Overlap: rows prd.dispatch and never",
        ),
        ("[economic, prd_energy_only, ilr]", "[economic, prd_energy_only, irl]", "In row never, 'irl' is unknown"),
        ("lmp > offer_price", "lmp > ofer_price", "Did you mean offer_price?"),
        ("lmp > offer_price", "lmp > workday", "'>' cannot take (number, flag)"),
        ("lmp > offer_price", "program == 'prb'", "'prb' is not a possible value"),
        ("lmp > offer_price", "not prd_dispatched", "go round in a circle"),
        ("lmp > offer_price", "lmp.__class__.__name__", "is not allowed in a rule"),
        ("lmp > offer_price", "open('x')", "There is no function 'open'"),
    ],
)
def test_check_names_the_fault_and_no_job_runs_on_it(old, new, said):
    edited("drop/requirement.yaml", old, new)
    report = " ".join(loadrules("rules", "check", "--rules", "pack", status=1).stdout.split())
    assert said in report
    assert "drop/requirement.yaml, line " in report
    assert said in refusal(*WORKED_DROP, "--rules", "pack")


@pytest.mark.parametrize(
    ("change", "said"),
    [
        ("prior_day=3", "Did you mean drop.prior_days?"),
        ("prior_days=many", "is not a number"),
        ("same_day_hours_before=2.5", "Give a whole number"),
        ("gld_kw=0", "is not a parameter"),
        ("export_as_zero", "is not NAME=VALUE"),
    ],
)
def test_a_bad_setting_is_refused(change, said):
    assert said in refusal(*WORKED_DROP, "--set", change)


def test_a_misspelled_field_in_a_rule_file_is_placed():
    write("pack/mine.yaml", "area: drop\nparameters:\n  prior_days:\n    valeu: 3")
    assert "mine.yaml, line 4, parameters.prior_days.valeu" in refusal("rules", "check", "--rules", "pack")


def test_the_readings_page_is_current():
    page = Path(__file__).parents[2] / "docs" / "readings.md"
    assert page.read_text(encoding="utf-8") == loadrules("rules", "readings").stdout, "run: make docs"


@pytest.mark.parametrize(
    ("rules", "said"),
    [
        ("parameters: {prior_day: {value: 14}}", "Did you mean drop.prior_days?"),
        ("parameters: {mine: {title: Mine, value: 1, revisions: [39]}}", "It has no citation"),
        ("formulas: {drop_kw: {value: credit_kw / 0}}", "drop_kw is blank for some rows"),
        ("checks: {non_retail: {when: drop_kw > 1}}", "mine.yaml, line 2, checks.non_retail The fact"),
    ],
)
def test_an_overlay_that_cannot_work_is_refused_at_its_own_line(rules, said):
    write("pack/mine.yaml", f"area: drop\n{rules}")
    assert said in refusal(*WORKED_DROP, "--rules", "pack")


def test_list_and_show():
    assert "drop.part_hour_minutes" in loadrules("rules", "list", "part_hour").stdout
    assert "unconfirmed" in loadrules("rules", "show", "part_hour_minutes").stdout
    assert "Row dr.bonus" in loadrules("rules", "show", "drop.required:dr.bonus").stdout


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
def test_durable_decides_the_worked_case_alike(monkeypatch):
    native, asked, run = Output(*WORKED_DROP).json, [], durable._run
    monkeypatch.setattr(durable, "_MATCHED", {})
    monkeypatch.setattr(durable, "_run", lambda table, domains: asked.append(table.title) or run(table, domains))
    assert Output(*WORKED_DROP, "--engine", "durable").json == native
    assert "A load drop estimate is required" in asked
