"""A stratified random sample: drawn afresh, or recalibrated."""

from dataclasses import dataclass, replace

import pandas as pd

from loadrules.calculators import consistency
from loadrules.calculators.calculation import Calculation, Working
from loadrules.calculators.revision import current_rules
from loadrules.calculators.sample.inputs import AREA, GROUP, STRATUM, shuffled
from loadrules.calculators.sample.size import Study, sized
from loadrules.core.errors import Faults, InputError
from loadrules.core.figures import count, listing
from loadrules.core.frames import apportioned, is_true
from loadrules.engine.rules import RuleContext, Rules


@dataclass(frozen=True)
class Draw:
    population: pd.DataFrame
    market: str
    seed: int
    wanted: int = 0


@dataclass(frozen=True)
class Recalibration:
    draw: Draw
    sample: pd.DataFrame
    study: Study


def draw(context: RuleContext, asked: Draw) -> Calculation:
    return _drawn(current_rules(context, AREA, None), asked, set())


def recalibrate(context: RuleContext, asked: Recalibration) -> Calculation:
    """The size comes again from the sample's own data. The sample keeps what homes it can, and never shrinks."""
    rules, old, meter = current_rules(context, AREA, None), set(asked.sample["location_id"]), asked.study.meter
    own = meter.frame[meter.frame["location"].isin(old)]
    if own.empty:
        raise InputError.at(
            "--meter", "It has no data for any home in the sample.", "Use the same location ids in both."
        )
    study = sized(rules, replace(asked.study, meter=replace(meter, frame=own)))
    staying = old & set(asked.draw.population["location_id"])
    drawn = _drawn(rules, replace(asked.draw, wanted=max(study.fields["sample_size"], len(staying))), staying)
    new = set(drawn.tables["sample"]["location_id"])
    moves = {"add": new - old, "remove": staying - new, "left_population": old - staying}
    changes = pd.DataFrame(
        [(id, move) for move, ids in moves.items() for id in sorted(ids)], columns=["location_id", "change"]
    )
    adverse = study.adverse or drawn.adverse
    return replace(
        drawn,
        outcome="not_qualified" if adverse else "changed" if len(changes) else "unchanged",
        headline=f"The sample needs {study.fields['sample_size']:,} homes and will have {len(new):,}: "
        f"add {len(moves['add']):,} and remove {len(old - new):,}.",
        adverse=adverse,
        tables=drawn.tables | {"changes": changes} | study.tables,
        fields=study.fields | drawn.fields,
        workings=drawn.workings + study.workings,
    )


def _drawn(rules: Rules, asked: Draw, kept: set[str]) -> Calculation:
    homes = asked.population
    Faults(consistency.repeats(homes, ["location_id"])).raise_any()
    if homes.empty:
        raise InputError.at("--population", "It has no rows.", "List every home.")
    homes = homes.assign(**{name: homes[name].str.casefold() for name in [*STRATUM, *GROUP]})
    named = [name for name in STRATUM if homes[name].notna().any()]
    labels = zip(*(homes[name].fillna("blank") for name in named), strict=True)
    homes = homes.assign(stratum=[", ".join(label) for label in labels] or "all")
    homes = homes.assign(kept=homes["location_id"].isin(kept))
    strata = homes.groupby("stratum", as_index=False).agg(stratum_homes=("kept", "size"), sampled=("kept", "sum"))
    strata = rules.apply(strata.assign(wanted=asked.wanted, homes=len(homes)), "quota", "in_proportion")
    if not (len(kept) >= min(asked.wanted, len(homes)) and is_true(strata["in_proportion"]).all()):
        strata = rules.apply(
            strata.assign(sampled=apportioned(strata["quota"])).drop(columns="in_proportion"), "in_proportion"
        )
    order = homes.set_index("location_id").loc[shuffled(homes["location_id"], asked.seed)].reset_index()
    order = order.sort_values("kept", ascending=False, kind="stable")
    chosen = order[order.groupby("stratum").cumcount() < order["stratum"].map(strata.set_index("stratum")["sampled"])]
    adverse = rules.breaches("population", rules.facts([_qualification(asked, homes, strata)]), ["subject"]) > 0
    caveat = ", but the population does not qualify as it stands" if adverse else ""
    origin = count(len(strata), "stratum", "strata")
    return Calculation(
        "not_qualified" if adverse else "drawn",
        f"{len(chosen):,} of {count(len(homes), 'home')} are drawn from {origin}{caveat}.",
        rules.revision,
        adverse,
        {
            "strata": strata[["stratum", "stratum_homes", "quota", "sampled", "in_proportion"]],
            "sample": chosen.sort_values("location_id")[["location_id", "plc_kw", *named]],
        },
        {"seed": asked.seed, "drawn": len(chosen)},
        [Working.of(rules, strata, ["stratum"], ["quota", "in_proportion"])],
    )


def _qualification(asked: Draw, homes: pd.DataFrame, strata: pd.DataFrame) -> dict[str, object]:
    def failing(name: str) -> int | None:
        return int(is_true(~homes[name]).sum()) or (None if homes[name].isna().any() else 0)

    return {
        "subject": "population",
        "market": asked.market,
        "wanted": asked.wanted,
        "homes": len(homes),
        "device_sizes": homes["device_size"].nunique(),
        "regions": homes["region"].nunique() if homes["region"].notna().all() else 0,
        "not_residential": failing("residential"),
        "not_controlled": failing("direct_load_control"),
        "finest_meter_minutes": homes["meter_minutes"][is_true(homes["meter_minutes"] > 0)].min(),
        "mixed": listing(name for name in GROUP if homes[name].nunique() > 1) or None,
        "empty_strata": listing(strata["stratum"][strata["sampled"] == 0]) or None,
    }
