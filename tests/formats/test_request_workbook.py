"""PJM's request workbook: sheets of demand and capacity, with several areas to a zone. All figures are made up."""

from fractions import Fraction

import openpyxl
import pytest

from loadrules import InputError
from loadrules.formats.large_load import read_submission
from loadrules.formats.read_context import ReadContext
from loadrules.formats.source import Source
from tests.formats.test_filled_forms import one_project, saved, type_in

DEMAND = "2026 DEMAND Requests"
CAPACITY = "2026 CAPACITY Requests"
HEADER = ["ZONENAME", "AREANAME", 2029, 2030]
DOM = [["DOM", "DOM", 100.4, 2058], ["DOM", "REC", 20.4, 30]]
APS = [["APS", "PE", 5, 6], ["APS", "REC", None, 7]]
EXPECTED = {
    ("DOM", "DOM", 2029): Fraction("100.4"),
    ("DOM", "DOM", 2030): 2058,
    ("DOM", "REC", 2029): Fraction("20.4"),
    ("DOM", "REC", 2030): 30,
    ("APS", "PE", 2029): 5,
    ("APS", "PE", 2030): 6,
    ("APS", "REC", 2030): 7,
}
DOM_SUM = [120.8, 2088]
ALL_SUM = [125.8, 2101]


def with_sheets(sheets, book=None):
    book = book or openpyxl.Workbook()
    for title, rows in sheets.items():
        sheet = book.create_sheet(title)
        for row in rows:
            sheet.append(row)
    return book


def as_pjm_lays_it_out(rows):
    """The header is in row 5 and column B, with a stray zone under it in the margin."""
    titles = [["Total Demand Request for Large Load Adjustment"], ["Note"], [], []]
    return [*titles, [None, *HEADER], ["AE"], *([None, *row] for row in rows)]


class Read:
    def __init__(self, book, source=None):
        self.reader = ReadContext()
        files = [source, self.reader, saved(book)] if source else [saved(book), self.reader]
        self.totals = read_submission(*files).content.totals

    def figures(self, field="demand_mw"):
        figures = {(total.zone, total.area, total.year): getattr(total, field) for total in self.totals}
        assert len(figures) == len(self.totals)
        return {key: mw for key, mw in figures.items() if mw is not None}

    def told(self, severity):
        findings = [finding for finding in self.reader.findings if finding.severity == severity]
        return " ".join(f"{finding.subject}: {finding.message} {finding.cure}" for finding in findings)


def demand(*rows):
    return Read(with_sheets({DEMAND: rows}))


def refusal(sheets):
    with pytest.raises(InputError) as error:
        Read(with_sheets(sheets))
    return str(error.value)


@pytest.mark.parametrize("given", ["alone", "in our form", "as --totals"])
def test_each_area_and_year_is_a_record(given):
    capacity_rows = [[zone, area, *(mw and 2 * mw for mw in figures)] for zone, area, *figures in DOM + APS]
    sheets = {
        "summary": [["ZONENAME", "AREANAME", "Capacity", "Demand", "industry", "note"]],
        DEMAND: as_pjm_lays_it_out(DOM + APS),
        CAPACITY: as_pjm_lays_it_out(capacity_rows),
    }
    book = with_sheets(sheets, one_project() if given == "in our form" else None)
    read = Read(book, Source("a.yaml", b"forecast_year: 2027") if given == "as --totals" else None)
    assert read.figures() == EXPECTED
    assert read.figures("capacity_mw") == {key: 2 * mw for key, mw in EXPECTED.items()}
    for named in ("sheet summary: The sheet was not read", "The column A was not used", "no figures: 6 ('AE')"):
        assert named in read.told("note")
    assert "Requests" not in read.told("warning")


@pytest.mark.parametrize(
    "rows",
    [
        pytest.param([["Forecast year", 2026], HEADER, *DOM, *APS], id="a year in the title"),
        pytest.param([["Zone", "DOM", 2026], HEADER, *DOM, *APS], id="a zone and a year in the title"),
        pytest.param([["Zone name", "Area", "2029", " 2030 (MW)"], *DOM, *APS], id="years as text"),
        pytest.param([[None, None, 2029, 2030], HEADER[:2], *DOM, *APS], id="a header of two rows"),
        pytest.param([HEADER, *DOM, HEADER, *APS], id="a repeated header"),
        pytest.param([[row[1], row[0], *row[2:]] for row in (HEADER, *DOM, *APS)], id="areas first"),
        pytest.param([HEADER, ["AE"], *DOM, [], *APS, ["Loads over 500 kW"]], id="rows with no figures"),
        pytest.param([HEADER, DOM[0], [None, *DOM[1][1:]], APS[0], [None, *APS[1][1:]]], id="a zone on its first row"),
        pytest.param([HEADER, *DOM, APS[0], ["APS", "REC", "-", 7]], id="a dash"),
    ],
)
def test_other_layouts_read_the_same(rows):
    assert demand(*rows).figures() == EXPECTED


def test_a_zone_may_be_merged_over_its_areas():
    book = with_sheets({DEMAND: [HEADER, *DOM, *APS]})
    book[DEMAND].merge_cells("A2:A3")
    book[DEMAND].merge_cells("A4:A5")
    assert Read(book).figures() == EXPECTED


def test_a_zone_taken_from_above_is_a_warning_if_the_area_is_named_like_another_zone():
    read = demand(HEADER, ["APS"], [None, "WPP", 1, 2], [None, "PE", 3, 4])
    assert read.figures()["APS", "PE", 2030] == 4
    assert "PE in APS (row 4)" in read.told("warning")


@pytest.mark.parametrize(
    ("rows", "words"),
    [
        ([HEADER, *DOM, [None, "PECO", 1, 2]], "cell A4: The area 'PECO' has no zone"),
        ([HEADER, DOM[0], ["DOM Total", None, 100.4, 2058], [None, "PE", 1, 2]], "cell A4: The area 'PE' has no zone"),
        ([["AREANAME", 2030], ["PE", 1], ["BGE", 2]], "There is no column of zones"),
        ([[None, None, 2030], ["APS", "PE", 1], [None, "BGE", 2]], "Both 'PE' and 'APS' could be its zone"),
        ([HEADER, ["Ohio", "PE", 1, 2]], "cell A2 (zone): 'Ohio' is not a PJM zone"),
        ([HEADER, *DOM, ["DOM", "rec", 1, 2]], "cell C4: The area 'rec' of DOM in 2029 is given twice"),
        ([["Zone", "Utility", 2030], ["DOM", "A", 1], ["DOM", "B", 2]], "name each in a column headed AREANAME"),
        ([[*HEADER, 2030], ["DOM", "REC", 1, 2, 3]], "in 2030 is given twice"),
        ([HEADER, ["DOM", "REC", "lots", 2]], "cell C2: 'lots' is not a number"),
        ([HEADER], "have no figures"),
        ([["Zone", "First year", "Second year"], ["DOM", 1, 2]], "No row of years was found"),
    ],
)
def test_what_could_be_misread_is_refused(rows, words):
    assert words in refusal({DEMAND: rows})


SUBTOTAL_LABELS = [
    ["DOM Total", None],
    ["Total for DOM", None],
    ["DOM", "Total"],
    ["DOM", "DOM Total"],
    ["DOM", "Sub-total"],
    ["DOM", "All areas"],
    ["Total", None],
    ["Subtotal", None],
    [None, "Subtotal"],
    [None, "DOM Total"],
]
NO_CLEAR_LABELS = [["DOM", None], ["DOM", "N/A"], [None, None], ["DOM", "Total requests"]]


@pytest.mark.parametrize("label", SUBTOTAL_LABELS + NO_CLEAR_LABELS, ids=str)
def test_a_subtotal_that_agrees_within_rounding_is_left_out_with_a_note(label):
    read = demand(HEADER, *DOM, [*label, 121, 2088], *APS)
    assert read.figures() == EXPECTED
    assert "row 4: The row is the total of the rows of DOM" in read.told("note")
    assert not read.told("warning")


@pytest.mark.parametrize("label", SUBTOTAL_LABELS, ids=str)
def test_a_labelled_subtotal_that_disagrees_is_left_out_with_a_warning(label):
    read = demand(HEADER, *DOM, [*label, 121.1, 2088], *APS)
    assert read.figures() == EXPECTED
    assert "in 2029 it has 121.1 MW, and they come to 120.8 MW" in read.told("warning")


@pytest.mark.parametrize("label", NO_CLEAR_LABELS, ids=str)
@pytest.mark.parametrize("figures", [[122, 2088], [120.8, None]], ids=str)
def test_an_unlabelled_row_that_disagrees_is_refused(label, figures):
    message = refusal({DEMAND: [HEADER, *DOM, [*label, *figures], *APS]})
    assert "row 4: " in message
    assert "it is not the sum of the rows of DOM" in message


def test_a_subtotal_may_head_its_areas():
    rows = [["DOM", None, *DOM_SUM], *([None, *row[1:]] for row in DOM)]
    rows += [["APS Total", None, 5, 13], *([None, *row[1:]] for row in APS)]
    assert demand(HEADER, *rows).figures() == EXPECTED


@pytest.mark.parametrize("label", [["Grand Total", None], ["Total", None], ["PJM RTO", None], [None, "Total"]], ids=str)
def test_a_grand_total_is_checked_against_the_areas_and_not_their_subtotals(label):
    rows = [HEADER, *DOM, ["DOM Total", None, *DOM_SUM], *APS]
    right = demand(*rows, [*label, *ALL_SUM])
    assert "row 7: The row is the total of all zones" in right.told("note")
    wrong = demand(*rows, [*label, 125.8, 4189])
    assert "in 2030 it has 4189 MW, and they come to 2101 MW" in wrong.told("warning")
    assert right.figures() == wrong.figures() == EXPECTED


def test_a_zone_with_one_row_needs_no_area_and_keeps_a_row_labelled_total():
    read = demand(HEADER, *DOM, *APS, ["BGE", None, None, 8], ["PS", "Total", None, 9])
    assert read.figures() == EXPECTED | {("BGE", None, 2030): 8, ("PS", None, 2030): 9}
    assert "PS has no other figures, so it was counted" in read.told("warning")


def test_rto_beside_a_zone_is_no_total():
    read = demand(["Zone", "Area", 2030], ["AEP", "RTO", 10], ["DOM", "RTO", 20])
    assert read.figures() == {("AEP", "RTO", 2030): 10, ("DOM", "RTO", 2030): 20}


def test_the_total_of_a_company_is_not_the_zone_of_that_name():
    read = demand(["Zone", 2030], ["APS", 10], ["JCPL", 20], ["Total FE", 30])
    assert read.figures() == {("APS", None, 2030): 10, ("JCPL", None, 2030): 20}


def test_an_area_named_for_its_zone_is_a_warning_if_it_is_the_sum_of_the_others():
    read = demand(HEADER, ["DOM", "DOM", 30, 70], ["DOM", "REC", 10, 30], ["DOM", "ODEC", 20, 40])
    assert "row 2: 'DOM' was counted as an area" in read.told("warning")


def test_a_blank_after_an_areas_first_figure_is_a_warning():
    assert "'REC' has no figure for 2030" in demand(HEADER, DOM[0], ["DOM", "REC", 20, None]).told("warning")


def test_areas_are_matched_across_the_sheets():
    demand_rows = [HEADER, ["DOM", "AEP Ohio", None, 1], ["DOM", "NVEC", None, 2], ["BGE", None, None, 3]]
    capacity_rows = [HEADER, ["VEPCO", "aep-ohio", None, 10], ["DOM", "NOVEC", None, 20], ["BGE", "BGE", None, 30]]
    read = Read(with_sheets({DEMAND: demand_rows, CAPACITY: capacity_rows}))
    assert [(total.area, total.demand_mw, total.capacity_mw) for total in read.totals] == [
        ("AEP Ohio", 1, 10),
        ("NVEC", 2, None),
        ("BGE", 3, 30),
        ("NOVEC", None, 20),
    ]
    assert f"'NVEC' of DOM has no figures on the sheet {CAPACITY}. If it is 'NOVEC' there" in read.told("warning")


def test_a_zone_with_areas_on_only_one_sheet_is_refused():
    message = refusal({DEMAND: [HEADER, *DOM], CAPACITY: [HEADER, ["DOM", None, 200, 3000]]})
    assert f"sheet {CAPACITY}, row 2: DOM has no areas here" in message


ONE_ROW = [["Zone", 2030], ["DOM", 1500]]
OTHER_ROW = [["Zone", 2030], ["DOM", 9]]


def test_two_sheets_for_one_field_are_refused_unless_one_has_the_plain_title():
    assert "Several sheets give its demand" in refusal({"2025 DEMAND Requests": OTHER_ROW, DEMAND: ONE_ROW})
    read = Read(with_sheets({DEMAND: OTHER_ROW, "Demand": ONE_ROW}))
    assert read.figures() == {("DOM", None, 2030): 1500}
    assert f"sheet {DEMAND}: The sheet was not read" in read.told("warning")


def test_sheets_named_for_different_years_are_a_warning():
    assert "different years" in Read(with_sheets({DEMAND: ONE_ROW, "2025 CAPACITY": ONE_ROW})).told("warning")


@pytest.mark.parametrize(
    ("title", "rows", "severity"),
    [
        ("Demand notes", [["Revised in", 2026]], "note"),
        ("Demand notes", OTHER_ROW, "warning"),
        ("Firm capacity", OTHER_ROW, "warning"),
        ("Capacity requests", [["None this year"]], "warning"),
    ],
)
def test_other_sheets_are_named_and_not_read(title, rows, severity):
    read = Read(with_sheets({title: rows, DEMAND: ONE_ROW}))
    assert [(total.demand_mw, total.capacity_mw) for total in read.totals] == [(1500, None)]
    assert f"sheet {title}: The sheet was not read" in read.told(severity)


def test_a_filled_totals_sheet_wins_over_a_working_but_clashes_with_a_plain_title():
    book = one_project()
    type_in(book["Totals"], 3, zone="DOM", year=2030, demand_mw=840)
    read = Read(with_sheets({"Demand by zone": OTHER_ROW}, book))
    assert read.figures() == {("DOM", None, 2030): 840}
    assert "sheet Demand by zone: The sheet was not read" in read.told("warning")
    with pytest.raises(InputError, match="Its totals are given twice"):
        Read(with_sheets({"DEMAND": OTHER_ROW}, book))


@pytest.mark.parametrize(
    ("sheets", "mw"),
    [
        ({DEMAND: [["Demand (kW)"], *ONE_ROW]}, "1.5"),
        ({DEMAND: [["Units:", "GW"], *ONE_ROW]}, "1500000"),
        ({DEMAND: [*ONE_ROW, ["All figures are in kilowatts."]]}, "1.5"),
        ({"Demand kW": ONE_ROW}, "1.5"),
        ({DEMAND: [["Zone", "2030 (kW)"], ["DOM", 1500]]}, "1.5"),
        ({DEMAND: [["Zone", 2030], [None, "kW"], ["DOM", 1500]]}, "1.5"),
        ({DEMAND: [["Zone", "Unit", 2030], ["DOM", "kW", 1500]]}, "1.5"),
        ({DEMAND: [["Demand in MW, converted from kW"], *ONE_ROW]}, "1500"),
        ({DEMAND: [["Zone", "Region", 2030], ["DOM", "W", 1500]]}, "1500"),
        ({DEMAND: [["Includes a 1.2 GW campus"], *ONE_ROW]}, "1500"),
        ({DEMAND: [["Zone", 2030, "Rack (kW)"], ["DOM", 1500, 40]]}, "1500"),
    ],
)
def test_a_unit_that_the_sheet_gives_is_converted_with_a_warning(sheets, mw):
    read = Read(with_sheets(sheets))
    assert read.figures() == {("DOM", None, 2030): Fraction(mw)}
    assert ("converted to MW" in read.told("warning")) == (mw != "1500")


@pytest.mark.parametrize("title", ["From the customers' kW requests", "Demand (MW), capacity (kW)", "Requests (MWh)"])
def test_a_unit_in_doubt_is_refused(title):
    assert "so the figures may not be in MW" in refusal({DEMAND: [[title], *ONE_ROW]})


@pytest.mark.parametrize(
    "rows",
    [
        [[None, 2030], ["DOM", 2050]],
        [["Area", 2030], ["DOM", 2050]],
        [["Utility", "Code", 2030], ["NOVEC", "DOM", 2050]],
        [["Zone", "Code", 2030], ["South", "DOM", 2050]],
        [["Total demand", 2030], ["NOVEC", 2050], ["Total", 2050], ["Average", 1]],
    ],
)
def test_a_sheet_of_zones_alone_has_no_areas(rows):
    assert Read(with_sheets({"DEMAND": rows})).figures() == {("DOM", None, 2030): 2050}
