"""Checks a letter, whichever release made it. `verify.py` is the place to start."""
