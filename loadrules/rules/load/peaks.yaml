# Unrestricted load, and the five coincident peaks (5CP) of a summer.
area: load
revisions: [38, 39]
cite: Manual 19, section 4.3, Peak Load Allocation (5CP)

subjects:
  layered_hour:
    title: One hour's metered load, with each amount that is added to it (a layer)
    labels:
      hour: {title: The hour's number, kind: whole}
    facts:
      metered_mw: {title: Metered load, unit: MW}
      addback_mw: {title: Load drop estimates, unit: MW}
      peak_shaving_mw: {title: Peak shaving, unit: MW}
      solar_mw: {title: Distributed solar output, unit: MW}
      storage_mw: {title: Battery discharge less charging, unit: MW}
      adjustment_mw: {title: Load adjustments, unit: MW}

  zone_hour:
    title: One zone's load and layers in one hour
    includes: [layered_hour]
    borrows: [zone, read_mw]
    results: [unrestricted_mw]

  layer:
    title: The amounts of one layer and zone that could not be added to any load
    findings_about: [subject]
    labels:
      subject: {title: The layer and the zone}
    facts:
      unmatched_hours: {title: Hours of the layer that have no metered load, kind: text}

  summer:
    title: How well the load supplied covers the summer
    findings_about: [subject]
    labels:
      subject: {title: The RTO}
    facts:
      summer_hours_missing: {title: Summer hours with no load as read, unit: hours}
      first_missing: {title: The first summer hour with no load, kind: text}
      zones_summed: {title: "Number of zones added up to stand for the RTO, or 0 if its own load is given", unit: zones}

  rto_hour:
    title: The RTO's load and layers in one hour of the summer
    labels:
      date: {title: The day, kind: date}
    includes: [layered_hour]
    facts:
      month: {title: "Month, from 1 to 12"}
      workday: {title: A weekday that is no NERC holiday, kind: flag}
      peak_faults: {title: What was wrong with the hour's data, kind: text}
    results: [unrestricted_mw, is_eligible]

  peak:
    title: One of the summer's five coincident peaks
    findings_about: [date]
    includes: [rto_hour]
    carries: [unrestricted_mw]

  zone_at_peak:
    title: One zone in the hour of one peak
    labels:
      date: {title: The day of the peak, kind: date}
    includes: [zone_hour]
    carries: [unrestricted_mw]
    facts:
      rto_mw: {title: The RTO's unrestricted load, unit: MW}
    results: [share]

parameters:
  peak_months:
    title: Months in which the peaks can fall
    value: [6, 7, 8, 9]
    kind: list of whole number
    minimum: 0  # 0 stands for none.
    maximum: 12
  peak_days:
    title: Number of peak days
    value: 5
    unit: days
    kind: whole number
    minimum: 1
    maximum: 1000
    reading: >-
      They are five different days, June to September, not weekends or NERC holidays, on unrestricted load. Of equal
      hours or days, the earlier wins.

formulas:
  unrestricted_mw:
    title: Unrestricted load
    cite: Manual 19, section 3.2, Dependent Variable
    unit: MW
    value: metered_mw + addback_mw + peak_shaving_mw + solar_mw + storage_mw + adjustment_mw
  is_eligible:
    title: Whether the hour can be one of the peaks
    value: month in peak_months and workday
  share:
    title: The zone's share of the peak
    value: unrestricted_mw / rto_mw

checks:
  layer_unmatched:
    title: Some addbacks or other amounts have no metered load to be added to
    cite: loadrules, a guard against slips
    each: layer
    when: known(unmatched_hours)
    severity: warning
    message: There is no metered load for {unmatched_hours}, so the amounts there were not used.
    cure: Supply the load, or check the zone and times.

  summer_incomplete:
    title: Summer hours are missing
    each: summer
    when: summer_hours_missing > 0
    severity: warning
    message: >-
      {summer_hours_missing} hours from June to September have no load, the first being {first_missing}. A peak may be
      among them.
    cure: Supply every hour, for every zone.

  zones_stand_in:
    title: The sum of the zones stands in for the RTO's load
    each: summer
    when: zones_summed > 0
    severity: note
    message: There is no RTO load, so the peaks are those of the sum of the zones given, which number {zones_summed}.
    cure: For PJM's own peaks, supply the RTO's load or every zone's.

  peak_in_doubt:
    title: A peak rests on doubtful data
    each: peak
    when: known(peak_faults)
    severity: warning
    message: "This peak's hour has: {peak_faults}."
    cure: Check it against the source.

cases:
  - name: every layer is added
    given: {metered_mw: 1000, addback_mw: 1, peak_shaving_mw: 2, solar_mw: 4, storage_mw: -8, adjustment_mw: 16}
    expect: {unrestricted_mw: 1015}
  - name: a zone's share is of the RTO's unrestricted load
    given: {unrestricted_mw: 1015, rto_mw: 10150}
    expect: {share: 0.1}
  - name: a layer has an hour with no load
    given: {unmatched_hours: HE1}
    expect: {layer_unmatched: true}

  - name: a June workday is eligible
    given: {month: 6, workday: true}
    expect: {is_eligible: true}
  - name: a September workday is eligible
    given: {month: 9, workday: true}
    expect: {is_eligible: true}
  - name: a holiday is not eligible
    given: {month: 7, workday: false}
    expect: {is_eligible: false}
  - name: May is not eligible
    given: {month: 5, workday: true}
    expect: {is_eligible: false}

  - name: a whole summer of the RTO's own load
    given: {summer_hours_missing: 0, zones_summed: 0}
    expect: {summer_incomplete: false, zones_stand_in: false, peak_in_doubt: false, layer_unmatched: false}
  - name: one zone stands in for the RTO, in a summer with a gap
    given: {summer_hours_missing: 1, zones_summed: 1}
    expect: {summer_incomplete: true, zones_stand_in: true}
  - name: a peak falls in a faulty hour
    given: {peak_faults: PECO stuck}
    expect: {peak_in_doubt: true}
