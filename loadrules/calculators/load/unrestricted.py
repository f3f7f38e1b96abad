"""Unrestricted load: metered load, plus what load management, solar and the like took off it.

See Manual 19, section 3.2, on the forecast's dependent variable. Each kind of amount that is added is called a layer.
"""

from collections.abc import Mapping
from dataclasses import dataclass

import pandas as pd

from loadrules.calculators.calculation import Calculation, Working
from loadrules.calculators.load import AREA
from loadrules.calculators.load.quality import screen
from loadrules.calculators.load.wording import describe_hours
from loadrules.calculators.revision import current_rules
from loadrules.core.errors import Fault, Faults
from loadrules.core.exact import Exact
from loadrules.core.figures import count, show
from loadrules.engine.rules import RuleContext, Rules
from loadrules.grid import clock
from loadrules.grid.zones import RTO

LAYERS = ["addback_mw", "peak_shaving_mw", "solar_mw", "storage_mw", "adjustment_mw"]
"""Each layer's column, in the order of unrestricted.csv."""


@dataclass(frozen=True)
class LayeredLoad:
    load: pd.DataFrame
    """Metered load as given: `zone`, `area`, `hour` and `mw`."""
    layers: Mapping[str, pd.DataFrame]
    """The layers that were supplied, by their names in `LAYERS`. Each has the same columns as the load."""


def unrestricted_load(context: RuleContext, layered: LayeredLoad) -> Calculation:
    """Screen the metered load, and add the layers to it. An hour with no metered load is left out."""
    rules = current_rules(context, AREA, None)
    screened = screen(rules, layered.load)
    hours = add_layers(rules, screened.load, layered.layers).dropna(subset="metered_mw")
    hours = hours.assign(
        interval_end=clock.ends(hours["hour"]),
        mw=hours["unrestricted_mw"],
        added_mw=hours["unrestricted_mw"] - hours["metered_mw"],
    )
    zones = hours.groupby("zone", as_index=False).agg(
        hours=("hour", "size"),
        added_mwh=("added_mw", "sum"),
        metered_peak_mw=("metered_mw", "max"),
        peak_mw=("mw", "max"),
    )

    # The RTO's row already holds the zones' amounts, so it is never added to them.
    is_rto = zones["zone"] == RTO
    counted_zones = zones[is_rto] if is_rto.any() else zones
    added_mwh = counted_zones["added_mwh"].sum()
    return Calculation(
        outcome="calculated",
        headline=f"{show(added_mwh, 'mwh')} MWh is added to the metered load of {count(len(zones), 'zone')}.",
        revision=rules.revision,
        tables={
            "zones": zones,
            "unrestricted": hours[["zone", "interval_end", "metered_mw", *LAYERS, "mw"]],
            "repairs": screened.repairs,
        },
        workings=[Working.of(rules, hours, ["zone", "interval_end"], ["unrestricted_mw"])],
    )


def add_layers(rules: Rules, load: pd.DataFrame, layers: Mapping[str, pd.DataFrame]) -> pd.DataFrame:
    """Give screened load a column for each of `LAYERS`, and `unrestricted_mw`.

    `load` is `ScreenedLoad.load`. A layer is zero wherever it gives no amount. If a layer has no rows for the RTO, the
    RTO takes the sum of all its zones' amounts, including those of zones whose load was not supplied.
    """
    zone_hours = pd.MultiIndex.from_frame(load[["zone", "hour"]])
    metered_zone_hours = zone_hours[load["metered_mw"].notna().to_numpy()]

    amounts = {name: Exact.full(0, len(load)) for name in LAYERS}
    unmatched = []
    for name, layer in layers.items():
        _refuse_blanks_and_repeats(name, layer)
        amounts[name] = _amounts_in(layer, zone_hours)
        for zone, rows in _rows_with_no_load(layer, metered_zone_hours).groupby("zone"):
            hours = describe_hours(rows["hour"].sort_values())
            unmatched.append({"subject": f"{name}/{zone}", "unmatched_hours": hours})

    rules.run_checks(rules.table_from_rows("layer", unmatched))
    return rules.evaluate(rules.table("zone_hour", load.assign(**amounts)), "unrestricted_mw").frame


def _refuse_blanks_and_repeats(name: str, layer: pd.DataFrame) -> None:
    is_faulty = layer.duplicated(["zone", "area", "hour"]) | layer["mw"].isna()
    faults = Faults()
    for zone, rows in layer[is_faulty].groupby("zone"):
        hours = describe_hours(rows["hour"].drop_duplicates().sort_values())
        faults.append(Fault(f"{name}, {zone}", f"It is blank or given twice for {hours}.", "Give one value an hour."))
    faults.raise_any()


def _has_rto(layer: pd.DataFrame) -> bool:
    return bool((layer["zone"] == RTO).any())


def _amounts_in(layer: pd.DataFrame, zone_hours: pd.MultiIndex) -> Exact:
    """A layer's MW for each pair of zone and hour."""
    amounts_mw = Exact.of(layer.groupby(["zone", "hour"])["mw"].sum().reindex(zone_hours))
    if not _has_rto(layer):
        all_zones_mw = Exact.of(layer.groupby("hour")["mw"].sum().reindex(zone_hours.get_level_values("hour")))
        amounts_mw = amounts_mw.where(zone_hours.get_level_values("zone") != RTO, all_zones_mw)
    return Exact.of(amounts_mw.fillna(0))


def _rows_with_no_load(layer: pd.DataFrame, metered_zone_hours: pd.MultiIndex) -> pd.DataFrame:
    """The rows of a layer that were added neither to their own zone's load nor to the RTO's."""
    is_used = pd.MultiIndex.from_frame(layer[["zone", "hour"]]).isin(metered_zone_hours)
    if not _has_rto(layer):
        is_rto = metered_zone_hours.get_level_values("zone") == RTO
        rto_hours = metered_zone_hours.get_level_values("hour")[is_rto]
        is_used = is_used | layer["hour"].isin(rto_hours).to_numpy()
    return layer[~is_used]
