"""Runs what the docs show, page by page, in a copy of the demo's folder.

`sh` blocks give commands and `python` blocks code. A `yaml` block that begins with a file's name is saved there.
"""

import re
import shlex
import shutil
from pathlib import Path

import pytest

from tests.support import loadrules, write

ROOT = Path(__file__).parents[1]
BLOCK = re.compile(r"^```(sh|python|yaml)\n(.*?)^```", re.MULTILINE | re.DOTALL)
PAGES = [page for page in [ROOT / "README.md", *sorted(ROOT.glob("docs/*.md"))] if BLOCK.search(page.read_text())]


@pytest.mark.parametrize("page", PAGES, ids=lambda page: page.name)
def test_what_a_page_shows_works(page, demo):
    shutil.copytree(demo, ".", dirs_exist_ok=True)
    for kind, text in BLOCK.findall(page.read_text()):
        if kind == "python":
            exec(text, {})
        elif name := re.match(r"# (\S+\.yaml)\n", text):
            write(name[1], text)
        for words in (
            shlex.split(line, comments=True) for line in text.replace("\\\n", "").splitlines() if kind == "sh"
        ):
            if words[:1] == ["loadrules"] and words != ["loadrules", "demo"]:
                loadrules(*words[1:])


@pytest.mark.parametrize(
    "page", [*sorted(ROOT.glob("*.md")), *sorted(ROOT.glob("docs/*.md"))], ids=lambda page: page.name
)
def test_links_lead_somewhere(page):
    links = re.findall(r"\]\((?!http)([^)#]+)", page.read_text())
    assert [link for link in links if not (page.parent / link).exists()] == []
