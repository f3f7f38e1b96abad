# The market's figures for each delivery year, so that the user types none. A year is named by the June in which it
# begins: 2026 is 2026/27. A figure that is not here is asked for, and never taken from another year.
#
# The revisions are those of Manual 19, under which the drops are measured. The rules of this area follow revision 62
# of Manual 18.
area: settle
revisions: [38, 39]
cite: Manual 18, section 8.4A

parameters:
  manual_18_revision:
    title: Revision of Manual 18 that these rules follow
    cite: Manual 18, Revision History
    kind: whole number
    minimum: 1
    value: 62
  net_cone_by_year:
    title: Net Cost of New Entry (Net CONE) of each modeled LDA, in installed terms
    cite: PJM, planning parameters for each Base Residual Auction
    kind: mapping from whole number to mapping from text to number
    minimum: 0
    unit: $/MW-day
    value:
      2021: {
        RTO: 302.6271, ATSI: 288.7929, ATSICLEVELAND: 288.7929, BGE: 229.9393, COMED: 324.0787, DAYTON: 294.1546,
        DEOK: 294.3806, DPLSOUTH: 282.4985, EMAAC: 295.29, MAAC: 275.45, PEPCO: 268.6106, PL: 283.0085, PS: 311.1333,
        PSNORTH: 311.1333, SWMAAC: 249.28}
      2022: {
        RTO: 247.263, ATSI: 218.789, ATSICLEVELAND: 218.789, BGE: 214.8685, COMED: 235.2712, DAYTON: 214.8219,
        DEOK: 212.2658, DPLSOUTH: 224.1836, EMAAC: 246.18, MAAC: 232.67, PEPCO: 246.3397, PL: 237.6877, PS: 254.8027,
        PSNORTH: 254.8027, SWMAAC: 230.61}
      2023: {
        RTO: 261.0993, ATSI: 249.8149, ATSICLEVELAND: 249.8149, BGE: 208.384, COMED: 270.6031, DAYTON: 234.4831,
        DEOK: 239.8978, DPLSOUTH: 251.5567, EMAAC: 276.68, MAAC: 261.22, PEPCO: 256.3899, PL: 265.4293, PS: 284.5073,
        PSNORTH: 284.5073, SWMAAC: 232.39}
      2024: {
        RTO: 278.469, ATSI: 265.3276, ATSICLEVELAND: 265.3276, BGE: 222.3223, COMED: 287.5584, DAYTON: 249.0046,
        DEOK: 254.7935, DPLSOUTH: 269.8524, EMAAC: 296.71, MAAC: 279.3, PEPCO: 273.6108, PL: 282.3276, PS: 305.0837,
        PSNORTH: 305.0837, SWMAAC: 247.96}
      2025: {
        RTO: 180.7603, ATSI: 187.0589, ATSICLEVELAND: 187.0589, BGE: 35.8159, COMED: 237.2533, DAYTON: 151.1928,
        DEOK: 162.1437, DOM: 120.6216, DPLSOUTH: 194.0886, EMAAC: 245.6, MAAC: 198.27, PEPCO: 176.8013, PL: 205.5657,
        PS: 261.4669, PSNORTH: 261.4669, SWMAAC: 106.31}
      2026: {
        RTO: 165.4691, ATSI: 159.1469, ATSICLEVELAND: 159.1469, BGE: 63.1544, COMED: 274.754, DAYTON: 126.9302,
        DEOK: 151.4869, DOM: 114.2169, DPLSOUTH: 168.6094, EMAAC: 251.94, JCPL: 281.8694, MAAC: 208.52,
        PEPCO: 203.6378, PL: 247.3707, PS: 288.0461, PSNORTH: 288.0461, SWMAAC: 133.4}
      2027: {
        RTO: 186.7403, ATSI: 175.832, ATSICLEVELAND: 175.832, BGE: 111.8404, COMED: 291.8879, DAYTON: 149.242,
        DEOK: 168.9654, DOM: 137.1654, DPLSOUTH: 202.2109, EMAAC: 276.31, JCPL: 307.6376, MAAC: 232.16,
        PEPCO: 225.0737, PL: 242.8566, PS: 312.1809, PSNORTH: 312.1809, SWMAAC: 168.46}
      2028: {
        RTO: 257.2967, ATSI: 244.2811, ATSICLEVELAND: 244.2811, BGE: 220.9492, COMED: 455.7321, DAYTON: 218.4011,
        DEOK: 237.0111, DOM: 135.1511, DPLSOUTH: 333.1803, EMAAC: 427.9858, JCPL: 467.7703, MAAC: 333.4338,
        PEPCO: 316.8592, PL: 382.1808, PS: 471.9003, PSNORTH: 471.9003, SWMAAC: 252.5995}
  auction_price_by_year:
    title: Base Residual Auction price of each modeled LDA
    cite: PJM, results of each Base Residual Auction
    kind: mapping from whole number to mapping from text to number
    minimum: 0
    unit: $/MW-day
    value:
      2021: {
        RTO: 140, ATSI: 171.33, ATSICLEVELAND: 171.33, BGE: 200.3, COMED: 195.55, DAYTON: 140, DEOK: 140,
        DPLSOUTH: 165.73, EMAAC: 165.73, MAAC: 140, PEPCO: 140, PL: 140, PS: 204.29, PSNORTH: 204.29, SWMAAC: 140}
      2022: {
        RTO: 50, ATSI: 50, ATSICLEVELAND: 50, BGE: 126.5, COMED: 68.96, DAYTON: 50, DEOK: 71.69, DPLSOUTH: 97.86,
        EMAAC: 97.86, MAAC: 95.79, PEPCO: 95.79, PL: 95.79, PS: 97.86, PSNORTH: 97.86, SWMAAC: 95.79}
      2023: {
        RTO: 34.13, ATSI: 34.13, ATSICLEVELAND: 34.13, BGE: 69.95, COMED: 34.13, DAYTON: 34.13, DEOK: 34.13,
        DPLSOUTH: 69.95, EMAAC: 49.49, MAAC: 49.49, PEPCO: 49.49, PL: 49.49, PS: 49.49, PSNORTH: 49.49, SWMAAC: 49.49}
      2024: {
        RTO: 28.92, ATSI: 28.92, ATSICLEVELAND: 28.92, BGE: 73, COMED: 28.92, DAYTON: 28.92, DEOK: 96.24,
        DPLSOUTH: 426.17, EMAAC: 53.6, MAAC: 49.49, PEPCO: 49.49, PL: 49.49, PS: 53.6, PSNORTH: 53.6, SWMAAC: 49.49}
      2025: {
        RTO: 269.92, ATSI: 269.92, ATSICLEVELAND: 269.92, BGE: 466.35, COMED: 269.92, DAYTON: 269.92, DEOK: 269.92,
        DOM: 444.26, DPLSOUTH: 269.92, EMAAC: 269.92, MAAC: 269.92, PEPCO: 269.92, PL: 269.92, PS: 269.92,
        PSNORTH: 269.92, SWMAAC: 269.92}
      2026: {
        RTO: 329.17, ATSI: 329.17, ATSICLEVELAND: 329.17, BGE: 329.17, COMED: 329.17, DAYTON: 329.17, DEOK: 329.17,
        DOM: 329.17, DPLSOUTH: 329.17, EMAAC: 329.17, JCPL: 329.17, MAAC: 329.17, PEPCO: 329.17, PL: 329.17,
        PS: 329.17, PSNORTH: 329.17, SWMAAC: 329.17}
      2027: {
        RTO: 333.44, ATSI: 333.44, ATSICLEVELAND: 333.44, BGE: 333.44, COMED: 333.44, DAYTON: 333.44, DEOK: 333.44,
        DOM: 333.44, DPLSOUTH: 333.44, EMAAC: 333.44, JCPL: 333.44, MAAC: 333.44, PEPCO: 333.44, PL: 333.44,
        PS: 333.44, PSNORTH: 333.44, SWMAAC: 333.44}
  zonal_price_by_year:
    title: Final Zonal Capacity Price of each zone
    cite: PJM, final zonal capacity prices, as a third party transcribed them
    kind: mapping from whole number to mapping from text to number
    minimum: 0
    unit: $/MW-day
    unconfirmed: true
    reading: >-
      PRD is taken to have been committed in the Base Residual Auction. Any that was committed in the Third Incremental
      Auction needs the provider's own Weighted Final Zonal Capacity Price.
    value:
      2021: {
        AE: 167.684989, AEP: 142.164063, APS: 142.164063, ATSI: 167.98848, BGE: 204.459034, COMED: 198.430388,
        DAYTON: 142.164063, DEOK: 142.164063, DLCO: 142.164063, DOM: 142.164063, DPL: 167.684989, EKPC: 142.164063,
        JCPL: 167.684989, METED: 142.164063, PECO: 167.684989, PENLC: 142.164063, PEPCO: 142.164063, PL: 142.164063,
        PS: 209.886995, RECO: 167.684989}
      2022: {
        AE: 98.192272, AEP: 50.048666, APS: 50.048666, ATSI: 50.048666, BGE: 125.120983, COMED: 67.404065,
        DAYTON: 50.048666, DEOK: 72.581461, DLCO: 50.048666, DOM: 50.048666, DPL: 98.192272, EKPC: 50.048666,
        JCPL: 98.192272, METED: 96.612461, PECO: 98.192272, PENLC: 96.612461, PEPCO: 96.147794, PL: 96.612461,
        PS: 98.192272, RECO: 98.192272}
      2023: {
        AE: 51.110953, AEP: 34.179865, APS: 34.179865, ATSI: 34.179865, BGE: 72.147265, COMED: 34.179865,
        DAYTON: 34.179865, DEOK: 34.179865, DLCO: 34.179865, DOM: 34.179865, DPL: 57.140698, EKPC: 34.179865,
        JCPL: 51.110953, METED: 49.582878, PECO: 51.110953, PENLC: 49.582878, PEPCO: 49.582878, PL: 49.582878,
        PS: 51.110953, RECO: 51.110953}
      2024: {
        AE: 57.357147, AEP: 29.504571, APS: 29.504571, ATSI: 29.504571, BGE: 76.755373, COMED: 29.504571,
        DAYTON: 29.504571, DEOK: 98.478609, DLCO: 29.504571, DOM: 29.504571, DPL: 169.105126, EKPC: 29.504571,
        JCPL: 57.357147, METED: 50.221051, PECO: 57.357147, PENLC: 50.221051, PEPCO: 50.221051, PL: 50.221051,
        PS: 57.357147, RECO: 57.357147}
      2025: {
        AE: 270.432933, AEP: 270.432933, APS: 270.432933, ATSI: 270.432933, BGE: 471.328782, COMED: 270.432933,
        DAYTON: 270.432933, DEOK: 270.432933, DLCO: 270.432933, DOM: 446.810272, DPL: 270.432933, EKPC: 270.432933,
        JCPL: 270.432933, METED: 270.432933, PECO: 270.432933, PENLC: 270.432933, PEPCO: 270.432933, PL: 270.432933,
        PS: 270.432933, RECO: 270.432933}
      2026: {
        AE: 329.077063, AEP: 329.077063, APS: 329.077063, ATSI: 329.077063, BGE: 329.077063, COMED: 329.077063,
        DAYTON: 329.077063, DEOK: 329.077063, DLCO: 329.077063, DOM: 329.077063, DPL: 329.077063, EKPC: 329.077063,
        JCPL: 329.077063, METED: 329.077063, PECO: 329.077063, PENLC: 329.077063, PEPCO: 329.077063, PL: 329.077063,
        PS: 329.077063, RECO: 329.077063}
  fpr_by_year:
    title: Forecast Pool Requirement (FPR)
    cite: PJM, planning parameters for each Base Residual Auction
    kind: mapping from whole number to number
    minimum: 0
    value: {2021: 1.0898, 2022: 1.0868, 2023: 1.0901, 2024: 1.0894, 2025: 0.9387, 2026: 0.917, 2027: 0.926, 2028: 0.9401}
    reading: The FPR is the one that was set for the Base Residual Auction. PJM may revise it before the year begins.
  elcc_by_year:
    title: Effective Load Carrying Capability (ELCC) class rating of a Demand Resource
    cite: PJM, ELCC class ratings, as a third party reports them
    kind: mapping from whole number to number
    minimum: 0
    value: {2026: 0.69, 2027: 0.92, 2028: 0.91}
    unconfirmed: true
  zone_priced_as:
    title: The zones that lie in the Locational Deliverability Area (LDA) of another zone
    cite: PJM, planning parameters for each Base Residual Auction
    kind: mapping from text to text
    reading: >-
      A resource is priced in the smallest LDA that holds its zone and was modeled in that year's auction. For a part of a
      zone, such as DPL South, the registration must name the LDA.
    value: {UGI: PL}
  zone_of_part:
    title: The zone of each LDA that is only a part of one
    cite: PJM, planning parameters for each Base Residual Auction
    kind: mapping from text to text
    value: {ATSICLEVELAND: ATSI, DPLSOUTH: DPL, PSNORTH: PS}
