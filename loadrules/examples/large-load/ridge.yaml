# Made up. An incomplete submission, which gets a deficiency notice.
submitter: {name: Example Ridge Cooperative, kind: lse, contact: planning@example.org}
forecast_year: 2027
intent_notified_on: 2026-08-12
submitted_on: 2026-09-08
own_forecast_adjusted: yes
supplemental_projects: []
states: [VA, WV]
rerra:
  - {state: VA, provided_on: 2026-08-10, waived: yes, meeting_held: no, verified: yes}
totals:
  - {zone: DOM, year: 2029, capacity_mw: 290, demand_mw: 200}
  - {zone: APS, year: 2028, capacity_mw: -90, demand_mw: -80}
projects:
  - id: R1
    owner: Sample Compute, Inc.
    zone: DOM
    location: Example Ridge
    load_type: data_center
    data_center_type: colocation
    configuration: network
    permitting: in_progress
    online_date: 2028-04-01
    stage: other
    stage_details: Study deposit paid.
    supply_commitment: no
    financial_commitment: no
    duplicate: {answer: no}
    schedule: [{year: 2029, capacity_mw: 290, demand_mw: 200}]
  - id: R2
    owner: Example Smelting
    zone: APS
    location: Example Valley
    lse: Example Ridge Cooperative
    load_type: industrial
    schedule: [{year: 2028, capacity_mw: -90, demand_mw: -80}]
