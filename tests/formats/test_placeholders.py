"""N/A, TBD and the like are blank, except where they are a code or could be an id."""

import pandas as pd
import pyarrow as pa
import pytest

from loadrules.calculators.drop.inputs import Location
from loadrules.calculators.large_load.submission import Submission
from loadrules.core.blanks import blank_cells, is_blank
from loadrules.core.errors import InputError
from loadrules.formats.documents import read_document
from loadrules.formats.read_context import ReadContext
from loadrules.formats.source import Source
from loadrules.formats.tables import read_table

BLANKS = ["", " ", "-", "--", "\u2014", "?", "N/A", "n.a.", "NA", "#N/A", "<NA>", "NaN", "NULL", "None", "(blank)"]
BLANKS += ["TBD", "t.b.d.", "TBA", "To be determined", "Not applicable", "not yet known", "Unknown", "Pending"]
ANSWERS = ["0", "-0", "no", "Nancy", "N/A until 2027", "#REF!", "####", "$ -", "A", "non", "tb"]
HEADER = "registration_id,location_id,zone,program,method,plc_kw,loss_factor,committed_kw,comparison,product,station\n"


def registrations(row):
    return read_table([Source("sites.csv", (HEADER + row).encode())], Location, ReadContext()).iloc[0]


def test_one_cell_and_a_whole_column_are_judged_alike():
    texts = [*BLANKS, None, *ANSWERS]
    expected = [True] * (len(BLANKS) + 1) + [False] * len(ANSWERS)
    assert [is_blank(text) for text in texts] == expected
    for column in (texts, pd.Index(texts, dtype="str"), pd.Categorical(texts), pa.chunked_array([texts])):
        assert blank_cells(column).tolist() == expected
    assert blank_cells([]).tolist() == []


def test_a_placeholder_in_an_optional_column_gives_its_default():
    site = registrations("R,A,PECO,economic,fsl,TBD,1,0,N/A,unknown,n/a")
    assert pd.isna(site["plc_kw"])
    assert pd.isna(site["station"])
    assert (site["comparison"], site["product"]) == ("none", "capacity_performance")


def test_an_id_that_looks_like_a_placeholder_is_kept():
    site = registrations("None,NA,PECO,economic,fsl,,1,0,,,NAN")
    assert (site["registration_id"], site["location_id"], site["station"]) == ("None", "NA", "NAN")


def test_a_placeholder_in_a_required_column_is_refused_as_a_blank_is():
    with pytest.raises(InputError) as refusal:
        registrations("R,TBD,N/A,pending,fsl,,1,unknown,,,")
    assert len(refusal.value.faults) == 4
    assert all("blank" in fault.cause for fault in refusal.value.faults)


def test_a_placeholder_in_a_document_is_left_out_at_any_depth():
    text = """
        submitted_on: TBD
        states: [N/A]
        supplemental_projects: none
        projects:
          - {id: NA, zone: TBD, substantiated: n/a, duplicate: {sites: N/A}, financial_terms: N/A, site_control: none,
             schedule: [{year: 2030, demand_mw: pending}]}
    """
    submission = read_document(Source("a.yaml", text.encode()), Submission, ReadContext()).content
    [project] = submission.projects
    assert (submission.submitted_on, submission.states, submission.supplemental_projects) == (None, [], [])
    assert (project.id, project.zone, project.substantiated, project.site_control) == ("NA", None, False, "none")
    assert project.duplicate.sites is None
    assert project.schedule[0].demand_mw is None
