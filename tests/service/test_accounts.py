"""Users, passwords, links and tokens."""

import re
from datetime import timedelta
from pathlib import Path

import pytest
from argon2 import PasswordHasher
from fastapi.testclient import TestClient

from loadrules.service import accounts
from loadrules.service.records import now
from tests.service.site import PASSWORD, ApiClient, cause_of
from tests.support import loadrules


@pytest.fixture
def quick_hashing(monkeypatch):
    monkeypatch.setattr(accounts, "_hasher", PasswordHasher(time_cost=1, memory_cost=8, parallelism=1))


def hidden_fields(browser, url):
    return dict(re.findall(r'type="hidden" name="(\w+)" value="([^"]*)"', browser.get(url).text))


def test_a_new_user_chooses_a_password_once_and_can_be_shut_out(site):
    user = site.admin.post("/users", name="New", organization="river", role="submitter")
    assert user["organization"] == "River"

    browser = TestClient(site.app)
    fields = hidden_fields(browser, user["link"])
    assert browser.post("/welcome", data=fields | {"password": "short"}).status_code == 422
    response = browser.post("/welcome", data=fields | {"password": PASSWORD}, follow_redirects=False)
    assert {"httponly", "samesite=lax"} <= set(response.headers["set-cookie"].lower().split("; "))
    assert "new, River" in browser.get("/").text
    assert browser.get(user["link"]).status_code == 403

    def new_token(label):
        return site.client.post("/api/v1/tokens", auth=("new", PASSWORD), json={"label": label}).json()["token"]

    tokens = [new_token("first"), new_token("second")]
    database = b"".join(path.read_bytes() for path in Path().glob("service.db*"))
    assert b"$argon2id$" in database
    for secret in (PASSWORD, *tokens, browser.cookies["loadrules"]):
        assert secret.encode() not in database
    assert site.client.get("/api/v1/me", auth=("new", PASSWORD)).status_code == 401

    first, second = (ApiClient(site.client, token) for token in tokens)
    site.client.delete(f"/api/v1/tokens/{first.get('/tokens')[0]['id']}", headers=first.headers)
    first.get("/me", status=401)
    second.get("/me")

    site.admin.post(f"/users/{user['id']}", active="no")
    second.get("/me", status=401)
    assert "Sign in" in browser.get("/").text


def test_the_last_administrator_stays_one(site):
    admin_path = f"/users/{site.admin.get('/me')['id']}"
    assert "last administrator" in cause_of(site.admin.post(admin_path, status=409, role="staff"))
    site.admin.post(admin_path, status=409, active="no")
    site.admin.post(f"/users/{site.staff.get('/me')['id']}", role="administrator")
    assert site.admin.post(admin_path, role="staff")["role"] == "staff"


def test_a_name_is_taken_whatever_its_capitals(site):
    site.admin.post("/users", status=409, name="RIVER", organization="Other", role="submitter")


def test_nobody_revokes_anothers_token(site):
    token = site.river.get("/tokens")[-1]
    assert site.client.delete(f"/api/v1/tokens/{token['id']}", headers=site.ridge.headers).status_code == 404
    site.river.get("/me")


@pytest.mark.parametrize(("kind", "lifetime"), [("cookie", timedelta(hours=12)), ("link", timedelta(days=3))])
def test_a_credential_expires_and_serves_only_as_its_own_kind(site, monkeypatch, kind, lifetime):
    minute = timedelta(minutes=1)
    with site.store.session(writes=True) as session:
        secret = accounts.new_credential(session, accounts.find_user(session, "river"), kind)
        assert accounts.valid_credential(session, "token", secret) is None
        monkeypatch.setattr(accounts, "now", lambda: now() + lifetime - minute)
        assert accounts.valid_credential(session, kind, secret).user.name == "river"
        monkeypatch.setattr(accounts, "now", lambda: now() + lifetime + minute)
        assert accounts.valid_credential(session, kind, secret) is None


def test_the_first_administrator_is_invited_only_until_someone_has_a_password(site, quick_hashing):
    with site.store.session(writes=True) as session:
        stale_secret = accounts.invite_first_administrator(session)
        fresh_secret = accounts.invite_first_administrator(session)
        assert accounts.valid_credential(session, "link", stale_secret) is None
        administrator = accounts.valid_credential(session, "link", fresh_secret).user
        accounts.set_password(session, administrator, PASSWORD)
        assert accounts.invite_first_administrator(session) is None


def test_a_new_password_needs_the_old_one_and_signs_other_browsers_out(site, quick_hashing):
    with site.store.session(writes=True) as session:
        accounts.set_password(session, accounts.find_user(session, "river"), PASSWORD)
    browser = site.browser("river")
    other_browser = site.browser("river")
    form = browser.csrf | {"password": "a different password"}

    assert browser.post("/account/password", data=form | {"current": "wrong"}).status_code == 401
    assert other_browser.get("/account").status_code == 200
    assert browser.post("/account/password", data=form | {"current": PASSWORD}).headers["location"] == "/"
    assert other_browser.get("/account").headers["location"] == "/sign-in"
    site.river.get("/me")


def test_sign_ins_are_throttled(site, quick_hashing):
    link = loadrules("access", "river", "--database", site.database).stdout.split()[-1]
    site.river.get("/me", status=401)

    browser = TestClient(site.app, base_url="https://testserver", follow_redirects=False)
    response = browser.post("/welcome", data=hidden_fields(browser, link) | {"password": PASSWORD})
    assert "secure" in response.headers["set-cookie"].lower()
    assert "max-age" in response.headers["strict-transport-security"]

    def sign_in(name, password):
        form = hidden_fields(browser, "/sign-in") | {"name": name, "password": password}
        return browser.post("/sign-in", data=form).status_code

    for _ in range(6):
        assert sign_in("river", PASSWORD) == 303
    assert sign_in("admin", "") == 401  # a user who has no password yet
    for _ in range(5):
        assert sign_in("river", "wrong") == 401
    assert sign_in("river", PASSWORD) == 429
