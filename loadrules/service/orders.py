"""RunOrder: everything that a run is asked to do, apart from its files."""

from typing import Any, NamedTuple

from loadrules.core.models import Model


class StaffEntry(NamedTuple):
    """An entry that staff recorded for a job's assumptions, such as a discount on a large load."""

    section: str
    """One of the keys of the job's `entries`."""
    fields: dict[str, Any]


class ReconciledCase(NamedTuple):
    """A case as it stood when a reconciliation took it in."""

    version: int
    input_digests: list[str]


class RunOrder(Model):
    """It is stored as JSON with each run and each decision, so its fields keep their names."""

    options: dict[str, Any] = {}
    """The job's own options, as typed."""
    shared: dict[str, Any] = {}
    """The `SharedOptions`, as typed."""
    entries: list[StaffEntry] = []
    members: dict[str, ReconciledCase] = {}
    """Only in a reconciliation: the cases that it takes in, by id."""
    reason: str = ""
    """Only in a correction: what it corrects."""

    def amended_by(self, later: "RunOrder") -> "RunOrder":
        """This order under a later decision. Its options replace these; its overrides and entries are added."""
        overrides = [*self.shared.get("set", []), *later.shared.get("set", [])]
        return RunOrder(
            options=self.options | later.options,
            shared=self.shared | later.shared | {"set": overrides},
            entries=self.entries + later.entries,
        )
