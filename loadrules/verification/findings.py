"""Compares the findings that a letter states with recomputed ones."""

from collections import defaultdict
from collections.abc import Iterable, Iterator, Mapping
from fnmatch import fnmatchcase
from glob import escape
from itertools import zip_longest

from loadrules.core.findings import Finding
from loadrules.engine.entries import PLACEHOLDER, Check
from loadrules.engine.rulebook import Rulebook
from loadrules.verification.comparison import Comparison, Difference
from loadrules.verification.tolerance import have_same_figures

Pair = tuple[Finding | None, Finding | None]
"""A stated finding and a recomputed one, of the same rule and subject. Either may be missing."""


def compare_findings(
    stated: Iterable[Mapping[str, str]], found: Iterable[Mapping[str, str]], rules: Rulebook, into: Comparison
) -> None:
    """Adds to `into` what differs. Both lists of findings were made under `rules`, the letter's own.

    A finding that comes from one of those rules must be in both lists. Any other was made by Python, about how a file
    was read, and a later release may add, drop or reword it.
    """
    for first, second in _unequal_pairs(stated, found):
        either = first or second
        assert either is not None
        about = f"the finding {either.rule} on {either.subject}"
        if not isinstance(rules.entries.get(either.rule), Check):
            if first:
                into.reworded.append(f"{about} ({first.message})")
            else:
                into.additions.append(f"{about} ({either.message})")
        elif first and second and _is_same_finding(first, second, rules, fitted=False):
            into.reworded.append(about)
        elif not (first and second and into.drifted and _is_same_finding(first, second, rules, fitted=True)):
            into.differences.append(_difference(either, first, second))


def findings_made_or_dropped(
    stated: Iterable[Mapping[str, str]], today: Iterable[Mapping[str, str]], rules: Rulebook, into: Comparison
) -> None:
    """As `compare_findings`, where the second list was made under other rules, whose words are not compared."""
    for first, second in _unequal_pairs(stated, today):
        either = first or second
        assert either is not None
        is_letters_rule = isinstance(rules.entries.get(either.rule), Check)
        if first is None and not is_letters_rule:
            into.additions.append(f"the finding {either.rule} on {either.subject} ({either.message})")
        elif is_letters_rule and not (first and second and first.severity == second.severity):
            into.differences.append(_difference(either, first, second))


def _difference(either: Finding, stated: Finding | None, found: Finding | None) -> Difference:
    texts = [None if finding is None else _in_full(finding) for finding in (stated, found)]
    return Difference(f"findings.{either.rule}", f"The finding {either.rule} on {either.subject}", *texts)


def _in_full(finding: Finding) -> str:
    return f"{finding.severity}: {finding.message} {finding.cure}"


def _unequal_pairs(stated: Iterable[Mapping[str, str]], found: Iterable[Mapping[str, str]]) -> Iterator[Pair]:
    """Pairs off the findings that are not in both lists word for word. Their order does not matter."""
    groups: dict[tuple[str, str], tuple[list[Finding], list[Finding]]] = defaultdict(lambda: ([], []))
    for side, findings in enumerate((stated, found)):
        for fields in findings:
            finding = Finding(**fields)  # type: ignore[arg-type]
            groups[finding.rule, finding.subject][side].append(finding)
    for firsts, seconds in groups.values():
        in_both = set(firsts) & set(seconds)
        yield from zip_longest(
            [finding for finding in firsts if finding not in in_both],
            [finding for finding in seconds if finding not in in_both],
        )


def _is_same_finding(stated: Finding, found: Finding, rules: Rulebook, *, fitted: bool) -> bool:
    """Whether the two differ only in the words that Python put into the rule's sentences, and in no figure."""
    if (stated.severity, stated.cite) != (found.severity, found.cite):
        return False
    return _has_its_rules_words(stated, rules) and have_same_figures(_in_full(stated), _in_full(found), fitted=fitted)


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
