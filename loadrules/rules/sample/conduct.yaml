# The M&V plan, churn, replacement and record-keeping, for the four kinds of residential registration.
area: sample
revisions: [38, 39]
cite: Manual 19, Attachment C, Churn and Customer Documentation

subjects:
  registration: a residential registration
  topic: a topic that the M&V plan leaves out
  change: a change of customers
  request: a request from PJM
  offer: an offer to the market
  failure: a switch failure in the sample

facts:
  interval_metered_homes: {title: The homes have interval meters, kind: flag}
  registered_on: {title: Date on which the registration was submitted, kind: date}
  as_of: {title: Date of the check, kind: date}
  approved_on: {title: Date on which PJM approved the M&V plan, kind: date}
  updated_on: {title: Date on which it was last submitted, kind: date}
  recalibrated_on: {title: Date on which the sample was last drawn or recalibrated, kind: date}
  topic: {title: Topic, kind: text}
  registered_customers: {title: Customers registered}
  listed_customers: {title: Customers on the list}
  incomplete_customers: {title: "Customers with no account number, PLC or ZIP code", kind: text}
  retention_years: {title: Years for which records are kept}
  keeps_replacements: {title: A list of replacements is kept, kind: flag}
  keeps_cycled: {title: A list of the customers cycled in each event is kept, kind: flag}
  keeps_customers: {title: A list of the customers in each event or offer is kept, kind: flag}
  change: {title: Kind of change, choices: [replacement, addition, removal]}
  reason: {title: Why the customer left, choices: [moved, terminated, other]}
  random: {title: The customers were chosen at random, kind: flag}
  same_stratum: {title: The replacement is of the same stratum, kind: flag}
  old_plc_kw: {title: PLC that left, unit: kW}
  new_plc_kw: {title: PLC that came, unit: kW}
  old_drop_kw: {title: Load drop that left, unit: kW}
  new_drop_kw: {title: Load drop that came, unit: kW}
  representative: {title: The sample still represents the population, kind: flag}
  documented: {title: The change is documented and DR Hub updated, kind: flag}
  customers_after: {title: Customers after the change}
  day: {title: "Date of the change, request, offer or failure", kind: date}
  due: {title: Last day to answer or report, kind: date}
  done_on: {title: Date on which that was done, kind: date}
  offered: {title: Customers offered}
  on_location: {title: Customers on the location that day}
  finalized: {title: The list was final at the time of the offer, kind: flag}
  repaired: {title: The sample's switch was repaired or replaced, kind: flag}
  population_repaired: {title: The same faults were repaired in the population, kind: flag}

parameters:
  answer_business_days:
    title: Business days to answer PJM or to report
    value: 2
    unit: days
    reading: A business day is a weekday that is no NERC holiday, so a holiday on a Saturday takes no Friday.
  record_years: {title: Years for which records must be kept, value: 2, unit: years}
  renewal_days: {title: Longest time between annual renewals, value: 366, unit: days, cite: &plan "Manual 19, Attachment C, Measurement and Verification Plan"}

formulas:
  is_capacity:
    title: The registration is Load Management
    value: market == 'load_management'
  is_sampled:
    title: The registration is not interval metered
    value: not interval_metered_homes
  is_overdue:
    title: It was not done in time
    value: first(done_on, as_of) > due
  keeps_value:
    title: The replacement maintains PLC and load drop
    value: new_plc_kw >= old_plc_kw and new_drop_kw >= old_drop_kw

tables:
  change_status:
    title: Whether a change of customers is allowed
    hit: unique
    inputs: [is_capacity, is_sampled, change]
    choices: [free, barred, keep_value, keep_strata, keep_both, keep_representative]
    rows:
      - {id: capacity.count, when: {is_capacity: true, change: [addition, removal]}, then: barred}
      - {id: capacity.metered, when: {is_capacity: true, is_sampled: false, change: replacement}, then: keep_value}
      - {id: capacity.sampled, when: {is_capacity: true, is_sampled: true, change: replacement}, then: keep_both}
      - {id: market.metered, when: {is_capacity: false, is_sampled: false}, then: free}
      - {id: market.sampled.replacement, when: {is_capacity: false, is_sampled: true, change: replacement}, then: keep_strata}
      - {id: market.sampled.count, when: {is_capacity: false, is_sampled: true, change: [addition, removal]}, then: keep_representative}

checks:
  plan_not_approved:
    title: The M&V plan was not approved first
    cite: *plan
    each: registration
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
    title: The list does not match the registration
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
  too_many_removed:
    title: More customers removed than there are
    each: change
    when: customers_after < 0
    severity: refusal
    message: It removes more customers than the registration has.
    cure: Correct customers.
  answered_early:
    title: An answer before its request
    each: request
    when: done_on < day
    severity: refusal
    message: It was furnished on {done_on}, before it was asked for.
    cure: Correct the dates.
  count_changed:
    title: Load Management may only replace customers
    each: change
    when: change_status == 'barred' and not first(change == 'removal' and reason in ['moved', 'terminated'], false)
    severity: adverse
    message: A Load Management registration may not add or remove customers, and this is one {change}.
    cure: Undo it, or record it as a replacement.
  replaced_without_cause:
    title: A replacement without cause
    each: change
    when: change == 'replacement' and change_status != 'free' and not first(reason in ['moved', 'terminated'], false)
    severity: adverse
    message: A customer may be replaced only on moving or ending its contract.
    cure: Give the reason, or restore the customer.
  value_not_kept:
    title: A replacement does not maintain PLC and load drop
    each: change
    when: (change_status == 'keep_value' and not first(keeps_value, false)) or (change_status == 'keep_both' and not keeps_value)
    severity: adverse
    message: The PLC goes from {old_plc_kw} to {new_plc_kw} kW, and the load drop from {old_drop_kw} to {new_drop_kw} kW.
    cure: Choose a replacement with at least as much of both, and give all four figures.
  strata_not_kept:
    title: A replacement is not random within its stratum
    each: change
    when: change_status in ['keep_strata', 'keep_both'] and not (random and same_stratum)
    severity: adverse
    message: "Chosen at random: {random}. From the same stratum: {same_stratum}."
    cure: Draw the replacement at random from the stratum of the customer who left.
  no_longer_representative:
    title: The sample may no longer be representative
    each: change
    when: change_status == 'keep_representative' and not representative
    severity: adverse
    message: Customers may be added or removed only if the sample still represents the population.
    cure: Run `loadrules sample recalibrate`, and record that it does.
  change_undocumented:
    title: A change is not documented
    each: change
    when: not is_capacity and change != 'replacement' and not documented
    severity: adverse
    message: The change must be documented, and the location's count updated in DR Hub.
    cure: Do both before the next offer.
  below_registered:
    title: Fewer customers than registered
    each: change
    when: is_capacity and change == 'removal' and customers_after < registered_customers
    severity: warning
    message: There are {customers_after} customers of the {registered_customers} registered, which may bring RPM Resource Deficiency Charges.
    cure: Replace those who left. PJM must be told by {due}.
  shortfall_unreported:
    title: The fall in customers was not reported in time
    each: change
    when: below_registered and is_overdue
    severity: adverse
    message: It had to be reported by {due}, and reported_on is {done_on}.
    cure: Report it to PJM.
  answered_late:
    title: A request was not answered in time
    each: request
    when: is_overdue
    severity: adverse
    message: It had to be answered by {due}, and furnished_on is {done_on}.
    cure: Furnish lists, data and documents within {answer_business_days} business days.
  over_offered:
    title: More customers offered than there are
    each: offer
    when: offered > on_location
    severity: adverse
    message: "{offered} customers were offered, and the location has {on_location}."
    cure: Offer no more than are on the location.
  hub_count_wrong:
    title: The count in DR Hub was wrong
    each: offer
    when: on_location != customers_after
    severity: adverse
    message: DR Hub had {on_location} customers on the location, and the changes recorded give {customers_after}.
    cure: Keep the count accurate on every day of an offer.
  list_not_final:
    title: The offer's list was not final
    each: offer
    when: not finalized
    severity: adverse
    message: The list of customers was not final at the time of the offer.
    cure: Fix the list before offering.
  part_not_random:
    title: A partial list was not random
    each: offer
    when: is_sampled and offered < on_location and not random
    severity: adverse
    message: Only {offered} of {on_location} customers were offered, and not at random.
    cure: Assign them at random from all registered customers.
  failure_unreported:
    title: A switch failure was not reported in time
    cite: &operability "Manual 19, Attachment C, Switch Operability"
    each: failure
    when: is_sampled and first(communication, 'one_way') == 'one_way' and is_overdue
    severity: adverse
    message: It had to be reported by {due}, and reported_on is {done_on}.
    cure: Report a failure in the sample within {answer_business_days} business days.
  repaired_alone:
    title: A switch was repaired in the sample alone
    cite: *operability
    each: failure
    when: is_sampled and first(communication, 'one_way') == 'one_way' and repaired and not population_repaired
    severity: adverse
    message: With one-way communication, repairing only the sample's switches overstates the population's drop.
    cure: Repair the same faults in the population.

cases:
  - {name: Load Management may not add, given: {market: load_management, interval_metered_homes: true, change: addition}, expect: {count_changed: true}}
  - name: a customer who moves away is a loss to report, not a removal by choice
    given: {market: load_management, interval_metered_homes: true, change: removal, reason: moved, customers_after: 99, registered_customers: 100, due: 2026-07-08, done_on: 2026-07-09}
    expect: {count_changed: false, shortfall_unreported: true}
  - name: a metered replacement must keep PLC and drop
    given: &swap {market: load_management, interval_metered_homes: true, change: replacement, reason: moved, old_plc_kw: 3, new_plc_kw: 3, old_drop_kw: 1, new_drop_kw: 0.9, random: false, same_stratum: true}
    expect: {value_not_kept: true, strata_not_kept: false, replaced_without_cause: false}
  - {name: a sampled one must be random too, given: {<<: *swap, interval_metered_homes: false}, expect: {value_not_kept: true, strata_not_kept: true}}
  - {name: a metered economic one is free, given: {<<: *swap, market: economic, reason: other}, expect: {change_status: free, replaced_without_cause: false}}
  - {name: a sampled reserve one keeps its strata, given: {<<: *swap, market: reserve, interval_metered_homes: false}, expect: {change_status: keep_strata, value_not_kept: false}}
  - name: a sampled economic addition must leave the sample representative
    given: {market: economic, interval_metered_homes: false, change: addition, representative: false, documented: true}
    expect: {no_longer_representative: true, change_undocumented: false}
  - {name: an answer on the last day is in time, given: {due: 2026-07-08, done_on: 2026-07-08}, expect: {answered_late: false}}
  - {name: no answer is late once that day has passed, given: {due: 2026-07-08, as_of: 2026-07-09}, expect: {answered_late: true}}
  - {name: the plan must be approved first, given: {interval_metered_homes: false, approved_on: 2026-05-02, registered_on: 2026-05-01}, expect: {plan_not_approved: true}}
  - {name: interval meters need no plan, given: {interval_metered_homes: true}, expect: {plan_not_approved: false}}
