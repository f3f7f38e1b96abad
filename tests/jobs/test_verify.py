import io
import json
import shutil
from pathlib import Path

import openpyxl
import pytest
from pypdf import PdfReader, PdfWriter

from loadrules.jobs import outputs, proof
from loadrules.reports import pdf
from tests.support import CASES, WORKED_DROP, Output, attachments, loadrules, pdf_text, refusal, write

DATED = [*WORKED_DROP, "--date", "2027-02-01"]


@pytest.fixture(scope="module")
def issued(tmp_path_factory):
    folder = tmp_path_factory.mktemp("issued")
    settings = write(folder / "settings.yaml", "organization: Example Co")
    return Output(*DATED, "--letter-per-registration", "--settings", settings, out=folder / "out", pdf=True).folder


def verdict(*words, status):
    return " ".join(loadrules("verify", *words, status=status).stdout.split())


def tampered(letter, name, old, new):
    writer, carried = PdfWriter(), attachments(letter)
    writer.append_pages_from_reader(PdfReader(letter))
    assert old in carried[name]
    for key, data in (carried | {name: carried[name].replace(old, new, 1)}).items():
        writer.add_attachment(key, data)
    writer.write("tampered.pdf")
    return "tampered.pdf"


def test_the_letter_leads_with_the_outcome_and_verifies(issued):
    text = pdf_text(issued / "letter.pdf")
    assert text.startswith("Example Co Load drop determination February 1, 2027")
    assert text.index("fell 179.000 kW short") < text.index("Compliance") < text.index("Rules and readings applied")
    assert b'pdfaid:part="3"' in PdfReader(issued / "letter.pdf").xmp_metadata.stream.get_data()
    assert verdict(issued / "letter.pdf", status=0).endswith("Its rules are the shipped ones.")


def test_the_same_inputs_and_date_give_the_same_bytes(issued):
    Output(*DATED, "--letter-per-registration", "--settings", issued.parent / "settings.yaml", pdf=True)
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


@pytest.mark.parametrize(
    ("name", "old", "new", "said"),
    [
        (
            "hourly.csv",
            b"642.000,drop",
            b"742.000,drop",
            "hourly.csv, row 2 (summer, R1, A), drop_kw: the letter has '742.000'",
        ),
        (
            "result.json",
            b'"outcome": "shortfall"',
            b'"outcome": "compliant"',
            "result.json, outcome: the letter has 'compliant'",
        ),
        ("input-meter.csv", b",400", b",40", "The input meter.csv is not the one"),
        ("input-events.csv", b"PECO", b"Ohio", "The inputs are now refused"),
        ("rules.json", b"cap_kw - load_kw * loss_factor", b"cap_kw - load_kw", "The embedded rules are not those"),
    ],
)
def test_verify_names_what_was_changed(issued, name, old, new, said):
    assert said in verdict(tampered(issued / "letter.pdf", name, old, new), status=1)


@pytest.mark.parametrize(
    ("build", "said"), [(proof.build(), "The pages read '521.000'"), ("other", "Page 1 shows 521.000")]
)
def test_verify_reads_the_pages_too(monkeypatch, build, said):
    with monkeypatch.context() as forger:
        honest = outputs.letter_html
        forger.setattr(outputs, "letter_html", lambda letter: honest(letter).replace(">321.000<", ">521.000<"))
        forger.setattr(proof, "build", lambda: build)
        Output(*DATED, pdf=True)
    assert said in verdict("out/letter.pdf", status=1)


def test_altered_rules_are_self_consistent_and_called_out():
    Output(*DATED, "--set", "same_day_hours_before=3", pdf=True)
    assert "differ from those shipped" in pdf_text("out/letter.pdf")
    assert "NOT the shipped ones. These differ: drop.same_day_hours_before" in verdict("out/letter.pdf", status=0)
    loadrules("verify", "out/letter.pdf", "--strict", status=1)


def test_a_large_portfolios_letter_takes_its_files(monkeypatch):
    monkeypatch.setattr(proof, "EMBEDDED_BYTES", 1000)
    Output(*DATED, pdf=True)
    assert "only this input's digest" in refusal("verify", "out/letter.pdf")
    shutil.copytree(CASES / "load-drop", "mine")
    assert "Matches" in verdict("out/letter.pdf", "mine", status=0)
    write("mine/meter.csv", Path("mine/meter.csv").read_bytes().replace(b",400", b",401"))
    assert "The input meter.csv is not the one" in verdict("out/letter.pdf", "mine", status=1)


def test_other_files_are_refused():
    assert "not a readable PDF" in refusal("verify", write("a.pdf", "hello"))
    blank, buffer = PdfWriter(), io.BytesIO()
    blank.add_blank_page(100, 100)
    blank.write(buffer)
    assert "carries no proof" in refusal("verify", write("b.pdf", buffer.getvalue()))


def test_without_pango_the_letter_is_html(monkeypatch):
    monkeypatch.setattr("builtins.__import__", failing_on("weasyprint"))
    assert "pango" in pdf.missing_library()
    assert "Pango" in loadrules(*DATED, "--out", "out").stderr
    assert "fell 179.000 kW short" in Path("out/letter.html").read_text(encoding="utf-8")
    assert json.loads(Path("out/result.json").read_text())["outcome"] == "shortfall"


def failing_on(module, real=__import__):
    def imported(name, *rest, **options):
        if name == module:
            raise OSError("cannot load library 'libpango-1.0-0'")
        return real(name, *rest, **options)

    return imported


@pytest.mark.parametrize("letter", sorted((CASES / "stored").glob("*.pdf")), ids=lambda path: path.stem)
def test_a_letter_of_each_released_format_still_verifies(letter):
    assert "fell 179.000 kW short" in pdf_text(letter)
    loadrules("verify", letter, status=0)
