"""Collects the gaps that make a submission incomplete: Manual 19, Attachment B, Issue Identification."""

from loadrules.core.findings import Finding
from loadrules.engine.fact_tables import FactTable
from loadrules.engine.rules import Rules


class GapLog:
    """Runs the checks on any table whose rows each belong to one submission, and keeps the findings that are gaps.

    Every adverse finding is a gap, unless the rule `exclusions` lists its check. No check is named in Python, so a new
    one counts as soon as it is in a rule file.
    """

    def __init__(self, rules: Rules, submission_count: int) -> None:
        self._rules = rules
        self.by_submission: list[list[Finding]] = [[] for _ in range(submission_count)]

    def check_as_submitted(self, table: FactTable) -> None:
        """Check a part of the submissions as it was filed. `table` has the column `submission`."""
        submission_of_row = table["submission"].tolist()
        for row, finding in self._rules.run_checks(table):
            if finding.severity == "adverse" and not self._is_exclusion(finding):
                self.by_submission[submission_of_row[row]].append(finding)

    def check_as_reviewed(self, table: FactTable) -> None:
        """As `check_as_submitted`, for a table that also has the figures of the review."""
        if self._rules.is_newer_than_letter("exclusions"):
            # The release that issued this letter took none of these findings for a gap, and the letter must recompute.
            self._rules.run_checks(table)
        else:
            self.check_as_submitted(table)

    def _is_exclusion(self, finding: Finding) -> bool:
        check_name = finding.rule.removeprefix(f"{self._rules.area}.")
        return check_name in self._rules.value("exclusions")
