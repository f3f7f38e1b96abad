# Voltage reductions and losses of load, which the distribution company reports.
area: drop
revisions: [20, 22, 38, 39]
cite: Manual 19, Attachment A, Voltage Reduction

subjects:
  report: one hour of a voltage reduction or loss of load

facts:
  kind: {title: Kind of report, choices: [voltage_reduction, loss_of_load]}
  affected_load_mw: {title: Load in the affected area, unit: MW}
  voltage_pct: {title: Size of the voltage reduction, unit: "%"}
  estimate_mw: {title: The company's own estimate, unit: MW}
  explanation: {title: Written explanation, kind: text}

parameters:
  standard_voltage_pct: {title: Standard voltage reduction, value: 5, unit: "%"}
  standard_impact_pct: {title: Its impact on the affected load, value: 1.7, unit: "%"}

formulas:
  guideline_mw:
    title: Impact by the guideline
    unit: MW
    value: >
      affected_load_mw * standard_impact_pct / 100
      if kind == 'voltage_reduction' and first(voltage_pct, standard_voltage_pct) == standard_voltage_pct else blank
  needs_explanation:
    title: The report departs from the guideline
    value: not known(guideline_mw) or round(first(estimate_mw, guideline_mw), 3) != round(guideline_mw, 3)
  impact_mw:
    title: Impact added back
    unit: MW
    value: estimate_mw if known(estimate_mw) and known(explanation) else first(guideline_mw, 0)
    reading: A company's own figure counts only with its written explanation. Without one, a 5% reduction takes the guideline, and anything else counts as nothing.

checks:
  no_estimate:
    title: No figure to add back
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
    title: A variance with no explanation
    each: report
    when: kind == 'voltage_reduction' and known(estimate_mw) and needs_explanation and not known(explanation)
    severity: adverse
    message: The estimate of {estimate_mw} MW departs from the guideline and has no written explanation, so {impact_mw} MW is added back.
    cure: Describe the analysis in the column explanation.
  unexplained_loss:
    title: A loss of load with no explanation
    cite: Manual 19, Attachment A, Loss of Load
    each: report
    when: kind == 'loss_of_load' and not known(explanation)
    severity: adverse
    message: The loss of load has no written explanation, so nothing is added back.
    cure: Describe the event, and how its impact was estimated, in the column explanation.

cases:
  - {name: 5% gives 1.7% of the load, given: {kind: voltage_reduction, voltage_pct: 5, affected_load_mw: 2000}, expect: {impact_mw: 34, needs_explanation: false}}
  - {name: another percentage has no guideline, given: {kind: voltage_reduction, voltage_pct: 3, affected_load_mw: 2000}, expect: {impact_mw: 0, no_estimate: true}}
  - name: another figure without an explanation falls back to the guideline
    given: {kind: voltage_reduction, affected_load_mw: 2000, estimate_mw: 50}
    expect: {impact_mw: 34, unexplained_variance: true}
  - name: with one it stands
    given: {kind: voltage_reduction, affected_load_mw: 2000, estimate_mw: 50, explanation: Feeder tests.}
    expect: {impact_mw: 50, unexplained_variance: false}
  - {name: a loss of load needs its explanation, given: {kind: loss_of_load, estimate_mw: 120}, expect: {impact_mw: 0, unexplained_loss: true}}
