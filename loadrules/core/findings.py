"""A finding: something a result must tell its reader."""

from collections.abc import Iterable, Iterator
from typing import Literal, NamedTuple

from loadrules.core.figures import listing

Severity = Literal["adverse", "warning", "note"]
SEVERITIES: tuple[Severity, ...] = ("adverse", "warning", "note")


class Finding(NamedTuple):
    rule: str
    severity: Severity
    subject: str
    message: str
    cite: str
    cure: str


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
    """For showing: groups of one rule, the gravest first, in which those that differ only in subject are one."""
    groups: dict[tuple[str, str], dict[Finding, list[str]]] = {}
    for finding in sorted(findings, key=lambda finding: SEVERITIES.index(finding.severity)):
        alike = groups.setdefault((finding.rule, finding.severity), {})
        alike.setdefault(finding._replace(subject=""), []).append(finding.subject)
    return [[f._replace(subject=listing(subjects, 22)) for f, subjects in alike.items()] for alike in groups.values()]
