# The residential, commercial and industrial models, which give the heat, cool and other indexes.
area: forecast
revisions: [38, 39]
cite: 2026 Load Forecast Supplement, Sector Models

subjects:
  economy_month:
    title: One month of a zone's economy. Only growth counts, so any unit will do. A driver not supplied is blank
    facts:
      households: {title: Number of households}
      population: {title: Population}
      population_16plus: {title: Population aged 16 and over}
      working_age_population: {title: Working-age population}
      income: {title: Real income of all households together}
      employment: {title: "All employment or, in a row for one industry, that industry's"}
      services_employment: {title: Employment in services}
      services_output: {title: Real output of services}
      industrial_output: {title: Real industrial output}
    results: [homes, household_size, household_income, jobs, output, workers, industry]

  metro_industry:
    title: One industry in one metropolitan area and year
    labels:
      year: {title: The year, kind: whole}
    borrows: [employment]
    facts:
      state_output: {title: The state's real output in the industry}
      state_employment: {title: The state's employment in the industry}
    results: [metro_output]

  sector_month:
    title: One month of a zone's residential and commercial models, in the actual weather or in the normal year's
    carries: [hdd, cdd]  # the month's totals
    facts:
      size_effect: {title: "Household size over the normal year's, to the power of size_elasticity"}
      income_effect: {title: "Household income over the normal year's, to the power of income_elasticity"}
      jobs_index: {title: Services employment over the normal year's}
      output_index: {title: Services output over the normal year's}
      workers_index: {title: Working-age population over the normal year's}
      residential_heat: {title: Sum of the residential heating intensities}
      residential_cool: {title: Sum of the residential cooling intensities}
      residential_other: {title: Sum of the other residential intensities}
      structural_heating: {title: Effect of building size and shell on heating}
      structural_cooling: {title: Effect of building size and shell on cooling}
      commercial_heat: {title: Commercial heating intensity}
      commercial_cool: {title: Commercial cooling intensity}
      commercial_other: {title: Sum of the other commercial intensities}
      hdd_index: {title: The month's heating degree days over those of the whole normal year}
      cdd_index: {title: The month's cooling degree days over those of the whole normal year}
      days_in_month: {title: Length of the month, unit: days}
    results: [residential_xheat, residential_xcool, residential_xother, commercial_xheat, commercial_xcool,
      commercial_xother]

parameters:
  customer_step_year:
    title: First year of the step variable in the model of residential customers
    kind: whole number
    minimum: 1950
    maximum: 2199
    value: 2021
  mean_month_days:
    title: Days in a mean month
    unit: days
    kind: number
    minimum: 1
    value: 30.42
  size_elasticity:
    title: Elasticity of use to household size
    kind: number
    minimum: -5
    maximum: 5
    value: 0.25
    unconfirmed: true
  income_elasticity:
    title: Elasticity of use to household income
    kind: number
    minimum: -5
    maximum: 5
    value: 0.2
    unconfirmed: true
  held_out_months:
    title: Last months of sales, on which the candidate industrial models are compared
    cite: loadrules, Forecast
    unit: months
    kind: whole number
    minimum: 1
    maximum: 23
    value: 12
    reading: >-
      The supplement chooses each zone's industrial model by judgment. We try a constant, output times intensity, and
      both; keep those whose signs are right; and take the one that best predicts the last months.
  end_uses:
    title: The end uses whose intensities are summed for heating, cooling and other use
    kind: mapping from text to list of text
    value:
      residential_heat: [EFurn, HPHeat, GHPHeat, SecHt, FurnFan]
      residential_cool: [CAC, HPCool, GHPCool, RAC]
      residential_other: [EWHeat, ECook, Ref1, Ref2, Frz, Dish, CWash, EDry, TV, Light, Misc]
      structural_heating: [Structural_Heating]
      structural_cooling: [Structural_Cooling]
      commercial_heat: [Heating]
      commercial_cool: [Cooling]
      commercial_other: [Ventilation, WtrHeat, Cooking, Refrig, Lighting, Office, Misc]

formulas:
  homes:
    title: Households, or population where they are not supplied
    value: first(households, population, population_16plus)
  household_size:
    title: People in a household
    value: first(population / households, 1)
  household_income:
    title: Income of a household
    value: first(income / homes, 1)
  jobs:
    title: Services employment, or else all employment, or else households
    value: first(services_employment, employment, homes)
  output:
    title: Services output, or else the employment figure
    value: first(services_output, jobs)
  workers:
    title: Working-age population, or else the nearest figure supplied
    value: first(working_age_population, population_16plus, population, homes)
  industry:
    title: Industrial output, or else all employment, or else a constant
    value: first(industrial_output, employment, 1)
  # Output is not published by metropolitan area, so each job is given the state's productivity.
  metro_output:
    title: An industry's output in a metropolitan area (equation 10)
    value: employment * state_output / state_employment
  household_effect:
    title: Effect of household size and income
    value: size_effect * income_effect
  residential_xheat:
    title: Residential heating variable (equation 3)
    value: residential_heat * household_effect * structural_heating * hdd_index
    reading: A month's degree days are divided by those of the whole normal year, since some months have none.
  residential_xcool:
    title: Residential cooling variable (equation 4)
    value: residential_cool * household_effect * structural_cooling * cdd_index
  residential_xother:
    title: Residential variable for use other than heating and cooling (equation 5)
    value: residential_other * household_effect * days_in_month / mean_month_days
  commercial_economy:
    title: Commercial economic variable
    value: 0.3 * jobs_index + 0.3 * output_index + 0.4 * workers_index
  commercial_xheat:
    title: Commercial heating variable (equation 8)
    value: commercial_heat * commercial_economy * hdd_index
  commercial_xcool:
    title: Commercial cooling variable (equation 8)
    value: commercial_cool * commercial_economy * cdd_index
  commercial_xother:
    title: Commercial variable for use other than heating and cooling (equation 8)
    value: commercial_other * commercial_economy

cases:
  - name: drivers as supplied
    given: {households: 400, population: 1000, income: 8000, services_employment: 300, services_output: 70,
      working_age_population: 600, industrial_output: 9}
    expect: {homes: 400, household_size: 2.5, household_income: 20, jobs: 300, output: 70, workers: 600, industry: 9}
  - name: stand-ins from labor statistics
    given: {population_16plus: 800, employment: 500}
    expect: {homes: 800, household_size: 1, household_income: 1, jobs: 500, output: 500, workers: 800, industry: 500}
  - name: metropolitan output is its jobs at the state's productivity
    given: {employment: 20, state_output: 900, state_employment: 100}
    expect: {metro_output: 180}
  - name: residential variables
    given: {size_effect: 1.1, income_effect: 2, residential_heat: 10, residential_cool: 5, residential_other: 30.42,
      structural_heating: 0.5, structural_cooling: 2, hdd_index: 0.2, cdd_index: 0.1, days_in_month: 31}
    expect: {residential_xheat: 2.2, residential_xcool: 2.2, residential_xother: 68.2}
  - name: commercial variables weigh the economy 30, 30 and 40
    given: {jobs_index: 3, output_index: 2, workers_index: 2.5, commercial_heat: 2, commercial_cool: 3,
      commercial_other: 10, hdd_index: 0.2, cdd_index: 0.1}
    expect: {commercial_economy: 2.5, commercial_xheat: 1, commercial_xcool: 0.75, commercial_xother: 25}
