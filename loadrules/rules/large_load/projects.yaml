# The table of projects, which grows in steps. Each step includes the one before it.
#
# Checks on a project are written for one of two subjects:
#   submitted_project  in completeness.yaml, with every field of the form.
#   project            below, with the review's figures.
# On either, an adverse finding is a gap, unless the parameter `exclusions` lists its check.
area: large_load
revisions: [38, 39]
cite: Manual 19, Attachment B, Issue Identification

subjects:
  stated_project:
    title: One project, with what its submitter says that bears on its MW
    labels:
      submission: {title: The number of the project's submission, kind: whole}
      submitter: {title: The submitter's name}
      project_id: {title: The project's id}
      subject: {title: The submitter and the project's id}
      owner_name: {title: The owner as written}
    # A fact that is named like a column of the form's Projects sheet is filled from that column.
    facts:
      place: {title: Where it stands in the file, kind: text}
      zone: {title: Transmission zone, kind: text}
      area: {title: "Part of the zone, such as one utility's territory", kind: text}
      is_area_unlisted: {title: "The zone's totals are by area, and the project is in none of those", kind: flag}
      has_zone: {title: The project names its zone, kind: flag}
      load_type: {title: "Load type, such as data_center", kind: text}
      online_date: {title: Online date, kind: date}
      stage:
        title: "Stage: Electric Service Obligation, Construction Commitment or other"
        choices: [eso, cc, other]
        names:
          eso: [Electric Service Obligation]
          cc: [Construction Commitment]
      construction_status:
        title: How far the utility has come with the facilities of a Construction Commitment
        choices: [under_construction, in_capital_plan, not_planned]
        names:
          under_construction: [Being Constructed, In Construction, Being Built]
          in_capital_plan: [Capital Project Plan, In Capital Project Plan, Capital Plan]
      construction_contribution_made:
        title: The customer has made a contribution in aid of construction
        choices: ["yes", "no", none]
      construction_contribution_usd: {title: The customer's contribution in aid of construction, unit: $}
      supply_commitment: {title: There is a long-term supply commitment, kind: flag}
      financial_commitment: {title: There is a financial commitment, kind: flag}
      firm_capacity_mw: {title: Capacity that the commitments cover, unit: MW}
      substantiated: {title: The submitter claims that data backs the project's own utilization and ramp, kind: flag}
      behind_the_meter: {title: The adjustment involves behind-the-meter generation, kind: flag}
      own_forecast_adjusted: {title: The submitter adjusts its own forecast, kind: flag}
      is_reduction: {title: The project removes load, kind: flag}
      first_demand_year: {title: First year of the schedule whose demand is not zero}
      last_increase_year: {title: Last year of the schedule in which demand rises or capacity changes}
      has_undated_row: {title: A row of the schedule has no year, kind: flag}
      withholds_online_date: {title: The online date is withheld under a state law that the project names, kind: flag}
      withholds_capacity: {title: Capacity is withheld under a state law that the project names, kind: flag}
      is_state_contradicted: {title: "The project's state, location and zone do not point to one state", kind: flag}
      unlisted_states: {title: "The states that the load may be in, if its submission lists none of them", kind: text}
      over_capacity: {title: In some year demand is above capacity, kind: flag}
      duplicate_answer:
        title: The customer has asked for the same load elsewhere
        choices: ["yes", "no", no_response]
        names:
          no_response: [No Answer, Not Answered, Did Not Respond, Non-Response]
      duplicate_sites: {title: "Number of sites requested, this one included", unit: sites}
      duplicate_mw: {title: Duplicative demand, unit: MW}
      has_duplicate_locations: {title: The other sites' locations are named, kind: flag}
      sites_named: {title: "Fewest sites that those locations name, this one included", unit: sites}
      has_justification: {title: The submitter says why a possible duplicate should count, kind: flag}

  assessed_project:
    title: One project, with the reviewer's checklist, decisions and industry figures
    # Where staff's checklist answers own_forecast_adjusted, that takes the place of the submitter's answer.
    includes: [stated_project]
    facts:
      publicly_acknowledged: {title: The change is publicly acknowledged or proven, kind: flag}
      single_site_or_industry: {title: The change is confined to related sites or one industry, kind: flag}
      in_economic_drivers: {title: The model's economic drivers already carry the load, kind: flag}
      btm_process_followed: {title: PJM's behind-the-meter process was followed, kind: flag}
      substantiation_accepted: {title: Staff accept the data behind the project's own figures, kind: flag}
      contribution_confirmed: {title: Staff have seen that the customer made its contribution, kind: flag}
      allocated_share: {title: Share of the duplicative demand that staff allocate to this site}
      staff_category: {title: Category that staff decided, choices: [firm, non_firm]}
      utilization: {title: "The industry's utilization factor: demand over capacity"}
      ramp_months: {title: The industry's shortest ramp to full demand, unit: months}
      non_firm_probability: {title: Probability that Non-Firm load is built}
      last_rpm_year: {title: Last year that an RPM auction covers}
    results: [settled_year]

  sized_project:
    title: One project, with its size
    includes: [assessed_project]
    carries: [settled_year]
    facts:
      largest_mw: {title: "The project's largest demand, as a positive figure even for a reduction", unit: MW}
      group_mw: {title: Largest yearly demand of all the submission's projects of this zone and load type, unit: MW}
    results: [is_firm, duplicate, kept_share, meets_threshold, overlaps_model, checklist_open]

  classified_project:
    title: One project, once it is known to be Firm or Non-Firm, and a duplicate or not
    includes: [sized_project]
    labels:
      owner_key: {title: "The owner's name without case, punctuation or words such as LLC"}
    carries: [is_firm, duplicate, kept_share, meets_threshold, overlaps_model, checklist_open]

  project:
    title: One project, with the review's figures. For the fields of the form, use submitted_project
    findings_about: [subject]
    includes: [classified_project]
    facts:
      if_contracted_mw: {title: Most demand that an ESO or CC would make Firm, unit: MW}
      if_committed_mw: {title: Most demand that supply and financial commitments would make Firm, unit: MW}
      uncovered_mw: {title: Most demand beyond what the commitments cover, unit: MW}
      untestable_mw: {title: Most demand that is left out for a blank field, unit: MW}
      lacks_capacity: {title: In some year capacity is blank, kind: flag}
