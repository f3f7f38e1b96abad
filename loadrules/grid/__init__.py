"""PJM's zones, clock and calendar."""
