"""The findings that are gone, new or changed between two results."""

from collections import Counter, defaultdict

import pandas as pd

from loadrules.core.findings import SEVERITIES, Finding
from loadrules.outputs.compare.submitters import Submitters
from loadrules.outputs.compare.written_result import WrittenResult
from loadrules.outputs.differences import finding_identity

_COLUMNS = ["change", "severity", "rule", "subject", "a_message", "b_message", "cite", "cure"]
_CHANGES = ["new", "gone", "changed"]


def finding_changes(a: WrittenResult, b: WrittenResult, submitters: Submitters) -> pd.DataFrame:
    """The table `finding_changes`, the gravest first. A finding has `changed` if only the figures in it differ."""
    in_a = _findings_of(a, submitters)
    in_b = _findings_of(b, submitters)
    only_in_a = _by_identity(_without(in_a, in_b))
    only_in_b = _by_identity(_without(in_b, in_a))

    rows = []
    for identity in only_in_a | only_in_b:
        gone = only_in_a.get(identity, [])
        new = only_in_b.get(identity, [])
        # With several on a side, such as one for each year, nothing says which became which.
        if len(gone) == len(new) == 1:
            rows.append(_row("changed", new[0], gone[0].message, new[0].message))
        else:
            rows += [_row("gone", finding, finding.message, "") for finding in gone]
            rows += [_row("new", finding, "", finding.message) for finding in new]
    rows.sort(key=lambda row: (SEVERITIES.index(row["severity"]), _CHANGES.index(row["change"])))
    return pd.DataFrame(rows, columns=_COLUMNS, dtype="str")


def _findings_of(written: WrittenResult, submitters: Submitters) -> list[Finding]:
    findings = [Finding(**stated) for stated in written.result["findings"]]
    return [finding._replace(subject=submitters.in_subject(finding.subject)) for finding in findings]


def _without(findings: list[Finding], others: list[Finding]) -> list[Finding]:
    """Take out one finding for each of `others` that says the same. Its citation and cure are of no account."""
    unmatched = Counter(map(_what_it_says, others))
    left = []
    for finding in findings:
        if unmatched[_what_it_says(finding)]:
            unmatched[_what_it_says(finding)] -= 1
        else:
            left.append(finding)
    return left


def _what_it_says(finding: Finding) -> tuple[str, ...]:
    return finding.rule, finding.severity, finding.subject, finding.message


def _by_identity(findings: list[Finding]) -> dict[tuple[str, ...], list[Finding]]:
    groups: dict[tuple[str, ...], list[Finding]] = defaultdict(list)
    for finding in findings:
        groups[finding.severity, *finding_identity(finding._asdict())].append(finding)
    return groups


def _row(change: str, finding: Finding, a_message: str, b_message: str) -> dict[str, str]:
    return finding._asdict() | {"change": change, "a_message": a_message, "b_message": b_message}
