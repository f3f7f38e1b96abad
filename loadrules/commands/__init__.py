"""One thin module for each command group. Each exposes `command`, which `cli.py` imports when it is called."""
