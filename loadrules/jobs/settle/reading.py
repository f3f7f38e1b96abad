"""The inputs and options of `settle`, and how they are read into a `Season`."""

import re
from dataclasses import dataclass, replace
from fractions import Fraction
from functools import partial
from typing import Annotated, Any

import pandas as pd
from pydantic import AfterValidator, TypeAdapter

from loadrules.calculators.settle import inputs
from loadrules.calculators.settle.inputs import FiveMinuteReadings, GivenPrices, Lda, Season
from loadrules.calculators.settle.needed_hours import with_settlement_hours
from loadrules.core.errors import BadValueError, Faults, InputError
from loadrules.core.findings import Finding
from loadrules.core.models import Amount, Number, Positive, Share, Text, within
from loadrules.formats.read_context import ReadContext
from loadrules.formats.tables import PartlyReadError, empty_table
from loadrules.grid.calendar import DeliveryYear
from loadrules.grid.series import HourlySeries
from loadrules.grid.zones import WholeZone
from loadrules.jobs.drop import reading as drop
from loadrules.runner.job import Files, Input
from loadrules.runner.tables import read_input, row_model

REGISTRATIONS = drop.REGISTRATIONS._replace(
    help="One row for each location, as for drop. It may add its resource, rate and customer.",
    shape=inputs.SettledLocation,
)
PAI = Input("pai", "The Performance Assessment Intervals (PAIs) that PJM declared.", many=True, shape=inputs.PaiPeriod)
RESERVES = Input("reserves", "Real-time assignments of reserve or regulation.", shape=inputs.ReserveAssignment)
SUBSTITUTES = Input("substitutes", "Registrations that stood in for others in PAIs.", shape=inputs.Substitution)
ELECTIONS = Input("elections", "Events that are elected in place of the test.", shape=inputs.Election)

OWN_INPUTS = (PAI, RESERVES, SUBSTITUTES, ELECTIONS)
"""The inputs that `drop` does not take. Each is read into the field of `Season` with the same name."""
_WORD_FOR_AN_AREA = re.compile(r"area|region|zone|location|(?<![a-z])lda", re.IGNORECASE)
_WORD_FOR_A_PARTY = re.compile(r"registration|resource|location|site|customer", re.IGNORECASE)


def _with_our_registrations(declared_inputs: tuple[Input, ...]) -> tuple[Input, ...]:
    return tuple(REGISTRATIONS if declared == drop.REGISTRATIONS else declared for declared in declared_inputs)


ALL_INPUTS = (*_with_our_registrations(drop.ALL_INPUTS), *OWN_INPUTS)


@dataclass(frozen=True)
class _FigureByArea:
    """An option that is written AREA=FIGURE, as in BGE=466.35, or as a figure alone for every area."""

    area_type: Any
    figure_type: Any
    cause: str
    fix: str

    def read(self, texts: list[str]) -> dict[str | None, Fraction]:
        figures: dict[str | None, Fraction] = {}
        for text in texts:
            area, figure = self._area_and_figure(text)
            if figures.setdefault(area, figure) != figure:
                raise BadValueError(f"It gives two figures for {area or 'every area'}.", "Keep one of them.")
        return figures

    def check(self, texts: list[str]) -> list[str]:
        self.read(texts)
        return texts

    def _area_and_figure(self, text: str) -> tuple[str | None, Fraction]:
        name, _, figure = text.rpartition("=")
        try:
            area = TypeAdapter(self.area_type).validate_python(name) if name else None
            return area, TypeAdapter(self.figure_type).validate_python(figure)
        except ValueError:
            raise BadValueError(f'"{text}" {self.cause}', self.fix) from None


_AUCTION_PRICE = _FigureByArea(
    Lda,
    Amount,
    "is not a price, or its LDA is not known.",
    "Give a price such as 329.17, or an LDA and its price, such as BGE=466.35.",
)
_ZONAL_PRICE = _FigureByArea(
    WholeZone,
    Amount,
    "is not a price, or its zone is not known.",
    "Give a price such as 329.08, or a zone and its price, such as BGE=471.33.",
)
_SCALING_FACTOR = _FigureByArea(
    WholeZone,
    Annotated[Positive, within(0, 2)],
    "is not a factor above 0 and up to 2, or its zone is not known.",
    "Give a multiplier such as 1.05, or a zone and its multiplier, such as BGE=1.05.",
)
MARKET_OPTIONS = (
    "charge_rate",
    "net_cone",
    "auction_price",
    "zonal_price",
    "scaling_factor",
    "elcc",
    "fpr",
    "bonus_rate",
)
"""The options that give one of the market's figures."""


class SettleOptions(drop.PortfolioOptions):
    delivery_year: DeliveryYear | None = None
    """The delivery year to settle, such as 2026/27. Default: that of the events and PAIs."""
    customer_share: Share | None = None
    """Each customer's share of its revenue and charges, such as 70%, where its rows give none."""
    bonus_rate: Amount | None = None
    """The price of Bonus Performance, in $/MWh. Without it, a bonus is given in MWh alone."""
    auction_price: Annotated[list[Text], AfterValidator(_AUCTION_PRICE.check)] = []
    """[LDA=]PRICE: a Base Residual Auction price in $/MW-day, in place of the rulebook's."""
    zonal_price: Annotated[list[Text], AfterValidator(_ZONAL_PRICE.check)] = []
    """[ZONE=]PRICE: for PRD, the Weighted Final Zonal Capacity Price in $/MW-day, in place of the rulebook's."""
    scaling_factor: Annotated[list[Text], AfterValidator(_SCALING_FACTOR.check)] = []
    """[ZONE=]FACTOR: the Final Zonal RPM Scaling Factor, by which the revenue of PRD is multiplied."""
    net_cone: Amount | None = None
    """Net CONE in $/MW-day of installed capacity, in place of the rulebook's."""
    charge_rate: Amount | None = None
    """The Non-Performance Charge Rate in $/MWh, in place of the one from Net CONE."""
    elcc: Share | None = None
    """The ELCC class rating of a Demand Resource, such as 69%, in place of the rulebook's."""
    fpr: Annotated[Number, within(0, 2)] | None = None
    """The Forecast Pool Requirement, such as 1.0894, in place of the rulebook's."""


def read_season(files: Files, options: SettleOptions, reader: ReadContext) -> Season:
    """Read every input. Faults are passed on in the portfolio, so that all are told at once."""
    faults = Faults()
    tables: dict[str, Any] = {declared.name: _read_table(declared, files, reader, faults) for declared in OWN_INPUTS}

    needs = drop.PortfolioNeeds(
        table_inputs=_with_our_registrations(drop.TABLE_INPUTS),
        needs_events=False,  # At the start of a year there is only revenue to work out.
        further_hours=partial(with_settlement_hours, pai=tables[PAI.name]),
        prices_by_interval=True,
    )
    portfolio = drop.read_portfolio(files, options, reader, needs)
    return Season(
        portfolio=replace(portfolio, read_faults=(*portfolio.read_faults, *faults)),
        **tables,
        five_minutes=FiveMinuteReadings(
            load=portfolio.meter.five_minutes or HourlySeries.empty(),
            output=portfolio.generation.five_minutes or HourlySeries.empty(),
        ),
        prices=GivenPrices(
            auction_prices=_AUCTION_PRICE.read(options.auction_price),
            zonal_prices=_ZONAL_PRICE.read(options.zonal_price),
            scaling_factors=_SCALING_FACTOR.read(options.scaling_factor),
            elcc=options.elcc,
            fpr=options.fpr,
            bonus_rate=options.bonus_rate,
        ),
        delivery_year=options.delivery_year,
        customer_share=options.customer_share,
    )


def _read_table(declared: Input, files: Files, reader: ReadContext, faults: Faults) -> pd.DataFrame:
    """Read one of `OWN_INPUTS`, and add what is wrong with it to `faults`."""
    table = empty_table(row_model(declared))
    told_before = set(reader.findings)
    try:
        table = read_input(declared, files, reader)
    except InputError as error:
        faults += error.faults
        if isinstance(error, PartlyReadError) and "registration_id" in error.table:
            table = error.table  # Its rows show --skip-faulty whose each fault is.
    if declared == ELECTIONS:
        reader.findings[:] = [each if each in told_before else _in_elections(each) for each in reader.findings]
    if "zone" in table and table["zone"].isna().any():
        reader.findings[:] = [each if each in told_before else _beside_a_blank_zone(each) for each in reader.findings]
    return table


def _in_elections(finding: Finding) -> Finding:
    """A column of registrations suggests that the user meant to elect for those alone, which PJM does not allow."""
    if finding.rule == "input.unused_column" and _WORD_FOR_A_PARTY.search(finding.message):
        message = f"{finding.message} An election is for every registration of its zone, product and lead time."
        return finding._replace(severity="warning", message=message, cure="Check that this is meant.")
    return finding


def _beside_a_blank_zone(finding: Finding) -> Finding:
    """A blank zone stands for them all, so a sign that the user meant fewer is worth a warning, not just a note."""
    if finding.rule == f"input.{inputs.PLACEHOLDER_ZONE.name}":
        return finding._replace(severity="warning")
    if finding.rule == "input.unused_column" and _WORD_FOR_AN_AREA.search(finding.message):
        message = f"{finding.message} A row with no zone stands for every zone."
        return finding._replace(severity="warning", message=message, cure="If it names the zones, head it zone.")
    return finding
