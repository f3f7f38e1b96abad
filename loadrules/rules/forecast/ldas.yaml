# The Locational Deliverability Areas (LDAs) that are made of several whole zones.
#
# An overlay changes the areas of forecasts and adequacy studies. The name of an LDA in an input file, and the LDA in
# which a resource is priced, always go by this file as it is shipped.
area: forecast
revisions: [20, 22, 38, 39]
cite: 2026 Load Forecast Supplement, Coincident Peaks

parameters:
  ldas:
    title: The zones of each Locational Deliverability Area (LDA)
    kind: mapping from text to list of text
    value:
      EMAAC: [AE, DPL, JCPL, PECO, PS, RECO]
      SWMAAC: [BGE, PEPCO]
      WMAAC: [METED, PENLC, PL, UGI]
      MAAC: [AE, DPL, JCPL, PECO, PS, RECO, BGE, PEPCO, METED, PENLC, PL, UGI]
