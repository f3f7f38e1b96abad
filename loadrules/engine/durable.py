"""Decision tables on durable-rules, as a second and independent engine.

The library is fragile, so it is kept behind guards: no timer thread, one lock, one session with explicit message ids,
flat text facts only, no `$or` (which fires once for each branch), and actions that only record their row.
"""

import itertools
import threading
from collections.abc import Callable
from typing import Any

import numpy as np

from loadrules.core.errors import InputError
from loadrules.core.exact import Mask
from loadrules.engine.entries import DecisionTable
from loadrules.engine.tables import Domains

_LOCK = threading.Lock()
_RULESETS = itertools.count()
_MATCHED: dict[str, Mask] = {}


def match(table: DecisionTable, domains: Domains) -> Mask:
    """Put every combination of the table's inputs to durable-rules, and record which rows fire."""
    key = repr((table.inputs, table.rows, domains))
    with _LOCK:
        if key not in _MATCHED:
            _MATCHED[key] = _run(table, domains)
        return _MATCHED[key]


def _run(table: DecisionTable, domains: Domains) -> Mask:
    fired: list[int] = []

    def rule(number: int, conditions: list[dict[str, Any]]) -> dict[str, Any]:
        action: Callable[[Any], None] = lambda _: fired.append(number)  # noqa: E731
        return {"all": [{"m": {"$and": [{"kind": "inputs"}, *conditions]}}], "run": action}

    # The sentinel fires on every fact: the library raises on a fact that no rule wants, and crashes if none ever has.
    rules = {"sentinel": rule(-1, [])}
    for number, row in enumerate(table.rows):
        ruled_out = [
            {"$neq": {f"input{axis}": value}}
            for axis, (name, domain) in enumerate(zip(table.inputs, domains, strict=True))
            for value in domain
            if value not in row.when.get(name, domain)
        ]
        rules[f"row{number}"] = rule(number, ruled_out)
    ruleset = f"table{next(_RULESETS)}"
    host = _host({ruleset: rules})
    matches = np.zeros((len(table.rows), *map(len, domains)), dtype=bool)
    for serial, cell in enumerate(np.ndindex(*matches.shape[1:])):
        inputs = {f"input{axis}": domains[axis][value] for axis, value in enumerate(cell)}
        fact = {"sid": "only", "id": f"fact{serial}", "kind": "inputs", **inputs}
        fired.clear()
        host.assert_fact(ruleset, fact)
        host.retract_fact(ruleset, fact)
        matches[([number for number in fired if number >= 0], *cell)] = True
    return matches


def _host(rulesets: dict[str, Any]) -> Any:
    try:
        from durable.engine import Host
    except ImportError:
        fix = 'In the loadrules folder, on Python 3.11 or 3.12, run: pip install ".[durable]"'
        raise InputError.at("--engine durable", "durable-rules is not installed.", fix) from None
    return type("HostWithoutTimer", (Host,), {"_run": lambda _: None})(rulesets)
