# What a plan must say about each program: its table of impacts, and its impacts on past weather.
area: peak_shaving
revisions: [38, 39]
cite: Manual 19, Attachment D, Historic Program Impacts

subjects:
  program:
    title: One program of a plan
    findings_about: [subject]
    labels:
      subject: {title: The company and the program}
    borrows: [place, first_summer, submitted_on]
    facts:
      thi_trigger:
        title: The THI at which the program must run
        cite: &rating Manual 19, Attachment D, Peak Shaving Performance Rating
      participating_mw: {title: Total Participating MW, cite: *rating, unit: MW}
      line_losses: {title: "Line losses, as a multiplier", cite: *rating}
      highest_impact_pct: {title: The impact table's highest entry, unit: "%"}
      running_impact_pct: {title: The impact table's highest entry for an hour in which the program runs, unit: "%"}
      plan_summer: {title: The summer that the plan is for}
      first_summer_mw: {title: The program's MW in the summer that the plan is for, unit: MW}
      runs_in_summer: {title: The program's months include a summer month, kind: flag}
      uncovered_hours: {title: Program hours that the impact table does not cover at the trigger, kind: text}
      has_history: {title: "Historic hourly impacts are given, in the plan or in a file that it names", kind: flag}
      history_unseen: {title: The historic impacts are only in a file that the plan names, kind: flag}
      history_from: {title: Date from which the historic impacts were estimated, kind: date}
      first_impact_on: {title: Day of the first historic impact in the plan, kind: date}
      last_impact_on: {title: Day of the last historic impact in the plan, kind: date}
      history_peak_mw: {title: The largest historic impact, unit: MW}

parameters:
  history_start:
    title: Date to which historic impacts must go back
    value: 1998-01-01
    kind: date

checks:
  impacts_as_fractions:
    title: The impacts look like fractions, not percentages
    cite: Manual 19, Attachment D, Program Details
    each: program
    when: highest_impact_pct <= 1
    severity: adverse
    message: No impact is above {highest_impact_pct}%.
    cure: Give pct from 0 to 100.

  impact_table_short:
    title: The impact table is incomplete
    cite: Manual 19, Attachment D, Program Details
    each: program
    when: known(uncovered_hours)
    severity: adverse
    message: The impact table has no entry at or below the trigger of {thi_trigger} for hours ending {uncovered_hours}.
    cure: Give each hour of the program an impact from the trigger upward.

  no_history:
    title: No historic impacts
    each: program
    when: not has_history
    severity: adverse
    message: No hourly load impacts are given.
    cure: Give them under history, or name their file in history_file. `loadrules peak-shaving triggers` estimates them.

  history_not_seen:
    title: The historic impacts were not checked
    each: program
    when: history_unseen
    severity: note
    message: They are in a file that the plan names, which this review does not read.
    cure: Staff should confirm that it came with the plan.

  history_short:
    title: The historic impacts do not go back far enough
    each: program
    # A history that does not say when it starts counts as too short.
    when: has_history and first(history_from > history_start, true)
    severity: adverse
    message: The impacts must go back to {history_start}, and history_from is {history_from}.
    cure: Estimate them on weather from that date, and state it in history_from.

  history_too_large:
    title: A historic impact is above the program's value
    each: program
    when: history_peak_mw > participating_mw
    severity: warning
    message: An hour's impact of {history_peak_mw} MW is above the program's {participating_mw} MW.
    cure: Check the unit.

cases:
  - name: a complete program
    given: &program
      participating_mw: 10
      highest_impact_pct: 1.1
      has_history: true
      history_unseen: false
      history_from: 1998-01-01
      history_peak_mw: 10
    expect:
      impacts_as_fractions: false
      impact_table_short: false
      no_history: false
      history_not_seen: false
      history_short: false
      history_too_large: false
  - name: a plan's impacts never pass 1
    given: {<<: *program, highest_impact_pct: 1}
    expect: {impacts_as_fractions: true}
  - name: an hour has no impact at the trigger
    given: {<<: *program, uncovered_hours: "16"}
    expect: {impact_table_short: true}

  - name: no history is one gap, and not two
    given: {has_history: false}
    expect: {no_history: true, history_short: false}
  - name: the history is in a file of its own
    given: {<<: *program, history_unseen: true}
    expect: {history_not_seen: true}
  - name: history must reach 1 January 1998
    given: {<<: *program, history_from: 1998-01-02}
    expect: {history_short: true}
  - name: a history must say when it starts
    given: {has_history: true}
    expect: {history_short: true}
  - name: a history above the program's MW
    given: {<<: *program, history_peak_mw: 11}
    expect: {history_too_large: true}
