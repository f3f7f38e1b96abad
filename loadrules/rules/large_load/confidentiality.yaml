# What the documents may reveal of one customer.
area: large_load
revisions: [38, 39]
cite: Manual 19, Attachment B, confidentiality

subjects:
  zone:
    title: One zone in the public summary
    findings_about: [zone]
    borrows: [zone]
    facts:
      customers: {title: Fewest customers behind any of the zone's published figures, unit: customers}
    results: [is_identifiable]

parameters:
  fewest_customers:
    title: Fewest customers that a published figure needs, so that none can be identified
    kind: number
    minimum: 0
    value: 3
    unit: customers

formulas:
  is_identifiable:
    title: Whether a published figure has so few customers that one may be identified
    value: 0 < customers < fewest_customers

checks:
  few_customers:
    title: The public summary may reveal a customer
    each: zone
    when: is_identifiable
    severity: warning
    message: >-
      It takes {fewest_customers} customers with accepted load to hide one, and one of the zone's figures has
      {customers}.
    cure: Get consent, or combine the zone with another, before releasing the public summary.

cases:
  - name: one customer is plain to see
    given: {customers: 1}
    expect: {few_customers: true}
  - name: two customers cannot hide one
    given: {customers: 2}
    expect: {few_customers: true}
  - name: three customers can
    given: {customers: 3}
    expect: {few_customers: false}
  - name: a zone with no accepted load has nobody to hide
    given: {customers: 0}
    expect: {few_customers: false}
