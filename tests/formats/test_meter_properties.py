"""What is read from meter files does not depend on how the same readings were written, cut up or shared out."""

import csv
import io
import re
from collections import Counter, defaultdict
from random import Random
from typing import NamedTuple

import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

from loadrules.core.execution import Execution
from loadrules.core.parallel import in_turn
from loadrules.formats.cells import delimited
from loadrules.formats.meter.files import read_meter
from loadrules.formats.read_context import ReadContext
from loadrules.formats.source import Source
from tests.formats.meter_portfolios import (
    CLOCKS_GO_BACK,
    TIME_CELLS,
    Portfolio,
    Reading,
    is_on_the_clock,
    random_portfolio,
)
from tests.formats.meter_samples import FALL, treat_files_as_large

# Hypothesis draws the seed alone. A portfolio has thousands of random values, too many for it to draw one by one.
FOR_ANY_SEED = given(rng=st.randoms(use_true_random=True))
A_FEW_TIMES = settings(max_examples=4)


class Outcome(NamedTuple):
    kw: dict
    """By location and hour number."""
    estimated_hours: set
    findings: list
    understood: list


def read(portfolio, sources, execution=None):
    """Read a portfolio's files, and hold the figures against its own sums."""
    reader = ReadContext(execution=execution or Execution())
    series = read_meter(sources, reader)
    kw = {(location, hour): value for location, hour, value in series.frame().itertuples(index=False)}
    estimated_hours = {(location, hour) for location, hour, _ in series.doubtful().itertuples(index=False)}
    assert kw == portfolio.hourly_kw()
    assert estimated_hours == portfolio.estimated_hours()
    return Outcome(kw, estimated_hours, reader.findings, reader.understood)


def read_tidy(portfolio):
    """From one file, a meter after another, oldest first."""
    return read(portfolio, [portfolio.file(portfolio.rows())])


def wherever(findings):
    """Findings without the names of files and the numbers of rows. Those that count rows have their counts added."""
    counts = Counter()
    for finding in findings:
        subject = re.sub(r"^meter\d*\.\w+(, row \d+)?", "a file", finding.subject)
        counted = re.fullmatch(r"(.*): (\d+) in all\.", finding.message)
        if counted:
            counts[finding._replace(subject=subject, message=counted[1])] += int(counted[2])
        else:
            counts[finding._replace(subject=subject)] = 1
    return counts


def interleaved(rng, rows):
    """The rows of all meters shuffled together, with each channel's still in their order."""
    rows_by_series = defaultdict(list)
    for row in reversed(rows):
        rows_by_series[row.first.series].append(row)
    return [rows_by_series[row.first.series].pop() for row in rng.sample(rows, len(rows))]


def split(rng, portfolio, rows, number_of_file):
    """The rows as several files, which are given in any order."""
    rows_by_file = defaultdict(list)
    for row in rows:
        rows_by_file[number_of_file(row.first)].append(row)
    sources = [portfolio.file(own_rows, f"meter{number}") for number, own_rows in rows_by_file.items()]
    return rng.sample(sources, len(sources))


def by_time(rng, portfolio):
    cut = rng.choice(portfolio.readings).start
    return lambda reading: int(reading.start >= cut)


def by_location(rng, portfolio):
    return lambda reading: ord(reading.location)


def at_random(rng, portfolio):
    # With no offset, an autumn 01:00 among rows picked at random could be either, so those stay with their neighbors.
    stay_together = is_on_the_clock(portfolio.layout)
    return lambda reading: 0 if stay_together and reading.is_near_repeated_hour else rng.randrange(3)


@A_FEW_TIMES
@FOR_ANY_SEED
def test_the_size_of_a_file_changes_nothing(rng):
    portfolio = random_portfolio(rng)
    others = [f"{rng.choice('0ABZ')} other {number}" for number in range(6)]
    padded = portfolio.with_other_customers(others)
    source = padded.file(padded.rows())
    with pytest.MonkeyPatch.context() as monkeypatch:
        treat_files_as_large(monkeypatch, source.size // 3, len(portfolio.readings))
        findings = read(padded, [source]).findings

    own_findings = [finding for finding in findings if finding.subject not in others]
    assert wherever(own_findings) == wherever(read_tidy(portfolio).findings)


@A_FEW_TIMES
@FOR_ANY_SEED
def test_the_boundaries_of_batches_change_nothing(rng):
    portfolio = random_portfolio(rng)
    source = portfolio.file(interleaved(rng, portfolio.rows()))
    in_one_batch = read(portfolio, [source])
    with pytest.MonkeyPatch.context() as monkeypatch:
        chunk_bytes = rng.randint(source.size // 12, source.size // 2)
        treat_files_as_large(monkeypatch, chunk_bytes, readings_at_once=rng.randint(30, 500))
        assert read(portfolio, [source]) == in_one_batch


@A_FEW_TIMES
@FOR_ANY_SEED
def test_the_order_of_the_columns_changes_nothing(rng):
    portfolio = random_portfolio(rng)
    rows = portfolio.rows()
    headings = rng.sample(list(rows[0].cells), len(rows[0].cells))
    assert read(portfolio, [portfolio.file(rows, headings=headings)]) == read_tidy(portfolio)


@A_FEW_TIMES
@FOR_ANY_SEED
def test_rows_may_run_oldest_or_newest_first(rng):
    portfolio = random_portfolio(rng)
    rows = portfolio.rows()
    # Each location has its own direction, as when several downloads are pasted together.
    direction = {"A": -1, "B": rng.choice([-1, 1]), "C": rng.choice([-1, 1])}
    rows.sort(key=lambda row: (row.first.location, direction[row.first.location] * row.first.start))

    turned = read(portfolio, [portfolio.file(rows)])
    tidy = read_tidy(portfolio)
    assert wherever(turned.findings) == wherever(tidy.findings)
    assert turned.understood == tidy.understood


@A_FEW_TIMES
@FOR_ANY_SEED
def test_the_interleaving_of_meters_changes_nothing(rng):
    portfolio = random_portfolio(rng)
    rows = portfolio.rows()
    rows = rng.choice([interleaved(rng, rows), sorted(rows, key=lambda row: row.first.start)])

    mixed = read(portfolio, [portfolio.file(rows)])
    tidy = read_tidy(portfolio)
    assert wherever(mixed.findings) == wherever(tidy.findings)
    assert mixed.understood == tidy.understood


@pytest.mark.parametrize("way", [by_time, by_location, at_random])
@settings(max_examples=3)
@FOR_ANY_SEED
def test_the_split_among_files_changes_nothing(way, rng):
    portfolio = random_portfolio(rng)
    sources = split(rng, portfolio, portfolio.rows(), way(rng, portfolio))
    assert wherever(read(portfolio, sources).findings) == wherever(read_tidy(portfolio).findings)


@A_FEW_TIMES
@FOR_ANY_SEED
def test_a_file_may_end_in_the_repeated_hour(rng):
    portfolio = random_portfolio(rng, FALL, rng.choice(list(filter(is_on_the_clock, TIME_CELLS))))
    cut = CLOCKS_GO_BACK + 900 * rng.randint(-5, 4)
    rows = portfolio.rows()[:: rng.choice([-1, 1])]
    sources = split(rng, portfolio, rows, lambda reading: int(reading.start >= cut))
    assert wherever(read(portfolio, sources).findings) == wherever(read_tidy(portfolio).findings)


@pytest.mark.parametrize("direction", [1, -1])
@pytest.mark.parametrize("cut_hours", [-1, 0])
def test_a_file_may_end_in_the_repeated_hour_just_after_a_gap(cut_hours, direction):
    readings = [
        Reading("A", "M1", "Delivered", CLOCKS_GO_BACK + 3600 * hour, 60, float(hour % 5), "Actual")
        for hour in [-9, -8, -7, -2, -1, 0, 1, 2]
    ]
    portfolio = Portfolio("ends on the clock", False, readings)
    cut = CLOCKS_GO_BACK + 3600 * cut_hours
    read(portfolio, split(Random(0), portfolio, portfolio.rows()[::direction], lambda reading: reading.start >= cut))


@A_FEW_TIMES
@FOR_ANY_SEED
def test_a_cluster_reads_what_one_machine_reads(rng):
    portfolio = random_portfolio(rng)
    # A has a file to itself, which one worker can finish. The others may share theirs.
    file_of_others = rng.choice([by_time, by_location, at_random])(rng, portfolio)
    sources = split(
        rng, portfolio, portfolio.rows(), lambda reading: 9 if reading.location == "A" else file_of_others(reading)
    )
    cluster = Execution(parallel_map=in_turn)
    assert cluster.is_on_cluster

    on_one_machine = read(portfolio, sources)
    with pytest.MonkeyPatch.context() as monkeypatch:
        treat_files_as_large(monkeypatch, chunk_bytes=10**6, readings_at_once=10**6)  # a worker for each file
        assert read(portfolio, sources, cluster) == on_one_machine


PLAIN_CELLS = ["A", "12.5", "", " 7", "2026-07-15 14:00", '"B"', '""', '"1,070"', '"a;b"', '"a ""b"" c"']
AWKWARD_CELLS = ['"two\nlines"', '"two\r\nlines"', '"\r"', '5" pipe', ' "after, a space"', '""""', "  "]


def random_text(rng, delimiter):
    """Mostly even lines, which Arrow may split, and some that it must leave to Python. Only the last is not ASCII."""
    line_ends = rng.choice([["\n"], ["\r\n"], ["\r"], ["\n", "\r\n", "\r"]])
    share_awkward = rng.choice([0, 0.03, 0.2])
    # The plain lines at the top settle the delimiter.
    records = [["id", "time", "kwh"]] * 25
    for _ in range(rng.randint(1, 20)):
        width = rng.choice([0, 0, 1, 2, 4]) if rng.random() < share_awkward else 3
        kinds = [AWKWARD_CELLS if rng.random() < share_awkward else PLAIN_CELLS for _ in range(width)]
        records.append([rng.choice(cells) for cells in kinds])
    text = "".join(delimiter.join(cells) + rng.choice(line_ends) for cells in records)
    return text + delimiter.join(["Café", "€", "1"]) + rng.choice(["", *line_ends])


def rows_by_python(text, delimiter):
    """The number of the line on which each row starts, and its cells."""
    records = csv.reader(io.StringIO(text, newline=""), delimiter=delimiter, skipinitialspace=True)
    lines_read = 0
    for cells in records:
        yield lines_read + 1, [cell.strip() for cell in cells]
        lines_read = records.line_num


def rows_in_batches(content):
    for batch in delimited.stream_delimited(Source("A.csv", content), ReadContext()).batches:
        columns = [batch.coded(number) for number in range(len(batch.columns))]
        for position, (number, width) in enumerate(zip(batch.rows, batch.line_widths, strict=True)):
            yield number, [column.texts[column.codes[position]] for column in columns[:width]]


@FOR_ANY_SEED
def test_text_is_split_as_pythons_csv_splits_it_wherever_its_chunks_end(rng):
    delimiter = rng.choice(",;\t|")
    text = random_text(rng, delimiter)
    content = text.encode(rng.choice(["utf-8", "utf-8-sig", "utf-16", "utf-16-le", "cp1252"]))
    with pytest.MonkeyPatch.context() as monkeypatch:
        treat_files_as_large(monkeypatch, chunk_bytes=rng.choice([rng.randint(4, 20), rng.randint(20, 300), 10**4]))
        rows = [(number, cells) for number, cells in rows_in_batches(content) if any(cells)]
    assert rows == [(number, cells) for number, cells in rows_by_python(text, delimiter) if any(cells)]
