"""Imported once by the process that workers are forked from, so that each starts with all it needs."""

import matplotlib.figure  # noqa: F401

import loadrules.service.work  # noqa: F401
from loadrules.engine.rulebook import shipped
from loadrules.jobs import catalog
from loadrules.reports.pdf import missing_library

missing_library()
for name in catalog.NAMES:
    shipped(*catalog.job_named(name).areas)
