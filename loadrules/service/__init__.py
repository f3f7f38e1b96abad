"""The HTTP API, the review desk and their store."""
