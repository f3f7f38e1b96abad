# What is laid over the models' load: large loads, peak shaving, solar, batteries and electric vehicles.
area: forecast
revisions: [20, 22, 38, 39]
cite: Manual 19, section 3.2, Load Management, Price Responsive Demand and Behind-the-Meter Generation

subjects:
  layer:
    title: One input, peak shaving program or zone. Each fact concerns one of these, and is blank for the others
    findings_about: [subject]
    labels:
      subject: {title: "The name of the input, the program or the zone"}
    facts:
      unmatched_zones: {title: The input's zones that are not forecast, kind: text}
      unrated: {title: The peak shaving program has no rating, kind: flag}
      begins_after_history:
        title: The zone's solar, battery or vehicle figures begin after its load history
        kind: flag

  embedded:
    title: One zone's history of large loads that exist already
    findings_about: [subject]
    labels:
      subject: {title: The zone}
    facts:
      has_adjustment: {title: The zone has a large-load adjustment, kind: flag}
      held_hours: {title: Hours of the history that lack a large-load value, unit: hours}

parameters:
  sites:
    title: Each zone's latitude and longitude, for the sun's height
    cite: &ours loadrules, Forecast
    unit: degrees
    kind: mapping from text to list of number
    minimum: -180
    maximum: 360
    value:
      default: [40, -77]
      COMED: [42, -88]
      AEP: [40, -83]
      ATSI: [41, -82]
      DAYTON: [40, -84]
      DEOK: [39, -84]
      EKPC: [38, -84]
    revisions: [38, 39]
  solar_peak_share:
    title: Solar output over nameplate, with a clear sun overhead
    cite: *ours
    kind: number
    minimum: 0
    value: 0.85
    unconfirmed: true
    reading: >-
      PJM buys its solar output from a vendor. Where none is supplied, output follows the sine of the sun's height,
      less what cloud takes.
    revisions: [38, 39]
  cloud_loss:
    title: Share of solar output lost under full cloud
    cite: *ours
    kind: number
    minimum: 0
    maximum: 1
    value: 0.7
    unconfirmed: true
    revisions: [38, 39]
  usual_cloud:
    title: Cloud cover where the weather has none
    cite: *ours
    kind: number
    minimum: 0
    maximum: 1
    value: 0.45
    unconfirmed: true
    revisions: [38, 39]
  battery_shape:
    title: Battery discharge over nameplate by hour ending, negative while charging
    cite: &storage 2026 Load Forecast Supplement, Behind-the-Meter Battery Storage Operation
    unconfirmed: true
    kind: mapping from whole number to number
    minimum: -1000000  # In effect, no limit.
    value: {10: -0.9, 11: -0.9, 12: -0.9, 13: -0.9, 14: -0.9, 17: 1, 18: 1, 19: 1, 20: 1}
    revisions: [38, 39]
  battery_months:
    title: Months in which batteries run
    cite: *storage
    kind: list of whole number
    minimum: 0  # 0 stands for none.
    maximum: 12
    value: [6, 7, 8]
    revisions: [38, 39]
  vehicle_kwh:
    title: Charging by one vehicle in a day
    cite: &vehicles 2026 Load Forecast Supplement, Plug-in Electric Vehicles
    unconfirmed: true
    unit: kWh
    kind: mapping from text to number
    minimum: 0
    value: {light_vehicles: 10, heavy_vehicles: 100}
    revisions: [38, 39]
  charging_shapes:
    title: Weights of hours ending 1 to 24 in a day's charging
    cite: *vehicles
    unconfirmed: true
    kind: mapping from text to list of number
    minimum: 0
    value:
      light_vehicles: [5, 4, 3, 2, 2, 2, 2, 3, 3, 3, 3, 3, 3, 3, 4, 4, 5, 6, 7, 7, 7, 7, 6, 6]
      heavy_vehicles: [5, 5, 4, 4, 3, 3, 2, 2, 3, 3, 4, 4, 4, 4, 4, 4, 5, 5, 5, 6, 6, 5, 5, 5]
    revisions: [38, 39]

checks:
  resources_are_additions:
    title: Solar, battery or vehicle figures begin after the load history, and are taken as additions
    cite: *ours
    each: layer
    when: begins_after_history
    severity: note
    message: >-
      Its resources begin after its load history does, so they are taken as additions to whatever that load already
      held.
    cure: If they are totals, give them from the first year of the history on.
  layer_unmatched:
    title: An input has rows for zones that are not forecast
    cite: *ours
    each: layer
    when: known(unmatched_zones)
    severity: warning
    message: There is no load for {unmatched_zones}, so their rows were not used.
    cure: Supply their load, or correct their names.
  program_unrated:
    title: A peak shaving program has no rating
    cite: Manual 19, section 3.2, Peak Shaving Adjustments
    each: layer
    when: unrated
    severity: note
    message: It counts at its whole value.
    cure: Once it has run, pass the result.json of peak-shaving rate with --ratings.
  embedded_not_replaced:
    title: Existing large loads are left out of the forecast
    cite: &exogenous 2026 Load Forecast Supplement, Exogenous Factors
    each: embedded
    when: not has_adjustment
    severity: warning
    message: Its large loads are removed from the history, and it has no adjustment, so the forecast leaves them out.
    cure: Give it an adjustment that includes the existing sites.
  embedded_gaps:
    title: The large-load history has gaps
    cite: *exogenous
    each: embedded
    when: held_hours > 0
    severity: warning
    message: "Hours that have no value, and take the last one given: {held_hours}."
    cure: Supply every hour up to the end of the load.

cases:
  - name: layers with something amiss
    given: {unmatched_zones: PS, unrated: true, begins_after_history: true}
    expect: {layer_unmatched: true, program_unrated: true, resources_are_additions: true}
  - name: layers with nothing amiss
    given: {unrated: false, begins_after_history: false}
    expect: {layer_unmatched: false, program_unrated: false, resources_are_additions: false}
  - name: a large-load history with a gap and no adjustment
    given: {has_adjustment: false, held_hours: 1}
    expect: {embedded_not_replaced: true, embedded_gaps: true}
  - name: a whole large-load history
    given: {has_adjustment: true, held_hours: 0}
    expect: {embedded_not_replaced: false, embedded_gaps: false}
