# Which sites answer for a registration in the yearly test, when the book changes during the year.
area: settle
revisions: [38, 39]
cite: Manual 18, section 8.7

subjects:
  roster:
    title: One registration, with the days of the first tests that bear on it
    findings_about: [registration_id]
    labels:
      registration_id: {title: The registration}
    borrows: [product, resource_day_kw]
    facts:
      registration_tested_on: {title: Day of the registration's first test, kind: date}
      resource_tested_on: {title: Day of the first test in its resource, kind: date}
      zone_tested_on: {title: Day of the first test of its zone and product, kind: date}
    results: [roster_day]

  changed_registration:
    title: One registration that had other sites in a test or an event than on its roster day
    findings_about: [registration_id]
    labels:
      registration_id: {title: The registration}
    facts:
      sites_off_roster: {title: Those other sites, kind: text}
    carries: [roster_day]

  moved_site:
    title: One row of a site that has several registrations in the year, and was tested in one
    findings_about: [location_id]
    labels:
      location_id: {title: The location}
    facts:
      called_under: {title: "The row's registration, which had a test or an event that could be elected", kind: text}
      tested_under: {title: The registration in which the site was first tested, kind: text}
    results: [site_result_counts]

formulas:
  roster_day:
    title: The day whose sites answer for the registration
    # PRD has no summer average to share, and a resource that committed nothing at its zone's test is tested by itself.
    value: >-
      registration_tested_on if product == 'prd'
      else zone_tested_on if resource_day_kw > 0
      else resource_tested_on
    reading: >-
      The sites that a registration had on the day of the first test answer for it in any retest or elected event too. One
      that came later or left earlier is left out, so that a site and its replacement never both count.
  site_result_counts:
    title: Whether the site has a part in this registration's result
    value: called_under == tested_under
    reading: >-
      Only one result is used for each site. One that changes registration counts in the registration in which it was first
      tested, and is left out of the other's. If the first has a retest or an elected event without it, its test stands.

checks:
  tested_apart:
    title: A registration was first tested after the rest of its zone
    each: roster
    when: registration_tested_on > roster_day
    severity: warning
    message: >-
      PJM tests a zone's registrations together, but this one was first tested on {registration_tested_on}, and others on
      {roster_day}. It answers for the sites and the commitment that it had on the earlier day.
    cure: Check the tests' dates and registrations. If they are right, ask PJM how it counts the later test.
  site_off_roster:
    title: Some sites were not in the registration when it was tested
    each: changed_registration
    when: known(sites_off_roster)
    severity: warning
    message: >-
      It did not hold {sites_off_roster} on {roster_day}, the day of the first test. So their drops are left out of any later
      test, and of any elected event. The manual does not say how such a site counts.
    cure: If the charge depends on them, ask PJM.
  site_counts_once:
    title: A site that changed registration counts only once
    each: moved_site
    when: not site_result_counts
    severity: warning
    message: >-
      It was tested in {tested_under}, and only one result is used for each site. So it counts there, and is left out of any
      test of {called_under}, and of any event that is elected for that registration.
    cure: If PJM takes the two for one registration, give both rows the same registration, each with its own dates.

cases:
  - name: a registration answers for its sites on the day of its zone's first test
    given: &staggered
      product: capacity_performance
      resource_day_kw: 0.5
      registration_tested_on: 2026-09-09
      resource_tested_on: 2026-08-12
      zone_tested_on: 2026-07-15
    expect: {roster_day: 2026-07-15, tested_apart: true}
  - name: a resource that committed nothing then goes by its own first test
    given: {<<: *staggered, resource_day_kw: 0}
    expect: {roster_day: 2026-08-12}
  - name: PRD goes by each registration's own
    given: {<<: *staggered, product: prd}
    expect: {roster_day: 2026-09-09, tested_apart: false}
  - name: a site that was not there that day is named
    given: {sites_off_roster: L2}
    expect: {site_off_roster: true}
  - name: a site counts in the registration in which it was first tested
    given: {called_under: old, tested_under: old}
    expect: {site_result_counts: true, site_counts_once: false}
  - name: it does not count in another
    given: {called_under: new, tested_under: old}
    expect: {site_result_counts: false, site_counts_once: true}
