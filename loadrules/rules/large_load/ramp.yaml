# The online date and the industry's ramp: how much of a portion's demand is built by a given month.
#
# Each year of a schedule is a phase, which adds the difference from the year before. The calculator takes the phases
# from the oldest to the newest, and `built_with_phase_mw` adds each one to what the earlier ones have built.
area: large_load
revisions: [38, 39]
cite: Manual 19, Attachment B, final determination

subjects:
  phase:
    title: One year's change in a portion's demand, as it stands in some month of that year or of a later one
    borrows: [year, month, ramp_months]
    carries: [online_mw, phase_start]
    facts:
      earlier_online_mw: {title: The portion's demand in the year before the phase, unit: MW}
      earlier_built_mw: {title: What the earlier phases have built by the month, unit: MW}
    results: [built_with_phase_mw]

formulas:
  is_ramped:
    title: Whether the industry's ramp applies
    value: known(ramp_months) and not keeps_own_figures

  # Nothing counts before the online date
  online_month:
    title: The online month, counted from the start of the year 0
    value: year(online_date) * 12 + month(online_date)
  online_mw:
    title: Demand that the ramp climbs to, before any cut for duplicates
    unit: MW
    # That cut is the same share of every year, so it can wait. Its long fractions would slow every phase.
    value: 0 if after_utilization_mw == 0 or first(year < year(online_date), false) else utilized_mw
  first_peak_year:
    title: First year in which the project is online at the summer peak
    value: ceil((online_month - peak_month) / 12)
  is_offline_at_peak:
    title: Whether the year's summer peak comes before the online date
    value: not is_reduction and first(year < first_peak_year, false)

  # The phases
  phase_start:
    title: Month in which the year's increase starts to ramp, counted from the start of the year 0
    # January of its year, if the online date is withheld.
    value: >-
      first(online_month if year <= first_demand_year else max(online_month, year * 12 + 1),
      year * 12 + 1)
  ramp_share:
    title: Share of a phase that is built by the month
    value: min(max(year * 12 + month - phase_start + 1, 0) / ramp_months, 1)
  built_with_phase_mw:
    title: Demand built by the month, with this phase
    unit: MW
    # A decrease adds nothing, and holds what is built to the lower figure.
    value: min(earlier_built_mw + max(online_mw - earlier_online_mw, 0) * ramp_share, online_mw)

  # The year's figure
  ramp_limit_mw:
    title: Most that the ramp allows at the peak
    unit: MW
    value: built_mw * kept_share
    reading: >-
      Each increase in a schedule ramps by itself in equal monthly steps: the first from the online month, and a later
      one from January of its year. So a later phase never changes an earlier year. A decrease takes effect at once.
  after_ramp_mw:
    title: Demand after the online date and the industry's ramp
    unit: MW
    value: >-
      0 if is_offline_at_peak
      else min(after_utilization_mw, ramp_limit_mw) if is_ramped
      else after_utilization_mw
    reading: Nothing counts before the online date, whether or not a ramp applies.

  # How far the results run
  ramp_end_year:
    title: First year in which every ramp is over at the summer peak
    # A ramp's last month is ramp_months - 1 after its first. Count the years to the first peak month that is not
    # before it, for the ramp from the online month and for the one from January of the last increase.
    value: >-
      max(first(ceil((online_month + ramp_months - 1 - peak_month) / 12), 0),
      first((last_increase_year + ceil((ramp_months - peak_month) / 12)
      if not known(online_date) or last_increase_year > first_demand_year else 0), 0))

checks:
  online_after_peak:
    title: The project comes online after the summer peak of a year in which it has demand
    cite: Manual 19, Attachment B, Issue Identification
    each: project
    when: not is_reduction and first_demand_year == year(online_date) and first_demand_year < first_peak_year
    severity: warning
    message: >-
      It comes online on {online_date}, after the summer peak, so nothing counts at the peak of {first_demand_year}.
    cure: If it will be online by the peak, give that day in online_date.

cases:
  # Where a phase starts. February 2030 is month 2030 * 12 + 2.
  - name: the first increase ramps from the online month, even if that is before its year
    given: &first {online_date: 2030-02-15, first_demand_year: 2031, year: 2031}
    expect: {phase_start: 24362}
  - name: a later increase ramps from January of its year
    given: {<<: *first, year: 2032}
    expect: {phase_start: 24385}
  - name: but never from before the online month
    given: {<<: *first, year: 2032, online_date: 2032-03-01}
    expect: {phase_start: 24387}
  - name: with no online date the first increase ramps from January too
    given: {<<: *first, online_date: blank}
    expect: {phase_start: 24373}
  - name: there is nothing to climb to before the online year
    given: {<<: *first, year: 2029, after_utilization_mw: 350, utilized_mw: 700}
    expect: {online_mw: 0}
  - name: in the online year there is
    given: {<<: *first, year: 2030, after_utilization_mw: 350, utilized_mw: 700}
    expect: {online_mw: 700}
  - name: and with no online date
    given: {year: 2030, after_utilization_mw: 350, utilized_mw: 700}
    expect: {online_mw: 700}
  - name: a year that an earlier step has emptied builds nothing
    given: {year: 2030, after_utilization_mw: 0, utilized_mw: 700}
    expect: {online_mw: 0}

  # What a phase adds
  - name: an expansion of 720 MW from January has built 7 steps of 20 MW by July
    given: &expansion
      {year: 2032, month: 7, phase_start: 24385, ramp_months: 36, online_mw: 790, earlier_online_mw: 70,
       earlier_built_mw: 50}
    expect: {built_with_phase_mw: 190}
  - name: a phase that has not started adds nothing
    given: {<<: *expansion, year: 2031}
    expect: {built_with_phase_mw: 50}
  - name: a finished phase adds no more than its increase
    given: {<<: *expansion, year: 2036}
    expect: {built_with_phase_mw: 770}
  - name: a decrease takes nothing from what is built below it
    given: {<<: *expansion, online_mw: 60}
    expect: {built_with_phase_mw: 50}
  - name: a decrease holds what is built to the lower figure
    given: {<<: *expansion, online_mw: 40}
    expect: {built_with_phase_mw: 40}

  # The year's figure
  - name: a ramped project has what is built, less its duplicates
    given: &ramped
      {is_reduction: false, keeps_own_figures: false, ramp_months: 36, online_date: 2030-07-31, year: 2030,
       after_utilization_mw: 720, built_mw: 40, kept_share: 0.5}
    expect: {after_ramp_mw: 20}
  - name: a project that keeps its own figures is not ramped
    given: {<<: *ramped, keeps_own_figures: true}
    expect: {after_ramp_mw: 720}
  - name: with no ramp, a project that is online in July counts whole
    given: &unramped {<<: *ramped, ramp_months: blank}
    expect: {after_ramp_mw: 720}
  - name: one that is online in August counts nothing at that year's peak
    given: {<<: *unramped, online_date: 2030-08-01}
    expect: {after_ramp_mw: 0}
  - name: a closure has no online date to wait for
    given: {<<: *unramped, online_date: 2030-08-01, is_reduction: true, after_utilization_mw: -80}
    expect: {after_ramp_mw: -80}
  - name: a withheld online date cuts nothing by itself
    given: {<<: *unramped, online_date: blank}
    expect: {after_ramp_mw: 720}

  # When the ramps end
  - name: a ramp whose last month is July is over in that year
    given: &one_phase {online_date: 2030-08-01, ramp_months: 36, first_demand_year: 2032, last_increase_year: 2032}
    expect: {ramp_end_year: 2033}
  - name: a ramp whose last month is August is not over until the next
    given: {<<: *one_phase, online_date: 2030-09-01}
    expect: {ramp_end_year: 2034}
  - name: a later increase of 31 months is over in its third July
    given: {<<: *one_phase, last_increase_year: 2040, ramp_months: 31}
    expect: {ramp_end_year: 2042}
  - name: one of 32 months is not
    given: {<<: *one_phase, last_increase_year: 2040, ramp_months: 32}
    expect: {ramp_end_year: 2043}
  - name: with no online date the only increase ramps from its January
    given: {<<: *one_phase, online_date: blank}
    expect: {ramp_end_year: 2035}
  - name: with no schedule either there is no ramp to wait for
    given: {ramp_months: 36}
    expect: {ramp_end_year: 0}
  - name: with no schedule the ramp from the online month is the only one
    given: {online_date: 2030-08-01, ramp_months: 36}
    expect: {ramp_end_year: 2033}
  - name: nor is there if the ramp from the online month cannot be placed
    given: {online_date: 2030-08-01, first_demand_year: 2032, last_increase_year: 2032}
    expect: {ramp_end_year: 0}

  # Findings
  - name: demand in the year of an August start misses the peak
    given: &august {is_reduction: false, online_date: 2030-08-01, first_demand_year: 2030}
    expect: {online_after_peak: true}
  - name: a July start does not
    given: {<<: *august, online_date: 2030-07-31}
    expect: {online_after_peak: false}
  - name: nor does a closure
    given: {<<: *august, is_reduction: true}
    expect: {online_after_peak: false}
