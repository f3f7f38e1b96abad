"""`Letter`: one document to write, and the usual set of letters for a job with several parties."""

from collections.abc import Iterator
from typing import NamedTuple

from loadrules.formats.folder import file_name
from loadrules.runner.determination import Determination


class Letter(NamedTuple):
    """A document that is to be written as HTML and PDF."""

    name: str
    """Its path in the output folder, without the extension."""
    determination: Determination
    template: str
    """Its file in `templates/`."""
    carries_proof: bool = True
    """Whether the PDF carries the inputs, rules and result that `verify` needs."""
    is_form: bool = False
    """Whether it has blanks to fill in."""


def letters_to_parties(determination: Determination) -> Iterator[Letter]:
    """A letter for each party and, if there are several, one for staff that covers them all. For `Job.letters`.

    Each party's letter comes from a fresh run on that party's own request, so no other party's data can be in it.
    """
    job = determination.request.job
    parties = job.parties(determination) if job.parties else {}
    if len(parties) == 1:
        (only_request,) = parties.values()
        yield Letter("letter", only_request.determine(), job.template)
        return

    yield Letter("letter", determination, job.template)
    taken_names: set[str] = set()
    for party, request in parties.items():
        yield Letter(f"letters/{file_name(party, taken_names)}", request.determine(), job.template)
