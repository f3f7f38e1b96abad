# Which fields of a submission may not be left blank. An adverse finding here makes the submission incomplete.
#
# To require a new field: add it to the model in calculators/large_load/submission.py, to the choices of `field`, and
# to a row of `need`. If state law may excuse it, add it to the choices of `withheld_item` too.
area: large_load
revisions: [38, 39]
cite: Manual 19, Attachment B, Issue Identification

subjects:
  blank:
    title: A field that a submission leaves blank. An adverse finding makes the submission incomplete
    findings_about: [subject]
    labels:
      submission: {title: The number of the submission, kind: whole}
      subject: {title: "The submitter, and the project's id if the field is a project's"}
    # For a field outside any project, is_reduction says whether every project is one, and the last three are blank.
    borrows: [place, is_reduction, load_type, stage, financial_commitment]
    facts:
      field:
        title: Name of the blank field
        # Only these fields are looked at.
        choices: [
          # Of the submission and its submitter
          name, kind, contact, forecast_year, submitted_on, states, totals, projects, supplemental_projects,
          # Of a project
          id, owner, zone, location, lse, load_type, data_center_type, configuration, site_control, permitting,
          online_date, stage, stage_details, supply_commitment, financial_commitment, minimum_demand_pct, term_years,
          exit_fee, schedule,
          # Of a row in a schedule or in the totals
          year, capacity_mw, demand_mw]
      withheld_item:
        title: Name of the blank field, if its project lists it as withheld
        # A submitter may withhold only these.
        choices: [owner, location, lse, load_type, configuration, site_control, permitting, online_date, stage_details,
                  financial_commitment, minimum_demand_pct, term_years, exit_fee, capacity_mw]
      state_law: {title: The state law under which the field is withheld, kind: text}

parameters:
  state_law_excuses:
    title: State law excuses a withheld field
    kind: flag
    value: true
    switch: true
    reading: >-
      A field withheld under a state law that the submitter names is no gap. The manual's "notwithstanding" can also
      be read to mean that it still is.

formulas:
  is_data_center:
    title: Whether the load is a data center
    value: first(load_type == 'data_center', false)
  is_other_stage:
    title: Whether the stage is Other
    value: first(stage == 'other', false)
  has_terms:
    title: Whether there is an agreement with financial terms
    value: first(financial_commitment, false) or first(stage == 'eso', false)
  is_excused:
    title: Whether state law excuses the field
    value: known(state_law) and state_law_excuses

tables:
  need:
    title: Whether a field must be given
    hit: first
    inputs: [field, is_reduction, is_data_center, is_other_stage, has_terms]
    choices: [required, advised, not_needed]
    reading: >-
      A reduction has no site, stage or terms to show. Financial terms are needed where there is an ESO or a financial
      commitment.
    rows:
      - id: always
        when:
          field: [name, submitted_on, states, totals, projects, id, owner, zone, location, lse, load_type, schedule,
                  year, demand_mw]
        then: required
      - id: submission-advised
        when: {field: [kind, contact, forecast_year, supplemental_projects]}
        then: advised
      # The first row that fits decides, so the rows below this one are only for additions of load.
      - id: reduction
        when: {is_reduction: true}
        then: not_needed
      - id: additions
        when: {field: [configuration, site_control, permitting, online_date, stage, financial_commitment, capacity_mw]}
        then: required
      - id: other-stage
        when: {field: stage_details, is_other_stage: true}
        then: required
      - id: terms
        when: {field: [minimum_demand_pct, term_years, exit_fee], has_terms: true}
        then: required
      - id: supply
        when: {field: supply_commitment, is_other_stage: true}
        then: advised
      - id: if-known
        when: {field: data_center_type, is_data_center: true}
        then: advised
      - id: otherwise
        then: not_needed

checks:
  missing_field:
    title: Required information is missing
    each: blank
    when: need == 'required' and not is_excused
    severity: adverse
    message: "{field} is missing, at {place}."
    cure: >-
      Fill it in. If state law forbids sharing a project's field, list it in withheld and cite the law in
      withheld_under.
  withheld_field:
    title: Information withheld under state law
    each: blank
    when: need == 'required' and known(state_law)
    severity: note
    message: >-
      {field} is withheld under {state_law}. Whether that excuses it is the interpretation state_law_excuses, which
      is set to {state_law_excuses}.
    cure: Staff should confirm that the law applies.
  advised_field:
    title: Expected information is missing
    each: blank
    when: need == 'advised'
    severity: warning
    message: "{field} is not given, at {place}."
    cure: Give it if it is known. For a list with nothing in it, write [] or, in the workbook, none.

cases:
  # Required
  - name: the LSE is always required
    given: {field: lse, is_reduction: true}
    expect: {missing_field: true, withheld_field: false, advised_field: false}
  - name: an addition must show its site control
    given: {field: site_control, is_reduction: false}
    expect: {need: required}
  - name: a closure need not
    given: {field: site_control, is_reduction: true}
    expect: {need: not_needed, missing_field: false}
  - name: stage Other needs its details
    given: {field: stage_details, is_reduction: false, stage: other}
    expect: {need: required}
  - name: an ESO needs no details
    given: {field: stage_details, is_reduction: false, stage: eso}
    expect: {need: not_needed}
  - name: a blank stage needs no details
    given: {field: stage_details, is_reduction: false}
    expect: {need: not_needed}
  - name: an ESO has financial terms to show
    given: {field: exit_fee, is_reduction: false, stage: eso}
    expect: {need: required}
  - name: so has a financial commitment
    given: {field: term_years, is_reduction: false, stage: other, financial_commitment: true}
    expect: {need: required}
  - name: a project with neither has no terms to show
    given: {field: term_years, is_reduction: false}
    expect: {need: not_needed}

  # Advised
  - name: a contact is advised
    given: {field: contact}
    expect: {need: advised}
  - name: so is an answer on a supply commitment, at stage Other
    given: {field: supply_commitment, is_reduction: false, is_other_stage: true}
    expect: {need: advised}
  - name: so is the type of a data center
    given: {field: data_center_type, is_reduction: false, load_type: data_center}
    expect: {advised_field: true, missing_field: false}
  - name: a load of no stated type is not asked what type of data center it is
    given: {field: data_center_type, is_reduction: false}
    expect: {need: not_needed}

  # Withheld
  - name: state law excuses a field
    given: {field: owner, state_law: A statute}
    expect: {missing_field: false, withheld_field: true}
  - name: under the other interpretation it does not
    set: {state_law_excuses: false}
    given: {field: owner, state_law: A statute}
    expect: {missing_field: true}
