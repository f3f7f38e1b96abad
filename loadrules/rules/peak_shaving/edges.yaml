# Cases at the edges of rules, each of which `make mutate` needs.
area: peak_shaving

cases:
  - {name: an account is advised, given: {field: account}, expect: {need: advised, advised_field: true}}
  - {name: a summer whose THI stays below 50 is in Celsius, given: {highest_thi: 49.9}, expect: {celsius: true}}
  - {name: an event before the data, given: {early_events: 1, hours_without_data: 1}, expect: {events_before_data: true, no_performance_data: true}}
  - {name: line losses may be 1.5, given: {line_losses: 1.5}, expect: {line_losses_range: false}}
  - {name: a history above the program's MW, given: {history_peak_mw: 11, participating_mw: 10}, expect: {history_too_large: true}}
  - {name: a schedule a summer short, given: {summers: 19}, expect: {schedule_stops: true, unscheduled: false}}
  - {name: impacts that never pass 1, given: {highest_impact_pct: 0.9}, expect: {impacts_as_fractions: true, impacts_not_percentages: true}}
  - {name: a rating may be 50, given: {printed_rating: 50}, expect: {implausible_rating: false}}
  - {name: gaps make a plan incomplete, given: {is_late: false, has_gaps: true}, expect: {outcome: incomplete}}
  - {name: a withheld site adjusts it, given: {is_late: false, has_gaps: false, has_withheld: true}, expect: {outcome: adjusted}}
  - {name: programs and a schedule short of the total, given: {programs_mw: 9, scheduled_mw: 9, total_mw: 10}, expect: {programs_disagree: true, schedule_short: true}}
  - {name: a segment scheduled below its MW, given: {summers: 1, scheduled_mw: 9, itemized_mw: 10}, expect: {segment_behind: true}}
  - {name: a site shaves more than its size, given: {shaving_kw: 11, size_kw: 10}, expect: {shaves_too_much: true}}
  - {name: signed after it was submitted, given: {signed_on: 2026-09-02, submitted_on: 2026-09-01}, expect: {signed_later: true}}
  - {name: a site in one plan is uncontested, given: {is_contested: false}, expect: {site_status: uncontested, site_supported: false, site_two_letters: false, site_unsupported: false}}
  - {name: "a rating below 100%", given: {rolling_rating: 0.99}, expect: {under_performed: true}}
  - {name: a day without weather and one with little, given: {lacking_days: 1, thin_days: 1}, expect: {weather_lacking: true, weather_thin: true}}
