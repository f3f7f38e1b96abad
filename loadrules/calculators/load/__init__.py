"""Hourly load, the 5CP and peak load contributions: Manual 19, sections 2 and 4.3."""
