# The stop-loss: the most that Performance Assessment Intervals (PAIs) can cost in a delivery year.
#
# Its *holder* is a Demand Resource, or the provider for all its Price Responsive Demand (PRD) together. It grows with
# the holder's commitment, so each month's charges are held to the stop-loss as it stands at the end of that month.
area: settle
revisions: [38, 39]
cite: Manual 18, section 8.4A

subjects:
  limited_resource:
    title: One resource, for the terms of its stop-loss
    includes: [priced_resource]
    results: [stop_loss_holder, stops_by_season, lda_stop_loss_price]

  resource_to_date:
    title: One resource, from 1 June to the end of one month
    includes: [priced_resource]
    borrows: [summed_shortfall_kw]
    results: [unlimited_charge_usd]

  billing_month:
    title: One holder of a stop-loss, from 1 June to the end of one month
    labels:
      holder_name: {title: "The resource, or the PRD provider"}
      month_name: {title: The month and its year}
    facts:
      peak_committed_kw: {title: The greatest daily commitment that counts for the stop-loss, unit: kW}
      stop_loss_price: {title: Price behind the stop-loss, unit: $/MW-day}
      charges_to_date_usd: {title: "Non-Performance Charges since 1 June, before the stop-loss", unit: $}
    carries: [ucap_factor, season_days]
    results: [stop_loss_ucap_kw, stop_loss_usd, over_stop_loss_usd]

parameters:
  auction_stop_loss_from_year:
    title: First delivery year in which the stop-loss comes from the auction price
    kind: whole number
    minimum: 0
    value: 2025
  stop_loss_multiple:
    title: The stop-loss, as a multiple of a year at its price
    kind: number
    minimum: 0
    value: 1.5

formulas:
  stop_loss_holder:
    title: Whose charges are limited together
    cite: Manual 18, sections 8.4A and 9.1.10
    value: "'provider' if product == 'prd' else 'resource'"
    reading: >-
      All the PRD has one stop-loss, in which each kW counts at the price of its own LDA, on the day when that comes to most.
      What it takes off the charges is shared among the PRD resources, by their charges before it.
  stops_by_season:
    title: Whether the stop-loss rests on the whole season's commitment, whatever the month that is billed
    value: product == 'summer_period'
  stops_at_auction_price:
    title: Whether the stop-loss comes from the auction price, and not from Net CONE
    value: delivery_year >= auction_stop_loss_from_year
  lda_stop_loss_price:
    title: Price at which the resource's commitment counts in the stop-loss
    unit: $/MW-day
    value: auction_price if stops_at_auction_price else lda_net_cone
  stop_loss_ucap_kw:
    title: The greatest daily UCAP that counts for the stop-loss
    unit: kW
    value: peak_committed_kw * ucap_factor
  stop_loss_usd:
    title: Stop-loss, which is the most that PAIs can cost in the year
    unit: $
    value: round(stop_loss_multiple * stop_loss_price * season_days * stop_loss_ucap_kw / 1000, 2)
  over_stop_loss_usd:
    title: What the charges since 1 June have over the stop-loss
    unit: $
    value: max(charges_to_date_usd - stop_loss_usd, 0)
    reading: >-
      A charge's billing month is the month of its PAI. What the stop-loss takes off in one month is not charged later,
      even if the commitment then rises.

cases:
  - name: from 2025/26 the stop-loss comes from the auction price
    given: &prices {delivery_year: 2025, auction_price: 329.17, lda_net_cone: 240}
    expect: {lda_stop_loss_price: 329.17}
  - name: until then it comes from the LDA's Net CONE
    given: {<<: *prices, delivery_year: 2024}
    expect: {lda_stop_loss_price: 240}
  - name: PRD is limited by provider, month by month
    given: {product: prd}
    expect: {stop_loss_holder: provider, stops_by_season: false}
  - name: a Summer-Period resource is limited by itself, for its whole season
    given: {product: summer_period}
    expect: {stop_loss_holder: resource, stops_by_season: true}
  - name: charges a cent above the stop-loss
    given: &summer
      {peak_committed_kw: 1500, ucap_factor: 0.69, stop_loss_price: 329.17, season_days: 184, charges_to_date_usd: 94030.71}
    expect: {stop_loss_ucap_kw: 1035, stop_loss_usd: 94030.70, over_stop_loss_usd: 0.01}  # 1.5 x 329.17 x 184 x 1.035
  - name: charges below it
    given: {<<: *summer, charges_to_date_usd: 100}
    expect: {over_stop_loss_usd: 0}
