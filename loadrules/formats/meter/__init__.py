"""Interval meter data in any layout, read to hourly kW."""
