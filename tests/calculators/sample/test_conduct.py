import json

import pytest
import yaml

from loadrules.commands.demo import EXAMPLES
from tests.support import Output, write

SOUND = yaml.load((EXAMPLES / "sample/registration.yaml").read_text(), yaml.BaseLoader) | {
    "switch_failures": [],
    "changes": [],
}
DAY = {"date": "2026-07-02"}


def breaches(*options, **changes):
    out = Output("sample", "check", write("registration.json", json.dumps(SOUND | changes)), *options)
    return {finding["rule"].partition(".")[2] for finding in out.json["findings"] if finding["severity"] == "adverse"}


@pytest.mark.parametrize(
    ("market", "metered", "on_replacing", "on_adding"),
    [
        ("load_management", True, {"value_not_kept"}, {"count_changed"}),
        ("load_management", False, {"strata_not_kept"}, {"count_changed"}),
        ("economic", True, set(), {"change_undocumented"}),
        ("reserve", False, {"strata_not_kept"}, {"change_undocumented", "no_longer_representative"}),
    ],
)
def test_the_four_kinds_of_registration(market, metered, on_replacing, on_adding):
    kind = {"market": market, "interval_metered": metered}
    assert breaches(**kind) == set()
    assert breaches(**kind, changes=[DAY | {"change": "replacement", "reason": "moved"}]) == on_replacing
    assert breaches(**kind, changes=[DAY | {"change": "addition"}]) == on_adding


@pytest.mark.parametrize(
    ("changes", "expected"),
    [
        ({"mv_plan": SOUND["mv_plan"] | {"conversion": None}}, {"topic_missing"}),
        ({"mv_plan": SOUND["mv_plan"] | {"approved_on": "2026-04-21"}}, {"plan_not_approved"}),
        ({"as_of": "2027-06-01"}, {"plan_stale", "sample_stale"}),
        ({"records": {"retention_years": 1}}, {"records_short", "lists_not_kept"}),
        ({"requests": [DAY | {"furnished_on": "2026-07-06"}]}, set()),  # Thursday to Monday
        ({"requests": [DAY | {"furnished_on": "2026-07-07"}]}, {"answered_late"}),
        ({"changes": [DAY | {"change": "removal", "reason": "moved"}]}, {"shortfall_unreported"}),
        (
            {"offers": [DAY | {"offered": 402, "on_location": 401}]},
            {"over_offered", "hub_count_wrong", "list_not_final"},
        ),
        ({"offers": [DAY | {"offered": 100, "on_location": 400, "finalized": True}]}, {"part_not_random"}),
        ({"switch_failures": [DAY | {"repaired": True}]}, {"failure_unreported", "repaired_alone"}),
    ],
)
def test_each_duty(changes, expected):
    assert breaches(**changes) == expected


def test_the_customer_list():
    assert breaches("--customers", write("list.csv", "location_id,plc_kw\nH1,3")) == {
        "list_incomplete",
        "list_miscounted",
    }
