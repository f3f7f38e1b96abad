# Errata: the confidentiality of large loads.
# docs/verify.md describes the fields. Add entries; never remove one.
- id: thin-zones-published
  releases: [0.1.0]
  jobs: [large-load review]
  corrected_in: rules
  wrong: >-
    The public summary printed every zone's MW, however few its customers. Staff were not warned where a submitter could
    get another's customer by subtracting its own load, by comparing two years, or from the reconciliation factor in its
    letter. No accepted MW is affected. Run the review again before releasing its summary or its letters.
  figures: [findings.large_load.few_customers]
