"""Writing results: users' text stays text, and a folder is never left half written."""

import itertools
from pathlib import Path

import openpyxl
import pytest

from loadrules import InputError
from loadrules.formats.folder import file_name, write_folder
from tests.calculators.drop.portfolio import command, meter
from tests.support import WORKED_DROP, Output, loadrules, pdf_text, refusal, write

HOSTILE = ["=1+1", "+SUM(A1)", "-2+3", "@cmd", "<b>x</b>", "{{ 7*7 }}", "{plc_kw}", "<r>y</r>", "../../up"]


@pytest.mark.slow
def test_users_text_stays_text_everywhere():
    locations = [{"registration_id": text, "location_id": text, "committed_kw": 5000} for text in HOSTILE]
    loads = [row for text in HOSTILE for row in meter(1000, location=text)]
    out = Output(*command(locations=locations, meter=loads), pdf=True)
    assert out.column("compliance", "registration_id") == [f"'{text}" for text in HOSTILE[:4]] + HOSTILE[4:]
    assert not any(text.startswith(tuple("=+-@")) for row in out.rows("findings") for text in row.values())
    book = openpyxl.load_workbook("out/results.xlsx")
    assert [cell.value.strip() for cell in book["compliance"]["B"][1:]] == HOSTILE
    assert not any(cell.data_type == "f" for sheet in book for row in sheet for cell in row)
    assert all(text in pdf_text("out/letter.pdf") for text in HOSTILE)
    loadrules("verify", "out/letter.pdf")


def test_our_own_guard_comes_off_when_we_read_the_file_again():
    printed = loadrules("meter", "read", write("a.csv", meter(5, location="=A1"))).stdout
    assert "\n'=A1," in printed
    assert loadrules("meter", "read", write("b.csv", printed)).stdout == printed


def test_file_names_are_safe_and_distinct():
    taken = set()
    names = [file_name(text, taken) for text in ("../../a", "A", "a", "con", "..")]
    assert names == ["a", "A-2", "a-3", "con_", "unnamed"]


def contents():
    return {str(path): path.read_bytes() for path in Path("out").rglob("*") if path.is_file()}


def test_a_rerun_removes_its_own_stale_files_and_no_others():
    write("out/notes.txt", "mine")
    write_folder(Path("out"), {"letter.pdf": b"old", "result.json": b"old"})
    Output(*WORKED_DROP)
    assert ("out/letter.pdf" in contents(), contents()["out/notes.txt"]) == (False, b"mine")


@pytest.mark.parametrize("failing", range(6))
def test_a_failure_at_any_move_leaves_the_last_run_whole(monkeypatch, failing):
    write_folder(Path("out"), {"a.csv": b"old", "b.csv": b"old"})
    before = contents()
    moves = itertools.count()
    replace = Path.replace

    def locked(source, target):
        if next(moves) == failing:
            raise PermissionError(13, "Permission denied")
        return replace(source, target)

    monkeypatch.setattr(Path, "replace", locked)
    with pytest.raises(InputError, match="Close it"):
        write_folder(Path("out"), {"a.csv": b"new", "c.csv": b"new"})
    assert contents() == before


def test_an_input_is_never_overwritten():
    words = command(meter=None)
    assert "would be overwritten" in refusal(
        *words, "--meter", write("hourly.csv", meter(1000)), "--out", ".", "--no-pdf"
    )
