"""Tests the rule cases: spoils each rule in each small way, and lists what no case notices. Usage: mutate.py [AREA...].

A parameter that no expression reads is a calculator's constant. No case can reach it, so it is counted apart.
"""

import re
import sys
from concurrent.futures import ProcessPoolExecutor
from dataclasses import replace
from datetime import date, timedelta
from decimal import Decimal
from functools import cache

from loadrules.engine.cases import failures
from loadrules.engine.entries import Check, DecisionTable, Formula, Parameter
from loadrules.engine.rulebook import area_of, meaning, shipped
from loadrules.engine.syntax import qualify

FLIPS = {"<": ">=", "<=": ">", ">": "<=", ">=": "<", "==": "!=", "!=": "==", "not in": "in", "in": "not in"}
COMPARISON = re.compile(r"'[^']*'|(?<= )([<>=!]=|[<>]|not in|in)(?= )")


def flipped(text):
    for match in (match for match in COMPARISON.finditer(text) if match[1]):
        around = " ".join(text[max(match.start() - 24, 0) : match.end() + 24].split())
        yield f"flip {around}", text[: match.start()] + FLIPS[match[1]] + text[match.end() :]


def shifted(value):
    """Each direction. A threshold counts as held if a case notices either."""
    if value in ("true", "false"):
        return [str(value == "false").lower()]
    if isinstance(value, str) and re.fullmatch(r"\d{4}-\d\d-\d\d", value):
        return [str(date.fromisoformat(value) + timedelta(days)) for days in (1, -1)]
    if isinstance(value, str) and re.fullmatch(r"-?\d*\.?\d+", value):
        step = Decimal(1).scaleb(Decimal(value).as_tuple().exponent)
        return [f"{Decimal(value) + sign * step:f}" for sign in (1, -1)]
    return [value[:-1], value[1:]] if isinstance(value, list) and len(value) > 1 else []


def mutants(entry):
    """What was spoiled, and the changes that spoil it."""
    if isinstance(entry, Parameter) and (values := shifted(entry.value)):
        yield f"shift {entry.value}", [{"value": value} for value in values]
    for kind, field in ((Formula, "value"), (Check, "when")):
        for what, text in flipped(getattr(entry, field)) if isinstance(entry, kind) else ():
            yield what, [{field: text}]
    for row in entry.rows if isinstance(entry, DecisionTable) else ():
        for then in [other.then for other in entry.rows if other.then not in (row.then, "blank")][:1]:
            rows = [own.model_copy(update={"then": then}) if own is row else own for own in entry.rows]
            yield f"swap row {row.id}", [{"rows": rows}]


@cache
def edition(revision):
    return shipped().at(revision)


@cache
def reach(id, revision):
    """A rule and all that it reads."""
    if id not in edition(revision):
        return frozenset()
    words = re.findall(r"[a-z][\w.]*", re.sub(r"'[^']*'", "", " ".join(edition(revision)[id].expressions())))
    return frozenset([id]).union(*(reach(qualify(word, area_of(id)), revision) for word in words))


@cache
def cases():
    """Each case, its revision, and the rules that it reaches."""
    found = []
    for own in shipped().cases.values():
        revision = own.case.revision or max(shipped().revisions(own.area))
        found.append((own, revision, {id for n in own.case.expect for id in reach(qualify(n, own.area), revision)}))
    return found


def trial(id):
    """Each mutant of a rule, and whether a case caught it. What revisions share is tried once."""
    book, found = shipped(), {}
    for revision in reversed(book.entries[id].revisions):
        entry = edition(revision)[id]
        own = [case for case, r, ids in cases() if r == revision and id in ids]
        for what, changes in mutants(entry):
            key = (what, str([row for row in meaning(entry).get("rows", []) if what.endswith(f" {row['id']}")]))
            spoiled = (entry.model_copy(update=change | {"by_revision": {}}) for change in changes)
            books = (replace(book, entries=book.entries | {id: mutant}) for mutant in spoiled)
            if key not in found or not found[key][0]:
                caught = any(failures(bad, case) for bad in books for case in own)
                found[key] = (caught, found.get(key, (0, revision))[1])
    return [(caught, f"{id} (revision {revision}): {what}") for (what, _), (caught, revision) in found.items()]


def main(areas):
    entries = {id: entry for id, entry in shipped().entries.items() if not areas or area_of(id) in areas}
    read = {used for id, entry in shipped().entries.items() for r in entry.revisions for used in reach(id, r) - {id}}
    constants = {id for id, entry in entries.items() if isinstance(entry, Parameter) and id not in read}
    with ProcessPoolExecutor() as pool:
        found = [one for own in pool.map(trial, sorted(entries.keys() - constants), chunksize=20) for one in own]
    survivors = [what for caught, what in found if not caught]
    print(*survivors, sep="\n")
    print(f"{len(found) - len(survivors)} of {len(found)} mutants caught. {len(constants)} constants were not tried.")
    return bool(survivors)


if __name__ == "__main__":
    sys.exit(main(sys.argv[1:]))
