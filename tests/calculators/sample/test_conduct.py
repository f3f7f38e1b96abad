import pytest

from loadrules.calculators.sample.conduct import ConductInputs, check_conduct
from loadrules.calculators.sample.inputs import Home
from loadrules.calculators.sample.registration import ResidentialRegistration
from tests.calculators.sample.building import determine
from tests.input_tables import input_table

MV_PLAN = {
    "approved_on": "2026-04-02",
    "variance_study": "Four weeks of hourly data.",
    "sample_selection": "Random and stratified.",
    "meter_quality": "Revenue-grade meters.",
    "data_validation": "The NAESB protocol.",
    "conversion": "The sample's mean times the homes cycled.",
}
COMPLIANT_REGISTRATION = {
    "registration_id": "R",
    "market": "load_management",
    "interval_metered": False,
    "registered_on": "2026-04-20",
    "registered_customers": 400,
    "as_of": "2026-09-30",
    "mv_plan": MV_PLAN,
    "records": {"retention_years": 2, "keeps_replacements": True, "keeps_cycled": True, "keeps_customers": True},
}
ON_THURSDAY = {"date": "2026-07-02"}


def check(customers=(), **changes):
    registration = ResidentialRegistration.model_validate(COMPLIANT_REGISTRATION | changes)
    return determine(check_conduct, ConductInputs(registration, input_table(Home, customers)))


def breaches(**changes):
    return set(check(**changes).checks_fired("adverse"))


@pytest.mark.parametrize(
    ("market", "interval_metered", "on_replacing", "on_adding"),
    [
        ("load_management", True, {"value_not_kept"}, {"count_changed"}),
        ("load_management", False, {"strata_not_kept"}, {"count_changed"}),
        ("economic", True, set(), {"change_undocumented"}),
        ("reserve", False, {"strata_not_kept"}, {"change_undocumented", "no_longer_representative"}),
    ],
)
def test_the_four_kinds_of_registration(market, interval_metered, on_replacing, on_adding):
    kind = {"market": market, "interval_metered": interval_metered}
    assert breaches(**kind) == set()
    assert breaches(**kind, changes=[ON_THURSDAY | {"change": "replacement", "reason": "moved"}]) == on_replacing
    assert breaches(**kind, changes=[ON_THURSDAY | {"change": "addition"}]) == on_adding


@pytest.mark.parametrize(
    ("changes", "expected"),
    [
        ({"mv_plan": MV_PLAN | {"conversion": None}}, {"topic_missing"}),
        ({"mv_plan": MV_PLAN | {"approved_on": "2026-04-21"}}, {"plan_not_approved"}),
        ({"as_of": "2027-06-01"}, {"plan_stale", "sample_stale"}),
        ({"records": {"retention_years": 1}}, {"records_short", "lists_not_kept"}),
        ({"requests": [ON_THURSDAY | {"furnished_on": "2026-07-06"}]}, set()),  # Monday
        ({"requests": [ON_THURSDAY | {"furnished_on": "2026-07-07"}]}, {"answered_late"}),
        ({"changes": [ON_THURSDAY | {"change": "removal", "reason": "moved"}]}, {"shortfall_unreported"}),
        ({"changes": [ON_THURSDAY | {"change": "removal", "reason": "moved", "reported_on": "2026-07-06"}]}, set()),
        (
            {"offers": [ON_THURSDAY | {"offered": 402, "on_location": 401}]},
            {"over_offered", "hub_count_wrong", "list_not_final"},
        ),
        ({"offers": [ON_THURSDAY | {"offered": 100, "on_location": 400, "finalized": True}]}, {"part_not_random"}),
        ({"switch_failures": [ON_THURSDAY | {"repaired": True}]}, {"failure_unreported", "repaired_alone"}),
        ({"switch_failures": [ON_THURSDAY | {"reported_on": "2026-07-06"}]}, set()),
    ],
)
def test_each_duty(changes, expected):
    assert breaches(**changes) == expected


def test_the_customer_list():
    assert breaches(customers=[{"location_id": "H1", "plc_kw": 3}]) == {"list_incomplete", "list_miscounted"}


def test_an_offer_is_held_to_the_changes_made_up_to_its_day():
    changes = [
        {"date": "2026-07-01", "change": "addition", "customers": 10, "documented": True},
        {"date": "2026-07-01", "change": "replacement", "customers": 50},
        {"date": "2026-07-02", "change": "removal", "customers": 3, "documented": True},
        {"date": "2026-07-03", "change": "removal", "customers": 100, "documented": True},
    ]
    offer = ON_THURSDAY | {"offered": 400, "on_location": 400, "finalized": True}
    checked = check(market="economic", interval_metered=True, changes=changes, offers=[offer])
    assert checked.message("hub_count_wrong").endswith("the changes recorded give 407.")
    assert checked.result.headline == "Registration R has 1 breach of Attachment C."
    assert [tuple(row.values()) for row in checked.rows("checks")] == [
        ("registration", 1, 0),
        ("topic", 5, 0),
        ("change", 4, 0),
        ("request", 0, 0),
        ("offer", 1, 1),
        ("failure", 0, 0),
    ]
