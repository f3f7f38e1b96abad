"""Fitted figures may move in their last digits from one machine to the next, and no further."""

import os
import subprocess
import sys

import numpy as np
import pytest

from loadrules.forecast import regression
from loadrules.verification.sentences import differ_only_in_last_digits, may_be_a_rewording
from loadrules.verification.tolerance import is_within_tolerance
from tests.forecast.world import forecast, one_zone
from tests.support import STORED, verdict
from tests.verification import forgery

FORECAST = STORED / "0.1.0/forecast-normalize.pdf"


@pytest.mark.parametrize(
    ("name", "stated", "recomputed", "is_within"),
    [
        ("coefficient", "0.123456", "0.123457", True),
        ("coefficient", "0.123456", "0.123458", False),
        ("coefficient", "-28.713731", "-28.71373", True),
        ("p50_mw", "15407.769", "15407.784", True),
        ("p50_mw", "15407.769", "15407.785", False),
        ("irm", "0.5", "0.6", False),
        ("irm", "0.17", "0.18", False),
        ("exposure_usd", "785.55", "785.56", True),
        ("exposure_usd", "785.55", "785.57", False),
        ("lolp", "1.2e-17", "0.0", True),
        ("lolp", "1.2e-07", "2.4e-07", False),
        ("coefficients.t", "0.119634", "0.119646", True),
        ("coefficients.t", "1.95", "1.97", False),
        ("hours", "8760", "8761", False),
        ("coefficient", "", "0.000001", False),
    ],
)
def test_the_tolerance(name, stated, recomputed, is_within):
    assert is_within_tolerance(name, stated, recomputed) == is_within


def test_sentences_are_compared_by_their_figures():
    assert may_be_a_rewording("fell 1,790.000 kW short on 2026-07-15", "was short by 1790 kW, 2026-07-15")
    assert not may_be_a_rewording("a change of -5 MW", "a change of 5 MW")
    assert not may_be_a_rewording("15,408 MW", "15,409 MW")
    assert differ_only_in_last_digits("15,408 MW", "15,409 MW")
    assert not differ_only_in_last_digits("15,408 MW", "15,410 MW")
    assert not may_be_a_rewording("5 MW, which is waived", "5 MW")


@pytest.mark.slow
@pytest.mark.parametrize(("job", "threads"), [("forecast-run", "1"), ("forecast-backtest", "1"), ("forecast-run", "2")])
def test_a_forecast_verifies_with_any_number_of_threads(job, threads):
    command = [sys.executable, "-m", "loadrules", "verify", "--strict", STORED / f"0.1.0/{job}.pdf"]
    ended = subprocess.run(command, env=os.environ | {"OPENBLAS_NUM_THREADS": threads}, capture_output=True, text=True)
    assert ended.returncode == 0, ended.stdout


@pytest.mark.slow
def test_the_reference_and_the_verdict_do_not_depend_on_the_last_digits(monkeypatch):
    here = forecast(*one_zone(), "--date=2027-02-01", out="here", pdf=True)
    exact_inverse = np.linalg.pinv
    monkeypatch.setattr(regression.np.linalg, "pinv", lambda *given, **how: exact_inverse(*given, **how) * (1 + 1e-9))
    elsewhere = forecast(*one_zone(), "--date=2027-02-01", out="elsewhere")
    assert elsewhere.json["tables"] != here.json["tables"]
    assert elsewhere.json["reference"] == here.json["reference"]
    assert "differ in the last digits" in verdict("here/letter.pdf", status=0)


@pytest.mark.slow
@pytest.mark.parametrize(
    ("old", "new", "said"),
    [("16039.814", "16039.914", "the letter has '16039.914'"), ("is 16,040 MW", "is 16,041 MW", "The headline")],
)
def test_a_forecast_changed_by_more_than_that_fails(old, new, said):
    carried = forgery.with_result_changed(FORECAST, old, new)
    assert said in verdict(forgery.printed(forgery.html_for(FORECAST, carried), carried), status=1)
