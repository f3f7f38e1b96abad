"""Unrestricted load: metered load, and what was taken off it."""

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


@dataclass(frozen=True)
class Layered:
    load: pd.DataFrame
    layers: Mapping[str, pd.DataFrame]
    """By column name. Each, like the load, has `zone`, `area`, `hour` and `mw`."""


def with_layers(rules: Rules, load: pd.DataFrame, layers: Mapping[str, pd.DataFrame]) -> pd.DataFrame:
    """The screened load, its layers and their sum. The RTO takes the zones' amounts unless it has its own."""
    known = pd.MultiIndex.from_frame(load[["zone", "hour"]])
    metered = known[load["metered_mw"].notna().to_numpy()]
    columns, facts = {name: Exact.full(0, len(load)) for name in LAYERS}, []
    for name, layer in layers.items():
        Faults(
            Fault(
                f"{name}, {zone}",
                f"It is blank or given twice for {describe_hours(own['hour'].drop_duplicates().sort_values())}.",
                "Give one value an hour.",
            )
            for zone, own in layer[layer.duplicated(["zone", "area", "hour"]) | layer["mw"].isna()].groupby("zone")
        ).raise_any()
        amounts = layer.groupby(["zone", "hour"])["mw"].sum()
        for_rto = RTO not in set(layer["zone"])
        totals = layer.groupby("hour")["mw"].sum().reindex(load["hour"]).array
        own = Exact.of(amounts.reindex(known))
        columns[name] = Exact.of(
            own.where((load["zone"] != RTO).to_numpy() | (not for_rto), Exact.of(totals)).fillna(0)
        )
        in_rto = layer["hour"].isin(metered.get_level_values("hour")[metered.get_level_values("zone") == RTO]) & for_rto
        unused = layer[~pd.MultiIndex.from_frame(layer[["zone", "hour"]]).isin(metered) & ~in_rto]
        facts += [
            {"subject": f"{name}/{zone}", "unmatched_hours": describe_hours(rows["hour"].sort_values())}
            for zone, rows in unused.groupby("zone")
        ]
    rules.check("layer", rules.facts(facts), ["subject"])
    return rules.apply(load.assign(**columns), "unrestricted_mw")


def unrestricted(context: RuleContext, asked: Layered) -> Calculation:
    rules = current_rules(context, AREA, None)
    load, repairs, _ = screen(rules, asked.load)
    rows = with_layers(rules, load, asked.layers).dropna(subset="metered_mw")
    rows = rows.assign(interval_end=clock.ends(rows["hour"]), mw=rows["unrestricted_mw"])
    zones = rows.assign(added=rows["mw"] - rows["metered_mw"]).groupby("zone", as_index=False)
    summary = zones.agg(
        hours=("hour", "size"), added_mwh=("added", "sum"), metered_peak_mw=("metered_mw", "max"), peak_mw=("mw", "max")
    )
    added = summary["added_mwh"][(summary["zone"] == RTO) | (RTO not in set(summary["zone"]))].sum()
    return Calculation(
        "calculated",
        f"{show(added, 'mwh')} MWh is added to the metered load of {count(len(summary), 'zone')}.",
        rules.revision,
        tables={
            "zones": summary,
            "unrestricted": rows[["zone", "interval_end", "metered_mw", *LAYERS, "mw"]],
            "repairs": repairs,
        },
        workings=[Working.of(rules, rows, ["zone", "interval_end"], ["unrestricted_mw"])],
    )
