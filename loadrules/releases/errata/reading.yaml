# Errata: how files were read.
# docs/verify.md describes the fields. Add entries; never remove one.
- id: zone-load-misread
  releases: [0.1.0]
  jobs: [load check, load unrestricted, load 5cp]
  corrected_in: code
  wrong: >-
    Some files of hourly load were put under the wrong zone, or added up wrongly. In Data Miner's files, UGI was counted
    in PL, and a renamed load area was taken for a missing one. A zone's total could be added to its own load areas, an
    everyday word in a file's name could be taken for its zone, and EIA's net generation could be taken for demand. Files
    with the columns zone, interval_end and mw were read correctly.
  figures: [outcome, zones.*, cleaned.*, flagged.*, repairs.*, unrestricted.*, peaks*, shares.*, findings.load.*]
  signs:
    - ["read_as: Data Miner 2*", "zone: UGI"]
    - "input.area_renamed: *"
    - "input.zone_and_areas: *"
    - "read_as: EIA-930, dashboard export*"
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
    A file of forecasts, generation, interchange or running totals could be taken for load, and a file whose name held two
    zones was taken as the first. Such files are now refused.
  figures: [refusal]
  signs:
    - "refusal: It holds * and not load*"
    - "refusal: *so it holds none of PJM's load."
    - "refusal: The rows under * and not load.*"
    - "refusal: The * readings of * never fall*"
    - "refusal: It has no zone column, and the * could mean any of *"
- id: weather-misread
  releases: [0.1.0]
  jobs: [peak-shaving triggers, peak-shaving rate, forecast run, forecast backtest, forecast normalize, forecast sectors]
  corrected_in: code
  wrong: >-
    Some weather files were misread. One time zone was applied to every Iowa Mesonet and NOAA LCD file, whatever the file
    said and wherever its station was. GHCNh values that NOAA had flagged with a letter, or had removed, were used. An
    observation that was given twice counted twice in its hour. Humidity, dew point, wind and cloud under other headings
    than ours were not used, nor were ISD-Lite's sky codes above 10. Several stations in a file given one name were merged.
    A time zone that a tidy table stated in a title or a column was ignored. Rows with a blank station took the file's name,
    an impossible wind was used, and GHCNh's total cloud cover was not used.
  figures: ["*"]
  signs:
    - "input.weather_zone: *--timezone * was not applied*"
    - "input.lcd_zone: *--timezone * was not applied*"
    - ["read_as: NOAA GHCNh*", "input.weather_flagged: *"]
    - "input.weather_repeated: *"
    - "refusal: It holds several stations *"
    - "read_as: tidy weather; * (as the file says)"
    - "refusal: It names no station.*"
- id: placeholder-for-an-explanation
  releases: [0.1.0]
  jobs: [drop]
  corrected_in: code
  wrong: >-
    N/A, TBD or none was taken for the written explanation of a voltage reduction or a loss of load, so the EDC's own
    estimate was added back. Such a report now counts as unexplained.
  figures: [reductions.*, addbacks.*, findings.drop.*]
  signs:
    - "placeholder: reductions.explanation: *"
- id: placeholder-for-a-topic
  releases: [0.1.0]
  jobs: [sample check]
  corrected_in: code
  wrong: N/A, TBD or none was taken for the description of a topic in a measurement and verification plan.
  figures: [outcome, checks.breaches, findings.sample.topic_missing]
  signs:
    - "placeholder: registration.variance_study: *"
    - "placeholder: registration.sample_selection: *"
    - "placeholder: registration.meter_quality: *"
    - "placeholder: registration.data_validation: *"
    - "placeholder: registration.conversion: *"
- id: placeholder-for-a-stratum
  releases: [0.1.0]
  jobs: [sample draw]
  corrected_in: code
  wrong: Homes whose device size, region or cohort was N/A or TBD formed a stratum apart from those where it was blank.
  figures: ["*"]
  signs:
    - "placeholder: population.device_size: *"
    - "placeholder: population.region: *"
    - "placeholder: population.cohort: *"
- id: placeholder-for-an-answer
  releases: [0.1.0]
  jobs: [large-load review, peak-shaving review]
  corrected_in: code
  wrong: >-
    N/A and TBD were gaps, but "not applicable", "not available", "missing" and the like were taken for answers. They are
    now gaps too. A placeholder was also taken for the justification of a possible duplicate, and for a site's address, so
    the MW that are accepted or approved can change.
  figures: ["*"]
  signs:
    - "placeholder: *: not *"
    - "placeholder: *: no *"
    - "placeholder: *: none yet"
    - "placeholder: *: missing"
    - "placeholder: *: pending"
    - "placeholder: *: undetermined"
    - "placeholder: *.justification: *"
    - "placeholder: *.address: *"
- id: dayton-taken-for-delmarva
  releases: [0.1.0]
  jobs: [drop, large-load review, peak-shaving review]
  corrected_in: code
  wrong: >-
    The zone DP&L was read as DPL, which is Delmarva, though it is also Dayton Power and Light. It is now refused, as is
    N/A or TBD in place of a required id.
  figures: [refusal]
  signs:
    - "refusal: *could be Dayton Power and Light or Delmarva*"
- id: percent-cells
  releases: [0.1.0]
  jobs: [drop, peak-shaving certify, peak-shaving review, peak-shaving rate, sample dlc]
  corrected_in: code
  wrong: A workbook's cell that showed 80% was read as 0.8%, where the field was in percent. CSV and YAML were read correctly.
  figures: ["*"]
  signs:
    - "number_format: reductions: percent"
    - "number_format: plan*: percent"
    - "number_format: program*: percent"
- id: workbook-not-as-shown
  releases: [0.1.0]
  jobs: [drop, load plc, large-load review, peak-shaving certify, peak-shaving review]
  corrected_in: code
  wrong: >-
    Some cells of a workbook were not read as they were shown. An id lost the zeros or dashes of its number format, a merged
    cell was blank after its first row, and in a workbook that counts days from 1904, a date without a date format was four
    years early. A unit in a number format was ignored, and a date shown as a month was taken as its first day. CSV and
    YAML were read correctly.
  figures: ["*"]
  signs:
    - "number_format: *: code"
    - "number_format: *: unit"
    - "number_format: *: month"
- id: green-button-series
  releases: [0.1.0]
  jobs: [drop, load plc, peak-shaving rate, sample size, sample recalibrate, sample estimate]
  corrected_in: code
  wrong: >-
    In a Green Button file, forecasts, maximum demands and single phases could be taken for metered load. Hours were lost
    where a net or received series covered only part of the period. A letter that carries such a file may no longer
    recompute, while a registration's own letter recomputes from the misread hours. In either case, run the job again.
  figures: ["*"]
  signs:
    - "input.not_readings: Left out, as * (quality *) and not metered*"
    - "input.other_rows: Series that are not electric load were left out: *maximum values*"
    - "input.other_rows: Series of single phases *"
    - ["read_as: *Green Button*", "input.received_channel: *taken as 0 before that*"]
- id: dr-hub-hours
  releases: [0.1.0]
  jobs: [drop, load plc, peak-shaving rate, sample size, sample recalibrate, sample estimate]
  corrected_in: code
  wrong: >-
    A DR Hub file's hours were an hour out if --timezone named another zone than its dates did, or if it numbered the day
    the clocks go back from 0 to 24. They were a day early if a date's midnight had the offset of a zone
    further west. A letter that carries such a file may no longer recompute, while a registration's own
    letter recomputes from the misread hours. In either case, run the job again.
  figures: ["*"]
  signs:
    - "read_as: *DR Hub XML; *America/Chicago (as the file says)"
    - ["read_as: *DR Hub XML; *(as the file says)", "option: *timezone=*"]
- id: large-meter-file
  releases: [0.1.0]
  jobs: [drop]
  corrected_in: code
  wrong: >-
    When the meter files came to more than 16 MiB, only the hours that the events needed were read. A location's second
    meter was overlooked if it had no rows in those hours, so part of the site's load was taken for all of it. Such
    hours now have no value. If the letter was made from such a file, do not rely on its figures, and run the job again.
  figures: ["*"]
  signs:
    - "input.partly_metered: *"
- id: meters-and-channels
  releases: [0.1.0]
  jobs: [drop, load plc, peak-shaving rate, sample size, sample recalibrate, sample estimate]
  corrected_in: code
  wrong: >-
    A meter whose rows were all blank was ignored, so part of a site's load was taken for all of it. Readings that named
    no meter were added to the named meter that they were a copy of, which doubled the load. Hours were lost before a
    received channel began, and wherever a column of exports was blank throughout. If the letter was made from such a
    file, do not rely on its figures, and run the job again.
  figures: ["*"]
  signs:
    - "input.partly_metered: *"
    - "input.received_channel: *taken as 0 before that*"
- id: meter-file-not-load
  releases: [0.1.0]
  jobs: [drop, load plc, peak-shaving rate, sample size, sample recalibrate, sample estimate]
  corrected_in: code
  wrong: >-
    Running totals, a forecast or generation could be taken for a site's load. They are now left out, and a file with
    nothing else is refused. A value that a quality code marks as a forecast, or as not read, is now blank. If the
    letter was made from such a file, do not rely on its figures, and run the job again.
  figures: ["*"]
  signs:
    - "input.not_readings: Values that are marked as a forecast*"
    - "input.unused_table: * holds the running totals *"
    - "input.unused_table: * holds a forecast *"
    - "input.unused_table: * holds generation."
    - "input.other_rows: Rows whose type is *forecast*"
- id: meter-file-now-refused
  releases: [0.1.0]
  jobs: [drop, load plc, peak-shaving rate, sample size, sample recalibrate, sample estimate]
  corrected_in: code
  wrong: >-
    Some meter files that were accepted are now refused: those that hold only running totals, a forecast or generation
    in place of load, and those of more than 16 MiB with a bad cell in an hour that was not checked. Nothing in such a
    letter can be confirmed. Correct the file, and run the job again.
  figures: [refusal]
  signs:
    - "refusal: *running totals*"
    - "refusal: * holds a forecast or a baseline."
    - "refusal: * holds generation."
    - "refusal: It holds no electric load that we can tell: its type is *"
- id: meter-file-times
  releases: [0.1.0]
  jobs: [
    drop, load plc, peak-shaving rate, sample size, sample recalibrate, sample estimate, load check,
    load unrestricted, load 5cp, forecast run, forecast backtest, forecast normalize, adequacy lole, adequacy irm,
    adequacy study, adequacy ceto, adequacy dr-targets]
  corrected_in: code
  wrong: >-
    A meter file's own time zone was ignored if it stood in a column of a table with a row for each day, or on a line
    such as "Time Zone: Central" in one cell. The two hours that repeat in autumn could be swapped if the rows ran
    newest first with several locations interleaved. Zones' load in a meter layout was read in the same way. If the
    letter was made from such a file, do not rely on its figures, and run the job again.
  figures: ["*"]
  signs:
    - "read_as: *one row a day; *(as the file says)"
    - "read_as: *one row an interval*America/Chicago (as the file says)"
    - ["read_as: *one row an interval*(as the file says)", "option: *timezone=*"]
- id: meter-file-titles
  releases: [0.1.0]
  jobs: [drop, load plc, peak-shaving rate, sample size, sample recalibrate, sample estimate]
  corrected_in: code
  wrong: >-
    Most titles in a meter file, and the names of its sheets, were ignored. So a section or sheet of received energy, of
    a forecast or of another customer could be taken for the site's load. A time zone was ignored if it was given in a
    sentence, in a footer or on a sheet of notes. If the letter was made from such a file, do not rely on its figures,
    and run the job again.
  figures: ["*"]
  signs:
    - "input.time_zone: *was applied to the file's readings."
    - "input.unused_table: * says that it holds *"
    - "read_as: *; energy sent to the grid; *"
    - "read_as: *one row a*America/Chicago (as the file says)"
- id: meter-file-headings
  releases: [0.1.0]
  jobs: [
    drop, load plc, peak-shaving rate, sample size, sample recalibrate, sample estimate, load check,
    load unrestricted, load 5cp, forecast run, forecast backtest, forecast normalize, adequacy lole, adequacy irm,
    adequacy study, adequacy ceto, adequacy dr-targets]
  corrected_in: code
  wrong: >-
    A unit on a line above a meter file's header overrode the unit in the column's own heading. Of two columns that
    could name the location, such as customer and site, the one on the left was taken. The heading's unit now wins, and
    so does the site. Zones' load in a meter layout was read in the same way. If the letter was made from such a file,
    do not rely on its figures, and run the job again.
  figures: ["*"]
  signs:
    - "input.two_units: *"
- id: load-areas-in-history
  releases: [0.1.0]
  jobs: [
    forecast run, forecast backtest, forecast normalize, adequacy lole, adequacy irm, adequacy study, adequacy ceto,
    adequacy dr-targets]
  corrected_in: code
  wrong: >-
    In Data Miner's files of hourly load, UGI was counted in PL, and a renamed load area was taken for a missing one.
    Models were fitted to that history. Files with the columns zone, interval_end and mw were read correctly. If the
    letter was made from such a file, do not rely on its figures, and run the job again.
  figures: ["*"]
  signs:
    - ["read_as: Data Miner 2*", "zone: UGI"]
    - "input.area_renamed: *"
- id: one-price-for-every-node
  releases: [0.1.0]
  jobs: [drop]
  corrected_in: code
  wrong: >-
    A Data Miner file of prices was accepted only once the columns interval_end and lmp had been added to it, and its node
    was then ignored. So one node's prices could be applied to every Price Responsive Demand registration, and give it the
    wrong dispatch hours. If the letter was made from such a file, run the job again from the file as it was downloaded.
  figures: ["*"]
  signs:
    - "input.other_prices: *"
    - "input.incomplete_prices: There is no current price for *"
    - "refusal: It has no current price for any registration's pnode or zone."
- id: utility-name-for-an-area
  releases: [0.1.0]
  jobs: [
    load calculate, load check, load unrestricted, load 5cp, load plc, forecast run, forecast backtest, forecast normalize,
    forecast sectors, adequacy lole, adequacy irm, adequacy study, adequacy ceto, adequacy dr-targets]
  corrected_in: code
  wrong: >-
    An area that went by its utility's name, such as Dominion, was kept apart from that utility's zone. It is now the
    zone, such as DOM, so its rows have another name and may be joined to the zone's. If the letter names such an area,
    run the job again.
  figures: ["*"]
  signs:
    - "utility: *: *"
- id: merged-and-1904-cells
  releases: [0.1.0]
  jobs: [
    drop, large-load review, peak-shaving review, peak-shaving certify, peak-shaving triggers, peak-shaving rate,
    sample size, sample draw, sample recalibrate, sample estimate, sample check, sample dlc, load calculate,
    load check, load unrestricted, load plc, load 5cp, forecast run, forecast backtest, forecast normalize,
    forecast sectors, adequacy lole, adequacy irm, adequacy study, adequacy ceto, adequacy dr-targets]
  corrected_in: code
  wrong: >-
    In any workbook, a merged cell was blank after its first row, so a field could take its default. In a workbook that
    counts days from 1904, a date without a date format was four years early. Either could change any figure that rests
    on those cells. CSV and YAML were read correctly. If the letter was made from such a file, do not rely on its
    figures, and run the job again.
  figures: ["*"]
  signs:
    - "input.dates_from_1904: *"
- id: meter-file-columns
  releases: [0.1.0]
  jobs: [drop, load plc, peak-shaving rate, sample size, sample recalibrate, sample estimate]
  corrected_in: code
  wrong: >-
    Part of a heading could be taken for its unit, as the W of 123 W Main St was, so that the load was out by a factor of
    1,000. A row of units under the header was ignored. A limit, a setpoint or a sum beside the load was taken for a
    location or a meter; a lone load beside one now takes the file's name as its id. Ids that differed only in their spaces
    were two locations. A register that started again each day was taken for load, and a time such as 2026071514 for Unix
    time. A generator whose meter gave both channels had a negative output. If the letter was made from such a file, do
    not rely on its figures, and run the job again.
  figures: ["*"]
  signs:
    - "input.running_totals: *start again*"
    - "input.output_of_two_channels: *the energy received, which is the larger*"
- id: rows-named-total
  releases: [0.1.0]
  jobs: [drop, load plc, large-load review, peak-shaving review, sample draw]
  corrected_in: code
  wrong: >-
    A row whose first cell began with Total, Sum or Average, and that lacked a required cell, was left out as a footer. It
    is now refused if its other ids and codes are filled in. A row of totals in a submission was read as a project.
  figures: ["*"]
  signs:
    - ["refusal: It is blank.", "total: *id: *"]
    - ["input.skipped_rows: * taken for a total*", "total: submissions.*: *"]
    - ["input.skipped_rows: * taken for a total*", "total: plans.*: *"]
