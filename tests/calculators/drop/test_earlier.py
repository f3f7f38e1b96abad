"""Revisions 20 and 22."""

import pandas as pd
import pytest

from tests.support import CASES, WORKED_DROP, Output, loadrules, refusal, write

SITE = {"registration_id": "R", "location_id": "A", "zone": "PECO", "program": "emergency_full", "method": "fsl"}
SITE |= {"plc_kw": 1000, "loss_factor": 1.1, "committed_kw": 200, "wpl_kw": 700, "zwwaf": 1, "product": "annual"}


def words(day, site=(), **event):
    rows = [
        {"location_id": "A", "interval_end": f"{day} 15:00", "kw": 500},
        {"location_id": "A", "interval_end": f"{day} 16:00", "kw": 500},
    ]
    events = [
        {"event_id": "E", "zone": "PECO", "reason": "emergency", "start": f"{day} 14:00", "end": f"{day} 15:00"} | event
    ]
    files = {"registrations": [SITE | dict(site)], "events": events, "meter": rows}
    return ["drop", *(f"--{name}={write(f'{name}.csv', table)}" for name, table in files.items())]


def decided(day, site=(), **event):
    output = Output(*words(day, site, **event))
    [hour] = output.rows("hourly")
    return output.json["revision"], hour["required"], float(hour["drop_kw"])


@pytest.mark.parametrize(
    ("day", "site", "event", "expected"),
    [
        ("2012-07-18", {}, {}, (20, "true", 450)),
        ("2012-12-12", {}, {}, (22, "false", 450)),
        ("2017-12-12", {}, {}, (38, "true", 220)),
        ("2012-07-18", {"program": "ilr"}, {}, (20, "true", 450)),
        ("2013-07-18", {"program": "ilr"}, {}, (22, "false", 450)),
        ("2012-07-18", {"program": "prd"}, {"reason": "prd_dispatch"}, (20, "false", 0)),
        (
            "2013-01-18",
            {"program": "prd", "zonal_forecast_mw": 8400, "zonal_normalized_mw": 8000},
            {},
            (22, "true", 500),
        ),
        ("2013-07-18", {"program": "prd"}, {"reason": "prd_dispatch"}, (22, "false", 0)),
        ("2012-07-18", {"method": "non_interval"}, {"reason": "test"}, (20, "true", 200)),
        (
            "2013-07-18",
            {"method": "non_interval", "nominated_load_kw": 300},
            {"reason": "pre_emergency"},
            (22, "true", 330),
        ),
        (
            "2013-07-18",
            {"method": "non_interval"},
            {"reason": "economic", "settled": "yes", "settled_mw": 0.15, "registration_id": "R"},
            (22, "true", 150),
        ),
    ],
)
def test_an_event_is_decided_by_the_revision_of_its_date(day, site, event, expected):
    assert decided(day, site, **event) == expected


def test_prd_under_revision_22_needs_its_expected_peak():
    assert "column zonal_forecast_mw" in refusal(
        *words("2013-07-18", {"program": "prd"}, reason="prd_dispatch", five_cp="yes")
    )


def test_events_of_two_revisions_in_one_run_are_each_measured_their_own_way():
    command = words("2018-07-18", {"method": "non_interval"})
    earlier = write("earlier.csv", "event_id,zone,reason,start,end\nOld,PECO,test,2014-07-18 14:00,2014-07-18 15:00")
    output = Output(*command, "--events", earlier)
    assert dict(zip(output.column("hourly", "event_id"), output.numbers("hourly", "drop_kw"), strict=True)) == {
        "Old": 200,
        "E": 450,
    }
    assert Output(*words("2012-12-12")).finding("stands_in_22").startswith("2012-12-12 Revision 22 stands in")


def test_a_pack_exported_for_revisions_38_and_39_leaves_the_earlier_ones_whole():
    write(
        "pack/old.yaml",
        """
        area: drop
        revisions: [38, 39]
        formulas:
          share_kw: {value: "(committed_kw if season == 'summer' else first(winter_committed_kw, committed_kw)) * 2"}
        """,
    )
    assert Output(*words("2012-07-18"), "--rules=pack").numbers("compliance", "committed_kw") == [200]
    assert Output(*words("2018-07-18"), "--rules=pack").numbers("compliance", "committed_kw") == [400]


def test_diff_says_what_revision_38_would_change_in_december_2012():
    text = " ".join(loadrules("rules", "diff", 22, 38, *words("2012-12-12"), "--out=diff").stdout.split())
    changes = pd.read_csv("diff/changes.csv", dtype=str).set_index(["table", "column"])
    assert changes.loc[("hourly", "drop_kw"), ["before", "after", "by"]].tolist() == ["450.000", "220.000", "-230"]
    assert changes.loc[("addbacks", "mw"), "by"] == "0.22"
    assert changes.loc[("compliance", "delivered_kw"), "through"].split(", ") == ["drop.cap_kw", "drop.required"]
    assert "Under 22 (revision 22): compliant" in text
    assert "drop.winter_cap_kw: Non-summer cap New." in text
    assert "drop.regression" not in text


def test_diff_takes_a_letter_a_pack_and_a_job_with_no_name():
    write("pack/redline.yaml", "area: drop\nparameters: {summer_months: {value: [5, 6]}}")
    Output(*WORKED_DROP, pdf=True)
    by_letter = loadrules("rules", "diff", "out/letter.pdf", "pack", "out/letter.pdf", "--json").stdout
    assert '"through": "drop.summer_months' in by_letter
    assert (
        by_letter.replace("out/letter.pdf", "shipped")
        == loadrules("rules", "diff", "shipped", "pack", *WORKED_DROP[1:], "--json").stdout
    )
    assert "Value was: [5, 6, 7, 8, 9, 10] It is now: [5, 6]" in " ".join(
        loadrules("rules", "diff", "shipped", "pack").stdout.split()
    )
    assert loadrules("rules", "diff", 39, "shipped@39").stdout == "0 rules differ.\n"
    assert "ilr_ended" in loadrules("rules", "diff", 20, 22).stdout
    assert "no revision 21" in refusal("rules", "diff", 20, 21)
    assert (
        "No figure changes"
        in loadrules("rules", "diff", CASES / "stored/letter-1.pdf", "shipped", CASES / "stored/letter-1.pdf").stdout
    )
