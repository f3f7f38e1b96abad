from datetime import date

import pytest

from loadrules.engine.rulebook import shipped
from loadrules.formats.source import collect
from loadrules.jobs import catalog
from loadrules.runner.request import Request
from tests.support import CASES


@pytest.fixture(scope="session")
def worked_drop():
    """The determination of the worked load-drop case.

    R1 is one FSL site, A, with a PLC of 1,070 kW and a loss factor of 1.07. In the event `summer` it meters 400 kW in
    HE15 and 1,000 kW in HE16, so it drops 642 kW and then nothing, and delivers 321 kW of the 500 kW committed.
    """
    job = catalog.job_named("drop")
    files = {name: collect(str(CASES / f"load-drop/{name}.csv")) for name in ("registrations", "events", "meter")}
    return Request(job, files, {}, shipped(*job.areas), date(2027, 2, 1)).determine()
