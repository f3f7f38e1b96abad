"""Cells that name several zones."""

import pandas as pd
import pytest

from loadrules.core.errors import BadValueError
from loadrules.core.models import Model
from loadrules.core.remarks import column_remarks
from loadrules.grid import utilities
from loadrules.grid.zone_lists import ZoneList, one_row_a_zone, read_zone_list
from loadrules.grid.zones import read_zone


class Dispatch(Model):
    zone: ZoneList


@pytest.mark.parametrize(
    "text",
    [
        "PECO, BGE",
        "PECO,BGE,",
        "PECO; BGE",
        "PECO/BGE",
        "PECO and BGE",
        "PECO AND BGE zones",
        "PECO, and BGE",
        "PECO & BGE",
        "PECO + BGE",
        "peco | bc",
        "PECO\nBGE",
        "PECO BGE",
        "PECO, BGE, PE",
        "PECO Energy and Baltimore Gas and Electric, Inc.",
        "PECO & BG&E",
    ],
)
def test_two_zones_however_they_are_separated(text):
    assert read_zone_list(text) == "PECO, BGE"


@pytest.mark.parametrize(
    ("text", "zones"),
    [
        ("PSE&G", "PS"),
        ("PSE&G/JCP&L", "PS, JCPL"),
        ("Duke Energy OH/KY", "DEOK"),
        ("All zones", "RTO"),
        ("EMAAC", "AE, DPL, JCPL, PECO, PS, RECO"),
        ("Eastern MAAC", "AE, DPL, JCPL, PECO, PS, RECO"),
        ("swmaac LDA and Dominion", "BGE, PEPCO, DOM"),
        ("Mid-Atlantic", "AE, DPL, JCPL, PECO, PS, RECO, BGE, PEPCO, METED, PENLC, PL, UGI"),
    ],
)
def test_names_with_separators_and_areas(text, zones):
    assert read_zone_list(text) == zones
    assert read_zone_list(zones) == zones


def test_every_utility_is_known_within_a_list():
    for zone, names in [*utilities.OWNERS.items(), *utilities.WITHIN_A_ZONE.items()]:
        for name in names.split(";"):
            expected = ", ".join(dict.fromkeys(["OVEC", zone, "RECO"]))
            assert read_zone_list(f"OVEC and {name.strip()}, RECO") == expected


@pytest.mark.parametrize(
    ("text", "cause"),
    [
        ("PECO, BEG", "'BEG' is not a PJM zone"),
        ("RTO except COMED", "is not a PJM zone"),
        ("MAAC less PECO", "is not a PJM zone"),
        ("PS North", "is not a PJM zone"),
        ("PJM/PECO", "both the whole of PJM and a part"),
        ("DP&L", "could be Dayton"),
        ("PECO, DP&L", "could be Dayton"),
        ("Exelon", "lies in several zones"),
        (",", "is not a PJM zone"),
    ],
)
def test_what_is_in_doubt_is_refused(text, cause):
    with pytest.raises(BadValueError, match=cause):
        read_zone_list(text)


def test_the_user_is_told_how_an_area_or_a_utility_was_read():
    findings = column_remarks(Dispatch, "zone", ["PECO, BGE", "SWMAAC", "PECO/NOVEC", "nowhere"], "events.csv")
    assert [finding.message for finding in findings] == [
        "'NOVEC' was read as the zone that it is in, DOM.",
        "'SWMAAC' was read as BGE, PEPCO.",
    ]


def test_a_row_is_repeated_for_each_of_its_zones():
    zones = pd.Series(["RTO", Dispatch(zone="PECO/BGE").zone, None, "DOM"], dtype="str")
    rows = one_row_a_zone(pd.DataFrame({"zone": zones, "row": [2, 3, 4, 5]}))
    assert rows["zone"].fillna("").tolist() == ["RTO", "PECO", "BGE", "", "DOM"]
    assert rows["row"].tolist() == [2, 3, 3, 4, 5]


def test_an_lda_is_refused_where_one_zone_is_wanted():
    with pytest.raises(BadValueError, match="lies in several zones: METED, PENLC, PL, UGI"):
        read_zone("WMAAC")
