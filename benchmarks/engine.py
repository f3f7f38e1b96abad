"""The requirement table and the GLD formula on a million rows, beside other engines. Usage: engine.py PYTHON.

PYTHON has OpenFisca and zen-engine, which need an environment of their own. It runs rivals.py.
"""

import json
import subprocess
import sys
import tempfile
import time
from pathlib import Path

import numpy as np
import pandas as pd
from durable.engine import Host

from loadrules.core.exact import Exact
from loadrules.engine.rulebook import shipped
from loadrules.engine.rules import RuleContext

ROWS, SLICE = 1_000_000, 2000


def ours(given, choices):
    frame = pd.DataFrame(
        {name: pd.Categorical.from_codes(given[name], choices[name]) for name in choices}
        | {name: given[name] for name in ("in_window", "received_bonus", "was_settled")}
        | {name: Exact(given[name], 1000) for name in ("comparison_kw", "load_kw", "cap_kw", "loss_factor")}
    )
    rules, seconds = RuleContext(shipped("manual", "drop")).rules("drop", 39), []
    for _ in range(5):
        start = time.perf_counter()
        found = rules.apply(frame, "required", "gld_kw")
        seconds.append(time.perf_counter() - start)
    return ROWS / min(seconds), found["required"].to_numpy(dtype=bool), Exact.of(found["gld_kw"]).floats()


def durable(given, choices, rows):
    """One fact for each row, with the formula in the rule's action."""
    found = []

    def rule(row):
        def action(context):
            m = context.m
            drop = min((m.comparison_kw - m.load_kw) * m.loss_factor, m.cap_kw - m.load_kw * m.loss_factor)
            found.append((row["then"] == "true", drop))

        tests = [{"$or": [{name: value} for value in values]} for name, values in row["when"].items()]
        return {"all": [{"m": {"$and": [{"kind": "row"}, *tests]}}], "run": action}

    host = type("Untimed", (Host,), {"_run": lambda _: None})({"table": {row["id"]: rule(row) for row in rows}})
    facts = [
        {"kind": "row", "id": n}
        | {
            name: choices[name][own[n]]
            if name in choices
            else str(own[n]).lower()
            if own.dtype == bool
            else own[n] / 1000
            for name, own in given.items()
        }
        for n in range(SLICE)
    ]
    start = time.perf_counter()
    for fact in facts:
        host.post("table", fact)
    return SLICE / (time.perf_counter() - start), *map(np.array, zip(*found, strict=True))


def main(python):
    random, entries = np.random.default_rng(0), shipped("drop").at(39)
    choices = {name: entries[f"drop.{name}"].choices for name in ("program", "reason")}
    given = {name: random.integers(len(own), size=ROWS) for name, own in choices.items()}
    given |= {name: random.random(ROWS) < 0.5 for name in ("in_window", "received_bonus", "was_settled")}
    given |= {name: random.integers(0, 2_000_000, ROWS) for name in ("comparison_kw", "load_kw", "cap_kw")}
    given["loss_factor"] = random.integers(1000, 1100, ROWS)
    rows = [row.model_dump() for row in entries["drop.required"].rows]
    rate, required, kw = ours(given, choices)
    print(f"loadrules, exact: {rate:,.0f} rows a second")
    others = {"durable-rules": durable(given, choices, rows)}
    with tempfile.TemporaryDirectory() as folder:
        np.savez(Path(folder, "given.npz"), **given)
        Path(folder, "table.json").write_text(json.dumps({"choices": choices, "rows": rows, "slice": SLICE}))
        subprocess.run([python, Path(__file__).with_name("rivals.py"), folder], check=True)
        others |= {name: list(np.load(Path(folder, f"{name}.npz")).values()) for name in ("OpenFisca", "zen-engine")}
    for name, (theirs, flags, drops) in others.items():
        assert np.array_equal(flags, required[: len(flags)]), name
        assert np.allclose(drops, kw[: len(drops)], rtol=0, atol=0.01), name
        print(f"{name}: {float(theirs):,.0f} rows a second, the same answers; loadrules is {rate / theirs:,.1f} x")


if __name__ == "__main__":
    main(sys.argv[1])
