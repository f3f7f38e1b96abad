# The review desk's own deadlines, which order staff's queue.
area: desk
revisions: [38, 39]
cite: loadrules, Service

subjects:
  filing:
    title: One submission or resubmission of an official case
    facts:
      filed_on: {title: Day of the latest submission, kind: date}
      job: {title: "Name of the job, such as drop", kind: text}
    results: [due_on]

parameters:
  review_days: {title: Days that staff have to determine a case, kind: number, minimum: 0, value: 30, unit: days}

formulas:
  due_on:
    title: Day by which a case should be determined
    # A case that comes after the calendar's day has missed it, and gets the full number of days.
    value: >-
      min(filed_on + review_days, cycle_end) if filed_on <= cycle_end
      else filed_on + review_days
    reading: The manual sets staff no general deadline. Ours is a number of days, cut short by the day on which the manual's own calendar needs the case.

  cycle_end:
    title: Day on which the manual's calendar needs the case
    cite: Manual 19, Attachments B and D
    # - A large-load review is needed by 31 October, and a peak shaving review by 30 September.
    # - Any other case takes the usual days.
    value: >-
      date(year(filed_on), 10, 31) if job == 'large-load review'
      else date(year(filed_on), 9, 30) if job == 'peak-shaving review'
      else filed_on + review_days

cases:
  - name: a load drop has thirty days
    given: {job: drop, filed_on: 2026-10-15}
    expect: {due_on: 2026-11-14, cycle_end: 2026-11-14}
  - name: an early large load has thirty days
    given: {job: large-load review, filed_on: 2026-09-01}
    expect: {due_on: 2026-10-01, cycle_end: 2026-10-31}
  - name: a large load is needed by the end of October
    given: {job: large-load review, filed_on: 2026-10-31}
    expect: {due_on: 2026-10-31}
  - name: a late large load has thirty days
    given: {job: large-load review, filed_on: 2026-11-01}
    expect: {due_on: 2026-12-01}
  - name: a peak shaving plan is needed by 30 September
    given: {job: peak-shaving review, filed_on: 2026-09-16}
    expect: {due_on: 2026-09-30}
