"""What every letter has, shown on the worked load-drop case."""

import json
import re
from pathlib import Path

import openpyxl
import pytest
from pypdf import PdfReader

from loadrules.jobs.examples import FOLDER
from loadrules.reports import pdf
from tests.support import CASES, DATED_DROP, Output, attachments, loadrules, pdf_text, verdict, write


def test_the_letter_leads_with_the_outcome_and_verifies(issued):
    text = pdf_text(issued / "letter.pdf")
    assert re.match("Example Co Load drop determination ?February 1, 2027", text)
    in_order = ["fell 179.000 kW short", "Compliance", "Rules and interpretations applied"]
    assert sorted(in_order, key=text.index) == in_order
    assert b'pdfaid:part="3"' in PdfReader(issued / "letter.pdf").xmp_metadata.stream.get_data()
    assert "Its rules are the shipped ones." in verdict(issued / "letter.pdf", "--strict", status=0)


@pytest.mark.slow
def test_the_same_inputs_and_date_give_the_same_bytes(issued):
    settings = issued.parent / "settings.yaml"
    Output(*DATED_DROP, "--net-cone=300", "--letter-per-registration", "--settings", settings, pdf=True)
    for path in filter(Path.is_file, issued.rglob("*")):
        assert Path("out", path.relative_to(issued)).read_bytes() == path.read_bytes(), path


def test_a_registrations_letter_holds_its_own_data_alone_and_the_same_figures(issued):
    carried = attachments(issued / "letters" / "R2.pdf")
    assert not any(other in data for data in carried.values() for other in (b"R1", b"R3", b"\nA,", b"\nC,"))
    whole = (issued / "hourly.csv").read_text().splitlines()
    assert carried["hourly.csv"].decode().splitlines()[1:] == [row for row in whole if ",R2," in row]
    assert "Matches" in verdict(issued / "letters" / "R2.pdf", status=0)


def test_the_workbook_holds_every_row_as_numbers(issued):
    sheet = openpyxl.load_workbook(issued / "results.xlsx")["hourly"]
    assert [cell.value for cell in sheet["K"]][:3] == ["drop_kw", 642, 0]
    assert sheet.max_row == 13


@pytest.mark.slow
def test_custom_rules_are_shown_before_and_after():
    Output(*DATED_DROP, "--set", "same_day_hours_before=3", pdf=True)
    text = pdf_text("out/letter.pdf")
    assert "decided under custom rules" in text
    assert "Whole hours before notification that the Same Day method averages Value 2 3" in text
    assert "Before: 2 | After: 3" in verdict("out/letter.pdf", status=0)
    verdict("out/letter.pdf", "--strict", status=1)


def test_the_certification_form_shows_its_custom_rules_too():
    write("ours/rules.yaml", "area: peak_shaving\nparameters: {address_words: {title: Our address words}}")
    Output("peak-shaving", "certify", FOLDER / "peak-shaving/plan.yaml", "--rules=ours", pdf=True)
    assert "Custom rules Rule Part Before" in pdf_text("out/letter.pdf")
    verdict("out/letter.pdf", status=0)


@pytest.mark.slow
@pytest.mark.parametrize("character", ["\uf0b7", "\U0010fffd"], ids=["a bullet from Word", "beyond 16 bits"])
def test_a_character_that_no_font_has_is_warned_of_and_not_drawn(character):
    settings = write("settings.yaml", f"organization: Made-up {character} Power")
    said = loadrules(*DATED_DROP, "--settings", settings, "--out", "out").stderr
    assert f"No font on this machine has U+{ord(character):04X}" in said
    assert pdf_text("out/letter.pdf").startswith("Made-up ? Power Load drop")  # with .notdef, pypdf reads no text
    assert "which no font had" in verdict("out/letter.pdf", status=0)


@pytest.mark.slow
@pytest.mark.parametrize(
    "name",
    [
        "Made-up Power 電力 🏭",
        "Socie\u0301te\u0301 Ørsted\u00a0ﬁnance soft\u00adhyphen\u200b",
        "שלום 12 Power",
        "شركة 12 (ABC) 34; הכח",
        "A" * 150,
        "=1+1 <b>bold</b> & '-quoted'",
    ],
    ids=["other scripts", "accents and ligatures", "Hebrew", "Arabic", "longer than a line", "markup"],
)
def test_a_letter_verifies_whatever_its_names_are(name):
    for file in ("registrations", "events", "meter"):
        write(f"{file}.csv", (CASES / "load-drop" / f"{file}.csv").read_text().replace("R1", name))
    settings = write("settings.json", json.dumps({"organization": name}, ensure_ascii=False))
    files = [f"--{file}={file}.csv" for file in ("registrations", "events", "meter")]
    Output("drop", *files, "--settings", settings, pdf=True)
    verdict("out/letter.pdf", status=0)


@pytest.mark.slow
def test_without_pango_the_letter_is_html(monkeypatch):
    monkeypatch.setattr("builtins.__import__", failing_on("weasyprint"))
    assert "pango" in pdf.missing_library()
    assert "Pango" in loadrules(*DATED_DROP, "--out", "out").stderr
    assert "fell 179.000 kW short" in Path("out/letter.html").read_text(encoding="utf-8")
    assert json.loads(Path("out/result.json").read_text())["outcome"] == "shortfall"


def failing_on(module, real=__import__):
    """A stand-in for `__import__` on a machine that lacks Pango."""

    def imported(name, *rest, **options):
        if name == module:
            raise OSError("cannot load library 'libpango-1.0-0'")
        return real(name, *rest, **options)

    return imported
