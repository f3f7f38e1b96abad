"""A pytest plugin that fails the run if a subject's checks or results were never asked for by a calculator.

`rules check` cannot see Python. If a subject is declared to have checks and no calculator runs them, a check written
for it passes its cases and never fires. `make test` gives `--every-subject`; a run of only some tests should not.
"""

import sys

import pytest

from loadrules.engine.rulebook import shipped
from loadrules.engine.rules import Rules

USED = set()
"""Such as "run_checks drop.location", for each call that came from the package and not from a test."""
NEVER_USED = pytest.StashKey()


def pytest_addoption(parser):
    parser.addoption("--every-subject", action="store_true", help="Fail unless calculators use every subject.")


def pytest_configure(config):
    if config.getoption("--every-subject"):
        record_calls("run_checks")
        record_calls("evaluate")


def record_calls(method_name):
    method = getattr(Rules, method_name)

    def recording(rules, table, *names, **options):
        if sys._getframe(1).f_globals["__name__"].startswith("loadrules."):
            USED.add(f"{method_name} {table.subject_id}")
        return method(rules, table, *names, **options)

    setattr(Rules, method_name, recording)


@pytest.hookimpl(optionalhook=True)
def pytest_testnodedown(node):
    """Gather what each of xdist's worker processes saw."""
    USED.update(getattr(node, "workeroutput", {}).get("subjects_used", ()))


def pytest_sessionfinish(session):
    config = session.config
    if hasattr(config, "workeroutput"):
        config.workeroutput["subjects_used"] = sorted(USED)
    elif config.getoption("--every-subject") and session.exitstatus == pytest.ExitCode.OK:
        subjects = shipped().subjects
        declared = {f"run_checks {id}" for id, subject in subjects.items() if subject.findings_about}
        declared |= {f"evaluate {id}" for id, subject in subjects.items() if subject.results}
        config.stash[NEVER_USED] = sorted(declared - USED)
        if declared - USED:
            session.exitstatus = pytest.ExitCode.TESTS_FAILED


def pytest_terminal_summary(terminalreporter, config):
    for call in config.stash.get(NEVER_USED, ()):
        method_name, subject_id = call.split()
        terminalreporter.write_line(
            f"FAILED: no calculator called rules.{method_name} on {subject_id}, so its rules may never run. "
            "Add the call, or a quick test that reaches it.",
            red=True,
        )
