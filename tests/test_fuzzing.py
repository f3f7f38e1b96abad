"""Damaged input may be read or refused, but must raise nothing else. LOADRULES_FUZZ sets the rounds."""

import contextlib
import gzip
import json
import os
import random
import re

import pandas as pd
import pytest

from loadrules import InputError
from loadrules.calculators.drop.inputs import DropEvent, Location
from loadrules.calculators.large_load.submission import Submission
from loadrules.core.errors import BadValueError
from loadrules.engine import kinds, syntax
from loadrules.engine.rulebook import shipped
from loadrules.formats.documents import read_document
from loadrules.formats.meter.files import read_meter
from loadrules.formats.read_context import MeterOptions, ReadContext
from loadrules.formats.source import Source
from loadrules.formats.tables import read_table
from tests.calculators.large_load.docket import SUBMISSION
from tests.formats import meter_samples as samples
from tests.support import CASES

ROUNDS = int(os.environ.get("LOADRULES_FUZZ", "60"))
AWKWARD_PIECES = [
    *(bytes([byte]) for byte in b"\0\n\r\t ,;:.-\"'<>&*[]{}09\xff"),
    *b"24:00 1e99 99999999999999 0001-01-01 9999-12-31 2026-11-01 Total Date kWh nan -1 25 <<: *a".split(),
    *(digit.encode() for digit in "\u0663\u00b2"),
]


def mutated(data, draw):
    """`data` with a few words, cells or lines inserted, replaced or deleted. `draw` is a `random.Random`."""
    for _ in range(draw.randint(1, 4)):
        separator = draw.choice([rb"(\W)", rb"([,<>\n])", rb"(\n)"])
        parts = re.split(separator, data)
        is_anywhere = draw.random() < 0.7  # Otherwise it is near the top, where the headings are.
        position = draw.randrange(len(parts) if is_anywhere else min(len(parts), 12))
        replacement = draw.choice([draw.choice(AWKWARD_PIECES), draw.choice(parts), b""])
        parts_replaced = draw.choice([0, 1, 1, 2, 40])
        parts[position : position + parts_replaced] = [replacement]
        data = b"".join(parts)
    return data


def meter_samples():
    """A small sound file in each layout and container, as (name, bytes)."""
    for day in (samples.FALL, samples.SPRING):
        for name, (header, cells_of) in samples.LONG.items():
            yield name, samples.lines(header, map(cells_of, samples.intervals(day)[:9])).encode()
        wide = samples.lines(
            "Customer Identifier,1\nDate,Channel," + ",".join(map(str, range(1, 26))),
            [[day, 1, *samples.wide(day, 60)]] * 2,
        )
        yield "wide", wide.encode()
    yield "index", b"hour_index,a,b\n0,1,2\n1,3,4"
    yield "hours", b"Date,HE,kW\n2026-11-01,1,5\n2026-11-01,2,5\n2026-11-01,3,5\n2026-11-01,25,5"
    yield "xml", samples.green_button(({"uom": 72, "powerOfTenMultiplier": 0}, 1)).encode()
    yield "hub", samples.dr_hub(samples.FALL)
    rows = [["interval_end", "kwh"], *([interval.end.isoformat(), interval.kwh] for interval in samples.intervals())]
    yield "xlsx", samples.workbook({"S": rows})
    yield "parquet", pd.DataFrame(rows[1:], columns=rows[0]).to_parquet()
    yield "gzip", gzip.compress(samples.lines("", rows).encode(), mtime=0)


def count_refusals(read, originals, seed):
    """Read damaged copies of `originals`, and count the refusals. Any other exception shows the input."""
    draw = random.Random(seed)
    refused = 0
    for _ in range(ROUNDS):
        name, original = draw.choice(originals)
        data = mutated(original, draw)
        try:
            read(Source(name, data))
        except InputError:
            refused += 1
        except BaseException as error:
            error.add_note(repr(data[:1500]))
            raise
    return refused


@pytest.mark.parametrize("seed", [0, 1, *(pytest.param(seed, marks=pytest.mark.slow) for seed in range(2, 6))])
def test_meter_files(seed):
    options = MeterOptions(unit="kwh", stamp="end", start="2026-07-01 00:00")
    refusals = count_refusals(lambda source: read_meter([source], ReadContext(options)), list(meter_samples()), seed)
    assert 0 < refusals < ROUNDS


@pytest.mark.parametrize(("name", "model"), [("registrations", Location), ("events", DropEvent)])
def test_tables(name, model):
    original = (CASES / f"load-drop/{name}.csv").read_bytes()
    assert count_refusals(lambda source: read_table([source], model, ReadContext()), [("t.csv", original)], 0) > 0


def test_documents():
    originals = [
        ("d.yaml", (CASES / "large-load/submission.yaml").read_bytes()),
        ("d.json", json.dumps(SUBMISSION).encode()),
    ]
    assert count_refusals(lambda source: read_document(source, Submission, ReadContext()), originals, 0) > 0


def test_expressions():
    draw = random.Random(0)
    parsed = 0
    originals = [text.encode() for entry in shipped().entries.values() for text in entry.expressions()]
    for _ in range(ROUNDS * 50):
        with contextlib.suppress(BadValueError):
            tree = syntax.parse(mutated(draw.choice(originals), draw).decode("latin-1"), "drop")
            kinds.of_node(tree, lambda _: draw.choice([kinds.NUMBER, kinds.FLAG, kinds.TEXT, kinds.DATE]))
            parsed += 1
    assert 0 < parsed < ROUNDS * 50
