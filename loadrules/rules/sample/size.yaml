# The variance study, which says how many homes a sample needs.
area: sample
revisions: [38, 39]
cite: Manual 19, Attachment C, Sample Size Determination

subjects:
  market:
    title: The market that a sample is for
    facts:
      market:
        title: Market
        choices: [load_management, economic, reserve]
        names:
          load_management: [Emergency Load Response, Pre-Emergency Load Response]
          economic: [Economic Energy, Economic Load Response]
          reserve: [Synchronized Reserve, Synchronized Reserve Market]
    results: [period_minutes]

  study_interval:
    title: One interval of a variance study, across all the homes that have a reading in it
    labels:
      interval: {title: "The interval's number, counted from the start of the study", kind: whole}
    borrows: [homes]
    facts:
      sum_kw: {title: Sum of the homes' readings in the interval, unit: kW}
      sum_of_squares: {title: Sum of the squares of those readings, unit: kW²}
    results: [mean_kw, variance, m_t, is_thin]

  study:
    title: A variance study as a whole
    findings_about: [subject]
    labels:
      subject: {title: The word "study"}
    includes: [market]
    facts:
      homes: {title: Number of homes, unit: homes}
      m: {title: "M, the mean of the intervals' sample sizes", unit: homes}
      interval_minutes: {title: Length of an interval, unit: minutes}
      continuous_minutes: {title: Longest unbroken run of data, unit: minutes}
      zero_intervals: {title: Intervals whose mean is zero, unit: intervals}
      missing_readings: {title: Readings that are missing, unit: readings}
      thin_intervals: {title: Intervals in which too few homes have a reading, unit: intervals}
    results: [sample_size]

parameters:
  z:
    title: Critical value at 90% confidence
    kind: number
    minimum: 0
    value: 1.645
  error:
    title: Largest error, as a share of the mean
    kind: number
    minimum: 0
    value: 0.1
  fewest_homes:
    title: Fewest homes in a variance study
    kind: number
    minimum: 0
    value: 75
    unit: homes
  energy_study_hours:
    title: Shortest study for Load Management and economic energy
    unit: hours
    kind: number
    minimum: 0
    value: 672  # four weeks
  reserve_study_minutes:
    title: Shortest study for Synchronized Reserve
    unit: minutes
    kind: number
    minimum: 0
    value: 20160  # two weeks

formulas:
  period_minutes:
    title: Longest interval that the market accepts
    unit: minutes
    value: 1 if market == 'reserve' else 60
  study_minutes:
    title: Shortest study that the market accepts
    unit: minutes
    value: reserve_study_minutes if market == 'reserve' else energy_study_hours * 60
  mean_kw:
    title: Mean across homes
    unit: kW
    value: sum_kw / homes
  variance:
    title: Variance across homes
    # The mean of the squares less the square of the mean, which equals the mean squared deviation.
    value: sum_of_squares / homes - mean_kw * mean_kw
    reading: The variance is divided by n, as printed.
  m_t:
    title: Sample size for one interval
    # (z / error) squared, times the variance over the squared mean. It is rounded because the exact mean of thousands
    # of unrelated fractions would have an enormous denominator.
    value: round(z / error * z / error * variance / (mean_kw * mean_kw), 12)
    reading: An interval whose mean is zero is left out. A home with no reading is left out of that interval.
  is_thin:
    title: Whether too few homes have readings
    value: homes < fewest_homes
  sample_size:
    title: Sample size
    value: ceil(m)
    reading: M is rounded up to a whole location. That the study is in the device's season, and its homes random and stratified, is for the CSP to show.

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
    title: The study's intervals are too long for the market
    each: study
    when: interval_minutes > period_minutes
    severity: adverse
    message: The data has {interval_minutes}-minute intervals, and this market needs {period_minutes} or less.
    cure: Use meters that record often enough.
  thinned:
    title: Some intervals have too few homes
    each: study
    # If the whole study has too few homes, too_few_homes has said so already.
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
    title: Some intervals have a mean of zero
    each: study
    when: zero_intervals > 0
    severity: warning
    message: "{zero_intervals} intervals have a mean of zero, and are left out."
    cure: Check that zeros do not stand for missing data.

cases:
  # The size. (1.645 / 0.1) squared is 270.6025.
  - name: readings of 1 and 3 have a variance of 1
    given: {homes: 2, sum_kw: 4, sum_of_squares: 10}
    expect: {mean_kw: 2, variance: 1, m_t: 67.650625}
  - name: readings of 1 and 5 need four ninths of 270.6025 homes
    given: {homes: 2, sum_kw: 6, sum_of_squares: 26}
    expect: {mean_kw: 3, variance: 4, m_t: 120.267777777778}
  - name: an interval with zero mean has no size
    given: {homes: 2, sum_kw: 0, sum_of_squares: 0}
    expect: {m_t: blank}
  - name: M is rounded up
    given: {m: 399.0001}
    expect: {sample_size: 400}

  # The study's minimums.
  - name: 75 homes for 672 hours are enough
    given: {market: load_management, homes: 75, continuous_minutes: 40320, interval_minutes: 60}
    expect: {period_minutes: 60, too_few_homes: false, too_short: false, too_coarse: false}
  - name: 74 homes for 671 hours are not
    given: {market: load_management, homes: 74, continuous_minutes: 40260}
    expect: {study_minutes: 40320, too_few_homes: true, too_short: true}
  - name: reserves need two weeks of minutes
    given: {market: reserve, continuous_minutes: 20160, interval_minutes: 60}
    expect: {period_minutes: 1, study_minutes: 20160, too_short: false, too_coarse: true}

  # Gaps.
  - name: a study with no gaps
    given: {homes: 75, thin_intervals: 0, missing_readings: 0, zero_intervals: 0}
    expect: {thinned: false, readings_missing: false, zero_mean: false}
  - name: one missing reading thins an interval of a study that is just large enough
    given: {homes: 75, thin_intervals: 1, missing_readings: 1}
    expect: {thinned: true, readings_missing: true}
  - name: thin intervals go unmentioned when the whole study is too small
    given: {homes: 74, thin_intervals: 672}
    expect: {thinned: false}
  - name: an interval of zeros
    given: {zero_intervals: 1}
    expect: {zero_mean: true}
