"""LOLE beside the gen_adequacy package, on RTS-79 and on a real fleet. Usage: adequacy.py DATA."""

import sys
import timeit

import gen_adequacy
import numpy as np
import pandas as pd

from loadrules.calculators.adequacy.fleet import Fleet
from loadrules.calculators.adequacy.inputs import ClassAverage, Derate, FleetTables, Generator
from loadrules.calculators.adequacy.manual import manual_20_rules
from loadrules.calculators.adequacy.outages import GeneratingUnit, OutageTable
from loadrules.engine.rulebook import shipped
from loadrules.engine.rules import RuleContext
from loadrules.formats.read_context import ReadContext
from loadrules.formats.source import collect
from loadrules.formats.tables import empty_table, read_rows

HOURS_BETWEEN_FAILURES = 1000  # gen_adequacy asks for it, but its LOLE does not depend on it
REAL_FLEET_PEAK_MW = 155_000


def compare(name, units, load_mw, tries):
    """Time both, from the same whole-MW units and loads in memory, on a step of 1 MW.

    `units` has each unit's MW and outage rate.
    """

    def ours():
        table = OutageTable.of([GeneratingUnit.two_state(mw, rate) for mw, rate in units], step_mw=1)
        return table.loss_probability(load_mw).sum()

    def theirs():
        generators = [gen_adequacy.Generator(mw, 1 - rate, HOURS_BETWEEN_FAILURES) for mw, rate in units]
        return gen_adequacy.SingleNodeSystem(generators, load_mw, resolution=1).lole()

    our_seconds = min(timeit.repeat(ours, number=1, repeat=tries))
    their_seconds = min(timeit.repeat(theirs, number=1, repeat=tries))
    our_lole = ours()
    their_lole = theirs()
    print(
        f"{name}: {our_lole:.9g} against {their_lole:.9g} (relative difference {abs(our_lole / their_lole - 1):.0e}); "
        f"{our_seconds:.4f} s against {their_seconds:.4f} s, {their_seconds / our_seconds:.1f} times as fast"
    )


def real_units(data):
    """PJM's units, with their classes' outage rates."""
    tables = FleetTables(
        units=read_rows(collect(f"{data}/adequacy/pjm/fleet.csv"), Generator, ReadContext()),
        classes=read_rows(collect(f"{data}/adequacy/pjm/class_rates.csv"), ClassAverage, ReadContext()),
        derates=empty_table(Derate),
    )
    fleet = Fleet.of(manual_20_rules(RuleContext(shipped())), tables, "PJM")
    # gen_adequacy takes no unit that never fails, so wind and solar get a rate of 1%.
    return [(max(round(unit.mw), 1), unit.outages[0].probability or 0.01) for unit in fleet.generating_units()]


def main(data):
    rts = f"{data}/adequacy/rts79"
    rts_units = pd.read_csv(f"{rts}/units.csv")[["capacity_mw", "forced_outage_rate"]].to_numpy().tolist()
    for name in ("daily_peaks", "load_8736h"):
        compare(f"RTS-79, {name}", rts_units, pd.read_csv(f"{rts}/{name}.csv")["mw"].to_numpy(), tries=20)

    units = real_units(data)
    last_year_mw = pd.read_csv(f"{data}/load/RTO.csv.gz")["mw"].dropna().to_numpy()[-8760:]
    load_mw = np.round(last_year_mw * REAL_FLEET_PEAK_MW / last_year_mw.max())
    compare(f"{len(units):,} real units, a year's hours", units, load_mw, tries=3)


if __name__ == "__main__":
    main(sys.argv[1])
