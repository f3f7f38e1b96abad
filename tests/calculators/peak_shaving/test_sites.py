"""Finding the sites that are claimed twice."""

from datetime import date

import pytest

from loadrules.calculators.peak_shaving.addresses import Address, read_address
from loadrules.calculators.peak_shaving.sites import Rivalry, SiteClaim, find_rivals, same_site_pairs
from tests.calculators.peak_shaving.builders import new_context

OURS = SiteClaim("Our Co", "COMED", "0012345678", "12 North Example Street, Exampleton, IL 60000", letter_on=None)
THEIRS = OURS._replace(entity="Rival Co")


@pytest.fixture(scope="module")
def spellings():
    return new_context().rules("peak_shaving", 38).value("address_words")


def test_an_address_is_split_into_its_parts(spellings):
    address = read_address("Acme, 12 St. Paul Avenue, Suite #4, East Exampleton, Illinois 60000-1234", spellings)
    assert address == Address(
        street=("12", "st", "paul", "ave"), unit={"4"}, zip_code={"60000"}, town={"e", "exampleton"}
    )


@pytest.mark.parametrize(
    ("account", "address", "is_same_site"),
    [
        ("12-345-678", "Somewhere else", True),
        (None, "12 N. EXAMPLE ST.", True),
        ("9", "12 north example street exampleton illinois 60000-1234", True),
        (None, "Example Castings, 12 North Example Street, Exampleton, IL 60000", True),
        (None, "12 North Example Street, Otherville", False),
        (None, "12 North Example Street, East Exampleton, IL", False),
        (None, "12 North Example Street, Exampleton, IL 60001", False),
        (None, "12 South Example Street, Exampleton", False),
        (None, "121 North Example Street", False),
    ],
)
def test_a_site_is_known_by_its_account_or_its_address(spellings, account, address, is_same_site):
    claims = [OURS, THEIRS._replace(account=account, address=address)]
    assert same_site_pairs(claims, spellings) == ([(0, 1)] if is_same_site else [])


def test_sites_in_different_zones_or_units_are_different(spellings):
    assert not same_site_pairs([OURS, THEIRS._replace(zone="BGE")], spellings)
    units = [OURS._replace(account=None, address=f"12 Example St Apt {number}") for number in (1, 2)]
    assert not same_site_pairs(units, spellings)


def test_placeholders_match_nothing(spellings):
    unknown = OURS._replace(account="TBD", address="TBD")
    assert not same_site_pairs([unknown, unknown], spellings)


def test_an_entitys_own_accounts_at_one_address_are_different_sites(spellings):
    assert not same_site_pairs([OURS, OURS._replace(entity="OUR CO.", account="9")], spellings)


def test_a_claim_has_its_rivals_and_their_earliest_letter(spellings):
    rival_plan = THEIRS._replace(letter_on=date(2026, 10, 9))
    sell_offer = THEIRS._replace(entity="A CSP", letter_on=date(2026, 10, 2))
    ours, theirs = find_rivals([OURS, rival_plan], [sell_offer], spellings)
    assert ours == Rivalry(rivals=("A CSP", "Rival Co"), rival_letter_on=date(2026, 10, 2))
    assert theirs.rivals == ("A CSP", "Our Co")


def test_a_repeat_is_held_against_the_later_claim_or_against_the_one_in_the_plan(spellings):
    assert find_rivals([OURS, OURS], [], spellings) == [Rivalry(), Rivalry(listed_twice=True)]
    assert find_rivals([OURS], [OURS], spellings) == [Rivalry(listed_twice=True)]
