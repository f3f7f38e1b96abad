# Who may be sampled, how large the sample is, and how it is spread.
area: sample
revisions: [38, 39]
cite: Manual 19, Attachment C, Sample Size Determination

subjects:
  study: a variance study
  population: the homes to be sampled

facts:
  market: {title: Market, choices: [load_management, economic, reserve]}
  homes: {title: Homes}
  sum_kw: {title: Sum of the homes' readings in the interval, unit: kW}
  sum_of_squares: {title: Sum of their squares}
  m: {title: "M, the mean over all intervals"}
  interval_minutes: {title: Length of an interval, unit: minutes}
  continuous_minutes: {title: Longest unbroken run of data, unit: minutes}
  zero_intervals: {title: Intervals whose mean is zero}
  missing_readings: {title: Readings missing}
  thin_intervals: {title: Intervals with too few homes}
  wanted: {title: Sample size wanted}
  stratum_homes: {title: Homes in the stratum}
  sampled: {title: Sampled homes in the stratum}
  device_sizes: {title: Sizes of control device}
  regions: {title: Geographic locations named}
  not_residential: {title: Locations that are not residential}
  not_controlled: {title: Locations without direct load control}
  finest_meter_minutes: {title: Shortest period that any location's meter records, unit: minutes}
  mixed: {title: What differs within the population, kind: text}
  empty_strata: {title: Strata with no sampled home, kind: text}

parameters:
  z: {title: Critical value at 90% confidence, value: 1.645}
  error: {title: Largest error, value: 0.1}
  fewest_homes: {title: Fewest homes in a variance study, value: 75}
  energy_study_hours: {title: "Shortest study, Load Management and economic energy", value: 672, unit: hours}
  reserve_study_minutes: {title: "Shortest study, Synchronized Reserve", value: 20160, unit: minutes}
  fewest_device_sizes: {title: Fewest strata of device size, value: 2, cite: &design "Manual 19, Attachment C, Sample Design"}
  stratum_tolerance: {title: How far a stratum may be from proportional, value: 1, unit: homes, cite: &again "Manual 19, Attachment C, Sample Recalibration"}

formulas:
  period_minutes:
    title: Longest interval that the market accepts
    unit: minutes
    value: 1 if market == 'reserve' else 60
  study_minutes:
    title: Shortest study
    unit: minutes
    value: reserve_study_minutes if market == 'reserve' else energy_study_hours * 60
  mean_kw:
    title: Mean across homes
    unit: kW
    value: sum_kw / homes
  variance:
    title: Variance across homes
    value: sum_of_squares / homes - mean_kw * mean_kw
    reading: The variance is divided by n, as printed.
  m_t:
    title: Sample size for one interval
    value: round(z / error * z / error * variance / (mean_kw * mean_kw), 12)
    reading: An interval whose mean is zero is left out. A home with no reading is left out of that interval.
  is_thin:
    title: The interval has too few homes
    value: homes < fewest_homes
  sample_size:
    title: Sample size
    value: ceil(m)
    reading: M is rounded up to a whole location. That the study is in the device's season, and its homes random and stratified, is for the CSP to show.
  quota:
    title: The stratum's proportional share of the sample
    cite: *design
    value: min(wanted, homes) * stratum_homes / homes
    reading: Strata get whole homes by largest remainder. Homes are picked in the order of the SHA-256 of the seed and their id, so anyone can repeat the draw.
  in_proportion:
    title: The stratum is proportional
    cite: *again
    value: abs(sampled - quota) <= stratum_tolerance

checks:
  too_few_homes:
    title: Too few homes in the study
    each: study
    when: is_thin
    severity: adverse
    message: The study has {homes} homes, and needs {fewest_homes}.
    cure: Add randomly selected, stratified homes.
  too_short:
    title: The study is too short
    each: study
    when: continuous_minutes < study_minutes
    severity: adverse
    message: Its longest unbroken run is {continuous_minutes} minutes, and it needs {study_minutes}.
    cure: Collect four continuous weeks, or two for reserves, in the season when the device is in use.
  too_coarse:
    title: The intervals are too long
    each: study
    when: interval_minutes > period_minutes
    severity: adverse
    message: The data has {interval_minutes}-minute intervals, and this market needs {period_minutes} or less.
    cure: Use meters that record often enough.
  thinned:
    title: Some intervals have too few homes
    each: study
    when: thin_intervals > 0 and not is_thin
    severity: warning
    message: In {thin_intervals} intervals fewer than {fewest_homes} homes have a reading.
    cure: Fill the gaps, or add homes.
  readings_missing:
    title: Readings are missing
    each: study
    when: missing_readings > 0
    severity: warning
    message: "{missing_readings} readings are missing. Each such home is left out of that interval."
    cure: Fill the gaps.
  zero_mean:
    title: Intervals with a mean of zero
    each: study
    when: zero_intervals > 0
    severity: warning
    message: "{zero_intervals} intervals have a mean of zero, and are left out."
    cure: Check that zeros do not stand for missing data.
  not_all_residential:
    title: Not all residential
    cite: &qualifications "Manual 19, Attachment C, Qualifications"
    each: population
    when: not_residential > 0
    severity: adverse
    message: "{not_residential} locations are not residential."
    cure: Register them separately.
  not_all_controlled:
    title: Not all under direct load control
    cite: *qualifications
    each: population
    when: not_controlled > 0
    severity: adverse
    message: "{not_controlled} locations do not use direct load control."
    cure: Remove them from the registration.
  qualification_unstated:
    title: Qualification is not stated
    cite: *qualifications
    each: population
    when: not known(not_residential) or not known(not_controlled)
    severity: warning
    message: Not every location says whether it is residential and under direct load control.
    cure: Fill in the columns residential and direct_load_control.
  interval_metered:
    title: Some locations have interval meters
    cite: *qualifications
    each: population
    when: finest_meter_minutes <= period_minutes
    severity: adverse
    message: Some locations' meters record every {finest_meter_minutes} minutes, so they cannot be sampled for this market.
    cure: Register them as interval metered.
  several_groups:
    title: The population needs several samples
    cite: *design
    each: population
    when: known(mixed)
    severity: adverse
    message: The locations differ in {mixed}, and each combination needs a sample of its own.
    cure: Split the population. Devices or switch vintages that do not differ substantially may share a name.
  unstratified:
    title: The sample is not stratified as required
    cite: *design
    each: population
    when: device_sizes < fewest_device_sizes or regions == 0
    severity: adverse
    message: The population has {device_sizes} sizes of device and {regions} regions. It needs {fewest_device_sizes} sizes or more, and a region for each home.
    cure: Fill in device_size and region, or get PJM's approval.
  population_too_small:
    title: The population is smaller than the sample
    cite: *design
    each: population
    when: wanted > homes
    severity: warning
    message: The sample should have {wanted} homes and the population has {homes}, so all are taken.
    cure: Meter every home, or ask PJM to approve another calculation.
  strata_unsampled:
    title: Some strata are too small to be sampled
    cite: *design
    each: population
    when: known(empty_strata)
    severity: note
    message: "These strata get no home: {empty_strata}."
    cure: Merge small regions.

cases:
  - name: readings of 1 and 3 have a variance of 1
    given: {homes: 2, sum_kw: 4, sum_of_squares: 10}
    expect: {variance: 1, m_t: 67.650625}
  - {name: an interval with zero mean has no size, given: {homes: 2, sum_kw: 0, sum_of_squares: 0}, expect: {m_t: blank}}
  - {name: M is rounded up, given: {m: 399.0001}, expect: {sample_size: 400}}
  - name: 75 homes for 672 hours are enough
    given: &study {market: load_management, homes: 75, continuous_minutes: 40320, interval_minutes: 60}
    expect: {too_few_homes: false, too_short: false, too_coarse: false}
  - {name: 74 for 671 are not, given: {<<: *study, homes: 74, continuous_minutes: 40260}, expect: {too_few_homes: true, too_short: true}}
  - {name: reserves need two weeks of minutes, given: {<<: *study, market: reserve, continuous_minutes: 20160}, expect: {too_short: false, too_coarse: true}}
  - {name: an hourly meter bars sampling for energy, given: {market: economic, finest_meter_minutes: 60}, expect: {interval_metered: true}}
  - {name: but not for reserves, given: {market: reserve, finest_meter_minutes: 60}, expect: {interval_metered: false}}
  - {name: one home from proportional is close enough, given: {wanted: 100, homes: 1000, stratum_homes: 250, sampled: 26}, expect: {in_proportion: true}}
  - {name: two is not, given: {wanted: 100, homes: 1000, stratum_homes: 250, sampled: 23}, expect: {in_proportion: false}}
