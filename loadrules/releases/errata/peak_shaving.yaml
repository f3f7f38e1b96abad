# Errata: peak shaving.
# docs/verify.md describes the fields. Add entries; never remove one.
- id: rolling-rating-dropped-a-year
  releases: [0.1.0]
  jobs: [peak-shaving rate]
  corrected_in: rules
  wrong: >-
    One day of weather or performance data in a new year pushed the oldest year out of the rolling rating. The three
    years now end with the last year that has an event, or whose season is complete in the weather.
  figures:
    - outcome
    - rolling_rating
    - adjustment_mw
    - years.counts
    - findings.peak_shaving.under_performed
    - findings.peak_shaving.events_before_data
  signs: ["differs: years.counts"]
- id: rated-against-todays-mw
  releases: [0.1.0]
  jobs: [peak-shaving rate]
  corrected_in: rules
  wrong: >-
    Every event was rated against the program's one participating MW, and a column participating_mw in the performance
    file was not used. Each event is now rated against the MW participating at that time. If the program grew and its
    files do not say so, give its MW by year and run the job again.
  figures:
    - outcome
    - rolling_rating
    - adjustment_mw
    - annual
    - years.annual_rating
    - events.mean_shortfall_mw
    - events.rating
    - hours.shortfall_mw
    - findings.peak_shaving.under_performed
    - findings.peak_shaving.over_performed
  signs: [["differs: hours.shortfall_mw", "dropped: input.unused_column"]]
- id: participants-not-named
  releases: [0.1.0]
  jobs: [peak-shaving rate]
  corrected_in: rules
  wrong: >-
    If no participant had a load and a baseline in an event, the warning that names those left out was not given. The
    event's rating of 0 was right.
  figures: [findings.peak_shaving.participants_left_out]
- id: excused-day-called-untriggered
  releases: [0.1.0]
  jobs: [peak-shaving rate]
  corrected_in: rules
  wrong: >-
    A triggered day with performance data from before the program's first summer was said not to have been triggered.
    It now gets a warning of its own. No figure changes.
  figures: [findings.peak_shaving.performance_unused]
  signs: ["dropped: peak_shaving.performance_unused"]
