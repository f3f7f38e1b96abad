"""An area's daily peaks in every scenario of a delivery year, for Manual 20's DR targets."""

import numpy as np

from loadrules.calculators.adequacy.targets import Scenarios
from loadrules.core.errors import InputError, suggest
from loadrules.core.execution import Execution
from loadrules.engine.rules import RuleContext
from loadrules.forecast.inputs import ForecastInputs
from loadrules.forecast.layers import LayerInputs
from loadrules.forecast.peaks import areas_of, peak_tables
from loadrules.forecast.rotation import coincident, simulate
from loadrules.forecast.run import prepare
from loadrules.forecast.study import settled
from loadrules.grid.calendar import delivery_years


def simulate_delivery_year(
    context: RuleContext, evidence: ForecastInputs, outlook: LayerInputs, area: str, year: int, execution: Execution
) -> Scenarios:
    (rules, evidence, _), years = settled(context, evidence), [year, year + 1]
    simulation = prepare(rules, evidence, outlook, years).simulation
    zones = list(simulation.zones)
    areas = areas_of(rules, zones)
    if area not in (*areas, *zones):
        raise InputError.at("--area", f"There is no load for {area}.", suggest(area, [*areas, *zones]))
    peaks = peak_tables(rules, simulate(simulation, areas, "Simulating"), areas, years).peaks
    summer = peaks[(peaks["area"] == area) & (peaks["year"] == year) & (peaks["period"] == "summer")]
    members = [zones.index(zone) for zone in areas.get(area, [area])]
    daily = np.array(
        [coincident(simulation.loads(n))[members].sum(axis=0).max(axis=1).ravel() for n in range(len(simulation.names))]
    )
    kept = (delivery_years(simulation.days) == year) & ~simulation.days.duplicated()
    return Scenarios(simulation.days[kept], daily[:, kept], *summer["p50_mw"])
