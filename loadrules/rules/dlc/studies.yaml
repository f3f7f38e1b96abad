# Load research for direct load control, which revisions 20 and 22 have in their Attachment B.
area: dlc
revisions: [20, 22]
cite: Manual 19, revision 22, Attachment B

subjects:
  program: one program in one zone

facts:
  zone: {title: Zone, kind: text}
  as_of: {title: Day of the review, kind: date}
  participants: {title: Active participants}
  technology: {title: Control signal, choices: [radio, other]}
  basis: {title: Source of the impacts, choices: [study, deemed]}
  end_use: {title: End use, choices: [air_conditioning, water_heating, other]}
  confidence_pct: {title: Confidence of the load research study, unit: "%"}
  error_pct: {title: Its error, unit: "%"}
  duty_cycle_pct: {title: Share of each hour that the unit is interrupted, unit: "%"}
  stations: {title: Weather stations, kind: text}
  deemed_kw: {title: Impact for each participant from the Deemed Savings report, unit: kW}
  matrix_kw: {title: Mean of the matrix's hours at the standard weather, unit: kW}
  lacking_hours: {title: Hours whose impacts do not span the standard weather, kind: text}
  operability_pct: {title: Switches that received the signal and operated, unit: "%"}
  operability_on: {title: Day of the operability study, kind: date}
  operability_confidence_pct: {title: Its confidence, unit: "%"}
  operability_error_pct: {title: Its error, unit: "%"}

parameters:
  least_confidence_pct: {title: Confidence of a study, value: 90, unit: "%"}
  study_error_pct: {title: Largest error of a load research study, value: 20, unit: "%"}
  switch_error_pct: {title: Largest error of an operability study beside deemed impacts, value: 10, unit: "%"}
  operability_years: {title: Life of an operability study, value: 5, unit: years}
  default_operability_pct: {title: Operability with no current study, value: 50, unit: "%"}
  last_day: {title: Last day of direct load control, value: 2016-05-31, cite: "Manual 19, Revision History, revisions 28 and 31"}
  western_zones: {title: Zones of the Western Region, value: [AEP, APS, ATSI, COMED, DAYTON, DEOK, DLCO, EKPC, OVEC], unconfirmed: true}

formulas:
  first_hour: {title: First hour ending of the matrix, value: 8 if zone in western_zones else 13}
  last_hour: {title: Last hour ending of the matrix, value: 21 if zone in western_zones else 20}
  expires_on:
    title: Last day on which the operability study holds
    value: date(year(operability_on) + operability_years, month(operability_on), 1) + (operability_on - date(year(operability_on), month(operability_on), 1))
  is_precise:
    title: The operability study is accurate enough
    value: basis == 'study' or first(operability_confidence_pct >= least_confidence_pct and operability_error_pct <= switch_error_pct, false)
    reading: A study beside deemed impacts that is not accurate enough counts as none.
  is_current: {title: An operability study holds, value: "known(operability_pct) and first(as_of <= expires_on, false) and is_precise"}
  operability: {title: Switch operability rate, value: (operability_pct if is_current else default_operability_pct) / 100}
  base_kw:
    title: Base impact for each participant
    unit: kW
    value: deemed_kw if basis == 'deemed' else matrix_kw
    reading: A study's base impact is the mean over the region's hours, each interpolated to the standard weather. We do not hold the Deemed Savings report, so its figure is an input.
  impact_mw: {title: The program's impact, unit: MW, value: participants * base_kw * operability / 1000}

checks:
  withdrawn:
    title: Direct load control has ended
    each: program
    when: as_of > last_day
    severity: adverse
    message: These guidelines held until {last_day}.
    cure: Use the sampling of Attachment C, or give an earlier --as-of.
  future_study:
    title: A study after the review
    each: program
    when: operability_on > as_of
    severity: refusal
    field: operability_on
    message: It is after the day of the review, {as_of}.
    cure: Correct it, or --as-of.
  fraction:
    title: A percentage that looks like a fraction
    each: program
    when: confidence_pct <= 1 or operability_pct <= 1 or operability_confidence_pct <= 1 or duty_cycle_pct <= 1 or error_pct < 1 or operability_error_pct < 1
    severity: refusal
    message: A percentage is 1 or less, so it looks like a fraction.
    cure: Write 85% as 85 in every column that ends in _pct.
  not_radio:
    title: Deemed impacts are for radio switches
    each: program
    when: basis == 'deemed' and (technology != 'radio' or end_use == 'other')
    severity: adverse
    message: Only radio-controlled air conditioners and water heaters may use the deemed impacts.
    cure: Submit a load research study.
  deemed_incomplete:
    title: What deemed impacts need
    each: program
    when: basis == 'deemed' and not (known(deemed_kw) and known(stations) and (end_use != 'air_conditioning' or known(duty_cycle_pct)))
    severity: adverse
    message: It lacks its deemed impact, its weather stations, or an air conditioner's duty cycle.
    cure: Give deemed_kw, stations and duty_cycle_pct.
  study_inaccurate:
    title: The study is not accurate enough
    each: program
    when: basis == 'study' and not first(confidence_pct >= least_confidence_pct and error_pct <= study_error_pct, false)
    severity: adverse
    message: Its confidence is {confidence_pct}% and its error {error_pct}%.
    cure: Design it for {least_confidence_pct}% confidence with an error of {study_error_pct}% or less.
  matrix_incomplete:
    title: The impact matrix is incomplete
    each: program
    when: basis == 'study' and known(lacking_hours)
    severity: adverse
    message: Its impacts do not span the standard weather in hours ending {lacking_hours}.
    cure: Give standard_weather, and for hours ending {first_hour} to {last_hour} impacts over a range of weather that takes it in.
  default_operability:
    title: The default operability applies
    each: program
    when: not is_current
    severity: warning
    message: It has no operability study that is recent and accurate enough, so {default_operability_pct}% of its switches are taken to work.
    cure: Submit one every {operability_years} years.

cases:
  - name: a study on the last day of its operability's life
    given: &study {zone: BGE, basis: study, participants: 10000, matrix_kw: 0.8, confidence_pct: 90, error_pct: 20, operability_pct: 85, operability_on: 2008-07-15, as_of: 2013-07-15}
    expect: {first_hour: 13, last_hour: 20, operability: 0.85, impact_mw: 6.8, study_inaccurate: false, default_operability: false, matrix_incomplete: false, not_radio: false, deemed_incomplete: false}
  - {name: a day later half the switches count, given: {<<: *study, as_of: 2013-07-16}, expect: {impact_mw: 4, default_operability: true}}
  - {name: a wider error is too wide, given: {<<: *study, error_pct: 20.1, zone: COMED, lacking_hours: "8"}, expect: {study_inaccurate: true, first_hour: 8, last_hour: 21, matrix_incomplete: true}}
  - name: deemed impacts with an accurate operability study
    given: &deemed {basis: deemed, technology: radio, end_use: air_conditioning, deemed_kw: 0.5, stations: BWI, duty_cycle_pct: 50, operability_pct: 80, operability_on: 2012-01-01, as_of: 2013-01-01, operability_confidence_pct: 90, operability_error_pct: 10}
    expect: {base_kw: 0.5, operability: 0.8, not_radio: false, deemed_incomplete: false, study_inaccurate: false}
  - {name: with an inaccurate one, given: {<<: *deemed, operability_error_pct: 10.1}, expect: {operability: 0.5}}
  - {name: with another signal and no duty cycle, given: {<<: *deemed, technology: other, duty_cycle_pct: blank}, expect: {not_radio: true, deemed_incomplete: true}}
  - {name: the last day is in time, given: {<<: *study, as_of: 2016-05-31, operability_on: 2016-05-31}, expect: {withdrawn: false, future_study: false, fraction: false}}
  - {name: the next is not, given: {as_of: 2016-06-01, operability_on: 2016-06-02, operability_pct: 0.85}, expect: {withdrawn: true, future_study: true, fraction: true}}
