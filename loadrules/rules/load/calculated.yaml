# How an electric distribution company (EDC) calculates its hourly load for PJM's Power Meter.
area: load
revisions: [38, 39]
cite: Manual 19, section 2.2, Load Data Reporting Business Rules

subjects:
  metered_hour:
    title: One EDC's metered flows in one hour, with that hour's 500 kV figures
    labels:
      interval_end: {title: The end of the hour, kind: time}
    facts:
      zone: {title: Zone, kind: text}
      mid_atlantic: {title: The company says that it is in the Mid-Atlantic region, kind: flag}
      interchange_mw: {title: Actual net metered interchange, unit: MW}
      generation_mw: {title: Total internal generation, unit: MW}
      injections_mw: {title: Injections into the 500 kV system, unit: MW}
      withdrawals_mw: {title: Withdrawals from the 500 kV system, unit: MW}
      losses_mw: {title: The region's 500 kV losses as stated, unit: MW}
    results: [shares_losses, own_mw]

  regional_hour:
    title: One EDC's flows in one hour, once the region's load has been added up
    includes: [metered_hour]
    carries: [shares_losses, own_mw]
    facts:
      region_mw: {title: Load before losses of all the companies that share them, unit: MW}
    results: [loss_share_mw]

  allocated_hour:
    title: One EDC's flows in one hour, with its share of the 500 kV losses rounded so that the shares add up
    includes: [regional_hour]
    carries: [loss_share_mw]
    facts:
      allocated_mw: {title: Allocated 500 kV losses, unit: MW}
    results: [mw, is_rejected]

  company:
    title: One EDC's calculated load, over all its hours
    findings_about: [subject]
    labels:
      subject: {title: The EDC's zone}
    facts:
      has_zone_id: {title: The company's zone id in Power Meter is given, kind: flag}
      rejected_hours: {title: Hours that Power Meter would reject, kind: text}

parameters:
  mid_atlantic_zones:
    title: Zones that share the 500 kV losses
    cite: &definitions "Manual 19, section 2.1, Load Data Definitions"
    value: [AE, BGE, DPL, JCPL, METED, PECO, PENLC, PEPCO, PL, PS, RECO, UGI]
    kind: list of text
  increment_mwh:
    title: Increment in which Power Meter accepts load
    value: 0.001
    unit: MWh
    kind: number
    minimum: 0
  largest_load_mw:
    title: Load at or above which Power Meter rejects an hour
    cite: PJM's Power Meter examples
    value: 33000
    unit: MW
    kind: number
    minimum: 0

formulas:
  shares_losses:
    title: Whether the company shares the 500 kV losses
    cite: *definitions
    value: first(mid_atlantic, zone in mid_atlantic_zones)
  own_mw:
    title: Load before losses
    cite: *definitions
    unit: MW
    value: interchange_mw + generation_mw
  # Rounded, because shares in whole increments can add up only to a whole number of increments.
  region_losses_mw:
    title: The region's 500 kV losses
    unit: MW
    value: round(first(losses_mw, injections_mw - withdrawals_mw) / increment_mwh) * increment_mwh
  loss_share_mw:
    title: The company's share of the losses, before rounding
    unit: MW
    value: region_losses_mw * own_mw / region_mw if shares_losses else 0
    reading: >-
      The load ratio is on load before losses, among the companies supplied. Shares go to the increment by largest
      remainder, so that they add up exactly.
  mw:
    title: Calculated load
    cite: *definitions
    unit: MW
    value: own_mw + allocated_mw
  is_rejected:
    title: Whether Power Meter would reject the hour
    cite: PJM's Power Meter examples
    value: mw < 0 or mw >= largest_load_mw

checks:
  no_zone_id:
    title: No Power Meter zone id
    each: company
    when: not has_zone_id
    severity: warning
    message: No Power Meter XML was written for it, because its zone id is not given.
    cure: Give it in the column zone_id.

  would_be_rejected:
    title: Power Meter would reject some hours
    cite: PJM's Power Meter examples
    each: company
    when: known(rejected_hours)
    severity: adverse
    message: The load is negative, or {largest_load_mw} MW or more, in {rejected_hours}.
    cure: Check the signs. Interchange is positive into the zone.

cases:
  - name: load is interchange plus generation plus its share of losses  # a quarter of the region, and so of 100 MW
    given:
      zone: PECO
      interchange_mw: 3000
      generation_mw: 1000
      injections_mw: 900
      withdrawals_mw: 800
      region_mw: 16000
      allocated_mw: 25
    expect: {loss_share_mw: 25, mw: 4025, is_rejected: false}
  - name: stated losses come first, and are rounded to the increment
    given: {losses_mw: 90.0006, injections_mw: 900, withdrawals_mw: 800}
    expect: {region_losses_mw: 90.001}
  - name: a western zone shares none
    given: {zone: AEP, interchange_mw: 3000, generation_mw: 1000, losses_mw: 100}
    expect: {loss_share_mw: 0}
  - name: AE shares the 500 kV losses
    given: {zone: AE}
    expect: {shares_losses: true}
  - name: so does UGI
    given: {zone: UGI}
    expect: {shares_losses: true}
  - name: what a company says of itself comes before its zone
    given: {zone: PECO, mid_atlantic: false}
    expect: {shares_losses: false}

  - name: a load of zero is taken
    given: {mw: 0}
    expect: {is_rejected: false}
  - name: a negative load is rejected
    given: {mw: -0.001}
    expect: {is_rejected: true}
  - name: a load just under 33,000 MW is taken
    given: {mw: 32999.999}
    expect: {is_rejected: false}
  - name: 33,000 MW is rejected
    given: {mw: 33000}
    expect: {is_rejected: true}

  - name: a company that is ready to upload
    given: {has_zone_id: true}
    expect: {no_zone_id: false, would_be_rejected: false}
  - name: a company with no zone id and a rejected hour
    given: {has_zone_id: false, rejected_hours: HE1}
    expect: {no_zone_id: true, would_be_rejected: true}
