"""The layout of the workbook for a reviewer's assumptions, checklist and decisions."""

from loadrules.calculators.large_load.assumptions import CHECKLIST_POINTS, Assumptions
from loadrules.engine.entries import Parameter
from loadrules.engine.rulebook import shipped
from loadrules.formats.forms import Form, Tab

_INSTRUCTIONS = (
    "This workbook is for the reviewer. It tells of every submitter, so do not send it to any of them.",
    "Every sheet is optional. Keep its name and headings; columns may be moved. Select a cell to see its note.",
    "A grey row is a made-up example, and is not read. Leave it or delete it, and type your own rows under it.",
    "Type a share as 70% or 0.7. Figures are in MW.",
    "A row is about one project_id, or about a whole submitter if project_id is blank. Spell both as submitted.",
    "",
    "General: the last auction year, and the industry's figures. Without last_rpm_year, no Non-Firm demand counts.",
    "Regions: the industry's figures for one zone, in place of the general ones.",
    "Checklist: what you verified. A row with no answers is not read. A project's answer wins over its submitter's.",
    "Decisions: what you change, and why. The submitter's letter quotes the reason.",
    "Constraints: limits on growth, which cut Firm demand.",
    "RERRA sums: each zone's total with the feedback of its Relevant Electric Retail Regulatory Authorities (RERRAs).",
    "Third party: the independent forecast. Non-Firm demand is reconciled against it and the RERRA sums.",
    "Past submissions: what earlier submissions expected, beside the demand that came.",
    "",
    "To use it: loadrules large-load review SUBMISSIONS --assumptions THIS-FILE.xlsx --out FOLDER",
)

# No example names a real zone, so that a reviewer's own row can never be taken for one.
_ZONE = "EXAMPLE"
_WHO = {"submitter": "Made-up Power", "project_id": "EXAMPLE"}
_BY = {"by": "Made-up reviewer"}
_ANSWERS = {"publicly_acknowledged": "yes", "single_site_or_industry": "yes", "in_economic_drivers": "no"}
_EXAMPLE = {
    "last_rpm_year": 2029,
    "preset": "pjm_2026",
    "utilization": "70%",
    "ramp_months": 36,
    "non_firm_probability": "50%",
    "regions": [{"zone": _ZONE, "utilization": "67%", "ramp_months": 41}],
    "verification": [_WHO | _BY | _ANSWERS],
    "decisions": [
        _WHO | _BY | {"action": "discount", "keep_share": "83%", "reason": "Made-up example: no permits yet"}
    ],
    "firm_constraints": [
        _WHO | {"zone": _ZONE, "year": 2031, "keep_share": "93%", "reason": "Made-up example: transformer supply"}
    ],
    "rerra_totals": [{"zone": _ZONE, "year": 2031, "mw": 1234}],
    "third_party": [{"zone": _ZONE, "year": 2031, "mw": 1234, "low_mw": 1111, "high_mw": 1357}],
    "past_submissions": [
        {
            "submitter": "Made-up Power",
            "zone": _ZONE,
            "year": 2026,
            "forecast_year": 2024,
            "submitted_mw": 432,
            "actual_mw": 321,
        }
    ],
}

_GENERAL_NOTES = {"preset": "A named set of figures, which fills in any below that are blank."}
_YEAR_NOTE = "The year of the figure. It holds for that year only."
_DECISION_NOTES = {
    "action": "discount and allocate take keep_share. override takes mw or category. set_probability takes "
    "non_firm_probability. admit takes mw or keep_share. reject takes no figure."
}
_CONSTRAINT_NOTES = {
    "submitter": "Whose Firm demand it cuts. With no submitter and no project, the constraint is on everyone.",
    "reason": "Why. A submitter's letter quotes it, unless the constraint is on everyone.",
}
_RERRA_NOTES = {"year": _YEAR_NOTE, "mw": "The zone's large load once the RERRAs' feedback is taken in, in MW."}
_THIRD_PARTY_NOTES = {
    "year": _YEAR_NOTE,
    "mw": "The third party's forecast of the zone's large load, in MW.",
    "low_mw": "The bottom of its band of uncertainty, in MW, if it has one.",
    "high_mw": "The top of its band of uncertainty, in MW, if it has one.",
}
_PAST_NOTES = {
    "submitter": "Who made the earlier submission.",
    "zone": "The zone that it was for.",
    "year": "The year that has now passed.",
    "submitted_mw": "The demand that it expected in that year, in MW.",
    "actual_mw": "The demand that came, in MW.",
}


def _preset_names() -> list[str]:
    presets = shipped("large_load").entries["large_load.presets"]
    assert isinstance(presets, Parameter)
    return list(presets.value)


CHECKLIST = Tab("Checklist", ("verification",), first=("submitter", "project_id"), answers=tuple(CHECKLIST_POINTS))
ASSUMPTIONS_FORM = Form(
    "Large-load review: assumptions, checklist and decisions",
    Assumptions,
    (
        Tab("General", first=("last_rpm_year", "preset"), notes=_GENERAL_NOTES, suggestions={"preset": _preset_names}),
        Tab("Regions", ("regions",), first=("zone",), notes={"zone": "The zone in which these figures apply."}),
        CHECKLIST,
        Tab("Decisions", ("decisions",), first=("submitter", "project_id"), notes=_DECISION_NOTES),
        Tab("Constraints", ("firm_constraints",), notes=_CONSTRAINT_NOTES),
        Tab("RERRA sums", ("rerra_totals",), notes=_RERRA_NOTES),
        Tab("Third party", ("third_party",), notes=_THIRD_PARTY_NOTES),
        Tab("Past submissions", ("past_submissions",), notes=_PAST_NOTES),
    ),
    _EXAMPLE,
    _INSTRUCTIONS,
    example_may_stay=True,
)
