"""Compares the findings that a letter states with recomputed ones."""

from collections import defaultdict
from collections.abc import Iterable, Iterator, Mapping
from fnmatch import fnmatchcase
from glob import escape
from itertools import zip_longest
from typing import Any, NamedTuple

from loadrules.core.findings import Finding, is_about_input
from loadrules.engine.entries import PLACEHOLDER, Check
from loadrules.engine.rulebook import Rulebook
from loadrules.verification.comparison import Difference, ResultComparison
from loadrules.verification.sentences import adds_a_verdict, differ_only_in_last_digits, may_be_a_rewording

Findings = Iterable[Mapping[str, Any]]
"""As in result.json."""


class _Pair(NamedTuple):
    """A stated finding and a recomputed one, of the same rule and subject. One of the two may be missing."""

    rule: str
    subject: str
    stated: Finding | None
    recomputed: Finding | None

    def as_difference(self) -> Difference:
        texts = [None if finding is None else _in_full(finding) for finding in (self.stated, self.recomputed)]
        return Difference(f"findings.{self.rule}", f"The finding {self.rule} on {self.subject}", *texts)

    def in_words(self) -> str:
        finding = self.stated or self.recomputed
        assert finding is not None
        return f"the finding {self.rule} on {self.subject} ({finding.message})"


def compare_findings(stated: Findings, recomputed: Findings, rules: Rulebook, into: ResultComparison) -> None:
    """Adds to `into` what differs. Both lists of findings were made under `rules`, the letter's own.

    A finding of one of those rules must be in both lists. A later release may make further findings. It may also drop
    or reword those on how a file was read, which come from Python and not from a rule.
    """
    for pair in _unequal_pairs(stated, recomputed):
        if pair.stated is None and not _is_check(pair.rule, rules):
            into.additions.append(pair.in_words())
        elif into.drifted and _has_drifted(pair):
            into.drifted += 1
        elif _may_be_reworded(pair, rules):
            into.reworded.append(pair.in_words())
        else:
            into.differences.append(pair.as_difference())


def findings_made_or_dropped(stated: Findings, today: Findings, rules: Rulebook, into: ResultComparison) -> None:
    """As `compare_findings`, where the second list was made under other rules, whose words are not compared."""
    for pair in _unequal_pairs(stated, today):
        severities = {finding.severity if finding else None for finding in (pair.stated, pair.recomputed)}
        if _is_check(pair.rule, rules) and len(severities) > 1:
            into.differences.append(pair.as_difference())
        elif pair.stated is None:
            into.additions.append(pair.in_words())


def _is_check(rule: str, rules: Rulebook) -> bool:
    return isinstance(rules.entries.get(rule), Check)


def _in_full(finding: Finding) -> str:
    return f"{finding.severity}: {finding.message} {finding.cure}"


def _unequal_pairs(stated: Findings, recomputed: Findings) -> Iterator[_Pair]:
    """Pairs off the findings that are not in both lists word for word. Their order does not matter."""
    groups: dict[tuple[str, str], tuple[list[Finding], list[Finding]]] = defaultdict(lambda: ([], []))
    for side, findings in enumerate((stated, recomputed)):
        for fields in findings:
            finding = Finding(**fields)
            groups[finding.rule, finding.subject][side].append(finding)
    for (rule, subject), (firsts, seconds) in groups.items():
        in_both = set(firsts) & set(seconds)
        only_stated = [finding for finding in firsts if finding not in in_both]
        only_recomputed = [finding for finding in seconds if finding not in in_both]
        for first, second in zip_longest(only_stated, only_recomputed):
            yield _Pair(rule, subject, first, second)


def _has_drifted(pair: _Pair) -> bool:
    if pair.stated is None or pair.recomputed is None or pair.stated.cite != pair.recomputed.cite:
        return False
    return differ_only_in_last_digits(_in_full(pair.stated), _in_full(pair.recomputed))


def _may_be_reworded(pair: _Pair, rules: Rulebook) -> bool:
    stated = pair.stated
    recomputed = pair.recomputed
    if stated is None:
        return False
    if is_about_input(stated):
        todays_words = " ".join(recomputed) if recomputed else ""
        return stated.severity != "adverse" and not adds_a_verdict(" ".join(stated), todays_words)
    if recomputed is None or not _is_check(pair.rule, rules):
        return False
    # The rule's own words are fixed, but Python words some of what is put into them.
    is_alike = (stated.severity, stated.cite) == (recomputed.severity, recomputed.cite)
    return (
        is_alike and _has_its_rules_words(stated, rules) and may_be_a_rewording(_in_full(stated), _in_full(recomputed))
    )


def _has_its_rules_words(finding: Finding, rules: Rulebook) -> bool:
    only_its_rule = Rulebook({finding.rule: rules.entries[finding.rule]})
    for revision in only_its_rule.revisions():
        check = only_its_rule.at(revision)[finding.rule]
        assert isinstance(check, Check)
        if _fits(finding.message, check.message) and _fits(finding.cure, check.cure):
            return True
    return False


def _fits(text: str, template: str) -> bool:
    """Whether `text` is `template` with something in place of each `{name}`."""
    fixed_parts = PLACEHOLDER.split(template)[::2]
    return fnmatchcase(text, "*".join(map(escape, fixed_parts)))
