# Cases at the edges of rules, each of which `make mutate` needs.
area: large_load

cases:
  - {name: a past forecast a tenth out, given: {error_mw: 10, submitted_mw: 100}, expect: {past_error: false}}
  - {name: and one further out, given: {error_mw: -11, submitted_mw: 100}, expect: {past_error: true}}
  - {name: "no duplicate, yet two sites", given: {is_contracted: false, duplicate_answer: "no", duplicate_sites: 2, duplicate_mw: 0}, expect: {duplicate_contradicted: true}}
  - {name: "no duplicate, yet duplicate MW", given: {is_contracted: false, duplicate_answer: "no", duplicate_sites: 1, duplicate_mw: 5}, expect: {duplicate_contradicted: true}}
  - {name: a discount is a finding, given: {duplicate: discounted}, expect: {duplicate_discounted: true, duplicate_justified: false, duplicate_removed: false}}
  - {name: more duplicate MW than the project has, given: {is_questioned: true, duplicate_mw: 101, largest_mw: 100}, expect: {duplicate_too_large: true}}
  - {name: revision 38 takes a contract as firm, revision: 38, given: {is_reduction: false, is_contracted: true}, expect: {firm_by_rule: true}}
  - {name: a month above capacity, given: {month_demand_mw: 101, capacity_mw: 100}, expect: {month_disagrees: true}}
  - {name: a peak month that is not the year's demand, given: {month_demand_mw: 80, capacity_mw: 100, month: 7, stated_mw: 90}, expect: {month_disagrees: true}}
  - {name: a contact is advised, given: {field: contact}, expect: {need: advised}}
  - {name: so is a supply commitment at another stage, given: {field: supply_commitment, is_reduction: false, is_other_stage: true}, expect: {need: advised}}
  - {name: a revision other than the date's, given: {own_revision: 38, applied_revision: 39}, expect: {other_revision: true}}
  - {name: nothing eligible is a rejection, given: {staff_rejected: false, has_gaps: false, none_eligible: true}, expect: {outcome: rejected}}
  - {name: nothing changed is an acceptance, given: {staff_rejected: false, has_gaps: false, none_eligible: false, is_changed: false}, expect: {outcome: accepted}}
  - {name: part of a Firm load is not covered, given: {is_firm: true, uncovered_mw: 1}, expect: {partly_firm: true}}
  - {name: a factor below one is a reconciliation, given: {reconciliation_factor: 0.9}, expect: {reconciled: true}}
  - {name: a low scenario above the request, given: {low_mw: 101, total_demand_mw: 100}, expect: {scenarios_crossed: true}}
  - {name: a high scenario below it, given: {high_mw: 99, total_demand_mw: 100}, expect: {scenarios_crossed: true}}
  - {name: capacity totals that differ, given: {has_totals: true, total_capacity_mw: 100, projects_capacity_mw: 90}, expect: {totals_deviate: true}}
  - {name: demand totals that differ, given: {has_totals: true, total_demand_mw: 100, projects_demand_mw: 90}, expect: {totals_deviate: true}}
