"""Imported once by the process that workers are forked from, so that each starts with libraries and rules loaded."""

import matplotlib.figure  # noqa: F401

import loadrules.service.work  # noqa: F401
from loadrules.engine.rulebook import shipped
from loadrules.jobs import catalog
from loadrules.reports.pdf import missing_library

missing_library()  # imports the PDF library, to see whether it works
for job_name in catalog.NAMES:
    shipped(*catalog.job_named(job_name).areas)
