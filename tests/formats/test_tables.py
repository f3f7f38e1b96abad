"""Tables and documents are read the same however a spreadsheet or a person wrote them."""

import io
from datetime import date
from fractions import Fraction

import openpyxl
import pytest

from loadrules import InputError
from loadrules.core.frames import records
from loadrules.core.models import Day, Flag, Model, Number, Text
from loadrules.formats.documents import read_document
from loadrules.formats.read_context import FileOptions, ReadContext
from loadrules.formats.source import Source
from loadrules.formats.tables import read_table


class Row(Model):
    account: Text
    name: Text
    plc_kw: Number
    day: Day
    settled: Flag


CLEAN = "account,name,plc_kw,day,settled\n0123,Café,1070.5,2026-07-15,yes\n"
EXPECTED = {"account": "0123", "name": "Café", "plc_kw": Fraction("1070.5"), "day": date(2026, 7, 15), "settled": True}


def read(content, **options):
    reader = ReadContext(FileOptions(**options))
    table = read_table([Source("t.csv", content if isinstance(content, bytes) else content.encode())], Row, reader)
    return [row | {"day": row["day"].date()} for row in records(table.drop(columns="place"))], reader


def sheet(*cells):
    book = openpyxl.Workbook()
    buffer = io.BytesIO()
    for row in (list(EXPECTED), cells):
        book.active.append(row)
    book.save(buffer)
    return buffer.getvalue()


@pytest.mark.parametrize(
    "content",
    [
        *(CLEAN.encode(name) for name in ("utf-8-sig", "utf-16", "utf-16-be", "cp1252")),
        CLEAN.replace("\n", "\r"),
        CLEAN.replace(",", "\t"),
        "sep=;\n" + CLEAN.replace(",", ";").replace("1070.5", "1.070,5"),
        *(CLEAN.replace("1070.5", text) for text in ('"1,070.50"', "1\u00a0070.5", " +1.0705E3 ")),
        *(
            CLEAN.replace("2026-07-15", text)
            for text in (
                "7/15/26",
                "15-Jul-2026",
                '"Wednesday, July 15, 2026"',
                "46218",
                "20260715",
                "15.07.2026",
                "15/07/2026",
            )
        ),
        *(CLEAN.replace("yes", text) for text in ("Y", "TRUE", "1")),
        CLEAN.replace("0123", '"=""0123"""'),
        "My sites\n\n"
        + CLEAN.replace("plc_kw", " PLC (kW) ").replace("\n", "\n,,,,\n")
        + CLEAN.splitlines()[0].replace("plc_kw", "PLC (kW)")
        + "\nTotal,,1070.5,,",
        sheet("0123", "Café", 1070.5, date(2026, 7, 15), True),
    ],
)
def test_every_spelling_gives_the_clean_row(content):
    assert read(content)[0] == [EXPECTED]


SEMICOLONS = CLEAN.replace(",", ";")


@pytest.mark.parametrize(
    ("content", "said"),
    [
        (SEMICOLONS.replace("1070.5", "1.070"), "--decimal"),
        (SEMICOLONS.replace("1070.5", "1,5").replace("2026-07-15", "01/02/2026"), "--date-order"),
        (CLEAN.replace("Café", "Завод").encode("cp1251"), "--encoding"),
        (CLEAN.replace("1070.5", "1,070.5"), "row 2: It has 6 fields"),
        (CLEAN.replace("Café", '"Café'), "row 2: A quoted value"),
        (CLEAN.replace("1070.5", "1070 MWh"), "column plc_kw: '1070 MWh' is energy"),
        (CLEAN.replace("07-15", "02-30"), "not a real date"),
        (CLEAN.replace("plc_kw", "plc_mw"), "rename plc_mw"),
        (CLEAN.replace("name", "account"), "Two columns are headed account"),
        (sheet("0123", "Café", "=1000+70", date(2026, 7, 15), True), "cell C2: It has a formula with no saved value"),
    ],
)
def test_what_is_in_doubt_is_refused_with_the_way_out(content, said):
    with pytest.raises(InputError) as error:
        read(content)
    assert said in str(error.value)


def test_the_options_settle_it():
    assert read(SEMICOLONS.replace("1070.5", "1.070"), decimal="comma")[0][0]["plc_kw"] == 1070
    assert read(CLEAN.replace("2026-07-15", "01/02/2026"), date_order="day_first")[0][0]["day"] == date(2026, 2, 1)
    assert read(CLEAN.replace("Café", "Завод").encode("cp1251"), encoding="cp1251")[0][0]["name"] == "Завод"


@pytest.mark.parametrize(
    ("content", "rule"),
    [
        (CLEAN.replace("0123", "1.23E+11"), "input.rounded_id"),
        (CLEAN.replace("2026-07-15", "01/02/2026"), "input.date_order"),
        (CLEAN.encode("cp1252"), "input.encoding"),
        (CLEAN.replace("settled", "settled,notes").replace("yes", "yes,x"), "input.unused_column"),
    ],
)
def test_what_was_assumed_is_said(content, rule):
    assert [finding.rule for finding in read(content)[1].findings] == [rule]


@pytest.mark.parametrize(
    ("name", "text"),
    [
        ("d.yaml", "account: 0123\nname: no\nplc_kw: 1,070.5\nday: 7/15/2026\nsettled: Y"),
        ("d.json", '{"account": "0123", "name": "no", "plc_kw": 1070.5, "day": "July 15, 2026", "settled": true}'),
    ],
)
def test_documents_mean_what_was_typed(name, text):
    document = read_document(Source(name, text.encode("utf-16")), Row, ReadContext())
    assert vars(document.content) == EXPECTED | {"name": "no"}


@pytest.mark.parametrize(("name", "text"), [("d.yaml", "name: a\nname: b"), ("d.json", '{"name": "a", "name": "b"}')])
def test_a_field_given_twice_is_refused(name, text):
    with pytest.raises(InputError, match="given twice"):
        read_document(Source(name, text.encode()), Row, ReadContext())
