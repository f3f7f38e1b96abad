from pathlib import Path

from loadrules.engine.rulebook import shipped
from loadrules.reports.coverage import coverage
from tests.support import loadrules

DOCS = Path(__file__).parents[1] / "docs"


def test_the_coverage_page_is_current_and_leaves_nothing_out():
    assert (DOCS / "coverage.md").read_text() == loadrules("rules", "coverage").stdout, "run make docs"
    rows = [row for _, own in coverage(shipped()) for row in own]
    assert [
        row.section.title
        for row in rows
        if bool(row.rules) != bool(row.section.cites) or not (row.rules or row.section.left)
    ] == []
    cited = {
        id
        for id, entry in shipped().entries.items()
        if entry.section != "facts" and entry.cite.startswith(("Manual 19", "Manual 20", "2026"))
    }
    assert cited - {id for row in rows for id in row.rules} == set()
