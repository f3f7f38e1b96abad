# How much Limited and Extended Summer DR the system can rely on.
area: adequacy
revisions: [4]
cite: Manual 20, section 5.2

subjects:
  targets: an area's DR targets

facts:
  is_rto: {title: The area is the RTO, kind: flag}
  approved_irm: {title: The approved or calculated IRM}
  ncp_mw: {title: The area's own 50/50 summer peak, unit: MW}
  cp_mw: {title: Its 50/50 share of the RTO's, unit: MW}
  interruption_share: {title: Largest share of the peak at which interruptions stay few enough}
  duration_share: {title: Mean of the qualifying days' shares}
  extended_share: {title: Share of the peak at which the risk has risen as far as it may}
  day_peak_mw: {title: The day's peak, unit: MW}
  after_hours_mw: {title: Its highest load outside the hours of an interruption, unit: MW}
  year_peak_mw: {title: The year's peak, unit: MW}
  normalized_mw: {title: The summer's weather-normalized peak, unit: MW}
  summer_forecast_mw: {title: The 50/50 peak that was forecast for it, unit: MW}
  was_called: {title: Load management was called that day, kind: flag}
  years_without_peaks: {title: Years with no normalized peak, kind: text}
  duration_days: {title: Days that qualify}

parameters:
  peak_days: {title: Highest days of each scenario, value: 20, unit: days}
  limited_months: {title: Months of Limited DR, value: [6, 7, 8, 9]}
  rto_reserve_mw: {title: Operating reserve at which the RTO calls DR, value: 1300, unit: MW}
  most_interruptions: {title: Interruptions allowed, value: 10}
  interruption_confidence: {title: Share of scenarios that must need no more, value: 0.9}
  interruption_hours: {title: Hours of an interruption, value: 6, unit: hours}
  duration_years: {title: Calendar years examined, value: 5, unit: years}
  representative_share:
    title: Share of the 50/50 peak below which a day is left out
    value: 0.9
    reading: The manual lets a day "well below" the 50/50 peak be left out, and gives no figure.
  extended_months: {title: Months of Extended Summer DR, cite: &extended "Manual 20, section 5.3", value: [5, 6, 7, 8, 9, 10]}
  risk_increase: {title: Rise in LOLE that sets its target, cite: *extended, value: 0.1}

formulas:
  base_peak_mw: {title: Peak of the base case, unit: MW, value: "installed_mw / (1 + approved_irm) if is_rto else ncp_mw + first(btm_mw, 0)"}
  import_mw: {title: Imports in the base case, unit: MW, value: 0 if is_rto else cetl_mw}
  operating_reserve_mw: {title: Margin at which DR is called, unit: MW, value: rto_reserve_mw if is_rto else 0}
  summer_peak_mw: {title: The summer's 50/50 peak, unit: MW, value: "first(summer_forecast_mw, normalized_mw, year_peak_mw)"}
  qualifies:
    title: DR would likely be called that day
    value: >
      (day_peak_mw == year_peak_mw or first(day_peak_mw > normalized_mw, false) or was_called)
      and day_peak_mw >= representative_share * summer_peak_mw
  day_share: {title: The day's fall to its seventh highest hour over the 50/50 peak, value: (day_peak_mw - after_hours_mw) / summer_peak_mw}
  to_coincident: {title: From a share of its own peak to a share of its coincident peak, value: 1 if is_rto else ncp_mw / cp_mw}
  interruption_target: {title: Target for ten interruptions, value: interruption_share * to_coincident}
  duration_target: {title: Target for six hours, value: duration_share * to_coincident}
  limited_target: {title: Limited DR Reliability Target, value: "min(interruption_target, first(duration_target, interruption_target))"}
  extended_target: {title: Extended Summer DR Reliability Target, cite: *extended, value: extended_share * to_coincident}
  limited_mw: {title: Limited DR that can be relied on, unit: MW, value: limited_target * cp_mw}
  extended_mw: {title: Extended Summer DR that can be relied on, cite: *extended, unit: MW, value: extended_target * cp_mw}

checks:
  cetl_lacking:
    title: An LDA needs its CETL
    each: targets
    when: not is_rto and not known(cetl_mw)
    severity: refusal
    message: An LDA's targets rest on its import capability.
    cure: Give --cetl.
  peaks_lacking:
    title: Past 50/50 peaks are lacking
    each: targets
    when: known(years_without_peaks)
    severity: warning
    message: For {years_without_peaks} there is no normalized peak, so no day qualifies by exceeding it, and the year's own peak stands in for any forecast that is lacking.
    cure: Give them with --summers.
  no_duration_day:
    title: No day qualifies
    each: targets
    when: duration_days == 0
    severity: warning
    message: No past day qualifies, so the six-hour requirement is not applied.
    cure: Supply the load of the last {duration_years} summers.

cases:
  - name: the RTO is set to its IRM
    given: {is_rto: true, installed_mw: 115000, approved_irm: 0.15, cp_mw: 90000, ncp_mw: 90000, interruption_share: 0.05, duration_share: 0.06, extended_share: 0.1}
    expect: {base_peak_mw: 100000, import_mw: 0, operating_reserve_mw: 1300, limited_target: 0.05, limited_mw: 4500, extended_mw: 9000, cetl_lacking: false}
  - name: an LDA has its own peak and its imports
    given: {is_rto: false, ncp_mw: 10500, cp_mw: 10000, btm_mw: 100, cetl_mw: 4000, interruption_share: 0.08, duration_share: 0.06, extended_share: 0.1}
    expect: {base_peak_mw: 10600, import_mw: 4000, operating_reserve_mw: 0, limited_target: 0.063, extended_target: 0.105}
  - {name: the year's peak day qualifies, given: {day_peak_mw: 900, year_peak_mw: 900, after_hours_mw: 850, summer_forecast_mw: 1000, was_called: false}, expect: {qualifies: true, day_share: 0.05}}
  - {name: unless it is well below the forecast, given: {day_peak_mw: 899, year_peak_mw: 899, summer_forecast_mw: 1000, was_called: false}, expect: {qualifies: false}}
  - {name: a day above the normalized peak qualifies, given: {day_peak_mw: 1001, year_peak_mw: 1100, normalized_mw: 1000, was_called: false}, expect: {qualifies: true}}
  - {name: one at it does not, given: {day_peak_mw: 1000, year_peak_mw: 1100, normalized_mw: 1000, was_called: false}, expect: {qualifies: false}}
  - {name: unless DR was called, given: {day_peak_mw: 1000, year_peak_mw: 1100, normalized_mw: 1000, was_called: true}, expect: {qualifies: true}}
  - {name: what the targets lack, given: {is_rto: false, years_without_peaks: "2023", duration_days: 0}, expect: {cetl_lacking: true, peaks_lacking: true, no_duration_day: true}}
