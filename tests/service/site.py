"""A service for tests, with made-up users, and the real command on loopback."""

import copy
import json
import os
import re
import signal
import subprocess
import sys
import time
from contextlib import contextmanager, suppress
from functools import cache
from pathlib import Path
from typing import NamedTuple

import pytest
from fastapi.testclient import TestClient
from starlette.datastructures import State

from loadrules.jobs.examples import FOLDER
from loadrules.runner.settings import Settings
from loadrules.service import accounts, work
from loadrules.service.run_files import CHARTS_FILE
from loadrules.service.store import Store
from loadrules.service.web.app import create_app
from loadrules.service.web.context import Service
from loadrules.service.web.guards import COOKIE_NAME, csrf_token
from loadrules.service.work import WorkerOutput
from loadrules.service.workers import Workers
from tests.support import CASES

USERS = {
    "admin": ("Desk", "administrator"),
    "staff": ("Desk", "staff"),
    "colleague": ("Desk", "staff"),
    "river": ("River", "submitter"),
    "ridge": ("Ridge", "submitter"),
}
PASSWORD = "correct horse battery"
DESK_SETTINGS = Settings(organization="The Made-up Desk", signatory="The Secretary")

DROP = {name: CASES / "load-drop" / f"{name}.csv" for name in ("registrations", "events", "meter")}
RIVER = FOLDER / "large-load" / "river.yaml"
RIDGE = FOLDER / "large-load" / "ridge.yaml"
ASSUMPTIONS = FOLDER / "large-load" / "assumptions.yaml"


def lacking(reason):
    """Skip a test that needs something which this machine lacks. CI must lack nothing."""
    if os.environ.get("CI"):
        pytest.fail(reason)
    pytest.skip(reason)


class ApiClient:
    """One user of the API. Paths are under /api/v1. Each call asserts its status: by default, any success."""

    def __init__(self, client, token):
        self.client = client
        self.headers = {"Authorization": f"Bearer {token}"}

    def get(self, path, status=200, **params):
        response = self.client.get(f"/api/v1{path}", params=params or None, headers=self.headers)
        assert response.status_code == status, response.text
        return response.content if "/files/" in path else response.json()

    def post(self, path, status=range(200, 300), key=None, **fields):
        """A field that is a path is uploaded, and one that is a list is repeated."""
        parts = []
        for name, values in fields.items():
            for value in values if isinstance(values, list) else [values]:
                part = (value.name, value.read_bytes()) if isinstance(value, Path) else (None, str(value))
                parts.append((name, part))
        headers = self.headers | ({"Idempotency-Key": key} if key else {})
        response = self.client.post(f"/api/v1{path}", files=parts or None, headers=headers)
        assert response.status_code in (status if isinstance(status, range) else [status]), response.text
        return response.json()

    def submit_drop(self, **fields):
        """Submit the worked load drop for a determination."""
        return self.post("/jobs/drop", official="yes", **DROP | fields)

    def submit_large_load(self, submission, **fields):
        return self.post("/jobs/large-load-review", official="yes", submissions=submission, **fields)

    def case(self, case):
        """The case as it now is."""
        return self.get(f"/cases/{case['id']}")

    def latest_run(self, case):
        return self.case(case)["runs"][-1]

    def run_detail(self, case, number=1):
        return self.get(f"/cases/{case['id']}/runs/{number}")

    def step(self, case, name, **fields):
        """Take a step on the case's present version, unless another is named."""
        version = self.case(case)["version"]
        return self.post(f"/cases/{case['id']}/{name}", **{"version": version} | fields)

    def file(self, case, name, run=None, status=200):
        number = run or self.latest_run(case)["number"]
        return self.get(f"/cases/{case['id']}/runs/{number}/files/{name}", status=status)


def cause_of(refusal_or_run):
    return refusal_or_run["faults"][0]["cause"]


def add_users(store):
    """Add any of the made-up users that are missing, and return a new token for each."""
    tokens = {}
    with store.session(writes=True) as session:
        for name, (organization, role) in USERS.items():
            user = accounts.find_user(session, name)
            if not user:
                new_user = accounts.NewUser(name=name, organization=organization, role=role)
                user = accounts.add_user(session, new_user, by="test").user
            tokens[name] = accounts.new_credential(session, user, "token")
    return tokens


def made_up_output(task, outcome="compliant"):
    """What a worker might make, without calculating anything. Each task's letter is different."""
    result = {
        "outcome": outcome,
        "revision": 39,
        "findings": [],
        "tables": {"figures.csv": ""},
        "read_as": [],
        "rules_applied": [],
        "unconfirmed": [],
    }
    outputs = {
        "result.json": json.dumps(result).encode(),
        "figures.csv": b"name,kw\nA,1\n",
        "letter.pdf": f"{task.purpose} {task.order}".encode(),
        CHARTS_FILE: b"[]",
    }
    return WorkerOutput("done", outcome=outcome, headline="A made-up result.", outputs=outputs)


@cache
def _first_app():
    return create_app(Service(store=None))


def _app_for(service):
    """FastAPI is slow to prepare its routes, so all the tests' apps share one set."""
    app = copy.copy(_first_app())
    app.state = State({"service": service})
    return app


class Site:
    """A service with no server. Each made-up user is an attribute, such as `site.river`.

    Runs wait in the queue until the test calls `pretend_to_work`, `work` or `work_in_processes`. Use the first of
    these that will do, since each is slower than the one before.
    """

    def __init__(self, database, **limits):
        self.database = database
        self.store = Store(database).upgraded()
        self.app = _app_for(Service(self.store, **limits))
        self.client = TestClient(self.app, follow_redirects=False)
        self.workers = Workers(self.store, DESK_SETTINGS)
        self.tokens = add_users(self.store)
        for name, token in self.tokens.items():
            setattr(self, name, ApiClient(self.client, token))

    def pretend_to_work(self, perform=made_up_output):
        """Finish each waiting run with `perform(task)`, and return the tasks."""
        tasks = []
        while claimed := self.workers.claim():
            self.workers.finish(claimed, perform(claimed.task))
            tasks.append(claimed.task)
        return tasks

    def work(self):
        """Really calculate each waiting run, but in this process."""
        self.pretend_to_work(work.perform)

    def work_in_processes(self):
        while self.workers.do_next_run():
            pass

    def browser(self, name):
        """A client for the pages, which is signed in. Its `csrf` is the field that each of its forms must send."""
        with self.store.session(writes=True) as session:
            secret = accounts.new_credential(session, accounts.find_user(session, name), "cookie")
        browser = TestClient(self.app, cookies={COOKIE_NAME: secret}, follow_redirects=False)
        browser.csrf = {"csrf": csrf_token(secret)}
        return browser


class Server(NamedTuple):
    process: subprocess.Popen
    url: str
    log: Path


@contextmanager
def serving(database, *options):
    """Run `loadrules serve` in a process group of its own, which is killed whole at the end."""
    command = [sys.executable, "-u", "-m", "loadrules", "serve", "--port=0", f"--database={database}", *options]
    log = Path(f"serve-{time.monotonic_ns()}.log")
    with log.open("w") as file:
        process = subprocess.Popen(command, stdout=file, stderr=subprocess.STDOUT, start_new_session=True)
    try:
        until(lambda: "Ctrl+C" in log.read_text() or process.poll() is not None)
        url = re.search(r"http://[\d.:]+\d", log.read_text())[0]
        yield Server(process, url, log)
    finally:
        with suppress(ProcessLookupError):
            os.killpg(process.pid, signal.SIGKILL)
        process.wait()


def until(condition, seconds=240):
    """Wait for a function to return something true, and return that."""
    deadline = time.monotonic() + seconds
    while not (value := condition()):
        assert time.monotonic() < deadline, "it never happened"
        time.sleep(0.05)
    return value
