"""The forecast's files and options, and a few whole commands that pass their results to one another."""

from fractions import Fraction

import pytest

from loadrules.core.errors import BadValueError
from loadrules.formats.forecast import read_adjustments, read_programs
from loadrules.formats.read_context import ReadContext
from loadrules.formats.source import Source
from loadrules.jobs.forecast import parse_years
from tests.forecast.direct import refused
from tests.forecast.sector_world import ECONOMY, true_sales
from tests.forecast.world import forecast, one_zone, true_load, weather
from tests.support import CASES, Output, loadrules, pdf_text, refusal, write

PROGRAM = "name: A\nzone: BGE\nthi_trigger: 92\nmonths: [7]\nhours_ending: [15, 16, 17]\nparticipating_mw: 50\n"
RATING = '{"job": "peak-shaving rate", "program": "A", "rolling_rating": 0.8}'
COMMITMENTS = "zone,delivery_year,product,committed_mw,forecast_peak_mw\nBGE,2018/19,Annual,100,2000"


def one_year():
    """The options for one year of BGE's load and weather."""
    frame = weather().loc["2018":]
    return one_zone(true_load(frame), frame)


def test_weather_years_are_a_list_of_years_and_spans():
    assert parse_years("2015, 2010,2012-2013,2013:2014") == [2010, 2012, 2013, 2014, 2015]


@pytest.mark.parametrize("text", ["2018-2014", "18", "2010,", "2010-"])
def test_anything_else_is_not_a_list_of_years(text):
    with pytest.raises(BadValueError, match="not a list of years"):
        parse_years(text)


def test_adjustments_may_have_a_column_for_each_year():
    adjustments = read_adjustments([Source("b9.csv", b"zone,2020,2022\nBGE,100,300\nRTO,100,300")], ReadContext())
    assert adjustments[["zone", "year", "total_mw"]].to_numpy().tolist() == [["BGE", 2020, 100], ["BGE", 2022, 300]]


def test_a_rating_stands_in_its_own_file_or_in_the_programs():
    def read(program, *ratings):
        sources = [Source("rating.json", rating.encode()) for rating in ratings]
        return read_programs([Source("program.yaml", program.encode())], sources, ReadContext())

    [rated] = read(PROGRAM, RATING)
    assert rated.rating == Fraction("0.8")
    assert read(f"{PROGRAM}rating: 0.8") == [rated]
    assert "fits no program" in refused(read, PROGRAM.replace("name: A", "name: B"), RATING)


def test_a_run_reads_every_layer_and_can_be_explained_and_repeated():
    *_, weather_option, weather_file = words = one_year()
    layers = [
        *("--adjustments", write("b9.csv", "zone,2020\nBGE,100")),
        *("--peak-shaving", write("program.yaml", PROGRAM)),
        *("--ratings", write("rating.json", RATING)),
        *("--resources", write("resources.csv", "zone,year,battery_mw\nBGE,2019,10")),
    ]
    commitments = write("commitments.csv", COMMITMENTS)
    non_zone = write("non-zone.csv", "zone,year,name,mw\nBGE,2019,Railway,30")
    output = forecast(*words, *layers, "--commitments", commitments, "--non-zone", non_zone)
    summer_mw = output.numbers("rto", "summer_p50_mw")
    assert output.numbers("large_loads", "above_embedded_mw") == [0, 100]
    assert output.numbers("demand_response", "mw") == pytest.approx([0.05 * mw for mw in summer_mw], abs=0.001)
    assert output.numbers("rpm_peaks", "rpm_peak_mw") == pytest.approx([mw + 30 for mw in summer_mw])
    assert not output.findings("program_unrated")
    assert "season_mw" in loadrules("explain", "out", "BGE/2019/7/ncp/p50_mw").stdout

    again = forecast("--fitted=out/model.json", weather_option, weather_file, *layers, out="again")
    assert again.rows("peaks") == output.rows("peaks")
    run = ["forecast", "run", "--start-year=2019", weather_option, weather_file]
    assert "not a saved model" in refusal(*run, "--fitted=out/result.json")
    assert "One of --load and --fitted" in refusal(*run)
    assert "It shapes the fit" in refusal(*run, "--fitted=out/model.json", "--model=best")


def test_the_indexes_of_the_sector_models_go_into_a_run():
    *_, weather_option, weather_file = words = one_zone(true_load(weather().loc["2018":]), weather().loc["2016":])
    tables = ["--sales", write("sales.csv", true_sales()), "--economy", write("economy.csv", ECONOMY)]
    Output("forecast", "sectors", *tables, weather_option, weather_file, "--last-year=2020", out="sectors")
    assert forecast(*words, "--indexes=sectors/indexes.csv").json["growth"] == "indexes"


def test_a_reviews_adjustments_go_in_as_they_stand():
    folder = CASES / "large-load"
    submission = [folder / "submission.yaml", "--assumptions", folder / "assumptions.yaml"]
    last_row = Output("large-load", "review", *submission, out="review").rows("adjustments")[-1]
    zone = last_row["zone"]
    _, load_file, *weather_words = one_year()
    write("map.csv", [{"zone": zone, "station": "BWI", "weight": 1}])
    words = [f"--load={zone}={load_file}", *weather_words, "--stations=map.csv", "--adjustments=review/adjustments.csv"]
    output = forecast(*words, start=last_row["year"], years=1)
    assert output.column("large_loads", "total_mw") == [last_row["total_mw"]]


@pytest.mark.slow
def test_the_letter_has_its_sections():
    forecast(*one_zone(), "--commitments", write("commitments.csv", COMMITMENTS), pdf=True)
    letter = pdf_text("out/letter.pdf")
    for heading in ("DR and PRD", "Backtest", "Net energy"):
        assert heading in letter
