# Entries of a plan that disagree with each other, or with the year of the forecast. Each adverse finding is a gap.
# An entry that is only hard to believe gets a warning, with the MW that rest on it.
area: peak_shaving
revisions: [38, 39]
cite: Manual 19, Attachment D, Peak Shaving Adjustment Plan

parameters:
  summer_months:
    title: Summer months, in one of which a program must be able to run
    value: [6, 7, 8, 9]
    kind: list of whole number
    minimum: 0
    maximum: 12
    reading: A plan's MW are for the summer period, which is taken to be June to September.
  largest_home_kw:
    title: Largest believable PLC of a residential customer
    cite: loadrules, a guard against slips
    value: 50
    unit: kW
    kind: number
    minimum: 0
  highest_trigger:
    title: Highest THI trigger that the weather can be expected to reach
    cite: loadrules, a guard against slips
    value: 90
    kind: number
    minimum: 0

formulas:
  oldest_paper:
    title: Earliest date of a certification or a letter of support
    value: letters_due - 364  # days
    reading: >-
      A certification or a letter of support is for this plan only if it is dated after the previous year's review
      closed, which is taken as less than 365 days before this year's letters are due.
  # Under the other interpretation, the schedule has existing customers that the segments and sites do not.
  lists_everyone:
    title: Whether the segments and sites must cover all the customers in the schedule
    value: first(existing_mw, 0) == 0 or existing_is_itemized

checks:
  # Dates. Naming a later summer would otherwise turn a late plan into an early one.
  wrong_forecast_year:
    title: The plan's first summer is not that of the next forecast
    each: plan
    when: year(submitted_on) < cycle_year
    severity: adverse
    message: It was submitted on {submitted_on}, but a plan for summer {first_summer} is reviewed in {cycle_year}.
    cure: Correct first_summer or submitted_on, or submit the plan in that year.

  signed_earlier:
    title: The certification dates from an earlier year's review
    cite: Manual 19, Attachment D, Officer Certification Form
    each: plan
    when: signed_on < oldest_paper
    severity: adverse
    message: The certification is dated {signed_on}, which is too early for a plan that is reviewed in {cycle_year}.
    cure: Correct the date, or certify the plan again.

  letter_out_of_date:
    title: A letter of support dates from an earlier year's review
    cite: Manual 19, Attachment D, Peak Shaving Value by End-Use Customer Site
    each: customer
    when: letter_on < oldest_paper
    severity: adverse
    message: The letter is dated {letter_on}, which is too early for a plan that is reviewed in {cycle_year}, at {place}.
    cure: Get a letter for this plan's summer, or leave letter_on blank.

  program_starts_later:
    title: A program starts after the summer in which its MW are counted
    cite: &programs Manual 19, Attachment D, Program Details
    each: program
    when: first_summer > plan_summer and first_summer_mw > 0
    severity: adverse
    message: Its first summer is {first_summer}, but the plan counts its {first_summer_mw} MW from summer {plan_summer}.
    cure: Correct first_summer, or take the program's MW out of the plan.

  history_before_its_start:
    title: A historic impact comes before the history is said to start
    cite: &history Manual 19, Attachment D, Historic Program Impacts
    each: program
    when: first_impact_on < history_from
    severity: adverse
    message: The first impact is on {first_impact_on}, and history_from is {history_from}.
    cure: Make them agree.

  history_after_filing:
    title: A historic impact comes after the plan was submitted
    cite: *history
    each: program
    when: last_impact_on > submitted_on
    severity: adverse
    message: The last impact is on {last_impact_on}, and the plan was submitted on {submitted_on}.
    cure: Give only past hours, or correct the date.

  # A high trigger may really have gone unmet for years, so this is no gap.
  history_starts_late:
    title: The historic impacts begin in a later year than they are said to
    cite: *history
    each: program
    when: year(first_impact_on) > year(history_from)
    severity: warning
    message: >-
      The history of its {participating_mw} MW is said to start on {history_from}, but its first impact is on
      {first_impact_on}.
    cure: Staff should confirm that the trigger was not met before then. `loadrules peak-shaving triggers` lists the days.

  schedule_out_of_date:
    title: The schedule ends before the plan's first summer
    cite: &schedule Manual 19, Attachment D, Schedule
    each: milestone
    when: last_summer < plan_summer
    severity: adverse
    message: The schedule's last summer is {last_summer}, and the plan is for summer {plan_summer}.
    cure: Give the schedule from the plan's first summer on.

  # Counts and MW. Totals are compared to the nearest kW, which is three decimals of a MW.
  summer_given_twice:
    title: The schedule gives different figures for one summer
    cite: *schedule
    each: milestone
    when: distinct_rows > summers
    severity: adverse
    message: Two rows for this zone and segment have the same summer and different figures.
    cure: Give one running total for each summer.

  customers_disagree:
    title: The schedule's number of customers is not that of the segments and sites
    cite: *schedule
    each: milestone
    when: >-
      summers > 0
      and (scheduled_customers < itemized_customers or (scheduled_customers > itemized_customers and lists_everyone))
    severity: adverse
    message: >-
      The schedule counts {scheduled_customers} by the first summer, and the segments and sites count
      {itemized_customers}, with {itemized_mw} MW.
    cure: Make them agree.

  segment_ahead:
    title: A segment's schedule has more MW than its customers
    cite: *schedule
    each: milestone
    when: round(scheduled_mw, 3) > round(itemized_mw, 3) and lists_everyone
    severity: adverse
    message: The schedule has {scheduled_mw} MW by the first summer, and the segments and sites have {itemized_mw} MW.
    cure: Make them agree.

  yearly_mw_disagree:
    title: A program's MW by year disagree with its participating MW
    cite: *programs
    each: program
    when: round(first_summer_mw, 3) != round(participating_mw, 3)
    severity: adverse
    message: It has {first_summer_mw} MW in summer {plan_summer}, and participating_mw is {participating_mw} MW.
    cure: Make them agree, or leave participating_mw blank.

  # What is offered.
  legacy_not_declared:
    title: The plan describes Legacy Direct Load Control, but does not say that it offers it
    cite: Manual 19, Attachment D, Description and Key Assumptions
    each: plan
    when: has_legacy_details and not is_legacy_dlc
    severity: adverse
    message: It gives details under legacy_dlc, but offered is not yes, so no load research is asked of it.
    cure: Say that it is offered and give the studies, or take the details out.

  no_summer_month:
    title: A program cannot run in summer
    cite: *programs
    each: program
    when: not runs_in_summer
    severity: adverse
    message: None of its months is in summer, for which the plan counts its {participating_mw} MW.
    cure: Correct its months.

  trigger_out_of_reach:
    title: A program's trigger may never be met
    cite: *programs
    each: program
    when: thi_trigger > highest_trigger
    severity: warning
    message: At a THI of {thi_trigger}, its {participating_mw} MW may never have to run, and so never be rated.
    cure: Check that the trigger is a THI and not a temperature. `loadrules peak-shaving triggers` lists the days.

  grows_past_schedule:
    title: The programs grow beyond the schedule
    cite: *schedule
    each: zone
    when: round(most_programs_mw, 3) > round(max(most_scheduled_mw, programs_mw), 3)
    severity: warning
    message: >-
      Its programs reach {most_programs_mw} MW in some year, and its schedule never has more than {most_scheduled_mw} MW.
    cure: Make them agree. Only the first summer is approved here, but a forecast takes each year's MW from the programs.

  existing_before_start:
    title: Existing MW are claimed for programs that have not started
    cite: *programs
    each: zone
    when: existing_mw > 0 and earliest_summer >= plan_summer
    severity: warning
    message: It has {existing_mw} MW of existing peak shaving, and none of its programs runs before {earliest_summer}.
    cure: Correct first_summer, or count those MW as planned.

  never_in_full:
    title: A program never delivers all its MW
    cite: *programs
    each: program
    when: running_impact_pct < 100
    severity: warning
    message: In the hours that it runs, no impact is above {running_impact_pct}% of its {participating_mw} MW.
    cure: Check the table. Events are rated against the whole participating MW.

  large_home:
    title: A residential customer is too large to believe
    cite: Manual 19, Attachment D, Planned Peak Shaving Value by Customer Segment
    each: customer
    when: segment == 'residential' and size_kw > largest_home_kw
    severity: warning
    message: A PLC of {size_kw} kW is large for a home, and {value_mw} MW rests on it, at {place}.
    cure: Check the segment and the unit. A segment's PLC is that of one customer.

cases:
  - name: dates that are just inside the review for summer 2027
    given: {first_summer: 2027, submitted_on: 2026-01-01, signed_on: 2025-10-16, letter_on: 2025-10-16}
    expect: {wrong_forecast_year: false, signed_earlier: false, letter_out_of_date: false}
  - name: dates that are a day earlier
    given: {first_summer: 2027, submitted_on: 2025-12-31, signed_on: 2025-10-15, letter_on: 2025-10-15}
    expect: {wrong_forecast_year: true, signed_earlier: true, letter_out_of_date: true}
  - name: a blank date contradicts nothing
    given: {first_summer: 2027}
    expect: {wrong_forecast_year: false, signed_earlier: false, letter_out_of_date: false, program_starts_later: false}

  - name: a program that agrees with its plan
    given: &program
      first_summer: 2027
      plan_summer: 2027
      participating_mw: 1.0014
      first_summer_mw: 1.0006
      runs_in_summer: true
      thi_trigger: 90
      running_impact_pct: 100
    expect:
      program_starts_later: false
      yearly_mw_disagree: false
      no_summer_month: false
      trigger_out_of_reach: false
      never_in_full: false
  - name: a program that starts a year late
    given: {<<: *program, first_summer: 2028, first_summer_mw: 0.001, participating_mw: 0.002}
    expect: {program_starts_later: true, yearly_mw_disagree: true}
  - name: a later program may stand in a plan that counts none of its MW
    given: {<<: *program, first_summer: 2028, first_summer_mw: 0}
    expect: {program_starts_later: false}
  - name: a program that would hardly run
    given: {runs_in_summer: false, thi_trigger: 90.1, running_impact_pct: 99.9}
    expect: {no_summer_month: true, trigger_out_of_reach: true, never_in_full: true}

  - name: a history from its stated start to the day of filing
    given: &past {
      history_from: 1998-01-01, first_impact_on: 1998-01-01, last_impact_on: 2026-09-10, submitted_on: 2026-09-10}
    expect: {history_before_its_start: false, history_after_filing: false, history_starts_late: false}
  - name: a history that runs over at both ends
    given: {<<: *past, first_impact_on: 1997-12-31, last_impact_on: 2026-09-11}
    expect: {history_before_its_start: true, history_after_filing: true}
  - name: a history with nothing in its first year
    given: {<<: *past, first_impact_on: 1999-01-01}
    expect: {history_starts_late: true}
  - name: a history that is in a file contradicts nothing
    given: {history_from: 1998-01-01, submitted_on: 2026-09-10}
    expect: {history_before_its_start: false, history_after_filing: false, history_starts_late: false}

  - name: a schedule that agrees with the sites
    given: &agrees
      plan_summer: 2027
      last_summer: 2027
      summers: 1
      distinct_rows: 1
      existing_mw: 1
      itemized_customers: 2
      scheduled_customers: 2
      itemized_mw: 1.0006
      scheduled_mw: 1.0014
    expect: {schedule_out_of_date: false, summer_given_twice: false, customers_disagree: false, segment_ahead: false}
  - name: a schedule that ended last summer, and gives that summer twice
    given: {<<: *agrees, last_summer: 2026, distinct_rows: 2}
    expect: {schedule_out_of_date: true, summer_given_twice: true}
  - name: a schedule with a customer and a kW more
    given: &ahead {<<: *agrees, scheduled_customers: 3, scheduled_mw: 1.002}
    expect: {customers_disagree: true, segment_ahead: true}
  - name: they may be existing customers, if those need not be listed
    set: {existing_is_itemized: false}
    given: *ahead
    expect: {customers_disagree: false, segment_ahead: false}
  - name: but not in a zone that has none
    set: {existing_is_itemized: false}
    given: {summers: 1, itemized_customers: 2, scheduled_customers: 3}
    expect: {customers_disagree: true}
  - name: a schedule may never have fewer customers
    set: {existing_is_itemized: false}
    given: {<<: *agrees, scheduled_customers: 1}
    expect: {customers_disagree: true}
  - name: a segment that is not in the schedule has its own finding
    given: {<<: *agrees, summers: 0, scheduled_customers: 0}
    expect: {customers_disagree: false}

  - name: legacy control that is described and not declared
    given: {has_legacy_details: true, is_legacy_dlc: false}
    expect: {legacy_not_declared: true}
  - name: legacy control that is declared
    given: {has_legacy_details: true, is_legacy_dlc: true}
    expect: {legacy_not_declared: false}
  - name: a plan with no legacy control
    given: {has_legacy_details: false, is_legacy_dlc: false}
    expect: {legacy_not_declared: false}

  - name: a home of 50 kW
    given: {segment: residential, size_kw: 50}
    expect: {large_home: false}
  - name: a larger home
    given: {segment: residential, size_kw: 50.1}
    expect: {large_home: true}
  - name: a shop may be larger
    given: {segment: commercial, size_kw: 50.1}
    expect: {large_home: false}

  - name: programs that grow with the schedule
    given: &growing {programs_mw: 10, most_programs_mw: 20, most_scheduled_mw: 20}
    expect: {grows_past_schedule: false}
  - name: programs that grow a kW beyond it
    given: {<<: *growing, most_programs_mw: 20.001}
    expect: {grows_past_schedule: true}
  - name: a first summer that is beyond the schedule has its own gap
    given: {<<: *growing, programs_mw: 20, most_scheduled_mw: 15}
    expect: {grows_past_schedule: false}

  - name: existing MW in a program that starts with the plan
    given: &new {existing_mw: 0.5, earliest_summer: 2027, plan_summer: 2027}
    expect: {existing_before_start: true}
  - name: existing MW in a program that is running
    given: {<<: *new, earliest_summer: 2026}
    expect: {existing_before_start: false}
  - name: a new program with only planned MW
    given: {<<: *new, existing_mw: 0}
    expect: {existing_before_start: false}
