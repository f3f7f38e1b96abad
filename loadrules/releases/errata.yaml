# Results that a release got wrong, and that a later one corrects. `verify` shows an erratum beside the old and new
# figures. docs/verify.md describes the fields. Add to this list; never remove an entry.
- id: plc-comparable-day
  releases: [0.1.0]
  jobs: [load plc]
  corrected_in: code
  wrong: >-
    Early builds copied each site's Comparable Day into next year's registrations. That day was chosen for one of this
    year's events, so it is now left out. The PLCs themselves were right.
  figures: [next_registrations.comparable_day]
- id: project-check-was-no-gap
  releases: [0.1.0]
  jobs: [large-load review]
  corrected_in: rules
  wrong: >-
    An adverse finding from a custom check on a project or on a month did not make its submission incomplete. No letter
    under the shipped rules is affected. To have such a finding count as a gap, run the review again.
  figures: []
- id: zone-load-misread
  releases: [0.1.0]
  jobs: [load check, load unrestricted, load 5cp]
  corrected_in: code
  wrong: >-
    Some files of hourly load were put under the wrong zone, or added up wrongly. In Data Miner's files, UGI was counted
    in PL, and a renamed load area was taken for a missing one. A zone's total could be added to its own load areas, an
    everyday word in a file's name could be taken for its zone, and EIA's net generation could be taken for demand. Files
    with the columns zone, interval_end and mw were read correctly.
  figures:
    - outcome
    - zones.*
    - cleaned.*
    - flagged.*
    - repairs.*
    - unrestricted.*
    - peaks*
    - shares.*
    - findings.load.*
- id: not-load-taken-for-load
  releases: [0.1.0]
  jobs:
    - load check
    - load unrestricted
    - load 5cp
    - forecast run
    - forecast backtest
    - forecast normalize
    - adequacy lole
    - adequacy irm
    - adequacy study
    - adequacy ceto
    - adequacy dr-targets
  corrected_in: code
  wrong: >-
    A file of forecasts, generation or interchange could be taken for load, and a file whose name held two zones was
    taken as the first. Such files are now refused.
  figures: [refusal]
- id: small-zone-spikes
  releases: [0.1.0]
  jobs: [load check, load unrestricted, load 5cp]
  corrected_in: rules
  wrong: >-
    In a very small zone, such as OVEC, an ordinary move of a few MW was called a spike and replaced. A spike must now
    also be more than 25 MW above the hours beside it.
  figures: [outcome, zones.*, cleaned.*, flagged.*, repairs.*, unrestricted.*, peaks*, shares.*, findings.load.*]
- id: weather-misread
  releases: [0.1.0]
  jobs: [peak-shaving triggers, peak-shaving rate, forecast run, forecast backtest, forecast normalize, forecast sectors]
  corrected_in: code
  wrong: >-
    Some weather files were misread. One time zone was applied to every Iowa Mesonet and NOAA LCD file, whatever the file
    said and wherever its station was. GHCNh values that NOAA had flagged with a letter, or had removed, were used. An
    observation that was given twice counted twice in its hour. Humidity, dew point, wind and cloud under other headings
    than ours were not used, nor were ISD-Lite's sky codes above 10. Several stations in a file given one name were merged.
  figures: [
    outcome, refusal, findings.weather.*, findings.peak_shaving.*, findings.forecast.*,
    days.*, hours.*, years.*, events*, annual*, triggered_days, rolling_rating, adjustment_mw,
    coefficients.*, fit.*, backtest.*, energy.*, layers.*, lda_peaks.*, peaks.*, rto.*, scenarios*, weather_years*,
    hourly.*, scores.*, "*mape_pct", bias_pct, normalized*, indexes.*, sectors.*]
- id: placeholder-for-an-explanation
  releases: [0.1.0]
  jobs: [drop]
  corrected_in: code
  wrong: >-
    N/A, TBD or none was taken for the written explanation of a voltage reduction or a loss of load, so the EDC's own
    estimate was added back. Such a report now counts as unexplained.
  figures: [reductions.*, addbacks.*, findings.drop.unexplained_*]
- id: placeholder-for-a-topic
  releases: [0.1.0]
  jobs: [sample check]
  corrected_in: code
  wrong: N/A, TBD or none was taken for the description of a topic in a measurement and verification plan.
  figures: [outcome, checks.breaches, findings.sample.topic_missing]
- id: placeholder-for-a-stratum
  releases: [0.1.0]
  jobs: [sample draw]
  corrected_in: code
  wrong: Homes whose device size, region or cohort was N/A or TBD formed a stratum apart from those where it was blank.
  figures: [strata.*, sample.*]
- id: placeholder-for-an-answer
  releases: [0.1.0]
  jobs: [large-load review, peak-shaving review]
  corrected_in: code
  wrong: >-
    N/A and TBD were gaps, but "not applicable", "not available", "missing" and the like were taken for answers. They are
    now gaps too. A placeholder was also taken for the justification of a possible duplicate, and for a site's address, so
    the MW that are accepted or approved can change.
  figures: [
    outcome, submissions.outcome, submissions.gaps, plans.outcome, plans.gaps,
    submissions.accepted_mw, projects.accepted_mw, projects.duplicate, project_summary.duplicate, project_summary.*_mw,
    waterfall.*_mw, totals.accepted_mw, totals.low_mw, totals.high_mw, reconciliation.*_mw,
    reconciliation.reconciliation_factor, adjustments.*_mw, findings.large_load.*,
    approved_mw, zones.approved_mw, zones.withheld_mw, zones.supported_mw, sites.also_claimed_by, sites.rival_letter_on,
    sites.site_status, sites.site_withheld_mw, findings.peak_shaving.*]
- id: dayton-taken-for-delmarva
  releases: [0.1.0]
  jobs: [drop, large-load review, peak-shaving review]
  corrected_in: code
  wrong: >-
    The zone DP&L was read as DPL, which is Delmarva, though it is also Dayton Power and Light. It is now refused, as is
    N/A or TBD in place of a required id.
  figures: [refusal]
- id: percent-cells
  releases: [0.1.0]
  jobs: [drop, peak-shaving certify, peak-shaving review, peak-shaving rate, sample dlc]
  corrected_in: code
  wrong: A workbook's cell that showed 80% was read as 0.8%, where the field was in percent. CSV and YAML were read correctly.
  figures: [
    reductions.*, addbacks.*, plan_digest, hours.impact_pct, hours.mw, hours.shortfall_mw, events*, annual*, rolling_rating,
    adjustment_mw, programs.*, findings.peak_shaving.*, findings.sample.*]
- id: workbook-not-as-shown
  releases: [0.1.0]
  jobs: [drop, load plc, large-load review, peak-shaving certify, peak-shaving review]
  corrected_in: code
  wrong: >-
    Some cells of a workbook were not read as they were shown. An id lost the zeros or dashes of its number format, a merged
    cell was blank after its first row, and in a workbook that counts days from 1904, a date without a date format was four
    years early. CSV and YAML were read correctly.
  figures: ["*.location_id", "*.registration_id", "*.account", plan_digest, findings.large_load.missing_field, refusal]
- id: green-button-series
  releases: [0.1.0]
  jobs: [drop, load plc]
  corrected_in: code
  wrong: >-
    In a Green Button file, forecasts, maximum demands and single phases could be taken for metered load. Hours were lost
    where a net or received series covered only part of the period. A letter carries the hourly loads as they were read,
    so it recomputes as before. If its meter data was such a file, run the job again from that file.
  figures: []
- id: dr-hub-hours
  releases: [0.1.0]
  jobs: [drop, load plc]
  corrected_in: code
  wrong: >-
    A DR Hub file's hours were an hour out if --timezone named another zone than its dates did, or if it numbered the day
    the clocks go back from 0 to 24. A letter carries the hourly loads as they were read, so it recomputes as before. If
    its meter data was such a file, run the job again from that file.
  figures: []
