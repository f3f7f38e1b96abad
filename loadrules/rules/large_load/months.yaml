# A portion's demand in each month, where its submitter gives monthly figures or the industry's ramp is under way.
area: large_load
revisions: [38, 39]
cite: Manual 19, Attachment B, final determination

subjects:
  month:
    title: One portion of a project in one month. Checks run only where the submitter gives that year's months
    findings_about: [subject, year]
    includes: [reconciled_portion]
    carries: [accepted_mw]
    facts:
      month: {title: "Month, from 1 to 12"}
      month_demand_mw: {title: The project's demand in the month, unit: MW}
    results: [month_after_ramp_mw]

  ramped_month:
    title: One portion in one month, with the month's figure as after_ramp_mw, to take the later steps
    includes: [utilized_portion]
    borrows: [factor, month, month_demand_mw]
    carries: [after_ramp_mw, month_after_ramp_mw]
    results: [accepted_mw]

formulas:
  months_online_in_january:
    title: Months from the online month to the year's January, counting both
    unit: months
    value: (year - year(online_date)) * 12 - month(online_date) + 2
  varies_by_month:
    title: Whether the ramp is under way in the year
    value: is_ramped and year >= year(online_date) and months_online_in_january < ramp_months
  month_limit_mw:
    title: Most that a month may have, by capacity and utilization
    unit: MW
    value: >-
      capacity_mw * portion * kept_share
      * (1 if substantiated else first(utilization, 1))
  month_scaled_mw:
    title: A month's demand, cut in the same proportion as its year's
    unit: MW
    value: after_utilization_mw * first(month_demand_mw / stated_mw, 1)
  month_before_ramp_mw:
    title: A month's demand, within its limit
    unit: MW
    # The limit is never below the year's own figure, which may be above capacity.
    value: >-
      month_scaled_mw if is_reduction
      else min(month_scaled_mw, max(first(month_limit_mw, month_scaled_mw), after_utilization_mw))
  months_online:
    title: Months from the online month to this month, counting both
    unit: months
    value: (year - year(online_date)) * 12 + month - month(online_date) + 1
  month_after_ramp_mw:
    title: A month's demand after the ramp
    unit: MW
    value: >-
      min(month_before_ramp_mw, full_mw * max(months_online, 0) / ramp_months) if is_ramped
      else month_before_ramp_mw
    reading: >-
      A month is cut in the same proportion as its year, held to capacity, utilization and the ramp, and then takes
      the year's later steps.

checks:
  month_disagrees:
    title: A monthly figure does not fit the schedule
    each: month
    # The month is above the year's capacity, or it is the month that stands for the year and differs from the year's
    # demand. abs() is for reductions, which are negative.
    when: >-
      abs(month_demand_mw) > abs(capacity_mw)
      or (month == peak_month and month_demand_mw != stated_mw)
    severity: warning
    message: >-
      Month {month} has {month_demand_mw} MW. The schedule has {stated_mw} MW at the summer peak, and a capacity of
      {capacity_mw} MW.
    cure: Make them agree. The schedule decides the year, and no month passes the capacity.

cases:
  # When a ramp makes the months differ
  - name: the months differ in the year that a ramp begins
    given: &ramp {is_reduction: false, substantiated: false, online_date: 2030-02-15, ramp_months: 36, year: 2030}
    expect: {varies_by_month: true}
  - name: they do not in the year before
    given: {<<: *ramp, year: 2029}
    expect: {varies_by_month: false}
  - name: nor in a year whose January is the ramp's last month
    given: {<<: *ramp, year: 2033}
    expect: {varies_by_month: false}
  - name: they do if January is its last month but one
    given: {<<: *ramp, year: 2033, ramp_months: 37}
    expect: {varies_by_month: true}
  - name: a substantiated project has no such ramp
    given: {<<: *ramp, substantiated: true}
    expect: {varies_by_month: false}

  # A month within the ramp
  - name: January 2031 is the twelfth month of 36
    given: &january {<<: *ramp, year: 2031, month: 1, full_mw: 720, after_utilization_mw: 720}
    expect: {month_after_ramp_mw: 240}
  - name: a month before the online date has nothing
    given: {<<: *january, year: 2029}
    expect: {month_after_ramp_mw: 0}
  - name: a month after the ramp has the year's figure
    given: {<<: *january, year: 2034}
    expect: {month_after_ramp_mw: 720}

  # A month that the submitter gives
  - name: a month is cut in the same proportion as its year
    given: &stated
      is_reduction: false
      substantiated: false
      capacity_mw: 1000
      stated_mw: 500
      portion: 0.4
      kept_share: 0.5
      utilization: 0.7
      after_utilization_mw: 100
      month_demand_mw: 250
    expect: {month_after_ramp_mw: 50}
  - name: a month is held to the industry's utilization
    given: {<<: *stated, month_demand_mw: 2000}
    expect: {month_after_ramp_mw: 140}  # 1,000 * 0.4 * 0.5 * 0.7
  - name: a substantiated month is held only to capacity
    given: {<<: *stated, month_demand_mw: 2000, substantiated: true}
    expect: {month_after_ramp_mw: 200}
  - name: so is any month, if no utilization is assumed
    given: {<<: *stated, month_demand_mw: 2000, utilization: blank}
    expect: {month_after_ramp_mw: 200}
  - name: a month is not held below its year
    given: {<<: *stated, month_demand_mw: 500, capacity_mw: 100}
    expect: {month_after_ramp_mw: 100}
  - name: a closure's month has no limit
    given: {is_reduction: true, capacity_mw: -100, stated_mw: -100, after_utilization_mw: -100, month_demand_mw: -40}
    expect: {month_after_ramp_mw: -40}

  # Months that do not fit the schedule
  - name: a month above capacity
    given: &march {month: 3, month_demand_mw: 101, capacity_mw: 100, stated_mw: 90}
    expect: {month_disagrees: true}
  - name: a month at capacity
    given: {<<: *march, month_demand_mw: 100}
    expect: {month_disagrees: false}
  - name: a closure's month beyond its capacity
    given: {<<: *march, month_demand_mw: -101, capacity_mw: -100}
    expect: {month_disagrees: true}
  - name: a closure's month within its capacity
    given: {<<: *march, month_demand_mw: -50, capacity_mw: -100}
    expect: {month_disagrees: false}
  - name: a peak month that is not the year's demand
    given: {<<: *march, month: 7, month_demand_mw: 80}
    expect: {month_disagrees: true}
  - name: a peak month that is the year's demand
    given: {<<: *march, month: 7, month_demand_mw: 90}
    expect: {month_disagrees: false}
