"""Loads, checks, evaluates and traces rules. It knows nothing of PJM."""
