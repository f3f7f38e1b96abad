"""Reads the reviewer's assumptions, checklist and decisions."""

from fractions import Fraction

from loadrules.calculators.large_load.assumptions import Assumptions
from loadrules.core.errors import InputError, quote
from loadrules.core.figures import show
from loadrules.core.models import Document
from loadrules.formats.cells.read import read_sheets
from loadrules.formats.cells.sheet import Sheet
from loadrules.formats.cells.workbook import is_workbook
from loadrules.formats.documents import as_document, form_tree, has_only_fields_of, only_file, read_tree
from loadrules.formats.form_reader import read_form
from loadrules.formats.large_load_assumptions_form import ASSUMPTIONS_FORM
from loadrules.formats.large_load_form import FORM as SUBMISSION_FORM
from loadrules.formats.read_context import ReadContext
from loadrules.formats.source import Source
from loadrules.formats.zone_totals import is_totals_sheet

_SHARES = ("utilization", "non_firm_probability", "keep_share")
_ONE_PERCENT = Fraction(1, 100)


def read_assumptions(source: Source, reader: ReadContext) -> Document[Assumptions]:
    """Read the reviewer's file from a workbook, YAML or JSON. A workbook with nothing filled in assumes nothing."""
    file = only_file(source)
    if not is_workbook(file):
        tree = read_tree(file, reader)
        if has_only_fields_of(tree, SUBMISSION_FORM.model):
            raise _is_a_submission(source.name)
        return as_document(tree, source.name, Assumptions, reader)

    sheets = read_sheets(file, reader)
    own_tabs = ASSUMPTIONS_FORM.tabs_among(sheets)
    if _sheets_of_a_submission(sheets) > len(own_tabs):
        raise _is_a_submission(source.name)
    tree = read_form(sheets, ASSUMPTIONS_FORM, reader) if own_tabs else form_tree(sheets, ASSUMPTIONS_FORM, reader)
    if not tree:
        return Document(Assumptions(), source.name, tree)
    assumptions = as_document(tree, source.name, Assumptions, reader)
    _warn_of_tiny_percentages(assumptions, reader)
    return assumptions


def _sheets_of_a_submission(sheets: list[Sheet]) -> int:
    return len(SUBMISSION_FORM.tabs_among(sheets)) + sum(map(is_totals_sheet, sheets))


def _is_a_submission(name: str) -> InputError:
    fix = "Give it among the submissions. `loadrules large-load assumptions` writes the reviewer's workbook."
    return InputError.at(name, "It is a submission, and not a reviewer's assumptions.", fix)


def _warn_of_tiny_percentages(assumptions: Document[Assumptions], reader: ReadContext) -> None:
    """Once a cell has held 70%, Excel may take a 0.8 that is typed over it for 0.8%."""
    records: dict[tuple[str | int, ...], tuple[object, dict[str, str]]] = {(): (assumptions.content, assumptions.tree)}
    for tab in ASSUMPTIONS_FORM.tabs:
        for section in tab.path:
            for position, typed in enumerate(assumptions.tree.get(section, [])):
                records[section, position] = (getattr(assumptions.content, section)[position], typed)

    for path, (entry, typed) in records.items():
        for name in _SHARES:
            share = getattr(entry, name, None)
            if share and share < _ONE_PERCENT and typed[name].endswith("%"):
                message = f"It shows {quote(typed[name])}, and was read as less than one percent."
                cure = f"If {show(share * 10_000)}% is meant, type it with its percent sign."
                reader.tell("tiny_percentage", assumptions.place(*path, name), message, cure)
