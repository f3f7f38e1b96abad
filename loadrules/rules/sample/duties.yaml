# What a curtailment service provider (CSP) must do when PJM asks for records, when it offers its customers to a
# market, and when a switch in its sample fails.
area: sample
revisions: [38, 39]
cite: Manual 19, Attachment C, Churn and Customer Documentation

subjects:
  dated_entry:
    title: Something that happened to a registration on one day. Changes, requests, offers and failures include this
    includes: [registration_terms]
    facts:
      day: {title: "Date of the change, request, offer or failure", kind: date}
      due: {title: Last day to answer or report it, kind: date}
      done_on: {title: "Date on which it was answered or reported; blank for an offer", kind: date}
      customers_after: {title: Customers after all the changes up to and on that day, unit: customers}

  request:
    title: A request from PJM for lists, data or documents
    findings_about: [subject]
    includes: [dated_entry]

  offer:
    title: An offer to the energy or reserve market
    findings_about: [subject]
    includes: [dated_entry]
    borrows: [random]
    facts:
      offered: {title: Customers offered, unit: customers}
      on_location: {title: Customers that DR Hub showed on the location that day, unit: customers}
      finalized: {title: The list was final at the time of the offer, kind: flag}

  failure:
    title: A switch failure in the sample
    findings_about: [subject]
    includes: [dated_entry]
    facts:
      repaired: {title: The sample's switch was repaired or replaced, kind: flag}
      population_repaired: {title: The same faults were repaired in the population, kind: flag}

parameters:
  answer_business_days:
    title: Business days to answer PJM or to report
    unit: business days
    kind: whole number
    minimum: 1
    maximum: 1000
    value: 2
    reading: A business day is a weekday that is no NERC holiday, so a holiday on a Saturday takes no Friday.

formulas:
  is_overdue:
    title: Whether an answer to a request, or a report of a change or failure, is overdue
    # What is not yet done is overdue once the date of the check has passed its last day.
    value: first(done_on, as_of) > due
  has_one_way_switches:
    title: Whether the switches are one-way, or are not said to be two-way
    cite: &operability Manual 19, Attachment C, Switch Operability
    value: first(communication, 'one_way') == 'one_way'

checks:
  answered_early:
    title: An answer is dated before its request
    each: request
    when: done_on < day
    severity: refusal
    message: It was furnished on {done_on}, before it was asked for.
    cure: Correct the dates.
  answered_late:
    title: A request was not answered in time
    each: request
    when: is_overdue
    severity: adverse
    message: It had to be answered by {due}, and furnished_on is {done_on}.
    cure: Furnish lists, data and documents within {answer_business_days} business days.
  over_offered:
    title: More customers were offered than the location has
    each: offer
    when: offered > on_location
    severity: adverse
    message: "{offered} customers were offered, and the location has {on_location}."
    cure: Offer no more than are on the location.
  hub_count_wrong:
    title: The count of customers in DR Hub was wrong
    each: offer
    when: on_location != customers_after
    severity: adverse
    message: DR Hub had {on_location} customers on the location, and the changes recorded give {customers_after}.
    cure: Keep the count accurate on every day of an offer.
  list_not_final:
    title: The offer's list of customers was not final
    each: offer
    when: not finalized
    severity: adverse
    message: The list of customers was not final at the time of the offer.
    cure: Fix the list before offering.
  part_not_random:
    title: The customers in a partial offer were not chosen at random
    each: offer
    when: is_sampled and offered < on_location and not random
    severity: adverse
    message: Only {offered} of {on_location} customers were offered, and not at random.
    cure: Assign them at random from all registered customers.
  failure_unreported:
    title: A switch failure was not reported in time
    cite: *operability
    each: failure
    when: is_sampled and has_one_way_switches and is_overdue
    severity: adverse
    message: It had to be reported by {due}, and reported_on is {done_on}.
    cure: Report a failure in the sample within {answer_business_days} business days.
  repaired_alone:
    title: A switch was repaired in the sample but not in the population
    cite: *operability
    each: failure
    when: is_sampled and has_one_way_switches and repaired and not population_repaired
    severity: adverse
    message: With one-way communication, repairing only the sample's switches overstates the population's drop.
    cure: Repair the same faults in the population.

cases:
  # Requests.
  - name: an answer on the last day is in time
    given: {due: 2026-07-08, done_on: 2026-07-08, as_of: 2026-09-30}
    expect: {answered_late: false}
  - name: no answer is late once that day has passed
    given: {due: 2026-07-08, as_of: 2026-07-09}
    expect: {answered_late: true}
  - name: answered on the day it was asked
    given: {day: 2026-07-02, done_on: 2026-07-02}
    expect: {answered_early: false}
  - name: answered before it was asked
    given: {day: 2026-07-02, done_on: 2026-07-01}
    expect: {answered_early: true}

  # Offers.
  - name: the whole location is offered
    given: &offer {interval_metered_homes: false, offered: 100, on_location: 100, customers_after: 100, finalized: true, random: false}
    expect: {over_offered: false, hub_count_wrong: false, list_not_final: false, part_not_random: false}
  - name: more are offered than the location has
    given: {<<: *offer, offered: 101}
    expect: {over_offered: true}
  - name: the location's count is not the customers'
    given: {<<: *offer, customers_after: 99}
    expect: {hub_count_wrong: true}
  - name: an offer whose list was not final
    given: {<<: *offer, finalized: false}
    expect: {list_not_final: true}
  - name: part of a sampled location, not chosen at random
    given: {<<: *offer, offered: 99}
    expect: {part_not_random: true, over_offered: false}
  - name: part of a sampled location, chosen at random
    given: {<<: *offer, offered: 99, random: true}
    expect: {part_not_random: false}
  - name: part of a metered location need not be random
    given: {<<: *offer, offered: 99, interval_metered_homes: true}
    expect: {part_not_random: false}

  # Switch failures. With no communication stated, the switches are one-way.
  - name: a one-way failure reported late and repaired alone
    given: &failure {interval_metered_homes: false, due: 2026-07-08, done_on: 2026-07-09, repaired: true, population_repaired: false}
    expect: {failure_unreported: true, repaired_alone: true}
  - name: a one-way failure reported in time and left as it is
    given: {<<: *failure, communication: one_way, done_on: 2026-07-08, repaired: false}
    expect: {failure_unreported: false, repaired_alone: false}
  - name: a one-way failure repaired in the population too
    given: {<<: *failure, population_repaired: true}
    expect: {repaired_alone: false}
  - name: two-way switches may be repaired freely
    given: {<<: *failure, communication: two_way}
    expect: {failure_unreported: false, repaired_alone: false}
  - name: metered homes' switches may be repaired freely
    given: {<<: *failure, interval_metered_homes: true}
    expect: {failure_unreported: false, repaired_alone: false}
