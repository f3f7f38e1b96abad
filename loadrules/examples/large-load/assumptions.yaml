# Made up, but for the preset.
last_rpm_year: 2029
preset: pjm_2026
rerra_totals: [{zone: DOM, year: 2032, mw: 900}]
third_party: [{zone: DOM, year: 2032, mw: 920, low_mw: 800, high_mw: 950}]
verification:
  - &verified
    submitter: Example River Electric
    by: Example reviewer
    publicly_acknowledged: yes
    single_site_or_industry: yes
    in_economic_drivers: no
  - {<<: *verified, submitter: Example Ridge Cooperative}
decisions:
  - {project_id: West, action: allocate, keep_share: 0.4, by: Example reviewer, reason: The other site has its permits.}
past_submissions:
  - {submitter: Example River Electric, zone: DOM, forecast_year: 2024, year: 2026, submitted_mw: 400, actual_mw: 310}
