"""`loadrules.run`, and the templates for its inputs."""

from datetime import date
from fractions import Fraction
from pathlib import Path

import openpyxl
import pandas as pd
import pytest

import loadrules
from loadrules.jobs import catalog
from tests import support
from tests.calculators.drop.portfolio import EVENT, LOCATION, meter
from tests.support import CASES, Output, refusal

WORKED = {name: CASES / "load-drop" / f"{name}.csv" for name in ("registrations", "events", "meter")}


def tables(**location):
    """One location, with any fields changed, and one event."""
    return {"registrations": pd.DataFrame([LOCATION | location]), "events": pd.DataFrame([EVENT])}


def test_paths_give_the_commands_result(worked_output):
    loadrules.run("drop", **WORKED, date=date(2027, 2, 1)).write("api", letters=False)
    assert (worked_output.folder / "result.json").read_bytes() == Path("api/result.json").read_bytes()


def run_on_dataframes():
    """The meter's times are its index, its id has leading zeros, and its kW is a float a little over 0.3."""
    ends = pd.date_range("2026-07-15 05:00", periods=24, freq="h", tz="UTC", name="interval_end")
    load = pd.DataFrame({"location_id": "007", "kw": 0.1 + 0.2}, ends)
    return loadrules.run("drop", **tables(location_id="007", loss_factor=1.1), meter=load, date=date(2026, 8, 1))


def test_tables_go_in_and_come_out():
    result = run_on_dataframes()
    hourly = result.tables["hourly"]
    assert (result.outcome, result.adverse, list(hourly["location_id"])) == ("compliant", False, ["007", "007"])
    assert hourly["drop_kw"].tolist() == [1999.67] * 2  # 2,000 - 0.3 x 1.1
    assert hourly["drop_kw"].dtype == float


@pytest.mark.slow
def test_a_letter_made_from_dataframes_verifies():
    run_on_dataframes().write("out")
    support.loadrules("verify", "out/letter.pdf", "--strict")


def test_options_and_parameters_are_python_values():
    given = tables(committed_kw=2200, plc_kw=2000) | {"meter": pd.DataFrame(meter(-100))}
    assert loadrules.run("drop", **given).tables["hourly"]["drop_kw"][0] == 2000
    result = loadrules.run(
        "drop", **given, parameters={"export_as_zero": False}, charge_rate=Fraction(1000), score_methods=False
    )
    assert result.tables["compliance"][["shortfall_kw", "exposure_usd"]].iloc[0].tolist() == [100, 200]


@pytest.mark.parametrize(
    ("job", "given", "words"),
    [
        ("drip", {}, "Did you mean drop"),
        ("drop", WORKED | {"metre": "x"}, "Did you mean meter"),
        ("drop", WORKED | {"meter": 5}, "Give a DataFrame or a path"),
        ("load 5cp", {"year": 2026}, "load: It is not given"),
        ("drop", WORKED | tables(plc_kw="much"), "registrations.csv, row 2, column plc_kw"),
    ],
)
def test_refusals_name_the_place(job, given, words):
    with pytest.raises(loadrules.InputError, match=words):
        loadrules.run(job, **given)


def test_filled_in_templates_give_the_worked_case(worked_output):
    support.loadrules("template", "drop", "--out", "blank")
    for name, path in WORKED.items():
        book = openpyxl.load_workbook(f"blank/{name}.xlsx")
        headings = [cell.value for cell in book.active[1]]
        for row in pd.read_csv(path, dtype=str).rename(columns={"kwh": "kw"}).fillna("").to_dict("records"):
            book.active.append([row.get(heading) for heading in headings])
        book.save(f"blank/{name}.xlsx")
    filled = Output("drop", *(f"--{name}=blank/{name}.xlsx" for name in WORKED), out="filled")
    assert filled.rows("hourly") == worked_output.rows("hourly")
    assert "may have been filled in" in refusal("template", "drop", "--out", "blank")


@pytest.mark.parametrize("name", catalog.NAMES)
def test_each_input_has_a_template_or_comes_from_elsewhere(name):
    support.loadrules("template", *name.split(), "--out", "blank")
    written = {path.stem for path in Path("blank").iterdir()}
    elsewhere = {"addbacks", "drops", "fitted", "forecast", "indexes", "peaks", "ratings", "totals", "wording", "zones"}
    assert written == {declared.name for declared in catalog.job_named(name).inputs} - elsewhere


@pytest.mark.parametrize("place", [0, 1])
def test_a_blank_among_plain_loads_is_refused(place):
    units = pd.DataFrame({"unit": ["A"], "capacity_mw": 100, "forced_outage_rate": 0.1})
    daily = pd.DataFrame({"mw": [50.0, 60, 70]})
    assert "0.3 " in loadrules.run("adequacy lole", units=units, daily=daily).headline
    daily.loc[place, "mw"] = None
    with pytest.raises(loadrules.InputError, match=f"row {place + 2}, column mw"):
        loadrules.run("adequacy lole", units=units, daily=daily)


@pytest.mark.parametrize("peak", ["PECO=0.002", ["PECO=0.002"], {"PECO": 0.002}])
def test_a_repeated_option_takes_a_value_a_list_or_a_dictionary(peak):
    days = pd.DataFrame({"date": pd.date_range("2026-07-13", periods=5), "hour_ending": 18})
    given = {"customers": pd.DataFrame([LOCATION | {"comparable_day": "2026-07-10"}]), "peaks": days}
    result = loadrules.run("load plc", **given, meter=pd.DataFrame(meter(2, "2026-07-13", 5)), normalized_peak=peak)
    assert result.tables["next_registrations"]["plc_kw"].tolist() == [2]
    assert "comparable_day" not in result.tables["next_registrations"]
