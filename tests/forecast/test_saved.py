"""Saved models: they give the same forecast again, and are refused where they would not."""

import gzip
import json

import pytest

from loadrules.forecast.saved import changed_rules, rule_digests
from loadrules.formats.forecast import model_bytes, read_models
from loadrules.formats.read_context import ReadContext
from loadrules.formats.source import Source
from tests.forecast.direct import base_forecast, forecast_rules, inputs, refused, rule_context, run
from tests.forecast.world import weather
from tests.support import STORED


def read(content):
    return read_models(Source("model.json", content), ReadContext())


@pytest.fixture(scope="module")
def format_1():
    """The bytes of a released model.json, which is the fit of `true_load`."""
    return gzip.decompress((STORED / "model-1.json.gz").read_bytes())


@pytest.mark.parametrize("model", ["pjm", "best"])
def test_a_saved_model_gives_the_same_forecast(model):
    first = base_forecast() if model == "pjm" else run(inputs(model=model), years=5)
    saved = read(model_bytes(first.saved))
    again = run(inputs(saved=saved), years=5)
    assert again.tables["peaks"].equals(first.tables["peaks"])
    assert not again.findings("model_rules_changed")
    assert changed_rules(saved, forecast_rules(cooling_base="60")) == ["forecast.cooling_base"]


def test_a_model_run_under_other_rules_gets_a_finding():
    changed = run(inputs(saved=base_forecast().saved, weather_years=[2018]), context=rule_context(cooling_base="60"))
    assert "forecast.cooling_base" in changed.findings("model_rules_changed")[0]


def test_a_model_of_format_1_still_runs(format_1):
    forecast = run(inputs(saved=read(format_1)))
    assert forecast.peak("BGE", 2019) == pytest.approx(base_forecast().peak("BGE", 2019), abs=0.1)


def test_a_model_of_format_1_is_written_as_it_was_read(format_1):
    # `without` is optional in this format, and the stored model has none.
    assert model_bytes(read(format_1)).replace(b'"without":[],', b"") == format_1


def test_the_rules_behind_a_stored_model_have_not_been_reworded(format_1):
    """Any change in the text of these formulas and parameters would make every user's saved model warn."""
    stored_digests = read(format_1).rules
    assert "forecast.cooling_base" in stored_digests
    assert stored_digests.items() <= rule_digests(forecast_rules()).items()


def test_a_file_that_is_no_sound_model_is_refused(format_1):
    saved = json.loads(format_1)
    assert "not a saved model that this release" in refused(read, json.dumps(saved | {"format_version": 2}).encode())
    assert "not a saved model" in refused(read, json.dumps(saved | {"job": "forecast run"}).encode())
    saved["zones"]["BGE"]["variables"]["HD1"]["coefficients"].pop()
    assert "lacks some coefficients" in refused(read, json.dumps(saved).encode())


def test_weather_that_does_not_suit_a_saved_model_is_refused():
    saved = base_forecast().saved
    dry = weather().loc["2018":, ["temp_f"]]
    assert "uses rh_pct" in refused(run, inputs(weathers={"BWI": dry}, saved=saved))
    other_station = [{"zone": "BGE", "station": "DRY", "weight": 1}]
    assert "other stations" in refused(run, inputs(weathers={"DRY": dry}, stations=other_station, saved=saved))
