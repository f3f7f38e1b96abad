"""The list of releases, each with the rules that it shipped and the templates that worded its letters."""

import gzip
import json
from functools import cache
from pathlib import Path

import yaml

from loadrules.core.models import Model
from loadrules.engine.rulebook import Rulebook, shipped
from loadrules.engine.syntax import area_of
from loadrules.runner.job import Job
from loadrules.runner.older_overlays import RELEASED_RULES, RELEASES

LIST_FILE = "releases.yaml"
FIGURES_FILE = "figures.yaml"
"""For each job, the fields and columns that the release is known to have written."""
TEMPLATES_FOLDER = "templates"
HEADLINE_TEMPLATE = "headline.html"
"""Calculators word their headlines in Python. This template, among a release's, records how that release did."""


class RulePack(Model):
    """The rules that one job's letters carry."""

    areas: list[str]
    sha256: str


class Release(Model):
    version: str
    rule_packs: dict[str, RulePack]
    """By the job's name."""

    @property
    def templates(self) -> Path:
        return RELEASES / self.version / TEMPLATES_FOLDER

    def pack(self, job_name: str) -> bytes:
        """The rules.json that this release's letters carry for a job."""
        areas = self.rule_packs[job_name].areas
        all_rules = json.loads(gzip.decompress((RELEASES / self.version / RELEASED_RULES).read_bytes()))
        entries = {id: entry for id, entry in all_rules["entries"].items() if area_of(id) in areas}
        return json.dumps(all_rules | {"entries": entries}, indent=1).encode()

    def rulebook(self, job: Job) -> Rulebook:
        """A job's rules as this release shipped them, loaded just as a letter's own rules are."""
        return shipped(*job.areas).unpacked(self.pack(job.name), f"release {self.version}")


@cache
def releases() -> dict[str, Release]:
    """By version, oldest first. The version that is still being built is not among them."""
    entries = yaml.safe_load((RELEASES / LIST_FILE).read_bytes())
    return {entry["version"]: Release.model_validate(entry) for entry in entries}


def known_figures(version: str, job_name: str) -> set[str]:
    """The fields and columns that a version wrote. One not yet listed writes all that the latest release did."""
    recorded_by = version if version in releases() else list(releases())[-1]
    return set(_figures_by_job(recorded_by).get(job_name, []))


@cache
def _figures_by_job(version: str) -> dict[str, list[str]]:
    figures: dict[str, list[str]] = yaml.safe_load((RELEASES / version / FIGURES_FILE).read_bytes())
    return figures
