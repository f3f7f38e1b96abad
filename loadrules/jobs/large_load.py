"""The job `large-load review`."""

from collections.abc import Iterator, Sequence
from dataclasses import replace
from typing import Any

from loadrules.calculators.large_load.assumptions import (
    Assumptions,
    Decision,
    Docket,
    Industry,
    Verification,
    ratio_text,
)
from loadrules.calculators.large_load.intake import submitter_of
from loadrules.calculators.large_load.review import AREA, review
from loadrules.calculators.large_load.staff import ScopedEntry
from loadrules.core.errors import Fault, Faults
from loadrules.core.frames import records
from loadrules.core.models import Document, Text, Year
from loadrules.core.values import word
from loadrules.formats.documents import read_document
from loadrules.formats.large_load import FORM, read_submission
from loadrules.formats.output import json_bytes
from loadrules.formats.read_context import FileOptions, ReadContext
from loadrules.formats.source import Source
from loadrules.reports.large_load import CHARTS
from loadrules.reports.statement import WrittenTable
from loadrules.runner.determination import Determination
from loadrules.runner.job import Files, Input, Job
from loadrules.runner.letters import Letter, letters_to_parties
from loadrules.runner.request import Request


class Options(FileOptions):
    last_rpm_year: Year | None = None
    """The last year that an RPM auction covers, in place of the one in the assumptions."""
    preset: Text | None = None
    """Industry figures for whatever the assumptions leave out: pjm_2026."""


def _read(files: Files, options: Options, reader: ReadContext) -> Docket:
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


def _parties(whole: Determination) -> dict[str, Request]:
    names = [submitter_of(document) for document in whole.calculator_input.submissions]
    return whole.split("submissions", names, lambda name: {"assumptions": [_extract(whole, name)]})


def _letters(whole: Determination) -> Iterator[Letter]:
    for letter in letters_to_parties(whole):
        yield letter
        own = letter.determination
        if own is not whole and (own.result.tables["submissions"]["outcome"] == "incomplete").any():
            name = "deficiency" if letter.name == "letter" else f"{letter.name}.deficiency"
            yield Letter(name, own, "deficiency.html", carries_proof=False)
    if "public" in whole.result.exhibits:
        yield Letter("public-summary", whole, "public_summary.html", carries_proof=False)


def _particulars(determination: Determination) -> dict[str, Any]:
    submissions = determination.calculator_input.submissions
    exhibits = determination.result.exhibits
    assumed = ["zone", "last_rpm_year", "utilization", "ramp_months", "non_firm_probability"]
    constrained = ("project_id", "zone", "year", "keep_share", "reason")
    return {
        "for_staff": "public" in exhibits and len(submissions) > 1,
        "contact": submissions[0].content.submitter.contact,
        "assumptions": WrittenTable.from_frame(exhibits["projects"][assumed].drop_duplicates("zone")),
        "constraints": [
            {name: getattr(constraint, name) for name in constrained}
            for constraint, _, _ in exhibits["staff"].constraints
        ],
        "attested": "attested" in exhibits,
        # The deficiency notice and the public summary use these two. Neither document is ever verified.
        "gaps": [gap._asdict() for gaps in exhibits["gaps"] for gap in gaps],
        "public_zones": records(exhibits["public"]) if "public" in exhibits else [],
    }


def _amend(files: Files, entries: Sequence[tuple[str, dict[str, Any]]]) -> Files:
    reader = ReadContext(Options())
    names = {source.digest: submitter_of(read_submission(source, reader)) for source in files["submissions"]}
    tree = next((dict(read_document(s, Assumptions, reader).tree) for s in files.get("assumptions", [])), {})
    for section, entry in entries:
        fields = {name: value for name, value in entry.items() if name != "of"}
        tree[section] = [*tree.get(section, []), fields | {"submitter": names[entry.get("of") or next(iter(names))]}]
    return {**files, "assumptions": [Source("assumptions-and-decisions.json", json_bytes(tree))]}


def _extract(whole: Determination, submitter: str) -> Source:
    """The assumptions that one submitter may see. Of everyone else, only each zone-year's factor is left."""
    given, staff, projects = (
        whole.calculator_input.assumptions,
        whole.result.exhibits["staff"],
        whole.result.exhibits["projects"],
    )
    own = (projects["submitter"] == submitter).to_numpy()
    zones = set(projects["zone"][own])

    def kept(field: str, keep: Any) -> list[Any]:
        return [
            raw
            for raw, entry in zip(given.tree.get(field, []), getattr(given.content, field), strict=True)
            if keep(entry)
        ]

    def about_it(entries: list[ScopedEntry[Any]]) -> Any:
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
        Input("submissions", "The requests.", required=True, many=True, positional=True, shape=FORM),
        Input(
            "assumptions",
            "The reviewer's figures, checklist and decisions, as YAML or JSON.",
            reviewer=True,
            shape="large-load/assumptions.yaml",
        ),
        Input("totals", "A workbook with CAPACITY and DEMAND sheets, as the totals of a single submission."),
    ),
    options=Options,
    read=_read,
    calculate=review,
    template="large_load.html",
    particulars=_particulars,
    charts=CHARTS,
    letters=_letters,
    parties=_parties,
    reviewer_options=("last_rpm_year", "preset"),
    entries={"decisions": Decision, "verification": Verification},
    amend=_amend,
)
