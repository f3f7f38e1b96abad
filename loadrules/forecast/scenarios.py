"""An area's daily peaks in every scenario of a delivery year, for Manual 20's DR targets."""

import numpy as np

from loadrules.calculators.adequacy.targets import Scenarios
from loadrules.core.errors import InputError, suggest
from loadrules.core.exact import Floats
from loadrules.core.execution import Execution
from loadrules.engine.rules import RuleContext
from loadrules.forecast.inputs import ForecastInputs, choose_model
from loadrules.forecast.layers import LayerInputs
from loadrules.forecast.monthly import simulate
from loadrules.forecast.peaks import peak_tables, zones_by_area
from loadrules.forecast.prepare import prepare_forecast
from loadrules.forecast.rotation import Simulation, coincident_rows
from loadrules.grid.calendar import delivery_years


def simulate_delivery_year(
    context: RuleContext, inputs: ForecastInputs, layers: LayerInputs, area: str, year: int, execution: Execution
) -> Scenarios:
    """The daily peaks and the 50/50 summer peaks of a zone, an LDA or the RTO. The delivery year begins in `year`."""
    choice = choose_model(context, inputs)
    calendar_years = [year, year + 1]
    simulation = prepare_forecast(choice, inputs, layers, calendar_years, execution).simulation
    zones = list(simulation.zones)
    areas = zones_by_area(choice.rules, zones)
    if area not in (*areas, *zones):
        raise InputError.at("--area", f"There is no load for {area}.", suggest(area, [*areas, *zones]))

    peaks = peak_tables(choice.rules, simulate(simulation, areas, execution), areas, calendar_years).peaks
    summer = peaks[(peaks["area"] == area) & (peaks["year"] == year) & (peaks["period"] == "summer")]
    summer_peak_mw = dict(zip(summer["basis"], summer["p50_mw"], strict=True))

    members = [zones.index(zone) for zone in areas.get(area, [area])]
    daily_peak_mw = _daily_peaks(simulation, members)
    # A common year's column for 29 February repeats the 28th, and is left out.
    is_in_delivery_year = (delivery_years(simulation.days) == year) & ~simulation.days.duplicated()
    return Scenarios(
        simulation.days[is_in_delivery_year],
        daily_peak_mw[:, is_in_delivery_year],
        ncp_mw=summer_peak_mw["ncp"],
        cp_mw=summer_peak_mw["cp"],
    )


def _daily_peaks(simulation: Simulation, members: list[int]) -> Floats:
    """Each day's peak MW of the sum of some zones, which are given by position. Shape (scenarios, days)."""
    peaks = []
    for scenario in range(len(simulation.scenario_names)):
        area_load = coincident_rows(simulation.loads(scenario))[members].sum(axis=0)  # (years, rows, 366)
        peaks.append(area_load.max(axis=1).ravel())
    return np.array(peaks)
