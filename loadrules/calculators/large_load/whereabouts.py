"""Which state a project is in, by its state, its location and its zone, and whether those three agree."""

import re
from collections.abc import Collection, Mapping, Sequence
from typing import Any

from loadrules.calculators.large_load.submission import Project, Submission
from loadrules.grid.zones import STATES, find_zone_containing

_STATE_BY_NAME = {code.lower(): code for code in STATES} | {name: code for code, name in STATES.items()}


def state_facts(
    project: Project, submission: Submission, states_of_zone: Mapping[str, Sequence[str]]
) -> dict[str, Any]:
    """The facts `is_state_contradicted` and `unlisted_states`."""
    named_states = {state for state in (project.state, _state_of_location(project.location)) if state}
    zone_states = states_of_zone.get(project.zone or "", ())
    is_outside_zone = bool(zone_states) and not named_states <= set(zone_states)
    return {
        "is_state_contradicted": len(named_states) > 1 or is_outside_zone,
        # A state that the project gives has the checks of the subject `state`.
        "unlisted_states": None if project.state else unlisted_states(named_states or zone_states, submission),
    }


def unlisted_states(possible_states: Collection[str], submission: Submission) -> str | None:
    """The states that some load may be in, as in "NC or VA", if its submission lists none of them."""
    listed_states = {*submission.states, *(record.state for record in submission.rerra)}
    is_unlisted = bool(possible_states) and listed_states.isdisjoint(possible_states)
    return " or ".join(sorted(possible_states)) if is_unlisted else None


def _state_of_location(location: str | None) -> str | None:
    """The state that a location ends with, after a comma, as in "Cook County, IL 60007"."""
    if not location or "," not in location:
        return None
    words = re.findall("[a-z]+", location.rpartition(",")[2].lower())
    return _STATE_BY_NAME.get("_".join(words))


def sites_named(project: Project, other_markets: Collection[str]) -> int:
    """The fewest sites that the duplicate's locations name, this one included.

    The locations are of the other sites. But one that is the project's own zone or location may be meant for this one.
    """
    places = [place for location in project.duplicate.locations for place in _places_in(location, other_markets)]
    names_itself = any(
        place == project.location or (project.zone and find_zone_containing(place) == project.zone) for place in places
    )
    return len(places) if names_itself else len(places) + 1


def _places_in(location: str, other_markets: Collection[str]) -> list[str]:
    """One entry may list several zones or markets, as "AEP, PPL and ERCOT" does. "Licking County, AEP" is one place."""
    if find_zone_containing(location):
        return [location]
    parts = [part.strip() for part in re.split(r"[,;/]| and | or | & ", location)]
    markets = [part for part in parts if find_zone_containing(part) or part.upper() in other_markets]
    return markets if len(markets) > 1 else [location]
