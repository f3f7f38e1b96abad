# Made up.
company: Example Lakeside Power
contact: {name: Demand-side programs, phone: 555-0100, email: programs@example.com}
submitted_on: 2026-09-10
first_summer: 2027
tariff_or_order: Rider PS, approved by the state commission
certification: {signed: yes, officer: The certifying officer, title: Vice President, signed_on: 2026-09-08}
methods: Thermostat setback in homes, and shifted production at two plants.
equipment: Connected thermostats.
customer_acquisition: Bill inserts and a retail rebate, as in the pilot.
customer_types: Homes with central air conditioning; small and medium industry.
market_support: One eligible home in twelve, after those that CSPs have enrolled.
regulatory_assumptions: The rider is in force.
zones: [{zone: COMED, existing_mw: 4, planned_mw: 6}]
segments: [{zone: COMED, segment: residential, customers: 8000, average_plc_kw: 3.1, average_shaving_kw: 1}]
sites:
  - {account: 0012345678, name: Example Castings, address: "12 North Example Street, Exampleton, IL 60000", zone: COMED,
     segment: small_industrial, plc_kw: 2400, expected_plc_kw: 2500, shaving_kw: 600}
  - {account: 0087654321, name: Example Glass, address: "900 Sample Road, Exampleton, IL 60000", zone: COMED,
     segment: medium_industrial, plc_kw: 6000, expected_plc_kw: 6000, shaving_kw: 1400}
programs:
  - name: Example Summer Saver
    zone: COMED
    description: Three hours of setback and shifted production on hot days.
    thi_trigger: 81
    months: [6, 7, 8, 9]
    hours_ending: [16, 17, 18]
    participating_mw: 10
    line_losses: 1.05
    history_from: 1998-01-01
    history_file: impacts-since-1998.csv
    impacts:
      - {hour_ending: 16, thi: 78, pct: 90}
      - {hour_ending: 16, thi: 83, pct: 100}
      - {hour_ending: 17, thi: 78, pct: 85}
      - {hour_ending: 17, thi: 83, pct: 95}
      - {hour_ending: 18, thi: 78, pct: 75}
schedule:
  - {zone: COMED, segment: residential, summer: 2027, customers: 8000, mw: 8}
  - {zone: COMED, segment: small_industrial, summer: 2027, customers: 1, mw: 0.6}
  - {zone: COMED, segment: medium_industrial, summer: 2027, customers: 1, mw: 1.4}
