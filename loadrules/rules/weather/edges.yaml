# Cases at the edges of rules, each of which `make mutate` needs.
area: weather

cases:
  - {name: an hour lacks a station, given: {partial_hours: 1}, expect: {stations_partial: true}}
