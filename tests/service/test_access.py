import re
from pathlib import Path

import pytest
from fastapi.testclient import TestClient

from loadrules.service import account_pages, api, desk, pages
from tests.service.site import DROP, Site
from tests.support import loadrules

PASSWORD = "correct horse battery"
OF_STAFF = r"/(queue|audit|reconciliations)$|/cases/\w+/(review|return|decide|withdraw|rerun|issue)$"


def routes(router, case, **more):
    """Each route's method, and its path with a real case put in."""
    fill = {"id": case["id"], "number": 1, "name:path": "result.json", "name": "drop"} | more
    for route in router.routes:
        for step in [*desk.STEPS, "cancel"] if "{step}" in route.path else [""]:
            path = re.sub(r"\{(.*?)\}", lambda m, step=step: str((fill | {"step": step})[m[1]]), route.path)
            yield from ((method, path) for method in route.methods)


def test_every_route_as_nobody_as_another_organization_and_as_a_lesser_role(site):
    case = site.river.post("/jobs/drop", official="yes", title="Confidential title", **DROP)
    site.work()
    query = {"subject": "B", "table": "hourly", "row": 0, "column": "drop_kw"}
    before = site.staff.case(case)
    own_cookie = site.browser("river")[0]
    described = site.client.get("/openapi.json").json()["paths"]
    assert {route.path.replace(":path", "") for route in api.router.routes} == described.keys() - {"/healthz"}

    def expect(send, path):
        is_of_case = f"/cases/{case['id']}" in path
        other = send("ridge")
        assert "Confidential title" not in other.text
        assert not is_of_case or other.status_code == 404, path
        if re.search(OF_STAFF, path) or "/users" in path:
            assert send("river").status_code == 403, path
        if "/users" in path:
            assert send("staff").status_code == 403, path

    for method, path in routes(api.router, case):
        for client, headers in ((site.client, {}), (site.client, {"Authorization": "Bearer wrong"}), (own_cookie, {})):
            assert client.request(method, path, params=query, headers=headers).status_code == 401, path
        expect(
            lambda name, m=method, p=path: site.client.request(m, p, params=query, headers=getattr(site, name).headers),
            path,
        )
    for method, path in [*routes(pages.router, case), *routes(account_pages.router, case)]:
        response = site.client.request(method, path, params=query)
        assert (response.status_code, response.headers.get("location")) in ((303, "/sign-in"), (401, None)), path
        if method == "POST":
            assert own_cookie.post(path, data={"csrf": "forged"}).status_code == 403, path

        def send(name, method=method, path=path):
            browser, csrf = site.browser(name)
            return browser.request(method, path, params=query, data=csrf if method == "POST" else None)

        expect(send, path)
    assert site.staff.case(case) == before
    assert {route.path for route in account_pages.open_router.routes} == {"/sign-in", "/welcome"}


def test_a_private_run_is_hidden_even_from_staff(site):
    case = site.river.post("/jobs/drop", **DROP)
    site.admin.get(f"/cases/{case['id']}", status=404)
    assert not site.admin.get("/cases")


def form(client, url):
    return dict(re.findall(r'type="hidden" name="(\w+)" value="([^"]*)"', client.get(url).text))


def test_a_new_user_chooses_a_password_once_and_can_be_shut_out(site):
    user, browser = site.admin.post("/users", name="New", organization="river", role="submitter"), TestClient(site.app)
    assert user["organization"] == "River"
    fields = form(browser, user["link"])
    assert browser.post("/welcome", data=fields | {"password": "short"}).status_code == 422
    response = browser.post("/welcome", data=fields | {"password": PASSWORD}, follow_redirects=False)
    assert {"httponly", "samesite=lax"} <= set(response.headers["set-cookie"].lower().split("; "))
    assert "new, River" in browser.get("/").text
    assert browser.get(user["link"]).status_code == 403
    tokens = [
        site.client.post("/api/v1/tokens", auth=("new", PASSWORD), json={"label": n}).json()["token"] for n in "ab"
    ]
    first, second = ({"Authorization": f"Bearer {token}"} for token in tokens)
    stored = b"".join(path.read_bytes() for path in Path().glob("service.db*"))
    assert b"$argon2id$" in stored
    assert not any(secret.encode() in stored for secret in (PASSWORD, *tokens, browser.cookies["loadrules"]))
    assert site.client.get("/api/v1/me", auth=("new", PASSWORD)).status_code == 401
    site.client.delete(
        f"/api/v1/tokens/{site.client.get('/api/v1/tokens', headers=first).json()[0]['id']}", headers=first
    )
    assert [site.client.get("/api/v1/me", headers=own).status_code for own in (first, second)] == [401, 200]
    site.admin.post(f"/users/{user['id']}", active="no")
    assert site.client.get("/api/v1/me", headers=second).status_code == 401
    assert "Sign in" in browser.get("/").text
    site.admin.post(f"/users/{site.admin.get('/me')['id']}", status=409, role="staff")


def test_sign_ins_are_throttled(site):
    browser = TestClient(site.app, base_url="https://testserver", follow_redirects=False)
    link = loadrules("access", "river", "--database", site.database).stdout.split()[-1]
    site.river.get("/me", status=401)
    response = browser.post("/welcome", data=form(browser, link) | {"password": PASSWORD})
    assert "secure" in response.headers["set-cookie"].lower()
    assert "max-age" in response.headers["strict-transport-security"]

    def sign_in(password, name="river"):
        return browser.post(
            "/sign-in", data=form(browser, "/sign-in") | {"name": name, "password": password}
        ).status_code

    assert [sign_in(PASSWORD) for _ in range(6)] == [303] * 6
    assert sign_in("", "admin") == 401
    assert [sign_in("wrong") for _ in range(5)] + [sign_in(PASSWORD)] == [401] * 5 + [429]


def test_limits_and_headers(tmp_path):
    site = Site(str(tmp_path / "small.db"), upload_bytes=1000, requests_a_minute=3)
    site.river.post("/jobs/drop", status=413, **DROP)
    assert not site.river.get("/cases")
    site.river.get("/me")
    site.river.get("/me", status=429)
    site.ridge.get("/me")
    response = site.client.post("/sign-in", data={"name": "x" * 20_000})
    assert response.status_code == 413
    assert "default-src 'none'" in response.headers["content-security-policy"]
    assert response.headers["x-content-type-options"] == "nosniff"


@pytest.mark.parametrize(
    "body",
    [
        b"{",
        b"[1]",
        b'{"version": {"a": 1}}',
        b'{"version": 1, "reason": "\\u0000"}',
        b'{"version": 1, "reason": "a", "b": 1}',
    ],
)
def test_a_bad_body_is_refused_with_its_faults(site, body):
    case = site.river.post("/jobs/drop", official="yes", **DROP)
    response = site.client.post(
        f"/api/v1/cases/{case['id']}/return",
        content=body,
        headers=site.staff.headers | {"Content-Type": "application/json"},
    )
    assert (response.status_code, list(response.json()["faults"][0])) == (422, ["place", "cause", "fix"])
    assert site.staff.case(case)["state"] == "submitted"
