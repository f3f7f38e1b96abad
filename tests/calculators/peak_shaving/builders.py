"""Builds the peak shaving calculators' inputs in Python, as the readers would from files."""

from importlib.resources import files

import yaml

from loadrules.calculators.peak_shaving.plan import Plan
from loadrules.calculators.peak_shaving.program import ShavingProgram
from loadrules.calculators.peak_shaving.triggers import ProgramWeather
from loadrules.calculators.weather import StationWeight
from loadrules.core.models import Document, validate
from loadrules.engine.rulebook import shipped
from loadrules.engine.rules import RuleContext
from loadrules.formats.weather import Observation
from tests.input_tables import input_table

PLAN = yaml.load((files("loadrules") / "examples/peak-shaving/plan.yaml").read_text(), yaml.BaseLoader)
"""A complete plan for 10 MW in COMED: 8 MW of homes, a mill of 0.6 MW and a glass works of 1.4 MW."""
MILL, GLASS = PLAN["sites"]

PROGRAM = {
    "zone": "COMED",
    "thi_trigger": 80,
    "months": [6, 7, 8, 9],
    "hours_ending": [16, 17],
    "participating_mw": 10,
    "line_losses": 1,
}


def new_context(settings=None):
    """A context on the rules that peak shaving uses, with some parameters set by id as by --set."""
    return RuleContext(shipped("manual", "weather", "drop", "peak_shaving").setting(settings or {}))


def document(model, content, name):
    return Document(validate(model, content, name), name, content)


def plan(**changes):
    return document(Plan, PLAN | changes, "plan.yaml")


def rival_plan_fields(**mill_changes):
    """What makes `PLAN` another company's, which claims the mill too, unless `mill_changes` make it another site."""
    return {"company": "Rival Co", "sites": [MILL | mill_changes, GLASS | {"account": "5", "address": "1 Secret Lane"}]}


def program(**changes):
    return document(ShavingProgram, PROGRAM | changes, "program.yaml")


def observed(day, temp_f=85, rh_pct=100, station="ORD", hour_ending=15):
    """One observation, in Eastern Daylight Time. At 100% humidity the THI is the temperature."""
    return {"station": station, "time": f"{day}T{hour_ending}:00-04:00", "temp_f": temp_f, "rh_pct": rh_pct}


def program_weather(observations, **program_changes):
    return ProgramWeather(
        program(**program_changes), input_table(Observation, observations), input_table(StationWeight)
    )
