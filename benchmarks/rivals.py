"""The rules of engine.py in OpenFisca and zen-engine. engine.py runs this."""

import json
import sys
import time
from pathlib import Path

import numpy as np
import zen
from openfisca_core import entities, periods, simulations, taxbenefitsystems, variables

YEAR = periods.period("2026")
FORMULA = "min([(comparison_kw - load_kw) * loss_factor, cap_kw - load_kw * loss_factor])"


def openfisca(given, table):
    """Choices are integer codes and figures are 32-bit floats, which is its quickest form."""
    site = entities.build_entity("site", "sites", "Site", is_person=True)
    system = taxbenefitsystems.TaxBenefitSystem([site])

    def holds(own, name, values):
        if name not in table["choices"]:
            return own(name, YEAR) == (values == ["true"])
        return np.isin(own(name, YEAR), [table["choices"][name].index(value) for value in values])

    def required(own, period):
        rows = (row["when"] for row in table["rows"] if row["then"] == "true")
        return np.any([np.all([holds(own, *test) for test in when.items()], axis=0) for when in rows], axis=0)

    def gld_kw(own, period):
        comparison, load, cap, loss = (own(n, period) for n in ("comparison_kw", "load_kw", "cap_kw", "loss_factor"))
        return np.minimum((comparison - load) * loss, cap - load * loss)

    kinds = {name: {"value_type": {"b": bool, "i": int, "f": float}[own.dtype.kind]} for name, own in given.items()}
    kinds |= {"required": {"value_type": bool, "formula": required}, "gld_kw": {"value_type": float, "formula": gld_kw}}
    for name, fields in kinds.items():
        shared = {"entity": site, "definition_period": periods.DateUnit.YEAR}
        system.add_variable(type(name, (variables.Variable,), fields | shared))
    rows, seconds = len(given["program"]), []
    for _ in range(5):
        simulation = simulations.SimulationBuilder().build_default_simulation(system, rows)
        for name, values in given.items():
            simulation.set_input(name, YEAR, values)
        start = time.perf_counter()
        found = [simulation.calculate(name, YEAR) for name in ("required", "gld_kw")]
        seconds.append(time.perf_counter() - start)
    return rows / min(seconds), *found


def zen_engine(given, table):
    choices, names = table["choices"], sorted({name for row in table["rows"] for name in row["when"]})
    rules = [
        {"_id": row["id"], "required": row["then"], "kw": FORMULA}
        | {n: ", ".join(f'"{v}"' if n in choices else v for v in row["when"].get(n, [])) for n in names}
        for row in table["rows"]
    ]
    columns = {"inputs": names, "outputs": ["required", "kw"]}
    content = {side: [{"id": n, "name": n, "field": n} for n in own] for side, own in columns.items()}
    nodes = [{"id": kind, "name": kind, "type": f"{kind}Node"} for kind in ("input", "decisionTable", "output")]
    nodes[1]["content"] = content | {"hitPolicy": "first", "rules": rules}
    edges = [{"id": str(n), "sourceId": nodes[n]["id"], "targetId": nodes[n + 1]["id"]} for n in range(2)]
    decision = zen.ZenEngine().create_decision(json.dumps({"nodes": nodes, "edges": edges}))
    facts = [
        {name: choices[name][own[n]] if name in choices else own[n].item() for name, own in given.items()}
        for n in range(table["slice"])
    ]
    start = time.perf_counter()
    found = [decision.evaluate(fact)["result"] for fact in facts]
    return len(facts) / (time.perf_counter() - start), *([row[name] for row in found] for name in ("required", "kw"))


if __name__ == "__main__":
    folder = Path(sys.argv[1])
    given = {n: v / 1000 if n.endswith(("_kw", "factor")) else v for n, v in np.load(folder / "given.npz").items()}
    for name, engine in (("OpenFisca", openfisca), ("zen-engine", zen_engine)):
        np.savez(folder / f"{name}.npz", *engine(given, json.loads((folder / "table.json").read_text())))
