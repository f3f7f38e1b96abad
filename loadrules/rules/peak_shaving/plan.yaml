# What a Peak Shaving Adjustment Plan must hold. An adverse finding on anything but a site's claim makes it incomplete.
area: peak_shaving
revisions: [38, 39]
cite: Manual 19, Attachment D, Peak Shaving Adjustment Plan

subjects:
  blank: a field that a plan leaves blank
  plan: a whole plan
  customer: a segment or a site
  zone: one zone of a plan
  program: one program of a plan
  milestone: one zone and segment of the schedule
  claim: a plan's claim to a site

facts:
  place: {title: Where it stands in the file, kind: text}
  field:
    title: Field
    choices: [
      company, name, phone, email, submitted_on, tariff_or_order, zones, zone, methods, equipment, customer_acquisition,
      customer_types, market_support, regulatory_assumptions, cycling_strategy, switch_operability_pct, segment, customers,
      average_plc_kw, average_shaving_kw, account, address, plc_kw, expected_plc_kw, shaving_kw, programs, description,
      thi_trigger, hours_ending, participating_mw, impacts, schedule, summer, mw, officer, title, signed_on]
  submitted_on: {title: Date of the submission, kind: date}
  first_summer: {title: First summer of the plan}
  deadline: {title: Last day to submit, kind: date}
  signed: {title: The officer's certification is signed, kind: flag}
  signed_on: {title: Date of the signature, kind: date}
  digest_matches: {title: The certification names this plan's digest, kind: flag}
  is_legacy_dlc: {title: It offers Legacy Direct Load Control, kind: flag}
  has_studies: {title: Load research studies are listed, kind: flag}
  studies_provided: {title: Copies of the studies are provided, kind: flag}
  radio_signal: {title: The program uses a radio signal, kind: flag}
  uses_deemed_savings: {title: It takes the deemed savings report's impacts, kind: flag}
  segment: {title: Customer segment, choices: [residential, commercial, small_industrial, medium_industrial, large_industrial]}
  customers: {title: Customers}
  size_kw: {title: PLC of one customer, unit: kW}
  shaving_kw: {title: Peak shaving value of one customer, unit: kW}
  existing_mw: {title: Existing peak shaving, unit: MW}
  planned_mw: {title: Planned peak shaving, unit: MW}
  itemized_mw: {title: Segments plus sites, unit: MW}
  programs_mw: {title: The zone's programs, unit: MW}
  scheduled_mw: {title: Under contract by the first summer, unit: MW}
  withheld_mw: {title: Sites not approved, unit: MW}
  plan_stands: {title: The plan is on time and complete, kind: flag}
  uncovered_hours: {title: Program hours that the impact table does not cover at the trigger, kind: text}
  has_history: {title: Historic hourly impacts are given, kind: flag}
  history_unseen: {title: They are in a file that was not supplied, kind: flag}
  highest_impact_pct: {title: The impact table's highest entry, unit: "%"}
  tariff_denied: {title: The plan says that there is no tariff or order, kind: flag}
  history_from: {title: Date from which they were estimated, kind: date}
  history_peak_mw: {title: The largest of them, unit: MW}
  summers: {title: Summers that the schedule gives}
  falls: {title: The cumulative figures fall, kind: flag}
  listed_twice: {title: The same entity lists the site twice, kind: flag}
  rivals: {title: Other entities that claim the site}
  letter_on: {title: Date on which the letter of support was submitted, kind: date}
  rival_letter_on: {title: Earliest date on which a rival's was, kind: date}
  gaps: {title: Gaps in the plan}
  has_withheld: {title: Some site is not approved, kind: flag}

parameters:
  deadline_business_days:
    title: Business days before 30 September
    value: 10
    unit: days
    reading: They are counted back from 30 September, that day not included, in the year before the plan's first summer.
  small_industrial_below_mw: {title: Small industrial is under, value: 3, unit: MW, cite: &segments "Manual 19, Attachment D, Planned Peak Shaving Value by Customer Segment"}
  large_industrial_above_mw:
    title: Large industrial is over
    value: 10
    unit: MW
    cite: *segments
    reading: Medium industrial runs from 3 to 10 MW inclusive. A customer's size is its PLC.
  existing_is_itemized:
    title: Segments and sites must cover existing peak shaving too
    cite: *segments
    value: true
    switch: true
    reading: As printed, segments plus sites equal the zone's total, existing and planned. The other reading has them equal the planned MW alone.
  history_start: {title: Date to which impacts must go back, value: 1998-01-01, cite: &history "Manual 19, Attachment D, Historic Program Impacts"}
  horizon_summers: {title: Summers in the forecast horizon, value: 20, cite: "Manual 19, section 3.1"}
  address_words:
    title: Spellings taken as one in an address
    cite: &sites "Manual 19, Attachment D, Peak Shaving Value by End-Use Customer Site"
    reading: Two claims in one zone are to the same site if their accounts match, less punctuation and leading zeros, or if their street lines match and nothing else in their addresses disagrees.
    value:
      street: {street: st, str: st, avenue: ave, av: ave, road: rd, boulevard: blvd, drive: dr, lane: ln, court: ct, place: pl,
               parkway: pkwy, highway: hwy, turnpike: tpke, circle: cir, terrace: ter, square: sq, trail: trl, pike: pike, way: way}
      unit: {suite: unit, ste: unit, apartment: unit, apt: unit, unit: unit, building: unit, bldg: unit}
      other: {north: n, south: s, east: e, west: w, northeast: ne, northwest: nw, southeast: se, southwest: sw, saint: st, mount: mt,
              route: rt, rte: rt, first: 1st, second: 2nd, third: 3rd, fourth: 4th, fifth: 5th, sixth: 6th, seventh: 7th,
              eighth: 8th, ninth: 9th, tenth: 10th}

formulas:
  cycle_year:
    title: Year in which the plan is reviewed
    value: first(first_summer - 1, year(submitted_on))
  notice_due:
    title: Day by which PJM tells of a site claimed twice
    value: date(cycle_year, 9, 30)
  letters_due:
    title: Last day for a letter of support
    value: date(cycle_year, 10, 15)
  is_late:
    title: The plan is late
    value: first(submitted_on > deadline, false)
  has_gaps:
    title: The plan has gaps
    value: gaps > 0
  value_mw:
    title: Peak shaving value
    cite: *segments
    unit: MW
    value: customers * shaving_kw / 1000
  industrial_size:
    title: Industrial segment by size
    cite: *segments
    value: >
      'small_industrial' if size_kw / 1000 < small_industrial_below_mw
      else 'large_industrial' if size_kw / 1000 > large_industrial_above_mw else 'medium_industrial'
  total_mw:
    title: Total peak shaving value
    unit: MW
    value: first(existing_mw, 0) + first(planned_mw, 0)
  to_itemize_mw:
    title: What segments plus sites must equal
    cite: *segments
    unit: MW
    value: total_mw if first(existing_mw, 0) == 0 or existing_is_itemized else first(planned_mw, 0)
  supported_mw:
    title: The total, less the sites not approved
    unit: MW
    value: max(total_mw - withheld_mw, 0)
  approved_mw:
    title: Approved
    unit: MW
    value: supported_mw if plan_stands else 0
    reading: A plan must be complete and on time, so nothing is approved from one that is not.
  is_contested:
    title: Another entity claims the site
    cite: *sites
    value: rivals > 0
  has_letter:
    title: It has a letter of support in time
    cite: *sites
    value: first(letter_on <= letters_due, false)
  rival_has_letter:
    title: A rival has a letter of support in time
    cite: *sites
    value: first(rival_letter_on <= letters_due, false)

tables:
  need:
    title: Whether a field must be given
    hit: first
    inputs: [field, is_legacy_dlc]
    choices: [required, advised, not_needed]
    rows:
      - {id: no-legacy-control, when: {field: [cycling_strategy, switch_operability_pct], is_legacy_dlc: false}, then: not_needed}
      - {id: if-any, when: {field: [account, equipment, regulatory_assumptions, officer, title, signed_on]}, then: advised}
      - {id: otherwise, then: required}
  site_status:
    title: Whether a site is approved
    cite: *sites
    hit: unique
    inputs: [is_contested, has_letter, rival_has_letter]
    choices: [uncontested, supported, unsupported, two_letters]
    rows:
      - {id: alone, when: {is_contested: false}, then: uncontested}
      - {id: only-letter, when: {is_contested: true, has_letter: true, rival_has_letter: false}, then: supported}
      - {id: no-letter, when: {is_contested: true, has_letter: false}, then: unsupported}
      - {id: several-letters, when: {is_contested: true, has_letter: true, rival_has_letter: true}, then: two_letters}
  site_withheld_mw:
    title: The site's MW that is not approved
    cite: *sites
    unit: MW
    hit: unique
    inputs: [site_status]
    rows:
      - {id: approved, when: {site_status: [uncontested, supported]}, then: 0}
      - {id: withheld, when: {site_status: [unsupported, two_letters]}, then: "first(value_mw, 0)"}
  outcome:
    title: Outcome
    hit: first
    inputs: [is_late, has_gaps, has_withheld]
    choices: [accepted, adjusted, incomplete, rejected]
    rows:
      - {id: late, when: {is_late: true}, then: rejected}
      - {id: incomplete, when: {has_gaps: true}, then: incomplete}
      - {id: sites-withheld, when: {has_withheld: true}, then: adjusted}
      - {id: accepted, then: accepted}

checks:
  missing_field:
    title: Required information is missing
    each: blank
    when: need == 'required'
    severity: adverse
    message: "{field} is missing, at {place}."
    cure: Fill it in.
  advised_field:
    title: Expected information is missing
    each: blank
    when: need == 'advised'
    severity: note
    message: "{field} is not given, at {place}."
    cure: Give it if it is known or applies.
  late:
    title: The plan is late
    each: plan
    when: is_late
    severity: adverse
    message: It was submitted on {submitted_on}, after the deadline of {deadline}.
    cure: Submit it for the following year's forecast.
  no_tariff:
    title: No approved tariff or order
    each: plan
    when: tariff_denied
    severity: adverse
    message: The plan says that it has no approved tariff or order.
    cure: Name it in tariff_or_order once the RERRA has approved it.
  impacts_as_fractions:
    title: The impacts look like fractions
    cite: Manual 19, Attachment D, Program Details
    each: program
    when: highest_impact_pct <= 1
    severity: adverse
    message: No impact is above {highest_impact_pct}%.
    cure: Give pct from 0 to 100.
  history_not_seen:
    title: The historic impacts were not checked
    cite: *history
    each: program
    when: history_unseen
    severity: note
    message: They are in a file that the plan names, which this review does not read.
    cure: Staff should confirm that it came with the plan.
  segment_behind:
    title: A segment's schedule is behind its value
    cite: Manual 19, Attachment D, Schedule
    each: milestone
    when: summers > 0 and round(scheduled_mw, 3) < round(itemized_mw, 3)
    severity: warning
    message: The schedule has {scheduled_mw} MW by the first summer, against the segment's {itemized_mw} MW.
    cure: Make them agree.
  unsigned:
    title: No signed certification
    cite: &certification "Manual 19, Attachment D, Officer Certification Form"
    each: plan
    when: not first(signed, false)
    severity: adverse
    message: The plan has no signed officer certification.
    cure: Make the form with `loadrules peak-shaving certify`, have an officer sign it, and record that under certification.
  signed_later:
    title: The certification came after the plan
    cite: *certification
    each: plan
    when: signed_on > submitted_on
    severity: adverse
    message: The certification is dated {signed_on}, so it cannot have come with the plan on {submitted_on}.
    cure: Correct the date, or give the day on which both were in hand as submitted_on.
  changed_since_signing:
    title: The plan is not the one certified
    cite: *certification
    each: plan
    when: not digest_matches
    severity: adverse
    message: The digest on the certification is not this plan's, so the plan has changed since.
    cure: Certify the plan again.
  unbound:
    title: The certification names no digest
    cite: *certification
    each: plan
    when: signed and not known(digest_matches)
    severity: note
    message: Nothing shows that the plan is unchanged since it was certified.
    cure: Copy the form's plan digest to plan_digest.
  no_studies:
    title: Legacy direct load control without its studies
    cite: Manual 19, Attachment D, Description and Key Assumptions
    each: plan
    when: is_legacy_dlc and not first(has_studies and studies_provided, false) and not first(radio_signal and uses_deemed_savings, false)
    severity: adverse
    message: Nothing supports the impact for each customer.
    cure: List the load research studies with their dates and provide copies. A program that uses a radio signal may take the deemed savings report in their place.
  wrong_segment:
    title: The size does not fit the segment
    cite: *segments
    each: customer
    when: segment not in ['residential', 'commercial'] and segment != industrial_size
    severity: adverse
    message: A PLC of {size_kw} kW is {industrial_size}, not {segment}, at {place}.
    cure: Correct the segment or the PLC.
  shaves_too_much:
    title: More is shaved than is used
    cite: *segments
    each: customer
    when: shaving_kw > size_kw
    severity: warning
    message: The peak shaving value of {shaving_kw} kW is above the PLC of {size_kw} kW, at {place}.
    cure: Check both.
  listed_again:
    title: A site is listed twice
    cite: *sites
    each: customer
    when: listed_twice
    severity: adverse
    message: The same entity claims this site more than once, at {place}.
    cure: Keep one claim. For separate accounts at one address, give each its account.
  does_not_add_up:
    title: Segments and sites do not equal the summary
    cite: *segments
    each: zone
    when: round(itemized_mw, 3) != round(to_itemize_mw, 3)
    severity: adverse
    message: Segments plus sites come to {itemized_mw} MW, and the summary to {to_itemize_mw} MW.
    cure: Make them equal.
  programs_disagree:
    title: The programs do not equal the summary
    cite: &details "Manual 19, Attachment D, Program Details"
    each: zone
    when: round(programs_mw, 3) != round(total_mw, 3)
    severity: adverse
    message: The zone's programs come to {programs_mw} MW, and the summary to {total_mw} MW.
    cure: Make them equal.
  schedule_short:
    title: The schedule does not deliver the total
    cite: &schedule "Manual 19, Attachment D, Schedule"
    each: zone
    when: round(scheduled_mw, 3) < round(total_mw, 3)
    severity: adverse
    message: The schedule has {scheduled_mw} MW under contract by the first summer, against a total of {total_mw} MW.
    cure: Complete the schedule, or lower the total.
  impact_table_short:
    title: The impact table is incomplete
    cite: *details
    each: program
    when: known(uncovered_hours)
    severity: adverse
    message: The impact table has no entry at or below the trigger of {thi_trigger} for hours ending {uncovered_hours}.
    cure: Give each hour of the program an impact from the trigger upward.
  no_history:
    title: No historic impacts
    cite: *history
    each: program
    when: not has_history
    severity: adverse
    message: No hourly load impacts are given.
    cure: Give them under history, or name their file in history_file. `loadrules peak-shaving triggers` estimates them.
  history_short:
    title: The history does not go back far enough
    cite: *history
    each: program
    when: has_history and first(history_from > history_start, true)
    severity: adverse
    message: The impacts must go back to {history_start}, and history_from is {history_from}.
    cure: Estimate them on weather from that date, and state it in history_from.
  history_too_large:
    title: A historic impact is above the program's value
    cite: *history
    each: program
    when: history_peak_mw > participating_mw
    severity: warning
    message: An hour's impact of {history_peak_mw} MW is above the program's {participating_mw} MW.
    cure: Check the unit.
  unscheduled:
    title: A segment is not in the schedule
    cite: *schedule
    each: milestone
    when: summers == 0
    severity: adverse
    message: The plan has customers in this zone and segment, and the schedule has none.
    cure: Give their cumulative number and MW for each summer.
  schedule_stops:
    title: The schedule does not cover the horizon
    cite: *schedule
    each: milestone
    when: 0 < summers < horizon_summers
    severity: warning
    message: The schedule gives {summers} of the forecast's {horizon_summers} summers.
    cure: Give every summer.
  schedule_falls:
    title: Cumulative figures fall
    cite: *schedule
    each: milestone
    when: falls
    severity: warning
    message: The cumulative customers or MW fall from one summer to a later one.
    cure: Give running totals, not each year's additions.
  site_unsupported:
    title: A site claimed twice, with no letter of support
    cite: *sites
    each: claim
    when: site_status == 'unsupported'
    severity: adverse
    message: Another entity claims this site too, and it has no letter of support in time, so its {site_withheld_mw} MW is not approved.
    cure: >-
      PJM gives notice by {notice_due}. A letter of support from the customer by {letters_due} approves it only if no other entity has one. Another has one in time: {rival_has_letter}.
  site_two_letters:
    title: A site with letters for several entities
    cite: *sites
    each: claim
    when: site_status == 'two_letters'
    severity: adverse
    message: The customer has given letters of support to more than one entity, so its {site_withheld_mw} MW is approved for none.
    cure: Have the customer withdraw the other letter by {letters_due}.
  site_supported:
    title: A site claimed twice, and supported
    cite: *sites
    each: claim
    when: site_status == 'supported'
    severity: note
    message: Another entity claims this site too. This plan alone has a letter of support, so the site is approved.
    cure: None needed.

cases:
  - {name: the deadline itself is on time, given: {submitted_on: 2026-09-16, deadline: 2026-09-16, gaps: 0, has_withheld: false}, expect: {outcome: accepted, notice_due: 2026-09-30}}
  - {name: the day after is late, given: {submitted_on: 2026-09-17, deadline: 2026-09-16}, expect: {outcome: rejected, late: true}}
  - {name: just under 3 MW is small, given: {size_kw: 2999.9, segment: small_industrial}, expect: {wrong_segment: false}}
  - {name: 3 MW is medium, given: {size_kw: 3000, segment: small_industrial}, expect: {industrial_size: medium_industrial, wrong_segment: true}}
  - {name: so is 10 MW, given: {size_kw: 10000}, expect: {industrial_size: medium_industrial}}
  - {name: more is large, given: {size_kw: 10000.1}, expect: {industrial_size: large_industrial}}
  - {name: a commercial customer may be any size, given: {size_kw: 20000, segment: commercial}, expect: {wrong_segment: false}}
  - {name: only legacy control needs a cycling strategy, given: {field: cycling_strategy, is_legacy_dlc: false}, expect: {need: not_needed}}
  - {name: it does, given: {field: cycling_strategy, is_legacy_dlc: true}, expect: {missing_field: true, no_studies: true}}
  - {name: a radio program may take deemed savings, given: {is_legacy_dlc: true, radio_signal: true, uses_deemed_savings: true}, expect: {no_studies: false}}
  - {name: another may not, given: {is_legacy_dlc: true, radio_signal: false, uses_deemed_savings: true}, expect: {no_studies: true}}
  - {name: segments and sites equal existing plus planned, given: {existing_mw: 2, planned_mw: 8, itemized_mw: 8}, expect: {does_not_add_up: true}}
  - {name: or planned alone, set: {existing_is_itemized: false}, given: {existing_mw: 2, planned_mw: 8, itemized_mw: 8}, expect: {does_not_add_up: false}}
  - name: the only letter of support wins the site
    given: &contested {first_summer: 2027, rivals: 1, letter_on: 2026-10-15, customers: 1, shaving_kw: 500}
    expect: {site_status: supported, site_withheld_mw: 0}
  - {name: a late letter is none, given: {<<: *contested, letter_on: 2026-10-16}, expect: {site_status: unsupported, site_withheld_mw: 0.5}}
  - {name: two letters lose it for both, given: {<<: *contested, rival_letter_on: 2026-10-01}, expect: {site_status: two_letters, site_withheld_mw: 0.5}}
  - {name: history must reach 1 January 1998, given: {has_history: true, history_from: 1998-01-02}, expect: {history_short: true}}
