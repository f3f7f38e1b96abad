# Whether a project that gives its stage as a Construction Commitment (CC) has one.
#
# Footnote 3 asks two things of a CC: that the utility is building the facilities or has them in its capital plan, and
# that the customer has made a contribution in aid of construction (CIAC).
area: large_load
revisions: [38, 39]
cite: Manual 19, Attachment B, Issue Identification, footnote 3

parameters:
  cc_must_be_shown:
    title: A Construction Commitment counts only once its facilities and the customer's contribution are shown
    kind: flag
    value: false
    switch: true
    reading: >-
      Giving the stage as CC asserts that the facilities are under way and that the customer has contributed. So it
      counts, with a warning, until the submitter or staff say otherwise. The other interpretation needs both answers.

formulas:
  claims_cc:
    title: Whether an addition of load gives its stage as CC
    value: first(stage == 'cc', false) and not is_reduction
  is_cc_denied:
    title: Whether the submitter's own answers rule out a CC
    value: >-
      first(construction_status == 'not_planned', false)
      or first(construction_contribution_made != 'yes', false)
      or first(construction_contribution_usd == 0, false)
  is_cc_refuted:
    title: Whether staff found that the customer has made no contribution
    value: first(not contribution_confirmed, false)
  is_cc_shown:
    title: Whether the facilities and the customer's contribution are both accounted for
    value: >-
      known(construction_status)
      and (known(construction_contribution_made) or known(construction_contribution_usd)
      or known(contribution_confirmed))
  has_cc:
    title: Whether there is a Construction Commitment
    value: claims_cc and not (is_cc_denied or is_cc_refuted) and (is_cc_shown or not cc_must_be_shown)

checks:
  cc_denied:
    title: The project's own answers rule out a Construction Commitment
    each: project
    when: claims_cc and is_cc_denied
    severity: adverse
    message: >-
      It gives its stage as CC, and yet says that the customer has made no contribution in aid of construction, or that
      the facilities are not planned, at {place}. It is treated as having no CC.
    cure: Correct those answers, or give the stage as other.
  cc_refuted:
    title: Staff found no contribution behind the Construction Commitment
    each: project
    when: claims_cc and is_cc_refuted
    severity: warning
    message: >-
      Staff found that the customer has made no contribution in aid of construction, so the project is treated as having
      no CC.
    cure: Give staff evidence of the payment.
  cc_not_shown:
    title: The contribution or the facilities behind a Construction Commitment are not stated
    each: project
    when: has_cc and not is_cc_shown
    severity: warning
    message: >-
      A CC needs a contribution in aid of construction from the customer, and facilities that are being built or are in
      the utility's capital plan. The project does not say both, so its {largest_mw} MW rest on its stage alone.
    cure: Under construction, give status and contribution_made. Staff may otherwise find that it has no CC.
  cc_not_counted:
    title: A Construction Commitment does not count until it is shown
    each: project
    when: claims_cc and not (has_cc or is_cc_denied or is_cc_refuted)
    severity: adverse
    message: >-
      It does not say both that the customer has made a contribution in aid of construction and how far the facilities
      have come, at {place}. It is treated as having no CC.
    cure: Under construction, give status and contribution_made.

cases:
  - name: a CC with its facilities and a contribution is Firm
    given: &shown
      {is_reduction: false, stage: cc, construction_status: in_capital_plan, construction_contribution_made: "yes"}
    expect: {is_firm: true, cc_denied: false, cc_refuted: false, cc_not_shown: false, cc_not_counted: false}
  - name: an amount shows the contribution too
    given: {<<: *shown, construction_contribution_made: blank, construction_contribution_usd: 1}
    expect: {is_firm: true, cc_not_shown: false}
  - name: so does staff's word
    given: {<<: *shown, construction_contribution_made: blank, contribution_confirmed: true}
    expect: {is_firm: true, cc_not_shown: false}
  - name: with no contribution there is no CC, and the question on duplicates is asked
    given: {<<: *shown, construction_contribution_made: "no"}
    expect: {is_firm: false, is_questioned: true, cc_denied: true, cc_not_counted: false}
  - name: a contribution of nothing is none
    given: {<<: *shown, construction_contribution_usd: 0}
    expect: {is_firm: false, cc_denied: true}
  - name: nor is there a CC for facilities that are not planned
    given: {<<: *shown, construction_status: not_planned}
    expect: {is_firm: false, cc_denied: true}
  - name: staff's finding outweighs the submitter's answer
    given: {<<: *shown, contribution_confirmed: false}
    expect: {is_firm: false, cc_refuted: true, cc_denied: false, cc_not_counted: false}
  - name: a CC that does not state its contribution counts, with a warning
    given: &silent {<<: *shown, construction_contribution_made: blank}
    expect: {is_firm: true, cc_not_shown: true, cc_not_counted: false}
  - name: so does one that does not state its facilities
    given: {<<: *shown, construction_status: blank}
    expect: {is_firm: true, cc_not_shown: true}
  - name: under the other interpretation it does not count
    set: {cc_must_be_shown: true}
    given: *silent
    expect: {is_firm: false, cc_not_counted: true, cc_not_shown: false}
  - name: and one that states both still does
    set: {cc_must_be_shown: true}
    given: *shown
    expect: {is_firm: true}
  - name: an ESO needs no contribution
    given: {<<: *shown, stage: eso, construction_contribution_made: "no", contribution_confirmed: false}
    expect: {is_firm: true, cc_denied: false, cc_refuted: false}
  - name: nor is one asked of a closure
    given: {<<: *shown, is_reduction: true, construction_contribution_made: "no"}
    expect: {cc_denied: false}
  - name: a project with no stage claims no CC
    given: {is_reduction: false}
    expect: {has_cc: false}
