# The comparison loads of a Guaranteed Load Drop, and the Winter Peak Load.
area: drop
revisions: [20, 22, 38, 39]
cite: Manual 19, Attachment A, Estimate of Comparison Load

subjects:
  peak_day: one of the winter peak days

facts:
  years_before: {title: Delivery years from the winter peak day to the event}
  has_output_data: {title: The location has generator data, kind: flag}
  has_supplied_data: {title: The location has a supplied comparison load, kind: flag}
  has_named_day: {title: The location has a row among the comparable days, kind: flag}
  has_weather: {title: The location's station has temperatures, kind: flag}
  stations: {title: The stations in the weather, kind: text}
  estimate_kw_basis: {title: How the comparison load was formed, kind: text}
  event_day_whole: {title: Meter data covers the whole event day, kind: flag}
  touches_event: {title: The comparison load draws on another event, kind: flag}
  chosen_day: {title: The comparable day, kind: date}
  days_before: {title: Days from the comparable day to the event}
  day_suggested: {title: The comparable day was suggested, kind: flag}
  day_approved: {title: PJM approved the comparable day, kind: flag}
  prior_days_whole: {title: Prior days with whole meter data}
  days_short: {title: Days that the baseline lacked}
  rrmse: {title: Relative root mean square error on non-event days}
  beyond_fit_f: {title: How far the event's temperature lies outside those fitted, unit: °F}
  day_use_kw: {title: Mean load on one winter peak day, unit: kW}
  mean_use_kw: {title: Mean load on the five winter peak days, unit: kW}
  low_use_rank: {title: "The day's rank by use, lowest first"}

parameters:
  prior_days: {title: Days from which a Comparable Day is chosen, value: 10, unit: days}
  same_day_hours_before:
    title: Same Day, whole hours before notification
    value: 2
    unit: hours
    reading: >-
      Same Day is the mean of four whole clock hours: the last two that end at or before notification (for a test, one
      hour ahead of the start), and the second and third that begin at or after the end.
  same_day_hours_skipped: {title: "Same Day, whole hours skipped after the end", value: 1, unit: hours}
  same_day_hours_after: {title: "Same Day, whole hours after those skipped", value: 2, unit: hours}
  test_lead_minutes: {title: "Same Day, time left out before a test", value: 60, unit: minutes}
  cbl_window_days:
    title: Baseline, days looked back over
    value: 45
    unit: days
    cite: &cbl "Operating Agreement, customer baseline"
    unconfirmed: true
    reading: >-
      The numbers are confirmed and the order of steps is not. We take the latest like days that have data and no
      event, replace those of low use, keep the highest by use in the event hours, and then adjust.
  cbl_days: {title: "Baseline, like days considered", value: {weekday: 5, saturday: 3, sunday: 3}, unit: days, cite: *cbl}
  cbl_days_kept: {title: "Baseline, highest days kept", value: {weekday: 4, saturday: 2, sunday: 2}, unit: days, cite: *cbl}
  cbl_low_use_share: {title: "Baseline, share of the candidates' mean under which a day is replaced", value: 0.25, cite: *cbl}
  cbl_adjustment_hours: {title: "Baseline, hours of the additive adjustment", value: 3, unit: hours, cite: *cbl}
  cbl_adjustment_gap_hours: {title: "Baseline, hours between those and the start", value: 1, unit: hours, cite: *cbl}
  highest_rrmse: {title: Highest acceptable RRMSE, value: 0.2, cite: *cbl}
  scoring_days:
    title: Days on which a method is scored
    value: 30
    unit: days
    reading: A method is scored by applying it, at the event's clock hours, on each non-event day in this many before the event.
  regression_window_days:
    title: Regression, days looked back over
    value: 60
    unit: days
    reading: >-
      The manual names no model. Each clock hour's load is fitted by least squares on temperature, with a change of
      slope at the balance point, over non-event days like the event's (workdays, or the others).
  regression_fewest_days: {title: "Regression, fewest days for a fit", value: 8, unit: days}
  regression_balance_f: {title: "Regression, balance point", value: 65, unit: °F}
  regression_days_each_side: {title: "Regression, fewest days on each side of the balance point for two slopes", value: 4, unit: days}
  regression_reach_f: {title: "Regression, how far beyond its data a fit is trusted", value: 5, unit: °F}
  wpl_days: {title: Winter peak days, value: 5, unit: days, cite: &wpl "Manual 18, Winter Peak Load", revisions: [38, 39]}
  wpl_hours:
    title: Hours in which the winter peak is sought
    value: [7, 8, 9, 10, 11, 12, 13, 14, 15, 16, 17, 18, 19, 20, 21]
    unit: hours ending
    cite: *wpl
    revisions: [38, 39]
  wpl_one_hour_from_year: {title: First delivery year in which one stated hour gives the WPL, value: 2027, cite: *wpl, revisions: [38, 39]}
  wpl_low_use_share: {title: Share of the five days' mean under which a day is left out, value: 0.35, cite: *wpl, revisions: [38, 39]}
  wpl_most_left_out: {title: Most days left out, value: 2, unit: days, cite: *wpl, revisions: [38, 39]}

formulas:
  lead_minutes:
    title: Time before the start at which normal load is taken to end
    unit: minutes
    value: test_lead_minutes if reason == 'test' or not known(notice_minutes) else notice_minutes
  wpl_from_one_hour:
    title: One stated hour gives the WPL
    cite: *wpl
    value: delivery_year >= wpl_one_hour_from_year
    revisions: [38, 39]
  wpl_day_left_out:
    title: A winter peak day is left out
    cite: *wpl
    value: day_use_kw < wpl_low_use_share * mean_use_kw and low_use_rank <= wpl_most_left_out
    reading: A day's use is its mean load in the hours that count. The lowest days that may be left out always are.
    revisions: [38, 39]
  is_accurate:
    title: The method passes the accuracy test
    cite: *cbl
    value: rrmse <= highest_rrmse

checks:
  summer_peak_day:
    title: A winter peak day in summer
    cite: *wpl
    each: peak_day
    when: season == 'summer'
    severity: refusal
    field: date
    message: The day is not in winter.
    cure: Give PJM's five winter peak days.
    revisions: [38, 39]
  recent_peak_day:
    title: A winter peak day is too recent
    cite: *wpl
    each: peak_day
    when: years_before < 1
    severity: warning
    message: This winter peak day is not before the event's delivery year, so the WPL cannot have been registered from it.
    cure: Use the five days that PJM published for the delivery year.
    revisions: [38, 39]
  no_output_data:
    title: No generator data
    each: location
    when: basis in ['gld', 'generation_only'] and comparison == 'generation' and not has_output_data
    severity: warning
    message: Its comparison load is generation, but there is no generator output for it.
    cure: Give it with --generation, under the same location_id.
  no_weather:
    title: No weather for the regression
    each: location
    when: basis == 'gld' and comparison == 'regression' and not has_weather
    severity: warning
    message: "Its regression has no temperatures. The stations supplied are: {stations}."
    cure: Give them with --weather and, if there are several stations, name its own in the column station.
  other_methods_data:
    title: Data for another method
    each: location
    when: (has_supplied_data and comparison != 'supplied') or (has_named_day and comparison != 'comparable_day') or (has_output_data and comparison != 'generation')
    severity: note
    message: A supplied comparison load, comparable day or generator output for it was not used, because its comparison is {comparison}.
    cure: Change its comparison if that data should count.
  short_day:
    title: Less than a full day of data
    each: response
    when: (basis == 'generation_only' or (basis == 'gld' and has_load_data)) and not event_day_whole
    severity: warning
    message: The meter data does not cover the whole event day, and 24 hours is the least that may be submitted.
    cure: Supply every interval of that calendar day.
  no_notification:
    title: No time of notification
    each: response
    when: basis == 'gld' and comparison == 'same_day' and reason != 'test' and not known(notice_minutes)
    severity: warning
    message: The event has no time of notification, so Same Day took its earlier hours as for a test.
    cure: Fill in notified_at.
  other_event:
    title: The comparison load draws on another event
    each: response
    when: touches_event
    severity: warning
    message: The comparison load uses hours or a day of another event, so it may be too low.
    cure: Choose another day or method.
  day_was_suggested:
    title: The Comparable Day was suggested
    each: response
    when: day_suggested and known(chosen_day)
    severity: warning
    message: No Comparable Day was named. We suggest {chosen_day}, which best fits the event day's other hours, and have used it.
    cure: The choice is the CSP's. Name the day in comparable_day, or with --comparable-days.
  day_needs_approval:
    title: The Comparable Day needs approval
    each: response
    when: (days_before < 1 or days_before > prior_days) and not first(day_approved, false)
    severity: warning
    message: "{chosen_day} is not among the {prior_days} days before the event, so it needs PJM's approval. The figures are provisional."
    cure: Choose one of those days, or send PJM the supporting documents and record its approval with --comparable-days.
  prior_days_lacking:
    title: The prior days are not all supplied
    each: response
    when: prior_days_whole < prior_days and not first(day_approved, false)
    severity: warning
    message: Only {prior_days_whole} of the {prior_days} days before the event have whole meter data, so the choice of day needs PJM's approval.
    cure: Supply all {prior_days} days.
  thin_baseline:
    title: The baseline had too few days to choose from
    cite: *cbl
    each: response
    when: days_short > 0
    severity: warning
    message: The baseline had {days_short} like day fewer than it should choose from.
    cure: Supply {cbl_window_days} days of meter data before the event.
  inaccurate:
    title: The comparison load fails the accuracy test
    cite: *cbl
    each: response
    when: not is_accurate
    severity: warning
    message: On non-event days this method's RRMSE is {rrmse}, above the limit of {highest_rrmse}.
    cure: Compare the methods with --score-methods.
  untested:
    title: The baseline's accuracy could not be tested
    cite: *cbl
    each: response
    when: basis == 'gld' and comparison == 'cbl' and not known(rrmse) and not known(uncompared_hours)
    severity: note
    message: There are too few earlier days to work out the baseline's RRMSE.
    cure: Supply more meter data before the event.
  extrapolated:
    title: The regression is extrapolated
    each: response
    when: beyond_fit_f > regression_reach_f
    severity: warning
    message: The event's temperature lies {beyond_fit_f} °F outside those that the regression was fitted on.
    cure: Look back further with --set regression_window_days=N, or choose another method.

cases:
  - {name: an emergency's normal load ends at notification, given: {reason: emergency, notice_minutes: 120}, expect: {lead_minutes: 120}}
  - {name: a test's ends an hour ahead whatever the notice, given: {reason: test, notice_minutes: 120}, expect: {lead_minutes: 60}}
  - name: an event with no notification takes the test's rule
    given: {basis: gld, comparison: same_day, reason: emergency}
    expect: {lead_minutes: 60, no_notification: true}
  - {name: the tenth day before needs no approval, given: {days_before: 10, prior_days_whole: 10}, expect: {day_needs_approval: false, prior_days_lacking: false}}
  - {name: the eleventh does, given: {days_before: 11, prior_days_whole: 9}, expect: {day_needs_approval: true, prior_days_lacking: true}}
  - {name: so does the event day itself, given: {days_before: 0}, expect: {day_needs_approval: true}}
  - {name: an approved day stands, given: {days_before: 11, day_approved: true}, expect: {day_needs_approval: false}}
  - {name: an RRMSE of 20% passes, given: {rrmse: 0.2}, expect: {inaccurate: false}}
  - {name: more fails, given: {rrmse: 0.201}, expect: {inaccurate: true}}
  - {name: a winter day under 35% is left out, given: {day_use_kw: 34, mean_use_kw: 100, low_use_rank: 2}, expect: {wpl_day_left_out: true}}
  - {name: one at 35% stays, given: {day_use_kw: 35, mean_use_kw: 100, low_use_rank: 1}, expect: {wpl_day_left_out: false}}
  - {name: a third low day stays, given: {day_use_kw: 1, mean_use_kw: 100, low_use_rank: 3}, expect: {wpl_day_left_out: false}}
  - {name: the WPL is one hour from 2027/28, given: {delivery_year: 2027}, expect: {wpl_from_one_hour: true}}
