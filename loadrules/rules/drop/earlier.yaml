# What only revisions 20 and 22 have. Their other differences stand beside each rule, under by_revision.
area: drop
revisions: [20, 22]
cite: &non_interval Manual 19, Attachment A, Non-Interval Metered Customers

facts:
  nominated_load_kw: {title: Nominated quantity before losses, unit: kW}
  settled_mw: {title: Hourly MW settled under the economic program, unit: MW}
  registration_locations: {title: Non-interval locations in the registration}
  max_emergency: {title: A Maximum Emergency Generation event, kind: flag}
  five_cp: {title: A 5CP hour, kind: flag}
  zonal_forecast_mw: {title: Final zonal peak load forecast for the delivery year, unit: MW}
  zonal_normalized_mw: {title: Zonal weather-normalized peak of the year before, unit: MW}

parameters:
  estimate_months:
    title: Months in which estimates are required
    cite: &required "Manual 19, Attachment A, Requirements for Production of Load Drop Estimates"
    value: [6, 7, 8, 9]

formulas:
  in_estimate_months: {title: The hour is from June to September, cite: *required, value: month in estimate_months}
  non_interval_kw:
    title: Drop of a non-interval location
    unit: kW
    value: >
      settled_mw * 1000 / registration_locations if reason == 'economic'
      else first(nominated_load_kw * loss_factor, committed_kw) * first(dispatched_minutes, 60) / 60
      if reason in ['emergency', 'pre_emergency', 'test'] else 0
    reading: >
      The commitment, which includes losses, stands in for a blank nominated quantity. A part hour is prorated.
      The settled MW is that of the registration's non-interval locations, and is shared evenly among them.
  is_max_emergency:
    title: Maximum Emergency Generation
    cite: &prd "Manual 19, Attachment A, Load Drop Estimates for PRD Customers"
    revisions: [22]
    value: first(max_emergency, reason == 'emergency')
    reading: An emergency is taken to be a Maximum Emergency Generation event unless its row says otherwise. A pre-emergency event is not.
  prd_eligible: {title: The hour counts for PRD, cite: *prd, revisions: [22], value: "is_max_emergency or first(five_cp, false)"}
  expected_peak_kw:
    title: Customer expected peak load
    cite: *prd
    revisions: [22]
    unit: kW
    value: plc_kw * zonal_forecast_mw / zonal_normalized_mw

checks:
  prd_not_yet:
    title: PRD does not exist yet
    cite: *required
    revisions: [20]
    each: location
    when: is_prd
    severity: warning
    message: This revision has no Price Responsive Demand, so nothing is assessed or added back.
    cure: Give the program in which the location was registered.
  no_expected_peak:
    title: No expected peak load
    cite: *prd
    revisions: [22]
    each: hour
    when: is_prd and required and not known(expected_peak_kw)
    severity: refusal
    field: zonal_forecast_mw
    message: Revision 22 measures PRD against the PLC times the zone's forecast over its normalized peak.
    cure: Give zonal_forecast_mw and zonal_normalized_mw.
  long_five_cp:
    title: A 5CP hour that cannot be one
    cite: *prd
    revisions: [22]
    each: hour
    when: first(five_cp, false) and (event_minutes != 60 or dispatched_minutes != 60 or not workday or not in_estimate_months)
    severity: refusal
    field: five_cp
    message: The event is marked as a 5CP hour, and is not one clock hour of a summer workday.
    cure: Give that hour a row of its own.
  zonal_settlement:
    title: Settled MW for a whole zone
    each: event
    when: known(settled_mw) and not names_registration
    severity: refusal
    field: settled_mw
    message: The event gives settled MW and names no registration.
    cure: Give each registration a row of its own.
  no_settled_mw:
    title: No settled MW
    each: response
    when: basis == 'nominated' and reason == 'economic' and was_settled and not known(settled_mw)
    severity: warning
    message: A non-interval location's economic drop is the MW that was settled, which is blank, so nothing is added back.
    cure: Put it in the event's column settled_mw.

cases:
  - {name: revision 20 requires an estimate in June, revision: 20, given: {program: emergency_full, reason: test, month: 6}, expect: {required: true}}
  - {name: and none in May, revision: 20, given: {program: emergency_full, reason: emergency, month: 5}, expect: {required: false}}
  - {name: revision 20 takes ILR for a Demand Resource, revision: 20, given: {program: ilr, reason: emergency, month: 9}, expect: {required: true, is_obliged: true}}
  - {name: revision 22 does not, revision: 22, given: {program: ilr, reason: emergency, month: 9}, expect: {required: false, is_obliged: false, ilr_ended: true}}
  - {name: in 20 a settled economic event counts in summer, revision: 20, given: {program: ilr, reason: economic, settled: true, month: 7}, expect: {required: true, is_obliged: false}}
  - {name: in 20 Energy Only counts in an emergency, revision: 20, given: {program: emergency_energy_only, reason: emergency, month: 7}, expect: {required: true}}
  - {name: in 22 an emergency counts in September, revision: 22, given: {program: emergency_full, reason: pre_emergency, month: 9}, expect: {required: true, is_obliged: true}}
  - {name: in 22 not in October, revision: 22, given: {program: emergency_energy_only, reason: emergency, month: 10}, expect: {required: false}}
  - {name: in 22 Energy Only counts in August, revision: 22, given: {program: emergency_energy_only, reason: emergency, month: 8}, expect: {required: true}}
  - {name: in 22 an economic event counts once settled, revision: 22, given: {program: emergency_full, reason: economic, settled: true, month: 7}, expect: {required: true}}
  - {name: in 22 not before, revision: 22, given: {program: emergency_full, reason: economic, month: 7}, expect: {required: false}}
  - name: the PLC is the cap in winter too
    revision: 22
    given: {basis: fsl, season: non_summer, plc_kw: 1070, wpl_kw: 900, zwwaf: 1, metered_kw: 400, loss_factor: 1.07}
    expect: {cap_kw: 1070, formula_kw: 642}
  - name: revision 20 has no PRD
    revision: 20
    given: {program: prd, reason: prd_dispatch, month: 7, basis: prd, plc_kw: 1000, metered_kw: 500, loss_factor: 1}
    expect: {required: false, is_obliged: false, prd_not_yet: true, credit_kw: 0}
  - name: revision 22 measures PRD against its expected peak
    revision: 22
    given: {program: prd, reason: emergency, month: 1, basis: prd, plc_kw: 1000, zonal_forecast_mw: 8400, zonal_normalized_mw: 8000, metered_kw: 500, loss_factor: 1.1}
    expect: {cap_kw: 1050, formula_kw: 500, required: true, is_obliged: true, no_expected_peak: false, prd_not_dispatched: false}
  - {name: a 5CP hour counts for PRD, revision: 22, given: {program: prd, reason: prd_dispatch, five_cp: true, event_minutes: 60, dispatched_minutes: 60, workday: true, month: 7}, expect: {required: true, is_obliged: false, no_expected_peak: true, long_five_cp: false}}
  - {name: another dispatch does not, revision: 22, given: {program: prd, reason: prd_dispatch}, expect: {required: false, prd_not_dispatched: true}}
  - {name: a 5CP hour is one hour, revision: 22, given: {five_cp: true, event_minutes: 120}, expect: {long_five_cp: true}}
  - name: a non-interval location drops its nominated quantity with losses
    revision: 20
    given: {program: emergency_full, method: non_interval, comparison: none, has_load_data: false, reason: test, nominated_load_kw: 2000, committed_kw: 1, loss_factor: 1.07}
    expect: {basis: nominated, credit_kw: 2140, data_missing: false, no_meter_data: false, is_uncapped: false, nominated_kw: 2140}
  - {name: or what it settled, revision: 22, given: {basis: nominated, reason: economic, settled: true, settled_mw: 1.5, registration_locations: 2, names_registration: false}, expect: {formula_kw: 750, zonal_settlement: true, no_settled_mw: false}}
  - {name: a settlement needs its MW, revision: 22, given: {basis: nominated, reason: economic, settled: true}, expect: {credit_kw: 0, no_settled_mw: true}}
  - {name: an EDC's own event gives it nothing, revision: 22, given: {reason: edc_initiated, committed_kw: 5, loss_factor: 1}, expect: {non_interval_kw: 0}}
  - {name: a 5CP hour is a clock hour, revision: 22, given: &five {five_cp: true, event_minutes: 60, dispatched_minutes: 30, workday: true, month: 7}, expect: {long_five_cp: true}}
  - {name: on a workday, revision: 22, given: {<<: *five, dispatched_minutes: 60, workday: false}, expect: {long_five_cp: true}}
  - {name: in summer, revision: 22, given: {<<: *five, dispatched_minutes: 60, month: 1}, expect: {long_five_cp: true}}
  - {name: a commitment has its losses and a part hour its share, revision: 22, given: {reason: emergency, committed_kw: 1200, loss_factor: 1.07, dispatched_minutes: 5}, expect: {non_interval_kw: 100}}
