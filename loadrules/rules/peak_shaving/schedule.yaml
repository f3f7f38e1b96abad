# A plan's schedule for putting customers under contract. Its figures are running totals.
area: peak_shaving
revisions: [38, 39]
cite: Manual 19, Attachment D, Schedule

subjects:
  milestone:
    title: One zone and segment of a plan's schedule, over all its summers
    findings_about: [subject]
    labels:
      subject: {title: "The company, the zone and the segment"}
    borrows: [itemized_mw, scheduled_mw, existing_mw, plan_summer]
    facts:
      summers: {title: Number of summers that the schedule gives, unit: summers}
      distinct_rows: {title: Number of rows that differ in their summer or their figures}
      last_summer: {title: The last summer that the schedule gives}
      itemized_customers: {title: Number of sites and other customers that the plan lists, unit: customers}
      scheduled_customers: {title: Customers scheduled to be under contract by the first summer, unit: customers}
      falls: {title: The customers or the MW fall from one summer to a later one, kind: flag}

parameters:
  horizon_summers:
    title: Summers in the forecast horizon
    cite: Manual 19, section 3.1
    value: 20
    unit: summers
    kind: number
    minimum: 0

# Totals are compared to the nearest kW, which is three decimals of a MW.
checks:
  schedule_short:
    title: The schedule falls short of the zone's total
    each: zone
    when: round(scheduled_mw, 3) < round(total_mw, 3)
    severity: adverse
    message: The schedule has {scheduled_mw} MW under contract by the first summer, against a total of {total_mw} MW.
    cure: Complete the schedule, or lower the total.

  unscheduled:
    title: A segment is not in the schedule
    each: milestone
    when: summers == 0
    severity: adverse
    message: The plan has customers in this zone and segment, and the schedule has none.
    cure: Give their cumulative number and MW for each summer.

  segment_behind:
    title: A segment's schedule falls short of its peak shaving value
    each: milestone
    when: summers > 0 and round(scheduled_mw, 3) < round(itemized_mw, 3)
    severity: adverse
    message: The schedule has {scheduled_mw} MW by the first summer, against the segment's {itemized_mw} MW.
    cure: Make them agree.

  schedule_stops:
    title: The schedule does not cover the forecast's horizon
    each: milestone
    when: 0 < summers < horizon_summers
    severity: warning
    message: The schedule gives {summers} of the forecast's {horizon_summers} summers.
    cure: Give every summer.

  schedule_falls:
    title: The schedule's running totals go down
    each: milestone
    when: falls
    severity: warning
    message: The cumulative customers or MW fall from one summer to a later one.
    cure: Give running totals, not each year's additions.

cases:
  - name: a full schedule that delivers the MW to the nearest kW
    given: {summers: 20, falls: false, scheduled_mw: 10.0006, itemized_mw: 10.0014, total_mw: 10.0014}
    expect:
      schedule_short: false
      unscheduled: false
      segment_behind: false
      schedule_stops: false
      schedule_falls: false
  - name: a schedule that is a kW short
    given: {summers: 1, scheduled_mw: 10.001, itemized_mw: 10.002, total_mw: 10.002}
    expect: {schedule_short: true, segment_behind: true}
  - name: a schedule that delivers more than the total
    given: {summers: 1, scheduled_mw: 10.004, itemized_mw: 10.003, total_mw: 10.003}
    expect: {schedule_short: false, segment_behind: false}
  - name: a segment that is not in the schedule has one finding
    given: {summers: 0, scheduled_mw: 0, itemized_mw: 10}
    expect: {unscheduled: true, segment_behind: false, schedule_stops: false}
  - name: a schedule of one summer
    given: {summers: 1}
    expect: {schedule_stops: true, unscheduled: false}
  - name: a schedule that is one summer short
    given: {summers: 19}
    expect: {schedule_stops: true}
  - name: a schedule of yearly additions
    given: {falls: true}
    expect: {schedule_falls: true}
