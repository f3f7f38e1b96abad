"""Every letter that a release wrote goes on verifying, and the list of releases is only ever added to."""

import hashlib
import json
from dataclasses import replace

import pytest
from hypothesis import given
from hypothesis import strategies as st

from loadrules import __version__
from loadrules.engine.rulebook import shipped
from loadrules.formats.pdf_pages import read_pages
from loadrules.formats.source import collect
from loadrules.jobs import catalog
from loadrules.outputs.files import statement_of
from loadrules.reports.pages import TEMPLATES, render_letter
from loadrules.runner.older_overlays import RELEASES
from loadrules.verification.carried_statement import carried_statement
from loadrules.verification.errata import errata
from loadrules.verification.expected_text import expected_text
from loadrules.verification.integrity import Integrity
from loadrules.verification.page_text import compare_text, says_the_same
from loadrules.verification.releases import HEADLINE_TEMPLATE, releases
from loadrules.verification.verify import INTACT, verify
from tests.support import CASES, STORED, attachments, verdict
from tests.verification import forgery

LETTERS = sorted(STORED.rglob("*.pdf"))
RELEASED = {"0.1.0": "76d608db91deb1ce"}
"""For each release, a digest of its entry in the list and of its folder. Add to this; never change it."""


@pytest.mark.slow
@pytest.mark.parametrize("path", LETTERS, ids=lambda path: path.relative_to(STORED).as_posix())
def test_a_stored_letter_verifies(path):
    checked = verify(collect(str(path))[0])
    assert checked.integrity.differences == []
    assert checked.integrity.corrections == []  # their inputs are sound, so no erratum may hide a change
    assert checked.exit_status(strict="overlay" not in path.name) == INTACT

    if checked.determination:  # the release's record of its headlines is needed as soon as today's are reworded
        stated = carried_statement(
            checked.letter, checked.determination, statement_of(checked.determination), Integrity()
        )
        html = render_letter(HEADLINE_TEMPLATE, stated, folder=releases()[checked.letter.release].templates)
        assert says_the_same(stated.result["headline"], expected_text(html))


def test_no_stored_file_has_changed():
    lines = (STORED / "SHA256SUMS").read_text().splitlines()
    recorded = {name: digest for digest, name in (line.split() for line in lines)}
    files = [path for path in STORED.rglob("*") if path.is_file() and path.name != "SHA256SUMS"]
    assert recorded == {
        path.relative_to(STORED).as_posix(): hashlib.sha256(path.read_bytes()).hexdigest() for path in files
    }


def test_no_release_has_changed():
    digests = {}
    for version, release in releases().items():
        files = sorted(path for path in (RELEASES / version).rglob("*") if path.is_file())
        contents = [release.model_dump_json().encode(), *(path.read_bytes() for path in files)]
        digests[version] = hashlib.sha256(b"".join(contents)).hexdigest()[:16]
    assert digests == RELEASED


@pytest.mark.parametrize("version", releases())
def test_a_release_lists_the_rules_that_its_letters_carry_for_every_job(version):
    release = releases()[version]
    for job, pack in release.rule_packs.items():
        carried = attachments(STORED / version / f"{job.replace(' ', '-')}.pdf")["rules.json"]
        assert hashlib.sha256(carried).hexdigest() == pack.sha256
        assert release.pack(job) == carried
    assert len(release.rule_packs) >= 26


def test_a_version_is_either_being_built_or_is_just_as_it_was_released():
    release = releases().get(__version__)
    if release is None:
        assert max(map(parts_of, releases())) < parts_of(__version__)
        return
    advice = "raise __version__ before changing the rules or the letters"
    for name in catalog.NAMES:
        assert shipped(*catalog.job_named(name).areas).digest() == release.rule_packs[name].sha256, advice
    for kept in release.templates.iterdir():
        assert kept.name == HEADLINE_TEMPLATE or kept.read_bytes() == (TEMPLATES / kept.name).read_bytes(), advice


def parts_of(version):
    return [int(part) for part in version.split(".")]


def test_each_erratum_names_earlier_releases_and_their_jobs():
    assert len({erratum.id for erratum in errata()}) == len(errata())
    for erratum in errata():
        assert __version__ not in erratum.releases
        for version in erratum.releases:
            assert set(erratum.jobs) <= set(releases()[version].rule_packs)


@pytest.mark.slow
def test_a_letter_under_an_overlay_shows_its_rules_before_and_after():
    said = verdict(STORED / "0.1.0/drop.overlay.pdf", status=0)
    assert "These differ: drop.fsl_kw, drop.same_day_hours_before, drop.small_site." in said
    assert "Before: cap_kw - load_kw * loss_factor | After: (cap_kw - load_kw * loss_factor) * 0.95" in said
    assert "delivered_kw: the letter has '304.950', today '321.000'" in said  # 321 x 0.95
    assert "It fails --strict" in verdict(STORED / "0.1.0/drop.overlay.pdf", "--strict", status=1)


def test_a_result_that_was_corrected_shows_its_erratum():
    said = verdict(CASES / "proof/plc-with-comparable-day.pdf", status=3)
    assert "Erratum plc-comparable-day: Early builds copied" in said
    assert "a column comparable_day" in said


@pytest.fixture(scope="module", params=["drop", "large-load-review"])
def pages_and_text(request, tmp_path_factory):
    path = STORED / f"0.1.0/{request.param}.pdf"
    with pytest.MonkeyPatch.context() as patch:
        patch.chdir(tmp_path_factory.mktemp("pages"))
        html = forgery.html_for(path, attachments(path))
    return read_pages(collect(str(path))[0]), expected_text(html)


@pytest.mark.slow
@given(data=st.data())
def test_no_digit_on_any_page_can_be_changed(pages_and_text, data):
    pages, expected = pages_and_text
    digits = [
        (page.number - 1, position, index)
        for page in pages
        for position, word in enumerate(page.words)
        for index, character in enumerate(word.text)
        if character.isdigit() and word.baseline > 50
    ]
    page_index, position, index = data.draw(st.sampled_from(digits))
    words = list(pages[page_index].words)
    text = words[position].text
    digit = (int(text[index]) + data.draw(st.integers(1, 9))) % 10
    words[position] = words[position]._replace(text=f"{text[:index]}{digit}{text[index + 1 :]}")
    changed = [*pages[:page_index], replace(pages[page_index], words=words), *pages[page_index + 1 :]]
    assert compare_text(changed, expected, may_be_reworded=True).differences


def test_json_holds_the_same_answers():
    said = json.loads(verdict(STORED / "letter-1.pdf", "--json", status=0))
    assert (said["exit_status"], said["release"], said["outcome"]) == (0, "0.1.0", "shortfall")
    assert said["key_figures"][0]["shortfall_kw"] == "179.000"
    assert [answer["topic"] for answer in said["answers"]] == ["intact", "rules", "today", "signature"]
