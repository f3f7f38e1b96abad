# When a day's load must be entered in Power Meter, and for how long it can be edited.
area: load
revisions: [38, 39]
cite: Manual 19, section 2.2, Load Data Reporting Business Rules

subjects:
  entry:
    title: One entry or edit of a day's load
    findings_about: [zone, day]
    labels:
      place: {title: Where the row stands in its file}
    borrows: [zone]
    facts:
      day: {title: Day of the load, kind: date}
      submitted_on: {title: Day on which it was entered or edited, kind: date}
      is_edit: {title: It changes an earlier entry, kind: flag}
      peak_period: {title: PJM had asked for daily reporting, kind: flag}
      by_pjm: {title: PJM made the entry on the company's behalf, kind: flag}
      pjm_notified: {title: PJM was told of the change, kind: flag}

parameters:
  entry_days:
    title: Days in which load must first be entered
    value: 10
    unit: days
    kind: number
    minimum: 0
  peak_entry_days:
    title: Days in which load must be entered in a peak period
    value: 1
    unit: days
    kind: number
    minimum: 0
    reading: Daily reporting means by the next calendar day.
  edit_day:
    title: Day of the next month by which edits are due
    value: 10
    kind: whole number
    minimum: 0
  window_months:
    title: Months before the current one that can still be edited
    value: 3
    unit: months
    kind: number
    minimum: 0

formulas:
  entry_due:
    title: Last day for the first entry
    value: day + (peak_entry_days if peak_period else entry_days)
  # Month 13 is January of the next year.
  edit_due:
    title: Last day for an edit
    value: date(year(day), month(day) + 1, edit_day)
  months_back:
    title: Calendar months from the load to its entry
    value: (year(submitted_on) - year(day)) * 12 + month(submitted_on) - month(day)

checks:
  entered_early:
    title: An entry is dated before the day of its load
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
    title: The entry is outside Power Meter's reporting window
    each: entry
    when: months_back > window_months and not by_pjm
    severity: adverse
    message: On {submitted_on} Power Meter takes only the current month and the {window_months} before it.
    cure: Have PJM make the submission.

  change_untold:
    title: PJM was not told of an edit
    each: entry
    when: is_edit and not pjm_notified
    severity: warning
    message: PJM was not told what was changed.
    cure: Notify PJM of every change.

cases:
  - name: the tenth day is in time
    given: &entry {day: 2026-07-01, submitted_on: 2026-07-11, is_edit: false, peak_period: false, by_pjm: false}
    expect: {entered_late: false}
  - name: the eleventh is late
    given: {<<: *entry, submitted_on: 2026-07-12}
    expect: {entered_late: true}
  - name: in a peak period the next day is in time
    given: {<<: *entry, submitted_on: 2026-07-02, peak_period: true}
    expect: {entered_late: false}
  - name: and the second day is late
    given: {<<: *entry, submitted_on: 2026-07-03, peak_period: true}
    expect: {entered_late: true}
  - name: an entry on the day itself
    given: {<<: *entry, submitted_on: 2026-07-01}
    expect: {entered_early: false}
  - name: an entry before its day
    given: {<<: *entry, submitted_on: 2026-06-30}
    expect: {entered_early: true}

  - name: December's edits are due on 10 January
    given: &edit {<<: *entry, day: 2026-12-05, submitted_on: 2027-01-10, is_edit: true, pjm_notified: true}
    expect: {edit_due: 2027-01-10, edited_late: false, entered_late: false, change_untold: false}
  - name: an edit on 11 January is late
    given: {<<: *edit, submitted_on: 2027-01-11}
    expect: {edited_late: true}
  - name: PJM must be told of an edit
    given: {<<: *edit, pjm_notified: false}
    expect: {change_untold: true}
  - name: a first entry is not held to the rules for edits
    given: {<<: *edit, submitted_on: 2027-01-11, is_edit: false, pjm_notified: false}
    expect: {edited_late: false, change_untold: false}

  - name: in April January can be edited
    given: {<<: *entry, day: 2027-01-01, submitted_on: 2027-04-30}
    expect: {months_back: 3, outside_window: false}
  - name: in April December cannot
    given: {<<: *entry, day: 2026-12-31, submitted_on: 2027-04-01}
    expect: {months_back: 4, outside_window: true}
  - name: except by PJM
    given: {<<: *entry, day: 2026-12-31, submitted_on: 2027-04-01, by_pjm: true}
    expect: {outside_window: false}
