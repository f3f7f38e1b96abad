"""The adequacy jobs as whole commands: that files and options reach the calculators, and results come back."""

import pandas as pd
import pytest

from loadrules.formats.read_context import ReadContext
from loadrules.formats.source import collect
from loadrules.jobs.adequacy import STUDY
from tests.calculators.adequacy.builders import like_units, seasonal_load, unit
from tests.calculators.adequacy.by_hand import (
    INSTALLED_MW,
    assert_dr_shares_follow_section_5,
    median_summer_peak,
    six_hour_share,
)
from tests.forecast import world
from tests.support import Output, loadrules, pdf_text, refusal, write


def write_load(name, hourly_mw):
    ends = (hourly_mw.index + pd.Timedelta(hours=1)).tz_convert(None).to_numpy().astype("datetime64[s]")
    pd.DataFrame({"interval_end": ends.astype(str) + "Z", "mw": hourly_mw.to_numpy()}).to_csv(name, index=False)
    return name


@pytest.fixture
def area_files():
    return ["--units", write("units.csv", like_units()), "--load", write_load("BGE.csv", seasonal_load())]


def test_lole_of_two_areas():
    words = [
        *("--units", write("ours.csv", [unit("a", 100, plant_type="Diesel")])),
        *("--classes", write("classes.csv", "unit_type,eford\nDiesel,0.1")),
        *("--derates", write("derates.csv", "unit,outage_mw,probability\na,30,0.3")),
        *("--hourly", write("load.csv", "mw\n1")),
        *("--world-units", write("theirs.csv", [unit("b", 100, 0.2)])),
        *("--world-load", write("their_load.csv", "mw\n50")),
    ]
    result = Output("adequacy", "lole", *words, "--tie=20", "--peak=80").json
    # The tie covers the derate while their unit is in, and never covers a full outage.
    assert result["lole_hours"] == pytest.approx(0.1 + 0.3 * 0.2)


def test_irm_at_a_target():
    units = write("units.csv", [unit(number, 100, 0.05) for number in range(10)])
    output = Output("adequacy", "irm", "--units", units, "--daily", write("load.csv", [{"mw": 1}] * 5), "--target=0.5")
    assert output.json["peak_mw"] == 900


def test_what_cannot_be_meant_is_refused():
    words = ["adequacy", "lole", "--daily", write("load.csv", "mw\n100"), "--units"]
    assert "from 0 to 1" in refusal(*words, write("units.csv", [unit("a", 100, 5)]))
    assert "Did you mean planned?" in refusal(*words, write("units.csv", [unit("a", 100, 0.1, status="planed")]))
    assert "units.csv, row 2, column forced_outage_rate" in refusal(*words, write("units.csv", [unit("a", 100)]))

    words.append(write("units.csv", [unit("a", 100, 0.1)]))
    assert "Give all three" in refusal(*words, "--tie=5")
    assert "Give one, and not both" in refusal(*words, "--hourly=load.csv")
    assert "no revision 39 of Manual 20" in refusal(*words, "--revision=39")
    assert "also at" in refusal(*words, "--units=units.csv")
    assert "from 1 to 7" in refusal(*words, "--set=days_a_week=8")


def test_a_study_with_a_forecast(area_files):
    forecast = write("peaks.csv", "area,year,period,basis,p50_mw,p90_mw\nRTO,2020,summer,ncp,2000,2100")
    options = ["--load-model=trend", "--maintenance=none", "--dr-mw=100", "--ee-mw=10"]
    output = Output("adequacy", "study", *area_files, "--forecast", forecast, *options)
    assert output.json["forecast_mw"] == 2000
    assert output.json["ee_unforced_mw"] == pytest.approx(output.json["dr_unforced_mw"] / 10, abs=0.001)
    assert output.column("sensitivities", "case")[-1] == "The PLOTS load model"
    assert not output.findings("unused_column")


def test_a_studys_second_area_is_read_whole_and_keeps_its_own_peak():
    two_days = seasonal_load().iloc[:48]
    files = {declared.name: [] for declared in STUDY.inputs} | {
        "units": collect(write("ours.csv", [unit("ours", 100, 0.1)])),
        "load": collect(write_load("BGE.csv", two_days)),
        "world_units": collect(write("theirs.csv", [unit("theirs", 100, 0.1)])),
        "world_load": collect(write_load("neighbours.csv", two_days)),
    }
    options = STUDY.options(
        area="BGE", peak="2000", world_peak="1900", tie="150", maintenance="risk", timezone_of=["neighbours.csv=UTC"]
    )
    reader = ReadContext(options)
    inputs = STUDY.read(files, options, reader)
    assert reader.timezone_names_used == {"neighbours.csv"}
    assert inputs.tie_mw == 150
    assert inputs.world.fleet_tables.units["unit"].tolist() == ["theirs"]
    assert (inputs.world.area, inputs.world.peak_mw, inputs.world.levelling) == ("RTO", 1900, "risk")
    # The second area's load need not be named after a PJM zone.
    assert {finding.rule for finding in reader.findings} == {"input.zone_from_name"}


def test_ceto_of_a_zone(area_files):
    options = ["--area=BGE", "--peak=3100", "--dr-mw=100", "--ee-mw=20", "--btm-mw=3", "--cetl=500"]
    result = Output("adequacy", "ceto", *area_files, *options).json
    assert result["net_peak_mw"] == 2983
    assert result["outcome"] == "fails"


@pytest.mark.slow
@pytest.mark.parametrize("area", ["RTO", "BGE"])
def test_dr_targets_agree_with_section_5_on_the_forecasts_own_scenarios(area):
    weather = world.weather()
    hourly_mw = world.true_load(weather)
    summers = [{"year": year, "normalized_mw": 1850, "forecast_mw": 1900} for year in range(2014, 2019)]
    files = ["--units", write("units.csv", like_units()), "--summers", write("summers.csv", summers)]
    options = ["--irm=0.2", "--set=rto_reserve_mw=30"] if area == "RTO" else ["--cetl=100", "--btm-mw=300"]
    words = [*files, *world.one_zone(hourly_mw), "--delivery-year=2021/22", "--area", area, *options]
    result = Output("adequacy", "dr-targets", *words).json

    scenarios = []
    for first_year, second_year in zip(world.scenarios(weather, 2021), world.scenarios(weather, 2022), strict=True):
        delivery_year = pd.concat([first_year["2021-06":], second_year[:"2022-05"]])
        scenarios.append(delivery_year.groupby(delivery_year.index.tz_localize(None).normalize()).max())
    daily_peaks = pd.DataFrame(scenarios)
    if area == "RTO":
        base_case = {"peak_mw": INSTALLED_MW / 1.2, "operating_reserve_mw": 30, "imports_mw": 0}
    else:
        base_case = {"peak_mw": median_summer_peak(daily_peaks) + 300, "operating_reserve_mw": 0, "imports_mw": 100}
    assert_dr_shares_follow_section_5(result, daily_peaks, **base_case)
    assert result["duration_target"] == pytest.approx(six_hour_share(hourly_mw, 1850, 1900), abs=1e-5)
    assert result["limited_target"] == min(result["duration_target"], result["interruption_target"])


@pytest.mark.slow
def test_a_studys_letter_says_that_the_method_is_old_and_verifies(area_files):
    Output("adequacy", "study", *area_files, "--peak=2000", pdf=True)
    assert "Manual 20, revision 4, of 2011. It is not the one that PJM uses today" in pdf_text("out/letter.pdf")
    loadrules("verify", "out/letter.pdf")


@pytest.mark.slow
def test_the_real_fleet_with_the_real_load(data):
    fleet = [f"--units={data}/adequacy/pjm/fleet.csv", f"--classes={data}/adequacy/pjm/class_rates.csv"]
    output = Output("adequacy", "study", *fleet, f"--load={data}/load/RTO.csv.gz")
    assert len(output.rows("units")) == 3505
    assert 0.12 < output.json["irm"] < 0.22  # PJM's own was 14% to 18% under this method, with help from outside
    assert "29,293.200 MW of wind, solar and batteries" in output.finding("variable_plants")
