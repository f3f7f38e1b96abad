"""A request and its determination, shown on a job that only counts bytes."""

import json
from dataclasses import replace
from datetime import date

import pytest

from loadrules import InputError
from loadrules.calculators.calculation import Calculation
from loadrules.core.findings import Finding
from loadrules.core.models import Count
from loadrules.engine.rulebook import shipped
from loadrules.formats.read_context import FileOptions
from loadrules.formats.source import Source
from loadrules.runner.job import Input, Job
from loadrules.runner.letters import letters_to_parties
from loadrules.runner.remembered import sync_remembered_inputs
from loadrules.runner.request import Request
from loadrules.runner.rulebooks import rulebook
from loadrules.runner.settings import Settings
from tests.support import write


class CountingOptions(FileOptions):
    copies_each: Count = 1


def count_bytes(context, size):
    context.findings.add(
        Finding("test.note", "note", "all", "A note.", "Ours", "None needed."),
        Finding("test.adverse", "adverse", "all", "A fault.", "Ours", "Mend it."),
    )
    return Calculation(outcome="counted", headline=f"{size} bytes.", revision=39)


def by_sender(determination):
    senders = [source.label for source in determination.request.files["plans"]]
    return determination.split("plans", senders, other_files=lambda party: {})


JOB = Job(
    name="count",
    summary="Count bytes.",
    areas=("manual",),
    inputs=(Input("plans", "", many=True), Input("wording", "", remembered=lambda source: source.data.decode()[:6])),
    options=CountingOptions,
    read=lambda files, options, reader: options.copies_each * sum(source.size for source in files["plans"]),
    calculate=count_bytes,
    template="count.html",
    parties=by_sender,
)
RIVER = Source("river.yaml", b"123", "River")
RIDGE = Source("ridge.yaml", b"12345", "Ridge")


def request_for(*plans, **options):
    return Request(JOB, {"plans": list(plans)}, options, shipped(*JOB.areas), date(2027, 2, 1))


def test_result_json_has_the_outcome_and_the_most_severe_finding_first():
    result = json.loads(request_for(RIVER, RIDGE, copies_each="2").determine().result_json)
    assert result["headline"] == "16 bytes."
    assert [finding["severity"] for finding in result["findings"]] == ["adverse", "note"]
    assert [file["name"] for file in result["inputs"]] == ["river.yaml", "ridge.yaml"]


def test_a_bad_option_is_named_as_it_is_typed():
    with pytest.raises(InputError, match=r"^--copies-each: "):
        request_for(RIVER, copies_each="many").determine()


def test_an_input_that_takes_one_file_refuses_two():
    with pytest.raises(InputError, match="--wording: It takes one file"):
        replace(request_for(), files={"wording": [RIVER, RIDGE]}).determine()


def test_the_reference_depends_on_the_request_but_not_on_how_a_flag_was_given():
    requests = [
        request_for(RIVER),
        request_for(RIDGE),
        request_for(RIVER, flag=True),
        replace(request_for(RIVER), date=date(2027, 2, 2)),
        replace(request_for(RIVER), revision=39),
    ]
    references = [request.reference("1.0.0", "rules") for request in requests]
    assert len(set(references)) == len(requests)
    assert request_for(RIVER, flag="true").reference("1.0.0", "rules") == references[2]


def test_each_partys_letter_is_made_from_its_own_files_alone():
    def headlines(*plans):
        letters = letters_to_parties(request_for(*plans).determine())
        return {letter.name: letter.determination.result.headline for letter in letters}

    assert headlines(RIVER, RIDGE) == {"letter": "8 bytes.", "letters/Ridge": "5 bytes.", "letters/River": "3 bytes."}
    assert headlines(RIVER) == {"letter": "3 bytes."}


def test_a_remembered_input_is_supplied_once():
    files, settings = sync_remembered_inputs(JOB, {"wording": [Source("manual.pdf", b"I vow. And more.")]}, Settings())
    assert (settings.wording, files["wording"][0].data) == ("I vow.", b"I vow.")
    later_files, later_settings = sync_remembered_inputs(JOB, {}, settings)
    assert (later_settings, later_files["wording"][0].data) == (settings, b"I vow.")


def test_a_change_of_rules_that_could_never_apply_is_refused():
    with pytest.raises(InputError, match="is not NAME=VALUE"):
        rulebook(None, ["export_as_zero"])
    overlay = write("ours/a.yaml", "area: dorp\nparameters: {x: {title: X, value: 1, cite: Ours, revisions: [39]}}")
    with pytest.raises(InputError, match="No job uses its area"):
        rulebook(overlay.parent, [])
