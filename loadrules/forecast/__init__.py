"""The load forecast: Manual 19, sections 3 and 4, and the 2026 Load Forecast Supplement ("the supplement").

Fits and simulations are in floats. Figures are rounded to exact decimals before a rule or a result sees them.

The four calculators are `run`, `backtest`, `normalize` and `sectors`. A forecast passes through the modules thus:

1. Weather: `weather` averages each zone's stations, and `weather_variables` makes the models' variables from that.
2. Fit: `fitting` joins load to weather, and has `pjm`, `best` or `daily` fit a `model.ZoneModel` for each zone.
3. Layers: `layers` gathers what is added to the modelled load, such as large loads and solar.
4. Simulation: `rotation` gives the load in each weather scenario, and `monthly` keeps its peaks and energy.
5. Results: `peaks` takes percentiles over the scenarios, and `programs` forecasts DR and PRD from them.

Docstrings give an array's shape by the names of its axes, such as (years, hours, days):

- `hours`: the 24 hours ending of a day. See `days` for the days on which the clock changes.
- `rows`: what a model has one regression for. That is the 24 hours, or the daily model's three `DAILY_ROWS`.
- `days`: the dates that go with the array. In a simulation these are the 366 columns of a forecast year.
- `years`: the forecast years. `scenarios`: each weather year under each shift.

Load is in MW throughout, except in the daily model's row for energy, which is in MWh.
"""
