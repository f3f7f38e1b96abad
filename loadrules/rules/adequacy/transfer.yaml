# The load deliverability test: whether an area can import as much as it needs.
#
#   CETO  Capacity Emergency Transfer Objective: the imports that it needs
#   CETL  Capacity Emergency Transfer Limit: the imports that its transmission allows
area: adequacy
revisions: [4]
cite: Manual 20, section 4.1

subjects:
  importing_area:
    title: A zone or LDA whose CETO is to be found
    labels:
      subject: {title: The area}
    borrows: [forecast_mw, dr_mw, ee_mw]
    facts:
      btm_mw: {title: Load that is served by modelled units behind the meter, unit: MW}
      cetl_mw: {title: Capacity Emergency Transfer Limit, unit: MW}
    results: [net_peak_mw]
  transfer:
    title: A zone or LDA, with the CETO that was found for it
    findings_about: [subject]
    includes: [importing_area]
    borrows: [installed_mw]
    carries: [net_peak_mw]
    facts:
      ceto_mw: {title: Capacity Emergency Transfer Objective, unit: MW}
    results: [deliverable]

parameters:
  transfer_lole:
    title: Loss of load expectation allowed from too little import capability
    kind: number
    minimum: 0
    value: 0.04  # One day in 25 years.
    unit: days a year

formulas:
  net_peak_mw:
    title: Peak that the area's units and imports must cover
    cite: Manual 20, section 4.3
    unit: MW
    value: forecast_mw - first(dr_mw, 0) - first(ee_mw, 0) + first(btm_mw, 0)
    reading: Load behind the meter is added, as in section 5, since the units that serve it are modelled.
  deliverable:
    title: Whether the area passes the deliverability test
    value: cetl_mw >= ceto_mw
  import_shortfall_mw:
    title: Import capability that the area lacks
    unit: MW
    value: max(ceto_mw - cetl_mw, 0)

checks:
  not_deliverable:
    title: The area has too little import capability
    each: transfer
    when: not deliverable
    severity: adverse
    message: Its CETL of {cetl_mw} MW is below its CETO of {ceto_mw} MW.
    cure: Add {import_shortfall_mw} MW of import capability, or of firm capacity inside the area.

cases:
  - name: the peak for CETO
    given: {forecast_mw: 10000, dr_mw: 500, ee_mw: 100, btm_mw: 30}
    expect: {net_peak_mw: 9430}
  - name: with no adjustments the peak for CETO is the forecast
    given: {forecast_mw: 10000}
    expect: {net_peak_mw: 10000}
  - name: a CETL equal to the CETO passes
    given: {ceto_mw: 4000, cetl_mw: 4000}
    expect: {deliverable: true, not_deliverable: false, import_shortfall_mw: 0}
  - name: a CETL below the CETO fails
    given: {ceto_mw: 4000, cetl_mw: 3990}
    expect: {not_deliverable: true, import_shortfall_mw: 10}
