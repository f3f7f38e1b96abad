"""Peak shaving plans: our workbook's layout, and a program on its own or within a plan."""

from typing import Any

from loadrules.calculators.peak_shaving.plan import Plan
from loadrules.calculators.peak_shaving.program import ShavingProgram
from loadrules.core.errors import InputError, suggest
from loadrules.core.models import Document
from loadrules.formats.documents import as_document, read_tree
from loadrules.formats.forms import Form, Tab
from loadrules.formats.read_context import ReadContext
from loadrules.formats.source import Source

_SUMMARY = ("company", "contact", "submitted_on", "first_summer", "tariff_or_order", "certification")
_EXAMPLE: dict[str, Any] = {"zone": "COMED", "note": "Made-up example"}
_HOMES = _EXAMPLE | {"segment": "residential", "customers": 5000}
FORM = Form(
    "Peak shaving plan",
    Plan,
    (
        Tab("A Summary", only=_SUMMARY),
        Tab("A Zones", ("zones",)),
        Tab("B Description", only=tuple(name for name in Plan.model_fields if name not in _SUMMARY)),
        Tab("B Segments", ("segments",)),
        Tab("B Sites", ("sites",)),
        Tab("C Programs", ("programs",)),
        Tab("C Impacts", ("programs", "impacts"), "program", key="name"),
        Tab("D History", ("programs", "history"), "program", key="name"),
        Tab("E Schedule", ("schedule",)),
    ),
    {
        "company": "Made-up Power",
        "submitted_on": "2026-09-10",
        "first_summer": 2027,
        "methods": "Thermostat setback",
        "zones": [_EXAMPLE | {"existing_mw": 2, "planned_mw": 3.5}],
        "segments": [_HOMES | {"average_plc_kw": 3.2, "average_shaving_kw": 1}],
        "sites": [
            {"account": "0012345", "name": "Made-up Mill", "address": "1 Example Street", "zone": "COMED"}
            | {"segment": "small_industrial", "plc_kw": 2000, "expected_plc_kw": 2100, "shaving_kw": 500}
        ],
        "programs": [
            {"name": "EXAMPLE", "zone": "COMED", "description": "Made-up example", "thi_trigger": 80}
            | {"months": [6, 7, 8, 9], "hours_ending": [16, 17], "participating_mw": 5.5, "line_losses": 1.05}
            | {"history_from": "1998-01-01", "impacts": [{"hour_ending": 16, "thi": 80, "pct": 90}]}
            | {"history": [{"interval_end": "1998-07-21 16:00", "mw": 4.95}]}
        ],
        "schedule": [_HOMES | {"summer": 2027, "mw": 5}],
    },
)


def read_program(source: Source, reader: ReadContext, name: str | None) -> Document[ShavingProgram]:
    """From a program's own file, or from a plan, in which `name` picks one of several."""
    tree = read_tree(source, reader, FORM)
    if isinstance(tree, dict) and "programs" in tree:
        names = [program.name or "" for program in as_document(tree, source.name, Plan, reader).content.programs]
        if name not in names and (name or len(names) != 1):
            raise InputError.at(
                source.name,
                "Which of the plan's programs is meant is not clear.",
                f"Say --name. {suggest(name or '', names)}",
            )
        tree = tree["programs"][names.index(name) if name else 0]
    return as_document(tree, source.name, ShavingProgram, reader)
