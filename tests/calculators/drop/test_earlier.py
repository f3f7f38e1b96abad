"""Revisions 20 and 22, and comparing a result under two revisions or two sets of rules."""

import pandas as pd
import pytest

from loadrules.calculators.drop.determine import determine
from loadrules.core.execution import Execution
from loadrules.engine.rules import RuleContext
from tests.calculators.drop.portfolio import Decided, as_numbers, command, meter, portfolio, refused, rulebook
from tests.support import CASES, WORKED_DROP, Output, loadrules, one_line, refusal, write

SITE = {"plc_kw": 1000, "loss_factor": 1.1, "committed_kw": 200, "wpl_kw": 700, "zwwaf": 1, "product": "annual"}
"""At 500 kW it drops 1,000 - 550 = 450 kW against its PLC, and 770 - 550 = 220 kW against its non-summer cap."""


def event_on(day, **changes):
    return {"event_id": day, "start": f"{day} 14:00", "end": f"{day} 15:00", **changes}


def on_days(*days):
    """The site, with a one-hour emergency on each day."""
    loads = [row for day in days for row in meter(500, day)]
    return {"locations": [SITE], "events": [event_on(day) for day in days], "meter": loads}


def test_each_event_is_decided_by_the_revision_of_its_date():
    decided = Decided(**on_days("2012-07-18", "2012-12-12", "2017-12-12", "2026-06-15", "2026-07-15"))
    assert decided.column("compliance", "revision") == [20, 22, 38, 38, 39]
    assert decided.column("hourly", "required") == [True, False, True, True, True]
    assert decided.numbers("hourly", "drop_kw") == [450, 450, 220, 450, 450]
    assert decided.result.revision == 39


def test_a_finding_names_the_revision_that_stands_in():
    assert Decided(**on_days("2012-12-12")).finding("stands_in_22").startswith("2012-12-12 Revision 22 stands in")


def test_the_programs_and_methods_of_revisions_20_and_22():
    ilr = {"program": "ilr"}
    prd = {"program": "prd"}
    prd_with_peak = prd | {"zonal_forecast_mw": 8400, "zonal_normalized_mw": 8000}
    non_interval = {"method": "non_interval"}
    settled = {"reason": "economic", "settled": "yes", "settled_mw": 0.15}
    scenarios = [
        # The day, the location, the event; and the revision, whether an estimate is required, and the drop in kW.
        ("2012-07-18", ilr, {}, (20, True, 450)),
        ("2013-07-18", ilr, {}, (22, False, 450)),
        ("2012-07-18", prd, {"reason": "prd_dispatch"}, (20, False, 0)),
        ("2013-01-18", prd_with_peak, {}, (22, True, 500)),
        ("2013-07-18", prd, {"reason": "prd_dispatch"}, (22, False, 0)),
        ("2012-07-18", non_interval, {"reason": "test"}, (20, True, 200)),
        ("2013-07-18", non_interval | {"nominated_load_kw": 300}, {"reason": "pre_emergency"}, (22, True, 330)),
        ("2013-07-18", non_interval, settled, (22, True, 150)),
    ]
    inputs = {"locations": [], "events": [], "meter": []}
    for number, (day, location, event, _) in enumerate(scenarios):
        name = f"R{number}"
        inputs["locations"].append(SITE | location | {"registration_id": name, "location_id": name})
        inputs["events"].append(event_on(day, event_id=name, registration_id=name, **event))
        inputs["meter"] += meter(500, day, location=name)

    decided = Decided(**inputs)
    for number, (*_, expected) in enumerate(scenarios):
        [revision] = decided.column("compliance", "revision", event_id=f"R{number}")
        [is_required] = decided.column("hourly", "required", event_id=f"R{number}")
        [drop_kw] = decided.numbers("hourly", "drop_kw", event_id=f"R{number}")
        assert (revision, is_required, drop_kw) == expected, scenarios[number]


def test_prd_under_revision_22_needs_its_expected_peak():
    event = event_on("2013-07-18", reason="prd_dispatch", five_cp="yes")
    assert "column zonal_forecast_mw" in refused(locations=[{"program": "prd"}], events=[event])


def test_one_location_is_measured_differently_by_events_of_two_revisions():
    decided = Decided(**on_days("2014-07-18", "2018-07-18") | {"locations": [SITE | {"method": "non_interval"}]})
    assert decided.numbers("hourly", "drop_kw") == [200, 450]  # its commitment, and then as an FSL


def test_an_overlay_for_revisions_38_and_39_leaves_the_earlier_ones_whole():
    overlay = write(
        "pack/old.yaml",
        """
        area: drop
        revisions: [38, 39]
        formulas:
          share_kw: {value: "(committed_kw if season == 'summer' else first(winter_committed_kw, committed_kw)) * 2"}
        """,
    )
    context = RuleContext(rulebook().overlaid(overlay.parent))
    result = determine(context, portfolio(**on_days("2012-07-18", "2018-07-18")), Execution())
    assert as_numbers(result.tables["compliance"]["committed_kw"]) == [200, 400]


def test_diff_says_what_revision_38_would_change_in_december_2012():
    text = one_line(loadrules("rules", "diff", 22, 38, *command(**on_days("2012-12-12")), "--out=diff").stdout)
    changes = pd.read_csv("diff/changes.csv", dtype=str).set_index(["table", "column"])
    assert changes.loc[("hourly", "drop_kw"), ["before", "after", "by"]].tolist() == ["450.000", "220.000", "-230"]
    assert changes.loc[("addbacks", "mw"), "by"] == "0.22"
    assert changes.loc[("compliance", "delivered_kw"), "through"].split(", ") == ["drop.cap_kw", "drop.required"]
    assert "Under 22 (revision 22): compliant" in text
    assert "drop.winter_cap_kw: Non-summer cap on a location's drop New." in text
    assert "drop.regression" not in text


@pytest.mark.slow
def test_diff_takes_a_letter_a_pack_and_a_job_with_no_name():
    def diff(*words):
        return loadrules("rules", "diff", *words).stdout

    write("pack/redline.yaml", "area: drop\nparameters: {summer_months: {value: [5, 6]}}")
    Output(*WORKED_DROP, pdf=True)
    by_letter = diff("out/letter.pdf", "pack", "out/letter.pdf", "--json")
    assert '"through": "drop.summer_months' in by_letter
    assert by_letter.replace("out/letter.pdf", "shipped") == diff("shipped", "pack", *WORKED_DROP[1:], "--json")

    assert "Value was: [5, 6, 7, 8, 9, 10] It is now: [5, 6]" in one_line(diff("shipped", "pack"))
    assert diff(39, "shipped@39") == "0 rules differ.\n"
    assert "ilr_ended" in diff(20, 22)
    assert "no revision 21" in refusal("rules", "diff", 20, 21)

    stored_letter = CASES / "stored/letter-1.pdf"
    assert "No figure changes" in diff(stored_letter, "shipped", stored_letter)
