"""A finding: something a result must tell its reader."""

from collections.abc import Iterable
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
