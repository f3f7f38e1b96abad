# What is forecast from the zones' summer peaks: demand response (DR), price responsive demand (PRD), and the peak for
# the Reliability Pricing Model (RPM).
area: forecast
revisions: [20, 22, 38, 39]
cite: Manual 19, section 3.2, Load Management, Price Responsive Demand and Behind-the-Meter Generation

subjects:
  commitment:
    title: What one product committed in a zone for a delivery year
    findings_about: [zone]
    labels:
      zone: {title: The zone}
      product: {title: "prd, or the name of a DR product"}
      year: {title: The year in which the delivery year begins, kind: whole}
      place: {title: The row in the user's file}
    facts:
      committed_mw: {title: Committed or cleared for the delivery year, unit: MW}
      forecast_peak_mw: {title: The 50/50 summer peak that was forecast for the delivery year, unit: MW}
      winter_mw: {title: The part of the commitment that does not depend on the weather, unit: MW}
      switched_mw: {title: PRD that used to commit as this product, unit: MW}
    results: [committed_share]

  program_year:
    title: One product in one zone and forecast year
    labels:
      zone: {title: The zone}
      year: {title: The forecast year, kind: whole}
      product: {title: "prd, or the name of a DR product"}
    # committed_mw is the year's own, and is blank where no auction has been held. switched_mw is the latest supplied.
    # winter_mw goes with committed_mw, or in revisions 20 and 22 with held_mw.
    borrows: [committed_mw, winter_mw, switched_mw]
    facts:
      is_prd: {title: The product is PRD, kind: flag}
      summer_peak_mw: {title: The zone's 50/50 summer peak, unit: MW}
      mean_share: {title: Mean committed share in the latest years. Blank in revisions 20 and 22}
      held_mw:
        title: The amount cleared for the year, or else in the last auction before it
        cite: Manual 19, revision 22, Exhibit 1
        unit: MW
        revisions: [20, 22]
    results: [program_mw]

  rpm_peak:
    title: One zone's summer peak for RPM in one forecast year
    labels:
      zone: {title: The zone}
      year: {title: The forecast year, kind: whole}
    facts:
      coincident_peak_mw: {title: The zone's 50/50 share of the RTO's summer peak, unit: MW}
      non_zone_mw: {title: Non-zone load, unit: MW}
    results: [rpm_peak_mw]

parameters:
  share_years:
    title: Latest delivery years over which a product's share is averaged
    kind: whole number
    minimum: 1
    maximum: 1000
    value: 3
    unit: years
    revisions: [38, 39]

formulas:
  committed_share:
    title: Committed share of the forecast peak
    value: committed_mw / forecast_peak_mw
    revisions: [38, 39]
  # PRD is what cleared, where an auction has been held. DR never includes what has switched to PRD.
  program_mw:
    title: Forecast of a DR product or of PRD
    unit: MW
    value: >-
      first(committed_mw, summer_peak_mw * mean_share) if is_prd
      else max(summer_peak_mw * mean_share - first(switched_mw, 0), 0)
    reading: >-
      The zone's peak is its non-coincident one. The PRD that used to commit as a DR product is the latest amount
      supplied for that product.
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
    title: The winter amount is above the commitment
    each: commitment
    when: winter_mw > committed_mw
    severity: refusal
    field: winter_mw
    message: It is above the {committed_mw} MW committed.
    cure: Give the part of the commitment that does not depend on the weather.
  no_forecast_peak:
    title: A commitment has no forecast peak
    revisions: [38, 39]
    each: commitment
    when: not known(forecast_peak_mw)
    severity: refusal
    field: forecast_peak_mw
    message: It is blank.
    cure: Give the zone's 50/50 summer peak as forecast for that delivery year.

cases:
  - name: winter may be the whole commitment
    given: {committed_mw: 5, winter_mw: 5}
    expect: {winter_above_summer: false}
  - name: winter may not be more than the commitment
    given: {committed_mw: 5, winter_mw: 6}
    expect: {winter_above_summer: true}
  - name: 500 MW of a 10000 MW peak
    given: {committed_mw: 500, forecast_peak_mw: 10000}
    expect: {committed_share: 0.05, no_forecast_peak: false}
  - name: a commitment needs its peak
    given: {committed_mw: 5}
    expect: {no_forecast_peak: true}

  - name: DR is its share of the peak less what became PRD
    given: {is_prd: false, summer_peak_mw: 12000, mean_share: 0.05, switched_mw: 40, committed_mw: 1}
    expect: {program_mw: 560}
  - name: DR is never negative
    given: {is_prd: false, summer_peak_mw: 100, mean_share: 0.05, switched_mw: 40}
    expect: {program_mw: 0}
  - name: PRD is what cleared where an auction was held
    given: {is_prd: true, summer_peak_mw: 12000, mean_share: 0.01, committed_mw: 90}
    expect: {program_mw: 90}
  - name: PRD is its share of the peak after the last auction
    given: {is_prd: true, summer_peak_mw: 12000, mean_share: 0.01}
    expect: {program_mw: 120}
  - name: what cleared last is held
    revision: 22
    given: {held_mw: 700, summer_peak_mw: 1}
    expect: {program_mw: 700}
  - name: there is nothing before the first auction
    revision: 20
    expect: {program_mw: 0}

  - name: non-zone load is added for RPM
    given: {coincident_peak_mw: 9000, non_zone_mw: 25}
    expect: {rpm_peak_mw: 9025}
