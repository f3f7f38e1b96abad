"""The job `large-load review`: its inputs, its documents, and what each submitter may see."""

from collections.abc import Callable, Iterator, Sequence
from dataclasses import replace
from fractions import Fraction
from typing import Any

from loadrules.calculators.large_load.assumptions import (
    Assumptions,
    Docket,
    IndustryFigures,
    StaffDecision,
    VerificationChecklist,
    ratio_text,
)
from loadrules.calculators.large_load.deficiency import NoticeFacts
from loadrules.calculators.large_load.intake import submitter_of
from loadrules.calculators.large_load.public_summary import PublicSummary
from loadrules.calculators.large_load.review import AREA, review
from loadrules.calculators.large_load.scope import ScopedEntry, StaffRecord
from loadrules.core.blanks import is_blank
from loadrules.core.errors import Fault, Faults
from loadrules.core.findings import Finding
from loadrules.core.frames import records
from loadrules.core.models import Document, Text, Year
from loadrules.core.values import normalize_word
from loadrules.formats.documents import parsed_ahead
from loadrules.formats.large_load import read_submission
from loadrules.formats.large_load_assumptions import read_assumptions
from loadrules.formats.large_load_assumptions_form import ASSUMPTIONS_FORM
from loadrules.formats.large_load_form import FORM
from loadrules.formats.output import json_bytes
from loadrules.formats.read_context import FileOptions, ReadContext
from loadrules.formats.source import Source
from loadrules.reports.large_load import CHARTS
from loadrules.reports.statement import WrittenTable
from loadrules.runner.determination import Determination
from loadrules.runner.job import Files, Input, Job
from loadrules.runner.letters import Letter, letters_to_parties
from loadrules.runner.request import Request

SUBMISSIONS = Input("submissions", "The requests.", required=True, many=True, positional=True, shape=FORM)
ASSUMPTIONS = Input(
    "assumptions",
    "The reviewer's figures, checklist and decisions: a workbook, YAML or JSON.",
    reviewer=True,
    shape=ASSUMPTIONS_FORM,
)
TOTALS = Input("totals", "PJM's request workbook, or any with CAPACITY and DEMAND sheets, as one submission's totals.")

_ASSUMPTION_OPTIONS = ("last_rpm_year", "preset")
"""The options that replace the field of the same name in the assumptions."""


class LargeLoadOptions(FileOptions):
    last_rpm_year: Year | None = None
    """The last year that an RPM auction covers, in place of the one in the assumptions."""
    preset: Text | None = None
    """A set of industry figures, such as pjm_2026, that fills in those which the assumptions leave out."""


def _read_docket(files: Files, options: LargeLoadOptions, reader: ReadContext) -> Docket:
    """Read every file before refusing any, so that the user sees all the faults at once."""
    faults = Faults()
    if files[TOTALS.name] and len(files[SUBMISSIONS.name]) > 1:
        fix = "Put the two sheets in each submission's workbook."
        faults.append(Fault("--totals", "It goes with one submission.", fix))

    submissions = []
    for source in parsed_ahead(files[SUBMISSIONS.name], reader):
        with faults.gathering():
            submissions.append(read_submission(source, reader, *files[TOTALS.name]))

    # With no file, a fault in the assumptions can only have come from an option.
    assumptions = Document(Assumptions(), name="the options", tree={})
    for source in files[ASSUMPTIONS.name]:
        with faults.gathering():
            assumptions = read_assumptions(source, reader)
    faults.raise_any()

    from_options = {name: getattr(options, name) for name in _ASSUMPTION_OPTIONS if getattr(options, name)}
    return Docket(submissions, replace(assumptions, content=assumptions.content.model_copy(update=from_options)))


def _letters(full_review: Determination) -> Iterator[Letter]:
    """The staff report, each submitter's letter, a deficiency notice for each incomplete one, and the summary."""
    for letter in letters_to_parties(full_review):
        yield letter
        is_to_submitter = letter.determination is not full_review
        outcomes = letter.determination.result.tables["submissions"]["outcome"]
        if is_to_submitter and (outcomes == "incomplete").any():
            name = "deficiency" if letter.name == "letter" else f"{letter.name}.deficiency"
            yield Letter(name, letter.determination, "deficiency.html", carries_proof=False)
    if "public" in full_review.result.exhibits:
        yield Letter("public-summary", full_review, "public_summary.html", carries_proof=False)


def _particulars(determination: Determination) -> dict[str, Any]:
    """What the documents repeat from the inputs. `review` describes the exhibits."""
    submissions = determination.calculator_input.submissions
    exhibits = determination.result.exhibits

    assumed_columns = ["zone", "last_rpm_year", "utilization", "ramp_months", "non_firm_probability"]
    industry = exhibits["industry"]
    has_load = industry["zone"].isin([*exhibits["projects"]["zone"].unique(), *exhibits["non_firm_zones"]["zone"]])
    assumed_by_zone = industry.loc[has_load, assumed_columns]

    constraints = []
    for scoped in exhibits["staff"].constraints:
        fields = ("project_id", "zone", "year", "keep_share", "reason")
        constraints.append({name: getattr(scoped.entry, name) for name in fields})

    probabilities = []
    for scoped in exhibits["staff"].decisions:
        if scoped.entry.action == "set_probability":
            figures = {name: getattr(scoped.entry, name) for name in ("non_firm_probability", "reason")}
            probabilities.append({"subject": scoped.subject} | figures)

    gaps = []
    for submission_gaps in exhibits["gaps"]:
        gaps += [gap._asdict() for gap in submission_gaps]

    return {
        "for_staff": "public" in exhibits and len(submissions) > 1,
        "contact": submissions[0].content.submitter.contact,
        "assumptions": WrittenTable.from_frame(assumed_by_zone),
        "constraints": constraints,
        "last_rpm_year": determination.calculator_input.assumptions.content.last_rpm_year,
        "probabilities": probabilities,
        "attested": "attested" in exhibits,
        # The deficiency notice and the public summary use these. Neither document is ever verified.
        "gaps": gaps,
        "notice": _notice_particulars(determination),
        "public": _public_particulars(exhibits["public"].summary) if "public" in exhibits else None,
    }


def _notice_particulars(determination: Determination) -> dict[str, Any] | None:
    """What a deficiency notice says besides the gaps. Only a review of one incomplete submitter has one."""
    facts: NoticeFacts | None = determination.result.exhibits.get("notice")
    if facts is None or determination.result.tables["submissions"]["submitter"].nunique() > 1:
        return None
    costs = facts.costs()
    # A decision on the whole submission is about the submitter, and not about any one project.
    subjects = {*costs["subject"], *determination.result.tables["submissions"]["submitter"]}
    return {
        "due_on": facts.due_on(determination.request.date).isoformat(),
        "costs": WrittenTable.from_frame(costs),
        "treatments": [finding._asdict() for finding in facts.treatments if finding.subject in subjects],
    }


def _public_particulars(summary: PublicSummary) -> dict[str, Any]:
    return {
        "named_zones": WrittenTable.from_frame(summary.named_zones),
        "pool": WrittenTable.from_frame(summary.pool),
        "all_zones": WrittenTable.from_frame(summary.all_zones),
        "reviews": records(summary.reviews),
    }


def _add_staff_entries(files: Files, entries: Sequence[tuple[str, dict[str, Any]]]) -> Files:
    """Add the decisions and checklists that staff recorded in the service to the assumptions.

    Each entry comes with its section. Its key `of` is the digest of the submission that it is about; without one, it
    is about the first.
    """
    reader = ReadContext(LargeLoadOptions())
    submitter_by_digest = {}
    for source in files[SUBMISSIONS.name]:
        submitter_by_digest[source.digest] = submitter_of(read_submission(source, reader))

    assumptions = {}
    if files.get(ASSUMPTIONS.name):
        assumptions = dict(read_assumptions(files[ASSUMPTIONS.name][0], reader).tree)

    for section, entry in entries:
        digest = entry.get("of") or files[SUBMISSIONS.name][0].digest
        fields = {name: value for name, value in entry.items() if name != "of"}
        fields["submitter"] = submitter_by_digest[digest]
        assumptions[section] = [*assumptions.get(section, []), fields]
    return {**files, ASSUMPTIONS.name: [Source("assumptions-and-decisions.json", json_bytes(assumptions))]}


def _request_of_each_submitter(full_review: Determination) -> dict[str, Request]:
    """For each submitter, a request that holds only its own submissions and its extract of the assumptions."""

    def other_files(submitter: str) -> Files:
        return {ASSUMPTIONS.name: [_assumptions_extract(full_review, submitter)]}

    submitters = [submitter_of(document) for document in full_review.calculator_input.submissions]
    return full_review.split(SUBMISSIONS.name, submitters, other_files)


def _assumptions_extract(full_review: Determination, submitter: str) -> Source:
    """The assumptions that one submitter may see, as a file for its letter to carry.

    The other submissions and the figures reconciled against are left out. All that remains of them is the
    reconciliation factor of each year in the zones where the submitter has Non-Firm load.
    """
    assumptions: Document[Assumptions] = full_review.calculator_input.assumptions
    staff: StaffRecord = full_review.result.exhibits["staff"]
    projects = full_review.result.exhibits["projects"]
    is_submitters_project = (projects["submitter"] == submitter).to_numpy()
    non_firm = full_review.result.exhibits["non_firm_zones"]
    non_firm_zones = set(non_firm["zone"][non_firm["submitter"] == submitter])
    zones = set(projects["zone"][is_submitters_project]) | non_firm_zones

    def concerns_submitter(scoped: ScopedEntry[Any]) -> bool:
        if scoped.submitter:
            return scoped.submitter == submitter
        return bool((scoped.covers_project & is_submitters_project).any())

    def entries_about_submitter(section: str, scoped_entries: list[ScopedEntry[Any]]) -> list[Any]:
        # By identity, because the scoped entries are not in the order of the file.
        wanted = {id(scoped.entry) for scoped in scoped_entries if concerns_submitter(scoped)}
        return _as_written(assumptions, section, lambda entry: id(entry) in wanted)

    constraints = entries_about_submitter("firm_constraints", staff.constraints)
    general_fields = ("last_rpm_year", "preset", *IndustryFigures.model_fields)
    extract = {
        **{name: assumptions.tree[name] for name in general_fields if name in assumptions.tree},
        "regions": _as_written(assumptions, "regions", lambda region: region.zone in zones),
        "firm_constraints": [_without_general_reason(constraint) for constraint in constraints],
        "verification": entries_about_submitter("verification", staff.checklists),
        "decisions": entries_about_submitter("decisions", staff.decisions),
        "past_submissions": _as_written(
            assumptions, "past_submissions", lambda past: normalize_word(past.submitter) == normalize_word(submitter)
        ),
        "attested_factors": _attested_factors(full_review, zones, non_firm_zones),
    }
    return Source("assumptions-extract.json", json_bytes(extract))


def _attested_factors(full_review: Determination, zones: set[str], non_firm_zones: set[str]) -> list[dict[str, Any]]:
    """The factor of each year in a submitter's zones. Where it has no Non-Firm load to cut, that is given as 1."""
    factors = []
    for row in records(full_review.result.tables["reconciliation"]):
        if row["zone"] in zones:
            factor = row["reconciliation_factor"] if row["zone"] in non_firm_zones else Fraction(1)
            factors.append({"zone": row["zone"], "year": row["year"], "factor": ratio_text(factor)})
    return factors


def _as_written(assumptions: Document[Assumptions], section: str, is_wanted: Callable[[Any], bool]) -> list[Any]:
    """The wanted entries of one section as the text that the reviewer typed, so that they read the same again."""
    written_and_read = zip(assumptions.tree.get(section, []), getattr(assumptions.content, section), strict=True)
    return [written for written, entry in written_and_read if is_wanted(entry)]


def _without_general_reason(constraint: dict[str, Any]) -> dict[str, Any]:
    """Hide the reason for a constraint on everyone, since it may tell of another submitter."""
    if not all(is_blank(constraint.get(name)) for name in ("submitter", "project_id")):
        return constraint
    return constraint | {"reason": "A general constraint on growth."}


def _letter_warnings(full_review: Determination, submitter: str) -> list[Finding]:
    exhibits = full_review.result.exhibits
    warnings = exhibits["public"].letter_warnings if "public" in exhibits else []
    return [warning.finding for warning in warnings if warning.submitter == submitter]


REVIEW = Job(
    name="large-load review",
    summary="Review SUBMISSIONS (YAML, JSON or workbooks) together, under Manual 19, Attachment B.",
    areas=("manual", AREA),
    inputs=(SUBMISSIONS, ASSUMPTIONS, TOTALS),
    options=LargeLoadOptions,
    read=_read_docket,
    calculate=review,
    template="large_load.html",
    summary_columns=("submitter", "outcome", "gaps", "year", "requested_mw", "accepted_mw", "file"),
    particulars=_particulars,
    charts=CHARTS,
    letters=_letters,
    parties=_request_of_each_submitter,
    letter_warnings=_letter_warnings,
    reviewer_options=_ASSUMPTION_OPTIONS,
    entries={"decisions": StaffDecision, "verification": VerificationChecklist},
    amend=_add_staff_entries,
)
