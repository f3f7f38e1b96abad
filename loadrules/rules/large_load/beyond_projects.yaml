# The part of a submitter's totals that goes beyond its listed projects, such as demand projected from industry trends.
#
# It is kept apart from the projects. None of it counts unless staff admit it, and then it is Non-Firm.
area: large_load
revisions: [38, 39]
cite: Manual 19, Attachment B, Issue Identification

subjects:
  listed_portion:
    title: One portion of a project in one year, as it is set against its submitter's totals
    borrows: [is_reduction, is_remainder, capacity_mw]
    carries: [stated_mw, requested_mw, after_staff_mw]
    results: [portion_listed_mw, portion_listed_capacity_mw]

  area_year:
    title: One submission's totals for one area of a zone in one year, beside its projects there
    # A zone that is not divided is one area. Projects that name no area of a divided zone are an area with no totals.
    labels:
      submission: {title: The number of the submission, kind: whole}
      submitter: {title: The submitter's name}
    borrows: [zone, area, year, capacity_mw, demand_mw, has_explanation]
    facts:
      listed_mw: {title: Demand of the listed projects in the year, unit: MW}
      listed_then_mw: {title: Demand of the listed projects in the year for which the totals were given, unit: MW}
      listed_capacity_mw: {title: Capacity of the listed projects in the year, unit: MW}
    results: [stated_mw, difference_mw, excess_mw, capacity_difference_mw]

  area_in_zone:
    title: One area in one year, with the sums over its zone's areas
    includes: [area_year]
    carries: [stated_mw, difference_mw, excess_mw]
    facts:
      zone_difference_mw: {title: The zone's totals less its projects, unit: MW}
      zone_excess_mw: {title: Sum of the excess of each of the zone's areas, unit: MW}
      zone_capacity_difference_mw: {title: The zone's total capacity less that of its projects, unit: MW}
    results: [beyond_mw]

  admitted_area:
    title: One area in one year, with staff's decisions and assumptions
    includes: [area_in_zone]
    carries: [beyond_mw]
    borrows: [utilization, last_rpm_year, non_firm_probability, staff_share]
    facts:
      admitted_share: {title: Share of the totals beyond the projects that staff admit}
      admission_mw: {title: Most that staff admit in a year, unit: MW}
      under_admission_mw: {title: Totals beyond the projects in all the areas that the same decision covers, unit: MW}
      has_unsized_row: {title: "Some project or total of the submission lacks its zone, a year or a demand", kind: flag}
      is_in_two_files: {title: Another submission of the same submitter has load in the zone, kind: flag}
    results: &steps [admitted_mw, is_beyond_untestable, beyond_utilized_mw, beyond_after_auction_mw,
                     beyond_after_probability_mw, beyond_after_staff_mw]

  reconciled_area:
    title: One area in one year, with its zone's reconciliation factor
    includes: [admitted_area]
    carries: *steps
    borrows: [factor]
    results: [beyond_accepted_mw, is_beyond_cut]

  zone_beyond:
    title: One submission's totals for one zone, in the year in which they go furthest beyond its projects
    findings_about: [subject]
    labels:
      submission: {title: The number of the submission, kind: whole}
      subject: {title: The submitter and the zone}
    borrows: [year, has_explanation, unlisted_states, place]
    carries: [beyond_mw, admitted_mw, beyond_accepted_mw]
    facts:
      has_admission: {title: Staff recorded a decision to admit some of the zone's totals, kind: flag}
      most_untestable_mw: {title: Most admitted demand that is left out because it cannot be tested, unit: MW}

parameters:
  least_beyond_mw:
    title: Least by which a zone's totals must pass its projects to count as going beyond them
    cite: loadrules, a guard against slips
    kind: number
    minimum: 0
    value: 1
    unit: MW
    reading: Totals that pass the projects' sum by less than this are taken to be that sum, rounded.

formulas:
  # What the listed projects account for
  portion_listed_mw:
    title: Demand that a portion accounts for in the totals
    unit: MW
    # An addition accounts for all that it requests, and a closure for only what counts. So neither a project that the
    # review cuts nor a closure that staff have not verified makes room under the totals.
    value: after_staff_mw if is_reduction else requested_mw
  portion_listed_capacity_mw:
    title: Capacity that a portion accounts for in the totals
    unit: MW
    # A project's capacity is on both of its portions' rows, and is counted on the first. A closure frees its
    # capacity in the share in which its demand counts.
    value: >-
      0 if is_remainder
      else first(abs(first(capacity_mw, stated_mw)) * after_staff_mw / abs(stated_mw), 0) if is_reduction
      else first(capacity_mw, stated_mw)

  # How far the totals go beyond the projects. Each area's *difference* is its total less its projects, and may be
  # negative. Its *excess* is the positive part. The zone's difference is then shared among the areas by their excess.
  capacity_difference_mw:
    title: The area's total capacity less that of its projects
    unit: MW
    value: first(capacity_mw, 0) - listed_capacity_mw
  difference_mw:
    title: The area's total demand less that of its projects
    unit: MW
    # A total holds until the next one, and a project that shrinks meanwhile must not leave room under it.
    value: stated_mw - max(listed_mw, listed_then_mw)
  excess_mw:
    title: Added demand in the area's totals that no listed project accounts for
    unit: MW
    # A closure in an area or a year with no totals is not a gap in those totals.
    value: max(difference_mw, 0) if stated_mw != 0 else 0
  beyond_mw:
    title: Demand in the totals beyond the listed projects
    unit: MW
    value: >-
      excess_mw * first(min(zone_difference_mw / zone_excess_mw, 1), 0) if zone_difference_mw >= least_beyond_mw
      else 0
    reading: >-
      Totals are set against the projects as requested, and against closures only as far as they count. This
      is done for a whole zone, and the result is shared among the areas whose own totals pass their own projects.

  # What staff admit, and the steps of Non-Firm demand
  admitted_mw:
    title: Demand beyond the projects that staff admit as Non-Firm
    unit: MW
    value: beyond_mw * first(admitted_share, min(admission_mw / under_admission_mw, 1), 0)
    reading: >-
      Totals beyond the projects "will be considered". They count only as far as staff admit them, with a reason, and then
      take the steps of any Non-Firm demand. They have no site or online date, so no duplicate or ramp is applied.
  is_beyond_untestable:
    title: Whether the admitted demand cannot be tested
    # A project with no demand would pass its MW to the totals, where its own cuts would not reach them. And one file's
    # totals may take in the projects of another.
    value: has_unsized_row or is_in_two_files or (known(utilization) and not known(capacity_mw))
  beyond_utilized_mw:
    title: Admitted demand after the industry's utilization
    unit: MW
    # It is cut in the proportion that holds the zone's demand beyond the projects to that share of its capacity beyond them.
    value: >-
      0 if is_beyond_untestable
      else admitted_mw * first(min(utilization * max(zone_capacity_difference_mw, 0) / zone_difference_mw, 1), 1)
  beyond_after_auction_mw:
    title: Admitted demand after the auction years are taken out
    unit: MW
    value: beyond_utilized_mw if is_after_auctions else 0
  beyond_after_probability_mw:
    title: Admitted demand after the Non-Firm probability
    unit: MW
    value: beyond_after_auction_mw * first(non_firm_probability, 1)
  beyond_after_staff_mw:
    title: Admitted demand after staff's decisions on the whole submission
    unit: MW
    value: beyond_after_probability_mw * staff_share
  beyond_accepted_mw:
    title: Demand accepted beyond the projects
    unit: MW
    value: beyond_after_staff_mw * factor
  is_beyond_cut:
    title: Whether totals that are part of the request are not accepted in full
    value: (has_explanation or admitted_mw > 0) and beyond_accepted_mw < beyond_mw
    reading: >-
      Totals beyond the projects are part of the request if the submitter explains them, or staff admit some. Others may
      be a slip: they are shown, and do not change the outcome.

checks:
  beyond_not_admitted:
    title: Totals go beyond the listed projects
    each: zone_beyond
    when: beyond_mw > 0 and has_explanation and not has_admission
    severity: warning
    message: >-
      The totals for {year} are {beyond_mw} MW more than the listed projects. Staff have not admitted that demand, so it
      does not count.
    cure: List the projects behind it, or give staff the method. They may admit it as Non-Firm.
  beyond_unexplained:
    title: Totals go beyond the listed projects, with no explanation
    each: zone_beyond
    when: beyond_mw > 0 and not has_explanation and not has_admission
    severity: warning
    message: >-
      The totals for {year} are {beyond_mw} MW more than the listed projects, and the submission does not say why. That
      demand does not count.
    cure: List the projects behind it, or give the method in totals_explanation. Staff may admit it as Non-Firm.
  beyond_admitted:
    title: Staff admitted totals beyond the listed projects
    each: zone_beyond
    when: beyond_mw > 0 and has_admission
    severity: note
    message: >-
      The totals for {year} are {beyond_mw} MW more than the listed projects. Staff admitted {admitted_mw} MW of that as
      Non-Firm, and {beyond_accepted_mw} MW is accepted.
    cure: Only a listed project can be Firm.
  nothing_to_admit:
    title: Staff admitted totals that do not go beyond the projects
    cite: loadrules, a guard against slips
    each: zone_beyond
    when: beyond_mw == 0 and has_admission
    severity: warning
    message: The listed projects account for all of the zone's totals, so the decision to admit more changes nothing here.
    cure: To raise a project's figure, staff record an override.
  beyond_untestable:
    title: Admitted totals cannot be tested
    each: zone_beyond
    when: most_untestable_mw > 0
    severity: warning
    message: >-
      Up to {most_untestable_mw} MW that staff admitted does not count yet. A project or a total lacks its zone, a year or
      a demand; or the totals lack their capacity; or the submitter has load in this zone in another file too.
    cure: Fill in the blank, and put all of a zone's projects and totals in one submission.
  beyond_without_rerra:
    title: Totals beyond the projects are in a state with no RERRA record
    cite: Manual 19, Attachment B, Relevant Electric Retail Regulatory Authority Review
    each: zone_beyond
    when: beyond_mw > 0 and (has_explanation or has_admission) and known(unlisted_states)
    severity: adverse
    by_revision: {38: {severity: warning}}
    message: The zone is in {unlisted_states}, for which there is no RERRA record, at {place}.
    cure: Offer that state's RERRA a review, and add its record.

cases:
  # What the listed projects account for
  - name: an addition accounts for its request and its capacity
    given: &portion
      {is_reduction: false, is_remainder: false, capacity_mw: 200, stated_mw: 140, requested_mw: 140, after_staff_mw: 0}
    expect: {portion_listed_mw: 140, portion_listed_capacity_mw: 200}
  - name: its remainder does not count the capacity again
    given: {<<: *portion, is_remainder: true}
    expect: {portion_listed_capacity_mw: 0}
  - name: a closure accounts for only what counts
    given: {<<: *portion, is_reduction: true, requested_mw: -140}
    expect: {portion_listed_mw: 0, portion_listed_capacity_mw: 0}
  - name: and frees its capacity in that share
    given: {<<: *portion, is_reduction: true, capacity_mw: -200, stated_mw: -140, after_staff_mw: -70}
    expect: {portion_listed_mw: -70, portion_listed_capacity_mw: -100}
  - name: one that has not begun frees none
    given: {<<: *portion, is_reduction: true, stated_mw: 0}
    expect: {portion_listed_capacity_mw: 0}
  - name: the capacity beyond the projects
    given: {capacity_mw: 2000, listed_capacity_mw: 200}
    expect: {capacity_difference_mw: 1800}
  - name: a blank capacity is none
    given: {listed_capacity_mw: 200}
    expect: {capacity_difference_mw: -200}

  # How far the totals go beyond the projects
  - name: totals of 1,400 MW go 1,260 MW beyond a project of 140 MW
    given: &trend {demand_mw: 1400, listed_mw: 140, listed_then_mw: 140, zone_difference_mw: 1260, zone_excess_mw: 1260}
    expect: {difference_mw: 1260, beyond_mw: 1260}
  - name: a project that grows while a total holds takes its room
    given: {<<: *trend, listed_mw: 400}
    expect: {excess_mw: 1000}
  - name: one that shrinks gives none back
    given: {<<: *trend, listed_mw: 40}
    expect: {excess_mw: 1260}
  - name: totals below the projects have no excess
    given: {demand_mw: 100, listed_mw: 140, listed_then_mw: 140, zone_difference_mw: -40, zone_excess_mw: 0}
    expect: {excess_mw: 0, beyond_mw: 0}
  - name: nor has an area with a closure and no totals
    given: {demand_mw: 0, listed_mw: -80, listed_then_mw: -80, zone_difference_mw: 80, zone_excess_mw: 0}
    expect: {excess_mw: 0, beyond_mw: 0}
  - name: projects elsewhere in the zone take their share of an area's excess
    given: {excess_mw: 300, zone_difference_mw: 200, zone_excess_mw: 400}
    expect: {beyond_mw: 150}
  - name: a closure elsewhere in the zone adds nothing to it
    given: {excess_mw: 300, zone_difference_mw: 500, zone_excess_mw: 400}
    expect: {beyond_mw: 300}
  - name: less than 1 MW is rounding
    given: {excess_mw: 0.9, zone_difference_mw: 0.9, zone_excess_mw: 0.9}
    expect: {beyond_mw: 0}
  - name: 1 MW is not
    given: {excess_mw: 1, zone_difference_mw: 1, zone_excess_mw: 1}
    expect: {beyond_mw: 1}

  # What staff admit
  - name: nothing counts that staff have not admitted
    given: &beyond
      beyond_mw: 1000
      demand_mw: 1400
      capacity_mw: 1400
      year: 2030
      last_rpm_year: 2029
      staff_share: 1
      factor: 1
      has_unsized_row: false
      is_in_two_files: false
      zone_difference_mw: 1000
      zone_capacity_difference_mw: 1000
      has_explanation: true
    expect: {beyond_accepted_mw: 0, is_beyond_cut: true}
  - name: totals that nobody explains or admits are no part of the request
    given: {<<: *beyond, has_explanation: false}
    expect: {is_beyond_cut: false}
  - name: they are once staff admit some
    given: {<<: *beyond, has_explanation: false, admitted_share: 0.0005}
    expect: {beyond_accepted_mw: 0.5, is_beyond_cut: true}
  - name: staff may admit all of it
    given: &admitted {<<: *beyond, admitted_share: 1}
    expect: {beyond_accepted_mw: 1000, is_beyond_cut: false}
  - name: a figure in MW is shared among the areas that it covers
    given: {<<: *beyond, admission_mw: 600, under_admission_mw: 2000}
    expect: {admitted_mw: 300}
  - name: it never raises the totals
    given: {<<: *beyond, admission_mw: 6000, under_admission_mw: 2000}
    expect: {admitted_mw: 1000}

  # The steps of Non-Firm demand
  - name: admitted demand takes utilization, probability, a discount and reconciliation
    given: {<<: *admitted, utilization: 0.7, non_firm_probability: 0.5, staff_share: 0.8, factor: 0.25}
    expect: {beyond_utilized_mw: 700, beyond_accepted_mw: 70}
  - name: totals below the industry's utilization are not raised
    given: {<<: *admitted, utilization: 0.7, zone_capacity_difference_mw: 4000}
    expect: {beyond_utilized_mw: 1000}
  - name: projects that take up all the capacity leave nothing
    given: {<<: *admitted, utilization: 0.7, zone_capacity_difference_mw: -1}
    expect: {beyond_utilized_mw: 0}
  - name: it counts for nothing in an auction year
    given: {<<: *admitted, year: 2029}
    expect: {beyond_accepted_mw: 0}
  - name: nor with no capacity for the industry's utilization
    given: {<<: *admitted, utilization: 0.7, capacity_mw: blank}
    expect: {beyond_accepted_mw: 0}
  - name: totals need no capacity that would limit nothing
    given: {<<: *admitted, capacity_mw: blank}
    expect: {beyond_accepted_mw: 1000}
  - name: nothing counts while a project's size is unknown
    given: {<<: *admitted, has_unsized_row: true}
    expect: {beyond_accepted_mw: 0}
  - name: nor while the submitter has the zone in two files
    given: {<<: *admitted, is_in_two_files: true}
    expect: {beyond_accepted_mw: 0}

  # Findings
  - name: explained totals wait for staff
    given: &zone {beyond_mw: 0.5, has_explanation: true, has_admission: false, most_untestable_mw: 0}
    expect: {beyond_not_admitted: true, beyond_unexplained: false, beyond_admitted: false, beyond_untestable: false}
  - name: unexplained totals are pointed out as such
    given: {<<: *zone, has_explanation: false}
    expect: {beyond_not_admitted: false, beyond_unexplained: true}
  - name: an admission is noted
    given: {<<: *zone, has_admission: true}
    expect: {beyond_admitted: true, beyond_not_admitted: false, beyond_unexplained: false, nothing_to_admit: false}
  - name: so is one of unexplained totals
    given: {<<: *zone, has_explanation: false, has_admission: true}
    expect: {beyond_admitted: true, beyond_unexplained: false}
  - name: an admission with nothing beyond the projects is pointed out
    given: {<<: *zone, beyond_mw: 0, has_admission: true}
    expect: {nothing_to_admit: true, beyond_admitted: false}
  - name: totals that match the projects need no word
    given: {<<: *zone, beyond_mw: 0}
    expect: {beyond_not_admitted: false, nothing_to_admit: false}
  - name: explained or not
    given: {<<: *zone, beyond_mw: 0, has_explanation: false}
    expect: {beyond_unexplained: false}
  - name: admitted demand that a blank keeps out has its own finding
    given: {<<: *zone, most_untestable_mw: 0.5}
    expect: {beyond_untestable: true}
  - name: requested totals need a RERRA record for their zone
    given: &unlisted {<<: *zone, unlisted_states: IL}
    expect: {beyond_without_rerra: true}
  - name: so do admitted ones
    given: {<<: *unlisted, has_explanation: false, has_admission: true}
    expect: {beyond_without_rerra: true}
  - name: those that are no part of the request do not
    given: {<<: *unlisted, has_explanation: false}
    expect: {beyond_without_rerra: false}
  - name: nor do totals that the projects account for
    given: {<<: *unlisted, beyond_mw: 0}
    expect: {beyond_without_rerra: false}
