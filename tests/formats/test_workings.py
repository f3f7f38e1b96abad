"""The facts behind a run's figures come back from their file as they went in."""

from fractions import Fraction

import pandas as pd
import pytest

from loadrules.calculators.calculation import Working
from loadrules.core.exact import Exact
from loadrules.core.frames import records
from loadrules.formats import workings


@pytest.mark.parametrize("rows_at_once", [1, 2, 100])
def test_facts_come_back_exactly_however_many_parts_they_are_written_in(monkeypatch, rows_at_once):
    monkeypatch.setattr(workings, "_ROWS_AT_ONCE", rows_at_once)
    facts = {
        "location_id": pd.array(["L1", "L2", None], dtype="str"),
        "season": pd.Categorical([None, "summer", "non_summer"]),
        "required": pd.array([None, None, True], dtype="boolean"),
        "load_kw": Exact.of([None, "0", "1000.125"]),
        "beyond_int64": Exact.of([1, None, Fraction(10**30, 7**25)]),
    }
    working = Working("drop", 39, pd.DataFrame(facts), keys=["location_id"], figures=["drop_kw"])

    read = workings.read_working(workings.working_bytes(working))

    assert (read.area, read.revision, read.keys, read.figures) == ("drop", 39, ["location_id"], ["drop_kw"])
    assert records(read.facts) == records(working.facts)
