"""The rules of engine.py, written for OpenFisca and for zen-engine. engine.py runs this.

Usage: rivals.py FOLDER

It reads facts.npz and table.json there, and writes each engine's speed and answers beside them.
"""

import json
import sys
import time
from pathlib import Path

import numpy as np
import zen
from openfisca_core import entities, periods, simulations, taxbenefitsystems, variables

YEAR = periods.period("2026")
"""OpenFisca needs a period for every value. Which one makes no difference here."""
VALUE_TYPE_BY_NUMPY_KIND = {"b": bool, "i": int, "f": float}
ZEN_GLD_FORMULA = "min([(comparison_kw - load_kw) * loss_factor, cap_kw - load_kw * loss_factor])"


def openfisca_system(facts, table):
    """Choices are integer codes and figures are 32-bit floats, which is OpenFisca's quickest form."""

    def matches(sites, name, values):
        if name not in table["choices"]:
            return sites(name, YEAR) == (values == ["true"])
        codes = [table["choices"][name].index(value) for value in values]
        return np.isin(sites(name, YEAR), codes)

    def required(sites, period):
        matches_by_row = []
        for row in table["rows"]:
            if row["then"] == "true":
                conditions = [matches(sites, name, values) for name, values in row["when"].items()]
                matches_by_row.append(np.all(conditions, axis=0))
        return np.any(matches_by_row, axis=0)

    def gld_kw(sites, period):
        load_kw = sites("load_kw", period)
        loss_factor = sites("loss_factor", period)
        below_comparison = (sites("comparison_kw", period) - load_kw) * loss_factor
        below_cap = sites("cap_kw", period) - load_kw * loss_factor
        return np.minimum(below_comparison, below_cap)

    definitions = {name: {"value_type": VALUE_TYPE_BY_NUMPY_KIND[values.dtype.kind]} for name, values in facts.items()}
    definitions["required"] = {"value_type": bool, "formula": required}
    definitions["gld_kw"] = {"value_type": float, "formula": gld_kw}

    site = entities.build_entity("site", "sites", "Site", is_person=True)
    system = taxbenefitsystems.TaxBenefitSystem([site])
    for name, definition in definitions.items():
        attributes = definition | {"entity": site, "definition_period": periods.DateUnit.YEAR}
        system.add_variable(type(name, (variables.Variable,), attributes))  # OpenFisca takes a variable as a class
    return system


def time_openfisca(facts, table):
    system = openfisca_system(facts, table)
    row_count = len(facts["program"])
    seconds = []
    for _ in range(5):
        # A simulation caches its results, so each try needs a new one.
        simulation = simulations.SimulationBuilder().build_default_simulation(system, row_count)
        for name, values in facts.items():
            simulation.set_input(name, YEAR, values)
        start = time.perf_counter()
        required = simulation.calculate("required", YEAR)
        gld_kw = simulation.calculate("gld_kw", YEAR)
        seconds.append(time.perf_counter() - start)
    return {"rows_per_second": row_count / min(seconds), "required": required, "gld_kw": gld_kw}


def zen_decision(table):
    """One decision table, whose rows give `required` and all hold the same formula for `gld_kw`."""
    input_names = sorted(set().union(*(row["when"] for row in table["rows"])))
    rules = []
    for row in table["rows"]:
        rule = {"_id": row["id"], "required": row["then"], "gld_kw": ZEN_GLD_FORMULA}
        for name in input_names:
            values = row["when"].get(name, [])  # an empty cell matches everything
            is_code = name in table["choices"]
            rule[name] = ", ".join(f'"{value}"' if is_code else value for value in values)
        rules.append(rule)

    def columns(names):
        return [{"id": name, "name": name, "field": name} for name in names]

    content = {
        "hitPolicy": "first",
        "inputs": columns(input_names),
        "outputs": columns(["required", "gld_kw"]),
        "rules": rules,
    }
    nodes = [
        {"id": "input", "name": "input", "type": "inputNode"},
        {"id": "table", "name": "table", "type": "decisionTableNode", "content": content},
        {"id": "output", "name": "output", "type": "outputNode"},
    ]
    edges = [
        {"id": "in", "sourceId": "input", "targetId": "table"},
        {"id": "out", "sourceId": "table", "targetId": "output"},
    ]
    return zen.ZenEngine().create_decision(json.dumps({"nodes": nodes, "edges": edges}))


def time_zen_engine(facts, table):
    decision = zen_decision(table)
    rows = []
    for number in range(table["rows_for_slow_engines"]):
        row = {name: values[number].item() for name, values in facts.items()}
        for name, choices in table["choices"].items():
            row[name] = choices[row[name]]
        rows.append(row)

    start = time.perf_counter()
    results = [decision.evaluate(row)["result"] for row in rows]
    seconds = time.perf_counter() - start
    return {
        "rows_per_second": len(rows) / seconds,
        "required": [result["required"] for result in results],
        "gld_kw": [result["gld_kw"] for result in results],
    }


def main(folder):
    facts = dict(np.load(folder / "facts.npz"))
    for name in ("comparison_kw", "load_kw", "cap_kw", "loss_factor"):
        facts[name] = facts[name] / 1000  # they come as whole thousandths
    table = json.loads((folder / "table.json").read_text())
    np.savez(folder / "OpenFisca.npz", **time_openfisca(facts, table))
    np.savez(folder / "zen-engine.npz", **time_zen_engine(facts, table))


if __name__ == "__main__":
    main(Path(sys.argv[1]))
