# Voltage reductions and losses of load, which the electric distribution company (EDC) reports.
area: drop
revisions: [20, 22, 38, 39]
cite: Manual 19, Attachment A, Voltage Reduction

subjects:
  report:
    title: One hour of a voltage reduction or a loss of load
    findings_about: [zone, interval_end]
    labels:
      area: {title: The part of the zone}
      interval_end: {title: The end of the hour, kind: time}
      place: {title: The file and row}
    borrows: [zone]
    facts:
      kind:
        title: Kind of report
        choices: [voltage_reduction, loss_of_load]
        names:
          loss_of_load: [Loss of Load Event]
      affected_load_mw: {title: Load in the affected area, unit: MW}
      voltage_pct: {title: Size of the voltage reduction, unit: "%"}
      estimate_mw: {title: The EDC's own estimate, unit: MW}
      explanation: {title: Written explanation, kind: text}
    results: [impact_mw]

parameters:
  standard_voltage_pct:
    title: Standard voltage reduction
    kind: number
    minimum: 0
    maximum: 100
    unit: "%"
    value: 5
  standard_impact_pct:
    title: Impact of the standard voltage reduction on the affected load
    kind: number
    minimum: 0
    maximum: 100
    unit: "%"
    value: 1.7

formulas:
  guideline_mw:
    title: Impact of a voltage reduction, by the manual's guideline
    unit: MW
    # - A voltage reduction of the standard size takes the standard share of the affected load. A blank size is taken
    #   to be the standard one.
    # - The manual has no guideline for any other size, or for a loss of load.
    value: >-
      (affected_load_mw * standard_impact_pct / 100)
      if (kind == 'voltage_reduction' and first(voltage_pct, standard_voltage_pct) == standard_voltage_pct)
      else blank
  needs_explanation:
    title: Whether the report departs from the guideline
    # They are compared to the kW, so that an EDC that writes down the guideline's own figure does not depart from it.
    value: >-
      not known(guideline_mw)
      or round(first(estimate_mw, guideline_mw), 3) != round(guideline_mw, 3)
  impact_mw:
    title: Impact added back
    unit: MW
    value: >-
      estimate_mw if known(estimate_mw) and known(explanation)
      else first(guideline_mw, 0)
    reading: >-
      A company's own figure counts only with its written explanation. Without one, a 5% reduction takes the guideline,
      and anything else counts as nothing.

checks:
  no_estimate:
    title: The report has no figure to add back
    each: report
    when: not known(guideline_mw) and not known(estimate_mw)
    severity: adverse
    message: The report has no estimate of its own, and no guideline gives one. Nothing is added back.
    cure: Give estimate_mw with a written explanation, or affected_load_mw for a {standard_voltage_pct}% reduction.
  impact_above_load:
    title: More is added back than was affected
    each: report
    when: impact_mw > affected_load_mw
    severity: warning
    message: The estimate of {impact_mw} MW is above the affected load of {affected_load_mw} MW.
    cure: Check both.
  unexplained_variance:
    title: An estimate departs from the guideline with no explanation
    each: report
    when: >-
      kind == 'voltage_reduction' and known(estimate_mw)
      and needs_explanation and not known(explanation)
    severity: adverse
    message: >-
      The estimate of {estimate_mw} MW departs from the guideline and has no written explanation, so {impact_mw} MW is
      added back.
    cure: Describe the analysis in the column explanation.
  unexplained_loss:
    title: A loss of load has no explanation
    cite: Manual 19, Attachment A, Loss of Load
    each: report
    when: kind == 'loss_of_load' and not known(explanation)
    severity: adverse
    message: The loss of load has no written explanation, so nothing is added back.
    cure: Describe the event, and how its impact was estimated, in the column explanation.

cases:
  # Voltage reductions
  - name: a 5% reduction gives 1.7% of the load
    given: &standard {kind: voltage_reduction, voltage_pct: 5, affected_load_mw: 2000}
    expect: {impact_mw: 34, needs_explanation: false, no_estimate: false, unexplained_variance: false, unexplained_loss: false}
  - name: another percentage has no guideline
    given: {<<: *standard, voltage_pct: 3}
    expect: {impact_mw: 0, needs_explanation: true, no_estimate: true, unexplained_variance: false}
  - name: another figure without an explanation falls back to the guideline
    given: {<<: *standard, voltage_pct: blank, estimate_mw: 50}
    expect: {impact_mw: 34, unexplained_variance: true}
  - name: another figure with an explanation stands
    given: {<<: *standard, estimate_mw: 50, explanation: Feeder tests.}
    expect: {impact_mw: 50, unexplained_variance: false}
  - name: the guideline's own figure, to the kW, needs no explanation
    given: {<<: *standard, affected_load_mw: 2000.2, estimate_mw: 34.0031}  # The guideline gives 34.0034.
    expect: {unexplained_variance: false}
  - name: a figure one kW from the guideline's needs an explanation
    given: {<<: *standard, estimate_mw: 34.001}
    expect: {unexplained_variance: true}

  # Losses of load
  - name: a loss of load needs its explanation
    given: {kind: loss_of_load, affected_load_mw: 120, estimate_mw: 120}
    expect: {impact_mw: 0, unexplained_loss: true, unexplained_variance: false}
  - name: an explained loss of load may be all the load affected
    given: &storm {kind: loss_of_load, affected_load_mw: 120, estimate_mw: 120, explanation: Storm.}
    expect: {impact_mw: 120, unexplained_loss: false, impact_above_load: false}
  - name: a loss of load is more than the load affected
    given: {<<: *storm, estimate_mw: 121}
    expect: {impact_above_load: true}
