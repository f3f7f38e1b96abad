# Whether a registration met its commitment. Manual 19 gives the drop; the verdict is our reading.
area: drop
revisions: [20, 22, 38, 39]
cite: Manual 19, Attachment A, Contractually Interruptible

subjects:
  result: one registration in one event

facts:
  dispatched_minutes: {title: Minutes of the hour that the event covers, unit: minutes}
  hour_committed_kw: {title: The registration's commitment in the hour, unit: kW}
  hour_delivered_kw: {title: The registration's drop in the hour, unit: kW}
  assessed_hours: {title: Hours assessed}
  mean_committed_kw: {title: "Commitment, as a mean over the hours", unit: kW}
  delivered_kw: {title: "Load drop delivered, as a mean over the hours", unit: kW}
  short_hours: {title: Hours that fell short, kind: text}
  offset_hours: {title: Hours in which one location's excess load could offset another's drop, kind: text}
  passed_hours: {title: Called hours that do not count for compliance, kind: text}
  overlap_hours: {title: Hours that another event assesses too, kind: text}
  charged_elsewhere: {title: An overlapping event carries this hour's charge, kind: flag}
  zone_drop_kw: {title: The zone's required drops in the hour, unit: kW}
  charge_rate: {title: Charge rate, unit: $/MWh}
  net_cone: {title: Net CONE, unit: $/MW-day}

parameters:
  part_hour_minutes:
    title: Least part of an hour that counts for compliance
    cite: Manual 18, compliance
    value: 30
    unit: minutes
    unconfirmed: true
    reading: A clock hour counts when dispatched this long, with the commitment prorated. Its drop is the whole hour's.
  charge_hours:
    title: Hours a year over which Net CONE is charged
    cite: &charge "Manual 18, non-performance charge"
    value: 30
    unit: hours
    unconfirmed: true

formulas:
  counts_for_compliance:
    title: The hour counts for compliance
    value: is_obliged and in_window and (dispatched_minutes == 60 or dispatched_minutes >= part_hour_minutes)
  share_kw:
    title: The location's commitment in the hour
    unit: kW
    value: (committed_kw if season == 'summer' else first(winter_committed_kw, committed_kw)) * dispatched_minutes / 60
    by_revision:
      20: &early_share_kw
        value: committed_kw * dispatched_minutes / 60
      22: *early_share_kw
  complying_load_kw:
    title: Highest metered load that delivers the location's share
    unit: kW
    value: >
      blank if not counts_for_compliance or share_kw == 0
      else floor((min(comparison_kw * loss_factor, cap_kw) - share_kw) / loss_factor, 3) if basis == 'gld'
      else floor((cap_kw - share_kw) / loss_factor, 3)
  assessed:
    title: The hour is assessed
    value: counts_for_compliance and hour_committed_kw > 0
  hour_shortfall_kw:
    title: Shortfall in the hour
    unit: kW
    value: max(hour_committed_kw - hour_delivered_kw, 0) if assessed else 0
  rate:
    title: Charge for each MWh short
    cite: *charge
    unit: $/MWh
    value: net_cone * 365 / charge_hours if known(net_cone) else charge_rate
  exposure_usd:
    title: Charge exposure in the hour
    cite: *charge
    unit: $
    value: 0 if first(charged_elsewhere, false) else hour_shortfall_kw / 1000 * rate
    reading: Exposure comes from each hour that fell short, not from the event's mean, and once where events overlap. It takes no account of stop-loss limits or netting across resources.
  is_passed_over:
    title: A called hour does not count
    value: is_obliged and hour_committed_kw > 0 and not counts_for_compliance
  could_offset:
    title: One location's excess load could offset another's drop
    value: net_kw < gross_kw and gross_kw > 0
  is_assessed:
    title: Some hour is assessed
    value: assessed_hours > 0
  shortfall_kw:
    title: Shortfall
    unit: kW
    value: max(mean_committed_kw - delivered_kw, 0) if is_assessed else 0
  is_short:
    title: Delivered is below the commitment
    value: shortfall_kw > 0
  addback_mw:
    title: Addback
    cite: Manual 19, Attachment A, General
    unit: MW
    value: zone_drop_kw / 1000
    reading: Where events overlap, the larger drop of a location and hour is added back, once.

tables:
  is_obliged:
    title: The program must perform for this reason
    hit: first
    inputs: [program, reason]
    rows:
      - &dr {id: dr, when: {program: [emergency_full, emergency_capacity_only], reason: [emergency, pre_emergency, test]}, then: true}
      - {id: prd, when: {program: prd, reason: prd_dispatch}, then: true}
      - &other {id: other, then: false}
    by_revision:
      20: {rows: [*dr, {id: ilr, when: {program: ilr, reason: [emergency, pre_emergency, test]}, then: true}, *other]}
      22: {rows: [*dr, {id: prd, when: {program: prd}, then: is_max_emergency}, *other]}
  outcome:
    title: Compliance
    hit: unique
    inputs: [is_assessed, is_short]
    choices: [compliant, shortfall, not_assessed]
    reading: >-
      Manual 19 gives the drop, not the verdict. A registration complies when its mean hourly drop is at least its
      commitment. Only emergency, pre-emergency, test and PRD hours inside the product's window are assessed, and only
      where there is a capacity commitment.
    rows:
      - {id: not-assessed, when: {is_assessed: false}, then: not_assessed}
      - {id: short, when: {is_assessed: true, is_short: true}, then: shortfall}
      - {id: met, when: {is_assessed: true, is_short: false}, then: compliant}

checks:
  fell_short:
    title: Shortfall
    each: result
    when: outcome == 'shortfall'
    severity: adverse
    message: Delivered {delivered_kw} kW against a commitment of {mean_committed_kw} kW. It fell short in {short_hours}.
    cure: A further {shortfall_kw} kW of recognized drop, as a mean over the assessed hours, would have complied. The hourly figures give each location's complying load.
  short_hour:
    title: An hour fell short
    each: result
    when: outcome == 'compliant' and known(short_hours)
    severity: warning
    message: It complied over the event, but fell short in {short_hours}, which may draw a charge.
    cure: Hold each location at or under its complying load in every hour.
  hours_passed_over:
    title: Some hours are not assessed
    each: result
    when: known(passed_hours)
    severity: note
    message: "Not assessed, as outside the product's window or dispatched for under {part_hour_minutes} minutes of this event: {passed_hours}."
    cure: If two events are really one dispatch, give them as one.
  events_overlap:
    title: Events overlap
    each: result
    when: known(overlap_hours)
    severity: note
    message: Another event assesses {overlap_hours} too. Each such hour is added back, and charged, once.
    cure: None needed.
  netting_matters:
    title: The result depends on netting
    each: result
    when: known(offset_hours) and not is_prd
    severity: note
    message: In {offset_hours} one location's formula is below zero while another's is above. The result depends on netting within the registration, which is set to {net_within_registration}.
    cure: To see the other reading, change net_within_registration with --set.
  prd_not_dispatched:
    title: PRD in an event that is no dispatch
    cite: Manual 19, Attachment A, General
    each: result
    when: program == 'prd' and reason in ['emergency', 'pre_emergency', 'test']
    severity: note
    message: PRD is assessed and added back for its dispatch hours alone, and this event is not one.
    cure: If LMP was above the offer price, add an event with reason prd_dispatch, or give the prices with --lmp.
    revisions: [22, 38, 39]
    by_revision:
      22:
        when: program == 'prd' and not prd_eligible
        message: This revision adds PRD back only in Maximum Emergency Generation hours and 5CP hours.
        cure: If the event is one, put yes in its column max_emergency or five_cp.

cases:
  - name: half an hour counts, with half the commitment
    given: {program: emergency_full, reason: emergency, in_window: true, dispatched_minutes: 30, season: summer, committed_kw: 500}
    expect: {counts_for_compliance: true, share_kw: 250}
  - {name: 29 minutes do not, given: {program: emergency_full, reason: test, in_window: true, dispatched_minutes: 29}, expect: {counts_for_compliance: false}}
  - {name: an hour outside the window does not, given: {program: prd, reason: prd_dispatch, in_window: false, dispatched_minutes: 60}, expect: {is_obliged: true, counts_for_compliance: false}}
  - {name: an economic event obliges nobody, given: {program: emergency_full, reason: economic}, expect: {is_obliged: false}}
  - name: winter has its own commitment if one is given
    given: {season: non_summer, committed_kw: 500, winter_committed_kw: 300, dispatched_minutes: 60}
    expect: {share_kw: 300}
  - name: an FSL's complying load is rounded down
    given: {counts_for_compliance: true, basis: fsl, cap_kw: 1070, share_kw: 500, loss_factor: 1.07}
    expect: {complying_load_kw: 532.71}
  - name: a GLD's complying load comes from its comparison load
    given: {counts_for_compliance: true, basis: gld, comparison_kw: 1000, cap_kw: 1200, share_kw: 315, loss_factor: 1.05}
    expect: {complying_load_kw: 700}
  - {name: no commitment is not assessed, given: {counts_for_compliance: true, hour_committed_kw: 0}, expect: {assessed: false}}
  - {name: delivering the commitment exactly complies, given: {assessed_hours: 2, mean_committed_kw: 500, delivered_kw: 500}, expect: {outcome: compliant}}
  - {name: less is a shortfall, given: {assessed_hours: 2, mean_committed_kw: 500, delivered_kw: 321}, expect: {outcome: shortfall, shortfall_kw: 179}}
  - {name: with no assessed hour there is no verdict, given: {assessed_hours: 0, mean_committed_kw: 500, delivered_kw: 0}, expect: {outcome: not_assessed, shortfall_kw: 0}}
  - name: Net CONE of $300 charges $3,650 for each MWh
    given: {assessed: true, hour_committed_kw: 500, hour_delivered_kw: 0, net_cone: 300}
    expect: {rate: 3650, exposure_usd: 1825}
