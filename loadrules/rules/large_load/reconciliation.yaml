# The last step: each zone's preliminary total, over all submissions, against the RERRAs' sum and the third party's.
# Each of those is a view. The same rules then run on all zones together, as the zone RTO, if it has a view.
area: large_load
revisions: [38, 39]
cite: Manual 19, Attachment B, final determination

subjects:
  zone_year:
    title: One zone, or the whole RTO, in one year, over all submissions
    findings_about: [zone, year]
    borrows: [zone, year]
    facts:
      firm_sum_mw: {title: The zone's preliminary Firm demand, unit: MW}
      non_firm_sum_mw: {title: The zone's preliminary Non-Firm demand, unit: MW}
      rerra_mw: {title: "The zone's summed demand, allowing for RERRA feedback", unit: MW}
      third_party_mw: {title: The third party's figure, unit: MW}
      third_party_high_mw: {title: The top of the third party's band of uncertainty, unit: MW}
      # Given only for one submitter's letter, which may not hold the other submissions.
      attested_factor: {title: Reconciliation factor as the reviewer attests it}
      rto_factor: {title: Share of every zone's Non-Firm that the views for the RTO leave}
    results: [preliminary_mw, target_mw, reconciliation_factor]

  unreconciled_zone:
    title: One zone that has load in a year with no view to reconcile it against
    findings_about: [zone]
    borrows: [zone]
    facts:
      years_without_view: {title: Years with neither a RERRA sum nor a third party's figure, kind: text}

formulas:
  preliminary_mw:
    title: The zone's total demand before reconciliation
    unit: MW
    value: firm_sum_mw + non_firm_sum_mw
  target_mw:
    title: Reconciliation target, from the RERRA's figure or the third party's, whichever is greater
    unit: MW
    value: first(max(rerra_mw, third_party_mw), rerra_mw, third_party_mw)
  is_inconsistent:
    title: Whether the total exceeds either view
    value: >-
      first(preliminary_mw > rerra_mw, false)
      or first(preliminary_mw > first(third_party_high_mw, third_party_mw), false)
  room_for_non_firm_mw:
    title: What the target leaves for Non-Firm demand
    unit: MW
    value: max(target_mw - firm_sum_mw, 0)
  zone_factor:
    title: Share of Non-Firm that the zone's own views leave
    # With no Non-Firm demand the division gives a blank, and there is nothing to cut.
    value: first(min(room_for_non_firm_mw / non_firm_sum_mw, 1), 1) if is_inconsistent else 1
  reconciliation_factor:
    title: Share of Non-Firm kept in reconciliation
    value: attested_factor if known(attested_factor) else zone_factor * rto_factor
    reading: >-
      For each zone and year, over all submissions, the total stands only if it is at most the RERRA sum, and at most
      the third party's upper band, or its figure if there is no band. Otherwise Non-Firm is cut pro rata, down to the
      greater of the RERRA sum and the third party's figure. A view for the RTO then applies to all zones together.
      Firm is never cut and nothing is raised.

checks:
  reconciled:
    title: Non-Firm was discounted in reconciliation
    each: zone_year
    when: reconciliation_factor < 1
    severity: warning
    message: >-
      The preliminary total of the zone or of the RTO is above the RERRA sum or the third party's figure, so
      {reconciliation_factor} of the Non-Firm demand is kept.
    cure: Only Non-Firm is cut here, so a project that becomes Firm is spared.
  firm_above_target:
    title: Firm demand alone is above the reconciliation target
    each: zone_year
    when: is_inconsistent and firm_sum_mw > target_mw
    severity: warning
    message: Firm demand of {firm_sum_mw} MW is above the target of {target_mw} MW, and reconciliation does not cut it.
    cure: If growth is constrained, record that under firm_constraints.
  not_reconciled:
    title: Some years were not reconciled
    each: unreconciled_zone
    when: known(years_without_view)
    severity: warning
    message: >-
      The total was not reconciled for {years_without_view}, since there is neither a RERRA sum nor a third party's
      figure to compare it with.
    cure: A figure holds for its own year only. Staff give one for each year, under rerra_totals or third_party.
  rto_view_ignored:
    title: Custom rules leave out the view for the RTO
    cite: loadrules, a guard against slips
    each: zone_year
    when: reconciliation_factor > rto_factor
    severity: refusal
    message: The views for the RTO cut Non-Firm demand, and your own rule reconciliation_factor does not apply them.
    cure: Multiply that rule by rto_factor, or take it out of your rules.

cases:
  - name: the target is the greater figure
    given: &zone {firm_sum_mw: 840, non_firm_sum_mw: 80, rerra_mw: 860, third_party_mw: 880, rto_factor: 1}
    expect: {target_mw: 880, reconciliation_factor: 0.5, reconciled: true, firm_above_target: false}
  - name: the RERRA sum alone is the target
    given: {<<: *zone, third_party_mw: blank}
    expect: {reconciliation_factor: 0.25}
  - name: a total within the band stands, if there is no RERRA sum
    given: {<<: *zone, rerra_mw: blank, third_party_high_mw: 920}
    expect: {reconciliation_factor: 1, reconciled: false, rto_view_ignored: false}
  - name: a total above the band goes down to the target
    given: {<<: *zone, rerra_mw: blank, third_party_high_mw: 919}
    expect: {reconciliation_factor: 0.5}
  - name: the band does not excuse a total that is above the RERRA sum
    given: {<<: *zone, third_party_high_mw: 920}
    expect: {reconciliation_factor: 0.5}
  - name: a total at both views is consistent
    given: {<<: *zone, rerra_mw: 920, third_party_mw: 920}
    expect: {is_inconsistent: false}
  - name: so is one at the RERRA sum, if there is no third party
    given: {<<: *zone, rerra_mw: 920, third_party_mw: blank}
    expect: {is_inconsistent: false}
  - name: the RTO's cut comes on top of the zone's
    given: {<<: *zone, rto_factor: 0.8}
    expect: {reconciliation_factor: 0.4}
  - name: a factor that leaves out the RTO's is refused
    given: {reconciliation_factor: 1, rto_factor: 0.8}
    expect: {rto_view_ignored: true}
  - name: years with no view are named
    given: {years_without_view: 2031 to 2032}
    expect: {not_reconciled: true}
  - name: nothing is raised
    given: {<<: *zone, rerra_mw: 2000}
    expect: {reconciliation_factor: 1}
  - name: Firm at the target leaves nothing for Non-Firm
    given: {<<: *zone, firm_sum_mw: 880}
    expect: {reconciliation_factor: 0, firm_above_target: false}
  - name: Firm is never cut
    given: {<<: *zone, firm_sum_mw: 900}
    expect: {reconciliation_factor: 0, firm_above_target: true}
  - name: Firm above the target and within the band is not pointed out
    given: {<<: *zone, firm_sum_mw: 900, rerra_mw: blank, third_party_high_mw: 1000}
    expect: {firm_above_target: false}
  - name: with no Non-Firm there is nothing to cut
    given: {<<: *zone, firm_sum_mw: 900, non_firm_sum_mw: 0}
    expect: {reconciliation_factor: 1}
  - name: with no figure to compare nothing is cut
    given: {firm_sum_mw: 900, non_firm_sum_mw: 80, rto_factor: 1}
    expect: {reconciliation_factor: 1}
  - name: an attested factor is taken as it is
    given: {<<: *zone, attested_factor: 0.9}
    expect: {reconciliation_factor: 0.9, reconciled: true}
