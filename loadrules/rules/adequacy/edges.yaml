# Cases at the edges of rules, each of which `make mutate` needs.
area: adequacy

cases:
  - {name: three quarters of a year of maintenance outages are planned, given: {blended_emof: 1, own_weight: 1, maintenance_weeks: 0}, expect: {planned_weeks: 39}}
