# Whether a project is considered at all: the threshold of size, and staff's verification.
area: large_load
revisions: [38, 39]
cite: Manual 19, Attachment B, Issue Identification

parameters:
  threshold_mw:
    title: Smallest load shift considered
    kind: number
    minimum: 0
    value: 50
    unit: MW
    reading: >-
      It is tested for each submission, zone and load type, on the sum of the projects' absolute demand in their largest
      year, so small sites of one industry count together. Below it nothing is accepted.

formulas:
  load_shift_mw:
    title: Size that is tested against the threshold
    unit: MW
    # Projects with no load type are not known to be of one industry, so each stands alone.
    value: group_mw if known(load_type) else largest_mw
  meets_threshold:
    title: Whether the load shift is large enough to be considered
    value: load_shift_mw >= threshold_mw
    by_revision: {38: {value: load_shift_mw > threshold_mw}}
  overlaps_model:
    title: Whether the forecast model already carries the load
    cite: Manual 19, Attachment B, Issue Verification
    value: first(in_economic_drivers, false)
  is_verified:
    title: Whether staff have verified the change
    cite: Manual 19, Attachment B, Issue Verification
    value: first(publicly_acknowledged and own_forecast_adjusted and single_site_or_industry, false)
  checklist_open:
    title: Whether staff have yet to answer any point of the checklist
    cite: Manual 19, Attachment B, Issue Verification
    # The behind-the-meter point concerns only some projects, so it has a check of its own.
    value: >-
      not (known(publicly_acknowledged) and known(own_forecast_adjusted)
      and known(single_site_or_industry) and known(in_economic_drivers))

checks:
  below_threshold:
    title: The load is below the size threshold
    each: project
    when: has_zone and largest_mw > 0 and not meets_threshold
    severity: adverse
    message: >-
      The submission's projects of its zone and load type ({load_type}) come to {load_shift_mw} MW at most, which does
      not qualify against the threshold of {threshold_mw} MW. Nothing is accepted.
    cure: Sites of one zone count together when one submission gives them the same load_type.
  model_overlap:
    title: The load is already in the forecast model
    cite: Manual 19, Attachment B, Issue Verification
    each: project
    when: overlaps_model
    severity: adverse
    message: Staff found that the model's economic drivers already carry this load, so it is excluded.
    cure: Show that the economic forecast does not reflect it.
  failed_verification:
    title: The project fails a point of staff's verification
    cite: Manual 19, Attachment B, Issue Verification
    each: project
    when: not (publicly_acknowledged and own_forecast_adjusted and single_site_or_industry)
    severity: warning
    message: >-
      Publicly acknowledged: {publicly_acknowledged}. In the submitter's own forecast: {own_forecast_adjusted}. A
      single site or industry: {single_site_or_industry}.
    cure: Give staff evidence on each point that is false. They may otherwise discount or reject the project.
  btm_unverified:
    title: The behind-the-meter process is not verified
    cite: Manual 19, Attachment B, Issue Verification
    each: project
    # Staff have not answered for a project that declares such generation, or have answered no for any project.
    when: (behind_the_meter and not known(btm_process_followed)) or not btm_process_followed
    severity: warning
    message: Staff have not verified that the adjustment followed PJM's behind-the-meter process.
    cure: Complete that process, and have staff record it.
  unverified_reduction:
    title: A reduction is not yet verified
    cite: Manual 19, Attachment B, Issue Verification
    each: project
    when: is_reduction and not is_verified
    severity: warning
    message: A reduction counts only once staff verify it, so it does not count yet.
    cure: >-
      Verification that it is publicly acknowledged, in the submitter's own forecast, and confined to one site or
      industry would make {largest_mw} MW count as Firm.
  checklist_pending:
    title: Staff have not completed the verification checklist
    cite: Manual 19, Attachment B, Issue Verification
    each: submission
    when: known(unverified)
    severity: note
    message: Staff have not completed the verification checklist for {unverified}.
    cure: Staff record it under verification, in the assumptions.

cases:
  # The threshold
  - name: 50 MW qualifies
    given: {group_mw: 50, largest_mw: 50, has_zone: true}
    expect: {meets_threshold: true, below_threshold: false}
  - name: small sites of one load type count together
    given: {load_type: crypto, group_mw: 60, largest_mw: 30}
    expect: {meets_threshold: true}
  - name: those with no load type do not
    given: {group_mw: 60, largest_mw: 30}
    expect: {meets_threshold: false}
  - name: less than 50 MW does not
    given: {group_mw: 49.999, largest_mw: 49.999, has_zone: true}
    expect: {below_threshold: true}
  - name: even half a MW is told that it is below the threshold
    given: {group_mw: 0.5, largest_mw: 0.5, has_zone: true}
    expect: {below_threshold: true}
  - name: a project that asks for nothing is not
    given: {group_mw: 0, largest_mw: 0, has_zone: true}
    expect: {below_threshold: false}
  - name: nor is one with no zone, which is a gap instead
    given: {group_mw: 10, largest_mw: 10, has_zone: false}
    expect: {below_threshold: false}
  - name: under revision 38 it must be more than 50 MW
    revision: 38
    given: {load_shift_mw: 50}
    expect: {meets_threshold: false}
  - name: under revision 38 a little more qualifies
    revision: 38
    given: {load_shift_mw: 50.001}
    expect: {meets_threshold: true}

  # The checklist
  - name: a full checklist with every point met verifies the project
    given: &verified
      publicly_acknowledged: true
      own_forecast_adjusted: true
      single_site_or_industry: true
      in_economic_drivers: false
      is_reduction: true
    expect:
      is_verified: true
      checklist_open: false
      failed_verification: false
      model_overlap: false
      unverified_reduction: false
  - name: a change that nobody has acknowledged fails verification
    given: {<<: *verified, publicly_acknowledged: false}
    expect: {is_verified: false, failed_verification: true, checklist_open: false, unverified_reduction: true}
  - name: so does one that is not in the submitter's own forecast
    given: {<<: *verified, own_forecast_adjusted: false}
    expect: {is_verified: false, failed_verification: true}
  - name: so does one that is spread over unrelated sites
    given: {<<: *verified, single_site_or_industry: false}
    expect: {is_verified: false, failed_verification: true}
  - name: an unanswered point leaves the checklist open, and fails nothing
    given: {<<: *verified, publicly_acknowledged: blank}
    expect: {checklist_open: true, is_verified: false, failed_verification: false}
  - name: the point on economic drivers must be answered too
    given: {<<: *verified, in_economic_drivers: blank}
    expect: {checklist_open: true, overlaps_model: false}
  - name: load in the economic drivers overlaps the model
    given: {in_economic_drivers: true}
    expect: {model_overlap: true}
  - name: an addition counts without verification
    given: {is_reduction: false}
    expect: {unverified_reduction: false}
  - name: a submission is told which checklists are open
    given: {unverified: P1}
    expect: {checklist_pending: true}

  # Behind-the-meter generation
  - name: behind-the-meter generation needs staff's word on the process
    given: {behind_the_meter: true}
    expect: {btm_unverified: true}
  - name: their yes settles it
    given: {behind_the_meter: true, btm_process_followed: true}
    expect: {btm_unverified: false}
  - name: their no counts, even if the submitter declared no such generation
    given: {behind_the_meter: false, btm_process_followed: false}
    expect: {btm_unverified: true}
  - name: other projects need no word on it
    given: {behind_the_meter: false}
    expect: {btm_unverified: false}
