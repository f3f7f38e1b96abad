"""The delivery year, each resource's LDA, and the market's figures."""

import csv
from fractions import Fraction

import pytest

from loadrules.calculators.settle.book import open_book
from loadrules.calculators.settle.market import Market
from loadrules.calculators.settle.year import settled_year
from loadrules.core.errors import InputError
from loadrules.engine.rulebook import shipped
from loadrules.engine.rules import RuleContext
from loadrules.grid.zones import read_zone
from tests.calculators.drop.portfolio import as_numbers
from tests.calculators.settle.season import Settled, period, season, site


def settle_rules():
    return RuleContext(shipped("manual", "drop", "settle")).rules("settle", 39)


def opened(*locations, year=2026, prices=None):
    """The book's resources, which is much less work than a settlement."""
    rules = settle_rules()
    given = season(locations or [{}], prices or {}, delivery_year=year, events=[], pai=[], meter=[])
    book = open_book(rules, given, settled_year(rules, given, given.portfolio.events), given.portfolio.registrations)
    return book.resources


@pytest.fixture(scope="module")
def settled():
    """2024/25 at the shipped figures. Every registration is assessed in a PAI."""
    return Settled(
        locations=[
            *(site(zone, zone=zone) for zone in ["JCPL", "DOM", "UGI"]),
            site("south", zone="DPL", lda="DPL South"),
            site("wide", zone="BGE", lda="MAAC"),
        ],
        events=[period(day="2024-07-15", zone="RTO"), period(day="2026-07-15", event_id="F")],
        pai=[period(day="2024-07-15")],
        prices={},
        delivery_year=2024,
    )


def test_2024_takes_the_fpr_and_the_net_cone_of_the_smallest_modeled_lda(settled):
    assert settled.column("statement", "lda") == ["EMAAC", "RTO", "PL", "DPLSOUTH", "MAAC"]
    assert settled.statement("revenue_usd")["south"] == 169_458.40  # 1.0894 x 426.17 x 365
    assert settled.statement("charge_rate")["JCPL"] == pytest.approx(296.71 * 365 / 30)
    assert settled.statement("stop_loss_usd")["JCPL"] == 176_971.64  # 1.5 x 296.71 x 365 x 1.0894
    assert "BGE lies in BGE, which cleared at $73" in settled.finding("wider_lda")


def test_another_years_event_is_named_and_left_out(settled):
    assert "The events and PAIs of 2026/27 are neither charged" in settled.finding("other_years_left_out")


def test_a_book_in_which_all_are_excused_has_no_test_to_show(settled):
    assert set(settled.column("test_results", "status")) == {"excused"}
    assert "tests" not in settled.result.tables
    assert not settled.findings("not_tested")


@pytest.mark.parametrize(
    ("zone", "ldas"),
    [
        ("PS", "PSNORTH PS EMAAC MAAC RTO"),
        ("PECO", "EMAAC MAAC RTO"),
        ("BGE", "BGE SWMAAC MAAC RTO"),
        ("METED", "MAAC RTO"),  # No auction models WMAAC.
        ("UGI", "PL MAAC RTO"),
        ("COMED", "COMED RTO"),
        ("AEP", "RTO"),
    ],
)
def test_a_zones_ldas_run_from_the_innermost_outwards(zone, ldas):
    assert Market(settle_rules(), season=None, year=None).possible_ldas(zone) == ldas.split()


def test_a_zone_is_its_own_lda_once_it_is_modeled():
    resources = opened(site("J", zone="JCPL"), site("D", zone="DOM"), year=2025, prices={"elcc": "0.76"})

    assert resources["lda"].tolist() == ["EMAAC", "DOM"]
    assert as_numbers(resources["auction_price"]) == [269.92, 444.26]


@pytest.mark.parametrize(
    ("year", "options"),
    [
        (2025, ["--elcc"]),
        (2028, ["--auction-price", "--zonal-price"]),
        (2031, ["--net-cone", "--auction-price", "--elcc", "--fpr", "--zonal-price"]),
    ],
)
def test_a_figure_that_the_year_lacks_is_asked_for(year, options):
    with pytest.raises(InputError) as caught:
        opened(site("R"), site("P", program="prd"), year=year)

    every_option = ["--net-cone", "--auction-price", "--elcc", "--fpr", "--zonal-price"]
    assert [option for option in every_option if option in str(caught.value)] == options


def test_the_options_supply_a_year_that_is_not_held():
    prices = {"net_cone": 300, "auction_prices": {"BGE": 400, None: 250}, "elcc": "0.8", "fpr": "0.95"}
    prices |= {"zonal_prices": {"PECO": 260, None: 1}, "scaling_factors": {None: "1.1"}}
    resources = opened(site("B", zone="BGE"), site("P", program="prd"), year=2031, prices=prices)

    assert as_numbers(resources["auction_price"]) == [400, 250]
    assert as_numbers(resources["ucap_factor"]) == [0.8, 0.95]
    assert as_numbers(resources["rto_net_cone"]) == [300, 300]
    assert as_numbers(resources["mean_daily_rate"]) == [400, 286]


def test_prd_takes_its_own_zones_final_price_and_needs_no_factor_where_it_gives_its_rate():
    prd = {"program": "prd"}
    locations = [site("D", zone="DPL", **prd), site("P", **prd, revenue_rate=60)]
    resources = opened(*locations, year=2024, prices={"scaling_factors": {"DPL": 2}})

    assert as_numbers(resources["zonal_price"]) == [169.105126, 57.357147]  # Both are in EMAAC, at $53.60.
    assert as_numbers(resources["mean_daily_rate"]) == [338.210252, 60]


def test_prd_never_takes_another_zones_figures():
    locations = [site("U", zone="UGI", program="prd"), site("P", zone="PL", program="prd")]
    with pytest.raises(InputError) as caught:
        opened(*locations)

    assert len(caught.value.faults) == 1
    assert "has none for UGI in 2026/27. Give it in $/MW-day, as in --zonal-price UGI=" in str(caught.value)

    resources = opened(*locations, prices={"zonal_prices": {None: 100}, "scaling_factors": {"UGI": 2}})
    assert as_numbers(resources["mean_daily_rate"]) == [200, 100]


@pytest.mark.parametrize(
    ("locations", "words"),
    [
        ([{"product": "limited"}], "no longer has the product limited"),
        ([{"program": "economic"}], "No registration holds capacity in 2026/27"),
        ([site("R"), site("S", resource_id="R", zone="BGE")], "row 3, column zone"),
    ],
)
def test_a_book_that_cannot_be_settled_is_refused(locations, words):
    with pytest.raises(InputError, match=words):
        opened(*locations)


@pytest.mark.parametrize(
    ("pai", "cause"),
    [
        ([], "no event or PAI to show"),
        ([period(), period(day="2027-07-15")], "these: 2026/27, 2027/28"),
        ([{"start": "2027-05-31 23:00", "end": "2027-06-01 00:05"}], "these: 2026/27, 2027/28"),
    ],
)
def test_a_year_that_is_in_doubt_must_be_named(pai, cause):
    given = season(events=[], pai=pai, meter=[])
    with pytest.raises(InputError, match=f"{cause}.* the year, as in --delivery-year"):
        settled_year(settle_rules(), given, given.portfolio.events)


def test_the_midnight_that_ends_31_may_is_in_the_old_year():
    given = season(events=[], pai=[{"start": "2027-05-31 23:00", "end": "2027-06-01 00:00"}], meter=[])

    assert settled_year(settle_rules(), given, given.portfolio.events).name == "2026/27"


def test_the_shipped_figures_are_pjms(data):
    def rows(name):
        with (data / "market" / f"{name}.csv").open(encoding="utf-8") as file:
            return list(csv.DictReader(file))

    def by_year_and_lda(name, lda_column, value_column):
        figures = {}
        for row in rows(name):
            for lda in filter(None, row[lda_column].split(",")):
                code = lda.replace(" ", "").replace("-", "").replace("PSEG", "PS").replace("PPL", "PL")
                figures.setdefault(row["delivery_year"][:4], {})[code] = Fraction(row[value_column])
        return figures

    rules = settle_rules()
    [ratings] = [row for row in rows("elcc_class_ratings") if row.pop("class") == "demand_resource"]
    fprs = {row["delivery_year"][:4]: Fraction(row["fpr"]) for row in rows("planning_parameters")}
    net_cones = by_year_and_lda("net_cone", "modeled_lda", "net_cone_icap_usd_mw_day")
    # Dominion cleared at its own price in 2025/26, though that year's workbook does not mark it as modeled.
    net_cones["2025"]["DOM"] = by_year_and_lda("net_cone", "zone_or_lda", "net_cone_icap_usd_mw_day")["2025"]["DOM"]
    assert rules.value("net_cone_by_year") == net_cones
    assert rules.value("auction_price_by_year") == by_year_and_lda("bra_clearing_prices", "lda", "usd_mw_day")
    zonal_prices = {}
    for row in rows("zonal_capacity_prices"):
        price = Fraction(row["final_zonal_capacity_price_per_mw_day"])
        zonal_prices.setdefault(row["delivery_year"][:4], {})[read_zone(row["zone"])] = price
    assert rules.value("zonal_price_by_year") == {year: zonal_prices[year] for year in map(str, range(2021, 2027))}
    assert rules.value("fpr_by_year") == fprs
    assert rules.value("elcc_by_year") == {name[4:8]: Fraction(percent) / 100 for name, percent in ratings.items()}
