# Whether a project is Firm or Non-Firm, and what would make it Firm.
# An ESO is an Electric Service Obligation, and a CC is a Construction Commitment.
area: large_load
revisions: [38, 39]
cite: Manual 19, Attachment B, Issue Identification

parameters:
  financial_needed_with_all:
    title: A financial commitment is needed with an ESO or CC too
    kind: flag
    value: false
    switch: true
    reading: >-
      Firm is an ESO, or a CC, or a long-term supply commitment together with a financial commitment. The other
      interpretation needs the financial commitment with all three.

formulas:
  # These three take a blank answer for no.
  is_contracted:
    title: Whether there is an ESO or a CC
    value: first(stage == 'eso', false) or has_cc  # in construction.yaml
  has_supply:
    title: Whether there is a long-term supply commitment
    value: first(supply_commitment, false)
  has_financial:
    title: Whether there is a financial commitment
    value: first(financial_commitment, false)
  is_firm:
    title: Whether the project is Firm
    value: staff_category == 'firm' if known(staff_category) else firm_by_rule
  lacks_commitments:
    title: Whether the project is Non-Firm by its commitments, and not by a decision of staff
    value: not is_firm and not known(staff_category)

tables:
  firm_by_rule:
    title: Whether the project is Firm by its commitments
    hit: first
    inputs: [is_reduction, is_contracted, has_supply, has_financial, financial_needed_with_all]
    reading: >-
      A closure has no ESO or CC to show. Once verified it counts whole, as Firm, in every year, and skips the
      duplicate and industry steps.
    rows:
      - {id: reduction, when: {is_reduction: true}, then: true}
      - {id: eso-or-cc, when: {is_contracted: true, financial_needed_with_all: false}, then: true}
      - {id: eso-or-cc-and-financial, when: {is_contracted: true, has_financial: true}, then: true}
      - {id: supply-and-financial, when: {has_supply: true, has_financial: true}, then: true}
      - {id: otherwise, then: false}
    by_revision:
      38:
        inputs: [is_reduction, is_contracted]
        rows:
          - {id: reduction, when: {is_reduction: true}, then: true}
          - {id: eso-or-cc, when: {is_contracted: true}, then: true}
          - {id: otherwise, then: false}

checks:
  needs_financial:
    title: Non-Firm for want of a financial commitment
    revisions: [39]
    each: project
    when: lacks_commitments and not has_financial and (has_supply or is_contracted)
    severity: warning
    message: It has no financial commitment, so it is Non-Firm.
    cure: A financial commitment would make {if_committed_mw} MW Firm.
  needs_supply:
    title: Non-Firm for want of a supply commitment
    revisions: [39]
    each: project
    when: lacks_commitments and has_financial and not has_supply and not is_contracted
    severity: warning
    message: It has a financial commitment, but no ESO, CC or long-term supply commitment, so it is Non-Firm.
    cure: A long-term supply commitment would make {if_committed_mw} MW Firm, and an ESO or CC {if_contracted_mw} MW.
  needs_commitments:
    title: Non-Firm for want of commitments
    each: project
    when: lacks_commitments and not has_financial and not has_supply and not is_contracted
    severity: warning
    message: It has no ESO, CC, supply commitment or financial commitment, so it is Non-Firm.
    cure: >-
      An ESO or CC would make {if_contracted_mw} MW Firm. A long-term supply commitment with a financial commitment
      would make Firm what is left after duplicates, now {if_committed_mw} MW.
    by_revision:
      38:
        when: lacks_commitments and not is_contracted
        message: It has no ESO or CC, so it is Non-Firm.
        cure: An ESO or CC would make {if_contracted_mw} MW Firm.
  partly_firm:
    title: The commitments cover only part of the project
    each: project
    when: is_firm and uncovered_mw > 0
    severity: note
    message: Its commitments cover only part of its capacity. The rest, up to {uncovered_mw} MW of demand, is Non-Firm.
    cure: Extending them to the whole project would make that portion Firm.
  firm_reading_matters:
    title: Whether the project is Firm depends on an interpretation
    revisions: [39]
    each: project
    when: is_contracted and not has_financial and not is_reduction and not known(staff_category)
    severity: warning
    message: >-
      It has an ESO or CC and no financial commitment, so it is Firm under one interpretation and not the other.
      financial_needed_with_all is set to {financial_needed_with_all}.
    cure: A financial commitment would make it Firm under both.

cases:
  # With an ESO or CC
  - name: an ESO alone is Firm
    given: {is_reduction: false, stage: eso}
    expect: {is_firm: true, firm_reading_matters: true, needs_financial: false, needs_commitments: false}
  - name: a CC alone is not Firm under the other interpretation
    set: {financial_needed_with_all: true}
    given: {is_reduction: false, stage: cc}
    expect: {is_firm: false, needs_financial: true, needs_commitments: false}
  - name: with a financial commitment it is Firm under both
    set: {financial_needed_with_all: true}
    given: {is_reduction: false, stage: cc, financial_commitment: true}
    expect: {is_firm: true, firm_reading_matters: false}

  # At any other stage
  - name: a supply commitment with a financial one is Firm
    given: &committed {is_reduction: false, stage: other, supply_commitment: true, financial_commitment: true}
    expect: {is_firm: true, needs_financial: false, needs_supply: false, needs_commitments: false}
  - name: a financial commitment alone is not
    given: {<<: *committed, supply_commitment: false}
    expect: {is_firm: false, needs_supply: true, needs_financial: false, needs_commitments: false}
  - name: nor is a supply commitment alone
    given: {<<: *committed, financial_commitment: false}
    expect: {is_firm: false, needs_financial: true, needs_supply: false, needs_commitments: false}
  - name: blank answers are no commitments
    given: {is_reduction: false}
    expect:
      is_firm: false
      needs_commitments: true
      needs_financial: false
      needs_supply: false
      firm_reading_matters: false

  # Staff decisions and reductions
  - name: staff may make a project Non-Firm, and then no commitment would cure that
    given: {<<: *committed, staff_category: non_firm}
    expect: {is_firm: false, needs_financial: false, needs_supply: false, needs_commitments: false}
  - name: an ESO that staff make Non-Firm is not told that it lacks a commitment
    given: {is_reduction: false, stage: eso, staff_category: non_firm}
    expect: {is_firm: false, needs_financial: false, firm_reading_matters: false}
  - name: staff may make a project Firm
    given: {is_reduction: false, staff_category: firm}
    expect: {is_firm: true, needs_commitments: false}
  - name: a closure is Firm under both interpretations
    given: {is_reduction: true, stage: eso}
    expect: {is_firm: true, firm_reading_matters: false}

  # Portions
  - name: part of a Firm load is not covered
    given: {is_firm: true, uncovered_mw: 1}
    expect: {partly_firm: true}
  - name: all of a Firm load is covered
    given: {is_firm: true, uncovered_mw: 0}
    expect: {partly_firm: false}

  # Revision 38
  - name: under revision 38 supply and financial commitments are not enough
    revision: 38
    given: *committed
    expect: {is_firm: false, needs_commitments: true}
  - name: under revision 38 an ESO or CC is Firm
    revision: 38
    given: {is_reduction: false, is_contracted: true}
    expect: {firm_by_rule: true, needs_commitments: false}
  - name: under revision 38 a closure is Firm, and needs no commitment
    revision: 38
    given: {is_reduction: true}
    expect: {is_firm: true, needs_commitments: false}
