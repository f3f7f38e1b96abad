"""A peak shaving program: when it runs, and how much it takes off the load.

These are the Program Details and Historic Program Impacts of Manual 19, Attachment D. A program may stand in a plan or
in a file of its own.
"""

from fractions import Fraction
from typing import Annotated, Any, Self

from pydantic import ValidationError, ValidationInfo, WithJsonSchema, model_validator

from loadrules.core.errors import BadValueError, Fault, Faults, quote
from loadrules.core.exact import Exact
from loadrules.core.frames import is_true
from loadrules.core.models import (
    Amount,
    Day,
    Document,
    HourEnding,
    Model,
    Moment,
    Month,
    Number,
    Percent,
    Text,
    Year,
    validation_problems,
    within,
)
from loadrules.core.tree import Fields
from loadrules.grid import clock
from loadrules.grid.zones import Zone

Thi = Annotated[Number, within(40, 120)]
"""A value of the Temperature-Humidity Index (THI)."""

_OPERATING_TERMS = ("zone", "thi_trigger", "hours_ending", "participating_mw")
_NUMBER_OR_MAPPING = WithJsonSchema({"type": ["number", "object"]})


class ImpactEntry(Model):
    """One entry of a program's table of impacts by hour and THI."""

    hour_ending: HourEnding
    thi: Thi
    """The entry applies from this THI up to the next one given for the hour."""
    pct: Percent
    """The impact as a percentage of participating_mw, from 0 to 100."""


class PastImpact(Model):
    """The estimated impact in one past hour in which the program would have run."""

    interval_end: Moment
    mw: Amount


class YearlyMw(Model):
    """The MW that participate in a program from one year until the next year given."""

    year: Year
    mw: Amount


class ShavingProgram(Model):
    """A program that lowers load on hot days."""

    name: Text | None = None
    zone: Zone | None = None
    description: Text | None = None
    thi_trigger: Thi | None = None
    """The program runs on any day whose highest zonal Temperature-Humidity Index (THI) is this or more."""
    months: list[Month] = []
    """The months in which it can run. Leave blank for all months."""
    hours_ending: list[HourEnding] = []
    """The hours that it runs, in Eastern Prevailing Time."""
    participating_mw: Annotated[Amount, _NUMBER_OR_MAPPING] | None = None
    """The program's total peak shaving value, in MW. A program that grows may give it by year."""
    line_losses: Number | None = None
    """Line losses as a multiplier, such as 1.05. Required for a rating."""
    first_summer: Year | None = None
    """The first year in which the program runs. Earlier years are not rated."""
    history_from: Day | None = None
    """The date from which its historic impacts were estimated."""
    history_file: Text | None = None
    """The name of the file that holds the historic impacts, if they are not in the plan."""
    impacts: list[ImpactEntry] = []
    history: list[PastImpact] = []
    mw_by_year: list[YearlyMw] = []
    """The participating MW of each year. `participating_mw: {2025: 5, 2026: 10}` is short for this list."""

    @model_validator(mode="before")
    @classmethod
    def _expand_mw_by_year(cls, fields: Any, info: ValidationInfo) -> Any:
        """Move a mapping of years from `participating_mw` to `mw_by_year`, which is how a workbook gives it."""
        if not isinstance(fields, dict) or not isinstance(fields.get("participating_mw"), dict):
            return fields
        if fields.get("mw_by_year"):
            raise BadValueError("Both participating_mw and mw_by_year give its MW by year.", "Keep one of them.")
        mw_of_year = fields["participating_mw"]
        # A file's reader leaves out a year whose figure is empty. It must not pass for a year that was skipped.
        years = [year for year in mw_of_year.places if year] if isinstance(mw_of_year, Fields) else mw_of_year
        rows = [_read_yearly_mw(year, mw_of_year.get(year), info) for year in years]
        return {**fields, "participating_mw": None, "mw_by_year": rows}

    @model_validator(mode="after")
    def _has_one_figure_for_each_year(self) -> Self:
        if len({row.year for row in self.mw_by_year}) < len(self.mw_by_year):
            raise BadValueError("It gives its participating MW twice for one year.", "Keep one of them.")
        return self

    @model_validator(mode="after")
    def _has_one_impact_for_each_hour_and_thi(self) -> Self:
        cells = {(impact.hour_ending, impact.thi) for impact in self.impacts}
        if len(cells) < len(self.impacts):
            raise BadValueError("Its impacts give the same hour and THI twice.", "Keep one of them.")
        return self

    @property
    def operating_months(self) -> list[int]:
        """The months in which it can run, from 1 to 12."""
        return self.months or list(range(1, 13))

    @property
    def highest_impact_pct(self) -> Fraction | None:
        """The largest entry of the impact table, or None if there is no table."""
        return max((impact.pct for impact in self.impacts), default=None)

    def mw_in(self, year: int) -> Fraction | None:
        """The MW that participate in one year.

        A year's figure holds until the next year given. Outside the years given, `participating_mw` applies. If that
        is blank, the program has nothing before its first year, and keeps its last year's figure.
        """
        mw_from = {row.year: row.mw for row in self.mw_by_year}
        if not mw_from:
            return self.participating_mw
        is_within_the_years_given = min(mw_from) <= year <= max(mw_from)
        if self.participating_mw is not None and not is_within_the_years_given:
            return self.participating_mw
        years_so_far = [given for given in mw_from if given <= year]
        return mw_from[max(years_so_far)] if years_so_far else Fraction(0)


def _read_yearly_mw(year: object, mw: object, info: ValidationInfo) -> YearlyMw:
    """Read one entry of the mapping, so that an error names it as the user wrote it."""
    try:
        return YearlyMw.model_validate({"year": year, "mw": mw}, context=info.context)
    except ValidationError as error:
        _, problem = next(validation_problems(error))
        raise BadValueError(f"In participating_mw for {quote(str(year))}: {problem.cause}", problem.fix) from None


def require_operating_terms(document: Document[ShavingProgram], *also_required: str) -> ShavingProgram:
    """Return the program, or refuse it if it lacks what is needed to work out when it runs.

    The model lets these fields be blank, because a plan's review lists a blank as a gap and carries on.
    """
    program = document.content
    has_mw_by_year = any(row.mw for row in program.mw_by_year)
    faults = Faults()
    for name in (*_OPERATING_TERMS, *also_required):
        is_given = getattr(program, name) or (name == "participating_mw" and has_mw_by_year)
        if not is_given:
            faults.append(Fault(document.place(name), "It is missing or zero.", "Fill it in."))
    faults.raise_any()
    return program


def impact_pct(program: ShavingProgram, hours_ending: clock.Hours, thi: Exact) -> Exact:
    """Look up each hour's percentage in the program's impact table.

    `hours_ending` (1 to 24) and `thi` have one value for each hour. An hour takes the entry with the highest THI that
    it reaches, or its lowest entry if it reaches none. An hour that the table does not list is blank.
    """
    pct = Exact.full(None, len(thi))
    hours_with_an_entry = set[int]()
    # In order of THI, so that each entry overwrites the lower ones wherever the weather reaches it.
    for entry in sorted(program.impacts, key=lambda entry: entry.thi):
        applies = hours_ending == entry.hour_ending
        if entry.hour_ending in hours_with_an_entry:
            applies &= is_true(thi >= entry.thi)
        pct = Exact.full(entry.pct, len(thi)).where(applies, pct)
        hours_with_an_entry.add(entry.hour_ending)
    return pct
