# Manual 20's capacity model. Its revision is Manual 20's own.
area: adequacy
revisions: [4]
cite: Manual 20, section 3.2.2

subjects:
  unit: a generating unit
  fleet: an area's units

facts:
  capacity_mw: {title: Summer rating or nameplate, unit: MW}
  winter_mw: {title: Winter rating, unit: MW}
  forced_outage_rate: {title: The unit's own EFORd}
  eford_without_omc: {title: Its EFORd without outages outside management control}
  emof: {title: Its equivalent maintenance outage factor}
  variance: {title: Variance of its available capacity, unit: MW²}
  maintenance_weeks: {title: Its planned maintenance in a year, unit: weeks}
  years_of_data: {title: Years of its own outage history, unit: years}
  class_eford: {title: Its class's EFORd}
  class_emof: {title: Its class's maintenance outage factor}
  class_variance: {title: Its class's variance, unit: MW²}
  class_maintenance_weeks: {title: Its class's planned maintenance, unit: weeks}
  capacity_credit: {title: Share of its nameplate that counts as always there}
  derated_probability: {title: Probability of its derated states}
  derated_mean_mw: {title: Mean MW lost to them, unit: MW}
  deepest_derate_mw: {title: MW lost in the deepest, unit: MW}
  eford_shift: {title: What a sensitivity adds to each EFORd}
  assumes_maintenance: {title: A unit with no maintenance given takes the usual weeks, kind: flag}
  status: {title: Status, choices: [existing, planned, retiring, mothballed, energy_only, behind_the_meter]}
  has_isa: {title: It has executed an Interconnection Service Agreement, kind: flag}
  has_rmr: {title: It has a Reliability Must Run contract, kind: flag}
  committed: {title: It is committed to RPM or FRR load, kind: flag}
  agreed: {title: The transmission owner and PJM agree to model it, kind: flag}
  on_500kv: {title: It connects directly to the 500 kV system, kind: flag}
  is_zonal: {title: The area is a zone or part of one, kind: flag}
  online_year: {title: Year in which it enters service}
  retirement_year: {title: Year in which it retires}
  delivery_year: {title: Year in which the delivery year begins}
  units_counted: {title: Units modelled}
  left_out_mw: {title: Nameplate that is not modelled, unit: MW}
  variable_mw: {title: "Nameplate of wind, solar and batteries", unit: MW}
  credited_mw: {title: What they count for, unit: MW}
  class_units: {title: Units that rest wholly or partly on a class average}
  assumed_units: {title: Units whose maintenance is assumed}
  unscheduled: {title: Maintenance or winter ratings are given and not used, kind: flag}
  has_years: {title: Some unit has a year of entry or retirement, kind: flag}
  installed_mw: {title: Installed capacity, unit: MW}

parameters:
  history_years: {title: Years of outage history, value: 5, unit: years}
  forced_share_of_emof:
    title: Share of maintenance outages that count as forced
    value: 0.25
    reading: The rest count as planned, and are added to the weeks of maintenance, rounded to a whole week.
  usual_maintenance_weeks: {title: Planned maintenance of a unit that gives none, value: 4, unit: weeks, unconfirmed: true}
  variance_tolerance: {title: Share by which an equivalent may pass its rating, cite: "loadrules, a guard against slips", value: 0.01}
  weeks_in_a_year: {title: Weeks in the model's year, value: 52, unit: weeks}
  step_mw: {title: Step of the weekly outage tables, cite: &calculations "Manual 20, section 3.3", value: 10, unit: MW}
  finest_step_mw:
    title: Finest step of the table for plain loads
    cite: *calculations
    value: 0.1
    unit: MW
    reading: Plain loads use the largest step that divides every outage, so their result is exact. An outage between two steps is shared between them so as to keep its mean.
  winter_rating_months: {title: Months of the winter rating, value: [11, 12, 1, 2, 3, 4], unconfirmed: true}
  closed_months: {title: Months with no planned maintenance, cite: "Manual 20, sections 1.7 and 4.3", value: [6, 7, 8]}
  ambient_derate_mw:
    title: Ambient derate of the RTO
    value: 2500
    unit: MW
    reading: It is taken as firm MW in the summer weeks of highest load, in a study of a fleet of the RTO's size.
  ambient_weeks: {title: Weeks of the ambient derate, value: 10, unit: weeks}
  rto_sized_mw: {title: Least capacity that is of the RTO's size, cite: &ours "loadrules, Resource adequacy", value: 100000, unit: MW}
  capacity_credits:
    title: Share of nameplate that counts for a plant whose type has one of these in it
    cite: *ours
    unconfirmed: true
    reading: Revision 4 does not model wind, solar or batteries. Each counts at a share of its nameplate, as capacity that is always there.
    value: {wind: 0.13, solar: 0.38, photovoltaic: 0.38, energy_storage: 0.5, batter: 0.5}
  plant_classes:
    title: The class of each kind of plant, where the class table has no such name
    cite: *ours
    value:
      {coal_steam: fossil_coal_primary, o_g_steam: fossil_oil_gas_primary, nuclear: nuclear_all_types,
       combustion_turbine: gas_turbine, landfill_gas: diesel, fuel_cell: diesel, biomass: fossil_all_fuel_types,
       municipal_solid_waste: fossil_all_fuel_types, fossil_waste: fossil_all_fuel_types, non_fossil_waste: fossil_all_fuel_types}

formulas:
  own_weight: {title: Weight of the unit's own history, value: "min(first(years_of_data, history_years), history_years) / history_years"}
  eford:
    title: EFORd, blended with the class average
    value: >
      0 if known(capacity_credit) else first(forced_outage_rate, class_eford) if own_weight == 1
      else own_weight * first(forced_outage_rate, class_eford) + (1 - own_weight) * class_eford
  blended_emof:
    title: Maintenance outage factor, blended
    value: own_weight * first(emof, class_emof, 0) + (1 - own_weight) * first(class_emof, emof, 0)
  blended_variance:
    title: Variance, blended
    unit: MW²
    value: own_weight * first(variance, class_variance) + (1 - own_weight) * first(class_variance, variance)
  eeford:
    title: EEFORd
    value: 0 if known(capacity_credit) else max(eford + forced_share_of_emof * blended_emof + first(eford_shift, 0), 0)
  rating_mw: {title: Installed capacity of the unit, unit: MW, value: "capacity_mw * first(capacity_credit, 1)"}
  winter_ratio: {title: Winter rating over summer rating, value: "first(winter_mw / capacity_mw, 1)"}
  market_eford:
    title: EFORd without outages outside management control
    cite: Manual 20, section 1.5
    value: >
      0 if known(capacity_credit) else eford - own_weight * first(forced_outage_rate - eford_without_omc, 0)
      + first(derated_mean_mw / capacity_mw, 0) + first(eford_shift, 0)
    reading: The pool's average is weighted by installed capacity, and counts derated states by the MW that they lose.
  mean_available_mw: {title: Mean available capacity, unit: MW, value: rating_mw * (1 - eeford)}
  uses_variance:
    title: The unit is replaced by its two-state equivalent
    value: first(blended_variance > 0 and mean_available_mw > 0, false) and not known(capacity_credit) and not known(derated_probability)
  model_mw:
    title: Capacity of the two-state equivalent
    cite: *calculations
    unit: MW
    value: mean_available_mw + blended_variance / mean_available_mw if uses_variance else rating_mw
    reading: The manual leaves the formula to Manual 22. Ours keeps the mean and the variance of the unit's available capacity.
  model_rate: {title: Its outage rate, cite: *calculations, value: 1 - mean_available_mw / model_mw if uses_variance else eeford}
  planned_weeks:
    title: Weeks of planned maintenance
    unit: weeks
    value: >
      0 if known(capacity_credit) else round((1 - forced_share_of_emof) * blended_emof * weeks_in_a_year + first(
      own_weight * first(maintenance_weeks, class_maintenance_weeks) + (1 - own_weight) * first(class_maintenance_weeks, maintenance_weeks),
      usual_maintenance_weeks if assumes_maintenance else 0))
  derate_mw: {title: Ambient derate in a study, unit: MW, value: ambient_derate_mw if installed_mw >= rto_sized_mw else 0}
  standing:
    title: Whether it is there in the delivery year
    cite: &ceto "Manual 20, section 4.3"
    value: >
      'not_yet' if first(online_year > delivery_year, false) else 'retired' if first(retirement_year <= delivery_year, status == 'retiring') else 'there'
    reading: A unit is taken to enter service, or retire, before the summer of the year given.

tables:
  modelled:
    title: The unit is modelled
    cite: *ceto
    hit: first
    inputs: [standing, status, is_zonal, on_500kv, has_isa, has_rmr, committed, agreed]
    rows:
      - {id: zonal-500kv, when: {is_zonal: "true", on_500kv: "true"}, then: "false"}
      - {id: not-in-service, when: {standing: not_yet}, then: "false"}
      - {id: retired, when: {standing: retired, has_rmr: "false"}, then: "false"}
      - {id: planned-without-isa, when: {status: planned, has_isa: "false"}, then: "false"}
      - {id: mothballed-uncommitted, when: {status: mothballed, committed: "false"}, then: "false"}
      - {id: not-agreed, when: {status: [energy_only, behind_the_meter], agreed: "false"}, then: "false"}
      - {id: counts, then: "true"}

checks:
  rate_unknown:
    title: No outage rate
    each: unit
    when: not known(eford)
    severity: refusal
    field: forced_outage_rate
    message: The unit has no outage rate, or too short a history, and no class average.
    cure: Give its rate, or its plant_type and a table of class averages with --classes.
  rates_impossible:
    title: Outage rates that cannot be
    each: unit
    when: eeford + first(derated_probability, 0) > 1 or first(deepest_derate_mw > capacity_mw, false) or first(eford_without_omc > forced_outage_rate, false)
    severity: refusal
    message: Its outage states add up to more than 1, a derate is larger than the unit, or eford_without_omc is above its EFORd.
    cure: Give rates as fractions, such as 0.05, and each derate as the MW lost.
  variance_too_large:
    title: A variance that its outage rate cannot give
    each: unit
    when: model_mw > rating_mw * (1 + variance_tolerance)
    severity: warning
    message: Its variance makes its two-state equivalent {model_mw} MW, which is more than its rating.
    cure: Check the variance, which is in MW squared.
  years_unused:
    title: No delivery year
    cite: *ceto
    each: fleet
    when: has_years and not known(delivery_year)
    severity: warning
    message: With no delivery year, every unit counts whatever its online_year and retirement_year.
    cure: Give --delivery-year to a study, or take those units out of the file.
  no_units:
    title: No unit is modelled
    each: fleet
    when: units_counted == 0 or installed_mw == 0
    severity: refusal
    message: None of its capacity is in the area and counts.
    cure: Check the units' zone, region and status.
  units_left_out:
    title: Units that do not count
    cite: *ceto
    each: fleet
    when: left_out_mw > 0
    severity: note
    message: "{left_out_mw} MW is not modelled."
    cure: units.csv gives the reason for each unit.
  variable_plants:
    title: Wind, solar and batteries
    cite: *ours
    each: fleet
    when: variable_mw > 0
    severity: warning
    message: "{variable_mw} MW of wind, solar and batteries counts as {credited_mw} MW that is always there."
    cure: Give each unit's own capacity_credit, or change capacity_credits.
  class_averages:
    title: Class averages
    each: fleet
    when: class_units > 0
    severity: note
    message: "Units whose outage rate is wholly or partly a class average: {class_units}."
    cure: Give their own five years of history.
  maintenance_assumed:
    title: Maintenance is assumed
    each: fleet
    when: assumed_units > 0
    severity: warning
    message: "Units that give no maintenance, and are taken to have {usual_maintenance_weeks} weeks: {assumed_units}."
    cure: Give maintenance_weeks, for each unit or class.
  maintenance_unused:
    title: Plain loads have no calendar
    each: fleet
    when: unscheduled
    severity: note
    message: Maintenance and winter ratings in the file were not used.
    cure: Say --maintenance to schedule it. Winter ratings need adequacy study.

cases:
  - name: three years of its own are blended with two of its class
    given: {capacity_mw: 100, forced_outage_rate: 0.10, eford_without_omc: 0.05, class_eford: 0.05, years_of_data: 3, emof: 0.04, class_emof: 0.09, variance: 100, class_variance: 200, maintenance_weeks: 5, class_maintenance_weeks: 10}
    expect: {eford: 0.08, blended_emof: 0.06, eeford: 0.095, market_eford: 0.05, blended_variance: 140, planned_weeks: 9, rate_unknown: false, rates_impossible: false}
  - {name: a longer history is the unit's own, given: {forced_outage_rate: 0.1, class_eford: 0.2, years_of_data: 8}, expect: {eford: 0.1}}
  - {name: a short history needs a class, given: {forced_outage_rate: 0.1, years_of_data: 4}, expect: {rate_unknown: true}}
  - {name: a new unit takes its class, given: {class_eford: 0.2, assumes_maintenance: true}, expect: {eford: 0.2, planned_weeks: 4}}
  - {name: a sensitivity shifts the rate, given: {forced_outage_rate: 0.1, eford_shift: 0.01, assumes_maintenance: false}, expect: {eeford: 0.11, market_eford: 0.11, planned_weeks: 0}}
  - {name: the variance of a full outage changes nothing, given: {capacity_mw: 100, forced_outage_rate: 0.1, variance: 900}, expect: {model_mw: 100, model_rate: 0.1}}
  - {name: a smaller variance makes a smaller and surer unit, given: {capacity_mw: 100, forced_outage_rate: 0.24, variance: 304}, expect: {model_mw: 80, model_rate: 0.05}}
  - {name: a larger variance is suspect, given: {capacity_mw: 100, forced_outage_rate: 0.1, variance: 991}, expect: {variance_too_large: true}}
  - {name: no variance leaves the unit whole, given: {capacity_mw: 100, winter_mw: 110, forced_outage_rate: 0.1, variance: 0}, expect: {model_mw: 100, model_rate: 0.1, winter_ratio: 1.1}}
  - {name: wind is its credit and always there, given: {capacity_mw: 200, capacity_credit: 0.13, forced_outage_rate: 0.3, eford_without_omc: 0.1}, expect: {market_eford: 0, rating_mw: 26, eford: 0, eeford: 0, planned_weeks: 0}}
  - {name: derates count toward the pool's rate, given: {capacity_mw: 100, forced_outage_rate: 0.1, derated_probability: 0.9, derated_mean_mw: 5, deepest_derate_mw: 100, eford_without_omc: 0.1}, expect: {market_eford: 0.15, rates_impossible: false}}
  - {name: states cannot add up to more than 1, given: {forced_outage_rate: 0.1, derated_probability: 0.91}, expect: {rates_impossible: true}}
  - {name: the RTO is derated, given: {installed_mw: 100000}, expect: {derate_mw: 2500}}
  - {name: a smaller fleet is not, given: {installed_mw: 99999}, expect: {derate_mw: 0}}
  - name: a unit on the 500 kV system counts in an area of several zones
    given: &unit {status: existing, is_zonal: false, on_500kv: true, has_isa: false, has_rmr: false, committed: false, agreed: false, delivery_year: 2027, online_year: 2027, retirement_year: 2028}
    expect: {modelled: true}
  - {name: but not in one zone, given: {<<: *unit, is_zonal: true}, expect: {modelled: false}}
  - {name: a unit that is not yet built, given: {<<: *unit, online_year: 2028}, expect: {modelled: false}}
  - {name: a retired unit, given: {<<: *unit, retirement_year: 2027}, expect: {modelled: false}}
  - {name: a retiring unit that must run, given: {<<: *unit, status: retiring, retirement_year: blank, has_rmr: true}, expect: {modelled: true, standing: retired}}
  - {name: a unit that retires later, given: {<<: *unit, status: retiring}, expect: {modelled: true}}
  - {name: a planned unit, given: {<<: *unit, status: planned}, expect: {modelled: false}}
  - {name: a planned unit with an ISA, given: {<<: *unit, status: planned, has_isa: true}, expect: {modelled: true}}
  - {name: a mothballed unit, given: {<<: *unit, status: mothballed}, expect: {modelled: false}}
  - {name: a mothballed unit that is committed, given: {<<: *unit, status: mothballed, committed: true}, expect: {modelled: true}}
  - {name: an energy-only unit, given: {<<: *unit, status: energy_only}, expect: {modelled: false}}
  - {name: a unit behind the meter by agreement, given: {<<: *unit, status: behind_the_meter, agreed: true}, expect: {modelled: true}}
  - name: a fleet with everything to note
    given: {units_counted: 0, left_out_mw: 1, variable_mw: 1, class_units: 1, assumed_units: 1, unscheduled: true, has_years: true}
    expect: {years_unused: true, no_units: true, units_left_out: true, variable_plants: true, class_averages: true, maintenance_assumed: true, maintenance_unused: true}
  - name: a fleet with nothing to note
    given: {units_counted: 1, installed_mw: 1, left_out_mw: 0, variable_mw: 0, class_units: 0, assumed_units: 0}
    expect: {no_units: false, units_left_out: false, variable_plants: false, class_averages: false, maintenance_assumed: false}
