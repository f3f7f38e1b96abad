"""The list of errata: results that a release got wrong, and which figures each fault can change."""

from collections.abc import Iterable
from fnmatch import fnmatchcase
from functools import cache
from typing import Literal, NamedTuple

import yaml

from loadrules.core.models import Model
from loadrules.runner.older_overlays import RELEASES
from loadrules.verification.comparison import Difference


class Erratum(Model):
    id: str
    releases: list[str]
    """The releases whose letters have the fault."""
    jobs: list[str]
    corrected_in: Literal["code", "rules"]
    """A letter carries its own rules, so only a correction to the code changes what it recomputes to."""
    wrong: str
    """What was wrong, for the reader of a letter."""
    figures: list[str]
    """The figures that can differ, named as in `Difference.figure`. A `*` stands for any text."""

    def covers(self, difference: Difference) -> bool:
        return any(fnmatchcase(difference.figure, pattern) for pattern in self.figures)


class Correction(NamedTuple):
    erratum: Erratum
    differences: list[Difference]


@cache
def errata() -> list[Erratum]:
    return [Erratum.model_validate(entry) for entry in yaml.safe_load((RELEASES / "errata.yaml").read_bytes())]


def errata_for(release: str, job_name: str) -> list[Erratum]:
    return [erratum for erratum in errata() if release in erratum.releases and job_name in erratum.jobs]


def sort_by_erratum(
    differences: Iterable[Difference], candidates: Iterable[Erratum]
) -> tuple[list[Correction], list[Difference]]:
    """The differences that each erratum covers, and those that none does.

    A difference is shown under every erratum that covers it, since any of them may be its cause.
    """
    differences = list(differences)
    candidates = list(candidates)
    corrections = [Correction(erratum, list(filter(erratum.covers, differences))) for erratum in candidates]
    uncovered = [
        difference for difference in differences if not any(erratum.covers(difference) for erratum in candidates)
    ]
    return [correction for correction in corrections if correction.differences], uncovered
