# How much Limited and Extended Summer demand response (DR) the system can rely on.
# The area is the RTO or a Locational Deliverability Area (LDA).
area: adequacy
revisions: [4]
cite: Manual 20, section 5.2

subjects:
  past_day:
    title: One day of the years that the six-hour requirement examines
    labels:
      date: {title: The day, kind: date}
    facts:
      day_peak_mw: {title: The day's peak, unit: MW}
      after_hours_mw: {title: The day's highest load once an interruption has covered its highest hours, unit: MW}
      year_peak_mw: {title: The calendar year's peak, unit: MW}
      normalized_mw: {title: That summer's weather-normalized peak, unit: MW}
      summer_forecast_mw: {title: The 50/50 peak that was forecast for that summer, unit: MW}
      was_called: {title: Load management was called that day, kind: flag}
    results: [qualifies, summer_peak_mw, day_share]
  targets:
    title: The area whose DR targets are to be found
    findings_about: [subject]
    labels:
      subject: {title: The area}
      place: {title: What a refusal names}
    borrows: [installed_mw, cetl_mw, btm_mw]
    facts:
      is_rto: {title: The area is the RTO, kind: flag}
      approved_irm: {title: The approved or calculated Installed Reserve Margin}
      ncp_mw: {title: The area's own 50/50 summer peak (non-coincident), unit: MW}
      cp_mw: {title: The area's 50/50 load at the RTO's summer peak (coincident), unit: MW}
      years_without_peaks: {title: Years examined that have no weather-normalized peak, kind: text}
      duration_days: {title: Past days that qualify for the six-hour requirement, unit: days}
    results: [base_peak_mw, import_mw, operating_reserve_mw]
  target_shares:
    title: An area whose DR targets are sought, with the share of its own peak that each requirement allows
    includes: [targets]
    facts:
      interruption_share: {title: Largest share of the peak at which interruptions stay few enough}
      duration_share: {title: Mean of the qualifying days' shares; blank if no day qualifies}
      extended_share: {title: Largest share of the peak at which the rise in risk stays small enough}
    results: [limited_target, limited_mw, extended_target, extended_mw, interruption_target, duration_target]

parameters:
  limited_months:
    title: Months of Limited DR
    kind: list of whole number
    minimum: 0  # 0 stands for none.
    maximum: 12
    value: [6, 7, 8, 9]

  # The ten-interruption requirement.
  peak_days:
    title: Highest days of each weather scenario on which DR may be called
    kind: whole number
    minimum: 1
    maximum: 100
    value: 20
    unit: days
  rto_reserve_mw: {title: Operating reserve at which the RTO calls DR, kind: number, minimum: 0, value: 1300, unit: MW}
  most_interruptions:
    title: Interruptions allowed in a summer
    kind: number
    minimum: 0
    value: 10
    unit: interruptions
  interruption_confidence:
    title: Share of scenarios that must need no more interruptions than are allowed
    kind: number
    minimum: 0
    maximum: 1
    value: 0.9

  # The six-hour requirement.
  interruption_hours:
    title: Hours of an interruption
    kind: whole number
    minimum: 1
    maximum: 19  # A day of history is used if it has 20 hours.
    value: 6
    unit: hours
  duration_years:
    title: Past calendar years examined
    kind: whole number
    minimum: 1
    maximum: 1000
    value: 5
    unit: years
  representative_share:
    title: Share of the 50/50 peak below which a past day is left out
    kind: number
    minimum: 0
    value: 0.9
    reading: The manual lets a day "well below" the 50/50 peak be left out, and gives no figure.

  # Extended Summer DR.
  extended_months:
    title: Months of Extended Summer DR
    cite: &extended Manual 20, section 5.3
    kind: list of whole number
    minimum: 0  # 0 stands for none.
    maximum: 12
    value: [5, 6, 7, 8, 9, 10]
  risk_increase:
    title: Share by which Extended Summer DR may raise the LOLE
    cite: *extended
    kind: number
    minimum: 0
    value: 0.1

formulas:
  # The base case, with no DR. The RTO is put at its reserve margin. An LDA has its forecast peak and its imports.
  base_peak_mw:
    title: Peak load in the base case, which has no DR
    unit: MW
    value: >-
      installed_mw / (1 + approved_irm) if is_rto
      else ncp_mw + first(btm_mw, 0)
  import_mw:
    title: Imports in the base case
    unit: MW
    value: 0 if is_rto else cetl_mw
  operating_reserve_mw:
    title: Operating reserve at which DR is called
    unit: MW
    value: rto_reserve_mw if is_rto else 0

  # Past days.
  summer_peak_mw:
    title: The summer's 50/50 peak
    unit: MW
    value: first(summer_forecast_mw, normalized_mw, year_peak_mw)
  qualifies:
    title: Whether DR would likely be called on the day, so that it qualifies for the six-hour requirement
    # The day sets the year's peak, or passes the weather-normalized peak, or DR was in fact called on it.
    # In all three cases, a day whose peak is too far below the summer's 50/50 peak is left out.
    value: >-
      (day_peak_mw == year_peak_mw or first(day_peak_mw > normalized_mw, false) or was_called)
      and day_peak_mw >= representative_share * summer_peak_mw
  day_share:
    title: The day's fall to its seventh highest hour, as a share of the 50/50 peak
    value: (day_peak_mw - after_hours_mw) / summer_peak_mw

  # The targets, as shares of the coincident peak.
  to_coincident:
    title: Factor from a share of the area's own peak to a share of its coincident peak
    value: 1 if is_rto else ncp_mw / cp_mw
  interruption_target:
    title: Limited DR target that the limit of ten interruptions allows
    value: interruption_share * to_coincident
  duration_target:
    title: Limited DR target that the limit of six hours allows
    value: duration_share * to_coincident
  limited_target:
    title: Limited DR Reliability Target
    # The lower of the two targets. If no past day qualifies, there is only the first.
    value: min(interruption_target, first(duration_target, interruption_target))
  extended_target:
    title: Extended Summer DR Reliability Target
    cite: *extended
    value: extended_share * to_coincident
  limited_mw:
    title: Limited DR that can be relied on
    unit: MW
    value: limited_target * cp_mw
  extended_mw:
    title: Extended Summer DR that can be relied on
    cite: *extended
    unit: MW
    value: extended_target * cp_mw

checks:
  cetl_lacking:
    title: The LDA's import limit (CETL) is not given
    each: targets
    when: not is_rto and not known(cetl_mw)
    severity: refusal
    message: An LDA's targets rest on its import capability.
    cure: Give --cetl.
  peaks_lacking:
    title: Some past summers have no weather-normalized peak
    each: targets
    when: known(years_without_peaks)
    severity: warning
    message: >-
      For {years_without_peaks} there is no normalized peak, so no day qualifies by exceeding it, and the year's own
      peak stands in for any forecast that is lacking.
    cure: Give them with --summers.
  no_duration_day:
    title: No past day qualifies for the six-hour requirement
    each: targets
    when: duration_days == 0
    severity: warning
    message: No past day qualifies, so the six-hour requirement is not applied.
    cure: Supply the load of the last {duration_years} summers.

cases:
  - name: the RTO is set to its IRM
    given:
      is_rto: true
      installed_mw: 115000
      approved_irm: 0.15
      cp_mw: 90000
      ncp_mw: 90000
      interruption_share: 0.05
      duration_share: 0.06
      extended_share: 0.1
    expect:
      base_peak_mw: 100000
      import_mw: 0
      operating_reserve_mw: 1300
      limited_target: 0.05
      limited_mw: 4500
      extended_mw: 9000
      cetl_lacking: false
  - name: an LDA has its own peak and its imports
    given:
      is_rto: false
      ncp_mw: 10500
      cp_mw: 10000
      btm_mw: 100
      cetl_mw: 4000
      interruption_share: 0.08
      duration_share: 0.06
      extended_share: 0.1
      duration_days: 1
    expect:
      base_peak_mw: 10600
      import_mw: 4000
      operating_reserve_mw: 0
      interruption_target: 0.084
      limited_target: 0.063
      extended_target: 0.105
      cetl_lacking: false
      peaks_lacking: false
      no_duration_day: false
  - name: an LDA with no CETL, no past peaks and no qualifying day
    given:
      is_rto: false
      ncp_mw: 10500
      cp_mw: 10000
      interruption_share: 0.08
      years_without_peaks: "2023"
      duration_days: 0
    expect: {base_peak_mw: 10500, limited_target: 0.084, cetl_lacking: true, peaks_lacking: true, no_duration_day: true}

  - name: the year's peak day qualifies
    given: {day_peak_mw: 900, year_peak_mw: 900, after_hours_mw: 850, summer_forecast_mw: 1000, was_called: false}
    expect: {qualifies: true, day_share: 0.05}
  - name: a peak day well below the forecast does not qualify
    given: {day_peak_mw: 899, year_peak_mw: 899, summer_forecast_mw: 1000, was_called: false}
    expect: {qualifies: false}
  - name: a day above the normalized peak qualifies
    given: {day_peak_mw: 1001, year_peak_mw: 1100, normalized_mw: 1000, was_called: false}
    expect: {qualifies: true, summer_peak_mw: 1000}
  - name: a day at the normalized peak does not qualify
    given: {day_peak_mw: 1000, year_peak_mw: 1100, normalized_mw: 1000, was_called: false}
    expect: {qualifies: false}
  - name: a day on which DR was called qualifies
    given: {day_peak_mw: 1000, year_peak_mw: 1100, normalized_mw: 1000, was_called: true}
    expect: {qualifies: true}
  - name: with no past peaks the year's own stands in
    given: {day_peak_mw: 1000, year_peak_mw: 1100, was_called: false}
    expect: {qualifies: false, summer_peak_mw: 1100}
