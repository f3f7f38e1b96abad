import json
import re
import shutil
import subprocess
import sys
from pathlib import Path
from urllib.parse import unquote

from loadrules.jobs.examples import RUNS
from tests.support import WORKED_DROP, Output, loadrules, pdf_text


def test_help_imports_nothing_heavy():
    script = "import sys; from loadrules.cli import main; main(['--help'], standalone_mode=False); print(*sys.modules)"
    loaded = subprocess.run([sys.executable, "-c", script], capture_output=True, text=True, check=True).stdout.split()
    assert "verify" in loaded
    assert not {"pandas", "numpy", "pydantic", "yaml"} & set(loaded)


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


def test_json_prints_the_result_alone():
    printed = json.loads(loadrules(*WORKED_DROP, "--json").stdout)
    assert printed == Output(*WORKED_DROP).json
    assert list(printed["findings"][0]) == ["rule", "severity", "subject", "message", "cite", "cure"]
    assert [entry["input"] for entry in printed["inputs"]] == ["registrations", "events", "meter"]


def test_settings_are_remembered_and_reach_the_letter():
    loadrules("settings", "--organization", "Example & Co", "--signatory", "The Secretary")
    assert "organization: Example & Co" in loadrules("settings", "--signatory-title", "Compliance").stdout
    Output(*WORKED_DROP, pdf=True)
    assert "The Secretary Compliance" in pdf_text("out/letter.pdf")
