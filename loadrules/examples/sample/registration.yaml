# Made up.
registration_id: Example-Homes
market: load_management
interval_metered: no
communication: one_way
registered_on: 2026-04-20
registered_customers: 400
as_of: 2026-09-30
mv_plan:
  approved_on: 2026-04-02
  variance_study: Four weeks of hourly data from 80 homes in summer.
  sample_selection: Random, stratified by air conditioner size and region.
  meter_quality: Revenue-grade meters, tested on installation.
  data_validation: The NAESB VEE protocol.
  conversion: The sample's mean times the homes cycled.
records: {retention_years: 2, keeps_replacements: yes, keeps_cycled: yes, keeps_customers: yes}
changes:
  - {date: 2026-06-12, change: replacement, reason: moved, random: yes, same_stratum: yes}
requests:
  - {date: 2026-07-16, furnished_on: 2026-07-20}
switch_failures:
  - {date: 2026-07-15, reported_on: 2026-07-22}
