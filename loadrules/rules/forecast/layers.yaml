# What is added to the models' load, and what is forecast from their peaks.
area: forecast
revisions: [20, 22, 38, 39]
cite: &programs "Manual 19, section 3.2, Load Management, Price Responsive Demand and Behind-the-Meter Generation"

subjects:
  layer: one input that is laid over the load
  commitment: a row of the commitments
  embedded: one zone's large-load history

facts:
  unmatched_zones: {title: Zones of the input that are not forecast, kind: text}
  begins_after_history: {title: The zone's resources begin after its history, kind: flag}
  unrated: {title: The peak shaving program has no rating, kind: flag}
  has_adjustment: {title: The zone has a large-load adjustment, kind: flag}
  held_hours: {title: Hours of the history that lack a large-load value}
  is_prd: {title: The product is PRD, kind: flag}
  winter_mw: {title: The part that does not depend on the weather, unit: MW}
  committed_mw: {title: Committed or cleared for the delivery year, unit: MW}
  forecast_peak_mw: {title: The 50/50 summer peak that was forecast for it, unit: MW}
  mean_share: {title: Mean committed share in the latest years}
  summer_peak_mw: {title: The zone's 50/50 summer peak, unit: MW}
  switched_mw: {title: PRD that used to commit as this product, unit: MW}
  coincident_peak_mw: {title: The zone's 50/50 share of the RTO's summer peak, unit: MW}
  non_zone_mw: {title: Non-zone load, unit: MW}

parameters:
  share_years: {title: Delivery years averaged, value: 3, unit: years, revisions: [38, 39]}
  sites:
    title: Latitude and longitude for the sun's height
    cite: &ours loadrules, Forecast
    value: {default: [40, -77], COMED: [42, -88], AEP: [40, -83], ATSI: [41, -82], DAYTON: [40, -84], DEOK: [39, -84], EKPC: [38, -84]}
    revisions: [38, 39]
  solar_peak_share:
    title: Solar output over nameplate, with a clear sun overhead
    cite: *ours
    value: 0.85
    unconfirmed: true
    reading: PJM buys its solar output from a vendor. Where none is supplied, output follows the sine of the sun's height, less what cloud takes.
    revisions: [38, 39]
  cloud_loss: {title: Share of solar output lost under full cloud, cite: *ours, value: 0.7, unconfirmed: true, revisions: [38, 39]}
  usual_cloud: {title: Cloud cover where the weather has none, cite: *ours, value: 0.45, unconfirmed: true, revisions: [38, 39]}
  battery_shape:
    title: Battery discharge over nameplate by hour ending, negative while charging
    cite: &storage "2026 Load Forecast Supplement, Behind-the-Meter Battery Storage Operation"
    unconfirmed: true
    value: {10: -0.9, 11: -0.9, 12: -0.9, 13: -0.9, 14: -0.9, 17: 1, 18: 1, 19: 1, 20: 1}
    revisions: [38, 39]
  battery_months: {title: Months in which batteries run, cite: *storage, value: [6, 7, 8], revisions: [38, 39]}
  vehicle_kwh:
    title: Charging by one vehicle in a day
    cite: &vehicles "2026 Load Forecast Supplement, Plug-in Electric Vehicles"
    unconfirmed: true
    unit: kWh
    value: {light_vehicles: 10, heavy_vehicles: 100}
    revisions: [38, 39]
  charging_shapes:
    title: Weights of hours ending 1 to 24 in a day's charging
    cite: *vehicles
    unconfirmed: true
    value:
      light_vehicles: [5, 4, 3, 2, 2, 2, 2, 3, 3, 3, 3, 3, 3, 3, 4, 4, 5, 6, 7, 7, 7, 7, 6, 6]
      heavy_vehicles: [5, 5, 4, 4, 3, 3, 2, 2, 3, 3, 4, 4, 4, 4, 4, 4, 5, 5, 5, 6, 6, 5, 5, 5]
    revisions: [38, 39]

formulas:
  committed_share: {title: Committed share of the forecast peak, value: committed_mw / forecast_peak_mw, revisions: [38, 39]}
  program_mw:
    title: DR or PRD forecast
    unit: MW
    value: first(committed_mw, summer_peak_mw * mean_share) if is_prd else max(summer_peak_mw * mean_share - first(switched_mw, 0), 0)
    reading: The zone's peak is its non-coincident one. The PRD that used to commit as a DR product is the latest amount supplied for that product.
    by_revision:
      20: &early_program_mw
        value: first(held_mw, 0)
        reading: DR, efficiency and PRD are each what cleared, and the last auction's amount holds from then on.
      22: *early_program_mw
  rpm_peak_mw:
    title: Summer peak for RPM
    cite: Manual 19, section 3.3
    unit: MW
    value: coincident_peak_mw + first(non_zone_mw, 0)

checks:
  winter_above_summer:
    title: More in winter than is committed
    each: commitment
    when: winter_mw > committed_mw
    severity: refusal
    field: winter_mw
    message: It is above the {committed_mw} MW committed.
    cure: Give the part of the commitment that does not depend on the weather.
  no_forecast_peak:
    title: No forecast peak for a commitment
    revisions: [38, 39]
    each: commitment
    when: not known(forecast_peak_mw)
    severity: refusal
    field: forecast_peak_mw
    message: It is blank.
    cure: Give the zone's 50/50 summer peak as forecast for that delivery year.
  resources_are_additions:
    title: Resources with no past
    cite: *ours
    each: layer
    when: begins_after_history
    severity: note
    message: Its resources begin after its load history does, so they are taken as additions to whatever that load already held.
    cure: If they are totals, give them from the first year of the history on.
  layer_unmatched:
    title: Rows for zones that are not forecast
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
    title: Large loads are taken out and not put back
    cite: &exogenous "2026 Load Forecast Supplement, Exogenous Factors"
    each: embedded
    when: not has_adjustment
    severity: warning
    message: Its large loads are removed from the history, and it has no adjustment, so the forecast leaves them out.
    cure: Give it an adjustment that includes the existing sites.
  embedded_gaps:
    title: Gaps in the large-load history
    cite: *exogenous
    each: embedded
    when: held_hours > 0
    severity: warning
    message: "Hours that have no value, and take the last one given: {held_hours}."
    cure: Supply every hour up to the end of the load.

cases:
  - {name: winter may be the whole commitment, given: {committed_mw: 5, winter_mw: 5}, expect: {winter_above_summer: false}}
  - {name: and no more, given: {committed_mw: 5, winter_mw: 6}, expect: {winter_above_summer: true}}
  - {name: 500 MW of a 10000 MW peak, given: {committed_mw: 500, forecast_peak_mw: 10000}, expect: {committed_share: 0.05}}
  - {name: DR is its share of the peak less what became PRD, given: {is_prd: false, summer_peak_mw: 12000, mean_share: 0.05, switched_mw: 40, committed_mw: 1}, expect: {program_mw: 560}}
  - {name: DR is never negative, given: {is_prd: false, summer_peak_mw: 100, mean_share: 0.05, switched_mw: 40}, expect: {program_mw: 0}}
  - {name: PRD is what cleared where an auction was held, given: {is_prd: true, summer_peak_mw: 12000, mean_share: 0.01, committed_mw: 90}, expect: {program_mw: 90}}
  - {name: and its share of the peak afterwards, given: {is_prd: true, summer_peak_mw: 12000, mean_share: 0.01}, expect: {program_mw: 120}}
  - {name: non-zone load is added for RPM, given: {coincident_peak_mw: 9000, non_zone_mw: 25}, expect: {rpm_peak_mw: 9025}}
  - name: layers with something amiss
    given: {unmatched_zones: PS, unrated: true, has_adjustment: false, held_hours: 1}
    expect: {layer_unmatched: true, program_unrated: true, embedded_not_replaced: true, embedded_gaps: true}
  - {name: a whole large-load history, given: {has_adjustment: true, held_hours: 0}, expect: {embedded_not_replaced: false, embedded_gaps: false}}
  - {name: a commitment needs its peak, given: {committed_mw: 5, begins_after_history: true}, expect: {no_forecast_peak: true, resources_are_additions: true}}
