# What is settled: the delivery year, and each location's commitment on each of its days.
area: settle
revisions: [38, 39]
cite: Manual 18, section 4.3

subjects:
  settlement:
    title: One run of settle
    findings_about: [subject]
    labels:
      subject: {title: The words "the settlement"}
      place: {title: The option that names the delivery year}
    facts:
      year_named: {title: The user named the delivery year, kind: flag}
      year_count: {title: Number of delivery years in which the events and PAIs fall, unit: years}
      years: {title: "Those years, in words", kind: text}
      other_years: {title: "Those years, apart from the one that is settled", kind: text}
      year_name: {title: "The delivery year, as in 2026/27", kind: text}
      pai_rows: {title: Number of periods of Performance Assessment Intervals (PAIs) in the year, unit: rows}

  year_day:
    title: One day of the delivery year
    facts:
      month: {title: Month of the day}
    results: [is_summer_day, is_averaged_day]

  registered_location:
    title: One row of the registrations
    findings_about: [location_id]
    labels:
      location_id: {title: The location}
      place: {title: The file and row}
    borrows: [drop.program, drop.product]
    facts:
      committed_kw: {title: The location's share of the commitment, unit: kW}
      winter_committed_kw: {title: "The location's share from November to April, if it differs", unit: kW}
      summer_days: {title: Days from May to October on which the location is registered, unit: days}
      winter_days: {title: Days from November to April on which the location is registered, unit: days}
      averaged_days: {title: Days from June to September on which the location is registered, unit: days}
      averaging_days: {title: Days from June to September, unit: days}
    results: [settled_as, winter_kw, committed_kw_days, summer_average_kw]

  stated_lead_time:
    title: One lead time in the registrations or the elections
    findings_about: [place]
    labels:
      place: {title: "The file, row and column"}
    facts:
      stated_lead_minutes: {title: The lead time, unit: minutes}

  named_customer:
    title: One customer that the registrations name
    findings_about: [customer_id]
    labels:
      customer_id: {title: The customer}
    facts:
      other_spellings: {title: "Other ids that differ only in case, spaces or punctuation", kind: text}

  blank_share:
    title: One share that a row of the registrations leaves blank
    findings_about: [location_id]
    labels:
      location_id: {title: The location}
    facts:
      blank_column: {title: The share's column, kind: text}
      has_several_shares: {title: The customer's other rows give different shares in that column, kind: flag}

parameters:
  usual_lead_minutes:
    title: Lead time of a registration that has no exception
    cite: Manual 18, section 4.3.1
    kind: whole number
    minimum: 1
    unit: minutes
    value: 30
  possible_lead_minutes:
    title: The lead times that a registration may have
    cite: Manual 18, section 4.3.1
    kind: list of whole number
    minimum: 1
    unit: minutes
    value: [30, 60, 120]
  averaged_months:
    title: Months of the Summer Average Commitment
    cite: &test Manual 18, section 8.7
    kind: list of whole number
    minimum: 1
    maximum: 12
    value: [6, 7, 8, 9]

formulas:
  is_summer_day:
    title: Whether the day is in the summer period
    value: month in drop.summer_months
  is_averaged_day:
    title: Whether the day counts in the Summer Average Commitment
    cite: *test
    value: month in averaged_months
  winter_kw:
    title: The location's commitment from November to April
    unit: kW
    value: 0 if settled_as == 'summer_period' else first(winter_committed_kw, committed_kw)
  committed_kw_days:
    title: The location's commitment, summed over the days of the year
    unit: kW-days
    value: committed_kw * summer_days + winter_kw * winter_days
    reading: A location earns on the days that it is registered, for its commitment in that day's season.
  summer_average_kw:
    title: The location's Summer Average Commitment
    cite: *test
    unit: kW
    value: committed_kw * averaged_days / averaging_days

tables:
  settled_as:
    title: The capacity product under which a location is settled
    cite: Manual 18, section 4.3.1
    hit: first
    inputs: [drop.program, drop.product]
    choices: [capacity_performance, summer_period, prd, retired, none]
    reading: Annual is another name for Capacity Performance. Only capacity is settled, and not energy.
    rows:
      - {id: prd, when: {drop.program: prd}, then: prd}
      - {id: no-capacity, when: {drop.program: [emergency_energy_only, economic, prd_energy_only, ilr]}, then: none}
      - {id: annual, when: {drop.product: [capacity_performance, annual]}, then: capacity_performance}
      - {id: summer, when: {drop.product: summer_period}, then: summer_period}
      - {id: retired, then: retired}

checks:
  which_year:
    title: The delivery year must be named
    cite: &guard loadrules, a guard against slips
    each: settlement
    when: not year_named and year_count > 1
    severity: refusal
    message: "One delivery year is settled at a time, and the events and PAIs fall in these: {years}."
    cure: If one is a slip, correct the date. Otherwise name the year, as in --delivery-year 2026/27.
  no_year:
    title: Nothing shows the delivery year
    cite: *guard
    each: settlement
    when: not year_named and year_count == 0
    severity: refusal
    message: There is no event or PAI to show which delivery year is meant.
    cure: Name the year, as in --delivery-year 2026/27.
  other_years_left_out:
    title: Events or PAIs of other years
    cite: *guard
    each: settlement
    when: year_named and known(other_years)
    severity: warning
    message: This settles {year_name}. The events and PAIs of {other_years} are neither charged nor taken for tests.
    cure: Settle each delivery year by itself.
  no_pais:
    title: No Performance Assessment Interval was given
    cite: Manual 18, section 8.4A
    each: settlement
    when: pai_rows == 0
    severity: note
    message: >-
      No Performance Assessment Interval (PAI) was given for {year_name}, so no event draws a Non-Performance Charge. A
      dispatch is not a PAI unless PJM declares one.
    cure: If PJM has declared any, list them and settle again.
  retired_product:
    title: The product is no longer offered
    cite: Manual 18, section 4.3.1
    each: registered_location
    when: settled_as == 'retired'
    severity: refusal
    message: Manual 18 no longer has the product {drop.product}, and does not say how to settle it.
    cure: Give capacity_performance or summer_period.
  commitment_without_capacity:
    title: A commitment in a program that has no capacity
    cite: Manual 18, section 4.3.5
    each: registered_location
    when: settled_as == 'none' and committed_kw > 0
    severity: warning
    message: Its program earns no capacity revenue, so its commitment of {committed_kw} kW is not settled.
    cure: Check its program. If that is right, make its commitment 0.
  not_in_year:
    title: A location is not registered in the year
    cite: *guard
    each: registered_location
    when: summer_days + winter_days == 0
    severity: note
    message: The dates of one of its rows lie outside the delivery year, so that row is not settled.
    cure: None needed.
  no_such_lead_time:
    title: The lead time is not one of PJM's
    cite: Manual 18, section 4.3.1
    each: stated_lead_time
    when: stated_lead_minutes not in possible_lead_minutes
    severity: refusal
    message: PJM has no lead time of {stated_lead_minutes} minutes.
    cure: "Give one of these, in minutes: {possible_lead_minutes}."
  customer_spelled_twice:
    title: Customer ids are nearly the same
    cite: *guard
    each: named_customer
    when: known(other_spellings)
    severity: warning
    message: It is taken to be another customer than {other_spellings}. Each has its own shares and its own statement.
    cure: If they are one customer, spell the id in one way.
  share_in_doubt:
    title: A blank share could be one of several
    cite: *guard
    each: blank_share
    when: has_several_shares
    severity: warning
    message: Its {blank_column} is blank, and its customer's other sites have different ones, so it takes none of them.
    cure: Fill in its {blank_column}.

cases:
  # The year
  - name: events in two years need the year named
    given: {year_named: false, year_count: 2, other_years: 2027/28}
    expect: {which_year: true, other_years_left_out: false}
  - name: events in one year give the year
    given: {year_named: false, year_count: 1, pai_rows: 1}
    expect: {which_year: false, no_year: false, no_pais: false}
  - name: with no events, the year must be named
    given: {year_named: false, year_count: 0}
    expect: {no_year: true}
  - name: naming it is then enough
    given: {year_named: true, year_count: 0}
    expect: {no_year: false}
  - name: with the year named, the other years are left out
    given: {year_named: true, year_count: 2, other_years: 2027/28, pai_rows: 0}
    expect: {which_year: false, other_years_left_out: true, no_pais: true}
  - name: October is summer, and is not in the summer average
    given: {month: 10}
    expect: {is_summer_day: true, is_averaged_day: false}
  - name: September is in the summer average
    given: {month: 9}
    expect: {is_averaged_day: true}

  # Products
  - name: Annual is Capacity Performance
    given: {drop.program: emergency_full, drop.product: annual, committed_kw: 500}
    expect: {settled_as: capacity_performance, winter_kw: 500, retired_product: false, commitment_without_capacity: false}
  - name: a Summer-Period location commits nothing in winter
    given: {drop.program: emergency_capacity_only, drop.product: summer_period, committed_kw: 500}
    expect: {settled_as: summer_period, winter_kw: 0}
  - name: PRD is settled apart
    given: {drop.program: prd, drop.product: capacity_performance}
    expect: {settled_as: prd}
  - name: Limited is refused
    given: {drop.program: emergency_full, drop.product: limited}
    expect: {settled_as: retired, retired_product: true}
  - name: an economic registration has no capacity to commit
    given: &economic {drop.program: economic, drop.product: capacity_performance, committed_kw: 0.5}
    expect: {settled_as: none, commitment_without_capacity: true}
  - name: an economic registration with no commitment is in order
    given: {<<: *economic, committed_kw: 0}
    expect: {commitment_without_capacity: false}

  # Days
  - name: each season's commitment counts for its own days
    given: {settled_as: capacity_performance, committed_kw: 500, winter_committed_kw: 300, summer_days: 184, winter_days: 181}
    expect: {committed_kw_days: 146300}  # 92,000 + 54,300
  - name: a location that joins on 1 August has half its commitment in the summer average
    given: {committed_kw: 500, averaged_days: 61, averaging_days: 122}
    expect: {summer_average_kw: 250}
  - name: a row of another year is noted
    given: {summer_days: 0, winter_days: 0}
    expect: {not_in_year: true}
  - name: a day in each season is in the year
    given: {summer_days: 1, winter_days: 1}
    expect: {not_in_year: false}

  # Lead times
  - {name: half an hour is a lead time, given: {stated_lead_minutes: 30}, expect: {no_such_lead_time: false}}
  - {name: an hour is a lead time, given: {stated_lead_minutes: 60}, expect: {no_such_lead_time: false}}
  - {name: two hours are a lead time, given: {stated_lead_minutes: 120}, expect: {no_such_lead_time: false}}
  - {name: two minutes are no lead time, given: {stated_lead_minutes: 2}, expect: {no_such_lead_time: true}}

  # Customers
  - name: a customer has two spellings
    given: {other_spellings: ACME Inc.}
    expect: {customer_spelled_twice: true}
  - name: a blank share has two to choose from
    given: {has_several_shares: true}
    expect: {share_in_doubt: true}
