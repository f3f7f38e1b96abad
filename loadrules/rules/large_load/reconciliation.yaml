# The last step: each zone's preliminary total, over all submissions, against the RERRAs' sum and the third party's.
area: large_load
revisions: [38, 39]
cite: Manual 19, Attachment B, final determination

subjects:
  zone_year:
    title: One zone in one year, over all submissions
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
    results: [preliminary_mw, target_mw, reconciliation_factor]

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
    title: Whether the total exceeds both the target and any third party's band
    value: >-
      first(preliminary_mw > target_mw, false)
      and first(preliminary_mw > third_party_high_mw, true)
  room_for_non_firm_mw:
    title: What the target leaves for Non-Firm demand
    unit: MW
    value: max(target_mw - firm_sum_mw, 0)
  reconciliation_factor:
    title: Share of Non-Firm kept in reconciliation
    # With no Non-Firm demand the division gives a blank, and there is nothing to cut.
    value: >-
      attested_factor if known(attested_factor)
      else first(room_for_non_firm_mw / non_firm_sum_mw, 1) if is_inconsistent
      else 1
    reading: >-
      For each zone and year, over all submissions, the target is the greater of the RERRA sum and the third party's
      figure. A total above it, and above the third party's upper band, loses Non-Firm pro rata. Firm is never cut and
      nothing is raised.

checks:
  reconciled:
    title: Non-Firm was discounted in reconciliation
    each: zone_year
    when: reconciliation_factor < 1
    severity: warning
    message: >-
      The zone's preliminary total is above the RERRA sum and the third party's figure, so {reconciliation_factor} of
      its Non-Firm demand is kept.
    cure: Only Non-Firm is cut here, so a project that becomes Firm is spared.
  firm_above_target:
    title: Firm demand alone is above the reconciliation target
    each: zone_year
    when: is_inconsistent and firm_sum_mw > target_mw
    severity: warning
    message: Firm demand of {firm_sum_mw} MW is above the target of {target_mw} MW, and reconciliation does not cut it.
    cure: If growth is constrained, record that under firm_constraints.

cases:
  - name: the target is the greater figure
    given: &zone {firm_sum_mw: 840, non_firm_sum_mw: 80, rerra_mw: 860, third_party_mw: 880}
    expect: {target_mw: 880, reconciliation_factor: 0.5, reconciled: true, firm_above_target: false}
  - name: the RERRA sum alone is the target
    given: {<<: *zone, third_party_mw: blank}
    expect: {reconciliation_factor: 0.25}
  - name: a total within the band stands
    given: {<<: *zone, third_party_high_mw: 920}
    expect: {reconciliation_factor: 1, reconciled: false}
  - name: a total above the band goes down to the target
    given: {<<: *zone, third_party_high_mw: 919}
    expect: {reconciliation_factor: 0.5}
  - name: a total at the target is consistent
    given: {<<: *zone, rerra_mw: 920}
    expect: {is_inconsistent: false}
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
    given: {<<: *zone, firm_sum_mw: 900, third_party_high_mw: 1000}
    expect: {firm_above_target: false}
  - name: with no Non-Firm there is nothing to cut
    given: {<<: *zone, firm_sum_mw: 900, non_firm_sum_mw: 0}
    expect: {reconciliation_factor: 1}
  - name: with no figure to compare nothing is cut
    given: {firm_sum_mw: 900, non_firm_sum_mw: 80}
    expect: {reconciliation_factor: 1}
  - name: an attested factor is taken as it is
    given: {<<: *zone, attested_factor: 0.9}
    expect: {reconciliation_factor: 0.9, reconciled: true}
