# An area's units taken together: their outage tables, their seasons, and what a reader should know about them.
# "Plain loads" are a list of daily peaks or hourly loads with no dates, used as they are with no load model.
area: adequacy
revisions: [4]
cite: Manual 20, section 3.2.2

subjects:
  # The checks on a fleet run at two stages.
  #   Every fleet, once its units are read: all the facts but unscheduled, which is blank. derate_mw uses this row too.
  #   With plain loads, the first area's fleet again: all the facts.
  # At both, delivery_year is blank if the calculation has none.
  fleet:
    title: All the units of one area
    findings_about: [subject]
    labels:
      subject: {title: The area}
      place: {title: What a refusal names}
    borrows: [delivery_year]
    facts:
      units_counted: {title: Number of units that are modelled, unit: units}
      installed_mw: {title: Installed capacity, unit: MW}
      left_out_mw: {title: Nameplate that is not modelled, unit: MW}
      variable_mw: {title: "Nameplate of wind, solar and batteries", unit: MW}
      credited_mw: {title: "Capacity credited to wind, solar and batteries", unit: MW}
      class_units: {title: Number of units whose outage rate is wholly or partly a class average, unit: units}
      assumed_units: {title: Number of units whose maintenance is assumed, unit: units}
      has_years: {title: Some unit has a year of entry or retirement, kind: flag}
      unscheduled: {title: Maintenance or winter ratings are given and not used, kind: flag}
    results: [derate_mw]

parameters:
  step_mw:
    title: Step of the weekly outage tables
    cite: &calculations Manual 20, section 3.3
    kind: number
    minimum: 0.1
    value: 10
    unit: MW
  finest_step_mw:
    title: Finest step of the outage table, where loads are given with no load model
    cite: *calculations
    kind: number
    minimum: 0.001
    value: 0.1
    unit: MW
    reading: >-
      Plain loads use the largest step that divides every outage, so their result is exact. An outage between two steps
      is shared between them so as to keep its mean.
  winter_rating_months:
    title: Months in which units have their winter rating
    kind: list of whole number
    minimum: 0  # 0 stands for none.
    maximum: 12
    value: [11, 12, 1, 2, 3, 4]
    unconfirmed: true
  # These are also the summer, within which the ambient derate falls.
  closed_months:
    title: Months with no planned maintenance
    cite: Manual 20, sections 1.7 and 4.3
    kind: list of whole number
    minimum: 0  # 0 stands for none.
    maximum: 12
    value: [6, 7, 8]
  ambient_derate_mw:
    title: Capacity that the RTO loses in hot weather (the ambient derate)
    kind: number
    minimum: 0
    value: 2500
    unit: MW
    reading: It is taken as firm MW in the summer weeks of highest load, in a study of a fleet of the RTO's size.
  ambient_weeks:
    title: Weeks of the ambient derate
    kind: whole number
    minimum: 0
    maximum: 52
    value: 10
    unit: weeks
  rto_sized_mw:
    title: Least installed capacity at which a fleet takes the RTO's ambient derate
    cite: &ours loadrules, Resource adequacy
    kind: number
    minimum: 0
    value: 100000
    unit: MW

formulas:
  derate_mw:
    title: Ambient derate in a study
    unit: MW
    value: ambient_derate_mw if installed_mw >= rto_sized_mw else 0

checks:
  years_unused:
    title: The units' years of entry and retirement are not used
    cite: &modelling Manual 20, section 4.3
    each: fleet
    when: has_years and not known(delivery_year)
    severity: warning
    message: With no delivery year, every unit counts whatever its online_year and retirement_year.
    cure: Give --delivery-year to a study, or take those units out of the file.
  no_units:
    title: No unit is modelled
    each: fleet
    when: units_counted == 0 or installed_mw == 0
    severity: refusal
    message: None of its capacity is in the area and counts.
    cure: Check the units' zone, region and status.
  units_left_out:
    title: Some units are not modelled
    cite: *modelling
    each: fleet
    when: left_out_mw > 0
    severity: note
    message: "{left_out_mw} MW is not modelled."
    cure: units.csv gives the reason for each unit.
  variable_plants:
    title: Wind, solar and batteries count at a share of their nameplate
    cite: *ours
    each: fleet
    when: variable_mw > 0
    severity: warning
    message: "{variable_mw} MW of wind, solar and batteries counts as {credited_mw} MW that is always there."
    cure: Give each unit's own capacity_credit, or change capacity_credits.
  class_averages:
    title: Some outage rates come from class averages
    each: fleet
    when: class_units > 0
    severity: note
    message: "Units whose outage rate is wholly or partly a class average: {class_units}."
    cure: Give their own five years of history.
  maintenance_assumed:
    title: Some units' planned maintenance is assumed
    each: fleet
    when: assumed_units > 0
    severity: warning
    message: "Units that give no maintenance, and are taken to have {usual_maintenance_weeks} weeks: {assumed_units}."
    cure: Give maintenance_weeks, for each unit or class.
  maintenance_unused:
    title: Maintenance and winter ratings are not used
    each: fleet
    when: unscheduled
    severity: note
    message: Maintenance and winter ratings in the file were not used.
    cure: Say --maintenance to schedule it. Winter ratings need adequacy study.

cases:
  - name: the RTO is derated
    given: {installed_mw: 100000}
    expect: {derate_mw: 2500}
  - name: a smaller fleet is not derated
    given: {installed_mw: 99999}
    expect: {derate_mw: 0}
  - name: a fleet with everything to note
    given:
      units_counted: 0
      left_out_mw: 1
      variable_mw: 1
      class_units: 1
      assumed_units: 1
      unscheduled: true
      has_years: true
    expect:
      years_unused: true
      no_units: true
      units_left_out: true
      variable_plants: true
      class_averages: true
      maintenance_assumed: true
      maintenance_unused: true
  - name: a fleet with nothing to note
    given:
      units_counted: 1
      installed_mw: 1
      left_out_mw: 0
      variable_mw: 0
      class_units: 0
      assumed_units: 0
      unscheduled: false
      has_years: false
    expect:
      years_unused: false
      no_units: false
      units_left_out: false
      variable_plants: false
      class_averages: false
      maintenance_assumed: false
      maintenance_unused: false
  - name: units of no capacity are no fleet
    given: {units_counted: 2, installed_mw: 0}
    expect: {no_units: true}
  - name: the units' years are used with a delivery year
    given: {has_years: true, delivery_year: 2027}
    expect: {years_unused: false}
