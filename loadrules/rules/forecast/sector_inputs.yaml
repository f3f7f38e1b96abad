# What the sector models need, and what stands in for the licensed data that PJM uses.
area: forecast
revisions: [38, 39]
cite: 2026 Load Forecast Supplement, Sector Models

subjects:
  sectors:
    title: The inputs of one zone's sector models
    findings_about: [subject]
    labels:
      subject: {title: The zone}
      place: {title: The input that a refusal points to}
    facts:
      sales_months: {title: Months that have weather and the sales of every sector supplied, unit: months}
      has_normal_year: {title: The weather covers the normal year, kind: flag}
      stand_ins: {title: The economic drivers that were not supplied, kind: text}
      flat_end_uses: {title: No end-use intensities were supplied, kind: flag}
      state_names: {title: The states whose totals stand in for the zone, kind: text}
      drivers_end: {title: "The last month of the economic drivers, if they end before the indexes do", kind: text}

parameters:
  normal_year:
    title: Year whose weather is normal
    kind: whole number
    minimum: 1950
    maximum: 2199
    value: 2016
  least_sales_months:
    title: Fewest months of sales that can be fitted
    cite: &ours loadrules, Forecast
    unit: months
    kind: number
    minimum: 0
    value: 24
  zone_states:
    title: States that stand for a zone, in tables that are by state
    cite: Manual 19, revision 22, Exhibit 3
    reading: >-
      PJM uses each zone's own sales and metropolitan areas. States are a stand-in. EKPC, which joined later, takes
      Kentucky.
    kind: mapping from text to list of text
    value: {AE: [NJ], AEP: [OH, WV, VA, IN], APS: [PA, OH, WV], ATSI: [PA, OH], BGE: [MD], COMED: [IL], DAYTON: [OH],
      DEOK: [OH], DLCO: [PA], DOM: [VA], DPL: [DE], EKPC: [KY], JCPL: [NJ], METED: [PA], PECO: [PA], PENLC: [PA],
      PEPCO: [MD], PL: [PA], PS: [NJ], RECO: [NJ], UGI: [PA]}

checks:
  sales_short:
    title: Too few months of sales
    cite: *ours
    each: sectors
    when: sales_months < least_sales_months
    severity: refusal
    message: Only {sales_months} months have both sales and weather.
    cure: Supply {least_sales_months} months or more, with customers for residential sales.
  normal_year_lacking:
    title: No weather for the normal year
    each: sectors
    when: not has_normal_year
    severity: refusal
    message: The weather does not cover {normal_year}, which is taken as normal.
    cure: Supply it, or name another year with --set normal_year=YEAR.
  drivers_stand_in:
    title: Some economic drivers are missing, and others stand in
    each: sectors
    when: known(stand_ins)
    severity: warning
    message: >-
      Population stands in for households, all employment for services and industry, and income is flat, where these
      are lacking: {stand_ins}.
    cure: Add them to --economy.
  end_uses_flat:
    title: No end-use intensities are given, so they are held flat
    each: sectors
    when: flat_end_uses
    severity: warning
    message: End-use intensities are held flat, so the indexes show no gain in efficiency and no electrification.
    cure: Supply them with --end-uses.
  states_stand_in:
    title: State totals stand in for the zone
    each: sectors
    when: known(state_names)
    severity: note
    message: The figures are those of {state_names} as a whole. Only their growth passes to the forecast.
    cure: Supply tables by zone.
  drivers_extended:
    title: The economic drivers end early, and are extended
    cite: *ours
    each: sectors
    when: known(drivers_end)
    severity: warning
    message: The drivers end in {drivers_end}, and from then on follow a damped trend or, for industries, hold.
    cure: Add an economic forecast to --economy.

cases:
  - name: sector data that lacks everything
    given: {sales_months: 23, has_normal_year: false, stand_ins: income, flat_end_uses: true, state_names: IL,
      drivers_end: August 2025}
    expect: {sales_short: true, normal_year_lacking: true, drivers_stand_in: true, end_uses_flat: true,
      states_stand_in: true, drivers_extended: true}
  - name: two years of sales are enough
    given: {sales_months: 24, has_normal_year: true, flat_end_uses: false}
    expect: {sales_short: false, normal_year_lacking: false, drivers_stand_in: false, end_uses_flat: false,
      states_stand_in: false, drivers_extended: false}
