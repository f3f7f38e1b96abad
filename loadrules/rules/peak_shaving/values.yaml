# The MW in a plan: each segment's and site's value, whether the sections agree, and what is approved in each zone.
area: peak_shaving
revisions: [38, 39]
cite: Manual 19, Attachment D, Peak Shaving Adjustment Plan

subjects:
  customer:
    title: One named site, or one segment of customers who are not yet known
    findings_about: [subject]
    labels:
      subject: {title: "The company, and the name of a site"}
      company: {title: The company}
      zone: {title: The zone}
      name: {title: A site's name}
      account: {title: A site's EDC account number}
      address: {title: A site's address}
      also_claimed_by: {title: The other entities that claim a site}
      nearly_claimed_by: {title: The other entities that claim a site which may be this one}
    includes: [cycle]
    borrows: [place]
    facts:
      segment:
        title: Customer segment
        choices: [residential, commercial, small_industrial, medium_industrial, large_industrial]
        names:
          small_industrial: [Small Industrial (less than 3 MW)]
          medium_industrial: [Medium Industrial (between 3 MW and 10 MW)]
          large_industrial: [Large Industrial (greater than 10 MW)]
      customers: {title: Number of customers, unit: customers}
      size_kw: {title: Peak load contribution (PLC) of one customer, unit: kW}
      shaving_kw: {title: Peak shaving value of one customer, unit: kW}
      is_itemized: {title: The row is for the plan's first summer, kind: flag}
      listed_twice: {title: The same entity lists the site twice, kind: flag}
      rivals: {title: Number of other entities that claim the site}
      nearly_listed_twice: {title: The same entity lists a site that may be this one, kind: flag}
      near_rivals: {title: Number of other entities that claim a site which may be this one}
      letter_on: {title: Date on which the letter of support was submitted, kind: date}
      rival_letter_on: {title: Earliest date on which a rival's letter was submitted, kind: date}
    results: [value_mw, site_status, site_withheld_mw]

  zone:
    title: One zone of a plan, with the MW that each section of the plan gives for it
    findings_about: [subject]
    labels:
      subject: {title: The company and the zone}
      company: {title: The company}
      zone: {title: The zone}
    borrows: [plan_summer]
    facts:
      most_programs_mw: {title: Most that the programs have together in any year, unit: MW}
      most_scheduled_mw: {title: Most that the schedule has in any summer, unit: MW}
      earliest_summer: {title: "First summer of the earliest program, if each gives its own"}
      existing_mw: {title: Existing peak shaving, unit: MW}
      planned_mw: {title: Planned peak shaving, unit: MW}
      itemized_mw: {title: Value of the segments and sites, unit: MW}
      programs_mw: {title: Participating MW of the zone's programs, unit: MW}
      scheduled_mw: {title: Scheduled to be under contract by the first summer, unit: MW}
      withheld_mw: {title: Value of the sites that are not approved, unit: MW}

  reviewed_zone:
    title: One zone of a plan, once the whole plan has been checked
    includes: [zone]
    facts:
      plan_stands: {title: The plan is on time and complete, kind: flag}
    results: [total_mw, supported_mw, approved_mw]

parameters:
  small_industrial_below_mw:
    title: An industrial customer is small below this size
    cite: &segments "Manual 19, Attachment D, Planned Peak Shaving Value by Customer Segment"
    value: 3
    unit: MW
    kind: number
    minimum: 0
  large_industrial_above_mw:
    title: An industrial customer is large above this size
    cite: *segments
    value: 10
    unit: MW
    kind: number
    minimum: 0
    reading: Medium industrial runs from 3 to 10 MW inclusive. A customer's size is its PLC.
  existing_is_itemized:
    title: Segments and sites must cover existing peak shaving too
    cite: *segments
    value: true
    kind: flag
    switch: true
    reading: >-
      As printed, segments plus sites equal the zone's total, existing and planned. The other interpretation has them
      equal the planned MW alone.

formulas:
  value_mw:
    title: Peak shaving value
    cite: *segments
    unit: MW
    value: customers * shaving_kw / 1000
  industrial_size:
    title: Industrial segment by size
    cite: *segments
    value: >-
      'small_industrial' if size_kw / 1000 < small_industrial_below_mw
      else 'large_industrial' if size_kw / 1000 > large_industrial_above_mw
      else 'medium_industrial'
  total_mw:
    title: Total peak shaving value
    unit: MW
    value: first(existing_mw, 0) + first(planned_mw, 0)
  # With no existing MW the two interpretations agree. Testing that first keeps the switch off such a plan's letter.
  to_itemize_mw:
    title: What segments plus sites must equal
    cite: *segments
    unit: MW
    value: >-
      total_mw if first(existing_mw, 0) == 0 or existing_is_itemized
      else first(planned_mw, 0)
  supported_mw:
    title: Total peak shaving value, less the sites that are not approved
    unit: MW
    value: max(total_mw - withheld_mw, 0)
  approved_mw:
    title: Approved peak shaving value
    unit: MW
    value: supported_mw if plan_stands else 0
    reading: A plan must be complete and on time, so nothing is approved from one that is not.

# Totals are compared to the nearest kW, which is three decimals of a MW.
checks:
  wrong_segment:
    title: The customer's size does not fit its segment
    cite: Manual 19, Attachment D, Planned Peak Shaving Value by Customer Segment
    each: customer
    when: segment not in ['residential', 'commercial'] and segment != industrial_size
    severity: adverse
    message: A PLC of {size_kw} kW is {industrial_size}, not {segment}, at {place}.
    cure: Correct the segment or the PLC.

  shaves_too_much:
    title: The peak shaving value is above the customer's PLC
    cite: Manual 19, Attachment D, Planned Peak Shaving Value by Customer Segment
    each: customer
    when: shaving_kw > size_kw
    severity: adverse
    message: The peak shaving value of {shaving_kw} kW is above the PLC of {size_kw} kW, at {place}.
    cure: Correct one of them. A customer cannot shave more than its peak load.

  does_not_add_up:
    title: Segments and sites do not add up to the plan's summary
    cite: Manual 19, Attachment D, Planned Peak Shaving Value by Customer Segment
    each: zone
    when: round(itemized_mw, 3) != round(to_itemize_mw, 3)
    severity: adverse
    message: Segments plus sites come to {itemized_mw} MW, and the summary to {to_itemize_mw} MW.
    cure: Make them equal.

  programs_disagree:
    title: The programs do not add up to the plan's summary
    cite: Manual 19, Attachment D, Program Details
    each: zone
    when: round(programs_mw, 3) != round(total_mw, 3)
    severity: adverse
    message: The zone's programs come to {programs_mw} MW, and the summary to {total_mw} MW.
    cure: Make them equal.

cases:
  - name: a segment's value is its customers times their average
    given: {customers: 8000, shaving_kw: 1.5}
    expect: {value_mw: 12}
  - name: a site may shave all its load
    given: {shaving_kw: 10, size_kw: 10}
    expect: {shaves_too_much: false}
  - name: a site shaves more than its size
    given: {shaving_kw: 11, size_kw: 10}
    expect: {shaves_too_much: true}

  - name: just under 3 MW is small
    given: {size_kw: 2999.9, segment: small_industrial}
    expect: {wrong_segment: false}
  - name: 3 MW is medium
    given: {size_kw: 3000, segment: small_industrial}
    expect: {industrial_size: medium_industrial, wrong_segment: true}
  - name: 10 MW is medium
    given: {size_kw: 10000}
    expect: {industrial_size: medium_industrial}
  - name: just over 10 MW is large
    given: {size_kw: 10000.1}
    expect: {industrial_size: large_industrial}
  - name: a commercial customer may be any size
    given: {size_kw: 20000, segment: commercial}
    expect: {wrong_segment: false}
  - name: so may a residential one
    given: {size_kw: 3, segment: residential}
    expect: {wrong_segment: false}

  - name: segments and sites must equal existing plus planned
    given: {existing_mw: 2, planned_mw: 8, itemized_mw: 8}
    expect: {total_mw: 10, does_not_add_up: true}
  - name: or the planned MW alone
    set: {existing_is_itemized: false}
    given: {existing_mw: 1, planned_mw: 8, itemized_mw: 8}
    expect: {does_not_add_up: false}
  - name: blank planned MW are none
    set: {existing_is_itemized: false}
    given: {existing_mw: 2}
    expect: {total_mw: 2, to_itemize_mw: 0}
  - name: blank existing MW are none
    given: {planned_mw: 8}
    expect: {total_mw: 8}
  - name: sections that agree to the nearest kW
    given: {planned_mw: 10.0014, itemized_mw: 10.0006, programs_mw: 10.0006}
    expect: {does_not_add_up: false, programs_disagree: false}
  - name: sections that are a kW apart
    given: {planned_mw: 10, itemized_mw: 10.001, programs_mw: 9.999}
    expect: {does_not_add_up: true, programs_disagree: true}

  - name: a complete plan is approved without its withheld sites
    given: {total_mw: 10, withheld_mw: 0.6, plan_stands: true}
    expect: {supported_mw: 9.4, approved_mw: 9.4}
  - name: nothing is approved from a plan that does not stand
    given: {total_mw: 10, withheld_mw: 0.6, plan_stands: false}
    expect: {supported_mw: 9.4, approved_mw: 0}
  - name: no more than the total is withheld
    given: {total_mw: 1, withheld_mw: 2}
    expect: {supported_mw: 0}
