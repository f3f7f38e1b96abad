"""A registration's own letter must not name another customer of the same meter file. The portfolio is made up."""

import pytest
from pypdf import PdfReader

from tests.support import loadrules, write

REGISTRATIONS = """registration_id,location_id,zone,program,method,plc_kw,loss_factor,committed_kw
R1,A,PECO,emergency_full,fsl,1000,1,700
R2,B,PECO,emergency_full,fsl,1000,1,700
"""
EVENTS = "event_id,zone,reason,start,end\ne,PECO,emergency,2026-07-15 14:00,2026-07-15 18:00\n"


def rows(location):
    return "".join(f"{location},2026-07-15 {hour:02}:00,200\n" for hour in range(1, 24))


def text_of(path):
    return " ".join(page.extract_text() for page in PdfReader(path).pages)


@pytest.mark.slow
def test_a_finding_that_quotes_the_file_stays_on_the_portfolios_letter():
    meter = write("meter.csv", f"location_id,interval_end,kw\n{rows('A')}Boltworks,,\n{rows('B')}")
    tables = ["--registrations", write("registrations.csv", REGISTRATIONS), "--events", write("events.csv", EVENTS)]
    loadrules("drop", *tables, "--meter", meter, "--letter-per-registration", "--out", "out")
    assert "Boltworks" in text_of("out/letter.pdf")
    assert "Boltworks" not in text_of("out/letters/R1.pdf")
