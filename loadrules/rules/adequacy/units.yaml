# A generating unit's ratings, outage rates and maintenance. The revision of these files is Manual 20's own.
#
#   EFORd   equivalent demand forced outage rate
#   EMOF    equivalent maintenance outage factor
#   EEFORd  effective EFORd: the EFORd plus a share of the EMOF
area: adequacy
revisions: [4]
cite: Manual 20, section 3.2.2

subjects:
  unit:
    title: One generating unit. Checks run only on the units that are modelled
    findings_about: [unit]
    labels:
      unit: {title: The unit's name or id}
      place: {title: Its file and row}
    facts:
      # From its own row.
      capacity_mw: {title: "Summer rating, or nameplate for wind, solar and batteries", unit: MW}
      winter_mw: {title: Winter rating, unit: MW}
      forced_outage_rate: {title: The unit's own EFORd}
      eford_without_omc: {title: The unit's own EFORd without outages outside management control}
      emof: {title: The unit's own equivalent maintenance outage factor}
      variance: {title: Variance of the unit's available capacity, unit: MW²}
      maintenance_weeks: {title: The unit's own planned maintenance in a year, unit: weeks}
      years_of_data: {title: Length of the unit's own outage history, unit: years}
      capacity_credit: {title: Share of its nameplate that counts as always available; blank for a conventional unit}
      status:
        title: The unit's status
        choices: [existing, planned, retiring, mothballed, energy_only, behind_the_meter]
        names:
          existing: [In Service]
          planned: [Planned Generation]
          behind_the_meter: [BTM, BTMG, Behind-the-Meter Generation]
      has_isa: {title: It has an executed Interconnection Service Agreement, kind: flag}
      has_rmr: {title: It has a Reliability Must Run contract, kind: flag}
      committed: {title: It is committed to serve RPM or FRR load, kind: flag}
      agreed: {title: The transmission owner and PJM agree to model it, kind: flag}
      on_500kv: {title: It connects directly to the 500 kV system, kind: flag}
      online_year: {title: Year in which it enters service}
      retirement_year: {title: Year in which it retires}
      # From the class averages. They are blank for a unit that fits no class.
      class_eford: {title: Average EFORd of its class}
      class_emof: {title: Average maintenance outage factor of its class}
      class_variance: {title: Average variance of its class, unit: MW²}
      class_maintenance_weeks: {title: Average planned maintenance of its class, unit: weeks}
      # From the derated states. They are blank for a unit that has none.
      derated_probability: {title: Total probability of its derated states}
      derated_mean_mw: {title: Mean capacity lost to its derated states, unit: MW}
      deepest_derate_mw: {title: Capacity lost in its deepest derated state, unit: MW}
      # From the study. They are the same for every unit.
      delivery_year: {title: Year in which the delivery year begins}
      is_zonal: {title: The area studied is a zone or part of one, kind: flag}
      assumes_maintenance: {title: A unit that gives no maintenance takes the usual weeks, kind: flag}
      eford_shift: {title: What a sensitivity adds to each unit's EFORd; blank outside a sensitivity}
    results:
      - modelled
      - own_weight
      - eford
      - eeford
      - market_eford
      - rating_mw
      - model_mw
      - model_rate
      - winter_ratio
      - planned_weeks

parameters:
  history_years:
    title: Years of outage history that a unit needs to use no class average
    kind: number
    minimum: 0
    value: 5
    unit: years
  forced_share_of_emof:
    title: Share of maintenance outages that count as forced
    kind: number
    minimum: 0
    maximum: 1
    value: 0.25
    reading: The rest count as planned, and are added to the weeks of maintenance, rounded to a whole week.
  usual_maintenance_weeks:
    title: Planned maintenance of a unit that gives none
    kind: number
    minimum: 0
    value: 4
    unit: weeks
    unconfirmed: true
  weeks_in_a_year:  # The model's calendar always has 52 weeks, whatever this is set to.
    title: Weeks in a year, for converting the maintenance outage factor to weeks
    kind: number
    minimum: 0
    value: 52
    unit: weeks
  variance_tolerance:
    title: Share by which a unit's two-state equivalent may exceed its rating
    cite: loadrules, a guard against slips
    kind: number
    minimum: 0
    value: 0.01
  capacity_credits:
    title: Share of nameplate that counts, for a plant whose type contains one of these words
    cite: &ours loadrules, Resource adequacy
    kind: mapping from text to number
    minimum: 0
    maximum: 1
    unconfirmed: true
    reading: >-
      Revision 4 does not model wind, solar or batteries. Each counts at a share of its nameplate, as capacity that is
      always there.
    # "batter" matches both Battery and Batteries.
    value: {wind: 0.13, solar: 0.38, photovoltaic: 0.38, energy_storage: 0.5, batter: 0.5}
  plant_classes:
    title: The class of each type of plant, where the class averages have no class of that name
    cite: *ours
    kind: mapping from text to text
    value:
      coal_steam: fossil_coal_primary
      o_g_steam: fossil_oil_gas_primary
      nuclear: nuclear_all_types
      combustion_turbine: gas_turbine
      landfill_gas: diesel
      fuel_cell: diesel
      biomass: fossil_all_fuel_types
      municipal_solid_waste: fossil_all_fuel_types
      fossil_waste: fossil_all_fuel_types
      non_fossil_waste: fossil_all_fuel_types

formulas:
  # Ratings.
  rating_mw:
    title: Installed capacity of the unit
    unit: MW
    value: capacity_mw * first(capacity_credit, 1)
  winter_ratio:
    title: Winter rating over summer rating
    value: first(winter_mw / capacity_mw, 1)

  # Blending. A short history is filled out with the class's average. Where only one of the two is given, it is used
  # alone, except that a short history of forced outages always needs a class.
  own_weight:
    title: Weight of the unit's own history against its class average
    # A unit that does not say how long its history is counts as having a full one.
    value: min(first(years_of_data, history_years), history_years) / history_years
  eford:
    title: EFORd, blended with the class average
    # - A unit with a capacity credit never fails.
    # - A unit with a full history takes its own rate, or its class's if it gives none. It needs no class otherwise.
    # - A unit with a short history takes the weighted mean of that rate and its class's.
    value: >-
      0 if known(capacity_credit)
      else first(forced_outage_rate, class_eford) if own_weight == 1
      else (own_weight * first(forced_outage_rate, class_eford) + (1 - own_weight) * class_eford)
  blended_emof:
    title: Maintenance outage factor, blended with the class average
    value: own_weight * first(emof, class_emof, 0) + (1 - own_weight) * first(class_emof, emof, 0)
  blended_variance:
    title: Variance, blended with the class average
    unit: MW²
    value: own_weight * first(variance, class_variance) + (1 - own_weight) * first(class_variance, variance)
  blended_maintenance_weeks:
    title: Planned maintenance, blended with the class average
    value: >-
      own_weight * first(maintenance_weeks, class_maintenance_weeks)
      + (1 - own_weight) * first(class_maintenance_weeks, maintenance_weeks)

  # Outage rates. A unit with a capacity credit never fails, since the credit already allows for that.
  eeford:
    title: Effective EFORd (EEFORd), which adds a share of maintenance outages
    value: >-
      0 if known(capacity_credit)
      else max(eford + forced_share_of_emof * blended_emof + first(eford_shift, 0), 0)
  market_eford:
    title: EFORd without outages outside management control
    cite: Manual 20, section 1.5
    # A unit with a capacity credit never fails. Any other starts from its blended EFORd, and then, line by line:
    # - loses the outages outside management control, which are known only for its own share of the blend;
    # - gains the share of its capacity that its derated states lose;
    # - gains a sensitivity's shift.
    # A term whose figures are blank counts as 0.
    value: >-
      0 if known(capacity_credit)
      else (eford
      - own_weight * first(forced_outage_rate - eford_without_omc, 0)
      + first(derated_mean_mw / capacity_mw, 0)
      + first(eford_shift, 0))
    reading: The pool's average is weighted by installed capacity, and counts derated states by the MW that they lose.

  # The two-state equivalent: a unit that is either wholly in or wholly out, standing for one with partial outages.
  mean_available_mw:
    title: Mean available capacity
    unit: MW
    value: rating_mw * (1 - eeford)
  uses_variance:
    title: Whether the unit is replaced by its two-state equivalent
    # Only a conventional unit that has a variance and some available capacity, and lists no derated states.
    value: >-
      first(blended_variance > 0 and mean_available_mw > 0, false)
      and not known(capacity_credit)
      and not known(derated_probability)
  model_mw:
    title: Capacity of the two-state equivalent
    cite: &calculations Manual 20, section 3.3
    unit: MW
    value: >-
      mean_available_mw + blended_variance / mean_available_mw if uses_variance
      else rating_mw
    reading: >-
      The manual leaves the formula to Manual 22. Ours keeps the mean and the variance of the unit's available capacity.
  model_rate:
    title: Outage rate of the two-state equivalent
    cite: *calculations
    value: >-
      1 - mean_available_mw / model_mw if uses_variance
      else eeford

  # Maintenance.
  planned_emof_weeks:
    title: Weeks of maintenance outages that count as planned
    value: (1 - forced_share_of_emof) * blended_emof * weeks_in_a_year
  planned_weeks:
    title: Weeks of planned maintenance
    unit: weeks
    # A unit with a capacity credit has none. For any other, two parts are added and rounded to whole weeks:
    # - the maintenance outages that count as planned;
    # - its blended planned maintenance. If that is blank, the usual weeks where they are assumed, and otherwise 0.
    value: >-
      0 if known(capacity_credit)
      else round(planned_emof_weeks
      + first(blended_maintenance_weeks, (usual_maintenance_weeks if assumes_maintenance else 0)))

checks:
  rate_unknown:
    title: The unit has no usable outage rate
    each: unit
    when: not known(eford)
    severity: refusal
    field: forced_outage_rate
    message: The unit has no outage rate, or too short a history, and no class average.
    cure: Give its rate, or its plant_type and a table of class averages with --classes.
  rates_impossible:
    title: The unit's outage figures are impossible
    each: unit
    # The chances of its outage states add up to more than 1, or a derate is larger than the unit, or leaving some
    # outages out has raised its rate.
    when: >-
      eeford + first(derated_probability, 0) > 1
      or first(deepest_derate_mw > capacity_mw, false)
      or first(eford_without_omc > forced_outage_rate, false)
    severity: refusal
    message: >-
      Its outage states add up to more than 1, a derate is larger than the unit, or eford_without_omc is above its
      EFORd.
    cure: Give rates as fractions, such as 0.05, and each derate as the MW lost.
  variance_too_large:
    title: The unit's variance is too large for its outage rate
    each: unit
    when: model_mw > rating_mw * (1 + variance_tolerance)
    severity: warning
    message: Its variance makes its two-state equivalent {model_mw} MW, which is more than its rating.
    cure: Check the variance, which is in MW squared.

cases:
  - name: three years of its own are blended with two of its class
    given:
      capacity_mw: 100
      years_of_data: 3
      forced_outage_rate: 0.10
      eford_without_omc: 0.05
      class_eford: 0.05
      emof: 0.04
      class_emof: 0.09
      variance: 100
      class_variance: 200
      maintenance_weeks: 5
      class_maintenance_weeks: 10
    expect:
      eford: 0.08
      blended_emof: 0.06
      eeford: 0.095
      market_eford: 0.05
      blended_variance: 140
      blended_maintenance_weeks: 7
      planned_emof_weeks: 2.34
      planned_weeks: 9
      rate_unknown: false
      rates_impossible: false
  - name: a longer history is the unit's own
    given: {forced_outage_rate: 0.1, class_eford: 0.2, years_of_data: 8}
    expect: {eford: 0.1}
  - name: a short history needs a class
    given: {forced_outage_rate: 0.1, years_of_data: 4}
    expect: {rate_unknown: true}
  - name: a new unit takes its class
    given: {class_eford: 0.2, assumes_maintenance: true}
    expect: {eford: 0.2, planned_weeks: 4}
  - name: three quarters of a year of maintenance outages are planned
    given: {emof: 1, maintenance_weeks: 0}
    expect: {planned_weeks: 39}
  - name: a sensitivity shifts the rate
    given: {forced_outage_rate: 0.1, eford_shift: 0.01, assumes_maintenance: false}
    expect: {eeford: 0.11, market_eford: 0.11, planned_weeks: 0}
  - name: a sensitivity cannot take the effective rate below zero
    given: {forced_outage_rate: 0.005, eford_shift: -0.01}
    expect: {eeford: 0}
  - name: wind is its credit and always there
    given: {capacity_mw: 200, capacity_credit: 0.13, forced_outage_rate: 0.3, eford_without_omc: 0.1, variance: 50}
    expect: {rating_mw: 26, model_mw: 26, eford: 0, eeford: 0, market_eford: 0, planned_weeks: 0}

  - name: the variance of a full outage changes nothing
    given: {capacity_mw: 100, forced_outage_rate: 0.1, variance: 900}
    expect: {model_mw: 100, model_rate: 0.1, winter_ratio: 1}
  - name: a smaller variance makes a smaller and surer unit
    given: {capacity_mw: 100, forced_outage_rate: 0.24, variance: 304}
    expect: {model_mw: 80, model_rate: 0.05}
  - name: a unit of under one MW has an equivalent too
    given: {capacity_mw: 1, forced_outage_rate: 0.24, variance: 0.0304}
    expect: {model_mw: 0.8, model_rate: 0.05}
  - name: no variance leaves the unit whole
    given: {capacity_mw: 100, winter_mw: 110, forced_outage_rate: 0.1, variance: 0}
    expect: {model_mw: 100, model_rate: 0.1, winter_ratio: 1.1}
  - name: a unit that is always out has no equivalent
    given: {capacity_mw: 100, forced_outage_rate: 1, variance: 304}
    expect: {model_mw: 100, model_rate: 1, rates_impossible: false}
  - name: derated states are used in place of a variance
    given: {capacity_mw: 100, forced_outage_rate: 0.24, variance: 304, derated_probability: 0.1}
    expect: {model_mw: 100, model_rate: 0.24}
  - name: an equivalent may be one percent above the rating
    given: {capacity_mw: 100, forced_outage_rate: 0.1, variance: 990}
    expect: {model_mw: 101, variance_too_large: false}
  - name: a larger variance is suspect
    given: {capacity_mw: 100, forced_outage_rate: 0.1, variance: 991}
    expect: {variance_too_large: true}

  - name: derates count toward the pool's rate
    given:
      capacity_mw: 100
      forced_outage_rate: 0.1
      eford_without_omc: 0.1
      derated_probability: 0.9
      derated_mean_mw: 5
      deepest_derate_mw: 100
    expect: {market_eford: 0.15, rates_impossible: false}
  - name: states cannot add up to more than 1
    given: {forced_outage_rate: 0.1, derated_probability: 0.91}
    expect: {rates_impossible: true}
  - name: a derate cannot be larger than the unit
    given: {capacity_mw: 100, forced_outage_rate: 0.1, derated_probability: 0.1, deepest_derate_mw: 101}
    expect: {rates_impossible: true}
  - name: leaving outages out cannot raise the rate
    given: {forced_outage_rate: 0.1, eford_without_omc: 0.11}
    expect: {rates_impossible: true}
