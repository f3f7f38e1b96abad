"""The shapes of the API's answers. Their fields are the JSON that clients read, and the pages show them too."""

from datetime import date, datetime
from typing import Any

from pydantic import BaseModel, ConfigDict

from loadrules.verification.answers import Report


class View(BaseModel):
    """`model_validate` fills one from the attributes of a record that have the same names."""

    model_config = ConfigDict(from_attributes=True)


class FaultView(View):
    """One reason for a refusal: where it is, what is wrong, and how to put it right."""

    place: str
    cause: str
    fix: str


class Refusal(View):
    faults: list[FaultView]


class FileView(View):
    """A file of a run. `input` is blank for an output, `digest` is its SHA-256, and `size` is in bytes."""

    input: str
    name: str
    digest: str
    size: int


class RunView(View):
    """One calculation of a case's job. It has ended once its `status` is neither queued nor running."""

    number: int
    purpose: str
    status: str
    doing: str
    progress: float | None
    outcome: str | None
    headline: str | None
    faults: list[FaultView]
    created_at: datetime


class VerificationView(View):
    """What the verification of a letter found, and whether this service issued the letter."""

    differences: list[str] = []
    altered_rules: list[str] = []
    notes: list[str] = []
    report: Report | None = None
    """The recomputed figures and each answer in words. A verification stored by release 0.1.0 has none."""
    issued_here: bool
    issued_at: datetime | None = None
    superseded: bool = False


class RunDetail(RunView):
    """A run with its files."""

    files: list[FileView]
    verification: VerificationView | None = None


class DecisionView(View):
    """What staff decided. `supplies` has the files, options and entry that came with it."""

    number: int
    by: str
    created_at: datetime
    reason: str
    withdraws: int | None
    stands: bool
    supplies: dict[str, Any]


class DeterminationView(View):
    """An issued letter, which is among the files of the run that has this number."""

    run: int
    by: str
    created_at: datetime
    reason: str
    letter_digest: str
    superseded: bool


class CaseView(View):
    """A case, with the runs that you may see. A step on it must name its `version`."""

    id: str
    job: str
    title: str
    organization: str
    state: str
    version: int
    cycle: int
    due_on: date | None
    notice: str
    created_at: datetime
    runs: list[RunView]


class CaseDetail(CaseView):
    """A case with its determinations and, for staff, its decisions."""

    decisions: list[DecisionView]
    determinations: list[DeterminationView]


class EventView(View):
    """A line of the audit log."""

    id: int
    created_at: datetime
    who: str
    action: str
    case_id: str | None
    detail: str


class UserView(View):
    """A user. `link` is where they choose a password, and is given only when it has just been made."""

    id: str
    name: str
    role: str
    organization: str
    active: bool
    link: str | None = None


class TokenView(View):
    """An API token, without its secret."""

    id: str
    label: str
    created_at: datetime
