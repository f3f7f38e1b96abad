"""20 clients make 2,000 mixed requests on loopback while a forecast runs. Usage: service.py [DATABASE]."""

import random
import re
import subprocess
import sys
import tempfile
import time
from concurrent.futures import ThreadPoolExecutor

import httpx
import numpy as np

from loadrules.jobs.examples import FOLDER

CLIENTS, REQUESTS = 20, 2000
COMMAND = [sys.executable, "-u", "-m", "loadrules"]


def files(folder, **names):
    return [
        (field, (path.name, path.read_bytes()))
        for field, pattern in names.items()
        for path in sorted((FOLDER / folder).glob(pattern))
    ]


def wait(client, case, statuses):
    deadline = time.monotonic() + 600
    while (status := client.get(f"/cases/{case}").json()["runs"][0]["status"]) not in statuses:
        assert time.monotonic() < deadline, status
        time.sleep(0.2)


def measure(url, token):
    def connect():
        return httpx.Client(base_url=f"{url}/api/v1", headers={"Authorization": f"Bearer {token}"}, timeout=60)

    client, drop = (
        connect(),
        files("load-drop", **{n: f"{n}.csv" for n in ("registrations", "events", "meter", "generation", "weather")}),
    )
    done = client.post("/jobs/drop", files=drop).json()["id"]
    wait(client, done, ["done"])
    inputs = files("forecast", load="load/*", weather="weather/*", stations="stations.csv")
    forecasts = [
        client.post("/jobs/forecast-run", files=inputs, data={"start_year": 2027, "years": 50}).json()["id"]
        for _ in range(8)
    ]
    wait(client, forecasts[0], ["running"])
    reads = [
        "/cases?limit=20",
        f"/cases/{done}",
        f"/cases/{done}/runs/1",
        f"/cases/{done}/runs/1/files/letter.pdf",
        "/queue?limit=20",
        "/rules/drop.drop_kw",
    ]

    def visit(number):
        own, choices, rows = connect(), random.Random(number), []
        for step in range(REQUESTS // CLIENTS):
            start, submits = time.perf_counter(), step % 25 == 5
            answer = (
                own.post("/jobs/drop", files=drop, data={"official": "yes"})
                if submits
                else own.get(choices.choice(reads))
            )
            rows.append((time.perf_counter() - start, answer.is_success, answer.json().get("id") if submits else None))
        return rows

    start = time.perf_counter()
    with ThreadPoolExecutor(CLIENTS) as pool:
        rows = [row for own in pool.map(visit, range(CLIENTS)) for row in own]
    seconds, still = time.perf_counter() - start, client.get(f"/cases/{forecasts[-1]}").json()["runs"][0]["status"]
    made = [id for *_, id in rows if id]
    for id in made:
        wait(client, id, ["done", "refused", "failed"])
    lost = sum(client.get(f"/cases/{id}/runs/1/files/result.json").status_code != 200 for id in made)
    middle, high = 1000 * np.percentile([row[0] for row in rows], [50, 95])
    print(f"{len(rows)} requests in {seconds:.0f} s, and the last forecast was then {still}")
    print(f"{sum(not row[1] for row in rows)} errors; {lost} of {len(made)} cases lost")
    print(f"median {middle:.0f} ms, 95th percentile {high:.0f} ms")


def main(database=None):
    with tempfile.TemporaryDirectory() as folder:
        option = f"--database={database or f'{folder}/service.db'}"
        with subprocess.Popen(
            [*COMMAND, "serve", "--port=0", "--rate=100000", option], stdout=subprocess.PIPE, text=True
        ) as server:
            try:
                url = re.search(r"http://[\d.:]+\d", server.stdout.readline())[0]
                measure(
                    url, subprocess.check_output([*COMMAND, "access", "admin", "--token", option], text=True).strip()
                )
            finally:
                server.terminate()


if __name__ == "__main__":
    main(*sys.argv[1:])
