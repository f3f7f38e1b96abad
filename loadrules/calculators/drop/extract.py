"""Cuts a portfolio down to one registration, so that a customer's letter can hold no other customer's data."""

from dataclasses import replace

import pandas as pd

from loadrules.calculators.drop.comparison.registry import METHODS
from loadrules.calculators.drop.inputs import Portfolio
from loadrules.grid.series import HourlySeries
from loadrules.grid.zones import RTO


def one_registration(portfolio: Portfolio, registration_id: str) -> Portfolio:
    """Keep all that one registration's result depends on, and nothing else."""
    locations = portfolio.registrations[portfolio.registrations["registration_id"] == registration_id]
    location_ids = locations["location_id"]
    events = _events_for(portfolio.events, locations, registration_id)
    return replace(
        portfolio,
        registrations=locations,
        events=events,
        comparable_days=_rows_for_calls(portfolio.comparable_days, locations, events),
        remedies=_rows_for_calls(portfolio.remedies, locations, events),
        lmp=_prices_for(portfolio.lmp, locations),
        reductions=portfolio.reductions.head(0),
        meter=portfolio.meter.only(location_ids),
        generation=portfolio.generation.only(location_ids),
        comparison=portfolio.comparison.only(location_ids),
        temperature=_weather_for(portfolio.temperature, locations),
    )


def _events_for(events: pd.DataFrame, locations: pd.DataFrame, registration_id: str) -> pd.DataFrame:
    is_for_it_or_all = events["registration_id"].fillna(registration_id) == registration_id
    return events[events["zone"].isin([RTO, *locations["zone"]]) & is_for_it_or_all]


def _rows_for_calls(table: pd.DataFrame, locations: pd.DataFrame, events: pd.DataFrame) -> pd.DataFrame:
    return table[table["location_id"].isin(locations["location_id"]) & table["event_id"].isin(events["event_id"])]


def _prices_for(lmp: pd.DataFrame, locations: pd.DataFrame) -> pd.DataFrame:
    """The prices at a registration's pnode or zone, and those that name neither. It needs none without an offer."""
    if locations["offer_price"].isna().all():
        return lmp.head(0)
    nodes = lmp["pnode"].fillna(lmp["zone"])
    return lmp[nodes.isna() | nodes.isin([*locations["pnode"], *locations["zone"]])]


def _weather_for(temperature: HourlySeries, locations: pd.DataFrame) -> HourlySeries:
    """The temperatures that a registration's comparison methods read, if they read any."""
    weather_codes = [code for code, method in METHODS.items() if method.uses_weather]
    if not locations["comparison"].isin(weather_codes).any():
        return HourlySeries.empty()
    if locations["station"].isna().any():
        # A location that names no station takes one only if there is just one, so it must see them all.
        return temperature
    return temperature.only(locations["station"])
