"""Runs the command as a user would, and reads what it wrote."""

import csv
import io
import json
import textwrap
from datetime import UTC, datetime, timedelta
from itertools import chain
from pathlib import Path
from zoneinfo import ZoneInfo

from click.testing import CliRunner
from pypdf import PdfReader

from loadrules.cli import main

CASES = Path(__file__).parent / "cases"
STORED = CASES / "stored"
EASTERN = ZoneInfo("America/New_York")
WORKED_DROP = ["drop", *(f"--{n}={CASES}/load-drop/{n}.csv" for n in ("registrations", "events", "meter"))]
"""The command for the worked load-drop case, in which registration R1 delivers 321 kW of 500."""
DATED_DROP = [*WORKED_DROP, "--date=2027-02-01"]
"""The same with a fixed date, so that two runs agree even on either side of midnight."""


def loadrules(*words, status=0):
    """Run a command in this process, and require its exit status. The result has `stdout` and `stderr`."""
    result = CliRunner().invoke(main, [str(word) for word in words], catch_exceptions=False)
    assert result.exit_code == status, result.output
    return result


def one_line(text):
    """Text without its line breaks, so that a test does not depend on where it was wrapped."""
    return " ".join(text.split())


def verdict(*words, status):
    """What `verify` says, on one line."""
    return one_line(loadrules("verify", *words, status=status).stdout)


def refusal(*words):
    """What the command says on refusing. It must have written nothing."""
    before = set(Path().rglob("*"))
    message = one_line(loadrules(*words, status=2).stderr)
    assert set(Path().rglob("*")) == before
    return message


def write(name, content):
    """Write a file and return its path. `content` is bytes, text (which is dedented), or dictionaries for a CSV."""
    path = Path(name)
    path.parent.mkdir(parents=True, exist_ok=True)
    if isinstance(content, list):
        buffer = io.StringIO()
        writer = csv.DictWriter(buffer, fieldnames=dict.fromkeys(chain.from_iterable(content)))
        writer.writeheader()
        writer.writerows(content)
        content = buffer.getvalue().encode()
    path.write_bytes(content if isinstance(content, bytes) else textwrap.dedent(content).lstrip("\n").encode())
    return path


class Output:
    """Runs a job's command, and reads the folder that it wrote. Letters are printed only with `pdf`."""

    def __init__(self, *words, out="out", pdf=False):
        self.folder = Path(out)
        if not pdf:
            words = (*words, "--no-pdf")
        self.summary = loadrules(*words, "--out", out).stdout
        self.json = json.loads((self.folder / "result.json").read_bytes())

    def rows(self, table, **where):
        """The rows of a CSV file, as text, that have the given text in each named column."""
        with (self.folder / f"{table}.csv").open(newline="", encoding="utf-8") as file:
            return [row for row in csv.DictReader(file) if where.items() <= row.items()]

    def column(self, table, name, **where):
        return [row[name] for row in self.rows(table, **where)]

    def numbers(self, table, name, **where):
        return [float(text) if text else None for text in self.column(table, name, **where)]

    def findings(self, rule):
        """The findings of a rule, which is named without its area."""
        return [finding for finding in self.json["findings"] if finding["rule"].partition(".")[2] == rule]

    def finding(self, rule):
        """The subject, message and cure of a rule's only finding, as one text."""
        [finding] = self.findings(rule)
        return " ".join(finding[key] for key in ("subject", "message", "cure"))


def pdf_text(path):
    return one_line(" ".join(page.extract_text() for page in PdfReader(path).pages))


def attachments(path):
    return {name: contents[0] for name, contents in PdfReader(path).attachments.items()}


def hours(first_day, days=1):
    """The local start of every hour in some days."""
    start = datetime.fromisoformat(first_day).replace(tzinfo=EASTERN)
    end = start + timedelta(days=days)
    # The hours are counted in UTC, since a day on which the clocks change has 23 or 25.
    first_hour = start.astimezone(UTC)
    hour_count = (end.astimezone(UTC) - first_hour) // timedelta(hours=1)
    return [(first_hour + timedelta(hours=number)).astimezone(EASTERN) for number in range(hour_count)]
