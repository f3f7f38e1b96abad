"""Finds each resource's LDA and the market's figures for its year, in `rules/settle/market.yaml` or from the user."""

from collections.abc import Iterator
from dataclasses import dataclass
from fractions import Fraction
from functools import cached_property
from typing import Any

import pandas as pd

from loadrules.calculators.settle.inputs import Season
from loadrules.calculators.settle.year import SettledYear
from loadrules.core.errors import Fault
from loadrules.core.figures import listing
from loadrules.core.frames import records
from loadrules.engine.rules import Rules
from loadrules.grid.ldas import ldas_around
from loadrules.grid.zones import RTO

_GIVEN = "as the user gave it"


@dataclass(frozen=True)
class Market:
    """The market in one delivery year. A figure that neither the user nor the rulebook has for that year is None."""

    rules: Rules
    season: Season
    year: SettledYear

    # Locational Deliverability Areas

    def is_part_of_a_zone(self, lda: "pd.Series[str]") -> "pd.Series[bool]":
        return lda.isin(self.rules.value("zone_of_part"))

    def possible_ldas(self, zone: str) -> list[str]:
        """The LDAs that hold the zone, or a part of it."""
        return self._ldas_in(zone) + self._ldas_around(zone)

    def misplaced(self, locations: pd.DataFrame) -> Iterator[Fault]:
        """A fault for each row whose zone is said to be in an LDA which does not hold it."""
        stated = locations[["zone", "lda", "place"]].dropna()
        for row in records(stated.drop_duplicates(["zone", "lda"])):
            possible_ldas = self.possible_ldas(row["zone"])
            if row["lda"] not in possible_ldas:
                cause = f"{row['zone']} is not in the LDA {row['lda']}."
                fix = f"Leave it blank, or give one of {listing(possible_ldas)}."
                says_so = (stated["zone"] == row["zone"]) & (stated["lda"] == row["lda"])
                for place in stated.loc[says_so, "place"]:
                    yield Fault(f"{place}, column lda", cause, fix)

    def pricing_lda(self, zone: str, named_lda: str | None) -> str:
        """The smallest LDA that was modeled in the year, starting from the one named or else from the zone."""
        candidates = self._ldas_around(zone)
        if named_lda in candidates:
            candidates = candidates[candidates.index(named_lda) :]
        elif named_lda:
            candidates = [named_lda, *candidates]
        if not self._net_cones and not self._auction_prices:
            return candidates[0]  # Nothing says which were modeled, so the user will be asked for this one's price.
        modeled = {*self._net_cones, *self._auction_prices, *self.season.prices.auction_prices}
        return next((lda for lda in candidates if lda in modeled), RTO)

    def _ldas_around(self, zone: str) -> list[str]:
        """The LDAs that hold the whole zone and that an auction may model, smallest first."""
        priced_zone = self.rules.value("zone_priced_as").get(zone, zone)
        areas = [priced_zone, *ldas_around(priced_zone), RTO]
        return [area for area in areas if area in self.rules.choices("lda")]

    def _ldas_in(self, zone: str) -> list[str]:
        return [lda for lda, whole_zone in self.rules.value("zone_of_part").items() if whole_zone == zone]

    # Prices

    def facts(self, zone: str, lda: str, product: str) -> dict[str, Any]:
        """The market's part of the subject `priced_resource`, with the source of each figure."""
        given = self.season.prices
        given_net_cone = self.season.portfolio.net_cone
        usual_lda = self.pricing_lda(zone, None)
        return {
            "usual_lda": usual_lda,
            "usual_price": self._auction_price(usual_lda),
            "names_wider_lda": lda != usual_lda and lda in self._ldas_around(zone),
            "year_name": self.year.name,
            "delivery_year": self.year.first_year,
            "year_days": len(self.year.days),
            "year_summer_days": int(self.year.is_summer.sum()),
            "given_charge_rate": self.season.portfolio.charge_rate,
            **self._sourced("auction_price", self._given_price(lda), self._auction_prices.get(lda), lda),
            **self._sourced("lda_net_cone", given_net_cone, self._net_cones.get(lda), lda),
            **self._sourced("rto_net_cone", given_net_cone, self._net_cones.get(RTO), RTO),
            **self._sourced("fpr", given.fpr, self._published("fpr_by_year")),
            **(self._prd_facts(zone) if product == "prd" else self._demand_resource_facts()),
        }

    # Our ELCC ratings and zonal prices are unconfirmed, so a result that does not use them must not cite them.

    def _demand_resource_facts(self) -> dict[str, Any]:
        given = self.season.prices.elcc
        published = self._published("elcc_by_year") if given is None else None
        return {**self._sourced("elcc", given, published), "zonal_price": None, "scaling_factor": None}

    def _prd_facts(self, zone: str) -> dict[str, Any]:
        given = self.season.prices
        given_price = _given_for(zone, given.zonal_prices)
        published_prices = self._published("zonal_price_by_year") if given_price is None else None
        return {
            "elcc": None,
            **self._sourced("zonal_price", given_price, (published_prices or {}).get(zone), zone),
            **self._sourced("scaling_factor", _given_for(zone, given.scaling_factors), None, zone),
        }

    def check_given_prices(self, resources: pd.DataFrame) -> None:
        """Warn of a price that is given for an LDA in which no resource is priced, or for a zone that has no PRD."""
        self._check_zonal_figures(set(resources.loc[resources["product"] == "prd", "zone"]))
        ldas_in_book = resources["lda"].unique().tolist()
        rows = [
            {"lda": lda, "price_is_used": lda in ldas_in_book, "ldas_in_book": listing(ldas_in_book)}
            for lda in self.season.prices.auction_prices
            if lda is not None
        ]
        if rows:
            self.rules.run_checks(self.rules.table_from_rows("given_price", rows))

    def _check_zonal_figures(self, zones_with_prd: set[str]) -> None:
        given = self.season.prices
        rows = [
            {"place": f"{option} {zone}", "zone": zone, "zone_has_prd": zone in zones_with_prd}
            for option, figures in [("--zonal-price", given.zonal_prices), ("--scaling-factor", given.scaling_factors)]
            for zone in figures
            if zone is not None
        ]
        if rows:
            self.rules.run_checks(self.rules.table_from_rows("given_zonal_figure", rows))

    def check_units(self, locations: pd.DataFrame) -> None:
        """Warn of each price that the user gave which is unlikely to be in $/MW-day."""
        prices: list[tuple[str, Fraction | None]] = [
            ("--auction-price", price) for price in self.season.prices.auction_prices.values()
        ]
        prices += [("--zonal-price", price) for price in self.season.prices.zonal_prices.values()]
        prices.append(("--net-cone", self.season.portfolio.net_cone))
        # A whole column in the wrong unit would otherwise draw a warning for every row.
        for row in records(locations[["place", "revenue_rate"]].dropna().drop_duplicates("revenue_rate")):
            prices.append((f"{row['place']}, column revenue_rate", row["revenue_rate"]))
        rows = [{"place": place, "typed_price": price} for place, price in prices if price is not None]
        if rows:
            self.rules.run_checks(self.rules.table_from_rows("daily_price", rows))

    def _sourced(self, name: str, given: Fraction | None, published: Fraction | None, area: str = "") -> dict[str, Any]:
        if given is not None:
            return {name: given, f"{name}_basis": _GIVEN}
        source = f"PJM's figure for {area} in {self.year.name}" if area else f"PJM's figure for {self.year.name}"
        return {name: published, f"{name}_basis": source}

    def _auction_price(self, lda: str) -> Fraction | None:
        given = self._given_price(lda)
        return self._auction_prices.get(lda) if given is None else given

    def _given_price(self, lda: str) -> Fraction | None:
        return _given_for(lda, self.season.prices.auction_prices)

    @cached_property
    def _net_cones(self) -> dict[str, Fraction]:
        return self._published("net_cone_by_year") or {}

    @cached_property
    def _auction_prices(self) -> dict[str, Fraction]:
        return self._published("auction_price_by_year") or {}

    def _published(self, parameter: str) -> Any:
        """A parameter's value for the year. The parameter counts as applied only if it has one."""
        key = str(self.year.first_year)
        if key not in self.rules.edition.value(f"{self.rules.area}.{parameter}"):
            return None
        return self.rules.value(parameter)[key]


def _given_for(area: str, figures: dict[str | None, Fraction]) -> Fraction | None:
    """The figure that the user gave for a zone or an LDA, or else the one given for them all."""
    return figures.get(area, figures.get(None))
