"""The names by which people know PJM's zones: those of the utilities that own them, or that serve load in them.

Names are separated by semicolons. Case, punctuation, "and", and endings such as "Company" do not count.
"""

OWNERS = {
    "AE": "Atlantic City Electric; Atlantic Electric",
    "AEP": "American Electric Power; AEP East",
    "APS": "Allegheny Power; Allegheny Power System; Allegheny Power Systems",
    "ATSI": "American Transmission Systems; FE-ATSI",
    "BGE": "Baltimore Gas and Electric",
    "COMED": "Commonwealth Edison",
    "DAYTON": "Dayton Power and Light; AES Ohio",
    "DEOK": "Duke Energy Ohio and Kentucky; Duke Ohio and Kentucky; Duke Energy OH/KY",
    "DLCO": "Duquesne; Duquesne Light",
    "DOM": "Dominion; Dominion Energy; Virginia Electric and Power",
    "DPL": "Delmarva; Delmarva Power; Delmarva Power and Light",
    "EKPC": "East Kentucky Power; East Kentucky Power Cooperative",
    "JCPL": "Jersey Central; Jersey Central Power and Light",
    "METED": "Metropolitan Edison",
    "OVEC": "Ohio Valley Electric",
    "PECO": "PECO Energy; Philadelphia Electric",
    "PENLC": "Pennsylvania Electric",
    "PEPCO": "Potomac Electric; Potomac Electric Power",
    "PL": "PPL Electric; PPL Electric Utilities; PPL EU; Pennsylvania Power and Light",
    "PS": "Public Service Electric and Gas",
    "RECO": "Rockland Electric",
    "UGI": "UGI Utilities; UGI Electric",
}
"""Names that stand for the whole of a zone."""

WITHIN_A_ZONE = {
    "AE": "ACE; Vineland Municipal Electric Utility",  # in a file of loads, ACE may be the area control error
    "AEP": """AEP Ohio; Ohio Power; Columbus Southern Power; Appalachian Power; APCo; Indiana Michigan Power; I&M;
        Kentucky Power; Kingsport Power; Wheeling Power""",
    "APS": "West Penn; West Penn Power; Mon Power; Monongahela Power; Potomac Edison",
    "ATSI": """Ohio Edison; Toledo Edison; Cleveland Electric Illuminating; Illuminating Company; CEI; Penn Power;
        Pennsylvania Power; Cleveland Public Power; FirstEnergy Ohio""",
    "DEOK": "Duke Energy Ohio; Duke Ohio; Duke Energy Kentucky; Duke Kentucky",
    "DOM": """Dominion Energy Virginia; Dominion Virginia; Dominion Virginia Power; Virginia Power;
        Dominion Energy North Carolina; Dominion North Carolina Power; NOVEC; Northern Virginia Electric Cooperative;
        Mecklenburg Electric Cooperative""",
    "DPL": """Delmarva Delaware; Delmarva Maryland; Delaware Electric Cooperative; Choptank Electric Cooperative;
        A&N Electric Cooperative; Easton Utilities""",
    "PEPCO": "Pepco DC; Pepco MD; Pepco Maryland; SMECO; Southern Maryland Electric Cooperative",
}
"""Utilities that serve a part of one zone. They say which zone a site is in, but their load is not the zone's."""

ACROSS_ZONES = {
    "FirstEnergy": "APS, ATSI, JCPL, METED and PENLC",
    "FirstEnergy Pennsylvania": "APS, ATSI, METED and PENLC",
    "Exelon": "AE, BGE, COMED, DPL, PECO and PEPCO",
    "Pepco Holdings; PHI": "AE, DPL and PEPCO",
    "GPU": "JCPL, METED and PENLC",
    "MAIT; Mid-Atlantic Interstate Transmission": "METED and PENLC",
    "ODEC; Old Dominion; Old Dominion Electric Cooperative": "AEP, APS, DOM and DPL",
    "REC; Rappahannock; Rappahannock Electric Cooperative; Shenandoah Valley Electric Cooperative": "APS and DOM",
    "Buckeye Power": "AEP, ATSI, DAYTON and DEOK",
    "AMP; American Municipal Power; Allegheny Electric Cooperative": "many of them",
}
"""Companies that lie in several zones, with those zones."""

PARTLY_OUTSIDE_PJM = {"Duke Energy": "DEOK"}
"""Companies of which only a part is in PJM, with the zone of that part."""
