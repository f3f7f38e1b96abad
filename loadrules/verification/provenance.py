"""Whose rules a letter carries: a release's, or custom ones."""

import hashlib
from collections.abc import Sequence
from dataclasses import dataclass, field

from loadrules import __version__
from loadrules.engine.rulebook import Rulebook, shipped
from loadrules.outputs import proof
from loadrules.outputs.proof import CarriedLetter
from loadrules.reports.rulebook import RuleChange, changed_rule_ids, rule_changes
from loadrules.runner.job import Job
from loadrules.verification.releases import releases


@dataclass(frozen=True)
class Provenance:
    release: str
    """The release whose rules they are, or against which the changes are shown."""
    changes: list[RuleChange] = field(default_factory=list)

    @property
    def custom_rule_ids(self) -> list[str]:
        return changed_rule_ids(self.changes)


def provenance(letter: CarriedLetter, book: Rulebook, revisions: Sequence[int]) -> Provenance:
    """`book` holds the letter's rules. A change that touches none of the manual's `revisions` is of no account."""
    versions = _candidates(letter)
    digest = hashlib.sha256(letter.attachments[proof.RULES]).hexdigest()
    for version in versions:
        if digest == _digest(version, letter.job):
            return Provenance(version)
    against_each = [against(version, letter.job, book, revisions) for version in versions]
    return next((compared for compared in against_each if not compared.changes), against_each[0])


def against(version: str, job: Job, book: Rulebook, revisions: Sequence[int]) -> Provenance:
    """How `book` differs from the rules of one release: a listed one, or the one that is running."""
    base = releases()[version].rulebook(job) if _is_listed(version, job) else shipped(*job.areas)
    return Provenance(version, rule_changes(base, book, revisions))


def _candidates(letter: CarriedLetter) -> list[str]:
    """The letter's own release if we know its rules, then the running one, then the others from newest to oldest."""
    listed = [version for version in reversed(releases()) if _is_listed(version, letter.job)]
    its_release = [letter.release] if letter.release in listed else []
    return list(dict.fromkeys([*its_release, __version__, *listed]))


def _is_listed(version: str, job: Job) -> bool:
    return version in releases() and job.name in releases()[version].rule_packs


def _digest(version: str, job: Job) -> str:
    if _is_listed(version, job):
        return releases()[version].rule_packs[job.name].sha256
    return shipped(*job.areas).digest()
