"""Sorts out a zone's load areas, so that adding them up gives its load once, and says which of them are lacking."""

import numpy as np
import pandas as pd

from loadrules.calculators.load.wording import describe_hours
from loadrules.core.figures import listing
from loadrules.formats.read_context import ReadContext
from loadrules.grid import clock
from loadrules.grid.load_areas import AREAS_OF_ZONE, MAIN_AREA, WHOLE_ZONE, ZONE_OF_AREA, zone_named_by

_ZONES_OWN_CODE = "(all)"
"""Stands for an area that bears its zone's code, such as PEP, until the other areas show whether it is all of it."""


def place_areas(rows: pd.DataFrame, place: str, reader: ReadContext) -> pd.DataFrame:
    """Put each row of Data Miner's in the zone that its `area` belongs to. Its `zone` may be blank.

    An area that is a zone of its own comes out as that zone: Data Miner lists UGI under PL.
    """
    zone_of_area = {}
    standard_area = {}
    for area in rows["area"].unique():
        named_zone = zone_named_by(area)
        zone_of_area[area] = named_zone or ZONE_OF_AREA.get(area.upper(), "")
        standard_area[area] = _ZONES_OWN_CODE if named_zone else area.upper()

    unfamiliar = sorted(area for area, zone in zone_of_area.items() if area and not zone)
    if unfamiliar:
        message = f"We do not know the load area {listing(unfamiliar)}, so cannot tell whether its zone is complete."
        reader.tell("unknown_area", place, message, "Check that every load area of the zone is given.")

    areas = rows["area"].astype("str")
    zones_as_given = rows["zone"].astype("str")
    zones = areas.map(zone_of_area)
    zones = zones.where(zones != "", zones_as_given)
    return rows.assign(zone=zones.where(zones != "", areas), area=areas.map(standard_area))


def settle_areas(rows: pd.DataFrame, reader: ReadContext, *, is_load: bool) -> pd.DataFrame:
    """`rows` has `zone`, `area`, `hour`, `mw` and `is_final`, from all the files together.

    Afterwards a renamed area has one name, and each hour has either the whole zone or its areas. Only load needs all
    its areas, so nothing is said of those that an amount such as solar lacks.
    """
    # Most zones are one series throughout. Passing them over keeps decades of load quick to read.
    is_named_area = ~rows["area"].isin([WHOLE_ZONE, _ZONES_OWN_CODE])
    zones_with_areas = set(rows["zone"][is_named_area].unique())
    partly_final_zones = set(rows["zone"][~rows["is_final"]].unique()) & set(rows["zone"][rows["is_final"]].unique())
    needs_settling = rows["zone"].isin(zones_with_areas | partly_final_zones)

    settled = [rows[~needs_settling].assign(area=WHOLE_ZONE)]
    for name, zone_rows in rows[needs_settling].groupby("zone", sort=False):
        zone = str(name)
        rows_by_area = _resolve_own_code(zone, zone_rows, reader)
        rows_by_area = _join_renamed_areas(zone, rows_by_area, reader)
        rows_by_area = _prefer_final(zone, rows_by_area, reader)
        rows_by_area = _prefer_whole_zone(zone, rows_by_area, reader)
        if is_load:
            _tell_of_lacking_areas(zone, rows_by_area, reader)
        settled.append(rows_by_area)
    return pd.concat(settled).sort_index()


def _resolve_own_code(zone: str, rows: pd.DataFrame, reader: ReadContext) -> pd.DataFrame:
    """An area that bears the zone's code is the whole zone, unless it is ever given beside only the lesser areas.

    Then it is the main area under its former name, as PEP is beside SMECO.
    """
    has_code = rows["area"] == _ZONES_OWN_CODE
    if not has_code.any():
        return rows
    main_area = MAIN_AREA.get(zone, zone)
    is_main = rows["area"] == main_area
    is_lesser = ~has_code & ~is_main & (rows["area"] != WHOLE_ZONE)
    hours_beside_lesser = np.intersect1d(rows["hour"][has_code], rows["hour"][is_lesser])
    has_no_main_area = zone in AREAS_OF_ZONE and zone not in MAIN_AREA
    is_former_name = not has_no_main_area and np.setdiff1d(hours_beside_lesser, rows["hour"][is_main]).size > 0

    if is_main.any():
        taken_as = f"{main_area} under its former name" if is_former_name else "the whole zone"
        message = f"In {_hours_of(rows[has_code])}, a load area has the zone's own code, and was taken as {taken_as}."
        reader.tell("area_renamed", zone, message, "None needed.", "note")
    return rows.assign(area=rows["area"].mask(has_code, main_area if is_former_name else WHOLE_ZONE))


def _periods(rows: pd.DataFrame) -> pd.DataFrame:
    """The `first` and `last` hour of each named area, earliest first."""
    named = rows[rows["area"] != WHOLE_ZONE]
    periods = named.groupby("area").agg(first=("hour", "min"), last=("hour", "max"))
    return periods.sort_values("first", kind="stable")


def _join_renamed_areas(zone: str, rows: pd.DataFrame, reader: ReadContext) -> pd.DataFrame:
    """Where just one area ends, and just one begins in the next hour, they are one area under two names."""
    periods = _periods(rows)
    for hour in periods["first"].unique()[1:]:
        beginning = periods.index[periods["first"] == hour]
        ending = periods.index[periods["last"] == hour - 1]
        if len(beginning) != 1 or len(ending) != 1:
            continue
        old_name = ending[0]
        new_name = beginning[0]
        if old_name in ZONE_OF_AREA and new_name in ZONE_OF_AREA:
            continue  # known to be two different areas
        rows = rows.assign(area=rows["area"].replace(old_name, new_name))
        message = f"The load area {old_name} ends where {new_name} begins, at {clock.labels([hour])[0]}."
        cure = "If they are different areas, supply both for the whole period."
        reader.tell("area_renamed", zone, f"{message} They were taken as one area, renamed.", cure)
    return rows


def _prefer_final(zone: str, rows: pd.DataFrame, reader: ReadContext) -> pd.DataFrame:
    """Leave out preliminary, estimated and unverified rows for which the final load is given too."""
    if rows["is_final"].nunique() == 1:
        return rows
    final = rows[rows["is_final"] & rows["mw"].notna()]
    keys = ["area", "hour"]
    has_final_twin = pd.MultiIndex.from_frame(rows[keys]).isin(pd.MultiIndex.from_frame(final[keys]))
    is_whole = rows["area"] == WHOLE_ZONE
    has_final_parts = is_whole & rows["hour"].isin(_hours_with_every_area(zone, rows))
    is_superseded = ~rows["is_final"] & (has_final_twin | has_final_parts)
    if is_superseded.any():
        message = f"Load that is not final was left out in {_hours_of(rows[is_superseded])}, which has metered load."
        reader.tell("load_superseded", zone, message, "None needed.", "note")
    return rows[~is_superseded]


def _hours_with_every_area(zone: str, rows: pd.DataFrame) -> "pd.Index[int]":
    if zone not in AREAS_OF_ZONE:
        return pd.Index([], dtype="int64")
    known_areas = rows[rows["area"].isin(AREAS_OF_ZONE[zone]) & rows["mw"].notna()]
    areas_in_hour = known_areas.groupby("hour")["area"].nunique()
    return areas_in_hour.index[areas_in_hour == len(AREAS_OF_ZONE[zone])]


def _prefer_whole_zone(zone: str, rows: pd.DataFrame, reader: ReadContext) -> pd.DataFrame:
    """A zone's total is never added to its own areas."""
    is_whole = rows["area"] == WHOLE_ZONE
    is_covered = ~is_whole & rows["hour"].isin(rows["hour"][is_whole & rows["mw"].notna()])
    if is_covered.any():
        areas = listing(sorted(rows["area"][is_covered].unique()))
        message = f"The whole zone's load is given for {_hours_of(rows[is_covered])}, so {areas} was not added to it."
        reader.tell("zone_and_areas", zone, message, "Give the zone's total or its load areas, and not both.")
    return rows[~is_covered]


def _tell_of_lacking_areas(zone: str, rows: pd.DataFrame, reader: ReadContext) -> None:
    periods = _periods(rows)
    known_areas = AREAS_OF_ZONE.get(zone, ())
    given_areas = [area for area in known_areas if area in periods.index]
    absent_areas = [area for area in known_areas if area not in periods.index]
    if given_areas and absent_areas:
        message = (
            f"Of the zone's load areas, the files have only {listing(given_areas)}, and not {listing(absent_areas)}. "
            "So this is only part of the zone's load."
        )
        reader.tell("areas_absent", zone, message, "Download every load area of the zone.")

    # The screening reports these hours too, but does not name the area, and a forecast leaves them out unsaid.
    is_short = (periods["first"] > periods["first"].min()) | (periods["last"] < periods["last"].max())
    for area, period in periods[is_short].iterrows():
        first_hour, last_hour = clock.labels(period.to_numpy())
        message = (
            f"The load area {area} is given only from {first_hour} to {last_hour}. "
            "Forecasts and reserve studies leave out the hours that lack it."
        )
        reader.tell("area_period", zone, message, "Supply every area for the whole period.")


def _hours_of(rows: pd.DataFrame) -> str | None:
    return describe_hours(rows["hour"].drop_duplicates().sort_values())
