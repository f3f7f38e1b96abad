"""Staff upload their assumptions as a workbook."""

import json
from pathlib import Path

import pytest

from tests.service.site import ASSUMPTIONS, RIDGE, RIVER
from tests.service.test_reconciliation import discount, files_naming_river, reconcile
from tests.support import loadrules, write


@pytest.mark.slow
def test_a_workbook_is_reconciled_with_the_decisions_recorded_on_a_case(site, quick_letters):
    river_case = site.river.submit_large_load(RIVER)
    ridge_case = site.ridge.submit_large_load(RIDGE)
    discount(site, river_case, keep_share=0.9)
    site.pretend_to_work()
    # Working out the months of the preset's ramp would take most of this test's time.
    without_preset = write("assumptions.yaml", ASSUMPTIONS.read_text().replace("preset: pjm_2026", ""))
    loadrules("large-load", "assumptions", RIVER, RIDGE, "--from", without_preset, "--out", "staff.xlsx")
    reconcile(site, assumptions=Path("staff.xlsx"))
    site.work()

    draft = site.staff.latest_run(ridge_case)
    assert (draft["purpose"], draft["status"]) == ("reconciled", "done")
    assert files_naming_river(site.staff, ridge_case, draft["number"]) == []
    extract = json.loads(site.staff.file(river_case, "inputs/assumptions/assumptions-extract.json"))
    assert extract["last_rpm_year"] == "2029"
    assert b"Secret doubts" in site.staff.file(river_case, "letter.html")
