"""Reads a large-load submission, with its totals."""

from typing import Any

from loadrules.calculators.large_load.submission import Submission
from loadrules.core.errors import Fault, Faults, InputError
from loadrules.core.models import Document
from loadrules.core.tree import Fields
from loadrules.formats import zone_totals
from loadrules.formats.cells.read import read_sheets
from loadrules.formats.cells.sheet import Sheet
from loadrules.formats.cells.workbook import is_workbook
from loadrules.formats.documents import as_document, form_tree, has_only_fields_of, only_file, read_tree
from loadrules.formats.form_reader import read_form
from loadrules.formats.large_load_assumptions_form import ASSUMPTIONS_FORM
from loadrules.formats.large_load_form import FORM
from loadrules.formats.read_context import ReadContext
from loadrules.formats.source import Source


def read_submission(source: Source, reader: ReadContext, totals: Source | None = None) -> Document[Submission]:
    """Read a submission from a workbook, YAML or JSON.

    Its totals may be on sheets of capacity and demand, as in PJM's request workbook: in the same file, or in the
    separate one `totals`. A workbook with only those sheets is a submission too, though an incomplete one.
    """
    file = only_file(source)
    sheets = read_sheets(file, reader) if is_workbook(file) else []
    totals_sheets = [sheet for sheet in sheets if zone_totals.is_totals_sheet(sheet)]
    faults = Faults()

    tree: Any = None
    with faults.gathering():
        tree = _workbook_tree(sheets, reader) if sheets else read_tree(file, reader)
        if has_only_fields_of(tree, ASSUMPTIONS_FORM.model):
            raise _is_assumptions(source.name)
    is_tree_read = not faults
    has_own_totals = isinstance(tree, Fields) and bool(tree.get("totals"))

    records: list[Fields] = []
    with faults.gathering():
        if totals:
            if totals.digest != source.digest:
                _tell_passed_over(totals_sheets, totals.name, "To use the sheet, leave out --totals.", reader)
            records = zone_totals.read_totals_workbook(only_file(totals), reader)
        elif has_own_totals and not any(map(zone_totals.has_plain_title, totals_sheets)):
            # Beside a filled-in Totals sheet, one such as "Demand by zone" is the submitter's own working.
            _tell_passed_over(totals_sheets, "the sheet Totals", "To use the sheet, empty the sheet Totals.", reader)
        else:
            records = zone_totals.read_zone_totals(totals_sheets, reader)

    if records and isinstance(tree, Fields):
        if has_own_totals:
            cause = "Its totals are given twice: in it, and as CAPACITY and DEMAND."
            faults.append(Fault(source.name, cause, "Keep one set."))
        tree["totals"] = records
    if totals_sheets and not tree and not faults:
        fix = "Give each zone's MW under the years."
        faults.append(Fault(source.name, "Its sheets of capacity and demand have no figures.", fix))
    # If the only sheets were refused, it would be false to add that the file is empty.
    if is_tree_read and (tree or not faults):
        with faults.gathering():
            submission = as_document(tree, source.name, Submission, reader)
    faults.raise_any()
    return submission


def _workbook_tree(sheets: list[Sheet], reader: ReadContext) -> Fields:
    """What a workbook has on the sheets of our form. That may be nothing, if it has sheets of totals."""
    other_sheets = [sheet for sheet in sheets if not zone_totals.is_totals_sheet(sheet)]
    has_totals = len(other_sheets) < len(sheets)
    near_misses = [sheet for sheet in other_sheets if zone_totals.resembles_totals(sheet)]

    if not has_totals and not FORM.tabs_among(sheets):
        if len(ASSUMPTIONS_FORM.tabs_among(sheets)) > 1:
            raise _is_assumptions(sheets[0].source.name)
        if near_misses:
            raise InputError(map(zone_totals.why_not_totals, near_misses))

    for sheet in near_misses:
        zone_totals.tell_not_totals(sheet, reader)
    form_sheets = [sheet for sheet in other_sheets if not zone_totals.resembles_totals(sheet)]
    if not form_sheets:
        return Fields()
    return read_form(form_sheets, FORM, reader) if has_totals else form_tree(form_sheets, FORM, reader)


def _is_assumptions(name: str) -> InputError:
    return InputError.at(
        name, "It holds a reviewer's assumptions, and is not a submission.", "Give it as --assumptions."
    )


def _tell_passed_over(sheets: list[Sheet], origin: str, cure: str, reader: ReadContext) -> None:
    for sheet in sheets:
        message = f"The sheet was not read, because the totals were taken from {origin}."
        reader.tell("unused_sheet", sheet.name, message, cure)
