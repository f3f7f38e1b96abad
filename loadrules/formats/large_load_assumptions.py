"""The reviewer's assumptions, checklist and decisions: the layout of their workbook, and reading them."""

from loadrules.calculators.large_load.assumptions import Assumptions
from loadrules.core.models import Document
from loadrules.formats.documents import read_document
from loadrules.formats.forms import Form, Tab
from loadrules.formats.read_context import ReadContext
from loadrules.formats.source import Source

ASSUMPTIONS_FORM = Form("Large-load review", Assumptions, (Tab("Assumptions"),), {"last_rpm_year": 2029})


def read_assumptions(source: Source, reader: ReadContext) -> Document[Assumptions]:
    """Read the reviewer's file from a workbook, YAML or JSON."""
    return read_document(source, Assumptions, reader, ASSUMPTIONS_FORM)
