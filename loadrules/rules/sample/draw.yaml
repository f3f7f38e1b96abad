# Which homes may be sampled, and how the sample is spread over their strata.
area: sample
revisions: [38, 39]
cite: Manual 19, Attachment C, Sample Design

subjects:
  stratum:
    title: One stratum of the population. `homes` is the size of the whole population
    labels:
      stratum: {title: "The stratum's device size, region and cohort"}
    borrows: [homes, wanted]
    facts:
      stratum_homes: {title: Homes in the stratum, unit: homes}
      sampled: {title: Sampled homes in the stratum, unit: homes}
    results: [quota, in_proportion]

  population:
    title: All the homes from which a sample is drawn
    findings_about: [subject]
    labels:
      subject: {title: The word "population"}
    includes: [market]
    borrows: [homes]
    facts:
      wanted: {title: Sample size wanted, unit: homes}
      device_sizes: {title: Number of different sizes of control device, unit: sizes}
      regions: {title: "Number of different regions, or 0 if any home names none", unit: regions}
      not_residential: {title: "Locations that are not residential; blank if none is, but some do not say", unit: homes}
      not_controlled: {title: "Locations without direct load control; blank if none is, but some do not say", unit: homes}
      finest_meter_minutes: {title: Shortest period that any location's meter records, unit: minutes}
      mixed: {title: "Columns, such as EDC or device, in which the homes should agree and do not", kind: text}
      empty_strata: {title: Strata with no sampled home, kind: text}

parameters:
  fewest_device_sizes:
    title: Fewest strata of device size
    kind: number
    minimum: 0
    value: 2
  stratum_tolerance:
    title: How far a stratum may be from proportional
    cite: &recalibration Manual 19, Attachment C, Sample Recalibration
    unit: homes
    kind: number
    minimum: 0
    value: 1

formulas:
  quota:
    title: The stratum's proportional share of the sample
    value: min(wanted, homes) * stratum_homes / homes
    reading: Strata get whole homes by largest remainder. Homes are picked in the order of the SHA-256 of the seed and their id, so anyone can repeat the draw.
  in_proportion:
    title: Whether the stratum is proportional
    cite: *recalibration
    value: abs(sampled - quota) <= stratum_tolerance

checks:
  not_all_residential:
    title: Some locations are not residential
    cite: &qualifications Manual 19, Attachment C, Qualifications
    each: population
    when: not_residential > 0
    severity: adverse
    message: "{not_residential} locations are not residential."
    cure: Register them separately.
  not_all_controlled:
    title: Some locations are not under direct load control
    cite: *qualifications
    each: population
    when: not_controlled > 0
    severity: adverse
    message: "{not_controlled} locations do not use direct load control."
    cure: Remove them from the registration.
  qualification_unstated:
    title: Some locations do not say whether they qualify for sampling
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
    each: population
    when: known(mixed)
    severity: adverse
    message: The locations differ in {mixed}, and each combination needs a sample of its own.
    cure: Split the population. Devices or switch vintages that do not differ substantially may share a name.
  unstratified:
    title: The sample is not stratified as required
    each: population
    when: device_sizes < fewest_device_sizes or regions == 0
    severity: adverse
    message: The population has {device_sizes} sizes of device and {regions} regions. It needs {fewest_device_sizes} sizes or more, and a region for each home.
    cure: Fill in device_size and region, or get PJM's approval.
  population_too_small:
    title: The population is smaller than the sample
    each: population
    when: wanted > homes
    severity: warning
    message: The sample should have {wanted} homes and the population has {homes}, so all are taken.
    cure: Meter every home, or ask PJM to approve another calculation.
  strata_unsampled:
    title: Some strata are too small to be sampled
    each: population
    when: known(empty_strata)
    severity: note
    message: "These strata get no home: {empty_strata}."
    cure: Merge small regions.

cases:
  # Proportion.
  - name: one home from proportional is close enough
    given: {wanted: 100, homes: 1000, stratum_homes: 250, sampled: 26}
    expect: {quota: 25, in_proportion: true}
  - name: two homes from proportional is not
    given: {wanted: 100, homes: 1000, stratum_homes: 250, sampled: 23}
    expect: {in_proportion: false}
  - name: a sample larger than the population takes every home
    given: {wanted: 101, homes: 100, stratum_homes: 40}
    expect: {quota: 40, population_too_small: true}
  - name: a sample may be the whole population
    given: {wanted: 100, homes: 100}
    expect: {population_too_small: false}
  - name: a stratum that gets no home is noted
    given: {empty_strata: "large, east"}
    expect: {strata_unsampled: true}

  # Qualification.
  - name: a population that qualifies
    given: {not_residential: 0, not_controlled: 0}
    expect:
      not_all_residential: false
      not_all_controlled: false
      qualification_unstated: false
      several_groups: false
      strata_unsampled: false
  - name: one location that is not residential, and one that is not controlled
    given: {not_residential: 1, not_controlled: 1}
    expect: {not_all_residential: true, not_all_controlled: true}
  - name: some locations do not say whether they are residential
    given: {not_controlled: 0}
    expect: {qualification_unstated: true}
  - name: some locations do not say whether they are controlled
    given: {not_residential: 0}
    expect: {qualification_unstated: true}
  - name: an hourly meter bars sampling for energy
    given: {market: economic, finest_meter_minutes: 60}
    expect: {interval_metered: true}
  - name: an hourly meter does not bar sampling for reserves
    given: {market: reserve, finest_meter_minutes: 60}
    expect: {interval_metered: false}
  - name: homes of two EDCs need two samples
    given: {mixed: edc}
    expect: {several_groups: true}

  # Stratification.
  - name: two device sizes and a region are strata enough
    given: {device_sizes: 2, regions: 1}
    expect: {unstratified: false}
  - name: one device size is too few
    given: {device_sizes: 1, regions: 1}
    expect: {unstratified: true}
  - name: every home needs a region
    given: {device_sizes: 2, regions: 0}
    expect: {unstratified: true}
