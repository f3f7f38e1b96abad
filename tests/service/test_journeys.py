"""Two journeys in a real browser. LOADRULES_SCREENSHOTS names a folder for pictures of them."""

import os
import re
import shutil
from pathlib import Path

import pytest
from playwright.sync_api import expect, sync_playwright

from tests.service.site import ASSUMPTIONS, DROP, PASSWORD, RIVER, lacking, serving, until
from tests.support import loadrules, pdf_text, write

pytestmark = pytest.mark.slow
expect.set_options(timeout=45_000)


@pytest.fixture
def people():
    """Gives each role a browser of its own, signed in by the links that the service makes."""
    chromium = shutil.which("chromium") or shutil.which("chromium-browser")
    if not chromium:
        lacking("no browser: install chromium")
    with serving("service.db") as server, sync_playwright() as playwright:
        browser = playwright.chromium.launch(executable_path=chromium)
        problems = []

        def note_outside_request(request):
            if not request.url.startswith((server.url, "data:")):
                problems.append(request.url)

        def note_console_error(message):
            if message.type == "error":
                problems.append(message.text)

        def sign_in_at(link):
            page = browser.new_page(viewport={"width": 1280, "height": 860})
            page.on("request", note_outside_request)
            page.on("console", note_console_error)
            page.goto(link)
            page.get_by_label("Password").fill(PASSWORD)
            page.keyboard.press("Enter")
            expect(page.get_by_role("button", name="Sign out")).to_be_visible()
            return page

        first_link = until(lambda: re.search(r"http\S+code=\S+", server.log.read_text()))[0]
        staff = sign_in_at(first_link)
        staff.get_by_role("link", name="Users").click()
        staff.get_by_label("Name").fill("analyst")
        staff.get_by_label("Organization").fill("Example River Electric")
        staff.get_by_label("Role (needed)").select_option("submitter")
        staff.get_by_role("button", name="Add the user").click()
        picture(staff, "users")
        submitter = sign_in_at(staff.locator("code").inner_text())
        yield staff, submitter
        assert not problems


def picture(page, name):
    folder = os.environ.get("LOADRULES_SCREENSHOTS")
    if folder:
        page.screenshot(path=Path(folder, f"{name}.png"), full_page=True)


def press(page, text):
    """Reaches a control with the Tab key alone, and presses Enter."""
    for _ in range(150):
        page.keyboard.press("Tab")
        if page.evaluate("document.activeElement.innerText") == text:
            return page.keyboard.press("Enter")
    raise AssertionError(f"{text} cannot be reached by keyboard")


def downloaded(page, name):
    with page.expect_download() as download:
        page.get_by_role("link", name=name).first.click()
    download.value.save_as(name)
    return name


def test_a_csp_from_upload_to_letter(people):
    _, csp = people
    press(csp, "New")
    expect(csp.get_by_role("heading", level=1)).to_contain_text("What would you like")
    picture(csp, "jobs")
    press(csp, "drop")
    bad = write("meter.csv", DROP["meter"].read_text() + "A,tomorrow,1\n")
    for name, path in (DROP | {"meter": bad}).items():
        csp.locator(f"input[name={name}]").set_input_files(path)
    picture(csp, "form")
    press(csp, "Run privately")
    expect(csp.get_by_text("meter.csv, row 146")).to_be_visible()
    picture(csp, "refused")
    press(csp, "Run again with other files")
    for name, path in DROP.items():
        csp.locator(f"input[name={name}]").set_input_files(path)
    press(csp, "Send")
    expect(csp.get_by_role("heading", name="How the files were read")).to_be_visible()
    assert csp.locator("figure img").first.evaluate("image => image.naturalWidth") > 0
    picture(csp, "result")
    loadrules("verify", downloaded(csp, "letter.pdf"))
    csp.get_by_role("link", name="Hourly", exact=True).click()
    csp.locator("a[href$='column=drop_kw']").first.click()
    expect(csp.locator("code").first).to_contain_text("=")
    picture(csp, "working")
    csp.locator(".step a").first.click()
    expect(csp.get_by_text("Attachment A").first).to_be_visible()
    picture(csp, "rule")
    csp.get_by_role("link", name="Verify a letter").click()
    csp.locator("input[name=letter]").set_input_files("letter.pdf")
    press(csp, "Verify")
    expect(csp.get_by_text("The recomputed result is the letter's.")).to_be_visible()
    expect(csp.get_by_text("This service did not issue it.")).to_be_visible()


def test_a_large_load_from_deficiency_to_determination(people):
    staff, submitter = people
    submitter.get_by_role("link", name="New").click()
    submitter.get_by_role("link", name="large-load review").click()
    with_gaps = write("river.yaml", re.sub(r"\n *(lse|location):.*", "", RIVER.read_text()))
    submitter.locator("input[name=submissions]").set_input_files(with_gaps)
    submitter.get_by_role("button", name="Submit for determination").click()
    expect(submitter.locator(".outcome")).to_contain_text("incomplete")
    assert "Deficiency notice" in pdf_text(downloaded(submitter, "deficiency.pdf"))
    press(submitter, "Resubmit")
    submitter.locator("input[name=submissions]").set_input_files(RIVER)
    press(submitter, "Send")
    expect(submitter.locator(".outcome")).to_contain_text("The request is")

    staff.get_by_role("link", name="Queue").click()
    picture(staff, "queue")
    staff.get_by_role("link", name="river.yaml").click()
    staff.get_by_role("link", name="What changed").click()
    expect(staff.get_by_role("heading", name="Findings that are gone")).to_be_visible()
    picture(staff, "changes")
    staff.go_back()
    press(staff, "Record decisions")
    form = staff.locator("details[open]")
    form.get_by_label("Action").select_option("discount")
    form.get_by_label("Keep share").fill("0.9")
    form.get_by_label("Reason").fill("The substation is late.")
    picture(staff, "deciding")
    form.get_by_role("button").click()
    expect(staff.get_by_role("cell", name="The substation is late.", exact=True)).to_be_visible()
    staff.get_by_role("link", name="Queue").click()
    press(staff, "Large-load review")
    without_decisions = write("year.yaml", ASSUMPTIONS.read_text().partition("decisions:")[0])
    staff.locator("input[name=assumptions]").set_input_files(without_decisions)
    press(staff, "Reconcile")
    expect(staff.locator(".outcome")).to_contain_text("The request is")
    staff.get_by_role("link", name="Queue").click()
    staff.get_by_role("link", name="river.yaml").click()
    press(staff, "Issue")
    press(staff, "Issue the determination")
    expect(staff.get_by_text("Issued by admin")).to_be_visible()
    picture(staff, "determined")

    submitter.reload()
    expect(submitter.locator(".tag")).to_have_text("determined")
    assert "The substation is late." in pdf_text(downloaded(submitter, "letter.pdf"))
