"""The fields of a request, and the reading of them."""

from typing import Literal

import pytest

from loadrules.core.errors import InputError
from loadrules.core.models import Flag, Model, Text
from loadrules.jobs import catalog
from loadrules.runner.job import Input
from loadrules.service.fields import FormField, job_fields, model_fields
from loadrules.service.filing import FilingOptions
from loadrules.service.forms import SubmittedForm
from loadrules.service.steps import DecisionRequest
from loadrules.service.web.bodies import form_from_json
from loadrules.service.web.routing import slug


class Options(Model):
    zone: Text
    """The zone."""
    season: Literal["summer", "winter"] = "summer"
    strict: Flag = False
    approved: Flag | None = None
    holidays: list[Text] = []


def form_with(**texts):
    return SubmittedForm(texts=texts)


def fault_from(function, *arguments):
    with pytest.raises(InputError) as refusal:
        function(*arguments)
    [fault] = refusal.value.faults
    return fault


def test_each_type_of_attribute_gets_its_kind_of_field():
    assert model_fields(Options) == [
        FormField("zone", "The zone.", "text", required=True),
        FormField("season", "", "choice", choices=("summer", "winter")),
        FormField("strict", "", "flag"),
        FormField("approved", "", "choice", choices=("yes", "no")),
        FormField("holidays", "", "text", many=True),
    ]


def test_blanks_are_left_out_and_a_list_may_come_on_lines_or_repeated():
    form = form_with(zone=["", "PECO"], season=[" "], holidays=["a\r\n\r\n b ", "c"])
    assert form.take_model(Options) == Options(zone="PECO", holidays=["a", "b", "c"])
    form.refuse_leftovers()


def test_a_single_field_cannot_be_repeated():
    fault = fault_from(form_with(zone=["PECO", "DOM"]).take_model, Options)
    assert (fault.place, fault.cause) == ("zone", "It is given several times.")


def test_a_misspelled_field_is_refused_with_the_right_spelling():
    form = form_with(zone=["PECO"], seson=["winter"], unused=[""])
    form.take_model(Options)
    assert "season" in fault_from(form.refuse_leftovers).fix


def test_a_file_must_be_uploaded_unless_the_form_is_partial():
    inputs = [Input("meter", "The readings.", required=True)]
    assert fault_from(form_with().take_files, inputs).cause == "No file is given."
    assert fault_from(form_with(meter=["meter.csv"]).take_files, inputs).cause == "It is text, and must be a file."
    assert form_with().take_files(inputs, partial=True) == {}


@pytest.mark.parametrize(
    ("uploaded", "name", "label"),
    [
        ("meter.csv", "meter.csv", ""),
        ("A=meter.csv", "meter.csv", "A"),
        ("C:\\Users\\me\\meter.csv", "meter.csv", ""),
        ("../../.meter.csv", "meter.csv", ""),
        ("<b>meter.csv", "_b_meter.csv", ""),
        ("..", "unnamed", ""),
    ],
)
def test_an_uploads_name_is_made_safe(uploaded, name, label):
    form = SubmittedForm()
    form.add_file("meter", uploaded, b"")
    [source] = form.files["meter"]
    assert (source.name, source.label) == (name, label)


def test_a_fingerprint_tells_routes_texts_and_files_apart():
    def fingerprint(route="/jobs/drop", text="1", data=b"a"):
        form = form_with(net_cone=[text])
        form.add_file("meter", "meter.csv", data)
        return form.fingerprint(route)

    assert fingerprint() == fingerprint()
    assert len({fingerprint(), fingerprint(route="/verify"), fingerprint(text="2"), fingerprint(data=b"b")}) == 4


def test_json_reads_as_a_form_with_its_decimals_as_typed():
    form = form_from_json(b'{"version": 1, "set": ["a=1", "b=2"], "entry": {"keep_share": 0.10}, "cycle": null}')
    assert form.texts == {"version": ["1"], "set": ["a=1", "b=2"], "entry.keep_share": ["0.10"]}


@pytest.mark.parametrize(
    "body",
    [
        b"{",
        b"[1]",
        b'{"version": {"a": 1}}',
        b'{"version": 1, "reason": "\\u0000"}',
        b'{"version": 1, "reason": "a", "b": 1}',
    ],
)
def test_a_bad_body_is_refused_with_its_faults(site, body):
    case = site.river.submit_drop()
    headers = site.staff.headers | {"Content-Type": "application/json"}
    response = site.client.post(f"/api/v1/cases/{case['id']}/return", content=body, headers=headers)
    assert response.status_code == 422
    assert list(response.json()["faults"][0]) == ["place", "cause", "fix"]
    assert site.staff.case(case)["state"] == "submitted"


def test_every_job_has_a_route_a_form_and_no_field_that_clashes(site):
    routes = site.client.get("/openapi.json").json()["paths"]
    browser = site.browser("river")
    the_services_names = [*FilingOptions.model_fields, *DecisionRequest.model_fields, "csrf", "key", "job"]

    for job in map(catalog.job_named, catalog.NAMES):
        names = [field.name for field in job_fields(job)]
        body = routes[f"/api/v1/jobs/{slug(job.name)}"]["post"]["requestBody"]
        described_names = body["content"]["multipart/form-data"]["schema"]["properties"].keys()
        assert {input.name for input in job.inputs} <= set(names) <= described_names

        page = browser.get(f"/jobs/{slug(job.name)}").text
        assert all(f'name="{name}"' in page for name in names)

        all_names = names + the_services_names
        assert len(all_names) == len(set(all_names)), job.name
