"""What the review desk's pages show."""

import json
import re
from html import unescape

import pytest

from loadrules.service.web import case_pages, pages
from loadrules.service.web.routing import slug
from tests.service.site import DROP, RIVER
from tests.support import write


def steps_offered(site, user, case):
    page = site.browser(user).get(f"/cases/{case['id']}").text
    return set(re.findall(rf'action="/cases/{case["id"]}/(\w+)"', page))


@pytest.mark.parametrize(
    "job",
    ["peak-shaving certify", "sample size", "load 5cp", pytest.param("large-load review", marks=pytest.mark.slow)],
)
def test_an_example_runs_at_one_click_and_every_figure_has_a_page(site, quick_letters, job):
    browser = site.browser("river")
    case_url = browser.post(f"/jobs/{slug(job)}/example", data=browser.csrf).headers["location"]
    assert "Waiting for a worker" in browser.get(case_url).text
    site.work()

    result = json.loads(browser.get(f"{case_url}/runs/1/files/result.json").content)
    working_links = []
    for file_name in result["tables"]:
        page = browser.get(case_url, params={"table": file_name.removesuffix(".csv")})
        assert page.status_code == 200
        working_links += re.findall(r'href="([^"]*/working\?[^"]*)"', page.text)[:2]

    assert working_links
    for link in working_links:
        assert browser.get(unescape(link)).status_code == 200


def test_users_text_stays_text(site, quick_letters):
    markup = "<script>alert(1)</script>{{ 7*7 }}"
    files = {name: write(f"<b>{name}.csv", path.read_text().replace("summer", markup)) for name, path in DROP.items()}
    case = site.river.post("/jobs/drop", title=markup, **files)
    site.work()

    browser = site.browser("river")
    case_url = f"/cases/{case['id']}"
    working_url = f"{case_url}/runs/1/working?table=compliance&row=0&column=delivered_kw"
    for url in ("/", case_url, working_url, f"/rules?word={markup}"):
        page = browser.get(url).text
        assert "&lt;script&gt;" in page
        assert "<script>alert" not in page

    # A chart's caption is escaped exactly once.
    assert "<figcaption>Location A, event &lt;script&gt;" in browser.get(case_url).text
    download = browser.get(f"{case_url}/runs/1/files/inputs/meter/_b_meter.csv")
    assert download.headers["content-disposition"] == "attachment; filename*=UTF-8''_b_meter.csv"


def test_a_case_offers_each_user_the_steps_that_they_may_take(site):
    case = site.river.submit_large_load(RIVER)
    assert steps_offered(site, "river", case) == {"cancel"}
    site.pretend_to_work()
    assert steps_offered(site, "river", case) == {"resubmit"}
    assert steps_offered(site, "staff", case) == {"resubmit", "review", "return", "decide", "issue"}

    site.staff.step(case, "decide", reason="The usual assumptions.", preset="pjm_2026")
    site.pretend_to_work()
    site.staff.step(case, "issue")
    site.pretend_to_work()
    assert steps_offered(site, "river", case) == set()
    assert steps_offered(site, "staff", case) == {"return", "decide", "withdraw", "rerun"}
    assert "The usual assumptions." not in site.browser("river").get(f"/cases/{case['id']}").text


def test_a_double_click_makes_one_case_but_a_changed_form_makes_another(site):
    browser = site.browser("river")
    files = {name: (path.name, path.read_bytes()) for name, path in DROP.items()}

    def send(title):
        form = browser.csrf | {"key": "the page's key", "title": title}
        return browser.post("/jobs/drop", data=form, files=files).headers["location"]

    assert send("July") == send("July") != send("August")


def test_a_long_list_is_shown_a_page_at_a_time(site, monkeypatch):
    monkeypatch.setattr(pages, "PAGE_SIZE", 2)
    monkeypatch.setattr(case_pages, "ROWS_TO_FETCH", 3)
    for title in ("May", "June", "July"):
        site.river.submit_drop(title=title)

    def links_on(url):
        page = site.browser("river").get(url).text
        return re.findall(r">(May|June|July|Previous|Next)</a>", page)

    assert links_on("/") == ["July", "June", "Next"]
    assert links_on("/?offset=2") == ["May", "Previous"]


def test_the_queue_marks_an_overdue_case(site):
    case = site.river.submit_drop()
    browser = site.browser("staff")
    assert "overdue" not in browser.get("/queue").text
    site.staff.step(case, "review", due_on="2020-01-01")
    assert "overdue" in browser.get("/queue").text


def test_the_rulebook_can_be_narrowed_to_an_areas_interpretations(site):
    browser = site.browser("river")
    page = browser.get("/rules", params={"area": "desk", "readings": True}).text
    assert re.findall(r'href="/rules/([\w.]+)"', page) == ["desk.due_on"]
    assert "no general deadline" in browser.get("/rules/desk.due_on").text
    assert "Not found" in browser.get("/rules/desk.nothing").text


def test_an_administrator_is_shown_a_new_link_or_token_once(site):
    browser = site.browser("admin")
    new_user = {"name": "new", "organization": "River", "role": "staff"}
    assert "/welcome?code=" in browser.post("/users", data=browser.csrf | new_user).text
    assert "/welcome?code=" not in browser.get("/users").text
    assert "Copy this token" in browser.post("/account/tokens", data=browser.csrf | {"label": "Scripts"}).text
    assert "Copy this token" not in browser.get("/account").text
    assert "made a token" in browser.get("/audit").text
