"""Sites and registrations that come and go between a test and a retest or an election. Manual 18, section 8.7.

Every site commits 1,000 kW, and delivers 2,000 kW less its load. A kW short costs $21.90.
"""

import pytest

from loadrules.calculators.settle.stated import stated_hours
from tests.calculators.settle.season import Settled, meters, site
from tests.calculators.settle.test_yearly_test import AUGUST, JULY, SEPTEMBER, held, of_zone, result

UNTIL_SEPTEMBER = {"effective_to": "2026-08-31"}


def with_a_mover(zone):
    """Two registrations of one resource. A second site of the first goes over to the other on 1 September."""
    first, second = (site(f"{zone} {name}", zone=zone, resource_id=zone) for name in "AB")
    mover = {"location_id": f"{zone} mover"}
    return [first, second, first | mover | UNTIL_SEPTEMBER, second | mover | {"effective_from": "2026-09-01"}]


def with_a_leaver(zone):
    """The summer average is 1,000 + 1,000 x 92 / 122 kW, so in August each registration's part is 877.049 kW."""
    row = {"zone": zone, "resource_id": zone, "firm_level_kw": 0}
    return [site(f"{zone} stayer", **row), site(f"{zone} leaver", **row, **UNTIL_SEPTEMBER)]


@pytest.fixture(scope="module")
def settled():
    """The movers deliver nothing. The stayers deliver 600 kW in August, and 800 kW in September."""
    retested = ["PECO", "AEP"]
    electing = ["BGE", "DOM"]
    joins = {"registration_id": "PS late", "effective_from": "2026-08-11"}
    locations = [*with_a_mover("PECO"), *with_a_mover("BGE"), *with_a_leaver("AEP"), *with_a_leaver("DOM")]
    locations += [site("PS early", zone="PS"), site("PS late", zone="PS") | joins]
    locations += [site("PL gone", zone="PL", committed_kw=2000, effective_to="2026-07-31")]
    locations += [site("PL fails", zone="PL"), site("PL passes", zone="PL", committed_kw=1500)]

    def loads(stayer):
        by_site = {f"{zone} {name}": 1000 for zone in ["PECO", "BGE"] for name in "AB"}
        by_site |= {"PECO mover": 2000, "BGE mover": 2000, "AEP leaver": 1000, "DOM leaver": 1000}
        by_site |= {"PS early": 1000, "PS late": 2000, "PL fails": 2000, "PL passes": 0}
        return by_site | {"AEP stayer": stayer, "DOM stayer": stayer}

    return Settled(
        locations=locations,
        events=[
            *(held(zone) for zone in [*retested, *electing, "PS", "PL"]),
            *(held(zone, SEPTEMBER) for zone in retested),
            *(held(zone, SEPTEMBER, reason="emergency") for zone in electing),
        ],
        pai=[],
        elections=[{"event_id": f"{zone} {SEPTEMBER}"} for zone in electing],
        meter=[*meters(AUGUST, **loads(stayer=1400)), *meters(SEPTEMBER, **loads(stayer=1200))],
    )


@pytest.fixture(scope="module")
def swapped():
    """Every site delivers 600 kW whenever it is called, but for one that passes."""
    from_september = {"effective_from": "2026-09-01"}

    def with_a_replacement(zone, last_day, first_day):
        row = site(zone, zone=zone)
        old = row | {"location_id": f"{zone} old", "effective_to": last_day}
        return [row, old, row | {"location_id": f"{zone} new", "effective_from": first_day}]

    locations = [
        *with_a_replacement("PECO", "2026-08-31", "2026-09-01"),
        *with_a_replacement("BGE", "2026-07-31", "2026-08-01"),
        site("AEP", zone="AEP"),
        site("AEP late", zone="AEP", resource_id="AEP", **from_september),
        site("DOM passes", zone="DOM"),
        site("DOM fails", zone="DOM"),
        site("PS", zone="PS"),
        site("PS slow", zone="PS", resource_id="PS", lead_time_minutes=120, **UNTIL_SEPTEMBER),
    ]
    events = [held(zone) for zone in ["PECO", "BGE", "AEP"]] + [held(zone, SEPTEMBER) for zone in ["PECO", "AEP"]]
    events += [held("DOM", JULY) | {"registration_id": "DOM passes"}]
    events += [held("DOM", SEPTEMBER) | {"registration_id": "DOM fails"}]
    events += [held(zone, day, reason="emergency") for zone, day in [("BGE", JULY), ("PS", JULY), ("PS", SEPTEMBER)]]
    loads = {location["location_id"]: 1400 for location in locations} | {"DOM passes": 1000}
    return Settled(
        locations=locations,
        events=events,
        pai=[],
        elections=[{"event_id": f"PS {JULY}", "lead_time_minutes": 120}, {"event_id": f"PS {SEPTEMBER}"}],
        meter=[row for day in [JULY, AUGUST, SEPTEMBER] for row in meters(day, **loads)],
    )


@pytest.mark.parametrize(("zone", "status"), [("PECO", "retested"), ("BGE", "elected")])
def test_a_site_that_failed_and_moved_still_counts_once(settled, zone, status):
    assert result(settled, f"{zone} A") == (status, 1000)
    assert result(settled, f"{zone} B")[1] == 0
    assert of_zone(settled, zone, "test_charge_usd") == 21_900


@pytest.mark.parametrize("zone", ["PECO", "BGE"])
def test_that_site_bears_the_charge_and_is_shown_its_first_test(settled, zone):
    assert settled.numbers("location_accounts", "test_charge_usd", location_id=f"{zone} mover") == [21_900, 0]
    hours = stated_hours(settled.result).query(f"location_id == '{zone} mover'")
    assert hours["assessed_in"].tolist() == ["test", "test"]
    assert set(hours["interval_end"].dt.month) == {8}


@pytest.mark.parametrize(("zone", "status"), [("AEP", "retested"), ("DOM", "elected")])
def test_the_summer_average_is_not_allotted_again_once_a_registration_has_left(settled, zone, status):
    assert result(settled, f"{zone} stayer") == (status, pytest.approx(877.049 - 800, abs=0.001))
    assert of_zone(settled, zone, "test_charge_usd") == 0  # The leaver was 122.951 kW over.


def test_a_site_and_its_replacement_do_not_both_count(swapped):
    assert result(swapped, "PECO") == ("retested", 800)  # 400 kW from the stayer's retest, and 400 from the first test
    assert swapped.numbers("election_options", "saving_usd", zone="BGE") == [0]
    assert swapped.subjects("site_off_roster") == ["PECO", "BGE", "AEP late"]


def test_a_registration_that_joins_after_the_test_is_not_netted_against_it(swapped):
    assert (result(swapped, "AEP"), result(swapped, "AEP late")) == (("retested", 400), ("absent", None))


def test_the_time_for_a_retest_runs_from_the_test_that_was_failed(swapped):
    assert "if asked by 2026-10-24" in swapped.message("pjm_retest", "DOM")  # 45 days from 9 September
    assert swapped.subjects("tested_apart") == ["AEP late", "DOM fails"]


def test_an_average_that_elections_allot_twice_is_pointed_out(swapped):
    assert swapped.subjects("average_not_allotted_once") == ["PS"]


def test_the_share_that_failed_goes_by_the_commitments_on_the_day_of_the_test(settled):
    assert "1,000.000 kW of the zone's 2,000.000 kW failed" in settled.message("pjm_retest", "PS")
    assert "1,000.000 kW of the zone's 2,500.000 kW failed" in settled.message("pjm_retest", "PL")
