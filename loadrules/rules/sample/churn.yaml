# Replacing, adding and removing customers. What is allowed depends on the market, and on whether homes are sampled.
area: sample
revisions: [38, 39]
cite: Manual 19, Attachment C, Churn and Customer Documentation

subjects:
  change:
    title: A replacement, addition or removal of customers
    findings_about: [subject]
    includes: [dated_entry]
    facts:
      change:
        title: Kind of change
        choices: [replacement, addition, removal]
        names:
          replacement: [Replaced]
          addition: [Added]
          removal: [Removed]
      reason: {title: Why the customer left, choices: [moved, terminated, other]}
      random: {title: The customers were chosen at random, kind: flag}
      same_stratum: {title: The replacement is of the same stratum, kind: flag}
      old_plc_kw: {title: PLC of the customer who left, unit: kW}
      new_plc_kw: {title: PLC of the replacement, unit: kW}
      old_drop_kw: {title: Load drop of the customer who left, unit: kW}
      new_drop_kw: {title: Load drop of the replacement, unit: kW}
      representative: {title: The sample still represents the population, kind: flag}
      documented: {title: The change is documented and DR Hub updated, kind: flag}

formulas:
  left_for_cause:
    title: Whether the customer moved, or ended the contract
    value: first(reason in ['moved', 'terminated'], false)
  keeps_value:
    title: Whether the replacement maintains PLC and load drop
    value: new_plc_kw >= old_plc_kw and new_drop_kw >= old_drop_kw

tables:
  # free                  The change is allowed.
  # barred                It is not.
  # keep_value            The replacement must have at least the PLC and the load drop of the customer who left.
  # keep_strata           The replacement must be drawn at random from that customer's stratum.
  # keep_both             The replacement must do both.
  # keep_representative   The sample must still represent the population.
  change_status:
    title: Whether a change of customers is allowed
    hit: unique
    inputs: [is_capacity, is_sampled, change]
    choices: [free, barred, keep_value, keep_strata, keep_both, keep_representative]
    rows:
      - {id: capacity.count, when: {is_capacity: true, change: [addition, removal]}, then: barred}
      - {id: capacity.metered, when: {is_capacity: true, is_sampled: false, change: replacement}, then: keep_value}
      - {id: capacity.sampled, when: {is_capacity: true, is_sampled: true, change: replacement}, then: keep_both}
      - {id: market.metered, when: {is_capacity: false, is_sampled: false}, then: free}
      - {id: market.sampled.replacement, when: {is_capacity: false, is_sampled: true, change: replacement}, then: keep_strata}
      - {id: market.sampled.count, when: {is_capacity: false, is_sampled: true, change: [addition, removal]}, then: keep_representative}

checks:
  too_many_removed:
    title: More customers are removed than the registration has
    each: change
    when: customers_after < 0
    severity: refusal
    message: It removes more customers than the registration has.
    cure: Correct customers.
  count_changed:
    title: Customers were added to or removed from a Load Management registration
    each: change
    # Losing a customer who moves or terminates is not the CSP's choice. below_registered deals with that.
    when: change_status == 'barred' and not (change == 'removal' and left_for_cause)
    severity: adverse
    message: A Load Management registration may not add or remove customers, and this is one {change}.
    cure: Undo it, or record it as a replacement.
  replaced_without_cause:
    title: A customer was replaced who had neither moved nor ended the contract
    each: change
    when: change == 'replacement' and change_status != 'free' and not left_for_cause
    severity: adverse
    message: A customer may be replaced only on moving or ending its contract.
    cure: Give the reason, or restore the customer.
  value_not_kept:
    title: A replacement does not maintain PLC and load drop
    each: change
    # Metered homes must show the four figures. Sampled homes are held to them only where they are given.
    when: >-
      (change_status == 'keep_value' and not first(keeps_value, false))
      or (change_status == 'keep_both' and not keeps_value)
    severity: adverse
    message: The PLC goes from {old_plc_kw} to {new_plc_kw} kW, and the load drop from {old_drop_kw} to {new_drop_kw} kW.
    cure: Choose a replacement with at least as much of both, and give all four figures.
  strata_not_kept:
    title: A replacement is not random within its stratum
    each: change
    when: change_status in ['keep_strata', 'keep_both'] and not (random and same_stratum)
    severity: adverse
    message: "Chosen at random: {random}. From the same stratum: {same_stratum}."
    cure: Draw the replacement at random from the stratum of the customer who left.
  no_longer_representative:
    title: The sample may no longer be representative
    each: change
    when: change_status == 'keep_representative' and not representative
    severity: adverse
    message: Customers may be added or removed only if the sample still represents the population.
    cure: Run `loadrules sample recalibrate`, and record that it does.
  change_undocumented:
    title: A change is not documented
    each: change
    when: not is_capacity and change != 'replacement' and not documented
    severity: adverse
    message: The change must be documented, and the location's count updated in DR Hub.
    cure: Do both before the next offer.
  below_registered:
    title: There are fewer customers than were registered
    each: change
    when: is_capacity and change == 'removal' and customers_after < registered_customers
    severity: warning
    message: There are {customers_after} customers of the {registered_customers} registered, which may bring RPM Resource Deficiency Charges.
    cure: Replace those who left. PJM must be told by {due}.
  shortfall_unreported:
    title: The fall in customers was not reported in time
    each: change
    when: below_registered and is_overdue
    severity: adverse
    message: It had to be reported by {due}, and reported_on is {done_on}.
    cure: Report it to PJM.

cases:
  # Replacements in Load Management.
  - name: a metered replacement of the same value keeps it
    given: &replacement
      market: load_management
      interval_metered_homes: true
      change: replacement
      reason: moved
      old_plc_kw: 3
      new_plc_kw: 3
      old_drop_kw: 1
      new_drop_kw: 1
      random: false
      same_stratum: true
    expect:
      change_status: keep_value
      keeps_value: true
      value_not_kept: false
      strata_not_kept: false
      replaced_without_cause: false
      count_changed: false
      no_longer_representative: false
  - name: a metered replacement must keep the load drop
    given: {<<: *replacement, new_drop_kw: 0.9}
    expect: {value_not_kept: true}
  - name: a metered replacement must keep the PLC
    given: {<<: *replacement, new_plc_kw: 2.9}
    expect: {value_not_kept: true}
  - name: a metered replacement must show its figures
    given: {<<: *replacement, new_plc_kw: blank}
    expect: {value_not_kept: true}
  - name: a replacement needs a cause
    given: {<<: *replacement, reason: blank}
    expect: {replaced_without_cause: true}
  - name: an ended contract is a cause
    given: {<<: *replacement, reason: terminated}
    expect: {replaced_without_cause: false}
  - name: a sampled replacement must keep its value and be random too
    given: {<<: *replacement, interval_metered_homes: false, new_drop_kw: 0.9}
    expect: {change_status: keep_both, value_not_kept: true, strata_not_kept: true}
  - name: a sampled replacement that does both
    given: {<<: *replacement, interval_metered_homes: false, random: true}
    expect: {value_not_kept: false, strata_not_kept: false}
  - name: a sampled replacement need not show its figures
    given: {<<: *replacement, interval_metered_homes: false, new_plc_kw: blank}
    expect: {value_not_kept: false}

  # Replacements in the energy and reserve markets.
  - name: a metered economic replacement is free
    given: {<<: *replacement, market: economic, reason: other, documented: false}
    expect: {change_status: free, replaced_without_cause: false, change_undocumented: false}
  - name: a sampled reserve replacement keeps its stratum, but not its value
    given: {<<: *replacement, market: reserve, interval_metered_homes: false, new_drop_kw: 0.9, random: true, same_stratum: false}
    expect: {change_status: keep_strata, strata_not_kept: true, value_not_kept: false}

  # Additions and removals in Load Management.
  - name: Load Management may not add
    given: {market: load_management, interval_metered_homes: true, change: addition, reason: moved, documented: false}
    expect: {change_status: barred, count_changed: true, change_undocumented: false}
  - name: a customer who moves away is a loss to report, not a removal by choice
    given: &loss
      market: load_management
      interval_metered_homes: true
      change: removal
      reason: moved
      registered_customers: 100
      customers_after: 99
      due: 2026-07-08
      done_on: 2026-07-09
    expect: {count_changed: false, below_registered: true, shortfall_unreported: true}
  - name: a loss that is reported in time
    given: {<<: *loss, done_on: 2026-07-08}
    expect: {below_registered: true, shortfall_unreported: false}
  - name: Load Management may not remove by choice
    given: {<<: *loss, reason: other}
    expect: {count_changed: true, replaced_without_cause: false}
  - name: a loss that leaves the registered number needs no report
    given: {<<: *loss, customers_after: 100}
    expect: {below_registered: false, shortfall_unreported: false}
  - name: a replacement after a loss is not another loss
    given: {<<: *loss, change: replacement}
    expect: {below_registered: false}
  - name: the last customer may leave
    given: {customers_after: 0}
    expect: {too_many_removed: false}
  - name: no more can leave than there are
    given: {customers_after: -1}
    expect: {too_many_removed: true}

  # Additions and removals in the energy and reserve markets.
  - name: a sampled economic addition must leave the sample representative
    given: &addition {market: economic, interval_metered_homes: false, change: addition, representative: false, documented: true}
    expect: {no_longer_representative: true, change_undocumented: false, count_changed: false}
  - name: a representative addition still needs its documents
    given: {<<: *addition, representative: true, documented: false}
    expect: {no_longer_representative: false, change_undocumented: true}
  - name: a metered addition has no sample to keep representative
    given: {<<: *addition, interval_metered_homes: true}
    expect: {no_longer_representative: false}
  - name: an economic registration may fall below its registered number
    given: {<<: *loss, market: economic}
    expect: {below_registered: false}
