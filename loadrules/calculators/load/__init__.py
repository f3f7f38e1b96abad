"""Hourly load, the five coincident peaks (5CP) and peak load contributions (PLCs): Manual 19, sections 2 and 4.3."""

AREA = "load"
"""The folder of the rulebook that these calculators apply."""
