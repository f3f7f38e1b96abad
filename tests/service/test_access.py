"""Who may reach what, and the limits that stand before every route."""

import re

import pytest

from loadrules.service.refusals import DeniedError
from loadrules.service.steps import STEPS
from loadrules.service.web import account_pages, rate_limits
from loadrules.service.web.app import API_ROUTERS, PAGE_ROUTERS
from loadrules.service.web.rate_limits import RateCounter
from tests.service.site import DROP, Site, cause_of

STAFF_PATHS = r"/(queue|audit|reconciliations)$|/cases/\w+/(review|return|decide|withdraw|rerun|issue)$"
QUERY = {"subject": "B", "table": "figures", "row": 0, "column": "kw"}
"""Every query parameter that any route requires."""


def requests_for(routers, case):
    """The method and path of each route, with a real case put in."""
    parameters = {"id": case["id"], "number": 1, "name": "drop"}
    for router in routers:
        for route in router.routes:
            template = route.path.replace("{name:path}", "result.json")
            step_names = [*STEPS, "cancel"] if "{step}" in template else [""]
            for step in step_names:
                for method in route.methods:
                    yield method, template.format(step=step, **parameters)


def assert_guarded(send, method, path, case):
    """`send(user, method, path)` gets nothing of River's case for Ridge, and nothing above each user's role."""
    to_another_organization = send("ridge", method, path)
    assert "Confidential title" not in to_another_organization.text
    if f"/cases/{case['id']}" in path:
        assert to_another_organization.status_code == 404, path
    if re.search(STAFF_PATHS, path) or "/users" in path:
        assert send("river", method, path).status_code == 403, path
    if "/users" in path:
        assert send("staff", method, path).status_code == 403, path


@pytest.fixture
def confidential_case(site):
    """River's finished case, which the test must leave as it found it."""
    case = site.river.submit_drop(title="Confidential title")
    site.pretend_to_work()
    before = site.staff.case(case)
    yield case
    assert site.staff.case(case) == before


def test_every_api_route_as_nobody_as_another_organization_and_as_a_lesser_role(site, confidential_case):
    signed_in_browser = site.browser("river")

    def send(user, method, path):
        return site.client.request(method, path, params=QUERY, headers=getattr(site, user).headers)

    for method, path in requests_for(API_ROUTERS, confidential_case):
        without_token = site.client.request(method, path, params=QUERY)
        with_wrong_token = site.client.request(method, path, params=QUERY, headers={"Authorization": "Bearer wrong"})
        with_only_a_cookie = signed_in_browser.request(method, path, params=QUERY)
        for response in (without_token, with_wrong_token, with_only_a_cookie):
            assert response.status_code == 401, path
        assert_guarded(send, method, path, confidential_case)


def test_every_page_as_nobody_as_another_organization_and_as_a_lesser_role(site, confidential_case):
    signed_in_browser = site.browser("river")

    def send(user, method, path):
        browser = site.browser(user)  # a new one each time, since one of the pages signs it out
        return browser.request(method, path, params=QUERY, data=browser.csrf if method == "POST" else None)

    for method, path in requests_for(PAGE_ROUTERS, confidential_case):
        to_nobody = site.client.request(method, path, params=QUERY)
        if method == "GET":
            assert (to_nobody.status_code, to_nobody.headers["location"]) == (303, "/sign-in"), path
        else:
            assert to_nobody.status_code == 401, path
            assert signed_in_browser.post(path, data={"csrf": "forged"}).status_code == 403, path
        assert_guarded(send, method, path, confidential_case)


def test_those_are_all_the_routes_but_for_the_public_ones(site):
    described = site.client.get("/openapi.json").json()["paths"]
    guarded = {route.path.replace(":path", "") for router in API_ROUTERS for route in router.routes}
    assert guarded == described.keys() - {"/healthz"}
    assert {route.path for route in account_pages.public_router.routes} == {"/sign-in", "/welcome"}
    assert site.client.get("/healthz").json() == {"status": "ok"}


def test_a_private_run_is_hidden_even_from_staff(site):
    case = site.river.post("/jobs/drop", **DROP)
    site.admin.get(f"/cases/{case['id']}", status=404)
    assert not site.admin.get("/cases")


def test_the_audit_log_names_the_downloaded_files_of_official_cases_only(site):
    private_case = site.river.post("/jobs/drop", **DROP)
    official_case = site.river.submit_drop()
    for case in (private_case, official_case):
        site.river.file(case, "inputs/meter/meter.csv")
    details = [line["detail"] for line in site.staff.get("/audit") if line["action"] == "downloaded"]
    assert details == ["run 1, inputs/meter/meter.csv", "run 1"]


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


def test_a_user_has_only_so_many_runs_waiting(site, monkeypatch):
    monkeypatch.setattr("loadrules.service.cases.MOST_PENDING_RUNS", 1)
    site.river.submit_drop()
    assert "runs waiting" in cause_of(site.river.submit_drop(status=429))
    site.ridge.submit_drop()
    site.pretend_to_work()
    site.river.submit_drop()


def test_a_rate_counter_forgets_what_is_older_than_its_window(monkeypatch):
    class Clock:
        seconds = 0

        def monotonic(self):
            return self.seconds

    clock = Clock()
    monkeypatch.setattr(rate_limits, "time", clock)
    counter = RateCounter(window_seconds=60, refusal_cause="Too many.")
    counter.count("river", limit=2)
    clock.seconds = 40
    counter.count("river", limit=2)
    with pytest.raises(DeniedError) as refusal:
        counter.count("river", limit=2)
    assert refusal.value.faults[0].fix == "Try again in 21 seconds."

    clock.seconds = 61  # the first has gone, and the second has not
    counter.count("river", limit=2)
    with pytest.raises(DeniedError):
        counter.count("river", limit=2)
    counter.take_back("river")
    counter.count("river", limit=2)
