# How a zone's hourly load is calculated, and when it must be reported.
area: load
revisions: [38, 39]
cite: Manual 19, section 2.2, Load Data Reporting Business Rules

subjects:
  entry: one entry or edit of a day's load
  company: one distribution company's calculated load

facts:
  zone: {title: Zone, kind: text}
  mid_atlantic: {title: The company says that it is in the Mid-Atlantic region, kind: flag}
  interchange_mw: {title: Actual net metered interchange, unit: MW}
  generation_mw: {title: Total internal generation, unit: MW}
  injections_mw: {title: Injections into the 500 kV system, unit: MW}
  withdrawals_mw: {title: Withdrawals from it, unit: MW}
  losses_mw: {title: The region's 500 kV losses as stated, unit: MW}
  region_mw: {title: Load of the companies that share the losses, unit: MW}
  allocated_mw: {title: Allocated 500 kV losses, unit: MW}
  has_zone_id: {title: Its Power Meter zone id is known, kind: flag}
  rejected_hours: {title: Hours that Power Meter would reject, kind: text}
  day: {title: Day of the load, kind: date}
  submitted_on: {title: Day on which it was entered, kind: date}
  is_edit: {title: It changes an earlier entry, kind: flag}
  peak_period: {title: PJM had asked for daily reporting, kind: flag}
  by_pjm: {title: PJM made the entry on the company's behalf, kind: flag}
  pjm_notified: {title: PJM was told of the change, kind: flag}

parameters:
  mid_atlantic_zones:
    title: Zones that share the 500 kV losses
    cite: &definitions "Manual 19, section 2.1, Load Data Definitions"
    value: [AE, BGE, DPL, JCPL, METED, PECO, PENLC, PEPCO, PL, PS, RECO, UGI]
  increment_mwh: {title: Increment in which load is accepted, value: 0.001, unit: MWh}
  largest_load_mw: {title: Load from which Power Meter rejects an hour, value: 33000, unit: MW, cite: PJM's Power Meter examples}
  entry_days: {title: Days in which load must first be entered, value: 10, unit: days}
  peak_entry_days: {title: Days in which load must be entered in a peak period, value: 1, unit: days, reading: Daily reporting means by the next calendar day.}
  edit_day: {title: Day of the next month by which edits are due, value: 10}
  window_months: {title: Earlier months that can still be edited, value: 3, unit: months}

formulas:
  shares_losses:
    title: The company shares the 500 kV losses
    cite: *definitions
    value: first(mid_atlantic, zone in mid_atlantic_zones)
  own_mw:
    title: Load before losses
    cite: *definitions
    unit: MW
    value: interchange_mw + generation_mw
  region_losses_mw:
    title: The region's 500 kV losses
    unit: MW
    value: round(first(losses_mw, injections_mw - withdrawals_mw) / increment_mwh) * increment_mwh
  loss_share_mw:
    title: The company's exact share of the losses
    unit: MW
    value: region_losses_mw * own_mw / region_mw if shares_losses else 0
    reading: The load ratio is on load before losses, among the companies supplied. Shares go to the increment by largest remainder, so that they add up exactly.
  mw:
    title: Calculated load
    cite: *definitions
    unit: MW
    value: own_mw + allocated_mw
  is_rejected:
    title: Power Meter would reject the hour
    cite: PJM's Power Meter examples
    value: mw < 0 or mw >= largest_load_mw
  entry_due:
    title: Last day for the first entry
    value: day + (peak_entry_days if peak_period else entry_days)
  edit_due:
    title: Last day for an edit
    value: date(year(day), month(day) + 1, edit_day)
  months_back:
    title: Months from the load to its entry
    value: (year(submitted_on) - year(day)) * 12 + month(submitted_on) - month(day)

checks:
  no_zone_id:
    title: No Power Meter zone id
    each: company
    when: not has_zone_id
    severity: warning
    message: No Power Meter XML was written for it, because its zone id is not given.
    cure: Give it in the column zone_id.
  would_be_rejected:
    title: Power Meter would reject some hours
    cite: PJM's Power Meter examples
    each: company
    when: known(rejected_hours)
    severity: adverse
    message: The load is negative, or {largest_load_mw} MW or more, in {rejected_hours}.
    cure: Check the signs. Interchange is positive into the zone.
  entered_early:
    title: An entry before its day
    cite: loadrules, a guard against slips
    each: entry
    when: submitted_on < day
    severity: refusal
    field: submitted_on
    message: It comes before the day of the load.
    cure: Correct the dates.
  entered_late:
    title: Load was entered late
    each: entry
    when: not is_edit and submitted_on > entry_due
    severity: adverse
    message: It was entered on {submitted_on}, and was due by {entry_due}. That can bring Data Submission Charges.
    cure: Enter each day within {entry_days} days, and daily when PJM asks.
  edited_late:
    title: Load was edited late
    each: entry
    when: is_edit and submitted_on > edit_due
    severity: adverse
    message: It was edited on {submitted_on}, and edits were due by {edit_due}.
    cure: Finish a month's edits by then.
  outside_window:
    title: Outside the reporting window
    each: entry
    when: months_back > window_months and not by_pjm
    severity: adverse
    message: On {submitted_on} Power Meter takes only the current month and the {window_months} before it.
    cure: Have PJM make the submission.
  change_untold:
    title: PJM was not told of a change
    each: entry
    when: is_edit and not pjm_notified
    severity: warning
    message: PJM was not told what was changed.
    cure: Notify PJM of every change.

cases:
  - name: load is interchange plus generation plus its share of losses
    given: {zone: PECO, interchange_mw: 3000, generation_mw: 1000, injections_mw: 900, withdrawals_mw: 800, region_mw: 16000, allocated_mw: 25}
    expect: {loss_share_mw: 25, mw: 4025, is_rejected: false}
  - {name: a western zone shares none, given: {zone: AEP, interchange_mw: 3000, generation_mw: 1000, losses_mw: 100}, expect: {loss_share_mw: 0}}
  - name: the tenth day is in time
    given: &entry {day: 2026-07-01, submitted_on: 2026-07-11, is_edit: false, peak_period: false, by_pjm: false}
    expect: {entered_late: false}
  - {name: the eleventh is not, given: {<<: *entry, submitted_on: 2026-07-12}, expect: {entered_late: true}}
  - {name: in a peak period the second is not, given: {<<: *entry, submitted_on: 2026-07-03, peak_period: true}, expect: {entered_late: true}}
  - {name: December's edits are due on 10 January, given: {<<: *entry, day: 2026-12-05, submitted_on: 2027-01-10, is_edit: true}, expect: {edit_due: 2027-01-10, edited_late: false}}
  - {name: in April January can be edited, given: {<<: *entry, day: 2027-01-01, submitted_on: 2027-04-30}, expect: {outside_window: false}}
  - {name: December cannot, given: {<<: *entry, day: 2026-12-31, submitted_on: 2027-04-01}, expect: {outside_window: true}}
