# Results that a release got wrong, and that a later one corrects. `verify` shows an erratum beside the old and new
# figures. docs/verify.md describes the fields. Add to this list; never remove an entry.
- id: plc-comparable-day
  releases: [0.1.0]
  jobs: [load plc]
  corrected_in: code
  wrong: >-
    Early builds copied each site's Comparable Day into next year's registrations. That day was chosen for one of this
    year's events, so it is now left out. The PLCs themselves were right.
  figures: [next_registrations.comparable_day]
- id: project-check-was-no-gap
  releases: [0.1.0]
  jobs: [large-load review]
  corrected_in: rules
  wrong: >-
    An adverse finding from a custom check on a project or on a month did not make its submission incomplete. No letter
    under the shipped rules is affected. To have such a finding count as a gap, run the review again.
  figures: []
