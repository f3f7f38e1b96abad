"""Times the requirement table and the GLD formula on a million rows, beside other rule engines.

Usage: engine.py PYTHON

PYTHON has OpenFisca and zen-engine, which need an environment of their own. It runs rivals.py.
"""

import json
import subprocess
import sys
import tempfile
import time
from pathlib import Path
from typing import NamedTuple

import numpy as np
import pandas as pd
from durable.engine import Host

from loadrules.core.exact import Exact
from loadrules.engine.rulebook import shipped
from loadrules.engine.rules import RuleContext

REVISION = 39
ROWS = 1_000_000
ROWS_FOR_SLOW_ENGINES = 2000
"""An engine that takes one row at a time is timed on only this many."""

CODES = ("program", "reason")
"""Each is held as a position in the fact's choices."""
FLAGS = ("in_window", "received_bonus", "was_settled")
FIGURES = ("comparison_kw", "load_kw", "cap_kw", "loss_factor")
"""Each is held as a whole number of thousandths."""


class Timing(NamedTuple):
    rows_per_second: float
    required: np.ndarray
    gld_kw: np.ndarray


def random_facts(choices):
    """An array of `ROWS` values for each of the codes, flags and figures."""
    random = np.random.default_rng(0)
    facts = {name: random.integers(len(choices[name]), size=ROWS) for name in CODES}
    for name in FLAGS:
        facts[name] = random.random(ROWS) < 0.5
    for name in ("comparison_kw", "load_kw", "cap_kw"):
        facts[name] = random.integers(0, 2_000_000, ROWS)
    facts["loss_factor"] = random.integers(1000, 1100, ROWS)
    return facts


def time_loadrules(facts, choices):
    columns = {name: pd.Categorical.from_codes(facts[name], choices[name]) for name in CODES}
    columns |= {name: facts[name] for name in FLAGS}
    columns |= {name: Exact(facts[name], 1000) for name in FIGURES}
    frame = pd.DataFrame(columns)
    rules = RuleContext(shipped("manual", "drop")).rules("drop", REVISION)

    seconds = []
    for _ in range(5):
        start = time.perf_counter()
        # These columns are the two rules' direct inputs, as the rivals get them, and are no calculator's subject.
        results = rules.replay(frame, "required", "gld_kw")
        seconds.append(time.perf_counter() - start)
    return Timing(ROWS / min(seconds), results["required"].to_numpy(dtype=bool), Exact.of(results["gld_kw"]).floats())


class HostWithoutTimers(Host):
    """A durable-rules host that starts no background timers, since every row is decided as it is posted."""

    def _run(self):
        pass


def time_durable_rules(facts, choices, table_rows):
    """Post one message for each row of facts. Each row of the table is a rule, whose action holds the formula."""
    required = []
    gld_kw = []

    def as_rule(table_row):
        def action(context):
            message = context.m
            below_comparison = (message.comparison_kw - message.load_kw) * message.loss_factor
            below_cap = message.cap_kw - message.load_kw * message.loss_factor
            required.append(table_row["then"] == "true")
            gld_kw.append(min(below_comparison, below_cap))

        conditions = [{"kind": "row"}]
        for name, values in table_row["when"].items():
            conditions.append({"$or": [{name: value} for value in values]})
        return {"all": [{"m": {"$and": conditions}}], "run": action}

    def as_message(number):
        message = {"kind": "row", "id": number}
        message |= {name: choices[name][facts[name][number]] for name in CODES}
        message |= {name: str(facts[name][number]).lower() for name in FLAGS}
        message |= {name: facts[name][number] / 1000 for name in FIGURES}
        return message

    host = HostWithoutTimers({"table": {table_row["id"]: as_rule(table_row) for table_row in table_rows}})
    messages = [as_message(number) for number in range(ROWS_FOR_SLOW_ENGINES)]
    start = time.perf_counter()
    for message in messages:
        host.post("table", message)
    seconds = time.perf_counter() - start
    return Timing(len(messages) / seconds, np.array(required), np.array(gld_kw))


def time_rivals(python, facts, choices, table_rows):
    """Run rivals.py in its own environment, passing the facts and the answers as files."""
    with tempfile.TemporaryDirectory() as folder:
        np.savez(Path(folder, "facts.npz"), **facts)
        table = {"choices": choices, "rows": table_rows, "rows_for_slow_engines": ROWS_FOR_SLOW_ENGINES}
        Path(folder, "table.json").write_text(json.dumps(table))
        subprocess.run([python, Path(__file__).with_name("rivals.py"), folder], check=True)
        return {name: Timing(**np.load(Path(folder, f"{name}.npz"))) for name in ("OpenFisca", "zen-engine")}


def main(python):
    entries = shipped("drop").at(REVISION)
    choices = {name: entries[f"drop.{name}"].choices for name in CODES}
    table_rows = [row.model_dump() for row in entries["drop.required"].rows]
    facts = random_facts(choices)

    ours = time_loadrules(facts, choices)
    print(f"loadrules, exact: {ours.rows_per_second:,.0f} rows a second")
    rivals = {"durable-rules": time_durable_rules(facts, choices, table_rows)}
    rivals |= time_rivals(python, facts, choices, table_rows)
    for name, theirs in rivals.items():
        row_count = len(theirs.required)
        assert np.array_equal(theirs.required, ours.required[:row_count]), name
        assert np.allclose(theirs.gld_kw, ours.gld_kw[:row_count], rtol=0, atol=0.01), name
        rate = float(theirs.rows_per_second)
        print(f"{name}: {rate:,.0f} rows a second, the same answers; loadrules is {ours.rows_per_second / rate:,.1f} x")


if __name__ == "__main__":
    main(sys.argv[1])
