"""What `sample estimate` takes, and the refusal of inputs that contradict one another."""

from collections.abc import Iterator
from dataclasses import dataclass
from fractions import Fraction

import pandas as pd

from loadrules.calculators import consistency
from loadrules.core.errors import Fault, Faults
from loadrules.engine.rules import Rules
from loadrules.grid.series import IntervalSeries
from loadrules.grid.zones import RTO

_LONGEST_EVENT = pd.Timedelta(days=31)
"""Anything longer is taken for a mistyped date."""


@dataclass(frozen=True)
class Survey:
    """A sample's readings around some events, and the population that the sample stands for."""

    sample: pd.DataFrame
    """A row for each sampled home, with the columns of `SampledHome`."""
    events: pd.DataFrame
    """A row for each event, with the columns of `SampledEvent`."""
    meter: IntervalSeries
    location: str
    """The `location_id` under which the whole population is registered."""
    population: int
    """How many homes it has."""
    minimum_size: int
    """The sample size that the variance study called for."""
    communication: str
    """Whether the switches confirm that they cycled: `one_way` or `two_way`."""
    market: str
    seed: int


def refuse_contradictions(rules: Rules, survey: Survey) -> None:
    """Raise, all together, the faults that would make an estimate meaningless."""
    faults = Faults()
    faults += consistency.repeated_rows(survey.sample, ["location_id"])
    faults += consistency.repeated_rows(survey.events, ["event_id"])
    faults += _implausible_lengths(survey.events)
    faults += _hours_with_two_scales(survey.events)

    if len(survey.sample) > survey.population:
        faults.append(Fault("--population", f"It is smaller than the sample of {len(survey.sample):,}.", "Correct it."))
    if len(set(survey.events["zone"].dropna()) - {RTO}) > 1:
        faults.append(Fault("--events", "They are in several zones.", "Keep those that called this population."))
    if not survey.meter.frame["location"].isin(survey.sample["location_id"]).any():
        cause = "It has no data for any home in the sample."
        faults.append(Fault("--meter", cause, "Use the same location ids in both."))

    period_minutes = longest_period_minutes(rules, survey.market)
    if survey.meter.seconds > 60 * period_minutes:
        cause = f"This market needs {period_minutes}-minute intervals."
        faults.append(Fault("--meter", cause, "Use that data, or another --market."))
    faults.raise_any()


def longest_period_minutes(rules: Rules, market: str) -> Fraction:
    """The longest meter interval that a market accepts."""
    period_minutes: Fraction = rules.evaluate_scalar("market", "period_minutes", market=market)
    return period_minutes


def _implausible_lengths(events: pd.DataFrame) -> Iterator[Fault]:
    lengths = events["end"] - events["start"]
    is_implausible = (lengths <= pd.Timedelta(0)) | (lengths > _LONGEST_EVENT)
    for place in events["place"][is_implausible]:
        yield Fault(f"{place}, column end", "It is not shortly after the start.", "Correct the times.")


def _hours_with_two_scales(events: pd.DataFrame) -> Iterator[Fault]:
    """Events may share a clock hour only if all instructed as many switches, since an hour is scaled just one way."""
    if events["instructed"].nunique() <= 1:
        return
    in_order = events.sort_values("start")
    latest_earlier_end = in_order["end"].cummax().shift()
    shares_an_hour = in_order["start"].dt.floor("h") < latest_earlier_end
    for place in in_order["place"][shares_an_hour]:
        yield Fault(place, "It shares an hour with an event for other homes.", "Estimate each on its own.")
