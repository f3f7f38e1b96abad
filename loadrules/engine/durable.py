"""Matches decision tables with the durable-rules library, as a second and independent engine.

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
from loadrules.engine.entries import DecisionRow, DecisionTable
from loadrules.engine.tables import Domains

_LOCK = threading.Lock()
_RULESET_NUMBERS = itertools.count()
_MATCHED: dict[str, Mask] = {}


def match(table: DecisionTable, domains: Domains) -> Mask:
    """Put every combination of the table's inputs to durable-rules, and record which rows fire. See `tables.match`."""
    key = repr((table.inputs, table.rows, domains))
    with _LOCK:
        if key not in _MATCHED:
            _MATCHED[key] = _run(table, domains)
        return _MATCHED[key]


def _run(table: DecisionTable, domains: Domains) -> Mask:
    fired_rows: list[int] = []

    def recorder(row_number: int) -> Callable[[Any], None]:
        return lambda _context: fired_rows.append(row_number)

    # The sentinel fires on every fact: the library raises on a fact that no rule wants, and crashes if none ever has.
    rules = {"sentinel": _rule([], lambda _context: None)}
    for number, row in enumerate(table.rows):
        rules[f"row{number}"] = _rule(_conditions(row, table.inputs, domains), recorder(number))
    ruleset = f"table{next(_RULESET_NUMBERS)}"
    host = _host({ruleset: rules})

    matches = np.zeros((len(table.rows), *map(len, domains)), dtype=bool)
    for serial, cell in enumerate(np.ndindex(*matches.shape[1:])):
        inputs = {f"input{axis}": domains[axis][position] for axis, position in enumerate(cell)}
        fact = {"sid": "only", "id": f"fact{serial}", "kind": "inputs", **inputs}
        fired_rows.clear()
        host.assert_fact(ruleset, fact)
        host.retract_fact(ruleset, fact)
        matches[(fired_rows, *cell)] = True
    return matches


def _conditions(row: DecisionRow, inputs: list[str], domains: Domains) -> list[dict[str, Any]]:
    """A row as the values that it rules out, since the values that it allows would need `$or`."""
    conditions = []
    for axis, (name, domain) in enumerate(zip(inputs, domains, strict=True)):
        allowed = row.when.get(name, domain)
        conditions += [{"$neq": {f"input{axis}": value}} for value in domain if value not in allowed]
    return conditions


def _rule(conditions: list[dict[str, Any]], action: Callable[[Any], None]) -> dict[str, Any]:
    return {"all": [{"m": {"$and": [{"kind": "inputs"}, *conditions]}}], "run": action}


def _host(rulesets: dict[str, Any]) -> Any:
    try:
        from durable.engine import Host
    except ImportError:
        fix = 'In the loadrules folder, on Python 3.11 or 3.12, run: pip install ".[durable]"'
        raise InputError.at("--engine durable", "durable-rules is not installed.", fix) from None
    # `_run` is what starts the library's timer thread.
    host_without_timer = type("HostWithoutTimer", (Host,), {"_run": lambda _self: None})
    return host_without_timer(rulesets)
