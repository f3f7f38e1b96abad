# What a resource earns in a delivery year, and what its shortfalls in Performance Assessment Intervals (PAIs) cost.
area: settle
revisions: [38, 39]
cite: Manual 18, section 8.4A

subjects:
  priced_resource:
    title: One resource, with the market's figures for the year
    findings_about: [resource_id]
    labels:
      resource_id: {title: The resource}
      place: {title: The delivery year}
    borrows: [year_name]
    facts:
      zone: {title: Zone, kind: text}
      product:
        title: Capacity product
        choices: [capacity_performance, summer_period, prd]
      lda:
        title: Locational Deliverability Area (LDA)
        choices:
          [RTO, MAAC, EMAAC, SWMAAC, ATSI, ATSICLEVELAND, BGE, COMED, DAYTON, DEOK, DOM, DPLSOUTH, JCPL, PEPCO, PL, PS, PSNORTH]
        names:
          RTO: [Rest of RTO]
          EMAAC: [Eastern MAAC]
          SWMAAC: [Southwest MAAC, Southwestern MAAC]
          ATSICLEVELAND: [ATSI-C, Cleveland]
          DAYTON: [DAY]
          DOM: [Dominion]
          PL: [PPL]
          PS: [PSEG]
          PSNORTH: [PSEG North]
      usual_lda: {title: The smallest modeled LDA that holds the whole zone, kind: text}
      usual_price: {title: Base Residual Auction price of that LDA, unit: $/MW-day}
      names_wider_lda: {title: The registrations name a wider LDA than that, kind: flag}
      delivery_year: {title: Year in which the delivery year begins}
      year_days: {title: Days in the delivery year, unit: days}
      year_summer_days: {title: Days of the delivery year from May to October, unit: days}
      lda_net_cone: {title: "Net CONE of the resource's LDA, in installed terms", unit: $/MW-day}
      rto_net_cone: {title: "Net CONE of the RTO, in installed terms", unit: $/MW-day}
      auction_price: {title: Base Residual Auction price of the resource's LDA, unit: $/MW-day}
      zonal_price: {title: "Final Zonal Capacity Price, for PRD", cite: &prd_credit "Manual 18, section 9.4.4", unit: $/MW-day}
      scaling_factor: {title: "Final Zonal RPM Scaling Factor, for PRD", cite: *prd_credit}
      has_own_rate: {title: Every registration gives its own revenue rate, kind: flag}
      fpr: {title: Forecast Pool Requirement (FPR), cite: &ucap "Manual 18, section 4.3.8"}
      elcc: {title: ELCC class rating, cite: *ucap}
      given_charge_rate: {title: "Charge rate, if the user gave one", unit: $/MWh}
    results: [ucap_factor, season_days]

  given_price:
    title: One auction price that the user gave for an LDA
    findings_about: [lda]
    borrows: [lda]
    facts:
      ldas_in_book: {title: The LDAs in which the resources are priced, kind: text}
      price_is_used: {title: Some resource is priced in this LDA, kind: flag}

  given_zonal_figure:
    title: One figure for PRD that the user gave for a zone
    findings_about: [place]
    labels:
      place: {title: The option and the zone}
    borrows: [zone]
    facts:
      zone_has_prd: {title: Some resource in that zone is Price Responsive Demand (PRD), kind: flag}

  daily_price:
    title: One price for a MW-day that the user gave
    findings_about: [place]
    labels:
      place: {title: "The option, or the first row that has the price"}
    facts:
      typed_price: {title: The price, unit: $/MW-day}

  earning_location:
    title: One row of the registrations, with its resource's price
    borrows: [product, auction_price, zonal_price, scaling_factor]
    facts:
      revenue_rate: {title: "The registration's own price for a MW of UCAP, if it gives one", unit: $/MW-day}
    results: [daily_rate, rate_for_tests]

  resource:
    title: One resource, over the whole delivery year
    findings_about: [resource_id]
    includes: [priced_resource]
    borrows: [peak_committed_kw, stop_loss_price]
    facts:
      most_committed_kw: {title: The most that the resource commits on any day, unit: kW}
      total_kw_days: {title: "The resource's commitment, summed over the days of the year", unit: kW-days}
      mean_daily_rate: {title: "Revenue rate, weighted by commitment", unit: $/MW-day}
      summed_shortfall_kw: {title: "Shortfall after netting, summed over the PAIs", unit: kW}
      waived_usd: {title: What the stop-loss takes off its charge, unit: $}
      summed_bonus_kw: {title: "Bonus Performance after netting, summed over the PAIs", unit: kW}
      bonus_rate: {title: "The price of Bonus Performance, if the user gave one", unit: $/MWh}
      test_charge_usd: {title: The resource's part of its zone's test charge, cite: "Manual 18, section 9.1.6", unit: $}
      pai_count: {title: PAIs in the resource's zone, unit: intervals}
      assessed_count: {title: PAIs in which any of its registrations was assessed, unit: intervals}
    results:
      - ucap_kw
      - revenue_usd
      - shortfall_mwh
      - bonus_mwh
      - charge_rate
      - stop_loss_usd
      - performance_charge_usd
      - bonus_usd
      - net_usd

parameters:
  elcc_from_year:
    title: First delivery year in which a Demand Resource's UCAP comes from its ELCC class rating
    cite: *ucap
    kind: whole number
    minimum: 0
    value: 2025
  rto_net_cone_from_year:
    title: First delivery year in which the charge rate comes from the RTO's Net CONE
    kind: whole number
    minimum: 0
    value: 2026
    reading: Section 8.4A takes the RTO's Net CONE from 2026/27. It prevails over section 9.1.10, which still names the LDA's.
  price_floor_for_warning:
    title: Least price that passes without a warning
    cite: &guard loadrules, a guard against slips
    kind: number
    minimum: 0
    unit: $/MW-day
    value: 15
  price_ceiling_for_warning:
    title: Greatest price that passes without a warning
    cite: *guard
    kind: number
    minimum: 0
    unit: $/MW-day
    value: 1000

formulas:
  # Revenue
  uses_elcc:
    title: Whether UCAP comes from the ELCC class rating, and not from the FPR
    cite: Manual 18, sections 4.3.8 and 9.4.4
    value: product != 'prd' and delivery_year >= elcc_from_year
  ucap_factor:
    title: Unforced capacity (UCAP) for each kW committed
    cite: *ucap
    value: elcc if uses_elcc else fpr
  ucap_kw:
    title: The most UCAP that the resource commits on any day
    cite: *ucap
    unit: kW
    value: most_committed_kw * ucap_factor
  season_days:
    title: Days of the year for which the product is committed
    unit: days
    value: year_summer_days if product == 'summer_period' else year_days
  market_rate:
    title: What the market pays for a MW of UCAP
    cite: &credits Manual 18, sections 9.3.1 and 9.4.4
    unit: $/MW-day
    # With no scaling factor the rate is left unscaled, and no_scaling_factor says so. No charge depends on the factor.
    value: zonal_price * first(scaling_factor, 1) if product == 'prd' else auction_price
  daily_rate:
    title: Revenue rate
    cite: *credits
    unit: $/MW-day
    value: first(revenue_rate, market_rate)
    reading: >-
      Unless it gives its own rate, a Demand Resource's registration earns the Base Residual Auction price of its LDA, and
      PRD its zone's final price times the scaling factor.
  rate_for_tests:
    title: The rate on which a failed test is charged, before the premium
    cite: Manual 18, sections 9.1.6 and 9.4.3
    unit: $/MW-day
    # The scaling factor is in the credit of PRD, but not in its charge.
    value: zonal_price if product == 'prd' else daily_rate
  revenue_usd:
    title: Capacity revenue for the year
    cite: *credits
    unit: $
    value: round(total_kw_days / 1000 * ucap_factor * mean_daily_rate, 2)

  # The Non-Performance Charge
  shortfall_mwh:
    title: Performance Shortfall over the year
    unit: MWh
    value: summed_shortfall_kw / 1000 / intervals_in_hour
  net_cone:
    title: Net CONE behind the charge rate
    unit: $/MW-day
    value: rto_net_cone if delivery_year >= rto_net_cone_from_year else lda_net_cone
  charge_rate:
    title: Non-Performance Charge Rate
    unit: $/MWh
    value: given_charge_rate if known(given_charge_rate) else net_cone * year_days / drop.charge_hours
  unlimited_charge_usd:
    title: Non-Performance Charge before the stop-loss
    unit: $
    value: round(shortfall_mwh * charge_rate, 2)
  performance_charge_usd:
    title: Non-Performance Charge
    unit: $
    value: unlimited_charge_usd - waived_usd

  # Bonus Performance, and the net
  bonus_mwh:
    title: Bonus Performance over the year
    unit: MWh
    value: summed_bonus_kw / 1000 / intervals_in_hour
  bonus_usd:
    title: Bonus Performance Credit at the rate given
    unit: $
    value: round(bonus_mwh * bonus_rate, 2)
    reading: The credit for Bonus Performance depends on every other seller's performance, so it is priced only at a rate that the user gives.
  net_usd:
    title: Revenue less charges
    unit: $
    value: revenue_usd + first(bonus_usd, 0) - performance_charge_usd - test_charge_usd

checks:
  no_net_cone:
    title: The year's Net CONE is not held
    each: priced_resource
    when: not known(charge_rate) or (not stops_at_auction_price and not known(lda_net_cone))
    severity: refusal
    message: The rulebook has no Net CONE for {year_name}.
    cure: Give it with --net-cone, in $/MW-day of installed capacity (ICAP), from PJM's planning parameters.
  no_auction_price:
    title: The year's auction price is not held
    each: priced_resource
    when: not known(auction_price)
    severity: refusal
    message: The rulebook has no Base Residual Auction price for {lda} in {year_name}.
    cure: Give it in $/MW-day, as in --auction-price {lda}=300, or as one price for every LDA.
  no_elcc:
    title: The year's ELCC class rating is not held
    cite: *ucap
    each: priced_resource
    when: uses_elcc and not known(elcc)
    severity: refusal
    message: The rulebook has no ELCC class rating of a Demand Resource for {year_name}.
    cure: Give it with --elcc, as a percentage such as 75%.
  no_fpr:
    title: The year's Forecast Pool Requirement is not held
    cite: *ucap
    each: priced_resource
    when: not uses_elcc and not known(fpr)
    severity: refusal
    message: The rulebook has no Forecast Pool Requirement for {year_name}.
    cure: Give it with --fpr, as a multiplier such as 0.93.
  no_zonal_price:
    title: The year's Final Zonal Capacity Price is not held
    cite: Manual 18, sections 9.4.3 and 9.4.4
    each: priced_resource
    when: product == 'prd' and not known(zonal_price)
    severity: refusal
    message: Price Responsive Demand needs the Final Zonal Capacity Price, and the rulebook has none for {zone} in {year_name}.
    cure: Give it in $/MW-day, as in --zonal-price {zone}=300. PJM posts it after the Third Incremental Auction.
  no_scaling_factor:
    title: The zone's scaling factor is not given
    cite: *prd_credit
    each: priced_resource
    when: product == 'prd' and not has_own_rate and not known(scaling_factor)
    severity: warning
    message: >-
      Its revenue is not final. PJM multiplies it by the Final Zonal RPM Scaling Factor of {zone} for {year_name}, which the
      rulebook does not hold. The charges do not depend on that factor.
    cure: >-
      Give PJM's figure with --scaling-factor {zone}=FACTOR. Or put what each registration earns, after scaling, in the
      column revenue_rate.
  zonal_figure_unused:
    title: A figure that was given for PRD is not used
    cite: *guard
    each: given_zonal_figure
    when: not zone_has_prd
    severity: warning
    message: No Price Responsive Demand is settled in {zone}, so the figure given for it is not used.
    cure: Check the zone. A Demand Resource is priced by its LDA's auction price.
  wider_lda:
    title: The resource is priced in a wider LDA than its zone's
    each: priced_resource
    when: names_wider_lda and usual_price != auction_price
    severity: warning
    message: >-
      It is priced in {lda} at ${auction_price} a MW-day, as its registrations say. {zone} lies in {usual_lda}, which
      cleared at ${usual_price}.
    cure: Leave the column lda blank to take the zone's own price.
  price_unused:
    title: An auction price that was given is not used
    cite: *guard
    each: given_price
    when: not price_is_used
    severity: warning
    message: No resource is priced in {lda}, so the price given for it is not used. They are priced in {ldas_in_book}.
    cure: Give the price for one of those, or with no LDA to have it used for them all.
  price_in_other_unit:
    title: A price is unlikely to be in $/MW-day
    cite: *guard
    each: daily_price
    when: typed_price > price_ceiling_for_warning or (typed_price > 0 and typed_price < price_floor_for_warning)
    severity: warning
    message: >-
      It is used as ${typed_price} a MW-day. Such prices are seldom under ${price_floor_for_warning} or over
      ${price_ceiling_for_warning}, so it may be in another unit.
    cure: Divide a price for a MW-year by the days of the year. Multiply a price for a kW-month by 12,000 first.
  performance_charged:
    title: A Non-Performance Charge is due
    each: resource
    when: performance_charge_usd > 0
    severity: adverse
    message: >-
      It fell {shortfall_mwh} MWh short in Performance Assessment Intervals, after netting, and is charged
      ${performance_charge_usd}.
    cure: The charge stands unless the meter data or the intervals are wrong. Check both.
  stop_loss_reached:
    title: The stop-loss limits the charge
    each: resource
    when: waived_usd > 0
    severity: note
    message: Its shortfalls come to ${unlimited_charge_usd}, and the stop-loss limits the charge to ${performance_charge_usd}.
    cure: None needed.
  not_assessed:
    title: The resource was not assessed in its zone's PAIs
    cite: Manual 18, section 8.6
    each: resource
    when: pai_count > 0 and assessed_count == 0
    severity: warning
    message: >-
      {zone} had Performance Assessment Intervals, but none of this resource's registrations was assessed in them. So
      nothing is expected of it there, and those intervals do not excuse it from the test.
    cure: If it was dispatched then, add the event. For Price Responsive Demand, give its dispatch or the prices.

cases:
  # 2026/27: 1,500 kW in EMAAC, short by 180 kW in twelve intervals
  - name: a year from 2026/27 takes the ELCC, the RTO's Net CONE and the auction price
    given: &peco
      product: capacity_performance
      delivery_year: 2026
      year_days: 365
      year_summer_days: 184
      lda_net_cone: 251.94
      rto_net_cone: 165.4691
      auction_price: 329.17
      fpr: 0.917
      elcc: 0.69
      most_committed_kw: 1500
      total_kw_days: 547500
      mean_daily_rate: 329.17
      summed_shortfall_kw: 2160
      waived_usd: 0
      summed_bonus_kw: 600
      test_charge_usd: 100
    expect:
      ucap_kw: 1035
      revenue_usd: 124352.20
      shortfall_mwh: 0.18
      performance_charge_usd: 362.38
      bonus_mwh: 0.05
      bonus_usd: blank
      net_usd: 123889.82
      performance_charged: true
      stop_loss_reached: false
      no_net_cone: false
      no_auction_price: false
      no_elcc: false
      no_fpr: false
  - name: 2025/26 takes the LDA's Net CONE for the rate
    given: {<<: *peco, delivery_year: 2025, lda_net_cone: 240}
    expect: {ucap_factor: 0.69, charge_rate: 2920}
  - name: 2024/25 takes the FPR, and the LDA's Net CONE
    given: {<<: *peco, delivery_year: 2024, lda_net_cone: 240, elcc: blank}
    expect: {ucap_factor: 0.917, charge_rate: 2920, no_elcc: false, no_fpr: false, no_net_cone: false}
  - name: a leap year has a higher rate
    given: {<<: *peco, delivery_year: 2027, year_days: 366, rto_net_cone: 300}
    expect: {charge_rate: 3660}
  - name: PRD takes the FPR in every year
    given: {<<: *peco, product: prd}
    expect: {ucap_factor: 0.917}
  - name: PRD earns the scaled zonal price, and is tested on the plain one
    given: &prd {product: prd, auction_price: 329.17, zonal_price: 300, scaling_factor: 1.05, has_own_rate: false}
    expect: {daily_rate: 315, rate_for_tests: 300, no_zonal_price: false, no_scaling_factor: false}
  - name: PRD at its own rate needs no scaling factor, and is still tested on the zonal price
    given: {<<: *prd, revenue_rate: 100, has_own_rate: true, scaling_factor: blank}
    expect: {daily_rate: 100, rate_for_tests: 300, no_scaling_factor: false}
  - name: with no scaling factor, PRD earns the plain zonal price, and is told so
    given: {<<: *prd, scaling_factor: blank}
    expect: {daily_rate: 300, no_scaling_factor: true}
  - name: PRD is asked for both of its zone's figures
    given: {product: prd, has_own_rate: false}
    expect: {no_zonal_price: true, no_scaling_factor: true}
  - name: a Demand Resource needs neither
    given: {product: summer_period, has_own_rate: false, auction_price: 329.17}
    expect: {daily_rate: 329.17, rate_for_tests: 329.17, no_zonal_price: false, no_scaling_factor: false}
  - name: a figure is given for a zone that has no PRD
    given: {zone_has_prd: false}
    expect: {zonal_figure_unused: true}
  - name: a Summer-Period resource has its season's days, and pays the whole year's rate
    given: {<<: *peco, product: summer_period, rto_net_cone: 300}
    expect: {season_days: 184, charge_rate: 3650}
  - name: the stop-loss limits the charge
    given: {unlimited_charge_usd: 1000.01, waived_usd: 0.01}
    expect: {performance_charge_usd: 1000, stop_loss_reached: true}
  - name: a cent is a charge
    given: {performance_charge_usd: 0.01}
    expect: {performance_charged: true}
  - name: no shortfall is no charge
    given: {<<: *peco, summed_shortfall_kw: 0}
    expect: {performance_charged: false}
  - name: the user's own rates are used
    given: {<<: *peco, given_charge_rate: 1000, bonus_rate: 1234.5}
    expect: {performance_charge_usd: 180, bonus_usd: 61.73, net_usd: 124133.93}
  - name: a registration's own rate comes before the auction's
    given: {product: capacity_performance, revenue_rate: 100, auction_price: 329.17}
    expect: {daily_rate: 100, rate_for_tests: 100}

  # What is lacking, or doubtful
  - name: a later year lacks everything
    given: {product: capacity_performance, delivery_year: 2031, year_days: 366}
    expect: {no_net_cone: true, no_auction_price: true, no_elcc: true, no_fpr: false}
  - name: a charge rate does for Net CONE once the stop-loss no longer needs it
    given: {product: capacity_performance, delivery_year: 2031, given_charge_rate: 3000}
    expect: {no_net_cone: false}
  - name: an earlier year needs Net CONE for its stop-loss, and the FPR
    given: {product: capacity_performance, delivery_year: 2020, given_charge_rate: 3000}
    expect: {no_net_cone: true, no_fpr: true}
  - name: a wider LDA has another price
    given: {names_wider_lda: true, usual_price: 466.35, auction_price: 269.92}
    expect: {wider_lda: true}
  - name: a wider LDA has the same price
    given: {names_wider_lda: true, usual_price: 329.17, auction_price: 329.17}
    expect: {wider_lda: false}
  - name: a price is given for an LDA that has no resource
    given: {price_is_used: false}
    expect: {price_unused: true}
  - name: a resource sat out its zone's one PAI
    given: {pai_count: 1, assessed_count: 0}
    expect: {not_assessed: true}
  - name: a zone with no PAI assesses nobody
    given: {pai_count: 0, assessed_count: 0}
    expect: {not_assessed: false}
  - name: a registration may earn nothing
    given: {typed_price: 0}
    expect: {price_in_other_unit: false}
  - name: a price for a kW-day is too low
    given: {typed_price: 0.33}
    expect: {price_in_other_unit: true}
  - name: a price just under the floor is too low
    given: {typed_price: 14.99}
    expect: {price_in_other_unit: true}
  - name: a price at the floor passes
    given: {typed_price: 15}
    expect: {price_in_other_unit: false}
  - name: a price at the ceiling passes
    given: {typed_price: 1000}
    expect: {price_in_other_unit: false}
  - name: a price just over the ceiling is too high
    given: {typed_price: 1000.01}
    expect: {price_in_other_unit: true}
