"""One `Job` declaration for each calculation, by domain. `catalog.py` lists them, and `runner/` runs them."""
