"""Residential sampling, under Manual 19, Attachment C.

Homes that have no interval meters take part in demand response through a metered sample of them.

- `size` works out how large the sample must be, `draw` picks it, and `recalibrate` renews it each year.
- `validation` and `gaps` clean the sample's readings, and `estimate` scales them up to the population.
- `conduct` checks how the curtailment service provider (CSP) has run the `registration`.
"""
