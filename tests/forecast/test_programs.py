"""DR, PRD and non-zone load, which are forecast from the summer peaks."""

import pandas as pd

from loadrules.core.exact import Exact
from loadrules.forecast.programs import NonZoneLoad, ProgramCommitment, program_tables
from tests.forecast.direct import forecast_rules, messages, refused, rows_where, table

YEARS = [2019, 2020, 2021, 2022]
NCP_MW = [2000, 3000, 4000, 5000]
CP_MW = [1900, 2900, 3900, 4900]


def forecast_programs(rules, commitments=(), non_zone=()):
    """The one table that the inputs call for."""
    peaks = pd.DataFrame(
        {
            "area": "BGE",
            "year": YEARS * 2,
            "period": "summer",
            "basis": ["ncp"] * 4 + ["cp"] * 4,
            "p50_mw": Exact.of(NCP_MW + CP_MW),
        }
    )
    [program] = program_tables(rules, peaks, table(ProgramCommitment, commitments), table(NonZoneLoad, non_zone))
    return program.table


def commitment(delivery_year, product, committed_mw, **more):
    return {"zone": "BGE", "delivery_year": delivery_year, "product": product, "committed_mw": committed_mw, **more}


def test_dr_and_prd_keep_their_latest_share_of_the_summer_peak():
    commitments = [
        commitment("2015/16", "Annual", 900, forecast_peak_mw=1000),
        commitment("2015/16", "Limited", 900, forecast_peak_mw=1000),
        commitment("2016/17", "Annual", 40, forecast_peak_mw=1000),
        commitment("2017/18", "Annual", 100, forecast_peak_mw=2000),
        commitment("2018/19", "Annual", 120, forecast_peak_mw=2000, switched_mw=5),
        commitment("2018/19", "PRD", 20, forecast_peak_mw=2000),
        commitment("2019/20", "PRD", 60, forecast_peak_mw=2000),
    ]
    programs = forecast_programs(forecast_rules(), commitments)
    assert rows_where(programs, product="annual")["mw"].tolist() == [95, 145, 195, 245]  # 5% of the peak, less 5
    assert rows_where(programs, product="prd")["mw"].tolist() == [60, 60, 80, 100]  # what cleared, and then 2%
    assert rows_where(programs, product="limited").empty


def test_in_revision_22_the_last_auction_holds():
    commitments = [commitment("2021/22", "DR", 90, winter_mw=30), commitment("2020/21", "DR", 70, winter_mw=20)]
    programs = forecast_programs(forecast_rules(22), commitments)
    assert programs["mw"].tolist() == [0, 70, 90, 90]
    assert programs["winter_mw"].tolist()[1:] == [20, 30, 30]


def test_a_commitment_without_its_forecast_peak_is_refused():
    message = refused(forecast_programs, forecast_rules(), [commitment("2018/19", "Annual", 120)])
    assert message.startswith("row 2, column forecast_peak_mw: It is blank.")


def test_non_zone_load_is_added_to_the_coincident_peak():
    non_zone = [
        {"zone": "BGE", "year": 2019, "name": "Railway", "mw": 30},
        {"zone": "BGE", "year": 2020, "name": "Island", "mw": 4},
        {"zone": "BGE", "year": 2022, "name": "Railway", "mw": 10},
        {"zone": "PS", "year": 2019, "mw": 500},
    ]
    rules = forecast_rules()
    assert forecast_programs(rules, non_zone=non_zone)["rpm_peak_mw"].tolist() == [1930, 2934, 3934, 4914]
    assert "no load for PS" in messages(rules.context, "layer_unmatched")[0]
