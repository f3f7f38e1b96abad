"""An erratum excuses a letter only if the letter's own inputs show a sign of its fault."""

import json
from fnmatch import fnmatchcase

import pytest

from loadrules.formats.source import collect
from loadrules.verification.comparison import Difference
from loadrules.verification.errata import Erratum, errata, sort_by_erratum
from loadrules.verification.verify import ALTERED, CORRECTED, INTACT, verify
from tests.support import CASES, STORED, attachments, verdict
from tests.verification import forgery

OUTCOME = Difference("outcome", "result.json", "shortfall", "compliant")


def erratum(signs):
    return Erratum(
        id="e", releases=["0.1.0"], jobs=["drop"], corrected_in="code", wrong="Wrong.", figures=["*"], signs=signs
    )


def ids(corrections):
    return [correction.erratum.id for correction in corrections]


@pytest.mark.parametrize(
    ("signs", "evidence", "is_excused"),
    [
        ([], [], True),
        (["input.late: *"], [], False),
        (["input.late: *"], ["input.early: It is late."], False),
        (["input.late: *", "zone: UGI"], ["zone: UGI"], True),
        (["input.rows: *forecast*"], ["input.rows: Rows of Forecast were left out."], True),
        ([["read_as: Data Miner*", "zone: UGI"]], ["zone: UGI"], False),
        ([["read_as: Data Miner*", "zone: UGI"]], ["zone: UGI", "read_as: Data Miner 2; MW"], True),
    ],
)
def test_an_erratum_applies_only_if_one_of_its_signs_is_seen(signs, evidence, is_excused):
    corrections, uncovered = sort_by_erratum([OUTCOME], [erratum(signs)], evidence)
    assert (ids(corrections), uncovered) == ((["e"], []) if is_excused else ([], [OUTCOME]))


@pytest.mark.parametrize("figure", ["job", "date", "revision", "inputs.sha256", "inputs.rows"])
def test_no_erratum_covers_what_a_letter_is_about(figure):
    assert not erratum([]).covers(OUTCOME._replace(figure=figure))


def test_an_erratum_that_could_excuse_a_forgery_has_signs():
    for entry in errata():
        if any(figure in ("outcome", "refusal") or set(figure) & set("*?[") for figure in entry.figures):
            assert entry.signs, entry.id


def test_each_sign_is_of_a_kind_that_can_be_seen():
    for entry in errata():
        kinds = ["input.[a-z]*: ?*", "read_as: ??*", "zone: ??*", "refusal: ??*", "option: ??*"]
        kinds += ["placeholder: ?*: ?*", "total: ?*: ?*", "utility: ?*: ?*", "number_format: ?*: ??*"]
        if entry.corrected_in == "rules":
            kinds += ["dropped: ??*", "made: ??*", "differs: ??*"]
        assert entry.figures or not entry.signs, entry.id
        for sign in entry.signs:
            assert sign, entry.id
            for pattern in [sign] if isinstance(sign, str) else sign:
                assert any(fnmatchcase(pattern, kind) for kind in kinds), pattern


@pytest.mark.slow
@pytest.mark.parametrize(
    ("name", "errata_shown", "words"),
    [
        # 400 kW in each hour before the received channel begins, against a PLC of 1,000 kW.
        ("late-received-channel", ["green-button-series", "meters-and-channels"], "'0.000', corrected '600.000'"),
        ("register-reads", ["meter-file-now-refused"], "running totals"),
        ("pl-and-ugi", ["zone-load-misread"], "the letter has nothing, corrected 'UGI,"),
        # The standard 5% voltage reduction takes 1.7% off 1,000 MW.
        ("placeholder-explanation", ["placeholder-for-an-explanation"], "'30.000', corrected '17.000'"),
        ("percent-cell", ["percent-cells"], "'0.000', corrected '17.000'"),
        # Its dates are Eastern, though --timezone said central. In both event hours, 400 kW against 1,000 kW.
        ("dr-hub-timezone", ["dr-hub-hours"], "corrected '600.000'"),
        ("utility-name", ["utility-name-for-an-area"], "corrected 'DOM,"),
        ("row-named-total", ["rows-named-total"], "column loss_factor: It is blank."),
    ],
)
def test_an_honest_letter_from_misread_inputs_is_shown_its_errata_and_no_others(name, errata_shown, words):
    said = verdict(CASES / f"errata/{name}.pdf", status=CORRECTED)
    assert [entry.id for entry in errata() if entry.id in said] == errata_shown
    assert words in said


@pytest.mark.slow
def test_a_corrected_rule_leaves_the_letter_intact_and_explains_the_third_answer():
    checked = verify(collect(str(CASES / "errata/small-zone.pdf"))[0])
    assert checked.exit_status() == INTACT
    assert ids(checked.today.corrections) == ["small-zone-spikes"]
    assert checked.today.differences == []


@pytest.mark.slow
@pytest.mark.parametrize(
    ("name", "changes", "untested"),
    [
        ("letter-1.pdf", ["179.0", "79.0", "321.0", "421.0"], "dr-hub-hours"),
        ("0.1.0/sample-check.pdf", None, "placeholder-for-a-topic"),
        ("0.1.0/large-load-review.pdf", None, "placeholder-for-an-answer"),
        ("0.1.0/load-check.pdf", None, "zone-load-misread"),
        ("0.1.0/peak-shaving-triggers.pdf", None, "weather-misread"),
    ],
)
def test_a_forged_letter_on_sound_inputs_fails_and_is_told_what_could_not_be_tested(name, changes, untested):
    letter = STORED / name
    outcome = json.loads(attachments(letter)["result.json"])["outcome"]
    carried = forgery.with_result_changed(letter, *changes or [f'"outcome": "{outcome}"', '"outcome": "forged"'])
    forged = forgery.printed(forgery.html_for(letter, carried), carried)

    [intact, *_] = json.loads(verdict(forged, "--json", status=ALTERED))["answers"]
    assert any(", recomputed " in line for line in intact["details"])
    assert not any(line.startswith("Erratum") for line in intact["details"])
    [advice] = [line for line in intact["details"] if "errata" in line]
    assert untested in advice
    assert "plc-comparable-day" not in advice
    assert "meter-file-now-refused" not in advice


@pytest.mark.slow
def test_a_letter_whose_figures_recompute_is_told_of_no_errata():
    assert "errat" not in verdict(CASES / "proof/textbox.pdf", status=ALTERED).lower()
