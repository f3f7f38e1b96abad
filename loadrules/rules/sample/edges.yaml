# Cases at the edges of rules, each of which `make mutate` needs.
area: sample

cases:
  - {name: answered before it was asked, given: {done_on: 2026-07-01, day: 2026-07-02}, expect: {answered_early: true}}
  - {name: an addition needs its documents, given: {is_capacity: false, change: addition, documented: false}, expect: {change_undocumented: true}}
  - {name: a clock and a register just inside their limits, given: {clock_error_minutes: -3, register_kwh: 102, total_kwh: 100}, expect: {fails_time: false, fails_sum: false}}
  - {name: two-way switches need their counts, given: {communication: two_way}, expect: {counts_missing: true}}
  - {name: an event with no usable meter, given: {usable: 0}, expect: {event_uncovered: true}}
  - {name: a one-way failure overdue and repaired alone, given: {is_sampled: true, is_overdue: true, repaired: true, population_repaired: false}, expect: {failure_unreported: true, repaired_alone: true}}
  - {name: two device sizes and a region are strata enough, given: {device_sizes: 2, regions: 1}, expect: {unstratified: false}}
  - {name: a reading may be 100 kW, given: {reading_kw: 100}, expect: {out_of_range: false}}
  - {name: or nothing, given: {reading_kw: 0}, expect: {out_of_range: false}}
  - {name: the location's count is not the customers', given: {on_location: 100, customers_after: 99}, expect: {hub_count_wrong: true, too_many_removed: false}}
  - {name: a replacement of the same value keeps it, given: {new_plc_kw: 3, old_plc_kw: 3, new_drop_kw: 1, old_drop_kw: 1}, expect: {keeps_value: true}}
  - {name: a list one customer short, given: {listed_customers: 99, registered_customers: 100}, expect: {list_miscounted: true, no_customer_list: false}}
  - {name: "a faulty meter, an estimate and a gap", given: {faulty: 1, estimated: 1, missing_readings: 1}, expect: {meters_barred: true, readings_estimated: true, readings_missing: true}}
  - {name: homes that do not qualify, given: {not_controlled: 1, not_residential: 1}, expect: {not_all_controlled: true, not_all_residential: true}}
  - {name: "part of a location, not chosen at random", given: {is_sampled: true, offered: 99, on_location: 100, random: false}, expect: {part_not_random: true, over_offered: false}}
  - {name: part of the population was instructed, given: {instructed: 99, population: 100}, expect: {partly_instructed: true, too_many_instructed: false}}
  - {name: a plan and a sample hold for a year and a day, given: {is_sampled: true, as_of: 2027-01-02, approved_on: 2026-01-01, registered_on: 2026-01-01}, expect: {plan_stale: false, sample_stale: false}}
  - {name: a sample larger than the population, given: {wanted: 101, homes: 100}, expect: {population_too_small: true}}
  - {name: records are kept two years, given: {retention_years: 2}, expect: {records_short: false}}
  - {name: a replacement needs a cause, given: {change: replacement, change_status: keep_value}, expect: {replaced_without_cause: true}}
  - {name: "meters on two scales, and an interval of zeros", given: {scales: 2, zero_intervals: 1}, expect: {scales_differ: true, zero_mean: true}}
  - {name: 25 kW is no spike however it stands out, given: {highest_kw: 25, third_highest_kw: 1}, expect: {is_spike: false}}
  - {name: a thin interval in a study that is large enough, given: {thin_intervals: 1, is_thin: false}, expect: {thinned: true}}
