"""A finding: something a result must tell its reader."""

from typing import Literal, NamedTuple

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
