# Projects that look like one and the same, though nobody declared a duplicate. This screen is not in the manual.
area: large_load
revisions: [38, 39]
cite: loadrules, a screen for undeclared duplicates

subjects:
  pair:
    title: Two projects of one owner, in different submissions or zones
    findings_about: [subject]
    labels:
      subject: {title: The submitter and id of the smaller project}
    borrows: [largest_mw, online_date]
    facts:
      other_project: {title: The submitter and id of the other project, kind: text}
      other_mw: {title: The other project's largest demand, unit: MW}
      days_apart: {title: Days between the two online dates, unit: days}
    results: [looks_alike]

parameters:
  alike_share:
    title: Difference in size within which two projects look alike, as a share of the larger
    kind: number
    minimum: -1  # Below 0, no two projects look alike.
    value: 0.1
  alike_days:
    title: Difference in online date within which two projects look alike
    kind: number
    minimum: -1  # Below 0, no two projects look alike.
    value: 366
    unit: days
  company_words:
    title: Words that are ignored in comparing owners' names
    kind: list of text
    value: [the, inc, incorporated, llc, lp, llp, ltd, limited, co, company, corp, corporation, holdings, group]

checks:
  looks_alike:
    title: Two projects may be the same one
    each: pair
    when: >-
      abs(largest_mw - other_mw) <= alike_share * max(largest_mw, other_mw)
      and days_apart <= alike_days
    severity: warning
    message: >-
      It has the same owner as {other_project}, a like size ({largest_mw} and {other_mw} MW) and a like online date,
      and neither is declared a duplicate. Nothing is cut.
    cure: Ask the submitters whether they are one project.

cases:
  - name: within a tenth and a year looks alike
    given: {largest_mw: 300, other_mw: 270, days_apart: 366}
    expect: {looks_alike: true}
  - name: a larger difference in size does not
    given: {largest_mw: 300, other_mw: 269, days_apart: 0}
    expect: {looks_alike: false}
  - name: nor does it with the smaller project first
    given: {largest_mw: 269, other_mw: 300, days_apart: 0}
    expect: {looks_alike: false}
  - name: nor do online dates more than a year apart
    given: {largest_mw: 300, other_mw: 300, days_apart: 367}
    expect: {looks_alike: false}
