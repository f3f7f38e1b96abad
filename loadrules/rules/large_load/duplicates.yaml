# Load that a customer has asked for at several sites, and will build at only some.
area: large_load
revisions: [38, 39]
cite: Manual 19, Attachment B, Issue Identification

formulas:
  is_questioned:
    title: Whether the project may be a duplicate
    # Only an answer of no clears a project. A blank counts as no response.
    value: >-
      not is_reduction and not is_contracted
      and first(duplicate_answer, 'no_response') != 'no'
  has_duplicate_details:
    title: Whether sites, locations and MW are given
    value: known(duplicate_sites) and has_duplicate_locations and known(duplicate_mw)
  duplicates_apply:
    title: Whether duplicates change the figures
    value: is_questioned
    by_revision: {38: {value: "false"}}
  is_allocated:
    title: Whether staff allocated the duplicative demand
    cite: Manual 19, Attachment B, Issue Verification
    value: known(allocated_share)
  duplicative_share:
    title: Share of the project that is duplicative
    cite: Manual 19, Attachment B, Issue Verification
    # All of it, if staff allocate a project that does not say how many MW are duplicative.
    value: first(min(duplicate_mw / largest_mw, 1), 1)
  fewest_sites:
    title: Fewest sites that a duplicate with these locations can have
    cite: Manual 19, Attachment B, Issue Verification
    unit: sites
    value: max(sites_named, 2)
  site_share:
    title: Share of the duplicative demand that is expected at this site
    cite: Manual 19, Attachment B, Issue Verification
    value: first(allocated_share, 1 / max(duplicate_sites, fewest_sites))
  kept_share:
    title: Share of the project that is kept after duplicates
    cite: Manual 19, Attachment B, Issue Verification
    # A discounted project loses the part of its duplicative demand that is expected at the other sites.
    value: >-
      0 if duplicate == 'removed'
      else 1 - duplicative_share * (1 - site_share) if duplicate == 'discounted'
      else 1
    reading: >-
      The duplicative MW, as a share of the project's largest demand, is kept at one over the number of sites. Every
      year's capacity and demand are cut in that proportion.

tables:
  duplicate:
    title: Treatment as a duplicate
    hit: first
    inputs: [duplicates_apply, is_allocated, has_duplicate_details, has_justification]
    choices: [none, discounted, removed, justified]
    reading: >-
      Only projects with neither an ESO nor a CC are asked. One that answers yes, or does not answer, without sites,
      locations and MW is removed, unless it gives a justification.
    rows:
      - {id: not-in-question, when: {duplicates_apply: false}, then: none}
      - {id: allocated, when: {is_allocated: true}, then: discounted}
      - {id: details, when: {has_duplicate_details: true}, then: discounted}
      - {id: justified, when: {has_justification: true}, then: justified}
      - {id: no-details, then: removed}

checks:
  duplicate_discounted:
    title: Discounted as a duplicate
    cite: Manual 19, Attachment B, Issue Verification
    each: project
    when: duplicate == 'discounted'
    severity: warning
    message: The request is duplicative, so {kept_share} of it is kept.
    cure: >-
      Withdrawing the other requests, or an ESO or CC, would restore it. So may staff, if this site has cleared
      hurdles that the others have not.
  duplicate_removed:
    title: Removed as a duplicate
    each: project
    when: duplicate == 'removed'
    severity: adverse
    message: >-
      The customer has not said that it is no duplicate, and sites, locations and MW are not all given. Its
      {largest_mw} MW is removed.
    cure: >-
      Get the customer's answer; or give the number of sites, the other locations and the duplicative MW; or give a
      justification.
  duplicate_justified:
    title: A possible duplicate is kept on its justification
    each: project
    when: duplicate == 'justified'
    severity: warning
    message: It may be a duplicate, and is kept whole on the submitter's justification.
    cure: Staff should weigh the justification, and record a decision if they do not accept it.
  possible_duplicate:
    title: The project may be a duplicate
    revisions: [38]
    each: project
    when: is_questioned
    severity: warning
    message: It may be a duplicate. Under revision 38 that is advisory, and nothing is cut.
    cure: Staff may record a discount.
  allocation_unused:
    title: Staff allocated a project that is not treated as a duplicate
    each: project
    when: is_allocated and not duplicates_apply
    severity: warning
    message: Staff allocated its duplicative demand, but it is not treated as a duplicate, so nothing changes.
    cure: Record a discount in its place.
  duplicate_too_large:
    title: The duplicative MW is more than the project's demand
    each: project
    when: duplicate == 'discounted' and duplicate_mw > largest_mw
    severity: warning
    message: >-
      The duplicative {duplicate_mw} MW is more than the project's largest demand of {largest_mw} MW, so all of it is
      taken as duplicative.
    cure: Give the duplicative demand of this project alone.

cases:
  # Who is asked
  - name: a closure is never a duplicate
    given: {is_reduction: true}
    expect: {duplicate: none}
  - name: an ESO is not asked about duplicates
    given: {is_reduction: false, stage: eso, duplicate_answer: "yes"}
    expect: {duplicate: none}
  - name: the answer no is taken
    given: {is_reduction: false, stage: other, duplicate_answer: "no"}
    expect: {duplicate: none, kept_share: 1, allocation_unused: false}
  - name: no answer counts as a duplicate
    given: {is_reduction: false, has_duplicate_locations: false, has_justification: false}
    expect: {duplicate: removed}

  # How much is kept
  - name: one of three sites keeps a third of what is duplicative
    given: &declared
      is_reduction: false
      stage: other
      duplicate_answer: "yes"
      duplicate_sites: 3
      sites_named: 3
      has_duplicate_locations: true
      duplicate_mw: 300
      largest_mw: 400
      has_justification: false
    expect:
      duplicate: discounted
      kept_share: 0.5  # (100 + 300 / 3) / 400
      duplicate_discounted: true
      duplicate_justified: false
      duplicate_removed: false
      duplicate_too_large: false
  - name: staff may allocate it otherwise
    given: {<<: *declared, allocated_share: 0.8}
    expect: {kept_share: 0.85, allocation_unused: false}  # (100 + 300 * 0.8) / 400
  - name: an allocation with no duplicative MW is of the whole project
    given: {<<: *declared, duplicate_mw: blank, allocated_share: 0.8}
    expect: {duplicate: discounted, kept_share: 0.8}
  - name: without locations it is removed
    given: {<<: *declared, has_duplicate_locations: false}
    expect: {duplicate: removed, kept_share: 0, duplicate_removed: true, duplicate_discounted: false}
  - name: without the number of sites it is removed
    given: {<<: *declared, duplicate_sites: blank}
    expect: {duplicate: removed}
  - name: without the duplicative MW it is removed
    given: {<<: *declared, duplicate_mw: blank}
    expect: {duplicate: removed}
  - name: a justification keeps it whole
    given: {is_reduction: false, has_duplicate_locations: false, has_justification: true}
    expect: {duplicate: justified, kept_share: 1, duplicate_justified: true}
  - name: under revision 38 nothing is cut
    revision: 38
    given: *declared
    expect: {kept_share: 1, possible_duplicate: true}

  # Answers that do not add up
  - name: more duplicative MW than the project has is taken as all of it
    given: {<<: *declared, duplicate_sites: 4, duplicate_mw: 401}
    expect: {duplicate_too_large: true, kept_share: 0.25}
  - name: the whole project may be duplicative
    given: {<<: *declared, duplicate_mw: 400}
    expect: {duplicate_too_large: false}
  - name: under revision 38 no cut is claimed
    revision: 38
    given: {<<: *declared, duplicate_mw: 401}
    expect: {duplicate_too_large: false}
  - name: the sites are never fewer than the locations name
    given: {<<: *declared, duplicate_sites: 1}
    expect: {kept_share: 0.5}
  - name: nor fewer than two
    given: {<<: *declared, duplicate_sites: 1, sites_named: 1, duplicate_mw: 400}
    expect: {kept_share: 0.5}
  - name: an allocation to a project with an ESO does nothing
    given: {is_reduction: false, stage: eso, allocated_share: 0.5}
    expect: {allocation_unused: true, kept_share: 1}
