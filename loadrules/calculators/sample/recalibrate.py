"""The yearly renewal of a sample (Manual 19, Attachment C, Sample Recalibration)."""

from dataclasses import dataclass, replace

import pandas as pd

from loadrules.calculators.calculation import Calculation
from loadrules.calculators.revision import current_rules
from loadrules.calculators.sample.draw import DrawInputs, draw_sample
from loadrules.calculators.sample.inputs import AREA
from loadrules.calculators.sample.size import VarianceStudy, size_sample
from loadrules.core.errors import InputError
from loadrules.engine.rules import RuleContext
from loadrules.grid.series import IntervalSeries


@dataclass(frozen=True)
class RecalibrationInputs:
    population: pd.DataFrame
    """A row for each of today's homes, with the columns of `Home`."""
    sample: pd.DataFrame
    """A row for each home of the sample as it stands. Only `location_id` is used."""
    meter: IntervalSeries
    """The sample's readings. Those of other homes are ignored."""
    market: str
    seed: int


def recalibrate_sample(context: RuleContext, inputs: RecalibrationInputs) -> Calculation:
    """Work out the size again from the sample's own readings, and bring each stratum into proportion.

    The sample keeps what homes it can, and is never made smaller than the number of its homes that remain in the
    population. The result has the tables and fields of `draw_sample` and `size_sample`, and the table `changes`.
    """
    rules = current_rules(context, AREA, None)
    old_sample = set(inputs.sample["location_id"])
    sizing = size_sample(context, VarianceStudy(_readings_of(old_sample, inputs.meter), inputs.market))
    required_size = sizing.fields["sample_size"]

    still_in_population = old_sample & set(inputs.population["location_id"])
    redraw = DrawInputs(
        population=inputs.population,
        market=inputs.market,
        seed=inputs.seed,
        sample_size=max(required_size, len(still_in_population)),
        already_sampled=frozenset(still_in_population),
    )
    drawing = draw_sample(context, redraw)
    new_sample = set(drawing.tables["sample"]["location_id"])
    changes = _list_changes(old_sample, still_in_population, new_sample)

    is_adverse = sizing.adverse or drawing.adverse
    if is_adverse:
        outcome = "not_qualified"
    elif changes.empty:
        outcome = "unchanged"
    else:
        outcome = "changed"
    return Calculation(
        outcome=outcome,
        headline=f"The sample needs {required_size:,} homes and will have {len(new_sample):,}: "
        f"add {len(new_sample - old_sample):,} and remove {len(old_sample - new_sample):,}.",
        revision=rules.revision,
        adverse=is_adverse,
        tables=drawing.tables | {"changes": changes} | sizing.tables,
        fields=sizing.fields | drawing.fields,
        workings=drawing.workings + sizing.workings,
    )


def _readings_of(location_ids: set[str], meter: IntervalSeries) -> IntervalSeries:
    readings = meter.frame[meter.frame["location"].isin(location_ids)]
    if readings.empty:
        raise InputError.at(
            "--meter", "It has no data for any home in the sample.", "Use the same location ids in both."
        )
    return replace(meter, frame=readings)


def _list_changes(old_sample: set[str], still_in_population: set[str], new_sample: set[str]) -> pd.DataFrame:
    """A row for each home that joins or leaves the sample: `location_id` and `change`."""
    homes_by_change = {
        "add": new_sample - old_sample,
        "remove": still_in_population - new_sample,
        "left_population": old_sample - still_in_population,
    }
    rows = []
    for change, location_ids in homes_by_change.items():
        rows += [(location_id, change) for location_id in sorted(location_ids)]
    return pd.DataFrame(rows, columns=["location_id", "change"])
