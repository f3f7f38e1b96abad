# The five tests that a sudden shift in a zone's load must pass to have a variable in the daily model. The manual calls
# such a variable a load adjustment.
area: forecast
revisions: [20, 22]
cite: Manual 19, revision 22, section 3.2, Load Adjustments

subjects:
  shift:
    title: One sudden shift in a zone's load, as the regression for the daily peak sees it
    findings_about: [zone, variable]
    labels:
      zone: {title: The zone}
      variable: {title: "The shift's name in the model: LA_ and its first day"}
    facts:
      explanation: {title: The occurrence that explains the shift, kind: text}
      expects_rise: {title: The shift is expected to be upward, kind: flag}
      shift_mw: {title: The shift's coefficient, unit: MW}
      shift_t: {title: The t statistic of that coefficient}
      metered_peak_mw: {title: The zone's highest metered load in the history, unit: MW}
      error_with_mw: {title: Root mean square error with the shift, unit: MW}
      error_without_mw: {title: Root mean square error without the shift, unit: MW}
    results: [is_explained, is_significant, has_its_sign, is_discernible, improves_fit, shift_kept]

parameters:
  least_t:
    title: Least t statistic of a significant shift
    kind: number
    minimum: 0
    value: 1.96
    reading: The manual gives its five tests no figures. Significance, size and gain in fit are ours.
  least_shift_share:
    title: Least shift as a share of the peak
    kind: number
    minimum: 0
    value: 0.01
  least_fit_gain:
    title: Least share by which a shift must lower the model's error
    kind: number
    minimum: -1000000  # In effect, no limit.
    value: 0.01

formulas:
  is_explained:
    title: Whether a known occurrence explains the shift
    value: known(explanation)
  is_significant:
    title: Whether the shift is statistically significant
    value: first(abs(shift_t) >= least_t, false)
  has_its_sign:
    title: Whether the shift is in the expected direction
    value: shift_mw > 0 if expects_rise else shift_mw < 0
  is_discernible:
    title: Whether the shift is large enough to tell from noise
    value: abs(shift_mw) >= least_shift_share * metered_peak_mw
  improves_fit:
    title: Whether the shift improves the model's fit
    value: error_with_mw <= (1 - least_fit_gain) * error_without_mw
  shift_kept:
    title: Whether the shift passes all five tests, and stays in the model
    value: is_explained and is_significant and has_its_sign and is_discernible and improves_fit

checks:
  shift_refused:
    title: A shift in load fails the tests for a load adjustment
    each: shift
    when: not shift_kept
    severity: warning
    message: The shift of {shift_mw} MW is left out of the model.
    cure: shifts.csv shows which of the five tests it fails.

cases:
  - name: a shift that just passes every test
    revision: 22
    given: &passing {explanation: A smelter closed, expects_rise: false, shift_mw: -100, shift_t: -1.96,
      metered_peak_mw: 10000, error_with_mw: 198, error_without_mw: 200}
    expect: {shift_kept: true, shift_refused: false}
  - name: a shift with no explanation
    revision: 22
    given: {<<: *passing, explanation: blank}
    expect: {shift_refused: true}
  - name: a shift that just fails the other four tests
    revision: 22
    given: {<<: *passing, expects_rise: true, shift_mw: -99, shift_t: -1.95, error_with_mw: 199}
    expect: {has_its_sign: false, is_discernible: false, is_significant: false, improves_fit: false}
  - name: a shift with no t statistic is not significant
    revision: 22
    given: {<<: *passing, shift_t: blank}
    expect: {is_significant: false, shift_kept: false}
  - name: a rise where one was expected
    revision: 22
    given: {expects_rise: true, shift_mw: 1}
    expect: {has_its_sign: true}
  - name: no change is not a rise
    revision: 22
    given: {expects_rise: true, shift_mw: 0}
    expect: {has_its_sign: false}
  - name: no change is not a fall
    revision: 22
    given: {expects_rise: false, shift_mw: 0}
    expect: {has_its_sign: false}
