"""Writes the reviewer's workbook, with an earlier file's content and a row of the checklist for each project."""

from collections.abc import Sequence
from dataclasses import replace
from typing import Any, NamedTuple

from loadrules.calculators.large_load.assumptions import CHECKLIST_POINTS, Assumptions
from loadrules.calculators.large_load.intake import FiledProject, submitter_of
from loadrules.calculators.large_load.submission import Submission
from loadrules.core.blanks import is_blank_name
from loadrules.core.errors import Fault, InputError
from loadrules.core.models import Document
from loadrules.core.values import normalize_word
from loadrules.formats.cells.workbook import is_workbook
from loadrules.formats.documents import only_file, read_tree
from loadrules.formats.large_load_assumptions import read_assumptions
from loadrules.formats.large_load_assumptions_form import ASSUMPTIONS_FORM, CHECKLIST
from loadrules.formats.read_context import ReadContext
from loadrules.formats.source import Source
from loadrules.reports.form_workbook import form_bytes


class AssumptionsWorkbook(NamedTuple):
    data: bytes
    rows_added: int
    """How many projects got a new row on the checklist."""


def assumptions_workbook(
    submissions: Sequence[Document[Submission]], earlier_file: Source | None, reader: ReadContext
) -> AssumptionsWorkbook:
    """The workbook. It is refused if it would not read just as `earlier_file` does."""
    earlier = read_assumptions(earlier_file, reader) if earlier_file else None
    tree = _as_typed(earlier_file, earlier, reader) if earlier_file and earlier else {}
    checklist = tree.get("verification", [])
    new_rows = _rows_for_projects(submissions, checklist)
    data = form_bytes(ASSUMPTIONS_FORM, tree | {"verification": checklist + new_rows})
    if earlier:
        _refuse_any_loss(earlier, data, reader)
    return AssumptionsWorkbook(data, len(new_rows))


def _as_typed(file: Source, assumptions: Document[Assumptions], reader: ReadContext) -> dict[str, Any]:
    """A file's content as text, with the rows of its checklist that nobody has answered yet."""
    if assumptions.content.attested_factors:
        cause = "Only the extract in a submitter's letter has these, and the workbook has no place for them."
        raise InputError.at(assumptions.place("attested_factors"), cause, "Start from the reviewer's own file.")
    tree = dict(assumptions.tree)
    if tree and is_workbook(only_file(file)):
        every_row = replace(ASSUMPTIONS_FORM, tabs=(CHECKLIST._replace(answers=()),))
        if "verification" in tree:
            tree["verification"] = read_tree(file, ReadContext(reader.options), every_row)["verification"]

    for tab in ASSUMPTIONS_FORM.tabs:
        for section in tab.path:
            # An empty section may have been written as none or as [N/A].
            rows = tree.get(section)
            tree[section] = [row for row in rows if isinstance(row, dict)] if isinstance(rows, list) else []
    return tree


def _rows_for_projects(
    submissions: Sequence[Document[Submission]], checklist: list[dict[str, Any]]
) -> list[dict[str, str]]:
    """A row for each project that the checklist does not name yet, by submitter and then as they were submitted."""
    listed = {(normalize_word(str(row.get("submitter", ""))), row.get("project_id")) for row in checklist}
    rows = []
    for number, document in enumerate(sorted(submissions, key=submitter_of)):
        submitter = submitter_of(document)
        for position, project in enumerate(document.content.projects):
            # The review takes an id such as TBD for a blank, and names the project by its position.
            named = project.model_copy(update={"id": None}) if is_blank_name(project.id or "") else project
            project_id = FiledProject(named, document, number, position).project_id
            key = (normalize_word(submitter), project_id)
            if key not in listed and ("", project_id) not in listed:
                listed.add(key)
                rows.append({"submitter": submitter, "project_id": project_id})
    return rows


def _refuse_any_loss(earlier: Document[Assumptions], data: bytes, reader: ReadContext) -> None:
    """Read the new workbook back. A text may be too long for a cell, or a row may look like a line of totals."""
    written = read_assumptions(Source("the new workbook", data), ReadContext(reader.options)).content
    faults = []
    for name in Assumptions.model_fields:
        if _what_counts(earlier.content, name) != _what_counts(written, name):
            cause = "It would not read the same from a workbook."
            fix = "Shorten any text of over 32,767 characters, and write figures with a decimal point."
            faults.append(Fault(earlier.place(name), cause, fix))
    if faults:
        raise InputError(faults)


def _what_counts(assumptions: Assumptions, name: str) -> Any:
    """A field's value. A checklist with no answers changes nothing, and in a workbook it is only a row to fill in."""
    if name != "verification":
        return getattr(assumptions, name)
    checklists = assumptions.verification
    return [entry for entry in checklists if any(getattr(entry, point) is not None for point in CHECKLIST_POINTS)]
