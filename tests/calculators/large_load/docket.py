"""The worked submission, for each test to bend to its point, and two ways to review it.

`Review` calls the calculator directly. `command` writes the files for a whole command.
"""

import json

import yaml

from loadrules.calculators.large_load.assumptions import Assumptions, Docket
from loadrules.calculators.large_load.review import review
from loadrules.calculators.large_load.submission import Submission
from loadrules.core.frames import records
from loadrules.core.models import Document, validate
from loadrules.engine.rulebook import shipped
from loadrules.engine.rules import RuleContext
from tests.support import CASES, write

SUBMISSION_FILE = CASES / "large-load/submission.yaml"
ASSUMPTIONS_FILE = CASES / "large-load/assumptions.yaml"
WORKED = ["large-load", "review", SUBMISSION_FILE, "--assumptions", ASSUMPTIONS_FILE]

# By way of JSON, so that dates become text and YAML's anchors become copies.
SUBMISSION = json.loads(json.dumps(yaml.safe_load(SUBMISSION_FILE.read_text()), default=str))
ASSUMPTIONS = yaml.safe_load(ASSUMPTIONS_FILE.read_text())

FIRM = SUBMISSION["projects"][0]
"""An ESO. Demand is 350 of 500 MW from 2028, and 850 of 1,000 MW from 2031."""
COMMITTED = SUBMISSION["projects"][1]
"""Firm by its supply and financial commitments. Demand is 140 of 200 MW."""
DUPLICATE = SUBMISSION["projects"][2]
"""Non-Firm, and requested at three sites. Demand is 420 of 600 MW."""
SILENT = SUBMISSION["projects"][3]
"""Non-Firm, with no response on duplicates. Demand is 280 of 400 MW."""
NON_FIRM = DUPLICATE | {"duplicate": {"answer": "no"}}

BY_STAFF = {"by": "Reviewer", "reason": "Because."}
VERIFIED = {
    "by": "Reviewer",
    "publicly_acknowledged": True,
    "single_site_or_industry": True,
    "in_economic_drivers": False,
}


def flat(mw, capacity=None, year=2031):
    """A schedule of one row."""
    return {"schedule": [{"year": year, "capacity_mw": capacity or mw, "demand_mw": mw}]}


def submission(*projects, name=None, **changes):
    """The worked submission with other projects, numbered P1, P2 and so on, and other fields."""
    content = dict(SUBMISSION)
    if projects:
        content["projects"] = [project | {"id": f"P{number}"} for number, project in enumerate(projects, 1)]
    if name:
        content["submitter"] = content["submitter"] | {"name": name}
    return content | changes


def rulebook():
    return shipped("manual", "large_load")


def latest_rules():
    return RuleContext(rulebook()).rules("large_load", 39)


def document(model, content, name):
    return Document(validate(model, content, name), name, content)


def docket(*submissions, **assumptions):
    """The calculator's input. The last auction year is 2029 unless the test says otherwise."""
    documents = [
        document(Submission, content, f"submission{number}.json") for number, content in enumerate(submissions, 1)
    ]
    return Docket(documents, document(Assumptions, {"last_rpm_year": 2029} | assumptions, "assumptions.json"))


class Review:
    """The calculator's result for some submissions, with the assumptions as keyword arguments."""

    def __init__(self, *submissions, book=None, revision=None, **assumptions):
        self.context = RuleContext(book or rulebook(), revision)
        self.result = review(self.context, docket(*submissions, **assumptions))
        self.outcome = self.result.outcome

    def rows(self, table, **where):
        return [row for row in records(self.result.tables[table]) if where.items() <= row.items()]

    def column(self, table, name, **where):
        return [row[name] for row in self.rows(table, **where)]

    def accepted(self, **where):
        return self.column("projects", "accepted_mw", **where)

    def findings(self, rule):
        return [finding for finding in self.context.findings if finding.rule == f"large_load.{rule}"]

    def finding(self, rule):
        """The text of a rule's only finding."""
        [finding] = self.findings(rule)
        return f"{finding.subject} {finding.message} {finding.cure}"


def command(*submissions, **assumptions):
    """Write the files, and give the words of the command that reviews them."""
    files = [write(f"submission{number}.json", json.dumps(content)) for number, content in enumerate(submissions, 1)]
    assumptions_file = write("assumptions.json", json.dumps({"last_rpm_year": 2029} | assumptions))
    return ["large-load", "review", *files, "--assumptions", assumptions_file]
