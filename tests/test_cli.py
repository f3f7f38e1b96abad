"""The command as a whole: its help, its exit statuses, its settings and the demo."""

import json
import re
import shutil
import subprocess
import sys
from pathlib import Path
from urllib.parse import unquote

import pytest

from loadrules.jobs.examples import RUNS
from tests.support import DATED_DROP, WORKED_DROP, Output, loadrules, pdf_text, refusal, write


def test_help_imports_nothing_heavy():
    script = "import sys; from loadrules.cli import main; main(['--help'], standalone_mode=False); print(*sys.modules)"
    loaded = subprocess.run([sys.executable, "-c", script], capture_output=True, text=True, check=True).stdout.split()
    assert "verify" in loaded
    assert not {"pandas", "numpy", "pydantic", "yaml"} & set(loaded)


@pytest.mark.slow
def test_the_demo_writes_letters_that_verify(demo):
    shutil.copytree(demo, "demo")
    for name in RUNS:
        for letter in Path("demo", name).glob("letter.pdf"):
            assert "made up" in pdf_text(letter)
            loadrules("verify", letter)
        assert list(Path("demo", name).glob("*.pdf"))
    links = re.findall(r'href="(.*?)"', Path("demo/index.html").read_text())
    assert all(Path("demo", unquote(link)).is_file() for link in links)
    assert len([link for link in links if link.endswith(".pdf")]) == len(list(Path("demo").rglob("*.pdf")))


def test_json_prints_the_result_alone(worked_output):
    printed = json.loads(loadrules(*DATED_DROP, "--json").stdout)
    assert printed == worked_output.json
    assert list(printed["findings"][0]) == ["rule", "severity", "subject", "message", "cite", "cure"]
    assert [entry["input"] for entry in printed["inputs"]] == ["registrations", "events", "meter"]


@pytest.mark.slow
def test_settings_reach_the_letter():
    loadrules("settings", "--organization", "Example & Co", "--signatory", "The Secretary")
    loadrules("settings", "--signatory-title", "Compliance")
    Output(*WORKED_DROP, pdf=True)
    assert "The Secretary Compliance" in pdf_text("out/letter.pdf")


def test_a_setting_is_remembered_until_it_is_cleared():
    loadrules("settings", "--organization", "Example & Co", "--signatory", "The Secretary")
    assert "organization: Example & Co" in loadrules("settings", "--signatory-title", "Compliance").stdout
    assert "organization: not set" in loadrules("settings", "--organization", "").stdout


def test_an_adverse_outcome_exits_1_with_strict():
    assert "Nothing was written" in loadrules(*WORKED_DROP, "--strict", status=1).stdout


def test_every_file_that_cannot_be_opened_is_named_at_once():
    said = refusal("drop", "--registrations=one.csv", "--events=two.csv", "--meter=three.csv")
    assert "3 to put right" in said


def test_a_long_run_of_faults_with_one_fix_is_cut_short():
    rows = [{"unit": f"U{number}", "capacity_mw": "much", "forced_outage_rate": 0.1} for number in range(25)]
    said = refusal("adequacy", "lole", "--units", write("units.csv", rows), "--daily", write("daily.csv", "mw\n50"))
    assert "5 more with the same fix, the last at units.csv, row 26" in said
