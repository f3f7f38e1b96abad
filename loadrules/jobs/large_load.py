"""The job `large-load review`."""

from collections.abc import Iterator
from dataclasses import replace
from typing import Any

from loadrules.calculators.large_load.assumptions import Assumptions, Docket, Industry, ratio_text
from loadrules.calculators.large_load.intake import submitter_of
from loadrules.calculators.large_load.review import AREA, review
from loadrules.calculators.large_load.staff import Aimed
from loadrules.core.errors import Fault, Faults
from loadrules.core.frames import records
from loadrules.core.models import Document, Text, Year
from loadrules.core.values import word
from loadrules.formats.documents import read_document
from loadrules.formats.folder import file_name
from loadrules.formats.large_load import read_submission
from loadrules.formats.output import json_bytes
from loadrules.formats.reader import FileOptions, Reader
from loadrules.formats.source import Source
from loadrules.jobs.job import Determination, Files, Input, Job, Letter
from loadrules.reports.large_load import illustrate


class Options(FileOptions):
    last_rpm_year: Year | None = None
    """The last year that an RPM auction covers, in place of the one in the assumptions."""
    preset: Text | None = None
    """Industry figures for whatever the assumptions leave out: pjm_2026."""


def _read(files: Files, options: Options, reader: Reader) -> Docket:
    faults, submissions = Faults(), []
    if files["totals"] and len(files["submissions"]) > 1:
        faults.append(
            Fault("--totals", "It goes with one submission.", "Put the two sheets in each submission's workbook.")
        )
    for source in files["submissions"]:
        with faults.gathering():
            submissions.append(read_submission(source, reader, *files["totals"]))
    assumptions = Document(Assumptions(), "the options", {})
    for source in files["assumptions"]:
        with faults.gathering():
            assumptions = read_document(source, Assumptions, reader)
    faults.raise_any()
    changes = {name: value for name in ("last_rpm_year", "preset") if (value := getattr(options, name))}
    return Docket(submissions, replace(assumptions, content=assumptions.content.model_copy(update=changes)))


def _letters(whole: Determination) -> Iterator[Letter]:
    sources: dict[str, list[Source]] = {}
    for source, document in zip(whole.request.files["submissions"], whole.case.submissions, strict=True):
        sources.setdefault(submitter_of(document), []).append(source)
    if len(sources) > 1:
        yield Letter("letter", whole, REVIEW.template)
    taken = set[str]()
    for submitter, own_sources in sorted(sources.items()):
        files = {**whole.request.files, "submissions": own_sources, "assumptions": [_extract(whole, submitter)]}
        own, name = (
            replace(whole.request, files=files, revision=whole.result.revision).determine(),
            file_name(submitter, taken),
        )
        yield Letter(f"letters/{name}" if len(sources) > 1 else "letter", own, REVIEW.template)
        if (own.result.tables["submissions"]["outcome"] == "incomplete").any():
            yield Letter(
                f"letters/{name}.deficiency" if len(sources) > 1 else "deficiency", own, "deficiency.html", proves=False
            )
    if "public" in whole.result.exhibits:
        yield Letter("public-summary", whole, "public_summary.html", proves=False)


def _extract(whole: Determination, submitter: str) -> Source:
    """The assumptions that one submitter may see. Of everyone else, only each zone-year's factor is left."""
    given, staff, projects = whole.case.assumptions, whole.result.exhibits["staff"], whole.result.exhibits["projects"]
    own = (projects["submitter"] == submitter).to_numpy()
    zones = set(projects["zone"][own])

    def kept(field: str, keep: Any) -> list[Any]:
        return [
            raw
            for raw, entry in zip(given.tree.get(field, []), getattr(given.content, field), strict=True)
            if keep(entry)
        ]

    def about_it(entries: list[Aimed[Any]]) -> Any:
        mine = {
            id(entry) for entry, name, chosen in entries if name == submitter or (not name and (chosen & own).any())
        }
        return lambda entry: id(entry) in mine

    tree = {
        name: given.tree[name] for name in ("last_rpm_year", "preset", *Industry.model_fields) if name in given.tree
    }
    tree |= {
        "regions": kept("regions", lambda region: region.zone in zones),
        "firm_constraints": [
            raw if raw.keys() & {"submitter", "project_id"} else raw | {"reason": "A general constraint on growth."}
            for raw in kept("firm_constraints", about_it(staff.constraints))
        ],
        "verification": kept("verification", about_it(staff.verification)),
        "decisions": kept("decisions", about_it(staff.decisions)),
        "past_submissions": kept("past_submissions", lambda past: word(past.submitter) == word(submitter)),
        "attested_factors": [
            {"zone": row["zone"], "year": row["year"], "factor": ratio_text(row["reconciliation_factor"])}
            for row in records(whole.result.tables["reconciliation"])
            if row["zone"] in zones
        ],
    }
    return Source("assumptions-extract.json", json_bytes(tree))


REVIEW = Job(
    name="large-load review",
    summary="Review SUBMISSIONS (YAML, JSON or workbooks) together, under Manual 19, Attachment B.",
    areas=("manual", AREA),
    inputs=(
        Input("submissions", "The requests.", required=True, many=True, positional=True),
        Input("assumptions", "The reviewer's figures, checklist and decisions, as YAML or JSON."),
        Input("totals", "A workbook with CAPACITY and DEMAND sheets, as the totals of a single submission."),
    ),
    options=Options,
    read=_read,
    calculate=review,
    template="large_load.html",
    illustrate=illustrate,
    letters=_letters,
)
