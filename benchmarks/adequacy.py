"""LOLE beside the gen_adequacy package, on RTS-79 and on a real fleet. Usage: adequacy.py DATA."""

import sys
import timeit

import numpy as np
import pandas as pd
from gen_adequacy import Generator, SingleNodeSystem

from loadrules.calculators.adequacy.fleet import ClassAverage, Derate, Fleet, Supply
from loadrules.calculators.adequacy.fleet import Generator as Row
from loadrules.calculators.adequacy.outages import OutageTable, Unit
from loadrules.engine.rulebook import shipped
from loadrules.engine.rules import RuleContext
from loadrules.formats.read_context import ReadContext
from loadrules.formats.source import collect
from loadrules.formats.tables import empty_table, read_rows


def compare(name, units, load, tries):
    """Both start from the same whole-MW units and loads in memory, on a step of 1 MW."""

    def ours():
        return OutageTable.of([Unit(mw, [(mw, rate)]) for mw, rate in units], 1).loss(load).sum()

    def theirs():
        return SingleNodeSystem([Generator(mw, 1 - rate, 1000) for mw, rate in units], load, resolution=1).lole()

    times = [min(timeit.repeat(run, number=1, repeat=tries)) for run in (ours, theirs)]
    found, expected = ours(), theirs()
    print(
        f"{name}: {found:.9g} against {expected:.9g} (relative difference {abs(found / expected - 1):.0e}); "
        f"{times[0]:.4f} s against {times[1]:.4f} s, {times[1] / times[0]:.1f} times as fast"
    )


def main(data):
    rts = pd.read_csv(f"{data}/adequacy/rts79/units.csv")[["capacity_mw", "forced_outage_rate"]].to_numpy().tolist()
    for name in ("daily_peaks", "load_8736h"):
        compare(f"RTS-79, {name}", rts, pd.read_csv(f"{data}/adequacy/rts79/{name}.csv")["mw"].to_numpy(), 20)
    tables = [
        read_rows(collect(f"{data}/adequacy/pjm/{n}.csv"), m, ReadContext())
        for n, m in (("fleet", Row), ("class_rates", ClassAverage))
    ]
    fleet = Fleet.of(RuleContext(shipped()).rules("adequacy", 4), Supply(*tables, empty_table(Derate)), "")
    # gen_adequacy takes no unit that never fails, so wind and solar get a rate of 1%.
    units = [(max(round(unit.mw), 1), unit.outages[0][1] or 0.01) for unit in fleet.units()]
    load = pd.read_csv(f"{data}/load/RTO.csv.gz")["mw"].dropna().to_numpy()[-8760:]
    compare(f"{len(units):,} real units, a year's hours", units, np.round(load * 155_000 / load.max()), 3)


if __name__ == "__main__":
    main(sys.argv[1])
