"""Hourly MW by zone, from the tidy form, a published layout, Power Meter XML or any meter layout."""
