"""Peak shaving plans: our workbook's layout, and a program on its own or within a plan."""

from loadrules.calculators.peak_shaving.plan import Plan
from loadrules.calculators.peak_shaving.program import ShavingProgram
from loadrules.core.errors import InputError, suggest
from loadrules.core.models import Document
from loadrules.formats.documents import as_document, read_tree
from loadrules.formats.forms import Form, Tab
from loadrules.formats.read_context import ReadContext
from loadrules.formats.source import Source

_SUMMARY_FIELDS = ("company", "contact", "submitted_on", "first_summer", "tariff_or_order", "certification")
_DESCRIPTION_FIELDS = tuple(name for name in Plan.model_fields if name not in _SUMMARY_FIELDS)

_EXAMPLE_ZONE = {"zone": "COMED", "note": "Made-up example"}
_EXAMPLE_SEGMENT = {**_EXAMPLE_ZONE, "segment": "residential", "customers": 5000}
_EXAMPLE_SITE = {
    "account": "0012345",
    "name": "Made-up Mill",
    "address": "1 Example Street",
    "zone": "COMED",
    "segment": "small_industrial",
    "plc_kw": 2000,
    "expected_plc_kw": 2100,
    "shaving_kw": 500,
}
_EXAMPLE_PROGRAM = {
    "name": "EXAMPLE",
    "zone": "COMED",
    "description": "Made-up example",
    "thi_trigger": 80,
    "months": [6, 7, 8, 9],
    "hours_ending": [16, 17],
    "participating_mw": 5.5,
    "line_losses": 1.05,
    "history_from": "1998-01-01",
    "impacts": [{"hour_ending": 16, "thi": 80, "pct": 90}],
    "history": [{"interval_end": "1998-07-21 16:00", "mw": 4.95}],
    "mw_by_year": [{"year": 2027, "mw": 5.5}],
}
FORM = Form(
    "Peak shaving plan",
    Plan,
    (
        Tab("A Summary", only=_SUMMARY_FIELDS),
        Tab("A Zones", ("zones",)),
        Tab("B Description", only=_DESCRIPTION_FIELDS),
        Tab("B Segments", ("segments",)),
        Tab("B Sites", ("sites",)),
        Tab("C Programs", ("programs",)),
        Tab("C Impacts", ("programs", "impacts"), "program", key="name"),
        Tab("C MW by year", ("programs", "mw_by_year"), "program", key="name"),
        Tab("D History", ("programs", "history"), "program", key="name"),
        Tab("E Schedule", ("schedule",)),
    ),
    {
        "company": "Made-up Power",
        "submitted_on": "2026-09-10",
        "first_summer": 2027,
        "methods": "Thermostat setback",
        "zones": [{**_EXAMPLE_ZONE, "existing_mw": 2, "planned_mw": 3.5}],
        "segments": [{**_EXAMPLE_SEGMENT, "average_plc_kw": 3.2, "average_shaving_kw": 1}],
        "sites": [_EXAMPLE_SITE],
        "programs": [_EXAMPLE_PROGRAM],
        "schedule": [{**_EXAMPLE_SEGMENT, "summer": 2027, "mw": 5}],
    },
)


def read_program(source: Source, reader: ReadContext, name: str | None) -> Document[ShavingProgram]:
    """Read a program from its own file, or from a plan, in which `name` picks one of several."""
    tree = read_tree(source, reader, FORM)
    is_plan = isinstance(tree, dict) and "programs" in tree
    if is_plan:
        plan = as_document(tree, source.name, Plan, reader).content
        tree = tree["programs"][_position_of_program(plan, name, source)]
    return as_document(tree, source.name, ShavingProgram, reader)


def _position_of_program(plan: Plan, name: str | None, source: Source) -> int:
    names = [program.name or "" for program in plan.programs]
    if not names:
        raise InputError.at(source.name, "The plan has no programs.", "Add the program to it.")
    if name and name in names:
        return names.index(name)
    if not name and len(names) == 1:
        return 0
    cause = "Which of the plan's programs is meant is not clear."
    raise InputError.at(source.name, cause, f"Say --name. {suggest(name or '', names)}")
