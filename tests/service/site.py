"""A service for tests, with made-up users, and a real one on loopback."""

import os
import re
import signal
import subprocess
import sys
import time
from contextlib import contextmanager, suppress
from pathlib import Path

import pytest
from fastapi.testclient import TestClient

from loadrules.jobs.examples import FOLDER
from loadrules.runner.settings import Settings
from loadrules.service import accounts
from loadrules.service.app import create_app
from loadrules.service.guards import COOKIE, Service, csrf_token
from loadrules.service.store import Store
from loadrules.service.workers import Workers
from tests.support import CASES

USERS = {"admin": ("Desk", "administrator"), "staff": ("Desk", "staff"), "colleague": ("Desk", "staff")}
USERS |= {"river": ("River", "submitter"), "ridge": ("Ridge", "submitter")}
DROP = {name: CASES / "load-drop" / f"{name}.csv" for name in ("registrations", "events", "meter")}
RIVER, RIDGE, ASSUMPTIONS = (FOLDER / "large-load" / f"{name}.yaml" for name in ("river", "ridge", "assumptions"))


def lacking(reason):
    (pytest.fail if os.environ.get("CI") else pytest.skip)(reason)


class Caller:
    """One user of the API. Paths are under /api/v1, and a field that is a path is uploaded."""

    def __init__(self, client, token):
        self.client, self.headers = client, {"Authorization": f"Bearer {token}"}

    def get(self, path, status=200, **params):
        response = self.client.get(f"/api/v1{path}", params=params or None, headers=self.headers)
        assert response.status_code == status, response.text
        return (
            response.json()
            if "json" in response.headers["content-type"] and "/files/" not in path
            else response.content
        )

    def post(self, path, status=range(200, 300), key=None, **fields):
        listed = [
            (name, one) for name, value in fields.items() for one in (value if isinstance(value, list) else [value])
        ]
        files = [
            (name, (one.name, one.read_bytes()) if isinstance(one, Path) else (None, str(one))) for name, one in listed
        ]
        headers = self.headers | ({"Idempotency-Key": key} if key else {})
        response = self.client.post(f"/api/v1{path}", files=files or None, headers=headers)
        assert response.status_code in (status if isinstance(status, range) else [status]), response.text
        return response.json()

    def case(self, case):
        return self.get(f"/cases/{case['id']}")

    def step(self, case, name, **fields):
        return self.post(f"/cases/{case['id']}/{name}", **{"version": self.case(case)["version"]} | fields)

    def file(self, case, name, run=None, **options):
        return self.get(
            f"/cases/{case['id']}/runs/{run or self.case(case)['runs'][-1]['number']}/files/{name}", **options
        )


def add_users(store):
    with store.session(writes=True) as session:
        for name, (organization, role) in USERS.items():
            if not accounts.named(session, name):
                accounts.add_user(session, "test", accounts.NewUser(name=name, organization=organization, role=role))
        return {name: accounts.grant(session, accounts.named(session, name), "token") for name in USERS}


class Site:
    def __init__(self, database, **limits):
        self.database, self.store = database, Store(database).upgraded()
        self.app, self.tokens = create_app(Service(self.store, **limits)), add_users(self.store)
        self.client = TestClient(self.app, follow_redirects=False)
        self.workers = Workers(self.store, Settings(organization="The Made-up Desk", signatory="The Secretary"))
        for name, token in self.tokens.items():
            setattr(self, name, Caller(self.client, token))

    def work(self):
        while self.workers.work_once():
            pass

    def browser(self, name):
        """A client that is signed in, and its CSRF field."""
        with self.store.session(writes=True) as session:
            secret = accounts.grant(session, accounts.named(session, name), "cookie")
        return TestClient(self.app, cookies={COOKIE: secret}, follow_redirects=False), {"csrf": csrf_token(secret)}


@contextmanager
def serving(database, *words):
    """The real command in a process group of its own, which is killed whole at the end. Gives its address and link."""
    command = [sys.executable, "-u", "-m", "loadrules", "serve", "--port=0", f"--database={database}", *words]
    log = Path(f"serve-{time.monotonic_ns()}.log")
    with log.open("w") as file:
        process = subprocess.Popen(command, stdout=file, stderr=subprocess.STDOUT, start_new_session=True)
    try:
        until(lambda: "Ctrl+C" in log.read_text() or process.poll() is not None)
        yield process, re.search(r"http://[\d.:]+\d", log.read_text())[0], log
    finally:
        with suppress(ProcessLookupError):
            os.killpg(process.pid, signal.SIGKILL)
        process.wait()


def until(condition, seconds=240):
    deadline = time.monotonic() + seconds
    while not (value := condition()):
        assert time.monotonic() < deadline, "it never happened"
        time.sleep(0.05)
    return value
