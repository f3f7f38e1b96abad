"""`Job` and `Input`: how a calculation declares its files, its options and its letters.

The declarations themselves are in `loadrules/jobs/`. To run one, make a `Request` for it.
"""

from collections.abc import Callable, Iterable, Mapping, Sequence
from dataclasses import dataclass, field
from typing import TYPE_CHECKING, Any, NamedTuple

import pandas as pd

from loadrules.calculators.calculation import Calculation
from loadrules.core.errors import Fault
from loadrules.core.execution import Execution
from loadrules.core.findings import Finding
from loadrules.core.models import Model
from loadrules.engine.rules import RuleContext
from loadrules.formats.forms import Form
from loadrules.formats.read_context import FileOptions, ReadContext
from loadrules.formats.source import Source

if TYPE_CHECKING:  # These modules import this one.
    from loadrules.runner.determination import Determination
    from loadrules.runner.letters import Letter
    from loadrules.runner.request import Request

Files = Mapping[str, list[Source]]
"""The user's files, by the name of the `Input` that they were given for."""


class Input(NamedTuple):
    """One kind of file that a job reads, such as its meter data."""

    name: str
    """The key in `Files`, and the keyword in `loadrules.run`. The command's option has dashes for underscores."""
    help: str
    required: bool = False
    many: bool = False
    """Whether it takes several files, or a folder of them."""
    positional: bool = False
    """Whether the command takes it as an argument, with no option in front."""
    remembered: Callable[[Source], str] | None = None
    """Extracts the text that the job needs from the file. The settings keep that text under the input's name, so the
    user supplies the file only once."""
    reviewer: bool = False
    """Whether only staff may supply it for an official determination."""
    shape: type[Model] | Form | str | None = None
    """What it holds: the model of a table's row, a form, or the name of an example file. Its template is made from
    that. None for a file that is neither a table nor a form."""
    is_result: bool = False
    """Whether another command writes it, so that it needs no template."""
    is_usual: bool = False
    """Whether the service's form shows it at once, as it does a job's first three inputs."""


class LongCalculation(NamedTuple):
    """Marks a calculator that shows progress or works in parallel. It is given an `Execution` as a third argument."""

    function: Callable[[RuleContext, Any, Execution], Calculation]


class TableSource(NamedTuple):
    """Which working gives the figures of a result's table, for a click on one of them in the service."""

    keys: tuple[str, ...]
    """The keys of that working."""
    rule_names: Mapping[str, str] = {}
    """The rule or the fact behind each column that is not simply one of the working's own."""


def all_figures(_: Calculation) -> Sequence[str]:
    """The value of `Job.fitted` for a job whose whole result is calculated in floating point."""
    return ("*",)


@dataclass(frozen=True)
class Job:
    """Everything that the command line, `loadrules.run`, the service and `verify` need to know about a calculation."""

    name: str
    """The command's words, such as `large-load review`."""
    summary: str
    """The command's help."""
    areas: tuple[str, ...]
    """The folders of the rulebook that it uses."""
    inputs: tuple[Input, ...]
    options: type[FileOptions]
    """A model with one field for each option."""
    read: Callable[[Files, Any, ReadContext], Any]
    """Turns the files and the parsed options into the calculator's input."""
    calculate: Callable[[RuleContext, Any], Calculation] | LongCalculation
    """The calculator. It is given whatever `read` returned."""
    manual: int = field(default=19, kw_only=True)
    """The number of the PJM manual whose revision the result names."""
    other_manuals: Mapping[int, str] = field(default_factory=dict, kw_only=True)
    """Any manual that the job follows before that one, with the field of the result that holds its revision."""
    can_use_cluster: bool = field(default=False, kw_only=True)
    """Whether the command has `--scheduler`, to share the work over a Dask cluster."""

    # What it writes.
    template: str
    """The letter's file in `templates/`."""
    summary_columns: tuple[str, ...] = ()
    """The columns of its first table that the terminal shows. Without them, it shows the first few."""
    particulars: Callable[["Determination"], dict[str, Any]] = lambda _: {}
    """Facts from the inputs that the letter repeats, such as a contact's name. Anything calculated belongs in the
    result. The templates of released letters use these, so a name that is here stays."""
    charts: Mapping[str, Callable[..., str]] = field(default_factory=dict)
    """The charts that the template may ask for, by name."""
    is_form: bool = False
    """Whether its letter is a form, with blanks to fill in."""
    letters: Callable[["Determination"], Iterable["Letter"]] | None = None
    """Lists the letters of a job that writes several. Without it, a job writes one letter from `template`."""
    parties: Callable[["Determination"], Mapping[str, "Request"]] | None = None
    """Where several parties are reviewed together: for each party, a request that holds only what it may see."""
    letter_warnings: Callable[["Determination", str], Sequence[Finding]] = lambda _determination, _party: ()
    """The findings of a review of all parties that staff must see before they issue one party's letter."""
    uploads: Callable[["Determination"], Mapping[str, bytes]] = lambda _: {}
    """Extra output files, by name, in the formats that other systems take as uploads."""
    table_sources: Mapping[str, TableSource] = field(default_factory=dict)
    """By table, for a job in which one name, such as `revenue_usd`, has several senses. A table that is not listed then
    has no working. Without any, a column's working is found by its name."""

    # How `verify` checks it.
    fitted: Callable[[Calculation], Sequence[str]] = lambda _: ()
    """The figures of a result that are fitted or simulated in floating point, as patterns such as `fit.*`. Their last
    digits depend on the machine, so `verify` compares them within a tolerance."""
    worded_columns: tuple[str, ...] = ()
    """The columns, as `table.column`, that hold sentences which a later release may word differently."""
    metered_load: Callable[["Determination"], pd.DataFrame] | None = None
    """The load that a result rests on, for a customer to check their own meter file against: `location_id`, `hour`,
    `kw` and `is_in_event`. An event's hour that had no reading has a blank `kw`."""

    # What the service reserves for staff.
    reviewer_options: tuple[str, ...] = ()
    """The options that only staff may set for an official determination."""
    approvals: Callable[[Any], Iterable[Fault]] = lambda _: ()
    """Finds each place where the calculator's input claims an approval that only staff can give."""
    entries: Mapping[str, type[Model]] = field(default_factory=dict)
    """What staff may record on a case: the model of an entry, by section."""
    amend: Callable[[Files, Sequence[tuple[str, dict[str, Any]]]], Files] | None = None
    """Writes such entries, as (section, fields), into the files. An entry that has the field `of` is about the
    submission with that digest."""
