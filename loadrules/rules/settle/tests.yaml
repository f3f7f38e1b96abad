# The yearly test: who needs one, which result counts, and what a net shortfall costs.
#
# An *occasion* is one run of hours for one registration, which are either unbroken or all of one event. It is a test,
# or a dispatch that could be elected in place of the test.
area: settle
revisions: [38, 39]
cite: Manual 18, section 8.7

subjects:
  tested_registration:
    title: One registration, over the whole delivery year
    labels:
      registration_id: {title: The registration}
    facts:
      was_dispatched: {title: PJM dispatched it in the year, kind: flag}
      was_dispatched_in_summer: {title: PJM dispatched it from May to October, kind: flag}
      was_assessed_in_pai: {title: It was assessed in a Performance Assessment Interval (PAI), kind: flag}
      last_commitment_kw: {title: Its commitment on its last day in the year, unit: kW}
      average_commitment_kw: {title: Its own commitment as a mean from June to September, unit: kW}
    borrows: [product, delivery_year]
    results: [is_excused, may_elect, to_test_kw, netting_pool]

  tested_location:
    title: One location in one test, or in one event that could stand for its test
    borrows: [product, committed_kw, season_committed_kw, drop.method, drop.firm_level_kw, drop.guaranteed_drop_kw]
    facts:
      registered_nominated_kw: {title: The location's nominated value as its row gives it, unit: kW}
      location_mean_kw: {title: Its mean load reduction, unit: kW}
    results: [tested_commitment_kw, location_nominated_kw, location_test_short_kw]

  occasion:
    title: One registration in one test, or in one event that could stand for its test
    labels:
      registration_id: {title: The registration}
      date: {title: The day on which it began, kind: date}
    borrows: [product]
    facts:
      day_commitment_kw: {title: The commitment of its sites in the test itself, unit: kW}
      nominated_kw: {title: The registration's summer nominated value, unit: kW}
      registration_day_kw: {title: Its summer commitment on its roster day, unit: kW}
      resource_day_kw: {title: Its resource's summer commitment on that day, unit: kW}
      resource_average_kw: {title: Its resource's Summer Average Commitment, unit: kW}
      mean_reduction_kw: {title: "Its mean load reduction, with the first test's for any site that it now lacks", unit: kW}
    results: [allotted_average_kw, test_duty_kw, position_kw, failed_test]

  tested_resource:
    title: One resource, with the results that count for its registrations summed
    findings_about: [resource_id]
    labels:
      resource_id: {title: The resource}
    borrows: [product, resource_average_kw]
    facts:
      tested_average_kw: {title: Those registrations' part of its Summer Average Commitment, unit: kW}
      resource_duty_kw: {title: What they must show, unit: kW}

  untested_registration:
    title: One registration that has had no test, on its roster day
    borrows: [product, registration_day_kw, resource_day_kw]
    results: [was_absent]

  test_timing:
    title: One zone's first test, for one product
    findings_about: [zone, date]
    labels:
      date: {title: The day of the test, kind: date}
    borrows: [zone, product, month]
    facts:
      test_minutes: {title: Time measured in the test, unit: minutes}
      first_hour_ending: {title: The test's first hour}
      last_hour_ending: {title: The test's last hour}
      on_workday: {title: The day is a weekday and no NERC holiday, kind: flag}

  retest_right:
    title: One zone's first test, with how much of the zone failed it
    facts:
      failed_kw: {title: Commitment of the zone's registrations that failed their first test, unit: kW}
      zone_committed_kw: {title: Commitment of all the zone's registrations on the day of the test, unit: kW}
      first_test_on: {title: Day of the first test, kind: date}
    results: [failed_share, retest_by]

  retest:
    title: One registration's second or later test
    findings_about: [registration_id, date]
    labels:
      registration_id: {title: The registration}
      date: {title: The day of the retest, kind: date}
    borrows: [product, month, first_test_on]
    facts:
      earlier_retests: {title: Retests of this registration that have counted so far, unit: retests}
      failed_before: {title: It failed the last test that counted, kind: flag}
    carries: [retest_by]
    results: [retest_counts]

  zone_test:
    title: One zone and product, with its registrations' positions netted
    findings_about: [zone, product]
    includes: [retest_right]
    borrows: [zone, product, delivery_year]
    facts:
      net_position_kw: {title: Sum of the registrations' positions, unit: kW}
      weighted_rate:
        title: Weighted Daily Revenue Rate, which is the mean over the zone's commitments. For PRD, the final zonal price
        unit: $/MW-day
      zone_auction_price: {title: "The auction price, weighted in the same way", unit: $/MW-day}
      untested_kw: {title: Commitment of the registrations that need a test and have had none, unit: kW}
      untested: {title: Those registrations, kind: text}
      was_retested: {title: A retest has counted, kind: flag}
      best_election: {title: "The events whose election would save most, one for each lead time", kind: text}
      best_saving_usd: {title: What they would save, unit: $}
    carries: [ucap_factor, season_days]
    results: [net_shortfall_kw, test_rate, zone_test_charge_usd, retest_by, retest_deadline, elect_by]

  election:
    title: One row of the elections
    findings_about: [place]
    labels:
      place: {title: The file and row}
    facts:
      elected_product:
        title: The product for which the event is elected. If blank, both
        choices: [capacity_performance, summer_period]
        names:
          capacity_performance: [CP, Capacity Performance DR, Annual, Annual DR, Annual Demand Resource]
          summer_period: [Summer-Period DR, Summer-Period Demand Resource]
      registrations_elected: {title: Registrations for which the event then stands, unit: registrations}

  given_election:
    title: One event that the CSP elected, for one zone, product and lead time
    findings_about: [zone, product, election]
    labels:
      election: {title: "The event, with its product and lead time where it called several"}
    borrows: [zone, product]
    facts:
      replaces_tests: {title: Each of its registrations has had a test, kind: flag}
      charge_with_usd: {title: The zone's Test Failure Charge with this election, unit: $}
      charge_without_usd: {title: The charge without it, unit: $}
    results: [is_costly_election]

parameters:
  pai_excuses_from_year:
    title: First delivery year in which only a PAI excuses the test, and another event may be elected
    kind: whole number
    minimum: 0
    value: 2024
  test_rules_from_year:
    title: First delivery year whose tests this revision of the manual describes
    kind: whole number
    minimum: 0
    value: 2023
  test_length_minutes:
    title: Length of a test
    kind: number
    minimum: 0
    unit: minutes
    value: 120
  test_hours:
    title: Hours in which PJM holds a test
    kind: list of whole number
    minimum: 1
    maximum: 24
    unit: hours ending
    value: [12, 13, 14, 15, 16, 17, 18]
  summer_test_months:
    title: Months of the summer season for tests
    kind: list of whole number
    minimum: 1
    maximum: 12
    value: [6, 7, 8, 9, 10]
  winter_test_months:
    title: Months of the winter season for tests
    kind: list of whole number
    minimum: 1
    maximum: 12
    value: [11, 12, 1, 2, 3]
  own_retest_under_share:
    title: Share of a zone's MW that may fail, under which the CSP holds its own retests
    kind: number
    minimum: 0
    maximum: 1
    value: 0.25
  retest_request_days:
    title: Days after a test in which a retest by PJM must be requested
    kind: number
    minimum: 0
    unit: days
    value: 45
  test_premium_share:
    title: Share of the revenue rate that a failed test adds to it
    cite: &charge Manual 18, sections 9.1.6 and 9.4.3
    kind: number
    minimum: 0
    value: 0.2
  least_test_premium:
    title: The least that a failed test adds to the revenue rate
    cite: *charge
    kind: number
    minimum: 0
    unit: $/MW-day
    value: 20

formulas:
  # Who needs a test
  was_dispatched_in_season:
    title: Whether PJM dispatched it in a month for which its product is committed
    value: was_dispatched_in_summer if product == 'summer_period' else was_dispatched
  is_excused:
    title: Whether the registration needs no test
    cite: Manual 18, sections 8.7 and 3A.6.3A
    value: >-
      was_assessed_in_pai
      or (was_dispatched_in_season and product != 'prd' and delivery_year < pai_excuses_from_year)
    reading: A registration that needs no test is left out of its zone's netting, even if it took part in one.
  to_test_kw:
    title: The commitment for which it is to be tested
    cite: Manual 18, sections 8.7 and 3A.6.3A
    unit: kW
    # PRD has no summer average, so it needs a test however late in the year it joins.
    value: last_commitment_kw if product == 'prd' else average_commitment_kw
  may_elect:
    title: Whether an event that was not a PAI may stand for the registration's test
    value: not is_excused and product != 'prd'
    reading: >-
      An elected event's result is the plain mean of the registration's drops in the hours that are measured. Each product
      elects by itself, as it is tested by itself.

  # One location's result
  tested_commitment_kw:
    title: The commitment for which the location answers in a test
    cite: Manual 18, sections 8.7 and 3A.6.3A
    unit: kW
    # A Demand Resource is tested on its summer figures, even in winter.
    value: season_committed_kw if product == 'prd' else committed_kw
  states_level:
    title: Whether the location gives the firm level or the guaranteed drop that its method needs
    value: >-
      known(drop.firm_level_kw) if product == 'prd' or drop.method == 'fsl'
      else known(drop.guaranteed_drop_kw) if drop.method == 'gld'
      else known(first(drop.firm_level_kw, drop.guaranteed_drop_kw))
  location_nominated_kw:
    title: The location's nominated value in a test
    unit: kW
    value: max(registered_nominated_kw, 0) if states_level else tested_commitment_kw
    reading: In a test, a location that gives no firm level or guaranteed drop is taken to nominate its commitment.
  location_test_short_kw:
    title: The location's own shortfall in a test, by which it shares a charge
    cite: loadrules, Settlement
    unit: kW
    value: max(tested_commitment_kw - location_mean_kw, 0)

  # One registration's result
  allotted_average_kw:
    title: The registration's part of its resource's Summer Average Commitment
    unit: kW
    value: resource_average_kw * registration_day_kw / resource_day_kw if resource_day_kw > 0 else 0
    reading: >-
      A resource's Summer Average Commitment is shared once, among the registrations that it has on the day of the first
      test, by their commitments. The manual shares it by nominated value, so the commitments must be PJM's shares.
  was_absent:
    title: Whether the rest of its resource answered for it in the test
    value: product != 'prd' and registration_day_kw == 0 and resource_day_kw > 0
  test_duty_kw:
    title: What the registration must show in a test
    cite: Manual 18, sections 8.7 and 3A.6.3A
    unit: kW
    value: min(nominated_kw, day_commitment_kw if product == 'prd' else allotted_average_kw)
  position_kw:
    title: Resource Compliance Position, which is above zero for a shortfall
    unit: kW
    value: test_duty_kw - mean_reduction_kw
  failed_test:
    title: Whether the registration failed
    value: position_kw > 0

  # Retests
  failed_share:
    title: Share of the zone's MW that failed
    value: failed_kw / zone_committed_kw
    reading: A registration that fails counts with its whole commitment on the day of the test, and not with its shortfall alone.
  first_test_in_summer:
    title: Whether the first test was in the summer season
    value: month(first_test_on) in summer_test_months
  first_test_in_march:
    title: Whether the first test was in March
    value: month(first_test_on) == 3
  season_ends_on:
    title: Last day of the first test's season
    # The summer season ends with October, and the winter one with March. A test in March may be repeated in May.
    value: >-
      date(delivery_year, 10, 31) if first_test_in_summer
      else date(delivery_year + 1, 5, 31) if first_test_in_march
      else date(delivery_year + 1, 3, 31)
  retest_by:
    title: Who may hold a retest
    value: >-
      blank if not known(first_test_on) or failed_kw == 0
      else 'csp' if failed_share < own_retest_under_share
      else 'pjm'
  may_retest_all_year:
    title: Whether a retest may be in any season, as the provider's own retest of PRD may
    cite: Manual 18, section 3A.6.3A
    value: product == 'prd' and retest_by == 'csp'
  retest_deadline:
    title: Last day to hold the CSP's own retest, or to ask PJM for one
    value: >-
      blank if not known(retest_by)
      else date(delivery_year + 1, 5, 31) if may_retest_all_year
      else season_ends_on if retest_by == 'csp'
      else first_test_on + retest_request_days
  in_same_season:
    title: Whether a retest is in the first test's season
    value: >-
      month in summer_test_months if first_test_in_summer
      else month in winter_test_months or (first_test_in_march and month == 5)
  retest_bar:
    title: What keeps a retest from counting, if anything does
    value: >-
      'only a registration that failed may be retested' if not failed_before
      else 'a retest must be in the same season as the test' if not (in_same_season or may_retest_all_year)
      else 'PJM holds only one retest' if retest_by == 'pjm' and earlier_retests > 0
      else blank
  retest_counts:
    title: Whether a retest takes the place of the result before it
    value: not known(retest_bar)
    reading: >-
      Every test after a registration's first is taken for a retest, and the last that counts gives its result. The notice,
      the time of day, the weather and affiliated registrations are not checked.
  elect_by:
    title: Last day to elect an event, and to submit test data
    value: date(delivery_year + 1, 7, 14)
  is_costly_election:
    title: Whether an election costs more than the tests that it replaces
    value: replaces_tests and charge_with_usd > charge_without_usd

  # The charge
  net_shortfall_kw:
    title: Net testing shortfall
    unit: kW
    value: max(net_position_kw, 0)
    reading: >-
      A Capacity Performance registration's shortfall is charged for the whole year, even where it commits less in winter.
      PJM may charge part of it as summer-only.
  test_revenue_rate:
    title: Revenue rate behind the test charge
    cite: *charge
    unit: $/MW-day
    value: weighted_rate if weighted_rate > 0 or product == 'prd' else zone_auction_price
    reading: Where the revenue rate is $0, the auction price stands for PJM's Weighted Daily Revenue Rate.
  test_rate:
    title: Daily Test Failure Charge Rate
    cite: *charge
    unit: $/MW-day
    value: test_revenue_rate + max(test_premium_share * test_revenue_rate, least_test_premium)
  year_test_rate:
    title: Test Failure Charge for each kW short, over the year
    cite: *charge
    unit: $/kW
    value: ucap_factor / 1000 * test_rate * season_days
  zone_test_charge_usd:
    title: Test Failure Charge
    cite: *charge
    unit: $
    value: round(net_shortfall_kw * year_test_rate, 2)
  untested_risk_usd:
    title: The most that the registrations without a test could add to the charge
    cite: *charge
    unit: $
    value: round(untested_kw * year_test_rate, 2)

checks:
  test_failed:
    title: A Test Failure Charge is due
    cite: *charge
    each: zone_test
    when: zone_test_charge_usd > 0
    severity: adverse
    message: >-
      The zone fell {net_shortfall_kw} kW short in its test, after netting. It is charged for each of {season_days} days,
      which comes to ${zone_test_charge_usd}.
    cure: A retest, or an event that is elected in place of the test, may lower the charge.
  own_retest:
    title: The CSP may hold its own retest
    each: zone_test
    when: net_shortfall_kw > 0 and retest_by == 'csp'
    severity: note
    message: >-
      Registrations with {failed_kw} kW of the zone's {zone_committed_kw} kW failed. That is few enough for the CSP to retest
      them itself, by {retest_deadline}.
    cure: Tell PJM 48 hours ahead, and retest at the same time of day, in like weather, with any affiliated registrations.
  pjm_retest:
    title: PJM may be asked for one retest
    each: zone_test
    when: net_shortfall_kw > 0 and retest_by == 'pjm' and not was_retested
    severity: note
    message: >-
      Registrations with {failed_kw} kW of the zone's {zone_committed_kw} kW failed. That is too many for the CSP's own
      retest, but PJM will hold one if asked by {retest_deadline}.
    cure: Ask PJM by that day.
  election_saves:
    title: Electing an event would cost less than the test
    each: zone_test
    when: best_saving_usd > 0
    severity: warning
    message: Electing {best_election} in place of the test would save ${best_saving_usd}.
    cure: Elect it in DR Hub after the delivery year ends, and by {elect_by}.
  election_costs_more:
    title: An election costs more than the test
    each: given_election
    when: is_costly_election
    severity: warning
    message: With this election the zone's charge is ${charge_with_usd}. If the test stood, it would be ${charge_without_usd}.
    cure: >-
      Take it out of the elections, or narrow its row to another zone, product or lead time. Do not enter it in DR Hub for
      these registrations.
  not_tested:
    title: Some registrations still need a test
    each: zone_test
    when: untested_kw > 0
    severity: warning
    message: >-
      No test is given for {untested}, with {untested_kw} kW committed, and no charge is included for that. Delivering
      nothing in one could add up to ${untested_risk_usd}.
    cure: Add the test to the events once it has been held. It counts only within the product's window.
  average_not_covered:
    title: A resource's summer average is more than its registrations must show
    each: tested_resource
    when: product != 'prd' and tested_average_kw > resource_duty_kw
    severity: warning
    message: >-
      The registrations that were tested carry {tested_average_kw} kW of the Summer Average Commitment, but must show only
      {resource_duty_kw} kW, since none owes more than its nominated value. PJM may charge for a deficiency, which is not
      worked out here.
    cure: If a site left or joined late, check that the resource's commitment was covered. Check the nominated values too.
  average_not_allotted_once:
    title: A resource's summer average could not be allotted just once
    each: tested_resource
    # This arises where events of several days are elected with no test, or where nothing is committed on the test's day.
    when: >-
      product != 'prd'
      and (tested_average_kw > resource_average_kw or (tested_average_kw == 0 and resource_average_kw > 0))
    severity: warning
    message: >-
      Its Summer Average Commitment is {resource_average_kw} kW, but the results that count carry {tested_average_kw} kW of
      it, because its commitments changed during the year. So the test charge may be wrong.
    cure: Ask PJM how it allots the average among these registrations.
  earlier_test_rules:
    title: The manual no longer describes this year's tests
    each: zone_test
    when: delivery_year < test_rules_from_year and known(first_test_on)
    severity: warning
    message: This revision of the manual describes tests from 2023/24. Its rules for that year are applied to this earlier one.
    cure: Check the result against the manual that was then in force.
  unusual_test:
    title: A test is not as PJM schedules one
    each: test_timing
    when: >-
      test_minutes != test_length_minutes
      or not on_workday
      or first_hour_ending not in test_hours
      or last_hour_ending not in test_hours
      or (product != 'prd' and month not in summer_test_months and month not in winter_test_months)
    severity: warning
    message: >-
      PJM tests for {test_length_minutes} minutes between 11:00 and 18:00 on a working day, and does not test a
      Demand Resource in April or May. This test differs. It is measured as given, over {test_minutes} minutes.
    cure: Check its times and their time zone. If it was the CSP's own drill, give it the reason csp_initiated.
  retest_passed_over:
    title: A later test does not count
    each: retest
    when: not retest_counts
    severity: warning
    message: This test does not count, because {retest_bar}. The earlier result stands.
    cure: If this is the test that counts, give the earlier one the reason csp_initiated.
  election_unused:
    title: An election applies to no registration
    each: election
    when: registrations_elected == 0
    severity: warning
    message: >-
      The election changes nothing. It takes an emergency or pre-emergency event that measured a Demand Resource which needs
      a test, and this row matches none. A test cannot be elected, and nor can a dispatch of Price Responsive Demand.
    cure: Check the event, the zone, the product and the lead time, and that the registration was not set aside.

cases:
  # Who needs a test
  - name: a PAI excuses the test
    given: &dispatched {product: capacity_performance, delivery_year: 2024, was_dispatched: true, was_assessed_in_pai: true}
    expect: {is_excused: true, may_elect: false}
  - name: from 2024/25 a dispatch alone does not, but may be elected
    given: {<<: *dispatched, was_assessed_in_pai: false}
    expect: {is_excused: false, may_elect: true}
  - name: in 2023/24 any dispatch excuses it
    given: {<<: *dispatched, was_assessed_in_pai: false, delivery_year: 2023}
    expect: {is_excused: true}
  - name: in 2023/24 a registration that was not dispatched needs it
    given: {<<: *dispatched, was_assessed_in_pai: false, was_dispatched: false, delivery_year: 2023}
    expect: {is_excused: false}
  - name: in 2023/24 a dispatch in winter does not excuse a Summer-Period registration
    given: {<<: *dispatched, was_assessed_in_pai: false, delivery_year: 2023, product: summer_period, was_dispatched_in_summer: false}
    expect: {is_excused: false}
  - name: PRD is excused only by a PAI, and elects nothing
    given: {<<: *dispatched, was_assessed_in_pai: false, delivery_year: 2023, product: prd}
    expect: {is_excused: false, may_elect: false}

  - name: PRD that joins after September is still to be tested
    given: {product: prd, last_commitment_kw: 1000, average_commitment_kw: 0}
    expect: {to_test_kw: 1000}

  # A location's result
  - name: with no firm level, a location nominates its commitment
    given: &location
      product: capacity_performance
      drop.method: fsl
      committed_kw: 500
      season_committed_kw: 200
      registered_nominated_kw: 1000
      location_mean_kw: 450
    expect: {location_nominated_kw: 500, location_test_short_kw: 50}
  - name: a firm level gives the nominated value, and a surplus is no shortfall
    given: {<<: *location, drop.firm_level_kw: 0, location_mean_kw: 501}
    expect: {location_nominated_kw: 1000, location_test_short_kw: 0}
  - name: a firm level above the PLC nominates nothing
    given: {<<: *location, drop.firm_level_kw: 1200, registered_nominated_kw: -200}
    expect: {location_nominated_kw: 0}
  - name: a firm level says nothing of a guaranteed drop
    given: {<<: *location, drop.method: gld, drop.firm_level_kw: 100}
    expect: {states_level: false}
  - name: a guaranteed drop says nothing of a firm level
    given: {<<: *location, drop.guaranteed_drop_kw: 100}
    expect: {states_level: false}
  - name: a sampled location may give either
    given: {<<: *location, drop.method: non_interval, drop.guaranteed_drop_kw: 100}
    expect: {states_level: true}
  - name: PRD answers for its commitment on the day
    given: {<<: *location, product: prd}
    expect: {location_nominated_kw: 200}
  - name: a summer average that those present do not answer for is reported
    given: &uncovered {product: capacity_performance, tested_average_kw: 750, resource_duty_kw: 500}
    expect: {average_not_covered: true}
  - name: one that they answer for is not
    given: {<<: *uncovered, resource_duty_kw: 750}
    expect: {average_not_covered: false}
  - name: nor is that of PRD
    given: {<<: *uncovered, product: prd}
    expect: {average_not_covered: false}

  - name: an average that is allotted once draws no warning
    given: &allotted {product: capacity_performance, resource_average_kw: 0.5, tested_average_kw: 0.5}
    expect: {average_not_allotted_once: false}
  - name: one that is allotted twice does
    given: {<<: *allotted, tested_average_kw: 0.75}
    expect: {average_not_allotted_once: true}
  - name: so does one that is allotted to nobody
    given: {<<: *allotted, tested_average_kw: 0}
    expect: {average_not_allotted_once: true}
  - name: an average of nothing needs no allotting
    given: {<<: *allotted, tested_average_kw: 0, resource_average_kw: 0}
    expect: {average_not_allotted_once: false}
  - name: nor does that of PRD
    given: {<<: *allotted, tested_average_kw: 0, product: prd}
    expect: {average_not_allotted_once: false}

  # A result
  - name: the duty is the commitment where the nominated value is higher
    given: {product: capacity_performance, nominated_kw: 2000, allotted_average_kw: 1000, mean_reduction_kw: 635}
    expect: {test_duty_kw: 1000, position_kw: 365, failed_test: true}
  - name: meeting the duty exactly passes
    given: {product: summer_period, nominated_kw: 900, allotted_average_kw: 1000, mean_reduction_kw: 900}
    expect: {position_kw: 0, failed_test: false}
  - name: the duty of PRD is its commitment on the day
    given: {product: prd, nominated_kw: 2000, allotted_average_kw: 500, day_commitment_kw: 1000}
    expect: {test_duty_kw: 1000}
  - name: a resource's summer average is shared among those that it has on the day
    given: {resource_average_kw: 0.375, registration_day_kw: 0.1, resource_day_kw: 0.5}
    expect: {allotted_average_kw: 0.075}
  - name: a resource that commits nothing on the day has nothing to share it by
    given: {product: summer_period, resource_average_kw: 500, registration_day_kw: 0, resource_day_kw: 0}
    expect: {allotted_average_kw: 0, was_absent: false}
  - name: the rest of a resource answers for a registration that has left
    given: &left {product: capacity_performance, registration_day_kw: 0, resource_day_kw: 0.5}
    expect: {was_absent: true}
  - name: it does not answer for PRD
    given: {<<: *left, product: prd}
    expect: {was_absent: false}
  - name: a watt short fails
    given: {position_kw: 0.001}
    expect: {failed_test: true}

  # The charge
  - name: 185 kW short in 2026/27
    given: &comed
      product: capacity_performance
      delivery_year: 2026
      net_position_kw: 185
      weighted_rate: 329.17
      zone_auction_price: 300
      ucap_factor: 0.69
      season_days: 365
      failed_kw: 1000
      zone_committed_kw: 1400
      first_test_on: 2026-08-12
      was_retested: false
      untested_kw: 0
    expect:
      test_rate: 395.004
      zone_test_charge_usd: 18404.13
      test_failed: true
      retest_by: pjm
      retest_deadline: 2026-09-26
      elect_by: 2027-07-14
      pjm_retest: true
      own_retest: false
      not_tested: false
      earlier_test_rules: false
  - name: a net surplus is not charged, and needs no retest
    given: {<<: *comed, net_position_kw: -5}
    expect: {net_shortfall_kw: 0, test_failed: false, pjm_retest: false}
  - name: a low rate has $20 added
    given: {product: summer_period, weighted_rate: 0.5, zone_auction_price: 300}
    expect: {test_rate: 20.5}
  - name: a rate of $0 takes the auction price
    given: {product: summer_period, weighted_rate: 0, zone_auction_price: 300}
    expect: {test_rate: 360}
  - name: PRD never takes the auction price
    given: {product: prd, weighted_rate: 0, zone_auction_price: 300}
    expect: {test_rate: 20}
  - name: the least shortfall is charged, and may be retested
    given: {<<: *comed, net_position_kw: 0.001}
    expect: {zone_test_charge_usd: 0.10, test_failed: true, pjm_retest: true}
  - name: a registration without a test is reported, with what is at stake
    given: {<<: *comed, untested_kw: 0.5}
    expect: {not_tested: true, untested_risk_usd: 49.74}
  - name: a cent saved by an election is reported
    given: {best_saving_usd: 0.01}
    expect: {election_saves: true}
  - name: an election that saves nothing is not
    given: {best_saving_usd: 0}
    expect: {election_saves: false}
  - name: an election that costs a cent more than the test is reported
    given: &costly {replaces_tests: true, charge_with_usd: 0.01, charge_without_usd: 0}
    expect: {election_costs_more: true}
  - name: one that costs the same is not
    given: {<<: *costly, charge_with_usd: 0}
    expect: {election_costs_more: false}
  - name: nor is one with no test to fall back on
    given: {<<: *costly, replaces_tests: false}
    expect: {election_costs_more: false}
  - name: a test of 2022/23 is older than the manual's rules
    given: {delivery_year: 2022, first_test_on: 2022-08-12}
    expect: {earlier_test_rules: true}
  - name: a test of 2023/24 is not
    given: {delivery_year: 2023, first_test_on: 2023-08-11}
    expect: {earlier_test_rules: false}
  - name: an election covers nobody
    given: {registrations_elected: 0}
    expect: {election_unused: true}

  # Who may retest, and by when
  - name: a quarter that fails is PJM's to retest
    given: {<<: *comed, failed_kw: 350}
    expect: {retest_by: pjm}
  - name: under a quarter is the CSP's, until the season ends
    given: &few {<<: *comed, failed_kw: 349, net_position_kw: 0.5}
    expect: {retest_by: csp, retest_deadline: 2026-10-31, own_retest: true, pjm_retest: false}
  - name: with no net shortfall the CSP need not retest
    given: {<<: *few, net_position_kw: 0}
    expect: {own_retest: false}
  - name: the winter season ends with March
    given: {<<: *few, first_test_on: 2026-12-08}
    expect: {retest_deadline: 2027-03-31}
  - name: a test in March may be repeated until May ends
    given: {<<: *few, first_test_on: 2027-03-09}
    expect: {retest_deadline: 2027-05-31}
  - name: if nobody failed there is no retest
    given: {<<: *comed, failed_kw: 0}
    expect: {retest_by: blank, retest_deadline: blank}
  - name: PJM's retest is not offered twice
    given: {<<: *comed, was_retested: true}
    expect: {pjm_retest: false}

  # Which retests count
  - name: a first retest in the same season counts
    given: &retest
      {product: capacity_performance, failed_before: true, first_test_on: 2026-08-12, month: 10, retest_by: pjm, earlier_retests: 0}
    expect: {retest_counts: true, retest_passed_over: false}
  - name: a registration that passed is not retested
    given: {<<: *retest, failed_before: false}
    expect: {retest_counts: false, retest_passed_over: true}
  - name: a summer test is not repeated in winter
    given: {<<: *retest, month: 11}
    expect: {retest_counts: false}
  - name: the provider may retest PRD in any season, until the year ends
    given: {<<: *retest, product: prd, retest_by: csp, month: 11, delivery_year: 2026}
    expect: {retest_counts: true, retest_deadline: 2027-05-31}
  - name: a second retest by PJM does not count
    given: {<<: *retest, earlier_retests: 1}
    expect: {retest_counts: false}
  - name: the CSP may retest again
    given: {<<: *retest, earlier_retests: 1, retest_by: csp}
    expect: {retest_counts: true}
  - name: a test in March may be repeated in May
    given: {first_test_on: 2027-03-09, month: 5}
    expect: {in_same_season: true}
  - name: a test in February may not
    given: {first_test_on: 2027-02-09, month: 5}
    expect: {in_same_season: false}
  - name: a test in February may be repeated in March
    given: {first_test_on: 2027-02-09, month: 3}
    expect: {in_same_season: true}

  # The timing of a test
  - name: two afternoon hours of a summer weekday are usual
    given: &usual
      {product: capacity_performance, test_minutes: 120, on_workday: true, first_hour_ending: 12, last_hour_ending: 18, month: 8}
    expect: {unusual_test: false}
  - name: so are two in January
    given: {<<: *usual, month: 1}
    expect: {unusual_test: false}
  - name: one hour is not
    given: {<<: *usual, test_minutes: 60}
    expect: {unusual_test: true}
  - name: a test that ends at 19:00 is not
    given: {<<: *usual, last_hour_ending: 19}
    expect: {unusual_test: true}
  - name: a test that begins at 10:00 is not
    given: {<<: *usual, first_hour_ending: 11}
    expect: {unusual_test: true}
  - name: a test in April is not
    given: {<<: *usual, month: 4}
    expect: {unusual_test: true}
  - name: PRD may be tested in April
    given: {<<: *usual, month: 4, product: prd}
    expect: {unusual_test: false}
