"""The desk's calendar. The deadlines themselves are rules, in `rules/desk`."""

from datetime import date

from loadrules.engine.rulebook import shipped
from loadrules.engine.rules import RuleContext
from loadrules.grid.clock import EASTERN
from loadrules.service.records import now

AREA = "desk"


def today() -> date:
    """The date in Eastern Prevailing Time, wherever the server is."""
    return now().astimezone(EASTERN).date()


def due_date(job_name: str, filed_on: date) -> date:
    """The day by which staff should determine a case, under the latest revision of the manual."""
    book = shipped(AREA)
    rules = RuleContext(book).rules(AREA, max(book.revisions()))
    due_on: date = rules.evaluate_scalar("filing", "due_on", job=job_name, filed_on=filed_on).date()
    return due_on
