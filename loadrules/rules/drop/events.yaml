# What the events state, and what must hold of them. A call is one location in one event.
area: drop
revisions: [20, 22, 38, 39]
cite: loadrules, a guard against slips

subjects:
  # Each field of the model `DropEvent` is a label or a fact here. Calls, responses and hours include them all.
  event:
    title: One row of the events
    findings_about: [event_id]
    labels:
      event_id: {title: The event}
      registration_id: {title: "The one registration that is called, if the row names one"}
      start: {title: "When the event began, in seconds from 1970 UTC", kind: whole}
      end: {title: "When the event ended, in seconds from 1970 UTC", kind: whole}
      notified_at: {title: When notice was given, kind: time}
      place: {title: The file and row}
    borrows: [zone]
    facts:
      reason:
        title: Reason for the load drop
        cite: &required Manual 19, Attachment A, Requirements for Production of Load Drop Estimates
        choices: [emergency, pre_emergency, test, economic, edc_initiated, csp_initiated, prd_dispatch]
        names:
          emergency: [Emergency Event, PJM-Initiated Emergency, PJM-Initiated Emergency Event]
          pre_emergency: [Pre-Emergency Event, PJM-Initiated Pre-Emergency, PJM-Initiated Pre-Emergency Event]
          test: [CSP-Initiated Test, CSP Test, PJM-Initiated Test, Load Management Test, Test Event, Retest]
          economic: [Economic Event]
          edc_initiated: [EDC-Initiated Event]
          csp_initiated: [CSP-Initiated Event]
          prd_dispatch: [PRD, PRD Event, Price Responsive Demand]
      settled: {title: The economic event was settled, cite: *required, kind: flag}
      bonus_mw: {title: Bonus MW received, cite: *required, unit: MW}
      settled_mw:
        title: Hourly MW settled under the economic program
        cite: Manual 19, Attachment A, Non-Interval Metered Customers
        revisions: [20, 22]
        unit: MW
      max_emergency:
        title: The event is marked as Maximum Emergency Generation
        cite: &prd Manual 19, Attachment A, Load Drop Estimates for PRD Customers
        revisions: [20, 22]
        kind: flag
      five_cp:
        title: The event is marked as one of the five coincident peak (5CP) hours
        cite: *prd
        revisions: [20, 22]
        kind: flag
      # These are not columns of the file. `schedule.event_facts` works them out.
      event_minutes:
        title: Length of the event
        cite: &interruptible Manual 19, Attachment A, Contractually Interruptible
        unit: minutes
      notice_minutes: {title: Time from notification to the start, cite: *interruptible, unit: minutes}
      registrations_called: {title: Number of registrations in the event's zone, unit: registrations}
      names_registration: {title: The event names one registration, kind: flag}
    results: [backward_event, endless_event]

  call:
    title: One location in one event, before it is measured
    includes: [event, location]
    facts:
      day_approved:
        title: PJM approved the Comparable Day
        cite: Manual 19, Attachment A, Estimate of Comparison Load
        kind: flag
    results: [basis]

  classified_call:
    title: One location in one event, with the formula that measures it
    includes: [call]
    carries: [basis]
    results: [lead_minutes]

parameters:
  longest_event_hours:
    title: Longest believable event
    kind: number
    minimum: 0
    unit: hours
    value: 168

checks:
  backward_event:
    title: An event does not end after it starts
    each: event
    when: event_minutes <= 0
    severity: refusal
    field: end
    message: The event does not end after it starts.
    cure: Correct the times. An event past midnight ends on the next date.
  endless_event:
    title: An event is too long to believe
    each: event
    when: event_minutes > longest_event_hours * 60
    severity: refusal
    field: end
    message: The event lasts more than {longest_event_hours} hours.
    cure: Correct the dates, or raise the limit with --set longest_event_hours=N.
  late_notice:
    title: The notification comes after the event's start
    each: event
    when: notice_minutes < 0
    severity: refusal
    field: notified_at
    message: The notification comes after the start.
    cure: Correct the time, or leave it blank.
  nobody_called:
    title: An event applies to no registration
    each: event
    when: registrations_called == 0
    severity: warning
    message: No registration is in {zone}, so the event applies to none.
    cure: Check the zone.
  settlement_unknown:
    title: An economic event does not say whether it was settled
    cite: *required
    each: event
    when: reason == 'economic' and not known(settled)
    severity: warning
    message: The economic event does not say whether it was settled. It is taken as not settled, so nothing is added back.
    cure: Put yes or no in the column settled.
  zonal_bonus:
    title: Bonus MW is given without a registration
    cite: *required
    revisions: [38, 39]
    each: event
    when: received_bonus and not names_registration and registrations_called > 1
    severity: warning
    message: >-
      The event gives Bonus MW and names no registration, so every registration in {zone} is taken to have received
      some.
    cure: Put bonus_mw on a row of its own for each registration that did.

cases:
  - name: an event must have a length
    given: {event_minutes: 0}
    expect: {backward_event: true}
  - name: an event may last one minute
    given: {event_minutes: 1}
    expect: {backward_event: false}
  - name: an event may last a week
    given: {event_minutes: 10080}
    expect: {endless_event: false}
  - name: an event may not last a week and a minute
    given: {event_minutes: 10081}
    expect: {endless_event: true}
  - name: notice may come at the start
    given: {notice_minutes: 0}
    expect: {late_notice: false}
  - name: notice may not come after the start
    given: {notice_minutes: -1}
    expect: {late_notice: true}
  - name: an event calls nobody
    given: {registrations_called: 0}
    expect: {nobody_called: true}
  - name: an economic event does not say whether it was settled
    given: {reason: economic}
    expect: {settlement_unknown: true}
  - name: an economic event says that it was not settled
    given: {reason: economic, settled: false}
    expect: {settlement_unknown: false}
  - name: one row gives Bonus MW to two registrations
    given: &bonus {received_bonus: true, names_registration: false, registrations_called: 2}
    expect: {zonal_bonus: true}
  - name: Bonus MW in a zone with one registration is that registration's
    given: {<<: *bonus, registrations_called: 1}
    expect: {zonal_bonus: false}
  - name: Bonus MW on a row that names its registration is in order
    given: {<<: *bonus, names_registration: true}
    expect: {zonal_bonus: false}
