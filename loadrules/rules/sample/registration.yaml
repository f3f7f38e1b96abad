# A residential registration's measurement and verification (M&V) plan, list of customers and records.
area: sample
revisions: [38, 39]
cite: Manual 19, Attachment C, Churn and Customer Documentation

subjects:
  registration_terms:
    title: What is true of a residential registration throughout. Everything that is checked of it includes this
    labels:
      subject: {title: "The registration's id, followed by the date of an entry that has one"}
    includes: [market]
    borrows: [communication]
    facts:
      interval_metered_homes: {title: The homes have interval meters, kind: flag}
      registered_on: {title: Date on which the registration was submitted, kind: date}
      registered_customers: {title: Customers registered, unit: customers}
      recalibrated_on: {title: Date on which the sample was last drawn or recalibrated, kind: date}
      as_of: {title: Date of the check, kind: date}

  registration:
    title: A residential registration, with its M&V plan, list of customers and records
    findings_about: [subject]
    includes: [registration_terms]
    facts:
      approved_on: {title: Date on which PJM approved the M&V plan, kind: date}
      updated_on: {title: Date on which the M&V plan was last resubmitted, kind: date}
      listed_customers: {title: Customers on the list that went to PJM, unit: customers}
      incomplete_customers: {title: "Customers with no account number, PLC or ZIP code", kind: text}
      retention_years: {title: Years for which records are kept, unit: years}
      keeps_replacements: {title: A list of replacements is kept, kind: flag}
      keeps_cycled: {title: A list of the customers cycled in each event is kept, kind: flag}
      keeps_customers: {title: A list of the customers in each event or offer is kept, kind: flag}

  topic:
    title: A topic that the M&V plan leaves out
    findings_about: [subject]
    includes: [registration_terms]
    facts:
      topic: {title: Name of the topic, kind: text}

parameters:
  record_years:
    title: Years for which records must be kept
    unit: years
    kind: number
    minimum: 0
    value: 2
  renewal_days:
    title: Longest time between annual renewals
    cite: &plan Manual 19, Attachment C, Measurement and Verification Plan
    unit: days
    kind: number
    minimum: 0
    value: 366  # so that a renewal on the same date is in time in a leap year too

formulas:
  is_capacity:
    title: Whether the registration is Load Management
    value: market == 'load_management'
  is_sampled:
    title: Whether the registration is not interval metered
    value: not interval_metered_homes

checks:
  plan_not_approved:
    title: The M&V plan was not approved before the registration
    cite: *plan
    each: registration
    # A plan with no date of approval is not approved.
    when: is_sampled and not first(approved_on <= registered_on, false)
    severity: adverse
    message: PJM must approve the M&V plan before the registration is submitted. It was approved on {approved_on}, and the registration is of {registered_on}.
    cure: Get the plan approved, then submit the registration.
  plan_stale:
    title: The M&V plan is out of date
    cite: *plan
    each: registration
    when: is_sampled and as_of - first(updated_on, approved_on) > renewal_days
    severity: adverse
    message: The M&V plan has not been resubmitted within a year of {as_of}.
    cure: Submit an updated plan.
  sample_stale:
    title: The sample is due for recalibration
    cite: Manual 19, Attachment C, Sample Recalibration
    each: registration
    when: is_sampled and as_of - first(recalibrated_on, registered_on) > renewal_days
    severity: adverse
    message: The sample has not been recalibrated within a year of {as_of}.
    cure: Run `loadrules sample recalibrate`.
  topic_missing:
    title: The M&V plan leaves out a topic
    cite: *plan
    each: topic
    # Only the topics that are left out have rows.
    when: is_sampled
    severity: adverse
    message: The plan does not describe {topic}.
    cure: Add it.
  no_customer_list:
    title: No list of customers
    each: registration
    when: listed_customers == 0
    severity: warning
    message: No list of customers was given, so it was not checked.
    cure: Give the list that went to PJM with --customers.
  list_incomplete:
    title: The list of customers is incomplete
    each: registration
    when: known(incomplete_customers)
    severity: adverse
    message: "These have no account number, PLC or ZIP code: {incomplete_customers}."
    cure: Give all three for each customer.
  list_miscounted:
    title: The number of customers listed is not the number registered
    each: registration
    when: listed_customers > 0 and listed_customers != registered_customers
    severity: adverse
    message: The list has {listed_customers} customers, and the registration {registered_customers}.
    cure: Give the list as it stood at registration.
  records_short:
    title: Records are not kept long enough
    each: registration
    when: first(retention_years, 0) < record_years
    severity: adverse
    message: Lists, meter data and documents must be kept for {record_years} years, and retention_years is {retention_years}.
    cure: Keep them that long from each event or offer.
  lists_not_kept:
    title: A required list is not kept
    each: registration
    when: not (keeps_replacements and keeps_cycled and keeps_customers)
    severity: adverse
    message: "Kept: replacements, {keeps_replacements}; customers cycled, {keeps_cycled}; customers in each event or offer, {keeps_customers}."
    cure: Keep all three.

cases:
  # The M&V plan, and the yearly renewals.
  - name: the plan must be approved first
    given: {interval_metered_homes: false, approved_on: 2026-05-02, registered_on: 2026-05-01}
    expect: {plan_not_approved: true}
  - name: the plan may be approved on the day of registration
    given: {interval_metered_homes: false, approved_on: 2026-05-01, registered_on: 2026-05-01}
    expect: {plan_not_approved: false}
  - name: a plan with no date of approval is not approved
    given: {interval_metered_homes: false, registered_on: 2026-05-01}
    expect: {plan_not_approved: true}
  - name: a sampled registration's plan must cover every topic
    given: {interval_metered_homes: false, topic: conversion}
    expect: {topic_missing: true}
  - name: interval meters need no plan and no sample
    given: {interval_metered_homes: true, topic: conversion, as_of: 2028-01-01, updated_on: 2026-01-01, registered_on: 2026-01-01}
    expect: {plan_not_approved: false, topic_missing: false, plan_stale: false, sample_stale: false}
  - name: a plan and a sample hold for a year and a day
    given: &renewals {interval_metered_homes: false, as_of: 2027-01-02, approved_on: 2026-01-01, registered_on: 2026-01-01}
    expect: {plan_stale: false, sample_stale: false}
  - name: a day later both are out of date
    given: {<<: *renewals, as_of: 2027-01-03}
    expect: {plan_stale: true, sample_stale: true}
  - name: a renewal starts the year again
    given: {<<: *renewals, as_of: 2027-01-03, updated_on: 2026-12-01, recalibrated_on: 2026-12-01}
    expect: {plan_stale: false, sample_stale: false}

  # The list of customers.
  - name: a complete list
    given: {listed_customers: 100, registered_customers: 100}
    expect: {no_customer_list: false, list_miscounted: false, list_incomplete: false}
  - name: a list of one customer in two, who has no account number
    given: {listed_customers: 1, registered_customers: 2, incomplete_customers: H1}
    expect: {no_customer_list: false, list_miscounted: true, list_incomplete: true}
  - name: with no list, there is nothing to miscount
    given: {listed_customers: 0, registered_customers: 100}
    expect: {no_customer_list: true, list_miscounted: false}

  # Records.
  - name: records are kept two years
    given: {retention_years: 2}
    expect: {records_short: false}
  - name: records kept for less are kept too briefly
    given: {retention_years: 1.9}
    expect: {records_short: true}
  - name: records with no stated period are kept too briefly
    expect: {records_short: true}
  - name: all three lists are kept
    given: &lists {keeps_replacements: true, keeps_cycled: true, keeps_customers: true}
    expect: {lists_not_kept: false}
  - name: the list of replacements is not kept
    given: {<<: *lists, keeps_replacements: false}
    expect: {lists_not_kept: true}
  - name: the list of customers cycled is not kept
    given: {<<: *lists, keeps_cycled: false}
    expect: {lists_not_kept: true}
  - name: the list of customers in each event is not kept
    given: {<<: *lists, keeps_customers: false}
    expect: {lists_not_kept: true}
