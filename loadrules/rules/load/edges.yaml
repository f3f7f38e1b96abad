# Cases at the edges of rules, each of which `make mutate` needs.
area: load

cases:
  - {name: an entry before its day, given: {submitted_on: 2026-07-01, day: 2026-07-02}, expect: {entered_early: true}}
  - {name: a loss factor may be 1.5, given: {loss_factor: 1.5}, expect: {loss_factor_range: false}}
  - {name: four times the usual load is not absurd, given: {read_mw: 400, usual_mw: 100}, expect: {is_absurd: false}}
  - {name: a deep dip of one hour is odd, given: {run_hours: 1, run_mw: 10, run_high_mw: 10, before_mw: 100, after_mw: 100}, expect: {is_odd: true}}
  - {name: "32,999 MW is taken", given: {mw: 32999}, expect: {is_rejected: false}}
  - {name: a scaling factor may be 0.5, given: {scaling_factor: 0.5}, expect: {implausible_scaling: false}}
  - {name: AE shares the 500 kV losses, given: {zone: AE}, expect: {shares_losses: true}}
  - {name: no peak was metered, given: {peaks_metered: 0}, expect: {no_peak_data: true, some_peak_data: false}}
  - {name: four of the five were, given: {peaks_metered: 4}, expect: {some_peak_data: true}}
  - {name: "15% above both neighbors is no spike", given: {run_hours: 1, run_mw: 115, before_mw: 100, after_mw: 100}, expect: {is_spike: false}}
  - {name: zones stand in for the RTO in a summer with a gap, given: {summer_hours_missing: 1, zones_summed: 2}, expect: {summer_incomplete: true, zones_stand_in: true}}
