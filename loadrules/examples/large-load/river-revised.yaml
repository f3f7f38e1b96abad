# Made up. river.yaml as resubmitted: North slips, South grows, West is withdrawn and East is new.
submitter: {name: Example River Electric, kind: edc, contact: forecasting@example.com}
forecast_year: 2027
intent_notified_on: 2026-07-24
submitted_on: 2026-09-04
own_forecast_adjusted: yes
supplemental_projects: [s9001]
states: [VA]
hourly_data: river-hourly.xlsx
independent_analysis: A consultant's study of regional data-center growth
methodology_document: river-methodology.pdf
rerra:
  - state: VA
    provided_on: 2026-08-05
    waived: no
    meeting_held: yes
    feedback: The second campus looks a year early.
    submitter_response: Its transformers are on order, so we keep the date.
    verified: yes
totals:
  - {zone: DOM, year: 2028, capacity_mw: 1000, demand_mw: 730, low_mw: 400, high_mw: 800}
  - {zone: DOM, year: 2034, capacity_mw: 1800, demand_mw: 1360, low_mw: 900, high_mw: 1700}
projects:
  - &campus
    id: North
    owner: Example Cloud
    zone: DOM
    state: VA
    location: North Example County
    lse: Example River Electric
    load_type: data_center
    data_center_type: hyperscale
    configuration: network
    site_control: owned
    permitting: complete
    online_date: 2027-03-01
    stage: eso
    financial_commitment: yes
    financial_terms: {minimum_demand_pct: 80, term_years: 14, exit_fee: Four years of minimum bills}
    firm_capacity_mw: 900           # the ESO covers the first 900 MW; the rest is Non-Firm
    schedule:
      - {year: 2028, capacity_mw: 600, demand_mw: 450}
      - {year: 2034, capacity_mw: 1200, demand_mw: 940}
  - <<: *campus
    id: South
    owner: Sample Compute LLC
    location: South Example County
    online_date: 2028-01-01
    stage: other
    stage_details: Land bought and transformers ordered.
    supply_commitment: yes
    financial_commitment: no
    firm_capacity_mw:
    duplicate: {answer: no}
    schedule:
      - {year: 2028, capacity_mw: 400, demand_mw: 280}
      - {year: 2032, capacity_mw: 400, demand_mw: 280}
  - <<: *campus
    id: East
    owner: Specimen Hosting
    location: East Example County
    site_control: option
    permitting: not_started
    online_date: 2029-06-01
    stage: other
    stage_details: Option on land.
    supply_commitment: no
    financial_commitment: no
    firm_capacity_mw:
    duplicate: {answer: no}
    schedule:
      - {year: 2030, capacity_mw: 200, demand_mw: 140}
