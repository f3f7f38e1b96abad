"""Runs the command as a user would, and reads what it wrote."""

import csv
import io
import json
import textwrap
from datetime import UTC, datetime, timedelta
from pathlib import Path
from zoneinfo import ZoneInfo

from click.testing import CliRunner
from pypdf import PdfReader

from loadrules.cli import main

CASES = Path(__file__).parent / "cases"
STORED = CASES / "stored"
EASTERN = ZoneInfo("America/New_York")
WORKED_DROP = ["drop", *(f"--{n}={CASES}/load-drop/{n}.csv" for n in ("registrations", "events", "meter"))]


def loadrules(*words, status=0):
    result = CliRunner().invoke(main, [str(word) for word in words], catch_exceptions=False)
    assert result.exit_code == status, result.output
    return result


def verdict(*words, status):
    """What `verify` says, on one line."""
    return " ".join(loadrules("verify", *words, status=status).stdout.split())


def refusal(*words):
    """What the command says on refusing. It must have written nothing."""
    before = set(Path().rglob("*"))
    message = " ".join(loadrules(*words, status=2).stderr.split())
    assert set(Path().rglob("*")) == before
    return message


def write(name, content):
    """Text, bytes, or a list of dictionaries as CSV."""
    path = Path(name)
    path.parent.mkdir(parents=True, exist_ok=True)
    if isinstance(content, list):
        buffer = io.StringIO()
        writer = csv.DictWriter(buffer, dict.fromkeys(key for row in content for key in row))
        writer.writeheader()
        writer.writerows(content)
        content = buffer.getvalue().encode()
    path.write_bytes(content if isinstance(content, bytes) else textwrap.dedent(content).lstrip("\n").encode())
    return path


class Output:
    def __init__(self, *words, out="out", pdf=False):
        self.folder = Path(out)
        self.summary = loadrules(*words, "--out", out, *([] if pdf else ["--no-pdf"])).stdout
        self.json = json.loads((self.folder / "result.json").read_bytes())

    def rows(self, table, **where):
        with (self.folder / f"{table}.csv").open(newline="", encoding="utf-8") as file:
            return [row for row in csv.DictReader(file) if where.items() <= row.items()]

    def column(self, table, name, **where):
        return [row[name] for row in self.rows(table, **where)]

    def numbers(self, table, name, **where):
        return [float(text) if text else None for text in self.column(table, name, **where)]

    def findings(self, rule):
        return [finding for finding in self.json["findings"] if finding["rule"].partition(".")[2] == rule]

    def finding(self, rule):
        [finding] = self.findings(rule)
        return " ".join(finding[key] for key in ("subject", "message", "cure"))


def pdf_text(path):
    return " ".join(" ".join(page.extract_text() for page in PdfReader(path).pages).split())


def attachments(path):
    return {name: contents[0] for name, contents in PdfReader(path).attachments.items()}


def hours(first_day, days=1):
    """The local start of every hour in some days."""
    start = datetime.fromisoformat(first_day).replace(tzinfo=EASTERN)
    first, last = start.astimezone(UTC), (start + timedelta(days=days)).astimezone(UTC)
    return [(first + timedelta(hours=n)).astimezone(EASTERN) for n in range((last - first) // timedelta(hours=1))]
