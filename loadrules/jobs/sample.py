"""The jobs `sample size`, `draw`, `recalibrate`, `estimate`, `check` and `dlc`."""

from dataclasses import replace
from functools import partial
from typing import Annotated, Any

from loadrules.calculators import dlc
from loadrules.calculators.revision import current_rules
from loadrules.calculators.sample.conduct import ConductInputs, check_conduct
from loadrules.calculators.sample.draw import DrawInputs, draw_sample
from loadrules.calculators.sample.estimate import estimate_population_load
from loadrules.calculators.sample.inputs import AREA, Communication, Home, Market, SampledEvent, SampledHome
from loadrules.calculators.sample.recalibrate import RecalibrationInputs, recalibrate_sample
from loadrules.calculators.sample.registration import ResidentialRegistration
from loadrules.calculators.sample.size import VarianceStudy, size_sample
from loadrules.calculators.sample.survey import Survey, longest_period_minutes
from loadrules.core.errors import run_all
from loadrules.core.models import Count, Day, Model, Text, Whole, within
from loadrules.engine.rules import RuleContext
from loadrules.formats.documents import read_document
from loadrules.formats.layouts import MeterRow
from loadrules.formats.meter.files import read_fine
from loadrules.formats.read_context import FileOptions, MeterOptions, ReadContext
from loadrules.grid.clock import SECONDS_PER_HOUR
from loadrules.grid.series import IntervalSeries
from loadrules.reports.sample import CHARTS
from loadrules.runner.determination import Determination
from loadrules.runner.job import Files, Input, Job
from loadrules.runner.tables import read_input

_sampling_job = partial(Job, areas=("manual", AREA), template="sample.html", charts=CHARTS)

# What several jobs share

HomeCount = Annotated[Whole, within(1)]


class SampleMarketOptions(Model):
    market: Market = "load_management"
    """The market that the sample is for. Default: load_management."""


class RandomPickOptions(SampleMarketOptions):
    seed: Count = 1
    """The seed of the random picks, which the result records. Default: 1."""


_POPULATION = Input(
    "population",
    "Every home: location_id, plc_kw, device_size, region, and how it qualifies.",
    required=True,
    shape=Home,
)
_SAMPLE = Input("sample", "The sampled homes: location_id, plc_kw.", required=True, shape=SampledHome)
_METER = Input("meter", "The sampled homes' interval data.", required=True, many=True, shape=MeterRow)

_PLACEHOLDER_METER_OPTIONS = {"unit": "kwh", "stamp": "start", "start": "2000-01-03 00:00"}


def _read_study_meter(files: Files, options: MeterOptions, reader: ReadContext) -> IntervalSeries:
    """Read a variance study's meter data, without asking for a unit or a clock that cannot change the sample size.

    M compares homes with one another in each interval, so any unit and any start will do for a single file. Several
    files must state theirs, to be lined up with one another.
    """
    placeholders = {}
    if len(files["meter"]) == 1:
        placeholders = {name: value for name, value in _PLACEHOLDER_METER_OPTIONS.items() if not getattr(options, name)}

    study_reader = replace(reader, options=options.model_copy(update=placeholders), understood=[])
    meter = read_fine(files["meter"], study_reader)
    note = "; the unit and the clock play no part in M" if placeholders else ""
    reader.understood += [(file_name, how_read + note) for file_name, how_read in study_reader.understood]
    return meter


# sample size


class SizeOptions(SampleMarketOptions, MeterOptions):
    pass


def _read_study(files: Files, options: SizeOptions, reader: ReadContext) -> VarianceStudy:
    return VarianceStudy(meter=_read_study_meter(files, options, reader), market=options.market)


SIZE = _sampling_job(
    name="sample size",
    summary="Work out the sample size from a variance study's METER data: long, or one column a home.",
    inputs=(_METER._replace(positional=True),),
    options=SizeOptions,
    read=_read_study,
    calculate=size_sample,
)

# sample draw


class DrawOptions(RandomPickOptions, FileOptions):
    size: HomeCount
    """How many homes to draw: at least the size that `sample size` gives."""


def _read_draw(files: Files, options: DrawOptions, reader: ReadContext) -> DrawInputs:
    population = read_input(_POPULATION, files, reader, needs_rows=True)
    return DrawInputs(population=population, market=options.market, seed=options.seed, sample_size=options.size)


DRAW = _sampling_job(
    name="sample draw",
    summary="Check that a population qualifies, and draw a stratified random sample from it.",
    inputs=(_POPULATION,),
    options=DrawOptions,
    read=_read_draw,
    calculate=draw_sample,
)

# sample recalibrate

# Recalibration uses only the ids of the sampled homes, so their PLCs may be left out.
_SAMPLE_TO_RECALIBRATE = _SAMPLE._replace(shape=Home)


class RecalibrationOptions(RandomPickOptions, MeterOptions):
    pass


def _read_recalibration(files: Files, options: RecalibrationOptions, reader: ReadContext) -> RecalibrationInputs:
    population, sample, meter = run_all(
        lambda: read_input(_POPULATION, files, reader, needs_rows=True),
        lambda: read_input(_SAMPLE_TO_RECALIBRATE, files, reader, needs_rows=True),
        lambda: _read_study_meter(files, options, reader),
    )
    return RecalibrationInputs(
        population=population, sample=sample, meter=meter, market=options.market, seed=options.seed
    )


RECALIBRATE = _sampling_job(
    name="sample recalibrate",
    summary="Work out the size again from the sample's data, and bring each stratum into proportion.",
    inputs=(_POPULATION, _SAMPLE_TO_RECALIBRATE, _METER),
    options=RecalibrationOptions,
    read=_read_recalibration,
    calculate=recalibrate_sample,
)

# sample estimate

_EVENTS = Input(
    "events", "event_id, start, end; for two-way switches also instructed, cycled.", required=True, shape=SampledEvent
)


class EstimateOptions(RandomPickOptions, MeterOptions):
    location: Text
    """The location_id under which the whole population is registered, with the method non_interval."""
    population: HomeCount
    """How many homes the population has."""
    minimum_size: HomeCount
    """The sample size required, as `sample size` gives it."""
    communication: Communication
    """Whether the switches confirm that they cycled (two_way) or not (one_way)."""


def _read_survey(files: Files, options: EstimateOptions, reader: ReadContext) -> Survey:
    by_hour = _market_takes_hourly_data(options.market, reader)
    sample, events, meter = run_all(
        lambda: read_input(_SAMPLE, files, reader, needs_rows=True),
        lambda: read_input(_EVENTS, files, reader, needs_rows=True),
        lambda: read_fine(files["meter"], reader, by_hour=by_hour),
    )
    return Survey(
        sample=sample,
        events=events,
        meter=meter,
        location=options.location,
        population=options.population,
        minimum_size=options.minimum_size,
        communication=options.communication,
        market=options.market,
        seed=options.seed,
    )


def _market_takes_hourly_data(market: str, reader: ReadContext) -> bool:
    assert reader.rule_context
    # The events, which choose the revision, are not read yet. A context apart keeps this look at the latest revision
    # out of the determination's record of the rules that it applied.
    context = RuleContext(reader.rule_context.book, reader.rule_context.revision)
    return longest_period_minutes(current_rules(context, AREA, None), market) * 60 >= SECONDS_PER_HOUR


def _survey_particulars(determination: Determination) -> dict[str, Any]:
    survey: Survey = determination.calculator_input
    exhibits = determination.result.exhibits
    return {
        "location": survey.location,
        "homes": len(survey.sample),
        "charted_event": exhibits["first_event"]["event_id"] if len(exhibits["first_day"]) else None,
    }


ESTIMATE = _sampling_job(
    name="sample estimate",
    summary="Validate a sample's data, and write the population's meter values for `loadrules drop`.",
    inputs=(_SAMPLE, _METER, _EVENTS),
    options=EstimateOptions,
    read=_read_survey,
    calculate=estimate_population_load,
    particulars=_survey_particulars,
)

# sample check

_REGISTRATION = Input(
    "registration", "As YAML or JSON.", required=True, positional=True, shape="sample/registration.yaml"
)
_CUSTOMERS = Input("customers", "The list that went to PJM: location_id, account, plc_kw, zip_code.", shape=Home)


def _read_conduct(files: Files, _: FileOptions, reader: ReadContext) -> ConductInputs:
    registration, customers = run_all(
        lambda: read_document(files["registration"][0], ResidentialRegistration, reader).content,
        lambda: read_input(_CUSTOMERS, files, reader, needs_rows=True),
    )
    return ConductInputs(registration=registration, customers=customers)


def _conduct_particulars(determination: Determination) -> dict[str, Any]:
    registration: ResidentialRegistration = determination.calculator_input.registration
    return {
        "registration_id": registration.registration_id,
        "market": registration.market,
        "interval_metered": registration.interval_metered,
        "registered_customers": registration.registered_customers,
        "as_of": registration.as_of,
    }


CHECK = _sampling_job(
    name="sample check",
    summary="Check a residential REGISTRATION's M&V plan, churn and record-keeping.",
    inputs=(_REGISTRATION, _CUSTOMERS),
    options=FileOptions,
    read=_read_conduct,
    calculate=check_conduct,
    particulars=_conduct_particulars,
)

# sample dlc

_PROGRAMS = Input(
    "programs",
    "program, zone, participants, basis, and its studies' figures.",
    required=True,
    many=True,
    shape=dlc.DlcProgram,
)
_IMPACTS = Input(
    "impacts", "program, zone, hour_ending, weather, kw: the impact matrices.", many=True, shape=dlc.DlcImpact
)


class DlcOptions(FileOptions):
    as_of: Day
    """The day of the review. It chooses the revision, and decides whether an operability study is too old."""


def _read_dlc(files: Files, options: DlcOptions, reader: ReadContext) -> dlc.DlcInputs:
    programs, impacts = run_all(
        lambda: read_input(_PROGRAMS, files, reader, needs_rows=True),
        lambda: read_input(_IMPACTS, files, reader, needs_rows=True),
    )
    return dlc.DlcInputs(programs=programs, impacts=impacts, as_of=options.as_of)


DLC = Job(
    name="sample dlc",
    summary="Review direct load control studies and switch operability, under revisions 20 and 22.",
    areas=("manual", dlc.AREA),
    inputs=(_PROGRAMS, _IMPACTS),
    options=DlcOptions,
    read=_read_dlc,
    calculate=dlc.review_programs,
    template="sample.html",
)
