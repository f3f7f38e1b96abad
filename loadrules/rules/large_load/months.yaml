# A portion's demand in each month, where its submitter gives monthly figures or the industry's ramp is under way.
area: large_load
revisions: [38, 39]
cite: Manual 19, Attachment B, final determination

subjects:
  year_from_january:
    title: One portion in one year, with what its ramp has built by January
    includes: [reconciled_portion]
    facts:
      built_in_january_mw: {title: Demand that the industry's ramp has built by January, unit: MW}
    results: [varies_by_month]

  month:
    title: One portion of a project in one month. Checks run only where the submitter gives that year's months
    findings_about: [subject, year]
    includes: [reconciled_portion]
    carries: [accepted_mw]
    facts:
      month: {title: "Month, from 1 to 12"}
      month_demand_mw: {title: The project's demand in the month, unit: MW}
      last_year_demand_mw: {title: The project's demand at the last year's summer peak, unit: MW}
      next_year_demand_mw: {title: The project's demand at the next year's summer peak, unit: MW}
      month_built_mw: {title: Demand that the industry's ramp has built by the month, unit: MW}
    results: [month_after_ramp_mw]

  ramped_month:
    title: One portion in one month, with the month's figure as after_ramp_mw, to take the later steps
    includes: [utilized_portion]
    borrows: [factor, month, month_demand_mw]
    carries: [after_ramp_mw, month_after_ramp_mw]
    results: [accepted_mw]

parameters:
  summer_months:
    title: Months in which the summer peak may fall
    kind: list of whole number
    minimum: 0
    maximum: 12
    value: [6, 7, 8, 9]

formulas:
  varies_by_month:
    title: Whether the project comes online after January of the year, or a ramp is under way in it
    value: >-
      first(built_in_january_mw < online_mw, false)
      or first(online_mw > 0 and online_month > year * 12 + 1, false)
  month_limit_mw:
    title: Most that a month may have, by capacity and utilization
    unit: MW
    value: >-
      first(capacity_mw, stated_mw) * portion * kept_share
      * (1 if keeps_own_figures else first(utilization, 1))
  is_above_schedule:
    title: Whether a summer month has more demand than the schedule has for this summer, the last or the next
    value: >-
      not is_reduction and month in summer_months
      and first(month_demand_mw * first(scenario_scale, 1) > summer_limit_mw, false)
  summer_limit_mw:
    title: Most demand that a summer month may have
    unit: MW
    value: >-
      max(stated_mw, max(first(last_year_demand_mw, 0), first(next_year_demand_mw, 0)) * first(scenario_scale, 1))
  month_request_mw:
    title: A month's demand, held to the schedule in summer
    unit: MW
    value: summer_limit_mw if is_above_schedule else month_demand_mw * first(scenario_scale, 1)
    reading: >-
      The review tests and reconciles a year by its demand at the summer peak. A summer month may be on its way from the
      last year's figure or to the next's, and no higher.
  month_scaled_mw:
    title: A month's demand, cut in the same proportion as its year's
    unit: MW
    value: after_utilization_mw * first(month_request_mw / stated_mw, 1)
  month_before_ramp_mw:
    title: A month's demand, within its limit
    unit: MW
    # The limit is never below the year's own figure, which may be above capacity.
    value: >-
      after_utilization_mw if not known(month_demand_mw)
      else month_scaled_mw if is_reduction
      else min(month_scaled_mw, max(month_limit_mw, after_utilization_mw))
  is_offline_in_month:
    title: Whether the month comes before the online date
    value: not is_reduction and first(year * 12 + month < online_month, false)
  month_after_ramp_mw:
    title: A month's demand after the online date and the ramp
    unit: MW
    # A ramp never builds more than the year's demand, so monthly figures cannot bring a later phase forward.
    value: >-
      0 if is_offline_in_month
      else min(month_before_ramp_mw, month_built_mw * kept_share) if is_ramped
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
  summer_above_schedule:
    title: A summer month is above the schedule
    each: month
    when: is_above_schedule
    severity: adverse
    message: >-
      Month {month} has {month_demand_mw} MW, and the schedule has at most {summer_limit_mw} MW at the peak of this
      summer, the last or the next. The month is held to that.
    cure: Correct the month, or give the summer's highest demand in the schedule.

cases:
  # When the months differ
  - name: the months differ while a ramp is under way
    given: &ramp {online_date: 2030-02-15, year: 2031, online_mw: 720, built_in_january_mw: 240}
    expect: {varies_by_month: true}
  - name: they do not once it is over by January
    given: {<<: *ramp, built_in_january_mw: 720}
    expect: {varies_by_month: false}
  - name: with no ramp they differ in the year of a start after January
    given: &no_ramp {online_date: 2030-02-15, year: 2030, online_mw: 0.5}
    expect: {varies_by_month: true}
  - name: they do not if it starts in January
    given: {<<: *no_ramp, online_date: 2030-01-31}
    expect: {varies_by_month: false}
  - name: nor if that year has no demand
    given: {<<: *no_ramp, online_mw: 0}
    expect: {varies_by_month: false}
  - name: nor with neither a ramp nor an online date
    given: {<<: *no_ramp, online_date: blank}
    expect: {varies_by_month: false}

  # A month within the ramp
  - name: a month is held to what is built
    given: &february
      {is_reduction: false, online_date: 2030-02-15, year: 2030, month: 2, is_ramped: true, month_before_ramp_mw: 800,
       month_built_mw: 40, kept_share: 0.5}
    expect: {month_after_ramp_mw: 20}
  - name: a month before the online date has nothing, even with no ramp
    given: {<<: *february, month: 1, is_ramped: false}
    expect: {month_after_ramp_mw: 0}
  - name: with no ramp a month has its own figure
    given: {<<: *february, is_ramped: false}
    expect: {month_after_ramp_mw: 800}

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
      month: 3
      month_demand_mw: 250
    expect: {month_after_ramp_mw: 50}
  - name: a summer month is held to the schedule
    given: &august {<<: *stated, month: 8, month_demand_mw: 600}
    expect: {month_after_ramp_mw: 100, summer_above_schedule: true}
  - name: June is a summer month
    given: {<<: *august, month: 6}
    expect: {summer_above_schedule: true}
  - name: October is not
    given: {<<: *august, month: 10}
    expect: {summer_above_schedule: false}
  - name: a summer month may build toward the next year's demand
    given: {<<: *august, next_year_demand_mw: 600}
    expect: {month_after_ramp_mw: 120, summer_above_schedule: false}
  - name: or come down from the last year's
    given: {<<: *august, last_year_demand_mw: 600}
    expect: {summer_above_schedule: false}
  - name: a scenario scales the month and the next year alike
    given: {<<: *august, next_year_demand_mw: 275, month_demand_mw: 300, scenario_scale: 2}
    expect: {month_request_mw: 550}
  - name: a closure's months are not held to it
    given: {<<: *august, is_reduction: true, stated_mw: -500, month_demand_mw: 100}
    expect: {summer_above_schedule: false}
  - name: nor is a month that the submitter does not give
    given: {<<: *august, month_demand_mw: blank}
    expect: {summer_above_schedule: false}
  - name: a scenario scales the month along with its year
    given: {<<: *stated, scenario_scale: 0.5}
    expect: {month_after_ramp_mw: 25}
  - name: a month is held to the industry's utilization
    given: {<<: *stated, month_demand_mw: 2000}
    expect: {month_after_ramp_mw: 140}  # 1,000 * 0.4 * 0.5 * 0.7
  - name: a substantiated month is held only to capacity
    given: {<<: *stated, month_demand_mw: 2000, substantiated: true, substantiation_accepted: true}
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
