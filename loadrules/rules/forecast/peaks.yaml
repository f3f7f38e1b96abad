# The peaks that are taken from the scenarios, and how an area's peak is shared among its zones.
area: forecast
revisions: [20, 22, 38, 39]
cite: 2026 Load Forecast Supplement, Simulation

subjects:
  period_peak:
    title: One percentile of a zone's or an area's own peak in one season or month
    labels:
      band: {title: "p10_mw, p50_mw or p90_mw"}
      area: {title: "A zone, an LDA or the RTO"}
      year: {title: The forecast year, kind: whole}
      period: {title: "A season, or a month from 1 to 12"}
    facts:
      own_mw: {title: The percentile of the period's peak over the scenarios, unit: MW}
      season_mw: {title: The same percentile for the whole season, unit: MW}
      highest_month_mw: {title: The highest such percentile among the season's months, unit: MW}
    results: [peak_mw]

  zone_share:
    title: One zone's share of one percentile of an LDA's or the RTO's peak
    labels:
      band: {title: "p10_mw, p50_mw or p90_mw"}
      area: {title: The zone}
      year: {title: The forecast year, kind: whole}
      period: {title: "A season, or a month from 1 to 12"}
    facts:
      area_peak_mw: {title: The whole area's peak, unit: MW}
      mean_mw: {title: "The zone's load at the area's peak, as a mean over the scenarios", unit: MW}
      mean_sum_mw: {title: The sum of those means over the area's zones, unit: MW}
      median_mw: {title: "The zone's highest load at the area's daily peaks, as a median over the scenarios", unit: MW}
      median_sum_mw: {title: The sum of those medians over the area's zones, unit: MW}
    results: [coincident_mw]

  lda:
    title: One Locational Deliverability Area (LDA) that has any of the zones forecast
    findings_about: [subject]
    labels:
      subject: {title: The LDA}
    facts:
      absent_zones: {title: The LDA's zones that have no load, kind: text}

parameters:
  normal_percentile:
    title: Percentile of the scenarios that is the normalized peak
    cite: "Manual 19, section 4.2"
    kind: number
    minimum: 0
    maximum: 100
    value: 50
  percentiles:
    title: Percentiles of the low, base (50/50) and high (90/10) forecasts
    kind: list of number
    minimum: 0
    maximum: 100
    value: [10, 50, 90]
    reading: >-
      Percentiles are interpolated between scenarios. A zone's net energy is the median for each month, and an area's
      is the sum of its zones'.
  apportion_by:
    title: How an area's peak is shared among its zones
    cite: &coincident 2026 Load Forecast Supplement, Coincident Peaks
    kind: text
    value: mean
    choices: [mean, median]
    switch: true
    reading: >-
      The supplement shares it by each zone's mean contribution, and Manual 19 by medians. We follow the supplement.
      Either way the zones add up to the area.
    by_revision: {20: {value: median, reading: ""}, 22: {value: median, reading: ""}}

formulas:
  # For a season, all three facts are its own percentile, so it is left as it is.
  peak_mw:
    title: Non-coincident peak, with months scaled so that the highest equals the season's
    unit: MW
    value: own_mw * season_mw / highest_month_mw if highest_month_mw != 0 else own_mw
  coincident_mw:
    title: The zone's share of the area's peak
    cite: *coincident
    unit: MW
    value: >-
      area_peak_mw
      * (mean_mw / mean_sum_mw if apportion_by == 'mean' else median_mw / median_sum_mw)

checks:
  lda_partial:
    title: An LDA lacks some of its zones
    cite: *coincident
    each: lda
    when: known(absent_zones)
    severity: warning
    message: Its figures leave out {absent_zones}, for which there is no load.
    cure: Supply their load, unless it is inside another zone's, as UGI's may be in PL's.

cases:
  - name: a month is scaled by its season's peak over its highest month
    given: {own_mw: 900, season_mw: 1050, highest_month_mw: 1000}
    expect: {peak_mw: 945}
  - name: a season with no load is not scaled
    given: {own_mw: 0, season_mw: 0, highest_month_mw: 0}
    expect: {peak_mw: 0}
  - name: a zone takes its mean share
    given: &shares {area_peak_mw: 1000, mean_mw: 300, mean_sum_mw: 1200, median_mw: 330, median_sum_mw: 1100}
    expect: {coincident_mw: 250}
  - name: a zone takes its median share if that is chosen
    set: {apportion_by: median}
    given: *shares
    expect: {coincident_mw: 300}
  - name: a zone takes its median share in revision 22
    revision: 22
    given: *shares
    expect: {coincident_mw: 300}
  - name: an LDA that lacks a zone
    given: {absent_zones: UGI}
    expect: {lda_partial: true}
