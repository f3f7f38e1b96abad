# Cases at the edges of rules, each of which `make mutate` needs.
area: dlc

cases:
  - {name: AEP is in the west, given: {zone: AEP}, expect: {first_hour: 8}}
  - {name: a confidence of 0.9 is a fraction, given: {operability_confidence_pct: 0.9}, expect: {fraction: true}}
  - {name: so is a duty cycle of 0.5, given: {duty_cycle_pct: 0.5}, expect: {fraction: true}}
  - {name: and an error of 0.35, given: {operability_error_pct: 0.35}, expect: {fraction: true}}
