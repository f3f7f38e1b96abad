"""What a reader needs beside a settlement's accounts: the figures in each formula, the PAIs by run, and the deadlines.

Nothing here changes a dollar. The steps come from asking the same rules again, on the same facts.
"""

from collections.abc import Iterator
from typing import Any

import pandas as pd

from loadrules.calculators.settle import elections, intervals, pais
from loadrules.calculators.settle.zone_tests import YearlyTest
from loadrules.core.exact import Exact
from loadrules.core.frames import records
from loadrules.engine.rules import Rules

_ENERGY_OF_A_RUN = {
    "expected_kw": "expected_kwh",
    "actual_kw": "actual_kwh",
    "under_kw": "initial_shortfall_kwh",
    "shortfall_kw": "shortfall_kwh",
    "bonus_kw": "bonus_kwh",
}
_DEADLINE_COLUMNS = ["action", "zone", "product", "about", "due_on", "at_stake_usd"]


def figures_in_formulas(rules: Rules, resources: pd.DataFrame) -> pd.DataFrame:
    """The steps between a resource's inputs and its dollars. Energy is in kWh, since 0.001 MWh is worth about $2."""
    steps = rules.replay(resources, "uses_elcc", "stops_at_auction_price", "stop_loss_ucap_kw", "unlimited_charge_usd")
    rate_was_given = resources["given_charge_rate"].notna().any()
    net_cone = Exact.full(None, len(steps)) if rate_was_given else rules.replay(resources, "net_cone")["net_cone"]
    return pd.DataFrame(
        {
            "kw_days": steps["total_kw_days"],
            "ucap_from": steps["uses_elcc"].map({True: "elcc", False: "fpr"}),
            "net_cone": net_cone,
            "year_days": steps["year_days"],
            "shortfall_kwh": steps["summed_shortfall_kw"] / intervals.IN_HOUR,
            "unlimited_charge_usd": steps["unlimited_charge_usd"],
            "stop_loss_price": steps["stop_loss_price"],
            "stop_loss_from": steps["stops_at_auction_price"].map({True: "auction_price", False: "net_cone"}),
            "bonus_kwh": steps["summed_bonus_kw"] / intervals.IN_HOUR,
            "bonus_rate": steps["bonus_rate"],
            "stop_loss_ucap_kw": steps["stop_loss_ucap_kw"],
            "stop_loss_holder": steps["stop_loss_holder"],
            "zonal_price": steps["zonal_price"],
            "scaling_factor": steps["scaling_factor"].where(~steps["has_own_rate"]),
        }
    )


def pai_runs_table(netted: pd.DataFrame) -> pd.DataFrame:
    """`pai_runs.csv`: one row for each resource and each unbroken run of PAIs in its zone, in order of time."""
    rows = netted.sort_values(["resource", "interval"])
    continues = (rows["resource"].diff() == 0) & (rows["interval"].diff() == 1)
    by_run = rows.groupby((~continues).cumsum())
    runs = pd.DataFrame(
        {
            "resource_id": by_run["resource_id"].first(),
            "start": intervals.ends(by_run["interval"].min() - 1),
            "end": intervals.ends(by_run["interval"].max()),
            "intervals": by_run.size(),
        }
    )
    energy = {name: by_run[power].sum() / intervals.IN_HOUR for power, name in _ENERGY_OF_A_RUN.items()}
    return runs.assign(**energy).sort_values("start", kind="stable")


def deadlines_table(rules: Rules, test: YearlyTest, netted: pd.DataFrame) -> pd.DataFrame:
    """`deadlines.csv`: one row for each thing that the CSP must or may still do, the earliest first."""
    rows = [*_after_tests(rules, test), *_after_pais(rules, netted)]
    table = pd.DataFrame(rows, columns=_DEADLINE_COLUMNS, dtype=object)
    table = table.assign(due_on=pd.to_datetime(table["due_on"]), at_stake_usd=Exact.of(list(table["at_stake_usd"])))
    texts = dict.fromkeys(["action", "zone", "product", "about"], "str")
    most_at_stake_first = table.astype(texts).sort_values("at_stake_usd", key=lambda usd: -usd, kind="stable")
    return most_at_stake_first.sort_values("due_on", kind="stable")


def _after_tests(rules: Rules, test: YearlyTest) -> Iterator[tuple[Any, ...]]:
    zones = test.zones[test.zones["needs_test"]]
    zones = rules.replay(zones, "own_retest", "pjm_retest", "election_saves", "not_tested", "untested_risk_usd")
    for zone in records(zones.reset_index(names="number")):
        place = (zone["zone"], zone["product"])
        choices = test.choices[test.choices["zone_test"] == zone["number"]]
        if zone["own_retest"]:
            yield ("hold_retest", *place, None, zone["retest_deadline"], zone["zone_test_charge_usd"])
        if zone["pjm_retest"]:
            yield ("request_retest", *place, None, zone["retest_deadline"], zone["zone_test_charge_usd"])
        if zone["election_saves"]:
            best = " and ".join(elections.names(choices[choices["is_best"]]))
            yield ("elect_event", *place, best, zone["elect_by"], zone["best_saving_usd"])
        for events in elections.names(choices[choices["to_file"]]):
            yield ("file_election", *place, events, zone["elect_by"], None)
        if zone["not_tested"]:
            yield ("hold_test", *place, zone["untested"], None, zone["untested_risk_usd"])

    tested = zones[zones["first_test_on"].notna()]
    if len(tested):
        yield ("send_test_data", None, None, None, tested["elect_by"].min(), None)


def _after_pais(rules: Rules, netted: pd.DataFrame) -> Iterator[tuple[Any, ...]]:
    months = pais.months_of(netted.loc[netted["is_assessed"], "interval"] // intervals.IN_HOUR)
    for month in records(rules.evaluate(rules.table("assessed_month", months), "data_due_on").frame):
        yield ("send_meter_data", None, None, month["month_name"], month["data_due_on"], None)
