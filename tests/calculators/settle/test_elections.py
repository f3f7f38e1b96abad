"""Elections for one product of two, and sites that change registration. Manual 18, section 8.7.

A kW short costs 0.5 x $120 / 1,000 a day: $21.90 over the year, or $11.04 over the summer's 184 days.
"""

import pytest
from pydantic import ValidationError

from loadrules.calculators.settle.inputs import Election
from loadrules.calculators.settle.stated import stated_hours
from tests.calculators.settle.season import Settled, meters, refused, site
from tests.calculators.settle.test_yearly_test import AUGUST, JULY, SEPTEMBER, held, of_zone, result

SUMMER = {"product": "summer_period"}


def moves(name):
    """A site that is in the registration `NAME old` until 31 July, and in `NAME new` from then on."""
    row = site(name)
    return [
        row | {"registration_id": f"{name} old", "effective_to": "2026-07-31"},
        row | {"registration_id": f"{name} new", "effective_from": "2026-08-01"},
    ]


@pytest.fixture(scope="module")
def settled():
    """In the first three zones, both products are 400 kW short in the test. In July the annual one is 100 kW short and
    the other 700, and in September it is the other way round."""
    by_zone = {zone: [site(zone), site(f"{zone} summer", **SUMMER)] for zone in ["PECO", "BGE", "AEP"]}
    by_zone |= {
        "DOM": moves("alone"),
        "APS": [*moves("mover"), site("stayer", registration_id="mover old", resource_id="mover")],
        "PS": moves("twice"),
        "PL": moves("untested"),
    }
    events = [held(zone) for zone in by_zone if zone != "PL"] + [held("PS", JULY)]
    events += [held(zone, JULY, reason="emergency") for zone in by_zone if zone != "PS"]
    events += [held(zone, SEPTEMBER, reason="emergency") for zone in ["PECO", "BGE", "PL"]]
    annual = ["PECO", "BGE", "AEP"]
    summer = [f"{zone} summer" for zone in annual]
    return Settled(
        locations=[location | {"zone": zone} for zone, locations in by_zone.items() for location in locations],
        events=events,
        pai=[],
        elections=[
            {"event_id": f"BGE {JULY}", "product": "Annual"},
            {"event_id": f"BGE {SEPTEMBER}", "product": "Summer-Period"},
            *({"event_id": f"{zone} {JULY}"} for zone in ["AEP", "DOM", "APS"]),
            {"event_id": f"PL {SEPTEMBER}"},
        ],
        meter=[
            *meters(JULY, **dict.fromkeys(annual, 1100), **dict.fromkeys(summer, 1700)),
            *meters(JULY, alone=600, mover=600, stayer=1100, twice=1300, untested=1000),
            *meters(AUGUST, **dict.fromkeys([*annual, *summer, "alone", "mover", "stayer", "twice"], 1400)),
            *meters(SEPTEMBER, **dict.fromkeys(annual, 1700), **dict.fromkeys(summer, 1100), untested=1200),
        ],
    )


def advice(settled, zone, action):
    return sorted(settled.column("deadlines", "about", zone=zone, action=action))


def test_the_advice_names_the_product_where_an_event_called_both(settled):
    assert advice(settled, "PECO", "elect_event") == [
        f"PECO {JULY} (for Capacity Performance)",
        f"PECO {SEPTEMBER} (for Summer-Period)",
    ]
    assert settled.numbers("deadlines", "at_stake_usd", zone="PECO", action="elect_event") == [6570, 3312]  # 300 kW


def test_following_that_advice_gives_the_savings_and_leaves_nothing_more_to_elect(settled):
    assert of_zone(settled, "BGE", "test_charge_usd") == 2190
    assert of_zone(settled, "BGE", "test_charge_usd", "summer_period") == 1104
    assert advice(settled, "BGE", "elect_event") == []
    assert len(advice(settled, "BGE", "file_election")) == 2


def test_an_election_with_no_product_is_for_both_and_is_filed_only_where_it_saves(settled):
    assert (result(settled, "AEP"), result(settled, "AEP summer")) == (("elected", 100), ("elected", 700))
    assert advice(settled, "AEP", "file_election") == [f"AEP {JULY} (for Capacity Performance)"]
    assert "is $7,728.00. If the test stood, it would be $4,416.00" in settled.message("election_costs_more", "AEP")


def test_prd_cannot_elect():
    with pytest.raises(ValidationError):
        Election(event_id="E", product="prd")


def test_a_site_does_not_count_in_both_an_election_and_a_test(settled):
    # Its 400 kW over in July would have cancelled its own 400 kW short in the test.
    assert (result(settled, "alone old"), result(settled, "alone new")) == (("absent", None), ("tested", 400))
    assert of_zone(settled, "DOM", "test_charge_usd") == 8760
    assert settled.column("election_options", "events", zone="DOM") == []
    assert "tested in alone new" in settled.message("site_counts_once", "alone")
    assert settled.subjects("election_unused") == ["elections.csv, row 5"]


def test_the_rest_of_its_old_registration_may_still_elect_and_owes_only_its_own_part(settled):
    assert (result(settled, "mover old"), result(settled, "mover new")) == (("elected", 100), ("tested", 400))
    hours = stated_hours(settled.result)
    assert hours.loc[hours["location_id"] == "mover", "assessed_in"].tolist() == ["test", "test"]


def test_a_site_that_is_tested_under_two_registrations_counts_in_the_first(settled):
    assert (result(settled, "twice old"), result(settled, "twice new")) == (("tested", 300), ("absent", None))


def test_a_site_with_no_test_may_elect_under_either_registration_but_not_both(settled):
    assert result(settled, "untested new") == ("elected", 200)
    assert sorted(settled.subjects("site_counts_once")) == ["alone", "mover", "twice"]

    events = [held("PECO", day, reason="emergency") for day in [JULY, AUGUST]]
    elections = [{"event_id": event["event_id"]} for event in events]
    message = refused(locations=moves("A"), events=events, pai=[], elections=elections)
    assert "elections.csv, row 3: Another event is elected for A too" in message
