# Customer sites that are claimed more than once, and the letters of support that settle who keeps them.
area: peak_shaving
revisions: [38, 39]
cite: Manual 19, Attachment D, Peak Shaving Value by End-Use Customer Site

subjects:
  # An adverse finding on a claim costs the plan that site's MW. It is not a gap in the plan.
  claim:
    title: A plan's claim to one named site
    findings_about: [subject]
    includes: [customer]
    carries: [value_mw, site_status, site_withheld_mw]

parameters:
  address_words:
    title: Spellings that are taken as the same word in an address
    kind: mapping from text to mapping from text to text
    reading: >-
      Two claims in one zone are to the same site if their accounts match, less punctuation and leading zeros, or if
      their street lines match and nothing else in their addresses disagrees.
    value:
      # Words that end the street line.
      street: {
        street: st, str: st, avenue: ave, av: ave, road: rd, boulevard: blvd, drive: dr, lane: ln, court: ct, place: pl,
        parkway: pkwy, highway: hwy, turnpike: tpke, circle: cir, terrace: ter, square: sq, trail: trl, pike: pike,
        way: way}
      # Words that come before the number of a unit.
      unit: {suite: unit, ste: unit, apartment: unit, apt: unit, unit: unit, building: unit, bldg: unit}
      other: {
        north: n, south: s, east: e, west: w, northeast: ne, northwest: nw, southeast: se, southwest: sw,
        saint: st, mount: mt, route: rt, rte: rt,
        first: 1st, second: 2nd, third: 3rd, fourth: 4th, fifth: 5th, sixth: 6th, seventh: 7th, eighth: 8th, ninth: 9th,
        tenth: 10th}

  address_variants:
    title: Further words by which an address is taken apart
    kind: mapping from text to mapping from text to text
    reading: >-
      Two addresses are also the same site if they have the same house number and street, and one only adds a county, a
      suite or the like. If a detail is in doubt, such as the suite, the ZIP code or a direction, they are a near match:
      staff are told, and nothing is withheld.
    value:
      # More words that end the street line.
      street: {
        alley: aly, crossing: xing, expressway: expy, freeway: fwy, loop: loop, plaza: plz, pky: pkwy, pk: pike}
      # Words before the number of a route, and the system that each names. `route` names none.
      route: {
        hwy: route, rt: route, rd: route, us: us, u: us, s: route, i: interstate, interstate: interstate,
        county: county, cr: county, state: state, st: state, sr: state,
        de: state, il: state, in: state, ky: state, md: state, m: state, mi: state, nc: state, nj: state, oh: state,
        pa: state, tn: state, va: state, wv: state, ohio: state, illinois: state, indiana: state}
      # House numbers in words.
      number: {one: "1", two: "2", three: "3", four: "4", five: "5", six: "6", seven: "7", eight: "8", nine: "9"}
      other: {
        floor: unit, fl: unit, room: unit, rm: unit, co: county, cnty: county, fort: ft, center: ctr, centre: ctr,
        township: twp, heights: hts}

formulas:
  is_contested:
    title: Whether another entity claims the site
    value: rivals > 0
  has_letter:
    title: Whether the claim has a letter of support in time
    value: first(letter_on <= letters_due, false)
  rival_has_letter:
    title: Whether a rival has a letter of support in time
    value: first(rival_letter_on <= letters_due, false)

tables:
  site_status:
    title: Whether a site is approved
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
    unit: MW
    hit: unique
    inputs: [site_status]
    rows:
      - {id: approved, when: {site_status: [uncontested, supported]}, then: 0}
      - {id: withheld, when: {site_status: [unsupported, two_letters]}, then: "first(value_mw, 0)"}

checks:
  listed_again:
    title: A site is listed twice
    each: customer
    when: listed_twice
    severity: adverse
    message: The same entity claims this site more than once, at {place}.
    cure: Keep one claim. For separate accounts at one address, give each its account.

  near_match:
    title: Another entity claims a site that may be this one
    each: claim
    when: near_rivals > 0 and site_status in ['uncontested', 'supported']
    severity: warning
    message: >-
      Its address is a near match for a site that another entity claims. If they are one site, its {value_mw} MW is
      contested. It has not been withheld.
    cure: Staff should compare the two with the EDC. If they are one site, give both its account number.

  near_repeat:
    title: A site may be listed twice
    each: claim
    when: nearly_listed_twice
    severity: warning
    message: >-
      The same entity claims another site at or near this address. If they are one, its {value_mw} MW is counted twice,
      at {place}.
    cure: Staff should confirm with the EDC that they are separate accounts.

  site_unsupported:
    title: Another entity claims the site, and this plan has no letter of support
    each: claim
    when: site_status == 'unsupported'
    severity: adverse
    message: >-
      Another entity claims this site too, and it has no letter of support in time, so its {site_withheld_mw} MW is not
      approved.
    cure: >-
      PJM gives notice by {notice_due}. A letter of support from the customer by {letters_due} approves it only if no
      other entity has one. Another has one in time: {rival_has_letter}.

  site_two_letters:
    title: More than one entity has a letter of support for the site
    each: claim
    when: site_status == 'two_letters'
    severity: adverse
    message: >-
      The customer has given letters of support to more than one entity, so its {site_withheld_mw} MW is approved for
      none.
    cure: Have the customer withdraw the other letter by {letters_due}.

  site_supported:
    title: Another entity claims the site, but only this plan has a letter of support
    each: claim
    when: site_status == 'supported'
    severity: note
    message: Another entity claims this site too. This plan alone has a letter of support, so the site is approved.
    cure: None needed.

cases:
  - name: a site in one plan is uncontested
    given: {rivals: 0, near_rivals: 0, listed_twice: false, nearly_listed_twice: false, customers: 1, shaving_kw: 500}
    expect:
      site_status: uncontested
      site_withheld_mw: 0
      site_supported: false
      site_unsupported: false
      site_two_letters: false
      listed_again: false
      near_match: false
      near_repeat: false
  - name: a near match is flagged, and nothing is withheld
    given: {rivals: 0, near_rivals: 1, nearly_listed_twice: true, customers: 1, shaving_kw: 500}
    expect: {near_match: true, near_repeat: true, site_withheld_mw: 0}
  - name: a near match adds nothing to a site that is withheld already
    given: {rivals: 1, near_rivals: 1}
    expect: {near_match: false}
  - name: a site is in one plan twice
    given: {listed_twice: true}
    expect: {listed_again: true}

  - name: the only letter of support wins the site
    given: &contested {first_summer: 2027, rivals: 1, letter_on: 2026-10-15, customers: 1, shaving_kw: 500}
    expect: {site_status: supported, site_withheld_mw: 0, site_supported: true}
  - name: a late letter is no letter
    given: {<<: *contested, letter_on: 2026-10-16}
    expect: {site_status: unsupported, site_withheld_mw: 0.5, site_unsupported: true}
  - name: two letters lose the site for both
    given: {<<: *contested, rival_letter_on: 2026-10-15}
    expect: {site_status: two_letters, site_withheld_mw: 0.5, site_two_letters: true}
  - name: a rival's late letter does not count
    given: {<<: *contested, rival_letter_on: 2026-10-16}
    expect: {site_status: supported}
  - name: a contested site with no letter and no stated value loses nothing
    given: {first_summer: 2027, rivals: 1}
    expect: {site_status: unsupported, site_withheld_mw: 0}
