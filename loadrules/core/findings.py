"""Findings: what a result must tell its reader, beside its figures."""

from collections.abc import Iterable, Iterator
from typing import Literal, NamedTuple

from loadrules.core.figures import listing

Severity = Literal["adverse", "warning", "note"]
SEVERITIES: tuple[Severity, ...] = ("adverse", "warning", "note")
"""From the gravest to the mildest."""

_MOST_SUBJECTS_LISTED = 22
"""Enough to name every zone."""


class Finding(NamedTuple):
    """One row of findings.csv."""

    rule: str
    """The id of the check that made it, such as `load.summer_incomplete`."""
    severity: Severity
    subject: str
    """What it is about, such as a zone or a registration."""
    message: str
    cite: str
    """The manual and section that the check rests on."""
    cure: str
    """What the reader can do about it."""


class FindingLog:
    """The findings made during one determination, in the order in which they were made."""

    def __init__(self) -> None:
        self._findings: list[Finding] = []

    def __iter__(self) -> Iterator[Finding]:
        return iter(self._findings)

    def add(self, *findings: Finding) -> None:
        self._findings.extend(findings)

    def has_rule(self, rule_id: str) -> bool:
        """Whether the check with this id, such as `load.summer_incomplete`, has fired."""
        return any(finding.rule == rule_id for finding in self._findings)

    def discard(self, severity: Severity) -> None:
        """Forget every finding of one severity."""
        self._findings = [finding for finding in self._findings if finding.severity != severity]


def input_finding(name: str, subject: str, message: str, cure: str, severity: Severity = "warning") -> Finding:
    """A finding about how a file was read, which no manual governs."""
    return Finding(f"input.{name}", severity, subject, message, "loadrules, Input files", cure)


def is_about_input(finding: Finding) -> bool:
    """Whether it has the form that `input_finding` gives."""
    return finding.rule.startswith("input.") and finding.cite.startswith("loadrules")


def by_rule(findings: Iterable[Finding]) -> list[list[Finding]]:
    """Group findings for a letter: a list for each rule, with the gravest rules first.

    Findings that differ only in their subject become one, whose subject lists them all. The letters of earlier
    releases are written again with this, so what it returns must not change.
    """
    gravest_first = sorted(findings, key=lambda finding: SEVERITIES.index(finding.severity))
    groups: dict[tuple[str, Severity], list[Finding]] = {}
    for finding in gravest_first:
        groups.setdefault((finding.rule, finding.severity), []).append(finding)
    return [_merge_subjects(group) for group in groups.values()]


def _merge_subjects(findings: list[Finding]) -> list[Finding]:
    subjects_by_wording: dict[Finding, list[str]] = {}
    for finding in findings:
        wording = finding._replace(subject="")
        subjects_by_wording.setdefault(wording, []).append(finding.subject)
    return [
        wording._replace(subject=listing(subjects, _MOST_SUBJECTS_LISTED))
        for wording, subjects in subjects_by_wording.items()
    ]
