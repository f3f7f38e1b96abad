"""Every job by name. A job's module is imported only when it is wanted."""

from importlib import import_module

from loadrules.jobs.job import Job

_JOBS = {
    "drop": "load_drop:DROP",
    "large-load review": "large_load:REVIEW",
}
NAMES = tuple(_JOBS)


def job_named(name: str) -> Job:
    module, _, attribute = _JOBS[name].partition(":")
    job: Job = getattr(import_module(f"loadrules.jobs.{module}"), attribute)
    return job
