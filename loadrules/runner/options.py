"""The options that every job takes, and the parsing of options from what the user typed."""

from collections.abc import Mapping
from typing import Any, TypeVar

from pydantic import ValidationError

from loadrules.core import models
from loadrules.core.errors import InputError
from loadrules.core.models import Day, Model, Whole

OptionsModel = TypeVar("OptionsModel", bound=Model)


class CommonOptions(Model):
    revision: Whole | None = None
    """The revision of the manual to apply. Default: the one in force on the date concerned."""
    date: Day | None = None
    """The letter's date, as YYYY-MM-DD. Default: today."""


def option_flag(name: str) -> str:
    """A field's or an input's name as it is typed on the command line: `loss_factor` is `--loss-factor`."""
    return "--" + name.replace("_", "-")


def read_options(model: type[OptionsModel], typed: Mapping[str, Any], *, dashes: bool = True) -> OptionsModel:
    """Parse typed values into `model`, or raise one `InputError` that lists every bad value.

    An error names `--loss-factor` with `dashes`, and `loss_factor` without, as in a web form or a call from Python.
    """
    try:
        return model.model_validate(typed)
    except ValidationError as error:
        faults = []
        for path, problem in models.validation_problems(error, model):
            # A problem between several fields has an empty path.
            name = str(path[0]) if path else "the fields"
            faults.append(problem.at(option_flag(name) if dashes else name))
        raise InputError(faults) from None
