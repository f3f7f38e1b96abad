# Load research for direct load control (DLC), which revisions 20 and 22 have in their Attachment B.
# A load research study measures each participant's impact. An operability study measures how many switches work.
area: dlc
revisions: [20, 22]
cite: Manual 19, revision 22, Attachment B

subjects:
  submitted_program:
    title: One program in one zone, as its provider describes it
    labels:
      program: {title: The program's name}
    facts:
      zone: {title: Zone, kind: text}
      participants: {title: Active participants, unit: participants}
      technology:
        title: Control signal
        choices: [radio, other]
        names:
          radio: [Radio Signal]
      basis:
        title: Source of the impacts
        choices: [study, deemed]
        names:
          study: [Load Research, Load Research Study]
          deemed: [Deemed Savings, Deemed Savings Estimates, Deemed Savings Report]
      end_use:
        title: End use
        choices: [air_conditioning, water_heating, other]
        names:
          air_conditioning: [Air Conditioner, Air Conditioners, AC]
          water_heating: [Water Heater, Water Heaters]
      confidence_pct: {title: Confidence of the load research study, unit: "%"}
      error_pct: {title: Error of the load research study, unit: "%"}
      deemed_kw: {title: Impact for each participant from the Deemed Savings report, unit: kW}
      duty_cycle_pct: {title: Share of each hour that the unit is interrupted, unit: "%"}
      stations: {title: Weather stations, kind: text}
      operability_pct: {title: Switches that received the signal and operated, unit: "%"}
      operability_on: {title: Day of the operability study, kind: date}
      operability_confidence_pct: {title: Confidence of the operability study, unit: "%"}
      operability_error_pct: {title: Error of the operability study, unit: "%"}
    results: [first_hour, last_hour]

  program:
    title: One program in one zone under review, with what its impact matrix gives
    findings_about: [program, zone]
    includes: [submitted_program]
    facts:
      as_of: {title: Day of the review, kind: date}
      matrix_kw: {title: Mean of the matrix's hours at the standard weather, unit: kW}
      lacking_hours: {title: Hours whose impacts do not span the standard weather, kind: text}
    results: [base_kw, operability, impact_mw]

parameters:
  least_confidence_pct:
    title: Least confidence of either kind of study
    unit: "%"
    kind: number
    minimum: 0
    maximum: 100
    value: 90
  study_error_pct:
    title: Largest error of a load research study
    unit: "%"
    kind: number
    minimum: 0
    value: 20
  switch_error_pct:
    title: Largest error of an operability study that goes with deemed impacts
    unit: "%"
    kind: number
    minimum: 0
    value: 10
  operability_years:
    title: Years for which an operability study holds
    unit: years
    kind: number
    minimum: 0
    value: 5
  default_operability_pct:
    title: Operability with no current study
    unit: "%"
    kind: number
    minimum: 0
    maximum: 100
    value: 50
  last_day:
    title: Last day of direct load control
    cite: Manual 19, Revision History, revisions 28 and 31
    kind: date
    value: 2016-05-31
  western_zones:
    title: Zones of the Western Region
    kind: list of text
    value: [AEP, APS, ATSI, COMED, DAYTON, DEOK, DLCO, EKPC, OVEC]
    unconfirmed: true

formulas:
  # The base impact.
  first_hour:
    title: First hour ending that the impact matrix must cover
    value: 8 if zone in western_zones else 13
  last_hour:
    title: Last hour ending that the impact matrix must cover
    value: 21 if zone in western_zones else 20
  study_is_accurate:
    title: Whether the load research study is shown to be accurate enough
    value: first(confidence_pct >= least_confidence_pct and error_pct <= study_error_pct, false)
  has_deemed_details:
    title: Whether everything that deemed impacts need is given
    value: >-
      known(deemed_kw)
      and known(stations)
      and (end_use != 'air_conditioning' or known(duty_cycle_pct))
  base_kw:
    title: Base impact for each participant
    unit: kW
    value: deemed_kw if basis == 'deemed' else matrix_kw
    reading: A study's base impact is the mean over the region's hours, each interpolated to the standard weather. We do not hold the Deemed Savings report, so its figure is an input.

  # Switch operability.
  expires_on:
    title: Last day on which the operability study holds
    # The study's anniversary, operability_years later. It is built in two parts, so that 29 February has one too:
    # - the first day of the study's month, in the later year;
    # - plus the days from the first of that month to the study.
    value: >-
      date(year(operability_on) + operability_years, month(operability_on), 1)
      + (operability_on - date(year(operability_on), month(operability_on), 1))
  is_precise:
    title: Whether the operability study is accurate enough
    # The manual sets an accuracy for it only where the impacts are deemed. There, both its confidence and its error
    # must be given and be within their limits.
    value: >-
      basis == 'study'
      or first(operability_confidence_pct >= least_confidence_pct and operability_error_pct <= switch_error_pct, false)
    reading: A study beside deemed impacts that is not accurate enough counts as none.
  is_current:
    title: Whether there is an operability study that is recent and accurate enough
    value: known(operability_pct) and first(as_of <= expires_on, false) and is_precise
  operability:
    title: Switch operability rate
    value: (operability_pct if is_current else default_operability_pct) / 100

  impact_mw:
    title: The program's impact
    unit: MW
    value: participants * base_kw * operability / 1000

checks:
  withdrawn:
    title: Direct load control has ended
    each: program
    when: as_of > last_day
    severity: adverse
    message: These guidelines held until {last_day}.
    cure: Use the sampling of Attachment C, or give an earlier --as-of.
  future_study:
    title: The operability study is dated after the review
    each: program
    when: operability_on > as_of
    severity: refusal
    field: operability_on
    message: It is after the day of the review, {as_of}.
    cure: Correct it, or --as-of.
  fraction:
    title: A percentage looks like a fraction
    each: program
    # An error of exactly 1% is plausible. A 1 in any other column more likely means 100%.
    when: >-
      confidence_pct <= 1
      or operability_pct <= 1
      or operability_confidence_pct <= 1
      or duty_cycle_pct <= 1
      or error_pct < 1
      or operability_error_pct < 1
    severity: refusal
    message: A percentage is 1 or less, so it looks like a fraction.
    cure: Write 85% as 85 in every column that ends in _pct.
  not_radio:
    title: The program may not use deemed impacts
    each: program
    when: basis == 'deemed' and (technology != 'radio' or end_use == 'other')
    severity: adverse
    message: Only radio-controlled air conditioners and water heaters may use the deemed impacts.
    cure: Submit a load research study.
  deemed_incomplete:
    title: Details of the deemed impacts are missing
    each: program
    when: basis == 'deemed' and not has_deemed_details
    severity: adverse
    message: It lacks its deemed impact, its weather stations, or an air conditioner's duty cycle.
    cure: Give deemed_kw, stations and duty_cycle_pct.
  study_inaccurate:
    title: The load research study is not accurate enough
    each: program
    when: basis == 'study' and not study_is_accurate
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
    title: There is no current operability study, so the default rate applies
    each: program
    when: not is_current
    severity: warning
    message: It has no operability study that is recent and accurate enough, so {default_operability_pct}% of its switches are taken to work.
    cure: Submit one every {operability_years} years.

cases:
  # A load research study.
  - name: a study on the last day of its operability's life
    given: &study
      zone: BGE
      basis: study
      participants: 10000
      matrix_kw: 0.8
      confidence_pct: 90
      error_pct: 20
      operability_pct: 85
      operability_on: 2008-07-15
      as_of: 2013-07-15
    expect:
      first_hour: 13
      last_hour: 20
      expires_on: 2013-07-15
      operability: 0.85
      impact_mw: 6.8
      study_inaccurate: false
      default_operability: false
      matrix_incomplete: false
      not_radio: false
      deemed_incomplete: false
  - name: a day later half the switches count
    given: {<<: *study, as_of: 2013-07-16}
    expect: {impact_mw: 4, default_operability: true}
  - name: an operability study with no rate counts as none
    given: {<<: *study, operability_pct: blank}
    expect: {operability: 0.5}
  - name: an operability study with no date counts as none
    given: {<<: *study, operability_on: blank}
    expect: {operability: 0.5}
  - name: a wider error is too wide
    given: {<<: *study, error_pct: 20.1}
    expect: {study_inaccurate: true}
  - name: a lower confidence is too low
    given: {<<: *study, confidence_pct: 89.9}
    expect: {study_inaccurate: true}
  - name: a study must state its accuracy
    given: {<<: *study, confidence_pct: blank}
    expect: {study_inaccurate: true}
  - name: a western matrix needs more hours
    given: {<<: *study, zone: COMED, lacking_hours: "8"}
    expect: {first_hour: 8, last_hour: 21, matrix_incomplete: true}
  - name: AEP is in the west
    given: {zone: AEP}
    expect: {first_hour: 8}
  - name: a study serves for any signal
    given: {<<: *study, technology: other, end_use: other}
    expect: {not_radio: false}

  # Deemed impacts. They have no matrix, so all its hours are lacking.
  - name: deemed impacts with an accurate operability study
    given: &deemed
      basis: deemed
      technology: radio
      end_use: air_conditioning
      deemed_kw: 0.5
      stations: BWI
      duty_cycle_pct: 50
      lacking_hours: 13, 14, 15, 16, 17, 18, 19, 20
      operability_pct: 80
      operability_on: 2012-01-01
      operability_confidence_pct: 90
      operability_error_pct: 10
      as_of: 2013-01-01
    expect:
      base_kw: 0.5
      operability: 0.8
      not_radio: false
      deemed_incomplete: false
      study_inaccurate: false
      matrix_incomplete: false
  - name: deemed impacts with an inaccurate operability study
    given: {<<: *deemed, operability_error_pct: 10.1}
    expect: {operability: 0.5}
  - name: deemed impacts with an operability study of unstated confidence
    given: {<<: *deemed, operability_confidence_pct: blank}
    expect: {operability: 0.5}
  - name: deemed impacts with another signal and no duty cycle
    given: {<<: *deemed, technology: other, duty_cycle_pct: blank}
    expect: {not_radio: true, deemed_incomplete: true}
  - name: deemed impacts for another end use, with no stations
    given: {<<: *deemed, end_use: other, stations: blank}
    expect: {not_radio: true, deemed_incomplete: true}
  - name: deemed impacts need their figure
    given: {<<: *deemed, deemed_kw: blank}
    expect: {deemed_incomplete: true}
  - name: a water heater needs no duty cycle
    given: {<<: *deemed, end_use: water_heating, duty_cycle_pct: blank}
    expect: {not_radio: false, deemed_incomplete: false}

  # Dates.
  - name: the last day is in time
    given: {as_of: 2016-05-31, operability_on: 2016-05-31}
    expect: {withdrawn: false, future_study: false}
  - name: the next day is not
    given: {as_of: 2016-06-01, operability_on: 2016-06-02}
    expect: {withdrawn: true, future_study: true}

  # Percentages that look like fractions.
  - name: the smallest figures that pass for percentages
    given: &percentages
      confidence_pct: 1.1
      operability_pct: 1.1
      operability_confidence_pct: 1.1
      duty_cycle_pct: 1.1
      error_pct: 1
      operability_error_pct: 1
    expect: {fraction: false}
  - name: a confidence of 1 is a fraction
    given: {<<: *percentages, confidence_pct: 1}
    expect: {fraction: true}
  - name: an operability of 1 is a fraction
    given: {<<: *percentages, operability_pct: 1}
    expect: {fraction: true}
  - name: an operability study's confidence of 1 is a fraction
    given: {<<: *percentages, operability_confidence_pct: 1}
    expect: {fraction: true}
  - name: a duty cycle of 1 is a fraction
    given: {<<: *percentages, duty_cycle_pct: 1}
    expect: {fraction: true}
  - name: an error of 0.2 is a fraction
    given: {<<: *percentages, error_pct: 0.2}
    expect: {fraction: true}
  - name: an operability study's error of 0.35 is a fraction
    given: {<<: *percentages, operability_error_pct: 0.35}
    expect: {fraction: true}
