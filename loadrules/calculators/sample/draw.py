"""Draws a stratified random sample of homes (Manual 19, Attachment C, Qualifications and Sample Design)."""

from dataclasses import dataclass

import pandas as pd

from loadrules.calculators import consistency
from loadrules.calculators.calculation import Calculation, Working
from loadrules.calculators.revision import current_rules
from loadrules.calculators.sample.inputs import AREA, POPULATION_GROUP_COLUMNS, STRATUM_COLUMNS
from loadrules.calculators.sample.random_order import shuffled
from loadrules.core.errors import Faults, InputError
from loadrules.core.figures import count, listing
from loadrules.core.frames import apportion, is_true
from loadrules.engine.fact_tables import FactTable
from loadrules.engine.rules import RuleContext, Rules


@dataclass(frozen=True)
class DrawInputs:
    population: pd.DataFrame
    """A row for each home, with the columns of `Home`."""
    market: str
    seed: int
    sample_size: int
    """How many homes to draw."""
    already_sampled: frozenset[str] = frozenset()
    """The ids of homes of the population that are in the sample today. They are picked before any other."""


def draw_sample(context: RuleContext, inputs: DrawInputs) -> Calculation:
    """Share the sample among the strata in proportion, pick its homes, and check that the population qualifies.

    The result's tables are `strata` and `sample`. Its fields are the `seed` and the number of homes `drawn`.
    """
    rules = current_rules(context, AREA, None)
    Faults(consistency.repeated_rows(inputs.population, ["location_id"])).raise_any()
    if inputs.population.empty:
        raise InputError.at("--population", "It has no rows.", "List every home.")

    homes = _ignoring_case(inputs.population)
    stratified_by = [column for column in STRATUM_COLUMNS if homes[column].notna().any()]
    homes = homes.assign(
        stratum=_stratum_names(homes, stratified_by),
        is_already_sampled=homes["location_id"].isin(inputs.already_sampled),
    )
    strata = _allocate_to_strata(rules, homes, inputs.sample_size)
    sample = _pick_homes(homes, strata, inputs.seed)
    is_unqualified = rules.count_adverse(_describe_population(rules, inputs, homes, strata)) > 0

    caveat = ", but the population does not qualify as it stands" if is_unqualified else ""
    strata_in_words = count(len(strata), "stratum", "strata")
    return Calculation(
        outcome="not_qualified" if is_unqualified else "drawn",
        headline=f"{len(sample):,} of {count(len(homes), 'home')} are drawn from {strata_in_words}{caveat}.",
        revision=rules.revision,
        adverse=is_unqualified,
        tables={
            "strata": strata.frame[["stratum", "stratum_homes", "quota", "sampled", "in_proportion"]],
            "sample": sample.sort_values("location_id")[["location_id", "plc_kw", *stratified_by]],
        },
        fields={"seed": inputs.seed, "drawn": len(sample)},
        workings=[Working.of(rules, strata.frame, ["stratum"], ["quota", "in_proportion"])],
    )


def _ignoring_case(homes: pd.DataFrame) -> pd.DataFrame:
    """The homes with the names that group them in lower case, so that `North` and `north` are one region."""
    columns = [*STRATUM_COLUMNS, *POPULATION_GROUP_COLUMNS]
    return homes.assign(**{column: homes[column].str.casefold() for column in columns})


def _stratum_names(homes: pd.DataFrame, stratified_by: list[str]) -> list[str]:
    """Each home's stratum, such as `small, north`."""
    if not stratified_by:
        return ["all"] * len(homes)
    columns = [homes[column].fillna("blank") for column in stratified_by]
    return [", ".join(parts) for parts in zip(*columns, strict=True)]


def _allocate_to_strata(rules: Rules, homes: pd.DataFrame, sample_size: int) -> FactTable:
    """A row for each stratum, in which `sampled` is the number of its homes to pick."""
    counts = homes.groupby("stratum", as_index=False).agg(
        stratum_homes=("is_already_sampled", "size"), sampled=("is_already_sampled", "sum")
    )
    counts = counts.assign(wanted=sample_size, homes=len(homes))

    # A sample that is still large enough, and close enough to proportional, is left as it is.
    as_they_stand = rules.evaluate(rules.table("stratum", counts), "quota", "in_proportion")
    is_large_enough = counts["sampled"].sum() >= min(sample_size, len(homes))
    if is_large_enough and is_true(as_they_stand["in_proportion"]).all():
        return as_they_stand

    reallocated = counts.assign(sampled=apportion(as_they_stand["quota"]))
    return rules.evaluate(rules.table("stratum", reallocated), "quota", "in_proportion")


def _pick_homes(homes: pd.DataFrame, strata: FactTable, seed: int) -> pd.DataFrame:
    """The first homes of each stratum, in a random order that puts those already sampled ahead of the rest."""
    queue = homes.set_index("location_id").loc[shuffled(homes["location_id"], seed)].reset_index()
    queue = queue.sort_values("is_already_sampled", ascending=False, kind="stable")
    homes_ahead_in_stratum = queue.groupby("stratum").cumcount()
    homes_to_pick_in_stratum = queue["stratum"].map(strata.frame.set_index("stratum")["sampled"])
    return queue[homes_ahead_in_stratum < homes_to_pick_in_stratum]


def _describe_population(rules: Rules, inputs: DrawInputs, homes: pd.DataFrame, strata: FactTable) -> FactTable:
    """The one row of facts from which the rules judge whether the population qualifies."""
    has_interval_meter = is_true(homes["meter_minutes"] > 0)
    mixed_columns = [column for column in POPULATION_GROUP_COLUMNS if homes[column].nunique() > 1]
    empty_strata = strata["stratum"][strata["sampled"] == 0]
    facts = {
        "subject": "population",
        "market": inputs.market,
        "wanted": inputs.sample_size,
        "homes": len(homes),
        "device_sizes": homes["device_size"].nunique(),
        "regions": homes["region"].nunique() if homes["region"].notna().all() else 0,
        "not_residential": _count_of_no(homes["residential"]),
        "not_controlled": _count_of_no(homes["direct_load_control"]),
        "finest_meter_minutes": homes["meter_minutes"][has_interval_meter].min(),
        "mixed": listing(mixed_columns) or None,
        "empty_strata": listing(empty_strata) or None,
    }
    return rules.table_from_rows("population", [facts])


def _count_of_no(answers: "pd.Series[bool]") -> int | None:
    """How many homes answer no. If none does but some do not answer, it is not known."""
    answering_no = int(is_true(~answers).sum())
    if answering_no == 0 and answers.isna().any():
        return None
    return answering_no
