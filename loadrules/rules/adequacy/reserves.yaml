# The reserves that meet the standard for loss of load expectation (LOLE), and the value of load management.
area: adequacy
revisions: [4]
cite: Manual 20, section 3.3

subjects:
  reserves:
    title: A fleet at the peak where it just meets the LOLE standard
    labels:
      subject: {title: The row's name in the working}
    borrows: [installed_mw]
    facts:
      peak_mw: {title: Peak at which the LOLE meets its standard, unit: MW}
      pool_eford: {title: Pool average EFORd without outages outside management control, cite: "Manual 20, section 1.5"}
    results: [irm, fpr]
  study:
    title: A fleet's reserves in a reserve requirement study, with the forecast peak and load management
    includes: [reserves]
    facts:
      forecast_mw: {title: The forecast 50/50 unrestricted peak, cite: "Manual 20, section 3.2.1", unit: MW}
      dr_mw: {title: Load management, cite: &dr_factor "Manual 20, section 1.6", unit: MW}
      ee_mw: {title: Energy efficiency, cite: *dr_factor, unit: MW}
      carried_mw: {title: Peak that load management lets the area add at the same LOLE, cite: *dr_factor, unit: MW}
    results: [irm, fpr, dr_factor, dr_unforced_mw, ee_unforced_mw, requirement_mw]

parameters:
  lole_standard:
    title: Loss of load expectation to be met
    cite: Manual 20, section 1.8
    kind: number
    minimum: 0
    value: 0.1
    unit: days a year
  zero_margin_is_loss:
    title: A margin of exactly zero is a loss of load
    kind: flag
    value: false
    switch: true
    reading: >-
      The manual says both "exceeding" and "zero margin or less". Load must be strictly above capacity, as in the IEEE
      test systems.
  usual_dr_share:
    title: Load management as a share of the peak, where none is given
    cite: loadrules, Resource adequacy
    kind: number
    minimum: 0.001
    maximum: 1
    value: 0.05
  winter_months:
    title: Months of the winter weekly reserve target
    cite: &winter Manual 20, section 1.7
    kind: list of whole number
    minimum: 0  # 0 stands for none.
    maximum: 12
    value: [12, 1, 2]
  winter_risk_share:
    title: Share of the LOLE standard that winter may take
    cite: *winter
    kind: number
    minimum: 0
    value: 0.001
    reading: >-
      The manual has 99.9% of the risk in summer. The target is the lowest reserve over each winter week's expected
      maximum that keeps winter to the rest.
  sensitivity_step:
    title: Step in EFORd and in forecast error for the sensitivities
    cite: Manual 20, section 1.4
    kind: number
    minimum: 0
    maximum: 1
    value: 0.01

formulas:
  irm:
    title: Installed Reserve Margin
    value: (installed_mw - peak_mw) / peak_mw
  fpr:
    title: Forecast Pool Requirement
    cite: Manual 20, section 1.5
    value: (1 + irm) * (1 - pool_eford)
  requirement_mw:
    title: Installed capacity that the forecast peak needs
    cite: Manual 20, section 1.2
    unit: MW
    value: forecast_mw * (1 + irm)
  dr_factor:
    title: DR Factor
    cite: *dr_factor
    value: min(carried_mw / dr_mw, 1)
    reading: It is the peak that load management lets one area add at the same LOLE, for each MW of it.
  dr_unforced_mw:
    title: Unforced value of the load management
    cite: Manual 20, section 1.3
    unit: MW
    value: dr_mw * dr_factor * fpr
  ee_unforced_mw:
    title: Unforced value of the energy efficiency
    cite: Manual 20, section 1.3
    unit: MW
    value: ee_mw * dr_factor * fpr

cases:
  - name: reserves and the value of load management
    given:
      installed_mw: 115000
      peak_mw: 100000
      pool_eford: 0.06
      forecast_mw: 90000
      dr_mw: 1000
      carried_mw: 950
      ee_mw: 100
    expect:
      irm: 0.15
      fpr: 1.081
      requirement_mw: 103500
      dr_factor: 0.95
      dr_unforced_mw: 1026.95
      ee_unforced_mw: 102.695
  - name: the DR Factor is at most 1
    given: {dr_mw: 10, carried_mw: 11}
    expect: {dr_factor: 1}
