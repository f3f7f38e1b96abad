"""Finding the sites that are claimed twice."""

from datetime import date

import pytest

from loadrules.calculators.peak_shaving.addresses import Address, read_address
from loadrules.calculators.peak_shaving.near_addresses import Likeness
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


@pytest.fixture(scope="module")
def rivalry(spellings):
    variants = new_context().rules("peak_shaving", 38).value("address_variants")
    return lambda ours, theirs: find_rivals([ours], [theirs], spellings, variants)[0]


SAME_SITES = [
    ("12 Main St, Exampleton, West Virginia", "12 Main Street, Exampleton WV"),
    ("12 Main St, Exampleton, IL", "12 Main St, Exampleton, Cook County, IL"),
    ("12 Main St, Exampleton, IL", "12 Main St Exampleton Cook County Illinois"),
    ("12 Main St, Exampleton, MD", "12 Main St, Exampleton, Prince George's Co., MD"),
    ("12 Main St, Exampleton, IL", "12 Main St, Exampleton (Cook County), IL"),
    ("12 Main St, Exampleton, IL", "12 Main St, Exampleton, County of Cook, IL"),
    ("12 Main St, Exampleton, IL", "12 Main St, Exampleton, IL, United States"),
    ("12 Main St, Exampleton, IL", "12 Main, Exampleton, IL"),
    ("12 Main St, Exampleton, IL", "Suite 4, 12 Main St, Exampleton"),
    ("12 Main St, Exampleton, IL", "12 Main St, 2nd Floor, Exampleton"),
    ("12 Main St, Exampleton, IL", "12 Main St Ste 4-B, Exampleton"),
    ("12 Main St, Exampleton, IL", "3M Plant, PO Box 7, 12 Main St, Exampleton"),
    ("12 Main St, Exampleton, IL", "12 Main St, PO Box 7, Exampleton"),
    ("12 Main St, Exampleton, IL", "Example Mill 12 Main St, Exampleton"),
    ("12 Main St, Exampleton, IL 60000", "12 Main St, Exampleton, IL 600001234"),
    ("12 Main St, Exampleton, IL 60000", "12 Main St, Exampleton, IL 60000 1234"),
    ("12 N Main St, Exampleton", "12 Main Street North, Exampleton"),
    ("1 Oak Hill Plaza, Fort Example", "One Oakhill Plz, Ft. Example"),
    ("12 W 42nd St, Exampleton", "12 West 42 Street, Exampleton"),
    ("500 US Highway 30, Exampleton", "500 US-30, Exampleton"),
    ("500 W U.S. Route 30, Exampleton", "500 US30 West, Exampleton"),
    ("500 US Highway 30, Exampleton", "500 Hwy 30, Exampleton"),
    ("500 State Route 59, Exampleton", "500 IL-59, Exampleton"),
    ("500 County Road 5, Exampleton", "500 CR 5, Exampleton"),
]
NEAR_SITES = [
    ("12 Main St, Exampleton", "12A Main St, Exampleton"),
    ("12 Main St, Exampleton", "12-14 Main St, Exampleton"),
    ("12 Jefferson Ave, Exampleton", "12 Jeffersen Ave, Exampleton"),
    ("12 Main St, Chicago, IL", "12 Main St, Chicgao, IL"),
    ("12 Main St, Exampleton, IL", "12 Main St, Exampleton, OH"),
    ("12 Main St", "12 Main"),
    ("12 Main St, Exampleton", "12 N Main St, Exampleton"),
    ("12 Main St, Exampleton", "12 Main Exampleton IL"),
    ("12 Main St Suite 4, Exampleton", "12 Main St #5, Exampleton"),
    ("12 Main St, Exampleton, IL 60000", "12 Main St, Exampleton, IL 60001"),
    ("12 Main St, Exampleton, IL 60000", "12 Main St, Otherville, IL 60000"),
    ("12 Main St, Exampleton", "12 Main St, Exampleton Township"),
    ("12 Main St, Exampleton", "12 Main St, Exampletown"),
    ("12 Hamilton St, Exampleton", "12 Hamiltn St, Exampleton"),
    ("US Highway 30, Exampleton", "US-30, Exampleton"),
]
DIFFERENT_SITES = [
    ("12A Main St, Exampleton", "12B Main St, Exampleton"),
    ("12 Main St, Indiana, PA", "12 Main St, Erie, PA"),
    ("12 Main St, Exampleton", "14 Main St, Exampleton"),
    ("12 Main St, Exampleton", "112 Main St, Exampleton"),
    ("12 Main St, Exampleton", "Main St, Exampleton"),
    ("12 Main St, Exampleton", "12 Main Ave, Exampleton"),
    ("12 Main St, Exampleton", "12 Maine St, Exampleton"),
    ("12 Main St, Exampleton", "12 Main St, Otherville"),
    ("12 Main St, Cook County", "12 Main St, Will County"),
    ("12 N Main St, Exampleton", "12 S Main St, Exampleton"),
    ("12 North St, Exampleton", "12 South St, Exampleton"),
    ("12 Oak St, Exampleton", "12 Oak Hill St, Exampleton"),
    ("12 George Washington, Exampleton", "12 George St, Exampleton"),
    ("12 112th St, Exampleton", "12 113th St, Exampleton"),
    ("500 US Highway 30, Exampleton", "500 US-34, Exampleton"),
    ("500 US Highway 30, Exampleton", "500 County Road 30, Exampleton"),
    ("500 US Highway 30, Exampleton", "502 US-30, Exampleton"),
    ("TBD", "TBD"),
    (",", "#"),
]


@pytest.mark.parametrize(
    ("pairs", "likeness"),
    [(SAME_SITES, Likeness.SAME), (NEAR_SITES, Likeness.NEAR), (DIFFERENT_SITES, Likeness.DIFFERENT)],
    ids=["same", "near", "different"],
)
def test_addresses_that_are_not_written_alike(rivalry, pairs, likeness):
    def likeness_of(ours, theirs):
        found = rivalry(OURS._replace(address=ours), THEIRS._replace(account=None, address=theirs))
        return Likeness.SAME if found.rivals else Likeness.NEAR if found.near_rivals else Likeness.DIFFERENT

    both_ways = [*pairs, *((theirs, ours) for ours, theirs in pairs)]
    assert [pair for pair in both_ways if likeness_of(*pair) != likeness] == []


def test_another_zone_is_a_near_match_only_in_the_same_town(rivalry):
    elsewhere = THEIRS._replace(zone="AEP")
    assert rivalry(OURS, elsewhere) == Rivalry(near_rivals=("Rival Co",))
    assert rivalry(OURS, elsewhere._replace(address="12 North Example Street")) == Rivalry()


def test_an_entitys_second_account_at_an_address_is_flagged_unless_the_suites_differ(rivalry):
    assert rivalry(OURS, OURS._replace(account="9")) == Rivalry(nearly_listed_twice=True)
    suites = [OURS._replace(account=f"{number}", address=f"12 Example St Suite {number}") for number in (1, 2)]
    assert rivalry(*suites) == Rivalry()


def test_an_uncertain_claim_is_only_a_near_match(rivalry):
    assert rivalry(OURS, THEIRS._replace(is_uncertain=True)) == Rivalry(near_rivals=("Rival Co",))
