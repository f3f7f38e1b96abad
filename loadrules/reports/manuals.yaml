# The sections of each manual, for the coverage page.
manuals:
  - title: Manual 19, revisions 38 and 39
    revisions: [38, 39]
    sections:
      - &overview {title: "Introduction and section 1, Overview", left: It describes the manual and sets no rule.}
      - {title: "2.1 Load data overview", cites: "19, section 2.1"}
      - {title: "2.2 Reporting business rules", cites: "19, section 2.2", left: Entering the data in PJM's systems is the EDC's own act, and an adjustment for station power is PJM's.}
      - {title: "3.1 Forecast model overview", cites: "19, section 3.1"}
      - {title: "3.2 Dependent variable and weather", cites: "19, section 3.2, (Dependent|Weather)", left: "The calendar, economic, simulation and coincident rules are under the supplement."}
      - {title: "3.2 Peak shaving adjustments", cites: "19, section 3.2, Peak Shaving", left: "PJM first replays a program on past load, to judge it. We apply it to the scenarios alone."}
      - {title: "3.2 Load management, PRD and behind-the-meter generation", cites: "19, section 3.2, Load Management", left: "The user leaves out PRD auctions before 2020/21."}
      - &non_zone {title: "3.3 Non-zone peak forecast", cites: "19, section 3.3", left: Each non-zone load's own forecast is an input.}
      - &review {title: "3.4 Review of the forecast", left: Committees review it and hear appeals.}
      - {title: "4.1 and 4.2 Weather normalization", cites: "19, section 4.2"}
      - {title: "4.3 Peak load allocation (5CP)", cites: "19, section 4.3", left: Each EDC chooses its own PLC method.}
      - &general {title: "Attachment A, general and requirements", cites: "Attachment A, (General|Requirements)"}
      - {title: "Attachment A, non-interval customers", left: It refers to Attachment C.}
      - &interruptible {title: "Attachment A, contractually interruptible", cites: "Attachment A, Contractually"}
      - &comparison {title: "Attachment A, comparison loads", cites: "Attachment A, (Estimate of|Generation)", left: PJM approves an alternative day.}
      - &prd {title: "Attachment A, PRD", cites: "Attachment A, Load Drop Estimates for PRD"}
      - &missing {title: "Attachment A, missing data", cites: "Attachment A, Missing", left: PJM judges a remedy's evidence.}
      - &system {title: "Attachment A, voltage reduction and loss of load", cites: "Attachment A, (Voltage|Loss)", left: A loss of load is the EDC's own estimate.}
      - {title: "Attachment B, identification", cites: "19, Attachment B, (Issue Identification|confidentiality)", left: PJM solicits the requests.}
      - {title: "Attachment B, RERRA review", cites: "19, Attachment B, Relevant", left: The regulator's feedback is its own.}
      - {title: "Attachment B, verification", cites: "19, Attachment B, (Issue Verification|accuracy)", left: Staff investigate and record what they find.}
      - {title: "Attachment B, estimation and review", cites: "19, Attachments? B(, Adjustment|, final| and)", left: The presentation to the subcommittee and PJM's final judgment. The two examples illustrate and set no rule.}
      - {title: "Attachment C, qualifications and design", cites: "Attachment C, (Qualifications|Sample)"}
      - {title: "Attachment C, validation, operability and conversion", cites: "Attachment C, (Data|Switch|Converting)|NAESB"}
      - {title: "Attachment C, M&V plan and churn", cites: "Attachment C, (Measurement|Churn)", left: PJM approves the plan.}
      - {title: "Attachment D, the plan", cites: "Attachment D, (?!Peak Shaving Performance|Officer)", left: Whether its assumptions are credible is PJM's judgment. Registration is done in PJM's systems.}
      - {title: "Attachment D, performance rating", cites: "Attachment D, Peak Shaving Performance"}
      - {title: "Attachment E, certification", cites: "Attachment D, Officer", left: The officer signs.}
      - &history {title: Revision history, cites: "19, Revision History"}
  - title: Manual 19, revision 22
    revisions: [22]
    sections:
      - *overview
      - &old_load {title: "Section 2, hourly load data", left: The load commands apply today's reporting rules to any date.}
      - &horizon {title: "3.1 Forecast model overview", cites: "19, section 3.1"}
      - &model {title: "3.2 Development of the forecast, and Exhibits 1 to 3", cites: "revision 22, (Exhibit|section 3.2)|19, section 3.2, Weather", left: The metropolitan drivers are an input.}
      - &rotation {title: "3.2 Scenarios, coincident peaks and energy", cites: "Supplement, (Simulation|Coincident)", left: "Its Monte Carlo process is not described, so the weather rotation serves."}
      - &programs {title: "3.2 Load management, efficiency and PRD", cites: "19, section 3.2, Load Management", left: "Which DR depends on the weather is an input, winter_mw."}
      - *non_zone
      - *review
      - &normalization {title: "4.1 and 4.2 Weather normalization", cites: "19, section 4.2"}
      - &appeal {title: "4.3 Appeal of a normalized peak", left: Members review it and seek a consensus.}
      - &five {title: "4.4 Peak load allocation (5CP)", left: "It is today's section 4.3, which load 5cp applies to any year."}
      - *general
      - &non_interval {title: "Attachment A, non-interval customers", cites: "Attachment A, Non-Interval"}
      - *interruptible
      - *comparison
      - {title: "Attachment A, PRD", cites: "Attachment A, Load Drop Estimates for PRD", left: "It has no price test, so --lmp finds no hours that count."}
      - *missing
      - *system
      - &dlc {title: "Attachment B, direct load control", cites: "revision 22, Attachment B", left: "We do not hold the Deemed Savings report, and PJM sets the standard weather. Both are inputs."}
      - *history
  - title: Manual 19, revision 20
    revisions: [20]
    sections: [*overview, *old_load, *horizon, *model, *rotation, *programs, *non_zone, *review, *normalization, *appeal, *five,
      *general, *non_interval, *interruptible, *comparison, *missing, *system, *dlc, *history]
  - title: 2026 Load Forecast Supplement
    revisions: [39]
    sections:
      - {title: Introduction, left: It sets no rule.}
      - {title: "Sector models, equations 1 to 13", cites: "Supplement, Sector", left: PJM picks each industrial model by judgment.}
      - {title: "Weather variables, equations 14 to 16", cites: "Supplement, (Weather|Table 3)"}
      - {title: "Model specification, equation 17", cites: "Supplement, (Equation 17|Binary)", left: Each zone's binaries and trends are the forecaster's choice.}
      - {title: Simulation and coincident peaks, cites: "Supplement, (Simulation|Coincident)"}
      - {title: "Vendor data, vehicles and batteries", cites: "Supplement, (Plug-in|Behind)", left: The vendors' forecasts are inputs.}
      - {title: Exogenous factors and each zone's requests, cites: "Supplement, Exogenous", left: The accounts of each zone record one year's decisions.}
      - {title: State policy, left: It reaches the forecast through the vendors' figures.}
      - {title: Calendar variables, cites: "Supplement, Calendar"}
      - {title: End-use calibration and economic geography, cites: Exhibit 3, left: "It prepares licensed data, whose results are the inputs of forecast sectors."}
  - title: Manual 18, revision 62, as far as it settles demand response
    revisions: [39]  # Its rules hold under the revisions of Manual 19, by which the drops are measured.
    sections:
      - {title: "3A.6.2A and 3A.6.3A PRD in a PAI and in a test", cites: '18, .*3A\.6\.[23]A'}
      - {title: "4.3 Products, registrations, nominated values and UCAP", cites: '18, .*\b4\.3\b(?<!9\.4\.3)', left: PJM approves registrations and maintenance outages.}
      - {title: "8.2.2, 8.8, 9.1.3 and 9.4.1 Deficiency and replacement", left: "They need the seller's cleared position and its trades, which are not inputs."}
      - {title: "8.4A and 9.1.10 Non-Performance Assessment", cites: '18, .*8\.4A', left: "PJM declares the PAIs. The price of a bonus depends on every other seller, so it is an input. FRR is not settled."}
      - {title: "8.6 Measuring compliance in a PAI", cites: '18, .*8\.6', left: A PAI in a part of a zone cannot be given.}
      - {title: "8.7 Tests, retests and elections", cites: '18, .*8\.7', left: "PJM judges a retest's notice, time of day and weather."}
      - {title: "9.1.6 Test Failure Charge", cites: '18, .*9\.1\.6'}
      - {title: "9.3.1 Auction credits", cites: '18, .*9\.3\.1', left: A price other than the Base Residual Auction's is an input.}
      - {title: "9.4.3 and 9.4.4 PRD's test charge and credit", cites: '18, .*9\.4\.[34]', left: "The scaling factor is an input, as is the price of PRD that was committed in the Third Incremental Auction."}
  - title: Manual 20, revision 4
    revisions: [4]
    sections:
      - {title: "1.1 and 1.2 Overview and process", cites: '20, section 1\.2', left: The auctions and the committees' calendar.}
      - {title: "1.3 to 1.6 IRM, FPR and DR Factor", cites: '20, section 1\.[3-6]', left: The Board approves them.}
      - {title: "1.7 Winter weekly reserve target", cites: '20, sections? 1\.7', left: PJM uses a multi-area simulation. We use the weekly tables.}
      - {title: "1.8 The reliability standard", cites: '20, section 1\.8'}
      - {title: "1.9 and 1.10 Tools and approval", left: They describe PJM's programs and committees.}
      - {title: "Section 2, capacity review", left: Owners review their units' data on PJM's site.}
      - {title: "3.1 and 3.2.1 Load model", cites: '20, section 3\.2\.1'}
      - {title: "3.2.2 Capacity model", cites: '20, section 3\.2\.2', left: Each unit's statistics come from GADS and are inputs.}
      - {title: "3.2.3 PJM's applications", left: It describes PJM's software.}
      - {title: "3.3 Reliability calculations", cites: '20, section 3\.3', left: Its last two parts are about work with other regions.}
      - {title: "Section 4, CETO", cites: '20, section 4', left: The CETL comes from a power-flow study and is an input.}
      - {title: "5.1 and 5.2 Limited DR", cites: '20, section 5\.2'}
      - {title: "5.3 Extended Summer DR", cites: '20, section 5\.3'}
