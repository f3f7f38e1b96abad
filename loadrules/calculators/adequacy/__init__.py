"""Resource adequacy under Manual 20, revision 4: how likely it is that load exceeds the capacity available.

A `Fleet` gives an `OutageTable` for each week, and a `LoadModel` gives each week's loads. A `System` sets the two
against each other, and gives the loss of load expectation (LOLE). The calculators then search for the peak, the
imports or the demand response (DR) at which the LOLE meets a standard:

- `plain.py`: the LOLE and the Installed Reserve Margin (IRM), for a plain list of loads.
- `study.py`: the reserve requirement study, from hourly history.
- `transfer.py`: an area's Capacity Emergency Transfer Objective (CETO).
- `targets.py`: the DR Reliability Targets.

Probabilities are floats. A figure that comes from them is rounded before a rule sees it.
"""
