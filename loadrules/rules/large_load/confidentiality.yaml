# When a figure has too few customers behind it to leave the reviewer's hands. docs/confidentiality.md gives the method.
area: large_load
revisions: [38, 39]
cite: Manual 19, Attachment B, confidentiality

subjects:
  readable_figure:
    title: One year's Firm or Non-Firm MW, or its change between two years, less what a reader already knows
    facts:
      customers: {title: Fewest customers behind a figure, unit: customers}
      largest_customer_share: {title: Greatest share of a figure that one customer has}
    results: [is_thin]

  zone:
    title: One zone in the public summary
    findings_about: [zone]
    # Here `customers` is counted as the public sees the zone, with no submitter's own taken out.
    borrows: [zone, customers]
    facts:
      has_thin_figure: {title: Some figure of the zone is thin for some reader, kind: flag}

  factor_in_letter:
    title: The reconciliation factors of one zone or of the RTO, in one submitter's letter
    findings_about: [submitter, zone]
    labels:
      submitter: {title: The submitter's name}
    borrows: [zone]
    facts:
      revealing_years: {title: Years whose factor gives the submitter a thin figure, kind: text}

  quoted_reason:
    title: One reason of staff's that a submitter's letter quotes
    findings_about: [subject]
    labels:
      subject: {title: "The submitter, and the project's id if the entry names one"}
    facts:
      names_rival: {title: "It names another submitter, or a customer that only another serves", kind: flag}

  addressee:
    title: One letter whose submitter gave no name
    findings_about: [submitter]
    labels:
      submitter: {title: "The placeholder, or the file's name, that stands for the submitter"}
    facts:
      unnamed_submissions: {title: Submissions that the letter covers, unit: submissions}

parameters:
  fewest_customers:
    title: Fewest customers that a published figure needs, so that none can be identified
    kind: number
    minimum: 0
    value: 3
    unit: customers
  most_customer_share:
    title: Greatest share of a published figure that one customer may have
    kind: number
    minimum: 0
    maximum: 1
    value: 0.9
  trade_words:
    title: Words that are ignored in counting customers, besides company_words
    kind: list of text
    value: [and, data, center, centers, centre, centres, datacenter, datacenters, web, services, us, usa]

formulas:
  is_identifiable:
    title: Whether a figure has so few customers that one may be identified
    value: 0 < customers < fewest_customers
  is_dominated:
    title: Whether a figure is nearly all one customer's
    # Where one customer is enough for a figure, it may also be all of it.
    value: fewest_customers > 1 and largest_customer_share > most_customer_share
  is_thin:
    title: Whether a figure could give a customer's MW away
    value: is_identifiable or is_dominated
    reading: >-
      The manual asks for aggregation or anonymization, and sets no test. A figure is thin if it has too few customers,
      or is nearly all one customer's, once any one submitter's own load is taken out. Its change between two years is
      tested in the same way.

checks:
  few_customers:
    title: A zone has too few customers to be published by itself
    each: zone
    when: has_thin_figure
    severity: warning
    message: >-
      The zone's figures could give a customer's MW away, to the public or to a submitter who subtracts its own. The
      public summary pools them with other zones' or withholds them.
    cure: >-
      Unless its customers consent, keep the zone's rows of adjustments.csv confidential, and any target that it or the
      RTO was cut to.
  letter_reveals_rival:
    title: A submitter's letter reveals another submitter's customer
    each: factor_in_letter
    when: known(revealing_years)
    severity: warning
    message: >-
      This submitter's letter reveals a rival's customer. From the reconciliation factor for {revealing_years}, it can
      work out the other submitters' MW, and they have too few customers to hide one.
    cure: >-
      Before issuing the letter, get the other submitters' consent, or remove the figure reconciled against and record
      a rounded discount in its place.
  reason_names_rival:
    title: A submitter's letter names another submitter or its customer
    each: quoted_reason
    when: names_rival
    severity: warning
    message: The reason that staff recorded names another submitter or its customer, and this submitter's letter quotes it.
    cure: Reword the reason before issuing the letter.
  letter_is_shared:
    title: One letter may cover different submitters
    each: addressee
    when: unnamed_submissions > 1
    severity: warning
    message: >-
      {unnamed_submissions} submissions name no submitter and go by this, so they are reviewed as one submitter's, and one
      letter carries them all.
    cure: Fill in each one's submitter.name before issuing the letter.

cases:
  - name: one customer is plain to see
    given: {customers: 1, largest_customer_share: 1}
    expect: {is_identifiable: true, is_thin: true}
  - name: two customers cannot hide one
    given: {customers: 2, largest_customer_share: 0.5}
    expect: {is_thin: true}
  - name: three customers can
    given: {customers: 3, largest_customer_share: 0.9}
    expect: {is_thin: false}
  - name: two small customers cannot hide a large one
    given: {customers: 3, largest_customer_share: 0.901}
    expect: {is_thin: true}
  - name: a figure with no load has nobody to hide
    given: {customers: 0, largest_customer_share: 0}
    expect: {is_thin: false}
  - name: where one customer is enough, nothing is thin
    given: {customers: 1, largest_customer_share: 1}
    set: {fewest_customers: 1}
    expect: {is_thin: false}
  - name: where two are enough, one may still not have nearly all
    given: {customers: 2, largest_customer_share: 0.95}
    set: {fewest_customers: 2}
    expect: {is_thin: true}

  - name: staff are told of a zone that is pooled
    given: {has_thin_figure: true}
    expect: {few_customers: true}
  - name: and not of one that is published
    given: {has_thin_figure: false}
    expect: {few_customers: false}
  - name: staff are warned of a letter whose factor gives a thin figure
    given: {revealing_years: "2030"}
    expect: {letter_reveals_rival: true}
  - name: or of one that quotes a rival's name
    given: {names_rival: true}
    expect: {reason_names_rival: true}
  - name: or of one that covers two submissions with no name
    given: {unnamed_submissions: 2}
    expect: {letter_is_shared: true}
  - name: and not of any other letter
    given: {names_rival: false, unnamed_submissions: 1}
    expect: {letter_reveals_rival: false, reason_names_rival: false, letter_is_shared: false}
