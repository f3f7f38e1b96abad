"""A one-location portfolio that each test bends to its point."""

from tests.support import hours, write

LOCATION = {
    "registration_id": "R",
    "location_id": "A",
    "zone": "PECO",
    "program": "emergency_full",
    "method": "fsl",
    "plc_kw": 2000,
    "loss_factor": 1,
    "committed_kw": 100,
}
EVENT = {"event_id": "E", "zone": "PECO", "reason": "emergency", "start": "2026-07-15 14:00", "end": "2026-07-15 16:00"}


def meter(load, first_day="2026-07-15", days=1, location="A"):
    """`load` is a number, or gives one (or None for a gap) from the hour's local start."""
    values = ((start, load(start) if callable(load) else load) for start in hours(first_day, days))
    return [{"location_id": location, "interval_start": t.isoformat(), "kw": kw} for t, kw in values if kw is not None]


def command(*options, locations=({},), events=({},), **tables):
    tables = {
        "registrations": [LOCATION | changes for changes in locations],
        "events": [EVENT | changes for changes in events],
        "meter": meter(1000),
    } | tables
    return [
        "drop",
        *(f"--{n.replace('_', '-')}={write(f'{n}.csv', rows)}" for n, rows in tables.items() if rows),
        *options,
    ]
