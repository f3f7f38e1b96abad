"""The jobs `sample size`, `draw`, `recalibrate`, `estimate` and `check`."""

from functools import partial
from typing import Annotated, Any

from loadrules.calculators import dlc as dlc
from loadrules.calculators.revision import current_rules
from loadrules.calculators.sample.conduct import Conduct, Registration, check
from loadrules.calculators.sample.draw import Draw, Recalibration, draw, recalibrate
from loadrules.calculators.sample.estimate import Survey, estimate
from loadrules.calculators.sample.inputs import AREA, Call, Communication, Home, Market, SampledHome
from loadrules.calculators.sample.size import Study, size
from loadrules.core.errors import all_of
from loadrules.core.models import Count, Day, Model, Text, Whole, within
from loadrules.engine.rules import RuleContext
from loadrules.formats.documents import read_document
from loadrules.formats.layouts import MeterRow
from loadrules.formats.meter.files import read_fine
from loadrules.formats.read_context import FileOptions, MeterOptions, ReadContext
from loadrules.formats.tables import read_rows
from loadrules.grid.clock import HOUR
from loadrules.reports.sample import CHARTS
from loadrules.runner.determination import Determination
from loadrules.runner.job import Files, Input, Job

Positive = Annotated[Whole, within(1)]
_UNIMPORTANT = {"unit": "kwh", "stamp": "start", "start": "2000-01-03 00:00"}


class Chosen(Model):
    market: Market = "load_management"
    """The market that the sample is for. Default: load_management."""


class Seeded(Chosen):
    seed: Count = 1
    """The seed of the random picks, which the result records. Default: 1."""


class SizeOptions(Chosen, MeterOptions):
    pass


class DrawOptions(Seeded, FileOptions):
    size: Positive
    """How many homes to draw: at least the size that `sample size` gives."""


class RecalibrationOptions(Seeded, MeterOptions):
    pass


class EstimateOptions(Seeded, MeterOptions):
    location: Text
    """The location_id of the non_interval registration."""
    population: Positive
    """How many homes it has."""
    minimum_size: Positive
    """The sample size required."""
    communication: Communication
    """Whether the switches confirm that they cycled."""


class ResearchOptions(FileOptions):
    as_of: Day
    """The day of the review, which chooses the revision and ages the studies."""


def _read_research(files: Files, options: ResearchOptions, reader: ReadContext) -> dlc.Research:
    programs, impacts = all_of(
        lambda: read_rows(files["programs"], dlc.Program, reader, "programs"),
        lambda: read_rows(files["impacts"], dlc.Impact, reader, "impacts"),
    )
    return dlc.Research(programs, impacts, options.as_of)


def _read_study(files: Files, options: SizeOptions | RecalibrationOptions, reader: ReadContext) -> Study:
    """M is a ratio across homes, so one file need not say its unit or its clock."""
    unsaid = {
        name: value for name, value in _UNIMPORTANT.items() if not getattr(options, name) and len(files["meter"]) == 1
    }
    own = ReadContext(options.model_copy(update=unsaid), reader.findings)
    meter = read_fine(files["meter"], own)
    note = "; the unit and the clock play no part in M" if unsaid else ""
    reader.understood += [(name, reading + note) for name, reading in own.understood]
    return Study(meter, options.market)


def _read_draw(files: Files, options: DrawOptions, reader: ReadContext) -> Draw:
    return Draw(read_rows(files["population"], Home, reader, "population"), options.market, options.seed, options.size)


def _read_recalibration(files: Files, options: RecalibrationOptions, reader: ReadContext) -> Recalibration:
    population, sample, study = all_of(
        partial(read_rows, files["population"], Home, reader, "population"),
        partial(read_rows, files["sample"], Home, reader, "sample"),
        partial(_read_study, files, options, reader),
    )
    return Recalibration(Draw(population, options.market, options.seed), sample, study)


def _read_survey(files: Files, options: EstimateOptions, reader: ReadContext) -> Survey:
    assert reader.rule_context
    period = current_rules(RuleContext(reader.rule_context.book, reader.rule_context.revision), AREA, None).one(
        "period_minutes", market=options.market
    )
    sample, events, meter = all_of(
        partial(read_rows, files["sample"], SampledHome, reader, "sample"),
        partial(read_rows, files["events"], Call, reader, "events"),
        partial(read_fine, files["meter"], reader, by_hour=period * 60 >= HOUR),
    )
    chosen = ("location", "population", "minimum_size", "communication", "market", "seed")
    return Survey(sample, events, meter, **{name: getattr(options, name) for name in chosen})


def _read_conduct(files: Files, _: FileOptions, reader: ReadContext) -> Conduct:
    return Conduct(
        *all_of(
            lambda: read_document(files["registration"][0], Registration, reader).content,
            lambda: read_rows(files["customers"], Home, reader, "customers"),
        )
    )


def _survey_particulars(determination: Determination) -> dict[str, Any]:
    exhibits = determination.result.exhibits
    return {
        "location": determination.calculator_input.location,
        "homes": len(determination.calculator_input.sample),
        "charted_event": exhibits["first_event"]["event_id"] if len(exhibits["first_day"]) else None,
    }


def _conduct_particulars(determination: Determination) -> dict[str, Any]:
    registration = determination.calculator_input.registration
    return {
        "registration_id": registration.registration_id,
        "market": registration.market,
        "interval_metered": registration.interval_metered,
        "registered_customers": registration.registered_customers,
        "as_of": registration.as_of,
    }


_job = partial(Job, areas=("manual", AREA), template="sample.html", charts=CHARTS)
_POPULATION = Input(
    "population",
    "Every home: location_id, plc_kw, device_size, region, and how it qualifies.",
    required=True,
    shape=Home,
)
_SAMPLE = Input("sample", "The sampled homes: location_id, plc_kw.", required=True, shape=SampledHome)
_METER = Input("meter", "The sampled homes' interval data.", required=True, many=True, shape=MeterRow)
SIZE = _job(
    name="sample size",
    summary="Work out the sample size from a variance study's METER data: long, or one column a home.",
    inputs=(_METER._replace(positional=True),),
    options=SizeOptions,
    read=_read_study,
    calculate=size,
)
DRAW = _job(
    name="sample draw",
    summary="Check that a population qualifies, and draw a stratified random sample from it.",
    inputs=(_POPULATION,),
    options=DrawOptions,
    read=_read_draw,
    calculate=draw,
)
RECALIBRATE = _job(
    name="sample recalibrate",
    summary="Work out the size again from the sample's data, and bring each stratum into proportion.",
    inputs=(_POPULATION, _SAMPLE, _METER),
    options=RecalibrationOptions,
    read=_read_recalibration,
    calculate=recalibrate,
)
ESTIMATE = _job(
    name="sample estimate",
    summary="Validate a sample's data, and write the population's meter values for `loadrules drop`.",
    inputs=(
        _SAMPLE,
        _METER,
        Input(
            "events", "event_id, start, end; for two-way switches also instructed, cycled.", required=True, shape=Call
        ),
    ),
    options=EstimateOptions,
    read=_read_survey,
    calculate=estimate,
    particulars=_survey_particulars,
)
CHECK = _job(
    name="sample check",
    summary="Check a residential REGISTRATION's M&V plan, churn and record-keeping.",
    inputs=(
        Input("registration", "As YAML or JSON.", required=True, positional=True, shape="sample/registration.yaml"),
        Input("customers", "The list that went to PJM: location_id, account, plc_kw, zip_code.", shape=Home),
    ),
    options=FileOptions,
    read=_read_conduct,
    calculate=check,
    particulars=_conduct_particulars,
)
DLC = Job(
    name="sample dlc",
    summary="Review direct load control studies and switch operability, under revisions 20 and 22.",
    areas=("manual", dlc.AREA),
    inputs=(
        Input(
            "programs",
            "program, zone, participants, basis, and its studies' figures.",
            required=True,
            many=True,
            shape=dlc.Program,
        ),
        Input("impacts", "program, zone, hour_ending, weather, kw: the impact matrices.", many=True, shape=dlc.Impact),
    ),
    options=ResearchOptions,
    read=_read_research,
    calculate=dlc.review,
    template="sample.html",
)
