"""One thin module for each command group. Each exposes `command`."""
