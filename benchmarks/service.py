"""20 clients make 2,000 mixed requests on loopback while a forecast runs. Usage: service.py [DATABASE]."""

import random
import re
import subprocess
import sys
import tempfile
import time
from concurrent.futures import ThreadPoolExecutor
from functools import partial
from itertools import chain
from typing import NamedTuple

import httpx
import numpy as np

from loadrules.jobs.examples import FOLDER

CLIENTS = 20
REQUESTS_PER_CLIENT = 100
REQUESTS_PER_SUBMISSION = 25
FORECASTS = 8
"""Enough to keep the workers busy until the clients have finished."""
LOADRULES = [sys.executable, "-u", "-m", "loadrules"]


class Timing(NamedTuple):
    seconds: float
    succeeded: bool
    new_case_id: str | None


def example_uploads(folder, **patterns):
    """For each field, the example files that fit its pattern, as httpx takes them."""
    uploads = []
    for field, pattern in patterns.items():
        for path in sorted((FOLDER / folder).glob(pattern)):
            uploads.append((field, (path.name, path.read_bytes())))
    return uploads


DROP_FILES = example_uploads(
    "load-drop",
    registrations="registrations.csv",
    events="events.csv",
    meter="meter.csv",
    generation="generation.csv",
    weather="weather.csv",
)
FORECAST_FILES = example_uploads("forecast", load="load/*", weather="weather/*", stations="stations.csv")


def connect(url, token):
    return httpx.Client(base_url=f"{url}/api/v1", headers={"Authorization": f"Bearer {token}"}, timeout=60)


def status_of(client, case_id):
    return client.get(f"/cases/{case_id}").json()["runs"][0]["status"]


def wait_for(client, case_id, statuses):
    deadline = time.monotonic() + 600
    while status_of(client, case_id) not in statuses:
        assert time.monotonic() < deadline, status_of(client, case_id)
        time.sleep(0.2)


def act_as_client(url, token, finished_case_id, seed):
    """Mostly read, and now and then submit a load drop. Return the timing of each request."""
    paths = [
        "/cases?limit=20",
        f"/cases/{finished_case_id}",
        f"/cases/{finished_case_id}/runs/1",
        f"/cases/{finished_case_id}/runs/1/files/letter.pdf",
        "/queue?limit=20",
        "/rules/drop.drop_kw",
    ]
    client = connect(url, token)
    chance = random.Random(seed)
    timings = []
    for number in range(REQUESTS_PER_CLIENT):
        submits = number % REQUESTS_PER_SUBMISSION == 5
        start = time.perf_counter()
        if submits:
            response = client.post("/jobs/drop", files=DROP_FILES, data={"official": "yes"})
        else:
            response = client.get(chance.choice(paths))
        seconds = time.perf_counter() - start
        new_case_id = response.json().get("id") if submits else None
        timings.append(Timing(seconds, response.is_success, new_case_id))
    return timings


def measure(url, token):
    client = connect(url, token)
    finished_case_id = client.post("/jobs/drop", files=DROP_FILES).json()["id"]
    wait_for(client, finished_case_id, ["done"])

    forecast_ids = []
    for _ in range(FORECASTS):
        response = client.post("/jobs/forecast-run", files=FORECAST_FILES, data={"start_year": 2027, "years": 50})
        forecast_ids.append(response.json()["id"])
    wait_for(client, forecast_ids[0], ["running"])

    start = time.perf_counter()
    with ThreadPoolExecutor(CLIENTS) as pool:
        timings_by_client = pool.map(partial(act_as_client, url, token, finished_case_id), range(CLIENTS))
        timings = list(chain.from_iterable(timings_by_client))
    seconds = time.perf_counter() - start
    last_forecast_status = status_of(client, forecast_ids[-1])

    new_case_ids = [timing.new_case_id for timing in timings if timing.new_case_id]
    lost_cases = 0
    for case_id in new_case_ids:
        wait_for(client, case_id, ["done", "refused", "failed"])
        if client.get(f"/cases/{case_id}/runs/1/files/result.json").status_code != 200:
            lost_cases += 1

    errors = sum(not timing.succeeded for timing in timings)
    median_ms, p95_ms = 1000 * np.percentile([timing.seconds for timing in timings], [50, 95])
    print(f"{len(timings)} requests in {seconds:.0f} s, and the last forecast was then {last_forecast_status}")
    print(f"{errors} errors; {lost_cases} of {len(new_case_ids)} cases lost")
    print(f"median {median_ms:.0f} ms, 95th percentile {p95_ms:.0f} ms")


def main(database=None):
    with tempfile.TemporaryDirectory() as folder:
        database = database or f"{folder}/service.db"
        serve = [*LOADRULES, "serve", "--port=0", "--rate=100000", f"--database={database}"]
        make_token = [*LOADRULES, "access", "admin", "--token", f"--database={database}"]
        with subprocess.Popen(serve, stdout=subprocess.PIPE, text=True) as server:
            try:
                url = re.search(r"http://[\d.:]+\d", server.stdout.readline())[0]
                token = subprocess.check_output(make_token, text=True).strip()
                measure(url, token)
            finally:
                server.terminate()


if __name__ == "__main__":
    main(*sys.argv[1:])
