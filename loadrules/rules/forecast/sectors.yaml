# The residential, commercial and industrial models, which give the heat, cool and other indexes.
area: forecast
revisions: [38, 39]
cite: 2026 Load Forecast Supplement, Sector Models

subjects:
  sectors: one zone's sector models

facts:
  mean_temp_f: {title: The day's mean temperature, unit: °F, revisions: [20, 22, 38, 39]}
  households: {title: Households}
  population: {title: Population}
  population_16plus: {title: Population of 16 and over}
  working_age_population: {title: Working-age population}
  income: {title: Real income of all households}
  employment: {title: All employment}
  services_employment: {title: Employment in services}
  services_output: {title: Real output of services}
  industrial_output: {title: Real industrial output}
  state_output: {title: The state's output in an industry}
  state_employment: {title: The state's employment in it}
  size_effect: {title: Household size over the normal year's to the power of its elasticity}
  income_effect: {title: Household income over the normal year's to the power of its elasticity}
  jobs_index: {title: Services employment over the normal year's}
  output_index: {title: Services output over the normal year's}
  workers_index: {title: Working-age population over the normal year's}
  residential_heat: {title: Sum of the residential heating intensities}
  residential_cool: {title: Sum of the residential cooling intensities}
  residential_other: {title: Sum of the other residential intensities}
  structural_heating: {title: Building size and shell for heating}
  structural_cooling: {title: Building size and shell for cooling}
  commercial_heat: {title: Commercial heating intensity}
  commercial_cool: {title: Commercial cooling intensity}
  commercial_other: {title: Sum of the other commercial intensities}
  hdd_index: {title: The month's heating degree days over the normal year's}
  cdd_index: {title: The month's cooling degree days over the normal year's}
  days_in_month: {title: Days in the month}
  sales_months: {title: Months that have sales and weather in every sector supplied}
  has_normal_year: {title: The weather covers the normal year, kind: flag}
  stand_ins: {title: Drivers that were not supplied, kind: text}
  flat_end_uses: {title: No end-use intensities were supplied, kind: flag}
  state_names: {title: States whose totals stand for the zone, kind: text}
  drivers_end: {title: Last month of the economic drivers if they end before the indexes, kind: text}

parameters:
  normal_year: {title: Year whose weather is normal, value: 2016}
  customer_step_year: {title: First year of the step in customers, value: 2021}
  mean_month_days: {title: Days in a mean month, value: 30.42}
  size_elasticity: {title: Elasticity of use to household size, value: 0.25, unconfirmed: true}
  income_elasticity: {title: Elasticity of use to household income, value: 0.2, unconfirmed: true}
  hdd_base: {title: Base of heating degree days, cite: &exhibit "Manual 19, revision 22, Exhibit 1", value: 60, unit: °F, revisions: [20, 22, 38, 39]}
  cdd_base: {title: Base of cooling degree days, cite: *exhibit, value: 65, unit: °F, revisions: [20, 22, 38, 39]}
  least_sales_months: {title: Fewest months of sales that can be fitted, cite: &ours "loadrules, Forecast", value: 24}
  held_out_months:
    title: Months on which the industrial models compete
    cite: *ours
    value: 12
    reading: The supplement chooses each zone's industrial model by judgment. We try a constant, output times intensity, and both; keep those whose signs are right; and take the one that best predicts the last months.
  end_uses:
    title: The bucket of each end use
    value:
      residential_heat: [EFurn, HPHeat, GHPHeat, SecHt, FurnFan]
      residential_cool: [CAC, HPCool, GHPCool, RAC]
      residential_other: [EWHeat, ECook, Ref1, Ref2, Frz, Dish, CWash, EDry, TV, Light, Misc]
      structural_heating: [Structural_Heating]
      structural_cooling: [Structural_Cooling]
      commercial_heat: [Heating]
      commercial_cool: [Cooling]
      commercial_other: [Ventilation, WtrHeat, Cooking, Refrig, Lighting, Office, Misc]
  zone_states:
    title: States that stand for a zone, in tables that are by state
    cite: Manual 19, revision 22, Exhibit 3
    reading: PJM uses each zone's own sales and metropolitan areas. States are a stand-in. EKPC, which joined later, takes Kentucky.
    value: {AE: [NJ], AEP: [OH, WV, VA, IN], APS: [PA, OH, WV], ATSI: [PA, OH], BGE: [MD], COMED: [IL], DAYTON: [OH],
      DEOK: [OH], DLCO: [PA], DOM: [VA], DPL: [DE], EKPC: [KY], JCPL: [NJ], METED: [PA], PECO: [PA], PENLC: [PA],
      PEPCO: [MD], PL: [PA], PS: [NJ], RECO: [NJ], UGI: [PA]}

formulas:
  hdd: {title: Heating degree days, cite: *exhibit, value: "max(hdd_base - mean_temp_f, 0)", revisions: [20, 22, 38, 39]}
  cdd: {title: Cooling degree days, cite: *exhibit, value: "max(mean_temp_f - cdd_base, 0)", revisions: [20, 22, 38, 39]}
  homes: {title: Households or their stand-in, value: "first(households, population, population_16plus)"}
  household_size: {title: People in a household, value: "first(population / households, 1)"}
  household_income: {title: Income of a household, value: "first(income / homes, 1)"}
  jobs: {title: Services employment or its stand-in, value: "first(services_employment, employment, homes)"}
  output: {title: Services output or its stand-in, value: "first(services_output, jobs)"}
  workers: {title: Working-age population or its stand-in, value: "first(working_age_population, population_16plus, population, homes)"}
  industry: {title: Industrial output or its stand-in, value: "first(industrial_output, employment, 1)"}
  metro_output: {title: An industry's output in a metropolitan area (equation 10), value: employment * state_output / state_employment}
  household_effect: {title: Effect of household size and income, value: size_effect * income_effect}
  residential_xheat:
    title: Residential heating variable (equation 3)
    value: residential_heat * household_effect * structural_heating * hdd_index
    reading: A month's degree days are divided by those of the whole normal year, since some months have none.
  residential_xcool: {title: Residential cooling variable (equation 4), value: residential_cool * household_effect * structural_cooling * cdd_index}
  residential_xother: {title: Residential other variable (equation 5), value: residential_other * household_effect * days_in_month / mean_month_days}
  commercial_economy: {title: Commercial economic variable, value: 0.3 * jobs_index + 0.3 * output_index + 0.4 * workers_index}
  commercial_xheat: {title: Commercial heating variable (equation 8), value: commercial_heat * commercial_economy * hdd_index}
  commercial_xcool: {title: Commercial cooling variable (equation 8), value: commercial_cool * commercial_economy * cdd_index}
  commercial_xother: {title: Commercial other variable (equation 8), value: commercial_other * commercial_economy}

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
    title: Stand-ins for economic drivers
    each: sectors
    when: known(stand_ins)
    severity: warning
    message: "Population stands in for households, all employment for services and industry, and income is flat, where these are lacking: {stand_ins}."
    cure: Add them to --economy.
  end_uses_flat:
    title: Flat end-use intensities
    each: sectors
    when: flat_end_uses
    severity: warning
    message: End-use intensities are held flat, so the indexes show no gain in efficiency and no electrification.
    cure: Supply them with --end-uses.
  states_stand_in:
    title: States stand in for the zone
    each: sectors
    when: known(state_names)
    severity: note
    message: The figures are those of {state_names} as a whole. Only their growth passes to the forecast.
    cure: Supply tables by zone.
  drivers_extended:
    title: Economic drivers are extended
    cite: *ours
    each: sectors
    when: known(drivers_end)
    severity: warning
    message: The drivers end in {drivers_end}, and from then on follow a damped trend or, for industries, hold.
    cure: Add an economic forecast to --economy.

cases:
  - {name: a cold day, given: {mean_temp_f: 41.5}, expect: {hdd: 18.5, cdd: 0}}
  - {name: a hot day, given: {mean_temp_f: 80}, expect: {hdd: 0, cdd: 15}}
  - name: drivers as supplied
    given: {households: 400, population: 1000, income: 8000, services_employment: 300, services_output: 70, working_age_population: 600, industrial_output: 9}
    expect: {homes: 400, household_size: 2.5, household_income: 20, jobs: 300, output: 70, workers: 600, industry: 9}
  - name: stand-ins from labor statistics
    given: {population_16plus: 800, employment: 500}
    expect: {homes: 800, household_size: 1, household_income: 1, jobs: 500, output: 500, workers: 800, industry: 500}
  - {name: metropolitan output is its jobs at the state's productivity, given: {employment: 20, state_output: 900, state_employment: 100}, expect: {metro_output: 180}}
  - name: residential variables
    given: {size_effect: 1.1, income_effect: 2, residential_heat: 10, residential_cool: 5, residential_other: 30.42, structural_heating: 0.5, structural_cooling: 2, hdd_index: 0.2, cdd_index: 0.1, days_in_month: 31}
    expect: {residential_xheat: 2.2, residential_xcool: 2.2, residential_xother: 68.2}
  - name: commercial variables weigh the economy 30, 30 and 40
    given: {jobs_index: 1, output_index: 2, workers_index: 4, commercial_heat: 2, commercial_cool: 3, commercial_other: 10, hdd_index: 0.2, cdd_index: 0.1}
    expect: {commercial_economy: 2.5, commercial_xheat: 1, commercial_xcool: 0.75, commercial_xother: 25}
  - name: sector data with every lack
    given: {sales_months: 23, has_normal_year: false, stand_ins: income, flat_end_uses: true, state_names: IL, drivers_end: August 2025}
    expect: {sales_short: true, normal_year_lacking: true, drivers_stand_in: true, end_uses_flat: true, states_stand_in: true, drivers_extended: true}
  - {name: two years of sales are enough, given: {sales_months: 24, has_normal_year: true}, expect: {sales_short: false, normal_year_lacking: false}}
