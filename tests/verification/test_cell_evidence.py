"""The signs of errata that stand in the cells of a letter's inputs. The files are made up."""

import io

import openpyxl
import pytest

from loadrules.formats.source import Source
from loadrules.verification.cell_evidence import evidence_of_cells


@pytest.mark.parametrize(
    ("name", "text", "lines"),
    [
        ("a.csv", "Homes\nid,Device Size\nH1,N/A\nH2,\nH3,small", {"placeholder: homes.device_size: N/A"}),
        ("a.yaml", "plan: {conversion: TBD}\nsites: [{address: Main St}]", {"placeholder: homes.conversion: TBD"}),
        ("a.json", '{"sites": [{"address": "missing"}]}', {"placeholder: homes.address: missing"}),
        ("a.csv", "id,Total kWh\nTotal Wine,1\nTotality,2", {"total: homes.id: Total Wine"}),
        ("a.csv", "zone,owner\nDominion,Dominion\nPECO,PECO", {"utility: homes.zone: Dominion"}),
        ("a.xml", "<feed><title>TBD</title></feed>", set()),
        ("a.yaml", "not: [valid", set()),
        ("a.csv", "", set()),
    ],
)
def test_only_the_texts_that_could_be_a_sign_give_a_line(name, text, lines):
    assert evidence_of_cells("homes", Source(name, text.encode())) == lines


@pytest.mark.parametrize(("number_format", "kinds"), [("0%", ["percent"]), ("000000", ["code"]), ("#,##0.00", [])])
def test_a_number_format_gives_a_line_if_it_changes_what_a_cell_means(number_format, kinds):
    book = openpyxl.Workbook()
    book.active.append(["id", "share"])
    book.active.append(["A", 1])
    book.active["B2"].number_format = number_format
    content = io.BytesIO()
    book.save(content)
    lines = evidence_of_cells("homes", Source("a.xlsx", content.getvalue()))
    assert lines == {f"number_format: homes: {kind}" for kind in kinds}
